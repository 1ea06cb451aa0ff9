//! Feature space search, and the shortening of solutions.

use std::sync::Arc;

use itertools::iproduct;
use puzzles::{
    Aim, Direction, Kind, Playthrough, Verdict,
    search::{Budget, Progress},
    sokoban::{Level, Sokoban},
    wins,
};
use serde_json::json;

use crate::support::{make, run, solve};

const WAREHOUSE: &str = "\
###################
#....#    #   #   #
#....# $$   $ # $ #
#....#  # #$  #   #
#....  $# #  $  $##
#  ### $  ## ##   #
#  #  $  $   #  $ #
## # #$# #$# $ #  #
#       @    #  $ #
#   ###   #      ##
###################";

fn warehouse() -> Level {
    Level::from_rows(&WAREHOUSE.lines().collect::<Vec<_>>()).unwrap()
}

fn pushes(level: &Level, moves: &[Direction]) -> u32 {
    Sokoban::tally(level, moves)[0].1
}

#[test]
fn a_large_level_takes_little_work_and_the_same_on_any_number_of_threads() {
    let level = warehouse();
    let verdicts = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let mut budget = Budget::unlimited().with_work(200_000);
        pool.install(|| Sokoban::solve(&level, &Sokoban::start(&level), Aim::Any, &mut budget))
    });
    assert!(matches!(&verdicts[0], Verdict::Solved(moves) if wins::<Sokoban>(&level, moves)));
    assert_eq!(verdicts[0], verdicts[1]);
}

#[test]
fn a_long_search_reports_its_progress() {
    let level = warehouse();
    let progress = Arc::new(Progress::new());
    let mut budget = Budget::unlimited().with_progress(&progress);
    assert!(matches!(
        Sokoban::solve(&level, &Sokoban::start(&level), Aim::Any, &mut budget),
        Verdict::Solved(_)
    ));
    assert!(progress.fraction() > 0.5);
}

#[test]
fn a_solution_with_detours_is_shortened_and_still_wins() {
    let mut gains = 0;
    for (level, seed) in iproduct!([warehouse(), make::<Sokoban>(3, 0).puzzle], 0..4) {
        let (mut play, mut random) =
            (Playthrough::<Sokoban>::new(level.clone()), puzzles::search::Random::new(seed << 8));
        let mut rest = Vec::new();
        for _ in 0..60 {
            if play.play(&[Direction::ALL[rand::RngExt::random_range(&mut random, 0..4)]]).is_ok() {
                match Sokoban::solve(
                    &level,
                    play.state(),
                    Aim::Any,
                    &mut Budget::unlimited().with_work(30_000),
                ) {
                    Verdict::Solved(moves) => rest = moves,
                    _ => play.undo(),
                }
            }
        }
        let long = [play.moves(), &rest].concat();
        let short = Sokoban::improve(&level, &long, &mut Budget::unlimited().with_work(20_000));
        assert!(wins::<Sokoban>(&level, &short) && pushes(&level, &short) <= pushes(&level, &long));
        gains += pushes(&level, &long) - pushes(&level, &short);
    }
    assert!(gains > 0);
}

#[test]
fn a_plan_is_rejoined_after_any_walk() {
    let level = warehouse();
    let Verdict::Solved(plan) = solve::<Sokoban>(&level, Aim::Any) else { panic!("unsolved") };
    for made in (0..plan.len() - 1).step_by(97) {
        let mut play = Playthrough::<Sokoban>::new(level.clone());
        play.play(&plan[..made]).unwrap();
        let is_a_walk = |way: &Direction| {
            Sokoban::apply(&level, play.state(), *way)
                .is_ok_and(|next| next.boxes() == play.state().boxes())
        };
        play.play(Direction::ALL.into_iter().find(is_a_walk).as_slice()).ok();
        let whole = [play.moves(), &Sokoban::rejoin(&level, play.state(), &plan).unwrap()].concat();
        assert!(wins::<Sokoban>(&level, &whole));
        assert_eq!(pushes(&level, &whole), pushes(&level, &plan));
    }
}

#[test]
fn the_command_improves_the_solution_in_a_file() {
    let rows = ["#######", "#     #", "#@$.  #", "#     #", "#######"];
    let record = |solution| {
        json!({ "kind": "sokoban", "puzzle": { "rows": rows }, "solution": solution }).to_string()
    };
    let answer = &run("solve sokoban - --improve --json", &record("RRurrdL")).records()[0];
    assert_eq!(answer["solution"], "R");
    assert_eq!([&answer["before"]["pushes"], &answer["after"]["pushes"]], [3, 1]);
    assert!(
        run("solve sokoban - --improve", &record("RRurrdL")).stdout.contains("pushes 1 (was 3)")
    );
    assert!(run("solve sokoban - --improve", &record("u")).stderr.contains("does not win"));
}
