//! SingleStepTests' `sm83`: one instruction at a time on flat memory, with every bus cycle checked.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result};
use fourshade_machine::cpu::{Activity, Bus, Cpu, Fetch, Flags, Ime, Registers, Stop};
use serde_json::Value;

#[derive(Debug, PartialEq)]
enum Cycle {
    Read(u16, u8),
    Write(u16, u8),
    Idle,
}

#[derive(Default)]
struct FlatBus {
    memory: HashMap<u16, u8>,
    cycles: Vec<Cycle>,
}

impl Bus for FlatBus {
    fn fetch(&mut self, address: u16) -> Fetch {
        Fetch { opcode: self.read(address), interrupt_pending: false }
    }

    fn read(&mut self, address: u16) -> u8 {
        let value = self.memory.get(&address).copied().unwrap_or(0);
        self.cycles.push(Cycle::Read(address, value));
        value
    }

    fn write(&mut self, address: u16, value: u8) {
        self.memory.insert(address, value);
        self.cycles.push(Cycle::Write(address, value));
    }

    fn idle(&mut self) {
        self.cycles.push(Cycle::Idle);
    }

    fn idle_at(&mut self, _address: u16) {
        self.idle();
    }

    fn choose_interrupt(&mut self) -> Option<u8> {
        None
    }

    fn acknowledge_interrupt(&mut self, _number: u8) {}

    fn halt(&mut self) -> bool {
        true
    }

    fn stop(&mut self) -> Stop {
        Stop { skips_next_byte: false, sleeps: true }
    }

    fn sleep(&mut self) -> bool {
        self.idle();
        false
    }
}

fn number(value: &Value) -> u16 {
    value.as_u64().unwrap_or(0) as u16
}

fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn console(state: &Value) -> (Registers, Ime, HashMap<u16, u8>) {
    let pair = |high: &str, low: &str| number(&state[high]) << 8 | number(&state[low]);
    let registers = Registers {
        a: number(&state["a"]) as u8,
        f: Flags::from_byte(number(&state["f"]) as u8),
        bc: pair("b", "c"),
        de: pair("d", "e"),
        hl: pair("h", "l"),
        sp: number(&state["sp"]),
        pc: number(&state["pc"]),
    };
    let ime = match (number(&state["ime"]), number(&state["ei"])) {
        (0, 0) => Ime::Off,
        (0, _) => Ime::TurningOn,
        _ => Ime::On,
    };
    (registers, ime, items(&state["ram"]).map(|cell| (number(&cell[0]), number(&cell[1]) as u8)).collect())
}

fn cycle(entry: &Value) -> Cycle {
    let (address, value) = (number(&entry[0]), number(&entry[1]) as u8);
    match entry[2].as_str() {
        Some("r-m") => Cycle::Read(address, value),
        Some("-wm") => Cycle::Write(address, value),
        _ => Cycle::Idle,
    }
}

fn passes(test: &Value) -> bool {
    let (registers, ime, memory) = console(&test["initial"]);
    let cycles: Vec<Cycle> = items(&test["cycles"]).map(cycle).collect();
    let (mut cpu, mut bus) = (Cpu::new(registers), FlatBus { memory, cycles: Vec::new() });
    cpu.ime = ime;
    cpu.step(&mut bus);
    // The cases for HALT and STOP go on for some cycles of sleep.
    while cpu.activity == Activity::Asleep && bus.cycles.len() < cycles.len() {
        cpu.step(&mut bus);
    }
    bus.cycles == cycles && (cpu.registers, cpu.ime, bus.memory) == console(&test["final"])
}

/// Runs one opcode's file, and returns how many of how many cases passed.
pub(crate) fn run_file(path: &Path) -> Result<(usize, usize)> {
    let tests: Vec<Value> =
        serde_json::from_slice(&std::fs::read(path)?).with_context(|| format!("cannot read {}", path.display()))?;
    Ok((tests.iter().filter(|test| passes(test)).count(), tests.len()))
}
