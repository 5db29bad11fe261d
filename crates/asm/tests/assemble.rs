use fourshade_asm::{Flow, Rom, assemble, disassemble};

#[track_caller]
fn bytes(source: &str) -> Vec<u8> {
    assemble(source).unwrap().bytes
}

#[test]
fn every_form_of_instruction_has_its_documented_encoding() {
    #[rustfmt::skip]
    let cases: &[(&str, &[u8])] = &[
        ("ld d, e", &[0x53]), ("LD H, [HL]", &[0x66]), ("ld [hl], 7", &[0x36, 7]), ("ld sp, $FFFE", &[0x31, 0xFE, 0xFF]),
        ("ld [de], a", &[0x12]), ("ld a, [bc]", &[0x0A]), ("ld [hli], a", &[0x22]), ("ldd a, [hl]", &[0x3A]),
        ("ld [$C001], a", &[0xEA, 1, 0xC0]), ("ld a, [rLY]", &[0xFA, 0x44, 0xFF]), ("ld [$C000], sp", &[8, 0, 0xC0]),
        ("ldh [rLCDC], a", &[0xE0, 0x40]), ("ldh a, [$80]", &[0xF0, 0x80]), ("ld [$FF00 + c], a", &[0xE2]),
        ("ldh a, [c]", &[0xF2]), ("ld hl, sp - 2", &[0xF8, 0xFE]), ("ld sp, hl", &[0xF9]), ("add sp, -1", &[0xE8, 0xFF]),
        ("push af", &[0xF5]), ("pop de", &[0xD1]), ("inc l", &[0x2C]), ("dec [hl]", &[0x35]), ("dec sp", &[0x3B]),
        ("inc bc", &[0x03]), ("add hl, de", &[0x19]), ("add b", &[0x80]), ("adc a, c", &[0x89]), ("sub 1", &[0xD6, 1]),
        ("sbc a", &[0x9F]), ("and [hl]", &[0xA6]), ("xor a", &[0xAF]), ("or a, 3", &[0xF6, 3]), ("cp 'A'", &[0xFE, 65]),
        ("rlca :: rrca :: rla :: rra", &[0x07, 0x0F, 0x17, 0x1F]), ("daa :: cpl :: scf :: ccf", &[0x27, 0x2F, 0x37, 0x3F]),
        ("rlc b :: rrc c :: rl d :: rr e", &[0xCB, 0x00, 0xCB, 0x09, 0xCB, 0x12, 0xCB, 0x1B]),
        ("sla h :: sra l :: swap a :: srl [hl]", &[0xCB, 0x24, 0xCB, 0x2D, 0xCB, 0x37, 0xCB, 0x3E]),
        ("bit 7, h :: res 0, a :: set 3, b", &[0xCB, 0x7C, 0xCB, 0x87, 0xCB, 0xD8]),
        ("jp $1234", &[0xC3, 0x34, 0x12]), ("jp c, 1", &[0xDA, 1, 0]), ("jp hl", &[0xE9]), ("jr nz, @", &[0x20, 0xFE]),
        ("call z, 2", &[0xCC, 2, 0]), ("call 2", &[0xCD, 2, 0]), ("ret nc :: ret :: reti", &[0xD0, 0xC9, 0xD9]),
        ("rst $28", &[0xEF]), ("nop :: halt :: stop :: di :: ei", &[0x00, 0x76, 0x10, 0x00, 0xF3, 0xFB]),
    ];
    for (source, expected) in cases {
        assert_eq!(bytes(source), *expected, "{source}");
    }
}

#[test]
fn every_opcode_disassembles_to_text_that_assembles_to_it() {
    for opcode in 0..=255 {
        for operand in if opcode == 0xCB { (0..=255).collect() } else { vec![0x00, 0x7F, 0x80, 0xFF] } {
            let code = [opcode, operand, 0x12];
            let instruction = disassemble(&code, 0);
            assert_eq!(bytes(&instruction.text), code[..instruction.length.into()], "{}", instruction.text);
        }
    }
}

#[test]
fn disassembly_names_targets_and_flow() {
    let call = disassemble(&[0xC4, 0x00, 0x40], 0);
    assert_eq!((call.target, call.flow, call.with_label("Far")), (Some(0x4000), Flow::Call, "call nz, Far".into()));
    assert_eq!(disassemble(&[0x18, 0xFC], 0x200).target, Some(0x1FE));
    assert_eq!(disassemble(&[0xF0, 0x44], 0).with_label("rLY"), "ldh a, [rLY]");
    assert_eq!(disassemble(&[0xD9], 0).flow, Flow::Return);
    assert_eq!(disassemble(&[0xDD], 0).text, "db $DD");
}

