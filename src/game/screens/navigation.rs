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
        **self.screen == Screen::Playing && *self.overlay == Overlay::None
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
        } else if overlay == Overlay::Help || **self.screen == Screen::Playing {
            self.show(overlay);
        }
    }

    /// What Esc does: puts away the topmost thing, or opens the menu if there is none.
    pub fn back(&mut self) {
        if self.notices.has_problem() {
            return self.notices.dismiss_all();
        }
        match (**self.screen, *self.overlay) {
            (Screen::Playing, Overlay::None) => self.show(Overlay::Pause),
            (Screen::FreePlay, Overlay::None) => self.go_to(Screen::Title),
            _ => self.close(),
        }
    }

    /// Leaves the overlay that is on show.
    pub fn close(&mut self) {
        let from_pause = *self.overlay == Overlay::Settings && **self.screen == Screen::Playing;
        self.show(if from_pause { Overlay::Pause } else { Overlay::None });
    }
}
