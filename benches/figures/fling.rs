//! The Fling! census beside Sturtevant and Ota's method.

use puzzles::{
    fling::census::{Census, Method},
    search::{Cancel, Progress},
};

use crate::timed;

pub fn report() {
    println!("| Pieces | Method | Uniquely solvable | Seconds | Peak MiB |\n|---|---|---|---|---|");
    for (pieces, method) in [
        (8, Method::Retrograde),
        (8, Method::Backwards),
        (10, Method::Backwards),
        (11, Method::Backwards),
    ] {
        let mut unique = 0;
        forget_peak_memory();
        let census = Census::new((7, 8), pieces, method, 4 << 30).unwrap();
        let (_, ms) = timed(|| {
            census.run(&mut |row| unique = row.unique, &Progress::new(), &Cancel::new()).unwrap()
        });
        let peak = peak_mib().map_or("unknown".into(), |mib| mib.to_string());
        println!("| {pieces} | {method:?} | {unique} | {:.1} | {peak} |", ms / 1000.0);
    }
}

/// Only Linux lets a process do this, and elsewhere there is no peak to read either.
fn forget_peak_memory() {
    let _ = std::fs::write("/proc/self/clear_refs", "5");
}

fn peak_mib() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kib = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))?;
    Some(kib.trim().parse::<u64>().ok()? / 1024)
}
