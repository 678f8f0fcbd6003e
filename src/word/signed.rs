//! Signed words, under each of the sign conventions.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::{BigInt, Sign};

use super::{Division, Double, SignConvention, Word, WordSize};
use crate::error::excerpt;
use crate::{Error, Result};

/// A word read under a [`SignConvention`].
///
/// In sign-magnitude the sign is extra to the word; in the complements it is part of it. Equality is of the
/// stored pattern, so minus zero differs from plus zero. The order is that of the values, with minus zero just below
/// plus zero, as the 704 compares; [`cmp_value`](Self::cmp_value) takes the two zeros as equal.
///
/// `+`, `-` and `*` give what is left in the word. An operand of another size or convention is first stored in those
/// of the word on the left, where its magnitude keeps its low-order part.
///
/// ```
/// use wordsize::word::{SignConvention, Signed, Word64, WordSize};
///
/// let size = WordSize::decimal(4)?;
/// let number = |value| Signed::<Word64>::new(SignConvention::TensComplement, &size, value);
/// let difference = number(3)? - number(5)?;
/// assert_eq!(difference.to_string(), "9998");
/// assert!(difference < number(0)?);
/// assert_eq!(number(-5000)?.checked_sub(&number(1)?), None);
/// # Ok::<(), wordsize::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signed<W> {
    convention: SignConvention,
    minus: bool,
    word: W,
}

