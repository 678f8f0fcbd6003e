//! Recurrences with a carry: x(n) + b·c(n) = a1·x(n-1) + ... + ar·x(n-r) + c(n-1), in base b.
//!
//! Let m be a1·b + ... + ar·b^r - 1. The terms and the carry of a state stand for one number h, and a step divides h by
//! b modulo m. On a cycle h is from 0 to m, and the terms are the leading digits of h/m, newest first.
//!
//! Couture and L'Ecuyer, "Distribution Properties of Multiply-with-Carry Random Number Generators" (1997).

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Affine, off_the_cycle};
use crate::Result;
use crate::word::{MAX_BITS, WordSize};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Carry {
    base: WordSize,
    /// Each lag that has a coefficient, with that coefficient.
    taps: Vec<(usize, BigUint)>,
    modulus: BigUint,
    /// Oldest first.
    terms: Vec<BigUint>,
    carry: BigUint,
}

impl Carry {
    /// `state` is the terms, oldest first, and then the carry. `None` if m is no word size, being below 2 or too wide.
    pub(crate) fn new(base: WordSize, taps: Vec<(usize, BigUint)>, mut state: Vec<BigUint>) -> Option<Self> {
        let carry = state.pop()?;
        let least_bits = state.len() as u64 * (base.modulus().bits() - 1);
        if least_bits > MAX_BITS.into() {
            return None;
        }
        let sum: BigUint = taps.iter().map(|(lag, coefficient)| coefficient * base.modulus().pow(*lag as u32)).sum();
        if sum < 3u8.into() || sum.bits() > MAX_BITS.into() {
            return None;
        }
        Some(Self { base, taps, modulus: sum - 1u8, terms: state, carry })
    }

    pub(crate) fn base(&self) -> &WordSize {
        &self.base
    }

    /// m.
    pub(crate) fn modulus(&self) -> &BigUint {
        &self.modulus
    }

    pub(crate) fn state(&self) -> Vec<BigUint> {
        self.terms.iter().chain([&self.carry]).cloned().collect()
    }

    pub(super) fn step(&mut self) -> BigUint {
        let order = self.terms.len();
        let products = self.taps.iter().map(|(lag, coefficient)| coefficient * &self.terms[order - lag]);
        let (carry, term) = (products.sum::<BigUint>() + &self.carry).div_rem(self.base.modulus());
        self.carry = carry;
        self.terms.remove(0);
        self.terms.push(term.clone());
        term
    }

    /// All that `terms` will add to later sums, as a number in base b.
    fn pending(&self, terms: &[BigUint]) -> BigUint {
        let of_tap = |(lag, coefficient): &(usize, BigUint)| {
            let newest_first = terms.iter().rev().take(*lag);
            coefficient * newest_first.fold(BigUint::ZERO, |higher, term| higher * self.base.modulus() + term)
        };
        self.taps.iter().map(of_tap).sum()
    }

    /// h.
    fn number(&self) -> BigUint {
        self.pending(&self.terms) + &self.carry
    }

    /// The sequence of h, modulo m.
    pub(crate) fn as_affine(&self) -> Affine {
        let inverse_of_base = (&self.modulus + 1u8) / self.base.modulus();
        Affine::new(&WordSize::of(self.modulus.clone()), inverse_of_base, 0u8, self.number())
    }

    /// The state on a cycle that stands for `number`, which is from 0 to m.
    pub(crate) fn on_cycle(&self, number: &BigUint) -> Self {
        let base = self.base.modulus();
        let mut terms = vec![BigUint::ZERO; self.terms.len()];
        let mut rest = number.clone();
        for term in terms.iter_mut().rev() {
            rest *= base;
            // The digits of m/m are those of 0.999...
            *term = (&rest / &self.modulus).min(base - 1u8);
            rest -= &*term * &self.modulus;
        }
        Self { carry: number - self.pending(&terms), terms, ..self.clone() }
    }

    /// The steps before a cycle is reached.
    pub(crate) fn tail(&self) -> u64 {
        // A carry that is too large puts h above m. Each step divides the excess by b.
        let mut settled = self.clone();
        let mut steps = 0;
        while settled.number() > self.modulus {
            settled.step();
            steps += 1;
        }
        // From here the outputs are the cycle's, but a term that is not stays in the state until it has been the oldest.
        let on_cycle = self.on_cycle(&settled.number());
        let newest_stray = settled.terms.iter().zip(&on_cycle.terms).rposition(|(term, right)| term != right);
        steps + newest_stray.map_or(0, |index| index as u64 + 1)
    }

    pub(super) fn after(&self, steps: &BigInt) -> Result<Self> {
        let tail = self.tail();
        if steps.sign() == Sign::Minus && tail > 0 {
            return Err(off_the_cycle());
        }
        let stepped = steps.to_u64().map_or(tail, |steps| steps.min(tail));
        let mut nearer = self.clone();
        for _ in 0..stepped {
            nearer.step();
        }
        // Modulo m the number m looks like 0, but it is a fixed point of its own.
        if stepped < tail || nearer.number() == self.modulus {
            return Ok(nearer);
        }
        let number = nearer.as_affine().after(&(steps - stepped))?.seed;
        Ok(self.on_cycle(&number))
    }
}
