//! The Journey, hints in stages, and what counts towards the model of the player.

use std::fs;

use puzzles::{
    Aim, Kind, Verdict,
    dungeon::Dungeon,
    explain::Mark,
    fling::Fling,
    journey::{Journey, Outcome, Progress, Purpose, Teach, Wish},
    search::Budget,
    witness::Witness,
};

use super::*;
use crate::game::{
    foundation::{daily, opening::LockBoard},
    play::session::Origin,
    services::{save::Store, tutor::Tutor},
};

impl Game {
    fn journey<K: Board>(&self) -> &Journey<K> {
        &self.app.world().resource::<Tutor<K>>().journey
    }

    fn wait_for_a_puzzle<K: Board>(&mut self) {
        self.until(|game| {
            game.table::<K>().session.is_some() && !game.generator::<K>().is_working()
        });
        self.app.update();
    }

    pub(super) fn set_out<K: Board>(&mut self, wish: Option<Wish>) {
        self.send(Opening::Journey { kind: K::NAME, wish });
        self.wait_for_a_puzzle::<K>();
    }

    pub(super) fn purpose<K: Board>(&self) -> Purpose {
        self.session::<K>().brief.clone().unwrap().purpose
    }

    /// Solves the level in play with the arrow keys.
    fn push_home(&mut self) {
        let play = &self.session::<Sokoban>().play;
        let verdict =
            Sokoban::solve(play.puzzle(), play.state(), Aim::Optimal, &mut Budget::unlimited());
        let Verdict::Solved(moves) = verdict else { panic!("{verdict:?}") };
        for way in moves {
            self.send(Action::Board(BoardInput::Step(way)));
        }
        self.until(|game| game.session::<Sokoban>().solved_at.is_some());
    }

    pub(super) fn outcomes<K: Board>(&self) -> Vec<String> {
        let record = serde_json::json!(self.journey::<K>().learner());
        let events = record["events"].as_array().unwrap().iter();
        events
            .filter_map(|event| Some(event[1]["attempt"]["outcome"].as_str()?.to_owned()))
            .collect()
    }
}

#[test]
fn a_lesson_leads_to_its_twist_and_the_journey_outlasts_a_restart() {
    let mut game = Game::new();
    game.set_out::<Sokoban>(None);
    assert_eq!(game.purpose::<Sokoban>(), Purpose::Lesson("push".into()));
    game.until(|game| game.generator::<Sokoban>().has_one_ready());
    game.push_home();
    game.type_keys("\n");
    assert_eq!(game.purpose::<Sokoban>(), Purpose::Twist("push".into()), "it was made ahead");
    let (code, skill) = (game.session::<Sokoban>().code.clone(), game.journey::<Sokoban>().skill());

    let mut game = game.restarted(|_| {});
    game.open::<Sokoban>(None, Some(1));
    game.set_out::<Sokoban>(None);
    assert_eq!(
        (&game.session::<Sokoban>().code, game.journey::<Sokoban>().skill()),
        (&code, skill)
    );
    assert_eq!(game.purpose::<Sokoban>(), Purpose::Twist("push".into()));
}

#[test]
fn hints_restarts_and_giving_up_count_and_a_replay_does_not() {
    let mut game = Game::new();
    game.set_out::<Sokoban>(None);
    let plays: [fn(&mut Game); 3] = [
        |game| game.push_home(),
        |game| {
            game.hint::<Sokoban>();
            game.push_home();
        },
        |game| {
            game.type_keys("<>^v!");
            game.push_home();
            game.type_keys("!");
            game.push_home();
        },
    ];
    for play in plays {
        play(&mut game);
        game.type_keys("\n");
        game.wait_for_a_puzzle::<Sokoban>();
    }
    // One that was not begun may be passed over.
    game.type_keys("r");
    game.wait_for_a_puzzle::<Sokoban>();
    game.hint::<Sokoban>();
    game.type_keys("r");
    assert_eq!(game.outcomes::<Sokoban>(), ["clean", "hinted", "restarted", "gave_up"]);
}

#[test]
fn a_test_skips_its_chapter_and_wishes_move_the_aim() {
    let mut game = Game::new();
    let chapter = game.journey::<Sokoban>().syllabus().chapters()[1].clone();
    game.set_out::<Sokoban>(Some(Wish::Test(chapter.title)));
    game.push_home();
    let progress = game.journey::<Sokoban>().progress();
    assert_eq!(progress.iter().filter(|&&it| it >= Progress::Known).count(), chapter.ideas.end);
    let mut aims = vec![game.journey::<Sokoban>().order().aim];
    for key in ["V", "V", "u"] {
        game.type_keys(key);
        aims.push(game.journey::<Sokoban>().order().aim);
    }
    assert!(aims[0] > aims[1] && aims[1] > aims[2] && aims[2] < aims[3], "{aims:?}");
}

#[test]
fn a_level_counts_too_and_gets_its_par() {
    let mut game = Game::with_level(YARD);
    game.push_home();
    let par = |game: &Game| game.app.world().resource::<Tutor<Sokoban>>().report.as_ref()?.par;
    game.until(|game| par(game).is_some());
    assert_eq!((par(&game), game.outcomes::<Sokoban>()), (Some(4), vec!["clean".into()]));
}

