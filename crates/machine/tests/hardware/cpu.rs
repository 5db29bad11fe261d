//! Interrupts, sleep and the speed switch.

use fourshade_machine::{Button, Buttons, Model};

use crate::{BOTH, RESULTS, console, results};

const VBLANK_PENDING: &str = "put rIE, 1 :: put rIF, 1 :: xor a\n";

#[test]
fn ei_lets_one_more_instruction_run() {
    let source = format!("org $40 :: keep :: jr @\norg $150\n{VBLANK_PENDING} ei :: inc a :: inc a");
    for model in BOTH {
        assert_eq!(results(model, &source), [1]);
    }
}

#[test]
fn the_lowest_pending_interrupt_is_served_and_cleared() {
    let source = "org $50 :: ldh a, [rIF] :: keep :: jr @\norg $150\nlcd_off\nput rIE, $1C :: put rIF, $0D :: ei";
    for model in BOTH {
        assert_eq!(results(model, source), [0xE9]);
    }
}

#[test]
fn a_push_onto_ie_cancels_the_interrupt() {
    let source = "org 0 :: ldh a, [rIF] :: keep :: jr @\norg $150\nlcd_off\nld sp, 0 :: put rIE, 4 :: put rIF, 4 :: ei";
    assert_eq!(results(Model::Dmg, source), [0xE4]);
}

#[test]
fn halt_with_an_interrupt_pending_reads_the_next_byte_twice() {
    for model in BOTH {
        assert_eq!(results(model, &format!("{VBLANK_PENDING} halt :: inc a :: keep")), [2]);
    }
}

#[test]
fn an_interrupt_that_comes_during_the_fetch_after_halt_also_repeats_the_byte() {
    // The LCD starts in the write's cycle, and asks for its first HBlank interrupt in the 63rd after that.
    let source = |nops: u8| {
        let set_up = "lcd_off\nput rSTAT, 8 :: put rIE, 2 :: put rIF, 0 :: ld b, 0 :: put rLCDC, $80";
        format!("{set_up}\nds {nops}, 0 :: halt :: inc b :: ld a, b :: keep")
    };
    for model in BOTH {
        assert_eq!([60, 61].map(|nops| results(model, &source(nops))), [[1], [2]]);
    }
}

#[test]
fn halt_sleeps_until_vblank() {
    for model in BOTH {
        assert_eq!(results(model, "line 3\nput rIE, 1 :: put rIF, 0 :: halt :: ldh a, [rLY] :: keep"), [144]);
    }
}

#[test]
fn an_illegal_opcode_locks_the_cpu_for_good() {
    for opcode in [0xD3, 0xDB, 0xDD, 0xE3, 0xE4, 0xEB, 0xEC, 0xED, 0xF4, 0xFC, 0xFD] {
        let mut game_boy = console(Model::Dmg, &format!("put rIF, 0 :: put rIE, 1 :: ei :: db {opcode}"), true);
        (0..3).for_each(|_| game_boy.run_frame());
        assert!(game_boy.is_locked_up(), "{opcode:02X}");
    }
}

#[test]
fn stop_waits_for_a_button_and_clears_the_divider() {
    let source = "put $FF81, 0 :: put rP1, $10 :: stop :: ldh a, [rDIV] :: keep :: ld a, 1 :: keep";
    let mut game_boy = console(Model::Dmg, source, true);
    (0..3).for_each(|_| game_boy.run_frame());
    assert_eq!(game_boy.peek(RESULTS + 1), 0);
    game_boy.set_buttons(Buttons::NONE.with(Button::A));
    game_boy.run_frame();
    assert_eq!([RESULTS, RESULTS + 1].map(|address| game_boy.peek(address)), [0, 1]);
}

#[test]
fn double_speed_fits_twice_the_cycles_into_a_line() {
    // DIV counts every 64 M-cycles, and 64 lines have 114 each, or 228.
    let count = "line 1\nldh [rDIV], a\nline 65\nldh a, [rDIV] :: keep\n";
    let source = format!("{count}put rKEY1, 1 :: stop :: ldh a, [rKEY1] :: keep\nline 0\n{count}");
    assert_eq!(results(Model::Cgb, &source), [114, 0xFE, 228]);
}
