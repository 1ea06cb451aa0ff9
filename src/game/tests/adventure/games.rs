//! The adventure, played through its own systems: walking, menus, locks, saving and editing.

use content::palette::Palette;

use super::*;
use crate::game::{play::adventure::world::Sculptor, services::reload::Live};

#[test]
fn twenty_seeds_are_won_on_foot_by_choosing_items() {
    let locks = (0..20).flat_map(|seed| Game::on_the_island(seed, Style::Open).win_adventure());
    assert_eq!(locks.map(|(kind, _)| kind).collect::<std::collections::BTreeSet<_>>().len(), 5);
}

#[test]
fn the_menus_still_win_both_islands() {
    Game::on_the_island(20, Style::Guided).win_adventure();
    let locks = Game::on_the_first_island(3, Style::Risky).win_adventure();
    assert!(locks[0].1 < locks[locks.len() - 1].1, "{locks:?}");
}

#[test]
fn every_attempt_is_answered_topics_are_learnt_and_gates_say_what_they_wait_for() {
    let mut game = Game::on_the_island(1, Style::Open);
    let [nessa, crab] = ["Nessa", "Crab"].map(|item| game.find(item));
    let topics = |game: &mut Game| {
        game.visit(nessa);
        game.adventure().card.clone().unwrap().choices
    };
    assert!(topics(&mut game).is_empty());
    game.visit(crab);
    let (label, ask) = topics(&mut game).remove(0);
    game.go(ask);
    assert!(label == "Ask about the crab" && matches!(game.words()[..], [Words::Spoken(None, _)]));

    let lying: Vec<ThingId> =
        game.adventure().usable().filter(|prop| prop.is_carryable).map(|prop| prop.id).collect();
    let targets: Vec<ThingId> = game.adventure().usable().map(|prop| prop.id).collect();
    for &id in &lying {
        game.visit(id);
    }
    assert_eq!(game.adventure().held().count(), lying.len());
    for on in targets.into_iter().filter(|&on| on != lying[0]) {
        if game.adventure().attempt(&[on, lying[0]]) == Attempt::Nothing {
            game.go(Deed::Use { item: lying[0], on: Some(on) });
            assert!(
                !format!("{:?}", game.words()).contains("Nothing comes of")
                    && !game.words().is_empty()
            );
        }
    }
    game.send(Deed::Hold(lying[0]));
    game.press(&[(Key::Escape, KeyCode::Escape)]);
    assert_eq!((game.adventure().holding, game.overlay()), (None, Overlay::None));

    let adventure = game.adventure();
    let notices: Vec<String> = (0..adventure.island.ground.ways.len())
        .filter_map(|way| adventure.gate_notice(way))
        .collect();
    assert_eq!(notices, [(); 2].map(|()| adventure.objective("Cove").unwrap()));
    assert!(adventure.now.recipes.is_empty());
    while !game.adventure().now.game.is_solved("Cove") {
        game.follow_plan();
    }
    for id in ["Locker", "Cleft", "Parrot", "Clam"].map(|item| game.find(item)) {
        game.visit(id);
    }
    let adventure = game.adventure();
    assert!(adventure.now.recipes.len() >= 4);
    assert_eq!(
        adventure.is_still_needed("Cove"),
        adventure.open_problems().iter().any(|note| note.source.contains("Landing Cove"))
    );
}

#[test]
fn a_solved_area_says_what_opened_or_what_is_awaited_and_which_way_to_go() {
    let (mut game, mut told) = (Game::on_the_island(31, Style::Open), String::new());
    while !game.adventure().is_won() {
        game.follow_plan();
        game.plan();
        for words in game.adventure().card.iter().flat_map(|card| &card.words) {
            told.extend(if let Words::News(news) = words { Some(news.clone()) } else { None });
        }
        told += &game.adventure().bearings();
    }
    for words in ["Now open: ", " is solved. The way to ", " (through "] {
        assert!(told.contains(words), "{words} in {told}");
    }
}

