//! Turns keys and clicks into deeds.

use bevy::prelude::*;
use puzzles::story::ThingId;

use super::{Adventure, Ceremony, Deed};
use crate::game::foundation::{
    action::{Action, BoardInput, Pointer},
    navigation::{IsEscapeClaimed, Overlay, Screen},
};

pub(super) fn read_keys(
    mut actions: MessageReader<Action>,
    mut deeds: MessageWriter<Deed>,
    mut adventure: ResMut<Adventure>,
    screen: Res<State<Screen>>,
    mut overlay: ResMut<Overlay>,
    mut ceremony: ResMut<Ceremony>,
) {
    // Read on every screen, or the key that closes a lock would act again outside it.
    for action in actions.read().filter(|_| *screen == Screen::Adventure) {
        deeds.write_batch(match *action {
            Action::Board(
                BoardInput::Confirm
                | BoardInput::Cancel
                | BoardInput::Press(_)
                | BoardInput::Step(_),
            ) if ceremony.skip() => None,
            Action::Hint => Some(Deed::Hint),
            Action::Undo => Some(Deed::Undo),
            Action::NewPuzzle => Some(Deed::Regenerate),
            Action::Board(BoardInput::Confirm) if adventure.has_choices_at_hand() => {
                if let Some([(_, only)]) = adventure.card.as_ref().map(|card| &card.choices[..]) {
                    Some(only.clone())
                } else {
                    *overlay = Overlay::Actions;
                    None
                }
            }
            Action::Board(BoardInput::Confirm) => {
                adventure.nearest().map(|prop| adventure.deed_on(prop.id))
            }
            Action::Board(BoardInput::Press(pointer)) => Some(
                adventure
                    .under(pointer)
                    .map_or(Deed::WalkTo(pointer.ground), |id| adventure.deed_on(id)),
            ),
            Action::Board(BoardInput::Cancel) => Some(Deed::Dismiss),
            Action::Board(BoardInput::Hover(pointer)) => {
                (adventure.hovered, adventure.pointer) =
                    (adventure.under(pointer), Some(pointer.ground));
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

pub(super) fn claim_escape(
    adventure: Res<Adventure>,
    screen: Res<State<Screen>>,
    ceremony: Res<Ceremony>,
    mut claim: ResMut<IsEscapeClaimed>,
) {
    claim.0 = *screen == Screen::Adventure
        && (adventure.holding.is_some() || adventure.card.is_some() || ceremony.focus().is_some());
}

impl Adventure {
    fn deed_on(&self, id: ThingId) -> Deed {
        self.holding.map_or(Deed::Approach(id), |item| Deed::Use { item, on: Some(id) })
    }

    /// Whether Enter goes to the choices on the card, rather than to the thing beside the player.
    pub fn has_choices_at_hand(&self) -> bool {
        let card =
            self.card.as_ref().filter(|card| self.holding.is_none() && !card.choices.is_empty());
        let subject = card.and_then(|card| card.subject.as_ref());
        subject.is_some_and(|(id, _)| self.nearest().is_some_and(|prop| prop.id == *id))
    }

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
