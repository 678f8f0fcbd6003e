//! Signed words, under the four sign conventions.

use std::fmt;

use num_bigint::{BigInt, Sign};

use super::{Division, Double, Word};
use crate::error::excerpt;
use crate::{Error, Result};

/// How a machine writes negative numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SignConvention {
    /// A sign beside the word. Overflow is a carry out of the magnitude; a zero sum keeps the first operand's sign.
    SignMagnitude,
    /// Every bit inverted, so all ones is minus zero. The carry out of the top is added back at the bottom.
    OnesComplement,
    /// 2^b less the magnitude. The top bit is the sign.
    TwosComplement,
    /// 10^d less the magnitude. A top digit of 5 or more is minus.
    TensComplement,
}

impl SignConvention {
    pub(crate) const ALL: [Self; 4] =
        [Self::SignMagnitude, Self::OnesComplement, Self::TwosComplement, Self::TensComplement];

    /// Whether words of this radix can use the convention.
    pub fn suits(self, radix: u32) -> bool {
        match self {
            Self::SignMagnitude => true,
            Self::OnesComplement | Self::TwosComplement => radix == 2,
            Self::TensComplement => radix == 10,
        }
    }

    /// The name in machine files and on the command line.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::SignMagnitude => "sign-magnitude",
            Self::OnesComplement => "ones-complement",
            Self::TwosComplement => "twos-complement",
            Self::TensComplement => "tens-complement",
        }
    }
}

/// A word read under a [`SignConvention`].
///
/// In sign-magnitude the sign is extra to the word; in the complements it is part of it. Equality is of the
/// stored pattern, so minus zero differs from plus zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signed<W> {
    convention: SignConvention,
    minus: bool,
    word: W,
}

impl<W: Word> Signed<W> {
    /// A sign and a magnitude.
    #[inline]
    pub fn sign_magnitude(minus: bool, magnitude: W) -> Self {
        Self { convention: SignConvention::SignMagnitude, minus, word: magnitude }
    }

    /// Reads a stored pattern. Sign-magnitude takes it as a magnitude with a plus sign.
    #[inline]
    pub fn from_word(convention: SignConvention, word: W) -> Self {
        // The upper half of the patterns is negative, and those are the ones that carry when doubled.
        let minus = convention != SignConvention::SignMagnitude && word.carrying_add(&word, false).1;
        Self { convention, minus, word }
    }

    /// Stores `value` in a word of the same size as `like`.
    ///
    /// # Errors
    /// If the value is out of range, or the convention does not suit the word's radix.
    pub fn from_integer(convention: SignConvention, like: &W, value: &BigInt) -> Result<Self> {
        let size = like.size();
        if !convention.suits(size.require_radix("a signed word")?) {
            let fix = "use ones- or twos-complement on bits, tens-complement on digits, or sign-magnitude";
            return Err(Error::input(format!("{} does not suit a word of {size}", convention.name()), fix));
        }
        let signed = Self::from_word(convention, like.with_integer(value.magnitude()));
        let signed = if value.sign() == Sign::Minus { signed.wrapping_neg() } else { signed };
        if signed.to_integer() == *value {
            return Ok(signed);
        }
        let cause = format!("{} does not fit in {size}, {}", excerpt(&value.to_string()), convention.name());
        Err(Error::input(cause, "give a smaller number, or use a wider word"))
    }

    /// The convention.
    pub fn convention(&self) -> SignConvention {
        self.convention
    }

    /// The stored pattern; in sign-magnitude, the magnitude.
    #[inline]
    pub fn word(&self) -> &W {
        &self.word
    }

    /// Whether the sign is minus, as it is for minus zero.
    #[inline]
    pub fn is_minus(&self) -> bool {
        self.minus
    }

    /// Whether this is minus zero.
    pub fn is_minus_zero(&self) -> bool {
        self.minus && self.magnitude().is_zero()
    }

    /// The absolute value, unsigned.
    #[inline]
    pub fn magnitude(&self) -> W {
        if self.minus { self.wrapping_neg().word } else { self.word.clone() }
    }

    /// The value.
    pub fn to_integer(&self) -> BigInt {
        BigInt::from_biguint(if self.minus { Sign::Minus } else { Sign::Plus }, self.magnitude().to_integer())
    }

