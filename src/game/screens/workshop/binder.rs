//! Files that are edited together, with one history and one save.

use std::collections::BTreeMap;

use bevy_egui::egui::Id;
use content::{
    ron_edit::{Document, save_all},
    source::Fault,
};
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::game::{
    foundation::{job::Job, notices::Messenger},
    services::{save::Store, watch::Watch},
};

pub const TOPIC: &str = "workshop";
const MOST_UNDOS: usize = 200;

/// The text of each file.
type Texts = Vec<String>;

/// Unsaved edits, kept in the data folder so that quitting loses nothing.
#[derive(Default, Serialize, Deserialize)]
struct Draft {
    /// For each modified file, the text that was read and what has been made of it.
    files: BTreeMap<usize, (String, String)>,
    /// The paths of those files, since a story's may change their places in the binder.
    #[serde(default)]
    paths: BTreeMap<usize, String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Save {
    Plain,
    Undoing,
    /// Over what someone else has written.
    Overruling,
}

/// How a save went.
struct Written {
    documents: Vec<Document>,
    conflicts: Vec<usize>,
    /// What the files held, if that is now a save to undo.
    before: Option<Texts>,
}

pub struct Binder {
    pub documents: Vec<Document>,
    /// Goes up whenever a text changes.
    pub revision: u32,
    /// The files for which a save is waiting for the designer to say whose version wins.
    pub conflicts: Vec<usize>,
    writing: Option<Job<Written>>,
    earlier: Vec<Texts>,
    undone: Vec<Texts>,
    before_saves: Vec<Texts>,
    /// The field that made the last edit. More from it are the same step to undo.
    last_field: Option<Id>,
    drafted: u32,
    disk_seen: Option<u32>,
}

fn full_path(document: &Document) -> String {
    std::path::absolute(document.path()).unwrap_or_default().display().to_string()
}

impl Binder {
    pub fn new(documents: Vec<Document>, store: &Store) -> Self {
        let (earlier, undone, before_saves, last_field, disk_seen) = Default::default();
        let mut binder = Self {
            documents,
            revision: 1,
            conflicts: Vec::new(),
            writing: None,
            earlier,
            undone,
            before_saves,
            last_field,
            drafted: 1,
            disk_seen,
        };
        let draft: Option<Draft> = store.load(&binder.draft_name(), Ok::<Draft, _>);
        let Draft { files, paths } = draft.unwrap_or_default();
        for (index, (saved, text)) in files {
            let named = |path: &String| {
                binder.documents.iter().position(|document| full_path(document) == *path)
            };
            let index = paths.get(&index).map_or(Some(index), named);
            let document = index.and_then(|index| binder.documents.get_mut(index));
            if let Some(document) = document.filter(|document| document.text != text) {
                (document.saved, document.text) = (saved, text);
            }
        }
        if binder.is_modified() {
            binder.earlier.push(binder.saved_texts());
        }
        binder
    }

    fn draft_name(&self) -> String {
        let path = std::path::absolute(self.documents[0].path()).unwrap_or_default();
        format!("workshop/draft-{:08x}.json", crc32fast::hash(path.as_os_str().as_encoded_bytes()))
    }

    pub fn keep_draft(&mut self, store: &Store) {
        if std::mem::replace(&mut self.drafted, self.revision) != self.revision {
            let modified =
                self.documents.iter().enumerate().filter(|(_, document)| document.is_modified());
            let (files, paths) = modified
                .map(|(index, file)| {
                    ((index, (file.saved.clone(), file.text.clone())), (index, full_path(file)))
                })
                .unzip();
            store.save(&self.draft_name(), Draft { files, paths });
        }
    }

    pub fn text(&self, file: usize) -> &str {
        &self.documents[file].text
    }

    pub fn texts(&self) -> Texts {
        self.documents.iter().map(|document| document.text.clone()).collect()
    }

    fn saved_texts(&self) -> Texts {
        self.documents.iter().map(|document| document.saved.clone()).collect()
    }

