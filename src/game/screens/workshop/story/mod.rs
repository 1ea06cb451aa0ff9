//! The story's desk: editors for its files, the puzzle in play, and what it can make.

mod entries;
mod fields;
mod findings;
mod graph;
mod outline;
mod range;
mod rename;
mod schema;

use std::collections::BTreeMap;

use bevy_egui::egui::{self, Ui};
use content::{
    island::BuiltIn,
    ron_edit::Document,
    source::Source,
    story_folder::{Role, StoryFile, paths_in},
};
use puzzles::story::{Name, Topic};

use self::{entries::Entries, findings::Review, outline::Outline, range::RangeTab};
use super::{Binder, Desk, Opened, Shop, Supplies};
use crate::game::presentation::theme::forms;

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Files(Topic),
    Puzzle,
    Range,
}

const TABS: [(Tab, &str); 7] = [
    (Tab::Files(Topic::Items), "Items"),
    (Tab::Files(Topic::Rules), "Rules"),
    (Tab::Files(Topic::Areas), "Areas"),
    (Tab::Files(Topic::Answers), "Answers"),
    (Tab::Files(Topic::Settings), "Whole"),
    (Tab::Puzzle, "Puzzle"),
    (Tab::Range, "Range"),
];

/// A story's own files, which can be edited whether or not they exist yet.
const MAIN_FILES: [&str; 7] =
    ["items.ron", "rules.ron", "areas.ron", "island.ron", "models.ron", "answers.ron", "story.ron"];

struct StoryDesk {
    binder: Binder,
    /// Of each of the binder's files, within the story.
    paths: Vec<String>,
    read_at: u32,
    outline: Outline,
    review: Review,
    tab: Tab,
    entries: BTreeMap<Topic, Entries>,
    area: Option<Name>,
    range: RangeTab,
}

pub(super) fn open(supplies: &Supplies) -> Opened {
    let built_in = supplies.built_in.unwrap_or_else(|| BuiltIn::for_new_games(&supplies.assets));
    let found = match &supplies.folder {
        Some(folder) => paths_in(folder),
        None => built_in.paths(&supplies.assets),
    };
    let has_place = |main: &&str| {
        supplies.folder.is_some() || found.iter().all(|path| Role::of(path) != Role::of(main))
    };
    let own = |main: &str| found.iter().find(|path| path.eq_ignore_ascii_case(main)).cloned();
    let mains = MAIN_FILES
        .into_iter()
        .filter_map(|main| own(main).or(Some(main).filter(has_place).map(String::from)));
    let paths: Vec<String> =
        mains.chain(found.iter().filter(|path| path.contains('/')).cloned()).collect();
    let document = |path: &String| match &supplies.folder {
        Some(folder) => Document::open(folder.join(path), ""),
        None => {
            let (asset, text) = built_in.file(path);
            Document::of_asset(&supplies.assets, &asset, text)
        }
    };
    Ok(Box::new(StoryDesk {
        binder: Binder::new(paths.iter().map(document).collect::<Result<_, _>>()?, &supplies.store),
        paths,
        read_at: 0,
        outline: Outline::default(),
        review: Review::default(),
        tab: Tab::Files(Topic::Items),
        entries: BTreeMap::new(),
        area: None,
        range: RangeTab::default(),
    }))
}

impl StoryDesk {
    fn go_to(&mut self, topic: Topic, entry: usize) {
        self.tab = Tab::Files(topic);
        self.entries.entry(topic).or_insert_with(|| Entries::new(topic)).select(entry);
    }

    fn read(&mut self, shop: &Shop) {
        self.outline.renew(&self.paths, &self.binder);
        let file = |(path, document): (&String, &Document)| StoryFile {
            path: path.clone(),
            source: Source::new(document.path().display().to_string(), &document.text),
        };
        let files = self.paths.iter().zip(&self.binder.documents).map(file);
        self.review.start(files.collect(), &shop.game.jobs);
    }

    fn show_files(&mut self, ui: &mut Ui, topic: Topic) {
        let whole = ui.available_rect_before_wrap();
        let (editor, below) = whole.split_top_bottom_at_y(whole.bottom() - findings::HEIGHT);
        let mut part =
            |area| ui.new_child(egui::UiBuilder::new().id_salt(topic as u8).max_rect(area));
        let culprit = self.review.show(&mut part(below));
        let editor = &mut part(editor.with_max_y(editor.bottom() - 6.0));
        let entries = self.entries.entry(topic).or_insert_with(|| Entries::new(topic));
        entries.show(editor, &mut self.binder, &self.outline, self.review.island.as_ref());
        if let Some((topic, entry)) =
            culprit.and_then(|(file, place)| self.outline.entry_at(file, place))
        {
            self.go_to(topic, entry);
        }
    }
}

impl Desk for StoryDesk {
    fn binder(&mut self) -> &mut Binder {
        &mut self.binder
    }

    fn show(&mut self, ui: &mut Ui, shop: &mut Shop) {
        if std::mem::replace(&mut self.read_at, self.binder.revision) != self.binder.revision {
            self.read(shop);
        }
        self.review.collect();
        ui.horizontal(|ui| forms::chips(ui, &mut self.tab, &TABS));
        match self.tab {
            Tab::Files(topic) => self.show_files(ui, topic),
            Tab::Puzzle => graph::show(ui, self.review.island.as_deref(), &mut self.area, shop),
            Tab::Range => {
                if let Some(rule) = self.range.show(ui, self.review.island.as_ref(), shop) {
                    self.go_to(Topic::Rules, rule);
                }
            }
        }
    }

    fn rest(&mut self) {
        (self.review, self.range, self.read_at) = Default::default();
    }
}
