//! Every multiplier and every seed, on small words, by stepping alone.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use bitvec::bitvec;
use num_bigint::BigUint;
use num_integer::Integer;
use rayon::prelude::*;

use super::theorem::{class_modulus, is_recommended};
use super::{Check, Edge, Theorem};
use crate::generator::{Congruential, Fibonacci, Generator};
use crate::period::position_periods;
use crate::word::{Binary64, Word, Word64, WordSize, low_u64};

/// `None` if the words are too wide.
pub(super) fn check(theorem: Theorem, widths: RangeInclusive<u32>) -> Option<Check> {
    let radix = theorem.radix().filter(|_| *widths.end() <= theorem.widest_exhaustive())?;
    let widest = WordSize::positional(radix, *widths.end());
    let failure = widths.clone().find_map(|width| departure(theorem, &WordSize::positional(radix, width)));
    Some(Check {
        theorem,
        machine: if widths.start() == widths.end() {
            widest.to_string()
        } else {
            format!("{}-{widest}", widths.start())
        },
        stated: theorem.statement().to_owned(),
        holds: failure.is_none(),
        found: failure.unwrap_or_else(|| theorem.statement().to_owned()),
        method: "exhaustive walk",
    })
}

/// The widest of the smallest words on which the theorem fails.
pub(super) fn edge(theorem: Theorem) -> Option<Edge> {
    let radix = theorem.radix()?;
    (1..theorem.widest_exhaustive().min(5)).rev().find_map(|width| {
        let word = WordSize::positional(radix, width);
        let stated = match (theorem, &theorem.periods(width)[..]) {
            (Theorem::BinaryClasses | Theorem::DecimalClasses, _) | (_, []) => theorem.statement().to_owned(),
            (_, periods) => either(periods),
        };
        departure(theorem, &word).map(|found| Edge { theorem, word, stated, found })
    })
}

pub(super) fn either<T: ToString>(periods: impl IntoIterator<Item = T>) -> String {
    periods.into_iter().map(|period| period.to_string()).collect::<Vec<_>>().join(" or ")
}

/// What is so on this word, if it is not what the theorem says.
fn departure(theorem: Theorem, size: &WordSize) -> Option<String> {
    match Binary64::zero(size) {
        Some(zero) => departure_on(theorem, size, zero),
        None => departure_on(theorem, size, Word64::zero(size).expect("exhaustive words are small")),
    }
}

fn departure_on<W: Word + Copy>(theorem: Theorem, size: &WordSize, zero: W) -> Option<String> {
    let (modulus, stated) = (low_u64(size.modulus()), theorem.periods(size.width()));
    let units: Vec<u64> = (1..modulus).filter(|n| n.gcd(&modulus) == 1).collect();
    let generator = |a: u64, seed: u64| Congruential::new(zero.with_u64(a), zero, zero.with_u64(seed));
    // On the narrowest words a class is wider than the word, and its members wrap.
    let multipliers = (1..modulus.max(class_modulus(size))).into_par_iter().filter(|a| a.gcd(&modulus) == 1);
    let unless_stated = |found: BTreeSet<u64>| {
        (!found.iter().map(|&period| BigUint::from(period)).eq(stated.iter().cloned())).then(|| either(found))
    };
    match theorem {
        Theorem::Emulation => None,
        Theorem::BinaryPeriod | Theorem::DecimalPeriod => {
            let cycles = multipliers
                .filter(|&a| is_recommended(size, a))
                .flat_map_iter(|a| cycles(modulus, &units, |seed| generator(a, seed)));
            unless_stated(cycles.map(|(_, length)| length).collect())
        }
        Theorem::BinaryClasses | Theorem::DecimalClasses => {
            // No seed has a longer period than 1 has.
            let orders: Vec<_> =
                multipliers.map(|a| (a, cycles(modulus, &[1], |seed| generator(a, seed))[0].1)).collect();
            let longest = orders.iter().map(|&(_, order)| order).max()?;
            let best: BTreeSet<_> =
                orders.iter().filter(|(_, order)| *order == longest).map(|(a, _)| a % class_modulus(size)).collect();
            let as_stated = orders.iter().all(|&(a, order)| (order == longest) == is_recommended(size, a));
            (!as_stated).then(|| format!("{} classes mod {} reach {longest}", best.len(), class_modulus(size)))
        }
        Theorem::BitPeriods | Theorem::DigitPeriods => {
            multipliers.filter(|&a| is_recommended(size, a)).find_map_first(|a| {
                cycles(modulus, &units, |seed| generator(a, seed)).into_iter().find_map(|(seed, length)| {
                    let periods: Vec<BigUint> =
                        position_periods(&generator(a, seed), length).into_iter().map(Into::into).collect();
                    (!theorem.allows_positions(&periods))
                        .then(|| format!("{periods:?} for multiplier {a}, seed {seed}"))
                })
            })
        }
        Theorem::FibonacciBinary | Theorem::FibonacciDecimal => unless_stated(fibonacci_periods(zero, modulus)),
        Theorem::Lehmer => None,
    }
}

/// One seed and the length of each cycle that `seeds` lie on.
fn cycles<W: Word>(modulus: u64, seeds: &[u64], start: impl Fn(u64) -> Congruential<W>) -> Vec<(u64, u64)> {
    let mut seen = bitvec![0; modulus as usize];
    let lap = |&seed: &u64| {
        let length = start(seed).take_while(|state| !seen.replace(state.low_u64() as usize, true)).count() as u64;
        (length > 0).then_some((seed, length))
    };
    seeds.iter().filter_map(lap).collect()
}

/// The periods of all pairs of seeds that have no common factor with the modulus.
fn fibonacci_periods<W: Word>(zero: W, modulus: u64) -> BTreeSet<u64> {
    let (mut seen, mut periods) = (bitvec![0; (modulus * modulus) as usize], BTreeSet::new());
    for (u0, u1) in (0..modulus * modulus).map(|index| index.div_rem(&modulus)) {
        if seen[(u0 * modulus + u1) as usize] || u0.gcd(&u1).gcd(&modulus) != 1 {
            continue;
        }
        let (mut generator, mut length) = (Fibonacci::new(zero.with_u64(u0), zero.with_u64(u1)), 0);
        while !seen.replace((generator.terms[0].low_u64() * modulus + generator.terms[1].low_u64()) as usize, true) {
            generator.step();
            length += 1;
        }
        periods.insert(length);
    }
    periods
}
