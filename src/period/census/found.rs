//! What a visit to every state has found so far.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::members::MOST_CYCLES;

/// A cycle, as it is put in order. That order does not depend on which thread came to it first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Example {
    /// It was found while one thread took the seeds in order: from this seed, which came into it at this state.
    FromSeed { seed: u64, entry: u64 },
    /// It was found later, and this state is on it.
    Later(u64),
}

impl Example {
    pub(super) fn state(self) -> u64 {
        let (Self::FromSeed { entry: state, .. } | Self::Later(state)) = self;
        state
    }
}

#[derive(Default)]
pub(super) struct OfOneLength {
    pub(super) count: u64,
    /// The first few, in order.
    pub(super) examples: Vec<Example>,
}

impl OfOneLength {
    #[inline]
    fn offer(&mut self, example: Example) {
        if self.examples.get(MOST_CYCLES - 1).is_none_or(|last| example < *last) {
            self.examples.insert(self.examples.partition_point(|earlier| *earlier < example), example);
            self.examples.truncate(MOST_CYCLES);
        }
    }
}

#[derive(Default)]
pub(super) struct Found {
    pub(super) lengths: BTreeMap<u64, OfOneLength>,
    /// Its length, and the least seed that has it.
    pub(super) longest_tail: (u32, Reverse<u64>),
}

impl Found {
    #[inline]
    pub(super) fn add_cycle(&mut self, length: u64, example: Example) {
        let alike = self.lengths.entry(length).or_default();
        alike.count += 1;
        alike.offer(example);
    }

    #[inline]
    pub(super) fn add_tail(&mut self, length: u32, seed: u64) {
        if length >= self.longest_tail.0 {
            self.longest_tail = self.longest_tail.max((length, Reverse(seed)));
        }
    }

    pub(super) fn absorb(&mut self, other: Self) {
        self.longest_tail = self.longest_tail.max(other.longest_tail);
        for (length, theirs) in other.lengths {
            let ours = self.lengths.entry(length).or_default();
            ours.count += theirs.count;
            theirs.examples.into_iter().for_each(|example| ours.offer(example));
        }
    }

    pub(super) fn states_on_cycles(&self) -> u64 {
        self.lengths.iter().map(|(length, alike)| length * alike.count).sum()
    }
}
