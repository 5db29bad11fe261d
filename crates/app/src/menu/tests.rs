//! The menu as a player with only a pad meets it.

use gilrs::Button;
use winit::keyboard::KeyCode;

use super::*;
use crate::config::{Action, PadInput};
use crate::emulation::OpenGame;
use crate::files::Game;

const A: Button = Button::East;
const B: Button = Button::South;

struct Bench {
    menu: Menu,
    config: Config,
    session: Session,
    /// All but the changes of settings, which are applied.
    requests: Vec<Request>,
}

impl Bench {
    fn new() -> Self {
        let mut session = Session::new("config.ron".into(), RecentGames::default());
        session.game = Some(OpenGame {
            info: Game::built_in("Test", fourshade_asm::cartridge("nop")).info,
            is_demo: false,
            rom_crc32: 0,
            model: fourshade_machine::Model::Dmg,
            has_battery: true,
            has_tilt: true,
            has_camera: true,
            save_path: None,
            capture_folder: PathBuf::new(),
        });
        let mut menu = Menu::default();
        menu.go(Page::Home);
        Self { menu, config: Config::default(), session, requests: Vec::new() }
    }

    fn sheet(&self) -> (Sheet, usize) {
        self.menu.sheet(Facts { config: &self.config, session: &self.session }).expect("the menu is open")
    }

    fn press(&mut self, button: Button) {
        let (source, facts) =
            (Source::Pad(0, PadInput::Button(button)), Facts { config: &self.config, session: &self.session });
        if !self.menu.capture(source, facts)
            && let Some(nav) = Nav::of(source, facts.config)
        {
            self.menu.navigate(nav, facts);
        }
        while let Some(request) = self.menu.next_request() {
            match request {
                Request::Configure(config) => self.config = *config,
                other => self.requests.push(other),
            }
        }
    }

    /// Walks to each row with the d-pad, and chooses it.
    fn choose(&mut self, labels: &[&str]) {
        for label in labels {
            self.walk_to(label);
            self.press(A);
        }
    }

    fn walk_to(&mut self, label: &str) {
        for _ in 0..100 {
            let (sheet, selected) = self.sheet();
            let goal = sheet.rows.iter().position(|row| row.label == label).expect(label);
            if goal == selected {
                return;
            }
            let is_beside = sheet.lines().iter().any(|line| line.contains(&goal) && line.contains(&selected));
            self.press(if is_beside { Button::DPadRight } else { Button::DPadDown });
        }
        panic!("the d-pad does not reach {label}");
    }
}

#[test]
fn a_slider_steps_from_a_value_typed_into_the_file_and_stops_at_its_end() {
    let mut bench = Bench::new();
    bench.config.audio.volume = 93;
    bench.choose(&["Settings", "Sound"]);
    let volumes = [Button::DPadRight, Button::DPadRight, Button::DPadRight, Button::DPadLeft].map(|button| {
        bench.press(button);
        bench.config.audio.volume
    });
    assert_eq!(volumes, [95, 100, 100, 95]);
}

#[test]
fn a_pad_rebinds_itself_and_cannot_lock_itself_out() {
    let mut bench = Bench::new();
    bench.choose(&["Settings", "Controls", "Pad", Action::B.label()]);
    bench.press(A);
    assert_eq!(bench.config.gamepad.get(Action::B), [PadInput::Button(A)]);
    assert_eq!(bench.config.gamepad.get(Action::A), []);
    // The button that is now free chooses.
    bench.walk_to(Action::A.label());
    bench.press(B);
    bench.press(B);
    assert_eq!(bench.config.gamepad.get(Action::A), [PadInput::Button(B)]);
}

#[test]
fn a_pad_leaves_the_page_that_waits_for_a_key() {
    let mut bench = Bench::new();
    bench.choose(&["Settings", "Controls", "Keyboard", Action::A.label()]);
    bench.press(B);
    assert_eq!(bench.sheet().0.title, "Keyboard");
    assert_eq!(bench.config.keyboard.get(Action::A), [KeyCode::KeyX]);
}

#[test]
fn a_cheat_is_entered_on_the_screen_and_a_wrong_one_stays_to_be_corrected() {
    let mut bench = Bench::new();
    bench.choose(&["Cheats", "Add a code", "0", "1", "0", "2", "3", "8", "C", "Done"]);
    assert!(bench.sheet().0.note.is_some());
    bench.choose(&["D", "Done", "h", "i", "Done"]);
    let Some(Request::SetCheats(list)) = bench.requests.pop() else { panic!("no cheat was added") };
    assert_eq!((&*list.cheats[0].name, &*list.cheats[0].codes_text()), ("hi", "010238CD"));
}

#[test]
fn an_export_from_the_browser_replaces_no_file() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("game.sav"), "precious").unwrap();
    let mut bench = Bench::new();
    bench.menu.go(Page::Browser(Browser::new(Purpose::ExportSave { raw: false }, folder.path().into(), "game".into())));
    bench.choose(&["Save here"]);
    assert!(matches!(bench.requests.pop(), Some(Request::Picked(_, path)) if path == folder.path().join("game 2.sav")));
}

#[cfg(unix)]
#[test]
fn a_recent_game_whose_name_is_not_unicode_is_found_again() {
    use std::os::unix::ffi::OsStrExt;

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("recent.ron");
    let mut info = Bench::new().session.game.unwrap().info;
    info.path = std::ffi::OsStr::from_bytes(b"/games/caf\xE9.gb").into();
    let mut recent = RecentGames::load(file.clone());
    recent.add(&info);
    recent.add(&info);
    assert_eq!(RecentGames::load(file).games.iter().map(RecentGame::path).collect::<Vec<_>>(), [info.path]);
}

#[test]
fn pages_draw_at_any_size_whatever_is_pressed() {
    let buttons = [A, A, A, B, Button::DPadDown, Button::DPadDown, Button::DPadUp, Button::DPadRight, Button::Select];
    let mut random = fastrand::Rng::with_seed(5);
    let context = egui::Context::default();
    let mut titles = std::collections::BTreeSet::new();
    for _ in 0..400 {
        let mut bench = Bench::new();
        for _ in 0..25 {
            bench.press(buttons[random.usize(..buttons.len())]);
            if !bench.menu.is_open() {
                break;
            }
            let (sheet, _) = bench.sheet();
            if titles.insert(sheet.title) || random.u8(..20) == 0 {
                let size = egui::vec2(random.f32() * 700.0, random.f32() * 700.0);
                let input = egui::RawInput {
                    screen_rect: Some(egui::Rect::from_min_size(egui::Pos2::ZERO, size)),
                    ..Default::default()
                };
                let facts = Facts { config: &bench.config, session: &bench.session };
                _ = context.run(input, |context| bench.menu.show(context, facts));
            }
        }
    }
    assert!(titles.len() >= 10, "only {titles:?} were reached");
}
