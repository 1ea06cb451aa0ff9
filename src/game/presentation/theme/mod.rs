//! Dresses egui in the palette: fonts, colours, spacing and scale.

mod fonts;
pub mod forms;
pub mod plots;
pub mod prompts;
pub mod widgets;

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::{
    EguiContext, EguiPreUpdateSet,
    egui::{self, Color32, FontFamily, FontId, TextStyle},
};
use content::palette::Palette;

use crate::game::{
    foundation::clock::Clock,
    services::{reload::Live, settings::Settings},
};

/// The gap between the panels and the window's edge.
pub const MARGIN: f32 = 14.0;
/// The screens are laid out to fit this many points, and the interface shrinks rather than clip.
const SMALLEST_LAYOUT: Vec2 = Vec2::new(960.0, 600.0);
/// In a window larger than this, the interface grows with it.
const USUAL_LAYOUT: Vec2 = Vec2::new(1280.0, 760.0);

pub fn plugin(app: &mut App) {
    app.add_plugins((
        fonts::plugin,
        prompts::plugin,
        widgets::focus::plugin,
        widgets::reach::plugin,
    ));
    app.add_systems(
        PreUpdate,
        restyle.after(EguiPreUpdateSet::InitContexts).before(EguiPreUpdateSet::BeginPass),
    );
}

pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

pub fn icons(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("icons".into()))
}

/// The palette in force, for code that has only egui's context to hand.
pub fn palette(context: &egui::Context) -> Arc<Palette> {
    context
        .data(|data| data.get_temp(egui::Id::NULL))
        .expect("the theme is applied before any screen is drawn")
}

/// The layer that the Workshop is drawn on.
pub fn workshop_layer() -> egui::LayerId {
    egui::LayerId::new(egui::Order::Middle, egui::Id::new("workshop"))
}

#[derive(Clone, Copy, Default)]
struct Covered(f32);

/// Takes a strip at the right of the window from the game's own interface.
pub fn cover(context: &egui::Context, width: f32) {
    context.data_mut(|data| data.insert_temp(egui::Id::NULL, Covered(width)));
}

/// The part of the window that is left to the game.
pub fn room(context: &egui::Context) -> egui::Rect {
    let Covered(width) = context.data(|data| data.get_temp(egui::Id::NULL)).unwrap_or_default();
    context.content_rect().with_max_x(context.content_rect().right() - width)
}

/// A part of the interface's space, in the window's logical pixels.
pub fn in_pixels(context: &egui::Context, area: egui::Rect) -> Rect {
    let area = area * context.zoom_factor();
    Rect::new(area.min.x, area.min.y, area.max.x, area.max.y)
}

/// Whether the Workshop has left room for only the most needed panels.
pub fn is_cramped(context: &egui::Context) -> bool {
    room(context) != context.content_rect()
}

fn restyle(
    mut context: Single<&mut EguiContext>,
    palette: Res<Live<Palette>>,
    settings: Res<Settings>,
    window: Single<&Window>,
    mut clock: ResMut<Clock>,
    mut applied: Local<Option<u32>>,
) {
    let context = context.get_mut();
    if applied.is_none() {
        context.set_fonts(fonts::built_in());
        context.options_mut(|options| {
            options.zoom_with_keyboard = false;
            // A slow frame, or a slow finger, still makes a click.
            options.input_options.max_click_duration = f64::INFINITY;
        });
    }
    if applied.replace(palette.revision) != Some(palette.revision) {
        context.data_mut(|data| data.insert_temp(egui::Id::NULL, palette.value.clone()));
        context.all_styles_mut(|style| set_style(style, &palette.value));
    }
    let wanted = f32::from(settings.interface_scale) / 100.0
        * (window.size() / USUAL_LAYOUT).min_element().max(1.0);
    let zoom = wanted.min((window.size() / SMALLEST_LAYOUT).min_element()).max(0.5);
    if zoom != context.zoom_factor() {
        context.set_zoom_factor(zoom);
        clock.settle();
    }
}

fn set_style(style: &mut egui::Style, palette: &Palette) {
    style.visuals = egui::Visuals::light();
    let visuals = &mut style.visuals;
    visuals.override_text_color = Some(palette.ink.into());
    visuals.weak_text_color = Some(Color32::from(palette.faint_ink).gamma_multiply(0.7));
    visuals.extreme_bg_color = palette.button.into();
    visuals.text_edit_bg_color = Some(palette.white.into());
    visuals.faint_bg_color = palette.button.mixed(palette.paper, 0.5).into();
    (visuals.window_fill, visuals.menu_corner_radius) = (palette.paper.into(), 10.into());
    visuals.selection.bg_fill = palette.accent.mixed(palette.paper, 0.65).into();
    visuals.selection.stroke = (1.5, palette.accent).into();
    // A blinking cursor would keep the game awake.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke.color = palette.accent.into();
    let rim = egui::Stroke::new(1.0, palette.button.shaded(0.85));
    (visuals.window_stroke, visuals.widgets.noninteractive.bg_stroke) = (rim, rim);
    let egui::style::Widgets { inactive, hovered, active, open, .. } = &mut visuals.widgets;
    for (widget, fill) in [
        (inactive, palette.white),
        (hovered, palette.button),
        (active, palette.button),
        (open, palette.button),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.bg_stroke) =
            (palette.faint_ink.into(), fill.into(), rim);
        (widget.fg_stroke.color, widget.corner_radius, widget.expansion) =
            (palette.ink.into(), 7.into(), 0.0);
    }
    style.spacing.button_padding = egui::vec2(8.0, 3.0);
    style.animation_time = 0.0;
    style.text_styles.insert(TextStyle::Body, regular(17.0));
    style.spacing.item_spacing = egui::vec2(10.0, 10.0);
    style.spacing.scroll = egui::style::ScrollStyle::solid();
    style.interaction.selectable_labels = false;
}
