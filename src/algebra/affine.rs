//! Affine steps: u' = a·u + c modulo m.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;

use crate::error::excerpt;
use crate::word::{Word, WordSize, with_word};
use crate::{Error, Result};

/// The map u -> a·u + c on a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AffineMap<W> {
    pub(crate) multiplier: W,
    pub(crate) increment: W,
}

impl<W: Word> AffineMap<W> {
    #[inline]
    pub(crate) fn apply(&self, u: &W) -> W {
        u.wrapping_mul_add(&self.multiplier, &self.increment)
    }

    fn followed_by(&self, second: &Self) -> Self {
        Self { multiplier: self.multiplier.wrapping_mul(&second.multiplier), increment: second.apply(&self.increment) }
    }

    /// The map applied `steps` times. Composing maps never divides, so a - 1 needs no inverse.
    pub(crate) fn repeated(&self, steps: &BigUint) -> Self {
        let mut map = Self { multiplier: self.multiplier.with_u64(1), increment: self.multiplier.with_u64(0) };
        for bit in (0..steps.bits()).rev() {
            map = map.followed_by(&map);
            if steps.bit(bit) {
                map = map.followed_by(self);
            }
        }
        map
    }
}

/// The sequence u' = a·u + c from a seed, in plain integers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Affine {
    pub(crate) size: WordSize,
    pub(crate) multiplier: BigUint,
    pub(crate) increment: BigUint,
    pub(crate) seed: BigUint,
}

impl Affine {
    /// The constants and the seed are reduced to the word.
    pub(crate) fn new(
        size: &WordSize,
        multiplier: impl Into<BigUint>,
        increment: impl Into<BigUint>,
        seed: impl Into<BigUint>,
    ) -> Self {
        let modulus = size.modulus();
        Self {
            size: size.clone(),
            multiplier: multiplier.into() % modulus,
            increment: increment.into() % modulus,
            seed: seed.into() % modulus,
        }
    }

    /// The step, on words like `zero`.
    pub(crate) fn map<W: Word>(&self, zero: &W) -> AffineMap<W> {
        AffineMap { multiplier: zero.with_integer(&self.multiplier), increment: zero.with_integer(&self.increment) }
    }

    /// The state that follows `state`.
    pub(crate) fn next(&self, state: &BigUint) -> BigUint {
        (&self.multiplier * state + &self.increment) % self.size.modulus()
    }

    pub(super) fn step(&mut self) -> BigUint {
        self.seed = self.next(&self.seed);
        self.seed.clone()
    }

    /// The sequence that takes `steps` of this one's steps at a time.
    pub(crate) fn every(&self, steps: &BigUint) -> Self {
        with_word!(&self.size, |zero| {
            let map = self.map(&zero).repeated(steps);
            Self { multiplier: map.multiplier.to_integer(), increment: map.increment.to_integer(), ..self.clone() }
        })
    }

    /// Every state of the sequence differs from the seed by a multiple of this, as the first difference does.
    pub(crate) fn spacing(&self) -> BigUint {
        let modulus = self.size.modulus();
        let first_difference = self.next(&self.seed) + modulus - &self.seed;
        first_difference.gcd(modulus)
    }

    /// The same sequence, run backwards.
    fn reversed(&self) -> Result<Self> {
        let modulus = self.size.modulus();
        let Some(inverse) = self.multiplier.modinv(modulus) else {
            let common = excerpt(&self.multiplier.gcd(modulus).to_string());
            let cause = format!(
                "cannot step back: the multiplier shares the factor {common} with the modulus, \
                 so {common} states lead to each one that is reached"
            );
            let fix = "use a multiplier that is prime to the modulus, or start from an earlier seed";
            return Err(Error::input(cause, fix));
        };
        let increment = (modulus - &self.increment) * &inverse;
        Ok(Self::new(&self.size, inverse, increment, self.seed.clone()))
    }

    pub(crate) fn after(&self, steps: &BigInt) -> Result<Self> {
        let one_step = if steps.sign() == Sign::Minus { self.reversed()? } else { self.clone() };
        let seed = one_step.every(steps.magnitude()).next(&self.seed);
        Ok(Self { seed, ..self.clone() })
    }
}
