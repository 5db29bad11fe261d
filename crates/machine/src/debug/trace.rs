//! Running under observation, for a host with no user to stop for.

use super::Registers;
use super::spy::Deed;
use crate::GameBoy;

/// The CPU just before an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TraceEntry {
    pub registers: Registers,
    /// The memory from PC on.
    pub bytes: [u8; 4],
}

impl GameBoy {
    /// Like [`GameBoy::run_until`], and adds every instruction that runs to `trace`. With `until_ld_b_b` it ends just
    /// after one, and then gives true.
    pub fn run_observed(&mut self, dot: u64, until_ld_b_b: bool, mut trace: Option<&mut Vec<TraceEntry>>) -> bool {
        let mut has_met_ld_b_b = false;
        while self.now() < dot && !has_met_ld_b_b {
            let entry = trace.is_some().then(|| self.trace_entry());
            let step = self.spied_step(dot);
            if let (Some(trace), Deed::Instruction { .. }) = (&mut trace, step.deed) {
                trace.extend(entry);
            }
            has_met_ld_b_b = until_ld_b_b && step.is_source_breakpoint();
        }
        self.mmu.catch_up();
        has_met_ld_b_b
    }

    fn trace_entry(&mut self) -> TraceEntry {
        let registers = self.registers();
        TraceEntry { registers, bytes: [0, 1, 2, 3].map(|offset| self.peek(registers.pc.wrapping_add(offset))) }
    }
}
