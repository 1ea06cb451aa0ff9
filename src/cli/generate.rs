//! `generate`: new puzzles from seeds.

use std::time::Instant;

use content::{
    assets::{AssetFolders, rule_file},
    blame::blame,
};
use puzzles::{
    Difficulty, Generated, Kind, Request, code,
    search::{Budget, Cancel},
};
use serde_json::{Value, json};

use super::{Failure, KindCommand, Outcome, fresh_seed, kinds, output, rating};

#[derive(clap::Args)]
pub struct Generate {
    /// The kind of puzzle
    #[arg(value_parser = kinds(), ignore_case = true)]
    pub kind: String,
    /// The grade, from 1 to 5
    #[arg(long, value_name = "1-5", default_value = "1")]
    difficulty: Difficulty,
    /// A rating in place of a grade; it may lie below 1 or above 5
    #[arg(long, value_name = "R", conflicts_with = "difficulty", value_parser = rating)]
    rating: Option<f64>,
    /// The first seed [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How many puzzles to make, from consecutive seeds
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: u64,
    /// Make three Witness panels that one line solves together
    #[arg(long)]
    joint: bool,
    /// Cells across and down a Witness panel [default: by grade]
    #[arg(long, value_name = "2-7", value_parser = clap::value_parser!(u8).range(2..=7))]
    size: Option<u8>,
    /// Print one JSON object to a line
    #[arg(long)]
    json: bool,
}

impl Generate {
    fn variant<K: Kind>(&self) -> Result<K::Variant, Failure> {
        let flags =
            [("joint", self.joint.then_some(json!(true))), ("size", self.size.map(Value::from))];
        let (mut chosen, mut variant) = (json!({}), K::Variant::default());
        for (flag, value) in flags.into_iter().filter_map(|(flag, value)| Some((flag, value?))) {
            chosen[flag] = value;
            variant = serde_json::from_value(chosen.clone())
                .map_err(|_| Failure::Usage(format!("--{flag} does not apply to {}", K::NAME)))?;
        }
        Ok(variant)
    }
}

impl KindCommand for Generate {
    fn run_for<K: Kind>(&self, assets: &AssetFolders) -> Outcome {
        let first = self.seed.unwrap_or_else(fresh_seed);
        super::require_seeds(first, self.count)?;
        let variant = self.variant::<K>()?;
        let file = rule_file::<K>();
        let rules = assets.source(&file)?;
        let settings = file.read(&rules)?;
        let bar = output::progress_bar(self.count).with_message("generating");
        for seed in (0..self.count).map(|offset| first + offset) {
            let started = Instant::now();
            let request = match self.rating {
                Some(rating) => Request::rated(rating, seed),
                None => Request::new(self.difficulty, seed),
            };
            let request = request.with_variant(variant.clone());
            let made = puzzles::generate::<K>(&settings, &request, &Cancel::new())
                .map_err(|error| blame(&rules, &error))?;
            let features = K::features(&made.puzzle, &Budget::unlimited());
            let ms = output::milliseconds(started.elapsed());
            let record = if self.json {
                as_json(&request, &made, &features, ms).to_string()
            } else {
                as_text(&request, &made, &features)
            };
            bar.suspend(|| output::say(record))?;
            bar.inc(1);
        }
        Ok(())
    }
}

fn as_json<K: Kind>(
    request: &Request<K>,
    made: &Generated<K>,
    features: &[&str],
    ms: f64,
) -> Value {
    json!({
        "kind": K::NAME,
        "difficulty": request.difficulty,
        "seed": request.seed,
        "code": code::encode::<K>(&made.puzzle),
        "puzzle": made.puzzle,
        "solution": K::write_moves(&made.puzzle, &made.solution),
        "metrics": output::metrics(&made.metrics),
        "rating": output::real(made.metrics["rating"]),
        "interest": output::real(made.metrics["interest"]),
        "features": features,
        "ms": ms,
    })
}

fn as_text<K: Kind>(request: &Request<K>, made: &Generated<K>, features: &[&str]) -> String {
    let title = format!("{}, grade {}, seed {}", K::NAME, request.difficulty, request.seed);
    format!(
        "{}\n{}\n{}; Code: {}\n",
        output::titled_board::<K>(Some(&title), &made.puzzle),
        output::solution_line::<K>(&made.puzzle, &made.solution),
        output::rating_lines(&made.metrics, features),
        code::encode::<K>(&made.puzzle),
    )
}
