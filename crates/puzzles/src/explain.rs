//! Hints that teach: where to look, why, and only then the move.
//!
//! ```
//! use puzzles::{Kind, explain, search::Budget, sokoban::Sokoban};
//!
//! let level = Sokoban::read_text("#######\n#@$ ..#\n# $   #\n#     #\n#######").entries.remove(0).puzzle;
//! let steps = explain::steps::<Sokoban>(&level, &Budget::unlimited())?.unwrap();
//! let moves: Vec<_> = steps.iter().flat_map(|step| step.moves.clone()).collect();
//! assert!(puzzles::wins::<Sokoban>(&level, &moves));
//! # Ok::<(), puzzles::search::Exhausted>(())
//! ```

use crate::{
    Advice, Aim, Kind, Playthrough, Verdict, advise,
    search::{Budget, Exhausted},
};

/// The technique of a step for which no reason is in sight.
pub const TRIAL: &str = "trial";

/// An `x` and a `y` on a board, in the coordinates of its kind.
pub type Spot = (i32, i32);

/// One stroke of a picture on the board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    /// Something that the words are about.
    Ring(Spot),
    /// The same for a piece, by its place in the tray.
    Piece(usize),
    /// A place that is right, or safe.
    Good(Spot),
    /// A place that is wrong, or lost.
    Bad(Spot),
    /// A stretch that must be taken, one way or the other.
    Line(Spot, Spot),
    /// A way that something goes.
    Way(Spot, Spot),
    /// A way that fails.
    NoWay(Spot, Spot),
}

/// Some moves, and the reason for them or against them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation<M> {
    /// The name of the reason, or [`TRIAL`].
    pub technique: &'static str,
    /// Where to look, in words that give nothing else away.
    pub look: String,
    /// The same as rings.
    pub focus: Vec<Mark>,
    /// Why.
    pub text: String,
    /// What to draw beside the focus to show why.
    pub picture: Vec<Mark>,
    /// The moves.
    pub moves: Vec<M>,
    /// Whether there is nothing to work out, so that only the moves are worth showing.
    pub is_plain: bool,
}

impl<M> Explanation<M> {
    pub(crate) fn new(technique: &'static str, text: impl Into<String>) -> Self {
        let (look, focus, picture, moves) = Default::default();
        Self { technique, text: text.into(), look, focus, picture, moves, is_plain: false }
    }

    pub(crate) fn trial() -> Self {
        Self::new(TRIAL, "No one reason settles this step. It takes trying.")
    }

    pub(crate) fn plain(technique: &'static str, text: &str) -> Self {
        Self { is_plain: true, ..Self::new(technique, text) }
    }

    pub(crate) fn looking(self, look: &str, focus: impl IntoIterator<Item = Mark>) -> Self {
        Self { look: look.into(), focus: focus.into_iter().collect(), ..self }
    }

    pub(crate) fn showing(mut self, marks: impl IntoIterator<Item = Mark>) -> Self {
        self.picture.extend(marks);
        self
    }

    pub(crate) fn of(self, moves: impl Into<Vec<M>>) -> Self {
        Self { moves: moves.into(), ..self }
    }
}

/// A kind that can give reasons. What a reason says is proven before it is given, and where the
/// budget does not reach to a proof the step is a [`TRIAL`].
pub trait Explain: Kind {
    /// Explains the first moves of `plan`, which wins from `state` and is not empty. The plan may
    /// be swapped for one that a person would sooner find.
    fn explain(
        puzzle: &Self::Puzzle,
        state: &Self::State,
        plan: &mut Vec<Self::Move>,
        budget: &Budget,
    ) -> Explanation<Self::Move>;

    /// Says what `moves` lose. The puzzle can be won from `state`, and not after them.
    fn explain_loss(
        _puzzle: &Self::Puzzle,
        _state: &Self::State,
        moves: &[Self::Move],
        _budget: &Budget,
    ) -> Explanation<Self::Move> {
        unexplained_loss().of(moves)
    }
}

pub(crate) fn unexplained_loss<M>() -> Explanation<M> {
    Explanation::new(TRIAL, "It takes trying to see why.")
}

/// The state after moves that are known to be legal.
pub(crate) fn after<K: Kind>(puzzle: &K::Puzzle, state: &K::State, moves: &[K::Move]) -> K::State {
    let step = |state, &step| K::apply(puzzle, &state, step).expect("the moves are legal");
    moves.iter().fold(state.clone(), step)
}

/// A whole solve from the start, or `None` if there is no solution. A step with nothing to work
/// out is joined to the one before it.
///
/// # Errors
///
/// If the budget runs out before a solution is found.
pub fn steps<K: Explain>(
    puzzle: &K::Puzzle,
    budget: &Budget,
) -> Result<Option<Vec<Explanation<K::Move>>>, Exhausted> {
    let mut plan = match advise(&Playthrough::<K>::new(puzzle.clone()), budget) {
        Advice::Continue(plan) => plan,
        Advice::Unknown => return Err(Exhausted),
        _ => return Ok(None),
    };
    let (mut state, mut steps) = (K::start(puzzle), Vec::<Explanation<K::Move>>::new());
    while !plan.is_empty() {
        let step = K::explain(puzzle, &state, &mut plan, budget);
        state = after::<K>(puzzle, &state, &step.moves);
        plan.drain(..step.moves.len());
        match steps.last_mut().filter(|_| step.is_plain) {
            Some(before) => before.moves.extend(step.moves),
            None => steps.push(step),
        }
    }
    Ok(Some(steps))
}

/// What was lost in the turn that follows the first `turn` ones, as [`Advice::GoBack`] counts
/// them. There is no answer unless that turn is proven to lose.
pub fn mistake<K: Explain>(
    play: &Playthrough<K>,
    turn: usize,
    budget: &Budget,
) -> Option<Explanation<K::Move>> {
    let (puzzle, moves) = (play.puzzle(), play.turns().nth(turn)?);
    let verdict = K::solve(puzzle, play.state_after(turn + 1), Aim::Any, &mut budget.clone());
    (verdict == Verdict::Unsolvable)
        .then(|| K::explain_loss(puzzle, play.state_after(turn), moves, budget))
}
