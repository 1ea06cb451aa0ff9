//! The solutions and saved games that follow a board. As in the SOK format, they need no caption.

use std::ops::Range;

use serde_json::Value;

use super::notes::{Note, caption};
use crate::{Kind, playthrough::MAX_MOVES};

/// Run lengths let a small file describe a great many moves.
pub(super) const MAX_MOVES_IN_A_FILE: usize = 20_000_000;
/// Past this, captions are believed.
const MOST_REPLAYED: usize = 10 * MAX_MOVES;
/// A word such as "Dull" is also a list of moves.
const LONGEST_WORD: usize = 8;

pub(super) struct Recorded<K: Kind> {
    pub solution: Option<Vec<K::Move>>,
    pub saved_games: Vec<Vec<K::Move>>,
}

/// Counts the moves of one file.
#[derive(Default)]
pub(super) struct Reader {
    pub read: usize,
    replayed: usize,
}

impl Reader {
    /// Takes the moves out of the notes after a board, and leaves in them what only looked like moves.
    pub fn take<K: Kind>(&mut self, puzzle: Option<&K::Puzzle>, gap: &mut [Note]) -> Recorded<K> {
        let mut games = Vec::new();
        for run in runs(gap) {
            let above = gap[..=run.start]
                .iter()
                .rposition(|note| !matches!(note, Note::Blank | Note::Noise | Note::Moves(_)));
            let is_next = |&at: &usize| {
                at == run.start || gap[at + 1..run.start].iter().all(|note| *note == Note::Blank)
            };
            let above = above.filter(is_next);
            let named = above.and_then(|at| match gap[at] {
                Note::Caption { moves, .. } if at < run.start && is_inline(moves) => None,
                Note::Caption { is_solution, .. } => Some(is_solution),
                Note::Plain(words) => caption(words).map(|(is_solution, _)| is_solution),
                _ => None,
            });
            let moves = puzzle.and_then(|_| self.parse::<K>(&gap[run.clone()]));
            if let (None, &[Note::Moves(word)]) = (named, &gap[run.clone()])
                && is_a_name::<K>(word, puzzle.zip(moves.as_deref()))
            {
                gap[run.start] = Note::Plain(word);
                continue;
            }
            // Any lone line over moves is their title.
            if let Some(at) = above.filter(|&at| matches!(gap[at], Note::Plain(_)))
                && (named.is_some() || at > 0 && gap[at - 1] == Note::Blank)
            {
                gap[at] = Note::Noise;
            }
            gap[run].fill(Note::Game);
            games.extend(moves.map(|moves| (named, moves)));
        }
        let is_plain_case = matches!(games[..], [(Some(true), _)]);
        let chosen = (puzzle.filter(|_| !is_plain_case))
            .and_then(|puzzle| games.iter().position(|game| self.wins::<K>(puzzle, game)))
            .or_else(|| games.iter().position(|(named, _)| *named == Some(true)));
        let solution = chosen.map(|index| games.remove(index).1);
        Recorded { solution, saved_games: games.into_iter().map(|(_, moves)| moves).collect() }
    }

    fn parse<K: Kind>(&mut self, run: &[Note]) -> Option<Vec<K::Move>> {
        let text: String = run.iter().filter_map(|note| letters(*note)).collect();
        // A star marks how far a saved game has been undone.
        let value =
            serde_json::from_str(&text).unwrap_or_else(|_| Value::from(text.replace('*', "")));
        let moves = (self.read <= MAX_MOVES_IN_A_FILE).then(|| K::read_moves(&value).ok())?;
        self.read += moves.as_ref().map_or(0, Vec::len);
        moves.filter(|moves| !moves.is_empty() || value.is_array())
    }

    fn wins<K: Kind>(
        &mut self,
        puzzle: &K::Puzzle,
        (named, moves): &(Option<bool>, Vec<K::Move>),
    ) -> bool {
        self.replayed += moves.len();
        match self.replayed {
            ..=MOST_REPLAYED => crate::wins::<K>(puzzle, moves),
            _ => *named == Some(true),
        }
    }
}

/// A caption may end in words or counts instead.
fn is_inline(moves: &str) -> bool {
    moves.starts_with('[') || matches!(Note::of(moves, true), Note::Moves(_))
}

fn letters(note: Note<'_>) -> Option<&str> {
    match note {
        Note::Moves(moves) => Some(moves),
        Note::Caption { moves, .. } => is_inline(moves).then_some(moves),
        _ => None,
    }
}

/// The lines of each game.
fn runs(gap: &[Note]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (index, &note) in gap.iter().enumerate().filter(|(_, note)| letters(**note).is_some()) {
        match runs.last_mut().filter(|run| run.end == index && matches!(note, Note::Moves(_))) {
            Some(run) => run.end += 1,
            None => runs.push(index..index + 1),
        }
    }
    runs
}

fn is_a_name<K: Kind>(word: &str, played: Option<(&K::Puzzle, &[K::Move])>) -> bool {
    let is_capitalized = word.len() > 2
        && word.starts_with(char::is_uppercase)
        && word[1..].chars().all(char::is_lowercase);
    let is_a_game = |(puzzle, moves): (&K::Puzzle, &[K::Move])| {
        let mut steps = moves.iter().take(10 * LONGEST_WORD);
        let end = steps.try_fold(K::start(puzzle), |state, &step| K::apply(puzzle, &state, step));
        end.is_ok_and(|end| !is_capitalized || K::is_solved(puzzle, &end))
    };
    word.len() <= LONGEST_WORD && !played.is_some_and(is_a_game)
}
