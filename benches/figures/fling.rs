//! The Fling! census beside the paper's method.

use puzzles::{
    fling::census::{Census, Method},
    search::{Cancel, Progress},
};

use crate::timed;

pub fn report() {
    println!("| Pieces | Method | Uniquely solvable | Seconds |\n|---|---|---|---|");
    for (pieces, method) in [
        (8, Method::Retrograde),
        (8, Method::Backwards),
        (10, Method::Backwards),
        (11, Method::Backwards),
    ] {
        let mut unique = 0;
        let census = Census::new((7, 8), pieces, method, 4 << 30).unwrap();
        let (_, ms) = timed(|| {
            census.run(&mut |row| unique = row.unique, &Progress::new(), &Cancel::new()).unwrap()
        });
        println!("| {pieces} | {method:?} | {unique} | {:.1} |", ms / 1000.0);
    }
}
