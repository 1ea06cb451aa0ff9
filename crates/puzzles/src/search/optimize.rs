//! Optimizers over any genome: hill climbing, annealing, an evolution strategy, a genetic algorithm.

use rand::RngExt;
use rayon::prelude::*;

use super::{Ending, Quest, Random};

/// How genomes are made and changed.
pub trait Genes: Sync {
    /// A point of the search space.
    type Genome: Clone + Send + Sync;

    /// How many genes a genome has; at least one.
    fn count(&self) -> usize;
    /// A genome to start from.
    fn random(&self, random: &mut Random) -> Self::Genome;
    /// Changes one gene.
    fn perturb(&self, genome: &mut Self::Genome, gene: usize, random: &mut Random);
    /// Copies the genes from `cut` onwards out of `donor`.
    fn splice(&self, genome: &mut Self::Genome, donor: &Self::Genome, cut: usize);
}

/// Genomes with a fitness.
pub trait Landscape: Genes {
    /// Whether a fitness takes long enough for a generation to be scored on rayon's pool.
    const IS_COSTLY: bool = false;

    /// Higher is better. The same genome must always get the same answer.
    fn fitness(&self, genome: &Self::Genome) -> f64;
}

/// A way to search a [`Landscape`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Optimizer {
    /// Unrelated genomes: the baseline for the others.
    Sampling,
    /// Perturbs each gene once and takes the best of the results, until none is better.
    HillClimbing,
    /// Takes a random change of one gene; if it is worse by `d`, only with the chance `exp(-d/T)`.
    Annealing {
        /// `T` at the start.
        temperature: f64,
        /// What `T` is multiplied by at each step.
        cooling: f64,
    },
    /// (μ+λ): the best of parents and offspring together are the next parents.
    EvolutionStrategy {
        /// μ.
        parents: usize,
        /// λ.
        offspring: usize,
        /// The chance that a gene is perturbed.
        mutation: f64,
    },
    /// Rank selection, one-point crossover and elitism.
    GeneticAlgorithm {
        /// Genomes to a generation.
        population: usize,
        /// How many of the best are kept unchanged.
        elite: usize,
        /// The chance that a child has two parents.
        crossover: f64,
        /// The chance that a gene is perturbed.
        mutation: f64,
    },
}

impl Optimizer {
    /// Searches until the quest ends. The thread count does not change the result.
    pub fn run<L: Landscape>(
        self,
        landscape: &L,
        random: &mut Random,
        quest: &mut Quest<L::Genome>,
    ) -> Ending {
        let mut run = Run { landscape, random, quest, depth: 0 };
        let ended = match self {
            Self::Sampling => run.sample(),
            Self::HillClimbing => run.climb(),
            Self::Annealing { temperature, cooling } => run.anneal(temperature, cooling),
            Self::EvolutionStrategy { parents, offspring, mutation } => {
                run.evolve(parents.max(1), offspring.max(1), mutation)
            }
            Self::GeneticAlgorithm { population, elite, crossover, mutation } => {
                let population = population.max(2);
                run.breed(population, elite.min(population - 1), crossover, mutation)
            }
        };
        ended.err().unwrap_or(Ending::Stuck)
    }
}

type Scored<L> = (<L as Genes>::Genome, f64);

struct Run<'a, 'q, L: Landscape> {
    landscape: &'a L,
    random: &'a mut Random,
    quest: &'a mut Quest<'q, L::Genome>,
    depth: usize,
}

impl<L: Landscape> Run<'_, '_, L> {
    fn sample(&mut self) -> Result<(), Ending> {
        const BATCH: usize = 30;
        loop {
            self.first_generation(BATCH)?;
        }
    }

    fn climb(&mut self) -> Result<(), Ending> {
        let mut current = self.first_generation(1)?.remove(0);
        loop {
            let best = self
                .generation(self.landscape.count(), |landscape, gene, random| {
                    let mut neighbour = current.0.clone();
                    landscape.perturb(&mut neighbour, gene, random);
                    neighbour
                })?
                .swap_remove(0);
            if best.1 <= current.1 {
                return Ok(());
            }
            current = best;
        }
    }

