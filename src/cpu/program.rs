//! A program, wherever it came from: what goes into memory, and what the operator then does.

use std::collections::BTreeMap;
use std::path::Path;

use super::architecture::Architecture;
use super::contents::Form;
use super::processor::architecture_of;
use super::{Arguments, Event, Instruction, Run, assembler, script};
use crate::error::excerpt;
use crate::machine::Model;
use crate::word::WordSize;
use crate::{Error, Result, file};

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

    /// Assembles `text`; `name` stands for it in errors.
    ///
    /// # Errors
    /// If the text has a mistake, with its [place](Error::place), or an argument does not suit it.
    pub fn assemble(model: Model, name: &str, text: &str, arguments: &Arguments) -> Result<Self> {
        assembler::assemble(model, name, text, arguments)
    }

    /// A shipped routine, such as `power-residue`.
    ///
    /// # Errors
    /// If the model has none of that name, or an argument does not suit it.
    pub fn routine(model: Model, name: &str, arguments: &Arguments) -> Result<Self> {
        let unknown =
            || Error::unknown(&format!("{} routine", model.home()), name, model.routines().map(|(name, _)| name));
        let (_, text) = model.routines().find(|(known, _)| *known == name).ok_or_else(unknown)?;
        Self::assemble(model, name, text, arguments)
    }

    /// Reads a SIMH deposit script.
    ///
    /// # Errors
    /// If the text has a mistake, with its [place](Error::place).
    pub fn from_script(model: Model, name: &str, text: &str) -> Result<Self> {
        script::read(model, name, text)
    }

    /// A flat binary for the 8086, loaded and started at 0100h.
    ///
    /// # Errors
    /// If it is empty, or does not fit in memory.
    pub fn from_binary(bytes: &[u8]) -> Result<Self> {
        let program = Self::empty(Model::I8086);
        let room = architecture_of(Model::I8086).cells - program.start;
        if bytes.is_empty() || bytes.len() > room as usize {
            return Err(Error::input(format!("the binary has {} bytes", bytes.len()), format!("give 1 to {room}")));
        }
        Ok(Self { image: (program.start..).zip(bytes.iter().map(|&byte| byte.into())).collect(), ..program })
    }

    /// A shipped routine, or a file of assembly text, SIMH commands or 8086 code, told apart by what it holds.
    ///
    /// # Errors
    /// If it is none of these, has a mistake, or an argument does not suit it.
    pub fn load(model: Model, name_or_path: &str, arguments: &Arguments) -> Result<Self> {
        let path = Path::new(name_or_path);
        let shipped = model.routines().any(|(name, _)| name == name_or_path);
        if shipped || !(path.exists() || name_or_path.contains(['.', '/', '\\']) || name_or_path == "-") {
            return Self::routine(model, name_or_path, arguments);
        }
        let bytes = file::read_bytes(path)?;
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        let named_as_binary = ending == "bin" || ending == "com";
        let program = match file::decode(path, &bytes) {
            Ok(text) if !(model == Model::I8086 && named_as_binary) => match script::is_script(&text) {
                true => Self::from_script(model, name_or_path, &text)?,
                false => return Self::assemble(model, name_or_path, &text, arguments),
            },
            Err(error) if model != Model::I8086 => return Err(error),
            _ => Self::from_binary(&bytes).map_err(|error| error.about(name_or_path))?,
        };
        arguments.check_taken(name_or_path, &[]).map(|()| program)
    }

    /// The model that it is for.
    pub fn model(&self) -> Model {
        self.model
    }

    /// Runs it to its halt, and gives its outputs.
    ///
    /// # Errors
    /// If it stops for any other reason.
    pub fn outputs(&self) -> Result<Vec<i64>> {
        let mut run = Run::new(self);
        let outputs = run.by_ref().filter_map(Event::into_output).collect();
        run.fault().map_or(Ok(outputs), Err)
    }

    /// The program as a SIMH deposit script.
    pub fn to_script(&self) -> String {
        script::write(self)
    }

    /// What it puts in memory, disassembled.
    pub fn instructions(&self) -> Vec<Instruction> {
        let (architecture, mut listing, mut next) = (architecture_of(self.model), Vec::new(), 0);
        let fetch = |address| self.image.get(&address).copied().unwrap_or(0);
        for (&address, &cell) in &self.image {
            if address >= next {
                let mut instruction = Instruction::read(architecture, &fetch, address);
                let end = address + instruction.cells.len() as u32;
                // Data must not swallow the start of a statement, or run past what was loaded.
                if (address + 1..end).any(|at| self.source.contains_key(&at) || !self.image.contains_key(&at)) {
                    instruction.cells.truncate(1);
                    instruction.text = (architecture.constant)(cell);
                }
                next = address + instruction.cells.len() as u32;
                listing.push(instruction);
            }
        }
        listing
    }

    /// The statement that was assembled at `address`.
    pub(crate) fn statement(&self, address: u32) -> Option<&str> {
        self.source.get(&address).map(String::as_str)
    }

    /// The directives that a disassembly needs above and below it, to assemble again.
    pub(crate) fn frame(&self) -> (Vec<String>, String) {
        let radix = architecture_of(self.model).address.radix();
        let port = self.port.as_ref().map(|port| match port.floating {
            true => format!("FLOATING {}", port.address),
            false => format!("OUTPUT {}, {}", port.address, port.size.modulus()),
        });
        (
            port.into_iter().chain([format!("RADIX {radix}")]).collect(),
            format!("END {}", self.print_address(self.start)),
        )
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

    /// Looks at these registers, addresses, labels or ranges when everything else is done.
    pub(crate) fn examine_at_end(&mut self, list: &str) -> Result<()> {
        let locations = script::locations(self, list)?;
        self.actions.extend(locations.into_iter().map(|location| Action::Examine(location, None)));
        Ok(())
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
