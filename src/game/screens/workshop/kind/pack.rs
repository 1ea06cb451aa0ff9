//! Adds a level to one of the user's packs, and leaves the rest of that file as it is.

use std::path::Path;

use content::ron_edit::{Document, Node};
use puzzles::{
    Kind,
    collection::{Collection, Entry, detect_kind, write_pack},
};

pub(super) struct Addition {
    document: Document,
    before: String,
    number: usize,
    is_new_pack: bool,
}

impl Addition {
    pub fn report(&self) -> String {
        format!("Saved as level {} of {}", self.number, self.document.path().display())
    }

    /// Says what was done, or why nothing was.
    pub fn undo(mut self) -> Result<String, String> {
        self.document.text = self.before;
        self.document.save().map_err(|error| error.to_string())?;
        if self.is_new_pack {
            std::fs::remove_file(self.document.path()).map_err(|error| error.to_string())?;
        }
        Ok("Took the level out of the pack".into())
    }
}

pub(super) fn add<K: Kind>(
    folder: &Path,
    title: &str,
    puzzle: &K::Puzzle,
) -> Result<Addition, String> {
    // Only letters and digits reach the file's name, so a title cannot lead to another folder.
    let words: Vec<&str> = title
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    if words.is_empty() {
        return Err("the pack needs a name".into());
    }
    let path = folder.join(words.join("-").to_lowercase() + ".ron");
    let is_new_pack = !path.exists();
    let mut document = Document::open(path.clone(), &write_pack::<K>(Some(title.trim()), &[]))
        .map_err(|fault| fault.to_string())?;
    let not_ours =
        || format!("{} is not a pack of {} levels; pick another name", path.display(), K::NAME);
    let root =
        Node::parse(&document.text).map_err(|fault| format!("{}:{fault}", path.display()))?;
    let is_ours = detect_kind(&document.text) == Some(K::NAME);
    let levels = root.get("levels").filter(|_| is_ours).ok_or_else(not_ours)?;
    if Collection::<K>::read(&document.text).entries.iter().any(|entry| entry.puzzle == *puzzle) {
        return Err("that level is in it already".into());
    }
    let alone = write_pack::<K>(None, &[Entry::new(None, puzzle.clone())]);
    let written = Node::parse(&alone).map_err(|fault| fault.to_string())?;
    let entry =
        written.get("levels").and_then(|levels| levels.children.first()).ok_or_else(not_ours)?;
    let longer = levels.with_entry(&document.text, entry.source(&alone));
    let before = std::mem::replace(&mut document.text, longer);
    document.save().map_err(|error| error.to_string())?;
    Ok(Addition { document, before, number: levels.children.len() + 1, is_new_pack })
}

#[cfg(test)]
mod tests {
    use std::fs;

    use puzzles::{fling::Fling, sokoban::Sokoban};

    use super::*;
    use crate::game::presentation::boards::Board;

    #[test]
    fn a_pack_grows_keeps_its_comments_and_stays_in_its_folder() {
        let folder = tempfile::tempdir().unwrap();
        let (path, title) = (folder.path().join("café-one.ron"), "../Café \"one\"");
        add::<Fling>(folder.path(), title, &Fling::sample()).unwrap();
        fs::write(&path, format!("// Mine.\n{}", fs::read_to_string(&path).unwrap())).unwrap();
        let other = Fling::read_text("o.o").entries.remove(0).puzzle;
        let before = fs::read_to_string(&path).unwrap();
        add::<Fling>(folder.path(), title, &other).unwrap().undo().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), before);
        assert_eq!(
            [(); 2].map(|()| add::<Fling>(folder.path(), title, &other).is_ok()),
            [true, false]
        );
        assert!(add::<Sokoban>(folder.path(), title, &Sokoban::sample()).is_err());

        let text = fs::read_to_string(&path).unwrap();
        let pack = Collection::<Fling>::read(&text);
        assert!(text.starts_with("// Mine.\n") && pack.problems.is_empty());
        assert_eq!((pack.title.as_deref(), pack.entries.len()), (Some(title), 2));
    }
}
