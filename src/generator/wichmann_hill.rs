//! Wichmann and Hill's sum of three generators.

use super::{Congruential, Generator, stream_traits};
use crate::word::{Word, Word64, WordSize};

/// The multiplier and modulus of each part.
pub(super) const PARTS: [(u64, u64); 3] = [(171, 30269), (172, 30307), (170, 30323)];
pub(super) const MODULUS: u64 = PARTS[0].1 * PARTS[1].1 * PARTS[2].1;

/// The fractional part of x/30269 + y/30307 + z/30323, exactly: the output is its numerator over their product.
///
/// Wichmann and Hill, "Algorithm AS 183: An Efficient and Portable Pseudo-Random Number Generator" (1982).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WichmannHill {
    parts: [Congruential<Word64>; 3],
    zero: Word64,
}

fn zero(modulus: u64) -> Word64 {
    Word64::zero(&WordSize::of(modulus.into())).expect("the modulus is below 2^64")
}

impl WichmannHill {
    /// Each seed is reduced by its modulus, as the first step of the original does.
    pub fn new(seeds: [u64; 3]) -> Self {
        let part = |i: usize| {
            let zero = zero(PARTS[i].1);
            Congruential::new(zero.with_u64(PARTS[i].0), zero, zero.with_u64(seeds[i]))
        };
        Self { parts: std::array::from_fn(part), zero: zero(MODULUS) }
    }

    /// The numerator that the present state stands for.
    pub(super) fn numerator(&self) -> Word64 {
        let terms = self.parts.iter().zip(PARTS).map(|(part, (_, modulus))| part.state.low_u64() * (MODULUS / modulus));
        terms.fold(self.zero, |sum, term| sum.wrapping_add(&sum.with_u64(term)))
    }
}

impl Generator for WichmannHill {
    type Word = Word64;

    fn step(&mut self) -> Word64 {
        for part in &mut self.parts {
            part.step();
        }
        self.numerator()
    }
}

stream_traits!([] WichmannHill);
