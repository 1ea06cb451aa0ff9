//! Names over things: the one pointed at, the one in reach, placeholders, and all when highlighted.
//! A shut gate that is near, or pointed at, says what it waits for.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, vec2},
};

use crate::game::{
    foundation::navigation::Overlay,
    play::adventure::{Adventure, Ceremony, Prop, on_ground, world::Meshes},
    presentation::{diorama::Stage, panels, theme},
};

const FARTHEST: f32 = 24.0;
const PADDING: egui::Vec2 = vec2(9.0, 4.0);
const GATE_RANGE: f32 = 5.5;
const HERO_HEIGHT: f32 = 1.75;
const BEACON_HEIGHT: f32 = 1.25;

/// Where a point of the world is in the interface, if it is in front of the camera.
fn anchor(top: Vec3, stage: &Stage, context: &egui::Context) -> Option<egui::Pos2> {
    stage
        .is_ahead(top)
        .then(|| egui::Pos2::from((stage.project(top) / context.zoom_factor()).to_array()))
}

/// The parts of the window that hold the hero, whoever is being heard, and what a hint points at.
pub(super) fn kept_clear(
    adventure: &Adventure,
    meshes: &Meshes,
    stage: &Stage,
    context: &egui::Context,
) -> Vec<egui::Rect> {
    let subject = adventure.card.as_ref().and_then(|card| Some(card.subject.as_ref()?.0));
    let heard = adventure
        .props
        .iter()
        .filter(|prop| Some(prop.id) == subject || adventure.is_speaking(prop.id));
    let figures = heard
        .map(|prop| (prop.at, meshes.top_of(prop).y - 0.35))
        .chain([(adventure.player(), HERO_HEIGHT)])
        .chain(adventure.beacon().map(|prop| (prop.at, meshes.summit_of(prop).y + BEACON_HEIGHT)));
    let outline = |(at, height): (Vec2, f32)| {
        let [foot, head, unit] =
            [0.0, height, 1.0].map(|y| anchor(on_ground(at).with_y(y), stage, context));
        Some(egui::Rect::from_two_pos(foot?, head?).expand2(vec2(0.6 * foot?.distance(unit?), 0.0)))
    };
    figures.filter_map(outline).collect()
}

pub(super) fn show(
    mut contexts: EguiContexts,
    adventure: Res<Adventure>,
    stage: Res<Stage>,
    overlay: Res<Overlay>,
    ceremony: Res<Ceremony>,
    meshes: Res<Meshes>,
) -> Result {
    let context = contexts.ctx_mut()?;
    if *overlay != Overlay::None || ceremony.focus().is_some() {
        return Ok(());
    }
    let (story, mut taken) =
        (&adventure.island.story, kept_clear(&adventure, &meshes, &stage, context));
    for (index, way) in adventure.island.ground.ways.iter().enumerate() {
        let is_pointed_at = adventure.pointer.is_some_and(|at| at.distance(way.middle()) < 3.0);
        let notice = (is_pointed_at || adventure.player().distance(way.middle()) < GATE_RANGE)
            .then(|| adventure.gate_notice(index));
        if let Some((words, at)) =
            notice.flatten().zip(anchor(on_ground(way.middle()) + Vec3::Y * 2.4, &stage, context))
        {
            show_label(
                context,
                at,
                if way.is_bridge { "The bridge is up" } else { "The gate is shut" }.into(),
                &words,
                &mut taken,
            );
        }
    }
    let nearest = adventure
        .nearest()
        .filter(|_| !adventure.is_walking || adventure.route.is_empty())
        .filter(|prop| {
            adventure.card.is_none()
                || adventure.holding.is_some()
                || adventure
                    .card
                    .iter()
                    .any(|card| card.subject.as_ref().is_some_and(|it| it.0 == prop.id))
        })
        .map(|prop| prop.id);
    let is_placeholder = |prop: &Prop| adventure.island.models.get(prop.form.item()).is_none();
    let mut named: Vec<&Prop> = adventure
        .usable()
        .filter(|prop| {
            prop.at.distance(adventure.player()) < FARTHEST
                && (adventure.is_highlighting || is_placeholder(prop) || nearest == Some(prop.id))
        })
        .collect();
    named.retain(|prop| Some(prop.id) != adventure.hovered);
    // Later labels make way by rising, so the lowest go first.
    let height = |prop: &Prop| anchor(meshes.top_of(prop), &stage, context).map_or(0.0, |at| at.y);
    named.sort_by(|a, b| height(b).total_cmp(&height(a)));
    named.splice(..0, adventure.hovered.and_then(|id| adventure.prop(id)));
    let enter = theme::prompts::own_key(context, "Enter");
    for prop in named.into_iter().filter(|prop| ceremony.is_at_home(prop)) {
        let Some(at) = anchor(meshes.top_of(prop), &stage, context) else { continue };
        let is_on_card = adventure
            .card
            .as_ref()
            .and_then(|card| card.subject.as_ref())
            .is_some_and(|(id, _)| *id == prop.id);
        let detail = match (Some(prop.id), adventure.holding) {
            (id, Some(item)) if id == adventure.hovered => {
                format!("Try {}", adventure.the(item))
            }
            (id, Some(item)) if id == nearest => format!("{enter}: use {}", adventure.the(item)),
            _ if is_on_card => String::new(),
            (id, _) if id == adventure.hovered => prop.form.description(story).into(),
            (id, _) if id == nearest => enter.clone(),
            _ => String::new(),
        };
        show_label(context, at, prop.form.title(story), &detail, &mut taken);
    }
    Ok(())
}

