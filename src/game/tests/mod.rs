//! The shell in a Bevy app with no window, driven by the messages that a window would send.

mod adventure;
mod background;
mod gamepad;
mod journey;
mod opening;
mod playing;
mod progress;
mod released;
mod reloading;
mod saving;
mod shelving;

use std::{
    fs,
    path::PathBuf,
    rc::Rc,
    time::{Duration, Instant},
};

use bevy::{
    input::{
        ButtonState,
        keyboard::{Key, KeyboardInput},
    },
    prelude::*,
    state::app::StatesPlugin,
    time::TimeUpdateStrategy,
    window::WindowEvent,
};
use content::{assets::AssetFolders, source::Source};
use puzzles::{Difficulty, sokoban::Sokoban};
use tempfile::TempDir;

use crate::game::{
    SHELL,
    foundation::{
        action::{Action, BoardInput, Pointer},
        doorway::Doorway,
        folders::Folders,
        notices::Notices,
        opening::Opening,
    },
    play::session::{Session, Table},
    presentation::boards::Board,
    services::{generation::Generator, window::task_pools},
};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Two crates in a row from their goals, with room to go wrong.
const YARD: &str = "#######\n#     #\n#@$ . #\n# $ . #\n#     #\n#######";

pub(super) struct Game {
    pub app: App,
    home: Rc<TempDir>,
}

impl Game {
    pub fn new() -> Self {
        Self::in_home(TempDir::new().unwrap().into())
    }

    fn in_home(home: Rc<TempDir>) -> Self {
        fs::create_dir_all(home.path().join("assets/rules")).unwrap();
        let mut app = App::new();
        app.add_plugins((MinimalPlugins.set(task_pools()), StatesPlugin));
        app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(50)));
        app.insert_resource(Folders {
            assets: AssetFolders(vec![home.path().join("assets")]),
            data: Some(home.path().to_owned()),
            levels: vec![home.path().join("levels")],
        });
        // Backwards, to show that no plugin counts on coming after another.
        for plugin in SHELL.iter().rev() {
            plugin(&mut app);
        }
        app.update();
        Self { app, home }
    }

    fn with_level(text: &str) -> Self {
        let mut game = Self::new();
        game.open_levels::<Sokoban>(text);
        game
    }

    /// Quits, lets `meanwhile` at the data folder, and starts again.
    pub fn restarted(self, meanwhile: impl FnOnce(&std::path::Path)) -> Self {
        let Self { app, home } = self;
        drop(app);
        meanwhile(home.path());
        Self::in_home(home)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    fn send(&mut self, message: impl Message) {
        self.app.world_mut().write_message(message);
        self.app.update();
        self.finish_opening();
    }

    /// One opening can lead to another, as a dropped file does.
    fn finish_opening(&mut self) {
        let is_busy = |game: &Self| game.app.world().resource::<Doorway>().is_busy();
        for _ in 0..2 {
            self.until(|game| !is_busy(game));
            self.app.update();
        }
        self.until(|game| !is_busy(game));
    }

    fn open_levels<K: Board>(&mut self, text: &str) {
        self.send(Opening::Levels { kind: K::NAME, source: Source::new("levels.txt", text) });
        self.app.update();
    }

    fn open<K: Board>(&mut self, difficulty: Option<Difficulty>, seed: Option<u64>) {
        self.send(Opening::Kind { kind: K::NAME, difficulty, seed });
        self.until(|game| game.table::<K>().session.is_some());
        self.app.update();
    }

    /// Presses keys, all within one frame.
    fn press(&mut self, keys: &[(Key, KeyCode)]) {
        for (logical_key, key_code) in keys.iter().cloned() {
            let state = ButtonState::Pressed;
            let key = KeyboardInput {
                key_code,
                logical_key,
                state,
                text: None,
                repeat: false,
                window: Entity::PLACEHOLDER,
            };
            self.app.world_mut().write_message(WindowEvent::KeyboardInput(key));
        }
        self.app.update();
    }

    /// Types letters, with `< > ^ v` for the arrows, `!` for Backspace and a new line for Enter.
    fn type_keys(&mut self, keys: &str) {
        let key = |letter: char| match letter {
            '<' => (Key::ArrowLeft, KeyCode::ArrowLeft),
            '>' => (Key::ArrowRight, KeyCode::ArrowRight),
            '^' => (Key::ArrowUp, KeyCode::ArrowUp),
            'v' => (Key::ArrowDown, KeyCode::ArrowDown),
            '!' => (Key::Backspace, KeyCode::Backspace),
            '\n' => (Key::Enter, KeyCode::Enter),
            _ => (Key::Character(letter.to_string().into()), KeyCode::F35),
        };
        self.press(&keys.chars().map(key).collect::<Vec<_>>());
    }

    fn point(&mut self, input: fn(Pointer) -> BoardInput, x: f32, y: f32) {
        self.send(Action::Board(input(Pointer { ground: Vec2::new(x, y), slope: Vec2::ZERO })));
    }

    fn click(&mut self, x: f32, y: f32) {
        self.point(BoardInput::Press, x, y);
        self.point(BoardInput::Release, x, y);
    }

    #[track_caller]
    fn until(&mut self, done: impl Fn(&Self) -> bool) {
        let began = Instant::now();
        while !done(self) {
            assert!(began.elapsed() < PATIENCE, "never happened; notices: {}", self.notices());
            std::thread::sleep(Duration::from_millis(1));
            self.app.update();
        }
    }

    fn table<K: Board>(&self) -> &Table<K> {
        self.app.world().resource()
    }

    fn generator<K: Board>(&self) -> &Generator<K> {
        self.app.world().resource()
    }

    fn session<K: Board>(&self) -> &Session<K> {
        self.table::<K>().session.as_ref().unwrap()
    }

    fn moves<K: Board>(&self) -> serde_json::Value {
        let play = &self.session::<K>().play;
        K::write_moves(play.puzzle(), play.moves())
    }

    fn remark<K: Board>(&self) -> String {
        self.session::<K>().remark().map(|remark| remark.text).unwrap_or_default()
    }

    /// Presses H, and returns the words that come.
    fn hint<K: Board>(&mut self) -> String {
        self.type_keys("h");
        self.until(|game| !game.remark::<K>().starts_with("Looking"));
        self.remark::<K>()
    }

    /// Presses H until the game moves.
    fn take_a_hint<K: Board>(&mut self) {
        let turn = self.session::<K>().play.turn();
        while self.session::<K>().play.turn() == turn {
            self.hint::<K>();
        }
    }

    fn notices(&self) -> String {
        let notices = self.app.world().resource::<Notices>();
        notices
            .iter()
            .map(|notice| format!("{} {}\n", notice.heading, notice.details.join(" ")))
            .collect()
    }
}
