//! The Game Boy's address map, clock, interrupts, timer, DMA, serial port and joypad.
