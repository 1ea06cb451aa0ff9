//! Writing formulas for BatSat, and solving them within a [`Budget`].

use std::ops::Not;

use batsat::{Callbacks, SolverInterface, lbool};

use super::{Budget, Exhausted};

/// The solver is stopped this often to look at the budget.
const CONFLICTS_PER_SLICE: u64 = 1_000;
/// A conflict takes about as long as this many positions of a plain search.
const WORK_PER_CONFLICT: u64 = 30;
/// With its watchers, and its share of the variables.
const BYTES_PER_CLAUSE: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lit(i32);

impl Lit {
    pub const TRUE: Self = Self(1);
    pub const FALSE: Self = Self(-1);

    fn for_solver(self) -> batsat::Lit {
        batsat::Lit::new(batsat::Var::unsafe_from_idx(self.0.unsigned_abs() - 1), self.0 > 0)
    }

    pub fn negated_unless(self, keep: bool) -> Self {
        if keep { self } else { !self }
    }
}

impl From<bool> for Lit {
    fn from(value: bool) -> Self {
        Self::TRUE.negated_unless(value)
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(-self.0)
    }
}

/// Counts a slice's conflicts, and ends it.
#[derive(Default)]
struct Slice(u64);

impl Callbacks for Slice {
    fn on_start(&mut self) {
        self.0 = 0;
    }

    fn on_new_clause(&mut self, _: &[batsat::Lit], _: batsat::ClauseKind) {
        self.0 += 1;
    }

    fn stop(&self) -> bool {
        self.0 >= CONFLICTS_PER_SLICE
    }
}

pub(crate) struct Formula {
    solver: batsat::Solver<Slice>,
    scratch: Vec<batsat::Lit>,
    work_per_conflict: u64,
}

impl Formula {
    pub fn new() -> Self {
        let mut formula = Self {
            solver: batsat::Solver::default(),
            scratch: Vec::new(),
            work_per_conflict: WORK_PER_CONFLICT,
        };
        let truth = formula.fresh();
        formula.solver.add_clause_reuse(&mut vec![truth.for_solver()]);
        formula
    }

    /// For a kind whose plain search has cheaper positions than most.
    pub fn with_work_per_conflict(self, work_per_conflict: u64) -> Self {
        Self { work_per_conflict, ..self }
    }

    /// Asks whether to go on writing a formula that may be growing large.
    pub fn check(&self, budget: &Budget) -> Result<(), Exhausted> {
        budget.hold(self.solver.num_clauses() as usize * BYTES_PER_CLAUSE)?;
        budget.poll()
    }

    pub fn fresh(&mut self) -> Lit {
        self.solver.new_var_default();
        Lit(self.solver.num_vars() as i32)
    }

    pub fn several(&mut self, count: usize) -> Vec<Lit> {
        (0..count).map(|_| self.fresh()).collect()
    }

    /// If `all` hold, one of `any` does.
    pub fn imply(&mut self, all: &[Lit], any: impl IntoIterator<Item = Lit>) {
        self.scratch.clear();
        for lit in all.iter().map(|&lit| !lit).chain(any) {
            match lit {
                Lit::TRUE => return,
                Lit::FALSE => {}
                _ => self.scratch.push(lit.for_solver()),
            }
        }
        self.solver.add_clause_reuse(&mut self.scratch);
    }

    pub fn require(&mut self, any: impl IntoIterator<Item = Lit>) {
        self.imply(&[], any);
    }

    pub fn forbid(&mut self, all: &[Lit]) {
        self.imply(all, []);
    }

    /// A literal that holds exactly when one of `lits` does.
    pub fn any(&mut self, lits: &[Lit]) -> Lit {
        match lits.iter().copied().filter(|&lit| lit != Lit::FALSE).collect::<Vec<_>>()[..] {
            [] => Lit::FALSE,
            [only] => only,
            ref several => {
                let any = self.fresh();
                for &lit in several {
                    self.imply(&[lit], [any]);
                }
                self.imply(&[any], several.iter().copied());
                any
            }
        }
    }

