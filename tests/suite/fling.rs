//! Fling!'s rules, solver, evaluator and census, against a simulation that moves ball by ball.

use std::collections::BTreeSet;

use proptest::prelude::*;
use puzzles::{
    Aim, Direction, Kind, Verdict,
    fling::{
        Board, Fling, Throw,
        census::{Census, Method, Row},
        tree_sizes,
    },
    search::{Budget, Cancel, Progress},
};

use crate::support::{count, make, run, run_with, seeded, solve};

type Balls = BTreeSet<(i32, i32)>;

fn balls_of(board: &Board) -> Balls {
    board.balls().map(|(x, y)| (x.into(), y.into())).collect()
}

fn simulate(balls: &Balls, from: (i32, i32), way: Direction) -> Option<Balls> {
    let next = |(x, y): (i32, i32)| (x + way.delta().0, y + way.delta().1);
    let (mut balls, mut rolling, mut hits) = (balls.clone(), from, 0);
    if !balls.remove(&from) || balls.contains(&next(from)) {
        return None;
    }
    for _ in 0..12 {
        if balls.remove(&next(rolling)) {
            balls.insert(rolling);
            hits += 1;
        }
        rolling = next(rolling);
    }
    (hits > 0).then_some(balls)
}

fn successors(balls: &Balls) -> Vec<Balls> {
    balls
        .iter()
        .flat_map(|&ball| Direction::ALL.map(|way| simulate(balls, ball, way)))
        .flatten()
        .collect()
}

fn is_solvable(balls: &Balls) -> bool {
    balls.len() == 1 || successors(balls).iter().any(is_solvable)
}

fn is_unique(balls: &Balls) -> bool {
    let winning: Vec<Balls> = successors(balls).into_iter().filter(is_solvable).collect();
    if balls.len() == 2 {
        !winning.is_empty()
    } else {
        winning.len() == 1 && is_unique(&winning[0])
    }
}

fn tree(balls: &Balls) -> u64 {
    1 + successors(balls).iter().map(tree).sum::<u64>()
}

fn boards() -> impl Strategy<Value = Board> {
    (3..=11_usize, 1..=6_usize, prop::collection::vec(any::<prop::sample::Index>(), 3..7)).prop_map(
        |(width, height, balls)| {
            let mut cells = vec!['.'; width * height];
            for ball in &balls {
                cells[ball.index(width * height)] = 'o';
            }
            Board::from_rows(&cells.chunks(width).map(String::from_iter).collect::<Vec<_>>())
                .unwrap()
        },
    )
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn rules_solver_and_tree_agree_with_the_simulation(board in boards()) {
        let balls = balls_of(&board);
        for ((x, y), way) in board.balls().flat_map(|ball| Direction::ALL.map(|way| (ball, way))) {
            let after = Fling::apply(&board, &board, Throw { x, y, way }).ok();
            prop_assert_eq!(after.as_ref().map(balls_of), simulate(&balls, (x.into(), y.into()), way));
        }
        prop_assert_eq!(matches!(solve::<Fling>(&board, Aim::Any), Verdict::Solved(_)), is_solvable(&balls));
        prop_assert_eq!(count::<Fling>(&board) == 1, balls.len() == 1 || is_unique(&balls));
        prop_assert_eq!(tree_sizes(&board, &mut Budget::unlimited()).unwrap().brute_force, tree(&balls));
    }
}

#[test]
fn an_expert_skips_flings_that_commute() {
    // Four first flings, each leaving two in the other row that could have come first.
    let sizes =
        tree_sizes(&Board::from_rows(&["o.o...", "...o.o"]).unwrap(), &mut Budget::unlimited())
            .unwrap();
    assert_eq!((sizes.brute_force, sizes.expert), (13, 5));
}

#[test]
fn generated_boards_are_unique_and_have_their_grades_balls() {
    for (grade, seed) in (1..=5).flat_map(|grade| (0..4).map(move |seed| (grade, seed))) {
        let board = make::<Fling>(grade, seed).puzzle;
        assert_eq!(board.balls().count().div_ceil(2), usize::from(grade) + 1);
        assert_eq!(count::<Fling>(&board), 1);
        assert!(grade > 3 || is_unique(&balls_of(&board)));
    }
}

#[test]
fn the_census_matches_the_independent_counts() {
    let expected = [
        (267, 267),
        (2_720, 2_110),
        (35_518, 15_724),
        (481_048, 103_324),
        (6_110_224, 548_966),
        (67_035_246, 2_232_602),
    ];
    for (flags, rows) in [("--pieces 7", 6), ("--pieces 5 --baseline", 4)] {
        let records = run(&format!("census fling --json {flags}"), "").records();
        let counts: Vec<_> = records
            .iter()
            .map(|row| (row["solvable"].as_u64().unwrap(), row["unique"].as_u64().unwrap()))
            .collect();
        assert_eq!(counts, expected[..rows]);
        assert_eq!(records[0]["boards"], 1540);
    }
}

#[test]
fn both_methods_agree_on_other_sizes_and_on_the_best_boards() {
    for (size, pieces) in [((4, 4), 16), ((5, 3), 9), ((8, 1), 5), ((3, 8), 6), ((8, 8), 4)] {
        let [fast, plain] = [Method::Backwards, Method::Retrograde].map(|method| {
            let (mut rows, progress, cancel) = (Vec::<Row>::new(), Progress::new(), Cancel::new());
            let unique = Census::new(size, pieces, method, u64::MAX).unwrap().run(
                &mut |row| rows.push(row),
                &progress,
                &cancel,
            );
            (rows, unique.unwrap().best(3, &progress, &cancel).unwrap())
        });
        assert_eq!(fast, plain, "{size:?}");
    }
}

#[test]
fn a_census_too_large_for_memory_is_refused_with_the_amount() {
    for (flags, amount) in [
        ("--pieces 14 --baseline", "needs 1791.55 GiB"),
        ("--pieces 10 --memory-limit 100", "needs 1.28 GiB"),
    ] {
        let run = run(&format!("census fling {flags}"), "");
        assert!(
            run.status == 1 && run.stdout.is_empty() && run.stderr.contains(amount),
            "{}",
            run.stderr
        );
    }
    assert_eq!(run("census fling --pieces 57", "").status, 2);
}

#[test]
fn a_census_writes_a_pack_of_unique_boards() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("best.ron");
    let path = path.to_str().unwrap();
    assert_eq!(
        run_with(&["census", "fling", "--pieces", "5", "--best", "3", "--pack", path], "").status,
        0
    );
    let solved = run_with(&["solve", "fling", path, "--count-solutions", "--json"], "").records();
    assert_eq!(solved.iter().map(|record| &record["solutions"]).collect::<Vec<_>>(), [1, 1, 1]);
}

#[test]
fn bad_boards_name_their_place() {
    for (text, expected) in [
        ("; A\no..o.\n..x..", "3:3: level \"A\": 'x'"),
        ("o..o\n..o", "2:1: level 1: this row has 3"),
        ("....", "1:1: level 1: there is no ball"),
    ] {
        assert!(Fling::read_text(text).problems[0].to_string().starts_with(expected), "{text}");
    }
}
