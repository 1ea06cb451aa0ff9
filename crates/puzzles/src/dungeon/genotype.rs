//! The seventeen numbers that describe a family of dungeons, and how evolution changes them.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::level::MAX_HEALTH;
use crate::{
    bounds::{Ends, Within},
    search::{Random, optimize::Genes},
};

const GENES: usize = 17;
const MAX_SIDE: u32 = 40;

/// The constraints that a dungeon must meet. Sizes include the outer wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Written", into = "Written")]
#[non_exhaustive]
pub struct Genotype {
    /// Squares across.
    pub width: u32,
    /// Squares down.
    pub height: u32,
    /// The shortest way from start to finish has at least this many steps.
    pub steps: u32,
    /// The start's `x` and `y`.
    pub start: [u32; 2],
    /// The finish's `x` and `y`.
    pub finish: [u32; 2],
    /// Traps.
    pub traps: u32,
    /// Squares that are not rock.
    pub open: u32,
    /// Monsters of each type.
    pub monsters: [u32; 4],
    /// True sight, disarm and battle buffs.
    pub buffs: [u32; 3],
    /// The hero's health at the start.
    pub health: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    width: Within<5, MAX_SIDE>,
    height: Within<5, MAX_SIDE>,
    steps: Within<1, 500>,
    start: [Within<1, MAX_SIDE>; 2],
    finish: [Within<1, MAX_SIDE>; 2],
    traps: Within<0, 16>,
    open: Within<2, 1_000>,
    monsters: [Within<0, 8>; 4],
    buffs: [Within<0, 6>; 3],
    health: Within<1, MAX_HEALTH>,
}

impl TryFrom<Written> for Genotype {
    type Error = String;

    fn try_from(written: Written) -> Result<Self, String> {
        let genotype = Self {
            width: written.width.0,
            height: written.height.0,
            steps: written.steps.0,
            start: written.start.map(|gene| gene.0),
            finish: written.finish.map(|gene| gene.0),
            traps: written.traps.0,
            open: written.open.0,
            monsters: written.monsters.map(|gene| gene.0),
            buffs: written.buffs.map(|gene| gene.0),
            health: written.health.0,
        };
        let (across, down) = (genotype.width - 2, genotype.height - 2);
        for (field, [x, y]) in [("start", genotype.start), ("finish", genotype.finish)] {
            if x > across || y > down {
                return Err(format!(
                    "`{field}` is not within the walls; use at most ({across}, {down})"
                ));
            }
        }
        Ok(genotype)
    }
}

impl From<Genotype> for Written {
    fn from(genotype: Genotype) -> Self {
        Self {
            width: Within(genotype.width),
            height: Within(genotype.height),
            steps: Within(genotype.steps),
            start: genotype.start.map(Within),
            finish: genotype.finish.map(Within),
            traps: Within(genotype.traps),
            open: Within(genotype.open),
            monsters: genotype.monsters.map(Within),
            buffs: genotype.buffs.map(Within),
            health: Within(genotype.health),
        }
    }
}

const FIELDS: [&str; GENES] = [
    "width", "height", "steps", "start", "start", "finish", "finish", "traps", "open", "monsters",
    "monsters", "monsters", "monsters", "buffs", "buffs", "buffs", "health",
];

impl Genotype {
    fn genes_mut(&mut self) -> [&mut u32; GENES] {
        let Self { width, height, steps, traps, open, health, .. } = self;
        let ([sx, sy], [fx, fy]) = (&mut self.start, &mut self.finish);
        let ([m1, m2, m3, m4], [sight, disarm, battle]) = (&mut self.monsters, &mut self.buffs);
        [
            width, height, steps, sx, sy, fx, fy, traps, open, m1, m2, m3, m4, sight, disarm,
            battle, health,
        ]
    }

    pub(super) fn genes(mut self) -> [u32; GENES] {
        self.genes_mut().map(|gene| *gene)
    }

    /// Whether it could have come from a file. Its fields are public, so it need not have.
    pub(super) fn is_valid(&self) -> bool {
        serde_json::to_value(self).is_ok_and(|value| Self::deserialize(value).is_ok())
    }

    /// The same, perhaps mirrored, with its start and finish moved by up to `reach` squares.
    pub(super) fn varied(mut self, reach: u32, random: &mut Random) -> Self {
        for (axis, side) in [self.width, self.height].into_iter().enumerate().filter(|_| reach > 0)
        {
            let is_mirrored: bool = random.random();
            for end in [&mut self.start[axis], &mut self.finish[axis]] {
                let moved = random
                    .random_range(end.saturating_sub(reach).max(1)..=(*end + reach).min(side - 2));
                *end = if is_mirrored { side - 1 - moved } else { moved };
            }
        }
        self
    }

    /// A dungeon that has shrunk takes its start and finish along.
    fn keep_ends_inside(&mut self) {
        for [x, y] in [&mut self.start, &mut self.finish] {
            (*x, *y) = ((*x).min(self.width - 2), (*y).min(self.height - 2));
        }
    }
}

/// The least and the most that evolution may make of each gene.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "Ends<Genotype>")]
pub(super) struct Ranges {
    least: Genotype,
    most: Genotype,
}

impl TryFrom<Ends<Genotype>> for Ranges {
    type Error = String;

    fn try_from(Ends { least, most }: Ends<Genotype>) -> Result<Self, String> {
        match (0..GENES).find(|&gene| least.genes()[gene] > most.genes()[gene]) {
            Some(gene) => Err(format!(
                "the least `{}` is above the most; lower the one or raise the other",
                FIELDS[gene]
            )),
            None => Ok(Self { least, most }),
        }
    }
}

impl Genes for Ranges {
    type Genome = Genotype;

    fn count(&self) -> usize {
        GENES
    }

    fn random(&self, random: &mut Random) -> Genotype {
        let mut genotype = self.least;
        for (gene, most) in genotype.genes_mut().into_iter().zip(self.most.genes()) {
            *gene = random.random_range(*gene..=most);
        }
        genotype.keep_ends_inside();
        genotype
    }

    /// A step of up to a fifth of the range, so that children resemble their parents.
    fn perturb(&self, genotype: &mut Genotype, gene: usize, random: &mut Random) {
        let (least, most) = (self.least.genes()[gene], self.most.genes()[gene]);
        let step = random.random_range(1..=((most - least) / 5).max(1)) as i32;
        let value = &mut *genotype.genes_mut()[gene];
        *value = value
            .saturating_add_signed(if random.random() { step } else { -step })
            .clamp(least, most);
        genotype.keep_ends_inside();
    }

    fn splice(&self, genotype: &mut Genotype, donor: &Genotype, cut: usize) {
        for (gene, given) in genotype.genes_mut().into_iter().zip(donor.genes()).skip(cut) {
            *gene = given;
        }
        genotype.keep_ends_inside();
    }
}
