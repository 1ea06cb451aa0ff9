//! The generator resource: makes puzzles in the background, one ahead of the player.

use std::sync::Arc;

use bevy::prelude::*;
use content::seeds::fresh_seed;
use puzzles::{
    GenerateError, Request,
    journey::{Brief, Journey, Task, Teach, Unserved},
    search::Cancel,
};

use crate::game::foundation::job::{Crash, Job, Jobs};

pub fn plugin(app: &mut App) {
    puzzles::for_each_kind!(K => app.init_resource::<Generator<K>>());
}

/// What can be asked for.
#[derive(Clone)]
pub enum Wanted<K: Teach> {
    Graded(Request<K>),
    /// The Journey's next puzzle, from a seed.
    Next(Arc<Journey<K>>, u64),
    /// A lock's puzzle, after any lessons that it needs.
    Lock(Arc<Journey<K>>, Request<K>),
}

pub struct Made<K: Teach> {
    pub puzzle: K::Puzzle,
    pub solution: Vec<K::Move>,
    pub brief: Option<Brief>,
}

/// Which file asks for what cannot be made.
pub enum Unmet {
    Rules(GenerateError),
    Syllabus(Unserved),
}

/// The puzzles in the order in which they are played.
type Delivery<K> = Result<Vec<Made<K>>, Unmet>;
type Outcome<K> = Result<Delivery<K>, Crash>;

impl<K: Teach> Wanted<K> {
    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Graded(a), Self::Graded(b)) | (Self::Lock(_, a), Self::Lock(_, b)) => {
                (a.difficulty, a.rating, &a.variant) == (b.difficulty, b.rating, &b.variant)
            }
            (Self::Next(a, _), Self::Next(b, _)) => {
                std::ptr::eq(a.syllabus(), b.syllabus()) && a.order().is_like(&b.order())
            }
            _ => false,
        }
    }

    fn with_fresh_seed(&self) -> Self {
        let mut wanted = self.clone();
        match &mut wanted {
            Self::Graded(request) | Self::Lock(_, request) => request.seed = fresh_seed(),
            Self::Next(_, seed) => *seed = fresh_seed(),
        }
        wanted
    }

    fn make(&self, settings: &K::Settings, cancel: &Cancel) -> Delivery<K> {
        let tasks = match self {
            Self::Graded(request) => {
                let made = puzzles::generate(settings, request, cancel).map_err(Unmet::Rules)?;
                return Ok(vec![Made {
                    puzzle: made.puzzle,
                    solution: made.solution,
                    brief: None,
                }]);
            }
            Self::Next(journey, seed) => {
                journey.serve(settings, *seed, cancel).map(|task| vec![task])
            }
            Self::Lock(journey, request) => {
                journey.serve_lock(settings, request.difficulty, request.seed, cancel)
            }
        };
        let made =
            |Task { puzzle, solution, brief, .. }| Made { puzzle, solution, brief: Some(brief) };
        Ok(tasks.map_err(Unmet::Syllabus)?.into_iter().map(made).collect())
    }
}

struct Order<K: Teach> {
    wanted: Wanted<K>,
    job: Job<Delivery<K>>,
}

#[derive(Resource)]
pub struct Generator<K: Teach> {
    settings: Arc<K::Settings>,
    jobs: Jobs,
    /// The puzzle that the player is waiting for.
    awaited: Option<Order<K>>,
    ahead: Option<Order<K>>,
}

impl<K: Teach> FromWorld for Generator<K> {
    fn from_world(world: &mut World) -> Self {
        let settings = K::default_settings().into();
        let jobs = world.get_resource_or_init::<Jobs>().clone();
        Self { settings, jobs, awaited: None, ahead: None }
    }
}

impl<K: Teach> Generator<K> {
    /// Asks for exactly this puzzle.
    pub fn ask_for(&mut self, wanted: Wanted<K>) {
        self.cancel();
        self.awaited = Some(self.order(wanted));
    }

    /// Asks for a puzzle like this one, with any seed. One that is already under way will do.
    pub fn ask_for_like(&mut self, wanted: &Wanted<K>) {
        let under_way = [&mut self.awaited, &mut self.ahead].into_iter().find_map(|order| {
            order.take_if(|order| order.wanted.is_like(wanted) && !order.job.has_crashed())
        });
        self.cancel();
        self.awaited = under_way.or_else(|| Some(self.order(wanted.with_fresh_seed())));
    }

    /// Starts on the puzzle that the player is likely to want next, unless one is awaited.
    pub fn make_ahead(&mut self, wanted: &Wanted<K>) {
        if self.awaited.is_none()
            && !self.ahead.as_ref().is_some_and(|order| order.wanted.is_like(wanted))
        {
            self.ahead = Some(self.order(wanted.with_fresh_seed()));
        }
    }

    /// The awaited puzzle, once it is made.
    pub fn collect(&mut self) -> Option<(Wanted<K>, Outcome<K>)> {
        let outcome = self.awaited.as_mut()?.job.take()?;
        Some((self.awaited.take()?.wanted, outcome))
    }

    pub fn is_working(&self) -> bool {
        self.awaited.is_some()
    }

    /// Drops all that was made by the old settings, and starts the awaited puzzle again.
    pub fn adopt(&mut self, settings: Arc<K::Settings>) {
        self.settings = settings;
        self.ahead = None;
        if let Some(order) = self.awaited.take() {
            self.ask_for(order.wanted);
        }
    }

    pub fn cancel(&mut self) {
        (self.awaited, self.ahead) = (None, None);
    }

    #[cfg(test)]
    pub fn has_one_ready(&self) -> bool {
        self.ahead.as_ref().is_some_and(|order| order.job.is_done())
    }

    #[cfg(test)]
    pub fn crash(&mut self, request: Request<K>) {
        self.awaited = Some(Order {
            wanted: Wanted::Graded(request),
            job: Job::spawn(&self.jobs, |_| panic!("on purpose")),
        });
    }

    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        self.awaited.is_none() && self.ahead.is_none()
    }

    fn order(&self, wanted: Wanted<K>) -> Order<K> {
        let (settings, ordered) = (self.settings.clone(), wanted.clone());
        Order { wanted, job: Job::spawn(&self.jobs, move |cancel| ordered.make(&settings, cancel)) }
    }
}
