//! The shipped stories keep their promises.

use std::{
    collections::{BTreeSet, HashSet},
    fs,
    path::Path,
};

use content::{island::IslandSources, story_folder::StorySources};
use itertools::Itertools;
use puzzles::story::{Attempt, Form, Map, ThingId, measure};
use rand::{SeedableRng, seq::SliceRandom};

use super::*;
use crate::support::run_with;

const ISLAND: &str = "assets/stories/island";
const FIRST_ISLAND: &str = "assets/stories/first-island";

fn read(folder: &str) -> Story {
    StorySources::open(Path::new(folder)).unwrap().read().unwrap()
}

#[test]
fn the_island_is_large_and_fair_and_the_first_island_still_passes() {
    let story = read(ISLAND);
    assert!(story.items().len() >= 200 && story.rules().len() >= 350 && story.areas().len() >= 9);
    for rule in story.rules().iter().filter(|rule| rule.fails.is_none()) {
        assert!(rule.want.is_some() && rule.says.is_some() && rule.hints.len() >= 2, "{rule}");
    }
    assert!(story.items().iter().all(|item| !item.description.is_empty()));
    assert!(story.areas().iter().all(
        |area| area.goals.len() >= 3 && area.goals.iter().all(|goal| goal.objective.is_some())
    ));
    let [island, first] = [ISLAND, FIRST_ISLAND].map(|folder| run_with(&["check", folder], ""));
    assert_eq!((island.status, island.stderr.as_str(), first.status), (0, "", 0));
    let first = measure(
        &read(FIRST_ISLAND),
        0..50,
        Difficulty::ALL[2],
        &Default::default(),
        &Budget::unlimited(),
    );
    assert!(first.won == 50 && first.areas[5].steps.iter().all(|&steps| steps >= 8));
}

#[test]
fn two_hundred_games_are_won_and_differ_as_much_as_is_promised() {
    use rayon::prelude::*;
    let (story, difficulty) = (read(ISLAND), Difficulty::ALL[1]);
    let measures = measure(&story, 0..200, difficulty, &Default::default(), &Budget::unlimited());
    assert_eq!((measures.won, measures.distinct), (200, 200));
    assert!(
        measures.met_before_second.fraction() <= 0.30
            && measures.met_before_third.fraction() <= 0.45
    );
    assert!(
        measures.common_actions.iter().all(|(_, games)| *games <= 120),
        "{:?}",
        measures.common_actions
    );
    assert!(
        measures.straight_chains.fraction() < 0.10 && measures.telling_clues.fraction() <= 0.15
    );
    assert!(measures.threads[0] >= 2);

    let play = |seed| {
        Game::new(&story, seed, Mode::OwnRules, difficulty)
            .play_out(&story, &Budget::unlimited())
            .unwrap()
    };
    let games: Vec<_> = (0..200).into_par_iter().map(play).collect();
    assert!(games.iter().all(|game| game.len() == 6 && (&*game[0].area, &*game[5].area) == ("Cove", "Headland")));
    for area in story.areas() {
        let records = || games.iter().flatten().filter(|record| record.area == area.name);
        let locks = |record: &puzzles::story::AreaRecord| -> BTreeSet<_> {
            let rules = story
                .rules()
                .iter()
                .filter(|rule| record.steps.iter().any(|step| step.rule == rule.number));
            rules.filter_map(|rule| Some(rule.lock.as_ref()?.kind.clone())).collect()
        };
        assert!(
            records().flat_map(locks).unique().count() >= 2
                && records().any(|record| locks(record).is_empty()),
            "{}",
            area.name
        );
        assert!(records().map(|record| &record.goal).unique().count() >= 3, "{}", area.name);
        // A walk back is never for a thing of a sort that could have been left lying here.
        let is_elsewhere = |item: &Name| {
            !area.scenery.contains(item)
                && story.areas().iter().any(|other| other.scenery.contains(item))
        };
        for record in records() {
            for step in record.steps.iter().filter(|step| step.inputs.iter().any(is_elsewhere)) {
                let uses = record.steps.iter().flat_map(|other| {
                    &story.rules().iter().find(|rule| rule.number == other.rule).unwrap().inputs
                });
                let is_common = |kind: &str| {
                    story.items().iter().any(|item| {
                        item.spawnable && item.areas.is_empty() && story.is_a(&item.name, kind)
                    })
                };
                let mut wanted_as =
                    uses.map(|term| term.kind()).filter(|kind| story.is_a(&step.outputs[0], kind));
                assert!(!wanted_as.all(is_common), "{} walks back for {step:?}", area.name);
            }
        }
    }
}

#[test]
fn every_seed_arranges_another_island_that_can_be_walked() {
    let sources = IslandSources::open(Path::new(ISLAND)).unwrap();
    let plans = (0..25).map(|seed| {
        let island = sources.read_for(|story| (seed, Map::draw(story, seed))).unwrap();
        assert_eq!((&island.warnings[..], island.ground.sites.len()), (&[][..], 6));
        let ways = island
            .ground
            .ways
            .iter()
            .map(|way| (way.middle().as_ivec2().to_array(), way.is_bridge));
        ways.collect::<Vec<_>>()
    });
    let plans: Vec<_> = plans.collect();
    assert!(
        plans.iter().all_unique()
            && plans.iter().flatten().map(|(_, is_bridge)| is_bridge).unique().count() == 2
    );
}

