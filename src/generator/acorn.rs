//! Wikramaratna's additive congruential generator, in integers and in reals.

use super::{Generator, StateWords, stream_traits};
use crate::word::{Real, RealFormat, Word, WordSize};
use crate::{Error, Result};

/// ACORN of order k: y0 is constant, and for i = 1 to k in turn y(i) += y(i-1). The output is y(k).
///
/// Wikramaratna, "ACORN: A New Method for Generating Sequences of Uniformly Distributed Pseudo-random Numbers" (1989).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Acorn<W> {
    sums: Vec<W>,
}

impl<W: Word> Acorn<W> {
    /// `initial` is y1 to yk, so its length is the order.
    pub fn new(seed: W, initial: impl IntoIterator<Item = W>) -> Self {
        Self { sums: std::iter::once(seed).chain(initial).collect() }
    }
}

impl<W: Word> Generator for Acorn<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let seed = self.sums[0].clone();
        self.sums[1..].iter_mut().fold(seed, |below, sum| {
            *sum = sum.wrapping_add(&below);
            sum.clone()
        })
    }
}

impl<W: Word> StateWords for Acorn<W> {
    fn state(&mut self) -> &mut [W] {
        &mut self.sums
    }
}

stream_traits!([W: Word] Acorn<W>);

/// [`Acorn`] modulo 1, in a machine's reals. Each sum is formed and reduced in the register, then stored.
///
/// No sum has a digit below the lowest of the starting values, so every output is exactly a word of
/// [`Self::output_size`] with the point at its left. A sum that is rounded up to 1 is given as 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RealAcorn<W> {
    sums: Vec<Real>,
    format: RealFormat,
    output: W,
    size: WordSize,
}

/// The word that holds every sum of `values` exactly.
pub(super) fn grain(format: RealFormat, values: &[Real]) -> Result<WordSize> {
    if let Some(outside) = values.iter().find(|value| !value.is_in_unit_interval()) {
        return Err(Error::input(format!("{} is not from 0 to 1", outside.to_f64()), "give a fraction such as 0.81"));
    }
    let places = values.iter().map(Real::places).fold(1, u32::max);
    match format.radix() {
        10 => WordSize::decimal(places),
        radix => WordSize::binary(places.saturating_mul(radix.ilog2())),
    }
}

impl<W: Word> RealAcorn<W> {
    /// `sums` is the seed y0, then y1 to yk.
    ///
    /// # Errors
    /// Unless there is a seed, every value is from 0 to 1, and `W` holds the outputs.
    pub fn new(format: RealFormat, sums: Vec<Real>) -> Result<Self> {
        if sums.is_empty() {
            return Err(Error::input("ACORN has no seed", "give y0 first"));
        }
        let size = grain(format, &sums)?;
        Ok(Self { output: W::new(&size, 0u8)?, size, format, sums })
    }

    /// The size of the outputs.
    pub fn output_size(&self) -> &WordSize {
        &self.size
    }
}

impl<W: Word> Generator for RealAcorn<W> {
    type Word = W;

    fn step(&mut self) -> W {
        let (format, seed) = (self.format, self.sums[0]);
        let last = self.sums[1..].iter_mut().fold(seed, |below, sum| {
            *sum = format.store(format.fractional_part(format.add(*sum, below)));
            *sum
        });
        self.output.with_integer(&last.scaled(self.size.modulus()))
    }
}

stream_traits!([W: Word] RealAcorn<W>);
