//! `journey`: what the Journey serves to a simulated learner.

use std::time::Instant;

use content::{
    assets::{AssetFolders, rule_file, syllabus_file},
    blame::blame_syllabus,
};
use puzzles::{
    code,
    journey::{Journey, Learner, Pupil, Purpose, Sitting},
};
use serde_json::json;

use super::{KindCommand, Outcome, Served, fresh_seed, kinds, output, rating};

#[derive(clap::Args)]
pub struct Simulate {
    /// The kind of puzzle
    #[arg(value_parser = kinds(), ignore_case = true)]
    pub kind: String,
    /// The rating of the puzzles that the learner solves three times in four
    #[arg(long, value_name = "R", value_parser = rating)]
    skill: f64,
    /// How much that rises with each puzzle
    #[arg(long, value_name = "R", default_value = "0", value_parser = rating)]
    growth: f64,
    /// How many puzzles to serve
    #[arg(long, value_name = "N", default_value_t = 60)]
    count: u64,
    /// The source of all chance [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Print one JSON object to a line
    #[arg(long)]
    json: bool,
}

impl KindCommand for Simulate {
    fn run_for<K: Served>(&self, assets: &AssetFolders) -> Outcome {
        let (settings, file) = (assets.load(&rule_file::<K>())?, syllabus_file::<K>());
        let source = assets.source(&file)?;
        let mut journey = Journey::new(file.read(&source)?.into(), Learner::default());
        let mut pupil = Pupil::new(self.skill, self.growth, self.seed.unwrap_or_else(fresh_seed));
        let bar = output::progress_bar(self.count).with_message("playing");
        for number in 1..=self.count {
            let started = Instant::now();
            let sitting = pupil
                .sit(&mut journey, &settings)
                .map_err(|error| blame_syllabus(&source, error))?;
            let record =
                self.record(number, &sitting, &journey, output::milliseconds(started.elapsed()));
            bar.suspend(|| output::say(record))?;
            bar.inc(1);
        }
        Ok(())
    }
}

impl Simulate {
    fn record<K: Served>(
        &self,
        number: u64,
        sitting: &Sitting<K>,
        journey: &Journey<K>,
        ms: f64,
    ) -> String {
        let (brief, solved) = (&sitting.task.brief, sitting.outcome.is_success());
        let ideas = journey.syllabus().ideas_in(&brief.features);
        let ideas: Vec<&str> = ideas.map(|idea| idea.name.as_str()).collect();
        let (purpose, subject) = match &brief.purpose {
            Purpose::Lesson(idea) => ("lesson", Some(idea)),
            Purpose::Twist(idea) => ("twist", Some(idea)),
            Purpose::Mix(idea) => ("mix", Some(idea)),
            Purpose::Test(chapter) => ("test", Some(chapter)),
            _ => ("practice", None),
        };
        if !self.json {
            return format!(
                "{number:>3}. {:<32} rating {:.2}  {}  skill {:.2}  {}",
                format!("{purpose} {}", subject.map_or("", String::as_str)),
                brief.rating,
                if solved { "solved" } else { "missed" },
                journey.skill(),
                ideas.join(", "),
            );
        }
        let record = json!({
            "kind": K::NAME,
            "code": code::encode::<K>(&sitting.task.puzzle),
            "purpose": purpose,
            "subject": subject,
            "rating": output::real(brief.rating),
            "features": ideas,
            "new_features": sitting.new_ideas,
            "solved": solved,
            "outcome": sitting.outcome,
            "tested_out": purpose == "test" && solved,
            "skill": output::real(journey.skill()),
            "true_skill": output::real(sitting.true_skill),
            "ms": ms,
        });
        record.to_string()
    }
}
