//! The shipped story keeps its promises.

use std::fs;

use super::*;
use crate::support::run_with;

const FOLDER: &str = "assets/stories/island";

#[test]
fn the_island_is_large_varied_and_always_winnable() {
    let [items, rules, areas] = puzzles::story::File::ALL
        .map(|file| fs::read_to_string(format!("{FOLDER}/{}", file.name())).unwrap());
    let story = Story::read(Texts { items: &items, rules: &rules, areas: &areas }).unwrap();
    assert!(story.items().len() >= 80 && story.rules().len() >= 100 && story.areas().len() >= 6);
    assert!(
        story.areas().iter().all(
            |area| area.goals.len() >= 2 && area.goals.iter().all(|goal| !goal.hint.is_empty())
        )
    );
    let is_fixed = |kind: &str| {
        story
            .item(kind)
            .is_some_and(|item| !puzzles::story::Form::new(&item.name, &story).is_carryable(&story))
    };
    for rule in
        story.rules().iter().filter(|rule| rule.fails.is_none() && is_fixed(rule.inputs[0].kind()))
    {
        assert!(rule.want.is_some(), "nothing voices {rule}");
    }

    let measures = puzzles::story::measure(
        &story,
        0..1000,
        Difficulty::ALL[2],
        &Default::default(),
        &Budget::unlimited(),
    );
    assert!(
        measures.won == 1000 && measures.distinct >= 990,
        "{} won, {} distinct",
        measures.won,
        measures.distinct
    );
    assert!(measures.areas.iter().all(|area| area.distinct >= 20));
    assert!(measures.areas[0].steps.iter().all(|steps| (3..=5).contains(steps)));
    assert!(measures.areas[5].steps.iter().all(|&steps| steps >= 8));
}

#[test]
fn mistakes_in_the_layout_and_the_models_are_placed() {
    for (file, old, new, expected) in [
        ("models.ron", "Box(\"bark\"", "Box(\"brak\"", "did you mean `bark`?"),
        (
            "models.ron",
            "Use(\"Hair\")",
            "Use(\"Hiar\")",
            "unknown model `Hiar`; did you mean `Hair`?",
        ),
        ("models.ron", "\"Hair\": (parts: [", "\"Hair\": (parts: [Use(\"Hair\"),", "uses itself"),
        (
            "models.ron",
            "\"Hair\": (parts: [",
            "\"Hair\": (parts: [File(\"wig.glb\"),",
            "there is no file `wig.glb`",
        ),
        ("models.ron", "\"Apple\":", "\"Pear\":", "warning: `Apple` has no model"),
        ("island.ron", "radius: 9.5", "radius: 0", "the `radius` of `Cove` is out of range"),
        ("island.ron", "at: (3.2, 2.6)", "at: (3.2, 26)", "the player cannot walk to `Nessa`"),
        (
            "island.ron",
            "spawns: [",
            "spawns: [(-5.2, 5),",
            "warning: the spawn point (-5.2, 5.0) of `Cove` cannot be walked to",
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        for entry in fs::read_dir(FOLDER).unwrap().map(Result::unwrap) {
            let text = fs::read_to_string(entry.path()).unwrap();
            fs::write(
                folder.path().join(entry.file_name()),
                if entry.file_name() == file { text.replacen(old, new, 1) } else { text },
            )
            .unwrap();
        }
        let run = run_with(&["check", folder.path().to_str().unwrap()], "");
        assert!(
            run.stderr.contains(expected) && !run.stderr.contains(":1:1:"),
            "{expected}: {}",
            run.stderr
        );
        assert_eq!(run.status, i32::from(!expected.starts_with("warning")));
    }
}
