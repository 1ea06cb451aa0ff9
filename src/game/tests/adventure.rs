//! The adventure, played through its own systems: walking, menus, locks, saving and editing.

use puzzles::{
    dungeon::Dungeon,
    story::{Plan, ThingId},
};

use super::*;
use crate::game::{
    foundation::{
        navigation::{Overlay, Screen},
        opening::{Embark, NewGame, Style},
    },
    play::adventure::{
        Adventure, Deed,
        slots::{Slot, Slots},
    },
    services::save::Store,
};

impl Game {
    fn embark(&mut self, folder: Option<PathBuf>, new_game: Option<(u64, Style)>) {
        let new_game = new_game.map(|(seed, style)| NewGame {
            seed,
            style,
            difficulty: Difficulty::ALL[seed as usize % 2],
        });
        self.send(Opening::Adventure(Embark { folder, new_game, ..default() }));
        self.app.update();
        self.close_overlay();
        self.plan();
    }

    fn on_the_island(seed: u64, style: Style) -> Self {
        let mut game = Self::new();
        game.embark(None, Some((seed, style)));
        game
    }

    /// A copy of a small story.
    fn market(&self) -> PathBuf {
        let folder = self.path("market");
        fs::create_dir(&folder).unwrap();
        for file in ["items.ron", "rules.ron", "areas.ron"] {
            fs::copy(PathBuf::from("tests/stories/one-coin").join(file), folder.join(file))
                .unwrap();
        }
        folder
    }

    fn adventure(&self) -> &Adventure {
        self.app.world().resource()
    }

    fn overlay(&self) -> Overlay {
        *self.app.world().resource::<Overlay>()
    }

    fn close_overlay(&mut self) {
        self.app.insert_resource(Overlay::None);
    }

    fn plan(&mut self) -> Plan {
        self.until(|game| game.adventure().plan.is_some() && !game.adventure().is_busy());
        self.adventure().plan.clone().unwrap()
    }

    fn find(&self, item: &str) -> ThingId {
        self.adventure().props.iter().find(|prop| &**prop.form.item() == item).expect(item).id
    }

    /// Walks to a thing until its menu opens, never faster than a player could.
    fn visit(&mut self, id: ThingId) {
        self.send(Deed::Approach(id));
        for _ in 0..2000 {
            if self.overlay() == Overlay::Actions {
                assert_eq!(self.adventure().subject, Some(id));
                return self.close_overlay();
            }
            let from = self.adventure().player();
            self.app.update();
            assert!(from.distance(self.adventure().player()) < 0.5);
        }
        panic!("cannot walk to {}", self.adventure().title(id));
    }

    /// Does what the planner says next, and returns the kind and grade of any lock that it met.
    fn follow_plan(&mut self) -> Option<(&'static str, u8)> {
        let Plan::Next { action, .. } = self.plan() else { panic!("there is no next step") };
        if let Some(id) = self.adventure().to_fetch(&action) {
            self.visit(id);
            self.send(Deed::PickUp(id));
            return None;
        } else if self.adventure().prop(action.inputs[0]).is_some() {
            self.visit(action.inputs[0]);
        }
        assert!(
            self.adventure()
                .actions_on(action.inputs[0])
                .iter()
                .any(|offer| offer.rule == action.rule)
        );
        let is_locked = self.adventure().island.story.rules()[action.rule].lock.is_some();
        self.send(Deed::Perform(action));
        let lock = is_locked.then(|| self.solve_lock());
        self.plan();
        lock
    }

    fn screen(&self) -> Screen {
        **self.app.world().resource::<State<Screen>>()
    }

    fn solve_lock(&mut self) -> (&'static str, u8) {
        self.until(|game| game.screen() == Screen::Playing);
        let mut met = None;
        puzzles::for_each_kind!(K => if self.app.world().contains_resource::<Table<K>>() {
            self.until(|game| game.table::<K>().session.is_some());
            met = Some((<K as puzzles::Kind>::NAME, self.table::<K>().difficulty.get()));
            self.type_keys("g");
            self.until(|game| game.session::<K>().solved_at.is_some());
        });
        self.type_keys("\n");
        self.until(|game| game.screen() == Screen::Adventure);
        met.unwrap()
    }
}

#[test]
fn twenty_seeds_are_won_on_foot_through_three_kinds_of_lock() {
    for seed in 0..20 {
        let mut game = Game::on_the_island(
            seed,
            [Style::Open, Style::Guided, Style::Open, Style::Risky][seed as usize % 4],
        );
        let mut locks = Vec::new();
        while !game.adventure().is_won() {
            locks.extend(game.follow_plan());
        }
        assert_eq!(game.overlay(), Overlay::Ending);
        assert!(
            locks.iter().map(|(kind, _)| kind).collect::<std::collections::BTreeSet<_>>().len()
                >= 3
        );
        assert!(locks[0].1 < locks[locks.len() - 1].1, "{locks:?}");
    }
}

#[test]
fn shut_gates_and_solid_things_cannot_be_walked_through() {
    let mut game = Game::on_the_island(1, Style::Guided);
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
    let mut game = Game::on_the_island(2, Style::Guided);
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
    game.embark(None, None);
    assert_eq!(game.adventure().now, saved);
    assert!(game.adventure().can_undo());
}

#[test]
fn hints_go_from_a_nudge_to_the_thing_to_the_step() {
    let mut game = Game::on_the_island(3, Style::Guided);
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
    let mut game = Game::on_the_island(4, Style::Risky);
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
    let mut game = Game::on_the_island(1, Style::Guided);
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
    game.type_keys("hh");
    let left = (game.session::<Dungeon>().code.clone(), game.moves::<Dungeon>());
    game.app.world_mut().resource_mut::<NextState<Screen>>().set(Screen::Adventure);
    game.app.update();
    open(&mut game);
    assert_eq!((game.session::<Dungeon>().code.clone(), game.moves::<Dungeon>()), left);
    assert!(!game.path("saves/dungeon.json").exists(), "free play's own save is left alone");

    // A rule that is added meanwhile moves the one that the lock guards.
    let (path, rules) = content::island::BuiltIn::ISLAND.files().nth(1).unwrap();
    let spare = "\n[(action: \"Swap\", inputs: [\"Bell\"], outputs: [\"Candle\"]),";
    content::files::write_whole(
        &game.path("assets").join(path),
        rules.replacen("\n[", spare, 1).as_bytes(),
    )
    .unwrap();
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