#[test]
fn shut_gates_and_solid_things_cannot_be_walked_through() {
    let mut game = Game::on_the_first_island(1, Style::Guided);
    game.send(Deed::Approach(game.find("Odo")));
    assert!(game.adventure().route.is_empty());
    for key in [KeyCode::KeyW, KeyCode::KeyA, KeyCode::KeyS, KeyCode::KeyD] {
        let from = game.adventure().player();
        game.press(&[(Key::Dead(None), key)]);
        for _ in 0..120 {
            game.app.update();
            let (adventure, at) = (game.adventure(), game.adventure().player());
            assert!(
                adventure.island.ground.wildness(at) < 0.0
                    && at.distance(adventure.island.ground.sites[0].centre) < 13.5
            );
            assert!(
                adventure
                    .props
                    .iter()
                    .all(|prop| prop.is_carryable || prop.at.distance(at) > prop.radius)
            );
        }
        game.send(WindowEvent::KeyboardFocusLost(bevy::input::keyboard::KeyboardFocusLost));
        assert!(from.distance(game.adventure().player()) > 1.0);
    }
}

#[test]
fn undo_regenerate_and_continue() {
    let mut game = Game::on_the_first_island(2, Style::Guided);
    let begun = game.adventure().now.game.clone();
    game.follow_plan();
    game.type_keys("r");
    assert_eq!(game.overlay(), Overlay::Regenerate, "it asks, since there is progress");
    game.close_overlay();
    game.type_keys("z");
    assert_eq!(game.adventure().now.game, begun);
    game.type_keys("r");
    game.plan();
    assert_ne!(game.adventure().now.game.puzzle("Cove"), begun.puzzle("Cove"));

    while !game.adventure().now.game.is_solved("Cove") {
        game.follow_plan();
    }
    game.plan();
    let saved = game.adventure().now.clone();
    let mut game = game.restarted(|_| {});
    game.embark(Some("assets/stories/first-island".into()), None);
    assert_eq!(game.adventure().now, saved);
    assert!(game.adventure().can_undo());
}

#[test]
fn hints_go_from_a_nudge_to_the_thing_to_the_step() {
    let mut game = Game::on_the_first_island(3, Style::Guided);
    let Plan::Next { action, .. } = game.plan() else { panic!() };
    let adventure = game.adventure();
    let (thing, deed) = (
        adventure.title(adventure.to_fetch(&action).unwrap()),
        adventure.island.story.rules()[action.rule].action.clone(),
    );
    for expected in [(false, false), (true, false), (true, true)] {
        game.type_keys("h");
        game.plan();
        let hint = format!("{:?}", game.adventure().caption);
        assert_eq!((hint.contains(&thing), hint.contains(&deed)), expected, "{hint}");
    }
}

#[test]
fn a_fail_state_offers_the_way_back() {
    let mut game = Game::on_the_first_island(4, Style::Risky);
    let crab = game.find("Crab");
    game.visit(crab);
    game.send(Deed::Perform(game.adventure().actions_on(crab).remove(0)));
    game.until(|game| game.overlay() == Overlay::Lost);
    game.close_overlay();
    game.send(Deed::GoBack);
    assert!(matches!(game.plan(), Plan::Next { .. }) && game.adventure().lost.is_none());
}

