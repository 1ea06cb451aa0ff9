//! The search for a shorter form of the solution that has just been played.

use std::time::Duration;

use puzzles::{Playthrough, search::Budget};

use crate::game::{
    foundation::job::{Job, Jobs},
    presentation::boards::Board,
};

const PATIENCE: Duration = Duration::from_secs(8);

#[derive(Default)]
pub enum Shortening<M> {
    #[default]
    Unasked,
    Working(Job<Vec<M>>),
    Found(Vec<M>),
    Fruitless,
}

impl<M: Copy + Send + Sync + 'static> Shortening<M> {
    pub(super) fn begin<K: Board<Move = M>>(play: &Playthrough<K>, jobs: &Jobs) -> Self {
        let play = play.clone();
        Self::Working(Job::spawn(jobs, move |cancel| {
            let mut budget = Budget::unlimited().with_time(PATIENCE).with_cancel(cancel);
            K::improve(play.puzzle(), play.moves(), &mut budget)
        }))
    }

    /// Takes in the answer, and says whether one came.
    pub(super) fn collect<K: Board<Move = M>>(&mut self, play: &Playthrough<K>) -> bool {
        let Self::Working(job) = self else { return false };
        let Some(answer) = job.take() else { return false };
        let is_better = |moves: &Vec<M>| {
            puzzles::wins::<K>(play.puzzle(), moves)
                && K::tally(play.puzzle(), moves) < K::tally(play.puzzle(), play.moves())
        };
        *self = answer.ok().filter(is_better).map_or(Self::Fruitless, Self::Found);
        true
    }
}
