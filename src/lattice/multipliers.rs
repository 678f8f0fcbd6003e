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
use crate::generator::Recipe;
use crate::machine::{Machine, Model};
use crate::number::{Factoring, Factors, order_dividing};
use crate::period::{self, Finding, hull_dobell_divisors, maximum_order};
use crate::progress::Job;
use crate::word::WordSize;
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
        let (stride, longest) = match increment.is_zero() {
            true => (BigUint::one(), maximum_order(&modulus, factoring)?),
            false => (hull_dobell_divisors(&modulus).product(), modulus),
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
        match self.increment.is_zero() {
            _ if multiplier >= modulus || multiplier.bits() < 2 => false,
            true => {
                multiplier.gcd(modulus).is_one() && order_dividing(multiplier, modulus, &self.longest) == self.longest
            }
            false => (multiplier - 1u8).is_multiple_of(&self.stride),
        }
    }

    /// Rates one multiplier, good or not.
    ///
    /// # Errors
    /// If it is wider than the word, or leaves the seed 1 unchanged.
    pub fn rate(&self, multiplier: &BigUint) -> Result<Rating> {
        self.size.check_fits(multiplier)?;
        let options = period::Options::default().factoring(self.factoring.clone());
        let Finding::Exact(period) = period::find(&Recipe::from(&self.lcg(multiplier)), &options)? else {
            return Err(Error::fault("a congruential period was only bounded"));
        };
        let time = |model: Model, routine: &str| {
            let arguments =
                Arguments::default().set("A", multiplier.clone()).set("C", self.increment.clone()).set("N", 100);
            let mut run = Run::new(&Program::routine(model, routine, &arguments)?);
            run.by_ref().for_each(drop);
            Ok::<_, Error>(run.computer().elapsed() / 100)
        };
        let times = self
            .model
            .map(|model| Ok::<_, Error>([time(model, "power-residue")?, time(model, "shift-and-add")?]))
            .transpose()?;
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
        let (stride, radix) = (&self.stride, self.size.radix().unwrap_or(2));
        let choices = self.size.modulus() / stride;
        let all = choices.to_u64().filter(|&choices| choices <= tries);
        let mut random = "uni".parse::<Recipe>()?.stream()?;
        let places = self.size.modulus().to_radix_le(radix).len() as u64;
        let candidate = |index: u64| match index % 2 {
            _ if all.is_some() => stride * index + 1u8,
            0 => {
                random.by_ref().take(places as usize / 6 + 2).fold(BigUint::ZERO, |high, low| high << 24 | low)
                    % &choices
                    * stride
                    + 1u8
            }
            _ => {
                (0..=index / 2 % 12)
                    .map(|_| BigUint::from(radix).pow((random.next_low() % places) as u32))
                    .sum::<BigUint>()
                    + 1u8
            }
        };
        let mut ranked = self.rank(all.unwrap_or(tries), candidate, max_weight)?;
        if ranked.is_empty() {
            return Err(Error::input(
                "no multiplier that was tried has the longest period",
                "allow more weight or tries, or leave out the increment",
            ));
        }
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)).then(a.2.cmp(&b.2)));
        let (best, rest) = ranked.split_at(keep.min(ranked.len()));
        let mut lightest = best.iter().map(|(_, weight, _)| *weight).min().unwrap_or(u32::MAX);
        let cheaper =
            rest.iter().filter(|(_, weight, _)| *weight < lightest && std::mem::replace(&mut lightest, *weight) > 0);
        let rate = |(.., multiplier): &(f64, u32, BigUint)| self.rate(multiplier);
        Ok(Findings {
            tried: ranked.len(),
            exhaustive: all.is_some(),
            cheaper: cheaper.map(rate).collect::<Result<_>>()?,
            best: best.iter().map(rate).collect::<Result<_>>()?,
        })
    }

    /// The merit and weight of each different candidate that is eligible. They are rated as they are drawn, so that the
    /// first show how long all will take.
    fn rank(&self, count: u64, draw: impl FnMut(u64) -> BigUint, max_weight: u32) -> Result<Vec<(f64, u32, BigUint)>> {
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
            rating.map(|(merit, weight)| (merit, weight, multiplier))
        };
        Ok(rated.into_iter().filter_map(eligible).collect())
    }
}
