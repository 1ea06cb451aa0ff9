//! What the validator says, and where.

use proptest::prelude::*;
use puzzles::story::{File, Term, validate};

use super::*;
use crate::support::seeded;

fn findings(file: File, old: &str, new: &str) -> Vec<String> {
    let mut texts = [TUTORIAL.items, TUTORIAL.rules, TUTORIAL.areas].map(str::to_owned);
    assert!(texts[file as usize].contains(old), "{old}");
    texts[file as usize] = texts[file as usize].replacen(old, new, 1);
    let [items, rules, areas] = texts.each_ref().map(String::as_str);
    let findings = Story::read(Texts { items, rules, areas })
        .map_or_else(|errors| errors, |story| validate(&story, &Budget::unlimited()));
    findings.iter().map(ToString::to_string).collect()
}

#[test]
fn each_error_has_its_file_line_word_and_cure() {
    use File::{Areas, Items, Rules};
    for (file, old, new, expected) in [
        (
            Rules,
            "\"Fuel\"",
            "\"Feul\"",
            "rules.ron:2:55: no item has the type `Feul`; did you mean `Fuel`?",
        ),
        (
            Rules,
            "Hearth[lit: false]",
            "Hearth[Lit: false]",
            "rules.ron:2:40: unknown property `Lit`; did you mean `lit`?",
        ),
        (
            Rules,
            "Chest[open: false]",
            "Chest[opne: false]",
            "rules.ron:8:38: unknown property `opne`; did you mean `open`?",
        ),
        (
            Rules,
            "Hearth[lit: false]",
            "Hearth[lit: 0]",
            "rules.ron:2:40: the property `lit` is true or false elsewhere, so it cannot be `0`",
        ),
        (
            Rules,
            "Hearth[lit: false]",
            "Hearth[lit false]",
            "rules.ron:2:40: `lit false` has no value",
        ),
        (
            Rules,
            "Hearth[lit: false]",
            "Hearth[swept: true]",
            "rules.ron:2:40: no item has the property `swept`",
        ),
        (
            Rules,
            "[\"Tea\", \"Hearth\",",
            "[\"Hearth\", \"Tea\",",
            "rules.ron:5:20: the main output `Hearth` is the same as an input",
        ),
        (
            Rules,
            "\"witness\"",
            "\"witnes\"",
            "rules.ron:9:23: unknown kind of lock `witnes`; did you mean `witness`?",
        ),
        (Rules, "says:", "say:", "rules.ron:7:59: [3]: unknown field `say`; did you mean `says`?"),
        (
            Items,
            "spark\", carryable: true",
            "spark\", spawnable: false",
            "rules.ron:2:63: nothing can produce or supply `Flint`; make the item spawnable",
        ),
        (
            Items,
            "\"Driftwood\"",
            "\"Twigs\"",
            "items.ron:3:13: the item `Twigs` is also defined on line 2",
        ),
        (
            Areas,
            "[\"Landing\"]",
            "[\"Landng\"]",
            "areas.ron:7:21: unknown area `Landng`; did you mean `Landing`?",
        ),
        (Areas, "[\"Landing\"]", "[]", "areas.ron:11:16: the area `Landing` cannot be reached"),
        (Areas, "start: true", "start: false", "areas.ron:3:16: there is no start area"),
        (
            Areas,
            "\"Hearth[lit: true]\"",
            "\"Spring\"",
            "areas.ron:5:25: the goal `Spring` is met by the scenery",
        ),
        (
            Areas,
            "\"Hearth[lit: true]\", hint: \"Night is coming, and it is cold.\")],\n        max_depth: 3",
            "\"Tea\")], max_depth: 1",
            "areas.ron:5:25: the goal `Tea` cannot be reached within the depth limit of 1; raise `max_depth` to 2",
        ),
        (
            Items,
            "[\n",
            "[(name: \"Anvil\"),\n",
            "items.ron:1:10: warning: no puzzle can use the item `Anvil`",
        ),
        (
            Areas,
            "max_depth: 4",
            "max_depth: 1",
            "items.ron:6:13: warning: no puzzle can use the item `Kettle`",
        ),
        (
            Rules,
            "[\n",
            "[(action: \"Dent\", inputs: [\"Kettle\"], outputs: [\"Kettle[dented: true]\"]),\n",
            "rules.ron:1:12: warning: no puzzle can use the rule `Dent`",
        ),
    ] {
        let findings = findings(file, old, new);
        assert!(
            findings.first().is_some_and(|first| first.starts_with(expected)),
            "{expected}\n{findings:#?}"
        );
    }
}

