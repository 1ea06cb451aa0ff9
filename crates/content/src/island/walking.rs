//! Collision and path finding.

use std::collections::HashMap;

use glam::{IVec2, Vec2};
use pathfinding::prelude::{astar, bfs_reach};

use super::{
    Ground, Models,
    ground::{BRIDGE_REACH, RIVER_HALF_WIDTH, WAY_HALF_WIDTH},
};

const BODY_RADIUS: f32 = 0.3;
const ARM: f32 = 1.1;
/// The side of the squares that paths are searched over.
const PACE: f32 = 0.5;
/// Smaller than any obstacle, so that no step jumps one.
const STEP: f32 = 0.1;

/// Where the player can stand just now.
#[derive(Clone, Default)]
pub struct Walkable {
    /// For each site, whether it is unlocked.
    open: Vec<bool>,
    solids: Vec<(Vec2, f32)>,
}

fn centre(square: IVec2) -> Vec2 {
    square.as_vec2() * PACE
}

fn neighbours(square: IVec2) -> impl Iterator<Item = IVec2> {
    (-1..=1)
        .flat_map(move |y| (-1..=1).map(move |x| square + IVec2::new(x, y)))
        .filter(move |&other| other != square)
}

impl Walkable {
    /// `things` are the centre and radius of all that is solid besides the decor.
    pub fn new(
        ground: &Ground,
        models: &Models,
        open: Vec<bool>,
        things: Vec<(Vec2, f32)>,
    ) -> Self {
        let decor = ground
            .sites
            .iter()
            .flat_map(|site| &site.decor)
            .map(|placed| (placed.at, models.radius(&placed.model) * placed.scale));
        Self { open, solids: decor.chain(things).filter(|(_, radius)| *radius > 0.0).collect() }
    }

    /// How near the player must come to the middle of something of this radius to use it.
    pub fn reach(radius: f32) -> f32 {
        radius + BODY_RADIUS + ARM
    }

    pub fn is_free(&self, ground: &Ground, at: Vec2) -> bool {
        let in_site = || {
            ground
                .sites
                .iter()
                .zip(&self.open)
                .any(|(site, &open)| open && at.distance(site.centre) < site.radius)
                && ground.river_distance(at) > RIVER_HALF_WIDTH
        };
        let on_way = || {
            ground.ways.iter().filter(|way| way.distance(at) < WAY_HALF_WIDTH - BODY_RADIUS).any(
                |way| {
                    let (past_gate, stop) = (
                        (at - way.middle()).dot(way.heading()),
                        if way.is_bridge { BRIDGE_REACH + 0.5 } else { 0.7 },
                    );
                    match way.sites.map(|site| self.open[site]) {
                        [true, true] => true,
                        [near, far] => near && past_gate < -stop || far && past_gate > stop,
                    }
                },
            )
        };
        (in_site() || on_way())
            && self.solids.iter().all(|(centre, radius)| {
                centre.distance_squared(at) > (radius + BODY_RADIUS).powi(2)
            })
    }

    pub fn nearest_free(&self, ground: &Ground, at: Vec2) -> Option<Vec2> {
        let around = (0..600)
            .map(|index| at + Vec2::from_angle(2.4 * index as f32) * 0.3 * (index as f32).sqrt());
        around.into_iter().find(|&spot| self.is_free(ground, spot))
    }

    /// Moves as far as it can, sliding along whatever is in the way.
    pub fn slide(&self, ground: &Ground, mut at: Vec2, offset: Vec2) -> Vec2 {
        let steps = (offset.length() / STEP).ceil();
        for _ in 0..steps as usize {
            let swerved = [0.0, 0.5, -0.5, 1.0, -1.0, 1.3, -1.3_f32]
                .map(|angle| at + Vec2::from_angle(angle).rotate(offset / steps) * angle.cos());
            at = swerved.into_iter().find(|&next| self.is_free(ground, next)).unwrap_or(at);
        }
        at
    }

    fn is_clear(&self, ground: &Ground, from: Vec2, to: Vec2) -> bool {
        let steps = (from.distance(to) / (2.0 * STEP)).ceil();
        (1..=steps as usize).all(|step| self.is_free(ground, from.lerp(to, step as f32 / steps)))
    }

    fn first_square(&self, ground: &Ground, at: Vec2) -> Option<IVec2> {
        let own = (at / PACE).round().as_ivec2();
        [own]
            .into_iter()
            .chain(neighbours(own))
            .find(|&square| self.is_free(ground, centre(square)))
    }

    /// The centre of every square that can be walked to.
    pub fn flood(&self, ground: &Ground, from: Vec2) -> Vec<Vec2> {
        let mut known = HashMap::new();
        let onward = |&square: &IVec2| {
            neighbours(square)
                .filter(|&next| {
                    *known.entry(next).or_insert_with(|| self.is_free(ground, centre(next)))
                })
                .collect::<Vec<_>>()
        };
        self.first_square(ground, from)
            .map(|first| bfs_reach(first, onward).map(centre).collect())
            .unwrap_or_default()
    }

    /// The corners of a short walk that ends within `near` of `target`, last first.
    pub fn route(&self, ground: &Ground, from: Vec2, target: Vec2, near: f32) -> Option<Vec<Vec2>> {
        let cost = |distance: f32| (distance * 100.0) as u32;
        let mut known = HashMap::new();
        let onward = |&square: &IVec2| {
            let free = neighbours(square).filter(|&next| {
                *known.entry(next).or_insert_with(|| self.is_free(ground, centre(next)))
            });
            free.map(|next| (next, cost(centre(next).distance(centre(square))))).collect::<Vec<_>>()
        };
        let left = |square: &IVec2| centre(*square).distance(target) - near;
        let (squares, _) = astar(
            &self.first_square(ground, from)?,
            onward,
            |square| cost(left(square)),
            |square| left(square) <= 0.0,
        )?;
        let mut corners = vec![from];
        for pair in squares.windows(2) {
            if !self.is_clear(ground, corners[corners.len() - 1], centre(pair[1])) {
                corners.push(centre(pair[0]));
            }
        }
        Some(
            squares
                .last()
                .map(|&last| centre(last))
                .into_iter()
                .chain(corners.drain(1..).rev())
                .collect(),
        )
    }
}
