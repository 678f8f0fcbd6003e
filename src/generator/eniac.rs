//! Lehmer's rule for the ENIAC.

use super::{Generator, stream_traits};
use crate::word::{Word, WordSize};
use crate::{Error, Result};

/// Multiplies a d-digit number, takes off the digits above d and subtracts them from the rest.
///
/// That is a·u modulo 10^d + 1 with no division. Lehmer, "Mathematical Methods in Large-Scale Computing Units"
/// (1951), used a = 23 and d = 8. It works on bits too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Eniac<W> {
    accumulator: W,
    multiplier: W,
    digits: u32,
    /// 10^d + 1, which recomplements a negative difference.
    modulus: W,
    output: W,
}

impl<W: Word> Eniac<W> {
    /// `multiplier` and `seed` are words of the accumulator, whose low `digits` positions hold the number.
    ///
    /// # Errors
    /// If the accumulator cannot hold the product, or the multiplier or the seed passes 10^d.
    pub fn new(multiplier: W, digits: u32, seed: W) -> Result<Self> {
        let accumulator = seed.size();
        accumulator.require_radix("Lehmer's rule")?;
        if digits == 0 || digits >= seed.width() || !multiplier.widening_mul(&seed.unit(digits)).high.is_zero() {
            let cause = format!("an accumulator of {accumulator} cannot hold a product with {digits} places");
            return Err(Error::input(cause, "use a smaller multiplier or a wider accumulator"));
        }
        let modulus = seed.unit(digits).wrapping_add(&seed.with_u64(1));
        let range = WordSize::of(modulus.to_integer());
        range.check_fits(&multiplier.to_integer())?;
        Ok(Self { output: W::new(&range, seed.to_integer())?, accumulator: seed, multiplier, digits, modulus })
    }
}

impl<W: Word> Generator for Eniac<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let product = self.accumulator.wrapping_mul(&self.multiplier);
        let (difference, minus) = product.field(0, self.digits).borrowing_sub(&product.shift_right(self.digits), false);
        self.accumulator = if minus { difference.wrapping_add(&self.modulus) } else { difference };
        self.output.with_word(&self.accumulator)
    }

    fn skips_zero(&self) -> bool {
        !self.accumulator.is_zero()
    }
}

stream_traits!([W: Word] Eniac<W>);
