//! Where a player stands, and what should come next.

use std::{
    collections::{HashSet, VecDeque},
    sync::Arc,
};

use super::{
    Brief, Chapter, Learner, Outcome, Purpose, Syllabus, Teach, Wish,
    learner::{Event, with_shown},
    skill::Belief,
    syllabus::Ideas,
};
use crate::{code, search::bits};

const SUCCESS: f64 = 0.75;
/// The ratings that every generator can make.
pub(super) const AIMS: (f64, f64) = (0.3, 6.0);
/// Each success beyond three in four raises the aim by this, and each one short lowers it.
const PER_SURPLUS: f64 = 0.35;
const MOST_SURPLUS: f64 = 1.7;
/// The player's own wish moves the aim by this, of which a share is left after each puzzle.
const WISH: f64 = 0.5;
const WISH_KEPT: f64 = 0.8;
/// Known ideas fill puzzles up to this far beyond the level of the next one.
const REACH: f64 = 0.8;
/// A stage is left after this many misses, so that nobody is held at one idea.
const MISSES: u8 = 2;
const REST_AFTER_A_TEST: u32 = 8;
const MASTERY: u32 = 5;
const RECENT: usize = 16;
const SHOWN_STEP: f64 = 0.15;
/// An idea that was used this often in the player's own puzzles needs no lesson.
const SELF_TAUGHT: u32 = 2;
/// The chance that an outcome says nothing of skill. A new rule trips up experts too.
const LAPSE: f64 = 0.02;
const LAPSE_IN_A_LESSON: f64 = 0.2;

/// How far a player is with one idea.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Progress {
    /// Another idea must come first.
    Locked,
    /// It could be taught now.
    Ready,
    /// Its first puzzles are under way.
    Learning,
    /// It has been taught, or tested out of.
    Known,
    /// It has been in five more wins than losses.
    Mastered,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
enum Stage {
    #[default]
    Lesson,
    Twist,
    Mix,
    Done,
}

#[derive(Clone, Copy, Debug, Default)]
struct Grasp {
    /// What is due.
    stage: Stage,
    misses: u8,
    count: u32,
}

/// What the next puzzle should be.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Order {
    /// What it is for.
    pub purpose: Purpose,
    /// Its rating, unless it is a lesson, which is as easy as can be. A twist stays small.
    pub aim: f64,
    /// The ideas that it may have.
    pub(super) allowed: Ideas,
}

impl Order {
    /// Whether a puzzle that was made for one would do for the other.
    pub fn is_like(&self, other: &Self) -> bool {
        let is_small = matches!(self.purpose, Purpose::Lesson(_) | Purpose::Twist(_));
        self.purpose == other.purpose
            && (is_small || self.allowed == other.allowed && (self.aim - other.aim).abs() < 0.15)
    }
}

/// One player's way through one syllabus.
#[derive(Clone, Debug)]
pub struct Journey<K: Teach> {
    syllabus: Arc<Syllabus<K>>,
    learner: Learner,
    tried: HashSet<String>,
    belief: Belief,
    history: Vec<(u64, f64)>,
    recent: VecDeque<Brief>,
    grasps: Vec<Grasp>,
    /// Successes lately, less three in four.
    surplus: f64,
    lean: f64,
    /// The puzzles of practice before the next new idea.
    rest: u32,
    wish: Option<Wish>,
}

impl<K: Teach> Journey<K> {
    /// Works out where a learner stands.
    pub fn new(syllabus: Arc<Syllabus<K>>, learner: Learner) -> Self {
        let mut journey = Self {
            grasps: vec![Grasp::default(); syllabus.ideas().len()],
            syllabus,
            learner: Learner::default(),
            tried: HashSet::new(),
            belief: Belief::default(),
            history: Vec::new(),
            recent: VecDeque::new(),
            surplus: 0.0,
            lean: 0.0,
            rest: 0,
            wish: None,
        };
        for (at, event) in learner.events {
            journey.take_in(event, at);
        }
        journey
    }

    /// The ideas.
    pub fn syllabus(&self) -> &Syllabus<K> {
        &self.syllabus
    }

    /// What to save.
    pub fn learner(&self) -> &Learner {
        &self.learner
    }

    /// The rating of the puzzles that the player should solve three times in four.
    pub fn skill(&self) -> f64 {
        self.belief.likeliest()
    }

    /// The skill as it is shown. It follows the estimate in small steps, up after a win and down
    /// after a loss, for the first estimates swing widely.
    pub fn shown_skill(&self) -> f64 {
        self.history.last().map_or(AIMS.0, |&(_, shown)| shown)
    }

    /// Whether a puzzle may be a recent one over again, mirrored or recoloured.
    pub(super) fn is_familiar(&self, brief: &Brief) -> bool {
        self.recent
            .iter()
            .any(|it| it.features == brief.features && (it.rating - brief.rating).abs() < 0.03)
    }

