//! A machine under an operator's hand: forwards, backwards, and on to the next output.

use super::{Computer, Contents, Program, Reason, Stop};

/// What one command may run, so that the operator is never kept waiting.
const BURST: u64 = 2_000_000;
const OUTPUTS_KEPT: usize = 64;

pub(crate) struct Session {
    pub(crate) program: Program,
    pub(crate) computer: Computer,
    /// The latest outputs, each with its number.
    pub(crate) outputs: std::collections::VecDeque<(u64, i64)>,
    /// A halt or a fault, after which only going back makes sense.
    pub(crate) ended: Option<Stop>,
    steps: u64,
}

/// What the next instruction will do.
pub(crate) struct Forecast {
    /// `None` for what is no instruction, or one that is not emulated.
    pub(crate) meaning: Option<String>,
    pub(crate) changes: Vec<(String, Contents)>,
    /// Where it goes, if that is not to the next address.
    pub(crate) jump: Option<u32>,
    /// A halt or a fault.
    pub(crate) stop: Option<Stop>,
}

impl Session {
    /// Found by trying the instruction on a copy of the machine.
    pub(crate) fn forecast(&self) -> Forecast {
        let mut copy = self.computer.clone();
        let (instruction, before) = (copy.instruction(copy.counter()), copy.registers());
        copy.take_stored();
        let stop = copy.step().filter(|stop| !matches!(stop.reason, Reason::Output | Reason::Breakpoint));
        let following = instruction.address + instruction.cells.len() as u32;
        Forecast {
            meaning: super::meanings::in_words(copy.architecture.meanings, &instruction.text),
            changes: copy.changes_since(before),
            jump: Some(copy.counter()).filter(|&next| next != following && stop.is_none()),
            stop,
        }
    }

    pub(crate) fn new(program: Program) -> Self {
        Self { computer: Computer::loaded(&program), program, outputs: Default::default(), ended: None, steps: 0 }
    }

    /// Starts again with `program`, keeping the breakpoints.
    pub(crate) fn restart(&mut self, program: Program) {
        let breakpoints = std::mem::take(&mut self.computer.breakpoints);
        *self = Self::new(program);
        self.computer.breakpoints = breakpoints;
    }

    pub(crate) fn step(&mut self) -> Option<Reason> {
        if self.ended.is_some() {
            return self.ended.map(|stop| stop.reason);
        }
        self.steps += 1;
        let stop = self.computer.step()?;
        match (stop.reason, self.computer.output()) {
            (Reason::Output, Some(value)) => {
                self.outputs.push_back((self.outputs.back().map_or(1, |(number, _)| number + 1), value));
                self.outputs.drain(..self.outputs.len().saturating_sub(OUTPUTS_KEPT));
            }
            (Reason::Breakpoint, _) => {}
            _ => self.ended = Some(stop),
        }
        Some(stop.reason)
    }

    /// The machines cannot run backwards, but they always do the same thing, so this replays all but the last step.
    pub(crate) fn step_back(&mut self) {
        let steps = self.steps.saturating_sub(1);
        self.restart(self.program.clone());
        (0..steps).for_each(|_| _ = self.step());
    }

    /// Runs to a breakpoint or the end, or to the next output if asked.
    pub(crate) fn run(&mut self, to_output: bool) -> Reason {
        let stop = (0..BURST).find_map(|_| match self.step() {
            Some(Reason::Output) if !to_output => self.computer.is_at_breakpoint().then_some(Reason::Breakpoint),
            other => other,
        });
        stop.unwrap_or(Reason::StepLimit)
    }

    pub(crate) fn toggle_breakpoint(&mut self, address: u32) {
        if !self.computer.breakpoints.remove(&address) {
            self.computer.breakpoints.insert(address);
        }
    }
}
