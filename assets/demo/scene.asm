; The landscape: one background whose bands scroll at different speeds, under a sky that changes colour line by line.

DEF SCENE_MAP EQU $9800
DEF LAKE_LINES EQU 7

SECTION "Scene variables", WRAM0
LineScroll: ds SCENE_HEIGHT

SECTION "Scene", ROM0
LoadScene:
    ; Tile numbers are signed here: 0 to 127 lie at $9000, and the rest below them.
    copy $9000, SceneTiles, (SceneTiles + $800)
    copy $8800, (SceneTiles + $800), SceneTiles.end
    copy SCENE_MAP, SceneMap, SceneMap.end
    ldh a, [IsCgb]
    and 1
    ret z
    ldh [rVBK], a
    copy SCENE_MAP, SceneAttributes, SceneAttributes.end
    xor a
    ldh [rVBK], a
    ld hl, ScenePalettes
    ld bc, (ScenePalettes.end - ScenePalettes) << 8 | LOW(rBCPS)
    jp LoadPalettes

; band lines, shift: scrolls that many lines by Frame >> shift.
MACRO band
    ld bc, \1 << 8 | \2
    call ScrollBand
ENDM

; Fills LineScroll, but for the title's 32 lines, which stand still.
ScrollScene:
    ld hl, LineScroll + 32
    band 8, 4                   ; clouds
    band 24, 3                  ; mountains
    band 17, 1                  ; forest

    ; The lake moves with the forest that it mirrors, and ripples.
    ld d, a
    ld a, [Frame]
    add a
    ld c, a
    ld b, LAKE_LINES
.lake:
    ld a, c
    add 48
    ld c, a
    call Wave
    sra a
    add d
    ld [hl+], a
    dec b
    jr nz, .lake

    band 8, 0                   ; the bank
    ret

; Writes Frame >> C to B bytes at HL, and leaves it in A.
ScrollBand:
    ld a, [Frame + 1]
    ld d, a
    ld a, [Frame]
    inc c
.shift:
    dec c
    jr z, .fill
    srl d
    rra
    jr .shift
.fill:
    ld [hl+], a
    dec b
    jr nz, .fill
    ret

; Starts in VBlank, sets up each line in the HBlank before it, and returns in the HBlank of the last.
ShowScene:
    ld a, SCENE_LCDC
    ldh [rLCDC], a
    ld a, %11100100
    ldh [rBGP], a
    ld a, STAT_INTERRUPT
    ldh [rIE], a
    ld de, LineScroll
    ld hl, Sky
    ld b, SCENE_HEIGHT
.line:
    ld a, [hl+]
    ldh [rBCPS], a
    ld a, [hl+]
    ldh [rBCPD], a
    ld a, [hl+]
    ldh [rBCPD], a
    ld a, [de]
    ldh [rSCX], a
    inc de
    xor a
    ldh [rIF], a
    halt
    dec b
    jr nz, .line
    ret

; fade lines, palette, red, green, blue: takes colour 0 of a palette from where the last fade ended to this colour.
MACRO fade
    FOR line, \1
        db AUTO_INCREMENT | \2 * 8
        dw (red + (\3 - red) * line / \1) | (green + (\4 - green) * line / \1) << 5 | (blue + (\5 - blue) * line / \1) << 10
    ENDR
    DEF red = \3
    DEF green = \4
    DEF blue = \5
ENDM

Sky:
    DEF red = 4
    DEF green = 4
    DEF blue = 14
    fade 32, 0, 22, 10, 19
    fade 8, 1, 28, 13, 17
    fade 18, 2, 31, 24, 12
    fade 38, 2, 31, 24, 12      ; below the horizon, where no line uses this palette
    ASSERT @ - Sky == SCENE_HEIGHT * 3

SceneTiles: INCBIN "scene.tiles"
.end:
    ASSERT @ - SceneTiles > $800 && @ - SceneTiles <= $1000, "the scene must have 129 to 256 different tiles"
SceneMap: INCBIN "scene.map"
.end:
SceneAttributes: INCBIN "scene.attributes"
.end:
ScenePalettes: INCBIN "scene.palettes"
.end:
