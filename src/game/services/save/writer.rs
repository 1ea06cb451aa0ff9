//! The thread that writes saves, and takes turns with any other copy of the game.

use std::{
    collections::{BTreeMap, HashMap},
    fs, io,
    path::{Path, PathBuf},
    sync::mpsc,
    time::{Duration, Instant},
};

use content::files::write_whole;

/// A copy that holds the lock for longer has been suspended. Each write is whole even so.
const PATIENCE: Duration = Duration::from_millis(500);

type Encoder = Box<dyn FnOnce(&Path) -> Vec<u8> + Send>;

pub(super) enum Order {
    Write(PathBuf, Encoder),
    /// The game has read a file with this checksum. A missing file counts as empty.
    Seen(PathBuf, u32),
    /// The sender is dropped once all earlier orders are done.
    Flush(mpsc::Sender<()>),
}

#[derive(PartialEq)]
pub(super) enum Trouble {
    Unwritable(String),
    /// Another copy had written the file since it was last seen, and that version is now here.
    Rival(PathBuf),
}

pub(super) fn write_on_demand(inbox: &mpsc::Receiver<Order>, report: impl Fn(Trouble)) {
    let mut seen = HashMap::new();
    while let Ok(first) = inbox.recv() {
        // When moves come faster than the disk, only the latest version of a file is written.
        let (mut files, mut waiting) = (BTreeMap::new(), Vec::new());
        for order in [first].into_iter().chain(inbox.try_iter()) {
            match order {
                Order::Write(path, encode) => drop(files.insert(path, encode)),
                Order::Seen(path, checksum) => drop(seen.insert(path, checksum)),
                Order::Flush(sender) => waiting.push(sender),
            }
        }
        for (path, encode) in files {
            match write(&path, encode, &mut seen) {
                Ok(kept) => kept.into_iter().for_each(|kept| report(Trouble::Rival(kept))),
                Err(error) => report(unwritable(&path, &error)),
            }
        }
    }
}

/// Only the error's kind is told, since its text names a draft file that differs each time.
fn unwritable(path: &Path, error: &io::Error) -> Trouble {
    let why = match error.kind() {
        io::ErrorKind::NotFound => "its folder cannot be made".into(),
        other => other.to_string(),
    };
    Trouble::Unwritable(format!(
        "{}: {why}. You can play on, and saving resumes once it can be written.",
        path.display()
    ))
}

/// Returns where another copy's version was kept, if there was one.
fn write(
    path: &Path,
    encode: Encoder,
    seen: &mut HashMap<PathBuf, u32>,
) -> io::Result<Option<PathBuf>> {
    // A file system without locks can still be saved to.
    let _lock = lock_folder(path);
    let theirs = fs::read(path)
        .ok()
        .filter(|bytes| seen.get(path).is_some_and(|&ours| ours != crc32fast::hash(bytes)));
    let kept = path.with_added_extension("other-copy");
    theirs.iter().try_for_each(|bytes| write_whole(&kept, bytes))?;
    let bytes = encode(path);
    write_whole(path, &bytes)?;
    seen.insert(path.to_owned(), crc32fast::hash(&bytes));
    Ok(theirs.map(|_| kept))
}

fn lock_folder(path: &Path) -> io::Result<fs::File> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    let lock = fs::File::create(path.with_file_name(".lock"))?;
    let began = Instant::now();
    while matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)) && began.elapsed() < PATIENCE
    {
        std::thread::sleep(Duration::from_millis(2));
    }
    Ok(lock)
}
