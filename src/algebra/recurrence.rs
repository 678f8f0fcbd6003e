//! Linear recurrences on words.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::One;

use super::ring::{Ring, packs};
use crate::word::{Word, WordSize, with_word};

/// x(n+r) = c0·x(n) + ... + c(r-1)·x(n+r-1), with the r latest terms. It has no tail.
///
/// It can step back if c0 is prime to the modulus, as it is in every family.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Recurrence {
    pub(crate) size: WordSize,
    pub(crate) coefficients: Vec<BigUint>,
    /// Oldest first.
    pub(crate) terms: Vec<BigUint>,
}

impl Recurrence {
    /// x(n) = x(n-r) + x(n-s).
    pub(crate) fn sum(size: &WordSize, lags: [usize; 2], terms: Vec<BigUint>) -> Self {
        Self::of_two_terms(size, lags, BigUint::one(), terms)
    }

    /// x(n) = x(n-r) - x(n-s).
    pub(crate) fn difference(size: &WordSize, lags: [usize; 2], terms: Vec<BigUint>) -> Self {
        Self::of_two_terms(size, lags, size.modulus() - 1u8, terms)
    }

    fn of_two_terms(size: &WordSize, [r, s]: [usize; 2], second_coefficient: BigUint, terms: Vec<BigUint>) -> Self {
        let order = terms.len();
        let mut coefficients = vec![BigUint::ZERO; order];
        coefficients[order - r] = BigUint::one();
        coefficients[order - s] = second_coefficient;
        Self { size: size.clone(), coefficients, terms }
    }

    /// How many earlier terms the next is made from.
    pub(crate) fn order(&self) -> usize {
        self.terms.len()
    }

    /// Whether each term is the sum of the two before.
    pub(crate) fn is_fibonacci(&self) -> bool {
        self.order() == 2 && self.coefficients.iter().all(One::is_one)
    }

    /// The same sequence, reduced by a divisor of the modulus.
    pub(crate) fn modulo(&self, divisor: BigUint) -> Self {
        let reduced = |numbers: &[BigUint]| numbers.iter().map(|number| number % &divisor).collect();
        Self { coefficients: reduced(&self.coefficients), terms: reduced(&self.terms), size: WordSize::of(divisor) }
    }

    pub(super) fn step(&mut self) -> BigUint {
        let products = self.coefficients.iter().zip(&self.terms).map(|(coefficient, term)| coefficient * term);
        let next = products.sum::<BigUint>() % self.size.modulus();
        self.terms.remove(0);
        self.terms.push(next.clone());
        next
    }

    pub(crate) fn after(&self, steps: &BigInt) -> Self {
        let terms = with_word!(&self.size, |zero| {
            let ring = self.ring(&zero);
            let one_step = if steps.sign() == Sign::Minus { ring.x_inverse() } else { ring.x() };
            let terms = ring.repeated_jump(&one_step, steps.magnitude(), &self.terms_on(&zero));
            terms.iter().map(Word::to_integer).collect()
        });
        Self { terms, ..self.clone() }
    }

    pub(super) fn states_every(&self, stride: &BigUint, count: usize) -> Vec<Vec<BigUint>> {
        with_word!(&self.size, |zero| {
            let ring = self.ring(&zero);
            let leap = ring.power(&ring.x(), stride);
            let states = std::iter::successors(Some(self.terms_on(&zero)), |terms| Some(ring.jump(&leap, terms)));
            states.take(count).map(|terms| terms.iter().map(Word::to_integer).collect()).collect()
        })
    }

    /// Whether a jump by a number of so many bits takes no more than a few seconds.
    pub(crate) fn is_quick_to_jump(&self, squarings: u64) -> bool {
        /// In products of narrow words.
        const MOST_WORK: u64 = 4_000_000_000;
        let (order, bits) = (self.order() as u64, u64::from(self.size.value_bits()));
        let cost_of_a_product = if bits <= 64 { 1 } else { 30 + bits.div_ceil(64).pow(2) };
        let taps = self.coefficients.iter().filter(|coefficient| coefficient.bits() > 0).count() as u64;
        let for_each_term = if packs(&self.size, self.order()) { 2 * order.isqrt() } else { order };
        (order * (for_each_term + taps) * cost_of_a_product).saturating_mul(squarings) <= MOST_WORK
    }

    /// The polynomials that jump along it, on words like `zero`.
    pub(crate) fn ring<W: Word>(&self, zero: &W) -> Ring<W> {
        Ring::new(zero, &self.coefficients)
    }

    pub(crate) fn terms_on<W: Word>(&self, zero: &W) -> Vec<W> {
        self.terms.iter().map(|term| zero.with_integer(term)).collect()
    }
}
