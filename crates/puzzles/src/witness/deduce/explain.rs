//! Hints: the reason for the next edge that takes any thought, or against a wrong one.

use super::{
    Technique,
    case::{Case, Marks},
    chain::known_by,
    words::{self, spot},
};
use crate::{
    Aim, Kind,
    explain::{Explain, Explanation, Mark, TRIAL, unexplained_loss},
    search::{Budget, Exhausted},
    witness::{
        Line, Panels, Point, Witness,
        grid::Places,
        rules::review_points,
        solve::{Next, Search},
        strategy::solve,
    },
};

const WORK_ON_RIVALS: u64 = 300_000;
const MOST_RIVALS: usize = 2_000;
const WORK_ON_A_CHAIN: u64 = 400_000;

/// A solution, seen from the part of it that is drawn.
struct Study<'a> {
    panels: &'a Panels,
    case: Case<'a>,
    solution: &'a [Point],
    /// The solutions that begin as this one does.
    rivals: Vec<Places>,
    budget: Budget,
}

impl<'a> Study<'a> {
    fn new(
        panels: &'a Panels,
        solution: &'a [Point],
        drawn: usize,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let (mut budget, mut rivals) = (budget.fork(WORK_ON_A_CHAIN), Vec::new());
        let case = Case::of(panels, solution, &mut budget)?;
        let mut search = Search::new(panels.lattice(), panels.panels());
        let listed =
            search.run(&solution[..drawn.max(1)], &mut budget.fork(WORK_ON_RIVALS), &mut |line| {
                rivals.push(case.walls(line));
                if rivals.len() < MOST_RIVALS { Next::GoOn } else { Next::Stop }
            });
        // Deductions hold whatever the other solutions are, unless they rest on a guess.
        if case.ends == 0 || listed.is_err() && (case.is_a_guess || !case.loose.is_empty()) {
            return Err(Exhausted);
        }
        Ok(Self { panels, case, solution, rivals, budget })
    }

    fn given(&self, drawn: usize) -> Marks {
        Marks::on(self.case.walls(&self.solution[..drawn]).edges())
    }

    fn edge(&self, point: Point) -> Places {
        self.case.grid.place(point).edges() - self.case.loose
    }

    /// How much of the solution is drawn once the line has gone as far as is obvious.
    fn as_far_as_is_obvious(&self, drawn: usize, known: Marks) -> usize {
        let known = self.case.with_the_obvious(known.and(self.given(drawn)));
        let is_known = |point: &&Point| (self.edge(**point) - known.on).is_empty();
        drawn + self.solution[drawn..].iter().take_while(is_known).count()
    }

    /// The reason for `wanted`, and all that is known by it. There is none if it takes trying.
    fn reason(&mut self, drawn: usize, wanted: Marks) -> Option<(Explanation<Point>, Marks)> {
        let (given, target) = (self.given(drawn), self.case.walls(self.solution));
        let chain =
            self.case.chain(given, wanted, (target, &self.rivals), &mut self.budget).ok()?;
        let (index, key) = chain.iter().enumerate().max_by_key(|(_, link)| link.depth())?;
        let known = known_by(given, &chain);
        let head = Mark::Ring(spot(self.solution[drawn - 1]));
        if key.technique == Technique::Choice {
            let step = Explanation::new(
                "free_choice",
                "The symbols leave you a choice here: more than one way on works.",
            );
            return Some((step.looking("Look at the circled corner.", [head]), known));
        } else if key.technique == Technique::Trial
            || !self.rivals.iter().all(|&rival| known.is_true_of(rival))
        {
            return None;
        }
        let before = known_by(given, &chain[..index]);
        let mut step = words::tell(&mut self.case, key, before, &mut self.budget).ok()?;
        if key.found != wanted {
            step.text += match wanted.on.is_empty() {
                true => " It follows that the red arrow is wrong.",
                false => " The way on follows from that.",
            };
        }
        let marks = words::marks(&self.case, key);
        Some((self.with_premise(step.showing(marks)), known))
    }

    /// Says what the deductions take for granted.
    fn with_premise(&self, mut step: Explanation<Point>) -> Explanation<Point> {
        let reviews = review_points(self.panels, self.solution);
        let cancelled: Vec<Point> = reviews.into_iter().flat_map(|it| it.eliminated).collect();
        if !cancelled.is_empty() {
            step.text = format!("Suppose that the crossed symbols cancel. {}", step.text);
        } else if self.case.is_a_guess && self.panels.lattice().ends.len() > 1 {
            step.text = format!("Make for the ticked exit. {}", step.text);
            step.picture.extend(self.solution.last().map(|&end| Mark::Good(spot(end))));
        }
        step.showing(cancelled.into_iter().map(|point| Mark::Bad(spot(point))))
    }