// The arithmetic is always inlined, so that a processor, whose size and convention are constants, pays for no other.
impl<W: Word> Signed<W> {
    /// Stores `value` in a word of the given size.
    ///
    /// # Errors
    /// If the value is out of range, the convention does not suit the word's radix, or `W` cannot hold such words.
    pub fn new(convention: SignConvention, size: &WordSize, value: impl Into<BigInt>) -> Result<Self> {
        Self::from_integer(convention, &W::new(size, 0u8)?, &value.into())
    }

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
            let fix = "use ones- or twos-complement on bits, nines- or tens-complement on digits, or sign-magnitude";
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
            SignConvention::OnesComplement | SignConvention::NinesComplement => {
                Self::from_word(self.convention, self.word.complement())
            }
            _ => Self::from_word(self.convention, self.word.wrapping_neg()),
        }
    }

    /// `other`, in this word's size and convention.
    #[inline(always)]
    fn operand(&self, other: &Self) -> Self {
        if self.convention == other.convention && self.word.width() == other.word.width() {
            return Self { word: self.word.with_word(&other.word), ..*other };
        }
        let plus = Self::from_word(self.convention, self.word.with_word(&other.magnitude()));
        if other.minus { plus.wrapping_neg() } else { plus }
    }

    /// Compares the values alone, so that minus zero equals plus zero.
    pub fn cmp_value(&self, other: &Self) -> Ordering {
        if self.magnitude().is_zero() && other.magnitude().is_zero() {
            return Ordering::Equal;
        }
        self.cmp_sign_and_magnitude(other)
    }

    fn cmp_sign_and_magnitude(&self, other: &Self) -> Ordering {
        match (self.minus, other.minus) {
            (false, false) => self.magnitude().cmp(&other.magnitude()),
            (true, true) => other.magnitude().cmp(&self.magnitude()),
            (true, false) => Ordering::Less,
            (false, true) => Ordering::Greater,
        }
    }

    /// The sum, or `None` if it overflows.
    pub fn checked_add(&self, rhs: &Self) -> Option<Self> {
        let (sum, overflow) = self.overflowing_add(rhs);
        (!overflow).then_some(sum)
    }

    /// The difference, or `None` if it overflows.
    pub fn checked_sub(&self, rhs: &Self) -> Option<Self> {
        let (difference, overflow) = self.overflowing_sub(rhs);
        (!overflow).then_some(difference)
    }

    /// The sum that the word is left with.
    #[inline(always)]
    pub fn wrapping_add(&self, rhs: &Self) -> Self {
        self.overflowing_add(rhs).0
    }

    /// The difference that the word is left with.
    #[inline(always)]
    pub fn wrapping_sub(&self, rhs: &Self) -> Self {
        self.overflowing_sub(rhs).0
    }

    /// The low word of the product.
    #[inline(always)]
    pub fn wrapping_mul(&self, rhs: &Self) -> Self {
        self.widening_mul(rhs).low
    }

    /// The sum that the word is left with, and whether it overflowed.
    #[inline(always)]
    pub fn overflowing_add(&self, rhs: &Self) -> (Self, bool) {
        let rhs = self.operand(rhs);
        if self.convention != SignConvention::SignMagnitude {
            let (sum, carry) = self.word.carrying_add(&rhs.word, false);
            let end_around = carry && self.convention.carries_end_around();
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
    #[inline(always)]
    pub fn overflowing_sub(&self, rhs: &Self) -> (Self, bool) {
        let rhs = self.operand(rhs);
        if !self.has_one_zero() {
            return self.overflowing_add(&rhs.wrapping_neg());
        }
        let difference = Self::from_word(self.convention, self.word.wrapping_sub(&rhs.word));
        let overflow = self.minus != rhs.minus && difference.minus != self.minus;
        (difference, overflow)
    }

    /// The double-length product. In sign-magnitude both halves take the algebraic sign, even for zero; in the
    /// complements the two words are one long number whose sign is the high word's.
    #[inline(always)]
    pub fn widening_mul(&self, rhs: &Self) -> Double<Self> {
        let rhs = self.operand(rhs);
        let product = self.magnitude().widening_mul(&rhs.magnitude());
        let [high, low] = [product.high, product.low].map(|half| Self::from_word(self.convention, half));
        let product = Double { high, low };
        if self.minus == rhs.minus { product } else { Self::negate_double(&product) }
    }

    #[inline(always)]
    fn negate_double(value: &Double<Self>) -> Double<Self> {
        let Double { high, low } = value;
        if high.has_one_zero() && !low.word.is_zero() {
            return Double { high: Self::from_word(high.convention, high.word.complement()), low: low.wrapping_neg() };
        }
        Double { high: high.wrapping_neg(), low: low.wrapping_neg() }
    }

    /// Divides a double-length value whose sign is its high word's. The remainder takes the dividend's sign, and both
    /// results the divisor's size and convention. `None` is a divide check: the quotient would not fit.
    #[inline(always)]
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

/// The value as a decimal string, which is `-0` for minus zero.
impl<W: Word> serde::Serialize for Signed<W> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let sign = if self.minus { "-" } else { "" };
        serializer.collect_str(&format_args!("{sign}{}", self.magnitude().to_integer()))
    }
}

impl<W: Word> Ord for Signed<W> {
    fn cmp(&self, other: &Self) -> Ordering {
        // One value can be stored in several patterns, which are not equal and so must have some order.
        let pattern = |signed: &Self| (signed.convention as u8, signed.word.clone());
        self.cmp_sign_and_magnitude(other).then_with(|| pattern(self).cmp(&pattern(other)))
    }
}

impl<W: Word> PartialOrd for Signed<W> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<W: Word> Neg for Signed<W> {
    type Output = Self;

    fn neg(self) -> Self {
        self.wrapping_neg()
    }
}

macro_rules! method_as_operator {
    ($method:ident, $Op:ident::$op:ident) => {
        impl<W: Word> $Op for Signed<W> {
            type Output = Self;

            #[inline(always)]
            fn $op(self, rhs: Self) -> Self {
                self.$method(&rhs)
            }
        }

        impl<W: Word> $Op for &Signed<W> {
            type Output = Signed<W>;

            #[inline(always)]
            fn $op(self, rhs: Self) -> Signed<W> {
                self.$method(rhs)
            }
        }
    };
}

method_as_operator!(wrapping_add, Add::add);
method_as_operator!(wrapping_sub, Sub::sub);
method_as_operator!(wrapping_mul, Mul::mul);
