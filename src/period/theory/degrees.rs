//! The degrees of the irreducible factors of a recurrence's polynomial, modulo a prime.

use num_bigint::BigUint;

use crate::algebra::Recurrence;
use crate::word::{Word, with_word};

/// X^(p^d) - X is the product of the irreducible polynomials whose degree divides d, so a gcd with it finds those
/// of each degree in turn.
pub(super) fn factor_degrees(linear: &Recurrence) -> Vec<u32> {
    with_word!(&linear.size, |zero| degrees(linear, &zero))
}

fn degrees<W: Word>(linear: &Recurrence, zero: &W) -> Vec<u32> {
    let (ring, prime) = (linear.ring(zero), linear.size.modulus());
    let negated = linear.coefficients.iter().map(|c| zero.with_integer(c).wrapping_neg());
    let mut rest: Vec<W> = negated.chain([zero.with_u64(1)]).collect();
    let (mut found, mut frobenius, mut degree) = (Vec::new(), ring.x(), 1);
    while rest.len() > 2 * degree {
        frobenius = ring.power(&frobenius, prime);
        let vanishing = frobenius.iter().zip(ring.x()).map(|(a, b)| a.wrapping_sub(&b)).collect();
        let mut common = gcd(rest.clone(), vanishing, prime);
        if common.len() > 1 {
            found.push(degree as u32);
        }
        while common.len() > 1 {
            rest = divide(rest, &common, prime).0;
            common = gcd(rest.clone(), common, prime);
        }
        degree += 1;
    }
    found.extend((rest.len() > 1).then(|| rest.len() as u32 - 1));
    found
}

fn trimmed<W: Word>(mut polynomial: Vec<W>) -> Vec<W> {
    while polynomial.pop_if(|lead| lead.is_zero()).is_some() {}
    polynomial
}

/// The quotient and the remainder.
fn divide<W: Word>(mut rest: Vec<W>, divisor: &[W], prime: &BigUint) -> (Vec<W>, Vec<W>) {
    let lead = &divisor[divisor.len() - 1];
    let inverse = lead.wrapping_pow(&(prime - 2u8));
    let mut quotient = Vec::new();
    while rest.len() >= divisor.len() {
        let (factor, start) = (rest[rest.len() - 1].wrapping_mul(&inverse), rest.len() - divisor.len());
        for (term, c) in rest[start..].iter_mut().zip(divisor) {
            *term = term.wrapping_sub(&c.wrapping_mul(&factor));
        }
        rest.pop();
        quotient.push(factor);
    }
    quotient.reverse();
    (quotient, trimmed(rest))
}

fn gcd<W: Word>(mut a: Vec<W>, b: Vec<W>, prime: &BigUint) -> Vec<W> {
    let mut b = trimmed(b);
    while !b.is_empty() {
        let remainder = divide(a, &b, prime).1;
        (a, b) = (b, remainder);
    }
    a
}
