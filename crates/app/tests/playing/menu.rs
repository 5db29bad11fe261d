//! The menu, by keys and by mouse.

use std::io::Write;
use std::os::unix::fs::PermissionsExt;

use super::*;

#[test]
fn a_key_is_rebound_by_pressing_it_and_the_file_keeps_its_comments() {
    let desktop = desktop_with_game();
    desktop.write(CONFIG, "// Mine.\n(\n    audio: (volume: 30), // Quiet.\n)\n");
    let app = play(&desktop);
    // Settings, Controls, Keyboard, and down to A.
    app.tap("Escape Down Right Return Down Down Return Return Down Down Down Down Down Return q");
    wait_for("the binding in the file", || read(&desktop, CONFIG).contains(r#"A: ["Q"]"#));
    let config = read(&desktop, CONFIG);
    assert!(config.contains("// Mine.") && config.contains("// Quiet."), "{config}");
    assert!(!config.contains("Grey"), "a flag has leaked into the file: {config}");

    app.tap("Escape Escape Escape Escape q");
    wait_for_shade(&app, 1);
}

#[test]
fn the_mouse_opens_the_menu_in_the_smallest_window_and_quits() {
    let desktop = desktop_with_game();
    let mut app = desktop.launch(&[GAME[0], "--scale", "1"]);
    assert_eq!(app.size(), (160, 144));
    app.click(80, 70, 3);
    wait_for("room for the menu", || app.size() == (320, 288));
    wait_for_menu(&app);
    app.click(3, 3, 1);
    wait_for("the size to come back", || app.size() == (160, 144));

    app.click(80, 70, 3);
    wait_for("room for the menu", || app.size() == (320, 288));
    wait_for("the Quit row in its place", || app.screenshot().at(290, 222) == ROW_COLOUR);
    app.click(240, 222, 1);
    assert!(app.wait_exit().success());
}

#[test]
fn a_missing_file_is_explained_and_a_game_is_found_with_the_browser_and_remembered() {
    let desktop = Desktop::start();
    desktop.write("games/aardvark.txt", "not a game");
    desktop.write("games/Pokémon 100%.GB", counter());
    let app = desktop.adopt(desktop.command().args(["missing.gb", "--scale", "2"]).stderr(std::process::Stdio::null()));
    wait_for_menu(&app);
    // Open a game, Browse here, games, and the one ROM in it.
    app.tap("Right Return Right Return Return Return");
    wait_for("the game", || app.title() == "Pokémon 100% - Fourshade");
    wait_for("the list", || read(&desktop, ".local/share/fourshade/recent.ron").contains("100%"));
    drop(app);

    let app = desktop.launch(&["--scale", "2"]);
    app.tap("Escape Down Return Down Return");
    wait_for("the recent game", || app.title() == "Pokémon 100% - Fourshade");
}

/// `script` stands in for the system's file dialog.
fn launch_with_dialog<'a>(desktop: &'a Desktop, script: &str) -> App<'a> {
    let dialog = desktop.write("bin/zenity", format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(&dialog, PermissionsExt::from_mode(0o755)).unwrap();
    desktop.adopt(desktop.command().args(["--scale", "2"]).env("PATH", dialog.parent().unwrap()))
}

#[test]
fn a_dialog_that_fails_slowly_gives_way_to_the_browser() {
    let desktop = desktop_with_game();
    let app = launch_with_dialog(&desktop, "PATH=/usr/bin:/bin sleep 1.2; exit 1");
    app.tap("o");
    wait_for_menu(&app);
    // Past the folder `bin`.
    app.tap("Down Return");
    wait_for("the game", || app.title() == "counter - Fourshade");
}

#[test]
fn the_systems_dialog_opens_an_archive_whose_games_are_offered() {
    let desktop = Desktop::start();
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for name in ["first.gb", "second.gb"] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(&counter()).unwrap();
    }
    desktop.write("two.zip", zip.finish().unwrap().into_inner());
    let app = launch_with_dialog(&desktop, r#"echo "$HOME/two.zip""#);
    app.tap("o");
    wait_for_menu(&app);
    app.tap("Down Return");
    wait_for("the chosen game", || app.title().contains("second"));
}

#[test]
fn a_cheat_typed_into_the_menu_changes_the_game() {
    let desktop = desktop_with_game();
    let app = play(&desktop);
    app.tap("Escape Down Down Down Right Return Return");
    app.type_text("000200A0\rTwo\r");
    app.tap("Escape Escape");
    wait_for_shade(&app, 2);
}
