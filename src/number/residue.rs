//! Orders, inverses, primitive roots and the Chinese remainder theorem.

use num_bigint::BigUint;
use num_integer::Integer;
use num_modular::{Montgomery, Reducer};
use num_traits::{One, ToPrimitive, Zero};

use super::{Factoring, Factors};
use crate::error::excerpt;
use crate::{Error, Result};

/// How often `prime` divides `n`, counted up to `most`. Zero counts as `most`.
pub(crate) fn valuation(n: &BigUint, prime: &BigUint, most: u32) -> u32 {
    let Some(twos) = n.trailing_zeros() else { return most };
    if prime.to_u8() == Some(2) {
        return twos.min(most.into()) as u32;
    }
    let (mut rest, mut count) = (n.clone(), 0);
    while count < most {
        let (quotient, remainder) = rest.div_rem(prime);
        if !remainder.is_zero() {
            break;
        }
        (rest, count) = (quotient, count + 1);
    }
    count
}

fn power(base: &BigUint, exponent: &BigUint, modulus: &BigUint) -> BigUint {
    match (base.to_u64(), exponent.to_u64(), modulus.to_u64()) {
        (Some(base), Some(exponent), Some(modulus)) if modulus.is_odd() && modulus > 1 => {
            let ring = Montgomery::<u64>::new(modulus);
            ring.residue(ring.pow(ring.transform(base), &exponent)).into()
        }
        _ => base.modpow(exponent, modulus),
    }
}

/// The order of `x`, given a multiple of it.
pub(crate) fn order_dividing(x: &BigUint, modulus: &BigUint, multiple: &Factors) -> Factors {
    let whole = multiple.value();
    multiple.iter().fold(Factors::default(), |order, (prime, most)| {
        let (mut y, mut needed) = (power(x, &(&whole / prime.pow(most)), modulus), 0);
        while needed < most && y > BigUint::one() {
            needed += 1;
            y = if needed < most { power(&y, prime, modulus) } else { BigUint::one() };
        }
        order.times(prime, needed)
    })
}

fn totient_factors(modulus: &Factors, factoring: &Factoring) -> Result<Factors> {
    modulus.iter().try_fold(Factors::default(), |totient, (prime, exponent)| {
        Ok(totient.times(prime, exponent - 1).product(&factoring.factor(&(prime - 1u8))?))
    })
}

/// The least h > 0 with x^h = 1 modulo `modulus`.
///
/// # Errors
/// If `x` shares a factor with the modulus, or the factoring budget is spent.
pub fn order(x: &BigUint, modulus: &BigUint, factoring: &Factoring) -> Result<BigUint> {
    let factors = factoring.factor(modulus)?;
    let common = x.gcd(modulus);
    if !common.is_one() {
        let [x, modulus, common] = [x, modulus, &common].map(|n| excerpt(&n.to_string()));
        let cause = format!("{x} and {modulus} share the factor {common}, so no power of {x} is 1");
        return Err(Error::input(cause, "choose a number that is prime to the modulus"));
    }
    Ok(order_dividing(x, modulus, &totient_factors(&factors, factoring)?).value())
}

/// The y with x·y = 1 modulo `modulus`, if there is one.
pub fn inverse(x: &BigUint, modulus: &BigUint) -> Option<BigUint> {
    if modulus.is_zero() { None } else { x.modinv(modulus) }
}

/// The least primitive root. Only 2, 4, p^e and 2p^e, for an odd prime p, have one.
///
/// # Errors
/// If the modulus is 0, or the factoring budget is spent.
pub fn primitive_root(modulus: &BigUint, factoring: &Factoring) -> Result<Option<BigUint>> {
    let factors = factoring.factor(modulus)?;
    let twos = factors.exponent(&2u8.into());
    let odd_primes = factors.iter().count() - usize::from(twos > 0);
    if !matches!((twos, odd_primes), (1 | 2, 0) | (0 | 1, 1)) {
        return Ok(None);
    }
    let (totient, primes) = (factors.totient(), totient_factors(&factors, factoring)?);
    let is_root = |x: &BigUint| {
        x.gcd(modulus).is_one() && primes.iter().all(|(q, _)| !power(x, &(&totient / q), modulus).is_one())
    };
    Ok((1u64..).map(BigUint::from).find(is_root))
}

/// Solves x = residue modulo modulus for every pair, giving the least x and the lcm of the moduli.
/// `None` if the congruences contradict each other or a modulus is 0.
pub fn chinese_remainder(congruences: &[(BigUint, BigUint)]) -> Option<(BigUint, BigUint)> {
    congruences.iter().try_fold((BigUint::ZERO, BigUint::one()), |(x, m), (residue, n)| {
        if n.is_zero() {
            return None;
        }
        let common = m.gcd(n);
        let (gap, left) = ((residue + n - &x % n) % n).div_rem(&common);
        let n = n / &common;
        let turns = gap * (&m / &common).modinv(&n)? % &n;
        left.is_zero().then(|| (x + &m * turns, m * n))
    })
}
