//! The saved adventures. Each has a file and a name of its own, so a new one replaces nothing.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::game::{
    foundation::{
        clock::Clock,
        job::{Job, Jobs},
        navigation::Screen,
    },
    services::save::Store,
};

const FOLDER: &str = "saves";
const ISLAND: &str = "adventure";

pub fn plugin(app: &mut App) {
    app.init_resource::<Slots>().add_systems(OnEnter(Screen::Title), Slots::read_again);
    app.add_systems(OnExit(Screen::Title), |mut slots: ResMut<Slots>| *slots = Slots::default());
    app.add_systems(PreUpdate, |mut slots: ResMut<Slots>, mut clock: ResMut<Clock>| {
        if let Some(listed) = Job::finish(&mut slots.reading) {
            slots.listed = Some(listed.unwrap_or_default());
            clock.settle();
        }
    });
}

/// What a save says of itself, so that it can be listed without its story.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Label {
    /// The player's name for it.
    pub name: Option<String>,
    /// The story's folder; the built-in island if absent.
    pub folder: Option<PathBuf>,
    /// When it was last played, in milliseconds since 1970.
    pub played: i64,
    /// How far it has got, in words.
    pub progress: String,
    /// Nothing has been done in it, so a new game may take its place.
    pub is_blank: bool,
}

#[derive(Clone, Debug)]
pub struct Slot {
    /// Counts from 1 within its story.
    pub number: u32,
    pub label: Label,
}

impl Slot {
    pub fn name(&self) -> String {
        self.label.name.clone().unwrap_or_else(|| usual_name(self.number))
    }

    pub(super) fn file(&self) -> String {
        file_name(&stem(self.label.folder.as_deref()), self.number)
    }
}

pub fn usual_name(number: u32) -> String {
    format!("Adventure {number}")
}

/// Each story folder has saves of its own.
fn stem(folder: Option<&Path>) -> String {
    folder.map_or(ISLAND.into(), |path| {
        format!("story-{:08x}", crc32fast::hash(path.as_os_str().as_encoded_bytes()))
    })
}

fn file_name(stem: &str, number: u32) -> String {
    match number {
        1 => format!("{FOLDER}/{stem}.json"),
        _ => format!("{FOLDER}/{stem}.{number}.json"),
    }
}

/// Every saved adventure with the stem of its file, latest first. It waits for the disk.
fn read_all(store: &Store) -> Vec<(String, Slot)> {
    #[derive(Default, Deserialize)]
    struct Labelled {
        label: Label,
    }
    let slot = |file: String| {
        let name = file.strip_suffix(".json")?;
        let (stem, number) = name.split_once('.').unwrap_or((name, "1"));
        let number =
            number.parse().ok().filter(|_| stem == ISLAND || stem.starts_with("story-"))?;
        // A damaged save keeps its place, and is reported when it is opened.
        let Labelled { label } = store.peek(&file_name(stem, number)).unwrap_or_default();
        Some((stem.to_owned(), Slot { number, label }))
    };
    let mut slots: Vec<_> = store.list(FOLDER).into_iter().filter_map(slot).collect();
    slots.sort_by_key(|(_, slot)| std::cmp::Reverse((slot.label.played, slot.number)));
    slots
}

/// One story's slots, latest first. `folder` must be canonical.
pub(super) fn of_story(folder: Option<&Path>, store: &Store) -> Vec<Slot> {
    let (wanted, mut slots) = (stem(folder), Vec::new());
    for (_, mut slot) in read_all(store).into_iter().filter(|(stem, _)| *stem == wanted) {
        slot.label.folder = folder.map(Path::to_owned);
        slots.push(slot);
    }
    slots
}

/// The number for a new game among a story's slots.
pub fn vacant<'a>(slots: impl Iterator<Item = &'a Slot> + Clone) -> u32 {
    let blank = slots.clone().find(|slot| slot.label.is_blank && slot.label.name.is_none());
    let unused = || (1..).find(|&number| slots.clone().all(|slot| slot.number != number));
    blank.map(|slot| slot.number).or_else(unused).unwrap_or(1)
}

/// The list that the title screen shows.
#[derive(Resource, Default)]
pub struct Slots {
    /// Absent until it has been read.
    listed: Option<Vec<Slot>>,
    reading: Option<Job<Vec<Slot>>>,
}

impl Slots {
    pub fn listed(&self) -> Option<&[Slot]> {
        self.listed.as_deref()
    }

    pub fn on_the_island(&self) -> impl Iterator<Item = &Slot> + Clone {
        self.listed.iter().flatten().filter(|slot| slot.label.folder.is_none())
    }

    fn read_again(mut slots: ResMut<Self>, store: Res<Store>, jobs: Res<Jobs>) {
        let store = store.clone();
        slots.reading = Some(Job::spawn(&jobs, move |_| {
            // A story's save that does not know its folder can be opened only by way of the folder.
            let is_placed =
                |(found, slot): &(String, Slot)| *found == stem(slot.label.folder.as_deref());
            read_all(&store).into_iter().filter(is_placed).map(|(_, slot)| slot).collect()
        }));
    }

    pub fn rename(&mut self, place: usize, name: &str, store: &Store) {
        let Some(slot) = self.listed.as_mut().and_then(|listed| listed.get_mut(place)) else {
            return;
        };
        slot.label.name = Some(name.trim().to_owned()).filter(|name| !name.is_empty());
        let name = Value::from(slot.label.name.clone());
        store.amend(&slot.file(), |save| {
            if let Some(label) =
                save.entry("label").or_insert(serde_json::json!({})).as_object_mut()
            {
                label.insert("name".into(), name);
            }
        });
    }

    pub fn delete(&mut self, place: usize, store: &Store) {
        if let Some(listed) = self.listed.as_mut().filter(|listed| place < listed.len()) {
            store.delete(&listed.remove(place).file());
        }
    }
}
