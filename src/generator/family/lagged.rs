//! Lagged Fibonacci generators.

use std::collections::VecDeque;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use super::congruential::Congruential;
use crate::algebra::{Algebra, Form, Logarithms, Recurrence};
use crate::circuit::Wire;
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member, with_words};
use crate::generator::parameters::{Family, Flag, Parameters, Value};
use crate::generator::working::{Action, Operator, Part, Working};
use crate::generator::{Generator, StateWords, stream_traits};
use crate::text::counted;
use crate::word::{Binary64, Word, WordSize, with_word};
use crate::{Error, Result};

pub(super) const MAX_LAG: u64 = 10_000;

pub(super) const LAGS: Flag =
    Flag { name: "lags", placeholder: "R,S", help: "The lags r,s of a generator that combines two earlier terms" };
pub(super) const LAG: Flag = Flag { name: "lag", placeholder: "K", help: "The lag of a generator that has only one" };

pub(super) const FAMILY: Family = Family {
    names: &["lagged-fibonacci", "lfg", "lfib"],
    origin: "A lagged Fibonacci generator, of the kind that Marsaglia surveyed in 1985",
    rule: "u(n) = u(n-r) op u(n-s)",
    takes: "WORD --lags --operation",
    flags: &[LAGS, Flag { name: "operation", placeholder: "OP", help: "add, sub or mul" }],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    use Operation::{Add, Multiply, Subtract};
    let size = parameters.word()?;
    let lags = read_lags(parameters, [55, 24], MAX_LAG)?;
    let names = [("add", Add), ("sub", Subtract), ("mul", Multiply), ("+", Add), ("-", Subtract), ("*", Multiply)];
    let operation = parameters.choice("operation", &names)?;
    seeded(parameters, &size, lags, operation)
}

pub(super) fn read_lags(parameters: &mut Parameters, default: [u32; 2], most: u64) -> Result<[usize; 2]> {
    parameters.or_default(LAGS.name, Value::numbers(default), |value| {
        let lags = value.array(|lag| Ok(lag.count(1..=most)? as usize))?;
        longer_lag(lags)?;
        Ok(lags)
    })
}

/// The seed is all the terms, or one number to spread.
pub(super) fn seeded(
    parameters: &mut Parameters,
    size: &WordSize,
    lags: [usize; 2],
    operation: Operation,
) -> Result<AnyGenerator> {
    let terms = parameters.or_default("seed", Value::number(1), |seed| {
        if seed.is_list() {
            return seed.list(|term| term.fitting(size));
        }
        Ok(spread(seed.count(0..=u64::MAX)?, size, longer_lag(lags)?, operation))
    })?;
    with_word!(size, |zero| {
        let terms = terms.iter().map(|term| zero.with_integer(term)).collect();
        LaggedFibonacci::new(lags, operation, terms).map(AnyGenerator::of)
    })
}

/// The seed of a generator with a carry: all its terms with or without the carry, or one number to spread.
pub(super) fn read_terms_and_carry(seed: &Value, size: &WordSize, count: usize) -> Result<(Vec<BigUint>, BigUint)> {
    if !seed.is_list() {
        return Ok((spread(seed.count(0..=u64::MAX)?, size, count, Operation::Add), BigUint::ZERO));
    }
    let mut terms = seed.list(|term| term.fitting(size))?;
    if terms.len() == count {
        terms.push(BigUint::ZERO);
    }
    let given = terms.len();
    let Some(carry) = terms.pop().filter(|_| given == count + 1) else {
        let cause =
            format!("a lag of {count} needs {} and then the carry, not {given} numbers", counted(count, "term"));
        return Err(Error::input(cause, "give them all, oldest first"));
    };
    Ok((terms, carry))
}

/// Makes `count` terms from one seed, with the high halves of MMIX's congruential generator.
///
/// The first term, or for multiplication every term, is raised to the next value prime to the modulus, since the
/// full period needs that.
fn spread(seed: u64, size: &WordSize, count: usize, operation: Operation) -> Vec<BigUint> {
    const MMIX_MULTIPLIER: Binary64 = Binary64::of(64, 6_364_136_223_846_793_005);
    const MMIX_INCREMENT: Binary64 = Binary64::of(64, 1_442_695_040_888_963_407);
    let mut mmix = Congruential::new(MMIX_MULTIPLIER, MMIX_INCREMENT, Binary64::of(64, seed));
    // One half more than the word needs makes the remainder all but even.
    let halves_in_a_term = size.value_bits().div_ceil(32) + 1;
    let term = |index: usize| {
        let halves = (0..halves_in_a_term).map(|_| mmix.step().shift_right(32).low_u64() as u32);
        let mut term = BigUint::new(halves.collect()) % size.modulus();
        let must_be_prime_to_modulus = index == 0 || operation == Operation::Multiply;
        while must_be_prime_to_modulus && !term.gcd(size.modulus()).is_one() {
            term += 1u8;
        }
        term
    };
    (0..count).map(term).collect()
}

