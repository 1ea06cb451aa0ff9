//! The panels around a board: what it is and how it is going above, the tools below.

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Ui, vec2},
};
use egui_phosphor::bold as icon;
use puzzles::{
    Difficulty,
    journey::{Journey, Purpose},
};

use super::{progress::name_purpose, solved};
use crate::game::{
    foundation::{
        action::Action,
        navigation::{AddView, Navigator, Overlay, Screen},
        opening::Import,
    },
    play::session::{Origin, Seat, Session, Table, is_played},
    presentation::{
        boards::{Board, Gauge},
        diorama::Stage,
        panels::{self, TOOL, caption, panel, tool},
        remark::{self, Remark, Tone},
        theme::{
            self, MARGIN,
            widgets::{self, Button},
        },
    },
    services::{generation::Generator, settings::Settings, tutor::Tutor},
};

/// The space that the board leaves to the panels.
const TOP: f32 = 84.0;
const BOTTOM: f32 = 156.0;
const GAUGE: f32 = 88.0;

pub fn plugin(app: &mut App) {
    puzzles::for_each_kind!(K => {
        app.add_screen(Screen::Playing, show::<K>.run_if(is_played::<K>))
    });
}

#[derive(SystemParam)]
struct Outbox<'w> {
    navigator: Navigator<'w>,
    actions: MessageWriter<'w, Action>,
    imports: MessageWriter<'w, Import>,
}

fn show<K: Board>(
    mut contexts: EguiContexts,
    table: Res<Table<K>>,
    (generator, tutor, settings): (Res<Generator<K>>, Res<Tutor<K>>, Res<Settings>),
    mut stage: ResMut<Stage>,
    mut outbox: Outbox,
) -> Result {
    let context = contexts.ctx_mut()?;
    let (window, session) = (theme::room(context), table.session.as_ref());
    let gauges = session
        .map(|session| {
            K::gauges(session.play.puzzle(), session.shown_state(), &theme::palette(context))
        })
        .unwrap_or_default();
    let is_cramped = theme::is_cramped(context);
    let left = if gauges.is_empty() || is_cramped { MARGIN } else { 2.0 * MARGIN + GAUGE };
    stage.area = theme::in_pixels(
        context,
        window.shrink(MARGIN).with_min_x(left).with_min_y(TOP).with_max_y(window.bottom() - BOTTOM),
    );

    panel(context, "heading", Align2::LEFT_TOP, |ui| {
        show_heading(ui, &table, &tutor.journey, settings.timer, &mut outbox)
    });
    if !is_cramped {
        panel(context, "grades", Align2::RIGHT_TOP, |ui| {
            match table.seat {
                Seat::Journey => show_standing(ui, &tutor.journey, &mut outbox),
                Seat::Free => show_grades(ui, &table, &mut outbox),
                Seat::Lock => {}
            }
            if ui.add(Button::new("Help").icon(icon::QUESTION).key("F1").beside_board()).clicked() {
                outbox.navigator.show(Overlay::Help);
            }
        });
    }
    if !gauges.is_empty() {
        show_gauges(context, &gauges);
    }
    if let Some(session) = session
        .filter(|session| session.solved_at.is_some() && !generator.is_working() && !is_cramped)
    {
        match solved::show(context, &table, session, &tutor, settings.timer) {
            Some(solved::Step::Act(action)) => drop(outbox.actions.write(action)),
            Some(solved::Step::Leave(screen)) => outbox.navigator.go_to(screen),
            None => {}
        }
        return Ok(());
    }
    panel(context, "tools", Align2::CENTER_BOTTOM, |ui| show_tools(ui, &table, &mut outbox));
    let remark = match session {
        _ if generator.is_working() => Some(Remark::new(
            Tone::Busy,
            match table.seat {
                Seat::Free => format!("Making a grade {} puzzle…", table.difficulty),
                _ => "Making a puzzle for you…".into(),
            },
        )),
        Some(session) if session.solved_at.is_some() => Some(Remark::new(Tone::Plain, "Solved!")),
        Some(session) => session.remark().or_else(|| {
            if table.has_slipped() {
                let what = if table.has_restarted() { "try" } else { "puzzle" };
                let slip = Remark::new(Tone::Plain, format!("Your last {what} is on the shelf."));
                return Some(slip.offering("Bring it back", "B", Action::BringBack));
            }
            if session.origin == Origin::Journey {
                return teaching(session, &tutor.journey)
                    .map(|line| Remark::new(Tone::Plain, line));
            }
            let is_learning = !is_cramped && (table.best.is_empty() || session.is_untouched());
            is_learning.then(|| Remark::new(Tone::Plain, K::lesson(session.play.puzzle())))
        }),
        None => Some(Remark::new(Tone::Warning, "There is no puzzle to play. Try another grade.")),
    };
    outbox.actions.write_batch(
        remark.and_then(|remark| remark::show(context, &remark, MARGIN + TOOL.y + 24.0)),
    );
    Ok(())
}

