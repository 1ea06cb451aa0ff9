//! Free play: a card for each kind.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Sense, vec2},
};
use egui_phosphor::bold as icon;

use super::navigation::{Navigator, Screen};
use crate::{
    game::{
        boards::{About, Board},
        session::{Import, Opening},
        theme::{
            self,
            widgets::{self, Button},
        },
    },
    palette::Palette,
};

const CARD: egui::Vec2 = vec2(280.0, 300.0);
const GAP: f32 = 20.0;

type Picture = Box<dyn Fn(&egui::Painter, egui::Rect, &Palette) + Send + Sync>;

struct Card {
    kind: &'static str,
    about: About,
    picture: Picture,
}

#[derive(Resource, Default)]
pub(super) struct Cards(Vec<Card>);

impl Cards {
    pub fn add<K: Board>(&mut self) {
        let sample =
            K::read_text(K::ABOUT.sample).entries.pop().expect("the samples are tested").puzzle;
        let picture: Picture =
            Box::new(move |painter, area, palette| K::sketch(&sample, painter, area, palette));
        self.0.push(Card { kind: K::NAME, about: K::ABOUT, picture });
    }
}

pub(super) fn show(
    mut contexts: EguiContexts,
    cards: Res<Cards>,
    mut navigator: Navigator,
    mut openings: MessageWriter<Opening>,
    mut imports: MessageWriter<Import>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let count = cards.0.len() as f32;
    let card_width = ((context.content_rect().width() - 2.0 * GAP + GAP) / count - GAP).min(CARD.x);
    let row_width = count * (card_width + GAP) - GAP;
    widgets::pinned(context, "free play", Align2::CENTER_CENTER, vec2(0.0, 0.0), |ui| {
        ui.set_width(row_width.max(640.0));
        ui.vertical_centered(|ui| {
            ui.label(widgets::heading("Free play", 40.0));
            ui.add_space(-8.0);
            ui.label(widgets::faint(
                context,
                "Pick a kind. Each one remembers where you left off.",
                18.0,
            ));
        });
        ui.add_space(14.0);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = GAP;
            ui.add_space((ui.available_width() - row_width) / 2.0);
            for card in &cards.0 {
                let response = show_card(ui, card, vec2(card_width, CARD.y));
                widgets::focus_by_default(&response);
                if response.clicked() {
                    openings.write(Opening::Kind { kind: card.kind, difficulty: None, seed: None });
                }
            }
        });
        ui.add_space(18.0);
        ui.horizontal(|ui| {
            let (back, paste) = (150.0, 320.0);
            ui.add_space((ui.available_width() - back - paste - 30.0) / 2.0);
            widgets::sheet(context).show(ui, |ui| {
                if ui
                    .add(Button::new("Back").icon(icon::ARROW_LEFT).key("Esc").size(back, 44.0))
                    .clicked()
                {
                    navigator.go_to(Screen::Title);
                }
                if ui
                    .add(
                        Button::new("Paste a code or levels")
                            .icon(icon::CLIPBOARD_TEXT)
                            .key("Ctrl+V")
                            .size(paste, 44.0),
                    )
                    .clicked()
                {
                    imports.write(Import::Clipboard);
                }
            });
        });
        ui.vertical_centered(|ui| {
            ui.label(widgets::faint(
                context,
                "You can also drop a file of levels on this window.",
                15.0,
            ))
        });
    });
    Ok(())
}

fn show_card(ui: &mut egui::Ui, card: &Card, size: egui::Vec2) -> egui::Response {
    let palette = theme::palette(ui.ctx());
    let shadow = ui.painter().add(egui::Shape::Noop);
    let response = widgets::pressable(ui, card.about.title, size, Sense::click(), palette.paper);
    let (painter, inside) = (ui.painter(), response.rect.shrink(14.0));
    painter.set(shadow, widgets::sheet(ui.ctx()).shadow.as_shape(response.rect, 12));
    let (picture, words) = inside.split_top_bottom_at_y(inside.top() + 170.0);
    painter.rect_filled(picture, 10, palette.grass);
    (card.picture)(painter, picture.shrink(14.0), &palette);
    let title = painter.text(
        words.left_top() + vec2(2.0, 10.0),
        Align2::LEFT_TOP,
        card.about.title,
        theme::bold(24.0),
        palette.ink.into(),
    );
    let tagline = painter.layout(
        card.about.tagline.into(),
        theme::regular(15.5),
        palette.faint_ink.into(),
        words.width() - 4.0,
    );
    painter.galley(title.left_bottom() + vec2(0.0, 2.0), tagline, palette.faint_ink.into());
    response
}