/// How two earlier terms make the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// x(n-r) + x(n-s).
    Add,
    /// x(n-r) - x(n-s).
    Subtract,
    /// x(n-r) · x(n-s).
    Multiply,
}

/// Marsaglia's F(r, s, op): x(n) = x(n-r) op x(n-s). Green, Smith and Klem's generator is F(k+1, 1, +).
///
/// Marsaglia, "A Current View of Random Number Generators" (1985).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LaggedFibonacci<W> {
    /// Oldest first.
    terms: VecDeque<W>,
    lags: [usize; 2],
    operation: Operation,
}

impl<W: Word> LaggedFibonacci<W> {
    /// `lags` is `[r, s]`, in either order of size. `terms` are the earlier terms, oldest first, and the word
    /// is that of the oldest.
    ///
    /// # Errors
    /// Unless the lags differ, neither is 0, and there are as many terms as the longer lag.
    pub fn new(lags: [usize; 2], operation: Operation, terms: Vec<W>) -> Result<Self> {
        check_terms(lags, terms.len())?;
        Ok(Self { terms: terms.iter().map(|term| terms[0].with_word(term)).collect(), lags, operation })
    }

    /// The generator that `--seed` gives for one number, which it spreads over all the terms.
    ///
    /// # Errors
    /// Unless the lags differ, neither is 0, and `W` holds words of that size.
    pub fn spread(lags: [usize; 2], operation: Operation, size: &WordSize, seed: u64) -> Result<Self> {
        let terms = spread(seed, size, longer_lag(lags)?, operation).into_iter().map(|term| W::new(size, term));
        Self::new(lags, operation, terms.collect::<Result<_>>()?)
    }

    /// x(n-r) and x(n-s).
    #[inline]
    fn operands(&self) -> [&W; 2] {
        self.lags.map(|lag| &self.terms[self.terms.len() - lag])
    }
}

/// The longer of two lags, if they are a pair.
pub(super) fn longer_lag([r, s]: [usize; 2]) -> Result<usize> {
    if r == s || r.min(s) == 0 {
        return Err(Error::input(format!("{r},{s} is no pair of lags"), "give two different lags of 1 or more"));
    }
    Ok(r.max(s))
}

pub(super) fn check_terms(lags: [usize; 2], terms: usize) -> Result<()> {
    let longer = longer_lag(lags)?;
    if terms != longer {
        let cause = format!("a lag of {longer} needs {longer} starting terms, not {terms}");
        return Err(Error::input(cause, "give them all, oldest first"));
    }
    Ok(())
}

impl<W: Word> Generator for LaggedFibonacci<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let [left, right] = self.operands();
        let next = match self.operation {
            Operation::Add => left.wrapping_add(right),
            Operation::Subtract => left.wrapping_sub(right),
            Operation::Multiply => left.wrapping_mul(right),
        };
        self.terms.pop_front();
        self.terms.push_back(next.clone());
        next
    }

    fn algebra(&self) -> Option<Algebra> {
        let size = self.terms[0].size();
        let integers = || self.terms.iter().map(Word::to_integer).collect();
        let form = match self.operation {
            Operation::Add => Form::Recurrence(Recurrence::sum(&size, self.lags, integers())),
            Operation::Subtract => Form::Recurrence(Recurrence::difference(&size, self.lags, integers())),
            Operation::Multiply => Form::Logarithms(Logarithms::of(self.lags, &Vec::from(self.terms.clone()))?),
        };
        Some(form.into())
    }
}

impl<W: Word> StateWords for LaggedFibonacci<W> {
    fn state(&mut self) -> &mut [W] {
        self.terms.make_contiguous()
    }
}

impl<W: Word> Explain for LaggedFibonacci<W> {
    fn working(&self) -> Option<Working> {
        let [left, right] = self.operands();
        Some(match self.operation {
            Operation::Add => vec![Part::sum(left, right, false), Part::Then(Action::DropCarry)],
            Operation::Multiply => vec![Part::product(right, left), Part::Then(Action::KeepLow)],
            Operation::Subtract if left < right => {
                vec![Part::finally(left, Operator::Subtract, right), Part::Then(Action::AddModulus)]
            }
            Operation::Subtract => vec![Part::finally(left, Operator::Subtract, right)],
        })
    }
}

impl<W: Word> Member for LaggedFibonacci<W> {
    fn wired<'a>(&self, state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        let [left, right] = self.lags.map(|lag| state[state.len() - lag]);
        let exact = match self.operation {
            Operation::Add => left + right,
            Operation::Subtract => left - right,
            Operation::Multiply => left * right,
        };
        Some([&state[1..], &[exact % self.terms[0].size().modulus()]].concat())
    }

    fn with_state(&self, state: &[BigUint]) -> Option<AnyGenerator> {
        with_words(self, state)
    }
}

stream_traits!([W: Word] LaggedFibonacci<W>);
