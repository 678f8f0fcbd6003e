//! Khalique and Abouammoh's modified congruential method.

use super::middle_square::middle_of_square;
use super::{Congruential, Generator, stream_traits};
use crate::Result;
use crate::word::{Word, WordSize};

/// A congruential generator that replaces a and c by their middle squares whenever it gives 0 or starts a cycle again.
///
/// Khalique and Abouammoh, "On Generating and Testing of Random Numbers" (1986), section 3.3. The paper does not say
/// how a cycle is noticed. Here it starts again when the output is the state in which the constants were last set,
/// or the state just before. The new constants are reduced by the modulus.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Khalique<W> {
    inner: Congruential<W>,
    cycle_start: W,
    /// Zero of the decimal word in which the constants are squared.
    square: W,
}

impl<W: Word> Khalique<W> {
    /// The constants are squared in a decimal word of `square_digits`.
    ///
    /// # Errors
    /// If there is no such word, or `W` cannot hold it.
    pub fn new(inner: Congruential<W>, square_digits: u32) -> Result<Self> {
        Ok(Self { cycle_start: inner.state.clone(), inner, square: W::new(&WordSize::decimal(square_digits)?, 0u8)? })
    }
}

impl<W: Word> Generator for Khalique<W> {
    type Word = W;

    fn step(&mut self) -> W {
        let before = self.inner.state.clone();
        let output = self.inner.step();
        if output.is_zero() || output == self.cycle_start || output == before {
            for constant in [&mut self.inner.map.multiplier, &mut self.inner.map.increment] {
                *constant = constant.with_word(&middle_of_square(&self.square.with_word(constant)));
            }
            self.cycle_start = output.clone();
        }
        output
    }
}

stream_traits!([W: Word] Khalique<W>);
