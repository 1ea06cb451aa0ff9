//! Finds the files that designers edit. Each falls back to the copy built into the program.

use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use puzzles::{
    Kind,
    journey::{Syllabus, Teach},
    maps,
    text::Diagnostic,
};

use super::source::{Fault, Source};

/// A file under `assets/`, and how to read it.
pub struct AssetFile<T> {
    pub path: PathBuf,
    pub built_in: &'static str,
    pub parse: fn(&str) -> Result<T, Diagnostic>,
}

pub fn rule_file<K: Kind>() -> AssetFile<K::Settings> {
    AssetFile {
        path: Path::new("rules").join(format!("{}.ron", K::NAME)),
        built_in: K::DEFAULT_SETTINGS,
        parse: K::read_settings,
    }
}

pub fn syllabus_file<K: Teach>() -> AssetFile<Syllabus<K>> {
    AssetFile {
        path: Path::new("journey").join(format!("{}.ron", K::NAME)),
        built_in: K::SYLLABUS,
        parse: Syllabus::read,
    }
}

pub fn maps_file() -> AssetFile<maps::Settings> {
    AssetFile {
        path: Path::new("rules").join("maps.ron"),
        built_in: maps::Settings::DEFAULT,
        parse: maps::Settings::read,
    }
}

/// The folders that may override built-in files. The first to hold a file supplies it.
#[derive(Clone, Debug, Default)]
pub struct AssetFolders(pub Vec<PathBuf>);

impl AssetFolders {
    /// The folder given with `--assets`, or else the checkout's and the user's.
    pub fn find(chosen: Option<PathBuf>) -> Result<Self, Fault> {
        match chosen {
            Some(folder) if folder.is_dir() => Ok(Self(vec![folder])),
            Some(folder) => Err(Fault::of_file(
                &folder.display().to_string(),
                "there is no such folder; check --assets",
            )),
            None => Ok(Self(roots().map(|root| root.join("assets")).collect())),
        }
    }

    pub fn locate(&self, path: &Path) -> Option<PathBuf> {
        self.0.iter().map(|folder| folder.join(path)).find(|path| path.is_file())
    }

    /// Where copies of built-in files go.
    pub fn own_folder(&self) -> Option<&Path> {
        self.0.last().map(PathBuf::as_path)
    }

    /// Where an edit to a file belongs.
    pub fn place_for(&self, path: &Path) -> Result<PathBuf, Fault> {
        self.locate(path).or_else(|| Some(self.own_folder()?.join(path))).ok_or_else(|| {
            Fault::of_file(
                &path.display().to_string(),
                "there is no folder to keep this in; name one with --assets",
            )
        })
    }

    pub fn load<T>(&self, file: &AssetFile<T>) -> Result<T, Fault> {
        file.read(&self.source(file)?)
    }

    pub fn source<T>(&self, file: &AssetFile<T>) -> Result<Source, Fault> {
        self.source_at(&file.path, file.built_in)
    }

    pub fn source_at(&self, path: &Path, built_in: &str) -> Result<Source, Fault> {
        match self.locate(path) {
            Some(path) => Source::open(&path),
            None => Ok(Source::new(format!("<built-in>/{}", path.display()), built_in)),
        }
    }
}

impl<T> AssetFile<T> {
    pub(crate) fn into_pair(self) -> (PathBuf, &'static str) {
        (self.path, self.built_in)
    }

    pub fn read(&self, source: &Source) -> Result<T, Fault> {
        (self.parse)(&source.text).map_err(|diagnostic| source.fault(diagnostic))
    }
}

/// The checkout, if the program is run from one, and then the data folder.
pub fn roots() -> impl Iterator<Item = PathBuf> {
    // `cargo run` names the checkout wherever it is run from.
    let checkouts =
        [Some(PathBuf::new()), std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from)];
    let checkout =
        checkouts.into_iter().flatten().find(|root| root.join("crates/puzzles").is_dir());
    checkout.into_iter().chain(data_folder())
}

/// Where saves and the user's own assets live. XDG variables are honoured.
///
/// `PUZZLEWRIGHT_DATA` names another folder on every platform, which XDG's variables do not.
pub fn data_folder() -> Option<PathBuf> {
    if let Some(folder) = std::env::var_os("PUZZLEWRIGHT_DATA").filter(|name| !name.is_empty()) {
        return Some(folder.into());
    }
    etcetera::base_strategy::choose_native_strategy()
        .ok()
        .map(|base| base.data_dir().join("puzzlewright"))
}
