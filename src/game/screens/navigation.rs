//! Which screen is on show, and what lies over it.

use bevy::{ecs::system::SystemParam, prelude::*};

use crate::game::{clock::Clock, notices::Notices};

pub(in crate::game) fn plugin(app: &mut App) {
    app.init_state::<Screen>().init_resource::<Overlay>();
}

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Screen {
    #[default]
    Title,
    FreePlay,
    Playing,
    Adventure,
}

impl Screen {
    pub fn is_play(self) -> bool {
        matches!(self, Self::Playing | Self::Adventure)
    }
}

/// A resource and not a state, so that a change holds for the very next key of the same frame.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Overlay {
    #[default]
    None,
    Pause,
    Help,
    Settings,
    Levels,
    Options,
    NewGame,
    Premise,
    /// The menu of one thing in the world.
    Actions,
    Inventory,
    Journal,
    Regenerate,
    Lost,
    Ending,
}

#[derive(SystemParam)]
pub struct Navigator<'w> {
    screen: Res<'w, State<Screen>>,
    next_screen: ResMut<'w, NextState<Screen>>,
    overlay: ResMut<'w, Overlay>,
    notices: ResMut<'w, Notices>,
    clock: ResMut<'w, Clock>,
}

impl Navigator<'_> {
    pub fn is_at_board(&self) -> bool {
        self.screen.is_play() && *self.overlay == Overlay::None
    }

    pub fn go_to(&mut self, screen: Screen) {
        NextState::set_if_neq(&mut self.next_screen, screen);
        self.show(Overlay::None);
    }

    pub fn show(&mut self, overlay: Overlay) {
        *self.overlay = overlay;
        self.clock.settle();
    }

    pub fn toggle(&mut self, overlay: Overlay) {
        if *self.overlay == overlay {
            self.show(Overlay::None);
        } else if self.offers(overlay) {
            self.show(overlay);
        }
    }

    /// Whether a key may open an overlay now. Over another overlay, Tab must go on moving the focus.
    fn offers(&self, overlay: Overlay) -> bool {
        match overlay {
            Overlay::Help => true,
            Overlay::Inventory | Overlay::Journal => {
                **self.screen == Screen::Adventure && *self.overlay == Overlay::None
            }
            _ => **self.screen == Screen::Playing,
        }
    }

    /// What Esc does: puts away the topmost thing, or opens the menu if there is none.
    pub fn back(&mut self) {
        if self.notices.has_problem() {
            return self.notices.dismiss_all();
        }
        match (**self.screen, *self.overlay) {
            (Screen::Playing | Screen::Adventure, Overlay::None) => self.show(Overlay::Pause),
            (Screen::FreePlay, Overlay::None) => self.go_to(Screen::Title),
            _ => self.close(),
        }
    }

    /// Leaves the overlay that is on show.
    pub fn close(&mut self) {
        let from_pause = *self.overlay == Overlay::Settings && self.screen.is_play();
        self.show(if from_pause { Overlay::Pause } else { Overlay::None });
    }
}
