//! The one material, and the spawning of models in it.
//!
//! Bevy's standard material does much that flat colours have no use for, and on a software
//! renderer that costs most of the frame.

use std::sync::Arc;

use bevy::{
    asset::embedded_asset,
    ecs::system::SystemParam,
    light::NotShadowCaster,
    prelude::*,
    render::render_resource::{AsBindGroup, ShaderType},
    shader::ShaderRef,
};
use content::island::ModelFile;

use super::{
    Model, Stage,
    imported::Imported,
    motion::{Life, Limb, Motion},
    stage::IsHigh,
};

const SHADER: &str = "embedded://puzzlewright/game/presentation/diorama/paint.wgsl";
/// How much brighter than white a shining part is where there is bloom.
const SHINE: f32 = 1.6;

pub fn plugin(app: &mut App) {
    embedded_asset!(app, "paint.wgsl");
    app.add_plugins(MaterialPlugin::<Paint>::default());
    let paint = app.world_mut().resource_mut::<Assets<Paint>>().add(Paint::default());
    app.insert_resource(PaintHandle(paint))
        .add_systems(PostUpdate, mix_paint.before(TransformSystems::Propagate));
}

/// As in `paint.wgsl`.
#[derive(Clone, Default, PartialEq, ShaderType)]
struct Air {
    sky: Vec3,
    time: f32,
    bounce: Vec3,
    shine: f32,
    sun: Vec3,
    contact: f32,
    horizon: Vec3,
    has_hero: f32,
    hero: Vec3,
}

#[derive(Asset, AsBindGroup, Clone, Default, TypePath)]
struct Paint {
    #[uniform(0)]
    air: Air,
}

impl Material for Paint {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }
}

#[derive(Resource)]
struct PaintHandle(Handle<Paint>);

fn mix_paint(
    (stage, life, is_high, sky): (Res<Stage>, Res<Life>, Res<IsHigh>, Res<ClearColor>),
    handle: Res<PaintHandle>,
    mut paints: ResMut<Assets<Paint>>,
) {
    let air = Air {
        sky: stage.lighting.sky,
        time: life.0,
        bounce: stage.lighting.bounce,
        shine: if is_high.0 { SHINE } else { 1.0 },
        sun: stage.lighting.sun,
        contact: f32::from(is_high.0),
        horizon: sky.0.to_linear().to_vec3(),
        has_hero: f32::from(stage.hero.is_some()),
        hero: stage.hero.unwrap_or_default(),
    };
    if paints.get(&handle.0).is_some_and(|paint| paint.air != air)
        && let Some(mut paint) = paints.get_mut(&handle.0)
    {
        paint.air = air;
    }
}

/// A model whose meshes are with the renderer.
#[derive(Clone)]
pub struct Built {
    mesh: Option<Handle<Mesh>>,
    casts_shadow: bool,
    limbs: Vec<(Motion, Built)>,
    files: Vec<(Arc<ModelFile>, Transform)>,
}

#[derive(SystemParam)]
pub struct Builder<'w, 's> {
    pub commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    paint: Res<'w, PaintHandle>,
}

impl Builder<'_, '_> {
    pub fn build(&mut self, mut model: Model) -> Built {
        let (limbs, files) = (std::mem::take(&mut model.limbs), std::mem::take(&mut model.files));
        let limbs = limbs.into_iter().map(|(motion, limb)| (motion, self.build(limb))).collect();
        Built {
            casts_shadow: model.casts_shadow(),
            mesh: model.into_mesh().map(|mesh| self.meshes.add(mesh)),
            limbs,
            files,
        }
    }

    pub fn spawn(&mut self, built: &Built, more: impl Bundle) -> Entity {
        let root =
            self.commands.spawn((Transform::IDENTITY, Visibility::default())).insert(more).id();
        self.dress(root, root, built);
        root
    }

    fn dress(&mut self, entity: Entity, root: Entity, built: &Built) {
        if let Some(mesh) = &built.mesh {
            let looks = (Mesh3d(mesh.clone()), MeshMaterial3d(self.paint.0.clone()));
            self.commands
                .entity(entity)
                .insert(looks)
                .insert_if(NotShadowCaster, || !built.casts_shadow);
        }
        for &(motion, ref limb) in &built.limbs {
            let joint = (
                Limb { motion, root },
                Transform::IDENTITY,
                Visibility::default(),
                ChildOf(entity),
            );
            let child = self.commands.spawn(joint).id();
            self.dress(child, root, limb);
        }
        for (file, transform) in &built.files {
            self.commands.spawn((
                Imported(file.clone()),
                *transform,
                Visibility::default(),
                ChildOf(entity),
            ));
        }
    }
}
