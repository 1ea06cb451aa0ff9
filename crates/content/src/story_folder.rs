//! A story's files, and its findings under their names.

use std::path::Path;

use puzzles::story::{File, Finding, Story, Texts};

use super::source::{Fault, Source};

/// `items.ron`, `rules.ron` and `areas.ron`.
#[derive(Clone, Debug, PartialEq)]
pub struct StorySources(pub [Source; 3]);

/// Whether a path has the name of one of a story's three files.
pub fn is_story_file(path: &Path) -> bool {
    path.file_name()
        .is_some_and(|name| File::ALL.iter().any(|file| name.eq_ignore_ascii_case(file.name())))
}

/// A file in a folder, whatever the case of its name.
pub fn find_in(folder: &Path, name: &str) -> std::path::PathBuf {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let other_case = || {
        entries
            .map(|entry| entry.path())
            .find(|path| path.file_name().is_some_and(|found| found.eq_ignore_ascii_case(name)))
    };
    Some(folder.join(name))
        .filter(|exact| exact.exists())
        .or_else(other_case)
        .unwrap_or_else(|| folder.join(name))
}

impl StorySources {
    pub fn open(folder: &Path) -> Result<Self, Fault> {
        if !folder.is_dir() {
            return Err(Fault::of_file(
                &folder.display().to_string(),
                "there is no such folder; a story is a folder with items.ron, rules.ron and areas.ron",
            ));
        }
        let [items, rules, areas] =
            File::ALL.map(|file| Source::open(&find_in(folder, file.name())));
        Ok(Self([items?, rules?, areas?]))
    }

    pub fn read(&self) -> Result<Story, Vec<Fault>> {
        let [items, rules, areas] = self.0.each_ref().map(|source| source.text.as_str());
        Story::read(Texts { items, rules, areas }).map_err(|findings| self.faults(&findings))
    }

    pub fn faults(&self, findings: &[Finding]) -> Vec<Fault> {
        let in_file = |(file, source): (File, &Source)| {
            source.faults(
                findings
                    .iter()
                    .filter(|finding| finding.file == file)
                    .map(|finding| finding.diagnostic.clone()),
            )
        };
        File::ALL.into_iter().zip(&self.0).flat_map(in_file).collect()
    }
}
