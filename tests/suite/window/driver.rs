//! Runs the game under Xvfb, sends it real keys and clicks, and reads what it shows.

use std::{
    env, fs,
    io::{BufRead, BufReader, Write},
    path::PathBuf,
    process::{Child, Command, Stdio},
    sync::{Mutex, MutexGuard},
    time::{Duration, Instant},
};

use serde_json::Value;
use tempfile::TempDir;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

const WAYLAND_SOCKET: &str = "wayland-test";

/// Software rendering takes every core, so windows open one at a time.
static ONE_WINDOW: Mutex<()> = Mutex::new(());

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Window {
    game: Option<Process>,
    compositor: Option<Process>,
    _server: Process,
    display: String,
    home: TempDir,
    _turn: MutexGuard<'static, ()>,
}

impl Window {
    pub fn open(arguments: &[&str]) -> Self {
        let mut window = Self::on_a_screen("1400x900");
        window.launch(arguments);
        window
    }

    /// A desktop on which the game is yet to be launched.
    pub fn on_a_screen(size: &str) -> Self {
        let turn = ONE_WINDOW.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let mut server = Command::new("Xvfb");
        server.args(["-displayfd", "1", "-screen", "0", &format!("{size}x24")]);
        server.args(["-nolisten", "tcp", "-noreset"]);
        let mut server = Process(
            server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is installed"),
        );
        let number =
            BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let home = TempDir::new().unwrap();
        fs::create_dir_all(home.path().join("assets/rules")).unwrap();
        let display = format!(":{number}");
        Self { game: None, compositor: None, _server: server, display, home, _turn: turn }
    }

    /// Weston, in an X window of this size that takes the keys.
    pub fn under_wayland(width: u32, height: u32) -> Self {
        let mut window = Self::on_a_screen("1400x900");
        let mut weston = Command::new("weston");
        // Weston 10's other renderer, pixman, crashes when a window with its own title bar is resized.
        weston.args(["--backend=x11-backend.so", "--no-config", "--idle-time=0"]);
        weston.args([format!("--width={width}"), format!("--height={height}")]);
        weston.arg(format!("--socket={WAYLAND_SOCKET}")).env_remove("WAYLAND_DISPLAY");
        weston.env("DISPLAY", &window.display).env("XDG_RUNTIME_DIR", window.home.path());
        window.compositor =
            Some(Process(weston.stderr(Stdio::null()).spawn().expect("Weston is installed")));
        window.until("Weston", |_| window.path(WAYLAND_SOCKET).exists());
        window.xdotool("search --sync --onlyvisible --class Weston windowfocus --sync");
        window
    }

    /// Starts the game, first killing the one that is running.
    pub fn launch(&mut self, arguments: &[&str]) {
        self.game = None;
        let _ = fs::remove_file(self.path("probe.json"));
        let mut game = Command::new(env!("CARGO_BIN_EXE_puzzlewright"));
        game.args(arguments).arg("--assets").arg(self.path("assets"));
        // Away from the checkout, as an installed copy is.
        game.current_dir(self.home.path()).env_remove("CARGO_MANIFEST_DIR");
        // A test may put a program of its own before the system's.
        game.env("PATH", format!("{}:{}", self.path("bin").display(), env::var("PATH").unwrap()));
        match self.compositor {
            Some(_) => game.env("WAYLAND_DISPLAY", WAYLAND_SOCKET).env_remove("DISPLAY"),
            None => game.env("DISPLAY", &self.display).env_remove("WAYLAND_DISPLAY"),
        };
        game.env("XDG_RUNTIME_DIR", self.home.path()).env("WINIT_X11_SCALE_FACTOR", "1");
        game.env("PUZZLEWRIGHT_DATA", self.path("puzzlewright"))
            .env("PUZZLEWRIGHT_PROBE", self.path("probe.json"));
        game.env("PUZZLEWRIGHT_INJECT", "/dev/stdin").stdin(Stdio::piped());
        self.game = Some(Process(
            game.stderr(fs::File::create(self.path("log")).unwrap()).spawn().unwrap(),
        ));
        self.until("the first frames", |shown| shown["frame"].as_u64() > Some(4));
        if self.compositor.is_none() {
            self.xdotool("search --sync --name Puzzlewright windowmove 0 0 windowfocus --sync");
        }
    }

