//! Witness rules, generators and census.

use proptest::prelude::*;
use puzzles::{
    Aim, Difficulty, Direction, Kind, Playthrough, Request, Verdict,
    search::{Budget, Cancel},
    witness::{
        Choices, Clue, DotKind, Figure, Hue, Lattice, Line, Panel, Panels, Point, Shape, Symbol,
        Symmetry, Witness, review,
    },
};

use crate::support::{count, make, run, seeded, solve};

#[track_caller]
fn panels(text: &str) -> Panels {
    let mut collection = Witness::read_text(text);
    assert_eq!(collection.problems, []);
    collection.entries.remove(0).puzzle
}

fn plain(side: u8) -> Lattice {
    Lattice {
        cols: side,
        rows: side,
        starts: vec![(0, 2 * side)],
        ends: vec![(2 * side, 0)],
        symmetry: Symmetry::default(),
    }
}

/// Counts by trying every move through the rules, with none of the solver's pruning.
fn count_by_playing(puzzle: &Panels, line: &Line) -> u64 {
    let next: Vec<Point> = match line.points().last() {
        Some(&head) => Direction::ALL
            .into_iter()
            .filter_map(|way| puzzle.lattice().beside(head, way))
            .collect(),
        None => puzzle.lattice().starts.clone(),
    };
    let longer = next.into_iter().filter_map(|point| Witness::apply(puzzle, line, point).ok());
    u64::from(Witness::is_solved(puzzle, line))
        + longer.map(|line| count_by_playing(puzzle, &line)).sum::<u64>()
}

