//! Level packs: a kind, a title and puzzles, in RON.

use std::fmt::Write;

use ron::{ser::PrettyConfig, value::RawValue};
use serde::Deserialize;

use super::{Collection, Entry, Notes};
use crate::{
    Kind,
    text::{
        Diagnostic, did_you_mean, read_ron, read_ron_part, ron_options, with_plain_spaces,
        with_whole_numbers,
    },
};

/// Version 2 added `author` and `comment`. A pack that has neither is written as version 1.
const VERSION: u32 = 2;

/// What every version of the format begins with.
#[derive(Deserialize)]
struct Header {
    version: u32,
    kind: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Pack<'a> {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(rename = "kind")]
    _kind: String,
    title: Option<String>,
    author: Option<String>,
    comment: Option<String>,
    /// Left unparsed, so that one bad level does not lose the others.
    #[serde(borrow)]
    levels: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Level<P> {
    title: Option<String>,
    author: Option<String>,
    comment: Option<String>,
    puzzle: P,
}

#[derive(Deserialize)]
struct LevelTitle {
    title: Option<String>,
}

pub(super) fn declared_kind(text: &str) -> Option<String> {
    read_ron::<Header>(&with_plain_spaces(text)).ok().map(|header| header.kind)
}

pub(super) fn read<K: Kind>(text: &str) -> Collection<K> {
    let text = &*with_plain_spaces(text);
    let pack = match check_header::<K>(text).and_then(|()| read_ron::<Pack>(text)) {
        Ok(pack) => pack,
        Err(problem) => return Collection::failed(problem),
    };
    let notes = Notes::new(pack.author.as_deref(), pack.comment.as_deref());
    let mut collection = Collection { title: pack.title, notes, ..Collection::default() };
    let (mut place, mut counted) = (Diagnostic::new(1, 1, ""), 0);
    for level in pack.levels {
        let source = level.trim().get_ron();
        let offset = source.as_ptr().addr() - text.as_ptr().addr();
        place = Diagnostic::at_offset(&text[counted..], offset - counted, "")
            .within(place.line, place.column);
        counted = offset;
        let entry = read_ron_part::<Level<K::Puzzle>>(&with_whole_numbers(source))
            .map(|level| Entry {
                line: place.line,
                notes: Notes::new(level.author.as_deref(), level.comment.as_deref()),
                ..Entry::new(level.title, level.puzzle)
            })
            .map_err(|problem| {
                let title = read_ron_part::<LevelTitle>(source).ok().and_then(|level| level.title);
                problem
                    .within(place.line, place.column)
                    .about(&collection.name_next(title.as_deref()))
            });
        if collection.add(entry).is_break() {
            break;
        }
    }
    collection
}

fn check_header<K: Kind>(text: &str) -> Result<(), Diagnostic> {
    // If the header cannot be read, the strict reading that follows says why more exactly.
    let Ok(Header { version, kind }) = read_ron(text) else { return Ok(()) };
    let at =
        |field, message| Err(Diagnostic::at_offset(text, text.find(field).unwrap_or(0), message));
    let kind = kind.to_lowercase();
    if version > VERSION {
        at("version:", format!("this pack has version {version}; update Puzzlewright to open it"))
    } else if kind == K::NAME {
        Ok(())
    } else if crate::kind_names().contains(&kind.as_str()) {
        at("kind:", format!("this is a pack of {kind} puzzles, not {}", K::NAME))
    } else {
        at("kind:", format!("unknown kind `{kind}`; {}", did_you_mean(&kind, &crate::kind_names())))
    }
}

/// Writes entries as a level pack.
pub fn write_pack<K: Kind>(title: Option<&str>, entries: &[Entry<K>]) -> String {
    write(title, &Notes::default(), entries)
}

impl<K: Kind> Collection<K> {
    /// The levels as a level pack, with the notes on the whole.
    pub fn to_pack(&self) -> String {
        write(self.title.as_deref(), &self.notes, &self.entries)
    }
}

fn write<K: Kind>(title: Option<&str>, notes: &Notes, entries: &[Entry<K>]) -> String {
    fn ron(value: &impl serde::Serialize) -> String {
        let style = PrettyConfig::new().new_line("\n").depth_limit(4);
        ron_options().to_string_pretty(value, style).expect("puzzles are plain data")
    }
    let label = |indent: &str, title: Option<&str>, notes: &Notes| -> String {
        let fields = [
            ("title", title),
            ("author", notes.author.as_deref()),
            ("comment", notes.comment.as_deref()),
        ];
        let line =
            |(name, text): (_, Option<&str>)| Some(format!("{indent}{name}: {},\n", ron(&text?)));
        fields.into_iter().filter_map(line).collect()
    };
    let mut all_notes = entries.iter().map(|entry| &entry.notes).chain([notes]);
    let version = if all_notes.all(Notes::is_empty) { 1 } else { VERSION };
    let mut text = format!("(\n    version: {version},\n    kind: \"{}\",\n", K::NAME);
    text += &label("    ", title, notes);
    text += "    levels: [\n";
    for entry in entries {
        let indent = "            ";
        let title = label(indent, entry.title.as_deref(), &entry.notes);
        let puzzle = ron(&entry.puzzle).replace('\n', &format!("\n{indent}"));
        let _ = write!(text, "        (\n{title}{indent}puzzle: {puzzle},\n        ),\n");
    }
    text + "    ],\n)\n"
}
