//! Which screen is on show, and what lies over it.

use bevy::{
    ecs::system::{ScheduleSystem, SystemParam},
    prelude::*,
};
use bevy_egui::EguiPrimaryContextPass;

use super::{clock::Clock, notices::Notices, schedule::Layer};

pub fn plugin(app: &mut App) {
    app.init_state::<Screen>()
        .init_resource::<Overlay>()
        .init_resource::<IsWorkshopOpen>()
        .init_resource::<IsEscapeClaimed>();
}

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Screen {
    #[default]
    Title,
    Journey,
    FreePlay,
    MapLab,
    Playing,
    Adventure,
}

impl Screen {
    pub fn is_play(self) -> bool {
        matches!(self, Self::Playing | Self::Adventure)
    }

    /// Whether it needs the whole window, and leads back to the title.
    pub fn is_page(self) -> bool {
        matches!(self, Self::Journey | Self::FreePlay | Self::MapLab)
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
    Keys,
    /// Those of a gamepad.
    Buttons,
    Credits,
    /// Nothing is drawn, but the buttons round the board take the keys.
    Tools,
    Levels,
    /// The title, author and comments of the level in play.
    About,
    Shelf,
    Options,
    NewGame,
    SavedGames,
    Premise,
    /// The menu of one thing in the world.
    Actions,
    Inventory,
    Journal,
    Regenerate,
    Lost,
    Ending,
}

/// Lets a screen say when its systems draw it.
pub trait AddView {
    fn add_screen<M>(&mut self, screen: Screen, show: impl Systems<M>) -> &mut Self;
    fn add_overlay<M>(&mut self, overlay: Overlay, show: impl Systems<M>) -> &mut Self;
}

pub trait Systems<M>: IntoScheduleConfigs<ScheduleSystem, M> {}
impl<M, S: IntoScheduleConfigs<ScheduleSystem, M>> Systems<M> for S {}

impl AddView for App {
    fn add_screen<M>(&mut self, screen: Screen, show: impl Systems<M>) -> &mut Self {
        self.add_systems(
            EguiPrimaryContextPass,
            show.in_set(Layer::Screen).run_if(in_state(screen)),
        )
    }

    fn add_overlay<M>(&mut self, overlay: Overlay, show: impl Systems<M>) -> &mut Self {
        self.add_systems(
            EguiPrimaryContextPass,
            show.in_set(Layer::Overlay).run_if(resource_equals(overlay)),
        )
    }
}

#[derive(Resource, Default)]
pub struct IsWorkshopOpen(pub bool);

/// Whether the screen has something of its own for Esc to put away before the menu opens.
#[derive(Resource, Default)]
pub struct IsEscapeClaimed(pub bool);

#[derive(SystemParam)]
pub struct Navigator<'w> {
    screen: Res<'w, State<Screen>>,
    next_screen: ResMut<'w, NextState<Screen>>,
    overlay: ResMut<'w, Overlay>,
    workshop: ResMut<'w, IsWorkshopOpen>,
    claim: Res<'w, IsEscapeClaimed>,
    notices: ResMut<'w, Notices>,
    clock: ResMut<'w, Clock>,
}

impl Navigator<'_> {
    /// A system that navigates cannot ask for the clock as well.
    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Whether keys and clicks are for the screen itself.
    pub fn is_at_board(&self) -> bool {
        (self.screen.is_play() || **self.screen == Screen::MapLab) && *self.overlay == Overlay::None
    }

    pub fn screen(&self) -> Screen {
        **self.screen
    }

    pub fn has_problem(&self) -> bool {
        self.notices.has_problem()
    }

    pub fn inform(&mut self, news: &str) {
        self.notices.inform(news);
    }

    pub fn shows(&self, overlay: Overlay) -> bool {
        *self.overlay == overlay
    }

    pub fn is_workshop_open(&self) -> bool {
        self.workshop.0
    }

    pub fn toggle_workshop(&mut self) {
        self.workshop.0 ^= true;
        if self.screen.is_page() {
            self.go_to(Screen::Title);
        } else if matches!(*self.overlay, Overlay::Pause | Overlay::Help) {
            self.show(Overlay::None);
        }
        self.clock.settle();
    }

    pub fn go_to(&mut self, screen: Screen) {
        self.workshop.0 &= !screen.is_page();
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
            Overlay::Tools => self.screen.is_play() && *self.overlay == Overlay::None,
            Overlay::Inventory | Overlay::Journal => {
                **self.screen == Screen::Adventure && *self.overlay == Overlay::None
            }
            _ => **self.screen == Screen::Playing,
        }
    }

    /// The key to print on the Menu button. Esc is shown only on the button that it would press.
    pub fn menu_key(&self) -> &'static str {
        if *self.overlay == Overlay::None && !self.notices.has_problem() && !self.claim.0 {
            "Esc"
        } else {
            ""
        }
    }

    /// Whether Esc is for the screen itself just now.
    pub fn is_escape_claimed(&self) -> bool {
        self.claim.0 && *self.overlay == Overlay::None && !self.notices.has_problem()
    }

    /// What Esc does: puts away the topmost thing, or opens the menu if there is none.
    pub fn back(&mut self) {
        if self.notices.has_problem() {
            return self.notices.dismiss_all();
        }
        match (**self.screen, *self.overlay) {
            (Screen::Playing | Screen::Adventure, Overlay::None) => self.show(Overlay::Pause),
            (page, Overlay::None) if page.is_page() => self.go_to(Screen::Title),
            (Screen::Title, Overlay::None) => self.workshop.0 = false,
            _ => self.close(),
        }
    }

    /// Leaves the overlay that is on show.
    pub fn close(&mut self) {
        self.show(match *self.overlay {
            Overlay::Keys | Overlay::Buttons => Overlay::Settings,
            Overlay::Settings if self.screen.is_play() => Overlay::Pause,
            _ => Overlay::None,
        });
    }
}
