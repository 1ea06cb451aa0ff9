//! The editor of one file: a list to search, and the form of the chosen entry.

use std::sync::Arc;

use bevy_egui::egui::{self, Sense, Ui, vec2};
use content::{island::Island, ron_edit::quote};
use egui_phosphor::bold as icon;
use puzzles::story::{File, Form};

use super::{
    Binder, fields,
    outline::{Listing, Outline},
    rename::rename,
    schema,
};
use crate::game::{
    play::adventure::portrait,
    presentation::theme::{self, forms, widgets},
};

const LIST_WIDTH: f32 = 176.0;
const ROW_HEIGHT: f32 = 42.0;
const PREVIEW: f32 = 72.0;

pub(super) struct Entries {
    file: File,
    search: String,
    chosen: usize,
    must_scroll: bool,
    /// A name being typed, and the one that it is to replace.
    renaming: Option<(String, String)>,
    objection: Option<String>,
    preview: Option<(Arc<Island>, String, egui::TextureHandle)>,
}

impl Entries {
    pub fn new(file: File) -> Self {
        Self {
            file,
            search: String::new(),
            chosen: 0,
            must_scroll: false,
            renaming: None,
            objection: None,
            preview: None,
        }
    }

    pub fn select(&mut self, entry: usize) {
        (self.chosen, self.must_scroll, self.objection) = (entry, true, None);
        self.search.clear();
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        binder: &mut Binder,
        outline: &Outline,
        island: Option<&Arc<Island>>,
    ) {
        let listing = match &outline.files[self.file as usize] {
            Ok(listing) => listing,
            Err(_) => {
                return forms::note(
                    ui,
                    "This file cannot be read as a list. Mend it in a text editor, and it will show here.",
                );
            }
        };
        self.chosen = self.chosen.min(listing.names.len().saturating_sub(1));
        // The outline is of this revision, and says nothing of the text after any edit.
        let (revision, text) = (binder.revision, binder.text(self.file as usize).to_owned());
        let whole = ui.available_rect_before_wrap();
        let (list, form) = whole
            .with_min_y(whole.top() + forms::ROW + 6.0)
            .split_left_right_at_x(whole.left() + LIST_WIDTH);
        if let Some(entry) = listing.root.children.get(self.chosen) {
            let ui = &mut ui.new_child(
                egui::UiBuilder::new()
                    .id_salt(self.chosen)
                    .max_rect(form.with_min_x(form.left() + 10.0)),
            );
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                ui.horizontal_top(|ui| self.show_heading(ui, binder, listing, island));
                let edit = fields::show(ui, &text, entry, schema::fields(self.file), outline);
                if let Some((text, field)) = edit.filter(|_| binder.revision == revision) {
                    binder.edit(self.file as usize, text, field);
                }
            });
        }
        // After the form, so that a name which was being typed goes to its own entry first.
        let buttons = ui.horizontal(|ui| self.show_buttons(ui, &text, listing)).inner;
        if let Some((text, chosen)) = buttons.filter(|_| binder.revision == revision) {
            binder.edit(self.file as usize, text, None);
            return self.select(chosen);
        }
        self.show_list(
            &mut ui.new_child(egui::UiBuilder::new().id_salt("list").max_rect(list)),
            &text,
            listing,
        );
    }

    /// Returns the file's new text, and the entry to choose in it.
    fn show_buttons(
        &mut self,
        ui: &mut Ui,
        text: &str,
        Listing { root, names, .. }: &Listing,
    ) -> Option<(String, usize)> {
        forms::line(ui, "Search", &mut self.search, LIST_WIDTH);
        ui.add_space(4.0);
        let entry = root.children.get(self.chosen);
        let adds = forms::command(ui, "Add", icon::PLUS, true);
        let duplicates = forms::command(ui, "Duplicate", icon::COPY, entry.is_some());
        if forms::command(ui, "Delete", icon::TRASH, entry.is_some()) {
            Some((root.without(text, self.chosen), self.chosen))
        } else if let Some(entry) = entry.filter(|_| duplicates) {
            let name = quote(&schema::unused(&names[self.chosen], names));
            let renamed = entry.get("name").map_or(text.into(), |old| old.replaced(text, &name));
            let copy = &renamed[entry.span.start..entry.span.end + renamed.len() - text.len()];
            Some((root.with_entry_after(text, self.chosen, copy), self.chosen + 1))
        } else {
            adds.then(|| (root.with_entry(text, &schema::new_entry(self.file, names)), names.len()))
        }
    }

    fn show_list(&mut self, ui: &mut Ui, text: &str, listing: &Listing) {
        let (palette, wanted) = (theme::palette(ui.ctx()), self.search.to_lowercase());
        let is_wanted = |&index: &usize| {
            listing.root.children[index].source(text).to_lowercase().contains(&wanted)
        };
        let found: Vec<usize> = (0..listing.names.len()).filter(is_wanted).collect();
        ui.spacing_mut().item_spacing.y = 3.0;
        let mut scroll = egui::ScrollArea::vertical().auto_shrink(false);
        if std::mem::take(&mut self.must_scroll) {
            scroll = scroll
                .vertical_scroll_offset((self.chosen as f32 - 2.0).max(0.0) * (ROW_HEIGHT + 3.0));
        }
        scroll.show_rows(ui, ROW_HEIGHT, found.len(), |ui, rows| {
            for &index in &found[rows] {
                let (fill, ink, faint) = match index == self.chosen {
                    true => (palette.accent, palette.on_accent, palette.on_accent),
                    false => (palette.button, palette.ink, palette.faint_ink),
                };
                let row = widgets::pressable(
                    ui,
                    &format!("Entry {}", listing.names[index]),
                    vec2(ui.available_width(), ROW_HEIGHT),
                    Sense::click(),
                    fill,
                );
                let (upper, lower) =
                    row.rect.shrink2(vec2(9.0, 3.0)).split_top_bottom_at_fraction(0.55);
                forms::clipped_text(ui, upper, &listing.names[index], theme::bold(14.0), ink);
                forms::clipped_text(
                    ui,
                    lower,
                    &listing.summaries[index],
                    theme::regular(12.0),
                    faint,
                );
                if row.clicked() {
                    (self.chosen, self.objection) = (index, None);
                }
            }
        });
    }

    fn show_heading(
        &mut self,
        ui: &mut Ui,
        binder: &mut Binder,
        listing: &Listing,
        island: Option<&Arc<Island>>,
    ) {
        let name = &listing.names[self.chosen];
        if self.file == File::Rules {
            ui.add(
                egui::Label::new(widgets::heading(
                    format!("{name}: {}", listing.summaries[self.chosen]),
                    14.5,
                ))
                .wrap(),
            );
            return;
        } else if self.file == File::Items {
            self.show_preview(ui, name, island);
        }
        ui.vertical(|ui| {
            let mut typed = self
                .renaming
                .take()
                .filter(|(_, old)| old == name)
                .map_or(name.clone(), |(typed, _)| typed);
            let field = forms::line(ui, "name", &mut typed, ui.available_width());
            if field.has_focus() {
                self.renaming = Some((typed, name.clone()));
            } else if typed != *name {
                let renamed = match listing.names.contains(&typed) {
                    true => Err(format!("There is a {typed} already.")),
                    false => rename(&binder.texts(), self.file, name, &typed),
                };
                self.objection = renamed.map(|texts| binder.edit_all(texts)).err();
            }
            match &self.objection {
                Some(objection) => _ = forms::verdict(ui, false, objection),
                None => forms::note(ui, "Enter renames it in every file."),
            }
        });
    }

    fn show_preview(&mut self, ui: &mut Ui, name: &str, island: Option<&Arc<Island>>) {
        let palette = theme::palette(ui.ctx());
        let (area, _) = ui.allocate_exact_size(egui::Vec2::splat(PREVIEW), Sense::hover());
        ui.painter().rect_filled(area, 10.0, palette.button);
        let Some((island, item)) =
            island.and_then(|island| Some((island, island.story.item(name)?)))
        else {
            return;
        };
        self.preview
            .take_if(|(shown_from, shown, _)| !Arc::ptr_eq(shown_from, island) || shown != name);
        let (.., texture) = self.preview.get_or_insert_with(|| {
            let image = portrait(island, &palette, &Form::new(&item.name, &island.story));
            (
                island.clone(),
                name.into(),
                ui.ctx().load_texture("preview", image, egui::TextureOptions::LINEAR),
            )
        });
        egui::Image::new(&*texture).paint_at(ui, area.shrink(5.0));
    }
}