    /// Whether a symbol or a piece on the board is one that the player has never met.
    pub fn has_news_in(&self, puzzle: &K::Puzzle) -> bool {
        let shown = self.syllabus.set_in(&with_shown::<K>(puzzle, &[]));
        (shown | 1) & self.unmet_rules() != 0
    }

    pub(super) fn unmet_rules(&self) -> Ideas {
        self.syllabus.such(|place, idea| idea.is_rule && self.grasps[place].count == 0)
            & !self.met()
    }

    /// The time of each attempt, and the [shown skill](Journey::shown_skill) after it.
    pub fn history(&self) -> &[(u64, f64)] {
        &self.history
    }

    /// Whether an attempt at the puzzle has been counted.
    pub fn has_tried(&self, puzzle: &K::Puzzle) -> bool {
        self.tried.contains(&code::encode::<K>(puzzle))
    }

    /// How far the player is with each of [`Syllabus::ideas`].
    pub fn progress(&self) -> Vec<Progress> {
        let met = self.met();
        let progress = |(place, grasp): (usize, &Grasp)| match grasp.stage {
            Stage::Done if grasp.count >= MASTERY => Progress::Mastered,
            Stage::Done => Progress::Known,
            Stage::Lesson if !self.syllabus.can_teach(place, met) => Progress::Locked,
            Stage::Lesson if grasp.misses == 0 => Progress::Ready,
            _ => Progress::Learning,
        };
        self.grasps.iter().enumerate().map(progress).collect()
    }

    /// Counts an attempt, if it is the first at its puzzle. `at` is any rising measure of time.
    pub fn note(&mut self, puzzle: &K::Puzzle, brief: Brief, outcome: Outcome, at: u64) {
        self.take_in(Event::Attempt { code: code::encode::<K>(puzzle), brief, outcome }, at);
    }

    /// Has the next puzzle follow a wish.
    pub fn wish(&mut self, wish: Wish, at: u64) {
        self.take_in(Event::Wish(wish), at);
    }

    fn take_in(&mut self, event: Event, at: u64) {
        if matches!(&event, Event::Attempt { code, .. } if !self.tried.insert(code.clone())) {
            return;
        }
        let at = self.learner.add(event.clone(), at);
        match event {
            Event::Attempt { brief, outcome, .. } => {
                let is_new = matches!(brief.purpose, Purpose::Lesson(_) | Purpose::Twist(_));
                let lapse = if is_new { LAPSE_IN_A_LESSON } else { LAPSE };
                self.belief.observe(outcome, brief.rating, lapse);
                let steps = match (outcome.is_success(), &brief.purpose) {
                    (true, Purpose::Test(_)) => (0.0, AIMS.1),
                    (true, _) => {
                        (0.0, SHOWN_STEP * (brief.rating - self.shown_skill() + 1.0).max(1.0))
                    }
                    (false, _) => (-SHOWN_STEP, 0.0),
                };
                let shown = self.shown_skill();
                self.history.push((at, shown + (self.skill() - shown).clamp(steps.0, steps.1)));
                self.count(&brief, outcome.is_success());
                self.move_on(&brief.purpose, outcome);
                self.recent.truncate(RECENT - 1);
                self.recent.push_front(brief);
            }
            Event::Wish(wish @ (Wish::Easier | Wish::Harder)) => {
                let (step, skill) = (if wish == Wish::Harder { WISH } else { -WISH }, self.skill());
                self.lean = (self.lean + step).clamp(AIMS.0 - skill - WISH, AIMS.1 - skill + WISH);
                self.grant(wish == Wish::Harder);
            }
            Event::Wish(wish) => self.wish = Some(wish),
        }
    }

    /// Whoever wants harder puzzles is done with small ones, and whoever wants easier with new ideas.
    fn grant(&mut self, is_harder: bool) {
        (self.wish, self.rest) = (None, if is_harder { 0 } else { self.rest.max(2) });
        for grasp in self.grasps.iter_mut().filter(|grasp| is_harder && grasp.stage == Stage::Twist)
        {
            (grasp.stage, grasp.misses) = (Stage::Mix, 0);
        }
    }

    fn count(&mut self, brief: &Brief, is_success: bool) {
        for place in bits(self.syllabus.set_in(&brief.features)) {
            let grasp = &mut self.grasps[place as usize];
            grasp.count = grasp.count.saturating_add_signed(if is_success { 1 } else { -1 });
            if brief.purpose == Purpose::Free && grasp.count >= SELF_TAUGHT {
                grasp.stage = Stage::Done;
            }
        }
    }

