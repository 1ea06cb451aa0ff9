//! Keeps the world's entities in step with what the open board draws.

mod confetti;

use std::collections::HashMap;

use bevy::prelude::*;
use content::palette::Palette;

use super::session::Table;
use crate::game::{
    foundation::{clock::Clock, schedule::Phase},
    presentation::{
        boards::Board,
        diorama::{Builder, Built, Model, Stage},
    },
    services::{reload::Live, settings::Settings},
};

pub fn plugin(app: &mut App) {
    puzzles::for_each_kind!(K => app.add_systems(Update, show_board::<K>.in_set(Phase::Draw)));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Part<P> {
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
    /// The session and the revision of the palette that the meshes were made for.
    made_for: Option<(u64, u32)>,
    pools: HashMap<Part<K::Piece>, Pool>,
}

impl<K: Board> Default for Shown<K> {
    fn default() -> Self {
        Self { made_for: None, pools: HashMap::new() }
    }
}

fn show_board<K: Board>(
    table: Option<Res<Table<K>>>,
    mut shown: Local<Shown<K>>,
    mut builder: Builder,
    mut placed: Query<(&mut Transform, &mut Visibility)>,
    mut stage: ResMut<Stage>,
    (palette, settings): (Res<Live<Palette>>, Res<Settings>),
    mut clock: ResMut<Clock>,
) {
    let session = table.as_ref().and_then(|table| table.session.as_ref());
    let wanted = session.map(|session| (session.serial, palette.revision));
    if std::mem::replace(&mut shown.made_for, wanted) != wanted {
        for entity in shown.pools.drain().flat_map(|(_, pool)| pool.entities) {
            builder.commands.entity(entity).despawn();
        }
        clock.settle();
    }
    let Some(session) = session else { return };
    let scene = session.scene(&clock, settings.reduced_motion);
    stage.subject = K::staging(scene.puzzle);

    let model = |part| -> Model {
        match part {
            Part::Scenery => K::scenery(scene.puzzle, &palette.value),
            Part::Piece(piece) => K::model(piece, &palette.value),
            Part::Confetti(colour) => confetti::flake(colour, &palette.value),
        }
    };
    let mut place = |part, transform: Transform| {
        let pool = shown.pools.entry(part).or_insert_with(|| Pool {
            built: builder.build(model(part)),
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
    K::draw(&scene, &mut |piece, transform| place(Part::Piece(piece), transform));
    for (colour, transform) in
        scene.since_solved.into_iter().flat_map(|seconds| confetti::burst(stage.subject, seconds))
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
