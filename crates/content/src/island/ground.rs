//! The plan of the island: round areas, and straight ways between those that connect.
//!
//! Whatever the layout leaves out is placed here, so that any valid story can be walked.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec3Swizzles};
use puzzles::{
    search::Random,
    story::{Area, Form, Map, Name, Story, name},
    text::did_you_mean,
};
use rand::SeedableRng;

use super::{
    Ambience, Material, Models,
    layout::{AreaLayout, Layout, Placing},
    models::Pigment,
    walking::Walkable,
};

pub const WAY_HALF_WIDTH: f32 = 1.5;
/// From the middle of a bridge to either bank.
pub const BRIDGE_REACH: f32 = 2.6;
pub(super) const RIVER_HALF_WIDTH: f32 = 1.9;
const MAX_AREAS: usize = 24;
const ARRANGEMENTS: usize = 12;
const MAX_SCENERY: usize = 100;
const RADII: std::ops::RangeInclusive<f32> = 4.0..=30.0;
/// The ground that an area without a layout takes up along the ring of such areas.
const SPACING: f32 = 30.0;

/// The word to point at, and what is wrong.
pub(super) type Complaint = (String, String);

#[derive(Clone, Debug)]
pub struct Placed {
    pub model: String,
    pub at: Vec2,
    /// In radians.
    pub turn: f32,
    pub scale: f32,
}

pub struct Site {
    pub name: Name,
    pub centre: Vec2,
    pub radius: f32,
    pub ground: Option<Pigment>,
    pub sound: Ambience,
    /// One for each entry of the area's `scenery`.
    pub scenery: Vec<Placed>,
    pub decor: Vec<Placed>,
    /// Places that can be walked to: the layout's own, and then spare ones.
    pub spawns: Vec<Vec2>,
    pub listed_spawns: usize,
    /// Places off the floor, each with its sort.
    pub places: Vec<(Name, Vec3)>,
}

pub struct Way {
    pub sites: [usize; 2],
    pub ends: [Vec2; 2],
    pub is_bridge: bool,
}

impl Way {
    pub fn middle(&self) -> Vec2 {
        self.ends[0].midpoint(self.ends[1])
    }

    pub fn heading(&self) -> Vec2 {
        (self.ends[1] - self.ends[0]).normalize_or(Vec2::X)
    }

    pub fn distance(&self, at: Vec2) -> f32 {
        distance_to_segment(at, self.ends)
    }
}

pub struct Hill {
    pub centre: Vec2,
    pub radius: f32,
    pub height: f32,
}

pub struct Ground {
    pub title: String,
    pub premise: String,
    pub ending: String,
    pub start: Vec2,
    /// The areas of the game's map, in the story's order.
    pub sites: Vec<Site>,
    pub ways: Vec<Way>,
    pub hills: Vec<Hill>,
    pub(super) rivers: Vec<[Vec2; 2]>,
}

pub(super) fn distance_to_segment(at: Vec2, [from, to]: [Vec2; 2]) -> f32 {
    let along = (at - from).dot(to - from) / (to - from).length_squared().max(f32::EPSILON);
    at.distance(from.lerp(to, along.clamp(0.0, 1.0)))
}

impl Ground {
    pub(super) fn new(
        story: &Story,
        (seed, map): (u64, &Map),
        layout: &Layout,
        models: &Models,
        warnings: &mut Vec<Complaint>,
    ) -> Result<Self, Complaint> {
        let mut centres = layout.areas.values().map(|area| area.centre);
        let is_arranged = centres.any(|centre| centre.is_none())
            || layout.areas.is_empty() && Map::is_drawn(story);
        let mut random = is_arranged.then(|| Random::seed_from_u64(seed));
        let mut tries_left = if is_arranged { ARRANGEMENTS } else { 1 };
        loop {
            let mut own = Vec::new();
            let ground = Self::attempt(story, map, layout, models, random.as_mut(), &mut own);
            tries_left -= 1;
            if ground.is_ok() || tries_left == 0 {
                warnings.extend(own);
                return ground;
            }
        }
    }

