; Fourshade's demo cartridge, for the DMG and the CGB.
;
; It has no interrupt handlers. HALT also wakes while interrupts are off, so one loop follows the LCD down the
; screen: it changes the scroll between the scene's lines, then works out the next frame while the panel is drawn.

DEF VBLANK_INTERRUPT EQU %01
DEF STAT_INTERRUPT EQU %10
DEF STAT_ON_HBLANK EQU %1000
DEF AUTO_INCREMENT EQU $80      ; in rBCPS and rOCPS
DEF CGB_BOOT_VALUE EQU $11      ; what a CGB leaves in A

DEF SCENE_HEIGHT EQU 96

; The scene has the tiles at $8800 to $97FF and tall objects. The panel has those at $8000 and small objects.
DEF SCENE_LCDC EQU %11100111
DEF PANEL_LCDC EQU %11110011

; The bits of Held.
DEF BUTTON_RIGHT EQU 0
DEF BUTTON_LEFT EQU 1
DEF BUTTON_A EQU 4

; copy destination, start, end
MACRO copy
    ld de, \1
    ld hl, \2
    ld bc, \3 - \2
    call Copy
ENDM

SECTION "Variables", WRAM0
Objects: ds 160                 ; copied to OAM in every frame
Frame: dw
Held: db

SECTION "High RAM", HRAM
IsCgb: db
StartDma: ds 8

SECTION "Main", ROM0
Main:
    di
    ld sp, $E000
    sub CGB_BOOT_VALUE
    sub 1
    sbc a
    ldh [IsCgb], a

    ; The LCD may be switched off only during VBlank.
    ld a, VBLANK_INTERRUPT
    call WaitFor
    xor a
    ldh [rLCDC], a

    ld hl, $C000
.clear:
    ld [hl+], a
    bit 2, h
    jr z, .clear

    copy StartDma, DmaRoutine, DmaRoutine.end
    call LoadScene
    call LoadPanel
    call LoadObjects
    call StartMusic
    ld a, STAT_ON_HBLANK
    ldh [rSTAT], a
    ld a, PANEL_LCDC
    ldh [rLCDC], a

.frame:
    call ReadButtons
    call ScrollScene
    call PlaceObjects
    call PlayMusic
    ld hl, Frame
    inc [hl]
    jr nz, .counted
    inc hl
    inc [hl]
.counted:
    ld a, VBLANK_INTERRUPT
    call WaitFor
    ld a, HIGH(Objects)
    call StartDma
    call ShowScene
    call ShowPanel
    jr .frame

; Sleeps until the interrupt in A is next requested.
WaitFor:
    ldh [rIE], a
    xor a
    ldh [rIF], a
    halt
    nop                         ; runs twice if the request came just before the HALT
    ret

; Sets Held, from bit 0 up: right, left, up, down, A, B, Select, Start.
ReadButtons:
    ld a, $10
    call .readFour
    swap a
    ld b, a
    ld a, $20
    call .readFour
    or b
    ld [Held], a
    ret
.readFour:
    ldh [rP1], a
    REPT 4                      ; the lines take a moment to settle
        ldh a, [rP1]
    ENDR
    cpl
    and $0F
    ret

; Copies BC bytes from HL to DE.
Copy:
    ld a, [hl+]
    ld [de], a
    inc de
    dec bc
    ld a, b
    or c
    jr nz, Copy
    ret

; Writes B bytes from HL to the palettes behind register C, starting with byte A. A DMG ignores it.
LoadPalettes:
    or AUTO_INCREMENT
    ldh [c], a
    inc c
.next:
    ld a, [hl+]
    ldh [c], a
    dec b
    jr nz, .next
    ret

; Gives the sine of A / 256 turns, from -4 to 4. Changes only A.
Wave:
    push hl
    ld h, HIGH(WaveTable)
    ld l, a
    ld a, [hl]
    pop hl
    ret

; Runs from high RAM, the only memory that the CPU can reach during the transfer.
DmaRoutine:
    ldh [rDMA], a
    ld a, 40
.wait:
    dec a
    jr nz, .wait
    ret
.end:

SECTION "Wave table", ROM0, ALIGN[8]
WaveTable:
    FOR angle, 256
        db (SIN(angle * 256) * 4 + $8000) >> 16
    ENDR

INCLUDE "scene.asm"
INCLUDE "panel.asm"
INCLUDE "objects.asm"
INCLUDE "music.asm"
