//! The universal generator of Marsaglia, Zaman and Tsang, "Toward a Universal Random Number Generator" (1990).

use std::collections::VecDeque;

use super::{Generator, LaggedFibonacci, Operation, StateWords, bulk, stream_traits};
use crate::word::{Binary64, Double, Real, RealFormat, SignConvention, Signed, Word, Word64, WordSize};
use crate::{Error, Result};

pub(super) const BITS: u32 = 24;
pub(super) const LAGS: [usize; 2] = [97, 33];
/// The start, step and modulus of the arithmetic sequence.
pub(super) const C: u64 = 362_436;
pub(super) const CD: u64 = 7_654_321;
pub(super) const CM: u64 = 16_777_213;

/// The 97 words that RSTART makes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UniSeed {
    /// Oldest first: the reverse of the order in which they are made.
    pub(super) terms: Vec<u32>,
}

/// A 16-bit integer that traps on overflow.
#[derive(Clone, Copy)]
struct Integer(Signed<Binary64>);

impl Integer {
    fn new(value: u64) -> Self {
        Self(Signed::from_word(SignConvention::TwosComplement, Binary64::of(16, value)))
    }

    fn value(self) -> u64 {
        self.0.word().low_u64()
    }

    fn trap(what: String) -> Error {
        let fix = "keep I, J and K from 1 to 178 and L from 0 to 168, so that every machine gives the same bits";
        Error::input(format!("RSTART overflows its 16-bit integers at {what}"), fix)
    }

    /// Nothing here is negative, so a product fits just when its high word and its sign are clear.
    fn times(self, other: Self) -> Result<Self> {
        let product = self.0.widening_mul(&other.0);
        let fits = product.high.word().is_zero() && !product.low.is_minus();
        fits.then_some(Self(product.low)).ok_or_else(|| Self::trap(format!("{} * {}", self.value(), other.value())))
    }

    fn plus_one(self) -> Result<Self> {
        let (sum, overflow) = self.0.overflowing_add(&Self::new(1).0);
        if overflow { Err(Self::trap(format!("{} + 1", self.value()))) } else { Ok(Self(sum)) }
    }

    fn modulo(self, modulus: u64) -> Self {
        let division = Signed::checked_div_double(&Double { high: Self::new(0).0, low: self.0 }, &Self::new(modulus).0);
        Self(division.expect("a one-word dividend has a one-word quotient").remainder)
    }
}

impl UniSeed {
    /// RSTART(I, J, K, L), in 16-bit integers. The paper asks for I, J and K from 1 to 178, not all 1, and L from
    /// 0 to 168; other values are run as given.
    ///
    /// # Errors
    /// If an integer overflows, as it would trap on a 16-bit machine.
    pub fn rstart(seeds: [u64; 4]) -> Result<Self> {
        if let Some(wide) = seeds.iter().find(|&&seed| seed >> 15 != 0) {
            return Err(Integer::trap(wide.to_string()));
        }
        let [mut i, mut j, mut k, mut l] = seeds.map(Integer::new);
        let mut terms = vec![0; LAGS[0]];
        for term in terms.iter_mut().rev() {
            for _ in 0..BITS {
                let m = i.times(j)?.modulo(179).times(k)?.modulo(179);
                (i, j, k) = (j, k, m);
                l = l.times(Integer::new(53))?.plus_one()?.modulo(169);
                *term = *term << 1 | u32::from(l.times(m)?.modulo(64).value() >= 32);
            }
        }
        Ok(Self { terms })
    }

    /// RANMAR's single seed, 30082·IJ + KL. 54217137 is the paper's RSTART(12, 34, 56, 78).
    ///
    /// # Errors
    /// If IJ passes 31328.
    pub fn ranmar(seed: u64) -> Result<Self> {
        Self::ranmar_pair(seed / 30082, seed % 30082).map_err(|error| error.or("give one seed from 0 to 942438977"))
    }

    /// RANMAR's pair of seeds.
    ///
    /// # Errors
    /// If IJ passes 31328 or KL passes 30081.
    pub fn ranmar_pair(ij: u64, kl: u64) -> Result<Self> {
        if ij > 31328 || kl > 30081 {
            let cause = format!("RANMAR has no stream for IJ = {ij}, KL = {kl}");
            return Err(Error::input(cause, "keep IJ from 0 to 31328 and KL from 0 to 30081"));
        }
        Self::rstart([ij / 177 % 177 + 2, ij % 177 + 2, kl / 169 % 178 + 1, kl % 169])
    }
}

