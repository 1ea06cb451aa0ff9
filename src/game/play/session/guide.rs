//! Hints and shown solutions, worked out in the background from wherever the player stands.

use std::{
    ops::Range,
    sync::Arc,
    time::{Duration, Instant},
};

use puzzles::{
    Advice, Playthrough,
    explain::{self, Explanation, Mark},
    journey::Outcome,
    search::{Budget, Progress},
};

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
const PATIENCE: Duration = Duration::from_secs(60);
const PATIENCE_FOR_A_REASON: Duration = Duration::from_secs(3);
const MEMORY: usize = 512 << 20;

/// How much of a hint has been given.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Depth {
    Look,
    Why,
    Move,
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Hint(Depth),
    Show,
}

/// Advice, with the reason for its first moves or the mistake that it goes back before.
type Counsel<M> = (Advice<M>, Option<Explanation<M>>);

struct Search<M> {
    job: Job<Counsel<M>>,
    progress: Arc<Progress>,
    began: Instant,
}

impl<M> Search<M> {
    /// How far it has got can stand still for long, so the bar shows the time.
    fn remark(&self) -> Remark {
        let spent = self.began.elapsed();
        let left = PATIENCE.saturating_sub(spent).as_secs();
        let words = match (spent.as_secs(), (100.0 * self.progress.fraction()) as u32) {
            (0..2, _) => return Remark::new(Tone::Busy, "Looking for a way from here…"),
            (_, 0) => format!("A hard one. Trying for {left} s more…"),
            (_, share) => format!(
                "A hard one. The best try gets {share}% of the way. Trying for {left} s more…"
            ),
        };
        Remark {
            progress: spent.div_duration_f32(PATIENCE).min(1.0),
            ..Remark::new(Tone::Busy, words)
        }
    }
}

enum Errand<M> {
    Thinking(Purpose, Search<M>),
    /// The plan is played out, after going back to this turn if there is one.
    Showing(Option<usize>),
    /// The reason for this part of the plan.
    Hinting(Depth, Explanation<M>, Range<usize>),
    /// The plan goes on from the end of this earlier turn.
    Lost(usize, Option<Explanation<M>>),
    Rewound(Explanation<M>),
    NoWay(&'static str),
    Stopped,
}

pub struct Guide<K: Board> {
    /// Moves that win from the start. It is kept while the player follows it, since fresh answers
    /// to each hint need not agree with each other.
    plan: Vec<K::Move>,
    errand: Option<Errand<K::Move>>,
}

fn counsel<K: Board>(
    play: &Playthrough<K>,
    known: Option<Vec<K::Move>>,
    wants_reasons: bool,
    budget: &Budget,
) -> Counsel<K::Move> {
    let mut advice = known.map_or_else(
        || puzzles::advise(play, &budget.clone().with_time(PATIENCE)),
        Advice::Continue,
    );
    let budget = &budget.clone().with_time(PATIENCE_FOR_A_REASON);
    let reason = match &mut advice {
        _ if !wants_reasons => None,
        Advice::Continue(plan) => Some(K::explain(play.puzzle(), play.state(), plan, budget)),
        Advice::GoBack { turn, .. } => explain::mistake(play, *turn, budget),
        _ => None,
    };
    (advice, reason)
}

impl<K: Board> Guide<K> {
    pub(super) fn knowing(solution: Option<Vec<K::Move>>) -> Self {
        Self { plan: solution.unwrap_or_default(), errand: None }
    }

    fn think(&self, purpose: Purpose, play: &Playthrough<K>, jobs: &Jobs) -> Errand<K::Move> {
        let (known, plan, play) =
            (self.rest(play).map(<[_]>::to_vec), self.plan.clone(), play.clone());
        let progress = Arc::new(Progress::new());
        let budget = Budget::unlimited().with_memory(MEMORY).with_progress(&progress);
        let job = Job::spawn(jobs, move |cancel| {
            let known = known.or_else(|| K::rejoin(play.puzzle(), play.state(), &plan));
            counsel(&play, known, purpose != Purpose::Show, &budget.with_cancel(cancel))
        });
        Errand::Thinking(purpose, Search { job, progress, began: Instant::now() })
    }

