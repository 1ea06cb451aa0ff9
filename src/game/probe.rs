//! Tells the real-window tests what is on screen, so that they wait on state and
//! never on time. It is off unless `PUZZLEWRIGHT_PROBE` names a file to keep up to date.
//! `PUZZLEWRIGHT_INJECT` names a pipe by which they send what no X server can.

use std::{
    fs::File,
    io::{BufRead, BufReader},
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiPrimaryContextPass};
use puzzles::story::Plan;
use serde_json::{Map, Value, json};

use crate::game::{
    foundation::{
        clock::{Clock, Waker},
        job::Jobs,
        navigation::{Overlay, Screen},
        notices::Notices,
        pad::Device,
        schedule::{Layer, Phase},
    },
    play::{
        adventure::{Adventure, Ceremony, is_outdoors},
        session::Table,
    },
    presentation::{
        boards::Board,
        diorama::{Animating, Stage},
        theme::widgets,
    },
    services::{gamepad::PadFeed, generation::Generator},
};

const INJECT: &str = "PUZZLEWRIGHT_INJECT";

pub fn plugin(app: &mut App) {
    if let Some(path) = std::env::var_os("PUZZLEWRIGHT_PROBE") {
        app.insert_resource(Probe {
            path: path.into(),
            board: Value::Null,
            frame: 0,
            started: Instant::now(),
            busy: Duration::ZERO,
        });
    }
    if std::env::var_os(INJECT).is_some() {
        app.add_systems(Startup, listen).add_systems(Update, crash_if_told);
    }
    app.add_systems(
        Last,
        describe_adventure
            .before(write_report)
            .run_if(is_outdoors)
            .run_if(resource_exists::<Probe>),
    );
    let stopwatch = |is_start: bool| {
        (move |mut probe: ResMut<Probe>| probe.lap(is_start)).run_if(resource_exists::<Probe>)
    };
    app.add_systems(
        Update,
        (stopwatch(true).before(Phase::Reload), stopwatch(false).after(Phase::Draw)),
    );
    app.add_systems(
        EguiPrimaryContextPass,
        (stopwatch(true).before(Layer::Screen), stopwatch(false).after(Layer::Notices)),
    );
    app.add_systems(
        PostUpdate,
        (stopwatch(true).before(Animating), stopwatch(false).after(Animating)),
    );
    app.add_systems(Last, write_report.run_if(resource_exists::<Probe>));
    puzzles::for_each_kind!(K => {
        app.add_systems(PostUpdate, describe_board::<K>.run_if(resource_exists::<Probe>))
    });
}

#[derive(Resource)]
struct Probe {
    path: PathBuf,
    board: Value,
    frame: u64,
    started: Instant,
    /// The time that the game's own systems have taken this frame.
    busy: Duration,
}

impl Probe {
    fn lap(&mut self, is_start: bool) {
        let lap = std::mem::replace(&mut self.started, Instant::now()).elapsed();
        self.busy += if is_start { Duration::ZERO } else { lap };
    }
}

#[derive(Resource)]
struct IsDoomed(Arc<AtomicBool>);

/// Each line is a gamepad's event in JSON, or the word `crash`.
fn listen(feed: Res<PadFeed>, waker: Res<Waker>, mut commands: Commands) {
    let (feed, waker, is_doomed) = (feed.clone(), waker.clone(), Arc::<AtomicBool>::default());
    commands.insert_resource(IsDoomed(is_doomed.clone()));
    std::thread::spawn(move || {
        let pipe = match File::open(std::env::var_os(INJECT).unwrap_or_default()) {
            Ok(pipe) => pipe,
            Err(error) => return error!("{INJECT}: {error}"),
        };
        for line in BufReader::new(pipe).lines().map_while(Result::ok) {
            match serde_json::from_str(&line) {
                Ok(event) => feed.send(event),
                Err(_) if line == "crash" => is_doomed.store(true, Relaxed),
                Err(error) => error!("{INJECT}: {error}"),
            }
            waker.wake();
        }
    });
}

