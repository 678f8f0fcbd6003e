//! What a proof leaves behind for the checker.

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use crate::algebra::Affine;
use crate::algebra::Recurrence;
use crate::number::{BitPolynomial, PrimeProof, decimal};

pub(super) const FORMAT: u32 = 1;

/// Evidence for a period that can be [checked](Self::check) with no knowledge of how it was found.
///
/// A generator is one or more sequences that step together, and its period is the least common multiple of theirs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    pub(super) format: u32,
    #[serde(with = "decimal")]
    pub(super) period: BigUint,
    pub(super) parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Part {
    pub(super) sequence: Sequence,
    pub(super) tail: u32,
    pub(super) period_factors: Vec<PrimePower>,
    /// The terms of the sequence that one step of the generator takes.
    #[serde(with = "decimal")]
    pub(super) terms_per_step: BigUint,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(super) enum Sequence {
    /// x' = multiplier·x + increment.
    Congruential {
        #[serde(with = "decimal")]
        modulus: BigUint,
        #[serde(with = "decimal")]
        multiplier: BigUint,
        #[serde(with = "decimal")]
        increment: BigUint,
        #[serde(with = "decimal")]
        seed: BigUint,
    },
    /// Every `stride`-th term, from the last of `terms`, of x(n+r) = c0·x(n) + ... + c(r-1)·x(n+r-1).
    Linear {
        #[serde(with = "decimal")]
        modulus: BigUint,
        #[serde(with = "decimal::list")]
        coefficients: Vec<BigUint>,
        #[serde(with = "decimal::list")]
        terms: Vec<BigUint>,
        #[serde(with = "decimal")]
        stride: BigUint,
    },
    /// x' = x·(x + 1) modulo 2^bits.
    Coveyou {
        bits: u32,
        #[serde(with = "decimal")]
        seed: BigUint,
    },
}

impl Sequence {
    pub(super) fn congruential(lcg: &Affine) -> Self {
        let Affine { size, multiplier, increment, seed } = lcg.clone();
        Self::Congruential { modulus: size.modulus().clone(), multiplier, increment, seed }
    }

    pub(super) fn linear(linear: &Recurrence, stride: &BigUint) -> Self {
        let Recurrence { size, coefficients, terms } = linear.clone();
        Self::Linear { modulus: size.modulus().clone(), coefficients, terms, stride: stride.clone() }
    }

    /// The bits that obey `polynomial` from 0, ..., 0, 1, whose period is the polynomial's order.
    pub(super) fn of_polynomial(polynomial: &BitPolynomial) -> Self {
        // The polynomial 1 has order 1, as x + 1 has, and a sequence needs a term.
        let order = polynomial.degree().max(1);
        let bit = |is_set: bool| BigUint::from(u8::from(is_set));
        Self::Linear {
            modulus: 2u8.into(),
            coefficients: (0..order).map(|power| bit(polynomial.coefficients().bit(power))).collect(),
            terms: (1..=order).map(|n| bit(n == order)).collect(),
            stride: 1u8.into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PrimePower {
    #[serde(with = "decimal")]
    pub(super) prime: BigUint,
    pub(super) exponent: u32,
    pub(super) proof: PrimeProof,
}

impl Certificate {
    /// The period that it claims.
    pub fn period(&self) -> &BigUint {
        &self.period
    }

    /// The primes of its parts' periods.
    pub(crate) fn primes(&self) -> impl Iterator<Item = BigUint> {
        self.parts.iter().flat_map(|part| &part.period_factors).map(|factor| factor.prime.clone())
    }
}
