//! A file's numbers as fractions, with nothing guessed about their range.

use std::collections::VecDeque;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::grain::{Ends, Grain};
use super::scale::{Scale, from_f64};
use super::source::{Source, fill_from};
use super::survey::{Grid, STUDIED, Written, survey};
use crate::error::excerpt;
use crate::sample::{Number, Sample};
use crate::word::WordSize;
use crate::{BigInt, Error, Result};

const WORD: &str = "for integers give their word, with --bits, --digits, --machine or -m";
/// The fractions that are read ahead. Rounding that does not show as a 1 among these is too fine to matter.
const MOST_AHEAD: u64 = 1 << 20;

pub(super) struct FromFile {
    sample: Sample,
    word: Option<(Scale, WordSize)>,
    /// Whether the numbers are integers, once one has shown it.
    integers: Option<bool>,
    ones: u64,
    /// What was read to find the grain, and any error that ended the reading.
    ahead: VecDeque<Written>,
    error: Option<Error>,
    /// From the first integer that is not yet given out, where the word is too wide for a fraction to hold.
    wide_words: Vec<BigUint>,
    given_words: usize,
    /// What was found, if the numbers are fractions.
    grain: Option<Grain>,
    grid: Option<Grid>,
}

impl FromFile {
    pub(super) fn new(sample: Sample, size: Option<WordSize>) -> Self {
        Self {
            sample,
            word: size.map(|size| (Scale::of(&size), size)),
            integers: None,
            ones: 0,
            ahead: VecDeque::new(),
            error: None,
            wide_words: Vec::new(),
            given_words: 0,
            grain: None,
            grid: None,
        }
    }

    fn read(&mut self) -> Result<Option<Written>> {
        let number = self.sample.next().transpose()?;
        number.map(|number| self.fraction(number).map_err(|error| self.sample.blame(error))).transpose()
    }

    fn of_word(&mut self, word: BigUint) -> Written {
        let fraction = self.word.as_ref().map_or(0, |(scale, _)| scale.one(&word));
        if matches!(self.word, Some((Scale::Wide(_), _))) && self.integers != Some(false) {
            self.wide_words.push(word);
        }
        Written { fraction, places: Some(0) }
    }

    fn fraction(&mut self, number: Number) -> Result<Written> {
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
            Some(value) if value.is_zero() => return Ok(self.of_word(BigUint::ZERO)),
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
        if let (true, Some(value), Some((_, size))) = (as_integer, &whole, &self.word) {
            let word = value.to_biguint().filter(|word| word < size.modulus());
            let range = || outside(format!("from 0 to {} - 1", size.power()), "give the right word or modulus");
            return Ok(self.of_word(word.ok_or_else(range)?));
        }
        let (fraction, places) = match number {
            _ if whole == Some(1.into()) => {
                self.ones += 1;
                (Some(u64::MAX), Some(0))
            }
            // The reader keeps 19 digits, which leaves room for the shift.
            Number::Decimal { digits, places: places @ 1..=38 } => {
                let scaled = u64::try_from(digits)
                    .ok()
                    .map(|digits| (u128::from(digits) << 64).div_ceil(10u128.pow(places as u32)));
                (scaled.and_then(|scaled| scaled.try_into().ok()), Some(places as u8))
            }
            _ => (Some(number.to_f64()).filter(|real| (0.0..1.0).contains(real)).map(from_f64), None),
        };
        let fraction = fraction.ok_or_else(|| outside("a fraction from 0 to 1".to_owned(), WORD))?;
        Ok(Written { fraction, places })
    }
}

impl Source for FromFile {
    fn fill(&mut self, fractions: &mut [u64]) -> Result<usize> {
        self.wide_words.drain(..self.given_words);
        let filled = fill_from(fractions, || match self.ahead.pop_front() {
            Some(written) => Ok(Some(written.fraction)),
            None => Ok(self.error.take().map_or_else(|| self.read(), Err)?.map(|written| written.fraction)),
        })?;
        if self.integers == Some(false) {
            self.wide_words.clear();
        }
        self.given_words = filled.min(self.wide_words.len());
        self.grid.iter_mut().for_each(|grid| grid.restore(&mut fractions[..filled]));
        if filled == 0 && self.ones > 0 && self.integers.is_none() {
            return Err(Error::input(format!("{} holds only 0 and 1", self.sample.name()), "for bits give --bits 1"));
        }
        Ok(filled)
    }

    fn survey(&mut self, most: u64) -> Option<Grain> {
        while self.integers != Some(true) && (self.ahead.len() as u64) < most.min(MOST_AHEAD) {
            match self.read() {
                Ok(Some(written)) => self.ahead.push_back(written),
                Ok(None) => break,
                Err(error) => {
                    self.error = Some(error);
                    break;
                }
            }
        }
        if self.integers != Some(false) {
            return None;
        }
        let (ones, ahead) = (self.ones, self.ahead.make_contiguous());
        let word = self.word.as_ref().map(|(_, size)| size);
        let found = survey(&ahead[..ahead.len().min(STUDIED)], word, || (ones, ahead.len() as u64));
        (self.grain, self.grid) = (Some(found.grain), found.grid);
        self.grain
    }

    fn wide_words(&self) -> &[BigUint] {
        &self.wide_words[..self.given_words]
    }

    fn notes(&self) -> Vec<String> {
        let ones = match self.ones {
            0 => None,
            1 => Some("one number is exactly 1, and is counted in the top cell".to_owned()),
            ones => Some(format!("{ones} of the numbers are exactly 1, and are counted in the top cell")),
        };
        let strays = self.grid.as_ref().and_then(Grid::note);
        let found = self.grain.filter(|grain| grain.positions.is_none()).and_then(describe);
        [strays.or(found), ones].into_iter().flatten().collect()
    }
}

/// What was found of the grain, unless it is too fine for any test to feel.
fn describe(grain: Grain) -> Option<String> {
    let Some(modulus) = grain.modulus else {
        return (grain.slack > 1e-9).then(|| format!("the numbers are known only to {:.0e}", grain.slack));
    };
    let how = if grain.ends == Ends::Rounded { "rounded to" } else { "all" };
    Some(format!("the numbers are {how} multiples of 1/{modulus}, and are tested as such"))
}
