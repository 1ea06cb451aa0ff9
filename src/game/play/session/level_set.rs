//! A collection of levels that has been opened.

use content::source::Source;
use puzzles::{
    code,
    collection::{Collection, Entry, Notes},
};

use crate::game::{foundation::notices::Notices, presentation::boards::Board};

pub(super) const TOPIC: &str = "opening";

pub struct LevelSet<K: Board> {
    pub title: String,
    pub notes: Notes,
    pub entries: Vec<Entry<K>>,
    /// The share code of each entry, under which its best result is kept.
    pub codes: Vec<String>,
    /// A lone level with no title over it is no collection to come back to.
    pub(super) is_a_set: bool,
    /// The name of the file that it was read from, and a checksum of the text.
    pub(super) file: Option<(String, u32)>,
}

impl<K: Board> LevelSet<K> {
    pub fn new(title: String, entries: Vec<Entry<K>>) -> Self {
        let codes = entries.iter().map(|entry| code::encode::<K>(&entry.puzzle)).collect();
        Self { title, notes: Notes::default(), entries, codes, is_a_set: true, file: None }
    }

    /// Parses a whole file, which is work for a job. Bad levels are reported and left out.
    pub(super) fn read(source: &Source, notices: &mut Notices) -> Option<Self> {
        let Collection { title, mut entries, problems, notes, .. } = source.levels::<K>();
        if let ([only], None) = (&mut entries[..], &title)
            && only.notes.is_empty()
        {
            only.notes = notes.clone();
        }
        let faults = source.faults(problems);
        match (entries.len(), faults.len()) {
            (0, _) => notices.faults(TOPIC, "This cannot be opened", &faults),
            (_, 0) => {}
            (_, 1) => notices.faults(TOPIC, "One level was left out", &faults),
            (_, bad) => notices.faults(TOPIC, format!("{bad} levels were left out"), &faults),
        }
        (!entries.is_empty()).then(|| Self {
            is_a_set: entries.len() > 1 || title.is_some(),
            notes,
            file: Some((source.name.clone(), checksum(source))),
            ..Self::new(title.unwrap_or_else(|| source.stem()), entries)
        })
    }

    pub(super) fn position(&self, code: &str) -> Option<usize> {
        self.codes.iter().position(|other| other == code)
    }

    pub fn name(&self, index: usize) -> String {
        match self.entries.get(index).and_then(|entry| entry.title.as_deref()) {
            Some(title) if title.starts_with(|first: char| first.is_ascii_digit()) => {
                format!("Level {title}")
            }
            Some(title) => title.to_owned(),
            None => format!("Level {}", index + 1),
        }
    }
}

pub(super) fn checksum(source: &Source) -> u32 {
    crc32fast::hash(source.text.as_bytes())
}
