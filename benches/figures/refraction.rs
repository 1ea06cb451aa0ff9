//! Refraction's solvers beside clingo, and the embedding of Smith et al.'s example.
//!
//! The peer needs `python3 -m clingo` (`pip install clingo`). Its time is what it reports for
//! grounding and solving, without starting Python, and its answers are checked by our rules.

use std::{
    collections::BTreeSet,
    fmt::Write as _,
    io::Write,
    process::{Command, Stdio},
};

use puzzles::{
    Direction,
    refraction::{self, Brief, Device, Flow, Layout, Level, Mission, Query, Refraction, Style},
    search::{Budget, Random},
};
use serde_json::Value;

use crate::{percentile, reference, timed};

const PEER: &str = include_str!("../peers/refraction.lp");
const PEER_SECONDS: u32 = 5;

pub fn report() {
    println!("| Levels | Tool | Median ms | Slowest ms |\n|---|---|---|---|");
    let row = |levels: &str, tool: &str, times: &[f64]| {
        let [median, slowest] = [50, 100].map(|percent| percentile(times.iter().copied(), percent));
        println!("| {levels} | {tool} | {median:.2} | {slowest:.0} |");
    };
    let expressions =
        ["(1/2)+(1/4)", "(1/4)+(1/4)", "((1/2)/2)/2"].map(|text| text.parse().unwrap());
    let brief = Brief::new(expressions.into(), 7, 7, 24);
    let (mut examples, mut plain, mut constrained) = (Vec::new(), Vec::new(), Vec::new());
    for mut random in (0..).map(|seed| Random::new(2 * seed)) {
        let mission = Mission::construct(&brief, &mut random).unwrap();
        let (embedding, ms) = timed(|| {
            mission.embed_in_style(Style::default(), &mut random, &mut Budget::unlimited())
        });
        let Some(embedding) = embedding.unwrap() else { continue };
        constrained.push(ms);
        plain.push(
            timed(|| mission.embed_depth_first(&mut random, &mut Budget::unlimited()).unwrap()).1,
        );
        examples.push(embedding.level(&mut random).unwrap().0);
        if examples.len() == 11 {
            break;
        }
    }
    row("Example", "Embedding, depth first", &plain);
    row("Example", "Embedding, SAT", &constrained);

    for (name, levels) in [
        ("Example", Some(examples)),
        ("Original", reference::<Refraction>("refraction/levels.jsonl")),
    ] {
        let Some(levels) = levels else { continue };
        for (tool, solve) in [
            ("Solving", refraction::solve as fn(&_, &_, &mut _) -> _),
            ("Solving, SAT alone", refraction::solve_by_constraints),
        ] {
            let time = |level| {
                timed(|| {
                    solve(level, &Query::default(), &mut Budget::unlimited()).unwrap().unwrap()
                })
                .1
            };
            row(name, tool, &levels.iter().map(time).collect::<Vec<_>>());
        }
        match levels.iter().map(ask_clingo).collect::<Option<Vec<_>>>() {
            Some(times) => row(name, &format!("clingo, stopped at {PEER_SECONDS} s"), &times),
            None => println!("Skipped: `python3 -m clingo` does not run."),
        }
    }
}

fn ask_clingo(level: &Level) -> Option<f64> {
    let mut clingo = Command::new("python3");
    clingo.args([
        "-m",
        "clingo",
        "--outf=2",
        "--warn=none",
        &format!("--time-limit={PEER_SECONDS}"),
    ]);
    let mut clingo =
        clingo.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    write!(clingo.stdin.take()?, "{PEER}{}", facts(level)).ok()?;
    let answer: Value = serde_json::from_slice(&clingo.wait_with_output().ok()?.stdout).ok()?;
    assert_ne!(answer["Result"], "UNSATISFIABLE", "the peer must be fair");
    if let Some(atoms) = answer["Call"][0]["Witnesses"][0]["Value"].as_array() {
        let mut layout: Layout = vec![None; level.tray().len()];
        for atom in atoms.iter().filter_map(Value::as_str) {
            let numbers: Vec<u8> =
                atom.split(['(', ',', ')']).filter_map(|number| number.parse().ok()).collect();
            if let Some(cell) = layout.get_mut(usize::from(numbers[0])) {
                *cell = Some((numbers[1], numbers[2]));
            }
        }
        assert!(Flow::trace(level, &layout).wins(), "the peer must be right");
    }
    Some(answer["Time"]["Total"].as_f64()? * 1000.0)
}

