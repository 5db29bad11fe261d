//! The packets of BGB's link protocol, version 1.4.

use fourshade_machine::cable::Outgoing;

pub(super) const PACKET_SIZE: usize = 8;
pub(super) const OUR_VERSION: [u8; 3] = [1, 4, 0];

const VERSION: u8 = 1;
const JOYPAD: u8 = 101;
const BYTE: u8 = 104;
const ANSWER: u8 = 105;
const SYNC: u8 = 106;
const STATUS: u8 = 108;
const LEAVING: u8 = 109;

const RUNNING: u8 = 1 << 0;
const PAUSED: u8 = 1 << 1;

/// Emulated time in 31 bits, two dots to the unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Timestamp(u32);

impl Timestamp {
    const MASK: u32 = 0x7FFF_FFFF;

    pub(super) fn at(dot: u64) -> Timestamp {
        Timestamp((dot / 2) as u32 & Self::MASK)
    }

    pub(super) fn dots_since(self, earlier: Timestamp) -> u64 {
        2 * u64::from(self.0.wrapping_sub(earlier.0) & Self::MASK)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Packet {
    Version([u8; 3]),
    Status {
        paused: bool,
    },
    /// From the side that has the clock.
    Byte(Outgoing, Timestamp),
    /// The other side's byte, or nothing if it had no transfer armed.
    Answer(Option<u8>),
    Time(Timestamp),
    /// Remote control of the buttons, which we do not allow.
    Joypad,
    Leaving,
}

impl Packet {
    pub(super) fn decode([command, first, second, third, time @ ..]: [u8; PACKET_SIZE]) -> Option<Packet> {
        let time = Timestamp(u32::from_le_bytes(time));
        Some(match command {
            VERSION => Packet::Version([first, second, third]),
            STATUS => Packet::Status { paused: first & PAUSED != 0 },
            BYTE => Packet::Byte(Outgoing { byte: first, control: second }, time),
            ANSWER => Packet::Answer(Some(first)),
            SYNC if first == 0 => Packet::Time(time),
            SYNC => Packet::Answer(None),
            JOYPAD => Packet::Joypad,
            LEAVING => Packet::Leaving,
            _ => return None,
        })
    }

    pub(super) fn encode(self) -> [u8; PACKET_SIZE] {
        let (head, time) = match self {
            Packet::Version([major, minor, patch]) => ([VERSION, major, minor, patch], 0),
            Packet::Status { paused } => ([STATUS, if paused { RUNNING | PAUSED } else { RUNNING }, 0, 0], 0),
            Packet::Byte(outgoing, time) => ([BYTE, outgoing.byte, outgoing.control, 0], time.0),
            Packet::Answer(Some(byte)) => ([ANSWER, byte, 0x80, 0], 0),
            Packet::Answer(None) => ([SYNC, 1, 0, 0], 0),
            Packet::Time(time) => ([SYNC, 0, 0, 0], time.0),
            Packet::Joypad => ([JOYPAD, 0, 0, 0], 0),
            Packet::Leaving => ([LEAVING, 0, 0, 0], 0),
        };
        (u64::from(time) << 32 | u64::from(u32::from_le_bytes(head))).to_le_bytes()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_is_measured_across_the_wrap() {
        let wrap = 1 << 32;
        assert_eq!(Timestamp::at(wrap + 10), Timestamp(5));
        assert_eq!(Timestamp::at(wrap + 10).dots_since(Timestamp::at(wrap - 20)), 30);
    }
}
