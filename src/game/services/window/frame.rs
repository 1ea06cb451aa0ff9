//! The window's size, which fits the screen and is kept between runs, and its icon.

use bevy::{
    asset::RenderAssetUsages,
    ecs::system::NonSendMarker,
    image::{CompressedImageFormats, ImageSampler, ImageType},
    prelude::*,
    window::{WindowMode, WindowResized},
    winit::WINIT_WINDOWS,
};
use serde::{Deserialize, Serialize};
use winit::window::Icon;

use crate::game::services::save::Store;

const FILE: &str = "window.json";
pub(super) const SMALLEST: Vec2 = Vec2::new(640.0, 400.0);
/// Room for borders, and for a title bar and a task bar. No platform tells winit their true size.
const TRIM: Vec2 = Vec2::new(16.0, 96.0);

pub(super) fn plugin(app: &mut App) {
    let world = app.world_mut();
    let saved = world.get_resource_or_init::<Store>().load(FILE, Ok::<Frame, _>);
    let frame = saved.unwrap_or_default();
    for mut window in world.query::<&mut Window>().iter_mut(world) {
        window.resolution.set(frame.size().x, frame.size().y);
    }
    app.insert_resource(frame).add_systems(Update, (dress, remember).chain());
}

/// In logical pixels. It is apart from the settings, which may be copied to another screen.
#[derive(Resource, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Frame {
    width: u16,
    height: u16,
    is_maximized: bool,
}

impl Default for Frame {
    fn default() -> Self {
        Self { width: 1280, height: 720, is_maximized: false }
    }
}

impl Frame {
    /// The limit is the largest texture that every graphics driver can make, on a dense screen.
    fn size(self) -> Vec2 {
        Vec2::new(self.width.into(), self.height.into()).clamp(SMALLEST, Vec2::splat(4096.0))
    }
}

/// Shrinks a window that is too large for a screen, keeping its shape.
fn fitted(size: Vec2, screen: Vec2) -> Vec2 {
    (size * ((screen - TRIM) / size).min_element().min(1.0)).round().max(SMALLEST)
}

/// The screen can be measured only once the window is there.
fn dress(
    window: Single<(Entity, &mut Window)>,
    frame: Res<Frame>,
    mut is_done: Local<bool>,
    _main_thread: NonSendMarker,
) {
    let (entity, mut window) = window.into_inner();
    WINIT_WINDOWS.with_borrow(|windows| {
        let Some(native) = windows.get_window(entity).filter(|_| !*is_done) else { return };
        *is_done = true;
        native.set_window_icon(icon());
        // Wayland does not say which screen a window is on until it has been drawn.
        let monitor = native.current_monitor().or_else(|| native.available_monitors().next());
        if let Some(monitor) = monitor.filter(|_| window.mode == WindowMode::Windowed) {
            let screen = monitor.size().to_logical::<f32>(monitor.scale_factor());
            let size = fitted(frame.size(), Vec2::new(screen.width, screen.height));
            if size != frame.size() {
                window.resolution.set(size.x, size.y);
                window.position.center(MonitorSelection::Current);
            }
        }
        if frame.is_maximized {
            window.set_maximized(true);
        }
    });
}

/// Wayland takes the icon from the desktop entry instead.
fn icon() -> Option<Icon> {
    let image = Image::from_buffer(
        include_bytes!("../../../../packaging/puzzlewright.png"),
        ImageType::Extension("png"),
        CompressedImageFormats::NONE,
        true,
        ImageSampler::Default,
        RenderAssetUsages::MAIN_WORLD,
    )
    .ok()?;
    let UVec2 { x: width, y: height } = image.size();
    Icon::from_rgba(image.data?, width, height).ok()
}

fn remember(
    mut resizes: MessageReader<WindowResized>,
    mut frame: ResMut<Frame>,
    store: Res<Store>,
    _main_thread: NonSendMarker,
) {
    let Some(resized) = resizes.read().last() else { return };
    let now = WINIT_WINDOWS.with_borrow(|windows| {
        let native = windows.get_window(resized.window)?;
        let (width, height) = (resized.width.round() as u16, resized.height.round() as u16);
        // Windows gives a minimized window a size of nothing.
        if native.fullscreen().is_some() || width == 0 || height == 0 {
            None
        } else if native.is_maximized() {
            Some(Frame { is_maximized: true, ..*frame })
        } else {
            Some(Frame { width, height, is_maximized: false })
        }
    });
    if now.is_some_and(|now| frame.set_if_neq(now)) {
        store.save(FILE, *frame);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_shrinks_only_on_a_screen_that_is_too_small() {
        let usual = Frame::default().size();
        let on = |width, height| fitted(usual, Vec2::new(width, height)).to_array();
        assert_eq!(on(1920.0, 1080.0), [1280.0, 720.0]);
        assert_eq!(on(1280.0, 720.0), [1109.0, 624.0]);
        assert_eq!(on(0.0, 0.0), SMALLEST.to_array());
    }
}
