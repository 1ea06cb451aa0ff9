//! The card that takes the tools' place when a puzzle is solved.

use bevy_egui::egui::{self, Align2, Context, Margin, Ui, vec2};
use content::palette::Colour;
use egui_phosphor::bold as icon;
use itertools::Itertools;
use puzzles::{
    Difficulty,
    journey::{Progress, Purpose},
};

use crate::game::{
    foundation::{action::Action, daily, navigation::Screen},
    play::session::{Origin, Seat, Session, Shortening, Table},
    presentation::{
        boards::Board,
        theme::{
            self,
            widgets::{self, Button},
        },
    },
    services::tutor::{Report, Tutor},
};

const WORDS: f32 = 500.0;

#[derive(Clone, Copy)]
pub(super) enum Step {
    Act(Action),
    Leave(Screen),
}

/// The name of a count, in the singular if it is 1.
pub(super) fn unit(name: &str, count: u32) -> &str {
    let name = if name == "length" { "steps" } else { name };
    match count {
        1 if name.ends_with("hes") => &name[..name.len() - 2],
        1 => name.trim_end_matches('s'),
        _ => name,
    }
}

struct Win<'a, K: Board> {
    table: &'a Table<K>,
    session: &'a Session<K>,
    tutor: &'a Tutor<K>,
    report: Option<&'a Report<K>>,
}

