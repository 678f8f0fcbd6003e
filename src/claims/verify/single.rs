//! One theorem on one word, by a full walk or by a checked certificate.

use std::collections::HashMap;

use num_bigint::BigUint;
use num_integer::Integer;
use rayon::prelude::*;

use super::exhaustive::either;
use super::theorem::{class_modulus, is_recommended};
use super::{Check, Theorem};
use crate::algebra::Affine;
use crate::generator::{Congruential, Fibonacci, Recipe, Request};
use crate::number::Factoring;
use crate::period::{self, Finding, Method, Options, Period};
use crate::word::{WordSize, with_word};
use crate::{Error, Result};

/// The steps that one row may walk: a few seconds' worth with a vector kernel, and without one.
const MOST_TUNED_STEPS: u64 = 1 << 37;
const MOST_PLAIN_STEPS: u64 = 1 << 28;
/// Positions up to this period are watched one by one.
const MOST_WATCHED_STEPS: u64 = 1 << 16;

pub(super) struct Checker<'a> {
    options: &'a Options,
    /// The periods of the positions reuse the walk of the whole word.
    walked: HashMap<(WordSize, BigUint), BigUint>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        Self { options, walked: HashMap::new() }
    }

    /// `None` if the walk would take too long.
    pub(super) fn check(
        &mut self,
        theorem: Theorem,
        machine: &str,
        size: &WordSize,
        method: Method,
    ) -> Result<Option<Check>> {
        let periods = theorem.periods(size.width());
        let most = match theorem {
            Theorem::DecimalClasses | Theorem::BinaryClasses | Theorem::FibonacciDecimal => MOST_PLAIN_STEPS,
            _ => MOST_TUNED_STEPS,
        };
        if method == Method::Walk && periods.iter().any(|period| *period > most.into()) {
            return Ok(None);
        }
        // 5^13 and 100011 are the literature's; the 7070 gets one whose products pass 64 bits.
        let multiplier = if size.radix() == Some(2) {
            5u64.pow(13)
        } else if machine == "ibm7070" {
            3_141_592_221
        } else {
            100_011
        };
        let lcg = Affine::new(size, multiplier, 0u8, 1u8);
        let fibonacci =
            |terms: [u8; 2]| with_word!(size, |zero| Recipe::of(Fibonacci::of(&terms.map(BigUint::from), &zero)));
        let against_stated = |found: &[BigUint]| {
            let stated =
                if periods.is_empty() { theorem.statement().to_owned() } else { either(periods.iter().map(short)) };
            (stated, either(found.iter().map(short)), found == periods)
        };
        let (stated, found, holds) = match theorem {
            Theorem::Emulation => return Ok(None),
            Theorem::BinaryPeriod | Theorem::DecimalPeriod => against_stated(&[self.period(&lcg, method)?]),
            Theorem::FibonacciBinary => against_stated(&[self.solve(&fibonacci([0, 1]), method)?.length]),
            // Lucas's seeds have the shorter period.
            Theorem::FibonacciDecimal => against_stated(&[
                self.solve(&fibonacci([2, 1]), method)?.length,
                self.solve(&fibonacci([0, 1]), method)?.length,
            ]),
            Theorem::Lehmer => against_stated(&[self.solve(&Request::new("lehmer-eniac").build()?, method)?.length]),
            Theorem::BinaryClasses | Theorem::DecimalClasses => self.classes(theorem, size, method)?,
            Theorem::BitPeriods | Theorem::DigitPeriods => {
                let positions = match method {
                    Method::Walk => self.walked_positions(&lcg)?,
                    _ => self.solve(&Recipe::from(&lcg), method)?.positions.unwrap_or_default(),
                };
                let holds = positions.len() == size.width() as usize && theorem.allows_positions(&positions);
                (theorem.statement().to_owned(), abridged(&positions), holds)
            }
        };
        let method = if method == Method::Walk { "walk" } else { "proof" };
        Ok(Some(Check { theorem, machine: machine.to_owned(), stated, found, method, holds }))
    }

    fn solve(&self, recipe: &Recipe, method: Method) -> Result<Period> {
        if method == Method::Walk {
            return period::walk(recipe, self.options);
        }
        match period::find(recipe, self.options)? {
            Finding::Exact(period) if period.method == Method::Proof => Ok(period),
            _ => Err(Error::fault("a linear generator on a word got no proof")),
        }
    }

    fn period_afresh(&self, lcg: &Affine, method: Method) -> Result<BigUint> {
        let period = match method {
            Method::Walk => self.solve(&Recipe::from(lcg), method),
            _ => period::prove_congruential(lcg, &Factoring::default()),
        };
        Ok(period?.length)
    }

    fn period(&mut self, lcg: &Affine, method: Method) -> Result<BigUint> {
        let key = (lcg.size.clone(), lcg.multiplier.clone());
        match self.walked.get(&key) {
            _ if method != Method::Walk => self.period_afresh(lcg, method),
            Some(known) => Ok(known.clone()),
            None => self.period_afresh(lcg, method).inspect(|period| drop(self.walked.insert(key, period.clone()))),
        }
    }

    /// Two multipliers from each class that is prime to the radix: the least, and one near the square root.
    fn classes(&self, theorem: Theorem, size: &WordSize, method: Method) -> Result<(String, String, bool)> {
        let (by, longest) = (class_modulus(size), theorem.periods(size.width()));
        let members = (1..by).filter(|class| class.gcd(&by) == 1).flat_map(|class| {
            [BigUint::ZERO, size.modulus().sqrt() / by * by]
                .map(|base| (class, Affine::new(size, base + class, 0u8, 1u8)))
        });
        let reached = members.collect::<Vec<_>>().into_par_iter().map(|(class, lcg)| {
            let period = self.period_afresh(&lcg, method)?;
            Ok((class, longest.first().is_none_or(|longest| period >= *longest)))
        });
        let reached = reached.collect::<Result<Vec<_>>>()?;
        let holds = reached.iter().all(|&(class, reaches)| reaches == is_recommended(size, class));
        let count = reached.chunks(2).filter(|pair| pair.iter().any(|(_, reaches)| *reaches)).count();
        let recommended = (1..by).filter(|&class| is_recommended(size, class)).count();
        let [stated, found] = [recommended, count].map(|count| format!("{count} classes mod {by}"));
        Ok((stated, found, holds))
    }

    /// The low positions are watched directly. Above them, the low k positions are walked as a word of their own:
    /// when every prime of that period has grown with the new position, the position must have the whole period.
    fn walked_positions(&mut self, lcg: &Affine) -> Result<Vec<BigUint>> {
        let radix = lcg.size.require_radix("a position")?;
        let (mut positions, mut below) = (Vec::new(), BigUint::from(1u8));
        for width in 1..=lcg.size.width() {
            let low = Affine::new(&WordSize::positional(radix, width), lcg.multiplier.clone(), 0u8, lcg.seed.clone());
            let whole = self.period(&low, Method::Walk)?;
            match u64::try_from(&whole).ok().filter(|&steps| steps <= MOST_WATCHED_STEPS) {
                Some(steps) => positions.extend(
                    with_word!(&low.size, |zero| period::position_periods(&Congruential::of(&low, &zero), steps))
                        .pop()
                        .map(BigUint::from),
                ),
                None if whole == &below * radix => positions.push(whole.clone()),
                None => break,
            }
            below = whole;
        }
        Ok(positions)
    }
}

/// The number in full if it is short, and else as a small multiple of a power of 2 or 10.
fn short(n: &BigUint) -> String {
    let (full, twos) = (n.to_string(), n.trailing_zeros().unwrap_or(0));
    let lead = full.trim_end_matches('0');
    match (u8::try_from(n >> twos), lead.len()) {
        _ if full.len() <= 15 => full,
        (Ok(1), _) => format!("2^{twos}"),
        (Ok(odd), _) => format!("{odd}\u{b7}2^{twos}"),
        (_, 1 | 2) => format!("{lead}\u{b7}10^{}", full.len() - lead.len()),
        _ => full,
    }
}

fn abridged(periods: &[BigUint]) -> String {
    let mut shown: Vec<_> = periods.iter().map(short).collect();
    if shown.len() > 6 {
        shown.splice(4..shown.len() - 1, ["..".to_owned()]);
    }
    shown.join(",")
}
