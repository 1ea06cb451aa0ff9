//! The fonts that come with the game, and the system's own for whatever letters they lack.

use std::collections::{BTreeSet, HashSet};

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts, EguiPrimaryContextPass,
    egui::{
        self, FontData, FontDefinitions, FontFamily, Shape,
        epaint::text::{FontInsert, FontPriority, InsertFontFamily},
    },
};
use skrifa::{FontRef, MetadataProvider};

use super::{bold, icons, regular};
use crate::game::foundation::{
    clock::Clock,
    job::{Job, Jobs},
    schedule::Layer,
};

/// Each may take tens of megabytes.
const MOST_BORROWED: usize = 8;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, borrow_fonts.after(Layer::Notices));
}

pub(super) fn built_in() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    for (name, bytes, family) in [
        ("regular", notosans::REGULAR_TTF, regular(0.0).family),
        ("bold", notosans::BOLD_TTF, bold(0.0).family),
        ("icons", egui_phosphor::Variant::Bold.font_bytes(), icons(0.0).family),
    ] {
        fonts.font_data.insert(name.into(), FontData::from_static(bytes).into());
        fonts
            .families
            .insert(family, [name.to_owned()].into_iter().chain(fallbacks.clone()).collect());
    }
    fonts
}

#[derive(Default)]
struct Borrower {
    met: HashSet<char>,
    missing: BTreeSet<char>,
    searching: Option<Job<Vec<(String, FontData)>>>,
    borrowed: usize,
}

/// Looks at what was drawn, so titles, stories, messages and typed text are all served alike.
fn borrow_fonts(
    mut contexts: EguiContexts,
    (jobs, mut clock): (Res<Jobs>, ResMut<Clock>),
    mut state: Local<Borrower>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let new: Vec<char> =
        drawn_letters(context).into_iter().filter(|&it| state.met.insert(it)).collect();
    if !new.is_empty() {
        let known = context.fonts(|fonts| fonts.definitions().font_data.clone());
        let is_known =
            |letter| known.values().any(|font| count_drawn(&font.font, font.index, &[letter]) > 0);
        state.missing.extend(new.into_iter().filter(|&letter| !is_known(letter)));
    }
    for (name, font) in Job::finish(&mut state.searching).and_then(Result::ok).into_iter().flatten()
    {
        state.missing.retain(|&letter| count_drawn(&font.font, font.index, &[letter]) == 0);
        let families = [regular(0.0).family, bold(0.0).family, FontFamily::Monospace];
        let last = |family| InsertFontFamily { family, priority: FontPriority::Lowest };
        context.add_font(FontInsert::new(&name, font, families.map(last).into()));
        state.borrowed += 1;
        clock.settle();
    }
    if state.searching.is_none() && !state.missing.is_empty() && state.borrowed < MOST_BORROWED {
        let (letters, most) =
            (Vec::from_iter(std::mem::take(&mut state.missing)), MOST_BORROWED - state.borrowed);
        state.searching = Some(Job::spawn(&jobs, move |_| {
            let mut system = fontdb::Database::new();
            system.load_system_fonts();
            choose(&system, letters, most)
        }));
    }
    Ok(())
}

/// Those of this frame that are not ASCII.
fn drawn_letters(context: &egui::Context) -> Vec<char> {
    fn collect(shape: &Shape, letters: &mut Vec<char>) {
        match shape {
            Shape::Text(text) if !text.galley.text().is_ascii() => letters
                .extend(text.galley.text().chars().filter(|it| !it.is_ascii() && !it.is_control())),
            Shape::Vec(shapes) => {
                for shape in shapes {
                    collect(shape, letters);
                }
            }
            _ => {}
        }
    }
    let layers: Vec<_> = context.memory(|memory| memory.layer_ids().collect());
    context.graphics(|graphics| {
        let mut letters = Vec::new();
        for entry in layers
            .iter()
            .filter_map(|&layer| graphics.get(layer))
            .flat_map(|list| list.all_entries())
        {
            collect(&entry.shape, &mut letters);
        }
        letters
    })
}

/// How many of the letters a font has outlines for. egui cannot draw bitmaps.
fn count_drawn(bytes: &[u8], index: u32, letters: &[char]) -> usize {
    FontRef::from_index(bytes, index).map_or(0, |font| {
        let (map, outlines) = (font.charmap(), font.outline_glyphs());
        letters.iter().filter_map(|&letter| outlines.get(map.map(letter)?)).count()
    })
}

/// Few fonts that have the letters, and of those the ones most like the game's own.
fn choose(
    fonts: &fontdb::Database,
    mut letters: Vec<char>,
    most: usize,
) -> Vec<(String, FontData)> {
    let next = || {
        let merit = |face: &fontdb::FaceInfo| {
            let count =
                fonts.with_face_data(face.id, |bytes, index| count_drawn(bytes, index, &letters));
            let is_plain =
                face.style == fontdb::Style::Normal && face.weight == fontdb::Weight::NORMAL;
            (count.unwrap_or(0), is_plain, !face.monospaced, face.post_script_name.contains("Sans"))
        };
        let merits = fonts.faces().filter(|_| !letters.is_empty()).map(|face| (merit(face), face));
        let (_, face) = merits.filter(|(merit, _)| merit.0 > 0).max_by_key(|(merit, _)| *merit)?;
        let font = fonts.with_face_data(face.id, |bytes, index| FontData {
            index,
            ..FontData::from_owned(bytes.into())
        })?;
        letters.retain(|&letter| count_drawn(&font.font, font.index, &[letter]) == 0);
        Some((face.post_script_name.clone(), font))
    };
    std::iter::from_fn(next).take(most).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_fonts_that_have_a_missing_letter_are_borrowed() {
        let mut fonts = fontdb::Database::new();
        for bytes in
            [notosans::BOLD_TTF, notosans::REGULAR_TTF, egui_phosphor::Variant::Bold.font_bytes()]
        {
            fonts.load_font_data(bytes.into());
        }
        let names = |letters: &str| -> Vec<String> {
            choose(&fonts, letters.chars().collect(), 8).into_iter().map(|(name, _)| name).collect()
        };
        assert_eq!(names("Жж仓"), ["NotoSans"]);
        assert_eq!(names(&format!("Ж{}", egui_phosphor::bold::INFO)).len(), 2);
        assert!(names("仓").is_empty());
    }
}
