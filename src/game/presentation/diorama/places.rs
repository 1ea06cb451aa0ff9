//! The places that boards stand in. Each fills the window round a grid, and keeps off the grid.

use bevy::prelude::*;
use content::{
    island::Interior,
    palette::{Colour, Palette},
};

use super::{
    Model, Motion, Pattern,
    landscape::{self, chance},
};

/// The height of a place's ground. A board's own floor lies at 0.
pub const GROUND: f32 = -0.06;
pub const POND_LEVEL: f32 = -0.3;

/// The ground of a board, and the size of the things that would look right beside it.
#[derive(Clone, Copy)]
pub struct Plot {
    pub extent: Rect,
    pub unit: f32,
}

impl Plot {
    pub fn new(extent: Rect) -> Self {
        Self { extent, unit: (extent.height().max(extent.width() / 1.6) / 8.0).max(0.6) }
    }

    /// All that a window of any usual shape may show.
    fn in_view(self) -> Rect {
        Rect::from_center_half_size(self.extent.center(), Vec2::new(17.0, 11.0) * self.unit)
    }

    fn distance(self, at: Vec2) -> f32 {
        ((at - self.extent.center()).abs() - self.extent.half_size()).max_element() / self.unit
    }

    /// Points about `step` units apart and at least `clear` units off the board. Those in front of
    /// it keep further off, where they hide nothing.
    fn around(self, step: f32, clear: f32, jitter: f32) -> impl Iterator<Item = Vec3> {
        let (view, step) = (self.in_view().inflate(-4.5 * self.unit), step * self.unit);
        let count = (view.half_size() / step).ceil().as_ivec2();
        let points =
            itertools::iproduct!(-count.x..=count.x, -count.y..=count.y).map(move |(x, z)| {
                let seed = Vec3::new(x as f32, 0.0, z as f32);
                let slip = Vec2::new(chance(seed, 30), chance(seed, 31)) - 0.5;
                view.center() + (seed.xz() + slip * jitter) * step
            });
        let is_clear =
            move |at: &Vec2| self.distance(*at) > clear + f32::from(at.y > self.extent.max.y) * 0.7;
        points.filter(is_clear).map(|at| Vec3::new(at.x, GROUND, at.y))
    }

    fn stand(self, model: &mut Model, thing: &Model, at: Vec3, turn: f32) {
        let turn = Quat::from_rotation_y(turn * (chance(at, 32) - 0.5));
        model.include(
            thing,
            Transform::from_translation(at).with_rotation(turn).with_scale(Vec3::splat(self.unit)),
        );
    }

    /// Slabs of a size in units, each row set off from the last, on a darker bed.
    fn pave(self, model: &mut Model, size: Vec2, colour: Colour, variety: f32) {
        let (view, size) = (self.in_view(), size * self.unit);
        let centre = Vec3::new(view.center().x, GROUND - 0.02, view.center().y);

        let count = (view.size() / size).ceil().as_uvec2();
        for (column, row) in itertools::iproduct!(0..count.x, 0..count.y) {
            let at = view.min
                + size * Vec2::new(column as f32 + (row as f32 * 0.38).fract(), row as f32);
            let at = Vec3::new(at.x, GROUND, at.y);
            model.rectangle(
                at,
                size - 0.035 * self.unit,
                colour.shaded(1.0 + variety * (chance(at, 33) - 0.5)),
            );
        }
        // Last, so that only what shows of it is shaded.
        model.rectangle(centre, view.size() * 4.0, colour.shaded(0.72));
    }

    /// The same, darker with distance, so that the eye stays on the board.
    fn vignette(self, model: Model, darkest: f32) -> Model {
        model.lit_by(|at| {
            Vec3::splat(1.0_f32.lerp(darkest, (self.distance(at.xz()) / 6.0).clamp(0.0, 1.0)))
        })
    }
}

pub fn interior(sort: Interior, plot: Plot, palette: &Palette) -> Model {
    let build = match sort {
        Interior::Warehouse => warehouse,
        Interior::Pond => pond,
        Interior::Garden => garden,
        Interior::Laboratory => laboratory,
        Interior::Crypt => crypt,
        Interior::Cave => cave,
    };
    build(plot, palette)
}

fn barrel(palette: &Palette) -> Model {
    let mut model = Model::default();
    model.lathe(
        Vec3::ZERO,
        &[(0.33, 0.0), (0.42, 0.3), (0.42, 0.6), (0.33, 0.9)],
        8,
        palette.bark.shaded(1.15),
    );
    for height in [0.22, 0.62] {
        model.lathe_open(Vec3::Y * height, &[(0.43, 0.0), (0.43, 0.07)], 8, palette.metal);
    }
    model.lathe(Vec3::Y * 0.9, &[(0.27, 0.005)], 8, palette.bark.shaded(0.85));
    model
}