impl<K: Board> Win<'_, K> {
    fn par(&self) -> Option<u32> {
        self.report?.par.filter(|_| K::HAS_PAR)
    }

    fn is_unaided(&self) -> bool {
        self.session.effort.outcome().is_success()
    }

    fn is_optimal(&self) -> Option<bool> {
        Some(self.session.tally().first()?.1 <= self.par()?)
    }

    fn counts(&self, has_timer: bool) -> String {
        let count = |(name, count): (&str, u32)| format!("{count} {}", unit(name, count));
        let mut parts = self.session.tally().into_iter().map(count).collect_vec();
        if let Some(par) = self.par() {
            parts[0] += &format!(" (par {par})");
        }
        parts.extend(has_timer.then(|| self.session.effort.time()));
        parts.join(" · ")
    }

    fn streak(&self) -> Option<String> {
        self.session.day()?;
        let days = daily::streak(daily::today(), |day| self.table.played.has_solved(day));
        (days > 0).then(|| format!("{days} {} in a row", unit("days", days as u32)))
    }

    fn ends_a_chapter(&self, name: &str) -> bool {
        let (syllabus, progress) = (self.tutor.journey.syllabus(), self.tutor.journey.progress());
        syllabus.chapters().iter().map(|chapter| chapter.ideas.clone()).any(|ideas| {
            syllabus.ideas()[ideas.clone()].iter().any(|idea| idea.name == name)
                && progress[ideas].iter().all(|&it| it >= Progress::Known)
        })
    }

    fn headline(&self) -> &'static str {
        match self.session.brief.as_ref().map(|brief| &brief.purpose) {
            _ if !self.session.playback.is_still() => "A shorter way…",
            _ if self.table.seat == Seat::Lock && self.session.origin == Origin::Journey => {
                "Practice done!"
            }
            Some(Purpose::Test(_))
                if self.is_unaided() && self.report.is_some_and(|it| it.gain.is_some()) =>
            {
                "Test passed!"
            }
            Some(Purpose::Mix(name)) if self.ends_a_chapter(name) => "Chapter done!",
            _ if self.session.is_untouched() => "It starts out solved.",
            _ if self.session.beat_best => "A new best!",
            _ => "Solved!",
        }
    }

    /// A lock counts towards it too, but a figure would break the story.
    fn skill(&self) -> Option<String> {
        if self.table.seat == Seat::Lock {
            return None;
        }
        let (gain, skill) = (self.report?.gain?, self.tutor.journey.shown_skill());
        // So that the change is that of the figures on show.
        let tenths = ((skill * 10.0).round() - ((skill - gain) * 10.0).round()) / 10.0;
        Some(match tenths {
            0.05.. => format!("Skill {skill:.1}, up {tenths:.1}"),
            ..-0.05 => format!("Skill {skill:.1}, down {:.1}", -tenths),
            _ => format!("Skill stays at {skill:.1}"),
        })
    }

    /// The latest come first, for they are what the puzzle was about.
    fn ideas(&self) -> Option<String> {
        let ideas = self.tutor.journey.syllabus().ideas_in(&self.report?.brief.as_ref()?.features);
        Some(ideas.rev().take(3).map(|idea| &idea.title).join(" · ")).filter(|all| !all.is_empty())
    }

    fn result(&self, has_timer: bool) -> Option<String> {
        let aid = if self.is_unaided() { "unaided" } else { "with help" };
        let optimal =
            (self.is_optimal() == Some(true) && self.is_unaided()).then(|| "optimal".to_owned());
        let parts = [format!("Solved {aid}"), self.counts(has_timer)]
            .into_iter()
            .chain(optimal)
            .chain(self.streak());
        let day = self.session.day()?.strftime("%a %-d %b %Y");
        Some(format!("Puzzlewright daily · {} · {day}\n{}", K::ABOUT.title, parts.format(" · ")))
    }

    fn next(&self) -> &'static str {
        match self.table.seat {
            Seat::Lock if self.session.origin == Origin::Journey => "On to the lock",
            Seat::Lock => "Carry on",
            Seat::Journey => match self.tutor.journey.order().purpose {
                next if self.session.brief.as_ref().is_some_and(|brief| brief.purpose == next) => {
                    "Once more"
                }
                Purpose::Lesson(_) => "Next idea",
                Purpose::Twist(_) => "Now a twist",
                _ => "Next puzzle",
            },
            Seat::Free if self.table.next_level().is_some() => "Next level",
            Seat::Free => "Next puzzle",
        }
    }

    /// What else might come next: a label, an icon, a key and the step.
    fn other_way(&self) -> Option<(&'static str, &'static str, &'static str, Step)> {
        let (journey, grade) = (&self.tutor.journey, self.table.difficulty);
        let has_outgrown = self.is_unaided() && Difficulty::nearest(journey.shown_skill()) > grade;
        match (self.table.seat, &self.session.origin) {
            (Seat::Journey, _) if !self.is_unaided() => {
                Some(("Easier", icon::FEATHER, "V", Step::Act(Action::Easier)))
            }
            (Seat::Journey, _) if journey.test_in_reach().is_some() => {
                Some(("Test out", icon::EXAM, "", Step::Act(Action::TestOut)))
            }
            (Seat::Journey, _) => Some(("Harder", icon::FIRE, "U", Step::Act(Action::Harder))),
            _ if self.session.day().is_some() => {
                Some(("Calendar", icon::CALENDAR_CHECK, "", Step::Leave(Screen::FreePlay)))
            }
            (Seat::Free, Origin::Generated { .. }) if has_outgrown => {
                Some(("Next grade", icon::FIRE, "U", Step::Act(Action::Harder)))
            }
            _ => None,
        }
    }

    /// The label of the button that shortens a solution, where there may be something to gain.
    fn shortening(&self) -> Option<&'static str> {
        match self.session.shortening {
            _ if !K::HAS_PAR
                || self.table.seat != Seat::Free
                || self.session.is_untouched()
                || self.is_optimal() == Some(true)
                    && matches!(self.session.origin, Origin::Generated { .. }) =>
            {
                None
            }
            Shortening::Unasked => Some("Shorten"),
            Shortening::Working(_) => Some("Working…"),
            Shortening::Found(_) => Some("Watch it"),
            Shortening::Fruitless => None,
        }
    }

    fn gain(&self) -> Option<String> {
        let shorter = match &self.session.shortening {
            Shortening::Found(moves) => K::tally(self.session.play.puzzle(), moves),
            Shortening::Fruitless => return Some("No shorter way was found.".into()),
            Shortening::Unasked | Shortening::Working(_) => return None,
        };
        let changes =
            self.session.tally().into_iter().zip(shorter).map(|((name, before), (_, after))| {
                format!("{before} to {after} {}", unit(name, after))
            });
        Some(format!("Shortened: {}", changes.format(", ")))
    }

    fn show_words(&self, ui: &mut Ui, has_timer: bool) {
        let palette = theme::palette(ui.ctx());
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = 22.0;
        ui.horizontal(|ui| {
            ui.label(widgets::heading(self.headline(), 28.0));
            match self.is_unaided() {
                true => mark(ui, icon::SEAL_CHECK, "Unaided", palette.good),
                false => mark(ui, icon::LIGHTBULB, "With help", palette.faint_ink),
            }
            if self.is_optimal() == Some(true) && self.is_unaided() {
                mark(ui, icon::STAR, "Optimal", palette.accent);
            }
        });
        let figures = [self.counts(has_timer)].into_iter().chain(self.skill()).chain(self.streak());
        ui.add(
            egui::Label::new(egui::RichText::new(figures.format(" · ").to_string()).size(16.0))
                .truncate(),
        );
        let ideas = self.ideas().map(|ideas| format!("Ideas: {ideas}")).unwrap_or_default();
        let last = match self.gain() {
            Some(gain) => widgets::heading(gain, 15.0).color(palette.accent),
            None => widgets::faint(ui.ctx(), ideas, 15.0),
        };
        ui.add(egui::Label::new(last).truncate());
    }
}

