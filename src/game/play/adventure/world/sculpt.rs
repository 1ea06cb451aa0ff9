//! Turns the parts of `models.ron` into meshes.

use std::f32::consts::TAU;

use bevy::prelude::*;
use content::{
    island::{Island, Measure, Part},
    palette::{Colour, Palette},
};
use puzzles::story::Form;

use super::gltf_file;
use crate::game::{
    foundation::notices::Notices,
    presentation::diorama::{Model, props},
};

pub struct Sculptor<'a> {
    island: &'a Island,
    palette: &'a Palette,
    problems: Vec<String>,
}

fn vector((x, y, z): (Measure, Measure, Measure)) -> Vec3 {
    Vec3::new(x.0, y.0, z.0)
}

impl<'a> Sculptor<'a> {
    pub fn new(island: &'a Island, palette: &'a Palette) -> Self {
        Self { island, palette, problems: Vec::new() }
    }

    /// A thing in its present state, or a crate to stand in for it.
    pub fn thing(&mut self, form: &Form) -> Model {
        let Some(blueprint) = self.island.models.get(form.item()) else {
            let mut model = Model::default();
            let scale = if form.is_carryable(&self.island.story) { 0.55 } else { 1.3 };
            model.include(
                &props::timber_crate(self.palette),
                Transform::from_scale(Vec3::splat(scale)),
            );
            return model;
        };
        self.sculpt(&blueprint.parts, Some(form), self.palette.goal)
    }

    pub fn decor(&mut self, name: &str) -> Model {
        self.island
            .models
            .get(name)
            .map(|blueprint| self.sculpt(&blueprint.parts, None, self.palette.goal))
            .unwrap_or_default()
    }

    pub fn radius(&self, name: &str) -> f32 {
        self.island.models.radius(name)
    }

    /// Tells of any glTF file that could not be read.
    pub fn report(self, notices: &mut Notices) {
        if !self.problems.is_empty() {
            notices.problem("story", "A model cannot be read", self.problems);
        }
    }

    fn sculpt(&mut self, parts: &[Part], form: Option<&Form>, tint: Colour) -> Model {
        let (island, palette, mut model) = (self.island, self.palette, Model::default());
        let matches = |term| form.is_some_and(|form| form.matches(term, &island.story));
        for part in parts {
            let mut include = |inner: Model, transforms: &[Transform]| {
                for &transform in transforms {
                    model.include(&inner, transform);
                }
            };
            let same = [Transform::IDENTITY];
            match part {
                Part::Box(pigment, centre, size) => {
                    model.cuboid(vector(*centre), vector(*size), pigment.resolve(palette, tint))
                }
                Part::Ball(pigment, centre, radii) => model.ball(
                    vector(*centre),
                    vector(*radii).max(Vec3::splat(0.001)),
                    pigment.resolve(palette, tint),
                ),
                Part::Rock(pigment, centre, radii) => {
                    model.lump(vector(*centre), vector(*radii), pigment.resolve(palette, tint))
                }
                Part::Rod(pigment, from, to, first, last) => {
                    let (mut rod, axis) = (Model::default(), vector(*to) - vector(*from));
                    let sides = if first.0.max(last.0) < 0.1 { 6 } else { 12 };
                    rod.lathe(
                        Vec3::ZERO,
                        &[(0.0, 0.0), (first.0, 0.0), (last.0, axis.length())],
                        sides,
                        pigment.resolve(palette, tint),
                    );
                    include(
                        rod,
                        &[Transform::from_translation(vector(*from)).with_rotation(
                            Quat::from_rotation_arc(Vec3::Y, axis.normalize_or(Vec3::Y)),
                        )],
                    );
                }
                Part::Ring(pigment, centre, radius, thickness) => {
                    let section = (0..=5)
                        .map(|step| Vec2::from_angle(TAU * step as f32 / 5.0) * thickness.0)
                        .map(|offset| (radius.0 + offset.x, offset.y));
                    model.lathe_open(
                        vector(*centre),
                        &section.collect::<Vec<_>>(),
                        12,
                        pigment.resolve(palette, tint),
                    );
                }
                Part::Roof(pigment, base, size) => {
                    model.prism(vector(*base), vector(*size), 0.0, pigment.resolve(palette, tint))
                }
                Part::Move(place, turns, scale, inner) => {
                    let turns = vector(*turns).map(f32::to_radians);
                    let rotation = Quat::from_euler(EulerRot::YXZ, turns.y, turns.x, turns.z);
                    include(
                        self.sculpt(inner, form, tint),
                        &[Transform {
                            translation: vector(*place),
                            rotation,
                            scale: Vec3::splat(scale.0),
                        }],
                    );
                }
                Part::Around(count, inner) => {
                    let turns: Vec<Transform> = (0..*count)
                        .map(|copy| {
                            Transform::from_rotation(Quat::from_rotation_y(
                                TAU * f32::from(copy) / f32::from(*count),
                            ))
                        })
                        .collect();
                    include(self.sculpt(inner, form, tint), &turns);
                }
                Part::Pair(inner) => include(
                    self.sculpt(inner, form, tint),
                    &[Transform::IDENTITY, Transform::from_scale(Vec3::new(-1.0, 1.0, 1.0))],
                ),
                Part::Tint(pigment, inner) => {
                    include(self.sculpt(inner, form, pigment.resolve(palette, tint)), &same)
                }
                Part::Glow(inner) => include(self.sculpt(inner, form, tint).glowing(), &same),
                Part::When(term, inner) if matches(term) => {
                    include(self.sculpt(inner, form, tint), &same)
                }
                Part::Unless(term, inner) if !matches(term) => {
                    include(self.sculpt(inner, form, tint), &same)
                }
                Part::When(..) | Part::Unless(..) => {}
                Part::Contents(place, scale) => {
                    let inner = form
                        .and_then(Form::contents)
                        .map(|inner| self.thing(inner))
                        .unwrap_or_default();
                    include(
                        inner,
                        &[Transform::from_translation(vector(*place))
                            .with_scale(Vec3::splat(scale.0))],
                    );
                }
                Part::Use(name) => include(
                    island
                        .models
                        .get(name)
                        .map(|used| self.sculpt(&used.parts, form, tint))
                        .unwrap_or_default(),
                    &same,
                ),
                Part::File(name) => match gltf_file::read(&island.folder.join(name)) {
                    Ok(inner) => include(inner, &same),
                    Err(error) => {
                        self.problems.push(format!("{name}: {error}"));
                        include(props::timber_crate(palette), &same);
                    }
                },
            }
        }
        model
    }
}
