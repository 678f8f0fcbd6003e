//! Linear recurrences on words, and jumping along them with powers of X modulo the characteristic polynomial.

use std::collections::VecDeque;
use std::hint::black_box;
use std::time::Instant;

use num_bigint::BigUint;

use super::Generator;
use crate::progress::Job;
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
            let job = ring.job(ring.products_in_power(&unit, steps) + ring.products_in_product(ring.order));
            ring.counted_jump(&ring.counted_power(&unit, steps, &job), &terms, &job)
                .iter()
                .map(Word::to_integer)
                .collect()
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
        self.reduced(vec![self.zero.clone(), self.zero.with_u64(1)], &Job::default())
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

    fn reduced(&self, mut polynomial: Vec<W>, job: &Job) -> Vec<W> {
        for top in (self.order..polynomial.len()).rev() {
            let lead = polynomial[top].clone();
            for (power, c) in &self.taps {
                let term = &mut polynomial[top - self.order + power];
                *term = term.wrapping_add(&lead.wrapping_mul(c));
            }
            job.advance(self.taps.len() as u64);
        }
        polynomial.resize(self.order, self.zero.clone());
        polynomial
    }

    fn product(&self, a: &[W], b: &[W], job: &Job) -> Vec<W> {
        let mut product = vec![self.zero.clone(); 2 * self.order - 1];
        for (power, factor) in a.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
            for (sum, other) in product[power..].iter_mut().zip(b) {
                *sum = factor.wrapping_mul(other).wrapping_add(sum);
            }
            job.advance(self.order as u64);
        }
        self.reduced(product, job)
    }

    pub(crate) fn power(&self, base: &[W], exponent: &BigUint) -> Vec<W> {
        self.counted_power(base, exponent, &self.job(self.products_in_power(base, exponent)))
    }

    fn counted_power(&self, base: &[W], exponent: &BigUint, job: &Job) -> Vec<W> {
        if exponent.bits() == 0 {
            return self.reduced(vec![self.zero.with_u64(1)], job);
        }
        (0..exponent.bits() - 1).rev().fold(base.to_vec(), |power, bit| {
            let square = self.product(&power, &power, job);
            if exponent.bit(bit) { self.product(base, &square, job) } else { square }
        })
    }

    /// The products of words in one of polynomials, when the first has this many terms that are not zero.
    fn products_in_product(&self, terms: usize) -> u64 {
        (terms * self.order + (self.order - 1) * self.taps.len()) as u64
    }

    fn products_in_power(&self, base: &[W], exponent: &BigUint) -> u64 {
        let terms = base.iter().filter(|term| !term.is_zero()).count();
        let squarings = exponent.bits().saturating_sub(1);
        // A power of X is a single term until it passes the order.
        let sparse = if terms == 1 { squarings.min(self.order.ilog2().into()) } else { 0 };
        sparse * self.products_in_product(1)
            + (squarings - sparse) * self.products_in_product(self.order)
            + exponent.count_ones().saturating_sub(1) * self.products_in_product(terms)
    }

    /// A job of so many products of words. The first are of small numbers, so the forecast times some of full width.
    fn job(&self, products: u64) -> Job {
        const FEWEST: u64 = 100_000;
        const TIMED: u32 = 200;
        if products < FEWEST {
            return Job::default();
        }
        Job::with_forecast("products in a jump", products, || {
            let full = self.zero.with_u64(3).wrapping_neg();
            let timed = || {
                let started = Instant::now();
                black_box(
                    (0..TIMED).fold(full.clone(), |sum, _| black_box(&full).wrapping_mul(&full).wrapping_add(&sum)),
                );
                started.elapsed()
            };
            timed().min(timed()).mul_f64(products as f64 / f64::from(TIMED))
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
        self.counted_jump(leap, terms, &Job::default())
    }

    fn counted_jump(&self, leap: &[W], terms: &[W], job: &Job) -> Vec<W> {
        let mut run = terms.to_vec();
        for start in 0..self.order - 1 {
            run.push(self.next_term(|power| run[start + power].clone()));
            job.advance(self.taps.len() as u64);
        }
        run.windows(self.order)
            .map(|window| self.term(leap, window))
            .inspect(|_| job.advance(self.order as u64))
            .collect()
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