fn facts(level: &Level) -> String {
    let (mut facts, (width, height)) = (String::new(), level.size());
    let mut state = |fact: String| _ = writeln!(facts, "{fact}.");
    for (x, y) in (0..height)
        .flat_map(|y| (0..width).map(move |x| (x, y)))
        .filter(|&cell| level.fixed().all(|(at, _)| at != cell))
    {
        state(format!("free({x},{y})"));
    }
    let pieces = level
        .tray()
        .iter()
        .map(|&piece| (None, piece))
        .chain(level.fixed().map(|(cell, piece)| (Some(cell), piece)));
    for (number, (cell, piece)) in pieces.enumerate() {
        state(cell.map_or(format!("loose({number})"), |(x, y)| format!("at({number},{x},{y})")));
        let letter = |side: Direction| ["n", "s", "w", "e"][side as usize];
        for side in piece.inputs.iter() {
            state(format!("in({number},{})", letter(side)));
        }
        for side in piece.outputs.iter() {
            state(format!("out({number},{})", letter(side)));
        }
        let numbers = match piece.device {
            Device::Source(power) | Device::Target(power) => {
                format!(",{},{}", power.numerator(), power.denominator())
            }
            Device::Splitter(factor) | Device::Expander(factor) => format!(",{factor}"),
            _ => String::new(),
        };
        state(format!("{}({number}{numbers})", piece.device.class().word()));
        if let Some(twin) = level.tray().iter().take(number).rposition(|other| *other == piece) {
            state(format!("same({twin},{number})"));
        }
    }

    // The peer is handed the fractions of a known solution, and so has less to search than we do.
    let solution =
        refraction::solve(level, &Query::default(), &mut Budget::unlimited()).unwrap().unwrap();
    let powers = Flow::trace(level, &solution).beams().into_iter().map(|beam| beam.power);
    let table: BTreeSet<(u32, u32)> =
        powers.map(|power| (power.numerator(), power.denominator())).collect();
    let multiple =
        |a: u32, b: u32| (1..).map(|times| a * times).find(|multiple| multiple % b == 0).unwrap();
    let like = serde_json::json!(level)["like_denominators"] == true;
    let add = |(a, b): (u32, u32), (c, e): (u32, u32)| {
        Some(multiple(b, e)).filter(|_| !like || b == e).map(|d| (a * d / b + c * d / e, d))
    };
    let subtotals: BTreeSet<_> = table
        .iter()
        .flat_map(|&first| table.iter().filter_map(move |&second| add(first, second)))
        .collect();
    for (&(a, b), &(c, e)) in
        table.union(&subtotals).flat_map(|first| table.iter().map(move |second| (first, second)))
    {
        if let Some((n, d)) = add((a, b), (c, e)).filter(|sum| {
            table.contains(sum)
                || table.contains(&(a, b))
                    && level.tray().iter().any(|piece| piece.device == Device::Combiner(3))
        }) {
            state(format!("sum({a},{b},{c},{e},{n},{d})"));
        }
    }
    for (n, d) in &table {
        state(format!("useful({n},{d})"));
    }
    state(format!("#const like={}", u8::from(like)));
    state(format!("#const unit={}", table.iter().fold(1, |unit, &(_, d)| multiple(unit, d))));
    facts
}
