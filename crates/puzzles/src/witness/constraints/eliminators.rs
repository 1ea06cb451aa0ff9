//! What each eliminator removes. Whether a polyomino was at fault is left to the judge.

use super::{Model, Terms, symbols::Entry};
use crate::{
    search::sat::Lit,
    witness::{Figure, Point},
};

impl Model {
    /// Takes the eliminators out of `entries`, and lets them take other things out of play.
    pub fn eliminate(&mut self, entries: &mut Vec<Entry>, dots: &mut [(Point, Lit)]) {
        let shown = entries.clone();
        let eliminators: Vec<Entry> =
            entries.extract_if(.., |entry| entry.symbol.figure == Figure::Eliminator).collect();
        if eliminators.is_empty() {
            return;
        }
        let regions: Vec<Terms> =
            eliminators.iter().map(|it| self.region_of(it.symbol.at)).collect();
        let mut deeds = vec![Vec::new(); eliminators.len()];
        for (index, one) in eliminators.iter().enumerate() {
            for (earlier, other) in eliminators[..index].iter().enumerate() {
                let are_together = regions[index][other.symbol.at];
                let pair_off = self.formula.witness(&[one.is_shown, other.is_shown, are_together]);
                deeds[index].push(pair_off);
                deeds[earlier].push(pair_off);
            }
        }
        // Whether something in a cell's region stays, given that it can go only if `may_go`.
        let mut stays = |model: &mut Self, cell: Point, is_shown: Lit, may_go: Lit| {
            let mut removals = Vec::new();
            for ((eliminator, within), deeds) in eliminators.iter().zip(&regions).zip(&mut deeds) {
                let needs = [eliminator.is_shown, is_shown, may_go, within[cell]];
                let removes = model.formula.witness(&needs);
                deeds.push(removes);
                removals.push(removes);
            }
            model.formula.at_most_one(&removals);
            let is_removed = model.formula.any(&removals);
            model.formula.all(&[is_shown, !is_removed])
        };
        for entry in entries {
            let is_at_fault = self.may_be_at_fault(entry, &shown);
            entry.stays = stays(self, entry.symbol.at, entry.is_shown, is_at_fault);
        }
        for ((x, y), is_shown) in dots {
            let cell = (x.saturating_sub(1) | 1, y.saturating_sub(1) | 1);
            let is_missed = !self.line.covered[(*x, *y)];
            *is_shown = stays(self, cell, *is_shown, is_missed);
        }
        for (eliminator, deeds) in eliminators.iter().zip(deeds) {
            self.formula.at_most_one(&deeds);
            self.formula.imply(&[eliminator.is_shown], deeds);
        }
    }

    fn may_be_at_fault(&mut self, entry: &Entry, shown: &[Entry]) -> Lit {
        let symbol = entry.symbol;
        let mut neighbours = |is_wanted: &dyn Fn(&Entry) -> bool| -> Vec<Lit> {
            let within = self.region_of(symbol.at);
            (shown.iter().filter(|other| other.symbol != symbol && is_wanted(other)))
                .map(|other| self.formula.all(&[other.is_shown, within[other.symbol.at]]))
                .collect()
        };
        match symbol.figure {
            Figure::Square => {
                let unlike = neighbours(&|other| {
                    other.symbol.figure == Figure::Square && other.symbol.hue != symbol.hue
                });
                self.formula.any(&unlike)
            }
            Figure::Star => {
                let alike = neighbours(&|other| other.symbol.hue == symbol.hue);
                let at_least = self.formula.count(&alike, 2);
                self.formula.any(&[!at_least[1], at_least[2]])
            }
            Figure::Triangle(count) => {
                let is_wrong = self.formula.fresh();
                for (_, pattern) in self.edge_patterns(symbol.at).filter(|it| it.0 == count) {
                    self.formula.imply(&pattern, [!is_wrong]);
                }
                is_wrong
            }
            Figure::Polyomino { .. } | Figure::Eliminator => Lit::TRUE,
        }
    }
}
