//! Beginning, saving and resuming an adventure, and following edits to its files.

use std::{collections::VecDeque, path::Path};

use bevy::prelude::*;
use content::{
    assets::AssetFolders,
    island::{BuiltIn, Island, IslandSources},
    source::Fault,
};
use puzzles::story::{Game, Map, Story};
use serde::{Deserialize, Serialize, de::IgnoredAny};

use super::{
    Adventure, Services,
    slots::{self, Label, Slot},
    state::Moment,
};
use crate::game::{
    foundation::{
        doorway::Doorway,
        folders::Folders,
        job::Job,
        navigation::{Overlay, Screen},
        opening::{Embark, NewGame, Opening},
    },
    services::save::Store,
};

const TOPIC: &str = "story";
/// How many actions can still be taken back after a restart.
const SAVED_UNDOS: usize = 10;

#[derive(Serialize, Deserialize)]
struct Save {
    #[serde(default)]
    label: Label,
    /// If it has no folder: false for the first island, and true for the one that each game draws.
    #[serde(default)]
    is_drawn_island: bool,
    now: Moment,
    history: VecDeque<Moment>,
}

fn read_sources(
    folder: Option<&Path>,
    built_in: BuiltIn,
    assets: &AssetFolders,
) -> Result<IslandSources, Fault> {
    folder.map_or_else(|| built_in.sources(assets), IslandSources::open)
}

/// A story that has been read, with its save.
struct Landing {
    embark: Embark,
    built_in: BuiltIn,
    sources: IslandSources,
    island: Island,
    slot: Slot,
    saved: Option<Save>,
    new_game: NewGame,
}

/// The seed of a game, and the map that it will have once it is fitted to a story.
fn whereabouts(mut game: Game, story: &Story) -> (u64, Map) {
    game.adapt(story);
    (game.seed(), game.map().clone())
}

pub(super) fn embark(
    mut openings: MessageReader<Opening>,
    (folders, store): (Res<Folders>, Res<Store>),
    mut doorway: ResMut<Doorway>,
) {
    let Some(Opening::Adventure(embark)) = openings.read().last() else { return };
    let (embark, assets, store) = (embark.clone(), folders.assets.clone(), store.clone());
    let read = move || {
        let (slot, saved) = find_save(&embark, &store);
        let built_in = match &saved {
            Some(save) if save.is_drawn_island => BuiltIn::ISLAND,
            Some(_) => BuiltIn::FIRST_ISLAND,
            None => BuiltIn::for_new_games(&assets),
        };
        let sources = read_sources(embark.folder.as_deref(), built_in, &assets)
            .map_err(|fault| vec![fault])?;
        let new_game = embark.new_game.unwrap_or_else(NewGame::random);
        let island = sources.read_for(|story| match &saved {
            Some(save) => whereabouts(save.now.game.clone(), story),
            None => (new_game.seed, Map::draw(story, new_game.seed)),
        })?;
        Ok(Landing { embark, built_in, sources, island, slot, saved, new_game })
    };
    doorway.open(read, land);
}

/// The game to resume, or else a vacant slot.
fn find_save(embark: &Embark, store: &Store) -> (Slot, Option<Save>) {
    let folder =
        embark.folder.as_ref().map(|path| path.canonicalize().unwrap_or_else(|_| path.clone()));
    let slots = slots::of_story(folder.as_deref(), store);
    let wanted = slots.iter().find(|slot| embark.slot.is_none_or(|number| number == slot.number));
    if let Some(slot) = wanted.filter(|_| embark.new_game.is_none())
        && let Some(save) = store.load(&slot.file(), Ok::<Save, _>)
    {
        return (slot.clone(), Some(save));
    }
    let label = Label { name: embark.name.clone(), folder, ..default() };
    let slot = Slot { number: slots::vacant(slots.iter()), label };
    // So that the store knows what it is to write over.
    store.load(&slot.file(), Ok::<IgnoredAny, _>);
    (slot, None)
}

