//! What each processor supplies, so that one assembler, one runner and one panel serve them all.
//!
//! This is the contract. It names no processor: the list of those is in `processor/mod.rs`.

use super::contents::{Contents, Form};
use super::statement::Statement;
use super::stop::{Reason, Stop};
use crate::error::excerpt;
use crate::machine::Model;
use crate::word::WordSize;
use crate::{Error, Result};

/// Memory, as a disassembler sees it.
pub(super) type Fetch<'a> = &'a dyn Fn(u32) -> u64;

/// The fixed facts of a processor, and its assembly language.
pub(super) struct Architecture {
    /// The cells of memory: words, or bytes on the 8086.
    pub(super) cells: u32,
    pub(super) address: Form,
    pub(super) cell: Form,
    /// The radix and width of the word that it computes in.
    pub(super) word: (u32, u32),
    /// The first is the address of the next instruction.
    pub(super) registers: &'static [(&'static str, Form)],
    /// Where a program starts if it has no `ORG`.
    pub(super) origin: u32,
    /// The instructions that take a few seconds to emulate.
    pub(super) patience: u64,
    /// With the directives that make constants.
    pub(super) mnemonics: fn() -> Vec<&'static str>,
    pub(super) encode: fn(&Statement) -> Result<Vec<u64>>,
    /// The instruction at an address and its length, if what is there reads as one.
    pub(super) disassemble: fn(Fetch, u32) -> Option<(String, u32)>,
    /// The directive for one cell of data.
    pub(super) constant: fn(u64) -> String,
    pub(super) power_on: fn(Model) -> Box<dyn Processor>,
}

impl Architecture {
    pub(super) fn word_size(&self) -> WordSize {
        WordSize::positional(self.word.0, self.word.1)
    }

    pub(super) fn print_address(&self, address: u32) -> String {
        Contents::new(self.address, address.into()).to_string()
    }

    pub(super) fn parse_address(&self, text: &str) -> Result<u32> {
        let address = self.address.parse(text).ok().filter(|&address| address < self.cells.into());
        address.map(|address| address as u32).ok_or_else(|| self.no_such_address(text))
    }

    pub(super) fn no_such_address(&self, text: &str) -> Error {
        let fix =
            format!("give one from 0 to {}, in base {}", self.print_address(self.cells - 1), self.address.radix());
        Error::input(format!("`{}` is not an address on this machine", excerpt(text)), fix)
    }

    pub(super) fn register(&self, name: &str) -> Result<usize> {
        let names = || self.registers.iter().map(|(name, _)| *name);
        let counter = ["PC", "IC"].iter().any(|alias| alias.eq_ignore_ascii_case(name)).then_some(0);
        let found = names().position(|known| known.eq_ignore_ascii_case(name)).or(counter);
        found.ok_or_else(|| Error::unknown("register", name, names()))
    }
}

/// What the emulator notes of a running machine. The hardware had none of it.
#[derive(Clone, Debug)]
pub(super) struct Probe {
    /// A store here is an output.
    pub(super) watched: u32,
    /// The address and length of the latest store.
    pub(super) stored: (u32, u32),
    /// The machine's own units of time.
    pub(super) ticks: u64,
}

impl Probe {
    pub(super) const IDLE: Self = Self { watched: u32::MAX, stored: (0, 0), ticks: 0 };

    /// Notes a store, which must be the last thing that its instruction does.
    #[inline]
    pub(super) fn store(&mut self, address: u32) -> Step {
        self.stored = (address, 1);
        if address == self.watched { Err(Reason::Output) } else { Ok(()) }
    }
}

/// How an instruction ended: quietly, or with a reason to stop.
pub(super) type Step = std::result::Result<(), Reason>;

/// A processor with its memory. Registers are numbered as in [`Architecture::registers`].
pub(super) trait Processor: Send + Sync {
    fn step(&mut self) -> Step;
    fn read(&self, address: u32) -> u64;
    fn write(&mut self, address: u32, cell: u64);
    fn register(&self, number: usize) -> u64;
    fn set_register(&mut self, number: usize, value: u64);
    /// Whether an overflow indicator is on.
    fn overflowed(&self) -> bool;
    fn probe(&self) -> &Probe;
    fn probe_mut(&mut self) -> &mut Probe;
    fn nanoseconds_a_tick(&self) -> u64;

    /// The address of the next instruction.
    #[inline]
    fn counter(&self) -> u32 {
        self.register(0) as u32
    }

    fn jump(&mut self, address: u32) {
        self.set_register(0, address.into());
    }

    /// Runs up to `budget` instructions, and says how many were begun.
    fn run(&mut self, budget: u64) -> (u64, Option<Stop>) {
        run_steps(self, budget)
    }
}

#[inline(always)]
pub(super) fn run_steps(processor: &mut (impl Processor + ?Sized), budget: u64) -> (u64, Option<Stop>) {
    for done in 0..budget {
        let address = processor.counter();
        if let Err(reason) = processor.step() {
            return (done + 1, Some(Stop { reason, address }));
        }
    }
    (budget, None)
}
