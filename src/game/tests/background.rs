//! Work that no frame waits for, and what happens when it fails.

use bevy::tasks::{AsyncComputeTaskPool, ComputeTaskPool, available_parallelism};
use puzzles::Request;

use super::*;
use crate::game::{
    foundation::job::{Feed, Jobs},
    services::save::Store,
};

#[test]
fn a_generator_that_panics_is_reported_and_play_goes_on() {
    let mut game = Game::with_level(YARD);
    let mut generator = game.app.world_mut().resource_mut::<Generator<Sokoban>>();
    generator.crash(Request::new(Difficulty::EASIEST, 0));
    game.until(|game| {
        game.notices().contains("on purpose") && !game.generator::<Sokoban>().is_working()
    });
    game.type_keys(">");
    assert_eq!(game.moves::<Sokoban>(), "R");
    let before = game.session::<Sokoban>().serial;
    game.type_keys("r");
    game.until(|game| game.session::<Sokoban>().serial != before);
}

#[test]
fn a_feed_that_panics_ends_with_what_it_had() {
    let mut game = Game::new();
    let mut feed = Feed::spawn(game.app.world().resource::<Jobs>(), |_, emit| {
        emit(1);
        panic!("after {}", 1);
    });
    game.until(|game| {
        game.notices().contains("after 1") && game.app.world().resource::<Jobs>().running() == 0
    });
    assert_eq!((feed.poll(), feed.items), (false, vec![1]));
}

#[test]
fn both_pools_grow_with_the_machine() {
    let _game = Game::new();
    assert_eq!(ComputeTaskPool::get().thread_num(), available_parallelism());
    assert!(AsyncComputeTaskPool::get().thread_num() > available_parallelism());
}

#[test]
fn frames_go_on_while_the_disk_is_stuck_and_what_was_opened_then_arrives() {
    let mut game = Game::with_level(YARD);
    let (release, stuck) = std::sync::mpsc::channel::<()>();
    let _errand = game.app.world().resource::<Store>().errand(move || stuck.recv());
    for opening in [
        Opening::Adventure(default()),
        Opening::Kind { kind: "fling", difficulty: None, seed: Some(1) },
    ] {
        game.app.world_mut().write_message(opening);
        game.type_keys(">");
    }
    assert_eq!(game.moves::<Sokoban>(), "RR");
    drop(release);
    game.finish_opening();
    assert!(game.app.world().contains_resource::<Table<puzzles::fling::Fling>>());
    game.open::<Sokoban>(None, None);
    assert_eq!(game.moves::<Sokoban>(), "RR");
}
