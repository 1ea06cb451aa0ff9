//! Files in the data folder: written whole and renamed, off the main thread, and never lost.

use std::{
    collections::{BTreeMap, HashSet},
    fs, io,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, mpsc},
};

use bevy::prelude::*;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{clock::Waker, notices::Notices};
use crate::files::write_whole;

/// The format version of every file written here.
const VERSION: u32 = 1;

pub(super) fn install(app: &mut App, folder: Option<PathBuf>) {
    let (orders, inbox) = mpsc::channel();
    let failure =
        Arc::new(Mutex::new(folder.is_none().then(|| "There is no home folder.".to_owned())));
    let (shared, waker) = (failure.clone(), app.world().resource::<Waker>().clone());
    std::thread::spawn(move || {
        write_on_demand(&inbox, |message| {
            if let Ok(mut failure) = shared.lock() {
                *failure = Some(message);
            }
            waker.wake();
        });
    });
    app.insert_resource(Store { folder, orders, failure, left_alone: HashSet::new() });
    app.add_systems(Update, report_failure);
}

#[derive(Resource)]
pub struct Store {
    folder: Option<PathBuf>,
    orders: mpsc::Sender<Order>,
    failure: Arc<Mutex<Option<String>>>,
    /// Files that must not be overwritten: from a newer version, or unreadable.
    left_alone: HashSet<String>,
}

type Encoder = Box<dyn FnOnce(&Path) -> Vec<u8> + Send>;

enum Order {
    Write(PathBuf, Encoder),
    /// The sender is dropped once all earlier orders are done.
    Flush(mpsc::Sender<()>),
}

#[derive(Serialize)]
struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    contents: T,
}

#[derive(Deserialize)]
struct Header {
    version: u32,
}

impl Store {
    /// Both the encoding and the writing happen on another thread.
    pub fn save(&self, name: &str, contents: impl Serialize + Send + 'static) {
        self.order(name, move |_| encode(contents));
    }

    /// Saves after taking in what another copy of the game may have written meanwhile.
    pub fn save_merging<T: Serialize + Send + 'static, Theirs: DeserializeOwned + 'static>(
        &self,
        name: &str,
        mut contents: T,
        merge: fn(&mut T, Theirs),
    ) {
        self.order(name, move |path| {
            if let Some(theirs) =
                fs::read(path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok())
            {
                merge(&mut contents, theirs);
            }
            encode(contents)
        });
    }

    fn order(&self, name: &str, encode: impl FnOnce(&Path) -> Vec<u8> + Send + 'static) {
        if let Some(folder) = self.folder.as_ref().filter(|_| !self.left_alone.contains(name)) {
            let _ = self.orders.send(Order::Write(folder.join(name), Box::new(encode)));
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.folder.as_ref().is_some_and(|folder| folder.join(name).is_file())
    }

    /// Reads a file and passes it to `restore`. If either finds it damaged, it is set aside.
    pub fn load<T: DeserializeOwned, R>(
        &mut self,
        name: &str,
        notices: &mut Notices,
        restore: impl FnOnce(T) -> Result<R, String>,
    ) -> Option<R> {
        self.flush();
        let path = self.folder.as_ref()?.join(name);
        let mut leave_alone = |heading: &str, detail: String| {
            self.left_alone.insert(name.to_owned());
            notices.problem(name, heading, vec![format!("{}: {detail}", path.display())]);
            None
        };
        let bytes = match fs::read(&path) {
            Ok(bytes) => bytes,
            Err(error)
                if matches!(
                    error.kind(),
                    io::ErrorKind::NotFound | io::ErrorKind::NotADirectory
                ) =>
            {
                return None;
            }
            Err(error) => {
                return leave_alone(
                    "A save cannot be read, so nothing is saved over it",
                    error.to_string(),
                );
            }
        };
        // Someone may have opened it in an editor that changed its encoding.
        let bytes = puzzles::text::decode(&bytes).map_or(bytes, String::into_bytes);
        if let Ok(Header { version }) = serde_json::from_slice(&bytes)
            && version > VERSION
        {
            let detail = format!("it has version {version}; update Puzzlewright to use it");
            return leave_alone(
                "A save is from a newer Puzzlewright, so nothing is saved over it",
                detail,
            );
        }
        let parsed = serde_json::from_slice::<Header>(&bytes)
            .and_then(|_| serde_json::from_slice::<T>(&bytes))
            .map_err(|error| error.to_string());
        let damage = match parsed.and_then(restore) {
            Ok(restored) => return Some(restored),
            Err(damage) => damage,
        };
        match set_aside(&path) {
            Ok(aside) => {
                notices.problem(
                    name,
                    "A damaged save was set aside",
                    vec![format!("{}: {damage}", aside.display())],
                );
                None
            }
            Err(_) => leave_alone("A save is damaged, so nothing is saved over it", damage),
        }
    }

    /// Waits until all that was saved is on disk.
    pub fn flush(&self) {
        let (sender, done) = mpsc::channel();
        let _ = self.orders.send(Order::Flush(sender));
        let _ = done.recv();
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        self.flush();
    }
}

fn encode(contents: impl Serialize) -> Vec<u8> {
    serde_json::to_vec(&Versioned { version: VERSION, contents }).expect("saves are plain data")
}

/// Keeps other copies of the game from writing in a file's folder until it is dropped.
fn lock_folder(path: &Path) -> io::Result<fs::File> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    let lock = fs::File::create(path.with_file_name(".lock"))?;
    lock.lock().map(|()| lock)
}

fn report_failure(
    store: Res<Store>,
    mut notices: ResMut<Notices>,
    mut reported: Local<Option<String>>,
) {
    let failure = store.failure.lock().ok().and_then(|mut failure| failure.take());
    // Every move would fail in the same way, and once is enough to hear it.
    if let Some(failure) = failure.filter(|failure| reported.as_ref() != Some(failure)) {
        notices.problem("saving", "Your progress cannot be saved", vec![failure.clone()]);
        *reported = Some(failure);
    }
}

fn write_on_demand(inbox: &mpsc::Receiver<Order>, report: impl Fn(String)) {
    while let Ok(first) = inbox.recv() {
        // When moves come faster than the disk, only the latest version of a file is written.
        let (mut files, mut waiting) = (BTreeMap::new(), Vec::new());
        for order in [first].into_iter().chain(inbox.try_iter()) {
            match order {
                Order::Write(path, encode) => drop(files.insert(path, encode)),
                Order::Flush(sender) => waiting.push(sender),
            }
        }
        for (path, encode) in files {
            // A file system without locks can still be saved to.
            let _lock = lock_folder(&path);
            if let Err(error) = write_whole(&path, &encode(&path)) {
                report(format!("{}: {}", path.display(), error.kind()));
            }
        }
    }
}

fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let mut names =
        (1..u32::MAX).map(|number| path.with_added_extension(format!("damaged-{number}")));
    let aside = names.find(|name| !name.exists()).ok_or(io::ErrorKind::AlreadyExists)?;
    fs::rename(path, &aside).map(|()| aside)
}
