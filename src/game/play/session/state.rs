//! One puzzle in play: its history, what the player is pointing at, and what they are being told.

use std::{
    cmp::Ordering,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use puzzles::{
    Difficulty, Playthrough, Refusal, code,
    collection::{Entry, Notes},
    journey::{Brief, Outcome},
};
use serde::{Deserialize, Serialize};

use super::{effort::Effort, guide::Guide, playback::Playback, shortening::Shortening};
use crate::game::{
    foundation::{
        action::{Action, BoardInput},
        clock::Clock,
        daily,
        job::Jobs,
    },
    presentation::{
        boards::{Board, Input, Scene},
        remark::{Remark, Tone},
    },
    services::sound::Cue,
};

const SECONDS_OF_NUDGE: f32 = 0.3;
const SECONDS_OF_CELEBRATION: f32 = 2.4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Origin {
    Generated {
        difficulty: Difficulty,
        seed: u64,
    },
    /// The index of a level in the open collection.
    Level(usize),
    /// A lone puzzle from a code, a paste or a file, with its title.
    Shared(Option<String>),
    /// A puzzle of the Journey, or a lesson before a lock.
    Journey,
}

pub struct Session<K: Board> {
    /// Differs between any two sessions, so the scene knows when to rebuild.
    pub serial: u64,
    pub play: Playthrough<K>,
    pub origin: Origin,
    pub code: String,
    /// What the model of the player made it for, if it did.
    pub brief: Option<Brief>,
    pub effort: Effort,
    /// What its file said about it.
    pub notes: Notes,
    /// Whether the tutor has been told of this win.
    pub(super) is_reviewed: bool,
    pub playback: Playback<K>,
    pub guide: Guide<K>,
    pub shortening: Shortening<K::Move>,
    controls: K::Controls,
    /// The game has made or taken back some of the moves, so this is no result of the player's.
    pub assisted: bool,
    /// The game took the player back to the start, which is not the player starting again.
    pub(super) was_rewound: bool,
    pub beat_best: bool,
    pub rules_changed: bool,
    /// When the winning move finished playing out.
    pub solved_at: Option<f64>,
    refusal: Option<(Refusal, f64)>,
    moved_at: f64,
    pub(super) unsaved: bool,
    /// A sound that is due.
    pub(super) cue: Option<Cue>,
}

impl<K: Board> Session<K> {
    pub(super) fn new(
        puzzle: K::Puzzle,
        origin: Origin,
        solution: Option<Vec<K::Move>>,
        clock: &Clock,
    ) -> Self {
        Self::resume(Playthrough::new(puzzle), origin, solution, clock)
    }

    pub(super) fn from_entry(entry: &Entry<K>, origin: Origin, clock: &Clock) -> Self {
        let solution =
            entry.solution.clone().filter(|moves| puzzles::wins::<K>(&entry.puzzle, moves));
        Self {
            notes: entry.notes.clone(),
            ..Self::new(entry.puzzle.clone(), origin, solution, clock)
        }
    }

    pub(super) fn resume(
        play: Playthrough<K>,
        origin: Origin,
        solution: Option<Vec<K::Move>>,
        clock: &Clock,
    ) -> Self {
        static SERIALS: AtomicU64 = AtomicU64::new(0);
        let mut controls = K::Controls::default();
        controls.refresh(&play);
        Self {
            serial: SERIALS.fetch_add(1, Relaxed),
            code: code::encode::<K>(play.puzzle()),
            playback: Playback::at_rest(&play),
            guide: Guide::knowing(solution),
            shortening: Shortening::Unasked,
            play,
            origin,
            brief: None,
            notes: Notes::default(),
            effort: Effort::default(),
            is_reviewed: false,
            controls,
            assisted: false,
            was_rewound: false,
            beat_best: false,
            rules_changed: false,
            solved_at: None,
            refusal: None,
            moved_at: clock.now,
            unsaved: true,
            cue: None,
        }
    }

    pub fn is_untouched(&self) -> bool {
        self.play.turns().len() == 0
    }

    /// The day of which this is the daily puzzle, if any.
    pub fn day(&self) -> Option<jiff::civil::Date> {
        let Origin::Generated { difficulty, seed } = self.origin else { return None };
        daily::date_of(difficulty, seed)
    }

    /// The state that the board shows, which runs a little behind the game.
    pub fn shown_state(&self) -> &K::State {
        self.playback.moment().state
    }

    pub fn tally(&self) -> Vec<(&'static str, u32)> {
        K::tally(self.play.puzzle(), self.play.moves())
    }

    pub(super) fn show_frame(&mut self) {
        self.controls.show_frame(&self.play);
    }

    pub(super) fn act(&mut self, action: Action, clock: &Clock, jobs: &Jobs) {
        let before = (self.play.turn(), self.play.state().clone());
        let is_pointing = matches!(
            action,
            Action::Board(
                BoardInput::Hover(_)
                    | BoardInput::Drag(_)
                    | BoardInput::Release(_)
                    | BoardInput::Look(_)
            ) | Action::Pan(_)
        );
        if !is_pointing {
            self.refusal = None;
        }
        let mut is_helped = false;
        match action {
            Action::Undo => self.play.undo(),
            Action::Redo => self.play.redo(),
            Action::Restart => {
                match self.play.is_solved() {
                    true => self.effort = Effort::default(),
                    false if self.play.turn() > 0 => self.effort.restart(),
                    false => {}
                }
                self.play.go_to(0);
            }
            Action::Shorten if self.play.is_solved() => match &self.shortening {
                Shortening::Unasked => self.shortening = Shortening::begin(&self.play, jobs),
                Shortening::Found(moves) => {
                    self.playback = Playback::replaying(self.play.puzzle(), moves)
                }
                Shortening::Working(_) | Shortening::Fruitless => {}
            },
            _ if self.play.is_solved() => {}
            Action::StopSearching => self.guide.stop_searching(),
            Action::Hint => {
                (is_helped, self.cue) =
                    (self.guide.hint_further(&mut self.play, jobs), Some(Cue::Hint))
            }
            Action::ShowSolution => self.guide.toggle_showing(&self.play, jobs),
            Action::Board(_) if self.guide.is_showing() && is_pointing => {}
            Action::Board(_) if self.guide.is_showing() => self.guide.stop(),
            Action::Board(input) => {
                if let Err(refusal) = self.controls.interpret(input, &mut self.play) {
                    (self.refusal, self.cue) = (Some((refusal, clock.now)), Some(Cue::Error));
                }
            }
            _ => {}
        }
        if (self.play.turn(), self.play.state()) != (before.0, &before.1) {
            // Not at the restart itself, since redo can still bring back the game's moves.
            self.assisted &=
                before.0 > 0 || self.was_rewound || !matches!(action, Action::Board(_));
            if !is_helped {
                self.guide.notice_move(&before.1, &self.play);
            }
            self.note_change(is_helped, clock);
        }
        self.note_help();
    }

    /// Plays pasted moves: a whole solution from the start, and anything else from here.
    pub(super) fn play_given(&mut self, moves: &[K::Move], clock: &Clock) -> Result<(), Refusal> {
        if puzzles::wins::<K>(self.play.puzzle(), moves) {
            self.play.go_to(0);
        }
        self.play.play(moves)?;
        self.guide.stop();
        self.effort.accept(Some(Outcome::GaveUp));
        self.note_change(true, clock);
        Ok(())
    }

    fn note_help(&mut self) {
        let before = self.effort.outcome();
        self.effort.accept(self.guide.help().or(self.assisted.then_some(Outcome::Shown)));
        self.unsaved |= self.effort.outcome() != before;
    }

    fn note_change(&mut self, is_helped: bool, clock: &Clock) {
        self.assisted |= is_helped;
        self.was_rewound = is_helped && self.play.turn() == 0;
        self.controls.refresh(&self.play);
        self.playback.aim_at(&self.play);
        (self.beat_best, self.is_reviewed) = (false, false);
        (self.solved_at, self.shortening) = (None, Shortening::Unasked);
        self.moved_at = clock.now;
        self.unsaved = true;
    }

    pub(super) fn advance(&mut self, clock: &mut Clock, reduced_motion: bool) {
        if self.guide.collect(&self.play) | self.shortening.collect(&self.play) {
            self.note_help();
            clock.settle();
        }
        if self.playback.is_still() && self.guide.show_next(&mut self.play) {
            self.note_change(true, clock);
            clock.keep_moving();
        }
        if !self.playback.is_still() {
            // A shown solution must be slow enough to follow, even for those who want no motion.
            let is_shown = self.guide.is_showing() || self.playback.is_replay();
            let instant = reduced_motion && !is_shown;
            let before = self.playback.begun();
            self.playback.advance(
                self.play.puzzle(),
                if instant { f32::INFINITY } else { clock.delta },
                !is_shown,
            );
            self.moved_at = clock.now;
            match self.playback.begun().cmp(&before) {
                Ordering::Greater => self.cue = self.playback.cue(self.play.puzzle()),
                Ordering::Less => self.cue = Some(Cue::Undo),
                Ordering::Equal => {}
            }
        }
        if self.playback.is_still() && self.play.is_solved() && self.solved_at.is_none() {
            (self.solved_at, self.cue) = (Some(clock.now), Some(Cue::Success));
            self.guide.stop();
        }
        if clock.since(self.moved_at) <= K::afterglow(&self.controls)
            || self.refusal.is_some_and(|(_, at)| clock.since(at) < SECONDS_OF_NUDGE)
            || self.solved_at.is_some_and(|at| clock.since(at) < SECONDS_OF_CELEBRATION)
        {
            clock.keep_moving();
            clock.settle();
        }
    }

    /// The one thing most worth saying about the board just now.
    pub fn remark(&self) -> Option<Remark> {
        let refusal = || self.refusal.map(|(refusal, _)| Remark::new(Tone::Warning, refusal.0));
        let new_rules = || {
            let remark = Remark::new(
                Tone::Plain,
                "The rules have changed. This puzzle stays until you ask for a new one.",
            );
            self.rules_changed.then(|| remark.offering("New puzzle", "R", Action::NewPuzzle))
        };
        self.guide
            .remark(&self.play)
            .or_else(refusal)
            .or_else(|| self.controls.remark(&self.play))
            .or_else(new_rules)
    }

    pub fn scene(&self, clock: &Clock, reduced_motion: bool) -> Scene<'_, K> {
        let since = |moment: f64| if reduced_motion { f32::INFINITY } else { clock.since(moment) };
        Scene {
            puzzle: self.play.puzzle(),
            moment: self.playback.moment(),
            controls: &self.controls,
            hint: self
                .guide
                .hint(&self.play)
                .filter(|_| self.playback.is_still())
                .unwrap_or_default(),
            since_refusal: self.refusal.map_or(f32::INFINITY, |(_, at)| since(at)),
            since_move: since(self.moved_at),
            since_solved: self.solved_at.map(since),
        }
    }
}
