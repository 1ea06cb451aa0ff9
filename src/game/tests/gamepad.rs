//! Boards and the island, played by a gamepad's events.

use puzzles::{dungeon::Dungeon, fling::Fling, refraction::Refraction, witness::Witness};

use super::*;
use crate::game::{
    foundation::{
        keys::Command,
        navigation::{IsWorkshopOpen, Overlay},
        opening::Style,
        pad::{
            Brand, Device, PAD_COMMANDS, PadBindings,
            PadButton::{self, *},
            PadEvent, Place, Stick,
        },
    },
    presentation::input::Pad,
    services::settings::Settings,
};

impl Game {
    fn frames(&mut self, count: usize) {
        for _ in 0..count {
            self.app.update();
        }
    }

    fn tap(&mut self, buttons: &[PadButton]) {
        for &button in buttons {
            self.app.world_mut().write_message(PadEvent::Pressed(button));
            self.app.world_mut().write_message(PadEvent::Released(button));
            self.frames(4);
        }
    }

    fn tilt(&mut self, stick: Stick, x: f32, y: f32) {
        self.app.world_mut().write_message(PadEvent::Tilted(stick, Vec2::new(x, y)));
        self.app.update();
    }

    fn device(&self) -> Device {
        *self.app.world().resource()
    }
}

#[test]
fn every_kind_is_won_by_gamepad() {
    fn win<K: Board>(level: &str, buttons: &[PadButton]) {
        let mut game = Game::new();
        game.open_levels::<K>(level);
        game.tap(buttons);
        assert!(game.session::<K>().play.is_solved(), "{}: {}", K::NAME, game.moves::<K>());
    }
    win::<Sokoban>("######\n#@ $.#\n######", &[Right, Right]);
    win::<Fling>("o..o\n....", &[South, East, South, Right]);
    win::<Witness>("+---E\n|   |\nS---+", &[South, Up, Right]);
    win::<Dungeon>("dungeon, health 5\nS.F", &[Right, Right]);
    win::<Refraction>(
        "refraction\na . .\n. . .\n. c .\na = source 1 >e\nc = target 1 n>\ntray = bender w>s",
        &[South, Left, Left, Left, South],
    );
}

#[test]
fn a_stick_steps_once_however_it_wobbles_and_repeats_while_held() {
    let mut game = Game::with_level("############\n#@       $.#\n#          #\n############");
    for (x, y) in [(0.3, 0.1), (0.7, 0.6), (0.6, 0.7), (0.5, 0.1), (0.7, 0.0), (0.1, 0.0)] {
        game.tilt(Stick::Left, x, y);
    }
    assert_eq!(game.moves::<Sokoban>(), "r");
    game.tilt(Stick::Left, 1.0, 0.0);
    game.frames(11);
    assert_eq!(game.moves::<Sokoban>(), "rrrr");
    game.send(PadEvent::Disconnected);
    game.frames(20);
    assert_eq!((game.moves::<Sokoban>(), game.device()), ("rrrr".into(), Device::Keys));
    assert!(game.notices().contains("disconnected"));
}

#[test]
fn the_right_stick_frames_a_stone_to_be_marked() {
    let mut game = Game::new();
    game.open_levels::<Dungeon>("dungeon, health 5\nS?F");
    game.tilt(Stick::Right, 1.0, 0.0);
    game.tap(&[South]);
    let scene = game.session::<Dungeon>().scene(game.app.world().resource(), true);
    assert_eq!(scene.controls.marked.len(), 1);
    assert!(game.remark::<Dungeon>().starts_with("A cracked stone"));
}

#[test]
fn the_device_is_the_one_used_last_and_a_window_out_of_focus_hears_no_pad() {
    let mut game = Game::with_level(YARD);
    game.send(PadEvent::Connected(Brand::PlayStation));
    assert_eq!(game.device(), Device::Keys);
    game.tap(&[Right]);
    assert_eq!(game.device(), Device::Pad(Brand::PlayStation));
    game.type_keys("z");
    let change = bevy::window::WindowFocused { window: Entity::PLACEHOLDER, focused: false };
    game.send(WindowEvent::WindowFocused(change));
    game.tap(&[Right]);
    assert_eq!((game.moves::<Sokoban>(), game.device()), ("".into(), Device::Keys));
}

#[test]
fn menus_shield_the_board_and_are_left_by_going_back() {
    let mut game = Game::with_level(YARD);
    for (button, overlay) in [(Start, Overlay::Pause), (Select, Overlay::Tools)] {
        game.tap(&[button, Right]);
        assert_eq!((game.overlay(), game.moves::<Sokoban>()), (overlay, "".into()));
        game.tap(&[East]);
        assert_eq!(game.overlay(), Overlay::None);
    }
}

#[test]
fn going_back_leaves_the_workshop() {
    let mut game = Game::with_level(YARD);
    game.press(&[(Key::F2, KeyCode::F2)]);
    let is_open = |game: &Game| game.app.world().resource::<IsWorkshopOpen>().0;
    assert!(is_open(&game));
    game.tap(&[East]);
    assert!(!is_open(&game));
}

#[test]
fn the_stick_walks_the_island_as_fast_as_it_leans() {
    let walked = |lean: f32| {
        let mut game = Game::on_the_island(1, Style::Open);
        let from = game.adventure().player();
        game.tilt(Stick::Left, lean, 0.0);
        game.tilt(Stick::Left, 0.0, 0.0);
        game.tap(&[RightBumper]);
        assert_eq!(game.overlay(), Overlay::Journal);
        from.distance(game.adventure().player())
    };
    let (slow, fast) = (walked(0.5), walked(1.0));
    assert!(slow > 0.0 && (fast / slow - 2.0).abs() < 0.01, "{slow} {fast}");
}

#[test]
fn a_rebound_button_swaps_with_its_owner_and_is_remembered() {
    let mut game = Game::with_level(YARD);
    game.app.world_mut().resource_mut::<Pad>().rebinding = Some(Command::Redo);
    game.tap(&[Start, West]);
    let mut game = game.restarted(|_| {});
    let buttons = &game.app.world().resource::<Settings>().buttons;
    assert_eq!(buttons.button_of(Command::Redo), Some(West));
    assert_eq!(buttons.button_of(Command::Undo), None, "on the island that one opens the journal");
    game.app.world_mut().resource_mut::<Pad>().rebinding = Some(Command::Undo);
    game.tap(&[LeftStick]);
    game.open_levels::<Sokoban>(YARD);
    game.tap(&[Right, Right, LeftStick, LeftStick, West]);
    assert_eq!(game.moves::<Sokoban>(), "R");
}

#[test]
fn no_two_commands_of_one_place_ever_share_a_button() {
    let free = [West, North, LeftBumper, RightBumper, LeftTrigger, RightTrigger, LeftStick];
    let mut buttons = PadBindings::default();
    for turn in 0..500 {
        let (command, button) = (PAD_COMMANDS[turn * 11 % 15].0, free[turn * turn / 3 % 7]);
        buttons.bind(command, button);
        assert_eq!(buttons.button_of(command), Some(button));
        for place in [Place::Board, Place::Island] {
            for (command, ..) in PAD_COMMANDS.into_iter().filter(|it| it.1.contains(&place)) {
                let owner = buttons.button_of(command).and_then(|it| buttons.command(it, place));
                assert!(owner.is_none_or(|owner| owner == command));
            }
        }
    }
}
