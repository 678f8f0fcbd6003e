//! Steps that are linear over GF(2): each new bit is the exclusive or of some old ones.
//!
//! The states from any seed obey a polynomial. If that is x^2 + x + 1, say, then each state is the exclusive or of the
//! two before it. So x^n modulo the polynomial says which of the first few states make up state n.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, Zero};

use super::off_the_cycle;
use crate::Result;
use crate::number::BitPolynomial;
use crate::word::{MAX_BITS, Word, WordSize};

/// A matrix of bits, and a state. A state of several words is one integer, with its first word highest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BitMap {
    word: WordSize,
    /// The state that follows each one that has a single bit, lowest first.
    images: Vec<BigUint>,
    state: BigUint,
}

fn packed<W: Word>(words: &[W]) -> BigUint {
    words.iter().fold(BigUint::ZERO, |higher, word| higher << word.width() | word.to_integer())
}

/// The exclusive or of those `vectors` whose bit in `choice` is 1.
fn combination(vectors: &[BigUint], choice: &BigUint) -> BigUint {
    let chosen = (0..).zip(vectors).filter(|(bit, _)| choice.bit(*bit));
    chosen.fold(BigUint::ZERO, |sum, (_, vector)| sum ^ vector)
}

impl BitMap {
    /// `None` unless `state` is binary words of one size, and no wider in all than the widest word.
    pub(super) fn of<W: Word>(state: &[W], mut step: impl FnMut(&mut [W])) -> Option<Self> {
        let zero = state.first()?.with_u64(0);
        let word = zero.size();
        let width = word.bits()? as usize;
        let bits = width * state.len();
        if bits > MAX_BITS as usize || state.iter().any(|other| other.size() != word) {
            return None;
        }
        let image = |bit: usize| {
            let mut words = vec![zero.clone(); state.len()];
            words[state.len() - 1 - bit / width] = zero.unit((bit % width) as u32);
            step(&mut words);
            packed(&words)
        };
        Some(Self { word, images: (0..bits).map(image).collect(), state: packed(state) })
    }

    pub(crate) fn word_size(&self) -> &WordSize {
        &self.word
    }

    /// The bits in a state.
    pub(crate) fn bits(&self) -> u64 {
        self.images.len() as u64
    }

    pub(super) fn words(&self) -> Vec<BigUint> {
        let lowest_bits = (0..self.images.len()).step_by(self.word.width() as usize).rev();
        lowest_bits.map(|lowest| (&self.state >> lowest) % self.word.modulus()).collect()
    }

    pub(super) fn step(&mut self) -> BigUint {
        self.state = combination(&self.images, &self.state);
        &self.state % self.word.modulus()
    }

    /// The polynomial of least degree that the states obey. Its factors of x are the tail.
    pub(crate) fn polynomial(&self) -> BitPolynomial {
        self.independent_states().1
    }

    /// The states from this one, up to the first that is an exclusive or of earlier ones; and the polynomial that says
    /// of which.
    fn independent_states(&self) -> (Vec<BigUint>, BitPolynomial) {
        /// A state, less enough earlier ones to leave it a highest bit of its own.
        #[derive(Clone)]
        struct Reduced {
            bits: BigUint,
            /// Bit n says whether state n is in it.
            made_of: BigUint,
        }
        let mut by_length: Vec<Option<Reduced>> = vec![None; self.images.len() + 1];
        let mut states = Vec::new();
        let mut state = self.state.clone();
        loop {
            let mut reduced = Reduced { bits: state.clone(), made_of: BigUint::one() << states.len() };
            while let Some(earlier) = &by_length[reduced.bits.bits() as usize] {
                reduced.bits ^= &earlier.bits;
                reduced.made_of ^= &earlier.made_of;
            }
            if reduced.bits.is_zero() {
                return (states, BitPolynomial::new(reduced.made_of));
            }
            let length = reduced.bits.bits() as usize;
            by_length[length] = Some(reduced);
            let next = combination(&self.images, &state);
            states.push(std::mem::replace(&mut state, next));
        }
    }

    pub(super) fn after(&self, steps: &BigInt) -> Result<Self> {
        let (states, polynomial) = self.independent_states();
        let one_step = match steps.sign() {
            Sign::Minus => polynomial.x_inverse().ok_or_else(off_the_cycle)?,
            _ => BitPolynomial::x(),
        };
        let leap = polynomial.power(&one_step, steps.magnitude());
        Ok(Self { state: combination(&states, leap.coefficients()), ..self.clone() })
    }

    /// A seed whose period is a multiple of every other's, if the lowest or the highest bit alone is one. It is so when
    /// every state is an exclusive or of those that follow from it.
    pub(crate) fn best_seed(&self) -> Option<Vec<BigUint>> {
        let from_bit = |bit: u64| Self { state: BigUint::one() << bit, ..self.clone() };
        let mut candidates = [0, self.bits() - 1].into_iter().map(from_bit);
        candidates.find(|seeded| seeded.polynomial().degree() == self.bits()).map(|seeded| seeded.words())
    }
}
