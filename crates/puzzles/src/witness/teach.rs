//! The beliefs about a panel that a lesson's twist breaks.

use itertools::Itertools;
use rand::seq::IndexedRandom;

use super::{
    Choices, Clue, Figure, Panel, Panels, Point, Settings, Symbol, Witness,
    generate::Sketch,
    rate::{FEATURES, shown},
    rules::review_points,
    solve::Search,
};
use crate::{
    Aim,
    journey::Teach,
    search::{Budget, Exhausted, Random},
};

fn apart(a: Point, b: Point) -> u8 {
    a.0.abs_diff(b.0) + a.1.abs_diff(b.1)
}

/// Each of joint panels, or else each sort of clue on a panel of its own.
fn parts(puzzle: &Panels) -> Vec<Panel> {
    let [panel] = puzzle.panels() else { return puzzle.panels().to_vec() };
    let bare = Panel { gaps: panel.gaps.clone(), ..Panel::default() };
    let sort = |symbol: &Symbol| std::mem::discriminant(&symbol.figure);
    let of_sort = |wanted| {
        let symbols = panel.symbols.iter().filter(|symbol| sort(symbol) == wanted);
        Panel { symbols: symbols.copied().collect(), ..bare.clone() }
    };
    let dots = Panel { dots: panel.dots.clone(), ..bare.clone() };
    panel.symbols.iter().map(sort).unique().map(of_sort).chain([dots]).collect()
}

/// Whether a solution is one that a believer of the theory could have drawn.
fn agrees(theory: &str, puzzle: &Panels, line: &[Point]) -> bool {
    let panel = &puzzle.panels()[0];
    let dots = || panel.dots.iter().map(|dot| dot.0);
    let regions = review_points(puzzle, line).swap_remove(0).regions;
    let region = |symbol: &Symbol| regions.iter().position(|cells| cells.contains(&symbol.at));
    let mut pairs = panel.symbols.iter().tuple_combinations::<(_, _)>();
    let is_piece = |symbol: &Symbol| matches!(symbol.figure, Figure::Polyomino { .. });
    let is_in_a_row = |&Symbol { at: (x, y), .. }: &Symbol| {
        line.contains(&(x - 1, y)) != line.contains(&(x + 1, y))
    };
    match theory {
        "set_out_for_the_exit" => {
            apart(line[1], line[line.len() - 1]) < apart(line[0], line[line.len() - 1])
        }
        "nearest_dot_first" => {
            let first = line.iter().find(|&&point| dots().contains(&point));
            first.map(|&dot| apart(line[0], dot)) == dots().map(|dot| apart(line[0], dot)).min()
        }
        "own_line_only" => dots().all(|dot| line.contains(&dot)),
        "one_region_a_colour" => pairs.all(|(a, b)| a.hue != b.hue || region(a) == region(b)),
        "one_colour_a_region" => pairs.all(|(a, b)| a.hue == b.hue || region(a) != region(b)),
        "one_piece_a_region" => {
            pairs.all(|(a, b)| !is_piece(a) || !is_piece(b) || region(a) != region(b))
        }
        _ => panel.symbols.iter().filter(|it| it.figure == Figure::Triangle(2)).all(is_in_a_row),
    }
}

impl Teach for Witness {
    const SYLLABUS: &'static str = include_str!("../../../../assets/journey/witness.ron");
    const THEORIES: &'static [&'static str] = &[
        "straight_to_the_exit",
        "set_out_for_the_exit",
        "nearest_dot_first",
        "own_line_only",
        "one_region_a_colour",
        "one_colour_a_region",
        "one_piece_a_region",
        "sides_in_a_row",
        "never_turned",
        "one_part_at_a_time",
    ];

    type Sketch = Sketch;

    fn draft(
        settings: &Settings,
        sketch: &Sketch,
        random: &mut Random,
        budget: &Budget,
    ) -> Option<(Panels, Vec<Point>)> {
        sketch.draft(settings, random, budget)
    }

    fn refutes(puzzle: &Panels, theory: &str, budget: &mut Budget) -> Result<bool, Exhausted> {
        let solutions = Search::new(puzzle.lattice(), puzzle.panels()).some(usize::MAX, budget)?;
        let needed = solutions.iter().map(Vec::len).min();
        let mut shortest = |panels: &[Panel]| {
            let line = Search::new(puzzle.lattice(), panels).best(&[], Aim::Optimal, budget)?;
            Ok::<_, Exhausted>(line.map(|line| line.len()))
        };
        match theory {
            "straight_to_the_exit" => Ok(shortest(&[])? < needed),
            "never_turned" => {
                let mut panels = puzzle.panels().to_vec();
                for symbol in panels.iter_mut().flat_map(|panel| &mut panel.symbols) {
                    if let Figure::Polyomino { rotatable, .. } = &mut symbol.figure {
                        *rotatable = false;
                    }
                }
                Ok(shortest(&panels)?.is_none())
            }
            "one_part_at_a_time" => parts(puzzle)
                .into_iter()
                .try_fold(true, |all, part| Ok(all && shortest(&[part])? < needed)),
            _ => Ok(!solutions.iter().any(|line| agrees(theory, puzzle, line))),
        }
    }

    fn shows(puzzle: &Panels) -> Vec<&'static str> {
        shown(puzzle).collect()
    }

    fn favouring(wanted: &[&str], known: &[&str], random: &mut Random) -> Choices {
        let clues = |names: &[&str]| {
            let named =
                Clue::ALL.into_iter().zip(FEATURES).filter(|(_, name)| names.contains(name));
            named.map(|(clue, _)| clue).collect_vec()
        };
        let mut symbols = clues(wanted);
        if let [only] = symbols[..] {
            symbols.extend(clues(known).choose(random).filter(|&&other| other != only));
        }
        Choices { symbols, ..Choices::default() }
    }
}
