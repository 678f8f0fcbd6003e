//! Every congruential rule that passes through a list of states.
//!
//! The differences d of the states obey d' = a·d modulo m, whatever the increment. So m divides d0·d2 - d1², and for
//! each such m the multiplier is the solution of some linear congruences.

use std::time::Duration;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::algebra::Affine;
use crate::number::{Factoring, chinese_remainder, decimal};
use crate::word::WordSize;

/// The states that a rule is worked out from. The rest only confirm or refute it.
pub(super) const MOST_USED: usize = 200;
/// With more possible moduli than this, the values say too little to be worth going through them.
const MOST_MODULI: usize = 4096;

/// u' = a·u + c modulo m.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct FittedRule {
    /// a.
    #[serde(with = "decimal")]
    pub multiplier: BigUint,
    /// c.
    #[serde(with = "decimal")]
    pub increment: BigUint,
    /// m.
    #[serde(with = "decimal")]
    pub modulus: BigUint,
}

impl FittedRule {
    pub(crate) fn of(lcg: Affine) -> Self {
        Self { modulus: lcg.size.modulus().clone(), multiplier: lcg.multiplier, increment: lcg.increment }
    }
}

/// How far the search for a congruential rule went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Search {
    /// Every rule that has the values as its whole states was found, so if there is none, that is shown.
    Complete,
    /// The values are too few or too regular to single out a rule.
    TooFew,
    /// They are not all whole numbers from 0 up, so they are no whole states.
    NotStates,
    /// The modulus would divide a number that could not be factored in time, or that has too many divisors.
    TooManyModuli,
}

/// `least` plus any multiple of `spacing`.
pub(super) struct Solutions {
    pub(super) least: BigUint,
    spacing: BigUint,
}

/// The x with factor·x = product modulo m, for every pair.
pub(super) fn solve(pairs: impl IntoIterator<Item = [BigInt; 2]>, m: &BigInt) -> Option<Solutions> {
    let mut solved = (BigUint::zero(), BigUint::one());
    for pair in pairs {
        let [factor, product] = pair.map(|n| n.mod_floor(m).into_parts().1);
        let common = factor.gcd(m.magnitude());
        if !product.is_multiple_of(&common) {
            return None;
        }
        let spacing = m.magnitude() / &common;
        let inverse = if spacing.is_one() { BigUint::zero() } else { (factor / &common).modinv(&spacing)? };
        solved = chinese_remainder(&[solved, (product / common * inverse % &spacing, spacing)])?;
    }
    Some(Solutions { least: solved.0, spacing: solved.1 })
}

pub(super) fn states_after_seed(lcg: Affine) -> impl Iterator<Item = BigInt> {
    std::iter::successors(Some(lcg.seed.clone()), move |state| Some(lcg.next(state))).skip(1).map(BigInt::from)
}

/// The rules of one modulus that pass through the states. They differ in their constants but never in what follows,
/// since two multipliers that agree on the first difference agree on all its multiples.
pub(super) struct Family {
    /// Seeded with the first state. It has no increment, if any of them has none.
    pub(super) first: Affine,
    /// Between the multipliers.
    spacing: BigUint,
}

impl Family {
    fn through(states: &[BigInt], size: &WordSize) -> Option<Self> {
        let m = BigInt::from(size.modulus().clone());
        let any = solve(differences(states).windows(2).map(|d| [d[0].clone(), d[1].clone()]), &m)?;
        let pure = solve(states.windows(2).map(|u| [u[0].clone(), u[1].clone()]), &m);
        let (multiplier, seed) = (pure.map_or(any.least, |pure| pure.least), states[0].magnitude());
        let increment = (&states[1] - BigInt::from(&multiplier * seed)).mod_floor(&m).into_parts().1;
        let fits = states.iter().all(|state| *state < m);
        fits.then(|| Self { first: Affine::new(size, multiplier, increment, seed.clone()), spacing: any.spacing })
    }

