//! The board editor: draw a puzzle, see what the solver makes of it, and keep or share it.

use bevy_egui::egui::{self, Align2, PointerButton, Rect, Sense, Ui, vec2};
use egui_phosphor::bold as icon;
use puzzles::code;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Rules, Shop, analysis::Analysis, pack, samples};
use crate::game::{
    foundation::job::Job,
    presentation::{
        boards::{
            Board,
            editor::{Editor, Place},
            fit_grid,
        },
        theme::{self, forms, widgets},
    },
    services::save::Store,
};

const VERDICT_HEIGHT: f32 = 76.0;
/// The verdict and two rows of buttons.
const BELOW_THE_BOARD: f32 = VERDICT_HEIGHT + 2.0 * (forms::ROW + 6.0) + 6.0;
const LARGEST_SQUARE: f32 = 52.0;
const MOST_UNDOS: usize = 200;

/// The board is kept in the data folder, valid or not.
#[derive(Serialize, Deserialize)]
struct Kept {
    board: Value,
}

pub(super) struct BoardTab<K: Board> {
    editor: Box<dyn Editor>,
    drawn: Value,
    earlier: Vec<Value>,
    puzzle: Result<K::Puzzle, String>,
    /// The revision of the rules that the analysis went by.
    analysed_with: Option<u32>,
    analysis: Analysis,
    is_erasing: bool,
    /// The square last touched by the stroke under way.
    stroke: Option<Place>,
    has_stroke_drawn: bool,
    pack: String,
    /// The last addition to a pack, while the board is still the one that was added.
    added: Option<pack::Addition>,
    adding: Option<Job<Option<pack::Addition>>>,
}

fn kept_name<K: Board>() -> String {
    format!("workshop/{}-board.json", K::NAME)
}

impl<K: Board> BoardTab<K> {
    pub fn new(store: &Store) -> Self {
        let kept = store.load(&kept_name::<K>(), Ok::<Kept, _>);
        let mut editor = K::editor();
        editor.load(&json!(K::sample()));
        if let Some(kept) = kept {
            editor.load(&kept.board);
        }
        Self {
            drawn: editor.puzzle(),
            editor,
            earlier: Vec::new(),
            puzzle: Err(String::new()),
            analysed_with: None,
            analysis: Analysis::default(),
            is_erasing: false,
            stroke: None,
            has_stroke_drawn: false,
            added: None,
            adding: None,
            pack: format!("My {} levels", K::NAME),
        }
    }

    pub fn rest(&mut self) {
        (self.analysis, self.analysed_with) = Default::default();
    }

    pub fn show(&mut self, ui: &mut Ui, rules: &Rules<K>, shop: &mut Shop) {
        self.editor.tools(ui);
        self.has_stroke_drawn &= self.stroke.is_some();
        if self.show_canvas(ui)
            && let Some(before) = self.earlier.pop()
        {
            self.editor.load(&before);
            self.drawn = self.editor.puzzle();
            self.changed(shop);
        } else if self.editor.puzzle() != self.drawn {
            let before = std::mem::replace(&mut self.drawn, self.editor.puzzle());
            let is_same_step = std::mem::replace(&mut self.has_stroke_drawn, true);
            self.earlier.extend((!is_same_step).then_some(before));
            self.earlier.drain(..self.earlier.len().saturating_sub(MOST_UNDOS));
            self.changed(shop);
        }
        if self.analysed_with.replace(rules.revision) != Some(rules.revision) {
            self.puzzle = K::Puzzle::deserialize(&self.drawn).map_err(|error| error.to_string());
            let start = |puzzle| {
                Analysis::start::<K>(
                    puzzle,
                    self.editor.variations(),
                    rules.settings.clone(),
                    &shop.game.jobs,
                )
            };
            self.analysis = self.puzzle.clone().map(start).unwrap_or_default();
        }
        ui.allocate_ui(vec2(ui.available_width(), VERDICT_HEIGHT), |ui| {
            ui.set_min_height(ui.available_height());
            ui.spacing_mut().item_spacing.y = 0.0;
            match &self.puzzle {
                Ok(_) => self.analysis.show(ui),
                Err(why) => _ = forms::verdict(ui, false, &format!("Not a puzzle yet: {why}.")),
            }
        });
        ui.horizontal(|ui| self.show_outlets(ui, shop));
        ui.horizontal(|ui| self.show_pack(ui, shop));
    }

    fn changed(&mut self, shop: &Shop) {
        (self.analysed_with, self.added, self.adding) = (None, None, None);
        shop.game.store.save(&kept_name::<K>(), Kept { board: self.drawn.clone() });
    }

