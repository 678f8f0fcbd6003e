//! One machine of any model: its console switches, registers and memory.

use std::collections::BTreeSet;
use std::time::Duration;

use super::architecture::{Architecture, Processor};
use super::processor::architecture_of;
use super::program::{Location, Port};
use super::{Contents, Instruction, Program, Reason, Stop};
use crate::machine::Model;
use crate::{Error, Result};

/// A processor and its memory. Values are given as text, as an operator would key them in.
pub struct Computer {
    model: Model,
    architecture: &'static Architecture,
    processor: Box<dyn Processor>,
    instructions: u64,
    port: Option<Port>,
    pub(crate) breakpoints: BTreeSet<u32>,
    pub(super) stops_on_overflow: bool,
}

impl Computer {
    /// A machine with clear memory and registers.
    pub fn new(model: Model) -> Self {
        let architecture = architecture_of(model);
        let (processor, breakpoints) = ((architecture.power_on)(model), BTreeSet::new());
        Self { model, architecture, processor, instructions: 0, port: None, breakpoints, stops_on_overflow: false }
    }

    /// A machine with a program in it, ready at its first instruction.
    pub fn loaded(program: &Program) -> Self {
        let mut computer = Self::new(program.model);
        program.image.iter().for_each(|(&address, &cell)| computer.processor.write(address, cell));
        computer.processor.jump(program.start);
        program.registers.iter().for_each(|(&number, &value)| computer.processor.set_register(number, value));
        if let Some(port) = &program.port {
            computer.processor.probe_mut().watched = port.address + port.cells - 1;
        }
        Self { port: program.port.clone(), ..computer }
    }

    /// The model.
    pub fn model(&self) -> Model {
        self.model
    }

    /// Every register and indicator, by the manual's name.
    pub fn registers(&self) -> Vec<(&'static str, Contents)> {
        let names = self.architecture.registers.iter().map(|(name, _)| *name);
        names.enumerate().map(|(number, name)| (name, self.get(Location::Register(number)))).collect()
    }

    /// One register.
    ///
    /// # Errors
    /// If there is none of that name.
    pub fn register(&self, name: &str) -> Result<Contents> {
        Ok(self.get(Location::Register(self.architecture.register(name)?)))
    }

    /// Sets a register.
    ///
    /// # Errors
    /// If there is none of that name, or the value does not fit it.
    pub fn set_register(&mut self, name: &str, value: &str) -> Result<()> {
        let location = Location::Register(self.architecture.register(name)?);
        self.set(location, location.form(self.architecture).parse(value)?);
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
        let bits = match location {
            Location::Memory(address) => self.processor.read(address),
            Location::Register(number) => self.processor.register(number),
        };
        Contents::new(location.form(self.architecture), bits)
    }

    pub(super) fn set(&mut self, location: Location, value: u64) {
        match location {
            Location::Memory(address) => self.processor.write(address, value),
            Location::Register(number) => self.processor.set_register(number, value),
        }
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
        while budget > 0 {
            let (address, before) = (self.counter(), self.processor.overflowed());
            let (done, stop) = self.processor.run(if watchful { 1 } else { budget });
            self.instructions += done;
            budget -= done;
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

    pub(crate) fn is_at_breakpoint(&self) -> bool {
        self.breakpoints.contains(&self.counter())
    }

    /// The cells written by the latest store, if there was one since the last call.
    pub(super) fn take_stored(&mut self) -> std::ops::Range<u32> {
        let (address, length) = std::mem::take(&mut self.processor.probe_mut().stored);
        address..(address + length).min(self.architecture.cells)
    }

    /// What the program's `OUTPUT` cell holds, if it has one.
    pub fn output(&self) -> Option<i64> {
        let port = self.port.as_ref()?;
        let cells = (port.address..port.address + port.cells).rev();
        Some(cells.fold(0, |high, address| high * 256 + self.get(Location::Memory(address)).value()))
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

    /// A stop in words, as an error, unless it is one that programs are meant to come to.
    pub fn fault(&self, stop: Stop) -> Option<Error> {
        let instruction = self.instruction(stop.address);
        let cells: String = instruction.cells.iter().map(Contents::to_string).collect();
        let place = format!("at {}: {} ({cells})", self.print_address(stop.address), instruction.text);
        let (what, fix) = match stop.reason {
            Reason::Halt | Reason::Output | Reason::Breakpoint => return None,
            Reason::StepLimit => {
                let cause = format!("step limit after {} instructions, {place}", self.instructions);
                return Some(Error::limit(cause, "check that the program halts, or raise --max-steps"));
            }
            Reason::Overflow => ("overflow".to_owned(), "scale the operands so that the result fits"),
            Reason::DivideCheck => ("divide check".to_owned(), "keep the divisor above the dividend's high word"),
            Reason::BadAddress => ("no such address".to_owned(), "check the address and any index that changes it"),
            Reason::BadOperand => {
                ("operand not valid".to_owned(), "check the field, count or digit that the instruction uses")
            }
            Reason::Unimplemented => (
                "instruction not implemented".to_owned(),
                "check that control was meant to come here; input, output and optional units are not emulated",
            ),
            Reason::Interrupt(number) => {
                (format!("interrupt {number:02X}h has no handler"), "there is no operating system: end with HLT")
            }
        };
        Some(Error::input(format!("{what} {place}"), fix))
    }
}

impl std::fmt::Debug for Computer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map().entries(self.registers().into_iter().map(|(name, value)| (name, value.to_string()))).finish()
    }
}