/// The one line that comes with a puzzle of the Journey, if any does.
fn teaching<'a, K: Board>(session: &Session<K>, journey: &'a Journey<K>) -> Option<&'a str> {
    match &session.brief.as_ref()?.purpose {
        Purpose::Lesson(name) => Some(&journey.syllabus().idea(name)?.lesson),
        Purpose::Twist(name) => Some(&journey.syllabus().idea(name)?.twist),
        Purpose::Test(_) => Some("Solve this without a hint, and you skip the chapter."),
        _ => None,
    }
}

fn show_gauges(context: &egui::Context, gauges: &[Gauge]) {
    let palette = theme::palette(context);
    let show = |ui: &mut Ui| {
        for gauge in gauges {
            let (area, _) = ui.allocate_exact_size(vec2(GAUGE - 16.0, 52.0), egui::Sense::hover());
            let (upper, lower) = area.split_top_bottom_at_fraction(0.64);
            let (glyph, amount) = upper.split_left_right_at_fraction(0.48);
            widgets::fitted_text(ui.painter(), glyph, gauge.icon, theme::icons(26.0), gauge.colour);
            widgets::fitted_text(
                ui.painter(),
                amount.expand(4.0),
                &gauge.amount.to_string(),
                theme::bold(24.0),
                palette.ink,
            );
            widgets::fitted_text(
                ui.painter(),
                lower,
                gauge.name,
                theme::regular(13.5),
                palette.faint_ink,
            );
        }
    };
    widgets::pinned(context, "gauges", Align2::LEFT_TOP, vec2(MARGIN, TOP), |ui| {
        widgets::sheet(context).inner_margin(8).show(ui, |ui| {
            if theme::is_cramped(context) { ui.horizontal(show) } else { ui.vertical(show) }
        });
    });
}

fn show_heading<K: Board>(
    ui: &mut Ui,
    table: &Table<K>,
    journey: &Journey<K>,
    has_timer: bool,
    outbox: &mut Outbox,
) {
    panels::menu_button(ui, &mut outbox.navigator);
    let session = table.session.as_ref();
    let purpose = session
        .and_then(|session| session.brief.as_ref())
        .map(|brief| name_purpose(journey, &brief.purpose));
    let (upper, lower) = match (session.map(|session| &session.origin), &table.levels) {
        (Some(Origin::Journey), _) if table.lock.is_some() => {
            (String::new(), purpose.unwrap_or_default())
        }
        (Some(Origin::Journey), _) => {
            let rating = session
                .and_then(|session| session.brief.as_ref())
                .map_or(0.0, |brief| brief.rating);
            (purpose.unwrap_or_default(), format!("{} · rated {rating:.1}", K::ABOUT.title))
        }
        _ if table.seat != Seat::Free => ("Journey".into(), K::ABOUT.title.into()),
        (Some(Origin::Generated { difficulty, seed }), _) => {
            let daily = session
                .and_then(Session::day)
                .map(|day| format!("Daily · {}", day.strftime("%a %-d %b %Y")));
            (
                K::ABOUT.title.into(),
                daily.unwrap_or_else(|| format!("Grade {difficulty} · seed {seed}")),
            )
        }
        (Some(Origin::Level(index)), Some(levels)) => (
            levels.name(*index),
            format!("{} of {} · {}", index + 1, levels.entries.len(), levels.title),
        ),
        (Some(Origin::Shared(Some(title))), _) => (title.clone(), K::ABOUT.title.into()),
        (Some(_), _) => (K::ABOUT.title.into(), "Shared puzzle".into()),
        (None, _) => (K::ABOUT.title.into(), format!("Grade {}", table.difficulty)),
    };
    let upper = table.lock.as_ref().map_or(upper, |lock| lock.title.clone());
    caption(ui, if table.seat == Seat::Free { 176.0 } else { 230.0 }, &upper, &lower);
    let Some(session) = session.filter(|_| !theme::is_cramped(ui.ctx())) else { return };
    let tally = session.tally();
    for (name, count) in &tally {
        caption(ui, 54.0, &count.to_string(), solved::unit(name, *count));
    }
    if let Some(best) =
        table.best.get(&session.code).and_then(|best| best.first()).filter(|_| K::HAS_PAR)
    {
        caption(ui, 44.0, &best.to_string(), "best");
    }
    if has_timer {
        caption(ui, 56.0, &session.effort.time(), "time");
    }
}

