//! Notices that files have changed. Whoever cares reads its own again, and sees whether they did.

use std::{
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, RecvTimeoutError},
    },
    time::{Duration, Instant},
};

use bevy::prelude::*;
use notify_debouncer_full::{
    Config, DebounceEventResult, NoCache,
    file_id::{FileId, get_file_id},
    new_debouncer_opt,
    notify::{self, PollWatcher, RecommendedWatcher, RecursiveMode, Watcher},
};

use crate::game::foundation::{clock::Waker, folders::Folders, notices::Messenger};

/// A save is several events. Files are read once they have been quiet for this long.
const QUIET: Duration = Duration::from_millis(80);
/// How long a file that has gone or been emptied gets to come back before that is believed.
const GRACE: Duration = Duration::from_millis(500);
/// How often the roots are looked at, for no event tells that one has been made again.
const POLL_INTERVAL: Duration = Duration::from_millis(300);

pub fn plugin(app: &mut App) {
    app.init_resource::<Watch>().add_systems(PreUpdate, |mut watch: ResMut<Watch>| {
        watch.is_due = watch.is_touched.swap(false, Relaxed);
        watch.changes += u32::from(watch.is_due);
    });
}

#[derive(Resource)]
pub struct Watch {
    news: mpsc::Sender<News>,
    is_touched: Arc<AtomicBool>,
    is_due: bool,
    changes: u32,
}

enum News {
    Events(DebounceEventResult),
    /// The folder of the story in play.
    Story(Option<PathBuf>),
    Quit,
}

impl FromWorld for Watch {
    fn from_world(world: &mut World) -> Self {
        let Folders { assets, levels, .. } = world.resource::<Folders>().clone();
        let folders = [assets.0, levels].concat();
        for folder in &folders {
            // The user's own start out missing, and should be there to be found.
            if let Err(error) = std::fs::create_dir_all(folder) {
                warn!("{} cannot be made: {error}", folder.display());
            }
        }
        let ((news, inbox), is_touched) = (mpsc::channel(), Arc::<AtomicBool>::default());
        let lookout = Lookout {
            folders,
            story: None,
            inbox,
            news: news.clone(),
            is_touched: is_touched.clone(),
            waker: world.get_resource_or_init::<Waker>().clone(),
            messenger: world.get_resource_or_init::<Messenger>().clone(),
        };
        std::thread::spawn(move || lookout.run());
        Self { news, is_touched, is_due: false, changes: 0 }
    }
}

impl Watch {
    /// Whether this frame is to act on a change.
    pub fn is_due(&self) -> bool {
        self.is_due
    }

    /// How often files have changed, for whoever does not look in every frame.
    pub fn changes(&self) -> u32 {
        self.changes
    }

    /// Watches a story's folder and all below it, in place of the last story's.
    pub fn set_story(&self, folder: Option<PathBuf>) {
        let _ = self.news.send(News::Story(folder));
    }

    /// Acts as the system does when it has dropped events.
    #[cfg(test)]
    pub fn overflow(&self) {
        let event =
            notify::Event::new(notify::EventKind::Other).set_flag(notify::event::Flag::Rescan);
        let event = notify_debouncer_full::DebouncedEvent::new(event, Instant::now());
        self.news.send(News::Events(Ok(vec![event]))).unwrap();
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.news.send(News::Quit);
    }
}

/// A folder that exists, and what tells it from another of the same name.
type Root = (PathBuf, FileId);

struct Lookout {
    folders: Vec<PathBuf>,
    story: Option<PathBuf>,
    inbox: mpsc::Receiver<News>,
    news: mpsc::Sender<News>,
    is_touched: Arc<AtomicBool>,
    waker: Waker,
    messenger: Messenger,
}

/// Why a set of watches ended.
#[derive(PartialEq)]
enum End {
    Stale,
    Quit,
}

impl Lookout {
    fn run(mut self) {
        loop {
            let roots = self.roots();
            // The system's watches can run out; looking at the few files now and then always works.
            let end = self.watch::<RecommendedWatcher>(&roots).or_else(|error| {
                warn!("the system cannot watch files, so they are polled: {error}");
                self.watch::<PollWatcher>(&roots)
            });
            match end {
                Ok(End::Stale) => {}
                Ok(End::Quit) => return,
                Err(_) if self.roots() != roots => {}
                Err(error) => {
                    let heading = "Edits to files will not show until the next start";
                    return self.messenger.post(|notices| {
                        notices.problem("watcher", heading, vec![error.to_string()])
                    });
                }
            }
        }
    }

    fn roots(&self) -> Vec<Root> {
        let root =
            |folder: &PathBuf| Some((folder.canonicalize().ok()?, get_file_id(folder).ok()?));
        self.folders.iter().chain(&self.story).filter_map(root).collect()
    }

    /// Passes changes on for as long as these watches can be trusted.
    fn watch<W: Watcher>(&mut self, roots: &[Root]) -> notify::Result<End> {
        let polling =
            notify::Config::default().with_poll_interval(POLL_INTERVAL).with_compare_contents(true);
        let config = Config::default().with_timeout(QUIET).with_notify_config(polling);
        let news = self.news.clone();
        let forward = move |events| _ = news.send(News::Events(events));
        let mut debouncer = new_debouncer_opt::<_, W, _>(config, forward, NoCache)?;
        for (folder, _) in roots {
            debouncer.watch(folder, RecursiveMode::Recursive)?;
        }
        // Anything may have happened while nothing was watched.
        self.touch();
        let mut waiting: Option<(Instant, Vec<PathBuf>)> = None;
        loop {
            match self.inbox.recv_timeout(if waiting.is_some() { QUIET } else { POLL_INTERVAL }) {
                Ok(News::Events(Ok(events))) => {
                    // Reading the files is itself an event, and must not lead to reading them again.
                    for event in events.iter().filter(|event| !event.kind.is_access()) {
                        // A folder that is made again can get the identity that it had.
                        let is_root = |path| roots.iter().any(|(root, _)| root == path);
                        if event.need_rescan()
                            || event.kind.is_remove() && event.paths.iter().any(is_root)
                        {
                            return Ok(End::Stale);
                        }
                        let (_, paths) =
                            waiting.get_or_insert_with(|| (Instant::now(), Vec::new()));
                        paths.extend_from_slice(&event.paths);
                    }
                }
                Ok(News::Events(Err(errors))) => {
                    warn!("watching files: {errors:?}");
                    waiting.get_or_insert_with(|| (Instant::now(), Vec::new()));
                }
                Ok(News::Story(folder)) => self.story = folder,
                Ok(News::Quit) | Err(RecvTimeoutError::Disconnected) => return Ok(End::Quit),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if self.roots() != roots {
                return Ok(End::Stale);
            }
            let is_over = |(began, paths): &mut (Instant, Vec<PathBuf>)| {
                began.elapsed() > GRACE || !paths.iter().any(|path| is_half_saved(path))
            };
            if waiting.take_if(is_over).is_some() {
                self.touch();
            }
        }
    }

    fn touch(&self) {
        self.is_touched.store(true, Relaxed);
        self.waker.wake();
    }
}

fn is_half_saved(path: &std::path::Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
        && !path.metadata().is_ok_and(|file| file.len() > 0)
}
