//! Each kind's journey in one shape, for the screens that show all kinds side by side.

use std::collections::BTreeMap;

use bevy::prelude::*;
use puzzles::journey::{Chapter, Idea, Journey, Progress, Purpose};

use crate::game::{
    foundation::schedule::Phase, presentation::boards::Board, services::tutor::Tutor,
};

pub fn plugin(app: &mut App) {
    app.init_resource::<Overviews>();
    puzzles::for_each_kind!(K => app.add_systems(Update, keep_up::<K>.in_set(Phase::Draw)));
}

pub struct Overview {
    pub title: &'static str,
    pub chapters: Vec<Chapter>,
    pub ideas: Vec<(Idea, Progress)>,
    pub skill: f64,
    /// The time of each attempt in milliseconds, and the skill after it.
    pub history: Vec<(u64, f64)>,
    /// What comes next, in words.
    pub next: String,
    /// The idea that the next puzzle is about, if any.
    pub at: Option<usize>,
    made_from: (usize, u32),
}

impl Overview {
    pub fn count(&self, least: Progress) -> usize {
        self.ideas.iter().filter(|(_, progress)| *progress >= least).count()
    }
}

/// By the kind's name.
#[derive(Resource, Default)]
pub struct Overviews(pub BTreeMap<&'static str, Overview>);

/// What a puzzle is for, in a few words.
pub fn name_purpose<K: Board>(journey: &Journey<K>, purpose: &Purpose) -> String {
    let title = |name| journey.syllabus().idea(name).map_or(name, |idea| &idea.title);
    let is_known = |name: &str| {
        let mut ideas = journey.syllabus().ideas().iter().zip(journey.progress());
        ideas.any(|(idea, progress)| idea.name == name && progress >= Progress::Known)
    };
    match purpose {
        Purpose::Lesson(name) if is_known(name) => format!("Lesson: {}", title(name)),
        Purpose::Lesson(name) => format!("New idea: {}", title(name)),
        Purpose::Twist(name) => format!("A twist: {}", title(name)),
        Purpose::Mix(name) => format!("Mixed in: {}", title(name)),
        Purpose::Test(chapter) => format!("Test: {chapter}"),
        _ => "Practice".into(),
    }
}

fn keep_up<K: Board>(tutor: Res<Tutor<K>>, mut overviews: ResMut<Overviews>) {
    let (journey, purpose) = (&tutor.journey, tutor.journey.order().purpose);
    let (made_from, next) =
        ((journey.history().len(), tutor.revision), name_purpose(journey, &purpose));
    if overviews
        .0
        .get(K::NAME)
        .is_some_and(|shown| shown.made_from == made_from && shown.next == next)
    {
        return;
    }
    let ideas = journey.syllabus().ideas();
    let at = match purpose {
        Purpose::Lesson(name) | Purpose::Twist(name) | Purpose::Mix(name) => {
            ideas.iter().position(|idea| idea.name == name)
        }
        _ => None,
    };
    let overview = Overview {
        title: K::ABOUT.title,
        chapters: journey.syllabus().chapters().to_vec(),
        ideas: ideas.iter().cloned().zip(journey.progress()).collect(),
        skill: journey.shown_skill(),
        history: journey.history().to_vec(),
        next,
        at,
        made_from,
    };
    overviews.0.insert(K::NAME, overview);
}
