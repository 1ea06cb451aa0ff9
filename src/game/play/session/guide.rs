//! Hints and shown solutions, worked out in the background from wherever the player stands.

use std::time::Duration;

use puzzles::{Advice, Playthrough, search::Budget};

use crate::game::{
    foundation::{
        action::Action,
        job::{Job, Jobs},
    },
    presentation::{
        boards::Board,
        remark::{Remark, Tone},
    },
};

/// Longer than this, and a player would rather hear that there is no hint.
const PATIENCE: Duration = Duration::from_secs(15);
const MEMORY: usize = 512 << 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Hint,
    Show,
}

enum Finding<M> {
    Thinking(Job<Advice<M>>),
    /// The plan goes on from the present state.
    OnTrack,
    /// The plan goes on from the end of this earlier turn.
    GoBack(usize),
    NoWay(&'static str),
}

pub struct Guide<K: Board> {
    /// Moves that win from the start. It is kept while the player follows it, since fresh answers
    /// to each hint need not agree with each other.
    plan: Vec<K::Move>,
    errand: Option<(Purpose, Finding<K::Move>)>,
}

impl<K: Board> Guide<K> {
    pub(super) fn knowing(solution: Option<Vec<K::Move>>) -> Self {
        Self { plan: solution.unwrap_or_default(), errand: None }
    }

    pub(super) fn consult(&mut self, purpose: Purpose, play: &Playthrough<K>, jobs: &Jobs) {
        let finding = match self.errand.take() {
            Some((_, finding)) => finding,
            None if self.next_turn(play).is_some() => Finding::OnTrack,
            None => {
                let play = play.clone();
                Finding::Thinking(Job::spawn(jobs, move |cancel| {
                    puzzles::advise(
                        &play,
                        &Budget::unlimited()
                            .with_time(PATIENCE)
                            .with_memory(MEMORY)
                            .with_cancel(cancel),
                    )
                }))
            }
        };
        self.errand = Some((purpose, finding));
    }

    pub(super) fn stop(&mut self) {
        self.errand = None;
    }

    /// Takes in the solver's answer, and says whether one came.
    pub(super) fn collect(&mut self, play: &Playthrough<K>) -> bool {
        let Some((_, finding)) = &mut self.errand else { return false };
        let Finding::Thinking(job) = finding else { return false };
        let Some(advice) = job.take() else { return false };
        *finding = match advice.unwrap_or(Advice::Unknown) {
            Advice::Continue(moves) => {
                self.plan = [play.moves(), &moves].concat();
                Finding::OnTrack
            }
            Advice::GoBack { turn, solution } => {
                self.plan = play.turns().take(turn).flatten().copied().chain(solution).collect();
                Finding::GoBack(turn)
            }
            Advice::Impossible => {
                Finding::NoWay("This puzzle has no solution, even from the start.")
            }
            Advice::Lost => Finding::NoWay("This can no longer be solved. Undo or restart."),
            Advice::Unknown => {
                Finding::NoWay("This one is too hard for the solver. You are on your own!")
            }
        };
        true
    }

    pub fn is_showing(&self) -> bool {
        matches!(self.errand, Some((Purpose::Show, Finding::OnTrack | Finding::GoBack(_))))
    }

    pub(super) fn has_hint(&self) -> bool {
        matches!(self.errand, Some((Purpose::Hint, Finding::OnTrack | Finding::GoBack(_))))
    }

    /// The moves that the board should point out.
    pub(super) fn hint(&self, play: &Playthrough<K>) -> Option<&[K::Move]> {
        self.next_turn(play)
            .filter(|_| matches!(self.errand, Some((Purpose::Hint, Finding::OnTrack))))
    }

    /// Takes the next step of a solution that is being shown, and says whether there was one.
    pub(super) fn show_next(&mut self, play: &mut Playthrough<K>) -> bool {
        self.is_showing() && self.follow_plan(play)
    }

    /// Goes back or on as the plan says, and tells whether it could.
    pub(super) fn follow_plan(&mut self, play: &mut Playthrough<K>) -> bool {
        if let Some((_, finding)) = &mut self.errand
            && let Finding::GoBack(turn) = *finding
        {
            play.go_to(turn);
            *finding = Finding::OnTrack;
            return true;
        }
        self.next_turn(play).is_some_and(|moves| play.play(moves).is_ok())
    }

    fn next_turn(&self, play: &Playthrough<K>) -> Option<&[K::Move]> {
        let rest = self.plan.strip_prefix(play.moves()).filter(|rest| !rest.is_empty())?;
        Some(&rest[..K::turn_length(play.puzzle(), play.state(), rest)])
    }

    pub(super) fn remark(&self, play: &Playthrough<K>) -> Option<Remark> {
        Some(match self.errand.as_ref()? {
            (_, Finding::Thinking(_)) => Remark::new(Tone::Busy, "Looking for a way from here…"),
            (_, Finding::NoWay(why)) => Remark::new(Tone::Warning, *why),
            (Purpose::Show, _) => Remark::new(Tone::Hint, "Showing the solution.").offering(
                "Stop",
                "G",
                Action::ShowSolution,
            ),
            (Purpose::Hint, Finding::GoBack(_)) => Remark::new(
                Tone::Warning,
                "This can no longer be solved.",
            )
            .offering("Go back to where it could", "H", Action::Hint),
            (Purpose::Hint, Finding::OnTrack) => {
                let text = K::explain(play.puzzle(), play.state(), self.next_turn(play)?);
                Remark::new(Tone::Hint, text).offering("Do it for me", "H", Action::Hint)
            }
        })
    }
}
