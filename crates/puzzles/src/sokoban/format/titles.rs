//! Decides which of the lines around the boards of a text file are their titles.
//!
//! A title between two boards could belong to either, so the file as a whole is asked whether it
//! puts titles before its boards or after them.

use crate::collection::KEYS;

type Gap<'a> = &'a [&'a str];

/// The collection's title and each board's, from the text before, between and after the boards.
pub(super) fn assign(gaps: &[Gap]) -> (Option<String>, Vec<Option<String>>) {
    let boards = gaps.len() - 1;
    let (preamble, following) = (gaps[0], &gaps[1..]);
    let keyed_after = keyed(gaps[boards]).next().is_some()
        || following
            .iter()
            .any(|gap| attached(gap).len() < gap.len() && keyed(attached(gap)).next().is_some());
    // What hangs from the board above is not this board's, if a blank line follows it.
    let own = |index: usize| match attached(gaps[index]).len() {
        hanging if index > 0 && hanging < gaps[index].len() => &gaps[index][hanging..],
        _ => gaps[index],
    };
    let keyed_before = (0..boards).all(|index| keyed(last_paragraph(gaps[index])).next().is_some());
    let plain_after = !keyed_before
        && following.iter().all(|gap| plain(attached(gap)).is_some())
        && (0..boards).any(|index| plain(last_paragraph(own(index))).is_none());

    let title = |index: usize| {
        let before = last_paragraph(own(index));
        if keyed_after {
            keyed(following[index])
                .next()
                .or_else(|| plain(before).filter(|title| index > 0 || is_short(title)))
        } else if plain_after {
            plain(attached(following[index]))
        } else {
            let heading = last_paragraph(gaps[index]);
            keyed(heading).last().or_else(|| plain(heading)).or_else(|| keyed(own(index)).last())
        }
    };
    let titles: Vec<Option<&str>> = (0..boards).map(title).collect();
    let named = preamble
        .iter()
        .find_map(|line| value_of(line, "collection").or_else(|| value_of(line, "set")));
    let opening = preamble
        .iter()
        .map(|line| bare(line))
        .find(|line| !line.is_empty())
        .filter(|line| is_plain(line));
    let collection = named
        .or(keyed(preamble).next())
        .or(opening)
        .filter(|name| titles.first() != Some(&Some(*name)));
    (
        collection.map(str::to_owned),
        titles.into_iter().map(|title| title.map(str::to_owned)).collect(),
    )
}

fn bare(line: &str) -> &str {
    line.trim().trim_start_matches(';').trim_start_matches("//").trim()
}

fn value_of<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let (found, value) = bare(line).split_once(':')?;
    Some(value.trim()).filter(|value| found.trim().eq_ignore_ascii_case(key) && !value.is_empty())
}

fn keyed<'a>(lines: Gap<'a>) -> impl Iterator<Item = &'a str> {
    lines.iter().filter_map(|line| value_of(line, "title"))
}

/// The lines that follow a board with no blank line between.
fn attached(gap: Gap) -> Gap {
    gap.split(|line| bare(line).is_empty()).next().unwrap_or_default()
}

fn last_paragraph(gap: Gap) -> Gap {
    gap.rsplit(|line| bare(line).is_empty())
        .find(|paragraph| !paragraph.is_empty())
        .unwrap_or_default()
}

/// The likeliest title in a paragraph: a line such as "12" or "Level 3", or else the first.
fn plain<'a>(paragraph: Gap<'a>) -> Option<&'a str> {
    let mut in_comment = false;
    let mut in_solution = false;
    let candidates: Vec<&str> = paragraph
        .iter()
        .map(|line| bare(line))
        .filter(|line| {
            let lower = line.to_lowercase();
            in_comment = lower == "comment:" || in_comment && !lower.starts_with("comment");
            in_solution = is_solution_heading(line) || in_solution && is_moves(line);
            !in_comment && !in_solution && is_plain(line)
        })
        .collect();
    let numbered = |line: &&&str| {
        line.to_lowercase()
            .trim_start_matches("level")
            .trim_start_matches([' ', '#'])
            .starts_with(|c: char| c.is_ascii_digit())
    };
    candidates.iter().find(numbered).or(candidates.first()).copied()
}

fn is_plain(line: &str) -> bool {
    let is_key =
        |(key, _): (&str, &str)| KEYS.iter().any(|known| key.trim().eq_ignore_ascii_case(known));
    line.contains(char::is_alphanumeric)
        && !line.starts_with("::")
        && !line.split_once(':').is_some_and(is_key)
}

fn is_short(line: &str) -> bool {
    line.chars().count() <= 60
}

pub(super) fn is_solution_heading(line: &str) -> bool {
    bare(line).get(..8).is_some_and(|word| word.eq_ignore_ascii_case("solution"))
}

pub(super) fn is_moves(line: &str) -> bool {
    line.contains(char::is_alphabetic)
        && line.trim().chars().all(|letter| "lurdLURD0123456789() ".contains(letter))
}
