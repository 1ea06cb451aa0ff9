//! The generator resource: makes puzzles in the background, one ahead of the player.

use std::sync::Arc;

use bevy::prelude::*;
use content::seeds::fresh_seed;
use puzzles::{GenerateError, Generated, Kind, Request};

use crate::game::foundation::job::{Crash, Job, Jobs};

pub fn plugin(app: &mut App) {
    puzzles::for_each_kind!(K => app.init_resource::<Generator<K>>());
}

type Made<K> = Result<Generated<K>, GenerateError>;
type Outcome<K> = Result<Made<K>, Crash>;

struct Order<K: Kind> {
    request: Request<K>,
    job: Job<Made<K>>,
}

impl<K: Kind> Order<K> {
    fn would_do_for(&self, request: &Request<K>) -> bool {
        self.request.difficulty == request.difficulty && self.request.variant == request.variant
    }
}

#[derive(Resource)]
pub struct Generator<K: Kind> {
    settings: Arc<K::Settings>,
    jobs: Jobs,
    /// The puzzle that the player is waiting for.
    awaited: Option<Order<K>>,
    ahead: Option<Order<K>>,
}

impl<K: Kind> FromWorld for Generator<K> {
    fn from_world(world: &mut World) -> Self {
        let settings = K::default_settings().into();
        let jobs = world.get_resource_or_init::<Jobs>().clone();
        Self { settings, jobs, awaited: None, ahead: None }
    }
}

impl<K: Kind> Generator<K> {
    /// Asks for exactly this puzzle.
    pub fn ask_for(&mut self, request: Request<K>) {
        self.cancel();
        self.awaited = Some(self.order(request));
    }

    /// Asks for a puzzle like this one, with any seed. One that is already under way will do.
    pub fn ask_for_like(&mut self, request: &Request<K>) {
        let under_way = [&mut self.awaited, &mut self.ahead].into_iter().find_map(|order| {
            order.take_if(|order| order.would_do_for(request) && !order.job.has_crashed())
        });
        self.cancel();
        self.awaited = under_way.or_else(|| Some(self.order_like(request)));
    }

    /// Starts on the puzzle that the player is likely to want next, unless one is awaited.
    pub fn make_ahead(&mut self, request: &Request<K>) {
        if self.awaited.is_none()
            && !self.ahead.as_ref().is_some_and(|order| order.would_do_for(request))
        {
            self.ahead = Some(self.order_like(request));
        }
    }

    /// The awaited puzzle, once it is made.
    pub fn collect(&mut self) -> Option<(Request<K>, Outcome<K>)> {
        let outcome = self.awaited.as_mut()?.job.take()?;
        Some((self.awaited.take()?.request, outcome))
    }

    pub fn is_working(&self) -> bool {
        self.awaited.is_some()
    }

    /// Drops all that was made by the old settings, and starts the awaited puzzle again.
    pub fn adopt(&mut self, settings: Arc<K::Settings>) {
        self.settings = settings;
        self.ahead = None;
        if let Some(order) = self.awaited.take() {
            self.ask_for(order.request);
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
        self.awaited =
            Some(Order { request, job: Job::spawn(&self.jobs, |_| panic!("on purpose")) });
    }

    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        self.awaited.is_none() && self.ahead.is_none()
    }

    fn order_like(&self, request: &Request<K>) -> Order<K> {
        self.order(
            Request::new(request.difficulty, fresh_seed()).with_variant(request.variant.clone()),
        )
    }

    fn order(&self, request: Request<K>) -> Order<K> {
        let (settings, ordered) = (self.settings.clone(), request.clone());
        let job = Job::spawn(&self.jobs, move |cancel| {
            puzzles::generate::<K>(&settings, &ordered, cancel)
        });
        Order { request, job }
    }
}
