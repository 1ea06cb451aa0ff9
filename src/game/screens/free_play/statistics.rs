//! For each kind: the skill over time, the ideas mastered, and the puzzles solved at each grade.

use bevy_egui::egui::{self, Ui, vec2};
use egui_phosphor::bold as icon;
use puzzles::{Difficulty, journey::Progress};

use super::{BODY_HEIGHT, Offer};
use crate::game::{
    play::session::Outcome,
    presentation::{
        panels::caption,
        theme::{
            self, forms, plots,
            widgets::{self, Button},
        },
    },
    screens::progress::{Overview, Overviews},
};

const KINDS: f32 = 200.0;
const IDEAS: f32 = 220.0;
const HEIGHT: f32 = BODY_HEIGHT - 32.0;

pub(super) fn show(ui: &mut Ui, offers: &[Offer], overviews: &Overviews, chosen: &mut usize) {
    widgets::sheet(ui.ctx()).inner_margin(14).show(ui, |ui| {
        ui.set_min_size(vec2(ui.available_width(), HEIGHT));
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                for (index, offer) in offers.iter().enumerate() {
                    let played = overviews.0.get(offer.kind).filter(|it| !it.history.is_empty());
                    let skill = played.map(|it| format!("{:.1}", it.skill)).unwrap_or_default();
                    let button = Button::new(offer.about.title).note(&skill).size(KINDS, 44.0);
                    if ui.add(button.primary(index == *chosen)).clicked() {
                        *chosen = index;
                    }
                }
            });
            let Some(overview) = overviews.0.get(offers[*chosen].kind) else { return };
            let width = ui.available_width() - IDEAS - 10.0;
            ui.vertical(|ui| {
                ui.set_width(width);
                show_skill(ui, overview, vec2(width, HEIGHT - 100.0));
                show_grades(ui, &offers[*chosen], width);
            });
            ui.vertical(|ui| show_ideas(ui, overview));
        });
    });
}

fn show_skill(ui: &mut Ui, overview: &Overview, size: egui::Vec2) {
    ui.spacing_mut().item_spacing.y = 4.0;
    if overview.history.is_empty() {
        let words =
            widgets::faint(ui.ctx(), "Solve a puzzle, and your skill is plotted here.", 16.0);
        ui.add_sized(size + vec2(0.0, 30.0), egui::Label::new(words));
        return;
    }
    ui.label(widgets::heading("Skill over time", 17.0));
    let day = |&(at, _): &(u64, f64)| {
        let time = jiff::Timestamp::from_millisecond(at as i64).unwrap_or_default();
        time.to_zoned(jiff::tz::TimeZone::system()).strftime("%-d %b %Y").to_string()
    };
    let [first, last] = [overview.history.first(), overview.history.last()]
        .map(|it| it.map(day).unwrap_or_default());
    let across = if first == last {
        format!("puzzles, on {last}")
    } else {
        format!("puzzles, from {first} to {last}")
    };
    plots::trend(ui, overview.title, size, &across, overview.history.iter().map(|point| point.1));
}

fn show_grades(ui: &mut Ui, offer: &Offer, width: f32) {
    ui.horizontal(|ui| {
        for grade in Difficulty::ALL {
            let [begun, finished, alone] = [Outcome::Begun, Outcome::Helped, Outcome::Solved]
                .map(|least| offer.results.played.count(grade, least));
            let (upper, lower) =
                (format!("Grade {grade}: {finished}/{begun}"), format!("{alone} without help"));
            caption(ui, width / 5.0 - 10.0, &upper, &lower);
        }
    });
    ui.vertical_centered(|ui| forms::note(ui, "Free play and daily puzzles: solved / begun."));
}

fn show_ideas(ui: &mut Ui, overview: &Overview) {
    let (palette, mastered) = (theme::palette(ui.ctx()), overview.count(Progress::Mastered));
    ui.label(widgets::heading(
        format!("{mastered} of {} ideas mastered", overview.ideas.len()),
        17.0,
    ));
    widgets::scrolling(ui, "ideas", HEIGHT - 40.0, |ui| {
        widgets::scroll_by_keys(ui);
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (1.0, 20.0);
        for (idea, progress) in &overview.ideas {
            let (glyph, colour) = match progress {
                Progress::Mastered => (icon::CROWN_SIMPLE, palette.ink),
                Progress::Known => (icon::CHECK, palette.good),
                _ => (icon::DOT_OUTLINE, palette.faint_ink),
            };
            ui.horizontal(|ui| {
                ui.label(widgets::icon(glyph, 15.0, colour));
                ui.add(
                    egui::Label::new(egui::RichText::new(&idea.title).size(14.5).color(colour))
                        .truncate(),
                );
            });
        }
    });
}
