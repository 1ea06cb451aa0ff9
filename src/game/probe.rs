//! Tells the real-window tests and the picture script what is on screen, so they wait on state and
//! never on time. It is off unless `PUZZLEWRIGHT_PROBE` names a file to keep up to date.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::EguiContext;
use serde_json::{Map, Value, json};

use super::{
    boards::Board,
    diorama::Stage,
    generation::Generator,
    notices::Notices,
    screens::navigation::{Overlay, Screen},
    session::Table,
    theme::widgets,
};

pub(super) fn plugin(app: &mut App) {
    if let Some(path) = std::env::var_os("PUZZLEWRIGHT_PROBE") {
        app.insert_resource(Probe { path: path.into(), board: Value::Null, frame: 0 });
    }
    app.add_systems(Last, write_report.run_if(resource_exists::<Probe>));
}

pub(super) fn plugin_for<K: Board>(app: &mut App) {
    app.add_systems(PostUpdate, describe_board::<K>.run_if(resource_exists::<Probe>));
}

#[derive(Resource)]
struct Probe {
    path: PathBuf,
    board: Value,
    frame: u64,
}

fn describe_board<K: Board>(
    table: Option<Res<Table<K>>>,
    generator: Res<Generator<K>>,
    stage: Res<Stage>,
    mut probe: ResMut<Probe>,
) {
    let Some(session) = table.as_ref().and_then(|table| table.session.as_ref()) else { return };
    let puzzle = session.play.puzzle();
    let extent = K::staging(puzzle).extent;
    let row = |y: i32| {
        (0..=extent.max.x as i32)
            .map(|x| stage.project(Vec3::new(x as f32, 0.0, y as f32)).to_array())
            .collect::<Vec<_>>()
    };
    probe.board = json!({
        "kind": K::NAME,
        "code": session.code,
        "puzzle": puzzle,
        "moves": K::write_moves(puzzle, session.play.moves()),
        "solved": session.solved_at.is_some(),
        "still": session.playback.is_still() && !generator.is_working(),
        "remark": session.remark().map(|remark| remark.text),
        "cells": (0..=extent.max.y as i32).map(row).collect::<Vec<_>>(),
    });
}

fn write_report(
    mut probe: ResMut<Probe>,
    screen: Res<State<Screen>>,
    overlay: Res<Overlay>,
    notices: Res<Notices>,
    mut egui: Single<&mut EguiContext>,
) {
    let context = egui.get_mut();
    let place = |(label, centre): (String, bevy_egui::egui::Pos2)| {
        (label, json!([centre.x, centre.y].map(|points| points * context.zoom_factor())))
    };
    probe.frame += 1;
    let report = json!({
        "frame": probe.frame,
        "screen": format!("{:?}", screen.get()),
        "overlay": format!("{:?}", *overlay),
        "notices": notices.iter().map(|notice| format!("{} {}", notice.heading, notice.details.join(" "))).collect::<Vec<_>>(),
        "buttons": widgets::buttons_shown(context).into_iter().map(place).collect::<Map<_, _>>(),
        "board": probe.board.take(),
    });
    let draft = probe.path.with_extension("draft");
    if let Err(error) = std::fs::write(&draft, report.to_string())
        .and_then(|()| std::fs::rename(&draft, &probe.path))
    {
        error!("{}: {error}", probe.path.display());
    }
}
