; Everything that is an object: the walker, the sun, stars, birds, and the lights behind the buttons.

DEF WALKER_TILE EQU 0           ; two poses of two objects
DEF SUN_TILE EQU 8
DEF BIRD_TILE EQU 16            ; two poses
DEF LIGHT_TILE EQU 20
DEF STAR_TILE EQU 22            ; two poses

; Attributes: the CGB's palette, the DMG's second palette, and standing behind the background's colours 1 to 3.
DEF WALKER EQU 0
DEF BIRD EQU 1
DEF HEAVENLY EQU 1 | $80
DEF LIGHT EQU 2 | $10 | $80

DEF WALKER_TOP EQU 76
DEF JUMP_STEP EQU 4             ; a jump is half a turn of the wave

SECTION "Object variables", WRAM0
WalkerX: db
JumpAngle: db

SECTION "Objects", ROM0
LoadObjects:
    copy $8000, ObjectTiles, ObjectTiles.end
    ld a, 40
    ld [WalkerX], a
    ld a, %11010000
    ldh [rOBP0], a
    xor a
    ldh [rOBP1], a
    ld hl, ObjectPalettes
    ld bc, (ObjectPalettes.end - ObjectPalettes) << 8 | LOW(rOCPS)
    jp LoadPalettes

; Fills Objects, which is always the same objects in the same order.
PlaceObjects:
    ld hl, Objects
    call PlaceWalker
    call PlaceBirds
    call PlaceSky
    jp PlaceLights

; Adds an object at HL with its top left corner at C, B on the screen, tile D and attributes E.
Place:
    ld a, b
    add 16
    ld [hl+], a
    ld a, c
    add 8
    ld [hl+], a
    ld a, d
    ld [hl+], a
    ld a, e
    ld [hl+], a
    ret

; Adds an object, and gets ready for the one to the right of it in the picture.
PlaceAndAdvance:
    call Place
    ld a, c
    add 8
    ld c, a
    inc d
    inc d
    ret

; Left and right move the walker, and A makes it jump.
PlaceWalker:
    ld a, [Held]
    ld e, a
    ld a, [WalkerX]
    ld c, a
    bit BUTTON_RIGHT, e
    jr z, :+
    inc a
:   bit BUTTON_LEFT, e
    jr z, :+
    dec a
:   cp 160 - 16 + 1
    jr nc, :+
    ld [WalkerX], a

:   ld a, [JumpAngle]
    and a
    jr nz, .jumping
    bit BUTTON_A, e
    jr z, .place
.jumping:
    add JUMP_STEP
    and $7F
    ld [JumpAngle], a
.place:
    push hl
    ld hl, JumpHeights
    ld d, 0
    srl a
    srl a
    ld e, a
    add hl, de
    ld a, WALKER_TOP
    sub [hl]
    ld b, a
    pop hl

    ld a, [Frame]
    and 8
    rrca
    add WALKER_TILE
    ld d, a
    ld e, WALKER
    call PlaceAndAdvance
    jp Place

JumpHeights:
    FOR angle, 0, 128, JUMP_STEP
        db SIN(angle * 256) * 22 >> 16
    ENDR

PlaceBirds:
    FOR bird, 3
        ld a, [Frame]
        add a
        add bird * 70
        ld d, a
        call Wave
        sra a
        add 36 + bird * 5 % 8
        ld b, a
        ld a, [Frame + 1]
        rra
        ld a, [Frame]
        rra
        add 20 + bird * 11
        ld c, a
        ld a, d
        and $20
        swap a
        add BIRD_TILE
        ld d, a
        ld e, BIRD
        call Place
    ENDR
    ret

; star x, y, phase
MACRO star
    ld bc, \2 << 8 | \1
    ld a, [Frame]
    add \3
    and $60
    ld d, STAR_TILE
    jr z, :+
    ld d, STAR_TILE + 2
:   call Place
ENDM

PlaceSky:
    ld bc, 42 << 8 | 104
    ld de, SUN_TILE << 8 | HEAVENLY
    REPT 4
        call PlaceAndAdvance
    ENDR
    star 6, 4, 0
    star 48, 2, 70
    star 96, 0, 30
    star 134, 3, 100
    star 150, 19, 50
    ret

; A button's face is colour 0, so a plain square behind the window shines through it and nowhere else.
PlaceLights:
    ld de, Lights
.next:
    ld a, [de]
    and a
    ret z
    ld b, a
    ld a, [Held]
    and b
    inc de
    jr z, .placed               ; a Y of 0 is off the screen
    ld a, [de]
.placed:
    ld [hl+], a
    inc de
    ld a, [de]
    ld [hl+], a
    inc de
    ld a, LIGHT_TILE
    ld [hl+], a
    ld a, LIGHT
    ld [hl+], a
    jr .next

; light bit, x, y, columns, rows: where in the panel a button is.
MACRO light
    FOR square, \4 * \5
        db 1 << \1, 16 + SCENE_HEIGHT + \3 + square / \4 * 8, 8 + \2 + square % \4 * 8
    ENDR
ENDM

Lights:
    light 0, 28, 28, 1, 1
    light 1, 12, 28, 1, 1
    light 2, 20, 20, 1, 1
    light 3, 20, 36, 1, 1
    light 4, 132, 20, 2, 2
    light 5, 112, 28, 2, 2
    light 6, 56, 26, 2, 1
    light 7, 80, 26, 2, 1
    db 0

ObjectTiles: INCBIN "sprites.sheet"
.end:
    ASSERT @ - ObjectTiles <= TEXT_TILES * 16
ObjectPalettes: INCBIN "sprites.palettes"
.end:
