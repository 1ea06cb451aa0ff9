//! What must hold for every kind.

use std::collections::HashSet;

use proptest::prelude::*;
use puzzles::{
    Aim, Difficulty, GenerateError, Kind, Request, Verdict, code,
    collection::{Collection, Entry, detect_kind, write_pack},
    for_each_kind, maps,
    search::{Budget, Cancel},
    text::Diagnostic,
    wins,
};

use crate::support::{make, seeded, solve};

#[test]
fn generated_puzzles_are_unsolved_solvable_and_different() {
    for_each_kind!(K => for grade in 1..=5 {
        let mut codes = HashSet::new();
        for seed in 0..3 {
            let made = make::<K>(grade, seed);
            assert!(!wins::<K>(&made.puzzle, &[]));
            let Verdict::Solved(moves) = solve::<K>(&made.puzzle, Aim::Any) else { panic!("{made:?}") };
            assert!(wins::<K>(&made.puzzle, &moves));
            assert!(codes.insert(code::encode::<K>(&made.puzzle)));
        }
    });
}

#[test]
fn the_thread_count_does_not_change_a_puzzle() {
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    for_each_kind!(K => for grade in [2, 3] {
        let [one, many] = [1, 5].map(|threads| pool(threads).install(|| make::<K>(grade, 11)));
        assert_eq!(one, many);
    });
}

#[test]
fn a_raised_flag_stops_generators_and_solvers() {
    let cancel = Cancel::new();
    cancel.cancel();
    for_each_kind!(K => {
        let request = Request::new(Difficulty::ALL[4], 0);
        assert_eq!(puzzles::generate::<K>(&K::default_settings(), &request, &cancel), Err(GenerateError::Cancelled));
        let puzzle = make::<K>(3, 0).puzzle;
        let mut budget = Budget::unlimited().with_cancel(&cancel);
        assert_eq!(K::solve(&puzzle, &K::start(&puzzle), Aim::Any, &mut budget), Verdict::Timeout);
    });
}

/// A puzzle written in each format.
fn spellings<K: Kind>(puzzle: &K::Puzzle) -> [String; 5] {
    [
        K::write_text(puzzle),
        code::encode::<K>(puzzle),
        code::encode::<K>(puzzle).to_lowercase(),
        serde_json::json!({ "puzzle": puzzle, "other": 1 }).to_string(),
        write_pack::<K>(
            Some("A \"pack\" (of one"),
            &[Entry::new(Some("//".into()), puzzle.clone())],
        ),
    ]
}

#[test]
fn every_format_gives_back_the_puzzle_and_its_kind() {
    for_each_kind!(K => for grade in 1..=4 {
        let made = make::<K>(grade, 5);
        for text in spellings::<K>(&made.puzzle) {
            let collection = Collection::<K>::read(&text);
            assert_eq!(collection.problems, [], "{text}");
            assert_eq!(collection.entries[0].puzzle, made.puzzle, "{text}");
            assert_eq!(detect_kind(&text), Some(K::NAME), "{text}");
        }
        assert!(wins::<K>(&made.puzzle, &K::read_moves(&K::write_moves(&made.puzzle, &made.solution)).unwrap()));
        assert_eq!(K::read_moves(&K::write_history(&made.puzzle, &made.solution)), Ok(made.solution));
    });
}

#[test]
fn a_mistyped_or_cut_share_code_is_refused() {
    for_each_kind!(K => {
        let code = code::encode::<K>(&make::<K>(2, 0).puzzle);
        for at in 0..code.len() {
            let other = if &code[at..=at] == "7" { "8" } else { "7" };
            assert!(code::decode::<K>(&format!("{}{other}{}", &code[..at], &code[at + 1..])).is_err());
            assert!(code::decode::<K>(&code[..at]).is_err());
        }
        assert!(code::decode::<K>(&code.replace("PW1", "PW2")).unwrap_err().contains("update"));
    });
}

#[test]
fn bulk_is_refused_before_it_is_parsed_and_json_lists_keep_their_lines() {
    use puzzles::fling::Fling;
    let rows = "\"o\",".repeat(200_001);
    for (text, message) in [
        (format!("{{\"puzzle\": {{\"rows\": [{rows}\"o\"]}}}}"), "more than 200000 values"),
        (
            format!("(version: 1, kind: \"fling\", levels: [(puzzle: (rows: [{rows}]))])"),
            "more than 50000 entries",
        ),
    ] {
        assert!(Collection::<Fling>::read(&text).problems[0].message.contains(message));
    }
    let list = Collection::<Fling>::read(
        "[\n  {\"puzzle\":\n {\"rows\": [\"o\"]}},\n  {\"puzzle\": 3},\n {\"puzzle\" 3}]",
    );
    let places: Vec<_> = list.problems.iter().map(|problem| problem.line).collect();
    assert_eq!((list.entries[0].line, places), (2, vec![4, 5]));
}