    /// A literal that holds exactly when all of `lits` do.
    pub fn all(&mut self, lits: &[Lit]) -> Lit {
        if lits.contains(&Lit::FALSE) {
            return Lit::FALSE;
        }
        !self.any(&lits.iter().map(|&lit| !lit).collect::<Vec<_>>())
    }

    /// A literal that can hold only if all of `lits` do.
    pub fn witness(&mut self, lits: &[Lit]) -> Lit {
        if lits.contains(&Lit::FALSE) {
            return Lit::FALSE;
        }
        let witness = self.fresh();
        for &lit in lits {
            self.imply(&[witness], [lit]);
        }
        witness
    }

    /// A sequential counter: entry k, up to `most`, holds exactly when at least k of `lits` do.
    pub fn count(&mut self, lits: &[Lit], most: usize) -> Vec<Lit> {
        let mut at_least = vec![Lit::FALSE; most + 1];
        at_least[0] = Lit::TRUE;
        for &lit in lits.iter().filter(|&&lit| lit != Lit::FALSE) {
            for k in (1..=most).rev() {
                let (already, one_short) = (at_least[k], at_least[k - 1]);
                if one_short != Lit::FALSE {
                    let now = self.fresh();
                    self.imply(&[already], [now]);
                    self.imply(&[one_short, lit], [now]);
                    self.imply(&[now], [already, lit]);
                    self.imply(&[now], [one_short]);
                    at_least[k] = now;
                }
            }
        }
        at_least
    }

    pub fn between(&mut self, lits: &[Lit], least: usize, most: usize) {
        let at_least = self.count(lits, least.max(most.min(lits.len()) + 1));
        self.require([at_least[least]]);
        self.forbid(&[at_least[most.min(lits.len()) + 1]]);
    }

    pub fn at_most_one(&mut self, lits: &[Lit]) {
        let lits: Vec<Lit> = lits.iter().copied().filter(|&lit| lit != Lit::FALSE).collect();
        if lits.len() > 7 {
            let (first, rest) = lits.split_at(4);
            let group = self.fresh();
            self.at_most_one(&[first, &[!group]].concat());
            return self.at_most_one(&[rest, &[group]].concat());
        }
        for (index, &lit) in lits.iter().enumerate() {
            for &other in &lits[..index] {
                self.forbid(&[lit, other]);
            }
        }
    }

    fn slice(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<Option<bool>, Exhausted> {
        budget.poll()?;
        let assumed: Vec<_> = assumed.iter().map(|lit| lit.for_solver()).collect();
        let before = self.solver.num_conflicts();
        let answer = self.solver.solve_limited(&assumed);
        budget.spend(self.work_per_conflict * (1 + self.solver.num_conflicts() - before))?;
        Ok((answer != lbool::UNDEF).then_some(answer == lbool::TRUE))
    }

    /// Whether there is a model in which all that is `assumed` holds.
    pub fn solve(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<bool, Exhausted> {
        loop {
            if let Some(answer) = self.slice(assumed, budget)? {
                return Ok(answer);
            }
        }
    }

    /// Whether the last, failed search needed this assumption for its proof.
    pub fn blames(&self, assumption: Lit) -> bool {
        self.solver.unsat_core().contains(&(!assumption).for_solver())
    }

    /// Looks for a model, giving up the later `wishes` that stand in its way or slow it down.
    /// Random wishes give varied models from a solver that is itself deterministic.
    pub fn solve_wishing(
        &mut self,
        mut wishes: Vec<Lit>,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        loop {
            match self.slice(&wishes, budget)? {
                Some(true) => return Ok(true),
                Some(false) => match wishes.iter().rposition(|&wish| self.blames(wish)) {
                    Some(index) => _ = wishes.remove(index),
                    None => return Ok(false),
                },
                None => wishes.truncate(wishes.len() / 2),
            }
        }
    }

    /// The literal's value in the model that was just found.
    pub fn holds(&self, lit: Lit) -> bool {
        self.solver.value_lit(lit.for_solver()) == lbool::TRUE
    }
}