    /// Gives a hint, or more of it. Says whether that went as far as changing the board.
    pub(super) fn hint_further(&mut self, play: &mut Playthrough<K>, jobs: &Jobs) -> bool {
        let (moves, turn) = (self.hinted(play).map(<[_]>::to_vec), play.turn());
        self.errand = match (self.errand.take(), moves) {
            (Some(Errand::Hinting(Depth::Look, reason, part)), _) => {
                Some(Errand::Hinting(Depth::Why, reason, part))
            }
            (Some(Errand::Hinting(Depth::Why, reason, part)), Some(_)) => {
                Some(Errand::Hinting(Depth::Move, reason, part))
            }
            (Some(Errand::Hinting(..)), Some(moves)) => return play.play(&moves).is_ok(),
            (Some(Errand::Hinting(..)), None) => {
                Some(self.think(Purpose::Hint(Depth::Move), play, jobs))
            }
            (Some(Errand::Lost(turn, mistake)), _) => {
                play.go_to(turn);
                mistake.map(Errand::Rewound)
            }
            (Some(Errand::Thinking(Purpose::Hint(depth), job)), _) => {
                let deeper = if depth == Depth::Look { Depth::Why } else { Depth::Move };
                Some(Errand::Thinking(Purpose::Hint(deeper), job))
            }
            (kept @ Some(Errand::NoWay(_)), _) => kept,
            _ => Some(self.think(Purpose::Hint(Depth::Look), play, jobs)),
        };
        play.turn() != turn
    }

    /// Starts to show the solution, or stops.
    pub(super) fn toggle_showing(&mut self, play: &Playthrough<K>, jobs: &Jobs) {
        self.errand = match self.errand.take() {
            Some(Errand::Showing(_)) => None,
            Some(Errand::Thinking(Purpose::Show, _)) => None,
            Some(Errand::Thinking(_, search)) => Some(Errand::Thinking(Purpose::Show, search)),
            Some(Errand::Lost(turn, _)) => Some(Errand::Showing(Some(turn))),
            kept @ Some(Errand::NoWay(_)) => kept,
            _ if self.rest(play).is_some() => Some(Errand::Showing(None)),
            _ => Some(self.think(Purpose::Show, play, jobs)),
        };
    }

    pub(super) fn stop(&mut self) {
        self.errand = None;
    }

    pub(super) fn stop_searching(&mut self) {
        self.errand = Some(Errand::Stopped);
    }

    /// A hint stays while the player carries it out, or only walks about.
    pub(super) fn notice_move(&mut self, before: &K::State, play: &Playthrough<K>) {
        let is_a_walk = K::is_a_walk(play.puzzle(), before, play.state());
        let stays = matches!(self.errand, Some(Errand::Hinting(..)))
            && (is_a_walk || self.hinted(play).is_some());
        self.errand.take_if(|_| !stays);
    }

    /// Takes in the solver's answer, and says whether one came.
    pub(super) fn collect(&mut self, play: &Playthrough<K>) -> bool {
        let Some(Errand::Thinking(purpose, Search { job, .. })) = &mut self.errand else {
            return false;
        };
        let Some(counsel) = job.take() else { return false };
        let ((advice, reason), made) =
            (counsel.unwrap_or((Advice::Unknown, None)), play.moves().len());
        self.errand = Some(match advice {
            Advice::Continue(moves) => {
                self.plan = [play.moves(), &moves].concat();
                match (*purpose, reason) {
                    (Purpose::Hint(depth), Some(reason)) => {
                        let part = made..made + reason.moves.len();
                        Errand::Hinting(
                            if reason.is_plain { Depth::Move } else { depth },
                            reason,
                            part,
                        )
                    }
                    _ => Errand::Showing(None),
                }
            }
            Advice::GoBack { turn, solution } => {
                self.plan = play.turns().take(turn).flatten().copied().chain(solution).collect();
                match purpose {
                    Purpose::Hint(_) => Errand::Lost(turn, reason),
                    Purpose::Show => Errand::Showing(Some(turn)),
                }
            }
            Advice::Impossible => {
                Errand::NoWay("This puzzle has no solution, even from the start.")
            }
            Advice::Lost => Errand::NoWay("This can no longer be solved. Undo or restart."),
            Advice::Unknown => {
                Errand::NoWay("This one is too hard for the solver. You are on your own!")
            }
        });
        true
    }

    pub fn is_showing(&self) -> bool {
        matches!(self.errand, Some(Errand::Showing(_)))
    }

