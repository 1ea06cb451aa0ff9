//! Adds clues until few lines are left, then removes each clue that makes no difference.

use rand::seq::SliceRandom;

use super::{Clue, clues::Canvas, edges, rivals, settings::Recipe, shortest_line};
use crate::{
    search::{Budget, Exhausted, Random},
    witness::{Panel, Point, constraints::Reasoner, solve::Search},
};

/// One search finds lines that share their beginnings, so several are started afresh.
const RESTARTS: usize = 5;
/// How many random clues compete to be the next.
const CONTENDERS: usize = 14;
/// On a large panel few clues touch a rival, so up to this many are tried until one does.
const MOST_CONTENDERS: usize = 70;

pub(super) type Lines = Vec<Vec<Point>>;

/// Things that only make sense together.
struct Group {
    clue: Clue,
    panel: usize,
    things: Panel,
}

pub(super) struct Composer<'a> {
    canvas: &'a Canvas<'a>,
    panel_count: usize,
    groups: Vec<Group>,
    /// Every line that was ever found to be a solution. Most proofs that a group matters are here.
    met: Lines,
}

impl<'a> Composer<'a> {
    pub fn new(canvas: &'a Canvas, panel_count: usize) -> Self {
        Self { canvas, panel_count, groups: Vec::new(), met: Vec::new() }
    }

    /// The panels, perhaps without one group.
    pub fn panels(&self, without: Option<usize>) -> Vec<Panel> {
        let mut panels = vec![Panel::default(); self.panel_count];
        for (_, Group { panel, things, .. }) in
            self.groups.iter().enumerate().filter(|(index, _)| Some(*index) != without)
        {
            panels[*panel].dots.extend(&things.dots);
            panels[*panel].gaps.extend(&things.gaps);
            panels[*panel].symbols.extend(&things.symbols);
        }
        panels
    }

