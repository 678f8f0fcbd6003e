//! The spectral test of Coveyou and MacPherson: how far apart the planes are that hold every t-tuple.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::reduction::{MAX_DIMENSION, Reduced, reduce};
use crate::algebra::Affine;
use crate::generator::Recipe;
use crate::number::decimal;
use crate::word::WordSize;
use crate::{Error, Result};

/// Squared lengths must stay within a double's range.
pub(super) const MAX_MODULUS_BITS: u64 = 400;
/// Hermite's constant to the power t, from t = 2: the best that any lattice can do.
const HERMITE: [f64; 7] = [4.0 / 3.0, 2.0, 4.0, 8.0, 64.0 / 3.0, 64.0, 256.0];

/// The test in one number of dimensions.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Dimension {
    /// The length of the tuples.
    pub t: usize,
    /// The squared length of `vector`. The planes are 1/ν apart.
    #[serde(with = "decimal")]
    pub nu_squared: BigUint,
    /// A shortest q with q1 + q2·a + ... + qt·a^(t-1) = 0 modulo the lattice modulus.
    #[serde(with = "decimal::list")]
    pub vector: Vec<BigInt>,
    /// At most this many planes of that family cross the unit cube.
    #[serde(with = "decimal")]
    pub planes: BigUint,
    /// ν over the most that any lattice of this density has, from 0 to 1.
    pub merit: f64,
}

/// The outcome of [`spectral`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spectrum {
    /// The multiplier.
    pub multiplier: BigUint,
    /// The generator's modulus, or the part of it that reaches a window of output.
    pub modulus: BigUint,
    /// The modulus of the lattice that the sequence fills.
    pub lattice_modulus: BigUint,
    /// From t = 2 up.
    pub dimensions: Vec<Dimension>,
}

impl Spectrum {
    /// The lowest merit in any dimension.
    pub fn merit(&self) -> f64 {
        self.dimensions.iter().map(|dimension| dimension.merit).fold(1.0, f64::min)
    }
}

/// Tests a congruential generator on the lattice that its own sequence fills, for t from 2 to `max_dimension`.
///
/// # Errors
/// If the generator is not congruential, its sequence is constant, or a limit is passed.
pub fn spectral(recipe: &Recipe, max_dimension: usize) -> Result<Spectrum> {
    let mut lcg = recipe.require_affine("the spectral test")?;
    if recipe.output.window.is_some() && recipe.affine().is_none() {
        let cause = "the spectral test takes a window only of a congruential generator's own word";
        return Err(Error::input(cause, "cut it out in the rule, as in out = x >> 16 & 32767"));
    }
    // Positions above a window never reach it.
    if let (Some(window), Some(radix)) = (&recipe.output.window, lcg.size.radix()) {
        lcg = Affine::new(&WordSize::positional(radix, window.end), lcg.multiplier, lcg.increment, lcg.seed);
    }
    of_lcg(&lcg, max_dimension)
}

pub(super) fn of_lcg(lcg: &Affine, max_dimension: usize) -> Result<Spectrum> {
    let modulus = lcg.size.modulus();
    let mut spacing = lcg.spacing();
    // With no increment, a multiplier of 3 modulo 4 also keeps to a quarter of the values, as two lattices.
    if lcg.increment.is_zero()
        && &lcg.multiplier % 4u8 == 3u8.into()
        && (modulus / &spacing).is_multiple_of(&4u8.into())
    {
        spacing *= 2u8;
    }
    if spacing == *modulus {
        return Err(Error::input("this seed never changes, so there is no lattice", "give another seed or multiplier"));
    }
    let mut spectrum = spectral_of_multiplier(&lcg.multiplier, &(modulus / spacing), max_dimension)?;
    let terms: Vec<BigInt> = std::iter::successors(Some(lcg.seed.clone()), |state| Some(lcg.next(state)))
        .take(max_dimension + 1)
        .map(Into::into)
        .collect();
    let whole = BigInt::from(modulus.clone());
    for dimension in &mut spectrum.dimensions {
        let offset = |from: usize| {
            dimension.vector.iter().zip(&terms[from..]).map(|(q, u)| q * u).sum::<BigInt>().mod_floor(&whole)
        };
        // Planes that miss the origin need one more to cover the cube, and two lattices may each have their own.
        if !offset(0).is_zero() {
            let lattices: u8 = if offset(0) == offset(1) { 1 } else { 2 };
            dimension.planes = (&dimension.planes + 1u8) * lattices;
        }
    }
    Ok(Spectrum { modulus: modulus.clone(), ..spectrum })
}

/// Tests a multiplier on the whole lattice of `modulus`.
///
/// # Errors
/// If the modulus is below 2 or above 2^400, or `max_dimension` is not from 2 to 8.
pub fn spectral_of_multiplier(multiplier: &BigUint, modulus: &BigUint, max_dimension: usize) -> Result<Spectrum> {
    if !(2..=MAX_DIMENSION).contains(&max_dimension) {
        return Err(Error::limit(
            format!("the spectral test has no dimension {max_dimension}"),
            format!("give 2 to {MAX_DIMENSION}"),
        ));
    }
    if modulus.bits() < 2 || (modulus - 1u8).bits() > MAX_MODULUS_BITS {
        return Err(Error::limit(
            "the spectral test cannot take this modulus",
            format!("give one from 2 to 2^{MAX_MODULUS_BITS}"),
        ));
    }
    let mut basis = vec![vec![BigInt::from(modulus.clone())]];
    let mut new_row = vec![-BigInt::from(multiplier % modulus), BigInt::one()];
    let mut dimensions = Vec::new();
    for _ in 2..=max_dimension {
        basis.iter_mut().for_each(|row| row.push(BigInt::ZERO));
        basis.push(new_row);
        let Reduced { newest, shortest } = reduce(&mut basis);
        // A relation among t terms holds one step later too, which gives a short new row for the next dimension.
        new_row = [BigInt::ZERO].into_iter().chain(newest).collect();
        dimensions.push(Dimension::of(shortest, modulus));
    }
    Ok(Spectrum {
        dimensions,
        multiplier: multiplier.clone(),
        modulus: modulus.clone(),
        lattice_modulus: modulus.clone(),
    })
}

/// The longest that a shortest vector can be, in any lattice of this density.
pub(super) fn best_possible(t: usize, modulus: f64) -> f64 {
    (HERMITE[t - 2].sqrt() * modulus).powf(1.0 / t as f64)
}

impl Dimension {
    /// From a shortest vector of the lattice of `modulus`.
    fn of(mut vector: Vec<BigInt>, modulus: &BigUint) -> Self {
        let ends_negative = vector.iter().rfind(|entry| !entry.is_zero()).is_some_and(Signed::is_negative);
        if ends_negative {
            vector = vector.into_iter().map(|entry| -entry).collect();
        }
        let t = vector.len();
        let nu_squared: BigUint = vector.iter().map(|entry| entry.magnitude() * entry.magnitude()).sum();
        let span: BigUint = vector.iter().map(BigInt::magnitude).sum();
        let as_double = |value: &BigUint| value.to_f64().unwrap_or(f64::MAX);
        let merit = as_double(&nu_squared).sqrt() / best_possible(t, as_double(modulus));
        Self { t, nu_squared, planes: (span - 1u8).max(BigUint::one()), vector, merit }
    }
}
