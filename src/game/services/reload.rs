//! Hot reload: edited asset files take effect, and broken ones leave the last good value in force.

use std::sync::Arc;

use bevy::prelude::*;
use content::{
    assets::{AssetFile, AssetFolders, maps_file, rule_file, syllabus_file},
    palette::theme_file,
    source::{Fault, Source},
};

use super::watch::Watch;
use crate::game::foundation::{
    clock::Clock,
    folders::Folders,
    job::{Job, Jobs},
    notices::Notices,
    schedule::Phase,
};

pub fn plugin(app: &mut App) {
    keep_live(app, theme_file());
    keep_live(app, maps_file());
    puzzles::for_each_kind!(K => keep_live(app, rule_file::<K>()));
    puzzles::for_each_kind!(K => keep_live(app, syllabus_file::<K>()));
}

/// Loads a file into a [`Live`] resource and keeps that up to date.
fn keep_live<T: PartialEq + Send + Sync + 'static>(app: &mut App, file: AssetFile<T>) {
    let source = Source::new(file.path.display().to_string(), file.built_in);
    let value = Arc::new(file.read(&source).expect("the built-in files are tested"));
    let mut live = Live {
        file: file.into(),
        value,
        last_read: Ok(source.clone()),
        source,
        revision: 0,
        reading: None,
    };
    let world = app.world_mut();
    if let Some(edit) = Edit::read(&live.file, &world.resource::<Folders>().assets, &live.last_read)
    {
        live.take_in(edit, &mut world.get_resource_or_init::<Notices>());
    }
    app.insert_resource(live).add_systems(Update, reload::<T>.in_set(Phase::Reload));
}

/// The last good contents of an asset file.
#[derive(Resource)]
pub struct Live<T: Send + Sync + 'static> {
    file: Arc<AssetFile<T>>,
    pub value: Arc<T>,
    /// The text that `value` came from.
    pub source: Source,
    /// Goes up whenever `value` changes.
    pub revision: u32,
    last_read: Result<Source, Fault>,
    reading: Option<Job<Option<Edit<T>>>>,
}

/// A file that is not as it was last read.
struct Edit<T> {
    read: Result<Source, Fault>,
    parsed: Result<(T, Source), Fault>,
}

impl<T> Edit<T> {
    fn read(
        file: &AssetFile<T>,
        folders: &AssetFolders,
        last: &Result<Source, Fault>,
    ) -> Option<Self> {
        let read = Some(folders.source(file)).filter(|read| read != last)?;
        let parsed = read.clone().and_then(|source| Ok((file.read(&source)?, source)));
        Some(Self { read, parsed })
    }
}

impl<T: PartialEq + Send + Sync> Live<T> {
    /// Says whether the file has new text that is good.
    fn take_in(&mut self, Edit { read, parsed }: Edit<T>, notices: &mut Notices) -> bool {
        // A copy of the built-in file is no news.
        let is_news = read.as_ref().ok().map(|new| &new.text)
            != self.last_read.as_ref().ok().map(|old| &old.text);
        self.last_read = read;
        let topic = self.file.path.display().to_string();
        match parsed {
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
    (watch, folders, jobs): (Res<Watch>, Res<Folders>, Res<Jobs>),
    mut notices: ResMut<Notices>,
    mut clock: ResMut<Clock>,
) {
    if let Some(Ok(Some(edit))) = Job::finish(&mut live.reading) {
        clock.settle();
        if live.take_in(edit, &mut notices) {
            notices.inform(format!("Reloaded {}", live.file.path.display()));
        }
    }
    if watch.is_due() {
        let (file, folders, last) =
            (live.file.clone(), folders.assets.clone(), live.last_read.clone());
        live.reading = Some(Job::spawn(&jobs, move |_| Edit::read(&file, &folders, &last)));
    }
}
