//! Finding the grain of fractions that come with no word: printed to a few places, saved as singles, or made from a
//! short word and then printed in full.

use num_traits::ToPrimitive;
use rayon::prelude::*;

use super::grain::{Ends, Grain, edge};
use super::scale::{CHUNK, Scale, scaled, to_f64};
use crate::word::{WordSize, low_u64};

/// The numbers whose spacing is studied. Ends are rarer, and are counted among all that are held.
pub(super) const STUDIED: usize = 4096;
/// No test can tell a finer grid than this from a continuum.
const FINEST_GRID: u64 = 1 << 26;
/// Every modulus up to here is tried. Beyond it, only those of words are.
const ALL_TRIED_TO: u64 = (1 << 16) + 1;
/// The significant bits of the short floats: bfloat16, IEEE half and IEEE single.
const PRECISIONS: [u32; 3] = [8, 11, f32::MANTISSA_DIGITS];
/// A spacing is believed when numbers would fit it by chance once in two to this power.
const CONVINCING_BITS: f64 = 40.0;
/// What a double, and a fraction of 2^64 made from it, may be out by.
const ARITHMETIC: f64 = 1e-15;

/// A number, and how it was written.
#[derive(Clone, Copy)]
pub(super) struct Written {
    pub(super) fraction: u64,
    /// Its decimal places, unless it was binary.
    pub(super) places: Option<u8>,
}

/// A value, and how far from it the number that it stands for may lie.
#[derive(Clone, Copy)]
struct Reading {
    value: f64,
    doubt: f64,
}

/// Multiples of one over a modulus, to which numbers that were written inexactly are put back. Otherwise a third,
/// written as 0.333333, would fall in the first of three cells.
#[derive(Clone)]
pub(super) struct Grid {
    modulus: u64,
    scale: Scale,
    /// A number further than this from the grid is left as it is.
    reach: f64,
    strays: u64,
}

impl Grid {
    pub(super) fn restore(&mut self, fractions: &mut [u64]) {
        self.strays += if fractions.len() <= CHUNK {
            self.restore_some(fractions)
        } else {
            fractions.par_chunks_mut(CHUNK).map(|some| self.restore_some(some)).sum()
        };
    }

    /// Gives the count of those that are too far from the grid.
    fn restore_some(&self, fractions: &mut [u64]) -> u64 {
        let mut strays = 0;
        let (modulus, factor) = (self.modulus as f64, self.scale.factor().expect("the modulus is narrow"));
        for fraction in fractions {
            // Adding a half and chopping rounds a positive number, with no call to the library.
            let steps = to_f64(*fraction) * modulus;
            let nearest = (steps + 0.5) as i64;
            if (steps - nearest as f64).abs() > self.reach * modulus {
                strays += 1;
            } else {
                *fraction = if nearest as u64 == self.modulus { u64::MAX } else { scaled(nearest as u64, factor) };
            }
        }
        strays
    }

    pub(super) fn note(&self) -> Option<String> {
        let Self { modulus, strays, .. } = self;
        (*strays > 0).then(|| {
            format!(
                "the numbers are tested as multiples of 1/{modulus}, as the first are, but {strays} later ones are not"
            )
        })
    }
}

pub(super) struct Survey {
    pub(super) grain: Grain,
    pub(super) grid: Option<Grid>,
}

/// `start` is the first of the numbers, and `word` what the user says that they were made from. `ones` gives the
/// count of those that are exactly 1, and of all that were looked at for that.
pub(super) fn survey(start: &[Written], word: Option<&WordSize>, ones: impl FnOnce() -> (u64, u64)) -> Survey {
    let mut readings = readings(start);
    let precision = PRECISIONS.into_iter().find(|&bits| {
        let nearest = |value: f64| {
            let step = float_step(value, bits);
            ((value - (value / step).round() * step).abs(), step)
        };
        fits(&readings, CONVINCING_BITS, nearest)
    });
    // Whatever grid the numbers were on, storing them as singles may have moved them off it.
    if precision == Some(f32::MANTISSA_DIGITS) {
        readings.iter_mut().for_each(|reading| reading.doubt += float_step(reading.value, f32::MANTISSA_DIGITS) / 2.0);
    }
    let (printed, decimal_grid) = print_step(start);
    let step = precision.map_or(printed, |bits| printed.max(float_step(0.5, bits)));
    let is_on = |modulus: u64, bits| fits(&readings, bits, |value| (distance(value, modulus), 1.0 / modulus as f64));

    // A word survives being written to a step that is no coarser than its own.
    let survives = |word: &&WordSize| word.modulus().to_f64().is_some_and(|m| step.max(ARITHMETIC) * m < 1.000_001);
    let own = word.filter(survives).filter(|word| word.modulus().to_u64().is_some_and(|m| is_on(m, 0.0)));
    let finest = precision.map_or(FINEST_GRID, |bits| 1 << bits);
    let found = || {
        let hidden = moduli(&readings, finest).find(|&modulus| is_on(modulus, CONVINCING_BITS));
        hidden.or(decimal_grid.filter(|&modulus| modulus <= finest))
    };
    let Some(size) = own.cloned().or_else(|| found().map(|modulus| WordSize::of(modulus.into()))) else {
        return Survey { grain: Grain { slack: step, ..Grain::FINE }, grid: None };
    };
    let (modulus, (ones, count)) = (low_u64(size.modulus()), ones());
    let ends = ends(ones, count as f64 / modulus as f64, own.is_some());
    let reach = readings.iter().map(|reading| distance(reading.value, modulus)).fold(ARITHMETIC, f64::max) * 2.0;
    let grain = Grain::of(Some(&size));
    Survey {
        grain: Grain { ends, positions: grain.positions.filter(|_| own.is_some()), ..grain },
        grid: Some(Grid { modulus, scale: Scale::of(&size), reach, strays: 0 }),
    }
}

