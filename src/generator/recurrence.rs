//! Linear recurrences on words, and jumping along them with powers of X modulo the characteristic polynomial.

use std::collections::VecDeque;

use num_bigint::BigUint;

use super::Generator;
use crate::word::{Word, WordSize, with_word};

/// x(n+r) = c0·x(n) + ... + c(r-1)·x(n+r-1), with the r latest terms. In every family c0 is 1 or -1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Linear {
    pub(crate) size: WordSize,
    pub(crate) coefficients: Vec<BigUint>,
    /// Oldest first.
    pub(crate) terms: Vec<BigUint>,
}

impl Linear {
    /// x(n) = x(n-r) ± x(n-s).
    pub(crate) fn lagged(size: &WordSize, [r, s]: [usize; 2], subtract: bool, terms: Vec<BigUint>) -> Self {
        let mut coefficients = vec![BigUint::ZERO; terms.len()];
        coefficients[terms.len() - r] = 1u8.into();
        coefficients[terms.len() - s] = if subtract { size.modulus() - 1u8 } else { 1u8.into() };
        Self { size: size.clone(), coefficients, terms }
    }

    /// The same sequence, reduced by a divisor of the modulus.
    pub(crate) fn modulo(&self, divisor: BigUint) -> Self {
        let [coefficients, terms] =
            [&self.coefficients, &self.terms].map(|list| list.iter().map(|n| n % &divisor).collect());
        Self { size: WordSize::of(divisor), coefficients, terms }
    }

    /// The latest terms after `steps` steps.
    pub(crate) fn after(&self, steps: &BigUint, backwards: bool) -> Vec<BigUint> {
        with_word!(&self.size, |zero| {
            let (ring, terms) = self.on(&zero);
            let unit = if backwards { ring.x_inverse() } else { ring.x() };
            ring.jump(&ring.power(&unit, steps), &terms).iter().map(Word::to_integer).collect()
        })
    }

    pub(crate) fn on<W: Word>(&self, zero: &W) -> (Ring<W>, Vec<W>) {
        let taps = self.coefficients.iter().map(|c| zero.with_integer(c)).enumerate().filter(|(_, c)| !c.is_zero());
        let ring = Ring { zero: zero.clone(), order: self.terms.len(), taps: taps.collect() };
        (ring, self.terms.iter().map(|term| zero.with_integer(term)).collect())
    }
}

/// Polynomials modulo a recurrence's characteristic polynomial, lowest power first. X^n stands for n steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ring<W> {
    zero: W,
    order: usize,
    /// The coefficients that are not zero, with their powers.
    taps: Vec<(usize, W)>,
}

impl<W: Word> Ring<W> {
    pub(crate) fn x(&self) -> Vec<W> {
        self.reduced(vec![self.zero.clone(), self.zero.with_u64(1)])
    }

    /// One step back. Since c0 is ±1, it is its own inverse.
    fn x_inverse(&self) -> Vec<W> {
        let (c0, mut inverse) = (&self.taps[0].1, vec![self.zero.clone(); self.order]);
        for (power, c) in &self.taps[1..] {
            inverse[power - 1] = c.wrapping_mul(c0).wrapping_neg();
        }
        inverse[self.order - 1] = c0.clone();
        inverse
    }

    fn reduced(&self, mut polynomial: Vec<W>) -> Vec<W> {
        for top in (self.order..polynomial.len()).rev() {
            let lead = polynomial[top].clone();
            for (power, c) in &self.taps {
                let term = &mut polynomial[top - self.order + power];
                *term = term.wrapping_add(&lead.wrapping_mul(c));
            }
        }
        polynomial.resize(self.order, self.zero.clone());
        polynomial
    }

    pub(crate) fn product(&self, a: &[W], b: &[W]) -> Vec<W> {
        let mut product = vec![self.zero.clone(); 2 * self.order - 1];
        for (power, factor) in a.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
            for (sum, other) in product[power..].iter_mut().zip(b) {
                *sum = factor.wrapping_mul(other).wrapping_add(sum);
            }
        }
        self.reduced(product)
    }

    pub(crate) fn power(&self, base: &[W], exponent: &BigUint) -> Vec<W> {
        if exponent.bits() == 0 {
            return self.reduced(vec![self.zero.with_u64(1)]);
        }
        (0..exponent.bits() - 1).rev().fold(base.to_vec(), |power, bit| {
            let square = self.product(&power, &power);
            if exponent.bit(bit) { self.product(base, &square) } else { square }
        })
    }

    fn next_term(&self, term: impl Fn(usize) -> W) -> W {
        self.taps.iter().fold(self.zero.clone(), |sum, (power, c)| sum.wrapping_add(&term(*power).wrapping_mul(c)))
    }

    /// The oldest of `terms`, as many steps on as `leap` stands for.
    pub(crate) fn term(&self, leap: &[W], terms: &[W]) -> W {
        leap.iter().zip(terms).fold(self.zero.clone(), |sum, (c, term)| sum.wrapping_add(&c.wrapping_mul(term)))
    }

    /// All of `terms`, as many steps on as `leap` stands for.
    pub(crate) fn jump(&self, leap: &[W], terms: &[W]) -> Vec<W> {
        let mut run = terms.to_vec();
        for start in 0..self.order - 1 {
            run.push(self.next_term(|power| run[start + power].clone()));
        }
        run.windows(self.order).map(|window| self.term(leap, window)).collect()
    }
}

/// Every k-th term of a recurrence, reached by steps or by a jump, whichever is cheaper.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Strided<W> {
    terms: VecDeque<W>,
    ring: Ring<W>,
    stride: Stride<W>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Stride<W> {
    Steps(usize),
    Leap(Vec<W>),
}

impl<W: Word> Strided<W> {
    pub(crate) fn new(ring: Ring<W>, terms: Vec<W>, stride: &BigUint) -> Self {
        let stride = match usize::try_from(stride) {
            Ok(steps) if steps <= ring.order.pow(2) / ring.taps.len() => Stride::Steps(steps),
            _ => Stride::Leap(ring.power(&ring.x(), stride)),
        };
        Self { terms: terms.into(), ring, stride }
    }

    /// The latest terms, oldest first.
    pub(crate) fn terms(&mut self) -> &[W] {
        self.terms.make_contiguous()
    }
}

impl<W: Word> Generator for Strided<W> {
    type Word = W;

    fn step(&mut self) -> W {
        match &self.stride {
            Stride::Leap(leap) => self.terms = self.ring.jump(leap, self.terms.make_contiguous()).into(),
            Stride::Steps(steps) => {
                for _ in 0..*steps {
                    let next = self.ring.next_term(|power| self.terms[power].clone());
                    self.terms.pop_front();
                    self.terms.push_back(next);
                }
            }
        }
        self.terms[self.ring.order - 1].clone()
    }
}
