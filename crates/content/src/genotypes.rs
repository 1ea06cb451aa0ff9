//! Evolved genotypes on their way into `rules/dungeon.ron`.

use itertools::Itertools;
use puzzles::{Difficulty, dungeon::Evolved};

use super::ron_edit::Node;

/// How many a grade is given, unless there were more runs than this.
const KEPT: usize = 5;

pub const NONE_FOUND: &str =
    "no genotype gave a dungeon; widen the `ranges` or loosen the `bands` in dungeon.ron";

/// The best of each run, then the second best, and so on: one run's best are all much alike.
pub fn best_of<'a>(runs: impl Iterator<Item = &'a [Evolved]> + Clone) -> Vec<Evolved> {
    let ranked =
        (0..KEPT).flat_map(|rank| runs.clone().filter_map(move |run| run.get(rank).copied()));
    ranked.unique_by(|evolved| evolved.genotype).take(KEPT.max(runs.clone().count())).collect()
}

/// A list with one genotype to a line, for a field whose own line begins with `indent`.
pub fn as_ron(best: &[Evolved], indent: &str) -> String {
    let line = |evolved: &Evolved| {
        let style = ron::ser::PrettyConfig::new().depth_limit(0);
        let genotype = ron::ser::to_string_pretty(&evolved.genotype, style).expect("plain data");
        format!("{indent}    {genotype}, // fitness {:.3}\n", evolved.fitness)
    };
    format!("[\n{}{indent}]", best.iter().map(line).join(""))
}

/// The text of the rule file with these as a grade's genotypes.
pub fn adopted(text: &str, grade: Difficulty, best: &[Evolved]) -> Result<String, String> {
    let root = Node::parse(text).map_err(|fault| fault.to_string())?;
    let list = root
        .at(&["grades", &grade.to_string(), "genotypes"])
        .ok_or("the grade has no `genotypes`")?;
    Ok(list.replaced(text, &as_ron(best, list.indent(text))))
}
