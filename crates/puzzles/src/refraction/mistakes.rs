//! Distractors that stand for the mistakes that learners make.
//!
//! Each is made from a piece of the solution, so that it seems to fit in that piece's place.

use itertools::{Itertools, iproduct};
use rand::seq::{IndexedRandom, SliceRandom};
use serde::Deserialize;

use super::{Beam, Class, Device, Flow, Fraction, Layout, Level, Piece, Sides};
use crate::{Direction, search::Random};

/// A decoy's beam crosses at least this many cells, so that it can be got at.
const SHORTEST_BEAM: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub(super) enum Mistake {
    /// A bender that turns the other way.
    WrongTurn,
    /// A bender with its input and output swapped.
    Backwards,
    /// A splitter into three for one into two, or the reverse.
    WrongShare,
    /// An expander by another factor.
    WrongFactor,
    /// A splitter for an expander, which multiplies the denominator alone.
    OnlyTheDenominator,
    /// A source that completes a sum if tops are added to tops and bottoms to bottoms.
    AddsDenominators,
}

impl Mistake {
    /// The pieces that one who makes this mistake would take for the right one.
    fn likenesses(self, right: Piece) -> Vec<Piece> {
        let splitters = |ways: u8| {
            let all = (0..16).map(move |outputs| Piece {
                device: Device::Splitter(ways),
                outputs: Sides(outputs),
                ..right
            });
            let is_nested = move |piece: &Piece| {
                [piece.outputs.0, right.outputs.0].contains(&(piece.outputs.0 & right.outputs.0))
            };
            all.filter(|piece| piece.check().is_ok()).filter(is_nested).collect()
        };
        match (self, right.device) {
            (Self::WrongTurn, Device::Bender) => {
                vec![Piece {
                    outputs: right.outputs.iter().map(Direction::opposite).collect(),
                    ..right
                }]
            }
            (Self::Backwards, Device::Bender) => {
                vec![Piece { inputs: right.outputs, outputs: right.inputs, ..right }]
            }
            (Self::WrongShare, Device::Splitter(ways)) => splitters(5 - ways),
            (Self::WrongFactor, Device::Expander(factor)) => {
                let others = [2, 3, 5].into_iter().filter(|&other| other != factor);
                others.map(|other| Piece { device: Device::Expander(other), ..right }).collect()
            }
            (Self::OnlyTheDenominator, Device::Expander(factor)) => splitters(factor),
            _ => Vec::new(),
        }
    }
}

/// The level with a decoy for [`Mistake::AddsDenominators`], if it has a sum and room for one.
fn with_decoy(level: &Level, layout: &Layout, random: &mut Random) -> Option<Level> {
    level.tray.iter().find(|piece| piece.device.class() == Class::Combiner)?;
    let sources = level.sources().map(|source| source.2).collect_vec();
    let powers = iproduct!(level.targets().map(|target| target.2), &sources).filter_map(
        |(wanted, given)| {
            let above = wanted.numerator().checked_sub(given.numerator())?;
            let below = wanted.denominator().checked_sub(given.denominator())?;
            Fraction::new(above, below).filter(|power| above <= below && !sources.contains(power))
        },
    );
    let device = Device::Source(*powers.collect_vec().choose(random)?);
    let is_vacant = |cell: &_| !level.fixed.contains_key(cell) && !layout.contains(&Some(*cell));
    let mut sites = iproduct!(level.cells().filter(is_vacant), Direction::ALL).collect_vec();
    sites.shuffle(random);
    sites.into_iter().find_map(|(cell, way)| {
        let mut baited = level.clone();
        baited.fixed.insert(
            cell,
            Piece { device, inputs: Sides::default(), outputs: [way].into_iter().collect() },
        );
        let flow = Flow::trace(&baited, layout);
        let is_clear =
            |beam: &Beam| beam.from == cell && beam.length > SHORTEST_BEAM && !beam.is_taken;
        (flow.wins() && flow.beams().iter().any(is_clear)).then_some(baited)
    })
}

/// Adds up to `count` distractors to a level and its solution, with as many different mistakes as
/// apply. There is no level if it outgrows the limits.
pub(super) fn add(
    (mut level, layout): (Level, Layout),
    mistakes: &[Mistake],
    count: usize,
    random: &mut Random,
) -> Option<(Level, Layout)> {
    let mut mistakes = mistakes.to_vec();
    mistakes.shuffle(random);
    // Mistakes of arithmetic apply less often and teach more, so they go first.
    mistakes.sort_by_key(|mistake| matches!(mistake, Mistake::WrongTurn | Mistake::Backwards));
    let (mut tray, mut added) = (layout.iter().copied().zip(level.tray.clone()).collect_vec(), 0);
    for (round, &mistake) in iproduct!(0..count, &mistakes) {
        let mut pieces =
            level.tray.iter().flat_map(|&right| mistake.likenesses(right)).collect_vec();
        pieces.retain(|piece| tray.iter().all(|(_, other)| other != piece));
        if added == count {
            break;
        } else if let Some(&piece) = pieces.choose(random) {
            tray.push((None, piece));
            added += 1;
        } else if (round, mistake) == (0, Mistake::AddsDenominators)
            && let Some(baited) = with_decoy(&level, &layout, random)
        {
            (level, added) = (baited, added + 1);
        }
    }
    tray.shuffle(random);
    tray.sort_by_key(|(_, piece)| piece.device);
    let (layout, tray) = tray.into_iter().unzip();
    let fixed = level.fixed().map(|((x, y), piece)| ((x.into(), y.into()), piece)).collect();
    let size = (level.size.0.into(), level.size.1.into());
    Some((Level::new(size, level.like_denominators, fixed, tray).ok()?, layout))
}
