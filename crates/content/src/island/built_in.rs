//! The stories that are built into the program.

use std::path::{Path, PathBuf};

use super::IslandSources;
use crate::{
    assets::AssetFolders,
    source::Fault,
    story_folder::{StoryFile, paths_in, sort_paths},
};

/// A story under `assets/`. Any of its files can be overridden, and others added.
#[derive(Clone, Copy)]
pub struct BuiltIn {
    folder: &'static str,
    files: &'static [(&'static str, &'static str)],
}

macro_rules! built_in {
    ($folder:literal: $($file:literal),* $(,)?) => {
        BuiltIn {
            folder: $folder,
            files: &[$(($file, include_str!(concat!("../../../../assets/", $folder, "/", $file)))),*],
        }
    };
}

impl BuiltIn {
    /// The Adventure's own.
    pub const ISLAND: Self = built_in!("stories/island": "items.ron", "rules.ron", "areas.ron", "island.ron", "models.ron");

    /// The path under `assets/` and the text of each of its files.
    pub fn files(self) -> impl Iterator<Item = (PathBuf, &'static str)> {
        self.files.iter().map(move |(path, _)| self.file(path))
    }

    /// The same for a path within the story. The text is empty if the file is not built in.
    pub fn file(self, path: &str) -> (PathBuf, &'static str) {
        let text = self.files.iter().find(|(own, _)| own.eq_ignore_ascii_case(path));
        (Path::new(self.folder).join(path), text.map_or("", |(_, text)| text))
    }

    /// The paths within the story of its own files, and of those that the asset folders add.
    pub fn paths(self, assets: &AssetFolders) -> Vec<String> {
        let added = assets.0.iter().flat_map(|folder| paths_in(&folder.join(self.folder)));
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