fn sacks(palette: &Palette) -> Model {
    let mut model = Model::default();
    for slat in -2..=2 {
        model.cuboid(
            Vec3::new(0.0, 0.08, 0.27 * slat as f32),
            Vec3::new(1.4, 0.08, 0.2),
            palette.timber_dark,
        );
    }
    for (x, y, z) in [
        (-0.32, 0.25, -0.28),
        (0.32, 0.25, -0.28),
        (-0.32, 0.25, 0.28),
        (0.32, 0.25, 0.28),
        (0.0, 0.5, 0.0),
    ] {
        // Made small and enlarged, since a small ball has fewer triangles.
        let mut sack = Model::default();
        sack.ball(Vec3::ZERO, Vec3::new(0.175, 0.085, 0.14), palette.gravel.shaded(1.05 + y * 0.2));
        model.include(&sack, Transform::from_xyz(x, y, z).with_scale(Vec3::splat(2.0)));
    }
    model
}

fn rack(palette: &Palette) -> Model {
    let mut model = Model::default();
    for (x, z) in itertools::iproduct!([-0.8, 0.8], [-0.35, 0.35]) {
        model.cuboid(Vec3::new(x, 0.65, z), Vec3::new(0.09, 1.3, 0.09), palette.slate);
    }
    for (shelf, height) in [0.25, 1.0].into_iter().enumerate() {
        model.cuboid(Vec3::Y * height, Vec3::new(1.7, 0.06, 0.8), palette.bark);
        for (place, x) in [-0.5, 0.0, 0.48].into_iter().enumerate() {
            let colour = [palette.clothes, palette.plaster, palette.gravel, palette.leaves]
                [(shelf + 2 * place + place / 2) % 4];
            model.cuboid(
                Vec3::new(x, height + 0.2, 0.0),
                Vec3::new(0.4, 0.3 + 0.08 * place as f32, 0.55),
                colour,
            );
        }
    }
    model
}

/// Perhaps something for one spare square of a warehouse.
pub fn store(model: &mut Model, place: Vec3, palette: &Palette) {
    let (thing, scale) = match chance(place, 34) {
        ..0.4 => (barrel(palette), 0.9),
        ..0.7 => (sacks(palette), 0.66),
        _ => return,
    };
    model.include(
        &thing,
        Transform::from_translation(place.with_y(GROUND)).with_scale(Vec3::splat(scale)),
    );
}

/// Boards underfoot, and stores that cannot be taken for the crates in play.
fn warehouse(plot: Plot, palette: &Palette) -> Model {
    let mut model = Model::default();
    plot.pave(&mut model, Vec2::new(2.6, 0.5), palette.bark.mixed(palette.timber_dark, 0.35), 0.14);
    let stores = [barrel(palette), sacks(palette), rack(palette), barrel(palette)];
    for at in plot.around(1.95, 0.75, 0.1) {
        if let Some(store) = stores.get((chance(at, 34) * 4.5) as usize) {
            plot.stand(&mut model, store, at, 0.25);
        }
    }
    plot.vignette(model, 0.45)
}

fn lily(has_flower: bool, palette: &Palette) -> Model {
    let mut model = Model::default();
    let rim = |step: u8| Vec2::from_angle(0.35 + 0.465 * f32::from(step)) * 0.42;
    for step in 0..12 {
        model.patch(
            &[Vec2::ZERO, rim(step), rim(step + 1)],
            0.02,
            palette.leaves.shaded(1.12 + 0.05 * f32::from(step % 2)),
        );
    }
    if has_flower {
        model.lathe(
            Vec3::new(-0.1, 0.02, 0.0),
            &[(0.06, 0.0), (0.2, 0.14), (0.0, 0.06)],
            7,
            palette.pink,
        );
        model.lump(Vec3::new(-0.1, 0.13, 0.0), Vec3::splat(0.06), palette.yellow);
    }
    model
}

fn reeds(palette: &Palette) -> Model {
    let mut model = Model::default();
    for stem in 0..9_u8 {
        let foot = Quat::from_rotation_y(2.4 * f32::from(stem))
            * Vec3::X
            * (0.1 + 0.045 * f32::from(stem));
        let height = 0.8 + 0.6 * chance(foot, 0);
        model.lathe(
            foot,
            &[(0.045, -0.1), (0.01, height)],
            4,
            palette.leaves.shaded(0.95 + 0.3 * chance(foot, 1)),
        );
        if stem % 2 == 0 {
            model.lathe(
                foot + Vec3::Y * (height - 0.3),
                &[(0.0, 0.0), (0.05, 0.03), (0.05, 0.26)],
                5,
                palette.bark,
            );
        }
    }
    model.swaying(0.0, 0.07)
}

