use fourshade_asm::Rom;
use fourshade_machine::{GameBoy, Model, Options};

use crate::{console, memory, run_frames};

/// Copies $4A17 of ROM banks 1 and 2 to $C000, over and over.
fn game() -> GameBoy {
    let source = "
        ld a, $0A :: ld [$0000], a
    :   ld a, 1 :: ld [$2000], a :: ld a, [$4A17] :: ld [$C000], a
        ld a, 2 :: ld [$2000], a :: ld a, [$4A17] :: ld [$C001], a
        jr :-
        SECTION \"one\", ROMX[$4A17], BANK[1]
        db $C8
        SECTION \"two\", ROMX[$4A17], BANK[2]
        db $11";
    console(Rom::new().cgb().cartridge_type(0x1B).ram_size(3).rom_banks(4), source, Options::new(Model::Cgb))
}

fn play_with(game: &mut GameBoy, codes: &[&str]) {
    game.set_cheats(&codes.iter().map(|code| code.parse().unwrap()).collect::<Vec<_>>());
    run_frames(game, 2);
}

#[test]
fn a_game_genie_patches_every_bank_or_only_the_one_that_compares() {
    let mut game = game();
    for (codes, expected) in [(&["77A-17B"][..], [0x77, 0x77]), (&["77A-17B-C49"], [0x77, 0x11]), (&[], [0xC8, 0x11])] {
        play_with(&mut game, codes);
        assert_eq!(memory(&mut game, 0xC000, 2), expected, "{codes:?}");
    }
}

#[test]
fn a_gameshark_writes_in_every_frame_to_the_bank_that_it_names() {
    let mut game = game();
    game.poke(0xD000, 0);
    play_with(&mut game, &["016338CD", "934200D0", "825501A0"]);
    game.poke(0xCD38, 0);
    game.run_frame();
    assert_eq!([game.peek(0xCD38), game.peek(0xD000), game.cartridge().ram()[0x4001]], [0x63, 0, 0x55]);
    game.poke(0xFF70, 3);
    assert_eq!(game.peek(0xD000), 0x42);
}

#[test]
fn cheats_outlast_a_loaded_state_and_do_not_travel_in_one() {
    let (mut honest, mut cheating) = (game(), game());
    play_with(&mut cheating, &["77A-17B"]);
    let (honest_state, cheating_state) = (honest.save_state(0), cheating.save_state(0));
    for (game, state, expected) in [(&mut honest, cheating_state, 0xC8), (&mut cheating, honest_state, 0x77)] {
        game.load_state(&state).unwrap();
        run_frames(game, 2);
        assert_eq!(game.peek(0xC000), expected);
    }
}
