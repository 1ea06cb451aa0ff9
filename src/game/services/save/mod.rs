//! Files in the data folder: written whole and renamed, off the main thread, and never lost.

mod writer;

use std::{
    fs, io,
    path::{Path, PathBuf},
    sync::mpsc,
};

use bevy::prelude::*;
use content::files::{rename, sync_folder};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Map, Value};

use self::writer::{Order, Trouble, Writer};
use crate::game::foundation::{
    folders::Folders,
    job::{Job, Jobs},
};

/// The format version of every file written here.
const VERSION: u32 = 1;

pub fn plugin(app: &mut App) {
    let store = app.world_mut().get_resource_or_init::<Store>().clone();
    app.insert_resource(FlushOnExit(store));
}

/// A handle on the data folder, which any thread may hold.
#[derive(Resource, Clone)]
pub struct Store {
    folder: Option<PathBuf>,
    orders: mpsc::Sender<Order>,
    jobs: Jobs,
}

impl FromWorld for Store {
    fn from_world(world: &mut World) -> Self {
        let folder = world.resource::<Folders>().data.clone();
        let jobs = world.get_resource_or_init::<Jobs>().clone();
        let ((orders, inbox), mut writer) =
            (mpsc::channel(), Writer::new(jobs.messenger().clone()));
        if folder.is_none() {
            writer.report(Trouble::Unwritable("There is no home folder.".into()));
        }
        std::thread::spawn(move || writer.serve(&inbox));
        Self { folder, orders, jobs }
    }
}

#[derive(Resource)]
struct FlushOnExit(Store);

impl Drop for FlushOnExit {
    fn drop(&mut self) {
        self.0.flush();
    }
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
        self.save_with(name, || contents);
    }

    /// Saves what would take too long to put together within a frame.
    pub fn save_with<T: Serialize>(&self, name: &str, make: impl FnOnce() -> T + Send + 'static) {
        self.order(name, move |_| encode(make()));
    }

    /// Does some other writing in its turn. Unlike other jobs, it is finished before the game quits.
    pub fn errand<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Job<T> {
        let (job, run) = Job::prepare(&self.jobs, |_| work());
        let _ = self.orders.send(Order::Run(run));
        job
    }

    /// Saves after taking in what another copy of the game may have written meanwhile.
    pub fn save_merging<T: Serialize + Send + 'static, Theirs: DeserializeOwned + 'static>(
        &self,
        name: &str,
        mut contents: T,
        merge: fn(&mut T, Theirs),
    ) {
        self.order(name, move |path| {
            if let Some(theirs) = read_json(path) {
                merge(&mut contents, theirs);
            }
            encode(contents)
        });
    }

    fn order(&self, name: &str, encode: impl FnOnce(&Path) -> Vec<u8> + Send + 'static) {
        if let Some(path) = self.path(name) {
            let _ = self.orders.send(Order::Write(path, Box::new(encode)));
        }
    }

    /// It has the system's own separators, since the player may be shown it.
    fn path(&self, name: &str) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(name).components().collect())
    }

    /// Changes a file of this version in place, and leaves any other as it is.
    pub fn amend(&self, name: &str, change: impl FnOnce(&mut Map<String, Value>) + Send + 'static) {
        self.order(name, move |path| {
            let Some(mut fields) = read_json::<Map<_, _>>(path)
                .filter(|fields| fields.get("version") == Some(&VERSION.into()))
            else {
                return fs::read(path).unwrap_or_default();
            };
            change(&mut fields);
            Value::Object(fields).to_string().into_bytes()
        });
    }

    pub fn delete(&self, name: &str) {
        if let Some(path) = self.path(name) {
            let _ = self.orders.send(Order::Delete(path));
        }
    }

    /// The names of the files in a folder, once all that was saved is there. It is for jobs alone.
    pub fn list(&self, folder: &str) -> Vec<String> {
        self.flush();
        let entries = self.folder.iter().flat_map(|data| fs::read_dir(data.join(folder))).flatten();
        entries.flatten().filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }

    /// Reads what it can of a file, and says nothing if it cannot. It is for jobs alone.
    pub fn peek<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        read_json(&self.path(name)?)
    }

    /// Reads a file and passes it to `restore`. If either finds it damaged, it is set aside.
    ///
    /// This waits for the disk, so once the window is open it is for jobs alone.
    pub fn load<T: DeserializeOwned, R>(
        &self,
        name: &str,
        restore: impl FnOnce(T) -> Result<R, String>,
    ) -> Option<R> {
        self.flush();
        let path = self.path(name)?;
        let tell = |heading: &str, path: &Path, detail: String| {
            let details = vec![format!("{}: {detail}", path.display())];
            self.jobs.messenger().post(|notices| notices.problem(name, heading, details));
        };
        let leave_alone = |heading: &str, detail: String| {
            let _ = self.orders.send(Order::LeaveAlone(path.clone()));
            tell(heading, &path, detail);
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
                let _ = self.orders.send(Order::Seen(path.clone(), crc32fast::hash(&[])));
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
        let bytes = in_utf8(bytes);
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
                tell("A damaged save was set aside", &aside, damage);
                None
            }
            Err(_) => leave_alone("A save is damaged, so nothing is saved over it", damage),
        }
    }

    /// Waits until all that was saved is on disk.
    pub fn flush(&self) {
        let (sender, done) = mpsc::channel::<()>();
        let _ = self.orders.send(Order::Run(Box::new(|| drop(sender))));
        let _ = done.recv();
    }
}

fn encode(contents: impl Serialize) -> Vec<u8> {
    serde_json::to_vec(&Versioned { version: VERSION, contents }).expect("saves are plain data")
}

fn read_json<T: DeserializeOwned>(path: &Path) -> Option<T> {
    serde_json::from_slice(&in_utf8(fs::read(path).ok()?)).ok()
}

/// Someone may have opened a save in an editor that changed its encoding.
fn in_utf8(bytes: Vec<u8>) -> Vec<u8> {
    puzzles::text::decode(&bytes).map_or(bytes, String::into_bytes)
}

fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let mut names =
        (1..u32::MAX).map(|number| path.with_added_extension(format!("damaged-{number}")));
    let aside = names.find(|name| !name.exists()).ok_or(io::ErrorKind::AlreadyExists)?;
    rename(path, &aside)?;
    sync_folder(path.parent().unwrap_or(path));
    Ok(aside)
}
