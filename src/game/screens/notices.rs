//! Notices, stacked under the top right panel.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts, EguiPrimaryContextPass,
    egui::{self, Align2, RichText, Ui, vec2},
};
use egui_phosphor::bold as icon;

use crate::game::{
    foundation::{
        clock::Clock,
        doorway::Doorway,
        notices::{Notice, Notices},
        schedule::Layer,
    },
    presentation::{
        panels,
        remark::{self, Remark, Tone},
        theme::{
            self, MARGIN,
            widgets::{self, Button},
        },
    },
};

const PROBLEM_WIDTH: f32 = 380.0;
const DETAILS_HEIGHT: f32 = 170.0;
/// More than this many lines would only slow the game; `check` lists them all.
const MOST_DETAILS: usize = 100;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(Layer::Notices));
}

fn show(
    mut contexts: EguiContexts,
    mut notices: ResMut<Notices>,
    doorway: Res<Doorway>,
    clock: Res<Clock>,
) -> Result {
    let context = contexts.ctx_mut()?;
    if doorway.is_slow(&clock) {
        remark::show(
            context,
            &Remark::new(Tone::Busy, "Opening…"),
            theme::room(context).height() / 2.0,
        );
    }
    let (mut top, mut dismissed) = (MARGIN, None);
    // The tools unfold where the notices stand.
    for notice in notices.iter().filter(|_| !panels::is_unfolded(context)) {
        let area = egui::Area::new(egui::Id::new((
            &notice.topic,
            &notice.heading,
            &notice.details.first(),
        )))
        .order(egui::Order::Tooltip)
        .anchor(Align2::RIGHT_TOP, vec2(-panels::REACH, top))
        .constrain_to(theme::room(context))
        .fade_in(false);
        let shown = area.show(context, |ui| {
            let sheet = widgets::sheet(context).inner_margin(12);
            if !notice.is_problem {
                let text = ui.painter().layout(
                    notice.heading.clone(),
                    theme::regular(17.0),
                    theme::palette(context).ink.into(),
                    width(context).max(theme::room(context).width() / 2.0),
                );
                sheet.show(ui, |ui| ui.label(text));
            } else if sheet
                .stroke((2.0, theme::palette(context).bad))
                .show(ui, |ui| show_problem(ui, notice))
                .inner
            {
                dismissed = Some(notice.topic.clone());
            }
        });
        top += shown.response.rect.height() + 10.0;
    }
    if let Some(topic) = dismissed {
        notices.clear(&topic);
    }
    Ok(())
}

fn width(context: &egui::Context) -> f32 {
    PROBLEM_WIDTH.min(theme::room(context).width() - 3.0 * MARGIN - panels::REACH)
}

/// Says whether it was dismissed.
fn show_problem(ui: &mut Ui, notice: &Notice) -> bool {
    ui.set_width(width(ui.ctx()));
    ui.horizontal_top(|ui| {
        ui.label(widgets::icon(icon::WARNING, 22.0, theme::palette(ui.ctx()).bad));
        ui.add(egui::Label::new(widgets::heading(&notice.heading, 16.0)).wrap());
    });
    egui::ScrollArea::vertical().max_height(DETAILS_HEIGHT).show(ui, |ui| {
        for detail in notice.details.iter().take(MOST_DETAILS) {
            ui.label(RichText::new(widgets::quoted(detail)).size(15.0));
        }
    });
    ui.add(Button::new("Dismiss").key("Esc").size(0.0, 34.0).beside_board()).clicked()
}
