//! Authors, comments, solutions and saved games: read by the SOK format's rules, and written back.

use puzzles::collection::{Notes, TextStyle};

use super::*;

fn sok() -> Collection<Sokoban> {
    Collection::read(&format!(
        ":: A remark for whoever opens the file\nCollection: Sheds\nAuthor: Puzzlewright\nThree small rooms.\n\n\
         One\n\n{YARD}\nAuthor: 某人\nDifficulty: easy\nComment:\nA draft:\n #####\n\n #@$.#\nComment-End:\n\n\
         First try\nrl*r\nAuthor: Another\n\nr\nrR\n\n\
         Dull\n\n{YARD}\n\nSaved game\nr\n\n\
         Three\n\n{YARD}\n"
    ))
}

#[test]
fn notes_and_moves_go_to_their_own_level() {
    let collection = sok();
    assert_eq!(collection.title.as_deref(), Some("Sheds"));
    assert_eq!(collection.notes, Notes::new(Some("Puzzlewright"), Some("Three small rooms.")));
    assert_eq!(titles(collection.clone()), ["One", "Dull", "Three"]);
    let [one, two, three] = &collection.entries[..] else { panic!() };
    assert_eq!(
        one.notes,
        Notes::new(Some("某人"), Some("Difficulty: easy\nA draft:\n #####\n\n #@$.#"))
    );
    let lengths = |entry: &Entry<Sokoban>| {
        (entry.solution.as_ref().map(Vec::len), entry.saved_games.iter().map(Vec::len).collect())
    };
    assert_eq!(
        [one, two, three].map(lengths),
        [(Some(3), vec![3]), (None, vec![1]), (None, vec![])]
    );
    assert!(two.notes.is_empty() && three.notes.is_empty());
}

#[test]
fn they_are_written_back_whatever_they_say() {
    let mut collection = sok();
    collection.entries[1].title = Some("#@$.# <b>Solution</b>".into());
    collection.entries[2].notes = Notes::new(Some("Title: x"), Some("rrR\nTitle: No\n; so"));
    for text in [collection.to_text(TextStyle::Commented), collection.to_text(TextStyle::Sok)] {
        let mut again = Collection::<Sokoban>::read(&text);
        for (entry, original) in again.entries.iter_mut().zip(&collection.entries) {
            entry.line = original.line;
        }
        assert_eq!(again, collection, "{text}");
    }
    let notes = |collection: &Collection<Sokoban>| -> Vec<Notes> {
        collection.entries.iter().map(|entry| entry.notes.clone()).collect()
    };
    for format in ["ron", "json", "sok"] {
        let written =
            run(&format!("convert sokoban - --to {format}"), &collection.to_pack()).stdout;
        assert_eq!(notes(&Collection::read(&written)), notes(&collection), "{written}");
    }
}

#[test]
fn a_pack_has_version_2_only_if_it_has_notes() {
    let text = std::fs::read_to_string("tests/fixtures/v2/packs/fling.ron").unwrap();
    let pack = Collection::<Fling>::read(&text);
    assert_eq!(pack.entries[0].notes.comment.as_deref(), Some("One fling.\nEither way."));
    assert_eq!(pack.to_pack(), text);
    assert!(Collection::<Fling>::read("o.o").to_pack().contains("version: 1,"));
}

#[test]
fn slc_has_authors_too() {
    let rows = format!("<L>{}</L>", YARD.replace('\n', "</L><L>"));
    let collection = Collection::<Sokoban>::read(&format!(
        "<SokobanLevels><Description>Small</Description><LevelCollection Copyright='A'>\
         <Level Id='1' Copyright='B'>{rows}</Level></LevelCollection></SokobanLevels>"
    ));
    assert_eq!(collection.notes, Notes::new(Some("A"), Some("Small")));
    assert_eq!(collection.entries[0].notes.author.as_deref(), Some("B"));
}
