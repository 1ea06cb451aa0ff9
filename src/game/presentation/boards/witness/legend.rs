//! Flat pictures of panels, and help that explains just the symbols in play.

use bevy::prelude::*;
use bevy_egui::egui;
use content::palette::Palette;
use puzzles::{
    Aim, Kind, Verdict,
    search::Budget,
    witness::{Clue, Panel, Panels, Point, Witness},
};

use super::{
    RIM, far_corner,
    glyphs::{self, Art, LINE_WIDTH, START_RADIUS},
    origin, spot,
};
use crate::game::presentation::theme;

/// One rule: when it applies, its few words, its full words, and a small panel that shows it.
struct Topic {
    applies: fn(&Panels) -> bool,
    brief: &'static str,
    full: &'static str,
    example: &'static str,
}

fn has(panels: &Panels, clue: Clue) -> bool {
    panels.panels().iter().any(|panel| clue.is_on(panel))
}

const TOPICS: [Topic; 11] = [
    Topic {
        applies: |panels| panels.panels().len() > 1,
        brief: "One line must solve all the panels.",
        full: "Joint panels: the same line is drawn on each, and must solve them all.",
        example: "+-o-E\n|   |\nS---+\n&\n+---E\no   |\nS---+",
    },
    Topic {
        applies: |panels| !panels.lattice().symmetry.is_none(),
        brief: "A second line mirrors yours.",
        full: "A second line mirrors yours, and they may not touch. A solid coloured dot is for your line, a hollow one for the other.",
        example: "E---+---+---E\n|   1   2   |\nS---+---+---S\nsymmetry x",
    },
    Topic {
        applies: |panels| has(panels, Clue::Dot),
        brief: "Pass over every dot.",
        full: "Dots: the line must pass over every one.",
        example: "+---+---E\no   o   |\nS---+-o-+",
    },
    Topic {
        applies: |panels| has(panels, Clue::Gap),
        brief: "Gaps block the way.",
        full: "Gaps block the line. They do not divide regions.",
        example: "+-x-+---E\n|   |   x\nS---+---+",
    },
    Topic {
        applies: |panels| has(panels, Clue::Square),
        brief: "Fence squares of different colours apart.",
        full: "Squares: a region may hold squares of only one colour.",
        example: "+---+---E\n| a | b |\nS---+---+\na = square white\nb = square black",
    },
    Topic {
        applies: |panels| has(panels, Clue::Star),
        brief: "Fence stars into pairs of a colour.",
        full: "Stars: each shares its region with exactly one other symbol of its colour.",
        example: "+---+---+---+---E\n| a | a | a | a |\nS---+---+---+---+\na = star pink",
    },
    Topic {
        applies: |panels| has(panels, Clue::Triangle),
        brief: "Touch one side of a cell for each triangle.",
        full: "Triangles: the line runs along as many of the cell's sides as it has triangles.",
        example: "+---+---E\n| a | b |\nS---+---+\na = triangle 3\nb = triangle 3",
    },
    Topic {
        applies: |panels| has(panels, Clue::Polyomino),
        brief: "Fence blocks into a region of just their shape.",
        full: "Blocks: the pieces in a region must fill it exactly. They may be moved about in it, but not turned.",
        example: "+---+---+---E\n| a |   |   |\nS---+---+---+\na = polyomino ##",
    },
    Topic {
        applies: |panels| has(panels, Clue::Rotatable),
        brief: "Tilted blocks may turn.",
        full: "A tilted piece may be turned, but not flipped over.",
        example: "+---+---+---E\n| a |   |   |\nS---+---+---+\na = polyomino #/# rotatable",
    },
    Topic {
        applies: |panels| has(panels, Clue::Negative),
        brief: "Hollow blocks take cells away.",
        full: "A hollow piece takes its shape away from the other pieces in its region.",
        example: "+---+---+---E\n| a | b |   |\nS---+---+---+\na = polyomino ###\nb = negative_polyomino #",
    },
    Topic {
        applies: |panels| has(panels, Clue::Eliminator),
        brief: "A three-spoke cancels one mistake.",
        full: "A three-spoke cancels one wrong symbol or missed dot in its region, and there must be one.",
        example: "+---+---+---E\n| a | b |   |\nS---+---+---+\na = eliminator\nb = star green",
    },
];

