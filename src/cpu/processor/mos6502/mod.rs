//! The MOS Technology 6502: the 151 documented operation codes of the NMOS chip.
//!
//! | Register | Holds |
//! |---|---|
//! | A, X, Y | the accumulator and two index registers, of 8 bits each |
//! | S | the low byte of the stack's address, which is in page 1 |
//! | P | the flags N, V, D, I, Z and C |
//! | PC | the address of the next instruction |
//!
//! Memory is 65,536 bytes. S starts at FF, where programs put it. Time is counted in clocks at 1 MHz, as in the
//! "MCS6500 Microcomputer Family Programming Manual".

mod alu;
mod execute;
mod opcodes;
mod text;

use crate::cpu::architecture::{Architecture, Probe, Processor, Step};
use crate::cpu::calling::{CallingSequence, Site};
use crate::cpu::contents::Form;
use crate::cpu::location::Part;

const BYTES: usize = 1 << 16;
const BYTE: Form = Form::Hex(8);

#[rustfmt::skip]
pub(super) static ARCHITECTURE: Architecture = Architecture {
    cells: BYTES as u32,
    address: Form::Hex(16),
    cell: BYTE,
    word: (2, 16),
    registers: &[("PC", Form::Hex(16)), ("A", BYTE), ("X", BYTE), ("Y", BYTE), ("S", BYTE), ("P", BYTE)],
    parts: &[
        Part::low_byte("SP", 4),
        Part::flag("C", "carry", 5, 0), Part::flag("Z", "zero", 5, 1), Part::flag("I", "interrupt", 5, 2),
        Part::flag("D", "decimal", 5, 3), Part::flag("V", "overflow", 5, 6), Part::flag("N", "negative", 5, 7),
    ],
    usual_cells: 1,
    result: "A",
    stack: Some(4),
    refresh: None,
    // RTS adds 1 to what it finds.
    monitor: Some(1),
    call,
    floating: None,
    origin: 0x600,
    patience: 200_000_000,
    meanings: include_str!("meanings.txt"),
    mnemonics: || opcodes::Op::NAMES.to_vec(),
    encode: text::encode,
    disassemble: text::disassemble,
    constant: |byte| format!(".byte ${byte:02X}"),
    power_on: |_| Box::new(Mos6502::new()),
};

/// The bits of P.
mod flag {
    pub(super) const CARRY: u8 = 1;
    pub(super) const ZERO: u8 = 1 << 1;
    pub(super) const INTERRUPT: u8 = 1 << 2;
    pub(super) const DECIMAL: u8 = 1 << 3;
    /// It is only ever seen on the stack, where it shows that an instruction put P there.
    pub(super) const BREAK: u8 = 1 << 4;
    /// It always reads as 1.
    pub(super) const UNUSED: u8 = 1 << 5;
    pub(super) const OVERFLOW: u8 = 1 << 6;
    pub(super) const NEGATIVE: u8 = 1 << 7;
}

/// `JSR ENTRY`, just below the vectors, where a real machine has ROM and so no program keeps anything.
fn call(site: &Site) -> Option<CallingSequence> {
    const JSR: u8 = 0x20;
    const JMP: u8 = 0x4C;
    let start = site.room(0xFFF0, 6)?;
    let order = |code: u8, address: u32| [code, address as u8, (address >> 8) as u8];
    Some(CallingSequence::in_bytes(start, &order(JSR, site.entry), &order(JMP, start)))
}

#[derive(Clone)]
struct Mos6502 {
    memory: Box<[u8; BYTES]>,
    pc: u16,
    a: u8,
    x: u8,
    y: u8,
    s: u8,
    p: u8,
    probe: Probe,
}

impl Mos6502 {
    fn new() -> Self {
        Self { memory: Box::new([0; BYTES]), pc: 0, a: 0, x: 0, y: 0, s: 0xFF, p: flag::UNUSED, probe: Probe::IDLE }
    }

    #[inline]
    fn is(&self, flag: u8) -> bool {
        self.p & flag != 0
    }

    #[inline]
    fn set_flag(&mut self, flag: u8, on: bool) {
        self.p = self.p & !flag | if on { flag } else { 0 };
    }

    fn set_flags(&mut self, byte: u8) {
        self.p = byte & !flag::BREAK | flag::UNUSED;
    }
}

impl Processor for Mos6502 {
    #[inline(always)]
    fn step(&mut self) -> Step {
        self.execute()?;
        self.probe.finish()
    }

    fn read(&self, address: u32) -> u64 {
        self.memory[address as usize % BYTES].into()
    }

    fn write(&mut self, address: u32, cell: u64) {
        self.memory[address as usize] = cell as u8;
    }

    #[inline]
    fn register(&self, number: usize) -> u64 {
        if number == 0 { self.pc.into() } else { [self.a, self.x, self.y, self.s, self.p][number - 1].into() }
    }

    fn set_register(&mut self, number: usize, value: u64) {
        match number {
            0 => self.pc = value as u16,
            1 => self.a = value as u8,
            2 => self.x = value as u8,
            3 => self.y = value as u8,
            4 => self.s = value as u8,
            _ => self.set_flags(value as u8),
        }
    }

    fn overflowed(&self) -> bool {
        self.is(flag::OVERFLOW)
    }

    fn probe(&self) -> &Probe {
        &self.probe
    }

    fn probe_mut(&mut self) -> &mut Probe {
        &mut self.probe
    }

    fn nanoseconds_a_tick(&self) -> u64 {
        1000
    }
}
