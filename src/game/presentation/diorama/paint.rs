//! The one material, and the spawning of models in it.
//!
//! Bevy's standard material does much that flat colours have no use for, and on a software
//! renderer that costs most of the frame.

use bevy::{
    asset::embedded_asset, ecs::system::SystemParam, light::NotShadowCaster, prelude::*,
    render::render_resource::AsBindGroup, shader::ShaderRef,
};

use super::Model;

pub fn plugin(app: &mut App) {
    embedded_asset!(app, "paint.wgsl");
    app.add_plugins(MaterialPlugin::<Paint>::default());
    let paint = app.world_mut().resource_mut::<Assets<Paint>>().add(Paint {});
    app.insert_resource(PaintHandle(paint));
}

#[derive(Asset, AsBindGroup, Clone, TypePath)]
struct Paint {}

impl Material for Paint {
    fn fragment_shader() -> ShaderRef {
        "embedded://puzzlewright/game/presentation/diorama/paint.wgsl".into()
    }
}

#[derive(Resource)]
struct PaintHandle(Handle<Paint>);

/// A model whose mesh is with the renderer.
#[derive(Clone)]
pub struct Built {
    mesh: Handle<Mesh>,
    is_mark: bool,
}

#[derive(SystemParam)]
pub struct Builder<'w, 's> {
    pub commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    paint: Res<'w, PaintHandle>,
}

impl Builder<'_, '_> {
    pub fn build(&mut self, model: Model) -> Built {
        Built { is_mark: model.is_mark, mesh: self.meshes.add(model.into_mesh()) }
    }

    pub fn spawn(&mut self, built: &Built, more: impl Bundle) -> Entity {
        let mut entity = self.commands.spawn((
            Mesh3d(built.mesh.clone()),
            MeshMaterial3d(self.paint.0.clone()),
            more,
        ));
        entity.insert_if(NotShadowCaster, || built.is_mark).id()
    }
}
