//! Lends the keys or the gamepad to the buttons round a board, until one is pressed.

use bevy::prelude::*;
use bevy_egui::{
    EguiContext, EguiPrimaryContextPass,
    egui::{Context, Id},
};

use crate::game::foundation::{
    navigation::{Navigator, Overlay},
    schedule::Layer,
};

#[derive(Clone, Copy, Default, PartialEq)]
enum Reach {
    #[default]
    Board,
    Tools,
    /// One has been pressed.
    Done,
}

pub fn plugin(app: &mut App) {
    app.add_systems(
        EguiPrimaryContextPass,
        (begin.before(Layer::Screen), end.after(Layer::Screen).before(Layer::Workshop)),
    );
}

fn reach(context: &Context) -> Reach {
    context.data(|data| data.get_temp(Id::NULL)).unwrap_or_default()
}

pub fn is_at_tools(context: &Context) -> bool {
    reach(context) != Reach::Board
}

pub(super) fn finish(context: &Context) {
    context.data_mut(|data| data.insert_temp(Id::NULL, Reach::Done));
}

fn begin(mut context: Single<&mut EguiContext>, overlay: Res<Overlay>) {
    let reach = if *overlay == Overlay::Tools { Reach::Tools } else { Reach::Board };
    context.get_mut().data_mut(|data| data.insert_temp(Id::NULL, reach));
}

fn end(mut context: Single<&mut EguiContext>, mut navigator: Navigator) {
    let context = context.get_mut();
    let is_done = reach(context) == Reach::Done || context.input(|it| it.pointer.any_click());
    if is_done && navigator.shows(Overlay::Tools) {
        navigator.close();
    }
}
