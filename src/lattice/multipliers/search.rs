//! Searching a word for good multipliers.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rayon::prelude::*;

use super::shortlist::{Candidate, Shortlist};
use super::sifting::Sifting;
use super::{Findings, Judge};
use crate::generator::{Generator, Uni, UniSeed};
use crate::progress::Job;
use crate::word::Word;
use crate::{Error, Result};

/// So many tries are drawn, half of them sparse. Any more are taken from all the choices alike.
const DRAWN: u64 = 100_000;
/// The same under a limit on the weight, which few but the sparse ones keep to.
const DRAWN_IF_LIGHT: u64 = 3_000_000;

impl Judge {
    /// How many multipliers could have the longest period. A search with so many tries takes in all of them.
    pub fn choices(&self) -> BigUint {
        self.size.modulus() / &self.stride
    }

    /// The tries that take no more than a few seconds.
    pub fn usual_tries(&self, max_weight: u32) -> u64 {
        match Sifting::new(self) {
            Some(sifting) if sifting.is_quick() && max_weight == u32::MAX => 5_000_000,
            Some(_) => DRAWN,
            None => DRAWN / 10,
        }
    }

    /// Tries every multiplier, if there are no more [choices](Self::choices) than `tries`. Otherwise it tries so many,
    /// the same ones each time and with sparse ones among them.
    ///
    /// # Errors
    /// If none has the longest period and a weight within `max_weight`.
    pub fn search(&self, tries: u64, max_weight: u32, keep: usize) -> Result<Findings> {
        let choices = self.choices();
        let all = choices.to_u64().filter(|&choices| choices <= tries);
        let mut random = Uni::new(&UniSeed::rstart(UniSeed::PAPERS)?);
        let mut draw = |index| self.draw(index, &choices, &mut random);
        let mut list = Shortlist::new(keep);
        let tried = match (Sifting::new(self), all) {
            (Some(sifting), Some(all)) => sifting.sift(&[], all, max_weight, &mut list)?,
            (Some(sifting), None) => {
                let count = tries.min(if max_weight == u32::MAX { DRAWN } else { DRAWN_IF_LIGHT });
                let drawn: BTreeSet<u64> = (0..count).filter_map(|index| draw(index).to_u64()).collect();
                sifting.sift(&Vec::from_iter(drawn), tries - count, max_weight, &mut list)?
            }
            (None, Some(all)) => self.rank(all, |index| &self.stride * index + 1u8, max_weight, &mut list)?,
            (None, None) => self.rank(tries, draw, max_weight, &mut list)?,
        };
        if tried == 0 {
            return Err(Error::input(
                "no multiplier that was tried has the longest period",
                "allow more weight or tries, or leave out the increment",
            ));
        }
        let rated =
            |part: &[Candidate]| part.iter().map(|candidate| self.rate(&candidate.multiplier)).collect::<Result<_>>();
        let (best, cheaper) = list.parts();
        Ok(Findings { tried, exhaustive: all.is_some(), best: rated(best)?, cheaper: rated(cheaper)? })
    }

    /// A multiplier to try: in turn any of the `choices` that could have the longest period, and a sparse one.
    fn draw(&self, index: u64, choices: &BigUint, random: &mut Uni) -> BigUint {
        const BITS_IN_A_DRAW: u32 = 24;
        /// A draw has at least this many bits or digits.
        const PLACES_IN_A_DRAW: u64 = 6;
        const MOST_TERMS: u64 = 12;
        let radix = self.size.radix().unwrap_or(2);
        let places = self.size.modulus().to_radix_le(radix).len() as u64;
        if index.is_multiple_of(2) {
            let draws = 0..places / PLACES_IN_A_DRAW + 2;
            let number = draws.fold(BigUint::ZERO, |high, _| high << BITS_IN_A_DRAW | random.step().to_integer());
            return number % choices * &self.stride + 1u8;
        }
        let terms = index / 2 % MOST_TERMS + 1;
        let powers = (0..terms).map(|_| BigUint::from(radix).pow((random.step().low_u64() % places) as u32));
        powers.sum::<BigUint>() + 1u8
    }

    /// For a wide word: gives each different one that is eligible the full test, and counts those. They are rated as
    /// they are drawn, so that the first show how long all will take.
    fn rank(
        &self,
        count: u64,
        draw: impl FnMut(u64) -> BigUint,
        max_weight: u32,
        list: &mut Shortlist,
    ) -> Result<usize> {
        const AT_A_TIME: usize = 4096;
        let job = Job::start("multipliers", Some(count));
        let rate = |multiplier: BigUint| {
            let is_eligible = self.weight(&multiplier) <= max_weight && self.has_longest_period(&multiplier);
            job.advance(1);
            is_eligible.then(|| self.candidate(multiplier))
        };
        let (mut draws, mut seen, mut tried) = ((0..count).map(draw), BTreeSet::new(), 0);
        for done in (0..count).step_by(AT_A_TIME) {
            let fresh: Vec<BigUint> =
                draws.by_ref().take(AT_A_TIME).filter(|drawn| seen.insert(drawn.clone())).collect();
            job.advance((count - done).min(AT_A_TIME as u64) - fresh.len() as u64);
            let rated = fresh.into_par_iter().filter_map(rate).collect::<Result<Vec<_>>>()?;
            tried += rated.len();
            list.add(rated);
        }
        Ok(tried)
    }
}