/// UNI in 24-bit words: F(97, 33, -) less an arithmetic sequence modulo 2^24 - 3.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Uni {
    c: Word64,
    lagged: LaggedFibonacci<Binary64>,
}

impl Uni {
    /// The generator as RSTART leaves it.
    pub fn new(seed: &UniSeed) -> Self {
        Self::resumed(seed, C)
    }

    pub(super) fn resumed(seed: &UniSeed, c: u64) -> Self {
        let terms = seed.terms.iter().map(|&term| Binary64::of(BITS, term.into())).collect();
        Self {
            c: Word64::new(&WordSize::of(CM.into()), c).expect("c is below its modulus"),
            lagged: LaggedFibonacci::new(LAGS, Operation::Subtract, terms).expect("a seed has 97 terms"),
        }
    }
}

impl Generator for Uni {
    type Word = Binary64;

    #[inline]
    fn step(&mut self) -> Binary64 {
        self.c = self.c.wrapping_sub(&self.c.with_u64(CD));
        self.lagged.step().wrapping_sub(&Binary64::of(BITS, self.c.low_u64()))
    }

    fn fill(&mut self, outputs: &mut [u64]) {
        const BLOCK: usize = 64 * bulk::LANES;
        let (whole, rest) =
            outputs.split_at_mut(if outputs.len() < 256 { 0 } else { outputs.len() / bulk::LANES * bulk::LANES });
        if !whole.is_empty() {
            let after = |steps: usize| self.c.wrapping_sub(&self.c.with_u64(steps as u64 % CM * CD));
            let mut lanes = std::array::from_fn(|lane| after(lane + 1).low_u64() as u32);
            self.c = after(whole.len());
            let (state, mut terms) = (self.lagged.state(), [0; LAGS[0] + BLOCK]);
            terms.iter_mut().zip(&*state).for_each(|(term, word)| *term = word.low_u64() as u32);
            for block in whole.chunks_mut(BLOCK) {
                bulk::continue_uni(&mut terms, &mut lanes, (bulk::LANES as u64 * CD % CM) as u32, CM as u32, block);
                terms.copy_within(block.len()..block.len() + LAGS[0], 0);
            }
            state.iter_mut().zip(terms).for_each(|(word, term)| *word = word.with_u64(term.into()));
        }
        rest.fill_with(|| self.step().low_u64());
    }
}

stream_traits!([] Uni);

/// UNI as the paper's Fortran computes it, in a machine's reals. An output is the first 24 bits of the fraction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RealUni {
    c: Real,
    /// Oldest first.
    terms: VecDeque<Real>,
    cd: Real,
    cm: Real,
    format: RealFormat,
}

impl RealUni {
    /// Builds each word by adding halves, quarters and so on in `format`, as RSTART does.
    pub fn new(seed: &UniSeed, format: RealFormat) -> Self {
        let ratio = |over: u64, under: u64| {
            format.store(format.checked_div(format.integer(over), format.integer(under)).expect("no divisor here is 0"))
        };
        let half = ratio(1, 2);
        let summed = |&term: &u32| {
            let (mut sum, mut place) = (format.integer(0), half);
            for bit in (0..BITS).rev() {
                if term >> bit & 1 == 1 {
                    sum = format.store(format.add(sum, place));
                }
                place = format.store(format.mul(half, place));
            }
            sum
        };
        let [c, cd, cm] = [C, CD, CM].map(|constant| ratio(constant, 1 << BITS));
        Self { c, terms: seed.terms.iter().map(summed).collect(), cd, cm, format }
    }

    /// `a - b`, plus `modulus` if that is negative.
    fn difference(&self, a: Real, b: Real, modulus: Real) -> Real {
        let difference = self.format.store(self.format.sub(a, b));
        if difference.is_negative() { self.format.store(self.format.add(difference, modulus)) } else { difference }
    }
}

impl Generator for RealUni {
    type Word = Binary64;

    fn step(&mut self) -> Binary64 {
        let one = self.format.integer(1);
        let term = self.difference(self.terms[0], self.terms[LAGS[0] - LAGS[1]], one);
        self.terms.pop_front();
        self.terms.push_back(term);
        self.c = self.difference(self.c, self.cd, self.cm);
        Binary64::of(BITS, 0).with_integer(&self.difference(term, self.c, one).scaled(&(1u32 << BITS).into()))
    }
}

stream_traits!([] RealUni);
