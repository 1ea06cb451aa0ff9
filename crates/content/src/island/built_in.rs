//! The stories that are built into the program.

use std::path::{Path, PathBuf};

use super::IslandSources;
use crate::{
    assets::AssetFolders,
    source::Fault,
    story_folder::{StoryFile, paths_in, sort_paths},
};

/// Where both are overridden. Their files' names tell them apart.
const FOLDER: &str = "stories/island";

/// A story under `assets/`. Any of its files can be overridden.
#[derive(Clone, Copy, PartialEq)]
pub struct BuiltIn {
    files: &'static [(&'static str, &'static str)],
}

macro_rules! built_in {
    ($folder:literal: $($file:literal),* $(,)?) => {
        BuiltIn {
            files: &[$(($file, include_str!(concat!("../../../../assets/", $folder, "/", $file)))),*],
        }
    };
}

impl BuiltIn {
    /// The Adventure's own.
    pub const ISLAND: Self = built_in!("stories/island":
        "story.ron",
        "items/common.ron", "items/cove.ron", "items/fair.ron", "items/farm.ron",
        "items/headland.ron", "items/marsh.ron", "items/millpond.ron", "items/mine.ron",
        "items/observatory.ron", "items/priory.ron", "items/threads.ron", "items/village.ron",
        "rules/common.ron", "rules/cove.ron", "rules/fair.ron", "rules/farm.ron",
        "rules/headland.ron", "rules/marsh.ron", "rules/millpond.ron", "rules/mine.ron",
        "rules/observatory.ron", "rules/priory.ron", "rules/village.ron", "areas/cove.ron",
        "areas/fair.ron", "areas/farm.ron", "areas/headland.ron", "areas/marsh.ron",
        "areas/millpond.ron", "areas/mine.ron", "areas/observatory.ron", "areas/priory.ron",
        "areas/village.ron", "answers/common.ron", "answers/cove.ron", "answers/fair.ron",
        "answers/farm.ron", "answers/headland.ron", "answers/marsh.ron", "answers/millpond.ron",
        "answers/mine.ron", "answers/observatory.ron", "answers/priory.ron", "answers/village.ron",
        "island/common.ron", "island/cove.ron", "island/fair.ron", "island/farm.ron",
        "island/headland.ron", "island/marsh.ron", "island/millpond.ron", "island/mine.ron",
        "island/observatory.ron", "island/priory.ron", "island/village.ron", "models/common.ron",
        "models/cove.ron", "models/fair.ron", "models/farm.ron", "models/headland.ron",
        "models/marsh.ron", "models/millpond.ron", "models/mine.ron", "models/observatory.ron",
        "models/priory.ron", "models/village.ron",
    );

    /// The island of the saves that name none. Its files never change.
    pub const FIRST_ISLAND: Self = built_in!("stories/first-island":
        "items.ron", "rules.ron", "areas.ron", "island.ron", "models.ron",
    );

    /// The Adventure's own, unless a designer has edited the first island.
    pub fn for_new_games(assets: &AssetFolders) -> Self {
        let is_edited = |(path, text): (PathBuf, &str)| {
            assets.source_at(&path, text).map_or(true, |source| source.text != text)
        };
        if Self::FIRST_ISLAND.files().any(is_edited) { Self::FIRST_ISLAND } else { Self::ISLAND }
    }

    /// The path under `assets/` and the text of each of its files.
    pub fn files(self) -> impl Iterator<Item = (PathBuf, &'static str)> {
        self.files.iter().map(move |(path, _)| self.file(path))
    }

    /// The same for a path within the story. The text is empty if the file is not built in.
    pub fn file(self, path: &str) -> (PathBuf, &'static str) {
        let text = self.files.iter().find(|(own, _)| own.eq_ignore_ascii_case(path));
        (Path::new(FOLDER).join(path), text.map_or("", |(_, text)| text))
    }

    /// The paths within the story of its own files, and of those that the asset folders add.
    pub fn paths(self, assets: &AssetFolders) -> Vec<String> {
        let found = assets.0.iter().flat_map(|folder| paths_in(&folder.join(FOLDER)));
        let added = found
            .filter(|path| (self == Self::ISLAND) == Self::FIRST_ISLAND.file(path).1.is_empty());
        let mut paths = self.files.iter().map(|(path, _)| path.to_string()).chain(added).collect();
        sort_paths(&mut paths);
        paths
    }

    pub fn sources(self, assets: &AssetFolders) -> Result<IslandSources, Fault> {
        let open = |path: String| {
            let (asset, text) = self.file(&path);
            Ok(StoryFile { source: assets.source_at(&asset, text)?, path })
        };
        self.paths(assets).into_iter().map(open).collect::<Result<_, _>>().map(IslandSources::of)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_of_the_island_is_built_in() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../assets").join(FOLDER);
        assert_eq!(BuiltIn::ISLAND.paths(&AssetFolders::default()), paths_in(&folder));
    }

    #[test]
    fn a_copy_of_the_first_island_is_played_only_if_it_was_edited() {
        let home = tempfile::tempdir().unwrap();
        let assets = AssetFolders(vec![home.path().into()]);
        let (path, text) = BuiltIn::FIRST_ISLAND.file("rules.ron");
        for (copy, expected, has_edit) in [
            (text.to_owned(), BuiltIn::ISLAND, false),
            (text.replace("Thud.", "Bump."), BuiltIn::FIRST_ISLAND, true),
        ] {
            crate::files::write_whole(&home.path().join(&path), copy.as_bytes()).unwrap();
            let chosen = BuiltIn::for_new_games(&assets);
            let story = chosen.sources(&assets).unwrap().story.read().unwrap();
            assert!(chosen == expected);
            assert_eq!(
                story.rules().iter().any(|rule| rule.says.as_deref() == Some("Bump.")),
                has_edit
            );
        }
    }
}
