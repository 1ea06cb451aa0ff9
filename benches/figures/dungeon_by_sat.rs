//! The rival of the dungeon's inner generator: its first stage as a formula for the linked solver.
//!
//! It is let off lightly. It needs no rooms, no monsters and no winning line, and only the finish
//! must be reachable.

use puzzles::{
    dungeon::Genotype,
    search::{Budget, Exhausted},
};

#[allow(dead_code, reason = "the library uses the rest")]
#[path = "../../crates/puzzles/src/search/sat.rs"]
mod sat;

use self::sat::{Formula, Lit};

/// How many different layouts were found, up to `count`, before ten seconds were up.
pub fn layouts(genotype: &Genotype, count: usize) -> usize {
    let budget = &mut Budget::unlimited().with_time(std::time::Duration::from_secs(10));
    let (width, height) = (genotype.width as usize - 2, genotype.height as usize - 2);
    let square = |[x, y]: [u32; 2]| (y as usize - 1) * width + x as usize - 1;
    let mut formula = Formula::new();
    let open = formula.several(width * height);
    formula.between(&open, genotype.open as usize, genotype.open as usize);
    formula.require([open[square(genotype.start)]]);

    // Whether each square is within so many steps of the start.
    let mut within: Vec<Lit> =
        (0..open.len()).map(|at| (at == square(genotype.start)).into()).collect();
    for steps in 1..=genotype.steps * 3 / 2 {
        let next = |at: usize| {
            let sides = [
                (!at.is_multiple_of(width)).then(|| at - 1),
                (at % width + 1 < width).then(|| at + 1),
                at.checked_sub(width),
                Some(at + width),
            ];
            let near: Vec<Lit> = sides
                .into_iter()
                .flatten()
                .chain([at])
                .filter_map(|near| within.get(near).copied())
                .collect();
            let is_near = formula.any(&near);
            !formula.any(&[!is_near, !open[at]])
        };
        within = (0..open.len()).map(next).collect();
        if steps + 1 == genotype.steps {
            formula.forbid(&[within[square(genotype.finish)]]);
        }
    }
    formula.require([within[square(genotype.finish)]]);

    let mut another = || {
        let is_found = formula.solve(&[], budget) == Ok(true);
        let layout: Vec<Lit> =
            open.iter().map(|&lit| lit.negated_unless(formula.holds(lit))).collect();
        formula.forbid(&layout);
        is_found
    };
    (0..count).take_while(|_| another()).count()
}
