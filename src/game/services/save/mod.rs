//! Files in the data folder: written whole and renamed, off the main thread, and never lost.

mod writer;

use std::{
    collections::HashSet,
    fs, io,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, mpsc},
};

use bevy::prelude::*;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use self::writer::{Order, Trouble, write_on_demand};
use crate::game::foundation::{clock::Waker, folders::Folders, notices::Notices};

/// The format version of every file written here.
const VERSION: u32 = 1;

pub fn plugin(app: &mut App) {
    app.init_resource::<Store>().add_systems(Update, report_failure);
}

impl FromWorld for Store {
    fn from_world(world: &mut World) -> Self {
        let folder = world.resource::<Folders>().data.clone();
        let (orders, inbox) = mpsc::channel();
        let failure = Arc::new(Mutex::new(
            folder.is_none().then(|| Trouble::Unwritable("There is no home folder.".into())),
        ));
        let (shared, waker) = (failure.clone(), world.get_resource_or_init::<Waker>().clone());
        std::thread::spawn(move || {
            write_on_demand(&inbox, |message| {
                if let Ok(mut failure) = shared.lock() {
                    *failure = Some(message);
                }
                waker.wake();
            });
        });
        Self { folder, orders, failure, left_alone: HashSet::new() }
    }
}

#[derive(Resource)]
pub struct Store {
    folder: Option<PathBuf>,
    orders: mpsc::Sender<Order>,
    failure: Arc<Mutex<Option<Trouble>>>,
    /// Files that must not be overwritten: from a newer version, or unreadable.
    left_alone: HashSet<String>,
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
                let _ = self.orders.send(Order::Seen(path, crc32fast::hash(&[])));
                return None;
            }
            Err(error) => {
                return leave_alone(
                    "A save cannot be read, so nothing is saved over it",
                    error.to_string(),
                );
            }
        };
        let _ = self.orders.send(Order::Seen(path.clone(), crc32fast::hash(&bytes)));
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

fn report_failure(
    store: Res<Store>,
    mut notices: ResMut<Notices>,
    mut reported: Local<Option<Trouble>>,
) {
    let failure = store.failure.lock().ok().and_then(|mut failure| failure.take());
    // Every move would fail in the same way, and once is enough to hear it.
    if let Some(failure) = failure.filter(|failure| reported.as_ref() != Some(failure)) {
        let (heading, detail) = match &failure {
            Trouble::Unwritable(why) => ("Your progress cannot be saved", why.clone()),
            Trouble::Rival(kept) => (
                "Another copy of the game is saving here too",
                format!("Its version was kept as {}", kept.display()),
            ),
        };
        notices.problem("saving", heading, vec![detail]);
        *reported = Some(failure);
    }
}

fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let mut names =
        (1..u32::MAX).map(|number| path.with_added_extension(format!("damaged-{number}")));
    let aside = names.find(|name| !name.exists()).ok_or(io::ErrorKind::AlreadyExists)?;
    fs::rename(path, &aside).map(|()| aside)
}
