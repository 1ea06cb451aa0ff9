//! Proves what each Refraction level of a file cannot be solved without, in a second at most.
//!
//! `scripts/compare` builds this against the released library too.

use std::time::{Duration, Instant};

use puzzles::{
    collection::Collection,
    refraction::{self, Class, Level, Query, Refraction},
    search::{Budget, Exhausted},
};

/// The places in the tray, and the classes, that every solution uses.
fn unavoidable(level: &Level, budget: &mut Budget) -> Result<(Vec<usize>, Vec<Class>), Exhausted> {
    let (mut pieces, mut classes) = (Vec::new(), Vec::new());
    for piece in 0..level.tray().len() {
        pieces.extend(refraction::is_essential(level, piece, budget)?.then_some(piece));
    }
    for class in [Class::Bender, Class::Splitter, Class::Combiner, Class::Expander] {
        let mut query = Query::default();
        query.avoid_patterns.push(vec![class]);
        classes.extend(refraction::solve(level, &query, budget)?.is_none().then_some(class));
    }
    Ok((pieces, classes))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = std::env::args().nth(1).ok_or("name a file of Refraction levels")?;
    let text = puzzles::text::decode(&std::fs::read(file)?)?;
    for entry in Collection::<Refraction>::read(&text).entries {
        let (began, mut budget) =
            (Instant::now(), Budget::unlimited().with_time(Duration::from_secs(1)));
        let answer = match unavoidable(&entry.puzzle, &mut budget) {
            Ok((pieces, classes)) => format!("decided: pieces {pieces:?}, classes {classes:?}"),
            Err(Exhausted) => "gave up".into(),
        };
        println!("{} ms, {answer}", began.elapsed().as_millis());
    }
    Ok(())
}
