//! Judging a multiplier by its period, its lattice and its cost, and searching a word for good ones.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use rayon::prelude::*;

use super::spectral::{Spectrum, of_lcg, spectral_of_multiplier};
use crate::algebra::Affine;
use crate::cpu::{Arguments, Program, Run};
use crate::generator::{Generator, Recipe, Uni, UniSeed};
use crate::machine::{Machine, Model};
use crate::number::{Factoring, Factors, order_dividing};
use crate::period::{self, hull_dobell_divisors, maximum_order};
use crate::progress::Job;
use crate::word::{Word, WordSize};
use crate::{Error, Result};

/// How one multiplier does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rating {
    /// From the seed 1.
    pub period: BigUint,
    /// The multiplier and its lattice.
    pub spectrum: Spectrum,
    /// The sum of its bits or digits, which is the additions that a multiplication takes.
    pub weight: u32,
    /// The time of an output by multiplying and by shift-and-add, on a machine whose processor is emulated.
    pub times: Option<[Duration; 2]>,
}

/// The outcome of [`Judge::search`].
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Findings {
    /// How many multipliers with the longest period were tested.
    pub tried: usize,
    /// Whether those were all that there are.
    pub exhaustive: bool,
    /// By their lowest merit, best first.
    pub best: Vec<Rating>,
    /// Lighter than those, each the best of its weight and better than any lighter one.
    pub cheaper: Vec<Rating>,
}

/// A multiplier with the longest period, as far as it is rated in a search.
struct Candidate {
    merit: f64,
    weight: u32,
    multiplier: BigUint,
}

impl Candidate {
    /// Of equal merits the lighter comes first, and of equal weights the smaller.
    fn best_first(&self, other: &Self) -> std::cmp::Ordering {
        let by_merit = other.merit.total_cmp(&self.merit);
        by_merit.then(self.weight.cmp(&other.weight)).then(self.multiplier.cmp(&other.multiplier))
    }
}

/// A word and an increment to judge multipliers for.
#[derive(Clone, Debug)]
pub struct Judge {
    size: WordSize,
    increment: BigUint,
    model: Option<Model>,
    max_dimension: usize,
    factoring: Factoring,
    /// The longest period that any multiplier has.
    longest: Factors,
    /// A multiplier of that period is 1 more than a multiple of this.
    stride: BigUint,
}

impl Judge {
    /// Merit is taken over t from 2 to `max_dimension`.
    ///
    /// # Errors
    /// If the modulus cannot be factored, or is too large for the spectral test.
    pub fn new(size: &WordSize, increment: &BigUint, max_dimension: usize, factoring: &Factoring) -> Result<Self> {
        spectral_of_multiplier(&BigUint::one(), size.modulus(), max_dimension)?;
        let (modulus, increment) = (factoring.factor(size.modulus())?, increment % size.modulus());
        if !increment.is_zero() && !increment.gcd(size.modulus()).is_one() {
            return Err(Error::input(
                "the increment shares a factor with the modulus, so no multiplier has full period",
                "give one that does not, such as 1",
            ));
        }
        let (stride, longest) = if increment.is_zero() {
            (BigUint::one(), maximum_order(&modulus, factoring)?)
        } else {
            (hull_dobell_divisors(&modulus).product(), modulus)
        };
        Ok(Self {
            size: size.clone(),
            increment,
            model: None,
            max_dimension,
            factoring: factoring.clone(),
            longest,
            stride,
        })
    }

    /// Times each multiplier on this machine's processor, if it has one for this word.
    #[must_use]
    pub fn timed_on(self, machine: &Machine) -> Self {
        let fits = |model: &Model| Machine::named(model.home()).is_ok_and(|home| *home.low_word() == self.size);
        Self { model: machine.model().filter(fits), ..self }
    }

    /// The longest period that any multiplier has.
    pub fn longest_period(&self) -> BigUint {
        self.longest.value()
    }

    fn lcg(&self, multiplier: &BigUint) -> Affine {
        Affine::new(&self.size, multiplier.clone(), self.increment.clone(), 1u8)
    }

    fn weight(&self, multiplier: &BigUint) -> u32 {
        multiplier.to_radix_le(self.size.radix().unwrap_or(2)).into_iter().map(u32::from).sum()
    }

    fn has_longest_period(&self, multiplier: &BigUint) -> bool {
        let modulus = self.size.modulus();
        if multiplier >= modulus || multiplier.bits() < 2 {
            return false;
        }
        if !self.increment.is_zero() {
            return (multiplier - 1u8).is_multiple_of(&self.stride);
        }
        multiplier.gcd(modulus).is_one() && order_dividing(multiplier, modulus, &self.longest) == self.longest
    }

    /// The time that a shipped routine takes for each output.
    fn time(&self, model: Model, routine: &str, multiplier: &BigUint) -> Result<Duration> {
        const OUTPUTS: u32 = 100;
        let arguments =
            Arguments::default().set("A", multiplier.clone()).set("C", self.increment.clone()).set("N", OUTPUTS);
        let mut run = Run::new(&Program::routine(model, routine, &arguments)?);
        run.by_ref().for_each(drop);
        Ok(run.computer().elapsed() / OUTPUTS)
    }

