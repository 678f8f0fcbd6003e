//! From uniform numbers to other distributions and to permutations, as IBM's "Random Number Generation and
//! Testing" does it (pages 2 and 6).
//!
//! [`Variates`] gives them to any generator, and to a [`Stream`].
//!
//! ```
//! use wordsize::generator::Congruential;
//! use wordsize::generator::variates::{Variates, Weights};
//! use wordsize::word::{Word, Word64, WordSize};
//!
//! let seed = Word64::new(&WordSize::decimal(4)?, 2357u32)?;
//! let mut generator = Congruential::new(seed.with_u64(109), seed.with_u64(0), seed);
//! assert_eq!(generator.uniform(), 0.6913);
//! assert_eq!(generator.decide(&Weights::new(&[1, 2, 3])?), 1);
//! # Ok::<(), wordsize::Error>(())
//! ```

use num_bigint::BigUint;
use num_integer::Integer;

use super::{Congruential, Generator, Stream};
use crate::number::{Factoring, is_probable_prime, order};
use crate::word::{Binary64, Word, Word64, WordSize, low_u64};
use crate::{Error, Result};

/// Alternatives with whole-number weights, such as 1, 2, 3 for the probabilities 1/6, 2/6 and 3/6.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weights {
    /// Running totals.
    bounds: Vec<BigUint>,
}

impl Weights {
    /// # Errors
    /// Unless some weight is above 0.
    pub fn new(weights: &[u64]) -> Result<Self> {
        if weights.iter().all(|&weight| weight == 0) {
            return Err(Error::input("no alternative has any weight", "give weights such as 1,2,3"));
        }
        let mut total = BigUint::ZERO;
        let running_total = |weight: &u64| {
            total += *weight;
            total.clone()
        };
        Ok(Self { bounds: weights.iter().map(running_total).collect() })
    }

    /// [`Variates::decide`], on a stream.
    pub fn decide(&self, stream: &mut Stream) -> usize {
        stream.decide(self)
    }

    /// [`Variates::in_steps`], on a stream.
    pub fn inverse(&self, stream: &mut Stream) -> f64 {
        stream.in_steps(self)
    }

    /// The alternative that an output picks, and the output times the total weight.
    fn locate(&self, output: BigUint, modulus: &BigUint) -> (usize, BigUint) {
        let point = output * &self.bounds[self.bounds.len() - 1];
        let whole = &point / modulus;
        (self.bounds.partition_point(|bound| *bound <= whole), point)
    }
}

/// Numbers of other distributions, from any generator or [`Stream`].
pub trait Variates {
    /// The next output, and its modulus.
    fn next_ratio(&mut self) -> (BigUint, BigUint);

    /// The next output over its modulus, from 0 to just below 1. Beyond 53 bits it is rounded down.
    fn uniform(&mut self) -> f64;

    /// Applies any inverse distribution function to the next fraction. That can be exactly 0.
    fn inverted(&mut self, inverse_distribution: impl FnOnce(f64) -> f64) -> f64 {
        inverse_distribution(self.uniform())
    }

    /// A nearly normal value, from the sum of the next 12 fractions less 6.
    fn normal(&mut self, mean: f64, deviation: f64) -> f64 {
        /// A uniform number has variance 1/12, so the sum of this many has variance 1.
        const TERMS: u32 = 12;
        let sum: f64 = (0..TERMS).map(|_| self.uniform()).sum();
        mean + deviation * (sum - f64::from(TERMS) / 2.0)
    }

    /// The alternative, counted from 0, that the next output picks. The comparison is exact.
    fn decide(&mut self, weights: &Weights) -> usize {
        let (output, modulus) = self.next_ratio();
        let (alternative, _) = weights.locate(output, &modulus);
        alternative
    }

    /// A number whose density is each weight in turn on 0 to 1, 1 to 2 and so on.
    fn in_steps(&mut self, weights: &Weights) -> f64 {
        /// The bits that are worked out after the point.
        const BITS: u32 = 40;
        let (output, modulus) = self.next_ratio();
        let (step, point) = weights.locate(output, &modulus);
        let below = step.checked_sub(1).map_or(BigUint::ZERO, |before| weights.bounds[before].clone());
        let weight = &weights.bounds[step] - &below;
        let within_step = ((point - below * &modulus) << BITS) / (weight * modulus);
        step as f64 + low_u64(&within_step) as f64 / (1u64 << BITS) as f64
    }
}

