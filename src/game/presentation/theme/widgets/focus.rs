//! Where the keys and a gamepad go in a menu, beyond what egui does by itself.

use bevy::prelude::*;
use bevy_egui::{
    EguiContext, EguiPrimaryContextPass,
    egui::{Id, Key, Memory, Rect, Response},
};

use crate::game::foundation::schedule::Layer;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, look_further.after(Layer::Notices));
}

#[derive(Clone, Default)]
struct Stops {
    /// Those of this frame.
    areas: Vec<(Id, Rect)>,
    followed: Option<Id>,
}

/// Gives a widget the keyboard when nothing else has it, so that arrows and Enter always work.
pub fn focus_by_default(response: &Response) {
    // A widget under a dialog gives up the focus each frame, and must not take it straight back.
    let is_free = |memory: &Memory| {
        memory.focused().is_none() && memory.allows_interaction(response.layer_id)
    };
    if response.ctx.memory(is_free) {
        response.request_focus();
    }
}

/// Makes a widget a stop for the arrows, and scrolls to it when the focus comes. egui's
/// `gained_focus` misses a move by the arrows.
pub fn follow_focus(response: &Response) {
    let (context, has_focus) = (&response.ctx, response.has_focus());
    if !response.sense.is_focusable()
        || !context.memory(|memory| memory.allows_interaction(response.layer_id))
    {
        return;
    }
    let has_come = context.data_mut(|data| {
        let stops: &mut Stops = data.get_temp_mut_or_default(Id::NULL);
        stops.areas.push((response.id, response.rect));
        has_focus && stops.followed.replace(response.id) != Some(response.id)
    });
    if has_come {
        response.scroll_to_me(None);
    }
}

/// egui looks only within 45° of an arrow, so it can find nothing in a row that is set to one side.
/// When up or down has left the focus where it was, this goes to the nearest stop that way.
fn look_further(mut context: Single<&mut EguiContext>, mut tried: Local<Option<(Id, Key)>>) {
    let context = context.get_mut();
    let areas = context.data_mut(|data| {
        std::mem::take(&mut data.get_temp_mut_or_default::<Stops>(Id::NULL).areas)
    });
    let focused = context.memory(|memory| memory.focused());
    if let Some((stuck, arrow)) = tried.filter(|&(id, _)| Some(id) == focused)
        && let Some(next) = nearest_beyond(&areas, stuck, arrow)
    {
        context.memory_mut(|memory| memory.request_focus(next));
        context.request_repaint();
    }
    let is_pressed = |&arrow: &Key| context.input(|input| input.key_pressed(arrow));
    let arrow = [Key::ArrowUp, Key::ArrowDown].into_iter().find(is_pressed);
    *tried = context.memory(|memory| memory.focused()).zip(arrow);
}

fn nearest_beyond(areas: &[(Id, Rect)], from: Id, arrow: Key) -> Option<Id> {
    let (_, from) = areas.iter().find(|(id, _)| *id == from)?;
    let beyond = areas.iter().filter(|(_, area)| match arrow {
        Key::ArrowUp => area.bottom() <= from.top(),
        _ => area.top() >= from.bottom(),
    });
    let distance = |area: &Rect| area.distance_sq_to_pos(from.center());
    beyond.min_by(|a, b| distance(&a.1).total_cmp(&distance(&b.1))).map(|&(id, _)| id)
}
