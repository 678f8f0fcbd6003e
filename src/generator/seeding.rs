//! How the originals turned a seed into a state.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use serde::Deserialize;

use super::parameters::list;
use super::{Congruential, Generator, Operation};
use crate::error::excerpt;
use crate::number::{parse_integer, parse_natural};
use crate::word::{Binary64, Word, WordSize};
use crate::{Error, Result};

const BITS_32: RangeInclusive<i128> = i32::MIN as i128..=u32::MAX as i128;
const BITS_64: RangeInclusive<i128> = i64::MIN as i128..=u64::MAX as i128;

/// Each rule is stated in its preset's note.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Seeding {
    #[default]
    State,
    /// One modulus for each seed.
    Reduce(Vec<String>),
    Signed32,
    ZeroMeansOne,
    Cray,
    Drand48,
    Java,
    Glibc,
    Ran3,
    CmlibUni,
    GslibRand,
    /// A lone seed gets TestU01's initial values.
    Testu01Acorn,
}

impl Seeding {
    /// The seed that the preset's family takes.
    pub(super) fn state(&self, seed: &str) -> Result<String> {
        let within = |range: RangeInclusive<i128>| {
            let fix = format!("give a seed from {} to {}", range.start(), range.end());
            let value = parse_integer(seed)?.to_i128().filter(|value| range.contains(value));
            value.ok_or_else(|| Error::input(format!("the original takes no seed of {}", excerpt(seed)), fix))
        };
        let low_32 = |value: i128| value.rem_euclid(1 << 32);
        let terms = match self {
            Self::Testu01Acorn if !seed.contains(',') => return Ok(format!("{seed},{}0.1234567", "0,".repeat(9))),
            Self::State | Self::Testu01Acorn => return Ok(seed.to_owned()),
            Self::Reduce(moduli) => return reduced(seed, moduli),
            Self::Signed32 => vec![low_32(within(BITS_32)?)],
            Self::ZeroMeansOne => vec![within(0..=u32::MAX.into())?.max(1)],
            Self::Cray => {
                vec![Some(within(0..=(1 << 48) - 1)?).filter(|&seed| seed != 0).unwrap_or(163_287_475_723_473) | 1]
            }
            Self::Drand48 => vec![low_32(within(BITS_64)?) << 16 | 0x330E],
            Self::Java => vec![(within(BITS_64)? ^ 25_214_903_917).rem_euclid(1 << 48)],
            Self::Glibc => glibc(low_32(within(BITS_32)?).max(1)),
            Self::Ran3 => ran3(within(0..=u32::MAX.into())?.max(1)),
            Self::CmlibUni => {
                let start = (2 * within(0..=u32::MAX.into())? + 1).min(32767);
                newest_first(start, 17, |t| t).iter().map(|term| term % 32767).collect()
            }
            Self::GslibRand => {
                let start = Some(within(0..=i32::MAX.into())?).filter(|&seed| seed != 0).unwrap_or(7931);
                newest_first(start, 55, |t| (t - 1).rem_euclid(32768) | 1)
            }
        };
        Ok(terms.iter().map(i128::to_string).collect::<Vec<_>>().join(","))
    }
}

fn reduced(seed: &str, moduli: &[String]) -> Result<String> {
    let seeds = if moduli.len() == 1 { vec![parse_natural(seed)?] } else { list(seed, parse_natural)? };
    let residues =
        seeds.iter().zip(moduli.iter().cycle()).map(|(seed, modulus)| Ok((seed % parse_natural(modulus)?).to_string()));
    Ok(residues.collect::<Result<Vec<_>>>()?.join(","))
}

/// r3 to r33. The C library holds the seed in a signed word, which matters from 2^31 up.
fn glibc(seed: i128) -> Vec<i128> {
    let signed = i128::from(seed as i32);
    let mut terms: Vec<_> =
        std::iter::successors(Some(signed), |r| Some((16807 * r).rem_euclid((1 << 31) - 1))).take(31).collect();
    terms[0] = seed;
    terms.rotate_left(3);
    terms
}

fn ran3(seed: i128) -> Vec<i128> {
    let reduce = |value: i128| value.rem_euclid(1_000_000_000);
    // Slot n of the original is at index n - 1.
    let mut slots = vec![reduce(161_803_398 - seed); 55];
    let (mut j, mut k) = (slots[54], 1);
    for i in 1..55 {
        slots[21 * i % 55 - 1] = k;
        (j, k) = (k, reduce(j - k));
    }
    for i in (0..4).flat_map(|_| 0..55) {
        slots[i] = reduce(slots[i] - slots[(i + 31) % 55]);
    }
    slots
}

/// Terms of t' = adjust(9069·t mod 2^15), returned oldest first.
fn newest_first(start: i128, count: usize, adjust: fn(i128) -> i128) -> Vec<i128> {
    let mut terms: Vec<_> =
        std::iter::successors(Some(start), |t| Some(adjust(9069 * t % 32768))).skip(1).take(count).collect();
    terms.reverse();
    terms
}

/// Fills a lagged generator's table from one seed, with the high halves of MMIX's congruential generator.
///
/// The first term, or for multiplication every term, is raised to the next value prime to the modulus, since the
/// full period needs that.
pub(super) fn spread(seed: u64, size: &WordSize, count: usize, operation: Operation) -> Vec<BigUint> {
    let [a, c, seed] = [6_364_136_223_846_793_005, 1_442_695_040_888_963_407, seed].map(|n| Binary64::of(64, n));
    let mut filler = Congruential::new(a, c, seed);
    let term = |index: usize| {
        let halves = (0..size.value_bits().div_ceil(32) + 1).map(|_| filler.step().shift_right(32).low_u64() as u32);
        let mut term = BigUint::new(halves.collect()) % size.modulus();
        while (index == 0 || operation == Operation::Multiply) && !term.gcd(size.modulus()).is_one() {
            term += 1u8;
        }
        term
    };
    (0..count).map(term).collect()
}
