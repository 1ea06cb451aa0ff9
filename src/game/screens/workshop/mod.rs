//! The Workshop: a panel beside the game that edits the RON files, which hot reload then applies.

mod binder;
mod footer;
mod kind;
mod story;

use std::path::PathBuf;

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::{
    EguiContexts, EguiPrimaryContextPass,
    egui::{self, Ui},
};
use content::{assets::AssetFolders, island::BuiltIn, source::Fault};
use egui_phosphor::bold as icon;
use serde_json::Value;

use self::binder::Binder;
use crate::game::{
    foundation::{
        folders::Folders,
        job::{Crash, Job, Jobs},
        navigation::{IsWorkshopOpen, Screen},
        notices::Notices,
        opening::Opening,
        pad::Wording,
        schedule::Layer,
    },
    play::{adventure::Adventure, session::Table},
    presentation::{
        boards::Board,
        diorama::Stage,
        theme::{self, forms, prompts, widgets},
    },
    services::{packs::Packs, save::Store, watch::Watch},
};

const PADDING: f32 = 14.0;
const STORY: &str = "Story";

pub fn plugin(app: &mut App) {
    let mut subjects = vec![Subject::new(STORY, story::open)];
    puzzles::for_each_kind!(K => {
        subjects.push(Subject::new(K::ABOUT.title, kind::open::<K>));
        app.add_systems(PostUpdate, note_board::<K>.run_if(resource_exists::<Table<K>>))
    });
    app.insert_resource(Workshop {
        subjects,
        chosen: 0,
        was_open: false,
        folder: None,
        built_in: None,
        in_play: None,
    });
    app.add_systems(
        EguiPrimaryContextPass,
        (make_room.before(Layer::Screen), show.in_set(Layer::Workshop)),
    );
}

/// The tools for one set of files.
trait Desk: Send + Sync {
    fn binder(&mut self) -> &mut Binder;
    fn show(&mut self, ui: &mut Ui, shop: &mut Shop);
    /// Whether what is on show edits the binder. If not, its Save and Undo would mislead.
    fn shows_files(&self) -> bool {
        true
    }
    /// Cancels all background work.
    fn rest(&mut self);
}

type Opened = Result<Box<dyn Desk>, Fault>;

/// What a job needs in order to read a desk's files.
struct Supplies {
    assets: AssetFolders,
    store: Store,
    folder: Option<PathBuf>,
    built_in: Option<BuiltIn>,
    /// The grade of the board in play, if it is of the desk's kind.
    grade: Option<puzzles::Difficulty>,
}

struct Subject {
    title: &'static str,
    open: fn(&Supplies) -> Opened,
    opening: Option<Job<Opened>>,
    desk: Option<Opened>,
    /// The count of changes to files at which the desk was opened.
    opened_at: u32,
}

/// The board that was last in play.
struct InPlay {
    title: &'static str,
    serial: u64,
    grade: puzzles::Difficulty,
    puzzle: Value,
}

#[derive(Resource)]
struct Workshop {
    subjects: Vec<Subject>,
    chosen: usize,
    was_open: bool,
    /// The story folder that the story's desk is for; the built-in island if absent.
    folder: Option<PathBuf>,
    /// Which that is, once an adventure has been on one.
    built_in: Option<BuiltIn>,
    in_play: Option<InPlay>,
}

#[derive(SystemParam)]
struct Services<'w> {
    jobs: Res<'w, Jobs>,
    watch: Res<'w, Watch>,
    folders: Res<'w, Folders>,
    packs: Res<'w, Packs>,
    store: Res<'w, Store>,
    notices: ResMut<'w, Notices>,
    adventure: Option<Res<'w, Adventure>>,
    openings: MessageWriter<'w, Opening>,
}

/// What a desk needs from the rest of the game.
struct Shop<'a, 'w> {
    game: &'a mut Services<'w>,
    folder: Option<&'a PathBuf>,
    built_in: Option<BuiltIn>,
    in_play: Option<&'a InPlay>,
}

impl<'a> Shop<'a, '_> {
    fn board_in_play<K: Board>(&self) -> Option<&'a InPlay> {
        self.in_play.filter(|board| board.title == K::ABOUT.title)
    }
}

fn note_board<K: Board>(table: Res<Table<K>>, mut workshop: ResMut<Workshop>) {
    if let Some(session) = &table.session
        && workshop.in_play.as_ref().is_none_or(|known| known.serial != session.serial)
    {
        let puzzle = serde_json::json!(session.play.puzzle());
        workshop.in_play = Some(InPlay {
            title: K::ABOUT.title,
            serial: session.serial,
            grade: table.difficulty,
            puzzle,
        });
    }
}

fn make_room(
    mut contexts: EguiContexts,
    is_open: Res<IsWorkshopOpen>,
    mut stage: ResMut<Stage>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let width = (context.content_rect().width() * 0.5).clamp(570.0, 760.0);
    let width = if is_open.0 { width } else { 0.0 };
    theme::cover(context, width);
    stage.covered = width * context.zoom_factor();
    Ok(())
}

