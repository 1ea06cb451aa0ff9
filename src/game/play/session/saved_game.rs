//! One puzzle with its moves, as a save holds it.

use puzzles::{Playthrough, code, collection::Notes, journey::Brief};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{LevelSet, Origin, Session, effort::Effort};
use crate::game::{foundation::clock::Clock, presentation::boards::Board};

#[derive(Serialize, Deserialize)]
pub(super) struct SavedGame {
    pub code: String,
    pub origin: Origin,
    /// Undone moves too, so that redo survives.
    moves: Value,
    /// The number of moves in each turn.
    turns: Vec<usize>,
    /// How many turns are not undone.
    turn: usize,
    assisted: bool,
    #[serde(default)]
    was_rewound: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    brief: Option<Brief>,
    #[serde(default)]
    effort: Effort,
    #[serde(default, skip_serializing_if = "Notes::is_empty")]
    notes: Notes,
}

impl SavedGame {
    pub fn of<K: Board>(session: &Session<K>) -> Self {
        let play = &session.play;
        Self {
            code: session.code.clone(),
            origin: session.origin.clone(),
            moves: K::write_history(
                play.puzzle(),
                &play.turns().flatten().copied().collect::<Vec<_>>(),
            ),
            turns: play.turns().map(<[_]>::len).collect(),
            turn: play.turn(),
            assisted: session.assisted,
            was_rewound: session.was_rewound,
            brief: session.brief.clone(),
            effort: session.effort.paused(),
            notes: session.notes.clone(),
        }
    }

    pub fn has_the_moves_of(&self, other: &Self) -> bool {
        (&self.moves, &self.turns, self.turn) == (&other.moves, &other.turns, other.turn)
    }

    pub fn is_untouched(&self) -> bool {
        self.turns.is_empty()
    }

    pub fn replay<K: Board>(&self) -> Result<Playthrough<K>, String> {
        let mut play = Playthrough::new(code::decode::<K>(&self.code)?);
        let moves = K::read_moves(&self.moves)?;
        let mut rest = &moves[..];
        for &length in &self.turns {
            let turn = rest.split_off(..length).ok_or("its turns hold more moves than it has")?;
            play.play(turn).map_err(|_| "its moves do not fit its puzzle")?;
        }
        play.go_to(self.turn);
        Ok(play)
    }

    pub fn restore<K: Board>(
        &self,
        levels: Option<&LevelSet<K>>,
        clock: &Clock,
    ) -> Result<Session<K>, String> {
        let origin = match self.origin {
            // The collection may since have been edited or replaced.
            Origin::Level(index)
                if levels.and_then(|levels| levels.codes.get(index)) != Some(&self.code) =>
            {
                levels
                    .and_then(|levels| levels.position(&self.code))
                    .map_or(Origin::Shared(None), Origin::Level)
            }
            _ => self.origin.clone(),
        };
        let mut session = Session::resume(self.replay()?, origin, None, clock);
        (session.assisted, session.was_rewound) = (self.assisted, self.was_rewound);
        (session.brief, session.effort) = (self.brief.clone(), self.effort);
        session.notes = self.notes.clone();
        Ok(session)
    }
}
