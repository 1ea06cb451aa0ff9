//! A text read from a file or standard input, with the name that its errors go under.

use std::{
    fs::File,
    io::{self, Read},
    ops::Range,
    path::Path,
};

use itertools::Itertools;
use puzzles::{
    Kind,
    collection::{Collection, detect_kind, why_no_puzzle},
    text::{self, Diagnostic, MAX_FILE_BYTES},
};

use crate::archive;

#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// If it is an archive, the files that lie end to end in `text`.
    members: Vec<Member>,
}

#[derive(Clone, Debug, PartialEq)]
struct Member {
    name: String,
    span: Range<usize>,
    lines_before: usize,
}

/// A mistake in a named text. It displays as `file:line:column: what is wrong`.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{file}:{diagnostic}")]
pub struct Fault {
    pub file: String,
    pub diagnostic: Diagnostic,
    /// The line at fault, where it could be read.
    pub excerpt: Option<String>,
}

impl Fault {
    pub fn of_file(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.into(), diagnostic: Diagnostic::new(1, 1, message), excerpt: None }
    }

    pub fn unwritable(path: &Path, error: &io::Error) -> Self {
        Self::of_file(&path.display().to_string(), format!("this cannot be written: {error}"))
    }
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), members: Vec::new() }
    }

    pub fn open(path: &Path) -> Result<Self, Fault> {
        let name = path.display().to_string();
        if path.is_dir() {
            return Err(Fault::of_file(&name, "this is a folder; name a file in it"));
        }
        match File::open(path) {
            Ok(file) => Self::read(name, file),
            Err(error) => Err(unreadable(&name, &error)),
        }
    }

    /// Takes `-` to mean standard input.
    pub fn open_argument(path: &Path) -> Result<Self, Fault> {
        if path == Path::new("-") {
            Self::read("<stdin>".into(), io::stdin())
        } else {
            Self::open(path)
        }
    }

    fn read(name: String, reader: impl Read) -> Result<Self, Fault> {
        let mut bytes = Vec::new();
        // One byte past the limit shows a file to be too large without reading all of it.
        reader
            .take(MAX_FILE_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| unreadable(&name, &error))?;
        Self::decode(name, &bytes)
    }

    pub fn decode(name: String, bytes: &[u8]) -> Result<Self, Fault> {
        if archive::is_archive(bytes) {
            let files = archive::unpack(bytes).map_err(|message| Fault::of_file(&name, message))?;
            return Ok(Self::joining(name, files));
        }
        match text::decode(bytes) {
            Ok(text) if name.to_lowercase().ends_with(".ron") => {
                Ok(Self::new(name, text::with_plain_spaces(&text)))
            }
            Ok(text) => Ok(Self::new(name, text)),
            Err(diagnostic) => Err(Fault { file: name, diagnostic, excerpt: None }),
        }
    }

    fn joining(name: String, files: Vec<(String, String)>) -> Self {
        let (mut source, mut lines_before) = (Self::new(name, ""), 0);
        for (name, text) in files {
            let start = source.text.len();
            source.text.extend([&text, "\n"]);
            source.members.push(Member { name, span: start..start + text.len(), lines_before });
            lines_before += text.matches('\n').count() + 1;
        }
        source
    }

    /// The kind of the puzzles in it; in an archive, the kind that the most files hold.
    pub fn kind(&self) -> Option<&'static str> {
        let kinds =
            self.members.iter().filter_map(|file| detect_kind(&self.text[file.span.clone()]));
        match self.members[..] {
            [] => detect_kind(&self.text),
            _ => kinds
                .counts()
                .into_iter()
                .max_by_key(|&(kind, files)| (files, kind))
                .map(|(kind, _)| kind),
        }
    }

    /// Why it has no kind.
    pub fn why_no_puzzle(&self) -> Fault {
        Fault { file: self.name.clone(), diagnostic: why_no_puzzle(&self.text), excerpt: None }
    }

    /// Its puzzles. Those of an archive's files make one collection.
    pub fn levels<K: Kind>(&self) -> Collection<K> {
        let files = self.members.iter().map(|file| (file, &self.text[file.span.clone()]));
        let files = files.filter(|(_, text)| detect_kind(text).is_some()).collect_vec();
        if files.is_empty() {
            return Collection::read(&self.text);
        }
        let (mut all, mut size) = (Collection::default(), 0);
        for (file, text) in &files {
            let mut part = Collection::<K>::read(text);
            // Run lengths are a second way of packing.
            size +=
                part.entries.iter().map(|entry| K::write_text(&entry.puzzle).len()).sum::<usize>();
            size += part
                .entries
                .iter()
                .flat_map(|entry| entry.solution.iter().chain(&entry.saved_games))
                .map(Vec::len)
                .sum::<usize>();
            if size > 2 * MAX_FILE_BYTES {
                let message =
                    "the archive's levels add up to too much; unpack it, and open this file alone";
                all.problems.push(Diagnostic::new(file.lines_before + 1, 1, message));
                break;
            }
            let name = part.title.take();
            if files.len() == 1 {
                (all.title, all.notes) = (name, part.notes.clone());
            } else {
                name_after_their_file(&mut part, &name.unwrap_or_else(|| stem_of(&file.name)));
            }
            all.append(part, file.lines_before);
        }
        all
    }

    /// Its name without the folder and the extension.
    pub fn stem(&self) -> String {
        stem_of(&self.name)
    }

    pub fn fault(&self, diagnostic: Diagnostic) -> Fault {
        self.faults([diagnostic]).remove(0)
    }

    pub fn faults(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Fault> {
        /// A longer line is data rather than something a person typed.
        const LONGEST_EXCERPT: usize = 200;
        let lines: Vec<&str> = self.text.lines().collect();
        let fault = |mut diagnostic: Diagnostic| {
            let line = lines
                .get(diagnostic.line.saturating_sub(1))
                .filter(|line| line.len() <= LONGEST_EXCERPT);
            let mut file = self.name.clone();
            if let Some(member) = self.members.iter().rfind(|it| it.lines_before < diagnostic.line)
            {
                file = format!("{file}/{}", member.name);
                diagnostic.line -= member.lines_before;
            }
            Fault { file, excerpt: line.map(|line| one_line(line)), diagnostic }
        };
        diagnostics.into_iter().map(fault).collect()
    }
}

