; The cartridge of the fixtures. Its states belong to these exact bytes, so it must never change.
;
; It fills its memories from the buttons held at power-on, then sums them in every frame.

DEF SEED EQU $FF90
DEF SUM EQU $FF91
DEF FRAMES EQU $FF92

Start:
    ld a, $10 :: ldh [rP1], a
    ldh a, [rP1] :: ldh a, [rP1] :: cpl :: and $0F :: ldh [SEED], a
:   ldh a, [rLY] :: cp 144 :: jr c, :-
    xor a :: ldh [rLCDC], a :: ldh [FRAMES], a
    ld a, $0A :: ld [$0000], a
    ld a, 2 :: ld [$4000], a :: ld [$2000], a
    ld a, 3 :: ldh [rSVBK], a
    ld h, $80
:   call FillPage :: inc h :: bit 5, h :: jr z, :-
    ld h, $A0 :: call FillPage
    ld h, $C0 :: call FillPage
    ld h, $D0 :: call FillPage

    ld a, $80 :: ldh [rBCPS], a
    ld b, 64
:   ld a, [hl+] :: ldh [rBCPD], a :: dec b :: jr nz, :-
    ld a, $1B :: ldh [rBGP], a
    ldh a, [SEED] :: ldh [rSCX], a
    ld a, $91 :: ldh [rLCDC], a

    ld a, $F0 :: ldh [rNR22], a
    ld a, $86 :: ldh [rNR24], a
    ld a, $01 :: ldh [rIE], a
    ei

Frame:
    halt
    ld a, [$4000]
    ld h, $A0 :: call SumPage
    ld h, $C0 :: call SumPage
    ld h, $D0 :: call SumPage
    ldh [SUM], a
    ld hl, FRAMES :: inc [hl]
    jr Frame

FillPage:
    ld l, 0
    ldh a, [SEED]
:   rlca :: add l :: xor h :: ld [hl], a :: inc l :: jr nz, :-
    ret

SumPage:
    ld l, 0
:   rlca :: add [hl] :: inc l :: jr nz, :-
    ret

SECTION "vblank", ROM0[$40]
    reti

SECTION "mark", ROMX[$4000], BANK[2]
    db $5A
