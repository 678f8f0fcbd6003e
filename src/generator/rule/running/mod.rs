//! A rule with its state, as a generator.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::exact;
use super::kernel::Kernel;
use super::program::Program;
use super::recognise::{self, Domain};
use crate::algebra::{Algebra, Form};
use crate::circuit::Bounds;
use crate::circuit::{Graph, Id, Native, Wire};
use crate::generator::engine::{Explain, stepped_until};
use crate::generator::member::{AnyGenerator, Member, with_words};
use crate::generator::working::Working;
use crate::generator::{Generator, StateWords, stream_traits};
use crate::word::Word;
use crate::{Error, Result};

/// What all the generators of one rule share.
pub(super) struct Compiled {
    pub(super) program: Program,
    kernel: Option<Kernel>,
    /// Some state may have no next one, for all that the bounds of the values show.
    can_fail: bool,
    native: OnceLock<Option<MachineCode>>,
    /// The steps that have been asked for in runs, until it is compiled.
    steps_asked: AtomicU64,
}

/// The step from any state.
fn whole_graph(program: &Program) -> Graph {
    program.graph(&vec![Bounds::up_to(&(program.size.modulus() - 1u8)); program.state.len()])
}

/// A rule's machine code, which is right for states that are no larger than these words.
struct MachineCode {
    code: Native,
    largest: Vec<u64>,
}

/// Bounds that every state is within after a few steps, and that no step leads out of. A variable that is kept below a
/// modulus may need far less arithmetic than its word would.
fn settled_bounds(program: &Program) -> Vec<Bounds> {
    const STEPS: usize = 4;
    let any_words = vec![Bounds::up_to(&(program.size.modulus() - 1u8)); program.state.len()];
    (0..STEPS).fold(any_words, |bounds, _| {
        let graph = program.graph(&bounds);
        let shrunk =
            |(&next, old): (&Id, &Bounds)| Bounds::up_to((&graph.bounds[next].most).min(&old.most).magnitude());
        graph.next.iter().zip(&bounds).map(shrunk).collect()
    })
}

impl Compiled {
    pub(super) fn of(program: Program) -> Self {
        let graph = whole_graph(&program);
        let kernel = (program.size.value_bits() <= 64).then(|| Kernel::of(&graph, program.radix())).flatten();
        let can_fail = !graph.fallible.is_empty();
        Self { program, kernel, can_fail, native: OnceLock::new(), steps_asked: AtomicU64::new(0) }
    }

    /// Its machine code, for a run of `steps`. That is made once the runs so far have been worth the time it takes.
    #[inline]
    fn native(&self, steps: u64) -> Option<&MachineCode> {
        const WORTH_COMPILING: u64 = 1 << 15;
        if self.native.get().is_none() && self.steps_asked.fetch_add(steps, Ordering::Relaxed) + steps < WORTH_COMPILING
        {
            return None;
        }
        let compile = || {
            let bounds = settled_bounds(&self.program);
            let largest = bounds.iter().map(|bounds| bounds.most.to_u64()).collect::<Option<_>>()?;
            Some(MachineCode { code: Native::of(&self.program.graph(&bounds))?, largest })
        };
        self.native.get_or_init(|| (self.program.size.value_bits() <= 64).then(compile).flatten()).as_ref()
    }
}

impl PartialEq for Compiled {
    fn eq(&self, other: &Self) -> bool {
        (&self.program.written, &self.program.size) == (&other.program.written, &other.program.size)
    }
}

impl Eq for Compiled {}

impl fmt::Debug for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Rule({:?} on {})", self.program.written, self.program.size)
    }
}

/// A [`Rule`](super::Rule) with a seed.
///
/// A step that has no result, as on a division by zero, leaves the state as it is and gives 0.
/// [`fault`](Generator::fault) then says why.
#[derive(Clone, Debug)]
pub struct RuleGenerator<W> {
    rule: Arc<Compiled>,
    state: Vec<W>,
    registers: Vec<i128>,
    /// Room to hand a state to machine code, and two others to watch for.
    handed: Vec<u64>,
    fault: Option<Arc<Error>>,
}

impl<W: Word> RuleGenerator<W> {
    pub(super) fn new(rule: Arc<Compiled>, state: Vec<W>) -> Self {
        let registers = rule.kernel.as_ref().map(Kernel::registers).unwrap_or_default();
        Self { rule, handed: vec![0; 3 * state.len()], state, registers, fault: None }
    }

    /// Lets `run` take up to `steps` steps in machine code, on the state as plain integers. It is also given the words
    /// of `marks`. `None` if there is no such code for this state.
    #[inline]
    fn natively<T>(
        &mut self,
        steps: u64,
        marks: &[&Self],
        run: impl FnOnce(&Native, &mut [u64], &[u64]) -> T,
    ) -> Option<T> {
        let MachineCode { code, largest } = self.rule.native(steps)?;
        if self.state.iter().zip(largest).any(|(word, &largest)| word.low_u64() > largest) {
            return None;
        }
        let (state, marked) = self.handed.split_at_mut(self.state.len());
        state.iter_mut().zip(&self.state).for_each(|(value, word)| *value = word.low_u64());
        let marked_words = marks.iter().flat_map(|mark| &mark.state);
        marked.iter_mut().zip(marked_words).for_each(|(value, word)| *value = word.low_u64());
        let result = run(code, state, marked);
        self.state.iter_mut().zip(state).for_each(|(word, value)| *word = word.with_u64(*value));
        Some(result)
    }