/// The different values, with the most exact first so that a wrong spacing is soon found out.
fn readings(start: &[Written]) -> Vec<Reading> {
    let mut distinct = start.to_vec();
    distinct.sort_unstable_by_key(|written| (written.fraction, std::cmp::Reverse(written.places)));
    distinct.dedup_by_key(|written| written.fraction);
    distinct.sort_by_key(|written| std::cmp::Reverse(written.places.unwrap_or(u8::MAX)));
    let doubt = |written: &Written| written.places.map_or(0.0, unit) + ARITHMETIC;
    distinct.iter().map(|written| Reading { value: to_f64(written.fraction), doubt: doubt(written) }).collect()
}

fn unit(places: u8) -> f64 {
    10f64.powi(-i32::from(places))
}

/// The gap at `value` between floats of so many significant bits.
fn float_step(value: f64, bits: u32) -> f64 {
    (value.max(ARITHMETIC).log2().floor() + 1.0 - f64::from(bits)).exp2()
}

fn distance(value: f64, modulus: u64) -> f64 {
    let scaled = value * modulus as f64;
    (scaled - scaled.round()).abs() / modulus as f64
}

/// Whether every reading could be one of some set of values, and that is at least `bits` unlikely by chance.
/// `nearest` gives a value's distance from the set, and the spacing of the set there.
fn fits(readings: &[Reading], bits: f64, nearest: impl Fn(f64) -> (f64, f64)) -> bool {
    let evidence = readings.iter().try_fold(0.0, |evidence, &Reading { value, doubt }| {
        let (distance, spacing) = nearest(value);
        // Every set holds 0 and 1.
        let telling = value > ARITHMETIC && value < 1.0 - ARITHMETIC;
        // Printed numbers lie on a grid of their own, and three of its points can be within a unit of one value.
        let gained = if telling { (spacing / (3.0 * doubt)).log2().max(0.0) } else { 0.0 };
        (distance <= doubt).then_some(evidence + gained)
    });
    evidence.is_some_and(|evidence| evidence >= bits)
}

/// The moduli that are worth trying, least first.
fn moduli(readings: &[Reading], finest: u64) -> impl Iterator<Item = u64> + use<> {
    let mut ordered = readings.to_vec();
    ordered.sort_by(|a, b| a.value.total_cmp(&b.value));
    // Nothing can show a grid that is finer than the doubt in the numbers.
    let typical_doubt = readings.get(readings.len() / 8).map_or(1.0, |reading| reading.doubt);
    let most = ((3.0 * typical_doubt).recip() as u64).min(finest);
    // The nearest two values that cannot be the same number are a whole number of steps apart.
    let apart = ordered.windows(2).map(|pair| (pair[1].value - pair[0].value, pair[0].doubt + pair[1].doubt));
    let nearest = apart.filter(|(gap, doubt)| gap > doubt).min_by(|a, b| (a.0 + a.1).total_cmp(&(b.0 + b.1)));
    let (gap, doubt) = nearest.unwrap_or((1.0, 0.0));
    let (mut small, mut next) = (Vec::new(), 2);
    for steps in (1u32..).map(f64::from).take_while(|steps| steps / (gap + doubt) <= ALL_TRIED_TO as f64) {
        let last = ((steps / (gap - doubt)) as u64).min(ALL_TRIED_TO);
        small.extend(next.max((steps / (gap + doubt)) as u64)..=last);
        next = next.max(last + 1);
    }
    let mut words: Vec<u64> = (17..=26).flat_map(|bits| [(1 << bits) - 1, 1 << bits, (1 << bits) + 1]).collect();
    words.extend([100_000, 1_000_000, 10_000_000]);
    words.sort_unstable();
    small.into_iter().chain(words).take_while(move |&modulus| modulus <= most)
}

/// The unit of the last place among the numbers from 0.1 up, where it is coarsest. If the smaller numbers have no more
/// places than those, all lie on one decimal grid, and its modulus is given too.
fn print_step(start: &[Written]) -> (f64, Option<u64>) {
    let places = |least: u128| {
        let written = start.iter().filter(|written| u128::from(written.fraction) >= least);
        let mut places: Vec<u8> = written.map(|written| written.places.unwrap_or(u8::MAX)).collect();
        places.retain(|&places| places > 0);
        places.sort_unstable();
        places
    };
    let (all, large) = (places(0).pop(), places(edge(0.1)));
    // Trailing zeros are often left off, and a stray number may have more places than the rest.
    let Some(large) = large.get(large.len() * 9 / 10).copied().or(all) else { return (0.0, None) };
    let modulus = 10u64.checked_pow(large.into()).filter(|&modulus| all == Some(large) && modulus <= FINEST_GRID);
    (unit(large), modulus)
}

/// Tells the ends from how often 1 occurs, beside `each`, the count that any other value expects.
fn ends(ones: u64, each: f64, is_word: bool) -> Ends {
    /// With fewer, a rounded sample could well have no 1 in it.
    const ENOUGH: f64 = 6.0;
    match ones as f64 / each {
        _ if each < ENOUGH && !is_word => Ends::Unknown,
        share if share < 0.25 || each < ENOUGH => Ends::Chopped,
        share if share < 0.75 => Ends::Rounded,
        _ => Ends::Closed,
    }
}
