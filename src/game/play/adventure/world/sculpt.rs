//! Turns the parts of `models.ron` into meshes.

use std::f32::consts::TAU;

use bevy::prelude::*;
use content::{
    island::{Activity, Island, Measure, Part, Pigment, Seconds},
    palette::{Colour, Palette},
};
use puzzles::story::Form;

use crate::game::presentation::diorama::{Model, Motion, Pattern, props};

/// How far the wind moves a swaying part, as a share of its height.
const SWAY: f32 = 0.035;

#[derive(Clone, Copy)]
pub struct Sculptor<'a> {
    island: &'a Island,
    palette: &'a Palette,
    // What the enclosing parts have said.
    form: Option<&'a Form>,
    tint: Colour,
    during: Option<Activity>,
}

fn vector((x, y, z): (Measure, Measure, Measure)) -> Vec3 {
    Vec3::new(x.0, y.0, z.0)
}

impl<'a> Sculptor<'a> {
    pub fn new(island: &'a Island, palette: &'a Palette) -> Self {
        Self { island, palette, form: None, tint: palette.goal, during: None }
    }

    /// A thing in its present state, or a crate to stand in for it.
    pub fn thing(self, form: &'a Form) -> Model {
        let Some(blueprint) = self.island.models.get(form.item()) else {
            let mut model = Model::default();
            let scale = if form.is_carryable(&self.island.story) { 0.55 } else { 1.3 };
            model.include(
                &props::timber_crate(self.palette),
                Transform::from_scale(Vec3::splat(scale)),
            );
            return model;
        };
        Self { form: Some(form), ..Self::new(self.island, self.palette) }.sculpt(&blueprint.parts)
    }

    /// Whether a thing turns to the player.
    pub fn is_alive(island: &Island, form: &Form) -> bool {
        let said = island.models.get(form.item()).and_then(|blueprint| blueprint.alive);
        said.unwrap_or_else(|| form.greeting(&island.story).is_some())
    }

    /// A thing as it stands on the island. One that is alive and was given no motion still breathes,
    /// and nods as it speaks.
    pub fn living(self, form: &'a Form) -> Model {
        let model = self.thing(form);
        if model.has_motion() || !Self::is_alive(self.island, form) {
            return model;
        }
        let nod = Motion::new(Pattern::Swing(Vec3::new(0.09, 0.0, 0.03)), Vec3::ZERO, 0.7);
        model.moving(nod.during(Activity::Talk)).moving(props::breath())
    }

    /// The hero, who wears the model of the player's item if there is one.
    pub fn hero(self, facets: &'a [Form]) -> Model {
        let mut costume = Model::default();
        for form in facets {
            costume.add(Self { form: Some(form), ..self }.named(form.item()));
        }
        props::keeper_in(costume, self.palette)
    }

    pub fn named(self, name: &str) -> Model {
        self.island
            .models
            .get(name)
            .map(|blueprint| self.sculpt(&blueprint.parts))
            .unwrap_or_default()
    }

    pub fn radius(self, name: &str) -> f32 {
        self.island.models.radius(name)
    }

    fn sculpt(self, parts: &[Part]) -> Model {
        let mut model = Model::default();
        for part in parts {
            model.add(self.part(part));
        }
        model
    }

