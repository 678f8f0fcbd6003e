//! The Zilog Z80: its documented instructions, less port I/O, and the undocumented SLL and halves of IX and IY.
//!
//! | Register | Holds |
//! |---|---|
//! | AF | the accumulator, and the flags S, Z, H, P/V, N and C |
//! | BC, DE, HL | three pairs, each of which is also two registers of 8 bits |
//! | AF', BC', DE', HL' | a second set, which EX and EXX bring forward |
//! | IX, IY, SP, PC | two index registers, the stack pointer and the address of the next instruction |
//! | I, R, IM, IFF1, IFF2 | the interrupt vector, the count of fetches, the interrupt mode and its two enables |
//!
//! Memory is 65,536 bytes, and every register starts at 0. Time is counted in T-states at 4 MHz, as in the "Z80 CPU
//! User Manual": 4 to fetch an operation code, 3 for any other byte, and some more inside the chip. Bits 3 and 5 of F,
//! which the manual leaves undefined, are copied from the result.

mod alu;
mod bus;
mod execute;
mod forms;
mod prefixed;
mod text;

use crate::cpu::architecture::{Architecture, Probe, Processor, Step};
use crate::cpu::calling::{CallingSequence, Site};
use crate::cpu::contents::Form;
use crate::cpu::location::Part;

const BYTES: usize = 1 << 16;
const PAIR: Form = Form::Hex(16);

// The pairs, by their places in `Z80::pairs` and among the registers.
const PC: usize = 0;
const SP: usize = 1;
const AF: usize = 2;
const BC: usize = 3;
const DE: usize = 4;
const HL: usize = 5;
const IX: usize = 6;
const IY: usize = 7;
/// From a pair to its twin in the second set.
const PRIMED: usize = 6;
const PAIRS: usize = 12;

#[rustfmt::skip]
pub(super) static ARCHITECTURE: Architecture = Architecture {
    cells: BYTES as u32,
    address: PAIR,
    cell: Form::Hex(8),
    word: (2, 16),
    registers: &[
        ("PC", PAIR), ("SP", PAIR), ("AF", PAIR), ("BC", PAIR), ("DE", PAIR), ("HL", PAIR), ("IX", PAIR), ("IY", PAIR),
        ("AF'", PAIR), ("BC'", PAIR), ("DE'", PAIR), ("HL'", PAIR),
        ("I", Form::Hex(8)), ("R", Form::Hex(8)), ("IM", Form::Letter("012")), ("IFF1", Form::LAMP), ("IFF2", Form::LAMP),
    ],
    parts: &[
        Part::high_byte("A", AF), Part::low_byte("F", AF), Part::low_byte("C", BC), Part::high_byte("B", BC),
        Part::low_byte("E", DE), Part::high_byte("D", DE), Part::low_byte("L", HL), Part::high_byte("H", HL),
        Part::low_byte("IXL", IX), Part::high_byte("IXH", IX), Part::low_byte("IYL", IY), Part::high_byte("IYH", IY),
        Part::flag("CF", "carry", AF, 0), Part::flag("NF", "subtract", AF, 1), Part::flag("PF", "parity", AF, 2),
        Part::flag("XF", "bit 3", AF, 3), Part::flag("HF", "half-carry", AF, 4), Part::flag("YF", "bit 5", AF, 5),
        Part::flag("ZF", "zero", AF, 6), Part::flag("SF", "sign", AF, 7),
        Part::high_byte("A'", AF + PRIMED), Part::low_byte("F'", AF + PRIMED),
        Part::low_byte("C'", BC + PRIMED), Part::high_byte("B'", BC + PRIMED),
        Part::low_byte("E'", DE + PRIMED), Part::high_byte("D'", DE + PRIMED),
        Part::low_byte("L'", HL + PRIMED), Part::high_byte("H'", HL + PRIMED),
    ],
    usual_cells: 1,
    result: "A",
    stack: Some(SP),
    refresh: Some(PAIRS + 1),
    monitor: Some(0),
    call,
    floating: None,
    origin: 0,
    patience: 200_000_000,
    meanings: include_str!("meanings.txt"),
    mnemonics: text::mnemonics,
    encode: text::encode,
    disassemble: text::disassemble,
    constant: |byte| format!("DB {}", text::hex(byte, 2)),
    power_on: |_| Box::new(Z80::new()),
};

/// The bits of F.
mod flag {
    pub(super) const CARRY: u8 = 1;
    pub(super) const SUBTRACT: u8 = 1 << 1;
    /// Even parity after logic, and overflow after arithmetic.
    pub(super) const PARITY: u8 = 1 << 2;
    pub(super) const HALF_CARRY: u8 = 1 << 4;
    pub(super) const ZERO: u8 = 1 << 6;
    pub(super) const SIGN: u8 = 1 << 7;
    pub(super) const UNDEFINED: u8 = 1 << 3 | 1 << 5;
}

/// `CALL ENTRY`, below as much stack as a subroutine is likely to use.
fn call(site: &Site) -> Option<CallingSequence> {
    const CALL: u8 = 0xCD;
    const JR: u8 = 0x18;
    const BACK_OVER_BOTH: i8 = -5;
    let [low, high, ..] = site.entry.to_le_bytes();
    Some(CallingSequence::in_bytes(site.room(0xFDF0, 5)?, &[CALL, low, high], &[JR, BACK_OVER_BOTH as u8]))
}

#[derive(Clone)]
struct Z80 {
    memory: Box<[u8; BYTES]>,
    pairs: [u16; PAIRS],
    i: u8,
    r: u8,
    interrupt_mode: u8,
    enables: [bool; 2],
    probe: Probe,
}

impl Z80 {
    fn new() -> Self {
        let memory = Box::new([0; BYTES]);
        Self { memory, pairs: [0; PAIRS], i: 0, r: 0, interrupt_mode: 0, enables: [false; 2], probe: Probe::IDLE }
    }
}

impl Processor for Z80 {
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
        match number.checked_sub(PAIRS) {
            None => self.pairs[number].into(),
            Some(other) => {
                [self.i, self.r, self.interrupt_mode, self.enables[0].into(), self.enables[1].into()][other].into()
            }
        }
    }

    fn set_register(&mut self, number: usize, value: u64) {
        match number.checked_sub(PAIRS) {
            None => self.pairs[number] = value as u16,
            Some(0) => self.i = value as u8,
            Some(1) => self.r = value as u8,
            Some(2) => self.interrupt_mode = value as u8,
            Some(enable) => self.enables[enable - 3] = value != 0,
        }
    }

    /// P/V cannot tell an overflow from even parity, so it is no indicator.
    fn overflowed(&self) -> bool {
        false
    }

    fn probe(&self) -> &Probe {
        &self.probe
    }

    fn probe_mut(&mut self) -> &mut Probe {
        &mut self.probe
    }

    fn nanoseconds_a_tick(&self) -> u64 {
        250
    }
}
