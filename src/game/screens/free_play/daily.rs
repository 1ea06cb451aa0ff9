//! The daily puzzles: a calendar of past days, and the chosen day's cards.

use bevy_egui::egui::{self, Align2, Rect, Sense, Ui, vec2};
use egui_phosphor::bold as icon;
use itertools::Itertools;
use jiff::{ToSpan, civil::Date};
use puzzles::Difficulty;

use super::{BODY_HEIGHT, Offer, cards};
use crate::game::{
    foundation::{daily, opening::Opening},
    play::session::Outcome,
    presentation::theme::{
        self,
        widgets::{self, Button},
    },
};

const DAY: egui::Vec2 = vec2(38.0, 33.0);
const WIDTH: f32 = 7.0 * (DAY.x + 2.0) - 2.0;
/// The seeds of earlier days would not be known for dates.
const FIRST_DAY: Date = jiff::civil::date(2000, 1, 1);

fn streak(offers: &[Offer]) -> usize {
    daily::streak(daily::today(), |day| {
        offers.iter().any(|offer| offer.results.played.has_solved(day))
    })
}

fn in_a_row(days: usize) -> String {
    format!("{days} {} in a row", if days == 1 { "day" } else { "days" })
}

fn status(offer: &Offer, day: Date) -> &'static str {
    match offer.results.played.daily(day) {
        None => "Not played yet",
        Some(Outcome::Begun) => "Begun",
        Some(Outcome::Helped) => "Solved with help",
        Some(Outcome::Solved) => "Solved",
    }
}

/// `chosen` is absent while it is today.
pub(super) fn show(ui: &mut Ui, offers: &[Offer], chosen: &mut Option<Date>) -> Option<Opening> {
    let today = daily::today();
    let mut day = chosen.unwrap_or(today);
    let row = ui.horizontal_top(|ui| {
        widgets::sheet(ui.ctx()).inner_margin(10).show(ui, |ui| {
            ui.set_width(WIDTH);
            ui.set_height(BODY_HEIGHT - 24.0);
            ui.vertical(|ui| show_calendar(ui, offers, today, &mut day));
        });
        let caption = format!(
            "{}, at grade {}. The same for everyone; Monday is the easiest and Sunday the hardest.",
            day.strftime("%A %-d %B"),
            Difficulty::nearest(daily::rating(day))
        );
        let describe = |offer: &Offer| {
            let run = match daily::streak(today, |day| offer.results.played.has_solved(day)) {
                0 => String::new(),
                days => format!("\n{}", in_a_row(days)),
            };
            (format!("{}{run}", status(offer, day)), offer.results.played.has_solved(day))
        };
        ui.vertical(|ui| cards::show_row(ui, offers, &caption, describe)).inner
    });
    *chosen = Some(day).filter(|&day| day != today);
    row.inner.map(|kind| Opening::Daily { kind, day })
}

fn show_calendar(ui: &mut Ui, offers: &[Offer], today: Date, chosen: &mut Date) {
    let (palette, first) = (theme::palette(ui.ctx()), chosen.first_of_month());
    ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
    ui.spacing_mut().interact_size.y = 16.0;
    let label = |ui: &mut Ui, size, text: &str, font, colour| {
        let (area, _) = ui.allocate_exact_size(size, Sense::hover());
        widgets::fitted_text(ui.painter(), area, text, font, colour);
    };
    let turn = |ui: &mut Ui, name, glyph, is_open: bool| {
        let button = ui.add(Button::new("").icon(glyph).size(DAY.x, 30.0).enabled(is_open));
        widgets::record(ui, name, button.rect);
        button.clicked()
    };
    ui.horizontal(|ui| {
        if turn(ui, "Earlier", icon::CARET_LEFT, first > FIRST_DAY) {
            *chosen = first.saturating_sub(1.day());
        }
        let month = first.strftime("%B %Y").to_string();
        label(ui, vec2(WIDTH - 2.0 * (DAY.x + 2.0), 30.0), &month, theme::bold(17.0), palette.ink);
        if turn(ui, "Later", icon::CARET_RIGHT, first.last_of_month() < today) {
            *chosen = first.saturating_add(1.month()).last_of_month().min(today);
        }
    });
    ui.horizontal(|ui| {
        for name in ["Mo", "Tu", "We", "Th", "Fr", "Sa", "Su"] {
            label(ui, vec2(DAY.x, 18.0), name, theme::regular(13.0), palette.faint_ink);
        }
    });
    let monday = first.saturating_sub(i64::from(first.weekday().to_monday_zero_offset()).days());
    for week in &monday.series(1.day()).take(42).chunks(7) {
        ui.horizontal(|ui| {
            for day in week {
                if day.month() != first.month() {
                    ui.allocate_space(DAY);
                } else if show_day(ui, offers, day, day == *chosen, day <= today) {
                    *chosen = day;
                }
            }
        });
    }
    ui.add_space(8.0);
    ui.horizontal(|ui| {
        let days = streak(offers);
        label(
            ui,
            vec2(24.0, 34.0),
            icon::FIRE,
            theme::icons(21.0),
            if days > 0 { palette.accent } else { palette.faint_ink },
        );
        label(ui, vec2(126.0, 34.0), &in_a_row(days), theme::bold(15.0), palette.ink);
        let has_result = offers.iter().any(|offer| offer.results.played.has_solved(*chosen));
        if ui.add(Button::new("Copy result").size(122.0, 34.0).enabled(has_result)).clicked() {
            let lines = offers
                .iter()
                .map(|offer| format!("{}: {}", offer.about.title, status(offer, *chosen)));
            let day = chosen.strftime("%a %-d %b %Y");
            ui.copy_text(format!(
                "Puzzlewright daily · {day}\n{}\n{}",
                lines.format("\n"),
                in_a_row(days)
            ));
        }
    });
}

/// A day has a dot for each kind that was solved. Says whether it was pressed.
fn show_day(ui: &mut Ui, offers: &[Offer], day: Date, is_chosen: bool, has_come: bool) -> bool {
    let palette = theme::palette(ui.ctx());
    let solved = offers.iter().filter(|offer| offer.results.played.has_solved(day)).count();
    let (fill, ink) = match solved {
        _ if is_chosen => (palette.accent, palette.on_accent),
        _ if !has_come => {
            (palette.paper.mixed(palette.button, 0.3), palette.faint_ink.mixed(palette.paper, 0.5))
        }
        0 => (palette.button, palette.ink),
        _ => (palette.good, palette.paper),
    };
    let sense = if has_come { Sense::click() } else { Sense::hover() };
    let response = widgets::pressable(ui, &day.to_string(), DAY, sense, fill);
    let Rect { min, max } = response.rect;
    let number = response.rect.center() - vec2(0.0, 3.0);
    ui.painter().text(number, Align2::CENTER_CENTER, day.day(), theme::bold(14.0), ink.into());
    for dot in 0..solved {
        let x = min.x.midpoint(max.x) + 6.0 * (dot as f32 - (solved - 1) as f32 / 2.0);
        ui.painter().circle_filled(egui::pos2(x, max.y - 6.0), 2.0, ink);
    }
    response.clicked()
}
