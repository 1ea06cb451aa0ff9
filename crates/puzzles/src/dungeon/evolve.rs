//! The outer search: evolves genotypes by the mean fitness of the dungeons that they give.

use rand::{Rng, SeedableRng};

use super::{Dungeon, Genotype, Settings, express};
use crate::{
    Difficulty, Generated,
    search::{Budget, Composition, Exhausted, Quest, Random, optimize::Optimizer},
};

/// What to evolve, and for how long.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evolution {
    /// The grade whose ranges and bands apply. With none, a dungeon need only be winnable.
    pub grade: Option<Difficulty>,
    /// Generations after the first, random one.
    pub generations: usize,
    /// The source of all chance.
    pub seed: u64,
    /// The rule file's evolution strategy if absent. Any other gets as many evaluations.
    pub optimizer: Option<Optimizer>,
}

/// The state of an evolution after a generation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Generation {
    /// Genotypes scored so far.
    pub evaluations: usize,
    /// The best of them.
    pub champion: Genotype,
    /// Its fitness.
    pub best: f64,
    /// The mean fitness of the best μ different genotypes so far.
    pub mean: f64,
}

/// A genotype that an evolution ended with.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evolved {
    /// The genotype.
    pub genotype: Genotype,
    /// The mean fitness of its dungeons.
    pub fitness: f64,
    /// How many dungeons it gave.
    pub dungeons: usize,
}

impl Evolution {
    /// Forty generations of the rule file's evolution strategy.
    pub fn new(grade: Option<Difficulty>, seed: u64) -> Self {
        Self { grade, generations: 40, seed, optimizer: None }
    }

    /// The dungeons by which this evolution judges a genotype; none if they are short of a quorum.
    ///
    /// Otherwise it would breed genotypes that barely work, for the mean of a lucky one or two.
    /// A quorum above the number of dungeons asks for all of them.
    pub fn dungeons(
        &self,
        settings: &Settings,
        genotype: &Genotype,
        budget: &Budget,
    ) -> Vec<Generated<Dungeon>> {
        let mix = |seed, gene| Random::seed_from_u64(seed ^ u64::from(gene)).next_u64();
        let seed = genotype.genes().into_iter().fold(self.seed, mix);
        let (wanted, quorum) = (settings.evolution.dungeons.get(), settings.evolution.quorum.get());
        let made = express(settings, self.grade, genotype, wanted, seed, budget);
        if made.len() >= quorum.min(wanted) { made } else { Vec::new() }
    }

    /// Runs on rayon's pool, and returns the best μ different genotypes, if they give any dungeon.
    ///
    /// Those that gave the most dungeons come first, since they keep a player waiting least, and of
    /// them the fittest.
    ///
    /// # Errors
    ///
    /// If the budget runs out or is cancelled.
    pub fn run(
        &self,
        settings: &Settings,
        budget: &Budget,
        mut report: impl FnMut(Generation),
    ) -> Result<Vec<Evolved>, Exhausted> {
        let (parents, offspring) =
            (settings.evolution.parents.get(), settings.evolution.offspring.get());
        let composition = Composition {
            genes: settings.ranges(self.grade),
            generate: |genotype: &Genotype| self.dungeons(settings, genotype, budget),
            evaluate: |dungeon: &Generated<Dungeon>| dungeon.metrics["fitness"],
        };
        let (mut best, mut evaluations) = (Vec::<(Genotype, f64)>::new(), 0);
        let mut watcher = |genotype: &Genotype, fitness: f64| {
            if best.iter().all(|(known, _)| known != genotype) {
                best.insert(
                    best.partition_point(|(_, other)| *other >= fitness),
                    (*genotype, fitness),
                );
                best.truncate(parents);
            }
            evaluations += 1;
            if evaluations >= parents && (evaluations - parents) % offspring == 0 {
                let mean = best.iter().map(|(_, fitness)| fitness).sum::<f64>() / best.len() as f64;
                report(Generation { evaluations, champion: best[0].0, best: best[0].1, mean });
            }
        };
        let work = offspring.saturating_mul(self.generations).saturating_add(parents) as u64;
        let mut quest = Quest::new(f64::INFINITY, &budget.fork(work)).watched_by(&mut watcher);
        let optimizer = self.optimizer.unwrap_or(settings.evolution_strategy());
        optimizer.run(&composition, &mut Random::seed_from_u64(self.seed), &mut quest);

        let count = |(genotype, fitness)| Evolved {
            genotype,
            fitness,
            dungeons: self.dungeons(settings, &genotype, budget).len(),
        };
        let mut evolved: Vec<Evolved> = best.into_iter().map(count).collect();
        evolved.retain(|evolved| evolved.dungeons > 0);
        evolved.sort_by_key(|evolved| std::cmp::Reverse(evolved.dungeons));
        budget.poll().map(|()| evolved)
    }
}
