//! The cycles of u' = a·u + c, by theory.
//!
//! Modulo a prime power, a state's period depends only on how often the prime divides its step (a - 1)·u + c.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use super::{Census, CycleClass};
use crate::algebra::Affine;
use crate::number::{Factoring, valuation};
use crate::period::Method;
use crate::period::theory::congruential::Action;
use crate::{Error, Result};

const MAX_LENGTHS: u64 = 250_000;
/// Each length has a count and an example that can be as wide as the modulus, so a wide one allows fewer.
const MAX_BITS: u64 = 1 << 29;

/// For each period: how many states have it, and one of them.
type Classes = BTreeMap<BigUint, (BigUint, BigUint)>;

fn add(classes: &mut Classes, period: BigUint, states: BigUint, example: impl FnOnce() -> BigUint) {
    classes.entry(period).or_insert_with(|| (BigUint::ZERO, example())).0 += states;
}

pub(super) fn census(lcg: &Affine, factoring: &Factoring) -> Result<Census> {
    let modulus = lcg.size.modulus();
    let mut classes = Classes::from([(BigUint::one(), (BigUint::one(), BigUint::ZERO))]);
    for (prime, exponent) in factoring.factor(modulus)?.iter() {
        let part = prime_power(lcg, prime, exponent, factoring)?;
        let most = MAX_LENGTHS.min(MAX_BITS / modulus.bits());
        if (classes.len() * part.len()) as u64 > most {
            let fix = "use a narrower word, or `wordsize period` for the cycle of one seed";
            return Err(Error::limit(format!("there are more than {most} kinds of cycle to list"), fix));
        }
        // This is 1 modulo the prime power and 0 modulo the rest, which places an example by the remainder theorem.
        let (power, rest) = (prime.pow(exponent), modulus / prime.pow(exponent));
        let place = rest.modinv(&power).expect("the prime is not in the rest") * rest;
        let mut joined = Classes::new();
        for (period, (states, example)) in &classes {
            for (other, (more, residue)) in &part {
                add(&mut joined, period.lcm(other), states * more, || (example + residue * &place) % modulus);
            }
        }
        classes = joined;
    }
    let cycles = classes.into_iter().map(|(length, (states, example))| CycleClass {
        count: states / &length,
        length,
        example: vec![example],
    });
    Ok(Census::new(cycles.collect(), modulus.clone(), Method::Proof))
}

fn prime_power(lcg: &Affine, prime: &BigUint, exponent: u32, factoring: &Factoring) -> Result<Classes> {
    let (action, power) = (Action::of(&lcg.multiplier, prime, exponent, factoring)?, prime.pow(exponent));
    let (one_less_a, increment) = ((&power - &lcg.multiplier % &power + 1u8) % &power, &lcg.increment % &power);
    let (in_multiplier, in_increment) =
        (valuation(&one_less_a, prime, exponent), valuation(&increment, prime, exponent));
    let mut classes = Classes::new();
    if in_increment < in_multiplier {
        add(&mut classes, action.period(exponent - in_increment).value(), power, || BigUint::ZERO);
        return Ok(classes);
    }
    // There are fixed points, and a state's period goes by how far it is from one.
    let (common, moving) = (prime.pow(in_multiplier), exponent - in_multiplier);
    let fixed = increment / &common * (one_less_a / &common).modinv(&prime.pow(moving)).unwrap_or_default() % &power;
    add(&mut classes, BigUint::one(), common, || fixed.clone());
    for shared in (0..moving).filter(|_| !action.absorbs()) {
        let states = prime.pow(exponent - shared - 1) * (prime - 1u8);
        add(&mut classes, action.period(moving - shared).value(), states, || &fixed + prime.pow(shared));
    }
    Ok(classes)
}
