//! The text files in a zip archive.

use std::io::{Cursor, Read};

use puzzles::text::{self, MAX_FILE_BYTES};
use zip::{ZipArchive, result::ZipError};

const MAX_FILES: usize = 5000;
/// This much of a file shows whether it is text.
const HEAD: u64 = 1024;
/// A file that marks an archive as another program's document, and that document's name.
const DOCUMENTS: [(&str, &str); 3] = [
    ("word/document.xml", "a Word document"),
    ("xl/workbook.xml", "an Excel workbook"),
    ("META-INF/manifest.xml", "an OpenDocument file"),
];

pub fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

fn is_hidden(name: &str) -> bool {
    let is_own = |part: &str| part.starts_with('.') && !part.ends_with('.') || part == "__MACOSX";
    name.split(['/', '\\']).any(is_own)
}

fn unreadable(error: impl Into<ZipError>) -> String {
    match error.into() {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => {
            "this archive has a password; unpack it first".into()
        }
        error => {
            format!("this archive cannot be read ({error}); unpack it first, or fetch it again")
        }
    }
}

/// The name and text of each, in the archive's order. Nothing is written to disk.
pub fn unpack(bytes: &[u8]) -> Result<Vec<(String, String)>, String> {
    let too_large =
        || format!("this archive holds more than {} MiB; unpack it first", MAX_FILE_BYTES >> 20);
    if bytes.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    if archive.len() > MAX_FILES {
        return Err(format!("this archive holds more than {MAX_FILES} files; unpack it first"));
    }
    let (mut texts, mut room) = (Vec::new(), MAX_FILE_BYTES);
    for index in 0..archive.len() {
        let mut file = archive.by_index(index).map_err(unreadable)?;
        // Names are in the code page of the machine that packed them, whatever the format says.
        let name = text::decode(file.name_raw()).unwrap_or_default().replace(char::is_control, " ");
        if let Some((_, document)) = DOCUMENTS.iter().find(|(mark, _)| *mark == name) {
            return Err(format!("this is {document}; save the boards as plain text"));
        }
        let mut contents = Vec::new();
        file.by_ref().take(HEAD).read_to_end(&mut contents).map_err(unreadable)?;
        if is_archive(&contents) && name.to_lowercase().ends_with(".zip") {
            return Err(format!("`{name}` is an archive within this one; unpack it first"));
        } else if file.is_dir() || is_hidden(&name) || text::decode(&contents).is_err() {
            continue;
        }
        // The size that an archive states is not believed.
        file.take(room as u64 + 1).read_to_end(&mut contents).map_err(unreadable)?;
        room = room.checked_sub(contents.len()).ok_or_else(too_large)?;
        let text = text::decode(&contents).map_err(|fault| format!("{name}:{fault}"))?;
        texts.push((name, text));
    }
    Ok(texts)
}
