//! A generator as a serial walk sees it: something that takes many steps at a time.
//!
//! The loop behind each method is compiled for the generator's own type. All that is built on them is compiled once
//! for the generators that are chosen at run time, and once for each type that a program brings.

use num_bigint::BigUint;
use rayon::prelude::*;

use crate::Error;
use crate::generator::{AnyGenerator, Engine, Generator, stepped_until};
use crate::word::Word;

pub(super) trait Runner: Clone + PartialEq {
    fn pass_over(&mut self, steps: u64);

    /// Takes up to `most` steps. If it comes to either of `marks` it stops there, and says how many steps that took.
    fn run_until(&mut self, marks: [&Self; 2], most: u64) -> Option<u64>;

    /// The next outputs, each modulo 2^64.
    fn fill(&mut self, outputs: &mut [u64]);

    /// The same for it and a copy of it, with their steps overlapped if they can be.
    fn fill_beside(&mut self, other: &mut Self, [ours, theirs]: [&mut [u64]; 2]) {
        self.fill(ours);
        other.fill(theirs);
    }

    fn next_integer(&mut self) -> BigUint;

    fn fault(&self) -> Option<&Error>;

    /// How many copies of it can run at once.
    fn threads() -> usize {
        1
    }

    /// Does the work of each part, on as many threads as it can.
    fn share<T: Send>(parts: Vec<Vec<Self>>, work: impl Fn(usize, Vec<Self>) -> T + Sync) -> Vec<T> {
        parts.into_iter().enumerate().map(|(index, part)| work(index, part)).collect()
    }
}

/// A generator of any type, which may have to stay on its thread.
#[derive(Clone, PartialEq)]
pub(super) struct Own<G>(pub(super) G);

impl<G: Generator> Runner for Own<G> {
    fn pass_over(&mut self, steps: u64) {
        for _ in 0..steps {
            self.0.step();
        }
    }

    fn run_until(&mut self, marks: [&Self; 2], most: u64) -> Option<u64> {
        stepped_until(&mut self.0, marks.map(|mark| &mark.0), most)
    }

    fn fill(&mut self, outputs: &mut [u64]) {
        self.0.fill(outputs);
    }

    fn next_integer(&mut self) -> BigUint {
        self.0.step().to_integer()
    }

    fn fault(&self) -> Option<&Error> {
        self.0.fault()
    }
}

/// A generator that was chosen at run time. One step of this is `every` steps of that.
#[derive(Clone)]
pub(super) struct Chosen {
    pub(super) engine: Box<dyn Engine>,
    pub(super) every: u64,
}

impl PartialEq for Chosen {
    fn eq(&self, other: &Self) -> bool {
        self.engine.equals(other.engine.as_ref())
    }
}

impl Runner for Chosen {
    fn pass_over(&mut self, steps: u64) {
        match steps.checked_mul(self.every) {
            Some(all) => self.engine.discard(all),
            None => (0..steps).for_each(|_| self.engine.discard(self.every)),
        }
    }

    fn run_until(&mut self, marks: [&Self; 2], most: u64) -> Option<u64> {
        self.engine.until(marks.map(|mark| mark.engine.as_ref()), most, self.every - 1)
    }

    #[inline]
    fn fill(&mut self, outputs: &mut [u64]) {
        if self.every == 1 {
            return self.engine.fill_u64(outputs);
        }
        outputs.fill_with(|| {
            self.engine.discard(self.every - 1);
            self.engine.next_u64()
        });
    }

    fn fill_beside(&mut self, other: &mut Self, [ours, theirs]: [&mut [u64]; 2]) {
        if self.every == 1 {
            return self.engine.fill_beside_u64(other.engine.as_mut(), [ours, theirs]);
        }
        self.fill(ours);
        other.fill(theirs);
    }

    fn next_integer(&mut self) -> BigUint {
        self.engine.discard(self.every - 1);
        self.engine.next_integer()
    }

    fn fault(&self) -> Option<&Error> {
        self.engine.first_fault()
    }

    fn threads() -> usize {
        rayon::current_num_threads()
    }

    fn share<T: Send>(parts: Vec<Vec<Self>>, work: impl Fn(usize, Vec<Self>) -> T + Sync) -> Vec<T> {
        // A thread steps copies that it has made itself, which share no cache line with another's.
        parts.par_iter().enumerate().map(|(index, part)| work(index, part.clone())).collect()
    }
}

/// How many copies of it a walk may keep.
pub(super) fn room_for(generator: &AnyGenerator) -> usize {
    const BYTES: u64 = 16 << 20;
    const MOST: u64 = 4096;
    1 << (BYTES / bytes_in_a_copy(generator)).clamp(1, MOST).ilog2()
}

/// Roughly, and with all that feeds it.
fn bytes_in_a_copy(generator: &AnyGenerator) -> u64 {
    const OF_A_MACHINE: u64 = 1 << 20;
    const BESIDES_WORDS: u64 = 2 << 10;
    let words = generator.slots() + generator.state().map_or(0, |state| state.words.len());
    let of_a_word = 64 + u64::from(generator.size().value_bits() / 8);
    let own = if generator.routine().is_some() { OF_A_MACHINE } else { BESIDES_WORDS + words as u64 * of_a_word };
    own + generator.feeders().into_iter().map(bytes_in_a_copy).sum::<u64>()
}
