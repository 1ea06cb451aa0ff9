//! The thread that writes saves, and takes turns with any other copy of the game.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    fs, io,
    path::{Path, PathBuf},
    sync::mpsc,
    time::{Duration, Instant},
};

use content::files::write_whole;

use crate::game::foundation::notices::Messenger;

/// A copy that holds the lock for longer has been suspended. Each write is whole even so.
const PATIENCE: Duration = Duration::from_millis(500);

type Encoder = Box<dyn FnOnce(&Path) -> Vec<u8> + Send>;

pub(super) enum Order {
    Write(PathBuf, Encoder),
    Delete(PathBuf),
    /// The game has read a file with this checksum. A missing file counts as empty.
    Seen(PathBuf, u32),
    /// The file must not be overwritten: it is from a newer version, or unreadable.
    LeaveAlone(PathBuf),
    /// This is called once all earlier orders are done.
    Run(Box<dyn FnOnce() + Send>),
}

#[derive(PartialEq)]
pub(super) enum Trouble {
    Unwritable(String),
    /// Another copy had written the file since it was last seen, and that version is now here.
    Rival(PathBuf),
}

pub(super) struct Writer {
    messenger: Messenger,
    seen: HashMap<PathBuf, u32>,
    left_alone: HashSet<PathBuf>,
    reported: Option<Trouble>,
}

impl Writer {
    pub fn new(messenger: Messenger) -> Self {
        Self { messenger, seen: HashMap::new(), left_alone: HashSet::new(), reported: None }
    }

    pub fn serve(mut self, inbox: &mpsc::Receiver<Order>) {
        while let Ok(first) = inbox.recv() {
            // When moves come faster than the disk, only the latest version of a file is written.
            let (mut files, mut errands) = (BTreeMap::new(), Vec::new());
            for order in [first].into_iter().chain(inbox.try_iter()) {
                match order {
                    Order::Write(path, encode) => drop(files.insert(path, encode)),
                    Order::Delete(path) => {
                        files.remove(&path);
                        self.delete(&path);
                    }
                    Order::Seen(path, checksum) => drop(self.seen.insert(path, checksum)),
                    Order::LeaveAlone(path) => drop(self.left_alone.insert(path)),
                    Order::Run(errand) => errands.push(errand),
                }
            }
            files.retain(|path, _| !self.left_alone.contains(path));
            for (path, encode) in files {
                match write(&path, encode, &mut self.seen) {
                    Ok(None) => {}
                    Ok(Some(kept)) => self.report(Trouble::Rival(kept)),
                    Err(error) => self.report(unwritable(&path, &error)),
                }
            }
            for errand in errands {
                errand();
            }
        }
    }

    fn delete(&mut self, path: &Path) {
        match fs::remove_file(path) {
            Ok(()) => _ = self.left_alone.remove(path),
            Err(error) => self.report(unwritable(path, &error)),
        }
    }

    pub fn report(&mut self, trouble: Trouble) {
        // Every move would fail in the same way, and once is enough to hear it.
        if self.reported.as_ref() == Some(&trouble) {
            return;
        }
        let (heading, detail) = match &trouble {
            Trouble::Unwritable(why) => ("Your progress cannot be saved", why.clone()),
            Trouble::Rival(kept) => (
                "Another copy of the game is saving here too",
                format!("Its version was kept as {}", kept.display()),
            ),
        };
        self.messenger.post(|notices| notices.problem("saving", heading, vec![detail]));
        self.reported = Some(trouble);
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
    if let Some(bytes) = &theirs {
        write_whole(&kept, bytes)?;
    }
    let bytes = encode(path);
    write_whole(path, &bytes)?;
    seen.insert(path.to_owned(), crc32fast::hash(&bytes));
    Ok(theirs.map(|_| kept))
}

fn lock_folder(path: &Path) -> io::Result<fs::File> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    // Windows may refuse to empty a file that another copy has locked.
    let mut options = fs::File::options();
    let lock =
        options.write(true).create(true).truncate(false).open(path.with_file_name(".lock"))?;
    let began = Instant::now();
    while matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)) && began.elapsed() < PATIENCE
    {
        std::thread::sleep(Duration::from_millis(2));
    }
    Ok(lock)
}
