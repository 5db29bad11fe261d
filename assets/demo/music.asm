; A tune of sixteen bars: broken chords on channel 1, the melody on 2, the bass on 3 and a brush on 4.

DEF FRAMES_PER_STEP EQU 14      ; a step is an eighth note
DEF STEPS EQU 16 * 8
DEF TRIGGER EQU $80

; Notes count semitones from C2, which is 1. A 0 lets the last note ring on.
MACRO octave
    DEF C\1 EQU (\1 - 2) * 12 + 1
    DEF D\1 EQU C\1 + 2
    DEF E\1 EQU C\1 + 4
    DEF F\1 EQU C\1 + 5
    DEF G\1 EQU C\1 + 7
    DEF A\1 EQU C\1 + 9
    DEF B\1 EQU C\1 + 11
ENDM
    octave 3
    octave 4
    octave 5
    octave 6
DEF __ EQU 0

SECTION "Music variables", WRAM0
Step: db
FramesLeft: db

SECTION "Music", ROM0
StartMusic:
    xor a
    ldh [rNR52], a              ; switching off clears every sound register
    ld a, $80
    ldh [rNR52], a
    copy rWAVE, Triangle, Triangle.end
    ld hl, Instruments
.next:
    ld a, [hl+]
    and a
    ret z
    ld c, a
    ld a, [hl+]
    ldh [c], a
    jr .next

Instruments:
    db LOW(rNR50), $55, LOW(rNR51), %01111111       ; the brush is on the right only
    db LOW(rNR11), $40, LOW(rNR12), $42             ; thin, quiet and short
    db LOW(rNR21), $80, LOW(rNR22), $85             ; round, and slow to fade
    db LOW(rNR30), $80, LOW(rNR32), $40
    db LOW(rNR42), $21, LOW(rNR43), $11
    db 0

Triangle:
    db $01, $23, $45, $67, $89, $AB, $CD, $EF, $FE, $DC, $BA, $98, $76, $54, $32, $10
.end:

PlayMusic:
    ld hl, FramesLeft
    dec [hl]
    bit 7, [hl]
    ret z
    ld [hl], FRAMES_PER_STEP - 1
    ld a, [Step]
    ld e, a
    ld d, 0
    inc a
    and STEPS - 1
    ld [Step], a

    ld hl, Melody
    add hl, de
    ld bc, TRIGGER << 8 | LOW(rNR23)
    call PlayNote
    ld hl, Backing
    add hl, de
    add hl, de
    ld c, LOW(rNR13)
    call PlayNote
    ; Triggering the wave channel while it plays can damage its wave on a DMG, so it only changes pitch.
    ldh a, [rNR52]
    and %100
    jr z, :+
    ld b, 0
:   ld c, LOW(rNR33)
    call PlayNote

    ld a, e
    and 3
    cp 2
    ret nz
    ld a, TRIGGER
    ldh [rNR44], a
    ret

; Plays the note at HL+ on the channel whose period is at register C, with B in its control register.
PlayNote:
    ld a, [hl+]
    and a
    ret z
    push hl
    add a
    ld l, a
    ld h, HIGH(Periods)
    ld a, [hl+]
    ldh [c], a
    inc c
    ld a, [hl]
    or b
    ldh [c], a
    pop hl
    ret

Melody:
    db A4, __, C5, E5, __, __, D5, C5,   D5, __, __, B4, G4, __, __, __
    db G4, __, B4, D5, __, __, E5, B4,   C5, __, __, B4, A4, __, __, __
    db F4, __, A4, C5, __, __, D5, F5,   E5, __, D5, __, B4, __, G4, __
    db C5, __, D5, E5, __, G5, __, D5,   E5, __, __, __, __, __, __, __
    db A5, __, __, G5, E5, __, C5, __,   D5, __, E5, G5, __, __, D5, __
    db E5, __, __, D5, B4, __, G4, __,   A4, __, C5, E5, __, __, A5, __
    db F5, __, E5, D5, __, __, A4, __,   B4, __, D5, G5, __, F5, E5, D5
    db C5, __, __, __, __, __, G4, __,   C5, __, __, __, __, __, __, __
    ASSERT @ - Melody == STEPS

DEF MINOR EQU 3
DEF MAJOR EQU 4

; bar root, third: eight steps of a chord note and a bass note. The wave channel sounds an octave lower.
MACRO bar
    db \1, \1,   \1 + 7, __,   \1 + 12, __,   \1 + 7, \1 + 7
    db \1 + 12 + \2, \1 + 12,   \1 + 12, __,   \1 + 7, \1 + 7,   \1 + \2, __
ENDM

Backing:
    REPT 2
        bar F3, MAJOR
        bar G3, MAJOR
        bar E3, MINOR
        bar A3, MINOR
        bar D3, MINOR
        bar G3, MAJOR
        bar C3, MAJOR
        bar C3, MAJOR
    ENDR
    ASSERT @ - Backing == STEPS * 2

; A pulse channel plays 131072 / (2048 - period) Hz, and each semitone shortens that divisor by a twelfth root of 2.
SECTION "Periods", ROM0, ALIGN[8]
Periods:
    dw 0
    DEF divisor = 2004 << 16
    REPT 5 * 12
        dw 2048 - (divisor + $8000) >> 16
        DEF divisor = divisor * 61858 >> 16
    ENDR