#[test]
fn a_lock_can_be_left_eased_and_returned_to() {
    let mut game = Game::new();
    // With a designer's edit, the first island is the one that a new game is on.
    let (path, rules) = content::island::BuiltIn::FIRST_ISLAND.file("rules.ron");
    let path = game.path("assets").join(path);
    content::files::write_whole(&path, format!("{rules}\n").as_bytes()).unwrap();
    game.embark(None, Some((1, Style::Guided)));
    let action = loop {
        let Plan::Next { action, .. } = game.plan() else { panic!() };
        let lock = &game.adventure().island.story.rules()[action.rule].lock;
        if lock.as_ref().is_some_and(|lock| lock.kind == "dungeon" && lock.difficulty.get() == 3)
            && game.adventure().to_fetch(&action).is_none()
        {
            break action;
        }
        game.follow_plan();
    };
    let open = |game: &mut Game| {
        game.send(Deed::Perform(action.clone()));
        game.until(|game| {
            game.screen() == Screen::Playing && game.table::<Dungeon>().session.is_some()
        });
    };
    game.visit(action.inputs[0]);
    open(&mut game);
    for (grade, expected) in [(4, 2), (0, 1)] {
        game.send(Action::SetDifficulty(Difficulty::ALL[grade]));
        game.until(|game| !game.generator::<Dungeon>().is_working());
        assert_eq!(game.table::<Dungeon>().difficulty.get(), expected);
    }
    game.take_a_hint::<Dungeon>();
    let left = (game.session::<Dungeon>().code.clone(), game.moves::<Dungeon>());
    game.app.world_mut().resource_mut::<NextState<Screen>>().set(Screen::Adventure);
    game.app.update();
    open(&mut game);
    assert_eq!((game.session::<Dungeon>().code.clone(), game.moves::<Dungeon>()), left);
    assert!(!game.path("saves/dungeon.json").exists(), "free play's own save is left alone");

    // A rule that is added meanwhile moves the one that the lock guards.
    let spare = "\n[(action: \"Swap\", inputs: [\"Bell\"], outputs: [\"Candle\"]),";
    content::files::write_whole(&path, rules.replacen("\n[", spare, 1).as_bytes()).unwrap();
    game.until(|game| game.notices().contains("Reloaded the story"));
    let before = game.adventure().now.game.clone();
    game.solve_lock();
    game.plan();
    assert!(game.adventure().now.game != before);
}

#[test]
fn a_bare_story_folder_plays_notices_a_dead_end_and_follows_edits() {
    let mut game = Game::new();
    let folder = game.market();
    game.embark(Some(folder.clone()), Some((0, Style::Risky)));
    let (coin, pedlar) = (game.find("Coin"), game.find("Pedlar"));
    game.visit(coin);
    game.send(Deed::PickUp(coin));

    let rules = fs::read_to_string(folder.join("rules.ron")).unwrap();
    fs::write(folder.join("rules.ron"), rules.replace("\"Reeds\"", "\"Reed\"")).unwrap();
    game.until(|game| game.notices().contains("did you mean `Reeds`?"));
    let wasteful = rules.replacen(
        '[',
        r#"[(action: "Tip", inputs: ["Pedlar", "Coin"], outputs: ["Reeds", "Pedlar"]),"#,
        1,
    );
    fs::write(folder.join("rules.ron"), wasteful).unwrap();
    game.until(|game| game.adventure().revision == 1);
    assert_eq!(game.adventure().held().count(), 1);

    game.visit(pedlar);
    game.send(Deed::Perform(
        game.adventure().actions_on(pedlar).into_iter().find(|action| action.rule == 0).unwrap(),
    ));
    game.until(|game| game.overlay() == Overlay::Lost);
    game.close_overlay();
    game.send(Deed::GoBack);
    while !game.adventure().is_won() {
        game.follow_plan();
    }
}

