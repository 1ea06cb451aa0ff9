//! Files that are dropped on the window, and moves that are pasted.

use bevy::window::FileDragAndDrop;

use super::*;
use crate::game::foundation::navigation::Overlay;

fn drop_file(game: &mut Game, name: &str, bytes: &[u8]) {
    let path_buf = game.path(name);
    fs::write(&path_buf, bytes).unwrap();
    game.send(WindowEvent::FileDragAndDrop(FileDragAndDrop::DroppedFile {
        window: Entity::PLACEHOLDER,
        path_buf,
    }));
    game.app.update();
}

#[test]
fn a_dropped_collection_opens_its_picker_and_names_its_bad_levels() {
    let mut game = Game::new();
    drop_file(&mut game, "set.sok", b"; Caf\xe9\r\n#####\r\n#@$.#\r\n#####\r\n\r\n; Empty\r\n####\r\n#$.#\r\n####\r\n\r\n; Last\r\n6#|#@-$.#|6#");
    assert_eq!(*game.app.world().resource::<Overlay>(), Overlay::Levels);
    let levels = game.table::<Sokoban>().levels.as_ref().unwrap();
    assert_eq!([levels.name(0), levels.name(1)], ["Café", "Last"]);
    assert!(
        game.notices().contains("set.sok:7:1: level \"Empty\": there is no player"),
        "{}",
        game.notices()
    );

    game.type_keys("l>");
    game.until(|game| game.session::<Sokoban>().solved_at.is_some());
    game.type_keys("\n");
    assert_eq!(game.table::<Sokoban>().level_index(), Some(1));
}

#[test]
fn a_file_with_no_puzzle_leaves_the_game_as_it_was() {
    let mut game = Game::with_level(YARD);
    game.type_keys(">");
    drop_file(&mut game, "letter.txt", b"Dear reader,");
    assert!(game.notices().contains("holds no puzzle"));
    drop_file(&mut game, "open.xsb", b"####\n#@$.\n####");
    assert!(game.notices().contains("the wall is open"));
    assert_eq!(game.moves::<Sokoban>(), "R");
}

#[test]
fn a_level_that_starts_solved_says_so() {
    let mut game = Game::with_level("####\n#@*#\n####");
    game.until(|game| game.session::<Sokoban>().solved_at.is_some());
    assert!(game.table::<Sokoban>().best.is_empty());
}

#[test]
fn pasted_moves_are_played_or_refused_whole() {
    let mut game = Game::with_level(YARD);
    game.send(Opening::Moves("RRRR".into()));
    assert!(game.notices().contains("do not fit"));
    assert_eq!(game.moves::<Sokoban>(), "");
    game.send(Opening::Moves("2r LLD\n2r".into()));
    assert_eq!(game.moves::<Sokoban>(), "RRlldRR");
}

#[test]
fn notes_and_the_players_solutions_outlast_a_restart_and_are_exported() {
    let mut game = Game::new();
    drop_file(
        &mut game,
        "set.sok",
        b"A\n\n######\n#@ $.#\n######\nAuthor: B\n\nC\n\n#####\n#@$.#\n#####\n",
    );
    assert!(!game.table::<Sokoban>().can_export());
    game.type_keys("l>>");
    let mut game = game.restarted(|_| {});
    game.open::<Sokoban>(None, None);
    game.send(Action::PickLevel(0));
    assert_eq!(game.session::<Sokoban>().notes.author.as_deref(), Some("B"));
    let export = game.table::<Sokoban>().export().unwrap();
    assert_eq!(export.name, "set solutions.sok");
    assert_eq!(
        (export.text)(),
        "Collection: set\n\nA\n\n######\n#@ $.#\n######\nTitle: A\nAuthor: B\n\nSolution\nrR\n\n\
         C\n\n#####\n#@$.#\n#####\nTitle: C\n\n"
    );
}
