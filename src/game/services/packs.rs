//! The level packs on offer: built in, in the checkout's `levels/`, and in the user's.

use std::{collections::BTreeMap, ffi::OsString, path::PathBuf, sync::Arc};

use bevy::prelude::*;
use content::source::{Fault, Source, is_for_the_game};
use puzzles::{Kind, code, collection::Collection};

use super::watch::Watch;
use crate::game::foundation::{
    clock::Clock,
    folders::Folders,
    job::{Job, Jobs},
    schedule::Phase,
};

macro_rules! built_in {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../../../levels/", $name)))),+] };
}

const BUILT_IN: [(&str, &str); 8] = built_in!(
    "dungeon-course.ron",
    "fling-best.ron",
    "fling-course.ron",
    "refraction-course.ron",
    "sokoban-course.ron",
    "witness-3x3.ron",
    "witness-4x4.ron",
    "witness-course.ron"
);

pub fn plugin(app: &mut App) {
    let folders = app.world().resource::<Folders>().levels.clone();
    app.insert_resource(Packs { folders, ..default() });
    app.add_systems(Update, scan.in_set(Phase::Reload));
}

pub struct Pack {
    pub source: Source,
    pub kind: &'static str,
    pub title: String,
    /// The share code of each level.
    pub codes: Vec<String>,
    pub first_fault: Option<Fault>,
}

type Listing = Vec<Result<Arc<Pack>, Fault>>;

#[derive(Resource, Default)]
pub struct Packs {
    folders: Vec<PathBuf>,
    pub listed: Listing,
    /// Goes up with each scan; it is 0 before the first.
    pub revision: u32,
    scanning: Option<Job<Listing>>,
}

impl Packs {
    /// Where the user's own packs go.
    pub fn own_folder(&self) -> Option<&PathBuf> {
        self.folders.last()
    }
}

fn scan(mut packs: ResMut<Packs>, watch: Res<Watch>, jobs: Res<Jobs>, mut clock: ResMut<Clock>) {
    if watch.is_due() || packs.revision == 0 && packs.scanning.is_none() {
        let (folders, known) = (packs.folders.clone(), packs.listed.clone());
        packs.scanning = Some(Job::spawn(&jobs, move |_| list(&folders, &known)));
    } else if let Some(listed) = Job::finish(&mut packs.scanning) {
        if let Ok(listed) = listed {
            packs.listed = listed;
        }
        packs.revision += 1;
        clock.settle();
    }
}

/// A file takes the place of a built-in pack of its name.
fn list(folders: &[PathBuf], known: &Listing) -> Listing {
    let mut built_in: BTreeMap<OsString, _> =
        BUILT_IN.map(|(name, text)| (name.into(), (name, text))).into();
    let entries = folders.iter().flat_map(std::fs::read_dir).flatten().flatten();
    let mut files: Vec<PathBuf> =
        entries.map(|entry| entry.path()).filter(|path| is_for_the_game(path)).collect();
    // The player's own come first, where they are seen without scrolling.
    files.sort_by_cached_key(|path| {
        (path.parent() != folders.last().map(PathBuf::as_path), path.clone())
    });
    for name in files.iter().filter_map(|path| path.file_name()) {
        built_in.remove(name);
    }
    let built_in = built_in
        .into_values()
        .map(|(name, text)| Ok(Source::new(format!("<built-in>/{name}"), text)));
    let read = |source: Result<Source, Fault>| {
        let source = source?;
        known
            .iter()
            .flatten()
            .find(|pack| pack.source == source)
            .cloned()
            .map_or_else(|| read(source), Ok)
    };
    files.iter().map(|path| Source::open(path)).chain(built_in).map(read).collect()
}

fn read(source: Source) -> Result<Arc<Pack>, Fault> {
    let kind = source.kind();
    puzzles::for_each_kind!(K => if kind == Some(K::NAME) {
        let Collection { title, entries, problems, .. } = source.levels::<K>();
        let first_fault = problems.into_iter().next().map(|problem| source.fault(problem));
        if let Some(fault) = first_fault.clone().filter(|_| entries.is_empty()) {
            return Err(fault);
        }
        let codes = entries.iter().map(|entry| code::encode::<K>(&entry.puzzle)).collect();
        let title = title.unwrap_or_else(|| source.stem());
        return Ok(Arc::new(Pack { source, kind: K::NAME, title, codes, first_fault }));
    });
    Err(source.why_no_puzzle())
}