/// A speech bubble whose tail is at a point. It rises until it is clear of those that are `taken`.
fn show_label(
    context: &egui::Context,
    at: egui::Pos2,
    title: String,
    detail: &str,
    taken: &mut Vec<egui::Rect>,
) {
    let (painter, palette) =
        (context.layer_painter(egui::LayerId::background()), theme::palette(context));
    let title = painter.layout_no_wrap(title, theme::bold(14.5), palette.ink.into());
    let detail = (!detail.is_empty()).then(|| {
        painter.layout(detail.into(), theme::regular(14.0), palette.faint_ink.into(), 260.0)
    });
    let extra = detail.as_ref().map_or(egui::Vec2::ZERO, |detail| detail.size());
    let mut words = Align2::CENTER_BOTTOM.anchor_size(
        at - vec2(0.0, 10.0),
        vec2(title.size().x.max(extra.x), title.size().y + extra.y),
    );
    // Beside a figure it stays near its own thing. Over the figure it could seem to name another.
    if let Some(other) = taken.iter().find(|other| {
        other.height() > other.width()
            && other.intersects(words.expand2(PADDING))
            && at.y > other.top() + 12.0
    }) {
        let gap = PADDING.x + 2.0;
        let shift = if at.x < other.center().x {
            other.left() - gap - words.right()
        } else {
            other.right() + gap - words.left()
        };
        words = words.translate(vec2(shift, 0.0));
    }
    while let Some(other) = taken.iter().find(|other| other.intersects(words.expand2(PADDING))) {
        words = words.translate(vec2(0.0, other.top() - words.bottom() - PADDING.y - 2.0));
    }
    // The window's edges and the panels would cut it off.
    let room = theme::room(context).shrink2(PADDING + vec2(4.0, 4.0));
    if room.contains(at) {
        let overhang = vec2((words.right() + panels::REACH - room.right()).max(0.0), 0.0);
        words = words.translate((room.min - words.min).max(egui::Vec2::ZERO) - overhang);
    }
    for panel in
        ["goal", "card"].into_iter().filter_map(|name| theme::widgets::shown_area(context, name))
    {
        if panel.intersects(words.expand2(PADDING))
            && panel.center().x < context.content_rect().center().x
        {
            words = words.translate(vec2(panel.right() + PADDING.x + 4.0 - words.left(), 0.0));
        }
    }
    taken.push(words.expand2(PADDING));
    painter.rect_filled(words.expand2(PADDING), 9, palette.paper);
    // A long tail is thin, for it passes over other labels.
    let (root, spread) = (
        egui::pos2(at.x.max(words.left()).min(words.right()), words.bottom() + 3.0),
        if at.y - words.bottom() > 12.0 { 1.5 } else { 6.0 },
    );
    painter.add(egui::Shape::convex_polygon(
        vec![at, root - vec2(spread, 0.0), root + vec2(spread, 0.0)],
        palette.paper,
        egui::Stroke::NONE,
    ));
    if let Some(detail) = detail {
        painter.galley(
            words.center_bottom() - vec2(extra.x / 2.0, extra.y),
            detail,
            palette.faint_ink.into(),
        );
    }
    painter.galley(words.center_top() - vec2(title.size().x / 2.0, 0.0), title, palette.ink.into());
}
