//! The level picker for the collection that is open.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Key, Sense, Ui, vec2},
};
use egui_phosphor::bold as icon;

use super::about_level::export_button;
use crate::game::{
    foundation::{
        action::Action,
        navigation::{AddView, Navigator, Overlay},
        opening::Export,
    },
    play::session::{LevelSet, Table, is_played},
    presentation::{
        boards::Board,
        theme::{
            self,
            widgets::{self, Button},
        },
    },
};

const TILE: egui::Vec2 = vec2(128.0, 128.0);
const COLUMNS: usize = 6;
/// Room inside the scrolling area for a tile's focus ring.
const RIM: f32 = 5.0;
/// The height of the dialog without its grid.
const CHROME: f32 = 250.0;

pub fn plugin(app: &mut App) {
    puzzles::for_each_kind!(K => {
        app.add_overlay(Overlay::Levels, show::<K>.run_if(is_played::<K>))
    });
}

fn show<K: Board>(
    mut contexts: EguiContexts,
    table: Res<Table<K>>,
    mut navigator: Navigator,
    (mut actions, mut exports): (MessageWriter<Action>, MessageWriter<Export>),
    mut cursor: Local<Cursor>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let (mut picked, mut closed) = (None, false);
    closed |= match &table.levels {
        Some(levels) => {
            widgets::dialog(context, &levels.title, COLUMNS as f32 * (TILE.x + 10.0) + 16.0, |ui| {
                let solved =
                    levels.codes.iter().filter(|code| table.best.contains_key(*code)).count();
                let by = levels.notes.author.as_ref().map(|name| format!("By {name:.80}. "));
                ui.add_space(-8.0);
                ui.label(widgets::faint(
                    context,
                    format!(
                        "{}{solved} of {} solved",
                        by.unwrap_or_default(),
                        levels.entries.len()
                    ),
                    16.0,
                ));
                picked = show_grid(ui, &table, levels, &mut cursor);
                let close = Button::new("Close").key("Esc").size(180.0, 44.0).beside_board();
                ui.horizontal(|ui| {
                    ui.add_space((ui.available_width() - 430.0) / 2.0);
                    if ui.add(export_button(&table).beside_board()).clicked() {
                        exports.write_batch(table.export());
                    }
                    closed = ui.add(close).clicked();
                });
            })
        }
        None => widgets::closable_dialog(context, "Levels", 480.0, |ui| {
            ui.label("No collection is open. Pick a level pack in Free play, or open or paste some levels of your own.");
        }),
    };
    actions.write_batch(picked.map(Action::PickLevel));
    if closed || picked.is_some() {
        navigator.close();
    }
    Ok(())
}

/// The tile that the keyboard is on. egui's own focus cannot reach rows that are not laid out.
#[derive(Default)]
struct Cursor {
    index: usize,
    last_frame: u64,
}

impl Cursor {
    /// Follows the keys, and says whether the view must now be brought to the cursor.
    fn steer(&mut self, ui: &Ui, current: usize, count: usize) -> bool {
        let frame = ui.ctx().cumulative_frame_nr();
        let is_opening = std::mem::replace(&mut self.last_frame, frame) + 1 < frame;
        let (row, all) = (COLUMNS as isize, count as isize);
        let strides = [
            (Key::ArrowLeft, -1),
            (Key::ArrowRight, 1),
            (Key::ArrowUp, -row),
            (Key::ArrowDown, row),
            (Key::PageUp, -3 * row),
            (Key::PageDown, 3 * row),
            (Key::Home, -all),
            (Key::End, all),
        ];
        let stride: isize = ui.input(|input| {
            strides.iter().map(|(key, stride)| input.num_presses(*key) as isize * stride).sum()
        });
        self.index = if is_opening { current } else { self.index }
            .saturating_add_signed(stride)
            .min(count - 1);
        is_opening || stride != 0
    }
}

fn show_grid<K: Board>(
    ui: &mut Ui,
    table: &Table<K>,
    levels: &LevelSet<K>,
    cursor: &mut Cursor,
) -> Option<usize> {
    let (count, pitch) = (levels.entries.len(), TILE.y + ui.spacing().item_spacing.y);
    let rows = count.div_ceil(COLUMNS);
    let height = (ui.ctx().content_rect().height() - CHROME).min(rows as f32 * pitch + 4.0);
    let mut scroll = egui::ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink(false);
    if cursor.steer(ui, table.level_index().unwrap_or(0), count) {
        scroll = scroll.vertical_scroll_offset(
            ((cursor.index / COLUMNS) as f32 * pitch - (height - pitch) / 2.0).max(0.0),
        );
    }
    let mut picked = ui
        .input(|input| input.key_pressed(Key::Enter) || input.key_pressed(Key::Space))
        .then_some(cursor.index);
    scroll.show_viewport(ui, |ui, view| {
        ui.set_height(rows as f32 * pitch);
        let shown = (view.top() / pitch) as usize * COLUMNS
            ..((view.bottom() / pitch) as usize + 1) * COLUMNS;
        let corner = ui.max_rect().min + egui::Vec2::splat(RIM);
        for index in shown.take_while(|&index| index < count) {
            let place = corner + vec2((index % COLUMNS) as f32, (index / COLUMNS) as f32) * pitch;
            let builder = egui::UiBuilder::new()
                .id_salt(index)
                .max_rect(egui::Rect::from_min_size(place, TILE));
            let tile = show_tile(&mut ui.new_child(builder), table, levels, index);
            if index == cursor.index {
                widgets::focus_ring(ui, tile.rect);
            }
            picked = picked.or(tile.clicked().then_some(index));
        }
    });
    picked
}

fn show_tile<K: Board>(
    ui: &mut Ui,
    table: &Table<K>,
    levels: &LevelSet<K>,
    index: usize,
) -> egui::Response {
    let (palette, name) = (theme::palette(ui.ctx()), levels.name(index));
    let response = widgets::pressable(ui, &name, TILE, Sense::CLICK, palette.button.shaded(0.97));
    let (picture, caption) = response.rect.shrink(9.0).split_top_bottom_at_fraction(0.8);
    K::sketch(&levels.entries[index].puzzle, ui.painter(), picture, &palette);
    widgets::fitted_text(
        ui.painter(),
        caption.translate(vec2(0.0, 4.0)),
        &name,
        theme::bold(14.0),
        palette.ink,
    );
    let (corner, number) = (response.rect.left_top() + vec2(7.0, 3.0), index + 1);
    ui.painter().text(
        corner,
        egui::Align2::LEFT_TOP,
        number,
        theme::regular(12.0),
        palette.faint_ink.into(),
    );
    if table.best.contains_key(&levels.codes[index]) {
        widgets::badge(
            ui.painter(),
            response.rect.right_top() + vec2(-17.0, 17.0),
            icon::CHECK,
            palette.good,
        );
    }
    let is_cut =
        ui.painter().layout_no_wrap(name.clone(), theme::bold(14.0), palette.ink.into()).size().x
            > caption.width();
    if is_cut { response.on_hover_text(format!("{name:.500}")) } else { response }
}