fn land(
    In(landing): In<Result<Landing, Vec<Fault>>>,
    mut commands: Commands,
    mut services: Services,
) {
    let Landing { embark: Embark { folder, .. }, built_in, sources, island, slot, saved, new_game } =
        match landing {
            Ok(landing) => landing,
            Err(faults) => {
                return services.notices.faults(
                    TOPIC,
                    "The story has a mistake, and cannot be begun",
                    &faults,
                );
            }
        };
    services.notices.clear(TOPIC);
    if saved.is_none() && folder.is_none() && built_in == BuiltIn::FIRST_ISLAND {
        services.notices.inform("This is your edited copy of the first island. Move it out of assets/stories/island to play the new one");
    }
    services.watch.set_story(folder.clone());
    *services.overlay = if saved.is_some() { Overlay::None } else { Overlay::Premise };
    let (now, history) = saved.map(|save| (save.now, save.history)).unwrap_or_else(|| {
        let now = Moment {
            game: new_game.begin(&island.story),
            spots: default(),
            player: island.ground.start.into(),
            journal: Vec::new(),
            recipes: Vec::new(),
            seen: default(),
            assemblies: Vec::new(),
        };
        (now, VecDeque::new())
    });
    let mut adventure = Adventure::new(island, sources, (folder, built_in), slot, now, history);
    adventure.adapt(&mut services);
    if adventure.is_won() {
        *services.overlay = Overlay::Ending;
    }
    commands.insert_resource(adventure);
    NextState::set_if_neq(&mut services.screen, Screen::Adventure);
}

pub(super) fn reload(mut adventure: ResMut<Adventure>, mut services: Services) {
    if services.watch.is_due() {
        let (folder, built_in, known) =
            (adventure.folder.clone(), adventure.built_in, adventure.last_read.clone());
        let (assets, game) = (services.folders.assets.clone(), adventure.now.game.clone());
        adventure.rereading = Some(Job::spawn(&services.jobs, move |_| {
            let read = Some(read_sources(folder.as_deref(), built_in, &assets))
                .filter(|read| *read != known)?;
            let sources = read.as_ref().map_err(|fault| vec![fault.clone()]);
            let island =
                sources.and_then(|sources| sources.read_for(|story| whereabouts(game, story)));
            Some((read, island))
        }));
    }
    let Some(Ok(Some((read, island)))) = Job::finish(&mut adventure.rereading) else { return };
    adventure.last_read = read;
    services.clock.settle();
    match island {
        Ok(island) => {
            services.notices.clear(TOPIC);
            services.notices.inform("Reloaded the story");
            // Rules are known by their places in the file, which may have moved.
            adventure.unlocking = adventure.unlocking.take().and_then(|mut action| {
                let guarded = adventure.island.story.rules().get(action.rule)?.to_string();
                action.rule =
                    island.story.rules().iter().position(|rule| rule.to_string() == guarded)?;
                Some(action)
            });
            adventure.island = island.into();
            adventure.revision += 1;
            adventure.adapt(&mut services);
        }
        Err(faults) => {
            content::stderr::report_all(&faults);
            services.notices.faults(
                TOPIC,
                "The story has a mistake. The last good version stays in force.",
                &faults,
            );
        }
    }
}

impl Adventure {
    /// Fits the game and its history to the island as it now is.
    fn adapt(&mut self, services: &mut Services) {
        let island = self.island.clone();
        let stale = self.now.game.adapt(&island.story);
        for area in &stale {
            self.now.game.discard_puzzle(area);
        }
        if !stale.is_empty() {
            let titles: Vec<&str> = stale.iter().map(|area| self.area_title(area)).collect();
            services.notices.inform(format!(
                "The story has changed, so there is a new puzzle in: {}",
                titles.join(", ")
            ));
        }
        self.history.retain_mut(|Moment { game, .. }| {
            game.adapt(&island.story).is_empty() && game.map() == self.now.game.map()
        });
        self.refresh(&services.jobs);
    }
}

pub(super) fn autosave(mut adventure: ResMut<Adventure>, store: Res<Store>) {
    if std::mem::take(&mut adventure.unsaved) {
        let kept = if adventure.lost.is_some() { usize::MAX } else { SAVED_UNDOS };
        let history = adventure
            .history
            .iter()
            .skip(adventure.history.len().saturating_sub(kept))
            .cloned()
            .collect();
        let (slot, game) = (&adventure.slot, &adventure.now.game);
        let label = Label {
            played: jiff::Timestamp::now().as_millisecond(),
            progress: format!(
                "{} · at {} · {} in the bag",
                adventure.progress(),
                adventure.area_title(adventure.here()),
                adventure.held().count()
            ),
            is_blank: !adventure.can_undo()
                && adventure.now.journal.is_empty()
                && adventure.held().next().is_none()
                && !game.unlocked().any(|area| game.is_solved(area)),
            // JSON cannot hold a path that is not Unicode.
            folder: slot.label.folder.clone().filter(|folder| folder.to_str().is_some()),
            name: slot.label.name.clone(),
        };
        let is_drawn_island = adventure.built_in == BuiltIn::ISLAND;
        store.save(
            &slot.file(),
            Save { label, is_drawn_island, now: adventure.now.clone(), history },
        );
    }
}
