//! The power residue and mixed congruential methods.

use num_bigint::BigUint;

use super::{Generator, StateWords, bulk, stream_traits};
use crate::word::Word;

/// The map u -> a·u + c on a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Affine<W> {
    pub(crate) multiplier: W,
    pub(crate) increment: W,
}

impl<W: Word> Affine<W> {
    #[inline]
    pub(crate) fn apply(&self, u: &W) -> W {
        u.wrapping_mul(&self.multiplier).wrapping_add(&self.increment)
    }

    /// The map applied `steps` times. Composing maps never divides, so a - 1 needs no inverse.
    pub(crate) fn repeated(&self, steps: &BigUint) -> Self {
        let then = |first: &Self, second: &Self| Self {
            multiplier: first.multiplier.wrapping_mul(&second.multiplier),
            increment: second.apply(&first.increment),
        };
        let identity = Self { multiplier: self.multiplier.with_u64(1), increment: self.multiplier.with_u64(0) };
        (0..steps.bits()).rev().fold(identity, |map, bit| {
            let twice = then(&map, &map);
            if steps.bit(bit) { then(&twice, self) } else { twice }
        })
    }
}

/// u' = a·u + c, keeping the low word. With c = 0 it is the power residue method of IBM's
/// "Random Number Generation and Testing" (1959).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Congruential<W> {
    pub(crate) state: W,
    pub(crate) map: Affine<W>,
}

impl<W: Word> Congruential<W> {
    /// Any parameters are run as given, poor ones too.
    pub fn new(multiplier: W, increment: W, seed: W) -> Self {
        Self { state: seed, map: Affine { multiplier, increment } }
    }

    /// The same as taking `steps` steps, in logarithmic time.
    pub fn jump(&mut self, steps: &BigUint) {
        self.state = self.map.repeated(steps).apply(&self.state);
    }
}

impl<W: Word> Generator for Congruential<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        self.state = self.map.apply(&self.state);
        self.state.clone()
    }

    fn fill(&mut self, outputs: &mut [u64]) {
        if outputs.len() < 8 * bulk::LANES || self.state.size().value_bits() > 64 {
            return outputs.fill_with(|| self.step().low_u64());
        }
        outputs[..bulk::LANES].fill_with(|| self.step().low_u64());
        bulk::continue_congruential(&self.map.repeated(&bulk::LANES.into()), outputs);
        self.state = self.state.with_u64(outputs[outputs.len() - 1]);
    }

    fn skips_zero(&self) -> bool {
        self.map.increment.is_zero() && !self.state.is_zero()
    }
}

impl<W: Word> StateWords for Congruential<W> {
    fn state(&mut self) -> &mut [W] {
        std::slice::from_mut(&mut self.state)
    }
}

stream_traits!([W: Word] Congruential<W>);
