//! Game Boy cartridges: headers, mappers, clocks and battery saves.
