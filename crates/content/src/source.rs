//! A text read from a file or standard input, with the name that its errors go under.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use puzzles::text::{self, Diagnostic, MAX_FILE_BYTES};

#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub name: String,
    pub text: String,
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
        Self { name: name.into(), text: text.into() }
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
        match text::decode(bytes) {
            Ok(text) if name.to_lowercase().ends_with(".ron") => {
                Ok(Self { name, text: text::with_plain_spaces(&text).into_owned() })
            }
            Ok(text) => Ok(Self { name, text }),
            Err(diagnostic) => Err(Fault { file: name, diagnostic, excerpt: None }),
        }
    }

    /// Its name without the folder and the extension.
    pub fn stem(&self) -> String {
        Path::new(&self.name).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn fault(&self, diagnostic: Diagnostic) -> Fault {
        self.faults([diagnostic]).remove(0)
    }

    pub fn faults(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Fault> {
        /// A longer line is data rather than something a person typed.
        const LONGEST_EXCERPT: usize = 200;
        let lines: Vec<&str> = self.text.lines().collect();
        let fault = |diagnostic: Diagnostic| {
            let line = lines
                .get(diagnostic.line.saturating_sub(1))
                .filter(|line| line.len() <= LONGEST_EXCERPT);
            Fault { file: self.name.clone(), excerpt: line.map(|line| one_line(line)), diagnostic }
        };
        diagnostics.into_iter().map(fault).collect()
    }
}

/// The files in a folder that are taken to be meant for the game.
pub const EXTENSIONS: [&str; 8] = ["ron", "sok", "xsb", "slc", "txt", "xml", "json", "jsonl"];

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
