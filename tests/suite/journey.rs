//! The syllabuses, the model of the player, and the commands that run them.

use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};
use puzzles::{
    Kind,
    collection::Collection,
    fling::Fling,
    journey::{Journey, Learner, Outcome, Progress, Purpose, Syllabus, Teach},
    search::{Budget, Cancel},
    sokoban::Sokoban,
};
use serde_json::Value;

use crate::support::{lessons, run};

fn fresh<K: Teach>() -> Journey<K> {
    Journey::new(Syllabus::built_in().into(), Learner::default())
}

fn play<K: Teach>(journey: &mut Journey<K>, outcome: Outcome) -> Purpose {
    let seed = journey.history().len() as u64;
    let task = journey.serve(&K::default_settings(), seed, &Cancel::new()).unwrap();
    journey.note(&task.puzzle, task.brief.clone(), outcome, 0);
    task.brief.purpose
}

fn simulate(kind: &str, options: &str) -> Vec<Value> {
    run(&format!("journey {kind} {options} --json"), "").records()
}

fn success(records: &[Value]) -> f64 {
    records.iter().filter(|record| record["solved"] == true).count() as f64 / records.len() as f64
}

#[test]
fn every_kind_has_ten_ideas_and_each_lesson_is_easy_and_needs_its_idea() {
    puzzles::for_each_kind!(K => {
        let syllabus = Syllabus::<K>::built_in();
        assert!(syllabus.ideas().len() >= 10, "{}", K::NAME);
        for (idea, task) in syllabus.ideas().iter().zip(lessons::<K>(1)) {
            let needed = K::features(&task.puzzle, &Budget::unlimited());
            assert!(idea.needs.iter().all(|need| needed.contains(need)), "{}", idea.name);
            assert!(task.brief.rating < idea.level + 1.25, "{}: {}", idea.name, task.brief.rating);
        }
    });
}

#[test]
fn every_lesson_and_twist_can_be_made_from_its_prerequisites_alone() {
    puzzles::for_each_kind!(K => assert_eq!(Syllabus::<K>::built_in().rehearse(&K::default_settings(), 5), []));
}

#[test]
fn a_twist_breaks_a_theory_that_wins_elsewhere() {
    let refutes = |text: &str, theory| {
        let level = Sokoban::read_text(text).entries.remove(0).puzzle;
        Sokoban::refutes(&level, theory, &mut Budget::unlimited()).unwrap()
    };
    assert!(!refutes("#####\n#@$.#\n#####", "nearest_push"));
    assert!(refutes("######\n#    #\n#.@$ #\n######", "nearest_push"));
    assert!(!refutes("######\n#    #\n#.@$ #\n######", "any_closer_push"));
}

#[test]
fn an_idea_comes_alone_then_with_a_twist_then_mixed_and_misses_do_not_hold_one_back() {
    let (mut journey, idea) = (fresh::<Fling>(), || "both_ways".to_owned());
    let purposes = [(); 5].map(|()| play(&mut journey, Outcome::Clean));
    assert_eq!(
        purposes[2..],
        [Purpose::Lesson(idea()), Purpose::Twist(idea()), Purpose::Mix(idea())]
    );
    assert_eq!(journey.progress()[1..4], [Progress::Known, Progress::Ready, Progress::Locked]);

    let mut journey = fresh::<Fling>();
    let purposes = [(); 3].map(|()| play(&mut journey, Outcome::GaveUp));
    assert!(matches!(purposes, [Purpose::Lesson(_), Purpose::Lesson(_), Purpose::Twist(_)]));
}

#[test]
fn each_kind_of_help_costs_more_skill_than_the_last() {
    let outcomes = [
        Outcome::GaveUp,
        Outcome::Shown,
        Outcome::Hinted,
        Outcome::Laboured,
        Outcome::Restarted,
        Outcome::Clean,
    ];
    let mut before = fresh::<Fling>();
    for _ in 0..4 {
        play(&mut before, Outcome::Clean);
    }
    let skills = outcomes.map(|outcome| {
        let mut journey = before.clone();
        play(&mut journey, outcome);
        journey.skill()
    });
    assert!(skills.is_sorted_by(|a, b| a < b), "{skills:?}");
}

#[test]
fn a_learner_is_saved_whole_and_two_copies_merge() {
    let mut first = fresh::<Fling>();
    play(&mut first, Outcome::Clean);
    let mut second = first.clone();
    play(&mut first, Outcome::Hinted);
    let task = second.serve(&Fling::default_settings(), 98, &Cancel::new()).unwrap();
    second.note(&task.puzzle, task.brief, Outcome::Clean, 50);
    let mut learner: Learner = serde_json::from_value(serde_json::json!(first.learner())).unwrap();
    assert_eq!(
        Journey::<Fling>::new(Syllabus::built_in().into(), learner.clone()).history(),
        first.history()
    );
    learner.merge(second.learner().clone());
    assert_eq!(Journey::<Fling>::new(Syllabus::built_in().into(), learner).history().len(), 3);
}

