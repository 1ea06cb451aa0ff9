//! The story engine on random grammars, and its guarded game on the island.

use puzzles::{
    Difficulty,
    search::Budget,
    story::{Game, Mode, Plan, Story, Texts, plan, validate},
};
use rand::{RngExt, SeedableRng, seq::IndexedRandom};

use crate::{percentile, timed};

const LAYERS: usize = 10;
const AREAS: usize = 5;

/// Each item above the bottom layer has two rules that make it from lower ones, some with a tool.
fn layered(rules: usize) -> [String; 3] {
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

/// Rules make an item from any others, named by wide types. One in five needs a machine in some
/// state, and one in ten switches that state, so that nearly everything lies on a cycle.
fn cyclic(rules: usize) -> [String; 3] {
    let (width, mut random) = (rules / 5 / LAYERS, puzzles::search::Random::seed_from_u64(2));
    let (sorts, machines) = ((width / 4).max(1), 20);
    let item = |index: usize| {
        let (layer, place) = (index / width, index % width);
        format!(
            "(name: \"T{layer}x{place}\", isa: [\"K{layer}x{}\"], carryable: true, spawnable: {}),\n",
            place % sorts,
            layer < 2
        )
    };
    let items = (0..LAYERS * width)
        .map(item)
        .chain((0..machines).map(|machine| format!("(name: \"M{machine}\", spawnable: false),\n")));
    let rule = |number: usize| {
        let (machine, switch) = (random.random_range(0..machines), random.random_range(0..5));
        if number < 200.min(rules / 2) {
            let (machine, switch, on) = (number / 10, number / 2 % 5, number.is_multiple_of(2));
            return format!(
                "(action: \"Switch\", inputs: [\"M{machine}[p{switch}: {}]\", \"T0x{}\"], outputs: [\"M{machine}[p{switch}: {on}]\"]),\n",
                !on,
                number % width
            );
        }
        let (layer, place) = (1 + number / width % (LAYERS - 1), number % width);
        let mut inputs: Vec<String> = (0..random.random_range(1..4))
            .map(|_| {
                let from = if random.random_ratio(1, 5) {
                    random.random_range(0..LAYERS)
                } else {
                    random.random_range(layer.saturating_sub(3)..layer)
                };
                if from == layer || random.random() {
                    format!("T{}x{}", from.min(layer - 1), random.random_range(0..width))
                } else {
                    format!("K{from}x{}", random.random_range(0..sorts))
                }
            })
            .collect();
        let mut outputs = vec![format!("T{layer}x{place}")];
        if random.random_ratio(1, 5) {
            inputs.push(format!("M{machine}[p{switch}: true]"));
            outputs.push(format!("M{machine}"));
        }
        format!("(action: \"Make\", inputs: {inputs:?}, outputs: {outputs:?}),\n")
    };
    let area = |index: usize| {
        let next: Vec<String> = (index + 1..AREAS).take(1).map(|next| format!("A{next}")).collect();
        let scenery: Vec<String> =
            (0..machines).filter(|_| index == 0).map(|machine| format!("M{machine}")).collect();
        format!(
            "(name: \"A{index}\", start: {}, goals: [(term: \"T9x{index}\")], max_depth: 12, connects: {next:?}, scenery: {scenery:?}),\n",
            index == 0
        )
    };
    [items.collect::<String>(), (0..rules).map(rule).collect(), (0..AREAS).map(area).collect()]
        .map(|list| format!("[{list}]"))
}

/// How long each area of many games takes, and how many steps it has. The first of a game is the
/// slowest, since it rehearses all the others.
fn areas(story: &Story, games: u64) -> (Vec<f64>, Vec<f64>) {
    let (mut times, mut steps) = (Vec::new(), Vec::new());
    for seed in 0..games {
        let mut game = Game::new(story, seed, Mode::OwnRules, Difficulty::EASIEST);
        while !game.is_won(story) {
            let waiting: Vec<_> = game
                .unlocked()
                .filter(|area| !game.is_solved(area) && game.puzzle(area).is_none())
                .cloned()
                .collect();
            let ms = timed(|| game.generate(story, &Budget::unlimited()).unwrap()).1;
            times.extend(waiting.iter().map(|_| ms / waiting.len() as f64));
            steps
                .extend(waiting.iter().map(|area| game.puzzle(area).unwrap().steps().len() as f64));
            follow_plan(story, &mut game);
        }
    }
    (times, steps)
}

fn follow_plan(story: &Story, game: &mut Game) {
    let Plan::Next { action, area } = plan(story, game, "", &mut Budget::unlimited()) else {
        panic!("stranded")
    };
    take_everything(story, game);
    let here = area.or(game.unlocked().next().cloned()).unwrap();
    game.perform_unlocked(story, &action, &here).unwrap();
}

fn take_everything(story: &Story, game: &mut Game) {
    for id in game.things().map(|(id, _)| id).collect::<Vec<_>>() {
        let _ = game.pick_up(story, id);
    }
}

/// In each state of some games, times every action on offer and then takes one of them at
/// random as often as the planned one.
fn guarded(story: &Story) {
    let (mut times, mut declined, mut gave_up) = (Vec::new(), 0, 0);
    let mut random = puzzles::search::Random::seed_from_u64(3);
    for seed in 0..20 {
        let mut game = Game::guarded(story, seed, Difficulty::ALL[1]);
        while game.generate(story, &Budget::unlimited()).is_ok() && !game.is_won(story) {
            take_everything(story, &mut game);
            let mut allowed = Vec::new();
            for (here, (id, _)) in
                game.unlocked().flat_map(|area| game.things().map(move |thing| (area, thing)))
            {
                for action in game
                    .actions(story, id, here)
                    .iter()
                    .filter(|action| story.rules()[action.rule].fails.is_none())
                {
                    let mut after = game.clone();
                    let (outcome, ms) = timed(|| after.perform_unlocked(story, action, here));
                    times.push(ms);
                    declined += usize::from(outcome.is_err());
                    gave_up += usize::from(
                        outcome
                            == Err(puzzles::story::Denial::Declined(
                                puzzles::story::Refusal::GaveUp,
                            )),
                    );
                    allowed.extend(outcome.is_ok().then_some(after));
                }
            }
            match allowed.choose(&mut random).filter(|_| random.random()) {
                Some(after) => game = after.clone(),
                None => follow_plan(story, &mut game),
            }
        }
        assert!(game.is_won(story));
    }
    println!(
        "\nGuarded actions on the island: {}, of which {declined} declined and {gave_up} given up on. Median {:.1} ms, 95th percentile {:.1}, most {:.1}.",
        times.len(),
        percentile(times.clone(), 50),
        percentile(times.clone(), 95),
        times.iter().copied().fold(0.0, f64::max)
    );
}

pub fn report() {
    println!(
        "| Story | Rules | Median steps | Area, median ms | 95th percentile ms | `check` ms |\n|---|---|---|---|---|---|"
    );
    let row = |name: &str, read: &dyn Fn() -> Story| {
        let (story, check) = timed(|| {
            let story = read();
            assert!(validate(&story, &Budget::unlimited()).iter().all(|finding| !finding.is_error));
            story
        });
        let rules = story.rules().len();
        let (times, steps) = areas(&story, if rules > 1000 { 4 } else { 40 });
        let [median, slow] = [50, 95].map(|share| percentile(times.clone(), share));
        println!(
            "| {name} | {rules} | {} | {median:.1} | {slow:.1} | {check:.0} |",
            percentile(steps, 50)
        );
        story
    };
    for (name, texts, sizes) in [
        ("Layered", layered as fn(usize) -> _, &[400, 1000][..]),
        ("Cyclic", cyclic, &[400, 1000, 5000]),
    ] {
        for [items, rules, areas] in sizes.iter().map(|&size| texts(size)) {
            row(name, &|| {
                Story::read(Texts { items: &items, rules: &rules, areas: &areas }).unwrap()
            });
        }
    }
    let sources = content::island::BuiltIn::ISLAND.sources(&Default::default()).unwrap();
    guarded(&row("The island", &|| sources.story.read().unwrap()));
}
