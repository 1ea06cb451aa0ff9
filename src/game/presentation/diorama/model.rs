//! Low-poly models, composed from a few shapes into one mesh with its colours in the vertices.

use std::{
    f32::consts::TAU,
    mem::take,
    sync::{Arc, LazyLock},
};

use bevy::{asset::RenderAssetUsages, mesh::PrimitiveTopology, prelude::*};
use content::{island::ModelFile, palette::Colour};

use super::Motion;

// The finishes that `paint.wgsl` knows.
const SHINING: f32 = -1.0;
const IN_FRONT: f32 = -2.0;
const WATER: f32 = 1.0;
/// A board's floor lies at 0, and what is painted on it no higher than this.
const FLOOR: f32 = 0.02;

/// What a mesh needs of the shader. A software renderer pays even for a branch that it does not take.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Needs {
    pub water: bool,
    pub yielding: bool,
    pub shadows: bool,
}

#[derive(Clone, Default)]
pub struct Model {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    colours: Vec<[f32; 4]>,
    /// How far the wind moves each vertex, and its finish.
    traits: Vec<[f32; 2]>,
    is_mark: bool,
    pub(super) limbs: Vec<(Motion, Model)>,
    pub(super) files: Vec<(Arc<ModelFile>, Transform)>,
}

impl Model {
    /// A model that is a sign to the player and no object: it takes no light and casts no shadow.
    pub fn mark() -> Self {
        Self { is_mark: true, ..default() }
    }

    pub fn height(&self) -> f32 {
        self.triangles().iter().flat_map(|(corners, ..)| corners).map(|at| at.y).fold(0.0, f32::max)
    }

    /// A flat, convex face, whose corners run anticlockwise as seen from its front.
    pub fn face(&mut self, corners: &[Vec3], colour: Colour) {
        for pair in corners[1..].windows(2) {
            let triangle = [corners[0], pair[0], pair[1]];
            if let Some(normal) = (pair[0] - corners[0]).cross(pair[1] - corners[0]).try_normalize()
            {
                for corner in triangle {
                    self.vertex(corner, normal, colour);
                }
            }
        }
    }

    /// A level polygon that faces up, whichever way round its corners are given.
    pub fn patch(&mut self, corners: &[Vec2], height: f32, colour: Colour) {
        let mut corners: Vec<Vec3> =
            corners.iter().map(|corner| Vec3::new(corner.x, height, corner.y)).collect();
        if (corners[1] - corners[0]).cross(corners[2] - corners[0]).y < 0.0 {
            corners.reverse();
        }
        self.face(&corners, colour);
    }

    pub fn rectangle(&mut self, centre: Vec3, size: Vec2, colour: Colour) {
        let corners = [(-1.0, -1.0), (-1.0, 1.0), (1.0, 1.0), (1.0, -1.0)]
            .map(|(x, y)| centre.xz() + Vec2::new(x, y) * size / 2.0);
        self.patch(&corners, centre.y, colour);
    }

    /// A level line with square ends.
    pub fn stroke(&mut self, from: Vec2, to: Vec2, width: f32, height: f32, colour: Colour) {
        let along = (to - from).normalize_or_zero() * width / 2.0;
        let (from, to, across) = (from - along, to + along, along.perp());
        self.patch(&[from - across, from + across, to + across, to - across], height, colour);
    }

    pub fn disc(&mut self, centre: Vec3, radius: f32, colour: Colour) {
        self.face(&circle(centre, radius, 24), colour);
    }

    /// A skin over rings of equally many points, from the bottom up, closed at the top.
    pub fn loft(&mut self, rings: &[Vec<Vec3>], colour: Colour) {
        self.skin(rings, colour);
        if let Some(top) = rings.last() {
            self.face(top, colour);
        }
    }

    fn skin(&mut self, rings: &[Vec<Vec3>], colour: Colour) {
        for (lower, upper) in rings.iter().zip(&rings[1..]) {
            for (this, next) in (0..lower.len()).map(|index| (index, (index + 1) % lower.len())) {
                self.face(&[lower[this], lower[next], upper[next], upper[this]], colour);
            }
        }
    }

