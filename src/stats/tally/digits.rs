//! Taking each number apart into its digits.

use num_bigint::BigUint;

use crate::Result;
use crate::stats::contract::{Finish, Parameter, Setup, Tally};
use crate::stats::grain::cell;
use crate::stats::sway::{Sway, unevenness};
use crate::word::MAX_BITS;

pub(in crate::stats) const RADIX: Parameter = Parameter::whole("radix", 10, 2..=256);
pub(in crate::stats) const PLACES: Parameter = Parameter::chosen("places", 1..=MAX_BITS as u64);

/// Three decimal places, which all but the coarsest numbers have.
const USUAL_STRINGS: u64 = 1000;

/// The leading digits of each number.
#[derive(Clone, Copy)]
pub(in crate::stats) struct Digits {
    pub(in crate::stats) radix: u64,
    pub(in crate::stats) places: u32,
    /// Of the word, if it is in this radix.
    width: Option<u32>,
}

impl Digits {
    /// By default, all that a word of that radix has; otherwise the few that the grain fills evenly.
    pub(in crate::stats) fn of(setup: &Setup) -> Result<Self> {
        Self::choosing(setup, |radix, width| width.unwrap_or_else(|| evenly_filled(setup, radix, USUAL_STRINGS)))
    }

    /// By default, as many as the numbers have, but no more than `most`.
    pub(in crate::stats) fn up_to(setup: &Setup, most: u32) -> Result<Self> {
        Self::choosing(setup, |radix, width| match width {
            Some(width) if width <= most => width,
            Some(_) => note_places(setup, most),
            None => evenly_filled(setup, radix, radix.pow(most)),
        })
    }

    /// `usual` is given the radix, and the width of a word in that radix.
    fn choosing(setup: &Setup, usual: impl FnOnce(u64, Option<u32>) -> u32) -> Result<Self> {
        /// A fraction of 2^64 has about this many bits to spare for another radix than its word's.
        const SPARE_BITS: u32 = 40;
        let radix = setup.whole(RADIX);
        let width = setup.grain.positions.filter(|&(own, _)| u64::from(own) == radix).map(|(_, width)| width);
        let most = (1u64 << SPARE_BITS).ilog(radix).max(width.unwrap_or(0));
        let places = match setup.whole(PLACES) as u32 {
            0 => usual(radix, width),
            places if places <= most => places,
            _ => {
                let fix = format!("give places from 1 to {most}");
                return Err(setup.refuse("that is more digits than these numbers hold", &fix));
            }
        };
        let digits = Self { radix, places, width };
        setup.swayed_by(Sway::chi_square(digits.unevenness(setup), radix as usize));
        Ok(digits)
    }

    /// Hands `test` the digits, highest first, in place of the numbers.
    pub(in crate::stats) fn feed(self, test: Box<dyn Tally>) -> Box<dyn Tally> {
        Box::new(ByDigit { digits: self, test, buffer: Vec::new() })
    }

    /// How much each number adds to a chi-square that takes all its digits to be even and independent.
    fn unevenness(self, setup: &Setup) -> f64 {
        /// With more strings of digits than this, their chances are bounded and not listed.
        const MOST_LISTED: f64 = 1e6;
        let (grain, strings) = (setup.grain, (self.radix as f64).powi(self.places as i32));
        if self.width.is_some_and(|width| self.places > width) {
            return f64::INFINITY;
        }
        let of_slack = if grain.slack > 0.0 { (grain.slack * strings).powi(2) } else { 0.0 };
        let Some(modulus) = grain.modulus else { return of_slack };
        if strings > MOST_LISTED {
            let is_even = modulus as f64 % strings == 0.0;
            return of_slack + if is_even { 0.0 } else { (strings / modulus as f64).powi(2) };
        }
        let chances = grain.cells(strings as u64);
        let of_place = |place: u32| {
            let mut digits = vec![0.0; self.radix as usize];
            let digit = |string: usize| string / self.radix.pow(place) as usize % self.radix as usize;
            chances.iter().enumerate().for_each(|(string, chance)| digits[digit(string)] += chance);
            unevenness(&digits)
        };
        of_slack + (0..self.places).map(of_place).sum::<f64>() + unevenness(&chances) / self.radix as f64
    }
}

/// The leading places in which every string of digits is all but as likely as any other.
fn evenly_filled(setup: &Setup, radix: u64, most_strings: u64) -> u32 {
    /// With this many values behind each string, one more or less does not show.
    const VALUES_FOR_A_STRING: u64 = 10_000;
    let strings = match setup.own_grain.modulus {
        Some(modulus) if radix.pow(modulus.ilog(radix)) == modulus => modulus,
        Some(modulus) => modulus / VALUES_FOR_A_STRING,
        None => ((setup.own_grain.slack * VALUES_FOR_A_STRING as f64).recip() as u64).max(USUAL_STRINGS),
    };
    let places = strings.clamp(radix, radix.max(most_strings)).ilog(radix);
    if setup.own_grain.modulus == Some(radix.pow(places)) { places } else { note_places(setup, places) }
}

/// Says that only so many places are read, and gives the number back.
fn note_places(setup: &Setup, places: u32) -> u32 {
    let read = if places == 1 { "digit is".to_owned() } else { format!("{places} digits are") };
    setup.note(format!("of each fraction, only the first {read} read; `places` sets how many"));
    places
}

struct ByDigit {
    digits: Digits,
    test: Box<dyn Tally>,
    buffer: Vec<u64>,
}

impl Tally for ByDigit {
    fn add(&mut self, numbers: &[u64]) {
        let Digits { radix, places, .. } = self.digits;
        for stretch in numbers.chunks(512) {
            self.buffer.clear();
            for &fraction in stretch {
                let rests = std::iter::successors(Some(fraction), |rest| Some(rest.wrapping_mul(radix)));
                self.buffer.extend(rests.take(places as usize).map(|rest| cell(rest, radix) as u64));
            }
            self.test.add(&self.buffer);
        }
    }

    fn add_words(&mut self, numbers: &[u64], wide_words: &[BigUint]) {
        let Digits { radix, places, width } = self.digits;
        let Some(width) = width.filter(|_| !wide_words.is_empty()) else { return self.add(numbers) };
        for word in wide_words {
            let lowest_first = word.to_radix_le(radix as u32);
            let digit = |position: u32| lowest_first.get(position as usize).map_or(0, |&digit| u64::from(digit));
            self.buffer.clear();
            self.buffer.extend((0..width).rev().take(places as usize).map(digit));
            self.test.add(&self.buffer);
        }
    }

    fn counts(&mut self) -> Option<&mut [u64]> {
        self.test.counts()
    }

    fn finish(&mut self) -> Finish {
        self.test.finish()
    }
}
