//! A file's numbers as fractions, with nothing guessed about their range.

use std::collections::VecDeque;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::file_words::FileWords;
use super::grain::{Ends, FELT_STEP, Grain};
use super::scale::{CHUNK, from_decimal, from_f64};
use super::source::Source;
use super::survey::{Grid, STUDIED, Written, survey};
use crate::error::excerpt;
use crate::sample::{Number, Sample, Value};
use crate::word::{SignConvention, WordSize};
use crate::{BigInt, Error, Result};

const WORD: &str = "for integers give their word, with --bits, --digits, --machine or -m";
/// The fractions that are read ahead. Rounding that does not show as a 1 among these is too fine to matter.
const MOST_AHEAD: u64 = 1 << 20;

pub(super) struct FromFile {
    sample: Sample,
    words: Option<FileWords>,
    /// Whether the numbers are integers, once one has shown it.
    integers: Option<bool>,
    ones: u64,
    /// What was read to find the grain, and any error that ended the reading.
    ahead: VecDeque<Written>,
    error: Option<Error>,
    /// What was found, if the numbers are fractions.
    grain: Option<Grain>,
    grid: Option<Grid>,
}

impl FromFile {
    pub(super) fn new(sample: Sample, size: Option<WordSize>, sign: Option<SignConvention>) -> Self {
        Self {
            sample,
            words: size.map(|size| FileWords::new(size, sign)),
            integers: None,
            ones: 0,
            ahead: VecDeque::new(),
            error: None,
            grain: None,
            grid: None,
        }
    }

    #[inline]
    fn read(&mut self) -> Result<Option<Written>> {
        let Some(value) = self.sample.next_value()? else { return Ok(None) };
        if let Some(usual) = self.usual(&value) {
            return Ok(Some(usual));
        }
        self.fraction(value.into()).map(Some).map_err(|error| self.sample.blame(error))
    }

    /// What [`Self::fraction`] would give, for a value that is like those before it and needs no big integer.
    #[inline]
    fn usual(&self, value: &Value) -> Option<Written> {
        if self.integers? {
            self.words.as_ref()?.usual()?.fraction(value).map(|fraction| Written { fraction, places: Some(0) })
        } else {
            let places = if let Value::Decimal { places, .. } = *value { Some(places as u8) } else { None };
            usual_fraction(value).map(|fraction| Written { fraction, places })
        }
    }

    /// Fills the start of `fractions` from values that are usual, many at a time.
    fn fill_usual(&mut self, fractions: &mut [u64]) -> usize {
        match (self.integers, self.words.as_ref().and_then(FileWords::usual)) {
            (Some(false), _) => self.sample.fill_plain(fractions, usual_fraction),
            (Some(true), Some(words)) => self.sample.fill_plain(fractions, |value| words.fraction(value)),
            _ => 0,
        }
    }

    /// The integer that a number is or stands for, if any.
    fn whole(&self, number: &Number) -> Option<BigInt> {
        match number {
            Number::Integer(value) => Some(value.clone()),
            &Number::Decimal { digits, places: places @ 0..=30 } => {
                let unit = 10i128.pow(places as u32);
                (digits % unit == 0).then(|| (digits / unit).into())
            }
            Number::Binary(value) if value.fract() == 0.0 => num_traits::FromPrimitive::from_f64(*value),
            Number::Ratio { numerator, denominator } => {
                let is_word = self.words.as_ref().is_some_and(|words| words.size().modulus() == denominator);
                let is_one = numerator == denominator && !is_word;
                if is_one { Some(1.into()) } else { (is_word || numerator.is_zero()).then(|| numerator.clone().into()) }
            }
            _ => number.as_rounded().map(|rounded| rounded.value),
        }
    }

    #[cold]
    fn fraction(&mut self, number: Number) -> Result<Written> {
        let whole = self.whole(&number);
        let is_zero = whole.as_ref().is_some_and(Zero::is_zero);
        let is_one = whole == Some(1.into());
        // In a file of fractions, 1 is one that was rounded up.
        let is_end = (is_zero || is_one) && self.integers == Some(false);
        let as_integer = whole.is_some() && self.words.is_some() && !is_end;
        let shows_kind = !is_zero && (as_integer || whole.is_none());
        if shows_kind && *self.integers.get_or_insert(as_integer) != as_integer {
            let fix = "keep to one kind, or pick a column with --column";
            return Err(Error::input("the file mixes integers and fractions", fix));
        }
        if let (true, Some(value), Some(words)) = (as_integer, whole, &mut self.words) {
            let fraction = words.fraction(&number, value, &mut self.sample, &mut self.ahead)?;
            return Ok(Written { fraction, places: Some(0) });
        }
        let (fraction, places) = match &number {
            _ if is_zero => (Some(0), Some(0)),
            _ if is_one => {
                self.ones += 1;
                (Some(u64::MAX), Some(0))
            }
            &Number::Decimal { digits, places: places @ 1..=38 } => {
                (u64::try_from(digits).ok().and_then(|digits| from_decimal(digits, places)), Some(places as u8))
            }
            Number::Ratio { numerator, denominator } if numerator < denominator => {
                let scaled = num_integer::Integer::div_ceil(&(numerator << 64u8), denominator);
                (Some(scaled.to_u64().unwrap_or(u64::MAX)), None)
            }
            _ => (Some(number.to_f64()).filter(|real| (0.0..1.0).contains(real)).map(from_f64), None),
        };
        fraction.map(|fraction| Written { fraction, places }).ok_or_else(|| self.not_a_fraction(&number))
    }

