//! Lays a map out on the ground by its seed: rows of areas from south to north, rivers and hills.

use std::f32::consts::TAU;

use glam::Vec2;
use itertools::Itertools;
use puzzles::search::Random;
use rand::{RngExt, seq::SliceRandom};

use super::{
    Ground, Models,
    ground::{BRIDGE_REACH, Hill, Placed, RIVER_HALF_WIDTH, WAY_HALF_WIDTH, distance_to_segment},
};

/// The wild ground between two clearings, in which their gate stands.
const GAP: f32 = 2.0 * BRIDGE_REACH + 4.0;
const TRIES: usize = 400;

impl Ground {
    /// Moves the sites, with all that is on them, and says whether they were untangled.
    pub(super) fn arrange(&mut self, rows: &[usize], models: &Models, random: &mut Random) -> bool {
        let is_sound = (0..TRIES).any(|attempt| {
            self.scatter(rows, 1.0 + attempt as f32 / TRIES as f32, random);
            self.is_sound()
        });
        for site in &mut self.sites {
            let flip = Vec2::new(if random.random() { -1.0 } else { 1.0 }, 1.0);
            let moved = |at: Vec2| site.centre + at * flip;
            for placed in site.scenery.iter_mut().chain(&mut site.decor) {
                (placed.at, placed.turn) = (moved(placed.at), placed.turn * flip.x);
            }
            for spot in &mut site.spawns {
                *spot = moved(*spot);
            }
            for (_, spot) in &mut site.places {
                (spot.x, spot.z) = moved(Vec2::new(spot.x, spot.z)).into();
            }
        }
        self.add_rivers(random);
        self.clear_the_ways(models);
        self.add_hills(random);
        is_sound
    }

    /// Each row lies roughly north of the last, with each site near those that lead to it.
    fn scatter(&mut self, rows: &[usize], roominess: f32, random: &mut Random) {
        let widest = self.sites.iter().map(|site| site.radius).fold(0.0, f32::max);
        let pace = (2.0 * widest + GAP) * roominess;
        let mut north = 0.0;
        for row in 0..=rows.iter().copied().max().unwrap_or(0) {
            let mut members: Vec<(usize, f32)> = Vec::new();
            for site in (0..rows.len()).filter(|&site| rows[site] == row) {
                let ways = self.ways.iter().filter(|way| way.sites.contains(&site));
                let before: Vec<f32> = ways
                    .flat_map(|way| way.sites)
                    .filter(|&other| rows[other] < row)
                    .map(|other| self.sites[other].centre.x)
                    .collect();
                let pull = before.iter().sum::<f32>() / before.len().max(1) as f32;
                members.push((site, pull + random.random_range(-0.3..0.3) * pace));
            }
            members.sort_by(|a, b| a.1.total_cmp(&b.1));
            let middle = members.iter().map(|(_, x)| x).sum::<f32>() / members.len().max(1) as f32;
            let spread = pace * random.random_range(1.0..1.5);
            north += pace * random.random_range(0.65..1.0);
            for (place, &(site, _)) in members.iter().enumerate() {
                let across = place as f32 - (members.len() - 1) as f32 / 2.0;
                self.sites[site].centre = Vec2::new(
                    middle + across * spread,
                    random.random_range(-0.15..0.15) * pace - north,
                );
            }
        }
        let bounds = self.sites.iter().fold([Vec2::MAX, Vec2::MIN], |[least, most], site| {
            [least.min(site.centre), most.max(site.centre)]
        });
        for site in &mut self.sites {
            site.centre -= bounds[0].midpoint(bounds[1]);
        }
        for way in &mut self.ways {
            way.ends = way.sites.map(|site| self.sites[site].centre);
        }
    }

    /// Whether clearings keep apart, and no way runs into a clearing or a way that is not its own.
    fn is_sound(&self) -> bool {
        let are_apart = self
            .sites
            .iter()
            .tuple_combinations()
            .all(|(a, b)| a.centre.distance(b.centre) > 2.0 * a.radius.max(b.radius) + GAP);
        let passes_by = self.ways.iter().cartesian_product(self.sites.iter().enumerate()).all(
            |(way, (index, site))| {
                way.sites.contains(&index)
                    || way.distance(site.centre) > site.radius + 3.0 * WAY_HALF_WIDTH
            },
        );
        let keep_clear = self.ways.iter().tuple_combinations().all(|(a, b)| {
            let is_joined = a.sites.iter().any(|site| b.sites.contains(site));
            let is_clear =
                b.distance(a.middle()).min(a.distance(b.middle())) > GAP / 2.0 + WAY_HALF_WIDTH;
            is_clear && (is_joined || !crosses(a.ends, b.ends))
        });
        are_apart && passes_by && keep_clear
    }

