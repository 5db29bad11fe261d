use fourshade_cartridge::{CartridgeError, MapperKind, RomPatch};

use super::*;

fn mapper_of(rom: Vec<u8>) -> MapperKind {
    Cartridge::new(rom, None).unwrap().mapper()
}

#[test]
fn the_size_comes_from_the_file_and_is_padded() {
    let mut rom = image(0x19, 0, 3);
    rom[0x148] = 0x77;
    let mut cartridge = Cartridge::new(rom, None).unwrap();
    let banks = [2, 3, 6].map(|bank| {
        cartridge.write_rom(0, 0x2000, bank);
        cartridge.read_rom(0x4000)
    });
    assert_eq!(banks, [2, 0xFF, 2]);
}

#[test]
fn a_large_rom_that_denies_its_mapper_is_banked_unless_overruled() {
    for (mapper, bank) in [(None, 5), (Some(MapperKind::Plain), 1)] {
        let mut cartridge = Cartridge::new(image(0x00, 0, 8), mapper).unwrap();
        cartridge.write_rom(0, 0x2000, 5);
        assert_eq!(cartridge.read_rom(0x4000), bank);
    }
}

#[test]
fn look_alikes_are_told_apart() {
    assert_eq!(mapper_of(image(0x10, 3, 128)), MapperKind::Mbc3);
    assert_eq!(mapper_of(image(0x10, 5, 128)), MapperKind::Mbc30);
    assert_eq!(mapper_of(image(0x01, 0, 64)), MapperKind::Mbc1);

    let mut multicart = image(0x01, 0, 64);
    (multicart[0x105], multicart[0x4_0105]) = (1, 1);
    assert_eq!(mapper_of(multicart), MapperKind::Mbc1Multicart);
}

#[test]
fn an_mmm01_dump_with_its_menu_first_starts_in_the_menu() {
    let mut cartridge = Cartridge::new(image(0x0B, 0, 8), None).unwrap();
    assert_eq!(cartridge.read_rom(0x0000), 0);
    cartridge.write_rom(0, 0x0000, 0x40);
    assert_eq!(cartridge.read_rom(0x0000), 2);
}

#[test]
fn a_mapper_that_is_not_emulated_is_named() {
    let error = |code| Cartridge::new(image(code, 0, 2), None).err().unwrap();
    assert!(error(0xFD).to_string().contains("TAMA5"));
    assert_eq!(error(0x42), CartridgeError::UnknownMapper(0x42));
}

#[test]
fn every_mapper_can_be_asked_for_by_name() {
    for mapper in MapperKind::ALL {
        assert_eq!(mapper.keyword().to_uppercase().parse(), Ok(mapper));
    }
    assert!("mbc9".parse::<MapperKind>().unwrap_err().contains("wisdom-tree"));
}

#[test]
fn a_game_genie_code_follows_the_address_and_its_compare_value_picks_the_bank() {
    let mut cartridge = cartridge(0x19, 0);
    cartridge.set_rom_patches(&[RomPatch { address: 0x4000, value: 99, compare: Some(2) }]);
    let banks = [1, 2].map(|bank| {
        cartridge.write_rom(0, 0x2000, bank);
        cartridge.read_rom(0x4000)
    });
    assert_eq!(banks, [1, 99]);
    cartridge.set_rom_patches(&[]);
    assert_eq!(cartridge.read_rom(0x4000), 2);
}
