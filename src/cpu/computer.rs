//! One machine of any model: its console switches, registers and memory.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use super::architecture::{Architecture, Processor};
use super::footprint::Footprint;
use super::location::Location;
use super::processor::architecture_of;
use super::program::{Caller, Listing, Port};
use super::{Contents, Instruction, Program, Reason, Stop};
use crate::Result;
use crate::machine::Model;

/// A processor and its memory. Values are given as text, as an operator would key them in.
#[derive(Clone)]
pub struct Computer {
    model: Model,
    pub(super) architecture: &'static Architecture,
    pub(super) processor: Box<dyn Processor>,
    instructions: u64,
    port: Option<Port>,
    /// Its count is of the calls that are still to be made.
    pub(super) caller: Option<Caller>,
    /// The stack pointer, and what it holds at each call.
    stack: Option<(usize, u64)>,
    /// Coming to one of these ends a call, or else the program.
    ends: Range<u32>,
    pub(super) listing: Arc<Listing>,
    pub(crate) breakpoints: BTreeSet<u32>,
    pub(super) stops_on_overflow: bool,
}

impl Computer {
    /// A machine with clear memory and registers.
    pub fn new(model: Model) -> Self {
        let architecture = architecture_of(model);
        Self {
            model,
            architecture,
            processor: (architecture.power_on)(model),
            instructions: 0,
            port: None,
            caller: None,
            stack: None,
            ends: 0..0,
            listing: Arc::default(),
            breakpoints: BTreeSet::new(),
            stops_on_overflow: false,
        }
    }

    /// A machine with a program in it, ready at its first instruction, or at the one that calls it.
    pub fn loaded(program: &Program) -> Self {
        let mut computer = Self::new(program.model);
        let (processor, sequence) = (&mut computer.processor, program.caller.as_ref().map(|caller| &caller.sequence));
        // A deposit may have replaced a cell of the calling sequence, such as an argument.
        sequence
            .iter()
            .flat_map(|sequence| &sequence.cells)
            .for_each(|&(address, cell)| processor.write(address, cell));
        program.image.iter().for_each(|(&address, &cell)| processor.write(address, cell));
        processor.jump(program.start);
        program.registers.iter().for_each(|(&number, &value)| processor.set_register(number, value));
        if let Some(sequence) = sequence {
            processor.jump(sequence.start);
            computer.stack = computer.architecture.stack.map(|number| (number, processor.register(number)));
            computer.ends = sequence.returns.clone();
        } else {
            let exit = program.exit.filter(|exit| !program.image.contains_key(exit));
            computer.ends = exit.map_or(0..0, |exit| exit..exit + 1);
        }
        if program.caller.as_ref().is_none_or(|caller| caller.watches_stores) {
            let addresses = program.port.iter().flat_map(|port| &port.target.locations).filter_map(|at| at.address());
            processor.probe_mut().watched = addresses.max().unwrap_or(u32::MAX);
        }
        Self {
            port: program.port.clone(),
            caller: program.caller.clone(),
            listing: program.listing.clone(),
            ..computer
        }
    }

    /// The model.
    pub fn model(&self) -> Model {
        self.model
    }

    pub(crate) fn has_bytes(&self) -> bool {
        self.architecture.has_bytes()
    }

    /// Every register and indicator, by the manual's name.
    pub fn registers(&self) -> Vec<(&'static str, Contents)> {
        let names = self.architecture.registers.iter().map(|(name, _)| *name);
        names.enumerate().map(|(number, name)| (name, self.get(Location::Register(number)))).collect()
    }

    /// One register, or a half or a flag that has a name of its own.
    ///
    /// # Errors
    /// If there is none of that name.
    pub fn register(&self, name: &str) -> Result<Contents> {
        Ok(self.get(self.architecture.location(name)?))
    }

    /// Sets a register.
    ///
    /// # Errors
    /// If there is none of that name, or the value does not fit it.
    pub fn set_register(&mut self, name: &str, value: &str) -> Result<()> {
        let location = self.architecture.location(name)?;
        self.set(location, self.architecture.form(location).parse(value)?);
        Ok(())
    }

    /// One cell of memory.
    ///
    /// # Errors
    /// If the machine has no such address.
    pub fn examine(&self, address: u32) -> Result<Contents> {
        self.cell(address).map(|location| self.get(location))
    }

    /// Sets one cell of memory.
    ///
    /// # Errors
    /// If the machine has no such address, or the value does not fit.
    pub fn deposit(&mut self, address: u32, value: &str) -> Result<()> {
        let location = self.cell(address)?;
        self.set(location, self.architecture.cell.parse(value)?);
        Ok(())
    }

    fn cell(&self, address: u32) -> Result<Location> {
        if address >= self.architecture.cells {
            return Err(self.architecture.no_such_address(&self.print_address(address)));
        }
        Ok(Location::Memory(address))
    }

    pub(super) fn get(&self, location: Location) -> Contents {
        Contents::new(self.architecture.form(location), self.processor.get(location))
    }

    pub(super) fn set(&mut self, location: Location, value: u64) {
        self.processor.set(location, value);
    }

    /// The address of the next instruction.
    pub fn counter(&self) -> u32 {
        self.processor.counter()
    }

    /// Makes `address` the next instruction.
    ///
    /// # Errors
    /// If the machine has no such address.
    pub fn jump(&mut self, address: u32) -> Result<()> {
        self.cell(address)?;
        self.processor.jump(address);
        Ok(())
    }

    /// An address as the machine's manuals write it.
    pub fn print_address(&self, address: u32) -> String {
        self.architecture.print_address(address)
    }