    /// About half of the ways get a drawbridge, over a river that runs until it meets another
    /// way, a clearing or the sea.
    fn add_rivers(&mut self, random: &mut Random) {
        const REACH: f32 = 3.0;
        let mut order: Vec<usize> = (0..self.ways.len()).collect();
        order.shuffle(random);
        order.truncate(random.random_range(1..=self.ways.len().div_ceil(2).max(1)));
        for index in order {
            let (way, mut course) = (&self.ways[index], Vec::new());
            for side in [1.0, -1.0] {
                let (mut at, mut heading) = (way.middle(), way.heading().perp() * side);
                for reach in 0..12 {
                    let bend: f32 = if reach < 2 { 0.0 } else { random.random_range(-0.45..0.45) };
                    let is_free = |heading: &Vec2| {
                        let next = at + *heading * REACH;
                        let mut others = self
                            .ways
                            .iter()
                            .enumerate()
                            .filter(|(other, _)| *other != index || reach > 2);
                        self.sites.iter().all(|site| {
                            next.distance(site.centre) > site.radius + RIVER_HALF_WIDTH + 1.5
                        }) && others
                            .all(|(_, other)| other.distance(next) > GAP / 2.0 + RIVER_HALF_WIDTH)
                    };
                    let mut turns = [bend, 0.0, 0.6, -0.6]
                        .into_iter()
                        .map(|turn| Vec2::from_angle(turn).rotate(heading));
                    let Some(free) = turns.find(is_free) else { break };
                    course.push([at, at + free * REACH]);
                    (at, heading) = (at + free * REACH, free);
                }
            }
            self.ways[index].is_bridge = course.len() >= 4;
            self.rivers.extend(course.into_iter().filter(|_| self.ways[index].is_bridge));
        }
    }

    /// Turns decor about its clearing until it is off the ways and the rivers, or else leaves it out.
    fn clear_the_ways(&mut self, models: &Models) {
        for index in 0..self.sites.len() {
            let (centre, radius) = (self.sites[index].centre, self.sites[index].radius);
            let mut kept: Vec<Placed> = Vec::new();
            for placed in std::mem::take(&mut self.sites[index].decor) {
                let size = |placed: &Placed| models.radius(&placed.model) * placed.scale;
                let is_inside = placed.at.distance(centre) + size(&placed) < radius - 1.0;
                let fits = |&(turn, at): &(f32, Vec2)| {
                    let others = kept.iter().chain(&self.sites[index].scenery);
                    self.ways
                        .iter()
                        .all(|way| way.distance(at) > WAY_HALF_WIDTH + size(&placed) + 0.3)
                        && self.river_distance(at) > RIVER_HALF_WIDTH + size(&placed)
                        && others
                            .filter(|_| turn != 0.0)
                            .all(|other| other.at.distance(at) > size(other) + size(&placed) + 0.5)
                };
                let turns = [0.0, 0.2, -0.2, 0.4, -0.4, 0.6, -0.6_f32];
                let mut spots = turns
                    .into_iter()
                    .map(|turn| (turn, centre + Vec2::from_angle(turn).rotate(placed.at - centre)));
                let spot = if is_inside { spots.next() } else { spots.find(fits) };
                kept.extend(spot.map(|(_, at)| Placed { at, ..placed }));
            }
            self.sites[index].decor = kept;
        }
    }

    /// Fills the middle of the island, and gives its coast a headland here and there. The south
    /// stays low, where a hill would hide the clearings from the camera.
    fn add_hills(&mut self, random: &mut Random) {
        let pairs =
            self.sites.iter().tuple_combinations().map(|(a, b)| a.centre.midpoint(b.centre));
        let inland: Vec<Vec2> = pairs.collect();
        let southmost = self.sites.iter().map(|site| site.centre.y).fold(f32::MIN, f32::max);
        let coastal = self
            .sites
            .iter()
            .filter(|site| site.centre.y < southmost)
            .flat_map(|site| [site; 2])
            .map(|site| {
                site.centre
                    + Vec2::from_angle(random.random_range(TAU / 2.0 - 0.3..TAU + 0.3))
                        * (site.radius + random.random_range(6.0..10.0))
            });
        for centre in inland.into_iter().chain(coastal.collect::<Vec<_>>()) {
            let room = self.wildness(centre);
            if room > 3.0
                && self.hills.iter().all(|hill| hill.centre.distance(centre) > hill.radius * 0.7)
            {
                let radius = (room + random.random_range(3.0..6.0)).min(22.0);
                self.hills.push(Hill {
                    centre,
                    radius,
                    height: radius * random.random_range(0.15..0.35),
                });
            }
        }
    }
}

fn crosses([a, b]: [Vec2; 2], [c, d]: [Vec2; 2]) -> bool {
    let straddles = |from: Vec2, to: Vec2, p: Vec2, q: Vec2| {
        (to - from).perp_dot(p - from) * (to - from).perp_dot(q - from) < 0.0
    };
    straddles(a, b, c, d) && straddles(c, d, a, b)
        || distance_to_segment(a, [c, d]) < WAY_HALF_WIDTH
}
