//! The story engine on layered random grammars.

use puzzles::{
    Difficulty,
    search::Budget,
    story::{Game, Mode, Story, Texts, validate},
};
use rand::{RngExt, SeedableRng};

use crate::{percentile, timed};

const LAYERS: usize = 10;
const AREAS: usize = 5;

/// Each item above the bottom layer has two rules that make it from lower ones, some with a tool.
fn texts(rules: usize) -> [String; 3] {
    let (width, mut random) = (rules / 2 / LAYERS, puzzles::search::Random::seed_from_u64(1));
    let item = |layer: usize, index: usize| format!("L{layer}N{index}");
    let items = (0..=LAYERS).flat_map(|layer| {
        (0..width).map(move |index| {
            format!(
                "(name: {:?}, carryable: true, spawnable: {}),\n",
                item(layer, index),
                layer < LAYERS && index % 2 == 0 || layer == 0
            )
        })
    });
    let rule = |number: usize| {
        let (layer, index) = (1 + number / 2 / width, number / 2 % width);
        let [first, second] = [layer - 1, random.random_range(0..layer)]
            .map(|layer| item(layer, random.random_range(0..width)));
        let kept = if number.is_multiple_of(3) { format!("{second:?}") } else { String::new() };
        format!(
            "(action: \"Make\", inputs: [{first:?}, {second:?}], outputs: [{:?}, {kept}]),\n",
            item(layer, index)
        )
    };
    let area = |index: usize| {
        let next: Vec<String> = (index + 1..AREAS).take(1).map(|next| format!("A{next}")).collect();
        let goals: String = (index..width)
            .step_by(AREAS)
            .map(|goal| format!("(term: {:?}),", item(LAYERS, goal)))
            .collect();
        format!(
            "(name: \"A{index}\", start: {}, goals: [{goals}], max_depth: {LAYERS}, connects: {next:?}),\n",
            index == 0
        )
    };
    [items.collect::<String>(), (0..rules).map(rule).collect(), (0..AREAS).map(area).collect()]
        .map(|list| format!("[{list}]"))
}

pub fn report() {
    println!(
        "| Rules | Median steps | First area, median ms | 95th percentile ms | `check` ms |\n|---|---|---|---|---|"
    );
    for size in [100, 1000] {
        let [items, rules, areas] = &texts(size);
        let (story, check) = timed(|| {
            let story = Story::read(Texts { items, rules, areas }).unwrap();
            assert!(validate(&story, &Budget::unlimited()).iter().all(|finding| !finding.is_error));
            story
        });
        // The first area is the slowest, since it rehearses all the others.
        let first_area = |seed| {
            let mut game = Game::new(&story, seed, Mode::OwnRules, Difficulty::EASIEST);
            let ms = timed(|| game.generate(&story, &Budget::unlimited()).unwrap()).1;
            (game.puzzle("A0").unwrap().steps().len() as f64, ms)
        };
        let (steps, times): (Vec<f64>, Vec<f64>) = (0..100).map(first_area).unzip();
        println!(
            "| {size} | {} | {:.2} | {:.2} | {check:.0} |",
            percentile(steps, 50),
            percentile(times.clone(), 50),
            percentile(times, 95)
        );
    }
}
