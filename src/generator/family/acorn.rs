//! Wikramaratna's additive congruential generator, in integers and in reals.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::algebra::{Algebra, Form, Recurrence};
use crate::circuit::Wire;
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, BestSeed, Member, SharedFactor, with_words};
use crate::generator::parameters::{FRACTION, Family, Flag, Parameters, REAL, REGISTER, Value};
use crate::generator::working::{Operator, Part, Working};
use crate::generator::{Generator, StateWords, stream_traits};
use crate::word::{Real, RealFormat, Word, WordSize, with_word};
use crate::{Error, Result};

const MAX_ORDER: u64 = 1000;

pub(super) const FAMILY: Family = Family {
    names: &["acorn"],
    origin: "Wikramaratna's additive congruential generator, ACORN (1989)",
    rule: "y(i) += y(i-1), for i = 1 to k",
    takes: "WORD or --real; --order",
    flags: &[Flag { name: "order", placeholder: "K", help: "ACORN's order" }, REAL, FRACTION, REGISTER],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let order = parameters.count("order", 12, 1..=MAX_ORDER)? as usize;
    if let Some(format) = parameters.real_format(None)? {
        let read = |seed: &Value| in_reals(format, order, seed.list(|sum| format.parse(&sum.text()))?);
        return parameters.required("seed", || "0.81".to_owned(), read);
    }
    let size = parameters.word().map_err(|error| error.or("give --real FORMAT"))?;
    let read = |seed: &Value| padded(seed.list(|sum| sum.fitting(&size))?, order, BigUint::ZERO);
    let sums = parameters.or_default("seed", Value::number(1), read)?;
    Ok(with_word!(&size, |zero| AnyGenerator::of(Acorn {
        sums: sums.iter().map(|sum| zero.with_integer(sum)).collect()
    })))
}

/// ACORN in reals, from y0 and any sums that do not start at 0.
pub(crate) fn in_reals(format: RealFormat, order: usize, sums: Vec<Real>) -> Result<AnyGenerator> {
    fn on<W: Word>(_like: W, format: RealFormat, sums: Vec<Real>) -> Result<AnyGenerator> {
        RealAcorn::<W>::new(format, sums).map(AnyGenerator::of)
    }
    let sums = padded(sums, order, format.integer(0))?;
    with_word!(&grain(format, &sums)?, |zero| on(zero, format, sums))
}

/// y0 to yk, with zeros for those that were not given.
fn padded<T: Clone>(mut sums: Vec<T>, order: usize, zero: T) -> Result<Vec<T>> {
    if sums.len() > order + 1 {
        let cause = format!("order {order} has room for {} values", order + 1);
        return Err(Error::input(cause, "give fewer, or raise --order"));
    }
    sums.resize(order + 1, zero);
    Ok(sums)
}

/// ACORN of order k: y0 is constant, and for i = 1 to k in turn y(i) += y(i-1). The output is y(k).
///
/// Wikramaratna, "ACORN: A New Method for Generating Sequences of Uniformly Distributed Pseudo-random Numbers" (1989).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Acorn<W> {
    sums: Vec<W>,
}

impl<W: Word> Acorn<W> {
    /// `initial` is y1 to yk, so its length is the order. The word is the seed's.
    pub fn new(seed: W, initial: impl IntoIterator<Item = W>) -> Self {
        let initial = initial.into_iter().map(|sum| seed.with_word(&sum));
        Self { sums: std::iter::once(seed.clone()).chain(initial).collect() }
    }
}

impl<W: Word> Generator for Acorn<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let mut below = self.sums[0].clone();
        for sum in &mut self.sums[1..] {
            *sum = sum.wrapping_add(&below);
            below = sum.clone();
        }
        below
    }

    /// The sums are the backward differences of the outputs, and the difference of order k + 1 is zero. Written out,
    /// that is a recurrence whose coefficients are binomial ones with alternating signs.
    fn algebra(&self) -> Option<Algebra> {
        let size = self.sums[0].size();
        let (modulus, order) = (size.modulus(), self.sums.len());
        let mut coefficients = Vec::new();
        let mut binomial = BigUint::one();
        for (passed, lag) in (1..=order).rev().enumerate() {
            let residue = &binomial % modulus;
            coefficients.push(if lag % 2 == 1 { residue } else { (modulus - residue) % modulus });
            binomial = binomial * lag / (passed + 1);
        }
        let terms = differences(&self.sums);
        Some(Form::Recurrence(Recurrence { size, coefficients, terms }).into())
    }
}

/// The backward differences at the last value, highest order first. Done twice, it gives the values back, so it
/// turns the sums into the latest outputs and those into the sums.
fn differences<W: Word>(values: &[W]) -> Vec<BigUint> {
    let mut row = values.to_vec();
    let mut lasts = Vec::new();
    while let Some(last) = row.last() {
        lasts.push(last.to_integer());
        row = row.windows(2).map(|pair| pair[1].wrapping_sub(&pair[0])).collect();
    }
    lasts.reverse();
    lasts
}

impl<W: Word> StateWords for Acorn<W> {
    fn state(&mut self) -> &mut [W] {
        &mut self.sums
    }
}

impl<W: Word> Explain for Acorn<W> {
    fn working(&self) -> Option<Working> {
        let mut stepped = self.clone();
        stepped.step();
        let each_with_the_new_one_below = self.sums[1..].iter().zip(&stepped.sums);
        Some(each_with_the_new_one_below.map(|(sum, below)| Part::operation(sum, Operator::Add, below)).collect())
    }
}

impl<W: Word> Member for Acorn<W> {
    fn wired<'a>(&self, state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        let (mut sums, size) = (state.to_vec(), self.sums[0].size());
        for order in 1..sums.len() {
            sums[order] = (sums[order] + sums[order - 1]) % size.modulus();
        }
        Some(sums)
    }

    fn with_state(&self, outputs: &[BigUint]) -> Option<AnyGenerator> {
        let outputs: Vec<W> = outputs.iter().map(|output| self.sums[0].with_integer(output)).collect();
        with_words(self, &differences(&outputs))
    }

    /// With a y0 that is prime to the modulus, the differences of the outputs give every other sequence.
    fn best_seed(&self) -> Option<BestSeed> {
        let modulus = self.sums[0].size().modulus().clone();
        let mut seed: Vec<BigUint> = self.sums.iter().map(Word::to_integer).collect();
        while seed.len() > 1 && seed.last().is_some_and(Zero::is_zero) {
            seed.pop();
        }
        let factor = seed[0].gcd(&modulus);
        let shared_factor = (!factor.is_one()).then_some(SharedFactor { factor, is_alone: seed.len() == 1 });
        while !seed[0].gcd(&modulus).is_one() {
            seed[0] += 1u8;
        }
        Some(BestSeed { seed, shared_factor })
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
fn grain(format: RealFormat, values: &[Real]) -> Result<WordSize> {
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
        let format = self.format;
        let mut below = self.sums[0];
        for sum in &mut self.sums[1..] {
            let in_register = format.fractional_part(format.add(*sum, below));
            *sum = format.store(in_register);
            below = *sum;
        }
        self.output.with_integer(&below.scaled(self.size.modulus()))
    }
}

impl<W: Word> Explain for RealAcorn<W> {}

impl<W: Word> Member for RealAcorn<W> {
    fn fraction_format(&self) -> Option<RealFormat> {
        Some(self.format)
    }
}

stream_traits!([W: Word] RealAcorn<W>);
