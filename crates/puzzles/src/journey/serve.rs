//! Makes the puzzle that an order asks for: small ones from sketches, and others by the generator.

use itertools::Itertools;
use rand::{Rng, SeedableRng, seq::IndexedRandom};

use super::{
    Brief, Journey, Learner, Purpose, Syllabus, Teach, learner::with_shown, standing::AIMS,
    syllabus::Ideas,
};
use crate::{
    Request,
    generation::attempt,
    rating::{INTEREST, RATING},
    search::{Budget, Cancel, Random, bits, race},
    text::Diagnostic,
    wins,
};

const DRAFTS: u32 = 20_000;
const WORK_ON_A_DRAFT: u64 = 400_000;
/// A twist is to be this much easier than practice.
const BELOW_THE_AIM: f64 = 0.5;
/// A lesson or a twist is chosen from this many that would do.
const SHORTLIST: u32 = 8;
/// As many stand by for when the generator has nothing that the player knows enough for.
const STAND_INS: (u32, u32) = (1_500, 24);
/// How often the generator is asked, for each grade. The higher ones are slow.
const ROUNDS: [u32; 5] = [16, 16, 10, 5, 2];
/// The bands of a grade may be beyond the symbols that are favoured.
const ATTEMPTS_AT_A_VARIANT: u32 = 150;
/// The most lessons that are put before one lock, if there is any choice.
const LESSONS_AT_A_LOCK: u32 = 2;

/// A puzzle for one player.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Task<K: Teach> {
    /// The puzzle.
    pub puzzle: K::Puzzle,
    /// Moves that win it.
    pub solution: Vec<K::Move>,
    /// What to give [`Journey::note`] afterwards.
    pub brief: Brief,
    pub(super) interest: f64,
}

/// Why there is no task.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unserved {
    /// The cancel flag was raised.
    #[error("generation was cancelled")]
    Cancelled,
    /// The syllabus asks, at this place, for what cannot be made.
    #[error("{0}")]
    Unmet(Diagnostic),
}

/// The ideas that a puzzle may have, and those of which it must have one.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub allowed: Ideas,
    pub wanted: Ideas,
}

pub(super) struct Maker<'a, K: Teach> {
    pub journey: &'a Journey<K>,
    pub settings: &'a K::Settings,
    pub cancel: &'a Cancel,
    pub random: Random,
}

