//! The frame round every kind's boards in text: wrappers, titles, notes and moves.

use std::ops::Range;

use itertools::Itertools;
use serde_json::Value;

use super::{
    Collection, Entry, MAX_LEVELS,
    notes::{Note, comment_blocks},
    recorded::{self, MAX_MOVES_IN_A_FILE},
    titles::{self, TitleLine},
    wrappers::Unwrapped,
};
use crate::{Kind, text::Diagnostic};

/// Whether a line may stand within a board without being part of it.
pub(crate) fn is_void(line: &str) -> bool {
    line.trim_start().chars().next().is_none_or(|first| first == ';')
}

/// `find` says on which lines the boards are, in order. `parse` gets those of one board that are
/// not void, places its faults within them, and gives nothing when it will read no more.
pub(crate) fn read_boards<K: Kind>(
    text: &str,
    custom: TitleLine,
    find: impl FnOnce(&[&str]) -> Vec<Range<usize>>,
    mut parse: impl FnMut(&[&str]) -> Option<Result<K::Puzzle, Diagnostic>>,
) -> Collection<K> {
    let unwrapped = match Unwrapped::new(text) {
        Ok(unwrapped) => unwrapped,
        Err(problem) => return Collection::failed(problem),
    };
    let lines = unwrapped.lines();
    let comments = comment_blocks(&lines);
    let drawn: Vec<&str> =
        lines.iter().zip(&comments).map(|(&line, note)| note.map_or(line, |_| ";")).collect();
    let mut boards = find(&drawn);
    boards.truncate(MAX_LEVELS + 1);
    if boards.is_empty() {
        return Collection::default();
    }
    let puzzles: Vec<_> = (boards.iter())
        .map_while(|board| {
            let rows = board.clone().filter(|&at| !is_void(drawn[at])).collect_vec();
            let puzzle = parse(&rows.iter().map(|&at| drawn[at]).collect_vec())?;
            Some(puzzle.map_err(|fault| {
                let at = rows.get(fault.line - 1).or(rows.last()).unwrap_or(&board.start);
                Diagnostic::new(at + 1, fault.column, fault.message)
            }))
        })
        .collect();

    let mut gaps = notes_between::<K>(&lines, &comments, &boards);
    let mut reader = recorded::Reader::default();
    reader.take::<K>(None, &mut gaps[0]);
    let games: Vec<_> = (puzzles.iter().zip(&mut gaps[1..]))
        .map(|(puzzle, gap)| (reader.take::<K>(puzzle.as_ref().ok(), gap), reader.read))
        .collect();
    let ((title, notes), labels) = titles::assign(&gaps, custom);

    let mut collection = Collection { title, notes, ..Collection::default() };
    for (board, puzzle, (title, notes), (games, moves_so_far)) in
        itertools::izip!(boards, puzzles, labels, games)
    {
        let (line, name) = (board.start + 1, collection.name_next(title.as_deref()));
        if moves_so_far > MAX_MOVES_IN_A_FILE {
            let message =
                format!("the file has more than {MAX_MOVES_IN_A_FILE} moves; split it here");
            collection.problems.push(Diagnostic::new(line, 1, message));
            break;
        }
        let recorded::Recorded { solution, saved_games } = games;
        let entry =
            puzzle.map(|puzzle| Entry { title, line, puzzle, solution, notes, saved_games });
        if collection.add(entry.map_err(|fault| fault.about(&name))).is_break() {
            break;
        }
    }
    unwrapped.place(collection)
}

fn notes_between<'a, K: Kind>(
    lines: &[&'a str],
    comments: &[Option<Note<'a>>],
    boards: &[Range<usize>],
) -> Vec<Vec<Note<'a>>> {
    let has_lurd = K::read_moves(&Value::from("U")).is_ok();
    let is_double_spaced = boards.iter().any(|board| board.len() > 1)
        && lines.iter().tuple_windows().all(|(above, below)| above.is_empty() || below.is_empty());
    let is_padding = |&at: &usize| is_double_spaced && at > 0 && !lines[at - 1].is_empty();
    let note = |at: usize| comments[at].unwrap_or_else(|| Note::of(lines[at], has_lurd));
    let starts = [0].into_iter().chain(boards.iter().map(|board| board.end));
    let ends = boards.iter().map(|board| board.start).chain([lines.len()]);
    starts
        .zip(ends)
        .map(|(start, end)| (start..end).filter(|at| !is_padding(at)).map(note).collect())
        .collect()
}
