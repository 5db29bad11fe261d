use fourshade_tiles::*;

fn hex(text: &str) -> Vec<u8> {
    text.split(' ').map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

fn tile(rows: &str) -> Tile {
    let indices: Vec<u8> = rows.chars().filter_map(|c| c.to_digit(16)).map(|digit| digit as u8).collect();
    Tile(std::array::from_fn(|y| std::array::from_fn(|x| indices[y * 8 + x])))
}

fn random_bytes(random: &mut fastrand::Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| random.u8(..)).collect()
}

/// Tile `n` is filled with index `n`.
fn numbered(format: Format, count: u8) -> Vec<u8> {
    format.encode(&(0..count).map(|n| Tile([[n; 8]; 8])).collect::<Vec<_>>())
}

/// The top left pixel of every tile.
fn corners(canvas: &Canvas) -> Vec<u8> {
    canvas.pixels.chunks(canvas.width).step_by(8).flat_map(|row| row.iter().step_by(8).copied()).collect()
}

/// A row of tiles, each striped with its colours.
fn striped(tiles: &[&[Option<Colour>]]) -> Canvas<Option<Colour>> {
    let row: Vec<_> = tiles.iter().flat_map(|colours| (0..8).map(|x| colours[x % colours.len()])).collect();
    Canvas { width: row.len(), height: 8, pixels: row.repeat(8) }
}

fn grey(level: u8) -> Option<Colour> {
    Some(Colour([level; 3]))
}

fn red(level: u8) -> Option<Colour> {
    Some(Colour([level, 0, 0]))
}

fn indexed(picture: &Canvas<Option<Colour>>, banks: Banks) -> Result<Canvas, Error> {
    Palettes::choose(picture, banks)?.apply(picture)
}

#[test]
fn worked_examples_decode_and_encode() {
    let sixteen = "01230124 45670124 89AB0124 CDEF0124 00000124 11111248 22222480 44444800";
    let examples = [
        (
            Format::Planar2,
            "3C 7E 42 42 42 42 42 42 7E 5E 7E 0A 7C 56 38 7C",
            "02333320 03000030 03000030 03000030 03133330 01113130 03131320 02333200",
        ),
        (
            Format::Planar2,
            "01 7C 01 FC 00 C0 18 D8 18 D8 00 C0 00 00 C0 00",
            "02222201 22222201 22000000 22033000 22033000 22000000 00000000 11000000",
        ),
        (
            Format::Planar4,
            "54 32 01 00 54 32 F1 00 54 32 01 F0 54 32 F1 F0 04 02 01 00 F8 04 02 01 00 F8 04 02 00 00 F8 04",
            sixteen,
        ),
        (
            Format::Packed4,
            "01 23 01 24 45 67 01 24 89 AB 01 24 CD EF 01 24 00 00 01 24 11 11 12 48 22 22 24 80 44 44 48 00",
            sixteen,
        ),
        (
            Format::Gba4,
            "10 32 10 42 54 76 10 42 98 BA 10 42 DC FE 10 42 00 00 10 42 11 11 21 84 22 22 42 08 44 44 84 00",
            sixteen,
        ),
    ];
    for (format, bytes, rows) in examples {
        assert_eq!(format.decode(&hex(bytes)), [tile(rows)], "{format:?}");
        assert_eq!(format.encode(&[tile(rows)]), hex(bytes), "{format:?}");
    }
    assert_eq!(Format::Gba8.encode(&[tile(sixteen)]), tile(sixteen).indices());
}

#[test]
fn any_bytes_survive_a_sheet() {
    let mut random = fastrand::Rng::with_seed(1);
    for format in Format::ALL.repeat(40) {
        let (columns, rows) = (random.usize(1..6), random.usize(1..6));
        let bytes = random_bytes(&mut random, columns * rows * format.tile_bytes());
        let sheet = Canvas::sheet(&format.decode(&bytes), columns);
        let cut = Tileset::cut(&sheet, Banks::single(format), Merge::Nothing).unwrap();
        assert_eq!(format.encode(&cut.tiles), bytes);
    }
}

#[test]
fn merged_tiles_and_their_map_give_the_picture_back() {
    let mut random = fastrand::Rng::with_seed(2);
    for format in [Format::Planar2, Format::Gba4].repeat(5) {
        let (banks, size) = (Banks::of_map(format), [random.usize(20..70), random.usize(2..40)]);
        let originals = random_bytes(&mut random, 5 * format.tile_bytes());
        let cell = |place| Cell {
            tile: place % 5,
            bank: 0,
            palette: random.u8(..banks.count as u8),
            flip_x: random.bool(),
            flip_y: random.bool(),
        };
        let map = Map { width: size[0], height: size[1], cells: (0..size[0] * size[1]).map(cell).collect() };
        let picture = map.draw(format, &originals, 0).unwrap();

        let cut = Tileset::cut(&picture, banks, Merge::Mirrors).unwrap();
        assert_eq!(cut.tiles.len(), 5);
        assert!(Tileset::cut(&picture, banks, Merge::Duplicates).unwrap().tiles.len() > 5);
        let stored = if format.is_gba() {
            Map::from_gba_regular(&cut.map.to_gba_regular(0).unwrap(), size)
        } else {
            let (numbers, attributes) = cut.map.to_game_boy(0, true).unwrap();
            Map::from_game_boy(&numbers, Some(&attributes), Addressing::Unsigned, size)
        };
        assert_eq!(stored.unwrap().draw(format, &format.encode(&cut.tiles), 0).unwrap(), picture);
    }
}

