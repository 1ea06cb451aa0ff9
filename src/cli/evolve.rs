//! `evolve`: searches for the dungeon genotypes that most reward skill.

use std::path::{Path, PathBuf};

use content::{
    assets::{AssetFolders, rule_file},
    charts::svg,
    genotypes,
    palette::theme_file,
    ron_edit::Document,
};
use puzzles::{
    Difficulty, Kind,
    dungeon::{Dungeon, Evolution, Evolved, Generation, Settings},
    search::{Budget, optimize::Optimizer},
};
use serde_json::{Value, json};

use super::{Failure, Outcome, fresh_seed, output, require_seeds};

#[derive(clap::Args)]
pub struct Evolve {
    /// Evolve within this grade's ranges and bands [default: any dungeon that can be won]
    #[arg(long, value_name = "1-5")]
    difficulty: Option<Difficulty>,
    /// Generations after the first, random one
    #[arg(long, value_name = "N", default_value_t = 40, value_parser = clap::value_parser!(u16).range(..=10_000))]
    generations: u16,
    /// Separate evolutions, from consecutive seeds
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1_000))]
    runs: u16,
    /// The first seed [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Score as many random genotypes instead, as a baseline
    #[arg(long)]
    random: bool,
    /// The folder for curve.csv, curve.svg and genotypes.ron
    #[arg(long, value_name = "DIR", default_value = "evolution")]
    out: PathBuf,
    /// Make the best genotypes the grade's own, in the dungeon.ron in force
    #[arg(long, requires = "difficulty")]
    adopt: bool,
    /// Print one JSON object to a generation
    #[arg(long)]
    json: bool,
}

struct Finished {
    evolution: Evolution,
    curve: Vec<Generation>,
    parents: Vec<Evolved>,
}

impl Evolve {
    pub(super) fn run(&self, assets: &AssetFolders) -> Outcome {
        let first = self.seed.unwrap_or_else(fresh_seed);
        require_seeds(first, self.runs.into())?;
        let settings = assets.load(&rule_file::<Dungeon>())?;
        let palette = assets.load(&theme_file())?;
        output::require_folder(&self.out)?;

        let bar = output::progress_bar(u64::from(self.runs) * (u64::from(self.generations) + 1));
        let mut runs = Vec::new();
        for seed in (0..self.runs).map(|offset| first + u64::from(offset)) {
            let mut evolution = Evolution::new(self.difficulty, seed);
            evolution.generations = self.generations.into();
            evolution.optimizer = self.random.then_some(Optimizer::Sampling);
            let mut curve = Vec::new();
            let parents = evolution.run(&settings, &Budget::unlimited(), |generation| {
                bar.set_message(format!("seed {seed}, best {:.3}", generation.best));
                bar.inc(1);
                curve.push(generation);
            });
            runs.push(Finished { evolution, curve, parents: parents.unwrap_or_default() });
        }
        drop(bar);

        let best = genotypes::best_of(runs.iter().map(|run| &run.parents[..]));
        let curve = |run: &Finished| run.curve.iter().map(|each| [each.best, each.mean]).collect();
        let curves: Vec<Vec<[f64; 2]>> = runs.iter().map(curve).collect();
        output::write_csv(&self.out.join("curve.csv"), runs.iter().flat_map(records))?;
        output::write_file(
            &self.out.join("curve.svg"),
            svg::fitness_curves("Dungeon fitness", &curves, &palette),
        )?;
        if best.is_empty() {
            return Err(Failure::Other(genotypes::NONE_FOUND.into()));
        }
        output::write_file(&self.out.join("genotypes.ron"), genotypes::as_ron(&best, "") + "\n")?;
        let adopted = self
            .difficulty
            .filter(|_| self.adopt)
            .map(|grade| adopt(assets, grade, &best))
            .transpose()?;
        if self.json {
            return Ok(runs.iter().flat_map(records).try_for_each(output::say)?);
        }
        runs.iter().try_for_each(|run| output::say(as_text(run, &settings)))?;
        output::say(format!("The best genotypes:\n{}\n", genotypes::as_ron(&best, "")))?;
        output::say(format!(
            "Wrote curve.csv, curve.svg and genotypes.ron to {}",
            self.out.display()
        ))?;
        Ok(adopted
            .iter()
            .try_for_each(|path| output::say(format!("Adopted them in {}", path.display())))?)
    }
}

fn adopt(assets: &AssetFolders, grade: Difficulty, best: &[Evolved]) -> Result<PathBuf, Failure> {
    let file = rule_file::<Dungeon>();
    let mut document = Document::of_asset(assets, &file.path, file.built_in)?;
    document.text = genotypes::adopted(&document.text, grade, best).map_err(Failure::Other)?;
    document.save().map_err(|error| Failure::Other(error.to_string()))?;
    Ok(Path::to_owned(document.path()))
}

fn records(run: &Finished) -> impl Iterator<Item = Value> {
    run.curve.iter().enumerate().map(|(number, generation)| {
        json!({
            "seed": run.evolution.seed,
            "generation": number,
            "evaluations": generation.evaluations,
            "best": generation.best,
            "mean": generation.mean,
        })
    })
}

fn as_text(run: &Finished, settings: &Settings) -> String {
    let mut lines = vec![format!("Seed {}\nGeneration   Best   Mean", run.evolution.seed)];
    let (last, stride) = (run.curve.len().saturating_sub(1), (run.curve.len() / 8).max(1));
    for (number, Generation { best, mean, .. }) in run.curve.iter().enumerate() {
        if number % stride == 0 || number == last {
            lines.push(format!("{number:>10}  {best:.3}  {mean:.3}"));
        }
    }
    let dungeons =
        |best: &Evolved| run.evolution.dungeons(settings, &best.genotype, &Budget::unlimited());
    let sample = run.parents.first().and_then(|best| dungeons(best).pop());
    lines.extend(sample.map(|made| format!("\n{}", Dungeon::write_text(&made.puzzle))));
    lines.join("\n") + "\n"
}
