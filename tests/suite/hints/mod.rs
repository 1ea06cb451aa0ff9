//! Hints that give reasons. Each kind's techniques are checked against plain brute force.

mod dungeon;
mod fling;
mod refraction;
mod sokoban;
mod witness;

use std::collections::{BTreeSet, HashSet};

use itertools::iproduct;
use puzzles::{
    Kind,
    explain::{self, Explain, Explanation, Mark, Spot},
    search::Budget,
};

use crate::support::{make, run};

/// Calls `check` with each step of each solve and the state before it, and returns the techniques.
fn each_step<K: Explain>(
    puzzles: impl IntoIterator<Item = K::Puzzle>,
    mut check: impl FnMut(&K::Puzzle, &K::State, &Explanation<K::Move>),
) -> BTreeSet<&'static str> {
    let mut techniques = BTreeSet::new();
    for puzzle in puzzles {
        let mut state = K::start(&puzzle);
        for step in explain::steps::<K>(&puzzle, &Budget::unlimited()).unwrap().unwrap() {
            check(&puzzle, &state, &step);
            state = after::<K>(&puzzle, &state, &step.moves);
            techniques.insert(step.technique);
        }
        assert!(K::is_solved(&puzzle, &state), "{}", K::write_text(&puzzle));
    }
    techniques
}

fn generated<K: Kind>(grades: &[u8], seeds: u64) -> Vec<K::Puzzle> {
    iproduct!(grades, 0..seeds).map(|(&grade, seed)| make::<K>(grade, seed).puzzle).collect()
}

fn after<K: Kind>(puzzle: &K::Puzzle, state: &K::State, moves: &[K::Move]) -> K::State {
    moves.iter().fold(state.clone(), |state, &step| K::apply(puzzle, &state, step).unwrap())
}

/// Every state that the rules lead to through states that are `allowed`.
fn reachable<K: Kind>(
    puzzle: &K::Puzzle,
    from: &K::State,
    moves: impl Fn(&K::State) -> Vec<K::Move>,
    allowed: impl Fn(&K::State) -> bool,
) -> Vec<K::State> {
    let (mut all, mut seen, mut next) = (vec![from.clone()], HashSet::new(), 0);
    while let Some(state) = all.get(next).cloned() {
        let onward =
            moves(&state).into_iter().filter_map(|step| K::apply(puzzle, &state, step).ok());
        all.extend(onward.filter(|state| allowed(state) && seen.insert(format!("{state:?}"))));
        next += 1;
    }
    all
}

fn spots<M>(step: &Explanation<M>, sort: fn(Spot) -> Mark) -> Vec<Spot> {
    let spot = |&mark: &Mark| match mark {
        Mark::Ring(at) | Mark::Good(at) | Mark::Bad(at) if sort(at) == mark => Some(at),
        _ => None,
    };
    step.focus.iter().chain(&step.picture).filter_map(spot).collect()
}

fn stretches<M>(step: &Explanation<M>, sort: fn(Spot, Spot) -> Mark) -> Vec<(Spot, Spot)> {
    let ends = |&mark: &Mark| match mark {
        Mark::Line(a, b) | Mark::Way(a, b) | Mark::NoWay(a, b) if sort(a, b) == mark => {
            Some((a, b))
        }
        _ => None,
    };
    step.picture.iter().filter_map(ends).collect()
}

#[track_caller]
fn assert_met(techniques: &BTreeSet<&str>, wanted: &str) {
    assert!(wanted.split(' ').all(|name| techniques.contains(name)), "only {techniques:?}");
}

#[test]
fn nine_steps_in_ten_have_a_named_reason_up_to_grade_3() {
    for (kind, grade) in iproduct!(puzzles::kind_names(), 1..=3) {
        let made =
            run(&format!("generate {kind} --difficulty {grade} --seed 500 --count 25 --json"), "");
        let solves = run(&format!("hint {kind} - --json --time-limit 600"), &made.stdout).records();
        let steps: Vec<_> =
            solves.iter().flat_map(|solve| solve["steps"].as_array().unwrap()).collect();
        let named = steps.iter().filter(|step| step["technique"] != "trial").count();
        assert!(
            solves.len() == 25 && named * 10 >= steps.len() * 9,
            "{kind} {grade}: {named} of {}",
            steps.len()
        );
        assert!(steps.iter().all(|step| step["text"] != "" && !step["moves"].is_null()));
    }
}

#[test]
fn the_hint_command_tells_of_a_puzzle_with_no_solution() {
    let records = run("hint sokoban - --json", "#####\n#$@.#\n#####").records();
    assert_eq!(
        (&records[0]["status"], &records[0]["steps"]),
        (&"unsolvable".into(), &serde_json::json!([]))
    );
}

#[test]
fn a_reason_first_says_where_to_look() {
    puzzles::for_each_kind!(K => each_step::<K>(generated::<K>(&[1, 3], 5), |_, _, step| {
        assert!(step.is_plain || !step.look.is_empty() && !step.focus.is_empty(), "{step:?}");
    }));
}
