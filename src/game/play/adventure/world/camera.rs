//! The camera follows the player, orbits and zooms, and leaves them for a ceremony.

use std::f32::consts::{FRAC_PI_4, PI};

use bevy::{prelude::*, window::CursorMoved};

use crate::game::{
    foundation::{
        action::{Action, BoardInput},
        clock::Clock,
        navigation::Overlay,
    },
    play::adventure::{Adventure, Ceremony, on_ground, walking::Bearing},
    presentation::diorama::{Shot, Stage},
    services::settings::Settings,
};

const FIELD_OF_VIEW: f32 = 0.7;
const DISTANCES: [f32; 3] = [11.0, 19.0, 30.0];
const PITCHES: std::ops::RangeInclusive<f32> = 0.2..=1.3;
/// The height of the point looked at.
const EYE_LEVEL: f32 = 0.9;

#[derive(Clone, Copy, PartialEq)]
struct View {
    focus: Vec3,
    yaw: f32,
    pitch: f32,
    distance: f32,
}

impl View {
    /// Moved and drawn back until another place is in view too, clear of the panels.
    fn taking_in(self, place: Vec3) -> Self {
        let gap = (place - self.focus).with_y(0.0);
        let distance = self.distance.max(2.1 * gap.length());
        // The bag and the hint take more of the window's foot than the panels do of its top.
        let nearer = Quat::from_rotation_y(self.yaw) * Vec3::Z * 0.1 * gap.length();
        Self { focus: self.focus + gap / 2.0 + nearer, distance, ..self }
    }
}

#[derive(Resource)]
pub struct Rig {
    /// What the player has asked for, and what is shown on the way there.
    wanted: View,
    shown: Option<View>,
}

impl Default for Rig {
    fn default() -> Self {
        Self {
            wanted: View { focus: Vec3::ZERO, yaw: 0.0, pitch: 0.66, distance: DISTANCES[1] },
            shown: None,
        }
    }
}

impl Rig {
    /// An eighth of a turn for each step.
    pub fn turn(&mut self, steps: f32) {
        self.wanted.yaw += FRAC_PI_4 * steps;
    }

    pub fn cycle_zoom(&mut self) {
        self.wanted.distance = DISTANCES
            .into_iter()
            .find(|&distance| distance > self.wanted.distance + 1.0)
            .unwrap_or(DISTANCES[0]);
    }

    fn zoom(&mut self, steps: f32) {
        self.wanted.distance = (self.wanted.distance * 0.88_f32.powf(steps))
            .clamp(DISTANCES[0] * 0.7, DISTANCES[2] * 1.2);
    }
}

type Inputs<'w, 's> = (
    Res<'w, ButtonInput<MouseButton>>,
    MessageReader<'w, 's, Action>,
    MessageReader<'w, 's, CursorMoved>,
);

pub(super) fn steer(
    (adventure, ceremony): (Res<Adventure>, Res<Ceremony>),
    (buttons, mut actions, mut moves): Inputs,
    (overlay, settings): (Res<Overlay>, Res<Settings>),
    mut rig: ResMut<Rig>,
    mut bearing: ResMut<Bearing>,
    mut stage: ResMut<Stage>,
    mut clock: ResMut<Clock>,
) {
    for action in actions.read() {
        match *action {
            Action::Turn(steps) => rig.turn(steps),
            Action::Zoom(steps) => rig.zoom(steps),
            Action::Board(BoardInput::Look(way)) => {
                let (x, y) = way.delta();
                rig.turn(x as f32 / 2.0);
                rig.zoom(-y as f32);
            }
            _ => {}
        }
    }
    let dragged: Vec2 = moves.read().filter_map(|moved| moved.delta).sum();
    if *overlay == Overlay::None && buttons.pressed(MouseButton::Right) {
        rig.wanted.yaw -= dragged.x * 0.006;
        rig.wanted.pitch =
            (rig.wanted.pitch + dragged.y * 0.004).clamp(*PITCHES.start(), *PITCHES.end());
    }
    rig.wanted.focus =
        on_ground(ceremony.focus().unwrap_or(adventure.player())) + Vec3::Y * EYE_LEVEL;
    bearing.0 = rig.wanted.yaw;

    let sites = &adventure.island.ground.sites;
    let whole = sites.iter().fold(Rect::EMPTY, |whole, site| {
        whole.union(Rect::from_center_half_size(site.centre, Vec2::splat(site.radius)))
    });
    let level = rig.wanted.yaw - (rig.wanted.yaw + PI).rem_euclid(2.0 * PI) + PI;
    let target = match *overlay {
        Overlay::Premise => View {
            focus: on_ground(whole.center() + Vec2::Y * 0.2 * whole.height()) - Vec3::Y * 3.0,
            yaw: level + 0.25,
            pitch: 0.3,
            distance: whole.size().max_element() * 0.8 + 12.0,
        },
        Overlay::Ending => View {
            focus: on_ground(adventure.player()) + Vec3::Y * EYE_LEVEL,
            yaw: level + 0.3,
            pitch: 0.33,
            distance: 30.0,
        },
        _ if ceremony.is_entering() => View { distance: 6.5, pitch: 0.6, ..rig.wanted },
        _ if ceremony.focus().is_some() => View { distance: 13.0, pitch: 0.55, ..rig.wanted },
        _ if let Some(prop) = adventure.beacon() => rig.wanted.taking_in(on_ground(prop.at)),
        _ => rig.wanted,
    };
    let mut shown =
        rig.shown.filter(|_| !adventure.is_added() && !settings.reduced_motion).unwrap_or(target);
    let is_far = shown.focus.distance(target.focus) > 4.0;
    let blend = 1.0 - (-clock.delta * if is_far { 3.0 } else { 7.0 }).exp();
    shown = View {
        focus: shown.focus.lerp(target.focus, blend),
        yaw: shown.yaw.lerp(target.yaw, blend),
        pitch: shown.pitch.lerp(target.pitch, blend),
        distance: shown.distance.lerp(target.distance, blend),
    };
    let gap = shown.focus.distance(target.focus)
        + (shown.distance - target.distance).abs()
        + 10.0 * ((shown.yaw - target.yaw).abs() + (shown.pitch - target.pitch).abs());
    if gap < 0.03 {
        shown = target;
    } else {
        clock.keep_moving();
    }
    rig.shown = Some(shown);
    let rotation = Quat::from_euler(EulerRot::YXZ, shown.yaw, -shown.pitch, 0.0);
    let eye = Transform::from_translation(shown.focus + rotation * Vec3::Z * shown.distance)
        .with_rotation(rotation);
    stage.shot = Some(Shot { eye, field_of_view: FIELD_OF_VIEW, distance: shown.distance });
}
