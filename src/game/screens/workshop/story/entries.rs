//! The editor of one topic's files: a list to search, and the form of the chosen entry.

use std::sync::Arc;

use bevy_egui::egui::{self, Sense, Ui, vec2};
use content::{island::Island, ron_edit::quote};
use egui_phosphor::bold as icon;
use puzzles::story::{Form, Topic};

use super::{
    Binder, fields,
    outline::{Entry, Outline},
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
    topic: Topic,
    search: String,
    chosen: usize,
    must_scroll: bool,
    /// A name being typed, and the one that it is to replace.
    renaming: Option<(String, String)>,
    objection: Option<String>,
    preview: Option<(Arc<Island>, String, egui::TextureHandle)>,
}

impl Entries {
    pub fn new(topic: Topic) -> Self {
        Self {
            topic,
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
        if let Some((_, page)) = outline.pages_of(self.topic).find(|(_, page)| page.root.is_none())
        {
            let cure = "Mend it in a text editor, and it will show here.";
            return forms::note(ui, format!("{} cannot be read. {cure}", page.path));
        }
        let entries = outline.entries(self.topic);
        self.chosen = self.chosen.min(entries.len().saturating_sub(1));
        // The outline is of this revision, and says nothing of the text after any edit.
        let (revision, whole) = (binder.revision, ui.available_rect_before_wrap());
        let has_list = self.topic != Topic::Settings;
        let (list, form) = whole
            .with_min_y(whole.top() + forms::ROW + 6.0)
            .split_left_right_at_x(whole.left() + LIST_WIDTH);
        if let Some(entry) = entries.get(self.chosen) {
            let form = if has_list { form.with_min_x(form.left() + 10.0) } else { whole };
            let ui = &mut ui.new_child(egui::UiBuilder::new().id_salt(self.chosen).max_rect(form));
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                ui.horizontal_top(|ui| self.show_heading(ui, binder, outline, entry, island));
                let edit = fields::show(
                    ui,
                    &entry.page.text,
                    entry.node,
                    schema::fields(self.topic),
                    outline,
                );
                if let Some((text, field)) = edit.filter(|_| binder.revision == revision) {
                    binder.edit(entry.file, text, field);
                }
                forms::note(ui, format!("In {}.", entry.page.path));
            });
        }
        if !has_list {
            return;
        }
        // After the form, so that a name which was being typed goes to its own entry first.
        let buttons = ui.horizontal(|ui| self.show_buttons(ui, outline, &entries)).inner;
        if let Some((file, text, chosen)) = buttons.filter(|_| binder.revision == revision) {
            binder.edit(file, text, None);
            return self.select(chosen);
        }
        self.show_list(
            &mut ui.new_child(egui::UiBuilder::new().id_salt("list").max_rect(list)),
            &entries,
        );
    }

    /// Returns a file, its new text, and the entry to choose. A new entry joins the chosen one's file.
    fn show_buttons(
        &mut self,
        ui: &mut Ui,
        outline: &Outline,
        entries: &[Entry],
    ) -> Option<(usize, String, usize)> {
        forms::line(ui, "Search", &mut self.search, LIST_WIDTH);
        ui.add_space(4.0);
        let (entry, names) = (entries.get(self.chosen), outline.names(self.topic));
        let adds = forms::command(ui, "Add", icon::PLUS, true);
        let duplicates = forms::command(ui, "Duplicate", icon::COPY, entry.is_some());
        let deletes = forms::command(ui, "Delete", icon::TRASH, entry.is_some());
        let (file, page) =
            entry.map(|entry| (entry.file, entry.page)).or(outline.pages_of(self.topic).next())?;
        let (root, text) = (page.root.as_ref()?, &*page.text);
        match entry {
            Some(entry) if deletes => Some((file, root.without(text, entry.index), self.chosen)),
            Some(entry) if duplicates => {
                let (name, span) = (quote(&schema::unused(&entry.name(), names)), &entry.node.span);
                let renamed =
                    entry.node.get("name").map_or(text.into(), |old| old.replaced(text, &name));
                let copy = &renamed[span.start..span.end + renamed.len() - text.len()];
                Some((file, root.with_entry_after(text, entry.index, copy), self.chosen + 1))
            }
            _ => adds.then(|| {
                let added = root.with_entry(text, &schema::new_entry(self.topic, names));
                (file, added, entries.partition_point(|entry| entry.file <= file))
            }),
        }
    }

    fn show_list(&mut self, ui: &mut Ui, entries: &[Entry]) {
        let (palette, wanted) = (theme::palette(ui.ctx()), self.search.to_lowercase());
        let is_wanted = |&index: &usize| {
            let Entry { page, node, .. } = entries[index];
            wanted.is_empty()
                || [&page.path, node.source(&page.text)]
                    .iter()
                    .any(|text| text.to_lowercase().contains(&wanted))
        };
        let found: Vec<usize> = (0..entries.len()).filter(is_wanted).collect();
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
                    &format!("Entry {}", entries[index].name()),
                    vec2(ui.available_width(), ROW_HEIGHT),
                    Sense::click(),
                    fill,
                );
                let (upper, lower) =
                    row.rect.shrink2(vec2(9.0, 3.0)).split_top_bottom_at_fraction(0.55);
                forms::clipped_text(ui, upper, &entries[index].name(), theme::bold(14.0), ink);
                forms::clipped_text(
                    ui,
                    lower,
                    &entries[index].summary(),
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
        outline: &Outline,
        entry: &Entry,
        island: Option<&Arc<Island>>,
    ) {
        let name = &entry.name();
        let heading = match self.topic {
            Topic::Items | Topic::Areas => None,
            Topic::Rules => Some(format!("{name}: {}", entry.summary())),
            Topic::Answers => Some(name.clone()),
            _ => {
                Some("How many areas and threads a game has, and how many branches a puzzle".into())
            }
        };
        if let Some(heading) = heading {
            ui.add(egui::Label::new(widgets::heading(heading, 14.5)).wrap());
            return;
        } else if self.topic == Topic::Items {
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
                let renamed = match outline.names(self.topic).contains(&typed) {
                    true => Err(format!("There is a {typed} already.")),
                    false => {
                        let files =
                            outline.pages.iter().map(|page| &*page.path).zip(binder.texts());
                        rename(&files.collect::<Vec<_>>(), self.topic, name, &typed)
                    }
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
