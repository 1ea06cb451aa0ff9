//! The command line, run as scripts run it.

use std::{fs, io::Read, process::Stdio};

use puzzles::sokoban::Sokoban;
use serde_json::{Value, json};

use crate::support::{program, released_rules, run, run_with};

const LEVEL: &str = "#####\n#@$.#\n#####\n";

fn field(records: &[Value], name: &str) -> Vec<Value> {
    records.iter().map(|record| record[name].clone()).collect()
}

#[test]
fn generate_feeds_solve_and_convert_in_every_form() {
    for kind in puzzles::kind_names() {
        let generate = format!("generate {kind} --difficulty 2 --seed 7 --count 2");
        let as_json = run(&format!("{generate} --json"), "");
        let made = as_json.records();
        assert_eq!(field(&made, "seed"), [7, 8]);
        for name in ["kind", "difficulty", "code", "puzzle", "solution", "metrics", "ms"] {
            assert!(!made[0][name].is_null(), "{name}");
        }
        let converted = ["json", "ron", "code", "text"]
            .map(|to| run(&format!("convert {kind} - --to {to}"), &as_json.stdout).stdout);
        for input in converted.iter().chain([&as_json.stdout, &run(&generate, "").stdout]) {
            let solved = run(&format!("solve {kind} - --json"), input).records();
            assert_eq!(field(&solved, "status"), ["solved", "solved"], "{input}");
            assert_eq!(field(&solved, "puzzle"), field(&made, "puzzle"), "{input}");
            assert_eq!(run("check -", input).status, 0, "{input}");
        }
    }
}

#[test]
fn solve_reports_each_verdict_with_status_zero() {
    let solved = &run("solve sokoban - --json --optimal --count-solutions", LEVEL).records()[0];
    assert_eq!((&solved["solution"], &solved["solutions"]), (&json!("R"), &json!(1)));
    let lost = &run("solve sokoban - --json", "#####\n#@.$#\n#####").records()[0];
    assert_eq!((&lost["status"], &lost["solution"]), (&json!("unsolvable"), &Value::Null));
    assert_eq!(
        run("solve sokoban - --json --time-limit 0", LEVEL).records()[0]["status"],
        "timeout"
    );
}

#[test]
fn a_bad_level_fails_the_command_but_not_its_neighbours() {
    let run =
        run("convert sokoban - --to code", &format!("{LEVEL}\n; Two\n####\n#$.#\n####\n\n{LEVEL}"));
    assert_eq!((run.status, run.stdout.lines().count()), (1, 2));
    assert_eq!(run.stderr, "<stdin>:6:1: level \"Two\": there is no player; add an @\n");
}

#[test]
fn a_title_stays_a_title_in_every_format() {
    let title = "#@$.# \"Author: x\" \\";
    let record =
        json!({ "title": title, "puzzle": { "rows": ["#####", "#@$.#", "#####"] } }).to_string();
    for to in ["ron", "text", "json"] {
        let text = run(&format!("convert sokoban - --to {to}"), &record).stdout;
        assert_eq!(field(&run("convert sokoban - --to json", &text).records(), "title"), [title]);
    }
    let smuggled = record.replace("Author", "\\n#####\\n#@$.#\\n#####\\n\\u001b[2J");
    let text = run("convert sokoban - --to text", &smuggled).stdout;
    assert_eq!((text.trim().lines().count(), text.contains('\u{1b}')), (4, false));
}

#[test]
fn bad_usage_is_status_two_and_bad_input_one() {
    for arguments in [
        "generate chess",
        "generate sokoban --difficulty 6",
        "generate sokoban --threads 0",
        "generate sokoban --seed 18446744073709551615 --count 2",
        "solve sokoban - --time-limit nan",
        "convert sokoban -",
    ] {
        assert_eq!(run(arguments, "").status, 2, "{arguments}");
    }
    for arguments in [
        "solve sokoban no-such-file",
        "solve sokoban .",
        "solve sokoban -",
        "check no-such-file",
        "check --assets nowhere",
    ] {
        let run = run(arguments, "");
        assert_eq!(run.status, 1, "{arguments}");
        assert!(run.stderr.contains(":1:1: "), "{}", run.stderr);
    }
}

