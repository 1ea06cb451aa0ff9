//! The dungeon's board: a roofless ruin in which every danger wears its price.

mod controls;
mod drawing;
mod editor;
mod models;
mod words;

use bevy::prelude::*;
use bevy_egui::egui;
use content::{
    island::{Ambience, Interior, Material},
    palette::Palette,
};
use puzzles::{
    Direction,
    dungeon::{Buff, Dungeon, Hero, Level, Square, Tile},
};

use super::{About, Board, Editor, Gauge, Scene};
use crate::game::{
    foundation::pad::Wording,
    presentation::diorama::{Model, Staging},
    services::sound::Cue,
};

impl Board for Dungeon {
    const ABOUT: About = About {
        title: "Dungeon",
        tagline: "Pick your fights, mind the traps and get out alive.",
        goal: "Reach the flag alive. A monster costs the health on its badge; a sword wins the next fight.",
        how: Wording {
            keys: "Walk with the arrow keys, or click a square.",
            pad: "Walk with the stick or the D-pad.",
        },
        rules: &[
            "Reach the flag with at least 1 health. Monsters stay put; step on one to beat it, at the cost on its badge.",
            "Some cracked stones are traps. A number on the floor counts the traps in the eight squares round it, sprung or not. You never need to guess.",
            "A sword wins your next fight, whichever that is, so order matters. A spanner disarms the next trap. An eye shows every trap.",
            "Your best result is the least damage, then the fewest steps.",
        ],
        controls: &[
            ("Arrows or WASD", "Walk and fight"),
            ("Point at a square", "See what it costs"),
            ("Click a square", "Walk there by a safe way"),
            ("Right click a stone", "Mark it as a trap"),
            ("Shift+arrows, Enter", "Point and mark by keyboard"),
        ],
        pad_controls: &[
            ("Stick or D-pad", "Walk and fight"),
            ("Right stick", "Frame a square, to see what it costs"),
            ("[Enter]", "Mark the framed stone as a trap"),
        ],
        sample: "dungeon, health 5\n########\n#S.#.4F#\n#..#.###\n#+?.2.!#\n##B#..+#\n########",
    };

    const PLACE: Interior = Interior::Crypt;
    const AMBIENCE: Ambience = Ambience::Cave;

    type Controls = controls::Controls;
    type Piece = models::Piece;

    fn describe(level: &Level, hero: &Hero, moves: &[Direction]) -> String {
        words::explain(level, hero, track(level, hero, moves).last().unwrap_or(hero.at()))
    }

    fn is_a_walk(level: &Level, before: &Hero, after: &Hero) -> bool {
        level.squares().all(|square| before.sees(level, square) == after.sees(level, square))
    }

    fn lesson(_: &Level, _how: &str) -> String {
        let clues = "A cracked stone may be a trap. A number on the floor counts the traps in the 8 squares round it.";
        format!("{}\n{clues}", Self::ABOUT.goal)
    }

    fn gauges(level: &Level, hero: &Hero, palette: &Palette) -> Vec<Gauge> {
        let health = Gauge {
            icon: egui_phosphor::bold::HEART,
            colour: palette.bad,
            amount: hero.health(level),
            name: "health",
        };
        let buffs = [Buff::Battle, Buff::Disarm, Buff::TrueSight].into_iter();
        let present =
            buffs.filter(|&buff| level.squares().any(|at| level.tile(at) == Tile::Buff(buff)));
        let gauge = |buff| {
            let Look { icon, colour, name } = look(Tile::Buff(buff), palette);
            Gauge { icon, colour, amount: hero.held(buff).into(), name }
        };
        [health].into_iter().chain(present.map(gauge)).collect()
    }

    fn cue(level: &Level, before: &Hero, after: &Hero) -> Cue {
        match before.sees(level, after.at()) {
            Tile::Monster(_) if after.health(level) < before.health(level) => Cue::Hurt,
            Tile::Monster(_) => Cue::Sword,
            Tile::Trap => Cue::Trap,
            Tile::Buff(Buff::TrueSight) => Cue::Take(Material::Glass),
            Tile::Buff(_) => Cue::Take(Material::Metal),
            _ => Cue::Step(Material::Stone),
        }
    }

    fn seconds(level: &Level, hero: &Hero, way: Direction) -> f32 {
        let ahead = level.beside(hero.at(), way).map(|square| hero.sees(level, square));
        if matches!(ahead, Some(Tile::Monster(_) | Tile::Trap)) { 0.42 } else { 0.12 }
    }

    fn focus(level: &Level, state: &Self::State) -> Option<Vec3> {
        Some(ground(level, state.at()))
    }

    fn staging(level: &Level) -> Staging {
        let whole = Staging::grid(level.width(), level.height());
        // The outer walls need not be wholly in view.
        Staging { pitch: 1.2, extent: whole.extent.inflate(-0.3), ..whole }
    }

    fn scenery(level: &Level, palette: &Palette) -> Model {
        models::ruin(level, palette)
    }

    fn model(piece: Self::Piece, palette: &Palette) -> Model {
        models::piece(piece, palette)
    }

    fn draw(scene: &Scene<Self>, place: &mut dyn FnMut(Self::Piece, Transform)) {
        drawing::draw(scene, place);
    }

    fn sketch(level: &Level, painter: &egui::Painter, area: egui::Rect, palette: &Palette) {
        drawing::sketch(level, painter, area, palette);
    }

    fn editor() -> Box<dyn Editor> {
        Box::new(editor::DungeonEditor::default())
    }
}

/// How a tile is shown wherever it is flat.
struct Look {
    name: &'static str,
    icon: &'static str,
    colour: content::palette::Colour,
}

fn look(tile: Tile, palette: &Palette) -> Look {
    use egui_phosphor::bold as icon;
    let (icon, colour) = match tile {
        Tile::Wall => (icon::WALL, palette.wall),
        Tile::Floor => ("", palette.floor),
        Tile::Start => (icon::PERSON, palette.clothes),
        Tile::Finish => (icon::FLAG_PENNANT, palette.good),
        Tile::Trap => (icon::WARNING, palette.bad),
        Tile::Decoy => (icon::QUESTION_MARK, palette.faint_ink),
        Tile::Clue => (icon::HASH, palette.ink),
        Tile::Monster(0) => (icon::GHOST, palette.green),
        Tile::Monster(1) => (icon::BIRD, palette.purple),
        Tile::Monster(2) => (icon::SKULL, palette.slate),
        Tile::Monster(_) => (icon::SMILEY_ANGRY, palette.red),
        Tile::Buff(Buff::Battle) => (icon::SWORD, palette.hint),
        Tile::Buff(Buff::Disarm) => (icon::WRENCH, palette.orange.shaded(0.9)),
        Tile::Buff(Buff::TrueSight) => (icon::EYE, palette.cyan.shaded(0.75)),
    };
    Look { name: words::name(tile), icon, colour }
}

fn ground(level: &Level, square: Square) -> Vec3 {
    let (x, y) = level.coordinates(square);
    Vec3::new(x as f32, 0.0, y as f32)
}

/// The squares that moves lead through.
fn track<'a>(
    level: &'a Level,
    hero: &Hero,
    moves: &'a [Direction],
) -> impl Iterator<Item = Square> + use<'a> {
    moves.iter().scan(hero.at(), |at, &way| level.beside(*at, way).inspect(|&next| *at = next))
}