fn stem_of(name: &str) -> String {
    Path::new(name).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Among the levels of other files, "1" or no title would say too little.
fn name_after_their_file<K: Kind>(part: &mut Collection<K>, name: &str) {
    let is_alone = part.entries.len() == 1;
    for (number, entry) in (1..).zip(&mut part.entries) {
        entry.title = Some(match entry.title.take() {
            Some(title) if title.parse::<u32>().is_ok() => format!("{name} {title}"),
            Some(title) => title,
            None if is_alone => name.to_owned(),
            None => format!("{name} {number}"),
        });
        entry.notes.author = entry.notes.author.take().or_else(|| part.notes.author.clone());
    }
}

/// The files in a folder that are taken to be meant for the game.
pub const EXTENSIONS: [&str; 9] =
    ["ron", "sok", "xsb", "slc", "txt", "xml", "json", "jsonl", "zip"];

pub fn is_for_the_game(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let is_known =
        |found: &std::ffi::OsStr| EXTENSIONS.iter().any(|known| found.eq_ignore_ascii_case(known));
    !is_hidden && path.extension().is_some_and(is_known) && path.is_file()
}

fn unreadable(name: &str, error: &io::Error) -> Fault {
    match error.kind() {
        io::ErrorKind::NotFound => Fault::of_file(name, "there is no such file; check the path"),
        _ => Fault::of_file(name, format!("the file cannot be read: {error}")),
    }
}

/// Text from a file with its control characters blanked, so that it can neither begin a new line
/// of output nor steer a terminal.
pub fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