    /// The negative. The most negative two's or ten's complement number stays as it is.
    #[inline]
    pub fn wrapping_neg(&self) -> Self {
        match self.convention {
            SignConvention::SignMagnitude => Self::sign_magnitude(!self.minus, self.word.clone()),
            SignConvention::OnesComplement => Self::from_word(self.convention, self.word.complement()),
            _ => Self::from_word(self.convention, self.word.wrapping_neg()),
        }
    }

    /// The sum that the word is left with, and whether it overflowed.
    #[inline]
    pub fn overflowing_add(&self, rhs: &Self) -> (Self, bool) {
        if self.convention != SignConvention::SignMagnitude {
            let (sum, carry) = self.word.carrying_add(&rhs.word, false);
            let end_around = carry && self.convention == SignConvention::OnesComplement;
            let sum = Self::from_word(self.convention, sum.carrying_add(&sum.with_u64(0), end_around).0);
            let overflow = self.minus == rhs.minus && sum.minus != self.minus;
            return (sum, overflow);
        }
        if self.minus == rhs.minus {
            let (sum, carry) = self.word.carrying_add(&rhs.word, false);
            return (Self::sign_magnitude(self.minus, sum), carry);
        }
        let (difference, borrow) = self.word.borrowing_sub(&rhs.word, false);
        let magnitude = if borrow { difference.wrapping_neg() } else { difference };
        (Self::sign_magnitude(self.minus != borrow, magnitude), false)
    }

    /// The difference that the word is left with, and whether it overflowed.
    #[inline]
    pub fn overflowing_sub(&self, rhs: &Self) -> (Self, bool) {
        if !self.has_one_zero() {
            return self.overflowing_add(&rhs.wrapping_neg());
        }
        let difference = Self::from_word(self.convention, self.word.wrapping_sub(&rhs.word));
        let overflow = self.minus != rhs.minus && difference.minus != self.minus;
        (difference, overflow)
    }

    /// The double-length product. In sign-magnitude both halves take the algebraic sign, even for zero; in the
    /// complements the two words are one long number whose sign is the high word's.
    #[inline]
    pub fn widening_mul(&self, rhs: &Self) -> Double<Self> {
        let product = self.magnitude().widening_mul(&rhs.magnitude());
        let [high, low] = [product.high, product.low].map(|half| Self::from_word(self.convention, half));
        let product = Double { high, low };
        if self.minus == rhs.minus { product } else { Self::negate_double(&product) }
    }

    #[inline]
    fn negate_double(value: &Double<Self>) -> Double<Self> {
        let Double { high, low } = value;
        if high.has_one_zero() && !low.word.is_zero() {
            return Double { high: Self::from_word(high.convention, high.word.complement()), low: low.wrapping_neg() };
        }
        Double { high: high.wrapping_neg(), low: low.wrapping_neg() }
    }

    /// Divides a double-length value whose sign is its high word's. The remainder takes the dividend's sign.
    /// `None` is a divide check: the quotient would not fit.
    #[inline]
    pub fn checked_div_double(dividend: &Double<Self>, divisor: &Self) -> Option<Division<Self>> {
        let minus = dividend.high.minus;
        let Double { high, low } = if minus { Self::negate_double(dividend) } else { dividend.clone() };
        let whole = W::checked_div_double(&Double { high: high.word, low: low.word }, &divisor.magnitude())?;
        let with_sign = |minus: bool, magnitude: W| {
            let plus = Self::from_word(divisor.convention, magnitude);
            let signed = if minus { plus.wrapping_neg() } else { plus };
            (signed.minus == minus || (signed.has_one_zero() && signed.word.is_zero())).then_some(signed)
        };
        Some(Division {
            quotient: with_sign(minus != divisor.minus, whole.quotient)?,
            remainder: with_sign(minus, whole.remainder)?,
        })
    }

    #[inline]
    fn has_one_zero(&self) -> bool {
        matches!(self.convention, SignConvention::TwosComplement | SignConvention::TensComplement)
    }
}

impl<W: Word> fmt::Display for Signed<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.convention {
            SignConvention::SignMagnitude => write!(f, "{}{}", if self.minus { '-' } else { '+' }, self.word),
            _ => write!(f, "{}", self.word),
        }
    }
}