    /// With `random`, the sites are arranged. A way may then end behind some large thing.
    fn attempt(
        story: &Story,
        map: &Map,
        layout: &Layout,
        models: &Models,
        random: Option<&mut Random>,
        warnings: &mut Vec<Complaint>,
    ) -> Result<Self, Complaint> {
        let areas: Vec<&Area> = map.areas(story).collect();
        if let Some(area) = areas
            .get(MAX_AREAS)
            .or_else(|| areas.iter().find(|area| area.scenery.len() > MAX_SCENERY))
        {
            return Err((
                area.name.to_string(),
                format!(
                    "the game has room for {MAX_AREAS} areas, with {MAX_SCENERY} pieces of scenery each; remove some"
                ),
            ));
        }
        for name in layout.areas.keys().filter(|name| story.area(name).is_none()) {
            warnings.push((
                name.clone(),
                format!(
                    "unknown area `{name}`; {}",
                    did_you_mean(
                        name,
                        &story.areas().iter().map(|area| &*area.name).collect::<Vec<_>>()
                    )
                ),
            ));
        }
        let occupied = layout
            .areas
            .values()
            .filter_map(|area| {
                Some(Vec2::from(area.centre?).length() + area.radius.0 + SPACING / 2.0)
            })
            .fold(0.0, f32::max);
        let ring = (SPACING / 2.0 / (TAU / 2.0 / areas.len().max(2) as f32).sin()).max(occupied);
        let mut ground = Self {
            title: layout.title.clone().unwrap_or("A story".into()),
            premise: layout.premise.clone().unwrap_or(
                "Look at everything, talk to everyone, and meet the goal of each area.".into(),
            ),
            ending: layout.ending.clone().unwrap_or("Every goal has been met.".into()),
            start: Vec2::ZERO,
            sites: Vec::new(),
            ways: Vec::new(),
            hills: layout
                .hills
                .iter()
                .map(|hill| Hill {
                    centre: hill.centre.into(),
                    radius: hill.radius.0.clamp(1.0, 60.0),
                    height: hill.height.0,
                })
                .collect(),
            rivers: layout
                .rivers
                .iter()
                .flat_map(|river| river.windows(2))
                .map(|pair| [pair[0].into(), pair[1].into()])
                .collect(),
        };
        for (index, area) in areas.iter().enumerate() {
            let spare_centre =
                Vec2::from_angle(TAU * (0.25 + index as f32 / areas.len() as f32)) * ring;
            let own = layout.areas.get(&*area.name);
            let centre = own.and_then(|own| own.centre).map_or(spare_centre, Vec2::from);
            ground.sites.push(site(
                area,
                own,
                if random.is_some() { Vec2::ZERO } else { centre },
                models,
                warnings,
            )?);
        }
        ground.connect(&areas, map);
        let mut start = layout.start.map(Vec2::from);
        if let Some(random) = random {
            if !ground.arrange(&rows(&areas, map), models, random) {
                let message = "the areas cannot be arranged without ways that cross; give each a `centre`, or fewer `connects`";
                return Err((areas[0].name.to_string(), message.into()));
            }
            let home = areas.iter().position(|area| area.start).unwrap_or(0);
            start = start.map(|start| ground.sites[home].centre + start);
        }
        ground.settle(story, models, start, warnings)?;
        Ok(ground)
    }

    /// Start areas are joined to each other too, since the player begins in only one.
    fn connect(&mut self, areas: &[&Area], map: &Map) {
        let index = |name: &Name| self.sites.iter().position(|site| site.name == *name);
        let starts: Vec<usize> =
            areas.iter().filter(|area| area.start).filter_map(|area| index(&area.name)).collect();
        let connected = areas.iter().enumerate().flat_map(|(from, area)| {
            map.exits(&area.name).iter().filter_map(index).map(move |to| [from, to])
        });
        for sites in
            connected.chain(starts.windows(2).map(|pair| [pair[0], pair[1]])).collect::<Vec<_>>()
        {
            if sites[0] != sites[1]
                && !self
                    .ways
                    .iter()
                    .any(|way| way.sites == sites || way.sites == [sites[1], sites[0]])
            {
                let ends = sites.map(|site| self.sites[site].centre);
                self.ways.push(Way {
                    sites,
                    ends,
                    is_bridge: self.river_distance(ends[0].midpoint(ends[1])) < RIVER_HALF_WIDTH,
                });
            }
        }
    }

