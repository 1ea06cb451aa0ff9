//! Work that no frame waits for, and what happens when it fails.

use bevy::tasks::{AsyncComputeTaskPool, ComputeTaskPool, available_parallelism};
use puzzles::Request;

use super::*;
use crate::game::foundation::job::{Feed, Jobs};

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