    fn not_a_fraction(&self, number: &Number) -> Error {
        /// An integer is seldom longer than a 64-bit word's 20 digits.
        const LONGEST_WORD: usize = 20;
        let is_run = |cell: &&str| {
            cell.len() > LONGEST_WORD
                && cell.get(2..).is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
        };
        let cause = format!("{} is not a fraction from 0 to 1", excerpt(&number.to_string()));
        let is_integer = number.as_integer().is_some() || number.as_rounded().is_some();
        let error = Error::input(cause, if is_integer { WORD } else { "scale the numbers to lie from 0 to 1" });
        match self.sample.cell().filter(is_run) {
            Some(run) if run.chars().all(|c| c.is_digit(2)) => error.or("for a run of bits give --split 1 --bits 1"),
            Some(_) => error.or("for a run of digits give --split 1 --digits 1"),
            None => error.or("for the tests that need no range, give --any-scale").with_flag("any-scale", None),
        }
    }

    fn read_ahead(&mut self, most: u64) {
        const STRETCH: usize = 1024;
        let wanted = |integers| most.min(if integers == Some(true) { STUDIED as u64 } else { MOST_AHEAD }) as usize;
        let mut stretch = [0; STRETCH];
        while self.ahead.len() < wanted(self.integers) {
            match self.read() {
                Ok(Some(written)) => self.ahead.push_back(written),
                Ok(None) => break,
                Err(error) => {
                    self.error = Some(error);
                    break;
                }
            }
            // Only the first are studied for their places.
            if self.ahead.len() >= STUDIED {
                let room = wanted(self.integers).saturating_sub(self.ahead.len()).min(STRETCH);
                let filled = self.fill_usual(&mut stretch[..room]);
                self.ahead.extend(stretch[..filled].iter().map(|&fraction| Written { fraction, places: None }));
            }
        }
    }
}

/// The fraction of a value that lies strictly between 0 and 1.
#[inline(always)]
fn usual_fraction(value: &Value) -> Option<u64> {
    match *value {
        Value::Decimal { digits: digits @ 1.., places } => from_decimal(digits, places),
        Value::Binary(real) if real > 0.0 && real < 1.0 => Some(from_f64(real)),
        _ => None,
    }
}

impl Source for FromFile {
    fn fill(&mut self, fractions: &mut [u64]) -> Result<usize> {
        self.words.iter_mut().for_each(FileWords::start_giving);
        let mut filled = self.ahead.len().min(fractions.len());
        fractions.iter_mut().zip(self.ahead.drain(..filled)).for_each(|(slot, written)| *slot = written.fraction);
        if let Some(error) = self.error.take_if(|_| filled < fractions.len()) {
            return Err(error);
        }
        while filled < fractions.len() {
            filled += self.fill_usual(&mut fractions[filled..]);
            let Some(slot) = fractions.get_mut(filled) else { break };
            let Some(written) = self.read()? else { break };
            *slot = written.fraction;
            filled += 1;
        }
        if let Some(words) = &mut self.words {
            words.have_given(if self.integers == Some(false) { None } else { Some(filled) });
        }
        self.grid.iter_mut().for_each(|grid| grid.restore(&mut fractions[..filled]));
        if filled == 0 && self.ones > 0 && self.integers.is_none() {
            return Err(Error::input(format!("{} holds only 0 and 1", self.sample.name()), "for bits give --bits 1"));
        }
        Ok(filled)
    }

    /// The reader shares a long stretch between two threads. Wide words would take too much room.
    fn chunk(&self) -> usize {
        if self.words.as_ref().is_some_and(|words| words.size().value_bits() > 64) { CHUNK } else { 8 * CHUNK }
    }

    fn survey(&mut self, most: u64) -> Option<Grain> {
        self.read_ahead(most);
        if self.integers != Some(false) {
            return self.words.as_mut()?.grain(&mut self.sample);
        }
        let (ones, ahead) = (self.ones, self.ahead.make_contiguous());
        let word = self.words.as_ref().map(FileWords::size);
        let found = survey(&ahead[..ahead.len().min(STUDIED)], word, || (ones, ahead.len() as u64));
        (self.grain, self.grid) = (Some(found.grain), found.grid);
        self.grain
    }

    fn wide_words(&self) -> &[BigUint] {
        self.words.as_ref().map_or(&[], FileWords::latest_wide)
    }

    fn grain_note(&self) -> Option<String> {
        let strays = self.grid.as_ref().and_then(Grid::note);
        strays.or_else(|| self.grain.filter(|grain| grain.positions.is_none()).and_then(describe))
    }

    fn notes(&self) -> Vec<String> {
        let ones = match self.ones {
            0 => None,
            1 => Some("one number is exactly 1, and is counted in the top cell".to_owned()),
            ones => Some(format!("{ones} of the numbers are exactly 1, and are counted in the top cell")),
        };
        Vec::from_iter(ones)
    }
}

/// What was found of the grain, unless it is too fine for any test to feel.
fn describe(grain: Grain) -> Option<String> {
    let Some(modulus) = grain.modulus else {
        return (grain.slack > FELT_STEP).then(|| format!("the numbers are known only to {:.0e}", grain.slack));
    };
    let how = if grain.ends == Ends::Rounded { "rounded to" } else { "all" };
    Some(format!("the numbers are {how} multiples of 1/{modulus}, and are tested as such"))
}
