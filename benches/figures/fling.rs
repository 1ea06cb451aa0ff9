//! The Fling! census beside Sturtevant and Ota's method.

use std::time::Instant;

use puzzles::{
    fling::census::{Census, Method, Row},
    search::{Cancel, Progress},
};

/// No board with this many balls is unique, and so none with more.
const MOST_PIECES: usize = 25;

pub fn report() {
    println!("| Pieces | Method | Uniquely solvable | Seconds | Peak MiB |\n|---|---|---|---|---|");
    // A census passes through every smaller one, so one run times them all.
    for (shown, method) in [(8..=8, Method::Retrograde), (2..=MOST_PIECES, Method::Backwards)] {
        forget_peak_memory();
        let census = Census::new((7, 8), *shown.end(), method, 4 << 30).unwrap();
        let started = Instant::now();
        let mut print = |Row { pieces, unique, .. }| {
            if shown.contains(&pieces) {
                let seconds = started.elapsed().as_secs_f64();
                let peak = peak_mib().map_or("unknown".into(), |mib| mib.to_string());
                println!("| {pieces} | {method:?} | {unique} | {seconds:.1} | {peak} |");
            }
        };
        census.run(&mut print, &Progress::new(), &Cancel::new()).unwrap();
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
