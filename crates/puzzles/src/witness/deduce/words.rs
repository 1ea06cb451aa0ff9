//! One deduction in words and marks, with the symbols that it rests on.

use super::{
    FITS, OUTLINES, Technique, WHAT_IF,
    case::{Case, Marks},
    chain::Link,
};
use crate::{
    explain::{Explanation, Mark, Spot},
    search::{Budget, Exhausted, bits},
    witness::{
        Point,
        grid::{Bits, Places},
    },
};

pub(super) fn spot((x, y): Point) -> Spot {
    (x.into(), y.into())
}

fn spots(case: &Case, places: Places) -> Vec<Spot> {
    let is_in = |&point: &Point| !(case.grid.place(point) & places).is_empty();
    case.lattice.points().filter(is_in).map(spot).collect()
}

pub(super) fn marks(case: &Case, link: &Link) -> Vec<Mark> {
    let on = spots(case, link.found.on.edges()).into_iter().map(|(x, y)| {
        let (dx, dy) = (x % 2, y % 2);
        Mark::Line((x - dx, y - dy), (x + dx, y + dy))
    });
    on.chain(spots(case, link.found.off).into_iter().map(Mark::Bad)).collect()
}

/// What goes wrong, by the deduction that finds it out.
fn failure(technique: Option<Technique>) -> &'static str {
    match technique {
        Some(Technique::Count) => "some triangles would get the wrong number of sides",
        Some(Technique::KeepApart) => "a region would hold symbols that cannot share one",
        Some(Technique::Partner) => "a star would be left without a partner",
        Some(Technique::Outline | Technique::Fit) => "some blocks would no longer fit",
        Some(Technique::Sides) => "a cell would have to lie on both sides of the line",
        Some(Technique::NoLoop) => "the line would close a loop or finish too soon",
        Some(Technique::NoFork) => "the line would have to fork",
        Some(_) => "the line could not get everywhere that it must",
        None => "the line would close off a region that is wrong, or miss something",
    }
}

/// `before` is all that was known when the link was found.
pub(super) fn tell(
    case: &mut Case,
    link: &Link,
    before: Marks,
    budget: &mut Budget,
) -> Result<Explanation<Point>, Exhausted> {
    let (grid, is_on) = (case.grid, link.found.off.is_empty());
    let beside = grid.sides(link.place().edges()).into_iter().fold(0, |all, side| all | side);
    let here: Vec<Mark> = spots(case, link.place()).into_iter().map(Mark::Ring).collect();
    let rings = |cells: Bits| grid.points_of_cells(cells).map(|at| Mark::Ring(spot(at))).collect();
    let either = |on: &str, off: &str| if is_on { on } else { off }.to_owned();
    let colours = || case.judges.iter().flat_map(|judge| &judge.colours);
    let patches = case.patch(beside, before);
    let (name, what, focus, text): (_, _, Vec<Mark>, String) = match link.technique {
        Technique::Dot => ("dot", "dot", here, "The line has to pass over this dot.".into()),
        Technique::Separate => (
            "separate",
            "squares",
            rings(beside),
            "These two squares differ, so the line passes between them.".into(),
        ),
        Technique::DeadEnd => (
            "dead_end",
            "edge",
            here,
            "This edge leads into a dead end: the line could not come out again.".into(),
        ),
        Technique::NoLoop => (
            "no_loop",
            "edge",
            here,
            "This edge would close a loop, or finish the line while something is left out.".into(),
        ),
        Technique::Reach => ("reach", "edge", here, "The line cannot get to this edge.".into()),
        Technique::Count => {
            let text = either(
                "This cell needs a side for each triangle, and has only just enough left.",
                "This cell already has a side for each triangle, so the line keeps off the rest.",
            );
            ("count", "triangles", rings(counted_cell(case, link, before, beside)), text)
        }
        Technique::KeepApart => {
            let clashes = |judge: &&crate::witness::judge::Judge| {
                judge.colours.iter().filter(|it| it.squares & patches != 0).count() > 1
            };
            match case.judges.iter().find(clashes) {
                Some(judge) => (
                    "keep_apart",
                    "squares",
                    rings(judge.colours.iter().fold(0, |all, it| all | it.squares) & patches),
                    "Unless the line passes between them, these unlike squares share a region."
                        .into(),
                ),
                None => {
                    let crowded = colours()
                        .find(|it| it.stars & patches != 0 && (it.all & patches).count_ones() > 2);
                    let text = "A star shares its region with just one of its colour, so the line \
                                has to part these.";
                    (
                        "keep_apart",
                        "symbols",
                        rings(crowded.map_or(0, |it| it.all) & patches),
                        text.into(),
                    )
                }
            }
        }
        Technique::Partner => {
            let lone = bits(beside).flat_map(|bit| {
                let patch = case.patch(1 << bit, before);
                let ways_out =
                    (grid.outline(patch) & grid.outline(grid.cells & !patch)).edges() - before.on;
                colours()
                    .filter(move |it| (it.all & patch).is_power_of_two() && ways_out.count() == 1)
                    .map(move |it| it.stars & patch)
            });
            let text = "This star has one way left to a partner, so the line must not shut it.";
            ("partner", "star", rings(lone.max().unwrap_or(0)), text.into())
        }
        Technique::Outline | Technique::Fit => {
            let (name, most) = if link.technique == Technique::Fit {
                ("fit", FITS)
            } else {
                ("outline", OUTLINES)
            };
            let piece = case.regions.iter().find(|(_, regions)| {
                case.fit_one(regions, before, most).is_ok_and(|found| found.includes(link.found))
            });
            let text = either(
                "Wherever these blocks can still fit, the marked edge is on their border.",
                "Wherever these blocks can still fit, the crossed edge runs through their region.",
            );
            (name, "blocks", rings(piece.map_or(0, |piece| piece.0)), text)
        }
        Technique::Sides => {
            let text = either(
                "The line splits the panel into two sides, and each crossing changes side. Counted so, this edge parts the two.",
                "The line splits the panel into two sides, and each crossing changes side. Counted so, this edge does not part them.",
            );
            ("sides", "edge", here, text)
        }
        Technique::Glance | Technique::WhatIf => {
            let culprit = case.refute(link.denied(before), WHAT_IF, budget)?.and_then(|it| it.1);
            let (name, when) = match link.technique {
                Technique::Glance => ("glance", ""),
                _ => ("what_if", "a few steps on, "),
            };
            let suppose = either("Without this edge", "With this edge");
            (name, "edge", here, format!("{suppose}, {when}{}.", failure(culprit)))
        }
        _ => ("only_way", "edge", here, "The line has no other way to go.".into()),
    };
    Ok(Explanation::new(name, text).looking(&format!("Look at the circled {what}."), focus))
}

/// Of the cells beside an edge, one whose triangles settle it.
fn counted_cell(case: &Case, link: &Link, before: Marks, beside: Bits) -> Bits {
    let free = if link.found.off.is_empty() { case.free(before) } else { Places::default() };
    let settles = |&cell: &Bits| {
        let sides = (case.grid.outline(cell) & (before.on | case.loose | free)).edges().count();
        let wanted = (sides as usize).checked_sub(1);
        case.judges.iter().any(|judge| {
            wanted.and_then(|it| judge.triangles.get(it)).is_some_and(|cells| cells & cell != 0)
        })
    };
    bits(beside).map(|bit| 1 << bit).find(settles).unwrap_or(beside)
}