/// Open water round a raft.
fn pond(plot: Plot, palette: &Palette) -> Model {
    let (mut model, view) = (Model::default(), plot.in_view().inflate(8.0 * plot.unit));
    let corner = |at: Vec2| {
        let off = plot.distance(at).max(0.0);
        (
            Vec3::new(at.x, POND_LEVEL, at.y),
            palette.water.mixed(palette.sea.shaded(0.8), (off / 5.0).min(1.0)),
            0.8,
        )
    };
    let step = view.size() / 24.0;
    for (x, z) in itertools::iproduct!(0..24_u8, 0..24_u8) {
        let [a, b, c, d] = [Vec2::ZERO, Vec2::Y, Vec2::ONE, Vec2::X]
            .map(|it| corner(view.min + (Vec2::new(x.into(), z.into()) + it) * step));
        if [a, c].iter().any(|(at, ..)| plot.distance(at.xz()) > -0.4) {
            model.water([a, b, c]);
            model.water([a, c, d]);
        }
    }
    let mut stone = Model::default();
    stone.lump(Vec3::ZERO, Vec3::new(0.55, 0.36, 0.45), palette.stone);
    let growth = [
        lily(false, palette),
        lily(true, palette),
        lily(false, palette),
        reeds(palette),
        reeds(palette),
        stone,
    ];
    for at in plot.around(1.15, 0.8, 0.8) {
        // Things gather towards the banks.
        let roll = chance(at, 34) * (22.0 - 3.2 * plot.distance(at.xz())).max(7.0);
        if let Some(thing) = growth.get(roll as usize) {
            plot.stand(&mut model, thing, at.with_y(POND_LEVEL), 6.0);
        }
    }
    model
}

fn flower_bed(colour: Colour, palette: &Palette) -> Model {
    let mut model = Model::default();
    model.lump(Vec3::Y * 0.15, Vec3::new(0.55, 0.36, 0.55), palette.leaves.shaded(1.05));
    for bloom in 0..8_u8 {
        let at = Quat::from_rotation_y(2.4 * f32::from(bloom))
            * Vec3::X
            * (0.1 + 0.05 * f32::from(bloom));
        model.lump(at.with_y(0.52 - 0.03 * f32::from(bloom)), Vec3::splat(0.085), colour);
    }
    model.swaying(0.1, 0.06)
}

/// A lawn with gravel round the board, then flowers, hedges and trees.
fn garden(plot: Plot, palette: &Palette) -> Model {
    let (mut model, view) = (Model::default(), plot.in_view());
    let centre = Vec3::new(view.center().x, GROUND, view.center().y);
    let gravel = super::model::rounded_rectangle(
        centre,
        plot.extent.size() + 1.3 * plot.unit,
        0.6 * plot.unit,
        5,
    );
    model.face(&gravel, palette.paving);
    for stripe in -24..=24_i8 {
        let at = centre + Vec3::new(f32::from(stripe) * plot.unit, -0.02, 0.0);
        let shade = if stripe % 2 == 0 { 0.95 } else { 1.0 };
        model.rectangle(at, Vec2::new(plot.unit, view.height() * 4.0), palette.grass.shaded(shade));
    }
    let beds = [palette.pink, palette.white, palette.yellow, palette.purple]
        .map(|colour| flower_bed(colour, palette));
    let (mut hedge, mut tree) = (Model::default(), Model::default());
    hedge.block(Vec3::Y * 0.4, Vec3::new(1.3, 0.9, 1.3), 0.16, palette.leaves.shaded(0.85));
    landscape::tree(&mut tree, Vec3::ZERO, 1.7, palette);
    for at in plot.around(1.25, 1.2, 0.0) {
        match (plot.distance(at.xz()), chance(at, 34)) {
            (..2.45, roll) => plot.stand(&mut model, &beds[(roll * 4.0) as usize], at, 6.0),
            (..3.7, _) => plot.stand(&mut model, &hedge, at, 0.0),
            (_, ..0.4) => plot.stand(&mut model, &tree, at, 6.0),
            _ => {}
        }
    }
    model
}