/// Brings things together, and does what comes of that.
fn bring(story: &Story, game: &mut Game, things: &[ThingId]) -> Attempt {
    let here = things
        .iter()
        .find_map(|&id| game.whereabouts(id).first())
        .or(game.unlocked().next())
        .unwrap()
        .clone();
    let attempt = game.attempt(story, things, &here);
    if let Attempt::Complete(actions) = &attempt {
        if !actions.iter().any(|action| game.perform_unlocked(story, action, &here).is_ok()) {
            return Attempt::Nothing;
        }
        game.generate(story, &Budget::unlimited()).unwrap();
        take_everything(story, game);
    }
    attempt
}

fn standing(game: &Game) -> Vec<ThingId> {
    game.things()
        .map(|(id, _)| id)
        .filter(|&id| game.whereabouts(id).iter().any(|area| game.is_unlocked(area)))
        .collect()
}

#[test]
fn clicking_everything_and_taking_every_offer_does_not_leave_the_first_area() {
    let story = read(ISLAND);
    for seed in 0..20 {
        let mut game = guarded(&story, seed);
        take_everything(&story, &mut game);
        for id in standing(&game).repeat(3) {
            bring(&story, &mut game, &[id]);
        }
        assert_eq!(game.unlocked().count(), 1);
    }
}

/// This player keeps to the open areas, tries nothing twice until all has been tried, and adds to a
/// start as soon as it is made.
#[test]
fn trying_pairs_blindly_takes_eight_times_the_actions_of_the_solution() {
    let story = read(ISLAND);
    for seed in 0..3 {
        let mut game = guarded(&story, seed);
        let solution = game.clone().play_out(&story, &Budget::unlimited()).unwrap();
        // A step takes one use for each thing after its first.
        let uses = |step: &puzzles::story::StepRecord| {
            (step.inputs.iter().filter(|item| &***item != "Player").count() - 1).max(1)
        };
        let needed: usize = solution.iter().flat_map(|record| &record.steps).map(uses).sum();
        let (mut tried, mut random) =
            (HashSet::<Vec<Form>>::new(), puzzles::search::Random::seed_from_u64(seed));
        let (mut tries, mut starts) = (0, Vec::<Vec<ThingId>>::new());
        take_everything(&story, &mut game);
        while tries < 8 * needed {
            assert!(!game.is_won(&story), "won in {tries} tries, where the solution has {needed}");
            let bag: Vec<ThingId> = game.bag().map(|(id, _)| id).collect();
            let is_in_an_open_area =
                |id: &ThingId| game.whereabouts(*id).iter().any(|area| game.puzzle(area).is_some());
            let alone = standing(&game)
                .into_iter()
                .filter(is_in_an_open_area)
                .chain(bag.clone())
                .map(|id| vec![id]);
            let bases = starts
                .pop()
                .map_or_else(|| alone.chain([Vec::new()]).collect(), |start| vec![start]);
            let mut groups: Vec<Vec<ThingId>> = bases
                .iter()
                .cartesian_product(&bag)
                .map(|(base, id)| [&base[..], &[*id]].concat())
                .collect();
            groups.shuffle(&mut random);
            let forms = |group: &[ThingId]| {
                group.iter().filter_map(|&id| Some(game.thing(id)?.form.clone())).sorted().collect()
            };
            let Some(group) = groups
                .into_iter()
                .find(|group| group.iter().all_unique() && tried.insert(forms(group)))
            else {
                if bases.len() > 1 {
                    tried.clear();
                }
                continue;
            };
            tries += 1;
            match bring(&story, &mut game, &group) {
                Attempt::Partial { .. } => starts.push(group),
                Attempt::Complete(_) => starts.clear(),
                _ => starts.extend((bases.len() == 1).then(|| bases[0].clone())),
            }
        }
    }
}

#[test]
fn mistakes_in_the_layout_and_the_models_are_placed() {
    for (file, old, new, expected) in [
        ("models.ron", "Box(\"bark\"", "Box(\"brak\"", "did you mean `bark`?"),
        (
            "models.ron",
            "Use(\"Hair\")",
            "Use(\"Hiar\")",
            "unknown model `Hiar`; did you mean `Hair`?",
        ),
        ("models.ron", "\"Hair\": (parts: [", "\"Hair\": (parts: [Use(\"Hair\"),", "uses itself"),
        (
            "models.ron",
            "\"Hair\": (parts: [",
            "\"Hair\": (parts: [File(\"wig.glb\"),",
            "there is no file `wig.glb`",
        ),
        ("models.ron", "\"Apple\":", "\"Pear\":", "warning: `Apple` has no model"),
        ("island.ron", "radius: 9.5", "radius: 0", "the `radius` of `Cove` is out of range"),
        ("island.ron", "at: (3.2, 2.6)", "at: (3.2, 26)", "the player cannot walk to `Nessa`"),
        (
            "island.ron",
            "spawns: [",
            "spawns: [(-5.2, 5),",
            "warning: the spawn point (-5.2, 5.0) of `Cove` cannot be walked to",
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        for entry in fs::read_dir(FIRST_ISLAND).unwrap().map(Result::unwrap) {
            let text = fs::read_to_string(entry.path()).unwrap();
            fs::write(
                folder.path().join(entry.file_name()),
                if entry.file_name() == file { text.replacen(old, new, 1) } else { text },
            )
            .unwrap();
        }
        let run = run_with(&["check", folder.path().to_str().unwrap()], "");
        assert!(
            run.stderr.contains(expected) && !run.stderr.contains(":1:1:"),
            "{expected}: {}",
            run.stderr
        );
        assert_eq!(run.status, i32::from(!expected.starts_with("warning")));
    }
}
