//! A kind's ideas as stops on a trail, a chapter to a row.

use bevy_egui::egui::{self, Align2, Color32, Pos2, Rect, Sense, Shape, Ui, pos2, vec2};
use egui_phosphor::bold as icon;
use itertools::Itertools;
use puzzles::journey::{Chapter, Progress, Wish};

use crate::game::{
    presentation::theme::{
        self,
        widgets::{self, Button},
    },
    screens::progress::Overview,
};

const SIGNPOST: f32 = 170.0;
const LOWEST_ROW: f32 = 100.0;
const NARROWEST_STOP: f32 = 80.0;
const WIDEST_STOP: f32 = 170.0;
const RADIUS: f32 = 23.0;

fn look(progress: Progress) -> (&'static str, &'static str) {
    match progress {
        Progress::Locked => (icon::LOCK_KEY, "Locked"),
        Progress::Ready => (icon::SPARKLE, "Ready to learn"),
        Progress::Learning => (icon::FOOTPRINTS, "Being learnt"),
        Progress::Mastered => (icon::CROWN_SIMPLE, "Mastered"),
        _ => (icon::CHECK, "Known"),
    }
}

/// What is pointed at, and what was pressed.
#[derive(Default)]
struct Visit {
    centres: Vec<Pos2>,
    pointed_at: Option<usize>,
    wish: Option<Wish>,
}

pub(super) fn show(ui: &mut Ui, overview: &Overview, height: f32) -> Option<Wish> {
    let (palette, mut visit) = (theme::palette(ui.ctx()), Visit::default());
    let row = ((height - 12.0) / overview.chapters.len() as f32).max(LOWEST_ROW);
    widgets::scrolling(ui, overview.title, height, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let (ground, arcs) = (ui.painter().add(Shape::Noop), ui.painter().add(Shape::Noop));
        let mut under = Vec::new();
        for chapter in &overview.chapters {
            show_chapter(ui, overview, chapter, row, &mut visit, &mut under);
        }
        ui.painter().set(ground, under);
        let is_locked = |&idea: &usize| overview.ideas[idea].1 == Progress::Locked;
        let leads = visit
            .pointed_at
            .filter(is_locked)
            .into_iter()
            .flat_map(|to| overview.ideas[to].0.after.iter().map(move |&from| (from, to)));
        let arc = |(from, to): (usize, usize)| {
            let [from, to] = [from, to].map(|idea| visit.centres[idea]);
            let points = [from, from.lerp(to, 0.5) - vec2(0.0, 64.0), to];
            egui::epaint::QuadraticBezierShape::from_points_stroke(
                points,
                false,
                Color32::TRANSPARENT,
                (3.0, palette.hint),
            )
            .into()
        };
        ui.painter().set(arcs, leads.map(arc).collect::<Vec<Shape>>());
    });
    let words = match visit.pointed_at.map(|idea| &overview.ideas[idea]) {
        Some((idea, Progress::Locked)) => {
            let before =
                idea.after.iter().map(|&before| format!("“{}”", overview.ideas[before].0.title));
            format!("This comes after {}.", before.format(" and "))
        }
        Some((idea, Progress::Ready)) => format!("Press to learn “{}” now.", idea.title),
        Some((idea, _)) => format!("Press to see it again: “{}”", idea.lesson),
        None => {
            "Your skill, from 0 to 6, is the grade that you usually solve without a hint. Pass a chapter's test to skip it.".into()
        }
    };
    let (line, _) = ui.allocate_exact_size(vec2(ui.available_width(), 44.0), Sense::hover());
    let (key, line) = line.split_top_bottom_at_y(line.top() + 18.0);
    for (place, progress) in (-2_i8..).zip([
        Progress::Locked,
        Progress::Ready,
        Progress::Learning,
        Progress::Known,
        Progress::Mastered,
    ]) {
        let (at, (glyph, name)) =
            (key.center() + vec2(f32::from(place) * 140.0 - 40.0, 0.0), look(progress));
        ui.painter().text(at, Align2::RIGHT_CENTER, glyph, theme::icons(16.0), palette.ink.into());
        ui.painter().text(
            at + vec2(5.0, 0.0),
            Align2::LEFT_CENTER,
            name,
            theme::regular(14.0),
            palette.faint_ink.into(),
        );
    }
    widgets::fitted_text(ui.painter(), line, &words, theme::regular(16.0), palette.faint_ink);
    visit.wish
}

