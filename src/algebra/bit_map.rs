//! Steps that are affine over GF(2): each new bit is the exclusive or of some old ones, and perhaps of 1.
//!
//! The states from any seed obey a polynomial. If that is x^2 + x + 1, say, then each state is the exclusive or of the
//! two before it. So x^n modulo the polynomial says which of the first few states make up state n.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, Zero};

use super::bit_matrix::BitMatrix;
use super::off_the_cycle;
use crate::Result;
use crate::number::{BitPolynomial, Residues};
use crate::word::{MAX_BITS, Word, WordSize};

/// A matrix of bits, and a state. A state of several words is one integer, with its first word highest.
///
/// Above the state lies one more bit, the unit, which never changes. Its image holds the step's constant, and that
/// makes the step linear.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BitMap {
    words: Vec<WordSize>,
    matrix: BitMatrix,
    /// Without the unit.
    state: BigUint,
}

fn packed(sizes: &[WordSize], words: impl IntoIterator<Item = BigUint>) -> BigUint {
    sizes.iter().zip(words).fold(BigUint::ZERO, |higher, (size, word)| higher << size.width() | word)
}

impl BitMap {
    /// `images` are what each bit alone, lowest first, adds to the next state. `words` are binary.
    pub(crate) fn new(words: Vec<WordSize>, mut images: Vec<BigUint>, constant: BigUint, state: Vec<BigUint>) -> Self {
        images.push(constant | BigUint::one() << images.len());
        Self { state: packed(&words, state), matrix: BitMatrix::new(images), words }
    }

    /// `None` unless `state` is binary words of one size, and no wider in all than the widest word.
    pub(super) fn of<W: Word>(state: &[W], mut step: impl FnMut(&mut [W])) -> Option<Self> {
        let zero = state.first()?.with_u64(0);
        let word = zero.size();
        let width = word.bits()? as usize;
        let bits = width * state.len();
        if bits > MAX_BITS as usize || state.iter().any(|other| other.size() != word) {
            return None;
        }
        let sizes = vec![word; state.len()];
        let image = |bit: usize| {
            let mut words = vec![zero.clone(); state.len()];
            words[state.len() - 1 - bit / width] = zero.unit((bit % width) as u32);
            step(&mut words);
            packed(&sizes, words.iter().map(Word::to_integer))
        };
        let images = (0..bits).map(image).collect();
        Some(Self::new(sizes, images, BigUint::ZERO, state.iter().map(Word::to_integer).collect()))
    }

    /// That of its last word, which is the output.
    pub(crate) fn word_size(&self) -> &WordSize {
        &self.words[self.words.len() - 1]
    }

    /// The bits in a state, which is also the place of the unit.
    pub(crate) fn bits(&self) -> u64 {
        self.matrix.size() as u64 - 1
    }

    /// The step of a state together with its unit.
    pub(crate) fn matrix(&self) -> &BitMatrix {
        &self.matrix
    }

    pub(crate) fn unit(&self) -> BigUint {
        BigUint::one() << self.bits()
    }

    pub(crate) fn has_constant(&self) -> bool {
        self.matrix.apply(&self.unit()) != self.unit()
    }

    /// The state as the matrix takes it. With no constant the unit would only add a factor to its polynomial.
    fn vector(&self) -> BigUint {
        if self.has_constant() { &self.state | self.unit() } else { self.state.clone() }
    }

    /// The same step from another state, with or without its unit.
    pub(crate) fn at(&self, vector: &BigUint) -> Self {
        Self { state: vector % self.unit(), ..self.clone() }
    }

    pub(super) fn words(&self) -> Vec<BigUint> {
        self.words_of(&self.state)
    }

    pub(crate) fn words_of(&self, vector: &BigUint) -> Vec<BigUint> {
        let mut lowest = self.bits();
        let word = |size: &WordSize| {
            lowest -= u64::from(size.width());
            (vector >> lowest) & (size.modulus() - 1u8)
        };
        self.words.iter().map(word).collect()
    }

    pub(super) fn step(&mut self) -> BigUint {
        self.state = self.matrix.apply(&(&self.state | self.unit())) ^ self.unit();
        &self.state % self.word_size().modulus()
    }

    /// The polynomial of least degree that the states obey. Its factors of x are the tail, and a constant in the step
    /// gives it a factor of x + 1.
    pub(crate) fn polynomial(&self) -> BitPolynomial {
        self.matrix.path(&self.vector()).polynomial
    }

    pub(super) fn after(&self, steps: &BigInt) -> Result<Self> {
        let path = self.matrix.path(&self.vector());
        if self.vector().is_zero() {
            return Ok(self.clone());
        }
        let one_step = match steps.sign() {
            Sign::Minus => path.polynomial.x_inverse().ok_or_else(off_the_cycle)?,
            _ => BitPolynomial::x(),
        };
        Ok(self.at(&path.combination(&Residues::new(&path.polynomial).power(&one_step, steps.magnitude()))))
    }

    pub(super) fn states_every(&self, stride: &BigUint, count: usize) -> Vec<Vec<BigUint>> {
        if self.vector().is_zero() {
            return vec![self.words(); count];
        }
        let path = self.matrix.path(&self.vector());
        let residues = Residues::new(&path.polynomial);
        let [first, leap] = [&BigUint::ZERO, stride].map(|steps| residues.power(&BitPolynomial::x(), steps));
        let powers = std::iter::successors(Some(first), |power| Some(residues.product(power, &leap)));
        powers.take(count).map(|power| self.words_of(&path.combination(&power))).collect()
    }

    /// A seed whose period is a multiple of every other's, if the lowest or the highest bit alone is one. It is so when
    /// every state is an exclusive or of those that follow from it.
    pub(crate) fn best_seed(&self) -> Option<Vec<BigUint>> {
        let from_bit = |bit: u64| self.at(&(BigUint::one() << bit));
        let mut candidates = [0, self.bits() - 1].into_iter().map(from_bit);
        let all = self.bits() + u64::from(self.has_constant());
        candidates.find(|seeded| seeded.polynomial().degree() == all).map(|seeded| seeded.words())
    }
}
