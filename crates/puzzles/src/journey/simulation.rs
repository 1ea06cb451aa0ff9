//! A simulated learner, whose outcomes are drawn from the model that rates real ones.

use rand::{Rng, RngExt, SeedableRng};

use super::{Journey, Outcome, Purpose, Task, Teach, Unserved, Wish, skill::chance};
use crate::search::{Cancel, Random};

/// A simulated learner. It asks for the hardest test that is within its skill, as an expert would.
#[derive(Clone, Debug)]
pub struct Pupil {
    skill: f64,
    growth: f64,
    random: Random,
    seen: Vec<String>,
}

/// One puzzle of a [`Pupil`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sitting<K: Teach> {
    /// What was served.
    pub task: Task<K>,
    /// The names of its ideas that were in no earlier puzzle, nor tested out of.
    pub new_ideas: Vec<String>,
    /// How it went.
    pub outcome: Outcome,
    /// The pupil's real skill at the time.
    pub true_skill: f64,
}

impl Pupil {
    /// One whose skill rises by `growth` with each puzzle.
    pub fn new(skill: f64, growth: f64, seed: u64) -> Self {
        Self { skill, growth, random: Random::seed_from_u64(seed), seen: Vec::new() }
    }

    /// Tries the journey's next puzzle, and has that counted.
    ///
    /// # Errors
    ///
    /// As [`Journey::serve`].
    pub fn sit<K: Teach>(
        &mut self,
        journey: &mut Journey<K>,
        settings: &K::Settings,
    ) -> Result<Sitting<K>, Unserved> {
        let (met, syllabus) = (journey.met(), journey.syllabus());
        let hardest = syllabus.chapters().iter().rfind(|chapter| chapter.test <= self.skill);
        let open =
            hardest.filter(|chapter| chapter.ideas.clone().any(|place| met >> place & 1 == 0));
        if let Some(title) = open.map(|chapter| chapter.title.clone()) {
            journey.wish(Wish::Test(title), 0);
        }
        let task = journey.serve(settings, self.random.next_u64(), &Cancel::new())?;
        let ideas = journey.syllabus().set_in(&task.brief.features);
        let unmet = journey.syllabus().among(ideas & !met).map(|idea| idea.name.clone());
        let new_ideas: Vec<String> = unmet.filter(|name| !self.seen.contains(name)).collect();
        if !matches!(task.brief.purpose, Purpose::Test(_)) {
            self.seen.extend(new_ideas.clone());
        }
        let (true_skill, mut luck) = (self.skill, self.random.random::<f64>());
        let is_drawn = |&outcome: &Outcome| {
            luck -= chance(outcome, true_skill, task.brief.rating);
            luck < 0.0
        };
        let outcome = Outcome::ALL.into_iter().find(is_drawn).unwrap_or(Outcome::Clean);
        journey.note(&task.puzzle, task.brief.clone(), outcome, 0);
        self.skill += self.growth;
        Ok(Sitting { task, new_ideas, outcome, true_skill })
    }
}
