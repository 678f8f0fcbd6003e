//! A file's integers as words of the size that the user gave. They may have been written with a sign, counted from 1
//! as dice are, or rounded, and the sample's account says so.

use std::collections::VecDeque;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive};

use super::grain::{Grain, cell};
use super::scale::{Scale, scaled};
use super::survey::Written;
use crate::error::excerpt;
use crate::number::ratio;
use crate::sample::{Number, Rounded, Sample, Value};
use crate::word::{SignConvention, WordSize};
use crate::{Error, Result};

/// Dice, cards and lottery balls are counted from 1, and have no more values than this.
const MOST_FACES: u64 = 1000;
/// An integer that keeps 15 digits, as in a spreadsheet or a double, still serves the tests of its high-order end.
const LEAST_KEPT: u64 = 10u64.pow(14);
/// This many long integers would all end in zeros by chance once in a hundred million times.
const CONVINCING_PADDED: u32 = 8;

pub(super) struct FileWords {
    size: WordSize,
    scale: Scale,
    /// The largest word, where a fraction can hold the words whole.
    largest: Option<u64>,
    sign: Option<SignConvention>,
    /// Nothing has been given to the tests, so what the first numbers show can still be allowed for.
    is_studying: bool,
    has_minus: bool,
    has_top_half: bool,
    counts_from_one: bool,
    /// The most by which a word may be out, as a share of the modulus.
    rounding: f64,
    /// The long integers that end in zeros after 15 digits, with the most that those hide. `None` once one does not.
    padded: Option<(u32, f64)>,
    /// From the first integer that is not yet given out, where the word is too wide for a fraction to hold.
    wide: Vec<BigUint>,
    wide_given: usize,
}

/// The words that would show nothing new.
#[derive(Clone, Copy)]
pub(super) struct UsualWords {
    factor: u128,
    largest: u64,
    /// What is written for the word 0.
    lowest: u64,
    highest: u64,
    most_negative: u64,
}

impl UsualWords {
    /// What [`FileWords::fraction`] would give.
    #[inline(always)]
    pub(super) fn fraction(self, value: &Value) -> Option<u64> {
        let word = match *value {
            Value::Natural(natural) => natural.checked_sub(self.lowest).filter(|&word| word <= self.highest)?,
            Value::Negative(magnitude) if magnitude <= self.most_negative => self.largest - (magnitude - 1),
            _ => return None,
        };
        Some(scaled(word, self.factor))
    }
}

impl FileWords {
    /// With no `sign`, a binary word is taken to be in two's complement.
    pub(super) fn new(size: WordSize, sign: Option<SignConvention>) -> Self {
        let scale = Scale::of(&size);
        Self {
            largest: (size.modulus() - 1u8).to_u64().filter(|_| !matches!(scale, Scale::Wide(_))),
            sign: sign.or(size.bits().map(|_| SignConvention::TwosComplement)),
            // A decimal generator can end in zeros by its own fault.
            padded: size.digits().is_none().then_some((0, 0.0)),
            size,
            scale,
            is_studying: true,
            has_minus: false,
            has_top_half: false,
            counts_from_one: false,
            rounding: 0.0,
            wide: Vec::new(),
            wide_given: 0,
        }
    }

    pub(super) fn size(&self) -> &WordSize {
        &self.size
    }

    /// What the words so far show to be usual, once the first have been studied.
    #[inline]
    pub(super) fn usual(&self) -> Option<UsualWords> {
        let largest = self.largest.filter(|_| !self.is_studying)?;
        let (factor, lowest) = (self.scale.factor()?, u64::from(self.counts_from_one));
        let is_twos = self.has_minus && self.sign == Some(SignConvention::TwosComplement);
        let highest = if self.has_top_half { largest } else { largest / 2 };
        Some(UsualWords { factor, largest, lowest, highest, most_negative: if is_twos { largest / 2 + 1 } else { 0 } })
    }

    /// `value` is the integer that `number` is or stands for, and `ahead` what has been read and not yet given out.
    pub(super) fn fraction(
        &mut self,
        number: &Number,
        value: BigInt,
        sample: &mut Sample,
        ahead: &mut VecDeque<Written>,
    ) -> Result<u64> {
        let written = sample.cell().map_or_else(|| number.to_string(), excerpt);
        self.allow_for_rounding(number, &written, sample)?;
        if self.starts_counting_from_one(&value, ahead) {
            sample.remark(format!("the numbers run from 1 to {value}, so 1 is taken from each"));
        }
        let word = if value.is_negative() { self.negative(&value, sample) } else { self.not_negative(&value) };
        let word = word.ok_or_else(|| self.out_of_range(number, sample.cell()))?;
        if self.has_minus && self.has_top_half && self.sign != Some(SignConvention::SignMagnitude) {
            let cause = format!("with {written}, the file has both signed and unsigned words of {}", self.size);
            return Err(Error::input(cause, "give the right word, counting the sign if it has a place of its own"));
        }
        let fraction = self.scale.one(&word);
        if self.largest.is_none() {
            self.wide.push(word);
        }
        Ok(fraction)
    }

    fn not_negative(&mut self, value: &BigInt) -> Option<BigUint> {
        let word = (value - u8::from(self.counts_from_one)).to_biguint().filter(|word| word < self.size.modulus())?;
        self.has_top_half |= &word * 2u8 >= *self.size.modulus();
        Some(word)
    }

