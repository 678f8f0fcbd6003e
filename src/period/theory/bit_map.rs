//! The period of a step that is linear over GF(2).
//!
//! The states obey a polynomial x^t·g, in which x does not divide g. The tail is t, and the period is the order of x
//! modulo g. That divides the lcm of 2^d - 1 over the degrees d of g's factors, times a power of 2 for repeated ones.

use num_bigint::BigUint;

use super::proof::{Positions, Proof};
use crate::algebra::BitMap;
use crate::number::{BitPolynomial, Factoring, Factors};
use crate::period::Reason;
use crate::period::certificate::Sequence;
use crate::{Error, Result};

/// The operations on 64 bits that finding an order may take: a few seconds' worth.
const MAX_WORK: u64 = 2_500_000_000;

pub(super) fn prove(map: &BitMap, factoring: &Factoring) -> Result<Proof> {
    let (tail, polynomial) = map.polynomial().without_factors_of_x();
    let multiple = multiple_of_order(&polynomial, factoring)?;
    let period = polynomial.order_dividing(&multiple);
    let proof = Proof {
        // Each bit of the outputs obeys the polynomial too, so as many outputs as its degree fix all that follow.
        positions: Positions::Dividing { settled_by: polynomial.degree().into() },
        reasons: vec![Reason::LinearInBits {
            bits: map.bits(),
            polynomial: polynomial.clone(),
            period: period.clone(),
        }],
        ..Proof::of(Sequence::of_polynomial(&polynomial), &period, 0, factoring)
    };
    Ok(proof.led_into(tail))
}

fn multiple_of_order(polynomial: &BitPolynomial, factoring: &Factoring) -> Result<Factors> {
    let (two, degree) = (BigUint::from(2u8), polynomial.degree());
    let mut multiple = Factors::prime_power(&two, degree.next_power_of_two().ilog2());
    for factor_degree in polynomial.factor_degrees() {
        multiple = multiple.lcm(&factoring.factor_power_less_one(&two, factor_degree)?);
    }
    // Each prime takes a power, each bit of that a product, and each bit of that a pass over the polynomial.
    let work = multiple.iter().count() as u64 * multiple.value().bits() * degree * degree.div_ceil(64);
    if work > MAX_WORK {
        let cause = format!("a proof for a polynomial of degree {degree} would take too long");
        return Err(Error::limit(cause, "use fewer bits"));
    }
    Ok(multiple)
}