    /// Disassembles what lies at `address`.
    pub fn instruction(&self, address: u32) -> Instruction {
        Instruction::read(self.architecture, &|address| self.processor.read(address), address)
    }

    /// Carries out one instruction.
    pub fn step(&mut self) -> Option<Stop> {
        self.advance(1)
    }

    /// Runs until something stops the machine, for at most `limit` instructions.
    pub fn run(&mut self, limit: u64) -> Stop {
        self.advance(limit).unwrap_or_else(|| Stop { reason: Reason::StepLimit, address: self.counter() })
    }

    fn advance(&mut self, mut budget: u64) -> Option<Stop> {
        let watchful = self.stops_on_overflow || !self.breakpoints.is_empty();
        if self.caller.as_ref().is_some_and(|caller| caller.count == 0) {
            return Some(Stop { reason: Reason::Halt, address: self.counter() });
        }
        while budget > 0 {
            let (address, before) = (self.counter(), self.processor.overflowed());
            let (done, mut stop) = self.run_on(if watchful { 1 } else { budget }, None);
            budget -= done;
            let has_returned = stop.is_some_and(|stop| matches!(stop.reason, Reason::Output | Reason::Breakpoint))
                && self.ends.contains(&self.counter());
            if let Some(caller) = self.caller.as_mut().filter(|_| has_returned) {
                caller.count -= 1;
                let is_last = caller.count == 0;
                if !is_last {
                    self.prepare_call();
                }
                // A return that gives no output is no stop, unless it is the last.
                if stop.take_if(|stop| stop.reason == Reason::Breakpoint).is_some() && is_last {
                    stop = Some(Stop { reason: Reason::Halt, address: self.counter() });
                }
            }
            if stop.is_some() {
                return stop;
            } else if self.stops_on_overflow && !before && self.processor.overflowed() {
                return Some(Stop { reason: Reason::Overflow, address });
            } else if self.is_at_breakpoint() {
                return Some(Stop { reason: Reason::Breakpoint, address: self.counter() });
            }
        }
        None
    }

    /// Runs to the next stop. A return is an output, unless the outputs are stores.
    #[inline]
    fn run_on(&mut self, budget: u64, footprint: Option<&mut Footprint>) -> (u64, Option<Stop>) {
        let (done, stop) = match footprint {
            Some(footprint) => self.processor.run_noting(budget, &self.ends, footprint),
            None if self.ends.is_empty() => self.processor.run(budget),
            None => self.processor.run_to(budget, &self.ends),
        };
        self.instructions += done;
        let meaning = |reason| match (reason, &self.caller) {
            (Reason::Breakpoint, Some(caller)) if !caller.watches_stores => Reason::Output,
            (Reason::Breakpoint, None) => Reason::Halt,
            (Reason::Halt, Some(_)) => Reason::NoReturn,
            (other, _) => other,
        };
        (done, stop.map(|stop| Stop { reason: meaning(stop.reason), ..stop }))
    }

    #[inline]
    fn prepare_call(&mut self) {
        if let Some(caller) = &self.caller {
            self.processor.jump(caller.sequence.start);
        }
        if let Some((number, value)) = self.stack {
            self.processor.set_register(number, value);
        }
    }

    /// Makes one call, or if nothing is called runs to the next output, within `limit` instructions.
    #[inline]
    pub(super) fn call(&mut self, limit: u64, footprint: Option<&mut Footprint>) -> std::result::Result<(), Stop> {
        self.prepare_call();
        match self.run_on(limit, footprint).1 {
            Some(Stop { reason: Reason::Output, .. }) => Ok(()),
            stop => Err(stop.unwrap_or(Stop { reason: Reason::StepLimit, address: self.counter() })),
        }
    }

    pub(crate) fn is_at_breakpoint(&self) -> bool {
        self.breakpoints.contains(&self.counter())
    }

    /// The cells written by the latest store, if there was one since the last call.
    pub(super) fn take_stored(&mut self) -> Range<u32> {
        let (address, length) = std::mem::take(&mut self.processor.probe_mut().stored);
        address..(address + length).min(self.architecture.cells)
    }

    /// The registers that differ from `before`, other than the counter, and the cells of the latest store.
    pub(super) fn changes_since(&mut self, before: Vec<(&'static str, Contents)>) -> Vec<(String, Contents)> {
        let registers = self.registers().into_iter().zip(before).skip(1).filter(|(now, then)| now != then);
        let mut changes: Vec<_> = registers.map(|((name, value), _)| (name.to_owned(), value)).collect();
        for address in self.take_stored() {
            changes.push((self.print_address(address), self.get(Location::Memory(address))));
        }
        changes
    }

    /// What the program's output now holds, if it has one of no more than 63 bits.
    pub fn output(&self) -> Option<i64> {
        let (magnitude, minus) = self.port.as_ref()?.target.read(self.architecture, self.processor.as_ref());
        i64::try_from(magnitude).ok().map(|magnitude| if minus { -magnitude } else { magnitude })
    }

    /// The time so far in the machine's own unit: storage cycles, the 650's word times, or a micro's clocks.
    pub fn cycles(&self) -> u64 {
        self.processor.probe().ticks
    }

    /// The instructions begun so far.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    /// How long the original machine would have taken. This is an estimate: see the docs on machines.
    pub fn elapsed(&self) -> Duration {
        let nanoseconds = u128::from(self.processor.probe().ticks) * u128::from(self.processor.nanoseconds_a_tick());
        Duration::new((nanoseconds / 1_000_000_000) as u64, (nanoseconds % 1_000_000_000) as u32)
    }
}

impl std::fmt::Debug for Computer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map().entries(self.registers().into_iter().map(|(name, value)| (name, value.to_string()))).finish()
    }
}
