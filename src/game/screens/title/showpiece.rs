//! The island on the title screen.

use bevy::prelude::*;
use content::palette::Palette;

use crate::game::{
    foundation::{navigation::Screen, schedule::Phase},
    presentation::diorama::{Builder, Lighting, Model, Stage, Staging, landscape, props},
    services::reload::Live,
};

const SIDE: usize = 6;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, show.in_set(Phase::Draw).run_if(in_state(Screen::Title)));
}

/// Holds the revision of the palette that it was painted with.
#[derive(Component)]
struct Showpiece(u32);

fn show(
    mut builder: Builder,
    shown: Query<(Entity, &Showpiece)>,
    palette: Res<Live<Palette>>,
    mut stage: ResMut<Stage>,
) {
    let extent = Staging::grid(SIDE, SIDE).extent.inflate(landscape::VERGE);
    (stage.subject, stage.lighting) =
        (Staging { extent, height: 2.0, pitch: 0.56, yaw: 0.5 }, Lighting::NOON);
    match shown.single() {
        Ok((_, Showpiece(revision))) if *revision == palette.revision => return,
        Ok((stale, _)) => builder.commands.entity(stale).despawn(),
        Err(_) => {}
    }
    let built = builder.build(island(&palette.value));
    builder.spawn(
        &built,
        (Name::new("Showpiece"), Showpiece(palette.revision), DespawnOnExit(Screen::Title)),
    );
}

fn island(palette: &Palette) -> Model {
    let mut model = landscape::island(SIDE, SIDE, palette);
    let at = |x: f32, z: f32| Vec3::new(x, 0.0, z);
    for (x, y) in (1..=5).flat_map(|x| (3..=5).map(move |y| (x, y))).chain([(3, 2), (4, 2), (4, 1)])
    {
        landscape::paving(&mut model, x, y, palette);
    }
    for (x, z) in [(0.0, 2.0), (1.0, 2.0), (2.0, 2.0), (0.0, 3.0), (0.0, 4.0), (5.0, 2.0)] {
        model.block(
            at(x, z) + Vec3::Y * 0.2,
            Vec3::new(1.0, 0.52, 1.0),
            0.06,
            palette.wall.shaded(0.95 + 0.1 * landscape::chance(at(x, z), 0)),
        );
    }
    for (x, z, size) in [(-0.1, -0.1, 1.7), (1.2, 0.5, 1.3), (2.2, -0.3, 1.55), (-0.4, 1.0, 1.1)] {
        landscape::tree(&mut model, at(x, z), size, palette);
    }
    for (x, z) in [(2.7, 1.0), (-0.1, 5.2), (5.4, 1.0)] {
        landscape::bush(&mut model, at(x, z), palette);
    }
    props::goal_ring(&mut model, at(4.0, 4.0), palette);
    let place = Transform::from_translation;
    model.include(&props::timber_crate(palette), place(at(3.0, 4.0)));
    model.include(&props::finished_crate(palette), place(at(1.0, 3.0)));
    model.include(
        &props::keeper(palette),
        place(at(2.0, 4.6)).with_rotation(Quat::from_rotation_y(0.8)).with_scale(Vec3::splat(1.25)),
    );
    model.include(&lighthouse(palette), place(at(4.1, -0.05)));
    model
}

fn lighthouse(palette: &Palette) -> Model {
    let mut model = Model::default();
    let mut turn = |profile: &[(f32, f32)], colour| model.lathe(Vec3::ZERO, profile, 10, colour);
    turn(&[(0.85, -0.05), (0.78, 0.22)], palette.stone);
    let radius = |height: f32| 0.68 - 0.1 * height;
    for (band, colour) in
        [palette.paper, palette.goal, palette.paper, palette.goal].into_iter().enumerate()
    {
        let (bottom, top) = (0.2 + 0.55 * band as f32, 0.75 + 0.55 * band as f32);
        turn(&[(radius(bottom), bottom), (radius(top), top)], colour);
    }
    turn(&[(0.44, 2.4), (0.62, 2.5), (0.62, 2.58)], palette.bark);
    turn(&[(0.32, 2.58), (0.32, 3.0)], palette.timber.shaded(1.25));
    turn(&[(0.0, 3.0), (0.5, 3.0), (0.0, 3.5)], palette.goal);
    model.block(Vec3::new(0.0, 0.48, 0.6), Vec3::new(0.3, 0.52, 0.14), 0.05, palette.bark);
    model
}
