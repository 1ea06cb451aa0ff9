//! The moments in which the camera leaves the hero: an area is solved, or a lock is entered.

use bevy::prelude::*;
use content::island::{BRIDGE_REACH, WAY_HALF_WIDTH};
use itertools::Itertools;
use puzzles::story::{self, ThingId};

use super::{Adventure, Prop};
use crate::game::{
    foundation::{clock::Clock, opening::Opening},
    presentation::diorama::confetti,
    services::{settings::Settings, sound::Cue},
};

const OPENER_SPEED: f32 = 5.0;

/// What has just solved an area.
pub(super) struct Triumph {
    pub at: Vec2,
    pub opener: Option<ThingId>,
}

/// Someone who has left their place to open a way.
pub struct Opener {
    pub id: ThingId,
    pub at: Vec2,
    pub facing: Vec2,
    /// Last first.
    pub route: Vec<Vec2>,
    is_returning: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Beat {
    Admire,
    Approach(usize),
    Open(usize),
    Linger,
    Enter,
}

impl Beat {
    fn seconds(self) -> f32 {
        match self {
            Self::Admire => confetti::SECONDS,
            Self::Open(_) => 1.4,
            Self::Approach(_) => 0.9,
            Self::Linger | Self::Enter => 0.5,
        }
    }
}

#[derive(Resource, Default)]
pub struct Ceremony {
    /// For each way, from 0, shut, to 1, open.
    pub openings: Vec<f32>,
    pub opener: Option<Opener>,
    beat: Option<Beat>,
    elapsed: f32,
    focus: Vec2,
    lock: Option<Opening>,
    is_skipped: bool,
}

impl Ceremony {
    /// Where the camera looks, while there is something to watch.
    pub fn focus(&self) -> Option<Vec2> {
        self.beat.map(|_| self.focus)
    }

    /// Where an area has just been solved, and how many seconds ago.
    pub fn admired(&self) -> Option<(Vec2, f32)> {
        (self.beat == Some(Beat::Admire)).then_some((self.focus, self.elapsed))
    }

    /// Whether a thing is at its own place, and not out to open a way.
    pub fn is_at_home(&self, prop: &Prop) -> bool {
        self.opener.as_ref().is_none_or(|opener| opener.id != prop.id)
    }

    /// Whom the camera is with, when that is not the hero.
    pub fn watched(&self) -> Option<&Opener> {
        self.opener.as_ref().filter(|opener| self.is_at_a_way() && !opener.is_returning)
    }

    pub fn is_entering(&self) -> bool {
        self.beat == Some(Beat::Enter)
    }

    /// Whether a solved area is being shown.
    pub fn is_celebrating(&self) -> bool {
        self.beat.is_some() && !self.is_entering()
    }

    pub fn is_at_a_way(&self) -> bool {
        matches!(self.beat, Some(Beat::Approach(_) | Beat::Open(_) | Beat::Linger))
    }

    pub fn is_opening(&self, way: usize) -> bool {
        self.beat == Some(Beat::Open(way))
    }

    /// Says whether there was anything to skip.
    pub fn skip(&mut self) -> bool {
        self.is_skipped = self.beat.is_some();
        self.is_skipped
    }

    pub(super) fn enter(&mut self, at: Vec2, lock: Opening) {
        (self.focus, self.lock) = (at, Some(lock));
        self.begin(Some(Beat::Enter));
    }

    fn begin(&mut self, beat: Option<Beat>) {
        (self.beat, self.elapsed) = (beat, 0.0);
    }

    /// Goes on to the next way that is still to be seen opening, or ends.
    fn move_on(&mut self, adventure: &Adventure) {
        let way = (0..self.openings.len())
            .find(|&way| adventure.is_open(way) && self.openings[way] < 1.0);
        self.begin(way.map(Beat::Approach));
        let Some(way) = way.map(|way| &adventure.island.ground.ways[way]) else {
            return self.send_home(adventure);
        };
        self.focus = way.middle();
        let ground = &adventure.island.ground;
        let home = self.opener.as_ref().and_then(|opener| adventure.prop(opener.id));
        let side = home.and_then(|home| {
            way.sites.iter().position(|&site| ground.sites[site].name == home.area)
        });
        let (Some(opener), Some(side)) = (&mut self.opener, side) else {
            return self.send_home(adventure);
        };
        let back = way.heading() * if side == 0 { -1.0 } else { 1.0 };
        let winch = way.middle() + back * (1.2 + if way.is_bridge { BRIDGE_REACH } else { 0.0 })
            - back.perp() * WAY_HALF_WIDTH * 0.65;
        opener.route = adventure.walkable.route(ground, opener.at, winch, 0.6).unwrap_or_default();
        opener.route.insert(0, winch);
        (opener.is_returning, self.focus) = (false, opener.at);
    }

