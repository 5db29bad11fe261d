//! The length of each mode, the locks and the STAT interrupt.

use fourshade_machine::{DOTS_PER_FRAME, Model};

use crate::{BOTH, console, results};

/// The M-cycles for which STAT shows mode 3 in line 20.
fn drawing_cycles(model: Model, lcdc: u8, set_up: &str) -> usize {
    let clear_oam = "ld hl, $FE00 :: xor a :: ld b, 160\n: ld [hl+], a :: dec b :: jr nz, :-";
    let source = format!("lcd_off\n{clear_oam}\n{set_up}\nput rLCDC, {lcdc}\n: ds 12000, 0 :: jp :-");
    let [quick, exact] = [true, false].map(|shortcuts| {
        let mut game_boy = console(model, &source, shortcuts);
        (0..3).for_each(|_| game_boy.run_frame());
        let mut cycles = 0;
        while game_boy.peek(0xFF44) != 21 {
            let before = game_boy.now();
            game_boy.step();
            let is_drawing = game_boy.peek(0xFF44) == 20 && game_boy.peek(0xFF41) & 3 == 3;
            cycles += if is_drawing { (game_boy.now() - before) as usize / 4 } else { 0 };
        }
        cycles
    });
    assert_eq!(quick, exact);
    quick
}

#[test]
fn fine_scroll_the_window_and_objects_lengthen_mode_3() {
    let objects = |x: u8| format!("FOR n, 10\nput $FE00 + 4 * n, 32 :: put $FE01 + 4 * n, {x} + 16 * n\nENDR");
    for model in BOTH {
        assert_eq!(drawing_cycles(model, 0x83, ""), 172 / 4);
        assert_eq!(drawing_cycles(model, 0x83, "put rSCX, 4"), (172 + 4) / 4);
        assert_eq!(drawing_cycles(model, 0xA3, "put rSCX, 2 :: put rWX, 50"), (172 + 2 + 6) / 4);
        assert_eq!(drawing_cycles(model, 0x83, &objects(13)), (172 + 10 * 6) / 4);
        assert_eq!(drawing_cycles(model, 0x83, &format!("put rSCX, 2\n{}", objects(6))), (172 + 2 + 10 * 11) / 4);
    }
}

#[test]
fn a_frame_has_70224_dots() {
    let mut game_boy = console(Model::Dmg, "put rIE, 0 :: halt", true);
    game_boy.run_frame();
    let start = game_boy.now();
    game_boy.run_frame();
    assert_eq!((game_boy.now() - start, DOTS_PER_FRAME), (70_224, 70_224));
}

#[test]
fn vram_is_locked_in_mode_3_and_oam_in_modes_2_and_3() {
    let read_in = |mode: u8| {
        let wait = format!(": ldh a, [rSTAT] :: and 3 :: cp {mode} :: jr nz, :-");
        format!("line 9\nline 10\nds 80, 0\n{wait}\nld a, [de] :: ld b, [hl] :: keep :: ld a, b :: keep\n")
    };
    let set_up = "lcd_off\nld de, $8000 :: ld hl, $FE10 :: ld a, 7 :: ld [de], a :: ld [hl], a :: put rLCDC, $80\n";
    let source = format!("{set_up}{}", [0, 1, 2, 3].map(read_in).concat());
    assert_eq!(results(Model::Cgb, &source), [7, 7, 7, 7, 7, 0xFF, 0xFF, 0xFF]);
}

#[test]
fn the_last_line_matches_lyc_0_while_still_in_vblank() {
    let source = "line 5\nput rLYC, 0 :: put rSTAT, $40 :: put rIE, 2 :: put rIF, 0 :: halt
        ldh a, [rSTAT] :: and 7 :: keep :: ldh a, [rLY] :: keep";
    for model in BOTH {
        assert_eq!(results(model, source), [5, 0]);
    }
}

#[test]
fn a_source_that_rises_while_another_holds_the_line_requests_nothing() {
    let source = |lyc: u8| {
        format!("line 9\nput rLYC, {lyc} :: put rSTAT, $48\nline 10\nput rIF, 0\nline 11\nldh a, [rIF] :: keep")
    };
    for model in BOTH {
        assert_eq!([10, 99].map(|lyc| results(model, &source(lyc))), [[0xE0], [0xE2]]);
    }
}

#[test]
fn writing_stat_in_vblank_interrupts_only_a_dmg() {
    let source = "line 146\nput rIF, 0 :: put rSTAT, 0 :: ldh a, [rIF] :: keep";
    assert_eq!(BOTH.map(|model| results(model, source)), [[0xE2], [0xE0]]);
}

#[test]
fn counting_a_pointer_into_oam_during_the_scan_corrupts_it_only_on_a_dmg() {
    let source = "lcd_off\nld hl, $FE00\n: ld [hl], l :: inc l :: ld a, l :: cp 160 :: jr nz, :-
        put rLCDC, $80 :: ld hl, $FE00\nline 10\ninc hl\nlcd_off\nld hl, $FE00 :: ld b, 0
        : ld a, [hl] :: cp l :: jr z, :+ :: ld b, 1\n: inc l :: ld a, l :: cp 160 :: jr nz, :--\nld a, b :: keep";
    assert_eq!(BOTH.map(|model| results(model, source)), [[1], [0]]);
}

#[test]
fn enabling_the_lyc_source_interrupts_while_the_lcd_is_off() {
    let source = "put rLYC, 144\nlcd_off\nput rIF, 0 :: put rSTAT, $40 :: ldh a, [rIF] :: keep";
    assert_eq!(BOTH.map(|model| results(model, source)), [[0xE2], [0xE2]]);
}