fn assert_followed(kind: &str, skill: f64, seed: u64, count: usize) {
    let records = simulate(kind, &format!("--skill {skill} --seed {seed} --count {count}"));
    let case = format!("{kind}, skill {skill}, seed {seed}");
    assert!((records[14]["skill"].as_f64().unwrap() - skill).abs() <= 0.5, "{case}");
    assert!(
        (0.65..=0.85).contains(&success(&records[15..])),
        "{case}: {}",
        success(&records[15..])
    );
    assert!(records.iter().map(|record| record["code"].as_str()).all_unique(), "{case}");
    let (mut seen, mut has_tested_out) = (BTreeSet::new(), false);
    for record in &records {
        let new = record["features"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| seen.insert(it.as_str()))
            .count();
        has_tested_out |= record["purpose"] == "test";
        assert!(has_tested_out || new <= 1, "{case}: {record}");
        assert!(
            record["purpose"] == "test" || record["new_features"].as_array().unwrap().len() <= 1,
            "{case}"
        );
    }
}

#[test]
fn simulated_learners_are_followed_in_every_kind() {
    for (kind, skill) in iproduct!(puzzles::kind_names(), [1.0, 2.5]) {
        assert_followed(kind, skill, 1, 50);
    }
    for (skill, seed) in iproduct!([3.0, 4.0, 5.0], 2..4) {
        assert_followed("dungeon", skill, seed, 50);
    }
}

#[test]
fn a_learner_who_improves_is_followed_past_the_last_idea_and_grade_5() {
    let records = simulate("dungeon", "--skill 1 --growth 0.04 --count 120 --seed 1");
    let lag =
        |record: &Value| record["true_skill"].as_f64().unwrap() - record["skill"].as_f64().unwrap();
    assert!(records[20..].iter().filter(|record| lag(record).abs() <= 0.5).count() >= 90);
    assert!(records.iter().any(|record| record["rating"].as_f64() > Some(5.5)));
}

#[test]
fn a_mistake_in_a_syllabus_is_named_with_its_place_and_its_cure() {
    let slips = [
        (
            r#"name: "both_ways""#,
            r#"name: "both_way""#,
            "no feature `both_way`; did you mean `both_ways`?",
        ),
        (r#"after: ["fling"]"#, r#"after: ["crowd"]"#, "no earlier idea `crowd`"),
        (
            r#""across_only""#,
            r#""acros_only""#,
            "no theory `acros_only`; did you mean `across_only`?",
        ),
        (r#"name: "both_ways""#, r#"name: "fling""#, "`fling` is given twice"),
        ("weight: 0", "weight: 99", "99 is out of range"),
        ("leave just one.", "leave\\njust one.", "use one line"),
    ];
    for (right, wrong, message) in slips {
        let line = Fling::SYLLABUS.lines().position(|line| line.contains(right)).unwrap() + 1;
        let fault =
            Syllabus::<Fling>::read(&Fling::SYLLABUS.replacen(right, wrong, 1)).unwrap_err();
        assert!(fault.line == line && fault.message.contains(message), "{fault}");
    }
    assert!(Syllabus::<Fling>::read("(chapters: [])").unwrap_err().message.contains("add one"));
}

#[test]
fn check_finds_a_lesson_that_cannot_be_made() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("fling.ron");
    std::fs::write(&path, Fling::SYLLABUS.replacen("size: (5, 3)", "size: (2, 1)", 1)).unwrap();
    let checked = crate::support::run_with(&["check", path.to_str().unwrap()], "");
    assert!(
        checked.status == 1 && checked.stderr.contains("the lesson of `fling`"),
        "{}",
        checked.stderr
    );
}

/// Each level has at most one idea that no level before it has.
fn assert_in_teaching_order<K: Teach>(text: &str, count: usize) {
    let (pack, syllabus) = (Collection::<K>::read(text), Syllabus::<K>::built_in());
    assert!(text.starts_with(&format!("// Made by: puzzlewright pack {}", K::NAME)));
    assert_eq!((pack.entries.len(), pack.problems.len()), (count, 0));
    let mut seen = BTreeSet::new();
    for entry in &pack.entries {
        let features = K::features(&entry.puzzle, &Budget::unlimited())
            .into_iter()
            .map(String::from)
            .collect_vec();
        let ideas = syllabus.ideas_in(&features).filter(|idea| idea.needs.len() == 1);
        assert!(
            ideas.filter(|idea| seen.insert(idea.name.clone())).count() <= 1,
            "{} {:?}",
            K::NAME,
            entry.title
        );
    }
}

#[test]
fn every_kind_ships_a_pack_in_teaching_order() {
    assert_in_teaching_order::<Fling>(&run("pack fling --count 12 --run 2", "").stdout, 12);
    puzzles::for_each_kind!(K => {
        let path = format!("{}/levels/{}-course.ron", env!("CARGO_MANIFEST_DIR"), K::NAME);
        assert_in_teaching_order::<K>(&std::fs::read_to_string(path).unwrap(), 40);
    });
}