    /// The first edge that all the ways on must take for the sake of a symbol, and the line to it.
    fn beyond_a_choice(&mut self, drawn: usize) -> Option<(Explanation<Point>, usize)> {
        let is_common = |&index: &usize| {
            let edge = self.edge(self.solution[index]);
            !edge.is_empty() && self.rivals.iter().all(|&rival| (edge - rival).is_empty())
        };
        let common: Vec<usize> = (drawn..self.solution.len()).filter(is_common).collect();
        common.into_iter().find_map(|index| {
            let (step, known) = self.reason(drawn, Marks::on(self.edge(self.solution[index])))?;
            let is_telling = !["free_choice", "only_way"].contains(&step.technique);
            is_telling.then(|| (step, self.as_far_as_is_obvious(index + 1, known)))
        })
    }

    /// The next step, and how much of the solution is drawn after it.
    fn step(&mut self, drawn: usize) -> (Explanation<Point>, usize) {
        let drawn = self.as_far_as_is_obvious(drawn.max(1), Marks::default());
        let Some(&next) = self.solution.get(drawn) else {
            return (Explanation::plain("only_way", "There is only one way to the exit."), drawn);
        };
        let head = Mark::Ring(spot(self.solution[drawn - 1]));
        let trial = || Explanation::trial().looking("Look at the circled corner.", [head]);
        let found = self.reason(drawn, Marks::on(self.edge(next)));
        if found.as_ref().is_some_and(|(step, _)| step.technique == "free_choice")
            && let Some(further) = self.beyond_a_choice(drawn)
        {
            return further;
        }
        let (step, known) = found.unwrap_or_else(|| (trial(), Marks::default()));
        (step, self.as_far_as_is_obvious(drawn + 1, known))
    }
}

/// Whether more than one circle may be the right one, mirror images aside.
fn has_choice_of_start(panels: &Panels) -> bool {
    panels.lattice().starts.len() > if panels.lattice().symmetry.is_none() { 1 } else { 2 }
}

impl Explain for Witness {
    fn explain(
        panels: &Panels,
        line: &Line,
        plan: &mut Vec<Point>,
        budget: &Budget,
    ) -> Explanation<Point> {
        let (drawn, solution) = (line.points().len(), [line.points(), plan].concat());
        if drawn == 0 && has_choice_of_start(panels) {
            let starts = panels.lattice().starts.iter().map(|&start| Mark::Ring(spot(start)));
            let step = Explanation::new(TRIAL, "No one reason picks a circle. It takes trying.");
            return step.looking("Look at the circles.", starts).of(&plan[..1]);
        }
        match Study::new(panels, &solution, drawn, budget) {
            Ok(mut study) => {
                let (step, end) = study.step(drawn);
                step.of(&solution[drawn..end])
            }
            Err(Exhausted) => Explanation::trial()
                .looking(
                    "Look at the circled corner.",
                    [Mark::Ring(spot(solution[drawn.max(1) - 1]))],
                )
                .of(&plan[..Self::turn_length(panels, line, plan)]),
        }
    }

    fn explain_loss(
        panels: &Panels,
        line: &Line,
        moves: &[Point],
        budget: &Budget,
    ) -> Explanation<Point> {
        let whole = [line.points(), moves].concat();
        let finish = |drawn: usize| {
            Some((drawn, solve(panels, &whole[..drawn], Aim::Any, &mut budget.clone()).ok()??))
        };
        let last_good = (line.points().len()..whole.len()).map_while(finish).last();
        let Some((drawn @ 1.., solution)) = last_good else {
            let loss = Explanation::new(TRIAL, "No line from that circle wins.");
            return loss.showing(whole.first().map(|&start| Mark::Bad(spot(start)))).of(moves);
        };
        let reason = Study::new(panels, &solution, drawn, budget).ok().and_then(|mut study| {
            let wrong = Some(study.edge(whole[drawn])).filter(|edge| !edge.is_empty())?;
            study.reason(drawn, Marks::off(wrong)).filter(|(it, _)| it.technique != "free_choice")
        });
        let ((x, y), (dx, dy)) = (spot(whole[drawn - 1]), spot(whole[drawn]));
        let wrong_way = Mark::NoWay((x, y), (2 * dx - x, 2 * dy - y));
        let mut loss = reason.map_or_else(unexplained_loss, |(loss, _)| loss);
        loss.picture.retain(|&mark| mark != Mark::Bad((dx, dy)));
        loss.showing([wrong_way]).of(moves)
    }
}