/// Puts extremes in place of each number that follows a field's name.
fn try_extremes(original: &str, read: impl Fn(&str) -> Result<(), Diagnostic>) {
    let lines: Vec<&str> = original.lines().collect();
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.trim().starts_with("//"))
    {
        let is_number =
            |(at, _): &(usize, &str)| line[at + 2..].starts_with(|c: char| c.is_ascii_digit());
        for ((at, _), extreme) in itertools::iproduct!(
            line.match_indices(": ").filter(is_number),
            ["-1", "0", "99999999999"]
        ) {
            // A weight may be negative.
            let is_weight = line.contains("base:") && extreme == "-1";
            let rest = line[at + 2..]
                .trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == '_');
            let edited = format!("{}: {extreme}{rest}", &line[..at]);
            let field =
                line[..at].rsplit(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
            match read(
                &[&lines[..index], &[edited.as_str()], &lines[index + 1..]].concat().join("\n"),
            ) {
                Ok(()) => assert!(extreme == "0" || is_weight, "{edited}"),
                // A zero may be at fault only beside another line.
                Err(fault) => assert!(
                    (fault.line == index + 1 || extreme == "0") && fault.message.contains(field),
                    "{edited}: {fault}"
                ),
            }
        }
    }
}

#[test]
fn extreme_numbers_in_a_rule_file_name_their_field_and_line() {
    for_each_kind!(K => try_extremes(K::DEFAULT_SETTINGS, |text| K::read_settings(text).map(drop)));
    try_extremes(maps::Settings::DEFAULT, |text| maps::Settings::read(text).map(drop));
}

/// Good files of every kind and format, for the property test to damage.
static SAMPLES: std::sync::LazyLock<Vec<String>> = std::sync::LazyLock::new(|| {
    let mut samples = Vec::new();
    for_each_kind!(K => {
        samples.extend(spellings::<K>(&make::<K>(3, 1).puzzle));
        samples.push(K::DEFAULT_SETTINGS.to_owned());
    });
    samples
});

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn damaged_files_never_panic_and_never_pass_in_silence(
        sample: prop::sample::Index,
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..4_usize, "[-0-9#@$*.o|()\\[\\]{}\",:;é\n ]{0,3}"), 1..4),
    ) {
        let mut text: Vec<char> = sample.get(&SAMPLES).chars().collect();
        for (place, cut, insert) in edits {
            let at = place.index(text.len() + 1);
            text.splice(at..(at + cut).min(text.len()), insert.chars());
        }
        let text: String = text.into_iter().collect();
        for_each_kind!(K => {
            let collection = Collection::<K>::read(&text);
            prop_assert!(!collection.entries.is_empty() || !collection.problems.is_empty());
            for entry in collection.entries {
                let decoded = code::decode::<K>(&code::encode::<K>(&entry.puzzle));
                prop_assert_eq!(decoded.as_ref(), Ok(&entry.puzzle));
                let mut budget = Budget::unlimited().with_work(300);
                if let Verdict::Solved(moves) = K::solve(&entry.puzzle, &K::start(&entry.puzzle), Aim::Any, &mut budget) {
                    prop_assert!(wins::<K>(&entry.puzzle, &moves));
                }
            }
            if let Err(fault) = K::read_settings(&text) {
                prop_assert!(fault.line <= text.lines().count() + 1);
            }
        });
    }
}

#[test]
fn comments_and_line_breaks_do_not_mislead_the_readers() {
    let faces = ":(".repeat(70);
    for text in [
        format!("/* a 7\" /* wide */ screen */ (\"{faces}\", 'x')"),
        format!("(r#\"7\" {faces}\"#, '\"')"),
    ] {
        assert!(puzzles::text::read_ron::<(String, char)>(&text).unwrap().0.ends_with(&faces));
    }
    for text in [
        "{\"puzzle\": {\n\"rows\": [\"o.o\"]}}",
        "{\"kind\": \"fling\",\n \"puzzle\": {\"rows\": [\"o.o\"]}}",
        "// A note.\n{\n\"puzzle\": {\"rows\": [\"o.o\"]}}",
        "// A note.\n{ \"puzzle\": {\"rows\": [\"o.o\"]}}",
    ] {
        let read = Collection::<puzzles::fling::Fling>::read(text);
        assert_eq!((read.entries.len(), read.problems), (1, vec![]), "{text}");
    }
}

#[test]
fn a_board_under_a_damaged_heading_is_read_or_reported() {
    fn check<K: Kind>() {
        let puzzle = make::<K>(1, 1).puzzle;
        let board = K::write_text(&puzzle);
        let read = |first: &str| Collection::<K>::read(&format!("{first}\n\n{board}"));
        let spaced = read(&board.replace(' ', "\u{a0} "));
        assert_eq!((&spaced.entries[0].puzzle, spaced.entries.len()), (&puzzle, 2), "{}", K::NAME);
        let mistyped = read(&board[1..]);
        assert_eq!((mistyped.entries.len(), mistyped.problems.len()), (1, 1), "{}", K::NAME);
    }
    check::<puzzles::dungeon::Dungeon>();
    check::<puzzles::refraction::Refraction>();
}