fn show_grades<K: Board>(ui: &mut Ui, table: &Table<K>, outbox: &mut Outbox) {
    let (area, _) = ui.allocate_exact_size(vec2(54.0, 44.0), egui::Sense::hover());
    widgets::fitted_text(
        ui.painter(),
        area,
        "Grade",
        theme::regular(15.0),
        theme::palette(ui.ctx()).faint_ink,
    );
    for grade in Difficulty::ALL {
        let label = grade.to_string();
        if ui
            .add(
                Button::new(&label)
                    .size(36.0, 44.0)
                    .primary(grade == table.difficulty)
                    .beside_board(),
            )
            .clicked()
        {
            outbox.actions.write(Action::SetDifficulty(grade));
        }
    }
    ui.add_space(6.0);
}

fn show_standing<K: Board>(ui: &mut Ui, journey: &Journey<K>, outbox: &mut Outbox) {
    if !journey.history().is_empty() {
        caption(ui, 54.0, &format!("{:.1}", journey.shown_skill()), "skill");
    }
    if ui.add(Button::new("Map").icon(icon::PATH).beside_board()).clicked() {
        outbox.navigator.go_to(Screen::Journey);
    }
}

fn show_tools<K: Board>(ui: &mut Ui, table: &Table<K>, outbox: &mut Outbox) {
    let play = table.session.as_ref().map(|session| &session.play);
    let (made, known) = play.map_or((0, 0), |play| (play.turn(), play.turns().len()));
    let tools = [
        (tool("New", icon::SPARKLE, "R"), Action::NewPuzzle),
        (tool("Undo", icon::ARROW_U_UP_LEFT, "Z").enabled(made > 0), Action::Undo),
        (tool("Redo", icon::ARROW_U_UP_RIGHT, "Y").enabled(made < known), Action::Redo),
        (
            tool("Restart", icon::ARROW_COUNTER_CLOCKWISE, "Backspace").enabled(made > 0),
            Action::Restart,
        ),
        (tool("Hint", icon::LIGHTBULB, "H").enabled(play.is_some()), Action::Hint),
        (tool("Solution", icon::EYE, "G").enabled(play.is_some()), Action::ShowSolution),
        (tool("Share", icon::COPY, "Ctrl+C").enabled(play.is_some()), Action::Copy),
    ];
    let is_cramped = theme::is_cramped(ui.ctx());
    for (button, action) in tools {
        let has_room = !is_cramped
            || matches!(action, Action::NewPuzzle | Action::Undo | Action::Restart | Action::Hint);
        if has_room && ui.add(button).clicked() {
            outbox.actions.write(action);
        }
    }
    if is_cramped {
        return;
    }
    if ui.add(tool("Shelf", icon::BOOKS, "P")).clicked() {
        outbox.navigator.show(Overlay::Shelf);
    }
    if table.seat != Seat::Free {
        let can_ease = table.seat == Seat::Journey || table.difficulty > Difficulty::EASIEST;
        if ui.add(tool("Easier", icon::FEATHER, "V").enabled(can_ease)).clicked() {
            outbox.actions.write(Action::Easier);
        }
        if table.seat == Seat::Journey && ui.add(tool("Harder", icon::FIRE, "U")).clicked() {
            outbox.actions.write(Action::Harder);
        }
        if table.seat == Seat::Lock && ui.add(tool("Step away", icon::SIGN_OUT, "")).clicked() {
            outbox.navigator.go_to(Screen::Adventure);
        }
        return;
    }
    if ui.add(tool("Paste", icon::CLIPBOARD_TEXT, "Ctrl+V")).clicked() {
        outbox.imports.write(Import::Clipboard);
    }
    if ui.add(tool("Levels", icon::SQUARES_FOUR, "L")).clicked() {
        outbox.navigator.show(Overlay::Levels);
    }
    if K::OPTIONS.is_some() && ui.add(tool("Options", icon::SLIDERS, "O")).clicked() {
        outbox.navigator.show(Overlay::Options);
    }
}