    fn move_on(&mut self, purpose: &Purpose, outcome: Outcome) {
        let is_success = outcome.is_success();
        let (name, stage, next) = match purpose {
            Purpose::Free => return,
            Purpose::Lesson(name) => (name, Stage::Lesson, Stage::Twist),
            // The first idea has nothing to be mixed with.
            Purpose::Twist(name) if self.met().count_ones() == 1 => {
                (name, Stage::Twist, Stage::Done)
            }
            Purpose::Twist(name) => (name, Stage::Twist, Stage::Mix),
            Purpose::Mix(name) => (name, Stage::Mix, Stage::Done),
            Purpose::Practice => {
                self.rest = self.rest.saturating_sub(1);
                return self.keep_score(is_success);
            }
            Purpose::Test(title) => {
                let chapter = self.syllabus.chapters().iter().find(|it| it.title == *title);
                if let Some(chapter) = chapter.filter(|_| is_success) {
                    for grasp in &mut self.grasps[..chapter.ideas.end] {
                        grasp.stage = Stage::Done;
                    }
                    self.rest = REST_AFTER_A_TEST;
                }
                self.wish = None;
                return;
            }
        };
        self.keep_score(is_success);
        let Some(place) = self.syllabus.place_of(name) else { return };
        let grasp = &mut self.grasps[place];
        if grasp.stage == stage {
            grasp.misses += 1;
            if outcome >= Outcome::Hinted || grasp.misses == MISSES || stage == Stage::Mix {
                (grasp.stage, grasp.misses) = (next, 0);
                self.rest = self.syllabus.ideas()[place].weight;
            }
        }
    }

    fn keep_score(&mut self, is_success: bool) {
        let surplus = self.surplus + f64::from(is_success) - SUCCESS;
        self.surplus = surplus.clamp(-MOST_SURPLUS, MOST_SURPLUS);
        (self.lean, self.wish) = (self.lean * WISH_KEPT, None);
    }

    /// The ideas whose lesson is behind the player.
    pub(super) fn met(&self) -> Ideas {
        self.syllabus.such(|place, _| self.grasps[place].stage > Stage::Lesson)
    }

    pub(super) fn wins_with(&self, place: usize) -> u32 {
        self.grasps[place].count
    }

    /// The highest rating that the known ideas can fill.
    fn reach(&self) -> f64 {
        let unmet = self.syllabus.among(self.syllabus.such(|_, _| true) & !self.met());
        unmet.map(|idea| idea.level + REACH).fold(AIMS.1, f64::min)
    }

    /// The first chapter that is not done, if the player seems ready for its test.
    pub fn test_in_reach(&self) -> Option<&Chapter> {
        let is_open = |place: usize| self.grasps[place].stage == Stage::Lesson;
        let chapter = self.syllabus.chapters().iter().find(|it| it.ideas.clone().any(is_open))?;
        (self.skill() + self.lean >= chapter.test).then_some(chapter)
    }

    /// What the next puzzle should be.
    pub fn order(&self) -> Order {
        let (syllabus, met, reach) = (&*self.syllabus, self.met(), self.reach());
        let skill = self.skill() + self.lean;
        let wanted = skill + PER_SURPLUS * self.surplus;
        let order =
            |purpose, allowed| Order { purpose, aim: wanted.min(reach).max(AIMS.0), allowed };
        let teach = |place: usize, stage| {
            let name = syllabus.ideas()[place].name.clone();
            let purpose = match stage {
                Stage::Lesson => Purpose::Lesson(name),
                Stage::Twist => Purpose::Twist(name),
                _ => Purpose::Mix(name),
            };
            order(purpose, met | 1 << place)
        };
        let progress = self.progress();
        match &self.wish {
            Some(Wish::Test(title)) => {
                if let Some(chapter) = syllabus.chapters().iter().find(|it| it.title == *title) {
                    let allowed = met | syllabus.such(|place, _| place < chapter.ideas.end);
                    return Order {
                        purpose: Purpose::Test(title.clone()),
                        aim: chapter.test,
                        allowed,
                    };
                }
            }
            Some(Wish::Lesson(name)) => {
                let place = syllabus.place_of(name);
                if let Some(place) = place.filter(|&place| syllabus.can_teach(place, met)) {
                    return teach(place, Stage::Lesson);
                }
            }
            _ => {}
        }
        let first = |wanted: Progress, level: f64| {
            // A lock may have begun an idea out of turn.
            let is_due = |&place: &usize| {
                syllabus.ideas()[place].level <= level && syllabus.can_teach(place, met)
            };
            (0..progress.len()).filter(is_due).find(|&place| progress[place] == wanted)
        };
        // Small puzzles are easy, so they wait while the player wins too often and could be stretched.
        let is_outgrown = wanted > reach;
        let is_rested = self.rest == 0 && self.surplus < MOST_SURPLUS / 2.0;
        let new = match met & 1 {
            0 => Some(0),
            _ => first(Progress::Ready, skill.max(AIMS.0)).filter(|_| is_rested || is_outgrown),
        };
        match first(Progress::Learning, f64::INFINITY).or(new) {
            Some(place) => teach(place, self.grasps[place].stage),
            None => order(Purpose::Practice, met),
        }
    }
}
