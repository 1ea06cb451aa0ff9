//! Designers' glTF models, which Bevy loads, draws and animates as they were made.

use std::{collections::HashMap, path::PathBuf, sync::Arc};

use bevy::{
    asset::{AssetLoadFailedEvent, io::embedded::EmbeddedAssetRegistry},
    prelude::*,
    world_serialization::WorldInstanceReady,
};
use content::island::ModelFile;

use crate::game::{
    foundation::{clock::Clock, notices::Notices},
    services::settings::Settings,
};

pub fn plugin(app: &mut App) {
    app.init_resource::<Loaded>().add_systems(Update, (load, tend)).add_observer(play_idle);
}

/// Where a file is to stand.
#[derive(Component)]
pub(super) struct Imported(pub Arc<ModelFile>);

#[derive(Component)]
struct Waiting;

#[derive(Clone)]
struct Handles {
    file: Arc<ModelFile>,
    path: PathBuf,
    /// Keeps the file's parts loaded, and tells of a failure.
    _whole: Handle<Gltf>,
    scene: Handle<WorldAsset>,
    idle: Option<(Handle<AnimationGraph>, AnimationNodeIndex)>,
}

/// By the file's address, so that each is loaded once however often it is placed.
#[derive(Resource, Default)]
struct Loaded {
    files: HashMap<usize, Handles>,
    count: usize,
}

fn load(
    mut commands: Commands,
    new: Query<(Entity, &Imported), Added<Imported>>,
    (server, registry): (Res<AssetServer>, Res<EmbeddedAssetRegistry>),
    mut graphs: ResMut<Assets<AnimationGraph>>,
    mut loaded: ResMut<Loaded>,
) {
    let Loaded { files, count } = &mut *loaded;
    for (_, unused) in files.extract_if(|_, handles| Arc::strong_count(&handles.file) == 1) {
        registry.remove_asset(&unused.path);
    }
    for (entity, Imported(file)) in &new {
        let handles = files.entry(Arc::as_ptr(file).addr()).or_insert_with(|| {
            *count += 1;
            let path = PathBuf::from(format!("models/{count}.gltf"));
            registry.insert_asset(path.clone(), &path, file.whole.clone());
            let address = format!("embedded://models/{count}.gltf");
            let idle = file.idle.map(|index| {
                let clip =
                    server.load(GltfAssetLabel::Animation(index).from_asset(address.clone()));
                let (graph, node) = AnimationGraph::from_clip(clip);
                (graphs.add(graph), node)
            });
            let scene = server.load(GltfAssetLabel::Scene(file.scene).from_asset(address.clone()));
            Handles { file: file.clone(), path, _whole: server.load(address), scene, idle }
        });
        commands.entity(entity).try_insert((WorldAssetRoot(handles.scene.clone()), Waiting));
    }
}

/// A file's own cameras and lights would take over the stage.
type Intruder = Or<(With<Camera>, With<DirectionalLight>, With<PointLight>, With<SpotLight>)>;

fn play_idle(
    ready: On<WorldInstanceReady>,
    mut commands: Commands,
    (imported, children, intruders): (Query<&Imported>, Query<&Children>, Query<(), Intruder>),
    mut players: Query<&mut AnimationPlayer>,
    loaded: Res<Loaded>,
    mut clock: ResMut<Clock>,
) {
    let Ok(Imported(file)) = imported.get(ready.entity) else { return };
    commands.entity(ready.entity).try_remove::<Waiting>();
    clock.settle();
    let idle =
        loaded.files.get(&Arc::as_ptr(file).addr()).and_then(|handles| handles.idle.as_ref());
    for part in children.iter_descendants(ready.entity) {
        if intruders.contains(part) {
            commands
                .entity(part)
                .try_remove::<(Camera, Camera3d, DirectionalLight, PointLight, SpotLight)>();
        } else if let (Ok(mut player), Some((graph, node))) = (players.get_mut(part), idle) {
            player.play(*node).repeat();
            commands.entity(part).try_insert(AnimationGraphHandle(graph.clone()));
        }
    }
}

fn tend(
    mut commands: Commands,
    mut failures: MessageReader<AssetLoadFailedEvent<Gltf>>,
    (waiting, mut players): (Query<Entity, With<Waiting>>, Query<&mut AnimationPlayer>),
    settings: Res<Settings>,
    mut notices: ResMut<Notices>,
    mut clock: ResMut<Clock>,
) {
    for failure in failures.read() {
        notices.problem("model", "A model cannot be drawn", vec![failure.error.to_string()]);
        for entity in &waiting {
            commands.entity(entity).try_remove::<Waiting>();
        }
    }
    if !waiting.is_empty() {
        clock.settle();
    }
    for mut player in &mut players {
        match settings.reduced_motion {
            true => player.pause_all(),
            false => player.resume_all(),
        };
    }
}
