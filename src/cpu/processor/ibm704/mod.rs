//! The IBM 704, and the 709 and 7090 as they run its programs.
//!
//! | Register | Holds |
//! |---|---|
//! | AC | a sign, the overflow bits Q and P, and bits 1-35 |
//! | MQ | a sign and bits 1-35: the multiplier, the low half of a product, or the quotient |
//! | XR1, XR2, XR4 | 15 bits each, which the tag's bits choose; they are subtracted from an address |
//! | IC | the address of the next instruction |
//! | OVF, MQO, DVC | the AC overflow, MQ overflow and divide check indicators |
//! | SL, TM | the four sense lights, light 1 lowest; and whether transfers are trapped |
//!
//! Memory is 32,768 words. An instruction has its operation in S and 1-11, a tag in 18-20 and an address in 21-35;
//! five have a 3-bit prefix and a decrement in 3-17 instead. Time is counted in storage cycles.

mod arithmetic;
mod calling;
mod constants;
mod execute;
mod floating;
mod lockstep;
mod opcodes;
mod text;
mod words;

use std::mem::ManuallyDrop;

use crate::cpu::Stop;
use crate::cpu::architecture::{Architecture, Probe, Processor, Step, run_steps};
use crate::cpu::calling::Lockstep;
use crate::cpu::contents::Form;
use crate::machine::Model;
pub(in crate::cpu) use constants::DecimalItem;
pub(crate) use floating::float_value;
use opcodes::Op;
pub(in crate::cpu) use text::fields as fields_of_704;
use words::{Accumulator, Indexes, Word36};

const WORDS: usize = 1 << 15;

pub(super) static ARCHITECTURE: Architecture = SHARED;
/// The 709's and the 7090's language has a star for an indirect address.
pub(super) static WITH_INDIRECTION: Architecture =
    Architecture { mnemonics: text::mnemonics::<true>, disassemble: text::disassemble::<true>, ..SHARED };

const SHARED: Architecture = Architecture {
    cells: WORDS as u32,
    address: Form::Octal(15),
    cell: Form::SignedOctal(36),
    word: (2, 35),
    registers: &[
        ("IC", Form::Octal(15)),
        ("AC", Form::SignedOctal(38)),
        ("MQ", Form::SignedOctal(36)),
        ("XR1", Form::Octal(15)),
        ("XR2", Form::Octal(15)),
        ("XR4", Form::Octal(15)),
        ("OVF", Form::LAMP),
        ("MQO", Form::LAMP),
        ("DVC", Form::LAMP),
        ("SL", Form::Octal(4)),
        ("TM", Form::LAMP),
    ],
    parts: &[],
    usual_cells: 1,
    result: "AC",
    stack: None,
    refresh: None,
    monitor: None,
    call: calling::sequence,
    floating: Some(|text| DecimalItem::read(text).map(|item| item.0)),
    origin: 0o100,
    patience: 1_000_000_000,
    meanings: include_str!("meanings.txt"),
    mnemonics: text::mnemonics::<false>,
    encode: text::encode,
    disassemble: text::disassemble::<false>,
    constant: |word| format!("OCT {word:012o}"),
    power_on: |model| Box::new(Ibm704::new(model)),
};

/// What the orders read and write: all of memory, or in [`lockstep`] only the word that an order names.
trait Storage {
    fn word(&self, address: u64) -> Word36;
    fn word_mut(&mut self, address: u64) -> &mut Word36;
}

impl Storage for Vec<Word36> {
    #[inline(always)]
    fn word(&self, address: u64) -> Word36 {
        self[address as usize % WORDS]
    }

    #[inline(always)]
    fn word_mut(&mut self, address: u64) -> &mut Word36 {
        &mut self[address as usize % WORDS]
    }
}

#[derive(Clone)]
struct Ibm704<S = Vec<Word36>> {
    model: Model,
    decoder: &'static [Op; 4096],
    memory: S,
    ic: u64,
    ac: Accumulator,
    mq: Word36,
    xr: Indexes,
    ac_overflow: bool,
    mq_overflow: bool,
    divide_check: bool,
    /// In trapping mode a transfer leaves its own address in word 0 and goes to word 1.
    trapping: bool,
    /// Sense lights 1 to 4, a bit each.
    lights: u8,
    probe: Probe,
}

impl Ibm704 {
    fn new(model: Model) -> Self {
        static DECODERS: [[Op; 4096]; 2] = [opcodes::decoder(false), opcodes::decoder(true)];
        Self {
            model,
            decoder: &DECODERS[usize::from(model != Model::Ibm704)],
            memory: vec![Word36::default(); WORDS],
            ic: 0,
            ac: Accumulator::default(),
            mq: Word36::default(),
            xr: Indexes::default(),
            ac_overflow: false,
            mq_overflow: false,
            divide_check: false,
            trapping: false,
            lights: 0,
            probe: Probe::IDLE,
        }
    }
}

impl Processor for Ibm704 {
    #[inline(always)]
    fn step(&mut self) -> Step {
        self.execute()
    }

    /// Works on a local copy, with every instruction inlined, so that the registers can live in the host's.
    fn run(&mut self, budget: u64) -> (u64, Option<Stop>) {
        let memory = std::mem::take(&mut self.memory);
        assert_eq!(memory.len(), WORDS);
        let mut local = ManuallyDrop::new(Self { memory, probe: self.probe.clone(), ..*self });
        let outcome = run_steps(&mut *local, budget, |_, _| false);
        *self = ManuallyDrop::into_inner(local);
        outcome
    }

    fn call_in_lockstep(&self, job: &Lockstep, states: &mut [Vec<u64>]) -> Option<Vec<bool>> {
        lockstep::call(self, job, states)
    }

    fn read(&self, address: u32) -> u64 {
        self.memory.word(address.into()).0
    }

    fn write(&mut self, address: u32, cell: u64) {
        self.memory[address as usize] = Word36(cell);
    }

    #[inline]
    fn register(&self, number: usize) -> u64 {
        match number {
            0 => self.ic,
            1 => self.ac.0,
            2 => self.mq.0,
            3..=5 => self.xr.get(1 << (number - 3)),
            6 => self.ac_overflow.into(),
            7 => self.mq_overflow.into(),
            8 => self.divide_check.into(),
            9 => self.lights.into(),
            _ => self.trapping.into(),
        }
    }

    fn set_register(&mut self, number: usize, value: u64) {
        match number {
            0 => self.ic = value,
            1 => self.ac = Accumulator(value),
            2 => self.mq = Word36(value),
            3..=5 => self.xr.set(1 << (number - 3), value),
            6 => self.ac_overflow = value != 0,
            7 => self.mq_overflow = value != 0,
            8 => self.divide_check = value != 0,
            9 => self.lights = value as u8,
            _ => self.trapping = value != 0,
        }
    }

    fn overflowed(&self) -> bool {
        self.ac_overflow || self.mq_overflow
    }

    fn probe(&self) -> &Probe {
        &self.probe
    }

    fn probe_mut(&mut self) -> &mut Probe {
        &mut self.probe
    }

    fn nanoseconds_a_tick(&self) -> u64 {
        if self.model == Model::Ibm7090 { 2180 } else { 12_000 }
    }
}
