//! Where someone's sequence departs from the right one, and why; or which generator made it.
//!
//! ```
//! use wordsize::compare::{Mistake, compare};
//! use wordsize::sample::{Options, Sample};
//!
//! let port = Sample::from_reader("port", "16807 282475249 1622647863".as_bytes(), &Options::default())?;
//! let difference = compare(&"minstd0".parse()?, port)?.difference.unwrap();
//! assert_eq!((difference.position, &difference.causes[0]), (3, &Mistake::WrongModulus((1u32 << 31).into())));
//! # Ok::<(), wordsize::Error>(())
//! ```

mod identify;
mod mistakes;
mod ports;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

pub use identify::{Identification, identify};
pub use mistakes::Mistake;

use crate::generator::Recipe;
use crate::number::ratio;
use crate::sample::{Number, Sample};
use crate::{Error, Result};

/// The values that are held for finding a cause. The rest are only compared.
const MAX_HELD: usize = 1 << 18;

/// The outcome of [`compare`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The values in the file. Reading stops once 2^18 of them differ, as a pipe may never end.
    pub compared: u64,
    /// Those that differ.
    pub differing: u64,
    /// The first of them.
    pub difference: Option<Difference>,
}

/// The first wrong value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// Counted from 1.
    pub position: u64,
    /// Its line in the file.
    pub line: Option<usize>,
    /// What the file has.
    pub found: Number,
    /// What it should have, in the same form.
    pub expected: Number,
    /// The usual mistakes that give the file's numbers, likeliest first. If there are none, the cause is not known.
    pub causes: Vec<Mistake>,
}

/// How a generator's outputs are written as integers or fractions.
#[derive(Clone)]
struct Reading {
    divisor: BigUint,
    /// The modulus, if the original showed its word with a sign.
    signed: Option<BigInt>,
}

impl Reading {
    fn of(recipe: &Recipe) -> Self {
        let signed = recipe.output.signed.then(|| recipe.output_size().modulus().clone().into());
        Self { divisor: recipe.divisor(), signed }
    }

    fn fraction(&self, value: &BigInt) -> f64 {
        ratio(value.magnitude(), &self.divisor) * if *value < BigInt::zero() { -1.0 } else { 1.0 }
    }

    fn matches(&self, number: &Number, value: &BigInt) -> bool {
        match number {
            Number::Integer(found) => found == value || self.signed.as_ref().is_some_and(|m| found + m == *value),
            _ => is_printed_as(self.fraction(value), number),
        }
    }

    /// Whether `values` begin with `numbers`.
    fn begins<T: Into<BigInt>>(&self, values: impl IntoIterator<Item = T>, numbers: &[Number]) -> bool {
        let mut values = values.into_iter();
        numbers.iter().all(|number| values.next().is_some_and(|value| self.matches(number, &value.into())))
    }

    fn like(&self, number: &Number, value: BigInt) -> Number {
        match (number, &self.signed) {
            (Number::Integer(_), Some(modulus)) if &value * 2 >= *modulus => Number::Integer(value - modulus),
            (Number::Integer(_), _) => Number::Integer(value),
            _ => Number::Binary(self.fraction(&value)),
        }
    }
}

/// One unit in the last place that was printed, which allows for rounding and for chopping.
fn resolution(number: &Number) -> f64 {
    match number {
        Number::Integer(_) => 0.0,
        Number::Decimal { places, .. } => 10f64.powi(-places),
        Number::Binary(value) if f64::from(*value as f32) == *value => value.abs() * f64::from(f32::EPSILON),
        Number::Binary(_) => 0.0,
    }
}

fn is_printed_as(value: f64, number: &Number) -> bool {
    (number.to_f64() - value).abs() <= resolution(number) * 0.999_999 + value.abs() * 2.0 * f64::EPSILON
}

/// About how many bits of agreement these numbers would show.
fn evidence(numbers: &[Number], divisor: &BigUint) -> f64 {
    let most = (divisor - 1u8).bits() as f64;
    numbers.iter().take(64).map(|number| (-resolution(number).log2() - 1.0).clamp(0.0, most)).sum()
}

/// The first values of a sample. Among fractions, a bare 0 or 1 is a fraction too.
struct Held {
    numbers: Vec<Number>,
    lines: Vec<Option<usize>>,
    fractions: bool,
}

impl Held {
    fn read(sample: &mut Sample) -> Result<Self> {
        let mut held = Self { numbers: Vec::new(), lines: Vec::new(), fractions: false };
        while let Some(number) = (held.numbers.len() < MAX_HELD).then(|| sample.next()).flatten() {
            held.numbers.push(number?);
            held.lines.push(sample.line());
        }
        if held.numbers.is_empty() {
            return Err(Error::input(format!("{} holds no numbers", sample.name()), "check the file"));
        }
        held.fractions = held.numbers.iter().all(|number| number.as_integer().is_none_or(|n| n.bits() <= 1))
            && held.numbers.iter().any(|number| number.as_integer().is_none());
        held.numbers = std::mem::take(&mut held.numbers).into_iter().map(|number| held.settled(number)).collect();
        Ok(held)
    }

    fn settled(&self, number: Number) -> Number {
        match number.as_integer() {
            // 1.000 in a file of integers is 1.
            None if !self.fractions && [0.0, 1.0].contains(&number.to_f64()) => {
                Number::Integer((number.to_f64() as u8).into())
            }
            Some(whole) if self.fractions && whole.bits() <= 1 => {
                Number::Decimal { digits: i128::from(whole.is_one()) * 10_000, places: 4 }
            }
            _ => number,
        }
    }
}

/// Compares a sample with a generator's outputs. Fractions need agree only to the digits that were printed.
///
/// # Errors
/// If the sample cannot be read, or is empty.
pub fn compare(recipe: &Recipe, mut sample: Sample) -> Result<Comparison> {
    let (held, reading) = (Held::read(&mut sample)?, Reading::of(recipe));
    let mut comparison = Comparison { compared: 0, differing: 0, difference: None };
    let later = std::iter::from_fn(|| Some(sample.next()?.map(|number| (held.settled(number), sample.line()))));
    let numbers = held.numbers.iter().cloned().zip(held.lines.iter().copied()).map(Ok).chain(later);
    for (entry, value) in numbers.zip(recipe.stream()?.map(BigInt::from)) {
        let (found, line) = entry?;
        comparison.compared += 1;
        if !reading.matches(&found, &value) {
            comparison.differing += 1;
            let (position, expected) = (comparison.compared, reading.like(&found, value));
            comparison.difference.get_or_insert(Difference { position, line, found, expected, causes: Vec::new() });
        }
        if comparison.differing == MAX_HELD as u64 {
            break;
        }
    }
    if let Some(difference) = &mut comparison.difference {
        let first = difference.position as usize - 1;
        if first < held.numbers.len() {
            difference.causes = mistakes::find(recipe, &held.numbers[..held.numbers.len().min(first + 1000)], first)?;
        }
        if difference.causes.is_empty() && comparison.differing * 4 < comparison.compared - difference.position + 3 {
            difference.causes.push(Mistake::Isolated);
        }
    }
    Ok(comparison)
}
