//! The camera and the light, which frame whatever is on show in the space the interface leaves.

use bevy::{
    camera::{CameraUpdateSystems, Hdr, SubCameraView},
    core_pipeline::tonemapping::{DebandDither, Tonemapping},
    light::{
        CascadeShadowConfig, CascadeShadowConfigBuilder, DirectionalLightShadowMap,
        ShadowFilteringMethod, cluster::GlobalClusterSettings,
    },
    post_process::bloom::{Bloom, BloomPrefilter},
    prelude::*,
    render::{renderer::RenderAdapterInfo, view::NoIndirectDrawing},
};
use content::palette::Palette;

use super::{Animating, Lighting, model::in_world};
use crate::game::{
    foundation::{action::Pointer, clock::Clock},
    services::{
        reload::Live,
        settings::{Graphics, Settings},
    },
};

/// A narrow view keeps far cells nearly as large as near ones.
const FIELD_OF_VIEW: f32 = 0.42;
/// The room that is left round a grid.
const MARGIN: f32 = 0.12;
/// What Bevy's own materials need for the brightness of 1 at the default exposure.
const UNIT_OF_LIGHT: f32 = 998.0;

pub fn plugin(app: &mut App) {
    app.insert_resource(Stage {
        subject: Staging::grid(1, 1),
        area: Rect::default(),
        shot: None,
        covered: 0.0,
        lighting: Lighting::NOON,
        hero: None,
        approach: 0.0,
        window: Vec2::ONE,
        eye: Transform::IDENTITY,
    });
    app.init_resource::<IsHigh>().add_systems(Startup, spawn_camera_and_sun);
    app.add_systems(Update, (paint_sky, set_quality.run_if(resource_changed::<Settings>)));
    app.add_systems(
        PostUpdate,
        (frame_subject, smooth_edges)
            .chain()
            .after(Animating)
            .before(CameraUpdateSystems)
            .before(TransformSystems::Propagate),
    );
}

/// How a scene wants to be looked at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Staging {
    /// The ground that must be in view.
    pub extent: Rect,
    /// The height of what stands on it.
    pub height: f32,
    /// The camera's angle above the ground, and round from the front, in radians.
    pub pitch: f32,
    pub yaw: f32,
}

impl Staging {
    /// A grid of cells.
    pub fn grid(across: usize, down: usize) -> Self {
        let extent = Rect::new(-0.5, -0.5, across as f32 - 0.5, down as f32 - 0.5).inflate(MARGIN);
        Self { extent, height: 0.3, pitch: 1.08, yaw: 0.0 }
    }
}

/// A view that a scene sets for itself, instead of being fitted.
#[derive(Clone, Copy)]
pub struct Shot {
    pub eye: Transform,
    pub field_of_view: f32,
    /// How far off its subject is.
    pub distance: f32,
}

#[derive(Resource)]
pub struct Stage {
    pub shot: Option<Shot>,
    pub subject: Staging,
    /// The part of the window that the interface leaves free, in logical pixels.
    pub area: Rect,
    /// The width at the right of the window that is hidden, in logical pixels.
    pub covered: f32,
    pub lighting: Lighting,
    /// Where the one stands whom nothing may hide.
    pub hero: Option<Vec3>,
    /// How much of the way to a fitted subject the camera has still to come, from 1 to 0.
    pub approach: f32,
    window: Vec2,
    eye: Transform,
}

impl Stage {
    /// Pixels to a unit of length, at a unit of distance from the camera.
    fn focal_length(&self) -> f32 {
        self.window.y / 2.0 / (self.field_of_view() / 2.0).tan()
    }

    /// Where the camera's axis meets the window: in the middle of what can be seen.
    fn centre(&self) -> Vec2 {
        (self.window - Vec2::X * self.covered) / 2.0
    }

    fn field_of_view(&self) -> f32 {
        self.shot.map_or(FIELD_OF_VIEW, |shot| shot.field_of_view)
    }

    pub fn is_ahead(&self, point: Vec3) -> bool {
        (point - self.eye.translation).dot(*self.eye.forward()) > 1.0
    }