impl<K: Teach> Maker<'_, K> {
    fn admits(&self, scope: Scope, puzzle: &K::Puzzle, features: &[String]) -> bool {
        let ideas = self.journey.syllabus().set_in(features);
        ideas & !scope.allowed == 0 && ideas & scope.wanted != 0 && !self.journey.has_tried(puzzle)
    }

    /// One try at a stage of an idea. The idea must be needed, and not merely shown.
    fn draft(
        &self,
        (place, stage): (usize, usize),
        scope: Scope,
        seed: u64,
        budget: &Budget,
    ) -> Option<Task<K>> {
        let syllabus = self.journey.syllabus();
        let (stage, idea) = (&syllabus.stages[place][stage], &syllabus.ideas()[place]);
        let (random, budget) = (&mut Random::seed_from_u64(seed), budget.fork(WORK_ON_A_DRAFT));
        let (puzzle, solution) = K::draft(self.settings, &stage.sketch, random, &budget)?;
        let needed = K::features(&puzzle, &budget);
        let features = with_shown::<K>(&puzzle, &needed);
        let is_broken = |theory| K::refutes(&puzzle, theory, &mut budget.clone()) == Ok(true);
        let suits = idea.needs.iter().all(|need| needed.contains(need))
            && self.admits(scope, &puzzle, &features)
            && stage.breaks.is_none_or(is_broken);
        let appraisal = suits.then(|| K::appraise(self.settings, &puzzle, &budget))??;
        let brief = Brief { purpose: Purpose::Practice, rating: appraisal.rating, features };
        Some(Task { puzzle, solution, brief, interest: appraisal.interest })
    }

    /// Puzzles from the sketches of some stages.
    fn drafts(
        &mut self,
        stages: &[(usize, usize)],
        scope: Scope,
        (attempts, wanted): (u32, u32),
    ) -> Vec<Task<K>> {
        let stream = self.random.next_u64();
        let outcomes = race(attempts, wanted, self.cancel, |number, budget| {
            let seed = stream ^ u64::from(number);
            let stage = stages.choose(&mut Random::seed_from_u64(!seed)).ok_or(())?;
            self.draft(*stage, scope, seed, budget).ok_or(())
        });
        outcomes.into_iter().flatten().collect()
    }

    fn nearest(&self, tasks: Vec<Task<K>>, aim: f64) -> Option<Task<K>> {
        let miss = |task: &Task<K>| (task.brief.rating - aim).abs() + self.staleness(task);
        tasks.into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b)))
    }

    fn staleness(&self, task: &Task<K>) -> f64 {
        f64::from(self.journey.is_familiar(&task.brief))
    }

    /// An idea's lesson, which is stage 0, or its twist. It has no other idea but prerequisites.
    pub fn small(&mut self, place: usize, stage: usize) -> Result<Task<K>, Unserved> {
        let scope = Scope {
            allowed: self.journey.syllabus().with_prerequisites(1 << place),
            wanted: 1 << place,
        };
        let drafts = self.drafts(&[(place, stage)], scope, (DRAFTS, SHORTLIST));
        let best = self.nearest(
            drafts,
            if stage == 0 { 0.0 } else { self.journey.order().aim - BELOW_THE_AIM },
        );
        let name = self.journey.syllabus().ideas()[place].name.clone();
        let message = format!(
            "none of {DRAFTS} drafts for the {} of `{name}` needs it, has no idea but its prerequisites and \
             does what `breaks` says; change `from`, or add to `after`",
            ["lesson", "twist"][stage]
        );
        let purpose = if stage == 0 { Purpose::Lesson(name) } else { Purpose::Twist(name) };
        self.finish(best, purpose, place, message)
    }

    fn finish(
        &self,
        task: Option<Task<K>>,
        purpose: Purpose,
        place: usize,
        message: String,
    ) -> Result<Task<K>, Unserved> {
        if self.cancel.is_cancelled() {
            return Err(Unserved::Cancelled);
        }
        let place = &self.journey.syllabus().stages[place][0].place;
        let mut task =
            task.ok_or_else(|| Unserved::Unmet(Diagnostic { message, ..place.clone() }))?;
        assert!(wins::<K>(&task.puzzle, &task.solution), "{purpose:?} gave a false solution");
        task.brief.purpose = purpose;
        Ok(task)
    }

    /// The generator's candidates for one seed. There are none if the rating is beyond it.
    pub fn candidates(&mut self, rating: f64, variant: K::Variant) -> Vec<Task<K>> {
        let most = if variant == K::Variant::default() { u32::MAX } else { ATTEMPTS_AT_A_VARIANT };
        let request = Request::rated(rating, self.random.next_u64()).with_variant(variant);
        let budget = Budget::unlimited().with_cancel(self.cancel);
        let task = |made: crate::Generated<K>| {
            let features = with_shown::<K>(&made.puzzle, &K::features(&made.puzzle, &budget));
            let (rating, interest) = (made.metrics[RATING], made.metrics[INTEREST]);
            let brief = Brief { purpose: Purpose::Practice, rating, features };
            Task { puzzle: made.puzzle, solution: made.solution, brief, interest }
        };
        attempt(self.settings, &request, most, self.cancel)
            .into_iter()
            .flatten()
            .map(task)
            .collect()
    }

    /// Interest, and more for each idea that the player has seldom won with.
    fn worth(&self, task: &Task<K>, scope: Scope) -> f64 {
        let syllabus = self.journey.syllabus();
        let need = |place: u32| {
            let weight = f64::from(1 + syllabus.ideas()[place as usize].weight);
            weight / f64::from(1 + self.journey.wins_with(place as usize))
        };
        let ideas = syllabus.set_in(&task.brief.features) & scope.wanted;
        task.interest + 0.1 * bits(ideas).map(need).sum::<f64>() - self.staleness(task)
    }

    fn generated(&mut self, aim: f64, scope: Scope) -> Option<Task<K>> {
        let syllabus = self.journey.syllabus();
        let needs = |ideas| {
            syllabus.among(ideas).flat_map(|idea| idea.needs.clone()).unique().collect_vec()
        };
        let one = if scope.wanted.count_ones() == 1 { needs(scope.wanted) } else { Vec::new() };
        for _ in 0..ROUNDS[usize::from(crate::Difficulty::nearest(aim).get()) - 1] {
            let variant = K::favouring(&one, &needs(scope.allowed), &mut self.random);
            let mut tasks = Some(self.candidates(aim, variant)).filter(|all| !all.is_empty())?;
            tasks.retain(|task| self.admits(scope, &task.puzzle, &task.brief.features));
            let by_worth =
                |a: &Task<K>, b: &Task<K>| self.worth(a, scope).total_cmp(&self.worth(b, scope));
            if let best @ Some(_) = tasks.into_iter().max_by(by_worth) {
                return best;
            }
        }
        None
    }

    /// A puzzle as near to a rating as the scope allows.
    fn rated(&mut self, aim: f64, scope: Scope, purpose: Purpose) -> Result<Task<K>, Unserved> {
        // The latest ideas have the largest sketches.
        let twists = bits(scope.wanted).map(|place| (place as usize, 1));
        let is_open =
            |&(place, _): &(usize, usize)| self.journey.syllabus().can_teach(place, scope.allowed);
        let latest = twists.filter(is_open).tail(3).collect_vec();
        let task = self.generated(aim, scope).or_else(|| {
            let mut tasks = self.drafts(&latest, scope, STAND_INS);
            let miss = |task: &Task<K>| (task.brief.rating - aim).abs();
            if aim > 1.5 && tasks.iter().all(|task| miss(task) > 0.75) {
                tasks.extend(self.generated(aim - 0.5, scope));
            }
            if tasks.is_empty() {
                tasks = self.drafts(&latest, scope, (DRAFTS, 1));
            }
            self.nearest(tasks, aim)
        });
        let message = format!(
            "no puzzle near rating {aim:.1} has this idea and only known ones; change the `from` of its twist"
        );
        self.finish(task, purpose, latest.last().map_or(0, |stage| stage.0), message)
    }
}