impl<G: Generator> Variates for G {
    fn next_ratio(&mut self) -> (BigUint, BigUint) {
        let word = self.step();
        (word.to_integer(), word.size().modulus().clone())
    }

    fn uniform(&mut self) -> f64 {
        /// A double holds every whole number up to this.
        const EXACT: u64 = 1 << f64::MANTISSA_DIGITS;
        let word = self.step();
        let largest = word.with_u64(0).complement();
        let fits_a_double = largest == word.with_u64(largest.low_u64() % EXACT);
        if fits_a_double {
            word.low_u64() as f64 / (largest.low_u64() + 1) as f64
        } else {
            word.scaled(EXACT) as f64 / EXACT as f64
        }
    }
}

impl Variates for Stream {
    fn next_ratio(&mut self) -> (BigUint, BigUint) {
        (self.next_integer(), self.size().modulus().clone())
    }

    fn uniform(&mut self) -> f64 {
        self.next_fraction()
    }
}

/// [`Variates::inverted`], on a stream.
pub fn inverse(stream: &mut Stream, inverse_distribution: impl FnOnce(f64) -> f64) -> f64 {
    stream.inverted(inverse_distribution)
}

/// [`Variates::normal`], on a stream.
pub fn normal(stream: &mut Stream, mean: f64, deviation: f64) -> f64 {
    stream.normal(mean, deviation)
}

/// The most items that can be shuffled.
const MAX_ITEMS: u64 = 1 << 60;

fn check_items(items: u64) -> Result<()> {
    if (1..=MAX_ITEMS).contains(&items) {
        return Ok(());
    }
    Err(Error::input(format!("{items} items cannot be shuffled"), "give from 1 to 2^60"))
}

fn unsuitable(what: &str, value: u64, needs: String) -> Error {
    Error::input(format!("the {what} {value} would not reach every item"), format!("give one that is {needs}"))
}

/// 1 to `items`, in the order in which they turn up among the power residues of the least prime p above `items`.
///
/// The multiplier must be a primitive root of p; by default it is the first from the square root of p.
///
/// # Errors
/// If the multiplier is no primitive root, or p divides the seed.
pub fn prime_permutation(items: u64, multiplier: Option<u64>, seed: u64) -> Result<impl Iterator<Item = u64>> {
    check_items(items)?;
    let prime = (items + 1..).find(|&n| is_probable_prime(&n.into())).expect("there is a prime below 2n");
    let is_root =
        |x: &u64| order(&(*x).into(), &prime.into(), &Factoring::default()).is_ok_and(|h| h == (prime - 1).into());
    let default = || (prime.isqrt()..).find(is_root).expect("every prime has primitive roots");
    let multiplier = multiplier.unwrap_or_else(default);
    if !is_root(&multiplier) {
        return Err(unsuitable(
            "multiplier",
            multiplier,
            format!("a primitive root of {prime}, such as {}", default()),
        ));
    }
    if seed.is_multiple_of(prime) {
        return Err(unsuitable("seed", seed, format!("not a multiple of {prime}")));
    }
    let zero = Word64::new(&WordSize::of(prime.into()), 0u8)?;
    let residues = Congruential::new(zero.with_u64(multiplier), zero, zero.with_u64(seed)).map(|word| word.low_u64());
    Ok(residues.filter(move |&item| item <= items).take(items as usize))
}

/// 1 to `items`, from power residues of b + 2 bits with the two low bits dropped and 1 added, where 2^b >= `items`.
///
/// The multiplier must be 5 modulo 8; by default it is the first from the square root of the modulus.
///
/// # Errors
/// If the multiplier is not 5 modulo 8, or the seed is even.
pub fn binary_permutation(items: u64, multiplier: Option<u64>, seed: u64) -> Result<impl Iterator<Item = u64>> {
    check_items(items)?;
    let bits = items.next_power_of_two().ilog2() + 2;
    let multiplier = multiplier.unwrap_or((1 << (bits / 2)) / 8 * 8 + 5);
    if multiplier % 8 != 5 {
        return Err(unsuitable("multiplier", multiplier, "5 modulo 8".to_owned()));
    }
    if seed.is_even() {
        return Err(unsuitable("seed", seed, "odd".to_owned()));
    }
    let [a, c, seed] = [multiplier, 0, seed].map(|n| Binary64::of(bits, n));
    let residues = Congruential::new(a, c, seed).map(|word| word.shift_right(2).low_u64() + 1);
    Ok(residues.filter(move |&item| item <= items).take(items as usize))
}
