//! Sturtevant and Ota's joint panels: three panels of three polyominoes each that have exactly one
//! solution together, while any two of them leave as many as possible.

use std::collections::HashMap;

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::{
    Figure, Hue, Lattice, Panel, Panels, Point, Shape, Symbol,
    grid::{Bits, Grid},
    solve::Search,
    tiling::Pose,
};
use crate::search::{
    Budget, Cancel, Exhausted, Progress, Random, bits, branch_and_bound,
    ranking::{Combinations, Product, Ranking, Tuples},
};

const PIECES: usize = 3;
const PANELS: usize = 3;
/// With more, the table of which shapes tile which region grows too large.
const MAX_SHAPES: usize = 40;
/// A sampled census passes only this many of its more permissive panels on to branch and bound.
const SHORTLIST: usize = 3000;

/// Which panels a census looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// Every panel of 3 by 3 cells.
    AllThreeByThree,
    /// A random sample of the panels of 4 by 4 cells.
    SampledFourByFour {
        /// How many are drawn.
        panels: u32,
        /// The source of the sample.
        seed: u64,
    },
}

/// Why a census did not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CensusError {
    /// The shape library is empty or too large.
    #[error("a census takes 1 to {MAX_SHAPES} shapes; change `shapes` in the rules")]
    Shapes,
    /// The cancel flag was raised.
    #[error("the census was cancelled")]
    Cancelled,
}

/// What a census found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// How many panels were examined.
    pub panels: u64,
    /// How many of those have a solution.
    pub solvable: u64,
    /// The best triples, best first and with no panel in common, each with the fewest solutions
    /// that any two of its panels leave.
    pub best: Vec<(Panels, u32)>,
}

/// A set of lines, a bit for each.
type LineSet = Vec<u64>;

/// A panel, known by the lines that solve it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Solved {
    lines: LineSet,
    /// Those of them that may be the joint solution.
    eligible: LineSet,
}

/// Takes a census and keeps up to `keep` triples.
///
/// With `separate`, the joint solution may not leave all of a panel's pieces in one region.
///
/// # Errors
///
/// If there are no shapes or too many, or the flag is raised.
pub fn run(
    shapes: &[Shape],
    scope: Scope,
    separate: bool,
    keep: usize,
    progress: &Progress,
    cancel: &Cancel,
) -> Result<Findings, CensusError> {
    if !(1..=MAX_SHAPES).contains(&shapes.len()) {
        return Err(CensusError::Shapes);
    }
    let side = if scope == Scope::AllThreeByThree { 3 } else { 4 };
    let atlas = Atlas::new(side, shapes);
    let space =
        Combinations::new(usize::from(side * side), PIECES).zip(Tuples::new(shapes.len(), PIECES));
    let space = space
        .and_then(|(cells, shapes)| Product::new(cells, shapes))
        .expect("a few million panels");
    let mut ranks: Vec<u64> = match scope {
        Scope::AllThreeByThree => (0..space.max_rank()).collect(),
        Scope::SampledFourByFour { panels, seed } => {
            let mut random = Random::seed_from_u64(seed);
            (0..panels).map(|_| random.random_range(0..space.max_rank())).collect()
        }
    };
    ranks.par_sort_unstable();
    ranks.dedup();

    // Ranks with the same cells lie together, and share the work of grouping those by region.
    progress.begin("solving panels", ranks.len() as u64);
    let per_placing = (shapes.len() as u64).pow(PIECES as u32);
    let solve_run = |ranks: &[u64]| {
        progress.advance(ranks.len() as u64);
        let groupings = atlas.groupings(&space.unrank(ranks[0]).0);
        let solve =
            |&rank: &u64| Some((rank, atlas.solve(&groupings, &space.unrank(rank).1, separate)?));
        ranks.iter().take_while(|_| !cancel.is_cancelled()).filter_map(solve).collect::<Vec<_>>()
    };
    let solvable: Vec<(u64, Solved)> = ranks
        .par_chunk_by(|a, b| a / per_placing == b / per_placing)
        .flat_map_iter(solve_run)
        .collect();
    let mut findings =
        Findings { panels: ranks.len() as u64, solvable: solvable.len() as u64, best: Vec::new() };

    // Panels with the same solutions are interchangeable, and the most permissive are tried first.
    let distinct: HashMap<Solved, u64> =
        solvable.into_iter().rev().map(|(rank, solved)| (solved, rank)).collect();
    let mut candidates: Vec<(Solved, u64)> = distinct
        .into_iter()
        .filter(|(solved, _)| solved.eligible.iter().any(|&word| word != 0))
        .collect();
    candidates
        .sort_by_cached_key(|(solved, rank)| (std::cmp::Reverse(common([&solved.lines])), *rank));
    if scope != Scope::AllThreeByThree {
        // The most permissive of all are too alike ever to narrow down to one line.
        let stride = (candidates.len() / 4 / SHORTLIST).max(1);
        candidates = candidates.into_iter().step_by(stride).take(SHORTLIST).collect();
    }
    progress.begin("choosing triples", keep as u64);
    let budget = &mut Budget::unlimited().with_cancel(cancel);
    while findings.best.len() < keep {
        let found =
            budget.poll().and_then(|()| branch_and_bound(&candidates, PANELS, bound, budget));
        let Some((chosen, score)) = found.map_err(|Exhausted| CensusError::Cancelled)? else {
            break;
        };
        let panels = chosen
            .iter()
            .map(|&index| atlas.panel(space.unrank(candidates[index].1), shapes))
            .collect();
        findings.best.push((
            Panels::new(atlas.lattice.clone(), panels).expect("pieces lie in different cells"),
            score,
        ));
        for &index in chosen.iter().rev() {
            candidates.remove(index);
        }
        progress.advance(1);
    }
    Ok(findings)
}

