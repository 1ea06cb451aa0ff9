//! The map lab: its measures against plain queues, its 48 searches, and its command.

mod plain;

use proptest::prelude::*;
use puzzles::{
    Difficulty, Kind,
    maps::{Algorithm, Configuration, Fitness, Map, Representation, Settings},
    search::{Budget, Ending, Random},
    sokoban::{Sokoban, furnish},
};
use rand::{RngExt, SeedableRng};

use self::plain::Plain;
use crate::support::{run, run_with, seeded};

fn agree(rows: &[String]) {
    let (fast, plain) = (Map::from_rows(rows).unwrap().measure(), Plain::new(rows));
    assert_eq!(
        (fast.empty, fast.path, fast.regions),
        (plain.empty(), plain.path(), plain.regions()),
        "{rows:#?}"
    );
}

fn random_rows(width: usize, height: usize, emptiness: f64, seed: u64) -> Vec<String> {
    let mut random = Random::seed_from_u64(seed);
    (0..height)
        .map(|_| {
            (0..width).map(|_| if random.random_bool(emptiness) { '.' } else { '#' }).collect()
        })
        .collect()
}

fn configuration(
    algorithm: Algorithm,
    representation: Representation,
    fitness: &str,
) -> Configuration {
    Configuration { algorithm, representation, fitness: fitness.parse().unwrap() }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn bitboards_agree_with_queues(width in 1..15_usize, height in 1..15_usize, emptiness in 0.3..1.0, seed: u64) {
        agree(&random_rows(width, height, emptiness, seed));
    }
}

#[test]
fn the_measures_hold_at_the_largest_sizes_and_on_maps_with_loops() {
    for (width, height) in [(64, 64), (64, 1), (1, 64), (63, 2), (62, 2), (15, 8), (24, 25)] {
        for emptiness in [0.0, 0.6, 0.8, 1.0] {
            agree(&random_rows(width, height, emptiness, 1));
        }
    }
    for seed in 0..3000 {
        agree(&random_rows(10, 10, 0.75, seed));
    }
}

#[test]
fn the_fitness_functions_are_the_papers_and_mix_by_weight() {
    let score = |fitness: &str, empty_rows: &[usize]| {
        let rows: Vec<String> =
            (0..10).map(|y| if empty_rows.contains(&y) { "." } else { "#" }.repeat(10)).collect();
        let score = fitness
            .parse::<Fitness>()
            .unwrap()
            .score(&Settings::default(), Map::from_rows(&rows).unwrap().measure());
        (score * 1e6).round() / 1e6
    };
    assert_eq!([score("empty", &[0, 1]), score("empty", &[0, 1, 2, 3, 4])], [0.444444, 1.0]);
    assert_eq!(score("empty", &[0, 1, 2, 3, 4, 5, 6, 7]), 0.571429);
    assert_eq!(
        [
            score("path", &[0, 1, 2, 3, 4]),
            score("connectivity", &[0, 2, 4, 6]),
            score("connectivity", &[])
        ],
        [0.5, 0.25, 0.0]
    );
    assert_eq!(score("path:3,connectivity", &[0, 1, 2, 3, 4]), 0.625);
    assert!(
        ["path:0", "path:-1", "path:NaN", "paths", ""]
            .iter()
            .all(|bad| bad.parse::<Fitness>().is_err())
    );
}

#[test]
fn all_48_report_their_best_map_truthfully_and_repeat_for_a_seed() {
    let (settings, budget) = (Settings::default(), Budget::unlimited().with_work(3_000));
    assert_eq!(Configuration::all().len(), 48);
    for configuration in Configuration::all() {
        let runs: Vec<_> =
            (0..9).map(|seed| configuration.film(&settings, seed, &budget)).collect();
        for (seed, run) in (0..).zip(&runs) {
            agree(&run.map.rows());
            assert_eq!(run.fitness, configuration.fitness.score(&settings, run.map.measure()));
            assert_eq!(run.is_solved(), run.fitness == 1.0);
            assert!(
                run.evaluations <= 3_000
                    && run.frames.iter().all(|frame| frame.fitness <= run.fitness)
            );
            assert_eq!(run.map, configuration.search(&settings, seed, &budget).map);
        }
        assert!(runs.iter().any(|run| run.fitness > run.frames[0].fitness), "{configuration:?}");
    }
}

