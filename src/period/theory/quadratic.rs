//! The period of u' = u·(u + 1) on a binary word.
//!
//! An odd state becomes even in one step. An odd multiple of 2^v stays one, with its low 2v bits fixed, while the bits
//! above them take every value. The checker has the argument.

use num_bigint::BigUint;
use num_integer::Integer;

use super::proof::{Positions, Proof};
use crate::number::{Factoring, Factors};
use crate::period::Reason;
use crate::period::certificate::Sequence;

pub(super) fn prove(bits: u32, seed: &BigUint, factoring: &Factoring) -> Proof {
    let even_factor = if seed.is_odd() { seed + 1u8 } else { seed.clone() };
    let twos = even_factor.trailing_zeros().map_or(bits, |twos| bits.min(twos as u32));
    let period_of_low = |bits: u32| Factors::prime_power(&2u8.into(), bits.saturating_sub(2 * twos));
    let tail = seed.is_odd().into();
    Proof {
        reasons: vec![Reason::Quadratic { twos, bits }],
        positions: Positions::FromLow((1..=bits).map(period_of_low).collect()),
        ..Proof::of(Sequence::Coveyou { bits, seed: seed.clone() }, &period_of_low(bits), tail, factoring)
    }
}