fn topics(panels: &Panels) -> impl Iterator<Item = &'static Topic> {
    TOPICS.iter().filter(|topic| (topic.applies)(panels))
}

/// The panel's rules in one line, or where to find them if they will not fit.
pub fn summary(panels: &Panels) -> String {
    const LONGEST: usize = 105;
    let line = topics(panels).map(|topic| topic.brief).collect::<Vec<_>>().join(" ");
    if (1..=LONGEST).contains(&line.len()) {
        line
    } else {
        "Help, under More, shows what these symbols ask.".into()
    }
}

fn solved_example(topic: &Topic) -> Option<(Panels, Vec<Point>)> {
    let panels = Witness::read_text(topic.example).entries.pop()?.puzzle;
    match Witness::solve(&panels, &Witness::start(&panels), Aim::Optimal, &mut Budget::unlimited())
    {
        Verdict::Solved(line) => Some((panels, line)),
        _ => None,
    }
}

pub fn show(panels: &Panels, ui: &mut egui::Ui) {
    let palette = theme::palette(ui.ctx());
    for topic in topics(panels) {
        ui.horizontal(|ui| {
            let (area, _) = ui.allocate_exact_size(egui::vec2(140.0, 62.0), egui::Sense::hover());
            if let Some((example, line)) = solved_example(topic) {
                sketch(&example, &line, ui.painter(), area, &palette);
            }
            ui.add(egui::Label::new(egui::RichText::new(topic.full).size(15.5)).wrap());
        });
    }
}

pub fn sketch(
    panels: &Panels,
    line: &[Point],
    painter: &egui::Painter,
    area: egui::Rect,
    palette: &Palette,
) {
    let lattice = panels.lattice();
    let bounds = Rect::from_corners(
        Vec2::ZERO,
        origin(lattice, panels.panels().len() - 1) + far_corner(lattice),
    )
    .inflate(RIM * 0.8);
    let scale = (Vec2::new(area.width(), area.height()) / bounds.size()).min_element();
    let to_screen =
        |at: Vec2| area.center() + egui::Vec2::from(((at - bounds.center()) * scale).to_array());
    for (index, panel) in panels.panels().iter().enumerate() {
        let corner = origin(lattice, index);
        let slate = egui::Rect::from_min_max(
            to_screen(corner - RIM * 0.8),
            to_screen(corner + far_corner(lattice) + RIM * 0.8),
        );
        painter.rect_filled(slate, scale * 0.5, palette.slate);
        let mut art = glyphs::tracks(lattice, panel, palette);
        let image = line.iter().filter_map(|&point| lattice.mirror(point)).collect();
        for (points, colour) in [(line.to_vec(), palette.trace), (image, palette.mirror_trace)] {
            let path: Vec<Vec2> = points
                .iter()
                .map(|&point| spot(point))
                .chain(points.last().map(|&end| glyphs::exit(lattice, end)))
                .collect();
            for pair in path.windows(2) {
                art.bar(pair[0], pair[1], LINE_WIDTH, colour);
            }
            for (index, &at) in path.iter().enumerate() {
                art.disc(at, if index == 0 { START_RADIUS } else { LINE_WIDTH / 2.0 }, colour);
            }
        }
        add_clues(&mut art, panel, palette);
        art.paint(painter, |at| to_screen(corner + at));
    }
}

pub fn add_clues(art: &mut Art, panel: &Panel, palette: &Palette) {
    for &(at, kind) in &panel.dots {
        art.include(glyphs::dot(kind, palette), spot(at));
    }
    for symbol in &panel.symbols {
        art.include(glyphs::symbol(symbol.figure, symbol.hue, palette), spot(symbol.at));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_is_solvable_and_shows_its_own_topic() {
        for topic in &TOPICS {
            assert!(
                solved_example(topic).is_some_and(|(panels, _)| (topic.applies)(&panels)),
                "{}",
                topic.brief
            );
        }
    }
}
