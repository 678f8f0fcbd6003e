//! The period of a recurrence with a carry: the order of its base, modulo the number that the algebra gives.

use num_integer::Integer;

use super::congruential::Solution;
use super::proof::{Positions, Proof};
use crate::Result;
use crate::algebra::Carry;
use crate::number::Factoring;
use crate::period::Reason;

pub(super) fn prove(carry: &Carry, factoring: &Factoring) -> Result<Proof> {
    let numbers = carry.as_affine();
    let solution = Solution::find(&numbers, factoring)?;
    let mut proof = solution.proof(&numbers, factoring);
    proof.reasons.push(Reason::Carry {
        base: carry.base().modulus().clone(),
        modulus: carry.modulus().clone(),
        shared: numbers.seed.gcd(carry.modulus()),
        period: solution.period(),
    });
    if carry.base().radix().is_some() {
        proof.positions = Positions::Dividing { settled_by: proof.period.clone() };
    }
    Ok(proof.led_into(carry.tail()))
}
