//! States, rewind and pause.

use std::time::Duration;

use super::*;

#[test]
fn slots_keep_their_moments_and_a_load_can_be_undone() {
    let desktop = desktop_with_game();
    let app = play(&desktop);
    app.tap("F5 x");
    wait_for_shade(&app, 1);
    // Into the second slot, through the menu.
    app.tap("Escape Down Down Return Right Return x");
    wait_for_shade(&app, 2);

    app.tap("1 F7");
    wait_for_shade(&app, 0);
    app.tap("F8");
    wait_for_shade(&app, 2);
    app.tap("Escape Down Down Right Return Right Return");
    wait_for_shade(&app, 1);
}

#[test]
fn rewind_takes_a_press_back() {
    let desktop = desktop_with_game();
    let app = play(&desktop);
    app.tap("x");
    wait_for_shade(&app, 1);
    app.press("r");
    wait_for_shade(&app, 0);
    app.release("r");
    app.tap("x");
    wait_for_shade(&app, 1);
}

#[test]
fn a_paused_window_sleeps_and_advances_by_frames() {
    let desktop = desktop_with_game();
    let app = play(&desktop);
    app.tap("p");
    let status = format!("/proc/{0}/task/{0}/status", app.pid());
    let switches = || std::fs::read_to_string(&status).unwrap().split_once("voluntary_ctxt").unwrap().1.to_owned();
    wait_for("a second in which the window's thread never wakes", || {
        let before = switches();
        std::thread::sleep(Duration::from_millis(1100));
        before == switches()
    });
    app.press("z");
    app.tap("n n n");
    wait_for_shade(&app, 3);
}
