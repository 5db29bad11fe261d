//! Plays in a real window, with real key presses, and looks at the result.
#![cfg(target_os = "linux")]

#[path = "../common/mod.rs"]
mod common;
mod keys;
mod menu;
mod picture;
mod recording;
mod time_travel;

use common::{App, Desktop, wait_for};
use fourshade_asm::Rom;

const CONFIG: &str = ".config/fourshade/config.ron";
const GREYS: [[u8; 3]; 4] = [[255; 3], [170; 3], [85; 3], [0; 3]];
/// Of the menu's rows that are not selected.
const ROW_COLOUR: [u8; 3] = [0x1F, 0x2C, 0x25];
const GAME: [&str; 5] = ["counter.gb", "--palette", "grey", "--scale", "2"];

/// Counts presses of A in its battery RAM and fills the screen with that shade, or with the darkest while B is held.
const COUNTER: &str = "
    ld a, $0A :: ld [$0000], a
    ld hl, $A001
    ld a, [hl] :: ld [hl], $5A :: dec hl
    cp $5A :: jr z, Start
    ld [hl], 0
Start:
    ld a, $10 :: ldh [rP1], a
    ld a, $81 :: ldh [rLCDC], a
    ld c, 0
Frame:
:   ldh a, [rLY] :: cp 143 :: jr nz, :-
:   ldh a, [rLY] :: cp 144 :: jr nz, :-
    ldh a, [rP1] :: cpl :: ld b, a
    xor c :: and b :: ld c, b
    rra :: jr nc, :+
    inc [hl]
:   ld a, [hl]
    bit 1, b :: jr z, :+
    ld a, 3
:   and 3 :: ldh [rBGP], a
    jr Frame
";

fn counter() -> Vec<u8> {
    Rom::new().title("COUNTER").cartridge_type(0x1B).ram_size(0x02).build(COUNTER).unwrap()
}

fn desktop_with_game() -> Desktop {
    let desktop = Desktop::start();
    desktop.write(GAME[0], counter());
    desktop
}

/// Looks at the left edge, where no message covers the game.
#[track_caller]
fn wait_for_shade(app: &App, shade: usize) {
    wait_for(&format!("shade {shade}"), || {
        let shot = app.screenshot();
        shot.at(2, shot.height / 2) == GREYS[shade]
    });
}

/// Starts the counter and waits until it takes presses.
fn play(desktop: &Desktop) -> App<'_> {
    let app = desktop.launch(&GAME);
    wait_until_running(&app);
    app
}

fn wait_until_running(app: &App) {
    wait_for_shade(app, 0);
    app.press("z");
    wait_for_shade(app, 3);
    app.release("z");
    wait_for_shade(app, 0);
}

fn area_of(app: &App, colour: [u8; 3]) -> usize {
    app.screenshot().rgb.as_chunks().0.iter().filter(|&&pixel| pixel == colour).count()
}

#[track_caller]
fn wait_for_menu(app: &App) {
    wait_for("the menu", || area_of(app, ROW_COLOUR) > 2000);
}

fn read(desktop: &Desktop, name: &str) -> String {
    std::fs::read_to_string(desktop.home().join(name)).unwrap_or_default()
}