    fn part(self, part: &Part) -> Model {
        let mut model = Model::default();
        let paint = |pigment: &Pigment| pigment.resolve(self.palette, self.tint);
        let matches = |term| self.form.is_some_and(|form| form.matches(term, &self.island.story));
        let motion = |pattern, pivot: Vec3, Seconds(seconds)| Motion {
            during: self.during,
            ..Motion::new(pattern, pivot, seconds)
        };
        let radians = |degrees| vector(degrees).map(f32::to_radians);
        match *part {
            Part::Box(ref pigment, centre, size) => {
                model.cuboid(vector(centre), vector(size), paint(pigment))
            }
            Part::Ball(ref pigment, centre, radii) => {
                model.ball(vector(centre), vector(radii).max(Vec3::splat(0.001)), paint(pigment))
            }
            Part::Rock(ref pigment, centre, radii) => {
                model.lump(vector(centre), vector(radii), paint(pigment))
            }
            Part::Rod(ref pigment, from, to, first, last) => {
                return rod([vector(from), vector(to)], [first.0, last.0], paint(pigment));
            }
            Part::Ring(ref pigment, centre, radius, thickness) => {
                let section = (0..=5)
                    .map(|step| Vec2::from_angle(TAU * step as f32 / 5.0) * thickness.0)
                    .map(|offset| (radius.0 + offset.x, offset.y));
                model.lathe_open(vector(centre), &section.collect::<Vec<_>>(), 12, paint(pigment));
            }
            Part::Roof(ref pigment, base, size) => {
                model.prism(vector(base), vector(size), 0.0, paint(pigment))
            }
            Part::Move(place, turns, scale, ref inner) => {
                let turns = radians(turns);
                let rotation = Quat::from_euler(EulerRot::YXZ, turns.y, turns.x, turns.z);
                model.include(
                    &self.sculpt(inner),
                    Transform { translation: vector(place), rotation, scale: Vec3::splat(scale.0) },
                );
            }
            Part::Around(count, ref inner) => {
                let inner = self.sculpt(inner);
                for copy in 0..count {
                    let turn = Quat::from_rotation_y(TAU * f32::from(copy) / f32::from(count));
                    model.include(&inner, Transform::from_rotation(turn));
                }
            }
            Part::Pair(ref inner) => {
                let inner = self.sculpt(inner);
                model.include(&inner, Transform::from_scale(Vec3::new(-1.0, 1.0, 1.0)));
                model.add(inner);
            }
            Part::Tint(ref pigment, ref inner) => {
                return Self { tint: paint(pigment), ..self }.sculpt(inner);
            }
            Part::Glow(ref inner) => return self.sculpt(inner).shining(),
            Part::Swing(pivot, degrees, seconds, ref inner) => {
                return self.sculpt(inner).moving(motion(
                    Pattern::Swing(radians(degrees)),
                    vector(pivot),
                    seconds,
                ));
            }
            Part::Spin(pivot, axis, seconds, ref inner) => {
                return self.sculpt(inner).moving(motion(
                    Pattern::Spin(vector(axis)),
                    vector(pivot),
                    seconds,
                ));
            }
            Part::Turn(pivot, degrees, ref inner) => {
                return self.sculpt(inner).moving(motion(
                    Pattern::Turn(radians(degrees)),
                    vector(pivot),
                    Seconds(1.0),
                ));
            }
            Part::Bob(offset, seconds, ref inner) => {
                return self.sculpt(inner).moving(motion(
                    Pattern::Bob(vector(offset)),
                    Vec3::ZERO,
                    seconds,
                ));
            }
            Part::Flicker(pivot, share, seconds, ref inner) => {
                return self.sculpt(inner).moving(motion(
                    Pattern::Flicker(share.0),
                    vector(pivot),
                    seconds,
                ));
            }
            Part::Drift(place, offset, seconds, count, ref inner) => {
                let (inner, drift) = (
                    self.sculpt(inner),
                    motion(Pattern::Drift(vector(offset)), Vec3::ZERO, seconds),
                );
                for copy in 0..count {
                    let phase = (f32::from(copy) + 0.5) / f32::from(count);
                    model.include(
                        &inner.clone().moving(Motion { phase, ..drift }),
                        Transform::from_translation(vector(place)),
                    );
                }
            }
            Part::Sway(ref inner) => return self.sculpt(inner).swaying(0.0, SWAY),
            Part::During(activity, ref inner) => {
                return Self { during: Some(activity), ..self }.sculpt(inner);
            }
            Part::When(ref term, ref inner) if matches(term) => return self.sculpt(inner),
            Part::Unless(ref term, ref inner) if !matches(term) => return self.sculpt(inner),
            Part::When(..) | Part::Unless(..) => {}
            Part::Contents(place, scale) => {
                if let Some(inner) = self.form.and_then(Form::contents) {
                    model.include(
                        &self.thing(inner),
                        Transform::from_translation(vector(place)).with_scale(Vec3::splat(scale.0)),
                    );
                }
            }
            Part::Use(ref name) => return self.named(name),
            Part::File(ref name) => {
                let file = self.island.models.file(name).cloned();
                return file.map_or_else(|| props::timber_crate(self.palette), Model::imported);
            }
        }
        model
    }
}

fn rod([from, to]: [Vec3; 2], [first, last]: [f32; 2], colour: Colour) -> Model {
    let (mut upright, mut model, axis) = (Model::default(), Model::default(), to - from);
    let sides = if first.max(last) < 0.1 { 6 } else { 12 };
    upright.lathe(Vec3::ZERO, &[(0.0, 0.0), (first, 0.0), (last, axis.length())], sides, colour);
    let turn = Quat::from_rotation_arc(Vec3::Y, axis.normalize_or(Vec3::Y));
    model.include(&upright, Transform::from_translation(from).with_rotation(turn));
    model
}