#[test]
fn breadth_first_finds_the_fewest_flips_and_gives_up_with_its_best_at_either_limit() {
    let (settings, search) = (
        Settings::default(),
        configuration(Algorithm::BreadthFirst, Representation::Wide, "empty"),
    );
    let mut deepest = 0;
    for run in (0..150)
        .map(|seed| search.film(&settings, 1 + 3 * seed, &Budget::unlimited().with_work(20_000)))
    {
        let missing = 45_usize.saturating_sub(run.frames[0].map.measure().empty as usize);
        assert!(!run.is_solved() || run.depth == missing);
        deepest = deepest.max(if run.is_solved() { run.depth } else { 0 });
    }
    assert!(deepest >= 2);
    for (budget, ending) in [
        (Budget::unlimited().with_memory(100_000), Ending::OutOfMemory),
        (Budget::unlimited().with_work(500), Ending::OutOfBudget),
    ] {
        let run = search.film(&settings, 0, &budget);
        assert!(run.ending == ending && run.fitness > run.frames[0].fitness);
    }
}

#[test]
fn the_population_methods_meet_every_goal_and_large_maps_work() {
    let (settings, budget) = (Settings::default(), Budget::unlimited().with_work(2_000_000));
    for algorithm in [Algorithm::EvolutionStrategy, Algorithm::GeneticAlgorithm] {
        for (fitness, seed) in ["empty", "path", "connectivity"]
            .into_iter()
            .flat_map(|goal| (0..6).map(move |seed| (goal, seed)))
        {
            assert!(
                configuration(algorithm, Representation::Wide, fitness)
                    .search(&settings, seed, &budget)
                    .is_solved()
            );
        }
    }
    let run = configuration(Algorithm::BestFirst, Representation::Narrow, "empty").search(
        &settings.resized(64, 64).unwrap(),
        0,
        &budget,
    );
    assert!(run.is_solved() && run.map.size() == (64, 64) && run.measures.empty == 1843);
}

#[test]
fn a_connected_map_becomes_a_sokoban_room_with_its_walls_as_they_are() {
    let (rules, budget) = (Sokoban::default_settings(), Budget::unlimited());
    let room = |map: &Map| {
        furnish(&rules, Difficulty::ALL[1], map.size(), |x, y| map.is_empty(x, y), 1, &budget)
    };
    let search =
        configuration(Algorithm::EvolutionStrategy, Representation::Wide, "empty,connectivity");
    let map = search.search(&Settings::default(), 2, &budget).map;
    let made = room(&map).unwrap();
    assert!(
        puzzles::wins::<Sokoban>(&made.puzzle, &made.solution) && made.metrics["pushes"] >= 4.0
    );
    assert_eq!(
        made.puzzle.cells().filter(|&cell| made.puzzle.is_floor(cell)).count() as u32,
        map.measure().empty
    );
    assert!(room(&Map::from_rows(&random_rows(40, 64, 0.8, 1)).unwrap()).is_some());
    assert_eq!(room(&Map::from_rows(&["..", ".."]).unwrap()), None);
}

#[test]
fn the_command_prints_runs_and_writes_the_comparison() {
    let records =
        run("maplab --algorithm ga --fitness path --runs 3 --seed 5 --json", "").records();
    for record in &records {
        let plain =
            Plain::new(&serde_json::from_value::<Vec<String>>(record["rows"].clone()).unwrap());
        assert!(record["solved"] == true && record["path"] == plain.path() && plain.path() >= 26);
        assert!(
            record["empty"] == plain.empty()
                && record["regions"] == plain.regions()
                && record["ms"].is_number()
        );
    }
    assert_eq!(
        (records.len(), run("maplab --algorithm es --fitness empty --size 65x2", "").status),
        (3, 2)
    );

    let folder = tempfile::tempdir().unwrap();
    let all = run_with(
        &[
            "maplab",
            "--all",
            "--runs",
            "2",
            "--time-limit",
            "0",
            "--out",
            folder.path().to_str().unwrap(),
        ],
        "",
    );
    assert_eq!(all.stdout.lines().filter(|line| line.contains('%')).count(), 48);
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!((read("summary.csv").lines().count(), read("runs.csv").lines().count()), (49, 97));
    assert_eq!(read("range-path.svg").matches("darkest bin").count(), 16);
}

#[test]
fn monte_carlo_search_runs_out_of_tree_and_impossible_goals_are_refused() {
    let tiny =
        Settings::DEFAULT.replace("width: 10", "width: 3").replace("height: 10", "height: 3");
    assert!(Settings::read(&tiny).unwrap_err().message.starts_with("empty:"));
    assert_eq!(Settings::default().resized(3, 3).unwrap().path(), 6);

    let tiny = tiny.replace("least: 45", "least: 1").replace("path: 26", "path: 8");
    let search = Configuration {
        algorithm: Algorithm::MonteCarlo,
        representation: Representation::Narrow,
        fitness: Fitness::PATH,
    };
    let run =
        search.search(&Settings::read(&tiny).unwrap(), 1, &Budget::unlimited().with_work(5_000));
    assert_eq!((run.ending, run.measures.path), (Ending::Stuck, 6));
}