fn mark(ui: &mut Ui, glyph: &str, label: &str, colour: Colour) {
    let paper = theme::palette(ui.ctx()).paper;
    let (area, _) = ui.allocate_exact_size(vec2(112.0, 28.0), egui::Sense::hover());
    ui.painter().rect_filled(area, 14.0, colour);
    let (left, right) = area.shrink2(vec2(6.0, 0.0)).split_left_right_at_fraction(0.24);
    widgets::fitted_text(ui.painter(), left, glyph, theme::icons(17.0), paper);
    widgets::fitted_text(ui.painter(), right, label, theme::bold(14.5), paper);
}

pub(super) fn show<K: Board>(
    context: &Context,
    table: &Table<K>,
    session: &Session<K>,
    tutor: &Tutor<K>,
    has_timer: bool,
) -> Option<Step> {
    let report = tutor.report.as_ref().filter(|report| report.puzzle == *session.play.puzzle());
    let win = Win { table, session, tutor, report };
    let small = |label, glyph, key| {
        Button::new(label).icon(glyph).key(key).stacked().size(92.0, 64.0).beside_board()
    };
    let again =
        if win.is_optimal() == Some(false) && win.is_unaided() { "Try for par" } else { "Replay" };
    let is_found = matches!(session.shortening, Shortening::Found(_));
    let glyph = if is_found { icon::PLAY } else { icon::SCISSORS };
    let others = [(again, icon::ARROW_COUNTER_CLOCKWISE, "Backspace", Step::Act(Action::Restart))]
        .into_iter()
        .chain(win.shortening().map(|label| (label, glyph, "", Step::Act(Action::Shorten))))
        .chain(win.other_way());
    widgets::pinned(context, "solved", Align2::CENTER_BOTTOM, vec2(0.0, -8.0), |ui| {
        let mut pressed = None;
        widgets::sheet(context).corner_radius(22).inner_margin(Margin::symmetric(20, 6)).show(
            ui,
            |ui| {
                ui.spacing_mut().interact_size.y = 88.0;
                ui.horizontal(|ui| {
                    ui.vertical(|ui| {
                        ui.set_width(WORDS.min(theme::room(context).width() - 700.0));
                        win.show_words(ui, has_timer);
                    });
                    let copied = ui.id().with(session.serial);
                    let is_copied = ui.data(|data| data.get_temp(copied)).unwrap_or(false);
                    if let Some(result) = win.result(has_timer) {
                        if ui
                            .add(small(
                                if is_copied { "Copied" } else { "Copy result" },
                                icon::COPY,
                                "",
                            ))
                            .clicked()
                        {
                            context.copy_text(result);
                            ui.data_mut(|data| data.insert_temp(copied, true));
                        }
                    } else if table.seat != Seat::Lock
                        && ui.add(small("Share", icon::COPY, "Ctrl+C")).clicked()
                    {
                        pressed = Some(Step::Act(Action::Copy));
                    }
                    for (label, glyph, key, step) in others {
                        pressed =
                            pressed.or(ui.add(small(label, glyph, key)).clicked().then_some(step));
                    }
                    let next = Button::new(win.next()).key("Enter").size(196.0, 64.0).primary(true);
                    let next = ui.add(next.beside_board());
                    if widgets::reach::is_at_tools(context) {
                        widgets::focus_by_default(&next);
                    }
                    pressed = pressed.or(next.clicked().then_some(Step::Act(Action::Next)));
                });
            },
        );
        pressed
    })
}
