//! `assets`: copies the built-in assets to a folder, for editing.

use std::path::PathBuf;

use content::{assets::AssetFolders, built_in::copy_built_in};

use super::{Failure, Outcome, output};

#[derive(clap::Args)]
pub struct CopyAssets {
    /// Where to put them [default: the folder that the game watches]
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
}

impl CopyAssets {
    pub(super) fn run(&self, assets: &AssetFolders) -> Outcome {
        let folder = self.folder.as_deref().or(assets.own_folder());
        let folder =
            folder.ok_or(Failure::Usage("there is no home folder; name a folder".into()))?;
        output::say(copy_built_in(folder)?)?;
        if self.folder.is_some() {
            output::say("Give the game that folder with --assets.")?;
        }
        Ok(())
    }
}
