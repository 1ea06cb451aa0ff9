//! Heat maps, curves and histograms in the palette.

use bevy_egui::egui::{self, Align2, Color32, Rect, Sense, Ui, Vec2, pos2, vec2};
use content::charts::HeatMap;
use egui_plot::{Bar, BarChart, Line, LineStyle, Plot};

use super::{palette, regular, widgets};

/// Paints a heat map, and lets a click choose a bin that has samples.
pub fn heat_map(
    ui: &mut Ui,
    name: &str,
    map: &HeatMap,
    size: Vec2,
    chosen: &mut Option<(usize, usize)>,
) {
    let (whole, _) = ui.allocate_exact_size(size, Sense::hover());
    let area = Rect::from_min_max(whole.min + vec2(46.0, 2.0), whole.max - vec2(4.0, 34.0));
    let (palette, painter) = (palette(ui.ctx()), ui.painter().clone());
    let (font, ink) = (regular(12.0), Color32::from(palette.faint_ink));
    let step = area.size() / vec2(map.across.bins as f32, map.up.bins as f32);
    let square = |(x, y): (usize, usize)| {
        Rect::from_min_size(area.left_bottom() + vec2(x as f32, -1.0 - y as f32) * step, step)
    };
    painter.rect_filled(area, 3.0, palette.button);
    for bin in map.across.ticks() {
        painter.text(
            square((bin, 0)).center_bottom(),
            Align2::CENTER_TOP,
            map.across.label(bin),
            font.clone(),
            ink,
        );
    }
    for bin in map.up.ticks() {
        painter.text(
            square((0, bin)).left_center() - vec2(3.0, 0.0),
            Align2::RIGHT_CENTER,
            map.up.label(bin),
            font.clone(),
            ink,
        );
    }
    painter.text(
        pos2(area.center().x, whole.bottom()),
        Align2::CENTER_BOTTOM,
        map.across.name.replace('_', " "),
        regular(13.0),
        palette.ink.into(),
    );
    let upright =
        painter.layout_no_wrap(map.up.name.replace('_', " "), regular(13.0), palette.ink.into());
    let foot = pos2(whole.left() - 2.0, area.center().y + upright.size().x / 2.0);
    painter.add(
        egui::epaint::TextShape::new(foot, upright, ink).with_angle(-std::f32::consts::FRAC_PI_2),
    );

    let mut outlined = Vec::new();
    for (bin, count, shade) in map.shades() {
        painter.rect_filled(square(bin), 0.0, palette.button.mixed(palette.accent, shade));
        let response = ui.interact(square(bin), ui.id().with((name, bin)), Sense::click());
        outlined.extend((response.has_focus() || *chosen == Some(bin)).then_some(bin));
        if count == map.fullest() {
            widgets::record(ui, name, square(bin));
        }
        if response
            .on_hover_cursor(egui::CursorIcon::PointingHand)
            .on_hover_text(format!("{count} here"))
            .clicked()
        {
            *chosen = Some(bin);
        }
    }
    for bin in outlined {
        painter.rect_stroke(square(bin), 0.0, (2.0, palette.ink), egui::StrokeKind::Outside);
    }
}

fn still<'a>(ui: &Ui, name: &str, size: Vec2, across: &str) -> Plot<'a> {
    let labels = egui_plot::AxisHints::new_x()
        .label(egui::RichText::new(across).size(13.0))
        .label_spacing(16.0..=20.0);
    let plot = Plot::new(name).width(size.x).height(size.y).custom_x_axes(vec![labels]);
    let palette = palette(ui.ctx());
    let plot = plot
        .grid_color(palette.button.mixed(palette.ink, 0.15).into())
        .grid_fade(0.0)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false);
    plot.allow_axis_zoom_drag(false)
        .show_x(false)
        .show_y(false)
        .show_crosshair(false)
        .grid_spacing(18.0..=60.0)
        .sense(Sense::hover())
}

fn with_small_labels(ui: &mut Ui, show: impl FnOnce(&mut Ui)) {
    ui.scope(|ui| {
        ui.style_mut().text_styles.insert(egui::TextStyle::Body, regular(12.0));
        show(ui);
    });
}

