//! The Journey's page: for each kind, the map of its ideas and the way on.

mod map;

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Ui, vec2},
};
use egui_phosphor::bold as icon;
use puzzles::journey::{Progress, Wish};

use super::progress::{Overview, Overviews};
use crate::game::{
    foundation::{
        navigation::{AddView, Navigator, Screen},
        opening::Opening,
    },
    presentation::{
        panels::caption,
        theme::widgets::{self, Button},
    },
};

const WIDEST: f32 = 1160.0;
/// The height of all but the map.
const CHROME: f32 = 244.0;

pub fn plugin(app: &mut App) {
    app.add_screen(Screen::Journey, show);
}

/// The kind that the player picked, and when any was last played by then.
type Picked = Option<(&'static str, Option<u64>)>;

fn show(
    mut contexts: EguiContexts,
    overviews: Res<Overviews>,
    mut navigator: Navigator,
    mut openings: MessageWriter<Opening>,
    mut picked: Local<Picked>,
) -> Result {
    let (context, kinds) = (contexts.ctx_mut()?, puzzles::kind_names());
    let played = |kind: &&str| Some(overviews.0.get(kind)?.history.last()?.0);
    let latest = kinds.iter().copied().rev().max_by_key(played).unwrap_or_default();
    let kind = picked.filter(|(_, then)| *then == played(&latest)).map_or(latest, |(kind, _)| kind);
    let Some(overview) = overviews.0.get(kind) else { return Ok(()) };
    let window = context.content_rect();
    widgets::pinned(context, "journey", Align2::CENTER_CENTER, vec2(0.0, 0.0), |ui| {
        widgets::sheet(context).corner_radius(22).inner_margin(16).show(ui, |ui| {
            ui.set_width((window.width() - 64.0).min(WIDEST));
            ui.horizontal(|ui| {
                ui.add_sized([170.0, 44.0], egui::Label::new(widgets::heading("Journey", 34.0)));
                let width = ((ui.available_width() + 10.0) / kinds.len() as f32 - 11.0).floor();
                for (&each, shown) in
                    kinds.iter().filter_map(|each| Some((each, overviews.0.get(each)?)))
                {
                    if ui
                        .add(Button::new(shown.title).size(width, 44.0).primary(each == kind))
                        .clicked()
                    {
                        *picked = Some((each, played(&latest)));
                    }
                }
            });
            let wish = map::show(ui, overview, (window.height() - CHROME).min(520.0)).map(Some);
            let chosen = ui.horizontal(|ui| {
                if ui
                    .add(Button::new("Back").icon(icon::ARROW_LEFT).key("Esc").size(130.0, 52.0))
                    .clicked()
                {
                    navigator.go_to(Screen::Title);
                }
                show_way_on(ui, overview)
            });
            openings.write_batch(wish.or(chosen.inner).map(|wish| Opening::Journey { kind, wish }));
        });
    });
    Ok(())
}

/// Says whether to play, and with what wish.
fn show_way_on(ui: &mut Ui, overview: &Overview) -> Option<Option<Wish>> {
    let is_begun = !overview.history.is_empty();
    let skill = if is_begun { format!("{:.1}", overview.skill) } else { "?".into() };
    caption(ui, 70.0, &skill, "your skill");
    let known = format!("{} of {}", overview.count(Progress::Known), overview.ideas.len());
    caption(ui, 90.0, &known, "ideas known");
    let mut chosen = None;
    let go_width = 250.0;
    let wishes = [("Easier", icon::FEATHER, Wish::Easier), ("Harder", icon::FIRE, Wish::Harder)];
    caption(ui, ui.available_width() - go_width - 2.0 * 130.0 - 12.0, &overview.next, "comes next");
    for (label, glyph, wish) in wishes {
        if ui.add(Button::new(label).icon(glyph).size(120.0, 44.0).enabled(is_begun)).clicked() {
            chosen = Some(Some(wish));
        }
    }
    let go =
        Button::new(if is_begun { "Continue" } else { "Begin" }).icon(icon::PLAY).primary(true);
    let go = ui.add(go.size(go_width, 52.0));
    widgets::focus_by_default(&go);
    chosen.or(go.clicked().then_some(None))
}
