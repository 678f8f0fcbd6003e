//! The universal generator of Marsaglia, Zaman and Tsang, "Toward a Universal Random Number Generator" (1990).

use std::collections::VecDeque;

use multiversion::multiversion;
use num_bigint::BigUint;

use super::lagged::{LaggedFibonacci, Operation};
use crate::algebra::{Affine, Algebra, Form};
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member};
use crate::generator::parameters::{FRACTION, Family, Parameters, REAL, REGISTER, Value};
use crate::generator::{Generator, StateWords, stream_traits};
use crate::word::{Binary64, Double, Real, RealFormat, SignConvention, Signed, Word, Word64, WordSize, low_u64};
use crate::{Error, Result};

const BITS: u32 = 24;
const LONG_LAG: usize = 97;
const SHORT_LAG: usize = 33;
/// The start, step and modulus of the arithmetic sequence, under the paper's names.
const C: u64 = 362_436;
const CD: u64 = 7_654_321;
const CM: u64 = 16_777_213;

pub(super) const FAMILY: Family = Family {
    names: &["uni"],
    origin: "The universal generator of Marsaglia, Zaman and Tsang (1990)",
    rule: "F(97,33,-) less an arithmetic sequence",
    takes: "[--real or --machine]",
    flags: &[REAL, FRACTION, REGISTER],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let machine = parameters.machine()?;
    let format = parameters.real_format(machine.as_ref())?;
    let seed = parameters.or_default("seed", Value::numbers(UniSeed::PAPERS), read_seed)?;
    Ok(match format {
        Some(format) => AnyGenerator::of(RealUni::new(&seed, format)),
        None => AnyGenerator::of(Uni::new(&seed)),
    })
}

fn read_seed(seeds: &Value) -> Result<UniSeed> {
    match seeds.list(|seed| seed.count(0..=u64::MAX))?[..] {
        [seed] => UniSeed::ranmar(seed),
        [ij, kl] => UniSeed::ranmar_pair(ij, kl),
        [i, j, k, l] => UniSeed::rstart([i, j, k, l]),
        _ => {
            let fix = "give SEED, IJ,KL or I,J,K,L, with no commas inside a number";
            Err(Error::input("UNI takes one, two or four seeds", fix))
        }
    }
}

/// The 97 words that RSTART makes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UniSeed {
    /// Oldest first: the reverse of the order in which they are made.
    terms: Vec<u32>,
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
        if !product.high.word().is_zero() || product.low.is_minus() {
            return Err(Self::trap(format!("{} * {}", self.value(), other.value())));
        }
        Ok(Self(product.low))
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
    /// The I, J, K and L from which the paper prints its check values.
    pub(crate) const PAPERS: [u64; 4] = [12, 34, 56, 78];
    /// RANMAR's IJ is below the first of these, and KL below the second.
    const RANMAR_RANGES: [u64; 2] = [177 * 177, 178 * 169];

    /// RSTART(I, J, K, L), in 16-bit integers. The paper asks for I, J and K from 1 to 178, not all 1, and L from
    /// 0 to 168; other values are run as given.
    ///
    /// # Errors
    /// If an integer overflows, as it would trap on a 16-bit machine.
    pub fn rstart(seeds: [u64; 4]) -> Result<Self> {
        if let Some(wide) = seeds.iter().find(|&&seed| i16::try_from(seed).is_err()) {
            return Err(Integer::trap(wide.to_string()));
        }
        let [mut i, mut j, mut k, mut l] = seeds.map(Integer::new);
        let mut terms = vec![0; LONG_LAG];
        for term in terms.iter_mut().rev() {
            for _ in 0..BITS {
                // Each bit comes from a product of three terms modulo 179, and a congruential sequence modulo 169.
                let m = i.times(j)?.modulo(179).times(k)?.modulo(179);
                (i, j, k) = (j, k, m);
                l = l.times(Integer::new(53))?.plus_one()?.modulo(169);
                let bit = l.times(m)?.modulo(64).value() >= 32;
                *term = *term << 1 | u32::from(bit);
            }
        }
        Ok(Self { terms })
    }

    /// RANMAR's single seed, 30082·IJ + KL. 54217137 is the paper's RSTART(12, 34, 56, 78).
    ///
    /// # Errors
    /// If IJ passes 31328.
    pub fn ranmar(seed: u64) -> Result<Self> {
        let [_, kl_range] = Self::RANMAR_RANGES;
        Self::ranmar_pair(seed / kl_range, seed % kl_range)
            .map_err(|error| error.or("give one seed from 0 to 942438977"))
    }

    /// RANMAR's pair of seeds.
    ///
    /// # Errors
    /// If IJ passes 31328 or KL passes 30081.
    pub fn ranmar_pair(ij: u64, kl: u64) -> Result<Self> {
        let [ij_range, kl_range] = Self::RANMAR_RANGES;
        if ij >= ij_range || kl >= kl_range {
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
        let terms = seed.terms.iter().map(|&term| Binary64::of(BITS, term.into())).collect();
        let lagged = LaggedFibonacci::new([LONG_LAG, SHORT_LAG], Operation::Subtract, terms);
        Self {
            c: Word64::new(&WordSize::of(CM.into()), C).expect("c is below its modulus"),
            lagged: lagged.expect("a seed has 97 terms"),
        }
    }

    /// The arithmetic sequence's term, so many steps on.
    fn c_after(&self, steps: usize) -> Word64 {
        self.c - steps as u64 % CM * CD
    }

    /// Fills a whole number of [`LANES`], in the host's integers. It is tested equal to stepping.
    fn fill_lanes(&mut self, outputs: &mut [u64]) {
        const BLOCK: usize = 64 * LANES;
        let mut next_cs = std::array::from_fn(|lane| self.c_after(lane + 1).low_u64() as u32);
        self.c = self.c_after(outputs.len());
        let state = self.lagged.state();
        let mut terms = [0; LONG_LAG + BLOCK];
        for (term, word) in terms.iter_mut().zip(&*state) {
            *term = word.low_u64() as u32;
        }
        for block in outputs.chunks_mut(BLOCK) {
            fill_block(&mut terms, &mut next_cs, block);
            terms.copy_within(block.len()..block.len() + LONG_LAG, 0);
        }
        for (word, term) in state.iter_mut().zip(terms) {
            *word = word.with_u64(term.into());
        }
    }
}

