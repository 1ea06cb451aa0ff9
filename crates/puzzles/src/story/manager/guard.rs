//! The guarded game: an action stands only if a whole way to the end is found from there.
//!
//! The proof is a plan for the open goals, and then a rehearsal that generates and plays every area
//! still to come. That plan becomes the puzzles' steps, and generation can always fall back on the
//! rehearsal's puzzle, so its next step is always allowed.

use super::{Action, Game, Stuck, offers::Offer};
use crate::{
    search::Budget,
    story::{
        Name, Step, Story, Term, ThingId,
        generate::Standard,
        planner::{Net, Problem},
    },
};

/// What finding a way may take, and then what shortening it may.
const PLANNING_WORK: u64 = 12_000;
const SHORTENING_WORK: u64 = 3_000;

/// Why a guarded game does not carry out an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// It would use up or change this thing, which is still needed as it is.
    #[error("something that it takes is still needed")]
    Needed(ThingId),
    /// It would leave an area that is still to come with nothing to ask for.
    #[error("it is too soon for that")]
    TooSoon,
    /// Its rule is a fail state.
    #[error("it would lose the game")]
    Fatal,
    /// The planner gave up before it found a way on.
    #[error("no way on from there was found")]
    GaveUp,
}

/// Why no way on was found.
#[derive(Clone, Copy, PartialEq)]
enum NoWay {
    Proven,
    GaveUp,
}

impl Game {
    /// The game `after` an action, with steps that are proven to win it.
    pub(super) fn vouch_for(
        &self,
        after: Self,
        story: &Story,
        action: &Action,
        offer: &Offer,
    ) -> Result<Self, Refusal> {
        if after.failure.is_some() {
            return Err(Refusal::Fatal);
        }
        let stands = after.unplayable(story).is_empty();
        let leaf = offer.leaf.as_ref().map(|(leaf, _)| (&leaf.0, leaf.1));
        if stands
            && leaf.is_some()
            && leaf == self.agenda().first().map(|&(area, index, _)| (area, index))
        {
            return Ok(after);
        }
        let replanned =
            if stands && leaf.is_some() { Err(NoWay::Proven) } else { after.replanned(story) };
        let mut no_way = replanned.as_ref().err().copied().unwrap_or(NoWay::Proven);
        for game in replanned.into_iter().chain(stands.then_some(after)) {
            match game.rehearse(story, Standard::Any, &Budget::unlimited()) {
                Ok(()) => return Ok(game),
                Err(Stuck::NoPuzzle(_)) => no_way = NoWay::Proven,
                Err(_) => no_way = NoWay::GaveUp,
            }
        }
        let is_counted_on = |id: &ThingId| {
            let inputs = self.agenda().into_iter().flat_map(|(.., step)| &step.inputs);
            inputs
                .filter_map(|&other| self.thing(other))
                .any(|other| Some(&other.form) == self.thing(*id).map(|thing| &thing.form))
        };
        let altered = offer.effect.altered.iter().map(|one| one.input);
        let needed =
            altered.min_by_key(|&input| (!is_counted_on(&action.inputs[input]), input == 0, input));
        Err(match (no_way, needed) {
            (NoWay::GaveUp, _) => Refusal::GaveUp,
            (_, Some(input)) => Refusal::Needed(action.inputs[input]),
            (_, None) => Refusal::TooSoon,
        })
    }

    /// The areas whose steps no longer win, where they must. A guarded game first plans them again.
    pub(super) fn beyond_repair(&mut self, story: &Story) -> Vec<Name> {
        let broken = if self.may_stray() { Vec::new() } else { self.unplayable(story) };
        if self.is_guarded
            && !broken.is_empty()
            && let Ok(game) = self.replanned(story)
        {
            *self = game;
            return Vec::new();
        }
        broken
    }

    /// This game with other steps to its open goals: shorter ones, if its own still win.
    fn replanned(&self, story: &Story) -> Result<Self, NoWay> {
        let (mut world, areas): (_, Vec<Name>) =
            (self.world(story), self.unlocked().cloned().collect());
        let goals: Vec<Vec<Term>> = self.puzzles().map(|(_, puzzle)| puzzle.terms()).collect();
        let [mut planning, mut shortening] =
            [PLANNING_WORK, SHORTENING_WORK].map(|work| Budget::unlimited().with_work(work));
        let (stands, locks) = (
            self.unplayable(story).is_empty(),
            Step::locks(self.agenda().into_iter().map(|(.., step)| step), story),
        );
        let problem =
            Problem { locks: stands.then_some(&locks), ..Problem::new(&world, &goals, &areas) };
        let net = Net::new(story, &problem, &mut planning).map_err(|_| NoWay::GaveUp)?;
        let path = if stands {
            net.best_under(self.agenda().len(), &mut shortening).ok_or(NoWay::Proven)?
        } else {
            let any =
                net.any_way(&mut planning).map_err(|_| NoWay::GaveUp)?.ok_or(NoWay::Proven)?;
            net.best_under(net.length(&any), &mut shortening).unwrap_or(any)
        };
        let is_held = |id| self.whereabouts(id).is_empty();
        let steps = net.enact(story, &mut world, &path, is_held).ok_or(NoWay::GaveUp)?;
        Self { next_id: world.next_id, ..self.clone() }
            .with_steps(story, &steps)
            .ok_or(NoWay::GaveUp)
    }
}
