//! Whatever is opened is first read and parsed in the background. The latest request wins.

use bevy::prelude::*;

use super::{
    clock::Clock,
    job::{Job, Jobs},
    schedule::Phase,
};

/// Most things open within a frame or two, and a notice of that would only flicker.
const SECONDS_UNANNOUNCED: f32 = 0.4;

pub fn plugin(app: &mut App) {
    app.init_resource::<Doorway>().add_systems(Update, admit.after(Phase::Open).before(Phase::Act));
}

type Arrival = Box<dyn FnOnce(&mut World) + Send>;

#[derive(Resource)]
pub struct Doorway {
    jobs: Jobs,
    reading: Option<Job<Arrival>>,
    busy_since: Option<f64>,
}

impl FromWorld for Doorway {
    fn from_world(world: &mut World) -> Self {
        Self { jobs: world.get_resource_or_init::<Jobs>().clone(), reading: None, busy_since: None }
    }
}

impl Doorway {
    /// Runs `read` in the background, and then the system `arrive` on its result.
    pub fn open<T: Send + 'static, M>(
        &mut self,
        read: impl FnOnce() -> T + Send + 'static,
        arrive: impl IntoSystem<In<T>, (), M> + Send + 'static,
    ) {
        self.reading = Some(Job::spawn(&self.jobs, move |_| -> Arrival {
            let read = read();
            Box::new(move |world| {
                world.run_system_cached_with(arrive, read).expect("the shell's resources exist");
            })
        }));
    }

    pub fn is_busy(&self) -> bool {
        self.reading.is_some()
    }

    /// Whether the player has waited long enough to be told.
    pub fn is_slow(&self, clock: &Clock) -> bool {
        self.busy_since.is_some_and(|since| clock.since(since) > SECONDS_UNANNOUNCED)
    }
}

fn admit(world: &mut World) {
    if let Some(arrival) = Job::finish(&mut world.resource_mut::<Doorway>().reading) {
        world.resource_mut::<Clock>().settle();
        if let Ok(arrive) = arrival {
            arrive(world);
        }
    }
    world.resource_scope(|world, mut doorway: Mut<Doorway>| {
        let mut clock = world.resource_mut::<Clock>();
        doorway.busy_since = doorway.is_busy().then(|| doorway.busy_since.unwrap_or(clock.now));
        if doorway.is_busy() {
            clock.keep_watch();
        }
    });
}
