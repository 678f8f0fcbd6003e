//! The ten digits and a sign that the 650 and the 7070 both store.

use std::fmt;

use super::statement::Statement;
use crate::Result;
use crate::word::{Double, POWERS_OF_TEN, Signed, Word, Word64, Word128};

const TEN_DIGITS: Word64 = Word64::decimal(10);
const TWENTY_DIGITS: Word128 = Word128::of(10, 20, 0);
const MODULUS: u64 = 10u64.pow(10);

/// The sum of the digits of each number below 10,000.
static DIGIT_SUMS: [u8; 10_000] = {
    let (mut sums, mut number) = ([0; 10_000], 1);
    while number < sums.len() {
        sums[number] = sums[number / 10] + (number % 10) as u8;
        number += 1;
    }
    sums
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    Plus,
    Minus,
    /// The 7070's mark for a word of letters.
    Alpha,
}

impl Sign {
    pub(super) const ALL: [Self; 3] = [Self::Plus, Self::Minus, Self::Alpha];

    pub(super) fn of(minus: bool) -> Self {
        if minus { Self::Minus } else { Self::Plus }
    }
}

/// A stored word. The sign lies above the magnitude, so that a cleared memory holds plus zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cell(u64);

impl Cell {
    const SIGN_PLACE: u32 = 40;

    #[inline]
    pub(super) fn new(sign: Sign, magnitude: u64) -> Self {
        Self((sign as u64) << Self::SIGN_PLACE | magnitude)
    }

    pub(super) fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    pub(super) fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub(super) fn sign(self) -> Sign {
        Sign::ALL[(self.0 >> Self::SIGN_PLACE) as usize]
    }

    #[inline]
    pub(super) fn is_minus(self) -> bool {
        self.sign() == Sign::Minus
    }

    #[inline]
    pub(super) fn magnitude(self) -> u64 {
        self.0 & ((1 << Self::SIGN_PLACE) - 1)
    }

    #[inline]
    pub(super) fn with_sign(self, sign: Sign) -> Self {
        Self::new(sign, self.magnitude())
    }

    /// The other sign. Alpha has none.
    #[inline]
    pub(super) fn negated(self) -> Self {
        if self.sign() == Sign::Alpha { self } else { self.with_sign(Sign::of(!self.is_minus())) }
    }

    #[inline]
    pub(super) fn word(self) -> Word64 {
        TEN_DIGITS.with_u64(self.magnitude())
    }

    /// Alpha counts as plus.
    #[inline]
    pub(super) fn signed(self) -> Signed<Word64> {
        Signed::sign_magnitude(self.is_minus(), self.word())
    }

    /// The `count` digits from position `low` up.
    #[inline(always)]
    pub(super) fn digits(self, low: u32, count: u32) -> u64 {
        // Most operands are whole words, which need no division.
        if count == 10 {
            return self.magnitude();
        }
        self.magnitude() / POWERS_OF_TEN[low as usize] % POWERS_OF_TEN[count as usize]
    }

    /// The same word with the low digits of `value` in those positions.
    #[inline(always)]
    pub(super) fn with_digits(self, low: u32, count: u32, value: u64) -> Self {
        if count == 10 {
            return Self::new(self.sign(), value % MODULUS);
        }
        let (unit, kept) = (POWERS_OF_TEN[low as usize], value % POWERS_OF_TEN[count as usize]);
        Self::new(self.sign(), self.magnitude() - self.digits(low, count) * unit + kept * unit)
    }

    /// The words of a `DC` line.
    pub(super) fn constants(statement: &Statement) -> Result<Vec<u64>> {
        let constants = statement.constants(10, MODULUS - 1)?.into_iter();
        Ok(constants.map(|(minus, magnitude)| Self::new(Sign::of(minus), magnitude).bits()).collect())
    }

    /// What the time of a multiplication follows.
    #[inline]
    pub(super) fn digit_sum(self) -> u64 {
        let of_four = |low| u64::from(DIGIT_SUMS[self.digits(low, 4) as usize]);
        of_four(0) + of_four(4) + of_four(8)
    }
}

impl From<Signed<Word64>> for Cell {
    #[inline]
    fn from(word: Signed<Word64>) -> Self {
        Self::new(Sign::of(word.is_minus()), word.word().low_u64())
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:010}", ['+', '-', '@'][self.sign() as usize], self.magnitude())
    }
}

/// Two magnitudes as one word of twenty digits.
#[inline]
pub(super) fn joined(high: Cell, low: Cell) -> Word128 {
    TWENTY_DIGITS.with_u128(u128::from(high.magnitude()) * u128::from(MODULUS) + u128::from(low.magnitude()))
}

/// Twenty digits as two words with one sign.
#[inline]
pub(super) fn halves(sign: Sign, whole: Word128) -> Double<Cell> {
    // 10^10 is 2^10 times a number that leaves the rest within the host's word.
    let high = (whole.value() >> 10) as u64 / (MODULUS >> 10);
    let low = (whole.value() as u64).wrapping_sub(high.wrapping_mul(MODULUS));
    Double { high: Cell::new(sign, high), low: Cell::new(sign, low) }
}

/// Shifts right, and adds 1 if the last digit dropped is 5 or more.
pub(super) fn shift_and_round<W: Word>(word: &W, places: u32) -> W {
    let up = places > 0 && word.digit(places - 1) >= 5;
    word.shift_right(places).wrapping_add(&word.with_u64(up.into()))
}

/// The zeros above the first significant digit; every digit, for zero.
pub(super) fn leading_zeros(word: &impl Word) -> u32 {
    (0..word.width()).rev().take_while(|&position| word.digit(position) == 0).count() as u32
}