fn common<const N: usize>(sets: [&LineSet; N]) -> u32 {
    (0..sets[0].len())
        .map(|word| sets.iter().fold(u64::MAX, |all, set| all & set[word]).count_ones())
        .sum()
}

/// The fewest solutions that any two leave. Adding a panel can only lower it.
fn bound(chosen: &[&(Solved, u64)]) -> Option<u32> {
    let score = match *chosen {
        [(a, _)] => common([&a.lines]),
        [(a, _), (b, _)] => {
            (common([&a.eligible, &b.eligible]) > 0).then(|| common([&a.lines, &b.lines]))?
        }
        [(a, _), (b, _), (c, _)] => {
            let is_joint = common([&a.lines, &b.lines, &c.lines]) == 1
                && common([&a.eligible, &b.eligible, &c.eligible]) == 1;
            is_joint.then(|| {
                [(a, b), (a, c), (b, c)]
                    .map(|(a, b)| common([&a.lines, &b.lines]))
                    .into_iter()
                    .min()
            })??
        }
        _ => return None,
    };
    Some(score).filter(|&score| score >= 2)
}

/// Every line of an empty panel, and every region that up to three shapes can tile.
struct Atlas {
    lattice: Lattice,
    cells: Vec<Point>,
    /// For each line and cell, the region that the cell lies in, with a bit for each cell.
    regions: Vec<Vec<u16>>,
    /// For three shapes, of which any may be `shape_count` for none, the index of their set.
    set_of: Vec<usize>,
    shape_count: usize,
    /// Sets of regions, a bit for each.
    tiled: Vec<Vec<u64>>,
}

/// For each piece, its region and a bit for each piece that shares it.
type Grouping = [(u16, u8); PIECES];

