//! What floats beside a board: how it is going on the left, the tools on the right, and a line below.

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
        pad::Wording,
    },
    play::{
        board_view::Lens,
        session::{Origin, Seat, Session, Table, is_played},
    },
    presentation::{
        boards::Board,
        diorama::Stage,
        panels::{self, TOOL, tool},
        remark::{self, Remark, Tone},
        theme::{
            self, MARGIN, prompts,
            widgets::{self, Button},
        },
    },
    services::{generation::Generator, settings::Settings, tutor::Tutor},
};

/// The width of the words on the left.
const STANDING: f32 = 104.0;
/// The space that the board leaves at each side of the window.
const CLEAR: egui::Margin = egui::Margin { left: 127, right: 108, top: 8, bottom: 66 };
/// How much more the solved card takes, and how long the board takes to make way.
const CARD: f32 = 48.0;
const SECONDS_TO_MAKE_WAY: f32 = 0.35;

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
    (mut stage, lens): (ResMut<Stage>, Res<Lens>),
    mut outbox: Outbox,
) -> Result {
    let (context, session) = (contexts.ctx_mut()?, table.session.as_ref());
    let is_over = |session: &&Session<K>| {
        session.solved_at.is_some() && !generator.is_working() && !theme::is_cramped(context)
    };
    let way_made = match session.filter(is_over).and_then(|session| session.solved_at) {
        Some(_) if settings.reduced_motion => 1.0,
        Some(at) => EaseFunction::SmoothStep
            .sample_clamped(outbox.navigator.clock().since(at) / SECONDS_TO_MAKE_WAY),
        None => 0.0,
    };
    let mut area = theme::room(context) - CLEAR;
    area.max.y -= CARD * way_made;
    stage.area = theme::in_pixels(context, area);
    widgets::pinned(context, "standing", Align2::LEFT_TOP, vec2(8.0, MARGIN), |ui| {
        widgets::sheet(context).inner_margin(egui::Margin::symmetric(6, 9)).show(ui, |ui| {
            ui.set_width(STANDING);
            ui.spacing_mut().item_spacing.y = 2.0;
            show_heading(ui, &table, &tutor.journey);
            if let Some(session) = session {
                show_counts(ui, &table, session, settings.timer);
                show_level_tools(ui, session, &lens, &mut outbox);
            }
        });
    });
    if let Some(session) = session.filter(is_over) {
        match solved::show(context, &table, session, &tutor, settings.timer) {
            Some(solved::Step::Act(action)) => drop(outbox.actions.write(action)),
            Some(solved::Step::Leave(screen)) => outbox.navigator.go_to(screen),
            None => {}
        }
    } else if let Some(remark) = remark_on(context, &table, &tutor.journey, generator.is_working())
    {
        outbox.actions.write_batch(remark::show(context, &remark, 8.0));
    }
    panels::toolbar(
        context,
        Align2::RIGHT_TOP,
        &mut outbox,
        |ui, outbox| show_main_tools(ui, session, outbox),
        |ui, outbox| show_other_tools(ui, &table, outbox),
    );
    Ok(())
}