    /// Walks the whole island with all its scenery in place, and keeps only what can be got to.
    fn settle(
        &mut self,
        story: &Story,
        models: &Models,
        start: Option<Vec2>,
        warnings: &mut Vec<Complaint>,
    ) -> Result<(), Complaint> {
        let is_solid =
            |placed: &&Placed| !Form::new(&placed.model.as_str().into(), story).is_carryable(story);
        let solids = self
            .sites
            .iter()
            .flat_map(|site| &site.scenery)
            .filter(is_solid)
            .map(|placed| (placed.at, models.radius(&placed.model)));
        let walkable =
            Walkable::new(self, models, vec![true; self.sites.len()], solids.collect::<Vec<_>>());
        let home = self
            .sites
            .iter()
            .find(|site| story.area(&site.name).is_some_and(|area| area.start))
            .unwrap_or(&self.sites[0]);
        let start =
            start.filter(|start| start.distance(home.centre) < home.radius).unwrap_or(home.centre);
        self.start = walkable.nearest_free(self, start).ok_or((
            home.name.to_string(),
            format!("there is nowhere to stand in `{}`; make it larger", home.name),
        ))?;
        let reachable = walkable.flood(self, self.start);
        let can_reach =
            |at: Vec2, within: f32| reachable.iter().any(|spot| spot.distance(at) <= within);
        for site in &mut self.sites {
            if let Some(placed) = site
                .scenery
                .iter()
                .find(|placed| !can_reach(placed.at, Walkable::reach(models.radius(&placed.model))))
            {
                return Err((
                    site.name.to_string(),
                    format!(
                        "the player cannot walk to `{}` in `{}`; move it, or clear the way",
                        placed.model, site.name
                    ),
                ));
            }
            for spot in site.spawns.extract_if(.., |spot| {
                !can_reach(*spot, 0.4) || spot.distance(site.centre) > site.radius
            }) {
                let [x, z] = (spot - site.centre).to_array();
                warnings.push((site.name.to_string(), format!("the spawn point ({x:.1}, {z:.1}) of `{}` cannot be walked to and is not used; move it", site.name)));
            }
            for (sort, spot) in
                site.places.extract_if(.., |(_, spot)| !can_reach(spot.xz(), Walkable::reach(0.0)))
            {
                let [x, z] = (spot.xz() - site.centre).to_array();
                warnings.push((site.name.to_string(), format!("the {sort} at ({x:.1}, {z:.1}) of `{}` is out of reach and is not used; move it", site.name)));
            }
            site.listed_spawns = site.spawns.len();
            for &spot in
                reachable.iter().filter(|spot| spot.distance(site.centre) < site.radius - 1.0)
            {
                let is_clear = site
                    .scenery
                    .iter()
                    .all(|placed| placed.at.distance(spot) > models.radius(&placed.model) + 1.3);
                if is_clear
                    && spot.distance(self.start) > 1.5
                    && site.spawns.iter().all(|other| other.distance(spot) > 1.9)
                {
                    site.spawns.push(spot);
                }
            }
            if site.spawns.is_empty() {
                return Err((
                    site.name.to_string(),
                    format!(
                        "the player cannot walk about in `{}`; make it larger, or clear the way to it",
                        site.name
                    ),
                ));
            }
        }
        Ok(())
    }

    pub fn river_distance(&self, at: Vec2) -> f32 {
        self.rivers.iter().map(|&segment| distance_to_segment(at, segment)).fold(f32::MAX, f32::min)
    }

    /// How far a place is from any ground that can ever be walked on; negative on it.
    pub fn wildness(&self, at: Vec2) -> f32 {
        let sites = self.sites.iter().map(|site| at.distance(site.centre) - site.radius);
        sites
            .chain(self.ways.iter().map(|way| way.distance(at) - WAY_HALF_WIDTH))
            .fold(f32::MAX, f32::min)
    }

    pub fn underfoot(&self, at: Vec2) -> Material {
        let site = self.sites.iter().find(|site| at.distance(site.centre) < site.radius);
        match site.and_then(|site| site.ground.as_ref()) {
            _ if self.river_distance(at) < BRIDGE_REACH => Material::Wood,
            Some(Pigment::Named(name)) => Material::of_colour(name),
            _ => Material::Cloth,
        }
    }

