//! A program, wherever it came from: what goes into memory, and what the operator then does.
//!
//! This is only the value. The assembler, `script` and `load` make one, and `run` runs it.

use std::collections::BTreeMap;

use super::architecture::Architecture;
use super::contents::Form;
use super::processor::architecture_of;
use crate::error::excerpt;
use crate::machine::Model;
use crate::word::WordSize;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Location {
    Memory(u32),
    Register(usize),
}

impl Location {
    pub(super) fn form(self, architecture: &Architecture) -> Form {
        match self {
            Self::Memory(_) => architecture.cell,
            Self::Register(number) => architecture.registers[number].1,
        }
    }

    pub(super) fn name(self, architecture: &Architecture) -> String {
        match self {
            Self::Memory(address) => architecture.print_address(address),
            Self::Register(number) => architecture.registers[number].0.to_owned(),
        }
    }
}

/// One thing done at the console.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Deposit(Location, u64),
    /// With the radix to show it in, if that is not the machine's own.
    Examine(Location, Option<u32>),
    Jump(u32),
    Go,
    Step(u64),
    Break(u32, bool),
}

/// Where a program stores its outputs. The machines have no peripherals, so each store there is one output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Port {
    pub(crate) address: u32,
    /// One word; on the 8086, bytes from the low-order end, of which the last is stored last.
    pub(super) cells: u32,
    pub(crate) size: WordSize,
    /// The word is a 704 floating-point number.
    pub(crate) floating: bool,
}

impl Port {
    pub(super) fn new(model: Model, address: u32, size: Option<WordSize>) -> Result<Self> {
        let architecture = architecture_of(model);
        let size = size.unwrap_or_else(|| architecture.word_size());
        let cells = if model == Model::I8086 { size.value_bits().div_ceil(8) } else { 1 };
        let widest = if model == Model::I8086 { WordSize::positional(2, 56) } else { architecture.word_size() };
        if size.modulus() > widest.modulus() || address + cells > architecture.cells {
            let fix = format!("keep it within memory, and within {widest}");
            return Err(Error::input(format!("an output of {size} does not fit there"), fix));
        }
        Ok(Self { address, cells, size, floating: false })
    }
}

/// A program for one model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub(super) model: Model,
    pub(super) image: BTreeMap<u32, u64>,
    pub(super) registers: BTreeMap<usize, u64>,
    pub(super) start: u32,
    pub(super) actions: Vec<Action>,
    pub(crate) port: Option<Port>,
    pub(crate) labels: BTreeMap<String, u32>,
    /// The statement that starts at each address.
    pub(super) source: BTreeMap<u32, String>,
    /// In the order in which they are declared, with the values that they took.
    pub(crate) parameters: Vec<(String, i64)>,
}

impl Program {
    pub(super) fn empty(model: Model) -> Self {
        Self {
            model,
            image: BTreeMap::new(),
            registers: BTreeMap::new(),
            start: architecture_of(model).origin,
            actions: vec![Action::Go],
            port: None,
            labels: BTreeMap::new(),
            source: BTreeMap::new(),
            parameters: Vec::new(),
        }
    }

    /// The model that it is for.
    pub fn model(&self) -> Model {
        self.model
    }

    /// The statement that was assembled at `address`.
    pub(crate) fn statement(&self, address: u32) -> Option<&str> {
        self.source.get(&address).map(String::as_str)
    }

    /// The directives that a disassembly needs above and below it, to assemble again.
    pub(crate) fn frame(&self) -> (Vec<String>, String) {
        let radix = architecture_of(self.model).address.radix();
        let mut above = Vec::new();
        match &self.port {
            Some(port) if port.floating => above.push(format!("FLOATING {}", port.address)),
            Some(port) => above.push(format!("OUTPUT {}, {}", port.address, port.size.modulus())),
            None => {}
        }
        above.push(format!("RADIX {radix}"));
        let below = format!("END {}", self.print_address(self.start));
        (above, below)
    }

    pub(crate) fn print_address(&self, address: u32) -> String {
        architecture_of(self.model).print_address(address)
    }

    /// A label, or an address as the machine prints it.
    pub(crate) fn address(&self, text: &str) -> Result<u32> {
        let label = self.labels.get(&text.to_uppercase()).copied();
        label.map_or_else(
            || architecture_of(self.model).parse_address(text).map_err(|error| error.or("give a label")),
            Ok,
        )
    }

    pub(crate) fn set_output(&mut self, text: &str) -> Result<()> {
        self.port = Some(Port::new(self.model, self.address(text)?, None)?);
        Ok(())
    }

    pub(crate) fn require_port(&self, name: &str) -> Result<&Port> {
        let fix = "name the cell that it stores them in, with an OUTPUT line or --output";
        self.port.as_ref().ok_or_else(|| Error::input(format!("{} has no outputs", excerpt(name)), fix))
    }
}
