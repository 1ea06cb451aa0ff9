//! A story's files, and its findings under their names.

use std::path::{Path, PathBuf};

use puzzles::story::{File, Finding, Story, Topic};

use super::source::{Fault, Source};

/// A story may have been left in a folder of much else.
const MOST_ENTRIES: usize = 20_000;

/// What a file in a story's folder is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Story(Topic),
    /// `island.ron`, and any file in `island/`.
    Layout,
    /// `models.ron`, and any file in `models/`.
    Models,
}

impl Role {
    /// Of a path within the folder, written with `/`.
    pub fn of(path: &str) -> Option<Self> {
        let path = path.to_lowercase();
        let stem = path.strip_suffix(".ron").filter(|stem| !stem.contains("/."))?;
        // One folder may serve as a story and as `--assets`, whose `rules/` is the generators'.
        let is_a_generators = |name: &str| name == "maps" || puzzles::kind_names().contains(&name);
        match stem.split('/').next()? {
            "island" => Some(Self::Layout),
            "models" => Some(Self::Models),
            _ if stem.strip_prefix("rules/").is_some_and(is_a_generators) => None,
            _ => Topic::of(&path).map(Self::Story),
        }
    }
}

/// One of a story's files.
#[derive(Clone, Debug, PartialEq)]
pub struct StoryFile {
    /// Within the story's folder, written with `/`.
    pub path: String,
    pub source: Source,
}

impl StoryFile {
    pub fn role(&self) -> Option<Role> {
        Role::of(&self.path)
    }
}

/// The files of a story, in the order of [`sort_paths`].
#[derive(Clone, Debug, PartialEq)]
pub struct StorySources(pub Vec<StoryFile>);

/// A file in a folder, whatever the case of its name.
pub fn find_in(folder: &Path, name: &str) -> PathBuf {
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

/// As the library reads them: of each role its own file, and then those of its folder by name.
pub fn sort_paths(paths: &mut Vec<String>) {
    paths.sort_by_cached_key(|path| {
        (Role::of(path), path.contains('/'), path.to_lowercase(), std::cmp::Reverse(path.clone()))
    });
    paths.dedup_by(|a, b| a.eq_ignore_ascii_case(b));
}

fn within(folder: &Path, path: &Path) -> Option<String> {
    let parts = path.strip_prefix(folder).ok()?.iter().map(|part| part.to_str());
    Some(parts.collect::<Option<Vec<_>>>()?.join("/"))
}

/// The paths of the files in a folder that have a role.
pub fn paths_in(folder: &Path) -> Vec<String> {
    let leads_to_files = |entry: &walkdir::DirEntry| {
        entry.depth() != 1
            || !entry.file_type().is_dir()
            || Role::of(&format!("{}/a.ron", entry.file_name().display())).is_some()
    };
    let entries =
        walkdir::WalkDir::new(folder).follow_links(true).into_iter().filter_entry(leads_to_files);
    let files = entries.take(MOST_ENTRIES).flatten().filter(|entry| !entry.file_type().is_dir());
    let mut paths = files
        .filter_map(|entry| within(folder, entry.path()))
        .filter(|path| Role::of(path).is_some())
        .collect();
    sort_paths(&mut paths);
    paths
}

/// The folder of the story that a file belongs to.
pub fn story_of(file: &Path) -> Option<&Path> {
    let has_areas = |folder: &Path| {
        find_in(folder, File::Areas.name()).exists() || find_in(folder, "areas").is_dir()
    };
    let is_part =
        |folder: &&Path| within(folder, file).is_some_and(|path| Role::of(&path).is_some());
    let named = |folder: &&Path| {
        if folder.as_os_str().is_empty() { has_areas(Path::new(".")) } else { has_areas(folder) }
    };
    // A story that lacks its areas is still to be told so.
    let is_a_main_file = |folder: &&Path| {
        let role = within(folder, file).and_then(|path| Role::of(&path));
        role.is_some_and(|role| !matches!(role, Role::Story(Topic::Answers | Topic::Settings)))
    };
    let folder = file
        .ancestors()
        .skip(1)
        .filter(is_part)
        .find(named)
        .or(file.parent().filter(is_a_main_file))?;
    Some(if folder.as_os_str().is_empty() { Path::new(".") } else { folder })
}

impl StorySources {
    /// Opens the files whose role `is_wanted`.
    pub fn open_some(folder: &Path, is_wanted: impl Fn(Role) -> bool) -> Result<Self, Fault> {
        if !folder.is_dir() {
            return Err(Fault::of_file(
                &folder.display().to_string(),
                "there is no such folder; a story is a folder with items.ron, rules.ron and areas.ron",
            ));
        }
        let mut paths = paths_in(folder);
        for name in File::ALL.map(File::name) {
            if paths.iter().all(|path| Role::of(path) != Role::of(name)) {
                paths.push(name.into());
            }
        }
        paths.retain(|path| Role::of(path).is_some_and(&is_wanted));
        let open =
            |path: String| Ok(StoryFile { source: Source::open(&folder.join(&path))?, path });
        paths.into_iter().map(open).collect::<Result<_, _>>().map(Self)
    }

    /// The story's own files, without its layout and models.
    pub fn open(folder: &Path) -> Result<Self, Fault> {
        Self::open_some(folder, |role| matches!(role, Role::Story(_)))
    }

    /// The files with a role, less any optional one that is empty.
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &StoryFile> {
        self.present().filter(move |file| file.role() == Some(role))
    }

    fn present(&self) -> impl Iterator<Item = &StoryFile> {
        let is_required =
            |path: &str| File::ALL.iter().any(|file| path.eq_ignore_ascii_case(file.name()));
        self.0
            .iter()
            .filter(move |file| is_required(&file.path) || !file.source.text.trim().is_empty())
    }

    /// The file to blame for what has no place of its own.
    pub fn areas(&self) -> &Source {
        &self.with_role(Role::Story(Topic::Areas)).next().unwrap_or(&self.0[0]).source
    }

    pub fn read(&self) -> Result<Story, Vec<Fault>> {
        let files: Vec<(&str, &str)> =
            self.present().map(|file| (&*file.path, &*file.source.text)).collect();
        Story::read_files(&files).map_err(|findings| self.faults(&findings))
    }

    pub fn faults(&self, findings: &[Finding]) -> Vec<Fault> {
        let source_of = |finding: &Finding| {
            self.0
                .iter()
                .find(|file| file.path == finding.path)
                .map_or(self.areas(), |file| &file.source)
        };
        let in_file = |file: &StoryFile| {
            let own =
                findings.iter().filter(|finding| std::ptr::eq(source_of(finding), &file.source));
            file.source.faults(own.map(|finding| finding.diagnostic.clone()))
        };
        self.0.iter().flat_map(in_file).collect()
    }
}