    pub(super) fn count(&self) -> BigUint {
        self.first.size.modulus() / &self.spacing
    }

    pub(super) fn members(&self) -> impl Iterator<Item = Affine> {
        let (first, m) = (&self.first, self.first.size.modulus());
        // A larger multiplier adds that much more of the first state, which the increment takes back.
        let next = move |lcg: &Affine| {
            let increment = &lcg.increment + m - &self.spacing * &first.seed % m;
            Some(Affine::new(&first.size, &lcg.multiplier + &self.spacing, increment, first.seed.clone()))
                .filter(|next| next != first)
        };
        std::iter::successors(Some(first.clone()), next)
    }
}

fn differences(states: &[BigInt]) -> Vec<BigInt> {
    states.windows(2).map(|pair| &pair[1] - &pair[0]).collect()
}

/// The families through `states`: those with no increment first, and then by modulus. `word` is the modulus, if known.
pub(super) fn families(states: &[BigInt], word: Option<&WordSize>) -> Result<Vec<Family>, Search> {
    if states.iter().any(Signed::is_negative) {
        return Err(Search::NotStates);
    }
    // Three states give a and c. An unknown modulus takes one more, and then some modulus nearly always fits.
    if states.len() < if word.is_some() { 3 } else { 4 } {
        return Err(Search::TooFew);
    }
    let sizes = word.map_or_else(|| possible_moduli(states), |word| Ok(vec![word.clone()]))?;
    let mut found: Vec<Family> = sizes.iter().filter_map(|size| Family::through(states, size)).collect();
    found.sort_by_key(|family| !family.first.increment.is_zero());
    let is_unconfirmed = word.is_none() && states.len() == 4;
    if is_unconfirmed && found.first().is_some_and(|family| !family.first.increment.is_zero()) {
        return Err(Search::TooFew);
    }
    Ok(found)
}

fn possible_moduli(states: &[BigInt]) -> Result<Vec<WordSize>, Search> {
    let (d, largest) = (differences(states), states.iter().max().map_or(BigUint::ZERO, |u| u.magnitude().clone()));
    let minor = |i: usize, j: usize| &d[i] * &d[j + 1] - &d[i + 1] * &d[j];
    let minors = (1..d.len() - 1).flat_map(|j| [minor(0, j), minor(j - 1, j)]);
    let multiple = minors.fold(BigInt::zero(), |common, minor| common.gcd(&minor)).into_parts().1;
    if multiple.is_zero() {
        return Err(Search::TooFew);
    }
    // The modulus is above every state, so what it leaves of the multiple is small, and only that need be factored.
    let most = &multiple / (largest + 1u8);
    let cofactors = match u32::try_from(&most) {
        Ok(most @ ..=0xF_FFFF) => (1..=most).filter(|&n| (&multiple % n).is_zero()).map(BigUint::from).collect(),
        _ => divisors_up_to(&multiple, &most).ok_or(Search::TooManyModuli)?,
    };
    let mut moduli: Vec<BigUint> = cofactors.iter().map(|cofactor| &multiple / cofactor).collect();
    moduli.sort();
    moduli.into_iter().map(|modulus| WordSize::from_modulus(modulus).map_err(|_| Search::TooManyModuli)).collect()
}

fn divisors_up_to(n: &BigUint, most: &BigUint) -> Option<Vec<BigUint>> {
    let mut divisors = vec![BigUint::one()];
    for (prime, exponent) in Factoring::within(Duration::from_secs(1)).factor(n).ok()?.iter() {
        let multiples = |divisor: &BigUint| Vec::from_iter((0..=exponent).map(|power| divisor * prime.pow(power)));
        divisors =
            divisors.iter().flat_map(multiples).filter(|divisor| divisor <= most).take(MOST_MODULI + 1).collect();
        if divisors.len() > MOST_MODULI {
            return None;
        }
    }
    Some(divisors)
}
