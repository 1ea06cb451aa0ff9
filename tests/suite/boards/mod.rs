//! Boards as people save, paste and type them.

mod archives;
mod changes;
mod notes;

use std::path::Path;

use content::source::Source;
use puzzles::{
    Aim, Kind, Verdict, code,
    collection::{Collection, Entry},
    dungeon::Dungeon,
    fling::Fling,
    refraction::Refraction,
    search::Budget,
    sokoban::{Level, Sokoban},
    witness::Witness,
};
use serde_json::json;

use crate::support::{run, solve};

const YARD: &str = "#######\n#@  $.#\n#######";

fn open<K: Kind>(name: &str) -> Collection<K> {
    let source = Source::open(&Path::new("tests/boards").join(name)).unwrap();
    assert_eq!(source.kind(), Some(K::NAME), "{name}");
    source.levels()
}

#[track_caller]
fn good<K: Kind>(collection: Collection<K>) -> Vec<Entry<K>> {
    assert_eq!(collection.problems, []);
    collection.entries
}

#[track_caller]
fn drawn<K: Kind>(collection: Collection<K>) -> Vec<String> {
    good(collection).iter().map(|entry| K::write_text(&entry.puzzle)).collect()
}

#[track_caller]
fn titles<K: Kind>(collection: Collection<K>) -> Vec<String> {
    good(collection).into_iter().map(|entry| entry.title.unwrap_or_default()).collect()
}

#[track_caller]
fn refusal<K: Kind>(collection: Collection<K>) -> String {
    assert!(collection.entries.is_empty(), "{:?}", collection.entries);
    collection.problems[0].to_string()
}

#[test]
fn a_slip_in_the_first_row_is_refused_as_in_any_other() {
    assert!(
        refusal(open::<Fling>("fling-first-row-slip.txt")).starts_with("1:3: level 1: '0' is not")
    );
    for (refusal, expected) in [
        (refusal(Collection::<Fling>::read("0 . o\n. o .")), "1:1:"),
        (refusal(Collection::<Sokoban>::read("###x###\n#@  $.#\n#######")), "1:4:"),
        (refusal(Collection::<Sokoban>::read("#######\n#@  $.#\n######3")), "3:1:"),
        (refusal(Collection::<Witness>::read("+-=-E\n|   |\n+---+\n|   |\nS---+")), "1:3:"),
        (refusal(Collection::<Witness>::read("+--E\n|   |\n+---+\n|   |\nS---+")), "1:1:"),
        (refusal(Collection::<Dungeon>::read("dungon, health 5\n#.#\nS.F")), "2:1:"),
        (refusal(Collection::<Refraction>::read("refractoin\na . b\na = source 1 >e")), "2:1:"),
    ] {
        assert!(refusal.starts_with(expected), "{refusal}");
    }
}

#[test]
fn fling_is_read_in_every_dialect() {
    assert_eq!(drawn(open::<Fling>("fling-01.txt")), [".......\n.o..o..\n......."]);
    assert_eq!(drawn(open::<Fling>("fling-spaces.txt")), ["....\no..o"]);
    assert_eq!(drawn(open::<Fling>("fling-fence.md")), ["o..o\n...."]);
    for text in
        ["X--X\n----", "x . . x\n. . . .", "10\n1001\n0000", "1,0,0,1\n0,0,0,0", "o..o\n\n...."]
    {
        assert_eq!(drawn(Collection::<Fling>::read(text)), ["o..o\n...."], "{text}");
    }
    assert_eq!(drawn(Collection::<Fling>::read("o..o\n\no.o.\n----\n.o.o")).len(), 3);
}

#[test]
fn a_blank_line_does_not_cut_a_record_short() {
    let mirrored = good(open::<Witness>("witness-blank-before-symmetry.txt")).remove(0).puzzle;
    assert!(mirrored.lattice().symmetry.mirror_x);
    assert_eq!(solve::<Witness>(&mirrored, Aim::Any), Verdict::Unsolvable);
    let [keyed] = &good(open::<Witness>("witness-blank-before-key.txt"))[..] else { panic!() };
    assert_eq!(keyed.puzzle.panels()[0].symbols.len(), 2);
    let joint =
        good(Collection::<Witness>::read("+---E\n|   |\nS-o-+\n\n&\n\n+---E\n|   o\nS---+"));
    assert_eq!((joint.len(), joint[0].puzzle.panels().len()), (1, 2));
    let [level] = &good(open::<Refraction>("refraction-blank-before-tray.txt"))[..] else {
        panic!()
    };
    assert!(
        matches!(solve::<Refraction>(&level.puzzle, Aim::Any), Verdict::Solved(moves) if moves.len() == 1)
    );
    let dungeon = drawn(Collection::<Dungeon>::read("dungeon, health 5.0\n\nS.1\n\n##F"));
    assert_eq!(dungeon, ["dungeon, health 5, monsters 1 2 4 6, trap 3\nS.1\n##F"]);
    assert_eq!(drawn(Collection::<Sokoban>::read("#######\n\n#@  $.#\n#######")), [YARD]);
}

