//! A story's measures in words, for `story --measure` and the Workshop.

use puzzles::story::Measures;

/// More than this many common actions are only counted.
const MOST_NAMED: usize = 12;

/// One line for each measure of how a story feels on being played again.
pub fn summary(measures: &Measures) -> Vec<String> {
    let Measures { won, common_actions, straight_chains, threads, telling_clues, .. } = measures;
    let named = common_actions.iter().take(MOST_NAMED);
    let mut common: Vec<String> =
        named.map(|(action, games)| format!("{action} ({}%)", 100 * games / won)).collect();
    common.extend(
        common_actions
            .len()
            .checked_sub(MOST_NAMED)
            .filter(|&more| more > 0)
            .map(|more| format!("and {more} more")),
    );
    let [fewest, most] = [threads.first(), threads.last()].map(|count| count.copied().unwrap_or(0));
    vec![
        format!(
            "Steps met before: {} of a second game, {} of a third.",
            measures.met_before_second, measures.met_before_third
        ),
        format!(
            "Actions in most games: {}.",
            if common.is_empty() { "none".into() } else { common.join(", ") }
        ),
        format!(
            "Straight chains: {straight_chains} of {} puzzles after the first area.",
            straight_chains.whole
        ),
        format!(
            "Threads in a game: {}.",
            if fewest == most { most.to_string() } else { format!("{fewest} to {most}") }
        ),
        format!(
            "Clues that name all of their answer: {} of {} ({telling_clues}).",
            telling_clues.part, telling_clues.whole
        ),
    ]
}