fn any_panels() -> impl Strategy<Value = Panels> {
    let thing = (0..7_u8, 0..5_u8, 0..12_u8, 0..2_usize);
    (prop::collection::vec(thing, 0..9), 0..8_u8).prop_map(|(things, mirrors)| {
        let symmetry = Symmetry {
            mirror_x: mirrors == 1 || mirrors == 3,
            mirror_y: mirrors == 2 || mirrors == 3,
        };
        let (mut lattice, mut panel) = (
            Lattice { cols: 3, rows: 2, starts: vec![(0, 4)], ends: vec![(6, 0)], symmetry },
            Panel::default(),
        );
        let piece = |rows: &[&str], rotatable, negative| {
            let shape = Shape::try_from(rows.iter().map(|row| row.to_string()).collect::<Vec<_>>())
                .unwrap();
            Figure::Polyomino { shape, rotatable, negative }
        };
        let mut used = Vec::new();
        for (x, y, choice, hue) in things {
            let at = if choice < 7 {
                (x.min(5) | 1, y.min(3) | 1)
            } else {
                (x, if x % 2 == 1 { y & !1 } else { y })
            };
            if used.contains(&at) {
                continue;
            }
            used.push(at);
            let figures = [
                Figure::Square,
                Figure::Star,
                Figure::Triangle(1 + x % 3),
                Figure::Eliminator,
                piece(&["##"], true, false),
                piece(&["#.", "##"], false, false),
                piece(&["#"], false, true),
            ];
            match choice {
                7 => panel.dots.push((at, DotKind::Any)),
                8 => panel.dots.push((at, [DotKind::FirstLine, DotKind::MirrorLine][hue])),
                9 => panel.gaps.push(at),
                10 => lattice.starts.push(at),
                11 => lattice.ends.push(at),
                _ => panel.symbols.push(Symbol {
                    at,
                    figure: figures[usize::from(choice)],
                    hue: Hue::ALL[hue],
                }),
            }
        }
        Panels::new(lattice, vec![panel]).unwrap()
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn pruning_loses_no_solution_and_text_loses_no_detail(puzzle in any_panels()) {
        prop_assert_eq!(count::<Witness>(&puzzle), count_by_playing(&puzzle, &Line::default()));
        prop_assert_eq!(panels(&Witness::write_text(&puzzle)), puzzle);
    }

    /// The library asserts at each step that what is deduced is true of the solution.
    #[test]
    fn any_panel_with_a_solution_is_finished_by_sound_deductions(puzzle in any_panels()) {
        let found = Witness::appraise(&Witness::default_settings(), &puzzle, &Budget::unlimited());
        prop_assert_eq!(found.is_some(), count::<Witness>(&puzzle) > 0);
        for metrics in found.iter().map(|found| &found.metrics) {
            prop_assert!(metrics.values().all(|value| value.is_finite()), "{:?}", metrics);
        }
    }
}

#[test]
fn empty_panels_have_the_known_numbers_of_lines() {
    for (side, lines) in [(3, 184), (4, 8_512), (5, 1_262_816)] {
        assert_eq!(
            count::<Witness>(&Panels::new(plain(side), vec![Panel::default()]).unwrap()),
            lines
        );
    }
}

#[test]
fn each_rule_on_a_strip_of_two_cells() {
    // Of the four lines, two divide the cells and two leave them together.
    for (key, solutions) in [
        ("a = square red\nb = square blue", 2),
        ("a = star red\nb = triangle red 1", 1),
        ("a = star red\nb = star blue", 0),
        ("a = polyomino #/#\nb = square red", 0),
        ("a = polyomino #/# rotatable\nb = square red", 2),
        ("a = polyomino #\nb = negative_polyomino #", 2),
        ("a = eliminator\nb = star red", 2),
        ("a = eliminator\nb = square red", 0),
        ("a = eliminator\nb = eliminator", 2),
    ] {
        assert_eq!(
            count::<Witness>(&panels(&format!("+---+---E\n| a | b |\nS---+---+\n{key}"))),
            solutions,
            "{key}"
        );
    }
}

#[test]
fn a_review_names_the_faults_and_lays_the_tiles() {
    let puzzle = panels("+-o-+---E\n| a | b |\nS---+---+\na = polyomino ##\nb = star red");
    let mut play = Playthrough::<Witness>::new(puzzle.clone());
    play.play(&[(0, 2), (1, 2), (2, 2), (3, 2), (4, 2), (4, 1), (4, 0)]).unwrap();
    assert_eq!(review(&puzzle, play.state())[0].faults, [(3, 1), (1, 0)]);

    let puzzle = panels("+---+---E\n| a |   |\nS---+---+\na = polyomino ##");
    assert_eq!(review(&puzzle, play.state())[0].tiles, [((1, 1), vec![(1, 1), (3, 1)])]);
}

fn with_only(puzzle: &Panels, keep: impl Fn(Point) -> bool) -> Panels {
    let mut panel = puzzle.panels()[0].clone();
    panel.dots.retain(|dot| keep(dot.0));
    panel.gaps.retain(|&gap| keep(gap));
    panel.symbols.retain(|symbol| keep(symbol.at));
    Panels::new(puzzle.lattice().clone(), vec![panel]).unwrap()
}

/// Works out from the solution alone which symbols belong together, and removes each such group.
fn assert_every_symbol_matters(puzzle: &Panels, solution: &[Point]) {
    let mut play = Playthrough::<Witness>::new(puzzle.clone());
    play.play(solution).unwrap();
    let (panel, review, solutions) =
        (&puzzle.panels()[0], review(puzzle, play.state()).remove(0), count::<Witness>(puzzle));
    let region = |at: Point| review.regions.iter().position(|region| region.contains(&at));
    let group = |symbol: &Symbol| {
        let belongs = |other: &&Symbol| match (symbol.figure, other.figure) {
            (Figure::Star, Figure::Star) => {
                other.hue == symbol.hue && region(other.at) == region(symbol.at)
            }
            (Figure::Polyomino { .. }, Figure::Polyomino { .. }) => {
                region(other.at) == region(symbol.at)
            }
            _ => other.at == symbol.at,
        };
        panel.symbols.iter().filter(belongs).map(|other| other.at).collect::<Vec<_>>()
    };
    if let Some(eliminator) =
        panel.symbols.iter().find(|symbol| symbol.figure == Figure::Eliminator)
    {
        assert!(!puzzles::wins::<Witness>(&with_only(puzzle, |at| at != eliminator.at), solution));
        return;
    }
    let singles =
        panel.dots.iter().map(|dot| dot.0).chain(panel.gaps.iter().copied()).map(|at| vec![at]);
    for group in panel.symbols.iter().map(group).chain(singles) {
        assert!(
            count::<Witness>(&with_only(puzzle, |at| !group.contains(&at))) > solutions,
            "{group:?} in\n{}",
            Witness::write_text(puzzle)
        );
    }
}

#[test]
fn generated_panels_meet_their_grades_and_use_every_symbol() {
    let (mut unseen, mut has_symmetry) = (Clue::ALL.to_vec(), false);
    for (grade, seed) in [(1, 8), (2, 12), (3, 16), (4, 24), (5, 2)]
        .into_iter()
        .flat_map(|(grade, seeds)| (0..seeds).map(move |seed| (grade, seed)))
    {
        let made = make::<Witness>(grade, seed);
        let puzzle = &made.puzzle;
        unseen.retain(|clue| !clue.is_on(&puzzle.panels()[0]));
        has_symmetry |= !puzzle.lattice().symmetry.is_none();
        assert_eq!(count::<Witness>(puzzle) as f64, made.metrics["solutions"]);
        assert!(
            grade < 4 || made.metrics["solutions"] <= 3.0 && made.metrics["symbol_types"] >= 2.0
        );
        let length = |puzzle| match solve::<Witness>(puzzle, Aim::Optimal) {
            Verdict::Solved(line) => line.len(),
            other => panic!("{other:?}"),
        };
        assert!(
            grade == 1
                || length(puzzle)
                    > length(&with_only(puzzle, |at| puzzle.panels()[0].gaps.contains(&at)))
        );
        if seed < 6 {
            assert_every_symbol_matters(puzzle, &made.solution);
        }
    }
    assert_eq!((unseen, has_symmetry), (vec![], true));
}

/// The solutions that each two of three panels leave, having checked that all three leave one.
fn pair_solutions(puzzle: &serde_json::Value) -> [u64; 3] {
    let puzzle: Panels = serde_json::from_value(puzzle.clone()).unwrap();
    assert_eq!((puzzle.panels().len(), count::<Witness>(&puzzle)), (3, 1));
    [(0, 1), (0, 2), (1, 2)].map(|(a, b)| {
        count::<Witness>(
            &Panels::new(
                puzzle.lattice().clone(),
                vec![puzzle.panels()[a].clone(), puzzle.panels()[b].clone()],
            )
            .unwrap(),
        )
    })
}

#[test]
fn joint_panels_need_all_three() {
    for grade in 1..=4 {
        let made = run(
            &format!("generate witness --joint --difficulty {grade} --seed 0 --count 3 --json"),
            "",
        )
        .records();
        assert!(
            made.iter().all(|made| pair_solutions(&made["puzzle"]).iter().all(|&pair| pair >= 2))
        );
        assert!(made[0]["code"] != made[1]["code"] && made[1]["code"] != made[2]["code"]);
    }
    assert_eq!(run("generate sokoban --joint", "").status, 2);
}

#[test]
fn a_player_gets_the_size_and_the_symbol_picked() {
    for clue in Clue::ALL {
        let mut choices = Choices::default();
        (choices.size, choices.symbols) = (Some(4), vec![clue]);
        let request = Request::new(Difficulty::ALL[1], 1).with_variant(choices);
        let puzzle = puzzles::generate::<Witness>(
            &Witness::default_settings(),
            &request,
            &Default::default(),
        )
        .unwrap()
        .puzzle;
        assert!(
            puzzle.lattice().cols == 4
                && puzzle.lattice().rows == 4
                && clue.is_on(&puzzle.panels()[0]),
            "{clue:?}"
        );
    }
}

#[test]
fn a_panel_of_seven_by_seven_is_made_solved_and_rated() {
    let made =
        run("generate witness --size 7 --difficulty 3 --seed 0 --json", "").records().remove(0);
    let puzzle: Panels = serde_json::from_value(made["puzzle"].clone()).unwrap();
    assert_eq!((puzzle.lattice().cols, puzzle.lattice().rows), (7, 7));
    let Verdict::Solved(line) = solve::<Witness>(&puzzle, Aim::Optimal) else { panic!("unsolved") };
    assert!(puzzles::wins::<Witness>(&puzzle, &line));
    assert_eq!(line.len(), made["solution"].as_array().unwrap().len());
    let metrics = crate::support::appraise::<Witness>(&puzzle).metrics;
    assert_eq!(made["metrics"]["solutions"].as_f64(), Some(metrics["solutions"]));
    for wrong in ["generate witness --size 8", "generate sokoban --size 5"] {
        assert_eq!(run(wrong, "").status, 2, "{wrong}");
    }
}

#[test]
fn a_large_panel_is_proven_unsolvable_unless_the_budget_ends_first() {
    // Three stars cannot pair off, and far too many lines would have to be drawn to see it.
    let star = |at| Symbol { at, figure: Figure::Star, hue: Hue::Red };
    let panel = Panel { symbols: [(5, 5), (7, 7), (9, 5)].map(star).into(), ..Panel::default() };
    let puzzle = Panels::new(plain(7), vec![panel]).unwrap();
    let verdict = |mut budget| Witness::solve(&puzzle, &Line::default(), Aim::Any, &mut budget);
    assert_eq!(verdict(Budget::unlimited().with_work(5_000_000)), Verdict::Unsolvable);
    assert_eq!(verdict(Budget::unlimited().with_work(1_000)), Verdict::Timeout);
    let cancel = Cancel::new();
    cancel.cancel();
    assert_eq!(verdict(Budget::unlimited().with_cancel(&cancel)), Verdict::Timeout);
}

#[test]
fn the_census_finds_the_papers_counts_and_the_optimum() {
    let found = run("census witness --json", "").records().remove(0);
    assert_eq!(
        [&found["panels"], &found["solvable"], &found["best_pair_solutions"]],
        [1_161_216, 113_296, 7]
    );
    assert_eq!(pair_solutions(&found["puzzle"]).into_iter().min(), Some(7));
}

#[test]
fn the_harder_variant_keeps_the_pieces_apart() {
    for flags in ["", "--size 4 --sample 30000"] {
        let found =
            run(&format!("census witness --separate --json {flags}"), "").records().remove(0);
        assert_eq!(
            pair_solutions(&found["puzzle"]).into_iter().min(),
            found["best_pair_solutions"].as_u64()
        );
        let puzzle: Panels = serde_json::from_value(found["puzzle"].clone()).unwrap();
        let Verdict::Solved(line) = solve::<Witness>(&puzzle, Aim::Any) else {
            panic!("unsolvable")
        };
        let mut play = Playthrough::<Witness>::new(puzzle.clone());
        play.play(&line).unwrap();
        for review in review(&puzzle, play.state()) {
            assert!(
                review
                    .regions
                    .iter()
                    .all(|region| !review.tiles.iter().all(|(home, _)| region.contains(home)))
            );
        }
    }
}

#[test]
fn bad_panels_name_their_place() {
    for (text, expected) in [
        ("+---E\n| q |\nS---+", "2:3: level 1: 'q' has no meaning"),
        (
            "+---E\n| a |\nS---+\na = star gren",
            "4:1: level 1: unknown color `gren`; did you mean `green`?",
        ),
        (
            "+---E\n|   |\nS---+\n&\n+---E\n|   |\n+---S",
            "1:1: level 1: panel 2 differs from the first",
        ),
        (
            r#"{"puzzle":{"panels":[{"cols":1,"rows":1,"starts":[[0,9]],"ends":[]}]}}"#,
            "1:1: level 1: the start at 0, 9 is off the panel",
        ),
    ] {
        let problem =
            puzzles::collection::Collection::<Witness>::read(text).problems.remove(0).to_string();
        assert!(problem.starts_with(expected), "{problem}");
    }
}

#[test]
fn a_panel_with_no_width_survives_as_text_whatever_stands_at_its_top() {
    let panel = serde_json::json!({"cols": 0, "rows": 2, "starts": [[0, 4]], "ends": [[0, 2]], "dots": [{"x": 0, "y": 0}]});
    let panels = serde_json::from_value(serde_json::json!({ "panels": [panel] })).unwrap();
    assert_eq!(Witness::read_text(&Witness::write_text(&panels)).entries[0].puzzle, panels);
}
