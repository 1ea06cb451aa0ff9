//! Small pictures of things, painted from their models.

use std::collections::HashMap;

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::egui;
use content::{island::Island, palette::Palette};
use puzzles::story::Form;

use crate::game::{
    play::adventure::{Adventure, world::Sculptor},
    presentation::diorama::{Model, props},
    services::reload::Live,
};

/// Pixels across a picture. It is shown smaller, which smooths its edges.
const SIDE: usize = 144;

#[derive(Resource, Default)]
pub(super) struct Portraits {
    made_for: (u32, u32),
    textures: HashMap<Option<Form>, egui::TextureHandle>,
}

pub(super) fn forget_stale(
    mut portraits: ResMut<Portraits>,
    adventure: Res<Adventure>,
    palette: Res<Live<Palette>>,
) {
    let revisions = (adventure.revision, palette.revision);
    if std::mem::replace(&mut portraits.made_for, revisions) != revisions || adventure.is_added() {
        portraits.textures.clear();
    }
}

#[derive(SystemParam)]
pub(super) struct Gallery<'w> {
    portraits: ResMut<'w, Portraits>,
    palette: Res<'w, Live<Palette>>,
}

impl Gallery<'_> {
    /// A thing, or with none the player.
    pub fn paint(
        &mut self,
        ui: &egui::Ui,
        area: egui::Rect,
        adventure: &Adventure,
        form: Option<&Form>,
    ) {
        self.paint_with(ui.painter(), area, adventure, form);
    }

    pub fn paint_with(
        &mut self,
        painter: &egui::Painter,
        area: egui::Rect,
        adventure: &Adventure,
        form: Option<&Form>,
    ) {
        let palette = &self.palette.value;
        let texture = self.portraits.textures.entry(form.cloned()).or_insert_with(|| {
            let image = form.map_or_else(
                || render(&props::keeper(palette)),
                |form| portrait(&adventure.island, palette, form),
            );
            painter.ctx().load_texture("portrait", image, egui::TextureOptions::LINEAR)
        });
        let square =
            egui::Rect::from_center_size(area.center(), egui::Vec2::splat(area.size().min_elem()));
        painter.image(
            texture.id(),
            square,
            egui::Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0)),
            egui::Color32::WHITE,
        );
    }
}

pub fn portrait(island: &Island, palette: &Palette, form: &Form) -> egui::ColorImage {
    render(&Sculptor::new(island, palette).thing(form))
}

/// A few hundred triangles and a depth buffer are less trouble than a second camera.
fn render(model: &Model) -> egui::ColorImage {
    let view = Quat::from_rotation_x(0.65) * Quat::from_rotation_y(0.35);
    let triangles = model.triangles();
    let bounds = triangles
        .iter()
        .flat_map(|(corners, ..)| *corners)
        .fold(Rect::EMPTY, |bounds, corner| bounds.union_point((view * corner).xy()));
    let scale = 0.96 * SIDE as f32 / bounds.size().max_element().max(0.01);
    let (mut image, mut depths) = (
        egui::ColorImage::filled([SIDE, SIDE], egui::Color32::TRANSPARENT),
        vec![f32::MIN; SIDE * SIDE],
    );
    for (corners, normal, colour) in triangles {
        let [a, b, c] = corners.map(|corner| view * corner).map(|seen| {
            ((seen.xy() - bounds.center()) * Vec2::new(scale, -scale) + SIDE as f32 / 2.0)
                .extend(seen.z)
        });
        let light = if normal == Vec3::ZERO {
            1.0
        } else {
            0.58 + 0.42 * normal.dot(Vec3::new(-0.4, 0.8, 0.45)).max(0.0)
        };
        let [red, green, blue] = Srgba::from(colour * light).to_u8_array_no_alpha();
        let (least, most) = (
            a.min(b).min(c).as_uvec3(),
            a.max(b).max(c).as_uvec3().min(UVec3::splat(SIDE as u32 - 1)),
        );
        for (x, y) in (least.y..=most.y)
            .flat_map(|y| (least.x..=most.x).map(move |x| (x as usize, y as usize)))
        {
            let pixel = Vec2::new(x as f32, y as f32) + 0.5;
            let areas = Vec3::from(
                [(b, c), (c, a), (a, b)]
                    .map(|(from, to)| (to - from).xy().perp_dot(pixel - from.xy())),
            );
            let weights = areas / areas.element_sum();
            let depth = weights.dot(Vec3::new(a.z, b.z, c.z));
            if weights.min_element() >= 0.0 && depth > depths[y * SIDE + x] {
                (depths[y * SIDE + x], image[(x, y)]) =
                    (depth, egui::Color32::from_rgb(red, green, blue));
            }
        }
    }
    image
}