    pub fn inject(&self, line: &str) {
        writeln!(self.game.as_ref().unwrap().0.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    /// Presses and releases a gamepad's buttons.
    pub fn tap(&self, buttons: &str) {
        for button in buttons.split_whitespace() {
            self.inject(&format!("{{\"pressed\": \"{button}\"}}\n{{\"released\": \"{button}\"}}"));
        }
    }

    /// Waits for the game to end by itself, and gives its exit code.
    pub fn ending(&mut self) -> Option<i32> {
        let (began, game) = (Instant::now(), &mut self.game.as_mut().unwrap().0);
        loop {
            if let Some(status) = game.try_wait().unwrap() {
                return status.code();
            }
            assert!(began.elapsed() < PATIENCE, "the game did not end");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    /// What the X server holds for the window under this name.
    pub fn property(&self, name: &str) -> String {
        let mut xprop = Command::new("xprop");
        xprop.args(["-name", "Puzzlewright", "-f", name, "32c", "-len", "16", name]);
        String::from_utf8(xprop.env("DISPLAY", &self.display).output().unwrap().stdout).unwrap()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    pub fn xdotool(&self, arguments: &str) {
        let status = Command::new("xdotool")
            .args(arguments.split_whitespace())
            .env("DISPLAY", &self.display)
            .status();
        assert!(status.expect("xdotool is installed").success(), "xdotool {arguments}");
    }

    pub fn keys(&self, keys: &str) {
        self.xdotool(&format!("key {keys}"));
    }

    pub fn move_to(&self, place: &Value) {
        self.xdotool(&format!(
            "mousemove {:.0} {:.0}",
            place[0].as_f64().unwrap(),
            place[1].as_f64().unwrap()
        ));
    }

    pub fn click(&self, place: &Value) {
        self.move_to(place);
        self.xdotool("click 1");
    }

    /// Waits for a button to come to rest, and clicks it.
    pub fn press(&self, label: &str) {
        let mut last = self.until(label, |shown| shown["buttons"][label].is_array());
        loop {
            // Moving the mouse wakes the game for a few frames.
            self.xdotool("mousemove 1 1");
            self.move_to(&last["buttons"][label]);
            let next = self.until(label, |shown| {
                shown["frame"].as_u64() > last["frame"].as_u64().map(|frame| frame + 1)
                    && shown["buttons"][label].is_array()
            });
            if std::mem::replace(&mut last, next)["buttons"][label] == last["buttons"][label] {
                return self.xdotool("click 1");
            }
        }
    }

    /// Presses one of the tools that are folded away.
    pub fn press_folded(&self, label: &str) {
        self.press("More");
        self.press(label);
    }

    /// Waits until a dialog with this button has had the frames that it takes to get the keyboard.
    pub fn until_at_rest_with(&self, label: &str) {
        for x in 1..4 {
            let frame =
                self.until(label, |shown| shown["buttons"][label].is_array())["frame"].as_u64();
            self.xdotool(&format!("mousemove {x} 1"));
            self.until("another frame", |shown| shown["frame"].as_u64() > frame);
        }
    }

    #[track_caller]
    pub fn until_asleep(&self) {
        let frame = || self.until("a report", |shown| shown["frame"].is_u64())["frame"].take();
        self.until("the frames to stop", |shown| {
            std::thread::sleep(Duration::from_secs(2));
            shown["frame"].is_u64() && shown["frame"] == frame()
        });
    }

    /// Gives the keyboard to the root window.
    pub fn unfocus(&self) {
        self.xdotool("search --maxdepth 0 --name .* windowfocus");
    }

    /// Clicks a text field and types over what it holds.
    pub fn fill(&self, field: &str, keys: &str) {
        self.press(field);
        self.keys(&format!("ctrl+a {keys}"));
    }

    /// The board, once it is at rest and the camera has had time to frame it.
    pub fn board(&self) -> Value {
        let frame = self.until("a still board", |shown| shown["board"]["still"] == true)["frame"]
            .as_u64()
            .unwrap();
        self.xdotool("key shift");
        self.until("more frames", |shown| shown["frame"].as_u64() > Some(frame + 1))["board"].take()
    }

    pub fn copy(&self, text: &str) {
        let mut xclip = self
            .xclip("-in")
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .spawn()
            .expect("xclip is installed");
        xclip.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        xclip.wait().unwrap();
        self.until("the clipboard to change", |_| self.clipboard() == text);
    }

    pub fn clipboard(&self) -> String {
        String::from_utf8(self.xclip("-out").output().unwrap().stdout).unwrap()
    }

    fn xclip(&self, way: &str) -> Command {
        let mut xclip = Command::new("xclip");
        xclip
            .args([way, "-selection", "clipboard"])
            .env("DISPLAY", &self.display)
            .stderr(Stdio::null());
        xclip
    }

    /// Waits until the game's report satisfies `done`, and returns that report.
    #[track_caller]
    pub fn until(&self, what: &str, done: impl Fn(&Value) -> bool) -> Value {
        let began = Instant::now();
        loop {
            let mut shown: Value = fs::read(self.path("probe.json"))
                .ok()
                .and_then(|bytes| serde_json::from_slice(&bytes).ok())
                .unwrap_or_default();
            if done(&shown) {
                return shown;
            }
            let log = fs::read_to_string(self.path("log")).unwrap_or_default();
            if began.elapsed() > PATIENCE || log.contains("panicked") {
                shown["board"]["cells"].take();
                panic!("waited in vain for {what}\n{shown}\n{log}");
            }
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    #[track_caller]
    pub fn until_notice(&self, words: &str) {
        self.until(words, |shown| shown["notices"].to_string().contains(words));
    }
}
