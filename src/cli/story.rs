//! `story`: generates whole games from a story folder, or measures what it can make.

use std::{ops::Range, path::PathBuf};

use content::{
    source::{Fault, one_line},
    story_folder::StorySources,
};
use itertools::Itertools;
use puzzles::{
    Difficulty,
    search::Budget,
    story::{AreaRecord, Game, Measures, Mode, Share, Story, impossible_goals, measure, validate},
};
use serde_json::json;

use super::{Failure, Outcome, fresh_seed, output};

#[derive(clap::Args)]
pub struct StoryCommand {
    /// A folder with items.ron, rules.ron and areas.ron
    dir: PathBuf,
    /// The first seed [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How many games to make, from consecutive seeds [default: 1, or 200 with --measure]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..=1_000_000))]
    count: Option<u64>,
    /// Lean to the short (1) or the long (5) end of each area's steps
    #[arg(long, value_name = "1-5", default_value = "2")]
    difficulty: Difficulty,
    /// Print variety, steps, depth, threads, clues and rule use instead of the games
    #[arg(long)]
    measure: bool,
    /// Print one JSON object to a line
    #[arg(long)]
    json: bool,
}

fn reported(faults: Vec<Fault>) -> Failure {
    content::stderr::report_all(&faults);
    Failure::Reported
}

impl StoryCommand {
    pub(super) fn run(&self) -> Outcome {
        let sources = StorySources::open(&self.dir)?;
        let story = sources.read().map_err(reported)?;
        let (first, count) = (
            self.seed.unwrap_or_else(fresh_seed),
            self.count.unwrap_or(if self.measure { 200 } else { 1 }),
        );
        super::require_seeds(first, count)?;
        // Games can still be made from the other goals, but the designer must not think all is well.
        let impossible = impossible_goals(&story, &Budget::unlimited());
        content::stderr::report_all(&sources.faults(&impossible));
        if self.measure {
            return self.print_measures(&story, first..first.saturating_add(count));
        }
        let bar = output::progress_bar(count).with_message("generating");
        for seed in (0..count).map(|offset| first + offset) {
            let areas = Game::new(&story, seed, Mode::OwnRules, self.difficulty)
                .play_out(&story, &Budget::unlimited())
                .map_err(|stuck| {
                    let mut errors = validate(&story, &Budget::unlimited());
                    errors.retain(|finding| finding.is_error && !impossible.contains(finding));
                    let general =
                        Fault::of_file(&sources.areas().name, format!("with seed {seed}, {stuck}"));
                    reported(if errors.is_empty() {
                        vec![general]
                    } else {
                        sources.faults(&errors)
                    })
                })?;
            let record = if self.json {
                json!({ "seed": seed, "areas": areas }).to_string()
            } else {
                describe(seed, &areas)
            };
            bar.suspend(|| output::say(record))?;
            bar.inc(1);
        }
        Ok(())
    }

    fn print_measures(&self, story: &Story, seeds: Range<u64>) -> Outcome {
        let games = seeds.end - seeds.start;
        let measures = output::with_progress(|progress, _| {
            measure(story, seeds, self.difficulty, progress, &Budget::unlimited())
        });
        let Measures { won, distinct, areas, rule_uses, .. } = &measures;
        let spread = |sorted: &[usize]| {
            [0, sorted.len() / 2, sorted.len().saturating_sub(1)]
                .map(|index| sorted.get(index).copied().unwrap_or(0))
        };
        let rules = story
            .rules()
            .chunk_by(|a, b| a.number == b.number)
            .map(|variants| (&variants[0], rule_uses[variants[0].number]));
        if self.json {
            let areas: Vec<_> = areas.iter().map(|area| json!({ "area": area.area, "distinct": area.distinct, "steps": spread(&area.steps), "depth": spread(&area.depths) })).collect();
            let rules: Vec<_> =
                rules.map(|(rule, uses)| json!({ "action": rule.action, "uses": uses })).collect();
            let share = |share: Share| json!({ "part": share.part, "whole": share.whole, "share": share.fraction() });
            let common = measures
                .common_actions
                .iter()
                .map(|(action, games)| json!({ "action": action, "games": games }));
            return Ok(output::say(json!({
                "games": games, "won": won, "distinct": distinct, "areas": areas, "rules": rules,
                "met_before_second": share(measures.met_before_second),
                "met_before_third": share(measures.met_before_third),
                "common_actions": common.collect::<Vec<_>>(),
                "straight_chains": share(measures.straight_chains),
                "threads": spread(&measures.threads),
                "telling_clues": share(measures.telling_clues),
                "telling_rules": measures.telling_rules,
            }))?);
        }
        output::say(format!("{won} of {games} games can be won, and {distinct} of those differ."))?;
        for line in content::story_measures::summary(&measures) {
            output::say(one_line(&line))?;
        }
        output::say("")?;
        output::say(format!(
            "{:<20} {:>8} {:>12} {:>12}   (least/median/most)",
            "area", "distinct", "steps", "depth"
        ))?;
        for area in areas {
            let [steps, depth] = [&area.steps, &area.depths]
                .map(|sorted| spread(sorted).map(|value| value.to_string()).join("/"));
            output::say(format!("{:<20} {:>8} {steps:>12} {depth:>12}", area.area, area.distinct))?;
        }
        output::say("\n  uses  rule (! where its clue names all of its answer)")?;
        for (rule, uses) in rules {
            let mark = if measures.telling_rules.contains(&rule.number) { '!' } else { ' ' };
            output::say(one_line(&format!("{uses:>6}{mark} {rule}")))?;
        }
        Ok(())
    }
}

fn describe(seed: u64, areas: &[AreaRecord]) -> String {
    let mut lines = vec![format!("Seed {seed}")];
    for area in areas {
        lines.push(format!(
            "  {}: get {}",
            area.area,
            [&area.goal].into_iter().chain(&area.also).join(", ")
        ));
        lines.extend(
            (!area.spawned.is_empty())
                .then(|| format!("    lying about: {}", area.spawned.join(", "))),
        );
        lines.extend((1..).zip(&area.steps).map(|(number, step)| {
            one_line(&format!(
                "    {number}. {}: {} -> {}",
                step.action,
                step.inputs.join(" + "),
                if step.outputs.is_empty() { "nothing".into() } else { step.outputs.join(" + ") }
            ))
        }));
    }
    lines.join("\n") + "\n"
}
