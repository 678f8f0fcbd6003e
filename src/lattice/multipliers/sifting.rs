//! Going through a great many multipliers of a word of up to 64 bits, in the host's own integers.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use rayon::prelude::*;

use super::Judge;
use super::shortlist::Shortlist;
use crate::Result;
use crate::lattice::sieve::Sieve;
use crate::progress::Job;
use crate::word::low_u64;

/// A thread takes so many at a time.
const SHARE: u64 = 1 << 14;
/// The most residues that are listed as having the longest period or not.
const MOST_CLASSES: u64 = 1 << 16;
/// The digit sum of 19 nines.
const HEAVIEST: u32 = 171;

/// How those with the longest period are told from the rest.
enum Eligible {
    /// The modulus is prime, and they are the powers of this root whose exponents have none of these primes.
    Powers { root: u64, primes: Vec<u64> },
    /// With an increment, this is all that the whole period needs.
    OneMoreThanAMultiple(u64),
    /// It depends on a multiplier's residue modulo the length of this list.
    Classes(Vec<bool>),
    /// Each one's order is found.
    ByOrder,
}

pub(super) struct Sifting<'a> {
    judge: &'a Judge,
    modulus: u128,
    /// Each prime of the modulus, with its exponent.
    primes: Vec<(u64, u32)>,
    eligible: Eligible,
}

impl<'a> Sifting<'a> {
    /// `None` if the word is wider than 64 bits.
    pub(super) fn new(judge: &'a Judge) -> Option<Self> {
        let modulus = judge.size.modulus().to_u128().filter(|&modulus| modulus <= 1 << u64::BITS)?;
        let primes: Vec<_> = judge.modulus.iter().map(|(prime, exponent)| (low_u64(prime), exponent)).collect();
        // Whether an order is the longest shows modulo the square of each prime, or the fourth power of 2.
        let deciding =
            |&(prime, exponent): &(u64, u32)| u128::from(prime).pow(exponent.min(if prime == 2 { 4 } else { 2 }));
        let classes: u128 = primes.iter().map(deciding).product();
        let has_longest_period = |multiplier: &u64| judge.has_longest_period(&(*multiplier).into());
        let eligible = if !judge.increment.is_zero() {
            Eligible::OneMoreThanAMultiple(judge.stride.to_u64()?)
        } else if classes <= MOST_CLASSES.into() {
            Eligible::Classes((0..classes as u64).map(|residue| has_longest_period(&residue)).collect())
        } else if let [(prime, 1)] = primes[..] {
            let root = (2..prime).find(has_longest_period)?;
            Eligible::Powers { root, primes: judge.longest.iter().map(|(prime, _)| low_u64(prime)).collect() }
        } else {
            Eligible::ByOrder
        };
        Some(Self { judge, modulus, primes, eligible })
    }

    /// Whether a multiplier's period is told in less time than its lattice takes.
    pub(super) fn is_quick(&self) -> bool {
        !matches!(self.eligible, Eligible::ByOrder)
    }

    /// Those with the longest period among some of the choices. The choices are in a scattered order, so that the first
    /// few are a fair sample, and each comes once.
    fn eligible_among(&self, choices: Range<u64>) -> Vec<u64> {
        if let Eligible::Powers { root, primes } = &self.eligible {
            let first = low_u64(&BigUint::from(*root).modpow(&choices.start.into(), &self.modulus.into()));
            let next = |&power: &u64| Some((u128::from(power) * u128::from(*root) % self.modulus) as u64);
            let powers = choices.zip(std::iter::successors(Some(first), next));
            // The last exponent gives 1 again, like the first, and neither is prime to the period.
            let is_root = |&(exponent, _): &(u64, u64)| primes.iter().all(|prime| exponent % prime != 0);
            return powers.filter(is_root).map(|(_, power)| power).collect();
        }
        let stride = self.judge.stride.to_u128().unwrap_or(self.modulus);
        let count = self.modulus / stride;
        let golden_part = (count as f64 * 0.618_033_988_749_895) as u128;
        let leap = (golden_part..).find(|leap| leap.gcd(&count).is_one()).unwrap_or(1) % count;
        let next = |&choice: &u128| Some((choice + leap).checked_sub(count).unwrap_or(choice + leap));
        let scattered = std::iter::successors(Some(u128::from(choices.start) * leap % count), next);
        let multipliers = scattered.take((choices.end - choices.start) as usize).map(|choice| choice * stride + 1);
        multipliers
            .filter_map(|multiplier| multiplier.try_into().ok())
            .filter(|&multiplier| self.has_longest_period(multiplier))
            .collect()
    }

