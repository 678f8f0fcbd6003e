//! A file's numbers as fractions, with nothing guessed about their range.

use num_traits::{ToPrimitive, Zero};

use super::fractions::{Source, fill_from};
use super::scale::{Scale, from_f64};
use crate::error::excerpt;
use crate::sample::{Number, Sample};
use crate::word::WordSize;
use crate::{BigInt, Error, Result};

const WORD: &str = "for integers give their word, with --bits, --digits, --machine or -m";

pub(super) struct FromFile {
    sample: Sample,
    word: Option<(Scale, WordSize)>,
    /// Whether the numbers are integers, once one has shown it.
    integers: Option<bool>,
    /// The most decimal places in any number; `i32::MAX` for a binary real.
    places: i32,
    ones: u64,
}

impl FromFile {
    pub(super) fn new(sample: Sample, size: Option<WordSize>) -> Self {
        Self { sample, word: size.map(|size| (Scale::of(&size), size)), integers: None, places: 0, ones: 0 }
    }

    fn fraction(&mut self, number: Number) -> Result<u64> {
        let whole = match &number {
            Number::Integer(value) => Some(value.clone()),
            &Number::Decimal { digits, places: places @ 0..=30 } => {
                (digits % 10i128.pow(places as u32) == 0).then(|| (digits / 10i128.pow(places as u32)).into())
            }
            &Number::Decimal { digits, places: places @ -30..0 } => {
                Some(BigInt::from(digits) * 10i128.pow(places.unsigned_abs()))
            }
            Number::Decimal { .. } => None,
            Number::Binary(value) => value.to_i64().filter(|_| value.fract() == 0.0).map(BigInt::from),
        };
        let outside =
            |range: String, fix: &str| Error::input(format!("{} is not {range}", excerpt(&number.to_string())), fix);
        let as_integer = match &whole {
            Some(value) if value.is_zero() => return Ok(0),
            // In a file of fractions, 1 is one that was rounded up.
            Some(value) if *value == 1.into() => self.word.is_some() && self.integers != Some(false),
            Some(_) => self.word.is_some(),
            None => false,
        };
        if (as_integer || whole.is_none()) && *self.integers.get_or_insert(as_integer) != as_integer {
            return Err(Error::input(
                "the file mixes integers and fractions",
                "keep to one kind, or pick a column with --column",
            ));
        }
        if let (true, Some(value), Some((scale, size))) = (as_integer, &whole, &self.word) {
            let word = value.to_biguint().filter(|word| word < size.modulus());
            return word
                .map(|word| scale.one(&word))
                .ok_or_else(|| outside(format!("from 0 to {} - 1", size.power()), "give the right word or modulus"));
        }
        let (fraction, places) = match number {
            _ if whole == Some(1.into()) => {
                self.ones += 1;
                (Some(u64::MAX), 0)
            }
            // The reader keeps 19 digits, which leaves room for the shift.
            Number::Decimal { digits, places: places @ 1..=38 } => {
                let scaled = u64::try_from(digits)
                    .ok()
                    .map(|digits| (u128::from(digits) << 64).div_ceil(10u128.pow(places as u32)));
                (scaled.and_then(|scaled| scaled.try_into().ok()), places)
            }
            _ => (Some(number.to_f64()).filter(|real| (0.0..1.0).contains(real)).map(from_f64), i32::MAX),
        };
        self.places = self.places.max(places);
        fraction.ok_or_else(|| outside("a fraction from 0 to 1".to_owned(), WORD))
    }
}

impl Source for FromFile {
    fn fill(&mut self, fractions: &mut [u64]) -> Result<usize> {
        let filled = fill_from(fractions, || {
            let number = self.sample.next().transpose()?;
            number.map(|number| self.fraction(number).map_err(|error| self.sample.blame(error))).transpose()
        })?;
        if filled == 0 && self.ones > 0 && self.integers.is_none() {
            return Err(Error::input(format!("{} holds only 0 and 1", self.sample.name()), "for bits give --bits 1"));
        }
        Ok(filled)
    }

    fn values(&self) -> Option<f64> {
        (self.places <= 12).then(|| 10f64.powi(self.places))
    }

    fn notes(&self, _: u64) -> Vec<String> {
        let ones = (self.ones > 0)
            .then(|| format!("{} of the numbers are exactly 1, and are counted in the top cell", self.ones));
        let few =
            |places| format!("the numbers have only {places} decimal places; give --digits {places} to allow for that");
        ones.into_iter()
            .chain((self.word.is_none() && (1..=4).contains(&self.places)).then(|| few(self.places)))
            .collect()
    }
}
