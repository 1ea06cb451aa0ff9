//! The desk of a board kind: its grades, what they make, and a board to draw.

mod analysis;
mod board;
mod evolution;
mod form;
mod pack;
mod range;
mod samples;

use std::sync::Arc;

use bevy_egui::egui::{self, Ui};
use content::{assets::rule_file, ron_edit::Document};
use puzzles::{Difficulty, Kind, dungeon::Dungeon};

use self::{
    board::BoardTab, evolution::EvolutionTab, form::Form, range::RangeTab, samples::Gallery,
};
use super::{Binder, Desk, Opened, Shop, Supplies};
use crate::game::presentation::{boards::Board, theme::forms};

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Grades,
    Range,
    Board,
    Evolve,
}

/// The rule file as it stands in the Workshop, saved or not.
struct Rules<K: Kind> {
    revision: u32,
    settings: Arc<K::Settings>,
    grade: Difficulty,
}

impl<K: Kind> Rules<K> {
    /// Differs whenever what would be generated may differ.
    fn stamp(&self) -> Option<(u32, Difficulty)> {
        Some((self.revision, self.grade))
    }
}

struct KindDesk<K: Board> {
    binder: Binder,
    read_at: u32,
    /// The last good version, and what is wrong with the present one.
    rules: Rules<K>,
    mistake: Option<String>,
    form: Option<Form>,
    tab: Tab,
    gallery: Gallery<K>,
    range: RangeTab<K>,
    board: BoardTab<K>,
    evolution: EvolutionTab,
}

pub(super) fn open<K: Board>(supplies: &Supplies) -> Opened {
    let file = rule_file::<K>();
    let document = Document::of_asset(&supplies.assets, &file.path, file.built_in)?;
    Ok(Box::new(KindDesk::<K> {
        binder: Binder::new(vec![document], &supplies.store),
        read_at: 0,
        rules: Rules {
            revision: 0,
            settings: K::default_settings().into(),
            grade: supplies.grade.unwrap_or(Difficulty::EASIEST),
        },
        mistake: None,
        form: None,
        tab: Tab::Grades,
        gallery: Gallery::default(),
        range: RangeTab::default(),
        board: BoardTab::new(&supplies.store),
        evolution: EvolutionTab::default(),
    }))
}

impl<K: Board> KindDesk<K> {
    fn read(&mut self) {
        let text = self.binder.text(0);
        (self.read_at, self.form, self.mistake) =
            (self.binder.revision, Form::new(text, K::DEFAULT_SETTINGS), None);
        match K::read_settings(text) {
            Ok(settings) if settings == *self.rules.settings => {}
            Ok(settings) => {
                (self.rules.settings, self.rules.revision) = (settings.into(), self.read_at)
            }
            Err(mistake) => {
                self.mistake = Some(format!("Line {}: {}", mistake.line, mistake.message))
            }
        }
    }

    fn show_tabs(&mut self, ui: &mut Ui) {
        let tabs = [
            (Tab::Grades, "Grades"),
            (Tab::Range, "Range"),
            (Tab::Board, "Board"),
            (Tab::Evolve, "Evolve"),
        ];
        forms::chips(ui, &mut self.tab, &tabs[..if K::NAME == Dungeon::NAME { 4 } else { 3 }]);
        if self.tab != Tab::Board {
            ui.add_space((ui.available_width() - 218.0).max(0.0));
            ui.label("Grade");
            for grade in Difficulty::ALL {
                if forms::chip(ui, &grade.to_string(), "", grade == self.rules.grade) {
                    self.rules.grade = grade;
                }
            }
        }
    }
}

impl<K: Board> Desk for KindDesk<K> {
    fn binder(&mut self) -> &mut Binder {
        &mut self.binder
    }

    fn show(&mut self, ui: &mut Ui, shop: &mut Shop) {
        if self.read_at != self.binder.revision {
            self.read();
        }
        ui.horizontal(|ui| self.show_tabs(ui));
        if self.tab == Tab::Grades {
            self.gallery.show(ui, &self.rules, shop);
        }
        if let Some(mistake) = &self.mistake {
            forms::verdict(ui, false, mistake);
        }
        match self.tab {
            Tab::Grades => {
                let scroll = egui::ScrollArea::vertical().id_salt("form").auto_shrink(false);
                let edit = scroll.show(ui, |ui| {
                    self.form.as_ref()?.show(ui, self.binder.text(0), self.rules.grade)
                });
                if let Some((text, field)) = edit.inner {
                    self.binder.edit(0, text, field);
                }
            }
            Tab::Range => self.range.show(ui, &self.rules, shop),
            Tab::Board => self.board.show(ui, &self.rules, shop),
            Tab::Evolve => self.evolution.show(ui, &mut self.binder, self.rules.grade, shop),
        }
    }

    fn shows_files(&self) -> bool {
        self.tab != Tab::Board
    }

    fn rest(&mut self) {
        (self.gallery, self.range) = Default::default();
        self.board.rest();
        self.evolution.stop();
    }
}