/// The bounds of a fitness curve, and what runs along it.
pub struct Course {
    pub across: &'static str,
    pub length: f64,
    pub top: f64,
    /// Whether a place along it is a power of ten.
    pub is_logarithmic: bool,
}

/// The best fitness as a solid line, and another as a dashed one.
pub fn curves(
    ui: &mut Ui,
    name: &str,
    size: Vec2,
    course: Course,
    best: Vec<[f64; 2]>,
    other: Vec<[f64; 2]>,
) {
    let palette = palette(ui.ctx());
    let mut plot = still(ui, name, size, course.across)
        .y_grid_spacer(egui_plot::uniform_grid_spacer(|_| [0.5, 1.0, 2.0]))
        .y_axis_formatter(|mark, _| mark.value.to_string());
    if course.is_logarithmic {
        plot = plot
            .x_grid_spacer(egui_plot::uniform_grid_spacer(|_| [1.0, 2.0, 4.0]))
            .x_axis_formatter(|mark, _| {
                ["1", "10", "100", "1k", "10k", "100k", "1M", "10M"]
                    .get(mark.value as usize)
                    .copied()
                    .unwrap_or("")
                    .into()
            });
    }
    with_small_labels(ui, |ui| {
        plot.show(ui, |plot| {
            // Default bounds would stay as they were when the plot was first shown.
            plot.set_plot_bounds_x(0.0..=course.length.max(1.0));
            plot.set_plot_bounds_y(0.0..=course.top * 1.05);
            plot.line(
                Line::new("", other)
                    .color(palette.hint)
                    .style(LineStyle::dashed_dense())
                    .allow_hover(false),
            );
            plot.line(Line::new("", best).color(palette.accent).width(2.5).allow_hover(false));
        });
    });
}

/// Values on the scale of the grades, in the order in which they came.
pub fn trend(ui: &mut Ui, name: &str, size: Vec2, across: &str, values: impl Iterator<Item = f64>) {
    let colour = palette(ui.ctx()).accent;
    let points: Vec<[f64; 2]> = (1..).zip(values).map(|(x, y): (u32, _)| [x.into(), y]).collect();
    let top = points.iter().map(|point| point[1]).fold(2.0, f64::max).ceil() + 0.2;
    let plot = still(ui, name, size, across)
        .show_grid([false, true])
        .y_grid_spacer(egui_plot::uniform_grid_spacer(|_| [1.0, 2.0, 4.0]))
        .y_axis_formatter(|mark, _| mark.value.to_string())
        .x_axis_formatter(|mark, _| {
            if mark.value.fract() == 0.0 { mark.value.to_string() } else { String::new() }
        });
    with_small_labels(ui, |ui| {
        plot.show(ui, |plot| {
            plot.set_plot_bounds_x(0.0..=(points.len() as f64 * 1.02).max(10.0));
            plot.set_plot_bounds_y(0.0..=top);
            let last = egui_plot::Points::new("", Vec::from_iter(points.last().copied()));
            plot.line(Line::new("", points).color(colour).width(2.5).allow_hover(false));
            plot.points(last.color(colour).radius(5.0).allow_hover(false));
        });
    });
}

/// How often each whole number occurs.
pub fn histogram(
    ui: &mut Ui,
    name: &str,
    size: Vec2,
    across: &str,
    counts: impl Iterator<Item = (usize, usize)>,
) {
    let colour = palette(ui.ctx()).accent;
    let bars = counts
        .map(|(value, count)| Bar::new(value as f64, count as f64).width(0.85).fill(colour))
        .collect();
    with_small_labels(ui, |ui| {
        still(ui, name, size, across)
            .include_y(0.0)
            .show_grid([false, true])
            .x_grid_spacer(egui_plot::uniform_grid_spacer(|_| [1.0, 5.0, 10.0]))
            .show(ui, |plot| plot.bar_chart(BarChart::new("", bars).allow_hover(false)));
    });
}
