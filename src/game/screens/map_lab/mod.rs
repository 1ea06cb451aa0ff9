//! The Map lab: two configurations search side by side.

mod bench;
mod pictures;

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, vec2},
};
use content::{seeds::fresh_seed, source::Source};
use egui_phosphor::bold as icon;
use puzzles::{
    Difficulty, Generated,
    collection::{Entry, write_pack},
    maps::{self, Algorithm, Configuration, Fitness, Map, Representation},
    search::Budget,
    sokoban::{self, Sokoban},
};

use self::bench::Bench;
use crate::game::{
    foundation::{
        action::Action,
        clock::Clock,
        job::{Crash, Job, Jobs},
        navigation::{AddView, Navigator, Screen},
        notices::Notices,
        opening::Opening,
    },
    presentation::theme::{
        MARGIN, forms,
        widgets::{self, Button},
    },
    services::reload::Live,
};

const BAR: f32 = 60.0;
const SIDES: [usize; 5] = [10, 16, 24, 32, 64];

pub fn plugin(app: &mut App) {
    app.init_resource::<Lab>().add_systems(OnExit(Screen::MapLab), leave);
    app.add_screen(Screen::MapLab, show);
}

#[derive(Resource)]
struct Lab {
    benches: [Bench; 2],
    /// The rule file's own size if absent.
    side: Option<usize>,
    grade: Difficulty,
    /// The rule file's revision and the size that the benches are working with.
    started_with: Option<(u32, Option<usize>)>,
    furnishing: Option<Job<Option<Generated<Sokoban>>>>,
}

impl Default for Lab {
    fn default() -> Self {
        // Roomy and connected, so that the first maps seen can be played.
        let fitness = Fitness::weighted([1.0, 0.0, 1.0]).expect("the weights are in range");
        let bench = |algorithm| {
            Bench::new(Configuration { algorithm, representation: Representation::Wide, fitness })
        };
        Self {
            benches: [Algorithm::BestFirst, Algorithm::GeneticAlgorithm].map(bench),
            side: None,
            grade: Difficulty::ALL[2],
            started_with: None,
            furnishing: None,
        }
    }
}

/// Work stops when the screen is left. What was found stays, to come back to.
fn leave(mut lab: ResMut<Lab>) {
    for bench in &mut lab.benches {
        bench.stop();
    }
    lab.furnishing = None;
}

fn show(
    mut contexts: EguiContexts,
    mut lab: ResMut<Lab>,
    (rules, sokoban): (Res<Live<maps::Settings>>, Res<Live<sokoban::Settings>>),
    jobs: Res<Jobs>,
    mut shell: ParamSet<(Navigator, ResMut<Clock>, ResMut<Notices>)>,
    (mut actions, mut openings): (MessageReader<Action>, MessageWriter<Opening>),
) -> Result {
    let (context, lab) = (contexts.ctx_mut()?, &mut *lab);
    let room = context.content_rect().shrink(MARGIN);
    let mut runs_again = false;
    widgets::pinned(context, "lab bar", Align2::CENTER_TOP, vec2(0.0, MARGIN), |ui| {
        widgets::sheet(context).inner_margin(8).show(ui, |ui| {
            ui.set_width(room.width() - 16.0);
            ui.horizontal(|ui| {
                if ui.add(Button::new("Back").icon(icon::ARROW_LEFT).key("Esc")).clicked() {
                    shell.p0().go_to(Screen::Title);
                }
                ui.label(widgets::heading("Map lab", 24.0));
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    runs_again = ui
                        .add(Button::new("Search again").icon(icon::SPARKLE).key("R").primary(true))
                        .clicked();
                    forms::compact(ui);
                    forms::menu(
                        ui,
                        "Grade",
                        &mut lab.grade,
                        Difficulty::ALL.map(|grade| (grade, format!("Sokoban grade {grade}"))),
                    );
                    let (width, height) = rules.value.size();
                    let others = SIDES.into_iter().filter(|&side| (side, side) != (width, height));
                    let others = others.map(|side| (Some(side), format!("{side} × {side}")));
                    forms::menu(
                        ui,
                        "Size",
                        &mut lab.side,
                        [(None, format!("{width} × {height}"))].into_iter().chain(others),
                    );
                });
            });
        });
    });
    runs_again |= actions.read().filter(|action| **action == Action::NewPuzzle).count() > 0;
    let settings = lab
        .side
        .and_then(|side| rules.value.resized(side, side).ok())
        .unwrap_or_else(|| (*rules.value).clone());
    if lab.started_with.replace((rules.revision, lab.side)) != Some((rules.revision, lab.side))
        || runs_again
    {
        let seed = fresh_seed();
        for bench in &mut lab.benches {
            bench.start(&settings, seed, &jobs);
        }
    }

    let size = vec2((room.width() - MARGIN) / 2.0, room.height() - BAR - MARGIN);
    for (bench, (name, anchor)) in
        lab.benches.iter_mut().zip([("Left", Align2::LEFT_BOTTOM), ("Right", Align2::RIGHT_BOTTOM)])
    {
        let sent = widgets::pinned(context, name, anchor, -anchor.to_sign() * MARGIN, |ui| {
            let sheet = widgets::sheet(context).inner_margin(12).show(ui, |ui| {
                ui.set_min_size(size - egui::Vec2::splat(24.0));
                ui.set_max_size(size - egui::Vec2::splat(24.0));
                forms::compact(ui);
                bench.show(ui, name, &settings, &jobs, &mut shell.p1(), lab.furnishing.is_some())
            });
            sheet.inner
        });
        if let Some(map) = sent {
            let (settings, grade) = (sokoban.value.clone(), lab.grade);
            lab.furnishing = Some(Job::spawn(&jobs, move |cancel| {
                furnish(&map, &settings, grade, &Budget::unlimited().with_cancel(cancel))
            }));
        }
    }

    match Job::finish(&mut lab.furnishing) {
        Some(Ok(Some(made))) => {
            let level = Entry::new(Some("From the map lab".into()), made.puzzle);
            let source = Source::new("Map lab", write_pack::<Sokoban>(None, &[level]));
            openings.write(Opening::Levels { kind: <Sokoban as puzzles::Kind>::NAME, source });
        }
        Some(Err(Crash)) => {}
        Some(Ok(None)) => {
            shell.p2().inform("No crate can be pushed in that map. Pick a roomier one.")
        }
        None => return Ok(()),
    }
    shell.p1().settle();
    Ok(())
}

fn furnish(
    map: &Map,
    settings: &sokoban::Settings,
    grade: Difficulty,
    budget: &Budget,
) -> Option<Generated<Sokoban>> {
    sokoban::furnish(settings, grade, map.size(), |x, y| map.is_empty(x, y), fresh_seed(), budget)
}
