//! Judging a multiplier by its period, its lattice and its cost, and searching a word for good ones.

mod search;
mod shortlist;
mod sifting;

use std::time::Duration;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::spectral::{Spectrum, of_lcg, spectral_of_multiplier};
use crate::algebra::Affine;
use crate::cpu::{Arguments, Program, Run};
use crate::generator::Recipe;
use crate::machine::{Machine, Model};
use crate::number::{Factoring, Factors, order_dividing};
use crate::period::{self, hull_dobell_divisors, maximum_order};
use crate::word::WordSize;
use crate::{Error, Result};
use shortlist::Candidate;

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
    modulus: Factors,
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
            (hull_dobell_divisors(&modulus).product(), modulus.clone())
        };
        Ok(Self {
            size: size.clone(),
            increment,
            model: None,
            max_dimension,
            factoring: factoring.clone(),
            modulus,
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

    /// As far as a search rates it.
    fn candidate(&self, multiplier: BigUint) -> Result<Candidate> {
        let merit = of_lcg(&self.lcg(&multiplier), self.max_dimension)?.merit();
        Ok(Candidate { merit, weight: self.weight(&multiplier), multiplier })
    }
}