    /// The best outcome that what is on show allows.
    pub(super) fn help(&self) -> Option<Outcome> {
        match self.errand.as_ref()? {
            Errand::Showing(_) => Some(Outcome::GaveUp),
            Errand::Hinting(Depth::Move, reason, _) if !reason.is_plain => Some(Outcome::Shown),
            Errand::Hinting(..) | Errand::Lost(..) | Errand::Rewound(_) => Some(Outcome::Hinted),
            Errand::Thinking(..) | Errand::NoWay(_) | Errand::Stopped => None,
        }
    }

    fn rest(&self, play: &Playthrough<K>) -> Option<&[K::Move]> {
        self.plan.strip_prefix(play.moves()).filter(|rest| !rest.is_empty())
    }

    /// What is left of the moves that the hint is about.
    fn hinted(&self, play: &Playthrough<K>) -> Option<&[K::Move]> {
        let Some(Errand::Hinting(_, _, part)) = &self.errand else { return None };
        let made = Some(play.moves().len()).filter(|made| part.contains(made))?;
        Some(&self.rest(play)?[..part.end - made])
    }

    /// The moves that the board should point out.
    pub(super) fn hint(&self, play: &Playthrough<K>) -> Option<&[K::Move]> {
        self.hinted(play).filter(|_| matches!(self.errand, Some(Errand::Hinting(Depth::Move, ..))))
    }

    /// What to draw over the board.
    pub fn marks(&self, play: &Playthrough<K>) -> Vec<Mark> {
        match &self.errand {
            _ if self.hint(play).is_some() => Vec::new(),
            Some(Errand::Hinting(Depth::Look, reason, _)) => reason.focus.clone(),
            Some(
                Errand::Hinting(_, reason, _)
                | Errand::Lost(_, Some(reason))
                | Errand::Rewound(reason),
            ) => [&reason.focus[..], &reason.picture].concat(),
            _ => Vec::new(),
        }
    }

    /// Takes the next step of a solution that is being shown, and says whether there was one.
    pub(super) fn show_next(&mut self, play: &mut Playthrough<K>) -> bool {
        let Some(Errand::Showing(back_to)) = &mut self.errand else { return false };
        if let Some(turn) = back_to.take() {
            play.go_to(turn);
            return true;
        }
        let Some(rest) = self.rest(play) else { return false };
        play.play(&rest[..K::turn_length(play.puzzle(), play.state(), rest)]).is_ok()
    }

    pub(super) fn remark(&self, play: &Playthrough<K>) -> Option<Remark> {
        let hint =
            |text: &str, offer| Remark::new(Tone::Hint, text).offering(offer, "H", Action::Hint);
        Some(match (self.errand.as_ref()?, self.hint(play)) {
            (Errand::Thinking(_, search), _) => {
                search.remark().offering("Stop", "", Action::StopSearching)
            }
            (Errand::Stopped, _) => Remark::new(Tone::Plain, "The search was stopped."),
            (Errand::NoWay(why), _) => Remark::new(Tone::Warning, *why),
            (Errand::Showing(_), _) => Remark::new(Tone::Hint, "Showing the solution.").offering(
                "Stop",
                "G",
                Action::ShowSolution,
            ),
            (Errand::Hinting(_, reason, _), Some(moves)) => {
                let words = K::describe(play.puzzle(), play.state(), moves);
                let lead =
                    if reason.is_plain { format!("{} ", reason.text) } else { String::new() };
                hint(&(lead + &words), "Do it for me")
            }
            (Errand::Hinting(Depth::Look, reason, _), _) => hint(&reason.look, "Tell me more"),
            (Errand::Hinting(_, reason, _), _) => hint(&reason.text, "Show the move"),
            (Errand::Lost(turn, mistake), _) => {
                let which = match play.turn() - turn {
                    1 => "Your last move".into(),
                    ago => format!("The move that you made {ago} moves ago"),
                };
                let blame =
                    mistake.as_ref().map(|mistake| format!(" {which} lost it.\n{}", mistake.text));
                let text = format!("This can no longer be solved.{}", blame.unwrap_or_default());
                Remark::new(Tone::Warning, text).offering("Go back", "H", Action::Hint)
            }
            (Errand::Rewound(mistake), _) => hint(
                &format!(
                    "From here it can still be solved. The mistake is marked in red.\n{}",
                    mistake.text
                ),
                "Another hint",
            ),
        })
    }
}