fn remark_on<K: Board>(
    context: &egui::Context,
    table: &Table<K>,
    journey: &Journey<K>,
    is_making: bool,
) -> Option<Remark> {
    let plain = |text: &str| Remark::new(Tone::Plain, text);
    let how = || prompts::worded(context, K::ABOUT.how);
    match &table.session {
        _ if is_making && table.seat == Seat::Free => {
            Some(Remark::new(Tone::Busy, format!("Making a grade {} puzzle…", table.difficulty)))
        }
        _ if is_making => Some(Remark::new(Tone::Busy, "Making a puzzle for you…")),
        None => Some(Remark::new(Tone::Warning, "There is no puzzle to play. Try another grade.")),
        Some(session) if session.solved_at.is_some() => Some(plain("Solved!")),
        Some(session) => session.remark().or_else(|| {
            if table.has_slipped() {
                let what = if table.has_restarted() { "try" } else { "puzzle" };
                Some(plain(&format!("Your last {what} is on the shelf.")).offering(
                    "Bring it back",
                    "B",
                    Action::BringBack,
                ))
            } else if session.origin == Origin::Journey {
                let is_first = journey.syllabus().ideas().first().is_some_and(|first| {
                    let purpose = session.brief.as_ref().map(|brief| &brief.purpose);
                    matches!(purpose, Some(Purpose::Lesson(name)) if *name == first.name)
                });
                let line = teaching(session, journey)?;
                let lead = if table.seat == Seat::Lock { "First, some practice. " } else { "" };
                let how = if is_first { format!(" {}", how()) } else { String::new() };
                Some(plain(&format!("{lead}{line}{how}")))
            } else {
                journey
                    .has_news_in(session.play.puzzle())
                    .then(|| plain(&K::lesson(session.play.puzzle(), &how())))
            }
        }),
    }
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

fn show_heading<K: Board>(ui: &mut Ui, table: &Table<K>, journey: &Journey<K>) {
    let (session, kind) = (table.session.as_ref(), K::ABOUT.title.to_owned());
    let brief = session.and_then(|session| session.brief.as_ref());
    let purpose = brief.map(|brief| name_purpose(journey, &brief.purpose));
    let origin = session.map(|session| &session.origin);
    let (upper, lower) = match (origin, &table.levels, &table.lock) {
        (_, _, Some(lock)) => (
            lock.title.clone(),
            purpose.filter(|_| origin == Some(&Origin::Journey)).unwrap_or(kind),
        ),
        _ if table.seat == Seat::Journey => {
            let rating = brief.map(|brief| format!("\nRated {:.1}", brief.rating));
            (purpose.unwrap_or("Journey".into()), kind + &rating.unwrap_or_default())
        }
        (Some(Origin::Generated { difficulty, seed }), ..) => {
            let daily = session
                .and_then(Session::day)
                .map(|day| day.strftime("Daily\n%a %-d %b %Y").to_string());
            (kind, daily.unwrap_or_else(|| format!("Grade {difficulty}\nSeed {seed}")))
        }
        (Some(Origin::Level(index)), Some(levels), _) => (
            levels.name(*index),
            format!("{} of {}\n{}", index + 1, levels.entries.len(), levels.title),
        ),
        (Some(Origin::Shared(Some(title))), ..) => (title.clone(), kind),
        (Some(_), ..) => (kind, "Shared puzzle".into()),
        (None, ..) => (kind, format!("Grade {}", table.difficulty)),
    };
    let author = session.and_then(|session| session.notes.author.as_deref());
    let lower = lower + &author.map(|name| format!("\nby {name}")).unwrap_or_default();
    let palette = theme::palette(ui.ctx());
    ui.vertical_centered(|ui| {
        for (text, font, ink) in [
            (upper, theme::bold(16.0), palette.ink),
            (lower, theme::regular(13.5), palette.faint_ink),
        ] {
            let mut job = egui::text::LayoutJob::simple(text, font, ink.into(), STANDING);
            (job.halign, job.wrap.max_rows) = (egui::Align::Center, 6);
            ui.label(ui.painter().layout_job(job));
        }
    });
    ui.add_space(4.0);
}

/// For a level that somebody made: who, and a way to see all of it.
fn show_level_tools<K: Board>(ui: &mut Ui, session: &Session<K>, lens: &Lens, outbox: &mut Outbox) {
    let small = |label, glyph| Button::new(label).icon(glyph).size(STANDING, 32.0).beside_board();
    ui.spacing_mut().item_spacing.y = 4.0;
    if matches!(session.origin, Origin::Level(_) | Origin::Shared(_)) {
        ui.add_space(4.0);
        if ui.add(small("About", icon::INFO)).clicked() {
            outbox.navigator.show(Overlay::About);
        }
    }
    if lens.is_large() {
        for (label, glyph, steps) in
            [("In", icon::MAGNIFYING_GLASS_PLUS, 2.0), ("Out", icon::MAGNIFYING_GLASS_MINUS, -2.0)]
        {
            outbox.actions.write_batch(
                ui.add(small(label, glyph).repeatable()).clicked().then_some(Action::Zoom(steps)),
            );
        }
        let advice = Wording {
            keys: "Right-drag to look around. A step comes back.",
            pad: "The right stick looks around. A step comes back.",
        };
        let advice = prompts::worded(ui.ctx(), advice);
        ui.vertical_centered(|ui| ui.label(widgets::faint(ui.ctx(), advice, 13.0)));
    }
}

fn show_counts<K: Board>(ui: &mut Ui, table: &Table<K>, session: &Session<K>, has_timer: bool) {
    let palette = theme::palette(ui.ctx());
    for gauge in K::gauges(session.play.puzzle(), session.shown_state(), &palette) {
        let (area, _) = ui.allocate_exact_size(vec2(STANDING, 50.0), egui::Sense::hover());
        let (upper, lower) = area.split_top_bottom_at_fraction(0.64);
        let (glyph, amount) = upper.shrink2(vec2(16.0, 0.0)).split_left_right_at_fraction(0.48);
        widgets::fitted_text(ui.painter(), glyph, gauge.icon, theme::icons(26.0), gauge.colour);
        widgets::fitted_text(
            ui.painter(),
            amount.expand(6.0),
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
    let best = table.best.get(&session.code).and_then(|best| best.first()).filter(|_| K::HAS_PAR);
    let mut lines: Vec<String> = session
        .tally()
        .into_iter()
        .map(|(name, count)| format!("{count} {}", solved::unit(name, count)))
        .collect();
    if let Some((line, best)) = lines.first_mut().zip(best) {
        *line += &format!("\n(your best: {best})");
    }
    lines.extend(has_timer.then(|| session.effort.time()));
    ui.vertical_centered(|ui| ui.label(egui::RichText::new(lines.join("\n")).size(14.5)));
}

fn show_main_tools<K: Board>(ui: &mut Ui, session: Option<&Session<K>>, outbox: &mut Outbox) {
    panels::menu_button(ui, &mut outbox.navigator);
    let tools = [
        (
            tool("Undo", icon::ARROW_U_UP_LEFT, "Z")
                .enabled(session.is_some_and(|it| it.play.turn() > 0)),
            Action::Undo,
        ),
        (tool("Hint", icon::LIGHTBULB, "H").enabled(session.is_some()), Action::Hint),
    ];
    outbox.actions.write_batch(
        tools.into_iter().filter_map(|(button, action)| ui.add(button).clicked().then_some(action)),
    );
}

/// Says whether one was used.
fn show_other_tools<K: Board>(ui: &mut Ui, table: &Table<K>, outbox: &mut Outbox) -> bool {
    let (play, seat) = (table.session.as_ref().map(|session| &session.play), table.seat);
    let (made, known) = play.map_or((0, 0), |play| (play.turn(), play.turns().len()));
    let mut is_used = false;
    let mut press = |is_offered: bool, button: Button| {
        let is_pressed = is_offered && ui.add(button).clicked();
        is_used |= is_pressed;
        is_pressed
    };
    let can_ease = seat == Seat::Journey || table.difficulty > Difficulty::EASIEST;
    let actions = [
        (true, tool("New", icon::SPARKLE, "R"), Action::NewPuzzle),
        (
            true,
            tool("Restart", icon::ARROW_COUNTER_CLOCKWISE, "Backspace").enabled(made > 0),
            Action::Restart,
        ),
        (true, tool("Redo", icon::ARROW_U_UP_RIGHT, "Y").enabled(made < known), Action::Redo),
        (true, tool("Solution", icon::EYE, "G").enabled(play.is_some()), Action::ShowSolution),
        (true, tool("Share", icon::COPY, "Ctrl+C").enabled(play.is_some()), Action::Copy),
        (seat != Seat::Free, tool("Easier", icon::FEATHER, "V").enabled(can_ease), Action::Easier),
        (seat == Seat::Journey, tool("Harder", icon::FIRE, "U"), Action::Harder),
    ];
    outbox.actions.write_batch(
        actions
            .into_iter()
            .filter_map(|(is_offered, button, action)| press(is_offered, button).then_some(action)),
    );
    for (button, import) in [
        (tool("Open", icon::FOLDER_OPEN, "Ctrl+O"), Import::Dialog),
        (tool("Paste", icon::CLIPBOARD_TEXT, "Ctrl+V"), Import::Clipboard),
    ] {
        outbox.imports.write_batch(press(seat == Seat::Free, button).then_some(import));
    }
    for (is_offered, button, overlay) in [
        (true, tool("Shelf", icon::BOOKS, "P"), Overlay::Shelf),
        (seat == Seat::Free, tool("Levels", icon::SQUARES_FOUR, "L"), Overlay::Levels),
        (
            seat == Seat::Free && K::OPTIONS.is_some(),
            tool("Options", icon::SLIDERS, "O"),
            Overlay::Options,
        ),
        (true, tool("Help", icon::QUESTION, "F1"), Overlay::Help),
    ] {
        if press(is_offered, button) {
            outbox.navigator.show(overlay);
        }
    }
    for (own, button, screen) in [
        (Seat::Journey, tool("Map", icon::PATH, ""), Screen::Journey),
        (Seat::Lock, tool("Step away", icon::SIGN_OUT, ""), Screen::Adventure),
    ] {
        if press(seat == own, button) {
            outbox.navigator.go_to(screen);
        }
    }
    if seat != Seat::Free {
        return is_used;
    }
    ui.end_row();
    ui.add_sized([TOOL.x * 0.65, 40.0], egui::Label::new(widgets::faint(ui.ctx(), "Grade", 15.0)));
    for grade in Difficulty::ALL {
        let label = grade.to_string();
        if ui
            .add(
                Button::new(&label)
                    .size(33.0, 40.0)
                    .primary(grade == table.difficulty)
                    .beside_board(),
            )
            .clicked()
        {
            outbox.actions.write(Action::SetDifficulty(grade));
            is_used = true;
        }
    }
    is_used
}
