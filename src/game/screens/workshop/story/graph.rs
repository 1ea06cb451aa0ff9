//! The areas as a map, and the puzzle of one of them as a graph of steps.

use bevy::math::{Rect as Bounds, Vec2};
use bevy_egui::egui::{self, Rect, Sense, Ui, pos2, vec2};
use content::{
    island::Island,
    palette::{Colour, Palette},
};
use egui_phosphor::bold as icon;
use itertools::Itertools;
use puzzles::story::{Name, Puzzle};

use super::Shop;
use crate::game::{
    foundation::opening::{Embark, Opening},
    play::adventure::Adventure,
    presentation::theme::{self, forms, widgets},
};

const MAP_WIDTH: f32 = 190.0;
const STEP_HEIGHT: f32 = 44.0;
const STEP_GAP: f32 = 20.0;

#[derive(Clone, Copy)]
enum Status {
    Done,
    Available,
    Waiting,
}

impl Status {
    fn look(self, palette: &Palette) -> (&'static str, Colour) {
        match self {
            Self::Done => (icon::CHECK, palette.good),
            Self::Available => (icon::PLAY, palette.accent),
            Self::Waiting => (icon::LOCK_SIMPLE, palette.faint_ink),
        }
    }
}

pub(super) fn show(
    ui: &mut Ui,
    draft: Option<&Island>,
    chosen: &mut Option<Name>,
    shop: &mut Shop,
) {
    let adventure = shop.game.adventure.as_deref();
    let Some(island) = adventure.map(|adventure| &*adventure.island).or(draft) else {
        return forms::note(ui, "There is nothing to show until the story can be read.");
    };
    let palette = theme::palette(ui.ctx());
    ui.horizontal(|ui| {
        for (status, name) in
            [(Status::Done, "done"), (Status::Available, "available"), (Status::Waiting, "waiting")]
        {
            let ((glyph, colour), (area, _)) =
                (status.look(&palette), ui.allocate_exact_size(vec2(26.0, 26.0), Sense::hover()));
            widgets::badge(ui.painter(), area.center(), glyph, colour);
            ui.label(name);
        }
    });
    let (map, steps) =
        ui.available_rect_before_wrap().split_left_right_at_x(ui.max_rect().left() + MAP_WIDTH);
    show_map(ui, map, island, adventure, chosen);
    let ui =
        &mut ui.new_child(egui::UiBuilder::new().max_rect(steps.with_min_x(steps.left() + 10.0)));
    let Some(adventure) = adventure else {
        forms::note(ui, "The steps of the puzzle in play show here.");
        if forms::chip(ui, "Play this story", icon::PLAY, true) {
            shop.game.openings.write(Opening::Adventure(Embark {
                folder: shop.folder.cloned(),
                ..Embark::default()
            }));
        }
        return;
    };
    let area = chosen.as_ref().unwrap_or(adventure.here());
    forms::subheading(ui, adventure.area_title(area));
    match adventure.now.game.puzzle(area) {
        Some(puzzle) => {
            forms::note(ui, format!("Goal: {}", puzzle.goal()));
            egui::ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| show_steps(ui, puzzle, adventure));
        }
        None if adventure.now.game.is_solved(area) => forms::note(ui, "Its goal has been met."),
        None => forms::note(ui, "Its puzzle is made when it unlocks."),
    }
}