    fn integers(&self) -> Vec<BigUint> {
        self.state.iter().map(Word::to_integer).collect()
    }

    #[inline(never)]
    fn step_exactly(&mut self) -> W {
        if self.fault.is_some() {
            return self.state[0].with_u64(0);
        }
        match exact::step(&self.rule.program, &self.integers(), None) {
            Ok(stepped) => {
                self.state.iter_mut().zip(&stepped.state).for_each(|(word, value)| *word = word.with_integer(value));
                self.state[0].with_integer(&stepped.output)
            }
            Err(error) => {
                self.fault = Some(Arc::new(error));
                self.state[0].with_u64(0)
            }
        }
    }

    fn domain(&self) -> Domain {
        Domain::of(&self.rule.program, &self.integers())
    }
}

impl<W: Word> PartialEq for RuleGenerator<W> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.state == other.state && self.rule == other.rule
    }
}

impl<W: Word> Eq for RuleGenerator<W> {}

impl<W: Word> Generator for RuleGenerator<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let old = self.state.iter().map(Word::low_u64);
        if let Some(kernel) = &self.rule.kernel
            && let Some((output, next)) = kernel.step(&mut self.registers, old)
        {
            self.state.iter_mut().zip(next).for_each(|(word, value)| *word = word.with_u64(value));
            return self.state[0].with_u64(output);
        }
        self.step_exactly()
    }

    fn fill(&mut self, outputs: &mut [u64]) {
        if self.natively(outputs.len() as u64, &[], |native, state, _| native.fill(state, outputs)).is_none() {
            outputs.fill_with(|| self.step().low_u64());
        }
    }

    fn algebra(&self) -> Option<Algebra> {
        recognise::form(&self.rule.program, self.domain(), self.integers(), self.rule.can_fail).map(Algebra::from)
    }

    fn fault(&self) -> Option<&Error> {
        self.fault.as_deref()
    }
}

impl<W: Word> StateWords for RuleGenerator<W> {
    fn state(&mut self) -> &mut [W] {
        &mut self.state
    }
}

impl<W: Word> Explain for RuleGenerator<W> {
    /// Where the step has no result, this goes as far as it can.
    fn working(&self) -> Option<Working> {
        let mut working = Working::new();
        drop(exact::step(&self.rule.program, &self.integers(), Some(&mut working)));
        Some(working)
    }

    fn fill_beside(&mut self, other: &mut Self, [ours, theirs]: [&mut [u64]; 2]) {
        self.fill(ours);
        other.fill(theirs);
    }

    fn pass_over(&mut self, steps: u64) {
        const AT_A_TIME: usize = 256;
        let mut outputs = [0; AT_A_TIME];
        for done in (0..steps).step_by(AT_A_TIME) {
            self.fill(&mut outputs[..(steps - done).min(AT_A_TIME as u64) as usize]);
        }
    }

    fn run_until(&mut self, marks: [&Self; 2], most: u64) -> Option<u64> {
        self.natively(most, &marks, |native, state, marks| native.run_until(state, marks, most))
            .unwrap_or_else(|| stepped_until(self, marks, most))
    }
}

impl<W: Word> Member for RuleGenerator<W> {
    fn with_state(&self, state: &[BigUint]) -> Option<AnyGenerator> {
        with_words(self, state)
    }

    fn wired<'a>(&self, state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        Wire::through(state, |builder, old| self.rule.program.wire(builder, old).0)
    }

    fn ranges_on_cycles(&self) -> Option<Vec<BigUint>> {
        Some(settled_bounds(&self.rule.program).iter().map(|bounds| bounds.most.magnitude() + 1u8).collect())
    }

    /// The first few steps may lie before its algebra begins.
    fn own_jump(&self, steps: &BigInt) -> Result<Option<AnyGenerator>> {
        let Some(steps) = steps.to_u64().filter(|&steps| steps <= recognise::MOST_LEAD_IN) else { return Ok(None) };
        let mut later = self.clone();
        for _ in 0..steps {
            later.step();
        }
        Error::raise(later.fault())?;
        Ok(Some(AnyGenerator::of(later)))
    }

    fn form_on_whole_words(&self) -> Option<Form> {
        let (program, state) = (&self.rule.program, self.integers());
        recognise::form(program, Domain::whole(program, &state), state, self.rule.can_fail)
    }

    fn can_fail(&self) -> bool {
        self.rule.can_fail
    }

    fn variables(&self) -> Vec<String> {
        self.rule.program.state_names().map(str::to_owned).collect()
    }

    fn largest_output(&self) -> Option<BigUint> {
        Some(self.domain().largest_output())
    }

    /// Nothing shows whether a rule loses information. If it does, a path meets itself after about the square root of
    /// the states, and that much is tried. Few enough states are simply all walked.
    fn steps_worth_trying(&self) -> u64 {
        const MOST_STATES: u64 = 1 << 34;
        const MOST_STEPS: u64 = 1 << 30;
        let states = self.domain().states();
        match states.to_u64().filter(|&states| states <= MOST_STATES) {
            Some(states) => 4 * states,
            None => (states.sqrt() * 8u8).to_u64().filter(|&steps| steps <= MOST_STEPS).unwrap_or(0),
        }
    }
}

stream_traits!([W: Word] RuleGenerator<W>);

#[cfg(test)]
mod tests;
