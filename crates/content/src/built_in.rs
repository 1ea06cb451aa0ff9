//! All of the files that are built into the program, and copying them out for editing.

use std::path::{Path, PathBuf};

use super::{
    assets::{maps_file, rule_file, syllabus_file},
    files::write_whole,
    island,
    palette::theme_file,
    source::Fault,
};

/// The path under `assets/` and the text of every built-in file.
pub fn built_in() -> Vec<(PathBuf, &'static str)> {
    let mut files = vec![theme_file().into_pair(), maps_file().into_pair()];
    puzzles::for_each_kind!(K => files.extend([rule_file::<K>().into_pair(), syllabus_file::<K>().into_pair()]));
    files.extend(island::BuiltIn::ISLAND.files());
    files
}

/// Copies the built-in files that a folder lacks, and says what was done.
pub fn copy_built_in(folder: &Path) -> Result<String, Fault> {
    let (missing, kept): (Vec<_>, Vec<_>) =
        built_in().into_iter().partition(|(path, _)| !folder.join(path).exists());
    for (path, text) in &missing {
        let path = folder.join(path);
        write_whole(&path, text.as_bytes()).map_err(|error| Fault::unwritable(&path, &error))?;
    }
    let copied = format!("Copied {} files to {}", missing.len(), folder.display());
    Ok(if kept.is_empty() {
        copied
    } else {
        format!("{copied}, and left the {} that were there", kept.len())
    })
}
