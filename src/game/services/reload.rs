//! Hot reload: edited asset files take effect, and broken ones leave the last good value in force.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, mpsc},
    time::{Duration, Instant},
};

use bevy::prelude::*;
use content::{
    assets::{AssetFile, AssetFolders, maps_file, rule_file},
    palette::theme_file,
    source::{Fault, Source},
};
use notify::{Config, Event, PollWatcher, RecommendedWatcher, RecursiveMode, Watcher};

use crate::game::foundation::{clock::Waker, folders::Folders, notices::Notices, schedule::Phase};

/// A save is several events. Files are read once they have been quiet for this long.
const QUIET: Duration = Duration::from_millis(80);
/// How long a file that has gone or been emptied gets to come back before that is believed.
const GRACE: Duration = Duration::from_millis(500);
const POLL_INTERVAL: Duration = Duration::from_millis(250);

pub fn plugin(app: &mut App) {
    app.init_resource::<Waker>().init_resource::<Notices>();
    let Folders { assets: folders, levels, .. } = app.world().resource::<Folders>().clone();
    let touched = Arc::new(Mutex::new(Vec::new()));
    let (events, receiver) = mpsc::channel();
    let (shared, waker) = (touched.clone(), app.world().resource::<Waker>().clone());
    std::thread::spawn(move || {
        while let Some(paths) = wait_for_save(&receiver) {
            shared.lock().into_iter().for_each(|mut touched| touched.extend(paths.clone()));
            waker.wake();
        }
    });
    // The system's watches can run out; looking at the few files now and then always works.
    let watcher = watch::<RecommendedWatcher>(&folders, &events)
        .or_else(|_| watch::<PollWatcher>(&folders, &events));
    if let Err(error) = &watcher {
        let mut notices = app.world_mut().resource_mut::<Notices>();
        notices.problem(
            "watcher",
            "Edits to assets will not show until the next start",
            vec![error.to_string()],
        );
    }
    app.insert_resource(Watch {
        folders,
        touched,
        due: Vec::new(),
        changes: 0,
        watcher: watcher.ok(),
    });
    app.add_systems(PreUpdate, |mut watch: ResMut<Watch>| {
        let touched = watch.touched.lock().map(|mut touched| std::mem::take(&mut *touched));
        watch.due = touched.unwrap_or_default();
        watch.changes += u32::from(watch.is_due());
    });
    for folder in levels.iter().filter(|folder| std::fs::create_dir_all(folder).is_ok()) {
        app.world_mut().resource_mut::<Watch>().also(folder);
    }
    keep_live(app, theme_file());
    keep_live(app, maps_file());
    puzzles::for_each_kind!(K => keep_live(app, rule_file::<K>()));
}

/// Loads a file into a [`Live`] resource and keeps that up to date.
fn keep_live<T: PartialEq + Send + Sync + 'static>(app: &mut App, file: AssetFile<T>) {
    let source = Source::new(file.path.display().to_string(), file.built_in);
    let value = Arc::new(file.read(&source).expect("the built-in files are tested"));
    let mut live = Live { file, value, last_read: Ok(source.clone()), source, revision: 0 };
    app.world_mut().resource_scope(|world, mut notices: Mut<Notices>| {
        live.refresh(&world.resource::<Watch>().folders, &mut notices);
    });
    app.insert_resource(live);
    app.add_systems(
        Update,
        reload::<T>.in_set(Phase::Reload).run_if(|watch: Res<Watch>| watch.is_due()),
    );
}

#[derive(Resource)]
pub struct Watch {
    folders: AssetFolders,
    touched: Arc<Mutex<Vec<PathBuf>>>,
    /// The paths whose changes this frame is to act on.
    due: Vec<PathBuf>,
    changes: u32,
    watcher: Option<Box<dyn Watcher + Send + Sync>>,
}

impl Watch {
    pub fn folders(&self) -> &AssetFolders {
        &self.folders
    }

    pub fn is_due(&self) -> bool {
        !self.due.is_empty()
    }

    /// How often files have changed, for whoever does not look in every frame.
    pub fn changes(&self) -> u32 {
        self.changes
    }

