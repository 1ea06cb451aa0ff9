//! The story's desk: editors for its three files, the puzzle in play, and what it can make.

mod entries;
mod fields;
mod findings;
mod graph;
mod outline;
mod range;
mod rename;
mod schema;

use bevy_egui::egui::{self, Ui};
use content::{island, ron_edit::Document, source::Source, story_folder::find_in};
use puzzles::story::{File, Name};

use self::{entries::Entries, findings::Review, outline::Outline, range::RangeTab};
use super::{Binder, Desk, Opened, Shop, Supplies};
use crate::game::presentation::theme::forms;

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    File(File),
    Puzzle,
    Range,
}

const TABS: [(Tab, &str); 5] = [
    (Tab::File(File::Items), "Items"),
    (Tab::File(File::Rules), "Rules"),
    (Tab::File(File::Areas), "Areas"),
    (Tab::Puzzle, "Puzzle"),
    (Tab::Range, "Range"),
];

/// The binder's files are in the order of `island::file_names`; the last two may be empty.
struct StoryDesk {
    binder: Binder,
    read_at: u32,
    outline: Outline,
    review: Review,
    tab: Tab,
    entries: [Entries; 3],
    area: Option<Name>,
    range: RangeTab,
}

pub(super) fn open(supplies: &Supplies) -> Opened {
    let documents: Result<Vec<Document>, _> = match &supplies.folder {
        Some(folder) => {
            island::file_names().map(|name| Document::open(find_in(folder, name), "")).collect()
        }
        None => island::built_in_files()
            .map(|(path, text)| Document::of_asset(&supplies.assets, &path, text))
            .collect(),
    };
    Ok(Box::new(StoryDesk {
        binder: Binder::new(documents?, &supplies.store),
        read_at: 0,
        outline: Outline::default(),
        review: Review::default(),
        tab: Tab::File(File::Items),
        entries: File::ALL.map(Entries::new),
        area: None,
        range: RangeTab::default(),
    }))
}

impl StoryDesk {
    fn go_to(&mut self, file: File, entry: usize) {
        self.tab = Tab::File(file);
        self.entries[file as usize].select(entry);
    }
}

impl Desk for StoryDesk {
    fn binder(&mut self) -> &mut Binder {
        &mut self.binder
    }

    fn show(&mut self, ui: &mut Ui, shop: &mut Shop) {
        if std::mem::replace(&mut self.read_at, self.binder.revision) != self.binder.revision {
            self.outline = Outline::of(&self.binder);
            let source = |document: &Document| {
                Source::new(document.path().display().to_string(), &document.text)
            };
            self.review.start(self.binder.documents.iter().map(source).collect(), &shop.game.jobs);
        }
        self.review.collect();
        ui.horizontal(|ui| forms::chips(ui, &mut self.tab, &TABS));
        match self.tab {
            Tab::File(file) => {
                let whole = ui.available_rect_before_wrap();
                let (editor, below) =
                    whole.split_top_bottom_at_y(whole.bottom() - findings::HEIGHT);
                let mut part =
                    |area| ui.new_child(egui::UiBuilder::new().id_salt(file.name()).max_rect(area));
                let culprit = self.review.show(&mut part(below));
                let culprit = culprit.and_then(|(file, place)| {
                    Some((
                        file,
                        self.outline.entry_at(file, self.binder.text(file as usize), place)?,
                    ))
                });
                let editor = &mut part(editor.with_max_y(editor.bottom() - 6.0));
                self.entries[file as usize].show(
                    editor,
                    &mut self.binder,
                    &self.outline,
                    self.review.island.as_ref(),
                );
                if let Some((file, entry)) = culprit {
                    self.go_to(file, entry);
                }
            }
            Tab::Puzzle => graph::show(ui, self.review.island.as_deref(), &mut self.area, shop),
            Tab::Range => {
                let unused = self.range.show(ui, self.review.island.as_ref(), shop);
                if let Some(rule) = unused {
                    self.go_to(File::Rules, rule);
                }
            }
        }
    }

    fn rest(&mut self) {
        (self.review, self.range, self.read_at) = Default::default();
    }
}