#[test]
fn a_hint_gives_the_place_then_the_reason_and_only_then_the_move() {
    let mut game = Game::new();
    game.open_levels::<Fling>("o...o\n.....\n...o.");
    let marks = |game: &Game| game.session::<Fling>().guide.marks(&game.session::<Fling>().play);
    assert!(game.hint::<Fling>().starts_with("Look at the circled ball"));
    assert_eq!(marks(&game), [Mark::Ring((3, 2))]);
    assert!(game.hint::<Fling>().contains("in line with no other"));
    assert_eq!(marks(&game), [Mark::Ring((3, 2)), Mark::Good((3, 0))]);
    assert_eq!(game.session::<Fling>().effort.outcome(), Outcome::Hinted);
    assert_eq!(game.hint::<Fling>(), "Fling the framed ball right.");
    assert_eq!(game.session::<Fling>().effort.outcome(), Outcome::Shown);
    game.type_keys("h");
    assert_eq!(game.session::<Fling>().play.state().balls().count(), 2);
}

#[test]
fn a_loss_is_traced_to_its_move_and_the_picture_stays_after_going_back() {
    let mut game = Game::with_level(YARD);
    game.type_keys(">>>^<");
    assert!(game.hint::<Sokoban>().contains("3 moves ago lost it"));
    game.hint::<Sokoban>();
    let session = game.session::<Sokoban>();
    assert!(session.guide.marks(&session.play).contains(&Mark::NoWay((4, 2), (5, 2))));
    assert_eq!(game.moves::<Sokoban>(), "RR");
}

fn lessons_before_a_lock<K: Board>(game: &mut Game, seed: u64) -> Vec<String> {
    let board = LockBoard { title: "Open".into(), difficulty: Difficulty::ALL[1], seed };
    game.send(Opening::Lock { kind: K::NAME, board });
    game.wait_for_a_puzzle::<K>();
    let mut lessons = Vec::new();
    while let Purpose::Lesson(idea) = game.purpose::<K>() {
        lessons.push(idea);
        // As if the player had made them.
        let mut table = game.app.world_mut().resource_mut::<Table<K>>();
        let play = &mut table.session.as_mut().unwrap().play;
        if let Verdict::Solved(moves) =
            K::solve(play.puzzle(), play.state(), Aim::Any, &mut Budget::unlimited())
        {
            play.play(&moves).unwrap();
        }
        game.app.update();
        game.send(Action::Next);
        game.wait_for_a_puzzle::<K>();
    }
    let (journey, brief) = (game.journey::<K>(), game.session::<K>().brief.as_ref().unwrap());
    for idea in journey.syllabus().ideas_in(&brief.features).filter(|idea| idea.is_rule) {
        let place = journey.syllabus().ideas().iter().position(|other| other == idea).unwrap();
        assert!(journey.progress()[place] >= Progress::Learning, "{} was never met", idea.name);
    }
    lessons
}

#[test]
fn a_lock_first_teaches_each_piece_that_was_never_met_and_only_once() {
    let mut game = Game::new();
    assert_eq!(lessons_before_a_lock::<Dungeon>(&mut game, 1), ["fight", "sword", "clue"]);
    let first = lessons_before_a_lock::<Witness>(&mut game, 1);
    let second = lessons_before_a_lock::<Witness>(&mut game, 2);
    assert!(
        !first.is_empty() && second.iter().all(|idea| !first.contains(idea)),
        "{first:?} {second:?}"
    );
}

#[test]
fn an_edited_syllabus_takes_effect_and_a_broken_one_is_named() {
    let mut game = Game::new();
    game.set_out::<Fling>(None);
    let path = game.path("assets/journey/fling.ron");
    let edited = Fling::SYLLABUS.replacen("size: (5, 3)", "size: (9, 2)", 1);
    content::files::write_whole(&path, edited.as_bytes()).unwrap();
    game.until(|game| game.session::<Fling>().play.puzzle().width() == 9);
    fs::write(&path, edited.replacen(r#"after: ["fling"]"#, r#"after: ["flig"]"#, 1)).unwrap();
    game.until(|game| game.notices().contains("did you mean `fling`?"));
    assert_eq!(game.journey::<Fling>().syllabus().ideas()[1].after, [0]);
}

#[test]
fn two_copies_keep_each_others_attempts() {
    let mut first = Game::new();
    let mut second = Game::in_home(first.home.clone());
    for (game, level) in [(&mut first, "#####\n#@$.#\n#####"), (&mut second, YARD)] {
        game.open_levels::<Sokoban>(level);
        game.push_home();
        game.until(|game| game.outcomes::<Sokoban>().len() == 1);
        game.app.world().resource::<Store>().flush();
    }
    drop(second);
    assert_eq!(first.restarted(|_| {}).outcomes::<Sokoban>().len(), 2);
}

#[test]
fn a_streak_that_was_kept_at_one_grade_goes_on_through_the_rising_week() {
    let save = r#"{"version":1,"difficulty":3,"variant":{},"game":null,"best":{},
        "played":{"3":{"20261219":"solved","20261220":"helped"}}}"#;
    let mut game = Game::new().restarted(|home| {
        content::files::write_whole(&home.join("saves/sokoban.json"), save.as_bytes()).unwrap()
    });
    let monday = jiff::civil::date(2026, 12, 21);
    game.send(Opening::Daily { kind: "sokoban", day: monday });
    game.wait_for_a_puzzle::<Sokoban>();
    let origin = Origin::Generated { difficulty: Difficulty::EASIEST, seed: 20_261_221 };
    assert_eq!(game.session::<Sokoban>().origin, origin);
    game.push_home();
    assert_eq!(daily::streak(monday, |day| game.table::<Sokoban>().played.has_solved(day)), 3);
}