    /// A shape turned about the vertical, from (radius, height) pairs going up.
    pub fn lathe(&mut self, base: Vec3, profile: &[(f32, f32)], sides: usize, colour: Colour) {
        self.loft(&turned(base, profile, sides), colour);
    }

    /// The same with no lid, as for a ring.
    pub fn lathe_open(&mut self, base: Vec3, profile: &[(f32, f32)], sides: usize, colour: Colour) {
        self.skin(&turned(base, profile, sides), colour);
    }

    pub fn cuboid(&mut self, centre: Vec3, size: Vec3, colour: Colour) {
        self.prism(centre - Vec3::Y * size.y / 2.0, size, size.z, colour);
    }

    /// A closed solid on a rectangle, narrowing in z to a top of depth `ridge`.
    pub fn prism(&mut self, base: Vec3, size: Vec3, ridge: f32, colour: Colour) {
        let ring = |height: f32, depth: f32| {
            [(1.0, -1.0), (-1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)]
                .map(|(x, z)| base + Vec3::new(x * size.x / 2.0, height, z * depth / 2.0))
                .to_vec()
        };
        let bottom = ring(0.0, size.z);
        self.face(&bottom.iter().rev().copied().collect::<Vec<_>>(), colour);
        self.loft(&[bottom, ring(size.y, ridge)], colour);
    }

    /// A box with its upper and upright edges cut off by `bevel`.
    pub fn block(&mut self, centre: Vec3, size: Vec3, bevel: f32, colour: Colour) {
        let ring = |inset: f32, height: f32| {
            rounded_rectangle(
                centre + Vec3::Y * height,
                size.xz() - 2.0 * inset,
                bevel - inset / 2.0,
                1,
            )
        };
        let top = size.y / 2.0;
        self.loft(&[ring(0.0, -top), ring(0.0, top - bevel), ring(bevel, top)], colour);
    }

    /// A faceted ellipsoid.
    pub fn lump(&mut self, centre: Vec3, radii: Vec3, colour: Colour) {
        for triangle in sphere(0) {
            self.face(&triangle.map(|corner| centre + corner * radii), colour);
        }
    }

    /// A smooth ellipsoid.
    pub fn ball(&mut self, centre: Vec3, radii: Vec3, colour: Colour) {
        let detail = match radii.max_element() {
            ..0.06 => 0,
            ..0.18 => 1,
            ..0.39 => 2,
            _ => 4,
        };
        for &corner in sphere(detail).as_flattened() {
            self.vertex(centre + corner * radii, (corner / radii).normalize(), colour);
        }
    }

    pub fn include(&mut self, other: &Model, transform: Transform) {
        // A mirror turns every triangle inside out, unless its corners are taken the other way.
        let order = if transform.scale.element_product() < 0.0 { [0, 2, 1] } else { [0, 1, 2] };
        for index in (0..other.positions.len())
            .step_by(3)
            .flat_map(|first| order.map(|corner| first + corner))
        {
            self.positions.push(transform * other.positions[index]);
            self.normals
                .push(transform.rotation * (other.normals[index] * transform.scale.signum()));
            self.colours.push(other.colours[index]);
            let [sway, finish] = other.traits[index];
            self.traits.push([sway * transform.scale.y.abs(), finish]);
        }
        for (motion, limb) in &other.limbs {
            let mut placed = Model { is_mark: limb.is_mark, ..default() };
            placed.include(limb, transform);
            self.limbs.push((motion.transformed(transform), placed));
        }
        self.files.extend(other.files.iter().map(|(file, own)| (file.clone(), transform * *own)));
    }

    /// The same as a part that moves.
    pub fn moving(self, motion: Motion) -> Self {
        Self { limbs: vec![(motion, self)], ..default() }
    }

    pub fn has_motion(&self) -> bool {
        !self.limbs.is_empty() || self.files.iter().any(|(file, _)| file.idle.is_some())
    }

