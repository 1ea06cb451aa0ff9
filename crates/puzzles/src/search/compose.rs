//! Composition, after Togelius, Justinussen and Hartzén: one generator inside another.

use super::{
    Random,
    optimize::{Genes, Landscape},
};

/// A landscape on which any [`Optimizer`](super::optimize::Optimizer) tunes any inner generator.
///
/// The inner generator guarantees what can be guaranteed, and the optimizer pursues the rest. A
/// genome's fitness is the mean worth of what it generates, and zero if that is nothing.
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
