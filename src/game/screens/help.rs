//! Help: the open kind's rules beside the keys that every kind shares.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, RichText, Ui},
};

use crate::game::{
    foundation::navigation::{AddView, Navigator, Overlay, Screen},
    play::session::{Table, is_played},
    presentation::{
        boards::Board,
        theme::{self, prompts, widgets},
    },
};

const WIDTH: f32 = 850.0;
const KEYS_WIDTH: f32 = 340.0;
const TEXT: f32 = 15.5;

/// What to press and what it does, for the keyboard and for a gamepad.
type Controls = [&'static [(&'static str, &'static str)]; 2];

const KEYS: &[(&str, &str)] = &[
    ("R", "New puzzle"),
    ("1 to 5", "That grade's own puzzle"),
    ("V / U", "Easier / harder"),
    ("B / P", "Last puzzle / the shelf"),
    ("Z / Y", "Undo / redo"),
    ("Backspace", "Restart"),
    ("H", "Hint; again for more"),
    ("G", "Show the solution"),
    ("Ctrl+C", "Copy the share code"),
    ("Ctrl+V", "Paste a code, levels or moves"),
    ("Ctrl+O / L", "Open a file / pick a level"),
    ("F10", "Reach the buttons"),
    ("F2 / F11", "Workshop / full screen"),
    ("Esc", "Menu"),
];

const ADVENTURE_KEYS: &[(&str, &str)] = &[
    ("Click, or WASD", "Walk"),
    ("Click, or Enter", "Look, talk, take"),
    ("Tab", "Pick from the bag"),
    ("J", "Journal"),
    ("X", "Name all things"),
    ("H", "Hint; again for more"),
    ("Z", "Take back"),
    ("R", "New puzzle here"),
    ("Q, E, right-drag", "Turn the view"),
    ("Wheel, PgUp/Dn", "Zoom"),
    ("F2", "Workshop"),
    ("Esc", "Menu"),
];

const BUTTONS: &[(&str, &str)] = &[
    ("[Z]", "Undo"),
    ("[Y]", "Redo"),
    ("[Backspace]", "Restart"),
    ("[H]", "Hint; again for more"),
    ("[R]", "New puzzle"),
    ("[B]", "Bring back the last one"),
    ("[F10]", "All the other tools"),
    ("[Start]", "Menu"),
    ("[Enter] / [Esc]", "Choose / go back"),
    ("Right stick", "Scroll a page"),
];

const ADVENTURE_BUTTONS: &[(&str, &str)] = &[
    ("Stick or D-pad", "Walk"),
    ("[Enter]", "Look, talk, take, use"),
    ("[Esc]", "Put away"),
    ("[Tab]", "Pick from the bag"),
    ("[J]", "Journal"),
    ("[X]", "Name all things"),
    ("[H]", "Hint; again for more"),
    ("[Z]", "Take back"),
    ("[R]", "New puzzle here"),
    ("Right stick", "Turn and zoom"),
    ("[F10]", "All the other tools"),
    ("[Start]", "Menu"),
];

const ADVENTURE: [&str; 4] = [
    "Each area has a goal, shown at the top. Meet it, and the way onward opens.",
    "Talk to people and look at things. They say what is wrong, not what to do about it. The journal remembers.",
    "Things on pale mats can be picked up. Choose one in your bag and then a thing, a person, another item or yourself to use it. No idea can leave you stuck. In a guided game, menus offer the steps instead.",
    "Some steps open a board puzzle. You can step away and come back, or take an easier one.",
];

const ABOUT: [&str; 4] = [
    "Every puzzle is made on the spot and solved by the game before you see it, so there is always a way.",
    "The Adventure is an island that differs every time. The Journey teaches each kind of puzzle, an idea at a time, and follows your skill. In Free play you pick the grade.",
    "Stuck? A hint starts from wherever you are. It shows where to look, then why, and only then the move.",
    "A share code holds a whole puzzle. Send it to a friend, who pastes it into the game.",
];

pub fn plugin(app: &mut App) {
    app.add_overlay(Overlay::Help, show_general.run_if(not(in_state(Screen::Playing))));
    puzzles::for_each_kind!(K => {
        app.add_overlay(Overlay::Help, show_for::<K>.run_if(is_played::<K>))
    });
}

fn show_general(
    mut contexts: EguiContexts,
    navigator: Navigator,
    screen: Res<State<Screen>>,
) -> Result {
    let (keys, words) = if **screen == Screen::Adventure {
        ([ADVENTURE_KEYS, ADVENTURE_BUTTONS], &ADVENTURE)
    } else {
        ([KEYS, BUTTONS], &ABOUT)
    };
    show(contexts.ctx_mut()?, "Help", keys, navigator, |ui| paragraphs(ui, words));
    Ok(())
}

fn show_for<K: Board>(
    mut contexts: EguiContexts,
    open: Res<Table<K>>,
    navigator: Navigator,
) -> Result {
    show(
        contexts.ctx_mut()?,
        &format!("How to play {}", K::ABOUT.title),
        [KEYS, BUTTONS],
        navigator,
        |ui| {
            paragraphs(ui, K::ABOUT.rules);
            if let Some(session) = &open.session {
                K::illustrate(session.play.puzzle(), ui);
            }
            ui.add_space(6.0);
            table(ui, "controls", [K::ABOUT.controls, K::ABOUT.pad_controls]);
        },
    );
    Ok(())
}

fn show(
    context: &egui::Context,
    title: &str,
    keys: Controls,
    mut navigator: Navigator,
    explain: impl FnOnce(&mut Ui),
) {
    let closed = widgets::closable_dialog(context, title, WIDTH, |ui| {
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(WIDTH - KEYS_WIDTH - 20.0);
                let height = context.content_rect().height() - 190.0;
                let scroll =
                    egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height);
                scroll.show(ui, |ui| {
                    widgets::scroll_by_keys(ui);
                    explain(ui);
                });
            });
            ui.add_space(10.0);
            let fill = theme::palette(context).button.into();
            egui::Frame::new()
                .fill(fill)
                .corner_radius(12)
                .inner_margin(14)
                .show(ui, |ui| table(ui, "keys", keys));
        });
    });
    if closed {
        navigator.close();
    }
}

fn paragraphs(ui: &mut Ui, lines: &[&str]) {
    for &line in lines {
        ui.label(line);
    }
}

fn table(ui: &mut Ui, name: &str, [keys, buttons]: Controls) {
    let is_pad = prompts::is_pad_in_hand(ui.ctx());
    let (rows, own): (_, fn(&egui::Context, &str) -> String) =
        if is_pad { (buttons, prompts::own_buttons) } else { (keys, prompts::own_keys) };
    egui::Grid::new(name).spacing([16.0, 6.0]).show(ui, |ui| {
        for &(keys, effect) in rows {
            ui.label(widgets::heading(own(ui.ctx(), keys), TEXT));
            ui.label(RichText::new(effect).size(TEXT));
            ui.end_row();
        }
    });
}
