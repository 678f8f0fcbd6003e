//! What each processor supplies, so that one assembler, one runner and one panel serve them all.
//!
//! This is the contract. It names no processor: the list of those is in `processor/mod.rs`.

use std::ops::Range;

use super::calling::{CallingSequence, Lockstep, Site};
use super::contents::{Contents, Form};
use super::footprint::Footprint;
use super::location::{Location, Part};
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
    /// The cells of memory: words, or bytes on a micro.
    pub(super) cells: u32,
    pub(super) address: Form,
    pub(super) cell: Form,
    /// The radix and width of the word that it computes in.
    pub(super) word: (u32, u32),
    /// The first is the address of the next instruction.
    pub(super) registers: &'static [(&'static str, Form)],
    /// Together they make up each register that has any.
    pub(super) parts: &'static [Part],
    /// The cells that an address stands for when it is read as a number, and nothing says how many.
    pub(super) usual_cells: u32,
    /// The register that a subroutine usually leaves its result in.
    pub(super) result: &'static str,
    /// The stack pointer, which a caller puts back after each call.
    pub(super) stack: Option<usize>,
    /// A register that counts fetches whether or not the program looks at it.
    pub(super) refresh: Option<usize>,
    /// Where a main program comes to if it returns with nothing on the stack.
    pub(super) monitor: Option<u32>,
    /// `None` if there is no room for it.
    pub(super) call: fn(&Site) -> Option<CallingSequence>,
    /// The word for a number that is written with a point.
    pub(super) floating: Option<fn(&str) -> Result<u64>>,
    /// Where a program starts if it has no `ORG`.
    pub(super) origin: u32,
    /// The instructions that take a few seconds to emulate.
    pub(super) patience: u64,
    /// What each instruction does, as `meanings.rs` reads it.
    pub(super) meanings: &'static str,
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

    pub(super) fn has_bytes(&self) -> bool {
        self.cell == Form::Hex(8)
    }

    #[inline]
    pub(super) fn form(&self, location: Location) -> Form {
        match location {
            Location::Memory(_) => self.cell,
            Location::Register(number) => self.registers[number].1,
            Location::Part(Part { bits: 1, .. }) => Form::LAMP,
            Location::Part(part) => Form::Hex(part.bits),
        }
    }

    pub(super) fn name(&self, location: Location) -> String {
        match location {
            Location::Memory(address) => self.print_address(address),
            Location::Register(number) => self.registers[number].0.to_owned(),
            Location::Part(part) => part.name.to_owned(),
        }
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

    /// A register, or a part of one. A flag also answers to what it means, as `carry`.
    pub(super) fn location(&self, name: &str) -> Result<Location> {
        let is_named = |part: &&Part| {
            [Some(part.name), part.flag].into_iter().flatten().any(|known| known.eq_ignore_ascii_case(name))
        };
        let part = |error| self.parts.iter().find(is_named).map(Location::Part).ok_or(error);
        self.register(name).map(Location::Register).or_else(part)
    }

    /// Every register, as its least parts where it has any.
    pub(super) fn least_parts(&self) -> Vec<Location> {
        let holds = |outer: &Part, inner: &Part| {
            outer.register == inner.register && outer.bits > inner.bits && outer.mask() & inner.mask() != 0
        };
        let mut locations = Vec::new();
        for number in 0..self.registers.len() {
            let parts = self.parts.iter().filter(|part| part.register == number);
            let before = locations.len();
            locations
                .extend(parts.filter(|part| !self.parts.iter().any(|inner| holds(part, inner))).map(Location::Part));
            if locations.len() == before {
                locations.push(Location::Register(number));
            }
        }
        locations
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
    gave_output: bool,
}

impl Probe {
    pub(super) const IDLE: Self = Self { watched: u32::MAX, stored: (0, 0), ticks: 0, gave_output: false };

    /// Notes a store, which must be the last thing that its instruction does.
    #[inline]
    pub(super) fn store(&mut self, address: u32) -> Step {
        self.stored = (address, 1);
        if address == self.watched { Err(Reason::Output) } else { Ok(()) }
    }

    /// Notes one of the bytes that an instruction stores. `stored` grows to cover them all, until it is taken.
    #[inline]
    pub(super) fn store_byte(&mut self, address: u32) {
        let (first, length) = if self.stored.1 == 0 { (address, 1) } else { self.stored };
        let (first, end) = (first.min(address), (first + length).max(address + 1));
        self.stored = (first, end - first);
        self.gave_output |= address == self.watched;
    }

    /// How an instruction that stores by [`Self::store_byte`] ends.
    #[inline]
    pub(super) fn finish(&mut self) -> Step {
        if !self.gave_output {
            return Ok(());
        }
        self.gave_output = false;
        Err(Reason::Output)
    }
}

/// How an instruction ended: quietly, or with a reason to stop.
pub(super) type Step = std::result::Result<(), Reason>;

/// A processor with its memory. Registers are numbered as in [`Architecture::registers`].
pub(super) trait Processor: Duplicate + Send + Sync {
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

    #[inline]
    fn get(&self, location: Location) -> u64 {
        match location {
            Location::Memory(address) => self.read(address),
            Location::Register(number) => self.register(number),
            Location::Part(part) => (self.register(part.register) & part.mask()) >> part.low,
        }
    }

    fn set(&mut self, location: Location, value: u64) {
        match location {
            Location::Memory(address) => self.write(address, value),
            Location::Register(number) => self.set_register(number, value),
            Location::Part(part) => {
                let others = self.register(part.register) & !part.mask();
                self.set_register(part.register, others | value << part.low);
            }
        }
    }

    /// How many instructions the latest one counts as. It is asked once after each.
    #[inline]
    fn take_count(&mut self) -> u64 {
        1
    }

    /// Runs up to `budget` instructions, and says how many were begun.
    fn run(&mut self, budget: u64) -> (u64, Option<Stop>) {
        run_steps(self, budget, |_, _| false)
    }

    /// The same, but coming to any of `ends` is a [`Reason::Breakpoint`].
    fn run_to(&mut self, budget: u64, ends: &Range<u32>) -> (u64, Option<Stop>) {
        run_steps(self, budget, |processor, _| ends.contains(&processor.counter()))
    }

    /// The same again, noting where it goes and what it stores to.
    fn run_noting(&mut self, budget: u64, ends: &Range<u32>, footprint: &mut Footprint) -> (u64, Option<Stop>) {
        self.probe_mut().stored = (0, 0);
        run_steps(self, budget, |processor, from| {
            footprint.note(from, processor.counter(), std::mem::take(&mut processor.probe_mut().stored));
            ends.contains(&processor.counter())
        })
    }

    /// Makes the calls from each of `states` in copies of this machine, and says which copies met the anchor. `None`,
    /// with the states as they were, if it has no quicker way than one copy after another.
    fn call_in_lockstep(&self, _job: &Lockstep, _states: &mut [Vec<u64>]) -> Option<Vec<bool>> {
        None
    }
}

pub(super) trait Duplicate {
    fn duplicate(&self) -> Box<dyn Processor>;
}

impl<P: Processor + Clone + 'static> Duplicate for P {
    fn duplicate(&self) -> Box<dyn Processor> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Processor> {
    fn clone(&self) -> Self {
        self.as_ref().duplicate()
    }
}

/// `has_arrived` is asked after each instruction, with the address of that.
#[inline(always)]
pub(super) fn run_steps<P: Processor + ?Sized>(
    processor: &mut P,
    budget: u64,
    mut has_arrived: impl FnMut(&mut P, u32) -> bool,
) -> (u64, Option<Stop>) {
    let mut done = 0;
    while done < budget {
        let address = processor.counter();
        let outcome = processor.step();
        done += processor.take_count();
        let arrival = has_arrived(processor, address).then_some(Reason::Breakpoint);
        if let Some(reason) = outcome.err().or(arrival) {
            return (done.min(budget), Some(Stop { reason, address }));
        }
    }
    (budget, None)
}