#[test]
fn a_key_that_text_has_cut_off_is_reported() {
    let level = "refraction\na . b\na = source 1 >e\nb = target 1 w>\n\nPieces\ntray = bender w>s";
    for problems in [
        Collection::<Refraction>::read(level).problems,
        Collection::<Witness>::read("E---E\n|   |\nS---S\n\nA remark\n\nsymmetry x").problems,
    ] {
        assert!(problems[0].line == 7 && problems[0].message.contains("cut off"), "{problems:?}");
    }
}

#[test]
fn a_blank_edge_is_a_gap() {
    assert_eq!(
        drawn(open::<Witness>("witness-space-as-edge.txt")),
        ["+---+---E\nx   |   |\nS-x-+---+"]
    );
    assert_eq!(drawn(Collection::<Witness>::read("+   E\n    |\nS---+")), ["+-x-E\nx   |\nS---+"]);
}

#[test]
fn the_manuals_finer_rules_of_witness_decide_these() {
    for (name, is_solvable) in
        [("witness-piece-across-line.txt", false), ("witness-spare-eliminator.txt", true)]
    {
        let panel = good(open::<Witness>(name)).remove(0).puzzle;
        assert_eq!(
            solve::<Witness>(&panel, Aim::Any) != Verdict::Unsolvable,
            is_solvable,
            "{name}"
        );
    }
}

