//! The names of the hardware registers.

/// Pan Docs' names with the customary `r` in front, in order of address. Every program can use them.
#[rustfmt::skip]
pub const REGISTERS: &[(&str, u16)] = &[
    ("rP1", 0xFF00), ("rJOYP", 0xFF00), ("rSB", 0xFF01), ("rSC", 0xFF02), ("rDIV", 0xFF04),
    ("rTIMA", 0xFF05), ("rTMA", 0xFF06), ("rTAC", 0xFF07), ("rIF", 0xFF0F), ("rNR10", 0xFF10),
    ("rNR11", 0xFF11), ("rNR12", 0xFF12), ("rNR13", 0xFF13), ("rNR14", 0xFF14), ("rNR21", 0xFF16),
    ("rNR22", 0xFF17), ("rNR23", 0xFF18), ("rNR24", 0xFF19), ("rNR30", 0xFF1A), ("rNR31", 0xFF1B),
    ("rNR32", 0xFF1C), ("rNR33", 0xFF1D), ("rNR34", 0xFF1E), ("rNR41", 0xFF20), ("rNR42", 0xFF21),
    ("rNR43", 0xFF22), ("rNR44", 0xFF23), ("rNR50", 0xFF24), ("rNR51", 0xFF25), ("rNR52", 0xFF26),
    ("rWAVE", 0xFF30), ("rLCDC", 0xFF40), ("rSTAT", 0xFF41), ("rSCY", 0xFF42), ("rSCX", 0xFF43),
    ("rLY", 0xFF44), ("rLYC", 0xFF45), ("rDMA", 0xFF46), ("rBGP", 0xFF47), ("rOBP0", 0xFF48),
    ("rOBP1", 0xFF49), ("rWY", 0xFF4A), ("rWX", 0xFF4B), ("rKEY0", 0xFF4C), ("rKEY1", 0xFF4D),
    ("rVBK", 0xFF4F), ("rBANK", 0xFF50), ("rHDMA1", 0xFF51), ("rHDMA2", 0xFF52), ("rHDMA3", 0xFF53),
    ("rHDMA4", 0xFF54), ("rHDMA5", 0xFF55), ("rRP", 0xFF56), ("rBCPS", 0xFF68), ("rBCPD", 0xFF69),
    ("rOCPS", 0xFF6A), ("rOCPD", 0xFF6B), ("rOPRI", 0xFF6C), ("rSVBK", 0xFF70), ("rPCM12", 0xFF76),
    ("rPCM34", 0xFF77), ("rIE", 0xFFFF),
];