    /// Rates one multiplier, good or not.
    ///
    /// # Errors
    /// If it is wider than the word, or leaves the seed 1 unchanged.
    pub fn rate(&self, multiplier: &BigUint) -> Result<Rating> {
        self.size.check_fits(multiplier)?;
        let options = period::Options::default().factoring(self.factoring.clone());
        let period = period::find(&Recipe::from(&self.lcg(multiplier)), &options)?.exact();
        let period = period.ok_or_else(|| Error::fault("a congruential period was only bounded"))?;
        let mut times = None;
        if let Some(model) = self.model {
            times =
                Some([self.time(model, "power-residue", multiplier)?, self.time(model, "shift-and-add", multiplier)?]);
        }
        Ok(Rating {
            period: period.length,
            spectrum: of_lcg(&self.lcg(multiplier), self.max_dimension)?,
            weight: self.weight(multiplier),
            times,
        })
    }

    /// The manual's advice: the multiplier of longest period nearest the square root of the modulus.
    pub fn near_root(&self) -> Option<BigUint> {
        let (root, stride) = (self.size.modulus().sqrt(), &self.stride);
        let centre = &root / stride * stride + 1u8;
        let around = (0..2000u32).flat_map(|steps| {
            [Some(&centre + stride * steps), (centre > stride * steps).then(|| &centre - stride * steps)]
        });
        let distance = |multiplier: &BigUint| multiplier.max(&root) - multiplier.min(&root);
        around.flatten().filter(|multiplier| self.has_longest_period(multiplier)).take(4).min_by_key(distance)
    }

    /// Tries every multiplier of a small word, or `tries` of a large one: the same ones each time, half of them sparse.
    ///
    /// # Errors
    /// If none has the longest period and a weight within `max_weight`.
    pub fn search(&self, tries: u64, max_weight: u32, keep: usize) -> Result<Findings> {
        let choices = self.size.modulus() / &self.stride;
        let all = choices.to_u64().filter(|&choices| choices <= tries);
        let mut ranked = match all {
            Some(count) => self.rank(count, |index| &self.stride * index + 1u8, max_weight)?,
            None => {
                let mut random = Uni::new(&UniSeed::rstart(UniSeed::PAPERS)?);
                self.rank(tries, |index| self.draw(index, &choices, &mut random), max_weight)?
            }
        };
        if ranked.is_empty() {
            return Err(Error::input(
                "no multiplier that was tried has the longest period",
                "allow more weight or tries, or leave out the increment",
            ));
        }
        ranked.sort_unstable_by(Candidate::best_first);
        let (best, rest) = ranked.split_at(keep.min(ranked.len()));
        let mut lightest = best.iter().map(|candidate| candidate.weight).min().unwrap_or(u32::MAX);
        let mut cheaper = Vec::new();
        for candidate in rest {
            if candidate.weight < lightest {
                lightest = candidate.weight;
                cheaper.push(self.rate(&candidate.multiplier)?);
            }
        }
        Ok(Findings {
            tried: ranked.len(),
            exhaustive: all.is_some(),
            cheaper,
            best: best.iter().map(|candidate| self.rate(&candidate.multiplier)).collect::<Result<_>>()?,
        })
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

    /// The merit and weight of each different candidate that is eligible. They are rated as they are drawn, so that the
    /// first show how long all will take.
    fn rank(&self, count: u64, draw: impl FnMut(u64) -> BigUint, max_weight: u32) -> Result<Vec<Candidate>> {
        const AT_A_TIME: usize = 4096;
        let job = Job::start("multipliers", Some(count));
        let rate = |multiplier: BigUint| {
            let weight = self.weight(&multiplier);
            let is_eligible = weight <= max_weight && self.has_longest_period(&multiplier);
            let spectrum = is_eligible.then(|| of_lcg(&self.lcg(&multiplier), self.max_dimension)).transpose()?;
            job.advance(1);
            Ok((multiplier, spectrum.map(|spectrum| (spectrum.merit(), weight))))
        };
        let (mut candidates, mut rated) = ((0..count).map(draw), BTreeMap::new());
        loop {
            let drawn: Vec<BigUint> = candidates.by_ref().take(AT_A_TIME).collect();
            if drawn.is_empty() {
                break;
            }
            let draws = drawn.len();
            let fresh: BTreeSet<BigUint> =
                drawn.into_iter().filter(|multiplier| !rated.contains_key(multiplier)).collect();
            job.advance((draws - fresh.len()) as u64);
            rated.extend(fresh.into_par_iter().map(rate).collect::<Result<Vec<_>>>()?);
        }
        let eligible = |(multiplier, rating): (BigUint, Option<(f64, u32)>)| {
            rating.map(|(merit, weight)| Candidate { merit, weight, multiplier })
        };
        Ok(rated.into_iter().filter_map(eligible).collect())
    }
}
