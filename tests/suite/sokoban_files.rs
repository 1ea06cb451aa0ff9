//! Sokoban files as they are found in the wild.

use puzzles::{
    Aim, Kind, Verdict,
    collection::Collection,
    sokoban::{Level, Sokoban},
    wins,
};

use crate::support::solve;

const BOARD: &str = "######\n#@ $.#\n# *  #\n######";

fn read(text: &str) -> Collection<Sokoban> {
    Collection::read(text)
}

#[track_caller]
fn only(text: &str) -> Level {
    let mut collection = read(text);
    assert_eq!((collection.entries.len(), collection.problems), (1, vec![]), "{text}");
    collection.entries.remove(0).puzzle
}

fn titles(text: &str) -> Vec<String> {
    read(&text.replace('%', BOARD))
        .entries
        .into_iter()
        .map(|entry| entry.title.unwrap_or_default())
        .collect()
}

#[test]
fn every_spelling_is_the_same_level() {
    for text in [
        "######\n#@-$.#\n#_*__#\n######",
        "######\n#p b.#\n# B  #\n######",
        "6#|#@-$.#|#-*2-#|6#",
        "6#|#@-$.#|\n#-*2-#|6#|",
        "3(2#)|#@-$.#|#-*2(-)#|2(1(3#))",
        "> 6#|#@-$.#|#-*2-#|6#",
        "Look:\n\n> > ######\n> > #@ $.#\n> > # *  #\n> > ######\n\nNice?",
        "\t######  \n\t#@ $.#\t\n\t# *  # ; tricky\n\t######",
        "########\n# Set 1\n########\n\n#1\n######\n#@\u{a0}$.#\n# *  #\n######\n-----\n",
        "<SokobanLevels><Level Id='a'><L>######</L><L>#@ $.#</L><L># *  #</L><L>######</L></Level></SokobanLevels>",
    ] {
        assert_eq!(Sokoban::write_text(&only(text)), BOARD, "{text}");
    }
}

#[test]
fn run_length_boards_may_follow_one_another() {
    assert_eq!(read("5#|#@$.#|5#\n6#|#@-$.#|6#").entries.len(), 2);
}

#[test]
fn titles_are_found_before_or_after_their_boards() {
    for text in [
        "; A\n%\n\n; B\n%",
        "; Set\n; Author: X\n;\n; A\n\n%\n\n; B\n\n%\n",
        "A\n%\nB\n%",
        "A\n%\nAuthor: X\n\nB\n%\nAuthor: X",
        "%\nTitle: A\nAuthor: X\n\n%\nTitle: B",
        "Title: Set\n\n%\nID: 1\nTitle: A\n%\nTITLE: B\n",
        "Title: A\nAuthor: X\n%\n\nTitle: B\n%",
        "%\n; A\n\n%\n; B",
        "; Title: A\n%\n; Moves: 2\n\n; Title: B\n%\n; Moves: 3",
        "A\n\n%\nComment:\nA remark\nComment-End:\nSolution\nrR\n\nB\n\n%",
    ] {
        assert_eq!(titles(text), ["A", "B"], "{text}");
    }
    assert_eq!(titles("%\n\n%"), ["", ""]);
}

#[test]
fn decoration_is_kept_but_not_played() {
    let text = "* $ #####\n### #@$.#\n#$# ##### .\n###   @#";
    let level = only(text);
    assert_eq!(Sokoban::write_text(&level), text);
    assert_eq!(Sokoban::start(&level).boxes().len(), 1);
}

#[test]
fn odd_starts_are_levels_too() {
    assert!(matches!(
        solve::<Sokoban>(&only("######\n#    #\n#P$  #\n######"), Aim::Any),
        Verdict::Solved(_)
    ));
    assert_eq!(solve::<Sokoban>(&only("####\n#@*#\n####"), Aim::Optimal), Verdict::Solved(vec![]));
    assert_eq!(solve::<Sokoban>(&only("######\n#@.#$#\n######"), Aim::Any), Verdict::Unsolvable);
}

#[test]
fn solutions_are_read_in_either_case() {
    for notes in ["Solution: rR", "Solution (2/1)\nRr", "solution:\n\n2r", "; Solution: RR"] {
        let entry = read(&format!("{BOARD}\n{notes}")).entries.remove(0);
        assert!(wins::<Sokoban>(&entry.puzzle, &entry.solution.unwrap()), "{notes}");
    }
}

#[test]
fn a_bad_level_is_reported_by_title_and_line_and_the_rest_load() {
    for (board, expected) in [
        ("#####\n# $.#\n#####", "7:1: level \"Bad\": there is no player"),
        ("#####\n#@$. \n#####", "8:5: level \"Bad\": the wall is open"),
        (
            "######\n#@$$.#\n######",
            "7:1: level \"Bad\": the numbers of boxes (2) and goals (1) differ",
        ),
        ("######\n#@@$.#\n######", "8:3: level \"Bad\": there is more than one player"),
        ("######\n#@x$.#\n######", "8:3: level \"Bad\": 'x' is not a Sokoban letter"),
        ("####\n#  #\n####", "7:1: level \"Bad\": there is no player"),
        ("> ######\n> #@$.?#\n> #    #\n> ######", "8:7: level \"Bad\": '?' is not"),
        ("5#|#@$.#|2(5#", "7:1: level \"Bad\": in this run-length row, the round brackets"),
        ("999999999(999999999#)|#@$.#", "7:1: level \"Bad\": the board is too large"),
    ] {
        let collection = read(&format!("{BOARD}\n\n; Bad\n{board}\n\n{BOARD}"));
        assert_eq!((collection.entries.len(), collection.problems.len()), (2, 1), "{board}");
        assert!(
            collection.problems[0].to_string().starts_with(expected),
            "{}",
            collection.problems[0]
        );
    }
}

#[test]
fn bad_levels_in_xml_and_packs_are_placed_too() {
    let xml = "<?xml version='1.0'?>\n<SokobanLevels>\n<Level Id='A &amp; B'>\n<L>####</L>\n<L>#@$.</L>\n<L>####</L></Level></SokobanLevels>";
    assert!(
        read(xml).problems[0].to_string().starts_with("5:1: level \"A & B\": the wall is open")
    );

    let pack = "(version: 1, kind: \"sokoban\", levels: [\n(title: \"A\", puzzle: (rowz: [])),\n(puzzle: (rows: [\"5#\"])),\n(puzzle: (rows: [\"#####\", \"#@$.#\", \"#####\"]))])";
    let collection = read(pack);
    assert_eq!(collection.entries[0].line, 4);
    assert_eq!(
        collection.problems[0].to_string(),
        "2:23: level \"A\": puzzle: unknown field `rowz`; did you mean `rows`?"
    );
    assert_eq!(collection.problems[1].line, 3);
}

#[test]
fn hostile_nesting_is_refused() {
    let xml = format!("<?xml version='1.0'?>{}", "<a b='/>'>".repeat(100_000));
    let ron = format!("(version: 1, kind: \"sokoban\", levels: {}", "[(".repeat(100_000));
    for text in [xml, ron] {
        assert!(read(&text).problems[0].message.contains("nest"));
    }
}

#[test]
fn rows_with_no_wall_survive_being_written() {
    for extra in [&[" . @"][..], &["", "###"], &["$", "", "*"], &["@", "#"]] {
        let board: Vec<&str> = BOARD.lines().collect();
        for rows in [[extra, &board].concat(), [&board, extra].concat()] {
            let level = Level::from_rows(&rows).unwrap();
            assert_eq!(only(&Sokoban::write_text(&level)), level, "{rows:?}");
        }
    }
}
