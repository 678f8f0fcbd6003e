//! Marsaglia and Zaman's add-with-carry generators.

use std::collections::VecDeque;

use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::lagged::{LAGS, MAX_LAG, check_terms, longer_lag, read_lags, read_terms_and_carry};
use crate::algebra::{Algebra, Carry, Form};
use crate::circuit::Wire;
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member, with_words};
use crate::generator::parameters::{Family, Parameters, Value};
use crate::generator::working::{Action, Part, Working, wide};
use crate::generator::{Generator, StateWords, stream_traits};
use crate::word::{Binary64, Word, with_word};
use crate::{Error, Result};

pub(super) const FAMILY: Family = Family {
    names: &["add-with-carry", "awc"],
    origin: "An add-with-carry generator, of Marsaglia and Zaman (1991)",
    rule: "u(n) = u(n-r) + u(n-s) + carry",
    takes: "WORD --lags",
    flags: &[LAGS],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let size = parameters.word()?;
    let lags = read_lags(parameters, [2, 1], MAX_LAG)?;
    let (terms, carry) = parameters.or_default("seed", Value::number(1), |seed| {
        let (terms, carry) = read_terms_and_carry(seed, &size, longer_lag(lags)?)?;
        if !carry.is_zero() && !carry.is_one() {
            return Err(Error::input("its last number is the carry, and is above 1", "give a carry of 0 or 1"));
        }
        Ok((terms, carry.is_one()))
    })?;
    with_word!(&size, |zero| {
        AddWithCarry::new(lags, terms.iter().map(|term| zero.with_integer(term)).collect(), carry).map(AnyGenerator::of)
    })
}

/// x(n) = x(n-r) + x(n-s) + the carry out of the last sum. In base b, the period is at most the order of b modulo
/// b^r + b^s - 1.
///
/// Marsaglia and Zaman, "A New Class of Random Number Generators" (1991).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AddWithCarry<W> {
    /// The terms, oldest first, and then the carry as a word of 0 or 1.
    state: VecDeque<W>,
    lags: [usize; 2],
}

impl<W: Word> AddWithCarry<W> {
    /// `lags` is `[r, s]`, in either order of size. `terms` are the earlier terms, oldest first, and the word is that
    /// of the oldest.
    ///
    /// # Errors
    /// Unless the lags differ, neither is 0, and there are as many terms as the longer lag.
    pub fn new(lags: [usize; 2], terms: Vec<W>, carry: bool) -> Result<Self> {
        check_terms(lags, terms.len())?;
        let oldest = &terms[0];
        let state = terms.iter().map(|term| oldest.with_word(term)).chain([oldest.with_u64(carry.into())]).collect();
        Ok(Self { state, lags })
    }

    /// The two terms and the carry that the next step adds.
    #[inline]
    fn addends(&self) -> (&W, &W, bool) {
        let carry = self.state.len() - 1;
        let [r, s] = self.lags;
        (&self.state[carry - r], &self.state[carry - s], !self.state[carry].is_zero())
    }
}

impl<W: Word> Generator for AddWithCarry<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let (left, right, carry_in) = self.addends();
        let (term, carry_out) = left.carrying_add(right, carry_in);
        let old_carry = self.state.len() - 1;
        self.state[old_carry] = term.clone();
        self.state.pop_front();
        self.state.push_back(term.with_u64(carry_out.into()));
        term
    }

    fn algebra(&self) -> Option<Algebra> {
        let taps = self.lags.map(|lag| (lag, BigUint::one())).to_vec();
        let state = self.state.iter().map(Word::to_integer).collect();
        Some(Form::Carry(Carry::new(self.state[0].size(), taps, state)?).into())
    }
}

impl<W: Word> StateWords for AddWithCarry<W> {
    fn state(&mut self) -> &mut [W] {
        self.state.make_contiguous()
    }

    fn state_ranges(&mut self) -> Vec<BigUint> {
        let mut ranges = vec![self.state[0].size().modulus().clone(); self.state.len() - 1];
        ranges.push(2u8.into());
        ranges
    }
}

impl<W: Word> Explain for AddWithCarry<W> {
    fn working(&self) -> Option<Working> {
        let (left, right, carry_in) = self.addends();
        let (_, carry_out) = left.carrying_add(right, carry_in);
        Some(vec![
            Part::sum(left, right, carry_in),
            Part::Then(Action::KeepCarry(wide(&Binary64::of(1, carry_out.into())))),
        ])
    }
}

impl<W: Word> Member for AddWithCarry<W> {
    fn wired<'a>(&self, state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        let (carry, base) = (state.len() - 1, self.state[0].size());
        let [left, right] = self.lags.map(|lag| state[carry - lag]);
        let sum = left + right + state[carry];
        Some([&state[1..carry], &[sum % base.modulus(), sum / base.modulus()]].concat())
    }

    fn with_state(&self, state: &[BigUint]) -> Option<AnyGenerator> {
        with_words(self, state)
    }
}

stream_traits!([W: Word] AddWithCarry<W>);