fn crash_if_told(is_doomed: Res<IsDoomed>) {
    assert!(!is_doomed.0.load(Relaxed), "a test asked for a crash");
}

fn describe_adventure(
    adventure: Res<Adventure>,
    stage: Res<Stage>,
    ceremony: Res<Ceremony>,
    mut probe: ResMut<Probe>,
) {
    let next = |plan: &Plan| {
        let Plan::Next { action, .. } = plan else { return None };
        let fetch = adventure.to_fetch(action);
        let thing = fetch.unwrap_or(action.inputs[0]);
        let click = |id| {
            adventure.prop(id).map(|prop| {
                stage.project(Vec3::new(prop.at.x, prop.lift + 0.3, prop.at.y)).to_array()
            })
        };
        let button = fetch
            .map_or(adventure.island.story.rules()[action.rule].action.as_str(), |_| "Pick up");
        let others = action.inputs[1..]
            .iter()
            .filter(|&&id| fetch.is_none() && adventure.held().any(|(held, _)| held == id));
        let with: Vec<String> = others.map(|&id| adventure.title(id)).collect();
        Some(
            json!({ "thing": thing, "tile": adventure.title(thing), "click": click(thing), "button": button, "with": with }),
        )
    };
    probe.board = json!({
        "seed": adventure.now.game.seed(),
        "player": adventure.now.player,
        "things": adventure.usable().map(|prop| (prop.form.item().to_string(), json!(stage.project(Vec3::new(prop.at.x, 0.3, prop.at.y)).to_array()))).collect::<Map<_, _>>(),
        "unlocked": adventure.now.game.unlocked().count(),
        "open_gates": ceremony.openings.iter().filter(|&&share| share >= 1.0).count(),
        "is_ceremony": ceremony.focus().is_some(),
        "next": adventure.plan.as_ref().filter(|_| !adventure.is_busy()).and_then(next),
        "holding": adventure.holding.map(|id| adventure.title(id)),
        "card": adventure.card.as_ref().map(|card| format!("{:?}", card.words)),
    });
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
        "serial": session.serial,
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
    (clock, device): (Res<Clock>, Res<Device>),
    mut egui: Single<&mut EguiContext>,
    (entities, meshes, jobs): (Query<Entity>, Res<Assets<Mesh>>, Res<Jobs>),
) {
    let context = egui.get_mut();
    let focused =
        context.memory(|memory| memory.focused()).and_then(|id| context.read_response(id));
    let focus = widgets::buttons_shown(context).into_iter().find(|(_, centre)| {
        focused.as_ref().is_some_and(|widget| widget.rect.center().distance(*centre) < 1.0)
    });
    let place = |(label, centre): (String, bevy_egui::egui::Pos2)| {
        (label, json!([centre.x, centre.y].map(|points| points * context.zoom_factor())))
    };
    probe.frame += 1;
    let report = json!({
        "frame": probe.frame,
        "is_still": clock.is_still(),
        "is_settled": clock.is_settled(),
        "systems_ms": std::mem::take(&mut probe.busy).as_secs_f64() * 1000.0,
        "entities": entities.count(),
        "meshes": meshes.len(),
        "jobs": jobs.running(),
        "screen": format!("{:?}", screen.get()),
        "overlay": format!("{:?}", *overlay),
        "notices": notices.iter().map(|notice| format!("{} {}", notice.heading, notice.details.join(" "))).collect::<Vec<_>>(),
        "buttons": widgets::buttons_shown(context).into_iter().map(place).collect::<Map<_, _>>(),
        "focus": focus.map(|(label, _)| label),
        "device": format!("{:?}", *device),
        "size": <[f32; 2]>::from((context.content_rect().size() * context.zoom_factor()).round()),
        "board": probe.board.take(),
    });
    let draft = probe.path.with_extension("draft");
    if let Err(error) = std::fs::write(&draft, report.to_string())
        .and_then(|()| std::fs::rename(&draft, &probe.path))
    {
        error!("{}: {error}", probe.path.display());
    }
}
