//! How well the Journey follows simulated learners, and how many steps of a solve have a reason.

use itertools::{Itertools, iproduct};
use puzzles::{
    Difficulty, Request,
    explain::{self, Explain, TRIAL},
    journey::{Journey, Pupil, Syllabus, Teach},
    search::{Budget, Cancel},
};

use crate::{percentile, timed};

const LEARNERS: u64 = 4;
const PUZZLES: usize = 55;
const SETTLED: usize = 15;
const GROWTH: f64 = 0.02;

pub fn report() {
    println!(
        "| Kind | Steps with a reason, grades 1 to 3 | Worst error after {SETTLED} | Success after that | Mean lag | Median ms | 95th percentile |"
    );
    println!("|---|---|---|---|---|---|---|");
    puzzles::for_each_kind!(K => row::<K>());
}

fn named<K: Explain>(grade: &Difficulty) -> String {
    let settings = K::default_settings();
    let solve = |seed| {
        let made = puzzles::generate::<K>(&settings, &Request::new(*grade, seed), &Cancel::new());
        explain::steps::<K>(&made.unwrap().puzzle, &Budget::unlimited()).unwrap().unwrap()
    };
    let steps = (0..100).flat_map(solve).collect_vec();
    format!("{}%", 100 * steps.iter().filter(|step| step.technique != TRIAL).count() / steps.len())
}

/// For each puzzle: the true skill less the estimate, whether it was solved, and the time to make it.
fn follow<K: Teach>(mut pupil: Pupil, puzzles: usize) -> Vec<(f64, bool, f64)> {
    let (settings, mut journey) =
        (K::default_settings(), Journey::<K>::new(Syllabus::built_in().into(), Default::default()));
    let sit = |_| {
        let (sitting, ms) = timed(|| pupil.sit(&mut journey, &settings).unwrap());
        (sitting.true_skill - journey.skill(), sitting.outcome.is_success(), ms)
    };
    (0..puzzles).map(sit).collect()
}

fn row<K: Explain + Teach>() {
    // Each kind has seeds of its own, or all would share their luck.
    let first = K::NAME.bytes().map(u64::from).sum::<u64>() * 100;
    let pupils = iproduct!(1..=5, 0..LEARNERS)
        .zip(first..)
        .map(|((skill, _), seed)| Pupil::new(skill.into(), 0.0, seed));
    let runs = pupils.map(|pupil| follow::<K>(pupil, PUZZLES)).collect_vec();
    let error = percentile(runs.iter().map(|run| run[SETTLED - 1].0.abs()), 100);
    let success = |run: &Vec<(f64, bool, f64)>| {
        100.0 * run[SETTLED..].iter().filter(|it| it.1).count() as f64 / (PUZZLES - SETTLED) as f64
    };
    let [least, most] = [0, 100].map(|percent| percentile(runs.iter().map(success), percent));
    let [median, slow] =
        [50, 95].map(|percent| percentile(runs.iter().flatten().map(|it| it.2), percent));
    let lag = follow::<K>(Pupil::new(1.0, GROWTH, first), 100)[SETTLED..]
        .iter()
        .map(|it| it.0)
        .sum::<f64>()
        / (100 - SETTLED) as f64;
    println!(
        "| {} | {} | {error:.2} | {least:.0} to {most:.0}% | {lag:.2} | {median:.0} | {slow:.0} |",
        K::NAME,
        Difficulty::ALL[..3].iter().map(named::<K>).format(", "),
    );
}