#[test]
fn signed_numbers_count_from_the_third_block() {
    assert_eq!([0, 127, 128, 255].map(|number| Addressing::Signed.slot(number)), [256, 383, 128, 255]);
    assert_eq!([0, 200, 300].map(|slot| Addressing::Signed.number(slot)), [None, Some(200), Some(44)]);
    assert_eq!([0, 200, 300].map(|slot| Addressing::Unsigned.number(slot)), [Some(0), Some(200), None]);
}

#[test]
fn attributes_choose_bank_palette_and_flips() {
    let mut vram = vec![0; 0x4000];
    vram[0x3010] = 0x80;
    let map = Map::from_game_boy(&[1], Some(&[0xFD]), Addressing::Signed, [1, 1]).unwrap();
    let mut expected = vec![5 * 4; 64];
    expected[63] += 1;
    assert_eq!(map.draw(Format::Planar2, &vram, 0x2000).unwrap().pixels, expected);
    assert_eq!(map.draw(Format::Planar2, &vram[..0x2000], 0x2000), Err(Error::MissingTile { column: 0, row: 0 }));
}

#[test]
fn regular_maps_come_in_blocks_and_affine_maps_do_not() {
    let blocks: Vec<u8> = (0..4u16).flat_map(|block| (block | 0x2400).to_le_bytes().repeat(1024)).collect();
    let map = Map::from_gba_regular(&blocks, [64, 64]).unwrap();
    assert_eq!([31, 32, 32 * 64, 32 * 64 + 32].map(|place| map.cells[place].tile), [0, 1, 2, 3]);
    assert!(map.cells[0].flip_x && !map.cells[0].flip_y);
    assert_eq!(corners(&map.draw(Format::Gba4, &numbered(Format::Gba4, 4), 0).unwrap())[31..33], [0, 0x21]);
    assert!(matches!(Map::from_gba_regular(&blocks[1..], [64, 64]), Err(Error::MapTooShort { needed: 8192, .. })));

    let affine = Map::from_gba_affine(&[3, 2, 1, 0], [2, 2]).unwrap();
    assert_eq!(corners(&affine.draw(Format::Gba8, &numbered(Format::Gba8, 4), 0).unwrap()), [3, 2, 1, 0]);
}

#[test]
fn sprite_numbers_step_by_32_bytes_at_either_depth() {
    let bytes = numbered(Format::Gba8, 64);
    let layout = |arrangement| SpriteLayout { format: Format::Gba8, arrangement, columns: 2, rows: 2, first_tile: 4 };
    assert_eq!(corners(&layout(Arrangement::OneDimensional).draw(&bytes, 2, 1)), [2, 3, 4, 5, 6, 7, 8, 9]);
    assert_eq!(corners(&layout(Arrangement::TwoDimensional).draw(&bytes, 2, 1)), [2, 3, 18, 19, 4, 5, 20, 21]);
    assert_eq!(layout(Arrangement::OneDimensional).count_in(bytes.len()), 15);
}

#[test]
fn greys_keep_their_level_and_colours_go_from_light_to_dark() {
    let first_row = |colours: &[_]| indexed(&striped(&[colours]), Banks::single(Format::Planar2)).unwrap().pixels;
    assert_eq!(first_row(&[grey(0), grey(255)])[..2], [3, 0]);
    assert_eq!(first_row(&[grey(96), grey(192)])[..2], [2, 1]);
    assert_eq!(first_row(&[grey(10), grey(0), grey(20)])[..3], [1, 2, 0]);
    assert_eq!(first_row(&[red(50), None, red(200)])[..3], [2, 0, 1]);
    assert_eq!(first_row(&[grey(255), None])[..2], [1, 0]);
}

#[test]
fn a_colourful_picture_gets_several_palettes() {
    let picture = striped(&[&[red(8), red(16)], &[grey(0), grey(80), grey(160), grey(240)], &[red(16), red(99)]]);
    let palettes = Palettes::choose(&picture, Banks::of_map(Format::Planar2)).unwrap();
    let colours = palettes.colours();
    let shown: Vec<_> = palettes.apply(&picture).unwrap().pixels.iter().map(|&i| Some(colours[i as usize])).collect();
    assert_eq!((colours.len(), shown), (8, picture.pixels));
}

#[test]
fn errors_name_the_tile() {
    let banks = Banks::single(Format::Planar2);
    let message = |picture| indexed(&picture, banks).unwrap_err().to_string();
    let five = [red(1), red(2), red(3), red(4), red(5)];
    assert!(message(striped(&[&five[..4], &five])).starts_with("tile 1 (at x 8, y 0) has 5 colours"));
    assert!(message(striped(&[&five[..4], &five[..1], &five[4..]])).starts_with("tile 2 (at x 16, y 0) has too many"));
    assert!(message(Canvas { width: 16, height: 12, pixels: vec![None; 192] }).contains("tile 2 (at x 0, y 8)"));
    assert!(message(Canvas { width: 20, height: 8, pixels: vec![None; 160] }).contains("tile 2 (at x 16, y 0)"));

    let sheet = Canvas::sheet(&[Tile::default(), Tile([[4; 8]; 8])], 1);
    let error = Tileset::cut(&sheet, banks, Merge::Nothing).unwrap_err();
    assert!(error.to_string().starts_with("tile 1 (at x 0, y 8) has too many colours"));
}