    /// Where a point of the world is in the window.
    pub fn project(&self, point: Vec3) -> Vec2 {
        let seen = self.eye.rotation.inverse() * (point - self.eye.translation);
        self.centre() + Vec2::new(seen.x, -seen.y) * self.focal_length() / -seen.z
    }

    pub fn pointer(&self, cursor: Vec2) -> Option<Pointer> {
        let offset = (cursor - self.centre()) / self.focal_length();
        let sight = self.eye.rotation * Vec3::new(offset.x, -offset.y, -1.0);
        let slope = sight.xz() / sight.y;
        (sight.y < 0.0).then(|| Pointer {
            ground: self.eye.translation.xz() - slope * self.eye.translation.y,
            slope,
        })
    }

    /// Moves the camera until the subject fills the area, and returns its distance.
    fn fit(&mut self) -> f32 {
        let Staging { extent, height, pitch, yaw } = self.subject;

        let corners = [
            extent.min,
            extent.max,
            extent.min.with_x(extent.max.x),
            extent.max.with_x(extent.min.x),
        ];
        let mut target = Vec3::new(extent.center().x, 0.0, extent.center().y);
        let mut distance = 4.0 * extent.size().max_element();
        self.eye.rotation = Quat::from_euler(EulerRot::YXZ, yaw, -pitch, 0.0);
        // Perspective makes size and place depend on each other, but a few rounds settle both.
        for _ in 0..12 {
            self.eye.translation = target + self.eye.back() * distance;
            let points = corners.iter().flat_map(|corner| {
                [0.0, height].map(|y| self.project(Vec3::new(corner.x, y, corner.y)))
            });
            let seen = points.fold(Rect::EMPTY, |seen, point| seen.union_point(point));
            let miss = (seen.center() - self.area.center()) * distance / self.focal_length();
            target += self.eye.right() * miss.x + self.eye.down() * miss.y;
            distance *= (seen.size() / self.area.size()).max_element().powf(0.8);
        }
        let still_to_go = EaseFunction::QuadraticIn.sample_clamped(self.approach);
        self.eye.rotation = Quat::from_euler(EulerRot::YXZ, yaw, -pitch + 0.4 * still_to_go, 0.0);
        self.eye.translation = target + self.eye.back() * distance * (1.0 + 0.5 * still_to_go);
        distance
    }
}

#[derive(Component)]
struct Sun;

/// Whether the high graphics setting is in force.
#[derive(Resource, Default)]
pub(super) struct IsHigh(pub bool);

fn spawn_camera_and_sun(mut commands: Commands, mut clusters: ResMut<GlobalClusterSettings>) {
    // There are no local lights to sort into clusters, and the pass that would is not free.
    clusters.gpu_clustering = None;
    // Without tone mapping, a lit top face has just the colour that the theme gives it.
    commands.spawn((
        Name::new("Camera"),
        Camera3d::default(),
        Tonemapping::None,
        DebandDither::Disabled,
        NoIndirectDrawing,
    ));
    commands.spawn((
        Name::new("Sun"),
        DirectionalLight { shadow_maps_enabled: true, ..default() },
        Sun,
    ));
}

fn frame_subject(
    mut stage: ResMut<Stage>,
    window: Single<&Window>,
    camera: Single<(&mut Transform, &mut Projection, &mut Camera), With<NoIndirectDrawing>>,
    mut cascades: Single<&mut CascadeShadowConfig, With<Sun>>,
    mut clock: ResMut<Clock>,
) {
    if stage.area.is_empty() && stage.shot.is_none() || window.size().min_element() < 1.0 {
        return;
    }
    stage.window = window.size();
    // The range of distances that get shadows, and the farthest that is drawn at all.
    let (near, shadowed, far) = match stage.shot {
        Some(shot) => {
            stage.eye = shot.eye;
            (shot.distance / 8.0, 2.2 * shot.distance, 1500.0)
        }
        None => {
            let (distance, depth) =
                (stage.fit(), stage.subject.extent.size().length() / 2.0 + stage.subject.height);
            (
                (distance - 1.3 * depth - 5.0).max(distance / 10.0),
                distance * (1.0 + stage.approach) + 1.5 * depth + 3.0,
                4.0 * distance + 2.0 * depth,
            )
        }
    };
    let (mut transform, mut projection, mut camera) = camera.into_inner();
    let size = stage.window.as_uvec2();
    let shifted = (stage.covered > 0.0).then_some(SubCameraView {
        full_size: size,
        offset: Vec2::X * stage.covered / 2.0,
        size,
    });
    if camera.sub_camera_view != shifted {
        camera.sub_camera_view = shifted;
        clock.settle();
    }
    if transform.set_if_neq(stage.eye) {
        *projection = Projection::Perspective(PerspectiveProjection {
            fov: stage.field_of_view(),
            near,
            far,
            ..default()
        });
        **cascades = CascadeShadowConfigBuilder {
            num_cascades: 1,
            minimum_distance: near,
            maximum_distance: shadowed,
            ..default()
        }
        .build();
        clock.settle();
    }
}

