//! Composition, after Togelius, Justinussen and Hartzén: one generator inside another.

use super::{
    Random,
    optimize::{Genes, Landscape},
};

/// A landscape on which any [`Optimizer`](super::optimize::Optimizer) tunes any inner generator.
///
/// The inner generator guarantees what can be guaranteed, and the optimizer pursues the rest. A
/// genome's fitness is the mean worth of what it generates, and zero if that is nothing.
///
/// ```
/// use puzzles::search::{
///     Budget, Composition, Ending, Quest, Random,
///     optimize::{Genes, Optimizer},
/// };
/// use rand::{RngExt, SeedableRng};
///
/// /// The width and the height of a room.
/// struct Sides;
///
/// impl Genes for Sides {
///     type Genome = [u32; 2];
///
///     fn count(&self) -> usize {
///         2
///     }
///     fn random(&self, _: &mut Random) -> [u32; 2] {
///         [1, 1]
///     }
///     fn perturb(&self, sides: &mut [u32; 2], gene: usize, random: &mut Random) {
///         sides[gene] = random.random_range(1..10);
///     }
///     fn splice(&self, sides: &mut [u32; 2], donor: &[u32; 2], cut: usize) {
///         sides[cut..].copy_from_slice(&donor[cut..]);
///     }
/// }
///
/// // The inner generator makes only rooms with 20 metres of wall, and the outer seeks floor.
/// let rooms = Composition {
///     genes: Sides,
///     generate: |&[x, y]: &[u32; 2]| if x + y == 10 { vec![x * y] } else { vec![] },
///     evaluate: |&floor: &u32| f64::from(floor),
/// };
/// let strategy = Optimizer::EvolutionStrategy { parents: 5, offspring: 10, mutation: 0.5 };
/// let mut quest = Quest::new(25.0, &Budget::unlimited().with_work(10_000));
/// assert_eq!(strategy.run(&rooms, &mut Random::seed_from_u64(0), &mut quest), Ending::Solved);
/// assert_eq!(quest.best().unwrap().value, [5, 5]);
/// ```
pub struct Composition<G, I, E> {
    /// The inner generator's parameters.
    pub genes: G,
    /// Turns a genome into any number of artefacts, the same ones each time.
    pub generate: I,
    /// The worth of one artefact.
    pub evaluate: E,
}

impl<G: Genes, I: Sync, E: Sync> Genes for Composition<G, I, E> {
    type Genome = G::Genome;

    fn count(&self) -> usize {
        self.genes.count()
    }

    fn random(&self, random: &mut Random) -> G::Genome {
        self.genes.random(random)
    }

    fn perturb(&self, genome: &mut G::Genome, gene: usize, random: &mut Random) {
        self.genes.perturb(genome, gene, random);
    }

    fn splice(&self, genome: &mut G::Genome, donor: &G::Genome, cut: usize) {
        self.genes.splice(genome, donor, cut);
    }
}

impl<G, I, E, A> Landscape for Composition<G, I, E>
where
    G: Genes,
    I: Fn(&G::Genome) -> Vec<A> + Sync,
    E: Fn(&A) -> f64 + Sync,
{
    const IS_COSTLY: bool = true;

    fn fitness(&self, genome: &G::Genome) -> f64 {
        let artefacts = (self.generate)(genome);
        let total = artefacts.iter().fold(0.0, |sum, artefact| sum + (self.evaluate)(artefact));
        total / artefacts.len().max(1) as f64
    }
}
