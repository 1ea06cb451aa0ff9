//! What an attempt at a puzzle has taken.

use puzzles::journey::Outcome;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Effort {
    restarts: u32,
    /// The best outcome that the help which was given still allows.
    help: Option<Outcome>,
    /// It is shown, and never judged.
    seconds: f64,
    /// When the clock was last seen running.
    #[serde(skip)]
    ticked_at: Option<f64>,
}

impl Effort {
    pub(super) fn restart(&mut self) {
        self.restarts = self.restarts.saturating_add(1);
    }

    pub(super) fn accept(&mut self, help: Option<Outcome>) {
        self.help = self.help.into_iter().chain(help).min();
    }

    pub(super) fn tick(&mut self, now: f64, is_running: bool) {
        self.seconds += self.ticked_at.map_or(0.0, |then| now - then);
        self.ticked_at = is_running.then_some(now);
    }

    /// A copy that can wait on the shelf.
    pub(super) fn paused(self) -> Self {
        Self { ticked_at: None, ..self }
    }

    /// What a win would count as.
    pub fn outcome(&self) -> Outcome {
        self.help.unwrap_or(match self.restarts {
            0 => Outcome::Clean,
            1 => Outcome::Restarted,
            _ => Outcome::Laboured,
        })
    }

    /// As minutes and seconds.
    pub fn time(&self) -> String {
        format!("{}:{:02}", self.seconds as u64 / 60, self.seconds as u64 % 60)
    }
}
