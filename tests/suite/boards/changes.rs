//! Boards put through any mix of ordinary changes.

use itertools::{Itertools, iproduct};
use proptest::{
    prelude::*,
    sample::{Index, select},
    test_runner::{TestError, TestRunner},
};

use super::*;
use crate::support::{make, seeded};

/// `%` stands for the board, and `?` for its title.
const LAYOUTS: [&str; 11] = [
    "; ?\n%\n",
    "?\n%",
    "?\n\n%\nAuthor: Somebody\n",
    "%\nTitle: ?\n",
    "== ? ==\n\n%\n\n--------------------\n",
    "## ?\n\nTry this one.\n\n```text\n%\n```\n",
    "**?**\n```\n%```\n",
    "[b]?[/b]\n[code]%[/code]\n",
    "[quote]?\n[font=Courier]%[/font][/quote]",
    "<h2>?</h2>\n<pre class=\"board\">\n%\n</pre>",
    "<p>?</p><div>%</div>",
];
const TITLES: [[&str; 2]; 3] =
    [["Level 1", "Level 2"], ["第一个小仓库", "第二个大仓库"], ["Café Noël", "Déjà vu"]];

#[derive(Debug)]
struct Changes {
    layout: &'static str,
    titles: usize,
    margin: &'static str,
    space: &'static str,
    line_end: &'static str,
    is_legacy: bool,
}

fn changes() -> impl Strategy<Value = Changes> {
    let (margins, spaces) = (&["", "    ", "\t", "> "][..], &[" ", "\u{a0}"][..]);
    let line_ends = &["\n", "\r\n", "\r", "\r\r\n", "\n\n", " \n"][..];
    (
        select(&LAYOUTS[..]),
        0..TITLES.len(),
        select(margins),
        select(spaces),
        select(line_ends),
        any::<bool>(),
    )
        .prop_map(|(layout, titles, margin, space, line_end, is_legacy)| Changes {
            layout,
            titles,
            margin,
            space,
            line_end,
            is_legacy,
        })
}

impl Changes {
    fn apply(&self, boards: [String; 2]) -> Vec<u8> {
        let level = |(board, title): (String, &str)| {
            let board = match self.layout {
                html if html.contains("<div>") => {
                    escaped(&board).replace(' ', "&nbsp;").replace('\n', "<br>")
                }
                html if html.contains("<pre") => escaped(&board),
                _ => board,
            };
            self.layout.replace('?', title).replace('%', &board) + "\n"
        };
        let text: String = boards.into_iter().zip(TITLES[self.titles]).map(level).collect();
        // GBK has no no-break space, and a tag is no place for one.
        let space = if self.titles == 1 || text.contains("<pre") { " " } else { self.space };
        let margin = if text.contains("[/") || text.contains("</") || text.contains("**\n`") {
            ""
        } else {
            self.margin
        };
        let lines = text
            .lines()
            .map(|line| format!("{margin}{}{}", line.replace(' ', space), self.line_end));
        let page =
            [encoding_rs::WINDOWS_1252, encoding_rs::GBK, encoding_rs::WINDOWS_1252][self.titles];
        if self.is_legacy { page } else { encoding_rs::UTF_8 }
            .encode(&lines.collect::<String>())
            .0
            .into()
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('>', "&gt;")
}

fn check<K: Kind>() {
    let puzzles =
        iproduct!(1..=3, 0..6).map(|(grade, seed)| make::<K>(grade, seed).puzzle).collect_vec();
    let cases = (
        select(puzzles.clone()),
        select(puzzles),
        changes(),
        any::<Index>(),
        select(&['%', '~', '=', '/'][..]),
    );
    let outcome =
        TestRunner::new(seeded(600)).run(&cases, |(first, second, changes, place, stray)| {
            let mut boards = [&first, &second].map(K::write_text);
            let source = Source::decode("a".into(), &changes.apply(boards.clone())).unwrap();
            let found = source.levels::<K>();
            prop_assert_eq!(&found.problems, &[], "{}", source.text);
            let read = found
                .entries
                .iter()
                .map(|entry| (&entry.puzzle, entry.title.as_deref()))
                .collect_vec();
            let [one, two] = TITLES[changes.titles];
            prop_assert_eq!(read, [(&first, Some(one)), (&second, Some(two))], "{}", source.text);
            prop_assert_eq!(source.kind(), Some(K::NAME), "{}", source.text);

            // With a slip anywhere in it, a board is refused, unless the slip changes nothing.
            let letters =
                boards[1].match_indices(|letter| letter != '\n').map(|(at, _)| at).collect_vec();
            let at = *place.get(&letters);
            boards[1].replace_range(at..=at, &stray.to_string());
            let source = Source::decode("a".into(), &changes.apply(boards)).unwrap();
            let found = source.levels::<K>();
            let read = found.entries.iter().map(|entry| &entry.puzzle).collect_vec();
            let is_refused =
                !found.problems.is_empty() && read.iter().all(|&puzzle| *puzzle == first);
            prop_assert!(is_refused || read == [&first, &second], "{}\n{:?}", source.text, found);
            Ok(())
        });
    if let Err(TestError::Fail(reason, _) | TestError::Abort(reason)) = outcome {
        panic!("{reason}");
    }
}

#[test]
fn sokoban_reads_back_the_same_or_is_refused() {
    check::<Sokoban>();
}

#[test]
fn fling_reads_back_the_same_or_is_refused() {
    check::<Fling>();
}

#[test]
fn witness_reads_back_the_same_or_is_refused() {
    check::<Witness>();
}

#[test]
fn refraction_reads_back_the_same_or_is_refused() {
    check::<Refraction>();
}

#[test]
fn a_dungeon_reads_back_the_same_or_is_refused() {
    check::<Dungeon>();
}