    /// Says whether undo was pressed.
    fn show_canvas(&mut self, ui: &mut Ui) -> bool {
        let room = vec2(ui.available_width(), (ui.available_height() - BELOW_THE_BOARD).max(100.0));
        let (whole, _) = ui.allocate_exact_size(room, Sense::hover());
        let (canvas, buttons) = whole.split_left_right_at_x(whole.right() - forms::ROW - 6.0);
        let (across, down) = self.editor.size();
        let cells = vec2(across as f32, down as f32);
        let area = Rect::from_center_size(
            canvas.center(),
            (canvas.size() - vec2(20.0, 20.0)).min(cells * LARGEST_SQUARE),
        );
        let (side, first) = fit_grid(area, cells.x, cells.y);
        let square = |(x, y): Place| {
            Rect::from_center_size(first + vec2(x as f32, y as f32) * side, egui::Vec2::splat(side))
        };
        let board = square((0, 0)).union(square((across - 1, down - 1)));
        let response = ui.interact(board, ui.id().with("canvas"), Sense::click_and_drag());
        widgets::record(ui, "First square", square((0, 0)));
        widgets::record(ui, "Last square", square((across - 1, down - 1)));

        let under = |at: egui::Pos2| {
            let place = (at - board.min) / side;
            board.shrink(0.1).contains(at).then_some((place.x as usize, place.y as usize))
        };
        match response.interact_pointer_pos().and_then(under) {
            Some(place) if self.stroke.replace(place) != Some(place) => {
                let is_right = response.secondary_clicked()
                    || ui.input(|input| input.pointer.button_down(PointerButton::Secondary));
                self.editor.touch(place, self.is_erasing || is_right);
            }
            _ => {}
        }
        self.stroke.take_if(|_| !response.is_pointer_button_down_on());

        let (painter, palette) = (ui.painter(), theme::palette(ui.ctx()));
        self.editor.paint(painter, &square, &palette);
        for (place, count) in self.analysis.variations() {
            let (text, colour) = match count {
                Some(0) => ("×".into(), palette.faint_ink),
                Some(1) => ("1".into(), palette.paper),
                Some(count @ ..1000) => (count.to_string(), palette.ink),
                Some(_) => ("1k+".into(), palette.ink),
                None => ("?".into(), palette.faint_ink),
            };
            if count == Some(1) {
                painter.circle_filled(square(place).center(), side * 0.3, palette.good);
            }
            painter.text(
                square(place).center(),
                Align2::CENTER_CENTER,
                text,
                theme::bold((side * 0.4).round()),
                colour.into(),
            );
        }
        if let Some(place) = response.hover_pos().and_then(under) {
            painter.rect_stroke(
                square(place),
                2.0,
                (2.0, palette.accent),
                egui::StrokeKind::Inside,
            );
        }
        let ui = &mut ui
            .new_child(egui::UiBuilder::new().max_rect(buttons.with_min_x(buttons.left() + 6.0)));
        self.is_erasing ^=
            forms::toggle(ui, "Erase (or use the right button)", icon::ERASER, self.is_erasing);
        forms::toggle(ui, "Undo on the board", icon::ARROW_U_UP_LEFT, false)
    }

    fn show_outlets(&mut self, ui: &mut Ui, shop: &mut Shop) {
        let in_play = shop.board_in_play::<K>();
        if forms::command(ui, "From play", icon::DOWNLOAD_SIMPLE, in_play.is_some())
            && let Some(board) = in_play
        {
            self.editor.load(&board.puzzle);
        }
        let [plays, copies] = [("Play", icon::PLAY), ("Copy code", icon::COPY)]
            .map(|(label, glyph)| forms::command(ui, label, glyph, self.puzzle.is_ok()));
        match &self.puzzle {
            Ok(puzzle) if plays => samples::play::<K>(puzzle, shop),
            Ok(puzzle) if copies => {
                ui.ctx().copy_text(code::encode::<K>(puzzle));
                shop.game.notices.inform("Share code copied");
            }
            _ => {}
        }
    }

    fn show_pack(&mut self, ui: &mut Ui, shop: &mut Shop) {
        if let Some(added) = Job::finish(&mut self.adding) {
            self.added = added.ok().flatten();
        }
        let (label, glyph) = match self.added {
            Some(_) => ("Undo adding", icon::ARROW_U_UP_LEFT),
            None => ("Add to pack", icon::FLOPPY_DISK),
        };
        let is_pressed =
            forms::command(ui, label, glyph, self.puzzle.is_ok() && self.adding.is_none());
        if forms::line(ui, "Pack", &mut self.pack, ui.available_width()).changed() {
            (self.added, self.adding) = (None, None);
        }
        let (true, Ok(puzzle)) = (is_pressed, &self.puzzle) else { return };
        let (added, title, puzzle) = (self.added.take(), self.pack.clone(), puzzle.clone());
        let (folder, messenger) =
            (shop.game.packs.own_folder().cloned(), shop.game.jobs.messenger().clone());
        shop.game.notices.clear("pack");
        self.adding = Some(shop.game.store.errand(move || {
            let mut addition = None;
            let done = match (added, folder) {
                (Some(added), _) => added.undo(),
                (None, Some(folder)) => pack::add::<K>(&folder, &title, &puzzle)
                    .map(|added| addition.insert(added).report()),
                (None, None) => Err("there is no home folder".into()),
            };
            messenger.post(|notices| match done {
                Ok(done) => notices.inform(done),
                Err(why) => notices.problem("pack", "The pack was not changed", vec![why]),
            });
            addition
        }));
    }
}
