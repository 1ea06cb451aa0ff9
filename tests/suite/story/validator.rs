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

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_term_is_refused_or_prints_as_itself(text in "[Aé ]{0,3}(\\[([a-bé ]{0,2}:?[-1at ]{0,3},?){0,3}\\]?)?") {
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