    fn search(&self, without: Option<usize>) -> Search<'a> {
        Search::new(self.canvas.lattice, &self.panels(without))
    }

    /// Returns all the solutions of the finished panels, or `None` if the recipe has too few clues.
    pub fn compose(
        &mut self,
        recipe: &Recipe,
        most: usize,
        detour: f64,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Lines>, Exhausted> {
        let (is_large, mut latest) = (rivals::is_large(self.canvas.lattice), Lines::new());
        loop {
            let found = match is_large {
                true => {
                    rivals::find(self.canvas, &self.panels(None), &latest, most, random, budget)?
                }
                false => self.search(None).shuffled(random).some(most + 1, budget)?,
            };
            let rivals = if found.len() > most {
                if is_large { found } else { self.more_rivals(found, random, budget)? }
            } else {
                let shortest =
                    shortest_line(self.canvas.lattice, &self.panels(None), budget)?.unwrap_or(0);
                let too_direct: Lines = found
                    .iter()
                    .filter(|line| edges(line.len() - shortest) < detour)
                    .cloned()
                    .collect();
                if too_direct.is_empty() {
                    return self.prune(recipe, found, random, budget);
                }
                too_direct
            };
            if !self.add_best_clue(recipe, &rivals, random, budget)? {
                return Ok(None);
            }
            self.met.extend(rivals.iter().cloned());
            latest = rivals;
        }
    }

    fn more_rivals(
        &self,
        mut rivals: Lines,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Lines, Exhausted> {
        rivals.truncate(3);
        let mut search = self.search(None).shuffled(random);
        // Once solutions are scarce each restart is a long search, and variety matters less.
        let mut allowance = budget.fork(3_000);
        rivals.extend((0..RESTARTS).map_while(|_| search.some(2, &mut allowance).ok()).flatten());
        budget.spend(allowance.spent())?;
        Ok(rivals)
    }

    /// Adds the contender that rules out the most rivals, from the least used type that has any.
    fn add_best_clue(
        &mut self,
        recipe: &Recipe,
        rivals: &Lines,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let clues: Vec<Clue> = recipe.symbols.keys().copied().collect();
        let on_panel = |panel| self.groups.iter().filter(move |group| group.panel == panel);
        let used = |panel, clue| on_panel(panel).filter(|group| group.clue == clue).count();
        let mut slots: Vec<(usize, Clue)> = (0..self.panel_count)
            .flat_map(|panel| clues.iter().map(move |&clue| (panel, clue)))
            .collect();
        slots.retain(|&(panel, clue)| used(panel, clue) < recipe.symbols[&clue].get());
        slots.shuffle(random);
        slots.sort_by_key(|&(panel, clue)| {
            (
                on_panel(panel).count(),
                clue != Clue::Eliminator,
                used(panel, clue) * 100 / recipe.symbols[&clue].get(),
            )
        });

        if let Some(clue) = recipe.last_resort {
            slots.extend((0..self.panel_count).map(|panel| (panel, clue)));
        }

        let is_large = rivals::is_large(self.canvas.lattice);
        for (panel, clue) in slots {
            let (before, mut best) = (self.groups.len(), (0, Vec::new()));
            for contender in 0..MOST_CONTENDERS {
                if contender >= CONTENDERS && (!is_large || best.0 > 0) {
                    break;
                }
                // A square rules nothing out until there is another of a different colour.
                for _ in 0..if clue == Clue::Square { 1 + contender % 2 } else { 1 } {
                    let things = self.canvas.draw(clue, &self.panels(None)[panel], &clues, random);
                    self.groups.extend(things.map(|things| Group { clue, panel, things }));
                }
                let mut search = self.search(None);
                let added = self.groups.split_off(before);
                if !added.is_empty() && search.accepts(&self.canvas.line, budget)? {
                    let ruled_out = rivals.len() - count_accepted(&mut search, rivals, budget)?;
                    if ruled_out > best.0 {
                        best = (ruled_out, added);
                    }
                }
            }
            if best.0 > 0 {
                self.groups.extend(best.1);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Removes groups until removing any other would let in more solutions.
    fn prune(
        &mut self,
        recipe: &Recipe,
        mut solutions: Lines,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Lines>, Exhausted> {
        self.groups.shuffle(random);
        // Whatever is tried last is likeliest to stay, and these are the hardest to come by.
        self.groups.sort_by_key(|group| {
            let was_asked_for = recipe.symbols.contains_key(&group.clue);
            (matches!(group.clue, Clue::Eliminator | Clue::Negative), was_asked_for)
        });
        self.met.extend(solutions.iter().cloned());
        self.met.sort_unstable();
        self.met.dedup();
        let mut reasoner = rivals::is_large(self.canvas.lattice)
            .then(|| {
                let parts = self.groups.iter().map(|group| (group.panel, &group.things));
                Reasoner::in_parts(self.canvas.lattice, &parts.collect::<Vec<_>>(), budget)
            })
            .transpose()?;
        // With eliminators, one removal can make an earlier group idle, so this goes round again.
        let (mut index, mut kept_in_a_row) = (0, 0);
        while kept_in_a_row < self.groups.len() {
            index %= self.groups.len();
            let mut search = self.search(Some(index));
            if count_accepted(&mut search, &self.met, budget)? <= solutions.len() {
                let found = match &mut reasoner {
                    Some(reasoner) => {
                        reasoner.leave_out(index);
                        reasoner.some(solutions.len() + 1, &mut search, budget)?
                    }
                    None => search.some(solutions.len() + 1, budget)?,
                };
                if found.len() <= solutions.len() {
                    if let Some(reasoner) = &mut reasoner {
                        reasoner.remove(index);
                    }
                    self.groups.remove(index);
                    (solutions, kept_in_a_row) = (found, 0);
                    continue;
                }
                let new: Lines =
                    found.into_iter().filter(|line| !self.met.contains(line)).collect();
                self.met.extend(new);
            }
            (index, kept_in_a_row) = (index + 1, kept_in_a_row + 1);
        }
        Ok(solutions.contains(&self.canvas.line).then_some(solutions))
    }
}

fn count_accepted(
    search: &mut Search,
    lines: &Lines,
    budget: &mut Budget,
) -> Result<usize, Exhausted> {
    lines.iter().try_fold(0, |count, line| Ok(count + usize::from(search.accepts(line, budget)?)))
}