/// The outputs that are made together. They are fewer than the short lag, so none depends on another.
const LANES: usize = 32;

/// Fills `terms` on from its first 97, and gives each new term less the arithmetic sequence's. `next_cs` holds the
/// next [`LANES`] of those. The compiler vectorises this, and the widest instructions are chosen at run time.
#[multiversion(targets("x86_64+avx2"))]
fn fill_block(terms: &mut [u32], next_cs: &mut [u32; LANES], outputs: &mut [u64]) {
    const MASK: u32 = (1 << BITS) - 1;
    const LEAP: u32 = (LANES as u64 * CD % CM) as u32;
    for (round, outputs) in outputs.chunks_exact_mut(LANES).enumerate() {
        let (old, new) = terms[round * LANES..][..LONG_LAG + LANES].split_at_mut(LONG_LAG);
        for i in 0..LANES {
            new[i] = old[i].wrapping_sub(old[i + LONG_LAG - SHORT_LAG]) & MASK;
            outputs[i] = u64::from(new[i].wrapping_sub(next_cs[i]) & MASK);
            // A difference below 0 wraps round to a large number, and then the one with the modulus added is less.
            let lower = next_cs[i].wrapping_sub(LEAP);
            next_cs[i] = lower.min(lower.wrapping_add(CM as u32));
        }
    }
}

impl Generator for Uni {
    type Word = Binary64;

    #[inline]
    fn step(&mut self) -> Binary64 {
        self.c -= CD;
        self.lagged.step() - self.c.low_u64()
    }

    fn fill(&mut self, outputs: &mut [u64]) {
        const SHORTEST_WORTH_LANES: usize = 8 * LANES;
        let mut in_lanes = 0;
        if outputs.len() >= SHORTEST_WORTH_LANES {
            in_lanes = outputs.len() / LANES * LANES;
            self.fill_lanes(&mut outputs[..in_lanes]);
        }
        outputs[in_lanes..].fill_with(|| self.step().low_u64());
    }

    fn algebra(&self) -> Option<Algebra> {
        let arithmetic = Form::Affine(Affine::new(&self.c.size(), 1u8, CM - CD, self.c));
        Some(Algebra::side_by_side([self.lagged.algebra()?, arithmetic.into()]))
    }
}

impl Explain for Uni {}

impl Member for Uni {
    fn with_state(&self, state: &[BigUint]) -> Option<AnyGenerator> {
        let (c, terms) = state.split_last()?;
        let seed = UniSeed { terms: terms.iter().map(|term| low_u64(term) as u32).collect() };
        Some(AnyGenerator::of(Self { c: self.c.with_integer(c), ..Self::new(&seed) }))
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
            let mut sum = format.integer(0);
            let mut place = half;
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
        let term = self.difference(self.terms[0], self.terms[LONG_LAG - SHORT_LAG], one);
        self.terms.pop_front();
        self.terms.push_back(term);
        self.c = self.difference(self.c, self.cd, self.cm);
        let fraction = self.difference(term, self.c, one);
        Binary64::of(BITS, 0).with_integer(&fraction.scaled(&(1u32 << BITS).into()))
    }
}

impl Explain for RealUni {}

impl Member for RealUni {}

stream_traits!([] RealUni);
