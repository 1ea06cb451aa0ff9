//! A player of the adventure, who walks and chooses items as a person must.

mod games;

use puzzles::{
    dungeon::Dungeon,
    story::{Attempt, Plan, ThingId},
};

use super::*;
use crate::game::{
    foundation::{
        navigation::{Overlay, Screen},
        opening::{Embark, NewGame, Style},
    },
    play::adventure::{
        Adventure, Caption, Ceremony, Deed, Words,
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

    pub fn on_the_island(seed: u64, style: Style) -> Self {
        let mut game = Self::new();
        game.embark(None, Some((seed, style)));
        game
    }

    fn on_the_first_island(seed: u64, style: Style) -> Self {
        let mut game = Self::new();
        game.embark(Some("assets/stories/first-island".into()), Some((seed, style)));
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

    fn write_story(&self, items: &str, rules: &str, areas: &str) -> PathBuf {
        let folder = self.path("yard");
        fs::create_dir(&folder).unwrap();
        for (file, list) in [("items.ron", items), ("rules.ron", rules), ("areas.ron", areas)] {
            fs::write(folder.join(file), format!("[{list}]")).unwrap();
        }
        folder
    }

    pub fn adventure(&self) -> &Adventure {
        self.app.world().resource()
    }

    pub fn overlay(&self) -> Overlay {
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

    /// Asks for a deed, and waits until it is done. Nobody walks faster than a player could.
    fn go(&mut self, deed: Deed) {
        self.send(deed.clone());
        for _ in 0..4000 {
            let from = self.adventure().player();
            self.app.update();
            assert!(from.distance(self.adventure().player()) < 0.5);
            if self.adventure().route.is_empty() {
                return self.until(|game| !game.adventure().is_busy());
            }
        }
        panic!("cannot walk for {deed:?}");
    }

    /// Walks to a thing, which opens its menu or its card.
    fn visit(&mut self, id: ThingId) {
        self.go(Deed::Approach(id));
        if self.adventure().is_guided() {
            assert_eq!((self.overlay(), self.adventure().subject), (Overlay::Actions, Some(id)));
            self.close_overlay();
        } else {
            assert_eq!(self.adventure().card.as_ref().unwrap().subject.as_ref().unwrap().0, id);
        }
    }

    fn words(&self) -> Vec<Words> {
        self.adventure().card.as_ref().unwrap().words.clone()
    }

    /// Does an action as the strip and the card allow: one item at a time, or by a button.
    fn bring_together(&mut self, action: &puzzles::story::Action) {
        let adventure = self.adventure();
        let things = action.inputs.iter().copied().filter(|&id| !adventure.is_player(id));
        let (fixed, mut carried): (Vec<ThingId>, Vec<ThingId>) =
            things.partition(|&id| adventure.prop(id).is_some());
        let target =
            fixed.first().copied().or_else(|| (carried.len() > 1).then(|| carried.remove(0)));
        if let (Some(target), true) = (target, carried.is_empty()) {
            self.visit(target);
            let label = &self.adventure().island.story.rules()[action.rule].action;
            let choices = &self.adventure().card.as_ref().unwrap().choices;
            return self.go(choices.iter().find(|(own, _)| own == label).expect(label).1.clone());
        }
        for (left, &item) in (0..carried.len()).rev().zip(&carried) {
            self.send(Deed::Hold(item));
            self.go(Deed::Use { item, on: target });
            if left > 0 {
                assert!(
                    matches!(self.words()[..], [_, Words::SoFar(_, missing)] if missing == left),
                    "{:?}",
                    self.words()
                );
            }
        }
    }

    /// Does what the planner says next, and returns the kind and grade of any lock that it met.
    fn follow_plan(&mut self) -> Option<(&'static str, u8)> {
        let Plan::Next { action, .. } = self.plan() else { panic!("there is no next step") };
        let (before, is_guided) = (self.adventure().now.game.clone(), self.adventure().is_guided());
        let (fetch, rule) = (
            self.adventure().to_fetch(&action),
            self.adventure().island.story.rules()[action.rule].clone(),
        );
        if let Some(id) = fetch {
            self.visit(id);
            if is_guided {
                self.send(Deed::PickUp(id));
            }
        } else if is_guided {
            if self.adventure().prop(action.inputs[0]).is_some() {
                self.visit(action.inputs[0]);
            }
            assert!(
                self.adventure()
                    .actions_on(action.inputs[0])
                    .iter()
                    .any(|offer| offer.rule == action.rule)
            );
            self.send(Deed::Perform(action));
        } else {
            self.bring_together(&action);
        }
        let lock = rule.lock.as_ref().filter(|_| fetch.is_none()).map(|_| self.solve_lock());
        self.plan();
        assert!(
            self.adventure().now.game != before,
            "nothing came of {rule}: {:?}",
            self.adventure().card
        );
        lock
    }

    pub fn win_adventure(&mut self) -> Vec<(&'static str, u8)> {
        let mut locks = Vec::new();
        while !self.adventure().is_won() {
            locks.extend(self.follow_plan());
        }
        assert_eq!(self.overlay(), Overlay::Ending);
        locks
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
            let mut is_a_lesson = true;
            while is_a_lesson {
                self.until(|game| game.table::<K>().session.is_some());
                is_a_lesson = self.session::<K>().origin == crate::game::play::session::Origin::Journey;
                self.type_keys("g");
                self.until(|game| game.session::<K>().solved_at.is_some());
                self.type_keys("\n");
            }
        });
        self.until(|game| game.screen() == Screen::Adventure);
        met.unwrap()
    }
}
