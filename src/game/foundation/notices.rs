//! Messages about the game rather than the board: a file reloaded, a mistake found, a code copied.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::prelude::*;
use content::source::{Fault, one_line};

use super::clock::{Clock, Waker};

const SECONDS_SHOWN: f32 = 4.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Notices>().init_resource::<Messenger>();
    app.add_systems(PostUpdate, (deliver, expire).chain());
}

pub struct Notice {
    /// A notice replaces an earlier one on the same topic.
    pub topic: String,
    pub heading: String,
    pub details: Vec<String>,
    /// A problem stays until it is mended or dismissed. Other notices fade.
    pub is_problem: bool,
    shown_at: Option<f64>,
}

#[derive(Resource, Default)]
pub struct Notices(Vec<Notice>);

impl Notices {
    pub fn inform(&mut self, heading: impl Into<String>) {
        self.post("news", heading.into(), Vec::new(), false);
    }

    pub fn problem(&mut self, topic: &str, heading: impl Into<String>, details: Vec<String>) {
        let heading = heading.into();
        warn!("{heading}: {}", details.first().map_or("", String::as_str));
        self.post(topic, heading, details, true);
    }

    pub fn faults(&mut self, topic: &str, heading: impl Into<String>, faults: &[Fault]) {
        let detail = |fault: &Fault| {
            let (line, place) = (fault.diagnostic.line, fault.diagnostic.column);
            let excerpt = fault.excerpt.as_ref().filter(|_| (line, place) != (1, 1));
            let excerpt = excerpt.map(|text| format!("\nLine {line} reads: {}", text.trim()));
            one_line(&fault.to_string()) + &excerpt.unwrap_or_default()
        };
        self.problem(topic, heading, faults.iter().map(detail).collect());
    }

    pub fn clear(&mut self, topic: &str) {
        self.0.retain(|notice| notice.topic != topic);
    }

    pub fn dismiss_all(&mut self) {
        self.0.clear();
    }

    pub fn has_problem(&self) -> bool {
        self.0.iter().any(|notice| notice.is_problem)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Notice> {
        self.0.iter()
    }

    fn post(&mut self, topic: &str, heading: String, details: Vec<String>, is_problem: bool) {
        self.clear(topic);
        self.0.push(Notice { topic: topic.into(), heading, details, is_problem, shown_at: None });
    }
}

/// Lets another thread post notices.
#[derive(Resource, Clone)]
pub struct Messenger {
    undelivered: Arc<Mutex<Notices>>,
    waker: Waker,
}

impl FromWorld for Messenger {
    fn from_world(world: &mut World) -> Self {
        Self { undelivered: Arc::default(), waker: world.get_resource_or_init::<Waker>().clone() }
    }
}

impl Messenger {
    pub fn post<T>(&self, write: impl FnOnce(&mut Notices) -> T) -> T {
        let mut notices = Notices::default();
        let result = write(&mut notices);
        self.undelivered().0.append(&mut notices.0);
        self.waker.wake();
        result
    }

    fn undelivered(&self) -> MutexGuard<'_, Notices> {
        self.undelivered.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn deliver(messenger: Res<Messenger>, mut notices: ResMut<Notices>) {
    for notice in messenger.undelivered().0.drain(..) {
        notices.clear(&notice.topic);
        notices.0.push(notice);
    }
}

fn expire(mut notices: ResMut<Notices>, mut clock: ResMut<Clock>) {
    notices.0.retain_mut(|notice| {
        let shown_at = *notice.shown_at.get_or_insert_with(|| {
            clock.settle();
            clock.now
        });
        if !notice.is_problem {
            clock.keep_watch();
        }
        notice.is_problem || clock.since(shown_at) < SECONDS_SHOWN
    });
}