fn show_chapter(
    ui: &mut Ui,
    overview: &Overview,
    chapter: &Chapter,
    row: f32,
    visit: &mut Visit,
    under: &mut Vec<Shape>,
) {
    let (palette, width, count) =
        (theme::palette(ui.ctx()), ui.available_width(), chapter.ideas.len());
    let across = (((width - SIGNPOST) / NARROWEST_STOP) as usize).clamp(1, count);
    let (area, _) =
        ui.allocate_exact_size(vec2(width, row * count.div_ceil(across) as f32), Sense::hover());
    let area = area.shrink2(vec2(0.0, 3.0));
    under.push(Shape::rect_filled(area, 16.0, palette.paper.mixed(palette.grass, 0.3)));

    let post = Rect::from_center_size(
        area.left_top() + vec2(SIGNPOST / 2.0, row / 2.0 - 3.0),
        vec2(SIGNPOST - 20.0, 72.0),
    );
    let (name, below) = post.split_top_bottom_at_y(post.top() + 32.0);
    widgets::fitted_text(ui.painter(), name, &chapter.title, theme::bold(17.0), palette.ink);
    if overview.ideas[chapter.ideas.clone()].iter().all(|idea| idea.1 >= Progress::Known) {
        widgets::fitted_text(ui.painter(), below, "All known", theme::regular(15.0), palette.good);
    } else if ui
        .new_child(egui::UiBuilder::new().max_rect(below.shrink2(vec2(10.0, 0.0))))
        .add(Button::new("Test out").icon(icon::EXAM).size(130.0, 36.0))
        .clicked()
    {
        visit.wish = Some(Wish::Test(chapter.title.clone()));
    }

    let stride = ((width - SIGNPOST) / across as f32).min(WIDEST_STOP);
    for (index, place) in chapter.ideas.clone().enumerate() {
        let (column, line) = ((index % across) as f32, (index / across) as f32);
        let wave = if index % 2 == 0 { -4.0 } else { 4.0 };
        let centre =
            area.min + vec2(SIGNPOST + stride * (column + 0.5), row * (line + 0.5) - 19.0 + wave);
        if let Some(&before) = visit.centres.last().filter(|_| column > 0.0) {
            let is_trodden = overview.ideas[place].1 >= Progress::Learning;
            let colour =
                if is_trodden { palette.good } else { palette.faint_ink.mixed(palette.paper, 0.5) };
            under.extend(Shape::dotted_line(&[before, centre], colour, 10.0, 2.5));
        }
        visit.centres.push(centre);
        show_stop(ui, overview, place, stride, visit);
    }
}

fn show_stop(ui: &mut Ui, overview: &Overview, place: usize, width: f32, visit: &mut Visit) {
    let (palette, centre, (idea, progress)) =
        (theme::palette(ui.ctx()), visit.centres[place], &overview.ideas[place]);
    let area = Rect::from_center_size(centre, egui::Vec2::splat(2.0 * RADIUS));
    let response = ui.interact(area, ui.id().with(&idea.name), Sense::click());
    widgets::record(ui, &idea.title, area);
    let (fill, ink) = match progress {
        _ if overview.at == Some(place) => (palette.accent, palette.on_accent),
        Progress::Locked => (palette.button, palette.faint_ink),
        Progress::Ready | Progress::Learning => (palette.paper, palette.accent),
        Progress::Mastered => (palette.yellow, palette.ink),
        _ => (palette.good, palette.paper),
    };
    if response.hovered() || response.has_focus() {
        visit.pointed_at = Some(place);
        ui.painter().circle_stroke(centre, RADIUS + 4.0, (2.5, palette.ink));
    }
    ui.painter().circle(centre, RADIUS, fill, (2.0, fill.shaded(0.8)));
    let glyph = if overview.at == Some(place) { icon::PLAY } else { look(*progress).0 };
    ui.painter().text(centre, Align2::CENTER_CENTER, glyph, theme::icons(22.0), ink.into());
    let ink = if *progress == Progress::Locked { palette.faint_ink } else { palette.ink };
    let mut title = egui::text::LayoutJob::simple(
        idea.title.clone(),
        theme::regular(if width < 110.0 { 12.5 } else { 14.5 }),
        ink.into(),
        width - 14.0,
    );
    (title.halign, title.wrap.max_rows) = (egui::Align::Center, 2);
    ui.painter().galley(
        pos2(centre.x, area.bottom() + 3.0),
        ui.painter().layout_job(title),
        ink.into(),
    );
    widgets::follow_focus(&response);
    if response.clicked() && *progress != Progress::Locked {
        visit.wish = Some(Wish::Lesson(idea.name.clone()));
    }
}