#[test]
fn cyclic_rules_end_in_a_verdict() {
    let read = |spawnable: bool| {
        let items =
            format!(r#"[(name: "Hen", spawnable: {spawnable}), (name: "Egg", spawnable: false)]"#);
        let rules = r#"[(action: "Lay", inputs: ["Hen"], outputs: ["Egg"]), (action: "Hatch", inputs: ["Egg"], outputs: ["Hen"])]"#;
        Story::read(Texts {
            items: &items,
            rules,
            areas: r#"[(name: "Farm", start: true, goals: [(term: "Egg")], max_depth: 50)]"#,
        })
    };
    assert!(
        read(false).unwrap_err()[0].to_string().contains("nothing can produce or supply `Hen`")
    );
    assert_eq!(validate(&read(true).unwrap(), &Budget::unlimited()), []);
}

const ITEMS: &str = r#"(name: "Door", spawnable: false), (name: "Box", spawnable: false),
    (name: "Key", carryable: true, spawnable: false), (name: "Gem", carryable: true, spawnable: false)"#;
const RULES: &str = r#"(action: "Open", inputs: ["Box[open: false]", "Key"], outputs: ["Gem", "Box[open: true]", "Key"]),
    (action: "Unlock", inputs: ["Door[open: false]", "Key", "Gem"], outputs: ["Door[open: true]"])"#;

/// All that is said of a small story after some replacements.
fn verdict(edits: &[(&str, &str)]) -> Vec<String> {
    let mut texts = [
        ITEMS.to_owned(),
        RULES.to_owned(),
        one_area("Door[open: true]", r#""Door", "Box", "Key""#),
    ];
    for (old, new) in edits {
        let text = texts.iter_mut().find(|text| text.contains(old)).expect(old);
        *text = text.replacen(old, new, 1);
    }
    let findings = read(&texts[0], &texts[1], &texts[2])
        .map_or_else(|errors| errors, |story| validate(&story, &Budget::unlimited()));
    findings.iter().map(ToString::to_string).collect()
}

#[test]
fn each_cause_has_one_message_of_its_own() {
    let spends_the_key = (r#""Box[open: true]", "Key"]"#, r#""Box[open: true]"]"#);
    let second_area = (
        r#"(term: "Door[open: true]")]"#,
        r#"(term: "Gem")], connects: ["Porch"]),
        (name: "Porch", max_depth: 2, goals: [(term: "Door[open: true]")]"#,
    );
    let boxed = r#"(name: "Box", spawnable: false"#;
    for (edits, expected) in [
        (
            &[spends_the_key][..],
            "cannot be reached: `Open` uses up the `Key` that `Unlock` needs; add it to the outputs",
        ),
        (
            &[
                ("\"Gem\"], out", "\"Gem\", \"Gem\"], out"),
                ("[open: false]\", \"Key\"]", "\", \"Key\"], once: true"),
            ],
            "`Open` is needed more than `once`",
        ),
        (
            &[("start:", "steps: (4, 9), start:")],
            "no puzzle for the goal `Door[open: true]` has 4 to 9 steps: its puzzles have 2; change",
        ),
        (
            &[("max_depth: 6", "max_depth: 1")],
            "within the depth limit of 1; raise `max_depth` to 2",
        ),
        (&[spends_the_key, second_area], "`Open` uses up the `Key` that `Unlock` needs"),
        (
            &[(boxed, r#"(name: "Box", spawnable: false, props: {"open": "true"}"#)],
            "items.ron:1:84: in quotes, \"true\" is a word; write true without",
        ),
        (
            &[("\"Door[open: true]\")]", "\"Door[open: true], Door[open: false]\")]")],
            "each term needs a thing of its own",
        ),
        (
            &[("Box[open: false]", "Box[open = false]")],
            "rules.ron:1:33: a value follows a colon; write `open: false`",
        ),
        (&[("Box[open: false]", "Box[open += 1]")], "only an output can change `open`"),
        (&[("Box[open: true]", "Box[n > 1]")], "an output cannot compare `n`"),
        (&[("\"Open\"", "\"Open”")], "rules.ron:1:16: this is a curly quote"),
        (&[("\"Open\"", "“Open”")], "rules.ron:1:11: this is a curly quote"),
        (&[("\"Open\"", "\"Open")], "rules.ron:1:11: this text is not closed properly"),
        (&[("\"Key\"], out", "\"Key, Gem\"], out")], "only a goal has several terms"),
        (
            &[(boxed, r#"(name: "Box", spawn_on: "flor""#)],
            "unknown sort of place `flor`; did you mean `floor`?",
        ),
        (
            &[("\"Open\",", "\"Open\", to_bag: [\"Door\"],")],
            "`Door` is not among the rule's outputs",
        ),
        (
            &[
                (r#""Gem", "Box[open: true]", "Key""#, r#""Gem", "Key""#),
                (boxed, r#"(name: "Box", spawnable: false, greeting: "Hello.""#),
            ],
            "warning: `Box` is a person, and vanishes after `Open`",
        ),
        (
            &[
                (r#""Key", carryable: true"#, r#""Key""#),
                (r#"["Door[open: true]"]"#, r#"["Door[open: true]", "Key"]"#),
            ],
            "warning: `Open` uses the `Key` on the `Box`, but it cannot be carried",
        ),
        (
            &[
                (r#""Box[open: true]""#, r#""Box""#),
                ("\"Open\",", "\"Open\", want: \"It holds the last gem.\","),
            ],
            "warning: `Open` gives a `Gem` any number of times",
        ),
        (
            &[second_area, ("max_depth: 2,", "max_depth: 2, scenery: [\"Door\"],")],
            "warning: `Hall` and `Porch` each have a `Door` of their own",
        ),
    ] {
        let said = verdict(edits);
        let errors = said.iter().filter(|finding| !finding.contains("warning:")).count();
        assert!(
            said.first().is_some_and(|first| first.contains(expected)) && errors <= 1,
            "{expected}\n{said:#?}"
        );
    }
    for harmless in [
        ("start:", "steps: (1, 5), start:"),
        ("start: true", "start:\u{a0}true,\u{3000}title: \"a\u{a0}b\""),
    ] {
        assert_eq!(verdict(&[harmless]), [""; 0]);
    }
}

#[test]
fn a_rare_goal_is_no_error_and_a_search_that_gives_up_says_so() {
    let picks = (0..30).map(|pick| format!(r#"(action: "Pick", inputs: ["Gate[open: false]", "P{pick}"], outputs: ["Gate[open: true]"]),"#));
    let rare = story(
        &((0..30)
            .map(|pick| format!(r#"(name: "P{pick}", carryable: true),"#))
            .collect::<String>()
            + r#"(name: "Gate", spawnable: false), (name: "Axe", carryable: true, areas: ["Yard"]), (name: "Log", carryable: true, spawnable: false), (name: "Horse")"#),
        &(picks.collect::<String>()
            + r#"(action: "Hew", inputs: ["Gate[open: false]", "Axe"], outputs: ["Gate[open: true]", "Log"]),
                 (action: "Mount", inputs: ["Horse", "Log"], outputs: ["Horse[ridden: true]"]), (action: "Pat", inputs: ["Horse"], outputs: ["Horse[calm: true]"])"#),
        r#"(name: "Yard", start: true, max_depth: 1, scenery: ["Gate"], goals: [(term: "Gate[open: true]")], connects: ["Field"]),
           (name: "Field", max_depth: 2, goals: [(term: "Horse[calm: true]"), (term: "Horse[ridden: true]")])"#,
    );
    let findings = validate(&rare, &Budget::unlimited());
    assert!(
        findings.iter().all(|finding| !finding.is_error && finding.to_string().contains("is rare")),
        "{findings:?}"
    );

    // Each of eight parts can be had in four ways, and none of the many puzzles is long enough.
    let parts = |form: fn(usize, usize) -> String| {
        (0..8).flat_map(|part| (0..4).map(move |way| form(part, way))).collect::<String>()
    };
    let wide = story(
        &(parts(|part, way| format!(r#"(name: "S{part}{way}", carryable: true),"#))
            + &(0..9)
                .map(|part| format!(r#"(name: "M{part}", carryable: true, spawnable: false),"#))
                .collect::<String>()),
        &(parts(|part, way| {
            format!(r#"(action: "Make", inputs: ["S{part}{way}"], outputs: ["M{part}"]),"#)
        }) + r#"(action: "Join", inputs: ["M0", "M1", "M2", "M3", "M4", "M5", "M6", "M7"], outputs: ["M8"])"#),
        &one_area("M8", "").replace("start:", "steps: (10, 12), start:"),
    );
    let said = validate(&wide, &Budget::unlimited())[0].to_string();
    assert!(
        said.contains("gave up: those that were found have 9;") && !said.contains("cannot"),
        "{said}"
    );
}

#[test]
fn story_repeats_what_check_rejects() {
    let folder = tempfile::tempdir().unwrap();
    let areas = one_area("Gem", r#""Door", "Box", "Key""#)
        .replace("goals: [", r#"goals: [(term: "Box"), "#);
    for (name, entries) in [("items.ron", ITEMS), ("rules.ron", RULES), ("areas.ron", &areas)] {
        std::fs::write(folder.path().join(name), format!("[{entries}]")).unwrap();
    }
    let [checked, told] = ["check", "story"]
        .map(|command| crate::support::run_with(&[command, folder.path().to_str().unwrap()], ""));
    assert!(
        [&checked, &told]
            .iter()
            .all(|run| run.stderr.contains("the goal `Box` is met by the scenery"))
    );
    assert_eq!((checked.status, told.status, told.stdout.contains("get Gem")), (1, 0, true));
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_term_is_refused_or_prints_as_itself(text in "[Aé. ]{0,3}(\\[([a-bé ]{0,2}(:|[-+<>]=|<|>)?[-+19at ]{0,3},?){0,3}\\]?)?") {
        if let Ok(term) = text.parse::<Term>() {
            prop_assert_eq!(term.to_string().parse(), Ok(term));
        }
    }

    #[test]
    fn damaged_stories_never_panic(file in 0..3_usize, place: prop::sample::Index, cut in 0..9_usize, insert in "[\\[\\]\",:éa1 \\\\]{0,2}") {
        let text = [TUTORIAL.items, TUTORIAL.rules, TUTORIAL.areas][file];
        let at = place.index(text.len());
        let damaged = format!("{}{insert}{}", &text[..at], &text[(at + cut).min(text.len())..]);
        for finding in findings(File::ALL[file], text, &damaged) {
            prop_assert!(File::ALL.iter().any(|file| finding.starts_with(file.name())));
        }
    }
}
