//! A program, wherever it came from: what goes into memory, and what the operator then does.
//!
//! This is only the value. The assembler, `script` and `load` make one, and `run` runs it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::calling::{CallingSequence, Site};
use super::labels::Labels;
use super::location::Location;
use super::processor::architecture_of;
use super::syntax::Syntax;
use super::target::{self, Target};
use crate::error::excerpt;
use crate::machine::Model;
use crate::text::joined;
use crate::word::WordSize;
use crate::{Error, Result};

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

/// Where a program's outputs are. The machines have no peripherals, so this is read after each call, or else after each
/// store to its last cell: see [`Caller::watches_stores`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Port {
    pub(crate) target: Target,
    pub(crate) size: WordSize,
    /// The word is a 704 floating-point number.
    pub(crate) floating: bool,
}

impl Port {
    /// The cells from `address` up that hold a number of this size, or of the machine's usual one.
    pub(super) fn at(model: Model, address: u32, size: Option<WordSize>) -> Result<Self> {
        let architecture = architecture_of(model);
        let size = size.unwrap_or_else(|| architecture.word_size());
        let cells = if architecture.has_bytes() { size.value_bits().div_ceil(8) } else { 1 };
        let widest = if architecture.has_bytes() { WordSize::positional(2, 56) } else { architecture.word_size() };
        if size.modulus() > widest.modulus() || address + cells > architecture.cells {
            let fix = format!("keep it within memory, and within {widest}");
            return Err(Error::input(format!("an output of {size} does not fit there"), fix));
        }
        Ok(Self { target: Target::cells(architecture, address, cells), size, floating: false })
    }

    pub(super) fn of(model: Model, target: Target) -> Result<Self> {
        let size = target.size(architecture_of(model));
        if size.value_bits() > u128::BITS {
            return Err(Error::limit("an output has at most 128 bits", "name fewer cells"));
        }
        Ok(Self { target, size, floating: false })
    }

    /// A [`Run`](super::Run) gives its outputs as signed numbers of 64 bits.
    pub(crate) fn check_fits_a_run(&self) -> Result<()> {
        if self.size.value_bits() >= i64::BITS {
            let cause = format!("a run shows outputs of up to 63 bits, and these have {}", self.size);
            return Err(Error::limit(cause, "name fewer cells, or use `wordsize generate --routine`"));
        }
        Ok(())
    }
}

/// As many as `generate` gives outputs.
pub(super) const USUAL_CALLS: u64 = 10;

/// What calls a program that is a subroutine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Caller {
    /// The outputs are the stores to the port, as in a whole program, and not what it holds after each call.
    pub(super) watches_stores: bool,
    pub(super) entry: u32,
    pub(super) count: u64,
    pub(super) sequence: CallingSequence,
}

/// The text that a program was assembled from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Listing {
    pub(super) file: String,
    pub(super) syntax: Option<Syntax>,
    /// The number and the text of the line that starts at each address.
    pub(super) lines: BTreeMap<u32, (usize, String)>,
    /// The subroutines that it calls and does not hold, by the address that stands in for each.
    pub(super) missing: BTreeMap<u32, String>,
}

impl Listing {
    pub(super) fn note(&mut self, address: u32, number: usize, text: &str) {
        self.lines.insert(address, (number, text.chars().take(120).collect()));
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
    pub(super) caller: Option<Caller>,
    /// Coming here ends a main program.
    pub(super) exit: Option<u32>,
    pub(super) labels: Labels,
    /// What it sets aside without filling it.
    pub(super) reserved: Vec<Range<u32>>,
    pub(super) listing: Arc<Listing>,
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
            caller: None,
            exit: architecture_of(model).monitor,
            labels: Labels::default(),
            reserved: Vec::new(),
            listing: Arc::default(),
            parameters: Vec::new(),
        }
    }

    /// The model that it is for.
    pub fn model(&self) -> Model {
        self.model
    }

    /// The statement that was assembled at `address`.
    pub(crate) fn statement(&self, address: u32) -> Option<&str> {
        self.listing.lines.get(&address).map(|(_, text)| text.as_str())
    }

    /// The language that it was read as, if it came from assembly text.
    pub fn syntax(&self) -> Option<Syntax> {
        self.listing.syntax
    }

    /// Whether it is in the project's own language, or else a script or a binary for a machine that has that language.
    pub(super) fn is_native(&self) -> bool {
        self.syntax().unwrap_or(Syntax::usual(self.model)) == Syntax::Wordsize
    }

    /// Whether it is a subroutine that is called again and again.
    pub(crate) fn is_called(&self) -> bool {
        self.caller.is_some()
    }

    /// Makes it a subroutine, to be called `count` times.
    pub(super) fn call(&mut self, entry: u32, count: u64) -> Result<()> {
        let architecture = architecture_of(self.model);
        let site = Site { entry, image: &self.image, reserved: &self.reserved, cells: architecture.cells };
        let no_room = || Error::input("the program leaves no room for the instructions that call it", "reserve less");
        let sequence = (architecture.call)(&site).ok_or_else(no_room)?;
        for (number, address) in (1..).zip(sequence.arguments.clone()) {
            self.labels.equate(&format!("ARG{number}"), address);
        }
        self.caller = Some(Caller { watches_stores: false, entry, count, sequence });
        Ok(())
    }

    /// The advice for a program that should have been called.
    pub(super) fn how_to_call(&self) -> String {
        let at_start = self.labels.before(self.start).filter(|&(_, offset)| offset == 0).map(|(name, _)| name);
        match (&self.labels.entries[..], at_start) {
            ([], None) => "give --call with the label or address of its subroutine".to_owned(),
            ([], Some(name)) => format!("give --call with the label of its subroutine, such as {}", excerpt(name)),
            (entries, _) => format!("give --call {}", excerpt(&joined(entries, " or "))),
        }
    }

    /// The subroutine to call, in a listing that gives no outputs by itself.
    pub(crate) fn usual_entry(&self) -> Option<&str> {
        let at_start = self.labels.before(self.start).filter(|&(_, offset)| offset == 0).map(|(name, _)| name);
        self.labels.entries.first().map(String::as_str).or(at_start).filter(|_| self.port.is_none())
    }

    pub(crate) fn print_address(&self, address: u32) -> String {
        architecture_of(self.model).print_address(address)
    }

    /// A label, or an address as the machine prints it.
    pub(crate) fn address(&self, text: &str) -> Result<u32> {
        target::address(architecture_of(self.model), &self.labels, text)
    }

    pub(crate) fn require_port(&self, name: &str) -> Result<&Port> {
        let fix = "name the cell that it stores them in, with an OUTPUT line or --output";
        let no_outputs = || Error::input(format!("{} has no outputs", excerpt(name)), fix).or(&self.how_to_call());
        self.port.as_ref().ok_or_else(no_outputs)
    }
}