    pub fn site(&self, name: &str) -> Option<&Site> {
        self.sites.iter().find(|site| &*site.name == name)
    }
}

/// For each area, the most ways that lead to it from a start, one after another.
fn rows(areas: &[&Area], map: &Map) -> Vec<usize> {
    let mut rows = vec![0; areas.len()];
    let mut order: Vec<usize> = (0..areas.len()).filter(|&index| areas[index].start).collect();
    let mut next = 0;
    while let Some(&from) = order.get(next) {
        next += 1;
        for to in
            (0..areas.len()).filter(|&to| map.exits(&areas[from].name).contains(&areas[to].name))
        {
            // A way back to an area that has had its turn does not move that area on.
            if !order[..next].contains(&to) {
                rows[to] = rows[to].max(rows[from] + 1);
                order.extend((!order.contains(&to)).then_some(to));
            }
        }
    }
    rows
}

fn site(
    area: &Area,
    layout: Option<&AreaLayout>,
    centre: Vec2,
    models: &Models,
    warnings: &mut Vec<Complaint>,
) -> Result<Site, Complaint> {
    let roomy = (4.5 + 1.3 * (area.scenery.len() as f32).sqrt()).clamp(7.5, 12.0);
    let radius = layout.map_or(roomy, |layout| layout.radius.0);
    if !RADII.contains(&radius) {
        return Err((
            area.name.to_string(),
            format!(
                "the `radius` of `{}` is out of range; use {} to {}",
                area.name,
                RADII.start(),
                RADII.end()
            ),
        ));
    }
    let place = |placing: &Placing| Placed {
        model: name(&placing.model).to_string(),
        at: centre + Vec2::from(placing.at),
        turn: placing.turn.0.to_radians(),
        scale: placing.scale.map_or(1.0, |scale| scale.0),
    };
    let list = |of: fn(&AreaLayout) -> &Vec<Placing>| {
        layout.into_iter().flat_map(of).map(place).collect::<Vec<_>>()
    };
    let (mut listed, decor) = (list(|layout| &layout.scenery), list(|layout| &layout.decor));
    if let Some(unknown) = decor.iter().find(|placed| models.get(&placed.model).is_none()) {
        return Err((unknown.model.clone(), models.suggest(&unknown.model)));
    }
    let mut scenery: Vec<Placed> = Vec::new();
    for item in &area.scenery {
        let own = listed
            .iter()
            .position(|placed| *placed.model == **item)
            .map(|index| listed.remove(index));
        // Unplaced scenery goes wherever it has the most room, along a sunflower's spiral.
        let room = |at: &Vec2| {
            scenery
                .iter()
                .chain(&listed)
                .chain(&decor)
                .map(|other| other.at.distance(*at) - models.radius(&other.model))
                .fold(3.5, f32::min)
        };
        let spiral = (0..150).rev().map(|index| {
            centre
                + Vec2::from_angle(2.4 * index as f32 - 2.0)
                    * (3.0 + (radius - 4.2) * (index as f32 / 150.0).sqrt())
        });
        let spare = || Placed {
            model: item.to_string(),
            at: spiral.max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or(centre),
            turn: 0.0,
            scale: 1.0,
        };
        scenery.push(own.unwrap_or_else(spare));
    }
    warnings.extend(listed.iter().map(|placed| {
        (
            placed.model.clone(),
            format!(
                "`{}` is not in the scenery of `{}`; add it in areas.ron, or move it to `decor`",
                placed.model, area.name
            ),
        )
    }));
    let spawns = layout
        .iter()
        .flat_map(|layout| &layout.spawns)
        .map(|&spot| centre + Vec2::from(spot))
        .collect();
    let places = layout.iter().flat_map(|layout| &layout.places).flat_map(|(sort, spots)| {
        spots.iter().map(|(x, y, z)| (name(sort), Vec3::new(centre.x + x.0, y.0, centre.y + z.0)))
    });
    Ok(Site {
        places: places.collect(),
        name: area.name.clone(),
        centre,
        radius,
        ground: layout.and_then(|layout| layout.ground.clone()),
        sound: layout.and_then(|layout| layout.sound).unwrap_or(Ambience::Meadow),
        scenery,
        decor,
        spawns,
        listed_spawns: 0,
    })
}
