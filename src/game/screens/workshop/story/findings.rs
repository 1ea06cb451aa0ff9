//! The validator's findings on the story as it stands, renewed in the background at every edit.

use std::sync::Arc;

use bevy_egui::egui::{self, Ui};
use content::{
    island::{Island, IslandSources},
    source::{Fault, one_line},
    story_folder::StoryFile,
};
use puzzles::{search::Budget, story::validate};

use crate::game::{
    foundation::job::{Feed, Jobs},
    presentation::theme::{forms, widgets},
};

pub(super) const HEIGHT: f32 = 74.0;
/// `check` lists the rest.
const MOST_SHOWN: usize = 50;

enum Report {
    Island(Arc<Island>),
    Faults(Vec<Fault>),
}

#[derive(Default)]
pub(super) struct Review {
    /// The last version that could be read.
    pub island: Option<Arc<Island>>,
    faults: Vec<Fault>,
    /// The name of each file's source and its path in the story, in the binder's order.
    names: Vec<(String, String)>,
    reports: Feed<Report>,
    is_running: bool,
}

impl Review {
    pub fn start(&mut self, files: Vec<StoryFile>, jobs: &Jobs) {
        self.names =
            files.iter().map(|file| (file.source.name.clone(), file.path.clone())).collect();
        self.reports = Feed::spawn(jobs, move |cancel, emit| {
            let sources = IslandSources::of(files);
            let island = match sources.read() {
                Ok(island) => Arc::new(island),
                Err(faults) => return emit(Report::Faults(faults)),
            };
            emit(Report::Island(island.clone()));
            let findings = validate(&island.story, &Budget::unlimited().with_cancel(cancel));
            emit(Report::Faults(
                [
                    sources.story.faults(&findings),
                    island.warnings.clone(),
                    island.models.faults.clone(),
                ]
                .concat(),
            ));
        });
    }

    pub fn collect(&mut self) {
        self.is_running = self.reports.poll();
        for report in self.reports.items.drain(..) {
            match report {
                Report::Island(island) => self.island = Some(island),
                Report::Faults(faults) => self.faults = faults,
            }
        }
    }

    /// Returns the file, the line and the column of a finding that was clicked.
    pub fn show(&mut self, ui: &mut Ui) -> Option<(usize, (usize, usize))> {
        let mut culprit = None;
        ui.spacing_mut().interact_size.y = 20.0;
        ui.separator();
        egui::ScrollArea::vertical()
            .id_salt("findings")
            .auto_shrink(false)
            .min_scrolled_height(20.0)
            .show(ui, |ui| {
                for (number, Fault { file, diagnostic, .. }) in
                    (1..).zip(self.faults.iter().take(MOST_SHOWN))
                {
                    let index = self.names.iter().position(|(name, _)| name == file).unwrap_or(0);
                    let name = self.names.get(index).map_or("", |(_, path)| path);
                    let line = forms::verdict(
                        ui,
                        false,
                        &one_line(&format!("{name}:{}: {}", diagnostic.line, diagnostic.message)),
                    );
                    widgets::record(ui, &format!("Finding {number}"), line.rect);
                    if line.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
                        culprit = Some((index, (diagnostic.line, diagnostic.column)));
                    }
                }
                if self.is_running {
                    if ui.horizontal(|ui| forms::progress(ui, 0.5)).inner {
                        self.reports.stop();
                        self.faults = vec![Fault::of_file(
                            "",
                            "the check was stopped; any edit starts it again",
                        )];
                    }
                } else if self.faults.is_empty() {
                    let line = forms::verdict(ui, true, "The validator finds nothing wrong.");
                    widgets::record(ui, "No findings", line.rect);
                }
            });
        culprit
    }
}