#[test]
fn a_model_in_a_subfolder_of_the_story_reloads() {
    let mut game = Game::new();
    let folder = game.market();
    fs::create_dir_all(folder.join("art/small")).unwrap();
    fs::write(folder.join("art/small/coin.gltf"), "{}").unwrap();
    fs::write(folder.join("models.ron"), r#"{"Coin": (parts: [File("art/small/coin.gltf")])}"#)
        .unwrap();
    game.embark(Some(folder.clone()), None);
    for (revision, text) in [(1, "{ }"), (2, "{  }")] {
        fs::write(folder.join("art/small/coin.gltf"), text).unwrap();
        game.until(|game| game.adventure().revision >= revision);
    }
}

#[test]
fn a_new_adventure_keeps_the_old_one_in_a_slot_that_can_be_named_and_deleted() {
    let names = |game: &mut Game| -> Vec<String> {
        game.until(|game| game.app.world().resource::<Slots>().listed().is_some());
        game.app.world().resource::<Slots>().on_the_island().map(Slot::name).collect()
    };
    let mut game = Game::on_the_island(2, Style::Guided);
    game.follow_plan();
    game.plan();
    let first = game.adventure().now.clone();
    // Nothing is done in the second, so the third takes its place.
    game.embark(None, Some((3, Style::Guided)));
    let (new_game, name) = (Some(NewGame { seed: 4, ..NewGame::random() }), Some("Ada's".into()));
    game.send(Opening::Adventure(Embark { new_game, name, ..default() }));
    game.plan();

    let mut game = game.restarted(|_| {});
    assert_eq!(names(&mut game), ["Ada's", "Adventure 1"]);
    let store = game.app.world().resource::<Store>().clone();
    game.app.world_mut().resource_mut::<Slots>().rename(1, " Old ", &store);
    game.embark(None, None);
    assert_eq!(game.adventure().now.game.seed(), 4);
    game.send(Opening::Adventure(Embark { slot: Some(1), ..default() }));
    assert_eq!((&game.adventure().now, game.notices()), (&first, String::new()));

    let mut game = game.restarted(|_| {});
    assert_eq!(names(&mut game), ["Old", "Ada's"]);
    let store = game.app.world().resource::<Store>().clone();
    game.app.world_mut().resource_mut::<Slots>().delete(1, &store);
    assert_eq!(names(&mut game.restarted(|_| {})), ["Old"]);
}

#[test]
fn a_solved_area_is_watched_or_skipped_and_brings_the_evening_nearer() {
    fn ceremony(game: &Game) -> &Ceremony {
        game.app.world().resource()
    }
    let open = |game: &Game| ceremony(game).openings.iter().filter(|&&share| share == 1.0).count();
    let mut walkers = 0;
    for seed in 0..6 {
        let mut game = Game::on_the_island(seed, Style::Guided);
        for is_skipped in [true, false, false] {
            let (hour, before) = (game.adventure().hour(), open(&game));
            while game.adventure().hour() == hour {
                game.follow_plan();
            }
            assert!(game.adventure().hour() > hour);
            if is_skipped && ceremony(&game).focus().is_some() {
                game.send(Action::Board(BoardInput::Confirm));
                assert!(ceremony(&game).focus().is_none() && open(&game) == before + 2);
            }
            let mut was_at_a_gate = false;
            while ceremony(&game).focus().is_some() || ceremony(&game).opener.is_some() {
                game.app.update();
                let (ways, opener) =
                    (&game.adventure().island.ground.ways, &ceremony(&game).opener);
                if let Some(walker) = ceremony(&game).watched().filter(|it| !it.route.is_empty()) {
                    assert_eq!(ceremony(&game).focus(), Some(walker.at));
                }
                was_at_a_gate |= (0..ways.len()).any(|way| {
                    ceremony(&game).is_opening(way)
                        && opener.iter().any(|it| it.at.distance(ways[way].middle()) < 4.0)
                });
            }
            walkers += usize::from(was_at_a_gate);
            assert!(ceremony(&game).openings.iter().all(|share| share.fract() == 0.0));
        }
    }
    assert!(walkers > 0);
}

#[test]
fn a_message_stays_behind_in_its_area() {
    let mut game = Game::on_the_island(1, Style::Guided);
    while game.adventure().hour() == 0.0 {
        game.follow_plan();
    }
    game.send(Deed::Hint);
    assert!(game.adventure().caption.is_some());
    let (next, _) = game.adventure().now.game.puzzles().next().unwrap();
    game.go(Deed::WalkTo(game.adventure().island.ground.site(next).unwrap().centre));
    assert_eq!(game.adventure().caption, None);
}

#[test]
fn enter_takes_a_lone_choice_and_goes_to_the_card_for_several() {
    let ring = r#"(action: "Ring", inputs: ["Bell[rung: false]"], outputs: ["Bell[rung: true]"])"#;
    let rub = r#"(action: "Rub", inputs: ["Bell[clean: false]"], outputs: ["Bell[clean: true]"])"#;
    let yard = r#"(name: "Yard", start: true, max_depth: 1, scenery: ["Bell"],
        goals: [(term: "Bell[rung: true]", hint: "All are asleep.")])"#;
    for (rules, is_lone) in [(ring.to_owned(), true), (format!("{ring}, {rub}"), false)] {
        let mut game = Game::new();
        let bell = r#"(name: "Bell", spawnable: false)"#;
        game.embark(Some(game.write_story(bell, &rules, yard)), Some((0, Style::Open)));
        game.visit(game.find("Bell"));
        game.send(Action::Board(BoardInput::Confirm));
        let expected = if is_lone { Overlay::Ending } else { Overlay::Actions };
        game.until(|game| game.overlay() != Overlay::None);
        assert_eq!(game.overlay(), expected);
    }
}