fn lens(palette: &Palette) -> Model {
    let (mut model, mut ring) = (Model::default(), Model::default());
    model.lathe(
        Vec3::ZERO,
        &[(0.34, 0.0), (0.3, 0.08), (0.05, 0.14), (0.05, 0.5)],
        12,
        palette.brass,
    );
    ring.lathe(Vec3::ZERO, &[(0.0, -0.05), (0.4, -0.05), (0.4, 0.05)], 16, palette.brass);
    ring.ball(Vec3::ZERO, Vec3::new(0.33, 0.1, 0.33), palette.mirror_trace);
    model.include(
        &ring,
        Transform::from_xyz(0.0, 0.85, 0.0).with_rotation(Quat::from_rotation_x(0.5)),
    );
    model
}

/// A sheet of workings, and a pencil.
fn notes(palette: &Palette) -> Model {
    let mut model = Model::default();
    model.cuboid(Vec3::Y * 0.02, Vec3::new(0.66, 0.02, 0.86), palette.paving);
    for (line, length) in (0_u8..).zip([0.46, 0.3, 0.42, 0.2]) {
        let start = Vec2::new(-0.23, 0.17 * f32::from(line) - 0.27);
        model.stroke(start, start + Vec2::X * length, 0.03, 0.04, palette.slate);
    }
    model.stroke(Vec2::new(0.08, 0.36), Vec2::new(0.44, -0.06), 0.05, 0.07, palette.goal);
    model
}

/// A lamp whose light a prism fans out, towards +z.
pub fn spectrum(palette: &Palette) -> Model {
    let (mut model, mut light) = (Model::default(), Model::default());
    let lamp = Vec2::new(-0.3, -1.15);
    model.block(Vec3::new(lamp.x, 0.15, lamp.y), Vec3::new(0.44, 0.3, 0.44), 0.06, palette.brass);
    model.lathe(Vec3::ZERO, &[(0.42, 0.0), (0.36, 0.3)], 3, palette.mirror_trace);
    light.stroke(lamp, Vec2::ZERO, 0.06, 0.03, palette.white);
    let colours =
        [palette.red, palette.orange, palette.yellow, palette.green, palette.blue, palette.purple];
    for (band, colour) in (0_u8..).zip(colours) {
        let edge = |band: u8| Vec2::new(0.2 * f32::from(band) - 0.7, 1.7);
        light.patch(&[Vec2::ZERO, edge(band), edge(band + 1)], 0.03, colour.shaded(0.8));
    }
    model.add(light.glowing());
    model
}

/// A dark table with rows of holes, and instruments at the edge of the light.
fn laboratory(plot: Plot, palette: &Palette) -> Model {
    let mut model = Model::default();
    let table = palette.slate.mixed(palette.leaves, 0.6).shaded(0.56);
    plot.pave(&mut model, Vec2::splat(2.0), table, 0.06);
    for at in plot.around(0.66, 0.25, 0.0) {
        model.lathe(at, &[(0.05 * plot.unit, 0.004)], 6, palette.black);
    }
    let (mut prism, mut lamp) = (Model::default(), Model::default());
    prism.lathe(Vec3::ZERO, &[(0.4, 0.0), (0.4, 0.55)], 3, palette.mirror_trace);
    lamp.lathe(Vec3::ZERO, &[(0.22, 0.0), (0.2, 0.16)], 10, palette.metal);
    let mut bulb = Model::default();
    bulb.ball(Vec3::Y * 0.2, Vec3::splat(0.1), palette.cyan);
    lamp.add(bulb.shining());
    let instruments = [lens(palette), prism, lamp, notes(palette)];
    for at in plot.around(1.2, 0.6, 0.3) {
        if let Some(instrument) = instruments.get((chance(at, 34) * 6.5) as usize) {
            plot.stand(&mut model, instrument, at, 2.0);
        }
    }
    plot.vignette(model.lit_by(|_| Vec3::splat(0.8)), 0.4)
}

pub fn torch(palette: &Palette) -> Model {
    let (mut model, mut flame) = (Model::default(), Model::default());
    model.lathe(
        Vec3::ZERO,
        &[(0.13, 0.0), (0.05, 0.06), (0.05, 0.2), (0.16, 0.3)],
        7,
        palette.black.mixed(palette.brass, 0.4),
    );
    flame.lathe(Vec3::Y * 0.3, &[(0.08, 0.0), (0.14, 0.1), (0.0, 0.42)], 6, palette.orange);
    flame.lathe(
        Vec3::new(0.0, 0.34, 0.07),
        &[(0.06, 0.0), (0.09, 0.08), (0.0, 0.26)],
        6,
        palette.trace,
    );
    model.add(flame.shining().moving(Motion::new(Pattern::Flicker(0.2), Vec3::Y * 0.3, 0.5)));
    model
}