impl<K: Teach> Journey<K> {
    pub(super) fn maker<'a>(
        &'a self,
        settings: &'a K::Settings,
        seed: u64,
        cancel: &'a Cancel,
    ) -> Maker<'a, K> {
        Maker { journey: self, settings, cancel, random: Random::seed_from_u64(seed) }
    }

    /// Makes the puzzle that [`Journey::order`] asks for. It is one that has not been tried, and
    /// unless it is a test it has at most one idea that is new.
    ///
    /// # Errors
    ///
    /// If the syllabus asks for what cannot be made, or the flag is raised.
    pub fn serve(
        &self,
        settings: &K::Settings,
        seed: u64,
        cancel: &Cancel,
    ) -> Result<Task<K>, Unserved> {
        let (order, syllabus) = (self.order(), self.syllabus());
        let (mut maker, allowed) = (self.maker(settings, seed, cancel), order.allowed);
        let place = |name| syllabus.place_of(name).expect("an order names its syllabus's ideas");
        let wanted = match &order.purpose {
            Purpose::Lesson(name) => return maker.small(place(name), 0),
            Purpose::Twist(name) => return maker.small(place(name), 1),
            Purpose::Mix(name) => 1 << place(name),
            Purpose::Test(title) => {
                let chapters = syllabus.chapters().iter().filter(|it| it.title == *title);
                chapters.flat_map(|it| it.ideas.clone()).map(|place| 1 << place).sum()
            }
            Purpose::Practice | Purpose::Free => allowed,
        };
        maker.rated(order.aim, Scope { allowed, wanted }, order.purpose)
    }

    /// Makes the boards of a lock in a story: a lesson for each symbol or piece of it that the
    /// player has never met, and then the lock. Its rating lies between the player's skill and
    /// the grade that the story gives it.
    ///
    /// # Errors
    ///
    /// As [`Journey::serve`].
    pub fn serve_lock(
        &self,
        settings: &K::Settings,
        grade: crate::Difficulty,
        seed: u64,
        cancel: &Cancel,
    ) -> Result<Vec<Task<K>>, Unserved> {
        let (syllabus, grade) = (self.syllabus(), f64::from(grade.get()));
        let aim = (self.skill() + (grade - 2.0) / 2.0)
            .clamp(grade - 1.5, grade + 1.0)
            .clamp(0.75, AIMS.1);
        let unmet = self.unmet_rules();
        let to_teach = |task: &Task<K>| {
            syllabus.with_prerequisites(syllabus.set_in(&task.brief.features) & unmet) & unmet
        };
        let burden = |task: &Task<K>| to_teach(task).count_ones().max(LESSONS_AT_A_LOCK);
        let (mut maker, mut tasks) = (self.maker(settings, seed, cancel), Vec::new());
        for _ in 0..ROUNDS[usize::from(crate::Difficulty::nearest(aim).get()) - 1] {
            let fresh = maker.candidates(aim, K::Variant::default());
            let is_hopeless = fresh.is_empty();
            tasks.extend(fresh);
            if is_hopeless || tasks.iter().any(|task| burden(task) == LESSONS_AT_A_LOCK) {
                break;
            }
        }
        let lightest = tasks.into_iter().min_set_by_key(burden).into_iter();
        let lock = match lightest.max_by(|a, b| a.interest.total_cmp(&b.interest)) {
            lock @ Some(_) => maker.finish(lock, Purpose::Free, 0, String::new())?,
            None => {
                let all = syllabus.such(|_, idea| idea.level <= aim) | 1;
                maker.rated(aim, Scope { allowed: all, wanted: all }, Purpose::Free)?
            }
        };
        let lesson = |place: u32| maker.small(place as usize, 0);
        bits(to_teach(&lock)).map(lesson).chain([Ok(lock)]).collect()
    }
}

impl<K: Teach> Syllabus<K> {
    /// Makes each idea's lesson and twist, and returns what could not be made.
    pub fn rehearse(self, settings: &K::Settings, seed: u64) -> Vec<Diagnostic> {
        let (journey, cancel) = (Journey::new(self.into(), Learner::default()), Cancel::new());
        let (syllabus, mut maker) = (journey.syllabus(), journey.maker(settings, seed, &cancel));
        let fault = |(place, stage): (usize, usize)| match maker.small(place, stage) {
            Err(Unserved::Unmet(fault)) => Some(fault),
            _ => None,
        };
        (0..syllabus.ideas().len()).cartesian_product(0..2).filter_map(fault).collect()
    }
}