#[test]
fn the_shipped_files_pass_check() {
    for arguments in ["check", "check assets", "check levels"] {
        let run = run(arguments, "");
        // The first island stays as it was released, for the saves that were made on it.
        let is_excused = |line: &&str| {
            line.starts_with("assets/stories/first-island/") && line.contains(": warning: ")
        };
        assert_eq!((run.status, run.stderr.lines().find(|line| !is_excused(line))), (0, None));
    }
}

#[test]
fn mistakes_in_rules_name_file_line_and_cure() {
    let folder = tempfile::tempdir().unwrap();
    let (assets, path) = (folder.path().to_str().unwrap(), folder.path().join("rules/sokoban.ron"));
    fs::create_dir(path.parent().unwrap()).unwrap();
    let rules = released_rules::<Sokoban>();
    for (old, new, cure) in [
        ("idle_floor: 4", "idel_floor: 4", "did you mean `idle_floor`?"),
        ("TreeSearch((", "Treesearch((", "did you mean `TreeSearch`?"),
        (
            "(least: 4, most: 8)",
            "(least: 9, most: 8)",
            "grades.1.pushes: least (9) is above most (8)",
        ),
        ("box_changes: (least: 1)", "box_changes: (least: 99)", "none got past `box_changes`"),
    ] {
        let line = rules.lines().position(|line| line.contains(old)).unwrap() + 1;
        fs::write(&path, rules.replacen(old, new, 1)).unwrap();
        for arguments in [&["generate", "sokoban", "--assets", assets][..], &["check", assets]] {
            let run = run_with(arguments, "");
            assert_eq!(run.status, 1);
            assert!(
                run.stderr.starts_with(&format!("{}:{line}:", path.display()))
                    && run.stderr.contains(cure),
                "{}",
                run.stderr
            );
        }
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut command = program();
    let mut child = command
        .args(["generate", "sokoban", "--count", "1000000"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn play_may_be_left_out_and_a_mistyped_command_is_still_one() {
    for what in ["Dungeon", "adventure", "levels/fling-best.ron", "--threads 1 fling"] {
        assert!(run(&format!("{what} --difficulty 9"), "").stderr.contains("no grade 9"), "{what}");
    }
    let mistyped = run("genrate fling", "");
    assert!(mistyped.status == 2 && mistyped.stderr.contains("generate"));
}

#[test]
fn the_manuals_boards_can_be_solved() {
    let manual = std::fs::read_to_string("docs/formats.md").unwrap().replace('\r', "");
    let boards = manual.split("```text\n").skip(1).filter_map(|rest| rest.split("```").next());
    let solved = boards.filter_map(|board| {
        let kind = puzzles::collection::detect_kind(board)?;
        Some(run(&format!("solve {kind} - --json"), board).records()[0]["status"].take())
    });
    let statuses: Vec<Value> = solved.collect();
    assert!(
        statuses.len() >= 3 && statuses.iter().all(|status| status == "solved"),
        "{statuses:?}"
    );
}

#[test]
fn cargo_install_sees_one_program_in_the_repository() {
    let cargo = std::process::Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--offline", "--format-version", "1"])
        .output();
    let workspace: Value = serde_json::from_slice(&cargo.unwrap().stdout).unwrap();
    let list = |value: &Value| value.as_array().unwrap().clone();
    let in_sight = list(&workspace["packages"]).into_iter().filter(|package| {
        let manifest = std::path::Path::new(package["manifest_path"].as_str().unwrap());
        let inside = manifest.strip_prefix(workspace["workspace_root"].as_str().unwrap()).unwrap();
        !inside.to_string_lossy().starts_with('.')
    });
    let programs: Vec<Value> = in_sight
        .flat_map(|package| list(&package["targets"]))
        .filter(|target| target["kind"][0] == "bin")
        .map(|mut target| target["name"].take())
        .collect();
    assert_eq!(programs, ["puzzlewright"]);
}
