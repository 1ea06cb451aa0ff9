//! The saved adventures, to go on with, rename or delete.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Sense, Ui, vec2},
};
use content::source::one_line;
use egui_phosphor::bold as icon;

use crate::game::{
    foundation::{
        navigation::{AddView, Navigator, Overlay},
        opening::{Embark, Opening},
    },
    play::adventure::slots::{Slot, Slots},
    presentation::theme::{
        self, forms,
        widgets::{self, Button},
    },
    services::save::Store,
};

pub const LONGEST_NAME: usize = 40;
const WIDTH: f32 = 760.0;
const ROW: f32 = 58.0;
/// The height of the dialog without its list.
const CHROME: f32 = 220.0;

pub fn plugin(app: &mut App) {
    app.add_overlay(Overlay::SavedGames, show);
    app.init_resource::<Question>().add_systems(
        Update,
        (|mut question: ResMut<Question>| *question = Question::None)
            .run_if(resource_changed::<Overlay>),
    );
}

/// What is being asked about the slot at some place in the list.
#[derive(Resource, Default)]
enum Question {
    #[default]
    None,
    Name(usize, String),
    Delete(usize),
}

fn show(
    mut contexts: EguiContexts,
    (mut slots, store): (ResMut<Slots>, Res<Store>),
    mut question: ResMut<Question>,
    mut navigator: Navigator,
    mut openings: MessageWriter<Opening>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let listed = slots.listed().unwrap_or_default();
    let answer = match &mut *question {
        Question::None => {
            let mut picked = None;
            let closed = widgets::closable_dialog(context, "Saved adventures", WIDTH, |ui| {
                let height = (listed.len() as f32 * (ROW + 10.0))
                    .min(context.content_rect().height() - CHROME);
                widgets::scrolling(ui, "slots", height, |ui| {
                    for (place, slot) in listed.iter().enumerate() {
                        if ui.horizontal(|ui| show_row(ui, place, slot, &mut question)).inner {
                            picked = Some(slot);
                        }
                    }
                });
            });
            if closed || listed.is_empty() {
                navigator.close();
            }
            openings.write_batch(picked.map(|slot| {
                let folder = slot.label.folder.clone();
                Opening::Adventure(Embark { folder, slot: Some(slot.number), ..default() })
            }));
            return Ok(());
        }
        Question::Name(_, name) => ask(context, "Rename", ["Save name", "Cancel"], |ui| {
            let field = widgets::field(ui, "Name", name, "", LONGEST_NAME);
            let is_entered =
                field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
            widgets::focus_by_default(&field);
            is_entered
        }),
        Question::Delete(place) => {
            let name = listed.get(*place).map(Slot::name).unwrap_or_default();
            let keeps = ask(context, "Delete this adventure?", ["Keep it", "Delete it"], |ui| {
                ui.label(format!("“{}” will be gone for good.", one_line(&name)));
                false
            });
            keeps.map(
                |answer| if answer == Answer::Second { Answer::First } else { Answer::Neither },
            )
        }
    };
    match answer.map(|answer| (answer, std::mem::take(&mut *question))) {
        Some((Answer::First, Question::Name(place, name))) => slots.rename(place, &name, &store),
        Some((Answer::First, Question::Delete(place))) => slots.delete(place, &store),
        _ => {}
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    First,
    Second,
    Neither,
}

/// `contents` says whether the first answer was given by a key.
fn ask(
    context: &egui::Context,
    title: &str,
    labels: [&str; 2],
    contents: impl FnOnce(&mut Ui) -> bool,
) -> Option<Answer> {
    let mut pressed = None;
    let dismissed = widgets::dialog(context, title, 480.0, |ui| {
        let is_entered = contents(ui);
        pressed = ui
            .horizontal(|ui| widgets::answers(ui, &labels, 235.0))
            .inner
            .or(is_entered.then_some(0));
    });
    pressed
        .map(|index| [Answer::First, Answer::Second][index])
        .or(dismissed.then_some(Answer::Neither))
}

/// Says whether it is to be played.
fn show_row(ui: &mut Ui, place: usize, slot: &Slot, question: &mut Question) -> bool {
    const SIDE_BUTTON: f32 = 78.0;
    let (palette, name) = (theme::palette(ui.ctx()), one_line(&slot.name()));
    let size = vec2(ui.available_width() - 2.0 * (SIDE_BUTTON + 10.0), ROW);
    let row = widgets::pressable(ui, &name, size, Sense::click(), palette.button);
    widgets::focus_by_default(&row);
    let (glyph, words) =
        row.rect.shrink2(vec2(12.0, 6.0)).split_left_right_at_x(row.rect.left() + 50.0);
    let (upper, lower) = words.split_top_bottom_at_fraction(0.56);
    widgets::fitted_text(
        ui.painter(),
        glyph.translate(vec2(-4.0, 0.0)),
        icon::PLAY,
        theme::icons(22.0),
        palette.accent,
    );
    forms::clipped_text(ui, upper, &name, theme::bold(18.0), palette.ink);
    forms::clipped_text(ui, lower, &particulars(slot), theme::regular(14.0), palette.faint_ink);
    let [rename, delete] =
        [("Rename", icon::PENCIL_SIMPLE), ("Delete", icon::TRASH)].map(|(label, glyph)| {
            ui.add(Button::new(label).icon(glyph).stacked().size(SIDE_BUTTON, ROW))
        });
    if rename.clicked() {
        *question = Question::Name(place, slot.name());
    } else if delete.clicked() {
        *question = Question::Delete(place);
    }
    row.clicked()
}

fn particulars(Slot { label, .. }: &Slot) -> String {
    let Some(time) =
        jiff::Timestamp::from_millisecond(label.played).ok().filter(|_| label.played > 0)
    else {
        return "Open it to see how far it has got.".into();
    };
    let story = label.folder.as_ref().and_then(|folder| folder.file_name());
    let story = story.map(|name| format!("{} · ", name.display())).unwrap_or_default();
    let time = time.to_zoned(jiff::tz::TimeZone::system()).strftime("%-d %b, %H:%M").to_string();
    one_line(&format!("{story}{} · {time}", label.progress))
}