    /// Whether a file that a glTF model may be made of has changed.
    pub fn touched_models(&self) -> bool {
        self.due.iter().filter_map(|path| path.extension()).any(|found| {
            ["glb", "gltf", "bin", "png"].iter().any(|known| found.eq_ignore_ascii_case(known))
        })
    }

    /// Watches one more folder, and says whether it can.
    pub fn also(&mut self, folder: &Path) -> bool {
        self.watcher
            .as_mut()
            .is_some_and(|watcher| watcher.watch(folder, RecursiveMode::NonRecursive).is_ok())
    }
}

/// The last good contents of an asset file.
#[derive(Resource)]
pub struct Live<T: Send + Sync + 'static> {
    file: AssetFile<T>,
    pub value: Arc<T>,
    /// The text that `value` came from.
    pub source: Source,
    /// Goes up whenever `value` changes.
    pub revision: u32,
    last_read: Result<Source, Fault>,
}

impl<T: PartialEq + Send + Sync> Live<T> {
    /// Says whether the file has new text that is good.
    fn refresh(&mut self, folders: &AssetFolders, notices: &mut Notices) -> bool {
        let read = folders.source(&self.file);
        if read == self.last_read {
            return false;
        }
        // A copy of the built-in file is no news.
        let is_news = read.as_ref().ok().map(|new| &new.text)
            != self.last_read.as_ref().ok().map(|old| &old.text);
        self.last_read = read.clone();
        let topic = self.file.path.display().to_string();
        match read.and_then(|source| Ok((self.file.read(&source)?, source))) {
            Ok((value, source)) => {
                notices.clear(&topic);
                self.source = source;
                if value != *self.value {
                    self.value = Arc::new(value);
                    self.revision += 1;
                }
                is_news
            }
            Err(fault) => {
                content::stderr::report(&fault);
                notices.faults(
                    &topic,
                    format!("{topic} has a mistake. The last good version stays in force."),
                    &[fault],
                );
                false
            }
        }
    }
}

fn reload<T: PartialEq + Send + Sync + 'static>(
    mut live: ResMut<Live<T>>,
    watch: Res<Watch>,
    mut notices: ResMut<Notices>,
) {
    if live.refresh(&watch.folders, &mut notices) {
        notices.inform(format!("Reloaded {}", live.file.path.display()));
    }
}

fn watch<W: Watcher + Send + Sync + 'static>(
    folders: &AssetFolders,
    events: &mpsc::Sender<Vec<PathBuf>>,
) -> notify::Result<Box<dyn Watcher + Send + Sync>> {
    let events = events.clone();
    let forward = move |event: notify::Result<Event>| {
        // Reading the files is itself an event, and must not lead to reading them again.
        if let Some(event) = event.ok().filter(|event| !event.kind.is_access()) {
            let _ = events.send(event.paths);
        }
    };
    let mut watcher = W::new(
        forward,
        Config::default().with_poll_interval(POLL_INTERVAL).with_compare_contents(true),
    )?;
    // Only a folder that exists can be watched, and the user's own starts out missing.
    for folder in folders.0.iter().filter(|folder| std::fs::create_dir_all(folder).is_ok()) {
        watcher.watch(folder, RecursiveMode::Recursive)?;
    }
    Ok(Box::new(watcher))
}

/// Returns the paths of a burst of changes when it is over, or `None` when the watcher is gone.
fn wait_for_save(events: &mpsc::Receiver<Vec<PathBuf>>) -> Option<Vec<PathBuf>> {
    let mut paths = events.recv().ok()?;
    let began = Instant::now();
    let half_saved = |path: &PathBuf| {
        path.extension().is_some_and(|extension| extension == "ron")
            && !path.metadata().is_ok_and(|file| file.len() > 0)
    };
    while began.elapsed() < GRACE {
        match events.recv_timeout(QUIET) {
            Ok(more) => paths.extend(more),
            Err(mpsc::RecvTimeoutError::Timeout) if paths.iter().any(half_saved) => {}
            Err(_) => break,
        }
    }
    Some(paths)
}
