//! The one material, and the spawning of models in it.
//!
//! Bevy's standard material does much that flat colours have no use for, and on a software
//! renderer that costs most of the frame.

use std::{collections::HashMap, sync::Arc};

use bevy::{
    asset::embedded_asset,
    ecs::system::SystemParam,
    light::NotShadowCaster,
    mesh::MeshVertexBufferLayoutRef,
    pbr::{MaterialPipeline, MaterialPipelineKey},
    prelude::*,
    render::render_resource::{
        AsBindGroup, RenderPipelineDescriptor, ShaderType, SpecializedMeshPipelineError,
    },
    shader::ShaderRef,
};
use content::island::ModelFile;
use itertools::iproduct;

use super::{
    Model, Stage,
    imported::Imported,
    model::Needs,
    motion::{Life, Limb, Motion},
    stage::IsHigh,
};

const SHADER: &str = "embedded://puzzlewright/game/presentation/diorama/paint.wgsl";
/// How much brighter than white a shining part is where there is bloom.
const SHINE: f32 = 1.6;

pub fn plugin(app: &mut App) {
    embedded_asset!(app, "paint.wgsl");
    app.add_plugins(MaterialPlugin::<Paint>::default());
    let mut paints = app.world_mut().resource_mut::<Assets<Paint>>();
    let all = iproduct!([false, true], [false, true], [false, true])
        .map(|(water, yielding, shadows)| Needs { water, yielding, shadows });
    let handles =
        all.map(|needs| (needs, paints.add(Paint { air: Air::default(), needs }))).collect();
    app.insert_resource(Paints(handles))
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

impl From<&Paint> for Needs {
    fn from(paint: &Paint) -> Self {
        paint.needs
    }
}

#[derive(Asset, AsBindGroup, Clone, TypePath)]
#[bind_group_data(Needs)]
struct Paint {
    #[uniform(0)]
    air: Air,
    needs: Needs,
}

impl Material for Paint {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        let Needs { water, yielding, shadows } = key.bind_group_data;
        for (is_needed, name) in [(water, "WATER"), (yielding, "YIELDING"), (shadows, "SHADOWED")] {
            if let Some(fragment) = descriptor.fragment.as_mut().filter(|_| is_needed) {
                fragment.shader_defs.push(name.into());
            }
        }
        Ok(())
    }
}

#[derive(Resource)]
struct Paints(HashMap<Needs, Handle<Paint>>);

fn mix_paint(
    (stage, life, is_high, sky): (Res<Stage>, Res<Life>, Res<IsHigh>, Res<ClearColor>),
    handles: Res<Paints>,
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
    for handle in handles.0.values() {
        if paints.get(handle).is_some_and(|paint| paint.air != air)
            && let Some(mut paint) = paints.get_mut(handle)
        {
            paint.air = air.clone();
        }
    }
}

/// A model whose meshes are with the renderer.
#[derive(Clone)]
pub struct Built {
    mesh: Option<Handle<Mesh>>,
    casts_shadow: bool,
    needs: Needs,
    floor: Option<Box<Built>>,
    limbs: Vec<(Motion, Built)>,
    files: Vec<(Arc<ModelFile>, Transform)>,
}

#[derive(SystemParam)]
pub struct Builder<'w, 's> {
    pub commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    paints: Res<'w, Paints>,
    is_high: Res<'w, IsHigh>,
}

impl Builder<'_, '_> {
    pub fn is_high(&self) -> bool {
        self.is_high.0
    }

    pub fn build(&mut self, model: Model) -> Built {
        self.build_with(model, true)
    }

    /// A model that fills much of the window and matters little has shadows and ripples on the high setting only.
    pub fn build_backdrop(&mut self, model: Model) -> Built {
        self.build_with(model, self.is_high())
    }

    /// A board's floor could cast a shadow only on the backdrop, so it does only when that takes them.
    pub fn build_board(&mut self, mut model: Model) -> Built {
        let floor = self.build(model.take_floor());
        let floor = Built { casts_shadow: floor.casts_shadow && self.is_high(), ..floor };
        Built { floor: Some(floor.into()), ..self.build(model) }
    }

    fn build_with(&mut self, mut model: Model, is_fine: bool) -> Built {
        let needs = model.needs();
        let (limbs, files) = (std::mem::take(&mut model.limbs), std::mem::take(&mut model.files));
        let limbs = limbs
            .into_iter()
            .map(|(motion, limb)| (motion, self.build_with(limb, is_fine)))
            .collect();
        Built {
            casts_shadow: is_fine && model.casts_shadow(),
            needs: Needs {
                shadows: is_fine && needs.shadows,
                water: is_fine && needs.water,
                ..needs
            },
            mesh: model.into_mesh().map(|mesh| self.meshes.add(mesh)),
            floor: None,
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
            let looks = (Mesh3d(mesh.clone()), MeshMaterial3d(self.paints.0[&built.needs].clone()));
            self.commands
                .entity(entity)
                .insert(looks)
                .insert_if(NotShadowCaster, || !built.casts_shadow);
        }
        if let Some(floor) = &built.floor {
            self.spawn(floor, ChildOf(entity));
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
