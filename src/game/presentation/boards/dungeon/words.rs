//! What the dungeon tells the player: the cost of a step before it is taken, and hints.

use puzzles::{
    Direction, Playthrough,
    dungeon::{Buff, Dungeon, Hero, Level, Square, Tile},
};

use crate::game::{
    foundation::action::Action,
    presentation::remark::{Remark, Tone},
};

pub fn name(tile: Tile) -> &'static str {
    match tile {
        Tile::Wall => "rock",
        Tile::Floor => "floor",
        Tile::Start => "start",
        Tile::Finish => "flag",
        Tile::Trap => "trap",
        Tile::Decoy => "decoy",
        Tile::Clue => "clue",
        Tile::Monster(0) => "slime",
        Tile::Monster(1) => "bat",
        Tile::Monster(2) => "skeleton",
        Tile::Monster(_) => "ogre",
        Tile::Buff(Buff::Battle) => "sword",
        Tile::Buff(Buff::Disarm) => "spanner",
        Tile::Buff(Buff::TrueSight) => "true sight",
    }
}

pub fn remark(hovered: Option<Square>, play: &Playthrough<Dungeon>) -> Option<Remark> {
    let (level, hero) = (play.puzzle(), play.state());
    if hero.health(level) == 0 {
        return Some(Remark::new(Tone::Warning, "You have fallen.").offering(
            "Undo",
            "Z",
            Action::Undo,
        ));
    }
    let pointed_at = hovered.and_then(|square| describe(level, hero, square));
    let ahead = |way: Direction| {
        let square =
            level.beside(hero.at(), way).filter(|&square| level.tile(square) != Tile::Clue)?;
        Some(format!("If you go {}: {}", way.word(), describe(level, hero, square)?))
    };
    // Before the first move the lesson matters more.
    let beside: Vec<String> =
        Direction::ALL.into_iter().filter(|_| play.turn() > 0).filter_map(ahead).collect();
    let next =
        pointed_at.map_or_else(|| beside.join("\n"), |text| text[..1].to_uppercase() + &text[1..]);
    let text = match toll(play) {
        Some(toll) => format!("{toll} {next}").trim_end().into(),
        None => next,
    };
    (!text.is_empty()).then(|| Remark::new(Tone::Plain, text))
}

/// What the last step has cost.
fn toll(play: &Playthrough<Dungeon>) -> Option<String> {
    let (level, [before, after]) = (play.puzzle(), play.states().last_chunk()?);
    let met = before.sees(level, after.at());
    let buff = match met {
        Tile::Monster(_) => Buff::Battle,
        Tile::Trap => Buff::Disarm,
        _ => return None,
    };
    Some(match before.health(level) - after.health(level) {
        0 => format!("The {} cost you a {}.", name(met), name(Tile::Buff(buff))),
        lost => format!("The {} cost you {lost} health.", name(met)),
    })
}

/// Says no more of a loose stone than the player can see.
fn describe(level: &Level, hero: &Hero, square: Square) -> Option<String> {
    let price = |tile: Tile, buff: Buff| match (hero.cost(level, tile), hero.health(level)) {
        (0, _) => format!("costs a {} and no health", name(Tile::Buff(buff))),
        (cost, health) if cost >= health => format!("costs {cost} health, which would kill you"),
        (cost, health) => format!("costs {cost} health, leaving {}", health - cost),
    };
    Some(match hero.sees(level, square) {
        tile @ Tile::Monster(_) => format!("the {} {}.", name(tile), price(tile, Buff::Battle)),
        Tile::Trap if hero.held(Buff::TrueSight) > 0 => {
            format!("the trap {}.", price(Tile::Trap, Buff::Disarm))
        }
        Tile::Trap | Tile::Decoy => {
            format!("a cracked stone. If it is a trap, it {}.", price(Tile::Trap, Buff::Disarm))
        }
        Tile::Buff(Buff::Battle) => "a sword, which wins your next fight.".into(),
        Tile::Buff(Buff::Disarm) => "a spanner, which disarms the next trap you step on.".into(),
        Tile::Buff(Buff::TrueSight) => "true sight, which shows every trap.".into(),
        Tile::Clue => {
            format!("traps in the eight squares round this one: {}.", level.traps_around(square))
        }
        _ => return None,
    })
}

pub fn explain(level: &Level, hero: &Hero, goal: Square) -> String {
    match hero.sees(level, goal) {
        tile @ Tile::Monster(_) => format!("Fight the framed {}.", name(tile)),
        tile @ Tile::Buff(_) => format!("Fetch the framed {}.", name(tile)),
        Tile::Trap => "The framed stone is a trap, but it is the way on.".into(),
        Tile::Decoy => "The framed stone is safe.".into(),
        _ => "Follow the dots.".into(),
    }
}
