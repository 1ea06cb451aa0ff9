//! The model of the player in each kind. Every puzzle counts towards it, wherever it is played.

use std::{sync::Arc, time::Duration};

use bevy::prelude::*;
use puzzles::{
    Aim, Verdict,
    journey::{Brief, Journey, Learner, Outcome, Syllabus, Teach, Wish},
    search::Budget,
};

use super::{reload::Live, save::Store};
use crate::game::foundation::{
    clock::Clock,
    job::{Job, Jobs},
    schedule::Phase,
};

/// A puzzle that takes longer to rate is not counted, and one that takes longer to perfect has no par.
const PATIENCE: Duration = Duration::from_secs(4);
const MEMORY: usize = 256 << 20;

pub fn plugin(app: &mut App) {
    puzzles::for_each_kind!(K => {
        app.init_resource::<Tutor<K>>().add_systems(Update, follow::<K>.in_set(Phase::Reload))
    });
}

/// What came of the puzzle that was finished last. It fills in as the puzzle is measured.
pub struct Report<K: Teach> {
    pub puzzle: K::Puzzle,
    pub brief: Option<Brief>,
    /// The least that the first count of the tally can be.
    pub par: Option<u32>,
    /// How the skill moved, if this was the first attempt.
    pub gain: Option<f64>,
}

struct Review<K: Teach> {
    puzzle: K::Puzzle,
    outcome: Outcome,
    job: Job<(Option<Brief>, Option<u32>)>,
}

#[derive(Resource)]
pub struct Tutor<K: Teach> {
    pub journey: Arc<Journey<K>>,
    /// That of the syllabus in use.
    pub revision: u32,
    pub report: Option<Report<K>>,
    reviews: Vec<Review<K>>,
    /// The journey as it will be if this puzzle is won.
    hoped: Option<(K::Puzzle, Arc<Journey<K>>)>,
    store: Store,
    jobs: Jobs,
}

fn save_name<K: Teach>() -> String {
    format!("saves/{}-learner.json", K::NAME)
}

fn now() -> u64 {
    jiff::Timestamp::now().as_millisecond().unsigned_abs()
}

impl<K: Teach> FromWorld for Tutor<K> {
    fn from_world(world: &mut World) -> Self {
        let store = world.get_resource_or_init::<Store>().clone();
        let learner = store.load(&save_name::<K>(), Ok).unwrap_or_default();
        Self {
            journey: Journey::new(Syllabus::built_in().into(), learner).into(),
            revision: 0,
            report: None,
            reviews: Vec::new(),
            hoped: None,
            store,
            jobs: world.get_resource_or_init::<Jobs>().clone(),
        }
    }
}

impl<K: Teach> Tutor<K> {
    fn change(&mut self, change: impl FnOnce(&mut Journey<K>)) {
        self.hoped = None;
        change(Arc::make_mut(&mut self.journey));
        self.store.save_merging(&save_name::<K>(), self.journey.learner().clone(), Learner::merge);
    }

    pub fn wish(&mut self, wish: Wish) {
        self.change(|journey| journey.wish(wish, now()));
    }

    /// Counts an attempt that has ended. A puzzle with no brief is counted once it has been rated.
    pub fn review(
        &mut self,
        puzzle: &K::Puzzle,
        brief: Option<Brief>,
        outcome: Outcome,
        settings: Arc<K::Settings>,
    ) {
        self.report = Some(Report { puzzle: puzzle.clone(), brief: None, par: None, gain: None });
        let (measured, is_rated) = (puzzle.clone(), brief.is_some());
        self.count(puzzle, brief, outcome);
        let job = Job::spawn(&self.jobs, move |cancel| {
            let budget =
                || Budget::unlimited().with_time(PATIENCE).with_memory(MEMORY).with_cancel(cancel);
            let brief =
                (!is_rated).then(|| Brief::of::<K>(&settings, &measured, &budget())).flatten();
            let par = match K::solve(&measured, &K::start(&measured), Aim::Optimal, &mut budget()) {
                Verdict::Solved(moves) => K::tally(&measured, &moves).first().map(|count| count.1),
                _ => None,
            };
            (brief, par)
        });
        self.reviews.push(Review { puzzle: puzzle.clone(), outcome, job });
    }

    fn count(&mut self, puzzle: &K::Puzzle, brief: Option<Brief>, outcome: Outcome) {
        let Some(brief) = brief else { return };
        let before = (!self.journey.has_tried(puzzle)).then(|| self.journey.shown_skill());
        if before.is_some() {
            self.change(|journey| journey.note(puzzle, brief.clone(), outcome, now()));
        }
        if let Some(report) = self.report.as_mut().filter(|report| report.puzzle == *puzzle) {
            report.gain = before.map(|before| self.journey.shown_skill() - before);
            report.brief = Some(brief);
        }
    }

    /// The journey that is likeliest to follow a puzzle, for making the next one ahead.
    pub fn after_winning(&mut self, puzzle: &K::Puzzle, brief: &Brief) -> Arc<Journey<K>> {
        self.hoped.take_if(|(hoped, _)| hoped != puzzle);
        let hope = || {
            let mut journey = (*self.journey).clone();
            journey.note(puzzle, brief.clone(), Outcome::Clean, now());
            (puzzle.clone(), journey.into())
        };
        self.hoped.get_or_insert_with(hope).1.clone()
    }
}

fn follow<K: Teach>(
    mut tutor: ResMut<Tutor<K>>,
    syllabus: Res<Live<Syllabus<K>>>,
    mut clock: ResMut<Clock>,
) {
    if tutor.revision != syllabus.revision {
        let journey = Journey::new(syllabus.value.clone(), tutor.journey.learner().clone());
        (tutor.journey, tutor.revision, tutor.hoped) = (journey.into(), syllabus.revision, None);
    }
    for mut review in std::mem::take(&mut tutor.reviews) {
        let Some(measured) = review.job.take() else {
            tutor.reviews.push(review);
            continue;
        };
        let (brief, par) = measured.unwrap_or_default();
        tutor.count(&review.puzzle, brief, review.outcome);
        if let Some(report) = tutor.report.as_mut().filter(|report| report.puzzle == review.puzzle)
        {
            report.par = par;
        }
        clock.settle();
    }
}
