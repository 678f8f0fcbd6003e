//! The IBM 7070's fixed-point processor.
//!
//! | Register | Holds |
//! |---|---|
//! | AC1, AC2, AC3 | ten digits and a sign each, also at addresses 9991 to 9993 |
//! | OV1, OV2, OV3 | their overflow indicators |
//! | CMP | high, equal or low, from the latest compare |
//! | FOV, SGN | the field-overflow and sign-change indicators, with their switches at "sense" |
//! | IC | the address of the next instruction |
//!
//! An instruction is a sign and two digits of operation, an index word (storage 1 to 99, whose digits 2-5 are added
//! to the address), the first and last digit of a field, counted from the left, and an address. Time is counted in
//! storage cycles of 6 µs.

mod calling;
mod execute;
mod orders;
mod text;

use std::cmp::Ordering;

use self::orders::Decoded;
use crate::cpu::architecture::{Architecture, Probe, Processor, Step};
use crate::cpu::contents::Form;
use crate::cpu::decimal::Cell;

const WORDS: usize = 10_000;
/// The accumulators lie in the same space as storage, from this address up.
const AC1: usize = 9991;
const AC2: usize = AC1 + 1;
const AC3: usize = AC1 + 2;
const WORD: Form = Form::SignedDecimal("+-@");

pub(super) static ARCHITECTURE: Architecture = Architecture {
    cells: WORDS as u32,
    address: Form::Decimal(4),
    cell: WORD,
    word: (10, 10),
    registers: &[
        ("IC", Form::Decimal(4)),
        ("AC1", WORD),
        ("AC2", WORD),
        ("AC3", WORD),
        ("OV1", Form::LAMP),
        ("OV2", Form::LAMP),
        ("OV3", Form::LAMP),
        ("FOV", Form::LAMP),
        ("SGN", Form::LAMP),
        ("CMP", Form::Letter("-LEH")),
    ],
    parts: &[],
    usual_cells: 1,
    result: "AC1",
    stack: None,
    refresh: None,
    monitor: None,
    call: calling::sequence,
    floating: None,
    origin: 325,
    patience: 100_000_000,
    meanings: include_str!("meanings.txt"),
    mnemonics: text::mnemonics,
    encode: text::encode,
    disassemble: text::disassemble,
    constant: text::constant,
    power_on: |_| {
        Box::new(Ibm7070 {
            memory: vec![Cell::default(); WORDS],
            decoded: vec![Decoded::of(Cell::default()); DECODED_SLOTS],
            ic: 0,
            lamps: [false; 5],
            compared: None,
            probe: Probe::IDLE,
        })
    },
};

/// What the register CMP shows for each of its numbers.
const COMPARED: [Option<Ordering>; 4] = [None, Some(Ordering::Less), Some(Ordering::Equal), Some(Ordering::Greater)];

/// Any loop within so many words is decoded once.
const DECODED_SLOTS: usize = 1 << 9;

const FIELD_OVERFLOW: usize = 3;
const SIGN_CHANGE: usize = 4;

#[derive(Clone)]
struct Ibm7070 {
    memory: Vec<Cell>,
    ic: usize,
    /// The three overflow indicators, field overflow and sign change.
    lamps: [bool; 5],
    compared: Option<Ordering>,
    /// Not in the machine: the latest instruction at each address, modulo the length of this.
    decoded: Vec<Decoded>,
    probe: Probe,
}

impl Processor for Ibm7070 {
    #[inline(always)]
    fn step(&mut self) -> Step {
        self.execute()
    }

    fn read(&self, address: u32) -> u64 {
        self.memory[address as usize % WORDS].bits()
    }

    fn write(&mut self, address: u32, cell: u64) {
        self.memory[address as usize] = Cell::from_bits(cell);
    }

    #[inline]
    fn register(&self, number: usize) -> u64 {
        match number {
            0 => self.ic as u64,
            1..=3 => self.memory[AC1 + number - 1].bits(),
            4..=8 => self.lamps[number - 4].into(),
            _ => COMPARED.iter().position(|&shown| shown == self.compared).unwrap_or(0) as u64,
        }
    }

    fn set_register(&mut self, number: usize, value: u64) {
        match number {
            0 => self.ic = value as usize,
            1..=3 => self.memory[AC1 + number - 1] = Cell::from_bits(value),
            4..=8 => self.lamps[number - 4] = value != 0,
            _ => self.compared = COMPARED[value as usize],
        }
    }

    fn overflowed(&self) -> bool {
        self.lamps[..=FIELD_OVERFLOW].contains(&true)
    }

    fn probe(&self) -> &Probe {
        &self.probe
    }

    fn probe_mut(&mut self) -> &mut Probe {
        &mut self.probe
    }

    fn nanoseconds_a_tick(&self) -> u64 {
        6000
    }
}
