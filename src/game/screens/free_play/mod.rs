//! Free play: a card for each kind, the daily puzzles, the level packs and the statistics.

mod cards;
mod daily;
mod packs;
mod statistics;

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, vec2},
};
use content::palette::Palette;
use egui_phosphor::bold as icon;

use super::progress::Overviews;
use crate::game::{
    foundation::{
        job::{Job, Jobs},
        navigation::{AddView, Navigator, Screen},
        opening::{Import, Opening},
    },
    play::session::{Results, load_results},
    presentation::{
        boards::{About, Board},
        theme::widgets::{self, Button},
    },
    services::{packs::Packs, save::Store},
};

/// All tabs are this tall, so that nothing else moves between them.
const BODY_HEIGHT: f32 = 340.0;
const WIDEST: f32 = 1220.0;

pub fn plugin(app: &mut App) {
    let mut offers = Offers::default();
    puzzles::for_each_kind!(K => offers.add::<K>());
    app.insert_resource(offers).add_systems(OnEnter(Screen::FreePlay), load);
    app.add_screen(Screen::FreePlay, (take_in_results, show).chain());
}

type Picture = Box<dyn Fn(&egui::Painter, egui::Rect, &Palette) + Send + Sync>;

struct Offer {
    kind: &'static str,
    about: About,
    picture: Picture,
    results: Results,
    load: fn(&Store) -> Results,
}

#[derive(Resource, Default)]
struct Offers {
    all: Vec<Offer>,
    reading: Option<Job<Vec<Results>>>,
}

impl Offers {
    pub fn add<K: Board>(&mut self) {
        let sample = K::sample();
        let picture: Picture =
            Box::new(move |painter, area, palette| K::sketch(&sample, painter, area, palette));
        self.all.push(Offer {
            kind: K::NAME,
            about: K::ABOUT,
            picture,
            results: default(),
            load: load_results::<K>,
        });
    }
}

fn load(mut offers: ResMut<Offers>, store: Res<Store>, jobs: Res<Jobs>) {
    let (store, loaders): (_, Vec<_>) =
        (store.clone(), offers.all.iter().map(|offer| offer.load).collect());
    offers.reading =
        Some(Job::spawn(&jobs, move |_| loaders.iter().map(|load| load(&store)).collect()));
}

fn take_in_results(mut offers: ResMut<Offers>) {
    if let Some(Ok(results)) = Job::finish(&mut offers.reading) {
        for (offer, results) in offers.all.iter_mut().zip(results) {
            offer.results = results;
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Kinds,
    Daily,
    Packs,
    Statistics,
}

const TABS: [(Tab, &str, &str); 4] = [
    (Tab::Kinds, "Puzzles", icon::PUZZLE_PIECE),
    (Tab::Daily, "Daily", icon::CALENDAR_CHECK),
    (Tab::Packs, "Level packs", icon::SQUARES_FOUR),
    (Tab::Statistics, "Statistics", icon::CHART_BAR),
];

fn show(
    mut contexts: EguiContexts,
    (offers, packs, overviews): (Res<Offers>, Res<Packs>, Res<Overviews>),
    mut navigator: Navigator,
    mut openings: MessageWriter<Opening>,
    mut imports: MessageWriter<Import>,
    (mut tab, mut day, mut kind): (Local<Tab>, Local<Option<jiff::civil::Date>>, Local<usize>),
) -> Result {
    let context = contexts.ctx_mut()?;
    let width = (context.content_rect().width() - 40.0).min(WIDEST);
    widgets::pinned(context, "free play", Align2::CENTER_CENTER, vec2(0.0, 0.0), |ui| {
        ui.set_width(width);
        ui.vertical_centered(|ui| ui.label(widgets::heading("Free play", 38.0)));
        strip(ui, 4.0 * 170.0 + 30.0, |ui| {
            for (each, label, glyph) in TABS {
                if ui
                    .add(Button::new(label).icon(glyph).size(170.0, 40.0).primary(*tab == each))
                    .clicked()
                {
                    *tab = each;
                }
            }
        });
        ui.add_space(4.0);
        ui.allocate_ui(vec2(width, BODY_HEIGHT), |ui| {
            ui.set_min_size(vec2(width, BODY_HEIGHT));
            openings.write_batch(match *tab {
                Tab::Kinds => cards::show_kinds(ui, &offers.all),
                Tab::Daily => daily::show(ui, &offers.all, &mut day),
                Tab::Packs => packs::show(ui, &offers.all, &packs),
                Tab::Statistics => {
                    statistics::show(ui, &offers.all, &overviews, &mut kind);
                    None
                }
            });
        });
        strip(ui, 740.0, |ui| {
            if ui
                .add(Button::new("Back").icon(icon::ARROW_LEFT).key("Esc").size(150.0, 44.0))
                .clicked()
            {
                navigator.go_to(Screen::Title);
            }
            let open = Button::new("Open a file").icon(icon::FOLDER_OPEN).key("Ctrl+O");
            if ui.add(open.size(250.0, 44.0)).clicked() {
                imports.write(Import::Dialog);
            }
            let paste =
                Button::new("Paste a code or levels").icon(icon::CLIPBOARD_TEXT).key("Ctrl+V");
            if ui.add(paste.size(320.0, 44.0)).clicked() {
                imports.write(Import::Clipboard);
            }
        });
    });
    Ok(())
}

/// A centred sheet of buttons that are `width` wide together.
fn strip(ui: &mut egui::Ui, width: f32, buttons: impl FnOnce(&mut egui::Ui)) {
    ui.horizontal(|ui| {
        ui.add_space((ui.available_width() - width) / 2.0 - 8.0);
        widgets::sheet(ui.ctx()).inner_margin(8).show(ui, buttons);
    });
}

/// A centred sheet that fills a tab's height.
fn page<R>(ui: &mut egui::Ui, contents: impl FnOnce(&mut egui::Ui) -> R) -> R {
    const WIDTH: f32 = 800.0;
    let row = ui.horizontal_top(|ui| {
        ui.add_space((ui.available_width() - WIDTH) / 2.0 - 14.0);
        widgets::sheet(ui.ctx()).inner_margin(14).show(ui, |ui| {
            ui.set_width(WIDTH);
            ui.set_height(BODY_HEIGHT - 32.0);
            ui.vertical(contents).inner
        })
    });
    row.inner.inner
}
