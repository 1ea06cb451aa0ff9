//! Turns keys and clicks into deeds.

use bevy::prelude::*;
use puzzles::story::ThingId;

use super::{Adventure, Deed};
use crate::game::foundation::{
    action::{Action, BoardInput, Pointer},
    navigation::Screen,
};

pub(super) fn read_keys(
    mut actions: MessageReader<Action>,
    mut deeds: MessageWriter<Deed>,
    mut adventure: ResMut<Adventure>,
    screen: Res<State<Screen>>,
) {
    // Read on every screen, or the key that closes a lock would act again outside it.
    for action in actions.read().filter(|_| *screen == Screen::Adventure) {
        deeds.write_batch(match *action {
            Action::Hint => Some(Deed::Hint),
            Action::Undo => Some(Deed::Undo),
            Action::NewPuzzle => Some(Deed::Regenerate),
            Action::Board(BoardInput::Confirm) => {
                adventure.nearest().map(|prop| Deed::Approach(prop.id))
            }
            Action::Board(BoardInput::Press(pointer)) => {
                Some(adventure.under(pointer).map_or(Deed::WalkTo(pointer.ground), Deed::Approach))
            }
            Action::Board(BoardInput::Hover(pointer)) => {
                adventure.hovered = adventure.under(pointer);
                None
            }
            Action::Highlight => {
                adventure.is_highlighting ^= true;
                None
            }
            _ => None,
        });
    }
}

impl Adventure {
    /// The thing under the mouse: the first that the line of sight passes close to, coming down.
    fn under(&self, pointer: Pointer) -> Option<ThingId> {
        let miss = |prop: &super::Prop| {
            let (height, radius) = (prop.height(), prop.radius.max(0.6));
            (0..=6)
                .map(|step| {
                    pointer.at_height(height * step as f32 / 6.0).distance(prop.at) / radius
                })
                .fold(f32::MAX, f32::min)
        };
        // A small thing in front of a large one must still be easy to hit.
        self.usable()
            .filter(|prop| miss(prop) < 1.0)
            .min_by(|a, b| (miss(a) + a.radius).total_cmp(&(miss(b) + b.radius)))
            .map(|prop| prop.id)
    }
}
