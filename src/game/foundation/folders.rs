//! Where the game's files are.

use std::path::PathBuf;

use bevy::prelude::*;
use content::assets::AssetFolders;

/// The one resource that must be there before any plugin is added.
#[derive(Resource, Clone)]
pub struct Folders {
    pub assets: AssetFolders,
    /// For saves and the log. A machine with no home folder has none.
    pub data: Option<PathBuf>,
    /// Those that hold level packs. The last is the user's own.
    pub levels: Vec<PathBuf>,
}
