//! The Adventure: a story played on its island.
//!
//! [`Adventure`] is the whole of its logic and needs no window. `world` and `ui` only show it and
//! send it [`Deed`]s.

mod acting;
mod card;
mod ceremony;
mod controls;
mod deeds;
mod goals;
mod hints;
mod props;
mod saving;
pub mod slots;
mod state;
pub mod ui;
mod using;
mod walking;
pub mod world;

use bevy::{ecs::system::SystemParam, prelude::*};
use puzzles::story::{self, ThingId};

use crate::game::{
    foundation::{
        clock::Clock,
        folders::Folders,
        job::Jobs,
        navigation::{IsEscapeClaimed, Overlay, Screen},
        notices::Notices,
        schedule::Phase,
    },
    services::{sound::Cue, watch::Watch},
};

#[cfg(test)]
pub use self::{card::Words, state::Caption};
pub use self::{ceremony::Ceremony, props::Prop, state::Adventure, ui::portrait};

/// The part that runs without a window.
pub fn plugin(app: &mut App) {
    app.add_plugins(slots::plugin)
        .add_message::<Deed>()
        .init_resource::<walking::Bearing>()
        .init_resource::<Ceremony>();
    app.add_systems(Update, saving::embark.in_set(Phase::Open));
    app.add_systems(
        Update,
        saving::reload.in_set(Phase::Reload).run_if(resource_exists::<Adventure>),
    );
    // What the jobs find may open a dialog, which only the island shows.
    let collect_jobs = deeds::collect_jobs.run_if(in_state(Screen::Adventure));
    let walk = walking::walk.run_if(in_state(Screen::Adventure));
    app.add_systems(
        Update,
        (
            controls::read_keys,
            walk,
            deeds::arrive,
            deeds::carry_out,
            collect_jobs,
            ceremony::direct.run_if(in_state(Screen::Adventure)),
            controls::claim_escape,
            saving::autosave,
        )
            .chain()
            .in_set(Phase::Act)
            .run_if(resource_exists::<Adventure>),
    );
    app.add_systems(OnExit(Screen::Adventure), |mut claim: ResMut<IsEscapeClaimed>| {
        claim.0 = false
    });
    for screen in [Screen::Title, Screen::Journey, Screen::FreePlay] {
        app.add_systems(OnEnter(screen), |mut commands: Commands| {
            commands.remove_resource::<Adventure>()
        });
    }
}

/// What the player asks for.
#[derive(Message, Clone, Debug)]
pub enum Deed {
    WalkTo(Vec2),
    /// Walk to a thing, and pick it up, talk to it or look at it; in a guided game, open its menu.
    Approach(ThingId),
    /// Pick an item out of the bag, and look at it.
    Hold(ThingId),
    /// Put back the item that is held, or else put the card away.
    Dismiss,
    /// Use an item on a thing, walking there if need be; or, with none, on the player.
    Use {
        item: ThingId,
        on: Option<ThingId>,
    },
    LookAtYourself,
    Ask {
        person: ThingId,
        about: ThingId,
    },
    PickUp(ThingId),
    PutDown(ThingId),
    Perform(story::Action),
    Hint,
    Undo,
    /// Return to the last state that is not known to be lost.
    GoBack,
    /// Ask for a new puzzle in this area; and say so again when asked.
    Regenerate,
    RegenerateAnyway,
}

/// What the adventure needs from the rest of the game.
#[derive(SystemParam)]
struct Services<'w> {
    notices: ResMut<'w, Notices>,
    clock: ResMut<'w, Clock>,
    jobs: Res<'w, Jobs>,
    watch: Res<'w, Watch>,
    folders: Res<'w, Folders>,
    overlay: ResMut<'w, Overlay>,
    screen: ResMut<'w, NextState<Screen>>,
    cues: MessageWriter<'w, Cue>,
}

/// A place on the ground, in the world.
fn on_ground(at: Vec2) -> Vec3 {
    Vec3::new(at.x, 0.0, at.y)
}

/// Whether the island is on the screen.
pub fn is_outdoors(adventure: Option<Res<Adventure>>, screen: Res<State<Screen>>) -> bool {
    adventure.is_some() && *screen == Screen::Adventure
}
