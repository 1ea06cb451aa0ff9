//! Keeps the world's entities in step with what the open board draws.

mod lens;

use std::collections::HashMap;

use bevy::prelude::*;
use content::{
    island::Interior,
    palette::{Colour, Palette},
};

pub use self::lens::Lens;
use super::session::Table;
use crate::game::{
    foundation::{action::Action, clock::Clock, navigation::Screen, schedule::Phase},
    presentation::{
        boards::Board,
        diorama::{
            Builder, Built, Lighting, Model, Stage, confetti,
            places::{self, Plot},
        },
    },
    services::{reload::Live, settings::Settings},
};

pub fn plugin(app: &mut App) {
    app.init_resource::<Backdrop>().init_resource::<Lens>();
    puzzles::for_each_kind!(K => app.add_systems(Update, show_board::<K>.in_set(Phase::Draw)));
}

const SECONDS_TO_ARRIVE: f32 = 0.8;

/// Where the lock that was last entered stands.
#[derive(Resource, Default)]
pub enum Backdrop {
    #[default]
    Unknown,
    Inside(Interior),
    Beside(Surroundings),
}

pub struct Surroundings {
    pub ground: Colour,
    pub lighting: Lighting,
    /// Each with its radius. The first is the thing that the lock is on.
    pub things: Vec<(Model, f32)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Part<P> {
    Place,
    Scenery,
    Piece(P),
    Confetti(u32),
}

/// The entities that show one part. Those a frame has no use for are hidden, not despawned.
struct Pool {
    built: Built,
    entities: Vec<Entity>,
    used: usize,
}

struct Shown<K: Board> {
    /// The session, the revision of the palette and the graphics setting that the meshes were made for.
    made_for: Option<(u64, u32, bool)>,
    pools: HashMap<Part<K::Piece>, Pool>,
}

impl<K: Board> Default for Shown<K> {
    fn default() -> Self {
        Self { made_for: None, pools: HashMap::new() }
    }
}

fn show_board<K: Board>(
    (table, screen): (Option<Res<Table<K>>>, Res<State<Screen>>),
    mut shown: Local<Shown<K>>,
    mut builder: Builder,
    mut placed: Query<(&mut Transform, &mut Visibility)>,
    (mut stage, mut lens, mut actions): (ResMut<Stage>, ResMut<Lens>, MessageReader<Action>),
    (palette, settings, backdrop): (Res<Live<Palette>>, Res<Settings>, Res<Backdrop>),
    mut clock: ResMut<Clock>,
) {
    // The table is laid a frame before the last screen is cleared away.
    let table = table.filter(|_| *screen == Screen::Playing);
    let session = table.as_ref().and_then(|table| table.session.as_ref());
    let is_lock = table.as_ref().is_some_and(|table| table.lock.is_some());
    // A solved lock stays in view until the island, or the next board, takes its place.
    if is_lock && session.is_none() {
        return;
    }
    let wanted = session.map(|session| (session.serial, palette.revision, builder.is_high()));
    if std::mem::replace(&mut shown.made_for, wanted) != wanted || backdrop.is_changed() {
        for entity in shown.pools.drain().flat_map(|(_, pool)| pool.entities) {
            builder.commands.entity(entity).despawn();
        }
        clock.settle();
    }
    let Some(session) = session else { return };
    let scene = session.scene(&clock, settings.reduced_motion);
    let (interior, surroundings) = match &*backdrop {
        Backdrop::Inside(interior) if is_lock => (*interior, None),
        Backdrop::Beside(surroundings) if is_lock => (K::PLACE, Some(surroundings)),
        _ => (K::PLACE, None),
    };
    stage.subject = K::staging(scene.puzzle);
    stage.lighting = surroundings.map_or(Lighting::NOON, |it| it.lighting);
    if stage.approach > 0.0 {
        let step = if settings.reduced_motion { 1.0 } else { clock.delta / SECONDS_TO_ARRIVE };
        stage.approach = (stage.approach - step).max(0.0);
        clock.keep_moving();
    }
    let whole = stage.subject.extent;
    let focus = K::focus(scene.puzzle, scene.moment.state).map(Vec3::xz);
    let sight = lens::Sight { serial: session.serial, whole, room: stage.area.size(), focus };
    stage.subject.extent = lens.frame(&sight, actions.read());
    let plot = Plot::new(whole);

    let model = |part| -> Model {
        match part {
            Part::Place => match surroundings {
                Some(it) => places::clearing(plot, it.ground, &it.things, &palette.value),
                None => places::interior(interior, plot, &palette.value),
            },
            Part::Scenery => K::scenery(scene.puzzle, &palette.value),
            Part::Piece(piece) => K::model(piece, &palette.value),
            Part::Confetti(colour) => confetti::flake(colour, &palette.value),
        }
    };
    let mut place = |part, transform: Transform| {
        let pool = shown.pools.entry(part).or_insert_with(|| Pool {
            built: match part {
                Part::Place => builder.build_backdrop(model(part)),
                Part::Scenery => builder.build_board(model(part)),
                _ => builder.build(model(part)),
            },
            entities: Vec::new(),
            used: 0,
        });
        match pool.entities.get(pool.used).and_then(|&entity| placed.get_mut(entity).ok()) {
            Some((mut at, mut visibility)) => {
                at.set_if_neq(transform);
                visibility.set_if_neq(Visibility::Inherited);
            }
            None => pool
                .entities
                .push(builder.spawn(&pool.built, (Name::new(format!("{part:?}")), transform))),
        }
        pool.used += 1;
    };
    place(Part::Scenery, Transform::IDENTITY);
    place(Part::Place, Transform::IDENTITY);
    K::draw(&scene, &mut |piece, transform| place(Part::Piece(piece), transform));
    for (colour, transform) in scene
        .since_solved
        .into_iter()
        .flat_map(|seconds| confetti::burst(stage.subject.extent, seconds))
    {
        place(Part::Confetti(colour), transform);
    }

    for pool in shown.pools.values_mut() {
        let mut spare = placed.iter_many_mut(&pool.entities[std::mem::take(&mut pool.used)..]);
        while let Some((_, mut visibility)) = spare.fetch_next() {
            visibility.set_if_neq(Visibility::Hidden);
        }
    }
}