    /// The same, with its motions this many seconds on, so that copies do not move in step.
    pub fn ahead_by(mut self, seconds: f32) -> Self {
        let advance = |(motion, limb): (Motion, Model)| {
            (
                Motion { phase: motion.phase + seconds / motion.seconds, ..motion },
                limb.ahead_by(seconds),
            )
        };
        self.limbs = self.limbs.into_iter().map(advance).collect();
        self
    }

    pub fn add(&mut self, other: Model) {
        self.include(&other, Transform::IDENTITY);
    }

    pub fn imported(file: Arc<ModelFile>) -> Self {
        Self { files: vec![(file, Transform::IDENTITY)], ..default() }
    }

    /// A level piece of water. Each corner has its colour and its depth.
    pub fn water(&mut self, corners: [(Vec3, Colour, f32); 3]) {
        for (at, colour, depth) in corners {
            self.vertex(at, Vec3::Y, colour);
            self.traits.pop();
            self.traits.push([0.0, WATER + depth.max(-0.4)]);
        }
    }

    fn each(mut self, change: &impl Fn(Vec3, &mut Vec3, &mut [f32; 4], &mut [f32; 2])) -> Self {
        let vertices = itertools::izip!(
            &self.positions,
            &mut self.normals,
            &mut self.colours,
            &mut self.traits
        );
        for (at, normal, colour, traits) in vertices {
            change(*at, normal, colour, traits);
        }
        self.limbs =
            self.limbs.into_iter().map(|(motion, limb)| (motion, limb.each(change))).collect();
        self
    }

    /// The same, with each vertex's colour multiplied by the light at its place.
    pub fn lit_by(self, light: impl Fn(Vec3) -> Vec3) -> Self {
        self.each(&|at, normal, colour, _| {
            if *normal != Vec3::ZERO {
                *colour = (Vec4::from(*colour) * light(at).extend(1.0)).into();
            }
        })
    }

    /// The same, bending in the wind by this share of its height above `foot`.
    pub fn swaying(self, foot: f32, share: f32) -> Self {
        self.each(&|at, _, _, traits| traits[0] = (at.y - foot).max(0.0) * share)
    }

    /// The same, giving light.
    pub fn shining(self) -> Self {
        self.each(&|_, normal, _, traits| (*normal, traits[1]) = (Vec3::ZERO, SHINING))
    }

    /// The same, drawn over any figure that stands before it.
    pub fn in_front(self) -> Self {
        self.each(&|_, _, _, traits| traits[1] = IN_FRONT)
    }

    /// The same, taking no light.
    pub fn glowing(self) -> Self {
        self.each(&|_, normal, _, _| *normal = Vec3::ZERO)
    }

    /// The same, lit all over as if it faced the sky.
    pub fn evenly_lit(self) -> Self {
        self.each(&|_, normal, _, _| *normal = Vec3::Y)
    }

    /// The same, giving way where it would hide the hero.
    pub fn yielding(self) -> Self {
        self.each(&|_, _, colour, _| colour[3] = 0.5)
    }

    /// The corners, the normal (zero if it glows) and the colour of each triangle, at rest.
    pub fn triangles(&self) -> Vec<([Vec3; 3], Vec3, LinearRgba)> {
        let own = self.positions.as_chunks().0.iter().enumerate().map(|(index, &corners)| {
            (corners, self.normals[3 * index], LinearRgba::from_f32_array(self.colours[3 * index]))
        });
        let imported = self.files.iter().flat_map(|(file, transform)| {
            file.triangles.iter().map(|(corners, colour)| {
                let [a, b, c] = corners.map(|corner| *transform * corner);
                (
                    [a, b, c],
                    (b - a).cross(c - a).normalize_or(Vec3::Y),
                    LinearRgba::from_vec3(*colour),
                )
            })
        });
        own.chain(imported)
            .chain(self.limbs.iter().flat_map(|(_, limb)| limb.triangles()))
            .collect()
    }

