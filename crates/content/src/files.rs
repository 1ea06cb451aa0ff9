//! Writing a file so that a crash leaves either the old one or the new.

use std::{
    fs,
    io::{self, Write},
    path::Path,
    time::Duration,
};

/// Writes beside the file and renames. A link is followed, and permissions are kept.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Made as any other file is, since a temporary one would be for its owner's eyes only.
    let mut file = tempfile::Builder::new().make_in(folder, |draft| fs::File::create_new(draft))?;
    if let Ok(old) = fs::metadata(&path) {
        if old.permissions().readonly() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_data()?;
    // Windows cannot rename a file that is open.
    let mut draft = file.into_temp_path();
    rename(&draft, &path)?;
    draft.disable_cleanup(true);
    sync_folder(folder);
    Ok(())
}

/// Windows refuses for a moment while a virus scanner, an indexer or a reader has either file open.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    const SHARING_VIOLATION: i32 = 32;
    let is_passing = |error: &io::Error| {
        cfg!(windows)
            && (error.kind() == io::ErrorKind::PermissionDenied
                || error.raw_os_error() == Some(SHARING_VIOLATION))
    };
    patiently(|| fs::rename(from, to), is_passing)
}

/// Tries for about a second.
fn patiently(
    mut attempt: impl FnMut() -> io::Result<()>,
    is_passing: impl Fn(&io::Error) -> bool,
) -> io::Result<()> {
    for doublings in 0..10 {
        match attempt() {
            Err(error) if is_passing(&error) => {
                std::thread::sleep(Duration::from_millis(1 << doublings));
            }
            outcome => return outcome,
        }
    }
    attempt()
}

/// Makes a rename outlast a power cut. Not every platform and file system can, and the file is
/// whole either way.
pub fn sync_folder(folder: &Path) {
    if let Ok(folder) = fs::File::open(folder) {
        let _ = folder.sync_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_passing_refusal_is_waited_out_and_another_is_not() {
        let outcome = |is_passing: bool| {
            let mut tries = 0;
            let attempt = || {
                tries += 1;
                if tries < 4 { Err(io::ErrorKind::PermissionDenied.into()) } else { Ok(()) }
            };
            (patiently(attempt, |_| is_passing).is_ok(), tries)
        };
        assert_eq!([outcome(true), outcome(false)], [(true, 4), (false, 1)]);
    }
}