#[test]
fn whatever_is_alive_moves_though_its_model_has_no_motion() {
    let game = Game::on_the_first_island(1, Style::Guided);
    let (adventure, palette) = (game.adventure(), game.app.world().resource::<Live<Palette>>());
    let sculptor = Sculptor::new(&adventure.island, &palette.value);
    let mut living = 0;
    for form in adventure.props.iter().map(|prop| &prop.form) {
        let is_alive = Sculptor::is_alive(&adventure.island, form);
        assert!(!sculptor.thing(form).has_motion());
        assert_eq!(sculptor.living(form).has_motion(), is_alive, "{}", form.item());
        living += usize::from(is_alive);
    }
    assert!(living > 0);
}

#[test]
fn a_hint_never_sends_for_the_twin_of_what_is_in_the_bag() {
    let items = r#"(name: "Bell", spawnable: false), (name: "Stone", carryable: true)"#;
    let ring = r#"(action: "Ring", inputs: ["Bell[rung: false]", "Stone"], outputs: ["Bell[rung: true]"])"#;
    let yard = r#"(name: "Yard", start: true, max_depth: 1, scenery: ["Bell", "Stone", "Stone"],
        goals: [(term: "Bell[rung: true]", hint: "All are asleep.")])"#;
    for which in 0..2 {
        let mut game = Game::new();
        game.embark(Some(game.write_story(items, ring, yard)), Some((0, Style::Open)));
        let stones = game.adventure().props.iter().filter(|prop| prop.is_carryable);
        game.visit(stones.map(|prop| prop.id).nth(which).unwrap());
        for _ in 0..3 {
            game.send(Deed::Hint);
            game.plan();
        }
        let Some(Caption::Hint(hint)) = &game.adventure().caption else { panic!("no hint") };
        assert_eq!(hint.text.as_deref(), Some("Ring (Bell + Stone)."));
        assert_eq!(game.adventure().beacon().map(|prop| prop.id), Some(game.find("Bell")));
    }
}

#[test]
fn the_hero_wears_a_disguise_only_once_it_is_put_on() {
    let items = r#"(name: "Player", player: true), (name: "Cloak", carryable: true)"#;
    let wear = r#"(action: "Wear", inputs: ["Cloak", "Player[cloaked: false]"], outputs: ["Player[cloaked: true]"])"#;
    let yard = r#"(name: "Yard", start: true, max_depth: 1, goals: [(term: "Player[cloaked: true]", hint: "Cold.")])"#;
    let cloak = r#"{"Player": (parts: [When("Player[cloaked: true]", [Box("red", (0, 1, 0), (1, 2, 1))])])}"#;
    let mut game = Game::new();
    let folder = game.write_story(items, wear, yard);
    fs::write(folder.join("models.ron"), cloak).unwrap();
    game.embark(Some(folder), Some((0, Style::Open)));
    let height = |game: &Game| {
        let (adventure, palette) = (game.adventure(), game.app.world().resource::<Live<Palette>>());
        let facets: Vec<_> = adventure.player_facets().cloned().collect();
        Sculptor::new(&adventure.island, &palette.value).hero(&facets).height()
    };
    assert!(height(&game) < 1.2);
    game.win_adventure();
    assert_eq!(height(&game), 2.0);
}
