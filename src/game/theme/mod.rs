//! Dresses egui in the palette: fonts, colours, spacing and scale.

pub mod widgets;

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::{
    EguiContext, EguiPreUpdateSet,
    egui::{self, Color32, FontData, FontDefinitions, FontFamily, FontId, TextStyle},
};

use super::{clock::Clock, reload::Live, settings::Settings, window::SMALLEST_LAYOUT};
use crate::palette::{Colour, Palette};

/// In a window larger than this, the interface grows with it.
const USUAL_LAYOUT: Vec2 = Vec2::new(1280.0, 760.0);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        restyle.after(EguiPreUpdateSet::InitContexts).before(EguiPreUpdateSet::BeginPass),
    );
}

impl Colour {
    /// Darker below 1 and lighter above.
    pub fn shaded(self, factor: f32) -> Self {
        Self(self.0.map(|channel| (f32::from(channel) * factor) as u8))
    }
}

impl From<Colour> for Color32 {
    fn from(Colour([red, green, blue]): Colour) -> Self {
        Self::from_rgb(red, green, blue)
    }
}

impl From<Colour> for Color {
    fn from(Colour([red, green, blue]): Colour) -> Self {
        Self::srgb_u8(red, green, blue)
    }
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
        context.set_fonts(fonts());
        context.options_mut(|options| options.zoom_with_keyboard = false);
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

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    for (name, bytes, family) in [
        ("regular", notosans::REGULAR_TTF, regular(0.0).family),
        ("bold", notosans::BOLD_TTF, bold(0.0).family),
        ("icons", egui_phosphor::Variant::Bold.font_bytes(), icons(0.0).family),
    ] {
        fonts.font_data.insert(name.into(), FontData::from_static(bytes).into());
        fonts
            .families
            .insert(family, [name.to_owned()].into_iter().chain(fallbacks.clone()).collect());
    }
    fonts
}

fn set_style(style: &mut egui::Style, palette: &Palette) {
    style.visuals = egui::Visuals::light();
    style.visuals.override_text_color = Some(palette.ink.into());
    style.visuals.extreme_bg_color = palette.button.into();
    for widget in [
        &mut style.visuals.widgets.inactive,
        &mut style.visuals.widgets.hovered,
        &mut style.visuals.widgets.active,
    ] {
        widget.bg_fill = palette.faint_ink.into();
        widget.corner_radius = 4.into();
    }
    style.text_styles.insert(TextStyle::Body, regular(17.0));
    style.spacing.item_spacing = egui::vec2(10.0, 10.0);
    style.spacing.scroll = egui::style::ScrollStyle::solid();
    style.interaction.selectable_labels = false;
}
