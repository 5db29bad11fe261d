; Keeps every part busy: writes random values to the registers, VRAM and the mapper, and logs what it reads back.
; Whatever a state forgets soon shows in the log at $C000.

DEF COPY_OBJECTS EQU $FF80

Start:
    ld sp, $CFFF
    ld hl, CopyObjects
    ld c, LOW(COPY_OBJECTS)
    ld b, CopyObjects.end - CopyObjects
:   ld a, [hl+] :: ldh [c], a :: inc c :: dec b :: jr nz, :-
    ld a, $0A :: ld [$0000], a
    ld a, $05 :: ldh [rTAC], a
    ld a, $0F :: ldh [rIE], a
    ld de, $ACE1
    ld hl, $C000
    ei

Loop:
    ; A register from the table gets a random value.
    push hl
    call Random
    and 63
    ld hl, Registers
    ld l, a
    ld c, [hl]
    call Random
    ldh [c], a

    ; So do a byte of VRAM, of cartridge RAM and of banked work RAM.
    call Random :: ld l, a
    call Random :: and $1F :: or $80 :: ld h, a :: ld [hl], e
    set 5, h :: ld b, [hl] :: ld [hl], d
    ld h, $D0 :: ld [hl], e
    pop hl

    ; Any register is read and logged.
    call Random
    and $7F
    ld c, a
    ldh a, [c]
    xor b
    add [hl]
    ld [hl+], a
    res 3, h

    ; Now and then, something bigger.
    call Random
    cp 8
    jr nc, Loop
    push hl
    add a
    ld hl, RareActs
    ld l, a
    ld a, [hl+] :: ld h, [hl] :: ld l, a
    call Random
    call JumpToHl
    pop hl
    jr Loop

JumpToHl:
    jp hl

; A 16-bit xorshift in DE.
Random:
    ld a, d :: rra :: ld a, e :: rra :: xor d :: ld d, a
    ld a, e :: rra :: ld a, d :: rra :: xor e :: ld e, a
    xor d :: ld d, a
    ret

Sleep:
    or $04 :: ldh [rTAC], a
    halt
    nop
    ret

Objects:
    di
    ld a, $C0
    call COPY_OBJECTS
    reti

Lcd:
    cp 16
    jr nc, :+
    ldh [rLCDC], a
:   or $80 :: ldh [rLCDC], a
    ret

SoundPower:
    cp 32
    jr nc, :+
    ldh [rNR52], a
:   ld a, $80 :: ldh [rNR52], a
    ret

VramDma:
    and $87 :: ld b, a
    ld a, $C0 :: ldh [rHDMA1], a
    ld a, d :: and $0F :: ldh [rHDMA3], a
    ld a, b :: ldh [rHDMA5], a
    ret

Mapper:
    and $0B :: ld [$4000], a
    ld a, e :: ld [$2000], a
    and 1 :: ld [$6000], a
    ret

; Only a console with KEY1 gets past the second test.
Speed:
    cp 40
    ret nc
    ldh a, [rKEY1] :: inc a
    ret z
    di
    xor a :: ldh [rIE], a
    ld a, $30 :: ldh [rP1], a
    ld a, 1 :: ldh [rKEY1], a
    stop
    ld a, $0F :: ldh [rIE], a
    reti

CopyObjects:
    ldh [rDMA], a
    ld a, 40
:   dec a :: jr nz, :-
    ret
.end:

SECTION "registers", ROM0[$1000]
Registers:
    db $00, $01, $02, $04, $05, $06, $0F, $10, $11, $12, $13, $14, $16, $17, $18, $19
    db $1A, $1B, $1C, $1D, $1E, $20, $21, $22, $23, $24, $25, $30, $37, $3F, $41, $42
    db $43, $45, $47, $48, $49, $4A, $4B, $4F, $52, $54, $56, $68, $69, $6A, $6B, $70
    db $00, $00, $69, $69, $69, $6B, $6B, $43, $4B, $12, $17, $1A, $21, $72, $73, $75

SECTION "rare acts", ROM0[$1100]
RareActs:
    dw Sleep, Sleep, Objects, Lcd, SoundPower, VramDma, Mapper, Speed

FOR vector, 4
SECTION "interrupt", ROM0[$40 + 8 * vector]
    reti
ENDR
