//! Von Neumann's middle-square method.

use num_bigint::BigUint;

use crate::Result;
use crate::circuit::Wire;
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member};
use crate::generator::parameters::{Family, Parameters};
use crate::generator::working::{Action, Part, Working};
use crate::generator::{Generator, StateWords, stream_traits};
use crate::word::{Word, with_word};

pub(super) const FAMILY: Family = Family {
    names: &["middle-square", "mid-square", "midsquare", "center-square", "centre-square"],
    origin: "Von Neumann's middle-square method (1946)",
    rule: "the middle of u*u",
    takes: "WORD",
    flags: &[],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let size = parameters.word()?;
    // A small seed soon comes to 0, so the example fills the word.
    let example = || (size.modulus() * 6180u16 / 10_000u16).to_string();
    let seed = parameters.required("seed", example, |seed| seed.fitting(&size))?;
    with_word!(&size, |zero| MiddleSquare::new(zero.with_integer(&seed)).map(AnyGenerator::of))
}

/// Squares the word and keeps the middle of the double-length product, leading zeros included.
///
/// With an odd width the larger half of the surplus comes off the top. Von Neumann, "Various Techniques Used in
/// Connection with Random Digits" (1951).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MiddleSquare<W> {
    state: W,
}

impl<W: Word> MiddleSquare<W> {
    /// # Errors
    /// If the word has no bits or digits.
    pub fn new(seed: W) -> Result<Self> {
        seed.size().require_radix("middle-square")?;
        Ok(Self { state: seed })
    }
}

#[inline(always)]
pub(super) fn middle_of_square<W: Word>(word: &W) -> W {
    let square = word.widening_mul(word);
    let dropped = word.width() / 2;
    square.high.shift_left(word.width() - dropped).wrapping_add(&square.low.shift_right(dropped))
}

impl<W: Word> Generator for MiddleSquare<W> {
    type Word = W;

    #[inline(always)]
    fn step(&mut self) -> W {
        self.state = middle_of_square(&self.state);
        self.state.clone()
    }
}

impl<W: Word> StateWords for MiddleSquare<W> {
    fn state(&mut self) -> &mut [W] {
        std::slice::from_mut(&mut self.state)
    }
}

impl<W: Word> Explain for MiddleSquare<W> {
    fn working(&self) -> Option<Working> {
        Some(vec![Part::product(&self.state, &self.state), Part::Then(Action::KeepMiddle)])
    }
}

impl<W: Word> Member for MiddleSquare<W> {
    /// The word is squared by halves, so that no value is much longer than a word.
    fn wired<'a>(&self, state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        let size = self.state.size();
        let dropped = BigUint::from(size.radix()?).pow(size.width() / 2);
        let (high, low) = (state[0] / &dropped, state[0] % &dropped);
        let from_high = high * high % &(size.modulus() / &dropped) * &dropped;
        Some(vec![(from_high + high * low * 2 + low * low / &dropped) % size.modulus()])
    }

    fn loses_information(&self) -> bool {
        true
    }
}

stream_traits!([W: Word] MiddleSquare<W>);
