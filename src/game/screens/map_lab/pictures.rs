//! Maps as pictures.

use bevy_egui::egui::{self, Rect, Sense, Ui, Vec2};
use puzzles::maps::Map;

use crate::game::presentation::{
    boards::fit_grid,
    theme::{self, widgets},
};

const THUMBNAIL: f32 = 56.0;

fn paint(ui: &Ui, map: &Map, area: Rect) {
    let ((width, height), palette) = (map.size(), theme::palette(ui.ctx()));
    let (side, first) = fit_grid(area, width as f32, height as f32);
    // One mesh without feathered edges, or neighbouring tiles would show seams.
    let mut mesh = egui::Mesh::default();
    mesh.add_colored_rect(
        Rect::from_center_size(area.center(), egui::vec2(width as f32, height as f32) * side),
        palette.slate.into(),
    );
    for (x, y) in itertools::iproduct!(0..width, 0..height).filter(|&(x, y)| map.is_empty(x, y)) {
        let tile = Rect::from_center_size(
            first + egui::vec2(x as f32, y as f32) * side,
            Vec2::splat(side),
        );
        mesh.add_colored_rect(tile, palette.floor.into());
    }
    ui.painter().add(mesh);
}

pub(super) fn large(ui: &mut Ui, map: Option<&Map>, side: f32) {
    let (area, _) = ui.allocate_exact_size(Vec2::splat(side), Sense::hover());
    ui.painter().rect_filled(area, 8.0, theme::palette(ui.ctx()).slate);
    if let Some(map) = map {
        paint(ui, map, area.shrink(6.0));
    }
}

pub(super) fn thumbnails<'a>(
    ui: &mut Ui,
    name: &str,
    maps: impl Iterator<Item = (usize, &'a Map)>,
    height: f32,
    chosen: &mut Option<usize>,
) {
    let palette = theme::palette(ui.ctx());
    widgets::scrolling(ui, name, height, |ui| {
        ui.horizontal_wrapped(|ui| {
            for (number, (index, map)) in (1..).zip(maps) {
                let rim = if *chosen == Some(index) { palette.accent } else { palette.slate };
                let response = widgets::pressable(
                    ui,
                    &format!("{name} map {number}"),
                    Vec2::splat(THUMBNAIL),
                    Sense::click(),
                    rim,
                );
                if ui.is_rect_visible(response.rect) {
                    paint(ui, map, response.rect.shrink(5.0));
                }
                *chosen = response.clicked().then_some(index).or(*chosen);
            }
        });
    });
}
