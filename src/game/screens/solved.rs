//! The card that takes the tools' place when a puzzle is solved.

use bevy_egui::egui::{Align2, Context, Margin, vec2};
use egui_phosphor::bold as icon;

use crate::game::{
    foundation::action::Action,
    play::session::{Session, Table},
    presentation::{
        boards::Board,
        theme::{
            self, MARGIN,
            widgets::{self, Button},
        },
    },
};

pub(super) fn show<K: Board>(
    context: &Context,
    table: &Table<K>,
    session: &Session<K>,
) -> Option<Action> {
    let tally = session.tally();
    let describe = |counts: &[u32]| {
        let parts: Vec<String> =
            tally.iter().zip(counts).map(|((name, _), count)| format!("{name}: {count}")).collect();
        parts.join(" · ")
    };
    let counts: Vec<u32> = tally.iter().map(|(_, count)| *count).collect();
    let verdict = match table.best.get(&session.code) {
        _ if table.lock.is_some() => "The way is open.".to_owned(),
        _ if session.is_untouched() => "This one starts out solved.".to_owned(),
        _ if session.assisted => "With help. Replay it to set a best result.".to_owned(),
        _ if session.beat_best => "That beats your best!".to_owned(),
        Some(best) if *best < counts => format!("Your best is {}", describe(best)),
        _ => "Kept as your best result.".to_owned(),
    };
    let next = match (&table.lock, table.next_level()) {
        (Some(_), _) => "Carry on",
        (_, Some(_)) => "Next level",
        _ => "Next puzzle",
    };
    let buttons = [
        (
            Button::new("Share").icon(icon::COPY).key("Ctrl+C").stacked().size(84.0, 64.0),
            Action::Copy,
        ),
        (
            Button::new("Replay")
                .icon(icon::ARROW_COUNTER_CLOCKWISE)
                .key("Backspace")
                .stacked()
                .size(84.0, 64.0),
            Action::Restart,
        ),
        (
            Button::new(next).icon(icon::ARROW_RIGHT).key("Enter").size(0.0, 64.0).primary(true),
            Action::Next,
        ),
    ];
    widgets::pinned(context, "solved", Align2::CENTER_BOTTOM, vec2(0.0, -MARGIN - 10.0), |ui| {
        let mut pressed = None;
        widgets::sheet(context).corner_radius(22).inner_margin(Margin::symmetric(20, 14)).show(
            ui,
            |ui| {
                ui.spacing_mut().interact_size.y = 88.0;
                ui.horizontal(|ui| {
                    ui.label(widgets::icon(icon::SEAL_CHECK, 54.0, theme::palette(context).good));
                    ui.vertical(|ui| {
                        ui.set_width(310.0);
                        ui.spacing_mut().item_spacing.y = 0.0;
                        ui.label(widgets::heading("Solved!", 30.0));
                        ui.label(describe(&counts));
                        ui.label(widgets::faint(context, verdict, 15.0));
                    });
                    for (button, action) in buttons {
                        if ui.add(button.beside_board()).clicked() {
                            pressed = Some(action);
                        }
                    }
                });
            },
        );
        pressed
    })
}