#[test]
fn expressions_and_literals() {
    assert_eq!(
        bytes("db 2 + 3 * 4, (2 + 3) * 4, -1, ~1 & $0F, 1 << 2 | 1, 7 % 4, %101, 0x10"),
        [14, 20, 255, 14, 5, 3, 5, 16]
    );
    assert_eq!(bytes("db HIGH($1234), LOW($1234), 1 < 2 && !0, SIN($4000) >> 10"), [0x12, 0x34, 1, 64]);
    assert_eq!(bytes("dw `0123.123, $1234\ndl 1"), [0x55, 0x33, 0x34, 0x12, 1, 0, 0, 0]);
    assert_eq!(bytes(r#"db "a;\n", ';' ; it's a comment"#), b"a;\n;");
    assert_eq!(bytes("charmap \"AB\", 1\ndb \"BAC\"\nds 3, 8, 9"), [2, 1, 67, 8, 9, 8]);
}

#[test]
fn labels_can_be_local_anonymous_and_ahead() {
    assert_eq!(bytes("One: jr .end\n.end\nTwo:: jr .end\nnop\n.end: dw One.end"), [0x18, 0, 0x18, 1, 0, 2, 0]);
    assert_eq!(bytes(": jr :++\n: jr :--\n: jr :-"), [0x18, 2, 0x18, 0xFC, 0x18, 0xFE]);
    assert_eq!(bytes("db SIZE\nDEF SIZE EQU End - Start\nStart: ds COUNT\nEnd:\nCOUNT EQU 2"), [2, 0, 0]);
}

#[test]
fn blocks_nest() {
    let source = r"
        MACRO pair
            FOR i, \1, \2
                IF i == 1
                    db 10
                ELIF i == 2
                    REPT 2
                        .again\@: db LOW(.again\@)
                    ENDR
                ELSE
                    db i
                ENDC
            ENDR
        ENDM
        pair 0, 4";
    assert_eq!(bytes(source), [0, 10, 2, 3, 3]);
}

#[test]
fn sections_place_code_in_banks_and_names_in_ram() {
    let source = r#"
        ld a, BANK(Far) :: ld [second], a
        SECTION "vector", ROM0[$40]
        reti
        SECTION "more", ROM0
        Next: INCBIN "data"
        SECTION "far", ROMX, BANK[5]
        Far: db 5
        bank 2
        org $7FFF
        INCLUDE "two"
        SECTION "variables", WRAM0
        first: dw
        second: ds 1"#;
    let program = Rom::new().file("data", [9]).file("two", "db 2").assemble(source).unwrap();
    assert_eq!(program.bytes[0x150..0x156], [0x3E, 5, 0xEA, 0x02, 0xC0, 9]);
    assert_eq!([program.bytes[0x40], program.bytes[0x14000], program.bytes[0xBFFF]], [0xD9, 5, 2]);
    assert_eq!((program.bytes.len(), program.bytes[0x148]), (0x20000, 2));
    assert_eq!(program.sym_file(), "00:0155 Next\n00:c000 first\n00:c002 second\n05:4000 Far\n");
}

#[test]
fn the_header_is_valid_and_has_no_logo() {
    let rom = Rom::new().title("A").cartridge_type(0x1B).ram_size(3).cgb().sgb().build("nop").unwrap();
    assert_eq!(rom[0x100..0x104], [0x00, 0xC3, 0x50, 0x01]);
    assert_eq!(rom[0x104..0x134], [0; 48]);
    assert_eq!(rom[0x143..0x150], [0x80, 0, 0, 3, 0x1B, 0, 3, 0, 0x33, 0, 0xD2, 0x02, 0xFB]);
}

#[test]
fn mistakes_name_their_line() {
    let cases = [
        ("nop\nfoo a", 2, "unknown instruction"),
        ("ld [hl], [hl]", 1, "operands"),
        ("nop\n\njp Nowhere", 3, "`Nowhere` is not defined"),
        ("jr Far\nds 128\nFar:", 1, "too far"),
        ("ld a, 256", 1, "8 bits"),
        ("A1:\nA1:", 2, "already defined"),
        ("nop\norg 0\nnop", 3, "already in use"),
        ("bank 1\nds $4000\nnop", 3, "do not fit"),
        ("org $C000\nnop", 2, "only go in ROM"),
        ("rept 2\nnop", 1, "ENDR is missing"),
        ("macro m\nm\nendm\nm", 2, "too deeply"),
        ("assert @ == 1, \"moved\"", 1, "moved"),
        ("db 1 / 0", 1, "no value"),
    ];
    for (source, line, words) in cases {
        let error = assemble(source).unwrap_err();
        assert!(error.line == line && error.message.contains(words), "{source}: {error}");
    }
}

#[test]
fn random_words_give_a_program_or_an_error_on_a_real_line() {
    let words: Vec<&str> =
        "ld jr a hl [ ] , , ( ) + - << / : :: :+ @ 1 $FFFF 'é' \" ` X .x = EQU db ds org bank rept for \
        endr if else endc macro endm section \\1 \n \n \n"
            .split(' ')
            .collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let source = (0..random.usize(1..8)).map(|_| words[random.usize(..words.len())]).collect::<Vec<_>>().join(" ");
        if let Err(error) = assemble(&source) {
            assert!((1..=source.lines().count()).contains(&error.line), "{source}");
        }
    }
}
