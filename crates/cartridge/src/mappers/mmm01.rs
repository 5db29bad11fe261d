//! MMM01: a menu fences off one game's share of the memories, and the chip then acts as an MBC1 inside the fence.

use super::{Chip, Mapping, RamAccess, ram_key_if, unlocks_ram};

/// Until a game is chosen every bank line is high, which shows the last 32 KiB.
const MENU_BANK: usize = 0x1FE;

/// Bit 6, which is a switch in three of the four registers.
const SWITCH: u8 = 0x40;

#[derive(Clone, Default)]
pub(crate) struct Mmm01 {
    // The MBC1's registers.
    ram_enabled: bool,
    rom_bank_low: u8,
    ram_bank_low: u8,
    advanced_mode: bool,

    // The fence, which only the menu can move.
    game_is_mapped: bool,
    rom_bank_mid: u8,
    rom_bank_high: u8,
    ram_bank_high: u8,
    /// The bits of `rom_bank_low` and `ram_bank_low` that choose the game, and so ignore writes.
    rom_bank_mask: u8,
    ram_bank_mask: u8,
    mode_is_locked: bool,
    /// Swaps `ram_bank_low` with `rom_bank_mid`, for a game that is wired like an MBC1 with a large ROM.
    multiplex: bool,
}

fourshade_state::persist!(Mmm01 {
    ram_enabled, rom_bank_low in 0..=0x1F, ram_bank_low in 0..=3, advanced_mode, game_is_mapped, rom_bank_mid in 0..=3,
    rom_bank_high in 0..=3, ram_bank_high in 0..=3, rom_bank_mask in 0..=0x1E, ram_bank_mask in 0..=3, mode_is_locked,
    multiplex
});

impl Mmm01 {
    fn write_fence(&mut self, address: u16, value: u8) {
        let switch = value & SWITCH != 0;
        match address {
            0x0000..=0x1FFF => (self.ram_bank_mask, self.game_is_mapped) = (value >> 4 & 3, switch),
            0x2000..=0x3FFF => self.rom_bank_mid = value >> 5 & 3,
            0x4000..=0x5FFF => {
                (self.ram_bank_high, self.rom_bank_high, self.mode_is_locked) =
                    (value >> 2 & 3, value >> 4 & 3, switch);
            }
            _ => (self.rom_bank_mask, self.multiplex) = (value >> 1 & 0x1E, switch),
        }
    }
}

impl Chip for Mmm01 {
    fn write_register(&mut self, _now: u64, address: u16, value: u8) {
        let merge = |old: u8, mask: u8| old & mask | value & !mask;
        match address {
            0x0000..=0x1FFF => self.ram_enabled = unlocks_ram(value),
            0x2000..=0x3FFF => self.rom_bank_low = merge(self.rom_bank_low, self.rom_bank_mask) & 0x1F,
            0x4000..=0x5FFF => self.ram_bank_low = merge(self.ram_bank_low, self.ram_bank_mask) & 0x03,
            _ if self.mode_is_locked => {}
            _ => self.advanced_mode = value & 1 != 0,
        }
        if !self.game_is_mapped {
            self.write_fence(address, value);
        }
    }

    fn mapping(&self) -> Mapping {
        // As on an MBC1, the simple mode keeps the game's own two bits away from $0000-$3FFF and from RAM.
        let by_mode = if self.advanced_mode { self.ram_bank_low } else { self.ram_bank_low & self.ram_bank_mask };
        let (first_mid, second_mid, ram_low) = match self.multiplex {
            true => (by_mode, self.ram_bank_low, self.rom_bank_mid),
            false => (self.rom_bank_mid, self.rom_bank_mid, by_mode),
        };
        let bank = |mid: u8, low: u8| usize::from(self.rom_bank_high) << 7 | usize::from(mid << 5 | low);
        let asks_for_first_bank = self.rom_bank_low & !self.rom_bank_mask == 0;
        let rom = match self.game_is_mapped {
            true => Mapping::rom_banks(
                bank(first_mid, self.rom_bank_low & self.rom_bank_mask),
                bank(second_mid, self.rom_bank_low | u8::from(asks_for_first_bank)),
            ),
            false => Mapping::rom_banks(MENU_BANK, MENU_BANK + 1),
        };
        rom.with_ram_bank(self.ram_bank_high << 2 | ram_low, RamAccess::open_if(self.ram_enabled))
    }

    /// In this order, no lock is set before the register that it guards.
    fn register_writes(&self) -> Vec<(u16, u8)> {
        let switch = |is_on: bool| if is_on { SWITCH } else { 0 };
        let banks = self.rom_bank_high << 4 | self.ram_bank_high << 2 | self.ram_bank_low;
        vec![
            (0x2000, self.rom_bank_mid << 5 | self.rom_bank_low),
            (0x6000, switch(self.multiplex) | self.rom_bank_mask << 1 | u8::from(self.advanced_mode)),
            (0x4000, switch(self.mode_is_locked) | banks),
            (0x0000, switch(self.game_is_mapped) | self.ram_bank_mask << 4 | ram_key_if(self.ram_enabled)),
        ]
    }

    fn power_cycle(&mut self, _now: u64) {
        *self = Mmm01::default();
    }
}