    fn anneal(&mut self, mut temperature: f64, cooling: f64) -> Result<(), Ending> {
        let mut current = self.first_generation(1)?.remove(0);
        loop {
            let mut neighbour = current.0.clone();
            let gene = self.random.random_range(0..self.landscape.count());
            self.landscape.perturb(&mut neighbour, gene, self.random);
            let fitness = self.landscape.fitness(&neighbour);
            self.quest.offer(&neighbour, fitness, self.depth)?;
            self.depth += 1;
            // Subnormal numbers are slow, and no colder in effect.
            temperature = (temperature * cooling).max(1e-100);
            let loss = current.1 - fitness;
            if loss <= 0.0 || self.random.random::<f64>() < libm::exp(-loss / temperature) {
                current = (neighbour, fitness);
            }
        }
    }

    fn evolve(&mut self, parents: usize, offspring: usize, mutation: f64) -> Result<(), Ending> {
        let mut population = self.first_generation(parents)?;
        loop {
            let mut next = self.generation(offspring, |landscape, _, random| {
                let mut child = population[random.random_range(0..parents)].0.clone();
                mutate(landscape, &mut child, mutation, random);
                child
            })?;
            // Offspring win ties, so that the population drifts across a plateau.
            next.append(&mut population);
            rank::<L>(&mut next);
            next.truncate(parents);
            population = next;
        }
    }

    fn breed(
        &mut self,
        size: usize,
        elite: usize,
        crossover: f64,
        mutation: f64,
    ) -> Result<(), Ending> {
        let mut population = self.first_generation(size)?;
        // The better of two draws: the chance falls in a straight line with the rank.
        let select =
            |random: &mut Random| random.random_range(0..size).min(random.random_range(0..size));
        loop {
            let mut next = self.generation(size - elite, |landscape, _, random| {
                let mut child = population[select(random)].0.clone();
                if random.random::<f64>() < crossover {
                    let cut = random.random_range(0..landscape.count());
                    landscape.splice(&mut child, &population[select(random)].0, cut);
                }
                mutate(landscape, &mut child, mutation, random);
                child
            })?;
            next.extend(population.drain(..elite));
            rank::<L>(&mut next);
            population = next;
        }
    }

    fn first_generation(&mut self, size: usize) -> Result<Vec<Scored<L>>, Ending> {
        self.generation(size, |landscape, _, random| landscape.random(random))
    }

    /// Makes and scores genomes, and returns them best first.
    fn generation(
        &mut self,
        size: usize,
        mut make: impl FnMut(&L, usize, &mut Random) -> L::Genome,
    ) -> Result<Vec<Scored<L>>, Ending> {
        let landscape = self.landscape;
        let mut scored: Vec<Scored<L>> =
            (0..size).map(|index| (make(landscape, index, self.random), 0.0)).collect();
        if L::IS_COSTLY {
            scored
                .par_iter_mut()
                .with_max_len(1)
                .for_each(|(genome, fitness)| *fitness = landscape.fitness(genome));
            // Fitness that a cancelled landscape cut short must not be booked.
            self.quest.poll()?;
        }
        for (genome, fitness) in &mut scored {
            if !L::IS_COSTLY {
                *fitness = landscape.fitness(genome);
            }
            self.quest.offer(genome, *fitness, self.depth)?;
        }
        self.quest.hold(2 * size * size_of::<Scored<L>>())?;
        self.depth += 1;
        rank::<L>(&mut scored);
        Ok(scored)
    }
}

fn rank<L: Landscape>(population: &mut [Scored<L>]) {
    population.sort_by(|a, b| b.1.total_cmp(&a.1));
}

/// Draws the gaps between perturbed genes, which takes far fewer numbers than a toss for each.
fn mutate<G: Genes>(genes: &G, genome: &mut G::Genome, chance: f64, random: &mut Random) {
    if chance <= 0.0 {
        return;
    }
    let (scale, mut gene) = (1.0 / libm::log1p(-chance.min(1.0)), 0_usize);
    loop {
        gene = gene.saturating_add((libm::log(1.0 - random.random::<f64>()) * scale) as usize);
        if gene >= genes.count() {
            return;
        }
        genes.perturb(genome, gene, random);
        gene += 1;
    }
}
