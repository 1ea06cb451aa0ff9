//! What designers set in `rules/witness.ron`, and what players choose in the game.

use std::collections::BTreeMap;

use rand::{RngExt, seq::IndexedRandom};
use serde::{Deserialize, Serialize};

use crate::{
    bounds::{Band, Span, UpTo, Within},
    grade::Grades,
    rating::{Model, Rated},
    search::Random,
    witness::{Clue, Panels, Shape, Symmetry, Witness, rate},
};

const MAX_SIDE: u32 = 7;

/// The contents of `rules/witness.ron`.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub(in crate::witness) grades: Grades<Grade>,
    pub(super) shapes: Vec<Shape>,
    #[serde(default)]
    pub(super) model: Model<Witness>,
}

impl Rated for Witness {
    const TERMS: &'static [&'static str] = &rate::TERMS;

    fn model(settings: &Settings) -> &Model<Self> {
        &settings.model
    }
}

impl Settings {
    /// The library of polyomino shapes.
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::witness) struct Grade {
    space: Option<Space>,
    #[serde(default)]
    recipes: Vec<Recipe>,
    joint_recipes: Vec<Recipe>,
    pub(super) loose_ends: UpTo<1>,
    pub(super) solutions: Span<1, 200>,
    pub(super) detour: Band,
    pub(super) symbol_types: Band,
    #[serde(default)]
    pub(super) tier: Band,
    #[serde(default)]
    pub(super) rating: Band,
    #[serde(default)]
    pub(super) effort: Band,
    pub(super) joint_effort: Band,
    #[serde(default)]
    pub candidates: Within<1, 100>,
    pub attempts: Within<1, 10_000>,
}

/// The bounds within which recipes are drawn.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Space {
    across: Span<2, MAX_SIDE>,
    down: Span<2, MAX_SIDE>,
    /// How many sorts of clue a recipe takes out of `symbols`.
    sorts: Span<1, 9>,
    #[serde(deserialize_with = "read_limits")]
    symbols: BTreeMap<Clue, Limit>,
    #[serde(default)]
    symmetry: UpTo<1>,
}

impl Grade {
    /// One of the listed recipes, or a point of the space, which counts as many as all of them.
    pub(super) fn recipe(&self, is_joint: bool, random: &mut Random) -> Option<Recipe> {
        match &self.space {
            _ if is_joint => self.joint_recipes.choose(random).cloned(),
            Some(space) if self.recipes.is_empty() || random.random() => Some(space.draw(random)),
            _ => self.recipes.choose(random).cloned(),
        }
    }

    pub(super) fn has_space(&self) -> bool {
        self.space.is_some()
    }
}

impl Space {
    fn draw(&self, random: &mut Random) -> Recipe {
        let mirror = [Mirror::X, Mirror::Y, Mirror::Both].choose(random).copied();
        let symmetry = mirror.filter(|_| random.random_bool(self.symmetry.0));
        // Two lines need more room than one.
        let mut side = |span: Span<2, MAX_SIDE>| {
            Within((span.draw(random) as u32 + u32::from(symmetry.is_some())).min(MAX_SIDE))
        };
        let size = (side(self.across), side(self.down));
        let (symbols, sorts) =
            (self.symbols.clone().into_iter().collect::<Vec<_>>(), self.sorts.draw(random));
        Recipe {
            size,
            symbols: symbols.sample(random, sorts).copied().collect(),
            symmetry,
            last_resort: None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Recipe {
    size: (Within<2, MAX_SIDE>, Within<2, MAX_SIDE>),
    /// How many of each clue a panel may have.
    #[serde(deserialize_with = "read_limits")]
    pub symbols: BTreeMap<Clue, Limit>,
    symmetry: Option<Mirror>,
    /// What to add when none of `symbols` can rule a rival out.
    #[serde(skip)]
    pub last_resort: Option<Clue>,
}

type Limit = Within<0, 50>;

fn read_limits<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<BTreeMap<Clue, Limit>, D::Error> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Limits {
        dots: Option<Limit>,
        gaps: Option<Limit>,
        squares: Option<Limit>,
        stars: Option<Limit>,
        triangles: Option<Limit>,
        polyominoes: Option<Limit>,
        rotatable: Option<Limit>,
        negative: Option<Limit>,
        eliminators: Option<Limit>,
    }

    let Limits {
        dots,
        gaps,
        squares,
        stars,
        triangles,
        polyominoes,
        rotatable,
        negative,
        eliminators,
    } = Limits::deserialize(deserializer)?;
    let limits = Clue::ALL.into_iter().zip([
        dots,
        gaps,
        squares,
        stars,
        triangles,
        polyominoes,
        rotatable,
        negative,
        eliminators,
    ]);
    Ok(limits
        .filter_map(|(clue, limit)| Some((clue, limit.filter(|limit| limit.0 > 0)?)))
        .collect())
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
enum Mirror {
    X,
    Y,
    Both,
}

/// What a player can ask for besides a grade. The default leaves everything to the grade.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Choices {
    /// Three panels that one line solves together, and that no two of them fix.
    pub joint: bool,
    /// Cells across and down, from 2 to 7.
    pub size: Option<u8>,
    /// The clues to use. At 7 by 7, dots are added where those cannot fix the line.
    pub symbols: Vec<Clue>,
}

impl Choices {
    /// A small panel has no room for many types, so two of those chosen are enough.
    pub(super) fn is_met_by(&self, puzzle: &Panels) -> bool {
        let shown = self
            .symbols
            .iter()
            .filter(|clue| puzzle.panels().iter().any(|panel| clue.is_on(panel)));
        shown.count() >= self.symbols.len().min(2)
    }
}

impl Recipe {
    pub fn size(&self) -> (u8, u8) {
        (self.size.0.0 as u8, self.size.1.0 as u8)
    }

    pub fn symmetry(&self) -> Symmetry {
        let is = |axis| self.symmetry == Some(axis) || self.symmetry == Some(Mirror::Both);
        Symmetry { mirror_x: is(Mirror::X), mirror_y: is(Mirror::Y) }
    }

    /// This recipe as a player's choices change it; `None` if they ask for an impossible size.
    pub fn adapted(&self, choices: &Choices) -> Option<Self> {
        let mut recipe = self.clone();
        if let Some(side) = choices.size {
            let side = Within::try_from(i64::from(side)).ok()?;
            recipe.size = (side, side);
        }
        let cells = |recipe: &Self| recipe.size.0.0 * recipe.size.1.0;
        let (before, after) = (cells(self), cells(&recipe));
        for most in recipe.symbols.values_mut() {
            most.0 = (most.0 * after).div_ceil(before);
        }
        if !choices.symbols.is_empty() {
            // Gaps cannot lengthen the shortest line, and eliminators need something to act on.
            let needs_dots =
                choices.symbols.iter().all(|clue| matches!(clue, Clue::Gap | Clue::Eliminator));
            let most = |clue| Within(if clue == Clue::Eliminator { 1 } else { after.div_ceil(2) });
            recipe.symbols = choices
                .symbols
                .iter()
                .copied()
                .chain(needs_dots.then_some(Clue::Dot))
                .map(|clue| (clue, most(clue)))
                .collect();
        }
        // Symbols that only speak of regions can hardly fix a line through so many cells.
        let is_chosen = choices.size.is_some() || !choices.symbols.is_empty();
        recipe.last_resort = (is_chosen && after == MAX_SIDE * MAX_SIDE).then_some(Clue::Dot);
        Some(recipe)
    }
}
