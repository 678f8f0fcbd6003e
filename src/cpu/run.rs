//! Taking a program to its end, as an operator at the console would.

use super::processor::architecture_of;
use super::program::{Action, Port};
use super::{Computer, Contents, Instruction, Program, Reason, Stop};
use crate::{Error, Result};

/// One instruction, and what it changed.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Trace {
    /// As it stood when it was fetched.
    pub instruction: Instruction,
    /// The registers that changed and the cells that were stored, with their new contents.
    pub changes: Vec<(String, Contents)>,
    /// The original machine's time, at its end.
    pub elapsed: std::time::Duration,
}

/// Something that happens in a [`Run`].
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Event {
    /// The program stored this in its `OUTPUT` cell, or a call returned with it.
    Output(i64),
    /// A script looked at this address or register.
    Examined(String, Contents),
    /// An instruction was carried out, in a traced run.
    Traced(Box<Trace>),
}

impl Event {
    pub(crate) fn into_output(self) -> Option<i64> {
        if let Self::Output(value) = self { Some(value) } else { None }
    }
}

impl Program {
    /// Runs it to its halt, and gives its outputs.
    ///
    /// # Errors
    /// If it stops for any other reason.
    pub fn outputs(&self) -> Result<Vec<i64>> {
        self.port.iter().try_for_each(Port::check_fits_a_run)?;
        let mut run = Run::new(self);
        let outputs = run.by_ref().filter_map(Event::into_output).collect();
        run.fault().map_or(Ok(outputs), Err)
    }
}

/// A program running. It ends when the program does, or at the first fault.
#[derive(Debug)]
pub struct Run {
    computer: Computer,
    actions: std::vec::IntoIter<Action>,
    /// The instructions left in the current `go` or `step`.
    left: u64,
    /// The count of instructions at which the run is cut off.
    limit: u64,
    /// What the limit is renewed to by each of the next `renewals` outputs.
    allowance: u64,
    renewals: u64,
    wanted: Option<u64>,
    traced: bool,
    output: Option<i64>,
    stop: Option<Stop>,
}

impl Run {
    /// Enough for any program worth reading the trace of.
    const TRACED_LIMIT: u64 = 1_000_000;

    /// Loads the program. The step limit is a few seconds' work, from the latest of the outputs that its `N` asks for.
    pub fn new(program: &Program) -> Self {
        let count = program.parameters.iter().find(|(name, _)| name == "N").map(|&(_, count)| count.unsigned_abs());
        let count = program.caller.as_ref().map(|caller| caller.count).or(count);
        let patience = architecture_of(program.model).patience;
        Self {
            computer: Computer::loaded(program),
            actions: program.actions.clone().into_iter(),
            left: 0,
            limit: patience,
            allowance: patience,
            renewals: count.unwrap_or(0),
            wanted: None,
            traced: false,
            output: None,
            stop: None,
        }
    }

    /// Stops after this many instructions in all.
    #[must_use]
    pub fn limited_to(self, instructions: u64) -> Self {
        Self { limit: instructions, allowance: 0, ..self }
    }

    /// Stops the machine after this many outputs. Unless a limit is given, each of them renews the step limit.
    #[must_use]
    pub fn for_outputs(self, count: u64) -> Self {
        Self { wanted: Some(count), renewals: count, ..self }
    }

    /// Gives an [`Event::Traced`] for each instruction, and lowers the usual step limit to a million.
    #[must_use]
    pub fn traced(self) -> Self {
        let limit = if self.allowance == 0 { self.limit } else { Self::TRACED_LIMIT };
        Self { traced: true, limit, allowance: self.allowance.min(limit), ..self }
    }

    /// Stops when an overflow indicator comes on, as a console switch could.
    #[must_use]
    pub fn stopping_on_overflow(mut self) -> Self {
        self.computer.stops_on_overflow = true;
        self
    }

    /// The machine as it now stands.
    pub fn computer(&self) -> &Computer {
        &self.computer
    }

    /// The latest stop.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// What went wrong, if anything has.
    pub fn fault(&self) -> Option<Error> {
        self.computer.fault(self.stop?)
    }

    fn advance(&mut self, most: u64) {
        let before = self.computer.instructions();
        let stop = self.computer.run(most.min(self.limit.saturating_sub(before)));
        self.left -= self.computer.instructions() - before;
        match stop.reason {
            Reason::StepLimit if self.left == 0 || self.computer.instructions() < self.limit => return,
            Reason::Output => {
                self.output = self.computer.output();
                self.wanted = self.wanted.map(|wanted| wanted - 1);
                if self.renewals > 0 {
                    self.renewals -= 1;
                    self.limit = self.limit.max(self.computer.instructions() + self.allowance);
                }
                if self.computer.is_at_breakpoint() {
                    self.left = 0;
                }
            }
            Reason::Halt | Reason::Breakpoint => self.left = 0,
            // What was to be examined still shows the machine as the fault left it.
            _ => {
                let looks = self.actions.by_ref().take_while(|action| matches!(action, Action::Examine(..)));
                self.actions = looks.collect::<Vec<_>>().into_iter();
                self.left = 0;
            }
        }
        self.stop = Some(stop);
    }

    fn trace(&mut self) -> Option<Trace> {
        let (instruction, before) = (self.computer.instruction(self.computer.counter()), self.computer.registers());
        let count = self.computer.instructions();
        self.advance(1);
        let changes = self.computer.changes_since(before);
        (self.computer.instructions() > count).then(|| Trace { instruction, changes, elapsed: self.computer.elapsed() })
    }
}

impl Iterator for Run {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        loop {
            if let Some(value) = self.output.take() {
                return Some(Event::Output(value));
            }
            if self.left > 0 && self.wanted != Some(0) {
                if !self.traced {
                    self.advance(self.left);
                } else if let Some(trace) = self.trace() {
                    return Some(Event::Traced(Box::new(trace)));
                }
                continue;
            }
            match self.actions.next()? {
                Action::Deposit(location, value) => self.computer.set(location, value),
                Action::Examine(location, radix) => {
                    let name = self.computer.architecture.name(location);
                    return Some(Event::Examined(name, self.computer.get(location).asked_in(radix)));
                }
                Action::Jump(address) => self.computer.jump(address).expect("the script's reader checked it"),
                Action::Go => self.left = u64::MAX,
                Action::Step(count) => self.left = count,
                Action::Break(address, true) => drop(self.computer.breakpoints.insert(address)),
                Action::Break(address, false) => drop(self.computer.breakpoints.remove(&address)),
            }
        }
    }
}