/// Our own material takes only the sun's direction from these. Designers' models take the rest.
fn paint_sky(
    (palette, stage): (Res<Live<Palette>>, Res<Stage>),
    mut sky: ResMut<ClearColor>,
    mut ambient: ResMut<GlobalAmbientLight>,
    sun: Single<(&mut DirectionalLight, &mut Transform), With<Sun>>,
) {
    let (lighting, (mut light, mut place)) = (stage.lighting, sun.into_inner());
    let colour = |light: Vec3| Color::from(LinearRgba::from_vec3(light));
    let own = if stage.shot.is_some() { palette.value.daylight } else { palette.value.sky };
    sky.0 = colour((in_world(own).to_linear().to_vec3() * lighting.haze).min(Vec3::ONE));
    (ambient.color, ambient.brightness) = (colour(lighting.sky), UNIT_OF_LIGHT);
    if place.set_if_neq(
        Transform::from_translation(lighting.towards_sun).looking_at(Vec3::ZERO, Vec3::Y),
    ) || light.is_added()
    {
        let slant = lighting.towards_sun.normalize().y;
        (light.color, light.illuminance) =
            (colour(lighting.sun), std::f32::consts::PI * UNIT_OF_LIGHT / slant);
    }
}

/// A software renderer smooths a board's edges only in the frame that stays on the screen, which
/// makes the others a third quicker. FXAA would cost it more than multisampling does.
fn smooth_edges(
    (stage, clock, is_high): (Res<Stage>, Res<Clock>, Res<IsHigh>),
    adapter: Res<RenderAdapterInfo>,
    mut msaa: Single<&mut Msaa, With<NoIndirectDrawing>>,
) {
    let is_hurried =
        is_software(&adapter) && !is_high.0 && stage.shot.is_none() && !clock.is_settled();
    msaa.set_if_neq(if is_hurried { Msaa::Off } else { Msaa::Sample4 });
}

fn is_software(adapter: &RenderAdapterInfo) -> bool {
    adapter.device_type == wgpu_types::DeviceType::Cpu
}

fn set_quality(
    mut commands: Commands,
    settings: Res<Settings>,
    adapter: Res<RenderAdapterInfo>,
    camera: Single<Entity, With<NoIndirectDrawing>>,
    mut is_high: ResMut<IsHigh>,
) {
    let is_low = settings.graphics == Graphics::Low
        || settings.graphics == Graphics::Automatic && is_software(&adapter);
    let (filter, size) = if is_low {
        (ShadowFilteringMethod::Hardware2x2, 2048)
    } else {
        (ShadowFilteringMethod::Gaussian, 4096)
    };
    is_high.0 = !is_low;
    let mut camera = commands.entity(*camera);
    camera.insert(filter);
    if is_low {
        camera.remove::<(Bloom, Hdr)>();
    } else {
        // Only what shines is brighter than white.
        let prefilter = BloomPrefilter { threshold: 1.05, threshold_softness: 0.0 };
        camera.insert(Bloom { intensity: 0.3, prefilter, ..Bloom::OLD_SCHOOL });
    }
    commands.insert_resource(DirectionalLightShadowMap { size });
}
