//! A kind's own choices for its next puzzle.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use egui_phosphor::bold as icon;

use crate::game::{
    foundation::{
        action::Action,
        navigation::{AddView, Navigator, Overlay},
    },
    play::session::{Table, is_played},
    presentation::{
        boards::Board,
        theme::widgets::{self, Button},
    },
};

pub fn plugin(app: &mut App) {
    puzzles::for_each_kind!(K => {
        app.add_overlay(Overlay::Options, show::<K>.run_if(is_played::<K>))
    });
}

fn show<K: Board>(
    mut contexts: EguiContexts,
    mut table: ResMut<Table<K>>,
    mut navigator: Navigator,
    mut actions: MessageWriter<Action>,
) -> Result {
    let Some(show_options) = K::OPTIONS else {
        navigator.close();
        return Ok(());
    };
    let mut is_done = false;
    is_done |= widgets::dialog(contexts.ctx_mut()?, "Options for new puzzles", 740.0, |ui| {
        show_options(ui, &mut table.variant);
        ui.add_space(8.0);
        ui.horizontal(|ui| {
            let make =
                ui.add(Button::new("Make one").icon(icon::SPARKLE).size(220.0, 46.0).primary(true));
            widgets::focus_by_default(&make);
            actions.write_batch(make.clicked().then_some(Action::NewPuzzle));
            is_done = ui.add(Button::new("Close").key("Esc").size(160.0, 46.0)).clicked()
                || make.clicked();
        });
    });
    if is_done {
        navigator.close();
    }
    Ok(())
}