/// Flagstones, pillars and tombs, in the dark.
fn crypt(plot: Plot, palette: &Palette) -> Model {
    let (mut model, stone) = (Model::default(), palette.slate.mixed(palette.black, 0.3));
    plot.pave(&mut model, Vec2::new(1.1, 0.8), stone, 0.25);
    let (mut pillar, mut tomb) = (Model::default(), Model::default());
    pillar.block(Vec3::Y * 0.1, Vec3::new(0.8, 0.25, 0.8), 0.05, palette.slate);
    pillar.lathe(Vec3::ZERO, &[(0.3, 0.0), (0.27, 1.1)], 8, palette.groove.shaded(0.8));
    tomb.block(Vec3::Y * 0.2, Vec3::new(0.7, 0.45, 1.4), 0.05, palette.slate);
    tomb.block(Vec3::Y * 0.46, Vec3::new(0.82, 0.12, 1.52), 0.05, palette.groove.shaded(0.8));
    tomb.ball(Vec3::new(0.0, 0.56, -0.45), Vec3::splat(0.16), palette.groove);
    tomb.ball(Vec3::new(0.0, 0.52, 0.12), Vec3::new(0.22, 0.14, 0.48), palette.groove);
    for at in plot.around(2.1, 0.7, 0.0) {
        plot.stand(&mut model, if chance(at, 34) < 0.55 { &pillar } else { &tomb }, at, 0.1);
    }
    plot.vignette(model.lit_by(|_| Vec3::new(0.55, 0.55, 0.7)), 0.25)
}

/// Bare rock, with ore that gleams.
fn cave(plot: Plot, palette: &Palette) -> Model {
    let mut model = Model::default();
    plot.pave(&mut model, Vec2::new(1.9, 1.4), palette.bark.mixed(palette.slate, 0.6), 0.2);
    for at in plot.around(1.2, 0.7, 0.8) {
        let (mut rock, size) = (Model::default(), 0.4 + 0.5 * chance(at, 35));
        if chance(at, 34) < 0.2 {
            for (x, height) in [(-0.15, 0.4), (0.0, 0.7), (0.17, 0.5)] {
                rock.lathe(
                    Vec3::X * x,
                    &[(0.07, 0.0), (0.11, 0.7 * height), (0.0, height)],
                    5,
                    palette.cyan,
                );
            }
            rock = rock.shining();
        } else {
            rock.lump(
                Vec3::ZERO,
                Vec3::new(1.0, 0.9, 0.8) * size,
                palette.slate.shaded(0.9 + 0.5 * size),
            );
        }
        plot.stand(&mut model, &rock, at, 6.0);
    }
    plot.vignette(model.lit_by(|_| Vec3::new(0.6, 0.58, 0.66)), 0.25)
}

/// The ground of an area of the island, with its own things on either side. The first is the one
/// that the lock is on.
pub fn clearing(plot: Plot, ground: Colour, things: &[(Model, f32)], palette: &Palette) -> Model {
    let (mut model, view) = (Model::default(), plot.in_view());
    model.rectangle(Vec3::new(view.center().x, GROUND, view.center().y), view.size() * 4.0, ground);
    let (mut taken, mut depths) = (Vec::new(), [plot.extent.min.y + 2.4 * plot.unit; 2]);
    for (index, (thing, radius)) in things.iter().enumerate() {
        let (side, scale) = (
            [-1.0, 1.0][index % 2],
            plot.unit * (1.5 / radius).min(if index == 0 { 1.7 } else { 1.15 }),
        );
        let room = radius.max(0.6) * scale + 0.3 * plot.unit;
        let at = Vec3::new(
            view.center().x + side * (plot.extent.half_size().x + room),
            GROUND,
            depths[index % 2] + room,
        );
        depths[index % 2] += 2.0 * room + 0.6 * plot.unit;
        let turn = Quat::from_rotation_y(-0.45 * side);
        model.include(
            thing,
            Transform::from_translation(at).with_rotation(turn).with_scale(Vec3::splat(scale)),
        );
        taken.push((at, room));
    }
    for at in plot
        .around(1.1, 0.4, 0.8)
        .filter(|at| taken.iter().all(|(other, room)| at.distance(*other) > *room))
    {
        let mut growth = Model::default();
        match (plot.distance(at.xz()), chance(at, 34)) {
            (3.8.., ..0.3) => landscape::tree(&mut growth, Vec3::ZERO, 1.7, palette),
            (2.8.., ..0.42) => landscape::bush(&mut growth, Vec3::ZERO, palette),
            _ => landscape::undergrowth(&mut model, at + Vec3::Y * 0.05, 0.0, palette),
        }
        plot.stand(&mut model, &growth, at, 6.0);
    }
    model
}
