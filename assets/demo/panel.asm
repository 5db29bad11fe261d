; The window at the bottom: two lines of text in a proportional font, and a picture of the buttons.

DEF PANEL_MAP EQU $9C00
DEF PANEL_PALETTE EQU 7
DEF PANEL_BGP EQU %11010010     ; colour 0 is a button's face, so it is not the lightest here

; The tiles at $8000 are the objects', then these.
DEF TEXT_TILES EQU 32
DEF PANEL_TILES EQU TEXT_TILES + 2 * 20

SECTION "Panel", ROM0
LoadPanel:
    ld a, SCENE_HEIGHT
    ldh [rWY], a
    ld a, 7
    ldh [rWX], a
    copy $8000 + PANEL_TILES * 16, PanelTiles, PanelTiles.end

    ; Each cell of the top two rows gets a tile of its own, for the text to be drawn on.
    ld hl, PANEL_MAP
    ld de, PanelMap
    ld c, 0
.row:
    ld b, 20
.cell:
    ld a, c
    add TEXT_TILES
    cp PANEL_TILES
    jr c, .put
    ld a, [de]
    add PANEL_TILES
.put:
    ld [hl+], a
    inc de
    inc c
    dec b
    jr nz, .cell
    ld a, l
    add 32 - 20
    ld l, a
    cp 6 * 32
    jr nz, .row

    ld hl, $8000 + TEXT_TILES * 16
    ld bc, 2 * 20 * 16
.blank:
    ld a, $FF
    ld [hl+], a
    dec bc
    ld a, b
    or c
    jr nz, .blank
    ld de, Text
    ld hl, $8000 + TEXT_TILES * 16 + 1          ; clearing the high plane turns colour 3 into the bright 1
    call DrawLine
    ld hl, $8000 + (TEXT_TILES + 20) * 16       ; and clearing the low one, into the soft 2
    call DrawLine

    ldh a, [IsCgb]
    and 1
    ret z
    ldh [rVBK], a
    ld hl, PANEL_MAP
.attribute:
    ld [hl], PANEL_PALETTE
    inc l
    jr nz, .attribute
    xor a
    ldh [rVBK], a
    ld a, PANEL_PALETTE * 8
    ld hl, PanelPalette
    ld bc, 8 << 8 | LOW(rBCPS)
    jp LoadPalettes

; Called in the HBlank above the panel.
ShowPanel:
    ld a, PANEL_LCDC
    ldh [rLCDC], a
    ld a, PANEL_BGP
    ldh [rBGP], a
    ret

; Draws the line at DE on the row of tiles at HL, and leaves DE at the next line.
DrawLine:
    ld a, [de]
    ld c, a
.character:
    inc de
    ld a, [de]
    cp END_OF_LINE
    jr z, .done
    push de
    push hl
    call DrawCharacter
    pop hl
    pop de
    jr .character
.done:
    inc de
    ret

; Draws character A at pixel C of the row of tiles at HL, and moves C past it.
DrawCharacter:
    push hl
    call TimesSixteen
    ld de, Font
    add hl, de
    ld d, h
    ld e, l
    ld a, c
    REPT 3
        srl a
    ENDR
    call TimesSixteen
    ld a, c
    pop bc
    add hl, bc
    ld c, a

    ld b, %10000000             ; gathers the columns that have ink; a space is one wide
.row:
    ld a, [de]
    or b
    ld b, a
    ld a, [de]
    call DrawRow
    inc de
    inc de
    inc hl
    inc hl
    ld a, l
    and %1110
    jr nz, .row
.advance:
    inc c
    sla b
    jr nz, .advance
    inc c
    ret

; Clears the bits of A, shifted right by C modulo 8, at HL and in the next tile.
DrawRow:
    push bc
    push hl
    ld b, a
    ld a, c
    and 7
    ld c, 0
    jr z, .draw
.shift:
    srl b
    rr c
    dec a
    jr nz, .shift
.draw:
    ld a, b
    xor [hl]
    ld [hl], a
    ld a, c
    ld bc, 16
    add hl, bc
    xor [hl]
    ld [hl], a
    pop hl
    pop bc
    ret

; HL = A * 16
TimesSixteen:
    ld h, 0
    ld l, a
    REPT 4
        add hl, hl
    ENDR
    ret

CHARMAP "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz.,:! ", 0
DEF END_OF_LINE EQU $FF

; Each line starts with its left margin in pixels.
Text:
    db 6, "Press O to open a game, or drop one.", END_OF_LINE
    db 41, "Esc shows the menu.", END_OF_LINE

Font: INCBIN "font.sheet"
PanelTiles: INCBIN "panel.tiles"
.end:
    ASSERT PANEL_TILES * 16 + @ - PanelTiles <= $800, "the panel has too many different tiles"
PanelMap: INCBIN "panel.map"
PanelPalette: INCBIN "panel.palettes"