    fn has_longest_period(&self, multiplier: u64) -> bool {
        let is_in_the_word = (2..self.modulus).contains(&multiplier.into());
        match &self.eligible {
            Eligible::OneMoreThanAMultiple(stride) => is_in_the_word && (multiplier - 1).is_multiple_of(*stride),
            Eligible::Classes(classes) => is_in_the_word && classes[(multiplier % classes.len() as u64) as usize],
            Eligible::Powers { .. } | Eligible::ByOrder => self.judge.has_longest_period(&multiplier.into()),
        }
    }

    fn weight(&self, multiplier: u64) -> u32 {
        if self.judge.size.radix() != Some(10) {
            return multiplier.count_ones();
        }
        let shortened = std::iter::successors(Some(multiplier), |rest| Some(rest / 10).filter(|&rest| rest > 0));
        shortened.map(|rest| (rest % 10) as u32).sum()
    }

    /// That of the lattice which the sequence from 1 fills, as the spectral test takes it.
    fn lattice_modulus(&self, multiplier: u64) -> u128 {
        if matches!(self.eligible, Eligible::OneMoreThanAMultiple(_) | Eligible::Powers { .. }) {
            return self.modulus;
        }
        let shared = |&(prime, exponent): &(u64, u32)| {
            let quotients = std::iter::successors(Some(multiplier - 1), |rest| Some(rest / prime));
            prime.pow(quotients.take(exponent as usize).take_while(|rest| rest % prime == 0).count() as u32)
        };
        let spaced = self.modulus / u128::from(self.primes.iter().map(shared).product::<u64>());
        if multiplier % 4 == 3 && spaced.is_multiple_of(4) { spaced / 2 } else { spaced }
    }

    /// Adds to the list from the multipliers that were `drawn`, in order, and then from the first `count` choices. Says
    /// how many different ones were eligible.
    pub(super) fn sift(&self, drawn: &[u64], count: u64, max_weight: u32, list: &mut Shortlist) -> Result<usize> {
        let job = Job::start("multipliers", Some(count.saturating_add(drawn.len() as u64)));
        let list = Mutex::new(list);
        let of_drawn = drawn.par_chunks(SHARE as usize / 16).map(|share| {
            job.advance(share.len() as u64);
            let is_eligible =
                |multiplier: &u64| self.weight(*multiplier) <= max_weight && self.has_longest_period(*multiplier);
            self.offer(share.iter().copied().filter(is_eligible), &list)
        });
        let tried: usize = of_drawn.sum::<Result<_>>()?;
        // A bit for each of a million classes spares most of the searching.
        let class = |multiplier: u64| (multiplier.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 44) as usize;
        let mut classes = bitvec::bitvec![0; 1 << 20];
        drawn.iter().for_each(|&multiplier| classes.set(class(multiplier), true));
        let was_drawn = |multiplier: &u64| classes[class(*multiplier)] && drawn.binary_search(multiplier).is_ok();
        let of_choices = (0..count.div_ceil(SHARE)).into_par_iter().map(|share| {
            let choices = share * SHARE..count.min((share * SHARE).saturating_add(SHARE));
            job.advance(choices.end - choices.start);
            let is_new = |multiplier: &u64| self.weight(*multiplier) <= max_weight && !was_drawn(multiplier);
            self.offer(self.eligible_among(choices).into_iter().filter(is_new), &list)
        });
        Ok(tried + of_choices.sum::<Result<usize>>()?)
    }

    /// Puts on the list those that belong there, and counts them all.
    fn offer(&self, multipliers: impl Iterator<Item = u64>, list: &Mutex<&mut Shortlist>) -> Result<usize> {
        let locked = || list.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut bars, mut sieves, mut tried) = (locked().bars(HEAVIEST), Vec::<Sieve>::new(), 0);
        for multiplier in multipliers {
            tried += 1;
            let modulus = self.lattice_modulus(multiplier);
            let place = sieves.iter().position(|sieve| sieve.modulus == modulus).unwrap_or_else(|| {
                sieves.push(Sieve::new(modulus, self.judge.max_dimension));
                sieves.len() - 1
            });
            if !sieves[place].rejects(multiplier, bars[self.weight(multiplier) as usize]) {
                let candidate = self.judge.candidate(multiplier.into())?;
                let mut list = locked();
                list.add([candidate]);
                bars = list.bars(HEAVIEST);
            }
        }
        Ok(tried)
    }
}
