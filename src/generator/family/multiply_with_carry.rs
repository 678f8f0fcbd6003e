//! Marsaglia's multiply-with-carry generators.

use std::collections::VecDeque;

use num_bigint::BigUint;
use num_integer::Integer;

use super::lagged::{LAG, MAX_LAG, read_terms_and_carry};
use crate::algebra::{Algebra, Carry, Form};
use crate::circuit::Wire;
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member, with_words};
use crate::generator::parameters::{Family, Parameters, Value};
use crate::generator::working::{Action, Part, Working, wide};
use crate::generator::{Generator, StateWords, stream_traits};
use crate::word::{Double, Word, WordSize, with_word};
use crate::{Error, Result};

pub(super) const FAMILY: Family = Family {
    names: &["multiply-with-carry", "mwc"],
    origin: "A multiply-with-carry generator, of Marsaglia's design",
    rule: "u(n) = a*u(n-r) + carry",
    takes: "WORD -a --lag",
    flags: &[LAG],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let size = parameters.word()?;
    // Marsaglia's 36969 on 16 bits, and the same share of any other word.
    let example = || (size.modulus() * 36_969u16 / 65_536u32).to_string();
    let multiplier = parameters.required("multiplier", example, |multiplier| multiplier.whole_fitting(&size))?;
    let lag = parameters.count(LAG.name, 1, 1..=MAX_LAG)? as usize;
    let (terms, carry) = parameters.or_default("seed", Value::number(1), |seed| {
        if lag == 1 && !seed.is_list() { unpacked(seed, &size) } else { read_terms_and_carry(seed, &size, lag) }
    })?;
    with_word!(&size, |zero| {
        let terms = terms.iter().map(|term| zero.with_integer(term)).collect();
        MultiplyWithCarry::new(zero.with_integer(&multiplier), terms, zero.with_integer(&carry)).map(AnyGenerator::of)
    })
}

/// Programs keep the state in one variable of twice the width, with the carry in its high half.
fn unpacked(seed: &Value, size: &WordSize) -> Result<(Vec<BigUint>, BigUint)> {
    let (carry, term) = seed.natural()?.div_rem(size.modulus());
    size.check_fits(&carry).map_err(|error| error.about("its high half, which is the carry"))?;
    Ok((vec![term], carry))
}

/// Multiplies the term r back by a, and adds the carry. The low word of that is the next term, which is the output, and
/// the high word is the next carry. In base b, the period is at most the order of b modulo a·b^r - 1.
///
/// Marsaglia posted it in 1994, and its theory is in his "Random Number Generators" (2003).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MultiplyWithCarry<W> {
    /// The terms, oldest first, and then the carry.
    state: VecDeque<W>,
    multiplier: W,
}

impl<W: Word> MultiplyWithCarry<W> {
    /// `terms` are the last r, oldest first, so their count is the lag. The word is the multiplier's.
    ///
    /// # Errors
    /// If there are no terms.
    pub fn new(multiplier: W, terms: Vec<W>, carry: W) -> Result<Self> {
        if terms.is_empty() {
            return Err(Error::input("multiply-with-carry has no term to multiply", "give at least one"));
        }
        let state = terms.iter().chain([&carry]).map(|word| multiplier.with_word(word)).collect();
        Ok(Self { state, multiplier })
    }

    fn lag(&self) -> usize {
        self.state.len() - 1
    }

    /// The next carry and the next term.
    #[inline]
    fn next_sum(&self) -> Double<W> {
        let product = self.state[0].widening_mul(&self.multiplier);
        let (low, overflow) = product.low.carrying_add(&self.state[self.lag()], false);
        Double { high: product.high + u64::from(overflow), low }
    }
}

impl<W: Word> Generator for MultiplyWithCarry<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let Double { high: carry, low: term } = self.next_sum();
        let old_carry = self.lag();
        self.state[old_carry] = term.clone();
        self.state.pop_front();
        self.state.push_back(carry);
        term
    }

    fn algebra(&self) -> Option<Algebra> {
        let taps = vec![(self.lag(), self.multiplier.to_integer())];
        let state = self.state.iter().map(Word::to_integer).collect();
        Some(Form::Carry(Carry::new(self.multiplier.size(), taps, state)?).into())
    }
}

impl<W: Word> StateWords for MultiplyWithCarry<W> {
    fn state(&mut self) -> &mut [W] {
        self.state.make_contiguous()
    }
}

impl<W: Word> Explain for MultiplyWithCarry<W> {
    fn working(&self) -> Option<Working> {
        let (oldest, carry) = (&self.state[0], &self.state[self.lag()]);
        Some(vec![
            Part::product(oldest, &self.multiplier),
            Part::sum(&oldest.wrapping_mul(&self.multiplier), carry, false),
            Part::Then(Action::KeepCarry(wide(&self.next_sum().high))),
        ])
    }
}

impl<W: Word> Member for MultiplyWithCarry<W> {
    fn wired<'a>(&self, state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        let (lag, base) = (self.lag(), self.multiplier.size());
        let sum = state[0] * &self.multiplier.to_integer() + state[lag];
        Some([&state[1..lag], &[sum % base.modulus(), sum / base.modulus()]].concat())
    }

    fn with_state(&self, state: &[BigUint]) -> Option<AnyGenerator> {
        with_words(self, state)
    }
}

stream_traits!([W: Word] MultiplyWithCarry<W>);