fn show_map(
    ui: &mut Ui,
    area: Rect,
    island: &Island,
    adventure: Option<&Adventure>,
    chosen: &mut Option<Name>,
) {
    let (palette, sites) = (theme::palette(ui.ctx()), &island.ground.sites);
    let bounds = sites
        .iter()
        .fold(Bounds::EMPTY, |bounds, site| bounds.union_point(site.centre))
        .inflate(0.1);
    let inside = area.shrink(44.0);
    let place = |at: Vec2| inside.lerp_inside(((at - bounds.min) / bounds.size()).to_array());
    ui.painter().rect_filled(area, 10.0, palette.daylight);
    for way in &island.ground.ways {
        ui.painter()
            .line_segment(way.sites.map(|site| place(sites[site].centre)), (4.0, palette.gravel));
    }
    for site in sites {
        let status = match adventure.map(|adventure| &adventure.now.game) {
            Some(game) if game.is_solved(&site.name) => Status::Done,
            Some(game) if game.is_unlocked(&site.name) => Status::Available,
            None if island.story.area(&site.name).is_some_and(|area| area.start) => {
                Status::Available
            }
            _ => Status::Waiting,
        };
        let (plot, (glyph, colour)) =
            (Rect::from_center_size(place(site.centre), vec2(78.0, 58.0)), status.look(&palette));
        let is_shown = chosen.as_ref().or(adventure.map(Adventure::here)) == Some(&site.name);
        ui.painter().rect(
            plot,
            14.0,
            palette.paper,
            (if is_shown { 2.5 } else { 0.0 }, palette.ink),
            egui::StrokeKind::Inside,
        );
        widgets::badge(ui.painter(), plot.center() - vec2(0.0, 10.0), glyph, colour);
        widgets::fitted_text(
            ui.painter(),
            plot.with_min_y(plot.center().y).shrink(3.0),
            &site.name,
            theme::bold(13.0),
            palette.ink,
        );
        if ui.interact(plot, ui.id().with(&site.name), Sense::click()).clicked() {
            *chosen = Some(site.name.clone());
        }
    }
}

/// Each step stands one row under the lowest of those that it waits for.
fn show_steps(ui: &mut Ui, puzzle: &Puzzle, adventure: &Adventure) {
    let (palette, steps, story) =
        (theme::palette(ui.ctx()), puzzle.steps(), &adventure.island.story);
    let mut rows = Vec::<usize>::new();
    for step in steps {
        rows.push(
            step.after
                .iter()
                .filter_map(|&earlier| Some(rows.get(earlier)? + 1))
                .max()
                .unwrap_or(0),
        );
    }
    let height = rows.iter().max().map_or(0.0, |last| (last + 1) as f32 * (STEP_HEIGHT + STEP_GAP));
    let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let card = |index: usize| {
        let beside = |range: std::ops::Range<usize>| {
            rows[range].iter().filter(|&&row| row == rows[index]).count() as f32
        };
        let pitch = area.width() / beside(0..rows.len());
        let centre = pos2(
            area.left() + pitch * (beside(0..index) + 0.5),
            area.top() + 8.0 + rows[index] as f32 * (STEP_HEIGHT + STEP_GAP) + STEP_HEIGHT / 2.0,
        );
        Rect::from_center_size(centre, vec2((pitch - 10.0).min(190.0), STEP_HEIGHT))
    };
    for (index, step) in steps.iter().enumerate() {
        let after = || step.after.iter().filter(|&&earlier| earlier < index);
        // A link that two others already imply is only clutter.
        for &earlier in
            after().filter(|earlier| after().all(|&other| !steps[other].after.contains(earlier)))
        {
            let (from, to) = (card(earlier).center_bottom(), card(index).center_top());
            ui.painter().line_segment([from, to], (2.0, palette.faint_ink));
        }
    }
    for (index, step) in steps.iter().enumerate() {
        let is_leaf = puzzle.leaves().any(|(leaf, _)| leaf == index);
        let (glyph, colour) = if step.is_done {
            Status::Done
        } else if is_leaf {
            Status::Available
        } else {
            Status::Waiting
        }
        .look(&palette);
        let (card, rule) = (card(index), step.rule(story).map(|rule| &story.rules()[rule]));
        ui.painter().rect(card, 9.0, palette.button, (2.0, colour), egui::StrokeKind::Inside);
        let (upper, lower) = card.shrink2(vec2(6.0, 3.0)).split_top_bottom_at_fraction(0.55);
        let inputs = rule.iter().flat_map(|rule| &rule.inputs).map(|term| term.kind()).join(" + ");
        widgets::fitted_text(
            ui.painter(),
            upper.with_min_x(upper.left() + 12.0),
            rule.map_or("", |rule| &rule.action),
            theme::bold(13.0),
            palette.ink,
        );
        widgets::fitted_text(ui.painter(), lower, &inputs, theme::regular(12.0), palette.faint_ink);
        widgets::badge(ui.painter(), card.left_top() + vec2(7.0, 6.0), glyph, colour);
        ui.interact(card, ui.id().with(index), Sense::hover())
            .on_hover_text(rule.map(ToString::to_string).unwrap_or_default());
    }
}
