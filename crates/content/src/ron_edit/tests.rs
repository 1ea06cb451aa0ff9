use std::fs;

use proptest::{prelude::*, test_runner::RngSeed};
use puzzles::text::read_ron;

use super::{Document, Node, document::SaveError, edits::quote};

const ITEMS: &str = "// Things.\n[\n    // Sharp\n    (name: \"Axe\", isa: [\"Tool\"]), // heavy\n    /* a /* b */ ) */\n    (\n        name: r#\"Sa\"w\"#,\n        props: {\"on\": true}\n    )\n]\n";

fn edited(edit: impl Fn(&Node) -> String) -> String {
    edit(&Node::parse(ITEMS).unwrap())
}

#[test]
fn an_edit_changes_only_its_own_entry() {
    let cases = [
        (
            edited(|root| root.children[0].with_field(ITEMS, "name", Some("\"Adze\""))),
            ("\"Axe\"", "\"Adze\""),
        ),
        (edited(|root| root.children[0].with_field(ITEMS, "isa", None)), (", isa: [\"Tool\"]", "")),
        (edited(|root| root.children[0].with_field(ITEMS, "name", None)), ("name: \"Axe\", ", "")),
        (
            edited(|root| root.children[0].with_field(ITEMS, "a", Some("1"))),
            ("\"Tool\"]", "\"Tool\"], a: 1"),
        ),
        (
            edited(|root| root.children[1].with_field(ITEMS, "a", Some("1"))),
            ("true}", "true},\n        a: 1,"),
        ),
        (
            edited(|root| root.with_entry_after(ITEMS, 0, "(b: 2)")),
            ("heavy\n", "heavy\n    (b: 2),\n"),
        ),
        (edited(|root| root.without(ITEMS, 0)), ("(name: \"Axe\", isa: [\"Tool\"]), ", "")),
    ];
    for (text, (old, new)) in cases {
        assert_eq!(text, ITEMS.replace(old, new));
    }
    let root = Node::parse(ITEMS).unwrap();
    assert_eq!(root.children[1].get("name").unwrap().string(ITEMS).unwrap(), "Sa\"w");
}

#[test]
fn a_save_keeps_the_encoding_and_never_overwrites_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("items.ron");
    fs::write(&path, "\u{feff}[\r\n    1,\r\n]\r\n").unwrap();
    let mut document = Document::open(path.clone(), "").unwrap();
    document.text = document.text.replace('1', "2");
    document.save().unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "\u{feff}[\r\n    2,\r\n]\r\n");

    document.text = "[3]".into();
    fs::write(&path, "[4]").unwrap();
    assert!(matches!(document.save(), Err(SaveError::Changed(_))));
    assert_eq!(fs::read_to_string(&path).unwrap(), "[4]");
    document.overrule().and_then(|()| document.save()).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "[3]");
    assert_eq!(fs::read_to_string(folder.path().join("items.ron.bak1")).unwrap(), "[4]");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_is_quoted_as_itself(text in "(.|['\"\\\\\n])*") {
        prop_assert_eq!(read_ron::<String>(&quote(&text)), Ok(text));
    }

    #[test]
    fn entries_come_and_go_whatever_the_layout(
        gaps in prop::collection::vec("( |\n|\n  | // c\n|/\\* c \\*/){0,2}", 8),
        count in 0..4_usize,
        has_last_comma: bool,
        index: prop::sample::Index,
    ) {
        let mut numbers: Vec<usize> = (0..count).collect();
        let entries: Vec<String> = numbers.iter().map(|n| format!("{}{n}{}", gaps[2 * n], gaps[2 * n + 1])).collect();
        let text = format!("[{}{}{}]", entries.join(","), if has_last_comma && count > 0 { "," } else { "" }, gaps[7]);
        let (root, index) = (Node::parse(&text).unwrap(), index.index(count.max(1)));
        let longer = root.with_entry_after(&text, index, "9");
        numbers.insert((index + 1).min(count), 9);
        prop_assert_eq!(read_ron(&longer), Ok(numbers.clone()), "{}", longer);
        let shorter = Node::parse(&longer).unwrap().without(&longer, index);
        numbers.remove(index);
        prop_assert_eq!(read_ron(&shorter), Ok(numbers), "{}", shorter);
        prop_assert_eq!(shorter.matches('c').count(), text.matches('c').count());
    }

    #[test]
    fn damaged_text_never_panics(at: prop::sample::Index, cut in 0..4_usize, insert in "[]\\[(){}\"'\\\\#r/*:,é \n]{0,3}") {
        let at = at.index(ITEMS.len());
        let text = [&ITEMS[..at], &insert, &ITEMS[(at + cut).min(ITEMS.len())..]].concat();
        if let Ok(root) = Node::parse(&text) {
            prop_assert!(root.descendants().iter().all(|node| !node.source(&text).is_empty()));
        }
    }
}
