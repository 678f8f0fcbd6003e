//! Khalique and Abouammoh's modified congruential method.

use num_bigint::BigUint;

use super::congruential::{Congruential, read_constants};
use super::middle_square::middle_of_square;
use crate::Result;
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member};
use crate::generator::parameters::{Family, Flag, Parameters};
use crate::generator::working::Working;
use crate::generator::{Generator, stream_traits};
use crate::word::{MAX_DIGITS, Word, WordSize, with_word};

pub(super) const FAMILY: Family = Family {
    names: &["khalique"],
    origin: "Khalique and Abouammoh's modified congruential method (1986)",
    rule: "lcg, with new a and c at each cycle",
    takes: "WORD -a -c --square-digits",
    flags: &[Flag {
        name: "square-digits",
        placeholder: "D",
        help: "The decimal word in which Khalique's constants are squared",
    }],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let constants = read_constants(parameters)?;
    let largest = constants.size.modulus() - 1u8;
    let even_digits = largest.to_radix_le(10).len().next_multiple_of(2) as u32;
    let digits = parameters.count("square-digits", even_digits.min(MAX_DIGITS), 1..=MAX_DIGITS.into())?;
    with_word!(&constants.size, &WordSize::decimal(digits)?, |zero| {
        Khalique::new(Congruential::of(&constants, &zero), digits).map(AnyGenerator::of)
    })
}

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
                let in_decimal = self.square.with_word(constant);
                *constant = constant.with_word(&middle_of_square(&in_decimal));
            }
            self.cycle_start = output.clone();
        }
        output
    }
}

impl<W: Word> Explain for Khalique<W> {
    /// New constants show in the step after the one that brings them.
    fn working(&self) -> Option<Working> {
        self.inner.working()
    }
}

impl<W: Word> Member for Khalique<W> {
    fn most_states(&self) -> Option<BigUint> {
        /// The number, the two constants, and the start of the cycle.
        const WORDS: u32 = 4;
        Some(self.cycle_start.size().modulus().pow(WORDS))
    }
}

stream_traits!([W: Word] Khalique<W>);
