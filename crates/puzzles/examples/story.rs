//! A whole text adventure on the story engine, with no window.
//!
//! `cargo run -p puzzles --example story -- docs/tutorial 7`
//!
//! Type an option's number, or `h` to let the planner choose. Without input it plays itself.

use std::{error::Error, io, path::PathBuf};

use puzzles::{
    Difficulty,
    search::Budget,
    story::{Action, Denial, File, Game, Name, Place, Plan, Story, Texts, plan},
};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let folder = PathBuf::from(arguments.next().ok_or("name a story folder")?);
    let seed = arguments.next().map_or(Ok(0), |seed| seed.parse())?;
    let [items, rules, areas] =
        File::ALL.map(|file| std::fs::read_to_string(folder.join(file.name())));
    let story = Story::read(Texts { items: &items?, rules: &rules?, areas: &areas? })
        .map_err(|findings| findings[0].to_string())?;

    let mut game = Game::guarded(&story, seed, Difficulty::EASIEST);
    let mut answers = io::stdin().lines();
    while !game.is_won(&story) {
        game.generate(&story, &Budget::unlimited())?;
        // There is no walking here: the player is wherever they need to be, and takes everything.
        let lying: Vec<_> = game
            .things()
            .filter(|(_, thing)| thing.place != Place::Held)
            .map(|(id, _)| id)
            .collect();
        for id in lying {
            if game.pick_up(&story, id).is_ok() {
                println!(
                    "You find: {}",
                    game.thing(id).ok_or("it was just taken")?.form.title(&story)
                );
            }
        }
        let options = options(&story, &game);
        for (number, (action, _)) in options.iter().enumerate() {
            println!("  {number}. {}", story.rules()[action.rule]);
        }
        let chosen = answers
            .next()
            .transpose()?
            .and_then(|answer| options.get(answer.trim().parse::<usize>().ok()?).cloned());
        let (action, area) = match (chosen, plan(&story, &game, "", &mut Budget::unlimited())) {
            (Some(chosen), _) => chosen,
            (None, Plan::Next { action, area }) => {
                (action, area.or(game.unlocked().last().cloned()).ok_or("no area is open")?)
            }
            (None, other) => return Err(format!("the planner says {other:?}").into()),
        };
        // A real host would show the rule's lock first, when `perform` answers `Denial::Locked`.
        let outcome = match game.perform_unlocked(&story, &action, &area) {
            Err(Denial::Declined(refusal)) => {
                println!("You think better of it: {refusal}.");
                continue;
            }
            outcome => outcome?,
        };
        let rule = &story.rules()[action.rule];
        println!("> {}. {}", rule.action, rule.says.as_deref().unwrap_or_default());
        for area in &outcome.solved {
            println!("{area} is solved.");
        }
    }
    println!("You have won.");
    Ok(())
}

fn options(story: &Story, game: &Game) -> Vec<(Action, Name)> {
    let mut options: Vec<(Action, Name)> = Vec::new();
    for (area, (id, _)) in
        game.unlocked().flat_map(|area| game.things().map(move |thing| (area, thing)))
    {
        for action in game.actions(story, id, area) {
            if options.iter().all(|(known, _)| *known != action) {
                options.push((action, area.clone()));
            }
        }
    }
    options
}