    /// Takes out the triangles that lie no higher than a board's floor. They come topmost first, so
    /// that what they hide is not shaded.
    pub(super) fn take_floor(&mut self) -> Self {
        let top = |first: &usize| {
            self.positions[*first..][..3].iter().map(|at| at.y).fold(f32::MIN, f32::max)
        };
        let (mut floor, standing): (Vec<_>, Vec<_>) =
            (0..self.positions.len()).step_by(3).partition(|first| top(first) <= FLOOR);
        floor.sort_by(|a, b| top(b).total_cmp(&top(a)));
        let [floor, standing] = [floor, standing].map(|triangles| self.select(&triangles));
        *self = Self { limbs: take(&mut self.limbs), files: take(&mut self.files), ..standing };
        floor
    }

    /// The triangles that begin at these vertices.
    fn select(&self, triangles: &[usize]) -> Self {
        let vertices = || triangles.iter().flat_map(|&first| first..first + 3);
        Self {
            positions: vertices().map(|index| self.positions[index]).collect(),
            normals: vertices().map(|index| self.normals[index]).collect(),
            colours: vertices().map(|index| self.colours[index]).collect(),
            traits: vertices().map(|index| self.traits[index]).collect(),
            is_mark: self.is_mark,
            ..default()
        }
    }

    pub(super) fn needs(&self) -> Needs {
        Needs {
            water: self.traits.iter().any(|[_, finish]| *finish > 0.0),
            yielding: self.colours.iter().any(|colour| colour[3] < 1.0),
            shadows: self.casts_shadow(),
        }
    }

    /// What is nothing but light, such as a beam, casts none.
    pub(super) fn casts_shadow(&self) -> bool {
        !self.is_mark && self.normals.iter().any(|&normal| normal != Vec3::ZERO)
    }

    pub(super) fn into_mesh(self) -> Option<Mesh> {
        (!self.positions.is_empty()).then(|| {
            Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
                .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
                .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals)
                .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, self.traits)
                .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.colours)
        })
    }

    fn vertex(&mut self, position: Vec3, normal: Vec3, colour: Colour) {
        self.positions.push(position);
        self.normals.push(if self.is_mark { Vec3::ZERO } else { normal });
        self.colours.push(in_world(colour).to_linear().to_f32_array());
        self.traits.push([0.0; 2]);
    }
}

/// Made once, as an island has thousands of balls and stones.
fn sphere(subdivisions: usize) -> &'static [[Vec3; 3]] {
    static SPHERES: LazyLock<[Vec<[Vec3; 3]>; 5]> = LazyLock::new(|| {
        std::array::from_fn(|subdivisions| {
            let mesh = Sphere::new(1.0).mesh().ico(subdivisions as u32).expect("few subdivisions");
            let triangles = mesh.triangles().expect("a sphere is made of triangles");
            triangles.map(|triangle| triangle.vertices).collect()
        })
    });
    &SPHERES[subdivisions]
}

fn turned(base: Vec3, profile: &[(f32, f32)], sides: usize) -> Vec<Vec<Vec3>> {
    profile.iter().map(|&(radius, height)| circle(base + Vec3::Y * height, radius, sides)).collect()
}

/// Level points that run anticlockwise as seen from above.
fn circle(centre: Vec3, radius: f32, sides: usize) -> Vec<Vec3> {
    (0..sides)
        .map(|side| {
            centre + Quat::from_rotation_y(TAU * side as f32 / sides as f32) * Vec3::X * radius
        })
        .collect()
}

/// Level points that run anticlockwise as seen from above, with `steps` edges to a corner.
pub fn rounded_rectangle(centre: Vec3, size: Vec2, radius: f32, steps: usize) -> Vec<Vec3> {
    let inner = size / 2.0 - radius;
    let corners = [(1.0, -1.0), (-1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)];
    let arc = |(quarter, (x, z)): (usize, (f32, f32))| {
        (0..=steps).map(move |step| {
            let turn =
                Quat::from_rotation_y(TAU / 4.0 * (quarter as f32 + step as f32 / steps as f32));
            centre + Vec3::new(x * inner.x, 0.0, z * inner.y) + turn * Vec3::X * radius
        })
    };
    corners.into_iter().enumerate().flat_map(arc).collect()
}

pub(super) fn in_world(Colour([red, green, blue]): Colour) -> Color {
    Color::srgb_u8(red, green, blue)
}
