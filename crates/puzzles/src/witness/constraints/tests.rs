//! Reasoning finds just the lines that drawing does. The public solver never reasons about panels
//! that are small enough to compare on, so these tests live here.

use itertools::Itertools;
use rand::{
    RngExt, SeedableRng,
    seq::{IndexedRandom, SliceRandom},
};

use super::*;
use crate::{
    search::Random,
    witness::{DotKind, Figure, Hue, Shape, Symbol, Symmetry, panel::is_cell, solve::Next},
};

fn any_lattice(random: &mut Random) -> Lattice {
    let mut lattice = Lattice::plain(random.random_range(1..=4), random.random_range(1..=3));
    lattice.symmetry =
        Symmetry { mirror_x: random.random_bool(0.15), mirror_y: random.random_bool(0.15) };
    let places = lattice.points().filter(|&point| !is_cell(point)).collect_vec();
    for tips in [&mut lattice.starts, &mut lattice.ends] {
        let count = random.random_range(0..=2);
        if count > 0 {
            *tips = places.sample(random, count).copied().collect();
        }
    }
    lattice
}

fn any_figure(random: &mut Random) -> Figure {
    let shapes: [&[(u8, u8)]; 5] =
        [&[(0, 0)], &[(0, 0)], &[(0, 0), (1, 0)], &[(0, 0), (1, 1)], &[(0, 0), (0, 1), (1, 1)]];
    match random.random_range(0..9) {
        0 | 1 => Figure::Square,
        2 | 3 => Figure::Star,
        4 => Figure::Triangle(random.random_range(1..=3)),
        5 => Figure::Eliminator,
        _ => Figure::Polyomino {
            shape: Shape::from_cells(shapes.choose(random).unwrap().iter().copied()).unwrap(),
            rotatable: random.random(),
            negative: random.random_bool(0.25),
        },
    }
}

/// Single things, each with the number of its panel.
fn any_parts(lattice: &Lattice, random: &mut Random) -> Vec<(usize, Panel)> {
    let mut points =
        lattice.points().filter(|&it| is_cell(it) || random.random_bool(0.15)).collect_vec();
    points.shuffle(random);
    points.truncate(random.random_range(1..=7));
    let part = |at| {
        let mut part = Panel::default();
        if is_cell(at) {
            let hue =
                *[Hue::Red, Hue::Red, Hue::Red, Hue::Blue, Hue::Green].choose(random).unwrap();
            part.symbols.push(Symbol { at, figure: any_figure(random), hue });
        } else if random.random_bool(0.7) {
            let kinds = [DotKind::Any, DotKind::Any, DotKind::FirstLine, DotKind::MirrorLine];
            part.dots.push((at, *kinds.choose(random).unwrap()));
        } else {
            part.gaps.push(at);
        }
        (usize::from(random.random_bool(0.1)), part)
    };
    points.into_iter().map(part).collect()
}

fn joined<'a>(parts: impl IntoIterator<Item = &'a (usize, Panel)>) -> [Panel; 2] {
    let mut panels = [Panel::default(), Panel::default()];
    for (panel, part) in parts {
        panels[*panel].dots.extend(&part.dots);
        panels[*panel].gaps.extend(&part.gaps);
        panels[*panel].symbols.extend(&part.symbols);
    }
    panels
}

fn drawn(search: &mut Search, prefix: &[Point]) -> Vec<Vec<Point>> {
    let mut lines = Vec::new();
    let mut keep = |line: &[Point]| {
        lines.push(line.to_vec());
        Next::GoOn
    };
    search.run(prefix, &mut Budget::unlimited(), &mut keep).unwrap();
    lines.into_iter().sorted().collect()
}

fn reasoned(reasoner: &mut Reasoner, search: &mut Search) -> Vec<Vec<Point>> {
    let lines = reasoner.some(usize::MAX, search, &mut Budget::unlimited()).unwrap();
    lines.into_iter().sorted().collect()
}

#[test]
fn every_solution_is_found_from_any_beginning_and_the_shortest_last() {
    let mut solvable = 0;
    for seed in 0..2_000 {
        let random = &mut Random::seed_from_u64(seed);
        let lattice = any_lattice(random);
        let panels = joined(&any_parts(&lattice, random));
        let search = &mut Search::new(&lattice, &panels);
        let begun = |prefix: &[Point]| {
            Reasoner::new(&lattice, &panels, prefix, &Budget::unlimited()).unwrap()
        };
        let all = drawn(search, &[]);
        assert_eq!(reasoned(&mut begun(&[]), search), all, "{seed}");
        let Some(line) = all.choose(random) else { continue };
        solvable += 1;

        let prefix = &line[..random.random_range(1..=line.len())];
        let onward = reasoned(&mut begun(prefix), search);
        assert_eq!(onward, drawn(search, prefix), "{seed}");

        let (mut reasoner, mut shortest) = (begun(&[]), None);
        while let Some(line) = reasoner.another(search, &mut Budget::unlimited()).unwrap() {
            assert!(shortest.is_none_or(|length| line.len() < length), "{seed}");
            reasoner.beat(&line);
            shortest = Some(line.len());
        }
        assert_eq!(shortest, all.iter().map(Vec::len).min(), "{seed}");
    }
    assert!(solvable > 300, "{solvable}");
}

#[test]
fn what_is_learnt_with_a_part_loses_no_solution_without_it() {
    for seed in 0..400 {
        let random = &mut Random::seed_from_u64(seed);
        let lattice = any_lattice(random);
        let mut parts = any_parts(&lattice, random);
        let borrowed = parts.iter().map(|(panel, part)| (*panel, part)).collect_vec();
        let mut reasoner = Reasoner::in_parts(&lattice, &borrowed, &Budget::unlimited()).unwrap();
        for index in (0..parts.len()).rev() {
            let rest = joined(parts[..index].iter().chain(&parts[index + 1..]));
            let search = &mut Search::new(&lattice, &rest);
            reasoner.leave_out(index);
            assert_eq!(reasoned(&mut reasoner, search), drawn(search, &[]), "{seed}");
            if random.random_bool(0.3) {
                reasoner.remove(index);
                parts.remove(index);
            }
        }
    }
}
