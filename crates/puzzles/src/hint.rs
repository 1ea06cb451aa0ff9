//! Advice from wherever the player stands.

use crate::{Aim, Kind, Playthrough, Verdict, search::Budget};

/// A best solution makes the more natural hint, but only this much work goes into finding one.
const WORK_ON_OPTIMAL: u64 = 150_000;
/// Where any solution is longer than this, that work would only make the player wait.
const MOST_MOVES_FOR_OPTIMAL: usize = 300;

/// What a solver can tell a player.
#[derive(Clone, Debug, PartialEq)]
pub enum Advice<M> {
    /// These moves win from the present state.
    Continue(Vec<M>),
    /// The present state is proven lost.
    GoBack {
        /// The last turn after which a solution was found.
        turn: usize,
        /// The moves that win from there.
        solution: Vec<M>,
    },
    /// The puzzle could not be solved even from its start.
    Impossible,
    /// The present state is proven lost, and the budget ran out on the earlier ones.
    Lost,
    /// The budget ran out.
    Unknown,
}

/// Finds a way to win from the present state, or else the last turn that had one.
///
/// Each state that is examined gets a fresh copy of `budget`.
pub fn advise<K: Kind>(play: &Playthrough<K>, budget: &Budget) -> Advice<K::Move> {
    let solve = |turn| {
        let state = play.state_after(turn);
        let any = K::solve(play.puzzle(), state, Aim::Any, &mut budget.clone());
        if !matches!(&any, Verdict::Solved(moves) if moves.len() <= MOST_MOVES_FOR_OPTIMAL) {
            return any;
        }
        match K::solve(play.puzzle(), state, Aim::Optimal, &mut budget.fork(WORK_ON_OPTIMAL)) {
            Verdict::Timeout => any,
            best => best,
        }
    };
    match solve(play.turn()) {
        Verdict::Solved(moves) => return Advice::Continue(moves),
        Verdict::Timeout => return Advice::Unknown,
        Verdict::Unsolvable => {}
    }
    // No move makes a lost state winnable, so the history can be bisected.
    let (mut low, mut high) = (0, play.turn());
    let mut advice = Advice::Impossible;
    while low < high {
        let turn = low.midpoint(high);
        match solve(turn) {
            Verdict::Solved(solution) => {
                advice = Advice::GoBack { turn, solution };
                low = turn + 1;
            }
            Verdict::Unsolvable => high = turn,
            Verdict::Timeout => {
                if advice == Advice::Impossible {
                    advice = Advice::Lost;
                }
                // A later turn is nearer the end and so easier to decide.
                low = turn + 1;
            }
        }
    }
    advice
}