    /// Returns the texts that there were.
    fn swap(&mut self, texts: Texts) -> Texts {
        (self.revision, self.last_field) = (self.revision + 1, None);
        self.documents
            .iter_mut()
            .zip(texts)
            .map(|(document, text)| std::mem::replace(&mut document.text, text))
            .collect()
    }

    pub fn edit(&mut self, file: usize, text: String, field: Option<Id>) {
        let mut texts = self.texts();
        texts[file] = text;
        if field.is_some() && field == self.last_field {
            self.swap(texts);
        } else {
            self.edit_all(texts);
        }
        self.last_field = field;
    }

    pub fn edit_all(&mut self, texts: Texts) {
        let before = self.swap(texts);
        self.earlier.push(before);
        self.earlier.drain(..self.earlier.len().saturating_sub(MOST_UNDOS));
        self.undone.clear();
    }

    pub fn is_modified(&self) -> bool {
        self.documents.iter().any(Document::is_modified)
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn can_undo_save(&self) -> bool {
        !self.before_saves.is_empty() && !self.is_modified() && !self.is_saving()
    }

    pub fn undo(&mut self) {
        let now = self.earlier.pop().map(|texts| self.swap(texts));
        self.undone.extend(now);
    }

    pub fn redo(&mut self) {
        let now = self.undone.pop().map(|texts| self.swap(texts));
        self.earlier.extend(now);
    }

    /// Takes in what was written elsewhere to files that have no edits here.
    pub fn follow_disk(&mut self, watch: &Watch) {
        if self.is_saving() || self.disk_seen.replace(watch.changes()) == Some(watch.changes()) {
            return;
        }
        for file in 0..self.documents.len() {
            let document = &mut self.documents[file];
            if !document.is_modified()
                && document.has_changed_on_disk()
                && document.reload().is_ok()
            {
                // No step back may bring an older text over someone else's work.
                for texts in
                    self.earlier.iter_mut().chain(&mut self.undone).chain(&mut self.before_saves)
                {
                    texts[file].clone_from(&document.text);
                }
                (self.revision, self.last_field) = (self.revision + 1, None);
            }
        }
    }

    pub fn is_saving(&self) -> bool {
        self.writing.is_some()
    }

    /// Starts writing every modified file, or none of them.
    pub fn save(&mut self, store: &Store, messenger: &Messenger) {
        self.write(Save::Plain, store, messenger);
    }

    /// Puts the files back as they were before the last save. Undo then brings the edits back.
    pub fn undo_save(&mut self, store: &Store, messenger: &Messenger) {
        if let Some(before) = self.before_saves.pop() {
            self.edit_all(before);
            self.write(Save::Undoing, store, messenger);
        }
    }

    pub fn keep_mine(&mut self, store: &Store, messenger: &Messenger) {
        self.write(Save::Overruling, store, messenger);
    }

    fn write(&mut self, save: Save, store: &Store, messenger: &Messenger) {
        let (mut documents, messenger) = (self.documents.clone(), messenger.clone());
        self.conflicts.clear();
        self.writing = Some(store.errand(move || {
            let mut rivals = documents
                .iter_mut()
                .filter(|document| save == Save::Overruling && document.is_in_conflict());
            let overruled = rivals.try_for_each(Document::overrule);
            let before = documents.iter().map(|document| document.saved.clone()).collect();
            let outcome = overruled.and_then(|()| save_all(&mut documents));
            let conflicts: Vec<usize> =
                documents.iter().positions(Document::is_in_conflict).collect();
            if let Err(error) = &outcome
                && conflicts.is_empty()
            {
                messenger.post(|notices| {
                    notices.problem(TOPIC, "Nothing was saved", vec![error.to_string()])
                });
            }
            let before = (outcome.is_ok() && save != Save::Undoing).then_some(before);
            Written { documents, conflicts, before }
        }));
    }

    /// Takes in a save that has ended. Edits that were made meanwhile stay, unsaved.
    pub fn collect(&mut self) {
        if let Some(Ok(Written { documents, conflicts, before })) = Job::finish(&mut self.writing) {
            for (document, written) in self.documents.iter_mut().zip(documents) {
                document.saved = written.saved;
            }
            self.before_saves.extend(before);
            (self.conflicts, self.last_field) = (conflicts, None);
            self.revision += 1;
        }
    }

    /// The edits that this drops can still be had back with undo.
    pub fn take_theirs(&mut self) -> Result<(), Fault> {
        self.edit_all(self.texts());
        self.conflicts.clear();
        for (file, document) in self.documents.iter_mut().enumerate() {
            if document.is_in_conflict() {
                document.reload()?;
                // Undoing an earlier save must not bring an older text over theirs.
                for texts in &mut self.before_saves {
                    texts[file].clone_from(&document.text);
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::game::tests::Game;

    fn open(game: &mut Game) -> Binder {
        let documents =
            ["a.ron", "b.ron"].map(|name| Document::open(game.path(name), "[]").unwrap()).into();
        Binder::new(documents, game.app.world().resource())
    }

    /// Says whether all was written.
    fn write(binder: &mut Binder, game: &Game, how: fn(&mut Binder, &Store, &Messenger)) -> bool {
        let store: &Store = game.app.world().resource();
        how(binder, store, game.app.world().resource());
        store.flush();
        binder.collect();
        !binder.is_modified()
    }

    #[test]
    fn a_save_is_all_or_nothing_can_be_undone_and_asks_before_overwriting() {
        let mut game = Game::new();
        let (mut binder, on_disk) = (open(&mut game), |game: &Game| {
            ["a.ron", "b.ron"].map(|name| fs::read_to_string(game.path(name)).unwrap())
        });
        binder.edit_all(vec!["[1]".into(), "[2]".into()]);
        assert!(write(&mut binder, &game, Binder::save));
        assert_eq!(on_disk(&game), ["[1]", "[2]"]);
        assert!(write(&mut binder, &game, Binder::undo_save));
        assert_eq!(on_disk(&game), ["[]", "[]"]);

        binder.undo();
        fs::write(game.path("b.ron"), "[9]").unwrap();
        assert!(!write(&mut binder, &game, Binder::save) && binder.conflicts == [1]);
        assert_eq!(on_disk(&game), ["[]", "[9]"]);
        binder.take_theirs().unwrap();
        assert_eq!(binder.texts(), ["[1]", "[9]"]);
        binder.undo();
        assert_eq!(binder.texts(), ["[1]", "[2]"]);
    }

    #[test]
    fn undoing_a_save_spares_what_was_taken_from_the_file_since() {
        let mut game = Game::new();
        let mut binder = open(&mut game);
        binder.edit(0, "[1]".into(), None);
        assert!(write(&mut binder, &game, Binder::save));
        binder.edit(0, "[2]".into(), None);
        fs::write(game.path("a.ron"), "[9]").unwrap();
        binder.take_theirs().unwrap();
        assert!(write(&mut binder, &game, Binder::undo_save));
        assert_eq!(fs::read_to_string(game.path("a.ron")).unwrap(), "[9]");
    }

    #[test]
    fn unsaved_edits_outlast_a_restart_and_still_know_what_they_were_made_from() {
        let mut game = Game::new();
        let mut binder = open(&mut game);
        binder.edit(1, "[2]".into(), None);
        binder.keep_draft(game.app.world().resource());
        let mut game = game.restarted(|home| fs::write(home.join("b.ron"), "[9]").unwrap());
        let mut binder = open(&mut game);
        assert_eq!(binder.texts(), ["[]", "[2]"]);
        assert!(!write(&mut binder, &game, Binder::save) && binder.conflicts == [1]);
        assert!(write(&mut binder, &game, Binder::keep_mine));
        assert_eq!(fs::read_to_string(game.path("b.ron")).unwrap(), "[2]");
    }
}