    fn send_home(&mut self, adventure: &Adventure) {
        let Some(opener) = self.opener.as_mut().filter(|opener| !opener.is_returning) else {
            return;
        };
        let Some(home) = adventure.prop(opener.id) else { return };
        let route = adventure.walkable.route(
            &adventure.island.ground,
            opener.at,
            home.at,
            home.radius + 0.9,
        );
        opener.route = [home.at].into_iter().chain(route.into_iter().flatten()).collect();
        opener.is_returning = true;
    }

    /// Says whether someone is still on the way to a gate.
    fn walk_opener(&mut self, seconds: f32) -> bool {
        let Some(opener) = &mut self.opener else { return false };
        let mut stride = OPENER_SPEED * seconds;
        while let Some(&corner) = opener.route.last().filter(|_| stride > 0.0) {
            opener.facing = (corner - opener.at).normalize_or(opener.facing);
            (opener.at, stride) =
                (opener.at.move_towards(corner, stride), stride - opener.at.distance(corner));
            opener.route.pop_if(|corner| *corner == opener.at);
        }
        let is_on_the_way = !opener.is_returning && !opener.route.is_empty();
        if is_on_the_way {
            self.focus = opener.at;
        }
        self.opener.take_if(|opener| opener.is_returning && opener.route.is_empty());
        is_on_the_way
    }
}

pub(super) fn direct(
    mut adventure: ResMut<Adventure>,
    mut ceremony: ResMut<Ceremony>,
    (mut openings, mut cues): (MessageWriter<Opening>, MessageWriter<Cue>),
    settings: Res<Settings>,
    mut clock: ResMut<Clock>,
) {
    let (ceremony, ways) = (&mut *ceremony, adventure.island.ground.ways.len());
    if let Some(Triumph { at, opener }) = adventure.triumph.take() {
        let stand_up = |prop: &Prop| Opener {
            id: prop.id,
            at: prop.at,
            facing: Vec2::Y,
            route: Vec::new(),
            is_returning: false,
        };
        (ceremony.focus, ceremony.opener) =
            (at, opener.and_then(|id| adventure.prop(id)).map(stand_up));
        ceremony.begin(Some(Beat::Admire));
    }
    if adventure.is_added()
        || ceremony.openings.len() != ways
        || ceremony.is_skipped
        || settings.reduced_motion
    {
        openings.write_batch(ceremony.lock.take().filter(|_| !adventure.is_added()));
        *ceremony = Ceremony {
            openings: (0..ways).map(|way| f32::from(adventure.is_open(way))).collect(),
            ..default()
        };
        return;
    }
    let is_on_the_way = ceremony.walk_opener(clock.delta);
    ceremony.elapsed += clock.delta;
    let share = ceremony.beat.map_or(1.0, |beat| (ceremony.elapsed / beat.seconds()).min(1.0));
    if let Some(Beat::Open(way)) = ceremony.beat {
        ceremony.openings[way] = share;
    }
    match ceremony.beat {
        _ if share < 1.0 || is_on_the_way => {}
        Some(Beat::Approach(way)) => {
            ceremony.focus = adventure.island.ground.ways[way].middle();
            ceremony.begin(Some(Beat::Open(way)));
            cues.write(Cue::Gate);
        }
        Some(Beat::Open(_)) => ceremony.begin(Some(Beat::Linger)),
        Some(Beat::Enter) => {
            openings.write_batch(ceremony.lock.take());
            ceremony.begin(None);
            clock.settle();
        }
        Some(Beat::Admire | Beat::Linger) | None => ceremony.move_on(&adventure),
    }
    // Undo shuts a way at once.
    for way in (0..ways).filter(|&way| !adventure.is_open(way)) {
        ceremony.openings[way] = 0.0;
    }
    ceremony.opener.take_if(|opener| adventure.prop(opener.id).is_none());
    if ceremony.beat.is_some() || ceremony.opener.is_some() {
        clock.keep_moving();
    }
}

impl Adventure {
    fn is_open(&self, way: usize) -> bool {
        let ground = &self.island.ground;
        ground.ways[way]
            .sites
            .iter()
            .all(|&site| self.now.game.is_unlocked(&ground.sites[site].name))
    }

    /// Who opens the way out of an area: one who can walk, and whom the deed or the goal concerns.
    /// With nobody, the way's own winch does.
    pub(super) fn opener(
        &self,
        area: &str,
        action: &story::Action,
        objective: Option<String>,
    ) -> Option<ThingId> {
        let rule = &self.island.story.rules()[action.rule];
        let words = [&rule.speaker, &rule.says, &objective].into_iter().flatten().join(" ");
        let is_concerned =
            |prop: &&Prop| action.inputs.contains(&prop.id) || words.contains(&self.title(prop.id));
        let here = self.props.iter().filter(|prop| &*prop.area == area && !prop.is_carryable);
        here.filter(|prop| self.island.models.walks(prop.form.item()))
            .find(is_concerned)
            .map(|prop| prop.id)
    }
}
