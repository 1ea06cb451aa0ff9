//! What the test modules share.

use std::{
    io::Write,
    process::{Command, Stdio},
};

use proptest::test_runner::{Config, RngSeed};
use puzzles::{
    Aim, Appraisal, Difficulty, Generated, Kind, Request, Verdict,
    journey::{Idea, Journey, Outcome, Purpose, Syllabus, Task, Teach, Wish},
    search::Budget,
};
use serde_json::Value;

/// Property tests try the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn make<K: Kind>(grade: u8, seed: u64) -> Generated<K> {
    let request = Request::new(Difficulty::ALL[usize::from(grade) - 1], seed);
    puzzles::generate::<K>(&K::default_settings(), &request, &Default::default()).unwrap()
}

pub fn solve<K: Kind>(puzzle: &K::Puzzle, aim: Aim) -> Verdict<K::Move> {
    K::solve(puzzle, &K::start(puzzle), aim, &mut Budget::unlimited())
}

pub fn count<K: Kind>(puzzle: &K::Puzzle) -> u64 {
    K::count_solutions(puzzle, &mut Budget::unlimited()).unwrap()
}

/// The program, kept away from the user's own data folder.
pub fn program() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_puzzlewright"));
    command.env("PUZZLEWRIGHT_DATA", concat!(env!("CARGO_TARGET_TMPDIR"), "/no-data"));
    command
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn records(&self) -> Vec<Value> {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// Runs the program with arguments split at spaces, and `input` on its standard input.
pub fn run(arguments: &str, input: &str) -> Run {
    run_with(&arguments.split_whitespace().collect::<Vec<_>>(), input)
}

pub fn run_with(arguments: &[&str], input: &str) -> Run {
    let mut child = program()
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that fails early closes its input, which is no fault of the test.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

pub fn appraise<K: Kind>(puzzle: &K::Puzzle) -> Appraisal {
    K::appraise(&K::default_settings(), puzzle, &Budget::unlimited()).unwrap()
}

/// The text of a kind's rule file in version 1.
pub fn released_rules<K: Kind>() -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v1/rules");
    std::fs::read_to_string(format!("{folder}/{}.ron", K::NAME)).unwrap()
}

/// The lesson of each of a kind's ideas, as one who has passed every test is given it.
pub fn lessons<K: Teach>(seed: u64) -> Vec<Task<K>> {
    let (settings, cancel) = (K::default_settings(), Default::default());
    let mut journey = Journey::<K>::new(Syllabus::built_in().into(), Default::default());
    let mut test = journey.serve(&settings, seed, &cancel).unwrap();
    test.brief.purpose = Purpose::Test(journey.syllabus().chapters().last().unwrap().title.clone());
    journey.note(&test.puzzle, test.brief, Outcome::Clean, 0);
    let lesson = |idea: Idea| {
        journey.wish(Wish::Lesson(idea.name), 0);
        journey.serve(&settings, seed, &cancel).unwrap()
    };
    Syllabus::<K>::built_in().ideas().iter().cloned().map(lesson).collect()
}
