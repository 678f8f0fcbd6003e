//! The Intel 8086: its documented instructions, less port I/O.
//!
//! It has eight general registers, four segment registers, IP and FLAGS. An address is 16 times a segment plus an
//! offset, modulo 2^20. At power-on here every segment is 0 and SP is FFFE. Time is counted in clocks at 5 MHz, from
//! the counts in Intel's "The 8086 Family User's Manual", with no allowance for the prefetch queue.

mod alu;
mod calling;
mod decode;
mod encode;
mod execute;
mod fetch;
mod forms;

use crate::cpu::Reason;
use crate::cpu::architecture::{Architecture, Probe, Processor, Step};
use crate::cpu::contents::Form;
use crate::cpu::location::Part;
use fetch::{BYTES, Memory, Recent, linear};

const WORD: Form = Form::Hex(16);

#[rustfmt::skip]
pub(super) static ARCHITECTURE: Architecture = Architecture {
    cells: BYTES,
    address: Form::Hex(20),
    cell: Form::Hex(8),
    word: (2, 16),
    registers: &[
        ("IP", WORD), ("AX", WORD), ("CX", WORD), ("DX", WORD), ("BX", WORD), ("SP", WORD), ("BP", WORD),
        ("SI", WORD), ("DI", WORD), ("ES", WORD), ("CS", WORD), ("SS", WORD), ("DS", WORD), ("FLAGS", WORD),
    ],
    parts: &[
        Part::low_byte("AL", 1), Part::high_byte("AH", 1), Part::low_byte("CL", 2), Part::high_byte("CH", 2),
        Part::low_byte("DL", 3), Part::high_byte("DH", 3), Part::low_byte("BL", 4), Part::high_byte("BH", 4),
        Part::flag("CF", "carry", 13, 0), Part::flag("PF", "parity", 13, 2), Part::flag("AF", "auxiliary", 13, 4),
        Part::flag("ZF", "zero", 13, 6), Part::flag("SF", "sign", 13, 7), Part::flag("TF", "trap", 13, 8),
        Part::flag("IF", "interrupt", 13, 9), Part::flag("DF", "direction", 13, 10), Part::flag("OF", "overflow", 13, 11),
    ],
    usual_cells: 2,
    result: "AX",
    stack: Some(1 + SP),
    refresh: None,
    monitor: None,
    call: calling::sequence,
    floating: None,
    origin: 0x100,
    patience: 50_000_000,
    meanings: include_str!("meanings.txt"),
    mnemonics: encode::mnemonics,
    encode: encode::encode,
    disassemble: decode::disassemble,
    constant: |byte| format!("DB {}", decode::hex(byte as u16)),
    power_on: |_| Box::new(Machine { chip: I8086::new(), recent: Recent::new() }),
};

const AX: usize = 0;
const CX: usize = 1;
const DX: usize = 2;
const BX: usize = 3;
const SP: usize = 4;
const BP: usize = 5;
const SI: usize = 6;
const DI: usize = 7;

const ES: usize = 0;
const CS: usize = 1;
const SS: usize = 2;
const DS: usize = 3;

/// The bits of FLAGS.
mod flag {
    pub(super) const CARRY: u16 = 1;
    pub(super) const PARITY: u16 = 1 << 2;
    pub(super) const AUXILIARY: u16 = 1 << 4;
    pub(super) const ZERO: u16 = 1 << 6;
    pub(super) const SIGN: u16 = 1 << 7;
    pub(super) const TRAP: u16 = 1 << 8;
    pub(super) const INTERRUPT: u16 = 1 << 9;
    pub(super) const DIRECTION: u16 = 1 << 10;
    pub(super) const OVERFLOW: u16 = 1 << 11;

    /// The other bits cannot be changed.
    pub(super) fn fixed(flags: u16) -> u16 {
        const CHANGEABLE: u16 = CARRY | PARITY | AUXILIARY | ZERO | SIGN | TRAP | INTERRUPT | DIRECTION | OVERFLOW;
        const ALWAYS_SET: u16 = 0xF002;
        flags & CHANGEABLE | ALWAYS_SET
    }
}

#[derive(Clone)]
struct I8086 {
    memory: Box<Memory>,
    general: [u16; 8],
    segments: [u16; 4],
    ip: u16,
    flags: u16,
    /// Not in the chip: how often this instruction repeated.
    repetitions: u64,
    probe: Probe,
}

impl I8086 {
    fn new() -> Self {
        let general = std::array::from_fn(|number| if number == SP { 0xFFFE } else { 0 });
        let memory = vec![0; BYTES as usize].try_into().expect("it has that many bytes");
        let flags = flag::fixed(0);
        Self { memory, general, segments: [0; 4], ip: 0, flags, repetitions: 0, probe: Probe::IDLE }
    }

    fn is(&self, flag: u16) -> bool {
        self.flags & flag != 0
    }

    fn set(&mut self, flag: u16, on: bool) {
        self.flags = self.flags & !flag | if on { flag } else { 0 };
    }
}

/// The chip with its memory, and beside it what spares decoding.
#[derive(Clone)]
struct Machine {
    chip: I8086,
    recent: Recent,
}

impl Processor for Machine {
    #[inline(always)]
    fn step(&mut self) -> Step {
        let trapped = self.chip.is(flag::TRAP);
        let order = self.recent.at(&self.chip.memory, self.chip.segments[CS], self.chip.ip);
        self.chip.execute(order.ok_or(Reason::Unimplemented)?)?;
        if trapped {
            self.chip.interrupt(execute::SINGLE_STEP)?;
        }
        self.chip.probe.finish()
    }

    /// Repetitions use up the budget too, or a loop of REP instructions would outlast any step limit.
    #[inline]
    fn take_count(&mut self) -> u64 {
        if self.chip.repetitions == 0 { 1 } else { std::mem::take(&mut self.chip.repetitions) }
    }

    fn read(&self, address: u32) -> u64 {
        self.chip.memory[(address % BYTES) as usize].into()
    }

    fn write(&mut self, address: u32, cell: u64) {
        self.chip.memory[address as usize] = cell as u8;
    }

    fn register(&self, number: usize) -> u64 {
        u64::from(match number {
            0 => self.chip.ip,
            1..=8 => self.chip.general[number - 1],
            9..=12 => self.chip.segments[number - 9],
            _ => self.chip.flags,
        })
    }

    fn set_register(&mut self, number: usize, value: u64) {
        match number {
            0 => self.chip.ip = value as u16,
            1..=8 => self.chip.general[number - 1] = value as u16,
            9..=12 => self.chip.segments[number - 9] = value as u16,
            _ => self.chip.flags = flag::fixed(value as u16),
        }
    }

    fn counter(&self) -> u32 {
        linear(self.chip.segments[CS], self.chip.ip)
    }

    fn jump(&mut self, address: u32) {
        self.chip.segments[CS] = (address >> 4) as u16 & 0xF000;
        self.chip.ip = address as u16;
    }

    fn overflowed(&self) -> bool {
        self.chip.is(flag::OVERFLOW)
    }

    fn probe(&self) -> &Probe {
        &self.chip.probe
    }

    fn probe_mut(&mut self) -> &mut Probe {
        &mut self.chip.probe
    }

    fn nanoseconds_a_tick(&self) -> u64 {
        200
    }
}