    fn negative(&mut self, value: &BigInt, sample: &mut Sample) -> Option<BigUint> {
        let (magnitude, modulus) = (value.magnitude(), self.size.modulus());
        let doubled = magnitude * 2u8;
        let (word, how) = match self.sign.filter(|_| !self.counts_from_one)? {
            SignConvention::SignMagnitude if magnitude < modulus => (magnitude.clone(), "by its magnitude alone"),
            SignConvention::OnesComplement if doubled < *modulus => (modulus - magnitude - 1u8, "in ones' complement"),
            SignConvention::NinesComplement if doubled < *modulus => {
                (modulus - magnitude - 1u8, "in nines' complement")
            }
            SignConvention::TwosComplement if doubled <= *modulus => (modulus - magnitude, "in two's complement"),
            SignConvention::TensComplement if doubled <= *modulus => (modulus - magnitude, "in ten's complement"),
            _ => return None,
        };
        if !std::mem::replace(&mut self.has_minus, true) {
            sample.remark(format!("a negative number is taken {how}, as a word of {}", self.size));
        }
        Some(word)
    }

    /// On first meeting the modulus itself, where there has been no 0, moves down all that was read before.
    fn starts_counting_from_one(&mut self, value: &BigInt, ahead: &mut VecDeque<Written>) -> bool {
        let Some(faces) = self.largest.filter(|&largest| largest < MOST_FACES).map(|largest| largest + 1) else {
            return false;
        };
        let is_open = self.is_studying && !self.counts_from_one && !self.has_minus;
        if !is_open || *value != faces.into() || ahead.iter().any(|written| written.fraction == 0) {
            return false;
        }
        for written in ahead {
            written.fraction = self.scale.one(&(cell(written.fraction, faces) - 1).into());
        }
        self.counts_from_one = true;
        true
    }

    fn allow_for_rounding(&mut self, number: &Number, written: &str, sample: &mut Sample) -> Result<()> {
        let share = |unit: &BigInt| ratio(unit.magnitude(), self.size.modulus());
        let Some(Rounded { value, unit }) = number.as_rounded() else {
            if self.is_studying && number.as_integer().is_some() && number.is_beyond_spreadsheets() {
                let seen = self.padded.zip(number.padded_unit());
                self.padded = seen.map(|((count, most), unit)| (count + 1, most.max(share(&unit))));
            }
            return Ok(());
        };
        if value.abs() < &unit * LEAST_KEPT || !(self.is_studying || self.rounding > 0.0) {
            return Err(Error::input(
                format!("`{written}` is an integer that was rounded when it was written, so its last digits are lost"),
                "save all the digits; in a spreadsheet, format the cells as numbers with no decimal places",
            ));
        }
        if self.rounding == 0.0 {
            sample.remark(format!("integers such as `{written}` are rounded, so their last digits are not tested"));
        }
        self.rounding = self.rounding.max(share(&unit));
        Ok(())
    }

    fn out_of_range(&self, number: &Number, cell: Option<&str>) -> Error {
        /// Fewer digits than this are more likely a number that is too large than a run.
        const SHORTEST_RUN: usize = 5;
        let (low, high) = match self.counts_from_one {
            true => (1, self.size.modulus().to_string()),
            false => (0, format!("{} - 1", self.size.power())),
        };
        let cause = format!("{} is not from {low} to {high}", excerpt(cell.unwrap_or(&number.to_string())));
        let error = Error::input(cause, "give the right word or modulus");
        let width = self.size.width() as usize;
        let is_run = |radix: u32| {
            cell.is_some_and(|cell| {
                cell.len() >= SHORTEST_RUN.max(2 * width) && cell.chars().all(|c| c.is_digit(radix))
            })
        };
        match self.size.radix() {
            Some(2) if is_run(2) && width == 1 => error.or("if it is a run of bits, give --split 1"),
            Some(2) if is_run(2) => {
                error.or(&format!("if it is a run of bits, give --split {width} --notation binary"))
            }
            Some(10) if is_run(10) => error.or(&format!("if it is a run of digits, give --split {width}")),
            _ => error,
        }
    }

    /// The grain of words that have lost their last digits. Others have their word's.
    pub(super) fn grain(&mut self, sample: &mut Sample) -> Option<Grain> {
        if let Some((CONVINCING_PADDED.., hidden)) = self.padded.take() {
            self.rounding = self.rounding.max(hidden);
            sample
                .remark("the integers have only zeros after 15 digits, so their last digits are not tested".to_owned());
        }
        (self.rounding > 0.0).then_some(Grain { slack: self.rounding, ..Grain::FINE })
    }

    pub(super) fn start_giving(&mut self) {
        self.is_studying = false;
        self.wide.drain(..self.wide_given);
    }

    /// `count` is `None` if the file proved to be of fractions.
    pub(super) fn have_given(&mut self, count: Option<usize>) {
        if count.is_none() {
            self.wide.clear();
        }
        self.wide_given = count.unwrap_or(0).min(self.wide.len());
    }

    pub(super) fn latest_wide(&self) -> &[BigUint] {
        &self.wide[..self.wide_given]
    }
}
