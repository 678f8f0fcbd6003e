//! The Fibonacci series method.

use num_bigint::BigUint;

use crate::Result;
use crate::algebra::{Algebra, Form, Recurrence};
use crate::circuit::Wire;
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member, with_words};
use crate::generator::parameters::{Family, Parameters, Value};
use crate::generator::working::{Action, Part, Working};
use crate::generator::{Generator, StateWords, stream_traits};
use crate::word::{Word, WordSize, with_word};

pub(super) const FAMILY: Family = Family {
    names: &["fibonacci"],
    origin: "The Fibonacci series method, which IBM's manual of 1959 describes and warns against",
    rule: "u(n) = u(n-1) + u(n-2)",
    takes: "WORD",
    flags: &[],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let size = parameters.word()?;
    let terms = read_seed(parameters, &size)?;
    Ok(with_word!(&size, |zero| AnyGenerator::of(Fibonacci::of(&terms, &zero))))
}

pub(super) fn read_seed(parameters: &mut Parameters, size: &WordSize) -> Result<[BigUint; 2]> {
    parameters.or_default("seed", Value::numbers([0, 1]), |seed| seed.array(|term| term.fitting(size)))
}

/// u(n+1) = u(n) + u(n-1), with the carry dropped. `step_by(k)` takes every k-th term.
///
/// IBM's "Random Number Generation and Testing" (1959) gives its periods.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fibonacci<W> {
    pub(crate) terms: [W; 2],
}

impl<W: Word> Fibonacci<W> {
    /// The first output is `u0 + u1`, in the word of `u0`.
    pub fn new(u0: W, u1: W) -> Self {
        let u1 = u0.with_word(&u1);
        Self { terms: [u0, u1] }
    }

    /// From two terms, on words like `zero`.
    pub(crate) fn of(terms: &[BigUint], zero: &W) -> Self {
        Self::new(zero.with_integer(&terms[0]), zero.with_integer(&terms[1]))
    }

    pub(crate) fn recurrence(&self) -> Recurrence {
        Recurrence::sum(&self.terms[0].size(), [2, 1], self.terms.iter().map(Word::to_integer).collect())
    }
}

impl<W: Word> Generator for Fibonacci<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let [older, newer] = &mut self.terms;
        let sum = older.wrapping_add(newer);
        *older = std::mem::replace(newer, sum);
        newer.clone()
    }

    fn algebra(&self) -> Option<Algebra> {
        Some(Form::Recurrence(self.recurrence()).into())
    }
}

impl<W: Word> StateWords for Fibonacci<W> {
    fn state(&mut self) -> &mut [W] {
        &mut self.terms
    }
}

impl<W: Word> Explain for Fibonacci<W> {
    fn working(&self) -> Option<Working> {
        let [older, newer] = &self.terms;
        Some(vec![Part::sum(older, newer, false), Part::Then(Action::DropCarry)])
    }
}

impl<W: Word> Member for Fibonacci<W> {
    fn wired<'a>(&self, state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        Some(vec![state[1], (state[0] + state[1]) % self.terms[0].size().modulus()])
    }

    fn with_state(&self, state: &[BigUint]) -> Option<AnyGenerator> {
        with_words(self, state)
    }
}

stream_traits!([W: Word] Fibonacci<W>);
