//! From uniform numbers to other distributions and to permutations, as IBM's "Random Number Generation and
//! Testing" does it (pages 2 and 6).

use num_bigint::BigUint;
use num_integer::Integer;

use super::{Congruential, Stream};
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
        let bounds = weights.iter().scan(BigUint::ZERO, |total, &weight| {
            *total += weight;
            Some(total.clone())
        });
        Ok(Self { bounds: bounds.collect() })
    }

    /// The alternative, counted from 0, that the next output picks. The comparison is exact.
    pub fn decide(&self, stream: &mut Stream) -> usize {
        self.locate(stream).0
    }

    /// The inverse of the distribution function whose density is each weight in turn on 0 to 1, 1 to 2 and so on.
    pub fn inverse(&self, stream: &mut Stream) -> f64 {
        let (index, point) = self.locate(stream);
        let below = index.checked_sub(1).map_or(BigUint::ZERO, |before| self.bounds[before].clone());
        let modulus = stream.size().modulus();
        let within = ((point - &below * modulus) << 40) / ((&self.bounds[index] - below) * modulus);
        index as f64 + low_u64(&within) as f64 / (1u64 << 40) as f64
    }

    /// The alternative, and the output times the total weight.
    fn locate(&self, stream: &mut Stream) -> (usize, BigUint) {
        let point = stream.next_integer() * &self.bounds[self.bounds.len() - 1];
        let whole = &point / stream.size().modulus();
        (self.bounds.partition_point(|bound| *bound <= whole), point)
    }
}

/// Applies any inverse distribution function to the next fraction. That can be exactly 0.
pub fn inverse(stream: &mut Stream, inverse_distribution: impl FnOnce(f64) -> f64) -> f64 {
    inverse_distribution(stream.next_fraction())
}

/// A nearly normal value, from the sum of the next 12 fractions less 6.
pub fn normal(stream: &mut Stream, mean: f64, deviation: f64) -> f64 {
    mean + deviation * ((0..12).map(|_| stream.next_fraction()).sum::<f64>() - 6.0)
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
