//! The period and tail of u' = a·u + c, for any parameters.
//!
//! With d = u1 - u0, state n is u0 + (1 + a + ... + a^(n-1))·d. Each prime power of the modulus is a separate problem.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::proof::Proof;
use crate::Result;
use crate::algebra::Affine;
use crate::number::{Factoring, Factors, order_dividing, valuation};
use crate::period::Reason;
use crate::period::certificate::Sequence;

/// How a multiplier acts modulo the powers of one prime.
pub(in crate::period) struct Action {
    prime: BigUint,
    kind: Kind,
}

enum Kind {
    /// The prime divides the multiplier this often.
    Absorbing(u32),
    /// The sum 1 + a + ... is first a multiple of the prime after `first` terms, and is then a multiple of
    /// `prime^depth`. Each further power of the prime takes that prime times as many terms.
    Periodic { first: Factors, depth: u32 },
}

impl Action {
    pub(in crate::period) fn of(
        multiplier: &BigUint,
        prime: &BigUint,
        exponent: u32,
        factoring: &Factoring,
    ) -> Result<Self> {
        let residue = multiplier % prime;
        let kind = if multiplier.is_multiple_of(prime) {
            Kind::Absorbing(valuation(multiplier, prime, exponent))
        } else if prime.to_u8() == Some(2) {
            Kind::Periodic {
                first: Factors::prime_power(prime, 1),
                depth: valuation(&(multiplier + 1u8), prime, exponent),
            }
        } else if residue.is_one() {
            Kind::Periodic { first: Factors::prime_power(prime, 1), depth: 1 }
        } else {
            let first = order_dividing(&residue, prime, &factoring.factor(&(prime - 1u8))?);
            let lifted = || multiplier.modpow(&first.value(), &prime.pow(exponent)) - 1u8;
            Kind::Periodic { depth: if exponent == 1 { 1 } else { valuation(&lifted(), prime, exponent) }, first }
        };
        Ok(Self { prime: prime.clone(), kind })
    }

    /// The period when the first step falls `moving` powers of the prime short of being a multiple of the modulus.
    pub(in crate::period) fn period(&self, moving: u32) -> Factors {
        match &self.kind {
            Kind::Periodic { first, depth } if moving > 0 => {
                first.clone().times(&self.prime, moving.saturating_sub(*depth))
            }
            _ => Factors::default(),
        }
    }

    pub(in crate::period) fn absorbs(&self) -> bool {
        matches!(self.kind, Kind::Absorbing(_))
    }
}

struct PrimePart {
    prime: BigUint,
    exponent: u32,
    /// The power of the prime in the first step.
    idle: u32,
    /// `None` if the state does not move at all.
    action: Option<Action>,
}

impl PrimePart {
    fn period(&self, exponent: u32) -> Factors {
        self.action.as_ref().map(|action| action.period(exponent.saturating_sub(self.idle))).unwrap_or_default()
    }

    /// Step n moves the state by a^n·d, so it stops once that is a multiple of the prime power.
    fn tail(&self) -> u32 {
        match self.action {
            Some(Action { kind: Kind::Absorbing(each_step), .. }) => (self.exponent - self.idle).div_ceil(each_step),
            _ => 0,
        }
    }
}

pub(super) struct Solution {
    pub(super) modulus: Factors,
    parts: Vec<PrimePart>,
}

impl Solution {
    pub(super) fn find(lcg: &Affine, factoring: &Factoring) -> Result<Self> {
        let modulus = factoring.factor(lcg.size.modulus())?;
        let first_step = lcg.next(&lcg.seed) + lcg.size.modulus() - &lcg.seed;
        let parts = modulus.iter().map(|(prime, exponent)| {
            let idle = valuation(&first_step, prime, exponent);
            let action =
                (idle < exponent).then(|| Action::of(&lcg.multiplier, prime, exponent, factoring)).transpose()?;
            Ok(PrimePart { prime: prime.clone(), exponent, idle, action })
        });
        Ok(Self { parts: parts.collect::<Result<_>>()?, modulus })
    }

    /// The period with every exponent of the modulus cut to `width`: on a word, that of its low positions.
    pub(super) fn low_period(&self, width: u32) -> Factors {
        self.parts.iter().fold(Factors::default(), |all, part| all.lcm(&part.period(part.exponent.min(width))))
    }

    pub(super) fn period(&self) -> Factors {
        self.low_period(u32::MAX)
    }

    pub(super) fn tail(&self) -> u32 {
        self.parts.iter().map(PrimePart::tail).max().unwrap_or(0)
    }

    pub(super) fn proof(&self, lcg: &Affine, factoring: &Factoring) -> Proof {
        Proof::of(Sequence::congruential(lcg), &self.period(), self.tail(), factoring)
    }

    pub(super) fn reasons(&self, lcg: &Affine) -> Vec<Reason> {
        let mixed = lcg.increment != BigUint::ZERO;
        let steps = self.parts.iter().map(|part| {
            let (prime, exponent) = (part.prime.clone(), part.exponent);
            if part.tail() > 0 {
                return Reason::Absorbed { prime, exponent, tail: part.tail() };
            }
            // With no increment the seed's own factors are the plainer thing to show, and give the same period.
            let idle = if mixed { part.idle } else { valuation(&lcg.seed, &prime, exponent) };
            Reason::Order { prime, exponent, idle, mixed, period: part.period(exponent) }
        });
        let lcm = (self.parts.len() > 1).then(|| Reason::Lcm(self.period()));
        [Reason::Modulus(self.modulus.clone())].into_iter().chain(steps).chain(lcm).collect()
    }
}

/// The period alone, unchecked.
pub(in crate::period) fn period(lcg: &Affine, factoring: &Factoring) -> Result<BigUint> {
    Ok(Solution::find(lcg, factoring)?.period().value())
}
