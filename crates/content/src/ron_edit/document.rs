//! A file being edited: what it held, what it is to hold, and whether someone else got there first.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use crate::{
    assets::AssetFolders,
    files::write_whole,
    source::{Fault, Source},
};

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("{} has changed on disk since it was read", .0.display())]
    Changed(PathBuf),
    #[error("{} cannot be written: {}", .0.display(), .1)]
    Unwritable(PathBuf, io::Error),
}

#[derive(Clone)]
pub struct Document {
    path: PathBuf,
    /// What stands in for the file while there is none.
    fallback: String,
    /// The text as it was last read or written, which a save expects to find.
    pub saved: String,
    pub text: String,
}

impl Document {
    pub fn open(path: PathBuf, fallback: &str) -> Result<Self, Fault> {
        let mut document =
            Self { path, fallback: fallback.into(), saved: String::new(), text: String::new() };
        document.reload().map(|()| document)
    }

    /// The asset file in force. A built-in one will be saved where it overrides itself.
    pub fn of_asset(assets: &AssetFolders, path: &Path, built_in: &str) -> Result<Self, Fault> {
        Self::open(assets.place_for(path)?, built_in)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn is_modified(&self) -> bool {
        self.text != self.saved
    }

    fn on_disk(&self) -> Result<String, Fault> {
        if self.path.exists() {
            Ok(Source::open(&self.path)?.text)
        } else {
            Ok(self.fallback.clone())
        }
    }

    /// Whether someone else has written the file.
    pub fn has_changed_on_disk(&self) -> bool {
        self.on_disk().map_or(true, |text| text != self.saved)
    }

    /// Whether both this and the file have changed.
    pub fn is_in_conflict(&self) -> bool {
        self.is_modified() && self.has_changed_on_disk()
    }

    pub fn reload(&mut self) -> Result<(), Fault> {
        self.saved = self.on_disk()?;
        self.text = self.saved.clone();
        Ok(())
    }

    pub fn save(&mut self) -> Result<(), SaveError> {
        if self.has_changed_on_disk() {
            return Err(SaveError::Changed(self.path.clone()));
        }
        let bytes = encoded_like(&fs::read(&self.path).unwrap_or_default(), &self.text);
        write_whole(&self.path, &bytes)
            .map_err(|error| SaveError::Unwritable(self.path.clone(), error))?;
        self.saved = self.text.clone();
        Ok(())
    }

    /// Lets the next save replace someone else's change, which is copied beside the file first.
    pub fn overrule(&mut self) -> Result<(), SaveError> {
        let unwritable = |error| SaveError::Unwritable(self.path.clone(), error);
        if self.path.exists() {
            let mut names =
                (1_u32..).map(|number| self.path.with_added_extension(format!("bak{number}")));
            fs::copy(&self.path, names.find(|name| !name.exists()).unwrap_or_default())
                .map_err(unwritable)?;
        }
        self.saved = self
            .on_disk()
            .map_err(|fault| unwritable(io::Error::other(fault.diagnostic.message)))?;
        Ok(())
    }
}

/// Writes every modified document, or none of them.
pub fn save_all(documents: &mut [Document]) -> Result<(), SaveError> {
    if let Some(clash) = documents.iter().find(|document| document.is_in_conflict()) {
        return Err(SaveError::Changed(clash.path.clone()));
    }
    let before = documents.to_vec();
    let write = |documents: &mut [Document]| {
        documents.iter_mut().filter(|document| document.is_modified()).try_for_each(Document::save)
    };
    write(documents).inspect_err(|_| {
        for (document, before) in documents.iter_mut().zip(&before) {
            document.text.clone_from(&before.saved);
        }
        let _ = write(documents);
        for (document, before) in documents.iter_mut().zip(before) {
            document.text = before.text;
        }
    })
}

/// Keeps a file's line ends, and its encoding if that is a Unicode one with a byte order mark.
fn encoded_like(old: &[u8], text: &str) -> Vec<u8> {
    let text = if old.contains(&b'\r') { text.replace('\n', "\r\n") } else { text.to_owned() };
    let marked = format!("\u{feff}{text}");
    match old {
        [0xff, 0xfe, ..] => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xfe, 0xff, ..] => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        [0xef, 0xbb, 0xbf, ..] => marked.into_bytes(),
        _ => text.into_bytes(),
    }
}