#[test]
fn whole_numbers_may_have_a_point_and_no_message_names_a_rust_type() {
    assert_eq!(json!(good(open::<Dungeon>("json-whole-float.jsonl"))[0].puzzle)["health"], 5);
    let pack = r#"(version: 1, kind: "dungeon", levels: [(title: "2.0", puzzle: (rows: ["S.1F"], health: 5.0))])"#;
    assert_eq!(titles(Collection::<Dungeon>::read(pack)), ["2.0"]);
    for (puzzle, expected) in [
        (r#"{"rows": ["SF"], "health": 5.5}"#, "found the number `5.5`, expected a whole number"),
        (r#"{"rows": "SF", "health": 5}"#, "expected a list"),
        (r#"{"rows": ["SF"], "health": 5, "clues": [3]}"#, "expected a list of 2"),
        ("7", "expected named fields in brackets"),
    ] {
        let refusal = refusal(Collection::<Dungeon>::read(&format!(r#"{{"puzzle": {puzzle}}}"#)));
        assert!(refusal.ends_with(expected), "{refusal}");
    }
}

#[test]
fn sokoban_rows_are_told_from_what_stands_round_them() {
    assert_eq!(
        drawn(open::<Sokoban>("sok-hash-heading.txt")),
        [YARD, "########\n#.$  @ #\n########"]
    );
    assert_eq!(
        drawn(open::<Sokoban>("sok-ornament-row.xsb")),
        [format!("*******\n{YARD}\n*******")]
    );
    assert_eq!(good(open::<Sokoban>("sok-rle-ornament.sok"))[0].puzzle.height(), 5);
    for name in ["sok-tags-on-rows.txt", "sok-double-spaced.txt"] {
        assert_eq!(drawn(open::<Sokoban>(name)), ["   ####\n####  #\n#@  $.#\n#######"], "{name}");
    }
    assert_eq!(
        drawn(open::<Sokoban>("sok-letters-ampersand.txt")),
        ["########\n#@ $ .*#\n########"]
    );
    assert!(
        refusal(open::<Sokoban>("sok-b-as-box.txt")).contains("`B` was read as a box on a goal")
    );
    let crowded =
        format!("Level #1\n{YARD}\nLevel #2 of #3\n<!-- {YARD} -->\n\x1b[32m{YARD}\x1b[0m");
    assert_eq!(titles(Collection::<Sokoban>::read(&crowded)), ["Level #1", "Level #2 of #3"]);
    assert_eq!(
        drawn(Collection::<Sokoban>::read("#####\n# B #\n#%  #\n#####")),
        ["#####\n# $ #\n#+  #\n#####"]
    );
    let tagged =
        refusal(Collection::<Sokoban>::read("<p>Hi</p>\n<pre>###x###\n#@  $.#\n#######</pre>"));
    assert!(tagged.starts_with("2:9:"), "{tagged}");
}

#[test]
fn titles_are_titles_in_any_encoding_and_notes_are_not() {
    for (name, expected) in [
        ("sok-board-in-comment.sok", &["One", "Two"][..]),
        ("sok-hash-heading.txt", &["1", "#2."]),
        ("sok-rle-ornament.sok", &["Tower"]),
        ("title-gbk.txt", &["小仓库"]),
        ("title-fullwidth-colon.txt", &["小仓库"]),
        ("title-cp1251.txt", &["Первый склад"]),
        ("title-from-notes.sok", &["One", "", ""]),
        ("title-from-copyright.xsb", &["SHEDS", "Two"]),
        ("title-begins-solution.sok", &["Solution in sight"]),
        ("title-markdown.md", &["One", "Two"]),
        ("title-html.html", &["One", "Two"]),
    ] {
        assert_eq!(titles(open::<Sokoban>(name)), expected, "{name}");
    }
    assert_eq!(titles(open::<Fling>("fling-titles-no-blank.txt")), ["Level 1", "Level 2"]);
    assert_eq!(titles(open::<Fling>("title-rule-line.txt")), ["Board one", ""]);
    assert_eq!(titles(open::<Fling>("json-sjis.jsonl")), ["表の庭"]);
}

#[test]
fn when_nothing_is_found_the_message_says_what_was_expected_or_what_was_met() {
    puzzles::for_each_kind!(K => assert!(refusal(Collection::<K>::read("Dear reader,")).contains(K::TEXT_FORM)));
    for (text, expected) in [
        ("o..o\n.o..", "reads as a fling puzzle"),
        ("{\\rtf1 \n#####\\\n#@$.#\\\n#####}", "Rich Text"),
        ("OBJECTS\nLEGEND\nCOLLISIONLAYERS\nLEVELS\n#####\n#P*O#\n#####", "PuzzleScript"),
    ] {
        let refusal = refusal(Collection::<Sokoban>::read(text));
        assert!(refusal.contains(expected), "{refusal}");
    }
    let packed = Source::decode("a.gz".into(), b"\x1f\x8b\x08\0\0\0\0\0").unwrap_err();
    assert!(packed.to_string().ends_with("a GZ file; unpack it first"), "{packed}");
}

/// A room with one push to make, in its far corner.
fn hall(side: usize, placed: usize) -> Vec<String> {
    let mut floor = "*".repeat(placed) + &" ".repeat((side - 2).pow(2) - placed - 3) + "@$.";
    let wall = "#".repeat(side);
    let rows = (2..side).map(|_| format!("#{}#", floor.drain(..side - 2).collect::<String>()));
    [vec![wall.clone()], rows.collect(), vec![wall]].concat()
}

#[test]
fn the_largest_levels_open_and_are_shared_and_solved() {
    assert_eq!(good(open::<Sokoban>("sok-130-wide.xsb"))[0].puzzle.width(), 130);
    assert_eq!(
        Sokoban::start(&good(open::<Sokoban>("sok-1001-boxes.xsb"))[0].puzzle).boxes().len(),
        1001
    );
    let full = good(Collection::<Sokoban>::read(&hall(256, 3999).join("\n"))).remove(0).puzzle;
    assert_eq!(code::decode::<Sokoban>(&code::encode::<Sokoban>(&full)), Ok(full.clone()));
    let mut small = Budget::unlimited().with_memory(64 << 20);
    assert_eq!(
        Sokoban::solve(&full, &Sokoban::start(&full), Aim::Optimal, &mut small),
        Verdict::Timeout
    );
    let empty = Level::from_rows(&hall(256, 0)).unwrap();
    assert_eq!(
        solve::<Sokoban>(&empty, Aim::Any),
        Verdict::Solved(vec![puzzles::Direction::Right])
    );
    assert!(Level::from_rows(&hall(257, 0)).unwrap_err().message.contains("256 by 256"));
    assert!(Level::from_rows(&hall(99, 4000)).unwrap_err().message.contains("limit is 4000"));
}

#[test]
fn convert_takes_the_json_flag() {
    for flags in ["--json", "--to json --json"] {
        assert_eq!(
            run(&format!("convert fling - {flags}"), "o.o").records()[0]["puzzle"]["rows"][0],
            "o.o"
        );
    }
    let record = run("convert fling - --to code --json", "o.o").records().remove(0);
    assert!(record["text"].as_str().unwrap().starts_with("PW1-FLING-"));
}
