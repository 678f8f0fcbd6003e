//! Tests that take each number apart into its digits.

use num_bigint::BigUint;

use super::catalogue::Setup;
use super::grain::cell;
use super::sway::{Sway, unevenness};
use super::{Evidence, Tally, cells, waiting};
use crate::Result;

/// The leading digits of each number.
#[derive(Clone, Copy)]
struct Digits {
    radix: u64,
    places: u32,
    /// Of the word, if it is in this radix.
    width: Option<u32>,
}

impl Digits {
    /// By default, all that a word of that radix has; otherwise the few that the grain fills evenly.
    fn of(setup: &Setup) -> Result<Self> {
        let (radix, grain) = (setup.whole("radix"), setup.grain);
        let width = grain.positions.filter(|&(own, _)| u64::from(own) == radix).map(|(_, width)| width);
        // A fraction of 2^64 has about 40 bits to spare for another radix than its word's.
        let most = (1u64 << 40).ilog(radix).max(width.unwrap_or(0));
        let places = match (setup.whole("places") as u32, width) {
            (0, Some(width)) => width,
            (0, None) => {
                let places = match grain.modulus {
                    Some(modulus) if radix.pow(modulus.ilog(radix)) == modulus => modulus,
                    modulus => modulus.map_or(1000, |modulus| modulus / 10_000),
                };
                let places = places.clamp(radix, radix.max(1000)).ilog(radix);
                if grain.modulus != Some(radix.pow(places)) {
                    let read = if places == 1 { "digit is".to_owned() } else { format!("{places} digits are") };
                    setup.note(format!("of each fraction, only the first {read} read; `places` sets how many"));
                }
                places
            }
            (places, _) if places <= most => places,
            _ => {
                let fix = format!("give places from 1 to {most}");
                return Err(setup.refuse("that is more digits than these numbers hold", &fix));
            }
        };
        let digits = Self { radix, places, width };
        setup.swayed_by(Sway::chi_square(digits.unevenness(setup), radix as usize));
        Ok(digits)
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

/// Hands a test the digits, highest first, in place of the numbers.
struct ByDigit {
    digits: Digits,
    test: Box<dyn Tally>,
    buffer: Vec<u64>,
}

impl ByDigit {
    fn start(digits: Digits, test: Box<dyn Tally>) -> Result<Box<dyn Tally>> {
        Ok(Box::new(Self { digits, test, buffer: Vec::new() }))
    }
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

    fn finish(&mut self) -> std::result::Result<Evidence, String> {
        self.test.finish()
    }
}

pub(super) fn frequency(setup: &Setup) -> Result<Box<dyn Tally>> {
    let digits = Digits::of(setup)?;
    let even = vec![1.0 / digits.radix as f64; digits.radix as usize];
    ByDigit::start(digits, cells::tally(setup, 1, even, |digit, counts| counts[digit[0] as usize] += 1)?)
}

pub(super) fn gap(setup: &Setup) -> Result<Box<dyn Tally>> {
    let (digits, wanted) = (Digits::of(setup)?, setup.whole("digit"));
    if wanted >= digits.radix {
        return Err(setup.refuse("there is no such digit", "give one below the radix"));
    }
    ByDigit::start(digits, waiting::gaps(setup, 1.0 / digits.radix as f64, move |digit| digit == wanted)?)
}