impl Atlas {
    fn new(side: u8, shapes: &[Shape]) -> Self {
        let lattice = Lattice::plain(side, side);
        let grid = Grid::new(&lattice);
        let narrow = |cells: Bits| {
            bits(grid.cells)
                .enumerate()
                .fold(0_u16, |narrow, (index, bit)| narrow | ((cells >> bit & 1) as u16) << index)
        };
        let lines = Search::new(&lattice, &[])
            .some(usize::MAX, &mut Budget::unlimited())
            .expect("there is no limit");
        let regions_of = |line: &Vec<Point>| {
            let walls = grid.trace(&lattice, line).walls();
            bits(grid.cells).map(|bit| narrow(grid.flood(1 << bit, walls))).collect()
        };
        let placements = |&shape: &Shape| {
            Pose::new(&grid, shape)
                .map(|pose| pose.placements().map(narrow).collect())
                .unwrap_or_default()
        };
        let placements: Vec<Vec<u16>> = shapes.iter().map(placements).chain([vec![0]]).collect();

        let (triples, mut tiled) =
            (Tuples::new(placements.len(), PIECES).expect("few shapes"), Vec::new());
        let mut set_of = Vec::new();
        for rank in 0..triples.max_rank() {
            let mut triple = triples.unrank(rank);
            triple.sort_unstable();
            // The sorted triple has the lowest rank of all its orders, so it has been met already.
            let known = set_of.get(triples.rank(&triple) as usize).copied();
            set_of.push(known.unwrap_or(tiled.len()));
            if known.is_none() {
                let lay = |unions: Vec<u16>, &shape: &usize| {
                    unions
                        .iter()
                        .flat_map(|&so_far| {
                            placements[shape]
                                .iter()
                                .filter(move |&&cells| cells & so_far == 0)
                                .map(move |cells| cells | so_far)
                        })
                        .collect()
                };
                let mut set = vec![0; (1 << (side * side)) / 64];
                for region in triple.iter().fold(vec![0], lay) {
                    set[usize::from(region) / 64] |= 1 << (region % 64);
                }
                tiled.push(set);
            }
        }
        Self {
            cells: grid.points_of_cells(grid.cells).collect(),
            regions: lines.iter().map(regions_of).collect(),
            lattice,
            set_of,
            shape_count: shapes.len(),
            tiled,
        }
    }

    fn groupings(&self, cells: &[usize]) -> Vec<Grouping> {
        let grouping = |regions: &Vec<u16>| {
            let company = |region: u16| {
                (0..PIECES).fold(0, |company, piece| {
                    company | u8::from(regions[cells[piece]] == region) << piece
                })
            };
            std::array::from_fn(|piece| (regions[cells[piece]], company(regions[cells[piece]])))
        };
        self.regions.iter().map(grouping).collect()
    }

    fn solve(&self, groupings: &[Grouping], shapes: &[usize], separate: bool) -> Option<Solved> {
        let tiled: [&[u64]; 1 << PIECES] = std::array::from_fn(|company| {
            let shape = |piece: usize| {
                if company >> piece & 1 == 1 { shapes[piece] } else { self.shape_count }
            };
            &self.tiled[self.set_of
                [(0..PIECES).fold(0, |rank, piece| rank * (self.shape_count + 1) + shape(piece))]][..]
        });
        let fits = |&(region, company): &(u16, u8)| {
            tiled[usize::from(company & 7)][usize::from(region) / 64] >> (region % 64) & 1 == 1
        };
        let mut solved: Option<Solved> = None;
        for (line, grouping) in
            groupings.iter().enumerate().filter(|(_, grouping)| grouping.iter().all(fits))
        {
            let empty = || vec![0; groupings.len().div_ceil(64)];
            let solved = solved.get_or_insert_with(|| Solved { lines: empty(), eligible: empty() });
            let is_eligible =
                !separate || grouping.iter().any(|(region, _)| *region != grouping[0].0);
            solved.lines[line / 64] |= 1 << (line % 64);
            solved.eligible[line / 64] |= u64::from(is_eligible) << (line % 64);
        }
        solved
    }

    fn panel(&self, (cells, chosen): (Vec<usize>, Vec<usize>), shapes: &[Shape]) -> Panel {
        let symbol = |(cell, shape): (usize, usize)| Symbol {
            at: self.cells[cell],
            figure: Figure::Polyomino { shape: shapes[shape], rotatable: false, negative: false },
            hue: Hue::Yellow,
        };
        Panel { symbols: cells.into_iter().zip(chosen).map(symbol).collect(), ..Panel::default() }
    }
}
