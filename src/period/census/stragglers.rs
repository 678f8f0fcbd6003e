//! Finding the few states that the long cycles leave out, with no mark for each state.
//!
//! The states are put in bins by their numbers. Each bin keeps how many of its states have been seen, and their sum,
//! which together stay in the cache. A bin that lacks just one state then shows which, and that state's cycle is
//! followed and put in the bins too. If all the bins fill up, every state is on a cycle that has been counted.

use super::crew::Map;
use super::found::{Example, Found};

const BIN_BITS: u32 = 14;
const IN_A_BIN: u64 = 1 << BIN_BITS;
/// A bin has its count below this, and above it the sum of its states' places in the bin, modulo 2^16.
const SUM: u32 = 1 << 16;

/// No state may be added twice.
pub(super) struct Bins(Vec<u32>);

impl Bins {
    pub(super) fn new(states: u64) -> Self {
        Self(vec![0; states.div_ceil(IN_A_BIN) as usize])
    }

    #[inline]
    pub(super) fn add(&mut self, states: &[u64]) {
        for &state in states {
            let bin = &mut self.0[(state >> BIN_BITS) as usize];
            *bin = bin.wrapping_add((state % IN_A_BIN) as u32 * SUM + 1);
        }
    }

    pub(super) fn with(mut self, other: Self) -> Self {
        self.0.iter_mut().zip(other.0).for_each(|(ours, theirs)| *ours = ours.wrapping_add(theirs));
        self
    }

    /// The state that a bin lacks, if it lacks just one.
    fn only_one_lacking(&self, bin: usize, states: u64) -> Option<u64> {
        let first = bin as u64 * IN_A_BIN;
        let size = IN_A_BIN.min(states - first);
        let lacking = ((size * (size - 1) / 2 * u64::from(SUM) + size) as u32).wrapping_sub(self.0[bin]);
        (lacking % SUM == 1).then(|| first + u64::from(lacking / SUM))
    }

    /// The cycles of the `missing` states that are not in the bins. `None` if one is on a tail, or they are too many to
    /// tell apart.
    pub(super) fn cycles_of_the_rest(mut self, map: &mut dyn Map, states: u64, mut missing: u64) -> Option<Found> {
        const MOST_FOR_A_BIN: u64 = 16;
        if missing > MOST_FOR_A_BIN * self.0.len() as u64 {
            return None;
        }
        let mut found = Found::default();
        while missing > 0 {
            let before = missing;
            for bin in 0..self.0.len() {
                let Some(seed) = self.only_one_lacking(bin, states) else { continue };
                let cycle = cycle_through(map, seed, missing)?;
                self.add(&cycle);
                missing -= cycle.len() as u64;
                found.add_cycle(cycle.len() as u64, Example::Later(cycle.into_iter().min()?));
            }
            if missing == before {
                return None;
            }
        }
        Some(found)
    }
}

/// `None` unless the seed returns within `most` steps.
fn cycle_through(map: &mut dyn Map, seed: u64, most: u64) -> Option<Vec<u64>> {
    let mut path = vec![seed];
    while path.len() as u64 <= most {
        let known = path.len();
        path.resize(2 * known, 0);
        map.follow(path[known - 1], &mut path[known..]);
        if let Some(place) = path[known..].iter().position(|&state| state == seed) {
            path.truncate(known + place);
            return Some(path);
        }
    }
    None
}
