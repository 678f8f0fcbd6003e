//! Words that are cut from one sequence of bits.

use num_bigint::{BigInt, BigUint};

use super::Recurrence;
use crate::word::{Word, WordSize};

/// Each step makes `stride` more terms of a recurrence modulo 2, and gives the first `width` of them as a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BitSequence {
    pub(crate) bits: Recurrence,
    pub(crate) stride: u32,
    pub(crate) width: u32,
}

impl BitSequence {
    /// b(n) = b(n-r) xor b(n-tap), where `register` holds the last r bits with the oldest highest.
    pub(crate) fn new(register: &impl Word, tap: u32, stride: u32, width: u32) -> Self {
        let terms = (0..register.width()).rev().map(|position| register.digit(position).into()).collect();
        let lags = [register.width() as usize, tap as usize];
        Self { bits: Recurrence::sum(&WordSize::positional(2, 1), lags, terms), stride, width }
    }

    pub(super) fn after(&self, steps: &BigInt) -> Self {
        Self { bits: self.bits.after(&(steps * self.stride)), ..*self }
    }

    pub(super) fn register(&self) -> BigUint {
        self.bits.terms.iter().fold(BigUint::ZERO, |higher, bit| higher * 2u8 + bit)
    }
}
