//! The player's own solutions, as a file for other programs.

use std::sync::Arc;

use puzzles::{
    Kind,
    collection::{Collection, Entry, TextStyle},
    sokoban::Sokoban,
};

use super::{LevelSet, Origin, Table};
use crate::game::{foundation::opening::Export, presentation::boards::Board};

impl<K: Board> Table<K> {
    /// The lone level that is in play, or else the collection.
    fn to_export(&self) -> Option<Arc<LevelSet<K>>> {
        match self.session.as_ref().map(|session| (session, &session.origin)) {
            Some((session, Origin::Shared(title))) => {
                let mut entry = Entry::new(title.clone(), session.play.puzzle().clone());
                entry.notes = session.notes.clone();
                Some(Arc::new(LevelSet::new(title.clone().unwrap_or(K::NAME.into()), vec![entry])))
            }
            _ => self.levels.clone(),
        }
    }

    pub fn can_export(&self) -> bool {
        let is_solved = |code| self.solutions.contains_key(code);
        match self.session.as_ref().filter(|session| matches!(session.origin, Origin::Shared(_))) {
            Some(session) => is_solved(&session.code),
            None => self.levels.iter().flat_map(|levels| &levels.codes).any(is_solved),
        }
    }

    /// Every level with its notes, and the player's best solution where there is one.
    pub fn export(&self) -> Option<Export> {
        let (levels, solutions) = (self.to_export()?, self.solutions.clone());
        let (style, ending) = if K::NAME == Sokoban::NAME {
            (TextStyle::Sok, "sok")
        } else {
            (TextStyle::Commented, "txt")
        };
        let name =
            format!("{} solutions.{ending}", levels.title.chars().take(50).collect::<String>());
        let text = move || {
            let mut collection = Collection::<K>::default();
            (collection.title, collection.notes) =
                (Some(levels.title.clone()), levels.notes.clone());
            collection.entries = levels.entries.clone();
            for (entry, code) in collection.entries.iter_mut().zip(&levels.codes) {
                entry.solution = solutions.get(code).and_then(|moves| K::read_moves(moves).ok());
                entry.saved_games.clear();
            }
            collection.to_text(style)
        };
        Some(Export { name, text: Arc::new(text) })
    }
}