fn show(
    mut contexts: EguiContexts,
    mut workshop: ResMut<Workshop>,
    mut is_open: ResMut<IsWorkshopOpen>,
    screen: Res<State<Screen>>,
    mut game: Services,
) -> Result {
    let (context, workshop) = (contexts.ctx_mut()?, &mut *workshop);
    match (std::mem::replace(&mut workshop.was_open, is_open.0), is_open.0) {
        (false, true) => workshop.turn_to_what_is_played(**screen),
        (true, false) => workshop.rest(),
        _ => {}
    }
    if !is_open.0 {
        return Ok(());
    }
    if let Some(adventure) = &game.adventure
        && (adventure.folder != workshop.folder || Some(adventure.built_in) != workshop.built_in)
    {
        workshop.built_in = Some(adventure.built_in);
        workshop.folder.clone_from(&adventure.folder);
        workshop.subjects[0] = Subject::new(STORY, story::open);
    }

    let panel = context.content_rect().with_min_x(theme::room(context).right());
    context.move_to_top(theme::workshop_layer());
    egui::Area::new(theme::workshop_layer().id)
        .fixed_pos(panel.min)
        .constrain(false)
        .fade_in(false)
        .show(context, |ui| {
            ui.painter().add(widgets::sheet(context).corner_radius(0).inner_margin(0).paint(panel));
            ui.set_min_size(panel.size());
            let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(panel.shrink(PADDING)));
            forms::compact(&mut ui);
            is_open.0 = !workshop.show_header(&mut ui, &mut game);
            let mut shop = Shop {
                game: &mut game,
                folder: workshop.folder.as_ref(),
                built_in: workshop.built_in,
                in_play: workshop.in_play.as_ref(),
            };
            workshop.subjects[workshop.chosen].show(&mut ui, &mut shop);
        });
    Ok(())
}

impl Workshop {
    fn turn_to_what_is_played(&mut self, screen: Screen) {
        let title = match (screen, &self.in_play) {
            (Screen::Playing, Some(board)) => board.title,
            (Screen::Adventure, _) => STORY,
            _ => return,
        };
        self.chosen = self.subjects.iter().position(|subject| subject.title == title).unwrap_or(0);
    }

    fn rest(&mut self) {
        for subject in &mut self.subjects {
            if let Some(Ok(desk)) = &mut subject.desk {
                desk.rest();
            }
        }
    }

    /// Says whether the Workshop is to close.
    fn show_header(&mut self, ui: &mut Ui, game: &mut Services) -> bool {
        let header = ui.horizontal(|ui| {
            ui.label(widgets::heading("Workshop", 22.0));
            let buttons = ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                let close = Wording { keys: "Close (F2)", pad: "Close ([Esc])" };
                let closes = forms::chip(ui, &prompts::worded(ui.ctx(), close), icon::X, false);
                footer::offer_to_copy_assets(ui, game);
                closes
            });
            buttons.inner
        });
        let (before, titles) = (self.chosen, self.subjects.iter().map(|subject| subject.title));
        let titles: Vec<(usize, &str)> = titles.enumerate().collect();
        ui.horizontal(|ui| forms::chips(ui, &mut self.chosen, &titles));
        if self.chosen != before {
            self.rest();
        }
        ui.separator();
        header.inner
    }
}

impl Subject {
    fn new(title: &'static str, open: fn(&Supplies) -> Opened) -> Self {
        Self { title, open, opening: None, desk: None, opened_at: 0 }
    }

    /// Files that could not be read are tried again when any file changes.
    fn open_desk(&mut self, shop: &Shop) {
        if let Some(opened) = Job::finish(&mut self.opening) {
            self.desk = Some(opened.unwrap_or_else(|Crash| {
                Err(Fault::of_file(self.title, "this could not be opened"))
            }));
        }
        let changes = shop.game.watch.changes();
        let is_due =
            self.desk.as_ref().is_none_or(|desk| desk.is_err() && self.opened_at != changes);
        if is_due && self.opening.is_none() {
            let supplies = Supplies {
                assets: shop.game.folders.assets.clone(),
                store: shop.game.store.clone(),
                folder: shop.folder.cloned(),
                built_in: shop.built_in,
                grade: shop
                    .in_play
                    .filter(|board| board.title == self.title)
                    .map(|board| board.grade),
            };
            let open = self.open;
            self.opening = Some(Job::spawn(&shop.game.jobs, move |_| open(&supplies)));
            self.opened_at = changes;
        }
    }

    fn show(&mut self, ui: &mut Ui, shop: &mut Shop) {
        self.open_desk(shop);
        let desk = match &mut self.desk {
            Some(Ok(desk)) => desk,
            Some(Err(fault)) => return drop(forms::verdict(ui, false, &fault.to_string())),
            None => return,
        };
        desk.binder().collect();
        desk.binder().follow_disk(&shop.game.watch);
        let whole = ui.available_rect_before_wrap();
        let has_footer = desk.shows_files();
        let height = if has_footer { footer::height(desk.binder()) } else { 0.0 };
        let (body, foot) = whole.split_top_bottom_at_y(whole.bottom() - height);
        let part = |ui: &mut Ui, area: egui::Rect, name| {
            let mut part =
                ui.new_child(egui::UiBuilder::new().id_salt((self.title, name)).max_rect(area));
            part.set_clip_rect(area.expand2(egui::vec2(PADDING, 4.0)));
            part
        };
        desk.show(&mut part(ui, body, "body"), shop);
        if has_footer {
            footer::show(&mut part(ui, foot, "foot"), desk.binder(), shop.game);
        }
        desk.binder().keep_draft(&shop.game.store);
    }
}
