//! Machine words, exact at any width.
//!
//! A [`Word`] is an unsigned value that knows its [`WordSize`]: b bits, d decimal digits, or any modulus m,
//! which is treated as one digit in radix m. Four types implement it, and [`WordSize::dispatch`] picks the
//! fastest that fits. [`Signed`] adds a sign convention, and [`RealFormat`] is floating point.
//!
//! ```
//! use wordsize::word::{Word, Word64, WordSize};
//!
//! // The decimal example in the appendix of IBM's "Random Number Generation and Testing".
//! let u = Word64::new(&WordSize::decimal(4)?, 2357u32)?;
//! let product = u.widening_mul(&u.with_u64(109));
//! assert_eq!(product.to_string(), "0025 6913");
//! assert_eq!(u * 109, product.low);
//! # Ok::<(), wordsize::Error>(())
//! ```

mod big;
mod binary64;
mod convention;
mod dispatch;
mod notation;
mod operators;
mod printing;
mod real;
mod signed;
mod size;
mod word128;
mod word64;

use std::fmt::{self, Debug, Display};
use std::hash::Hash;

use num_bigint::BigUint;

pub use big::BigWord;
pub use binary64::Binary64;
pub use convention::SignConvention;
pub use dispatch::WordJob;
pub(crate) use dispatch::{Representation, with_word};
pub use notation::Notation;
pub use operators::Operators;
pub use real::{Real, RealFormat, Rounding};
pub use signed::Signed;
pub use size::{MAX_BITS, MAX_DIGITS, WordSize};
pub(crate) use word64::POWERS_OF_TEN;
pub use word64::Word64;
pub use word128::Word128;

use crate::{Error, Result};

mod sealed {
    pub trait Sealed {}
}

/// The ways in which every [`Word`] can be written out.
pub trait Printable:
    Debug + Display + fmt::Binary + fmt::Octal + fmt::LowerHex + fmt::UpperHex + serde::Serialize
{
}

/// A double-length value: `high` times the modulus, plus `low`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Double<W> {
    /// The high-order word.
    pub high: W,
    /// The low-order word.
    pub low: W,
}

impl<W: Display> Display for Double<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.high, self.low)
    }
}

/// The result of a division.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Division<W> {
    /// The quotient, truncated towards zero.
    pub quotient: W,
    /// What is left over.
    pub remainder: W,
}

impl<W: Display> Display for Division<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, remainder {}", self.quotient, self.remainder)
    }
}

/// An unsigned machine word. Positions count from 0 at the low-order end.
///
/// **Mixing sizes.** A result has the size of the word on the left. An operand of another size is first stored in that
/// size, as [`with_word`](Self::with_word) stores it: its low-order part is kept. Words compare by value alone.
///
/// Words have the usual [`Operators`]. `Display` prints every position, and `{:b}`, `{:o}`, `{:x}` and `{:X}` print the
/// whole word in their notations, leading zeros too. `Serialize` gives the value as a decimal string.
pub trait Word: Clone + Ord + Hash + Operators + Printable + Send + Sync + 'static + sealed::Sealed {
    /// Zero, or `None` if this type cannot hold words of that size.
    fn zero(size: &WordSize) -> Option<Self>;

    /// The word's size.
    fn size(&self) -> WordSize;

    /// The number of positions: bits, digits, or 1 for a modulus that is no word size.
    fn width(&self) -> u32;

    /// A word of the same size that holds the low-order part of `value`.
    fn with_u64(&self, value: u64) -> Self;

    /// A word of the same size that holds the low-order part of `value`.
    fn with_integer(&self, value: &BigUint) -> Self;

    /// A word of the same size that holds the low-order part of `other`, which may have another size.
    fn with_word(&self, other: &Self) -> Self;

    /// The word read as an integer.
    fn to_integer(&self) -> BigUint;

    /// The word read as an integer, modulo 2^64.
    fn low_u64(&self) -> u64;

    /// `self + rhs + carry`, and the carry out of the top position.
    fn carrying_add(&self, rhs: &Self, carry: bool) -> (Self, bool);

    /// `self - rhs - borrow`, and the borrow out of the top position.
    fn borrowing_sub(&self, rhs: &Self, borrow: bool) -> (Self, bool);

    /// The double-length product.
    fn widening_mul(&self, rhs: &Self) -> Double<Self>;

    /// Divides a double-length value, in words of the divisor's size. `None` is a divide check: the quotient would not
    /// fit in a word.
    fn checked_div_double(dividend: &Double<Self>, divisor: &Self) -> Option<Division<Self>>;

    /// The bits that are 1 in both. On a word that is not binary, these are the bits of its value.
    fn and(&self, rhs: &Self) -> Self;

    /// The bits that are 1 in either. On a word that is not binary, the low word of that value is kept.
    fn or(&self, rhs: &Self) -> Self;

    /// The bits that are 1 in just one. On a word that is not binary, the low word of that value is kept; for a sum
    /// digit by digit, see [`carryless_add`](Self::carryless_add).
    fn xor(&self, rhs: &Self) -> Self;

    /// How many bits of the value are 1.
    fn count_ones(&self) -> u32;

    /// The word whose only non-zero digit is a 1 at `position`; zero if there is no such position.
    fn unit(&self, position: u32) -> Self;

    /// A word that holds `value`.
    ///
    /// # Errors
    /// If the value is wider than the word, or this type cannot hold words of that size.
    fn new(size: &WordSize, value: impl Into<BigUint>) -> Result<Self> {
        let zero = Self::zero(size).ok_or_else(|| {
            let cause = format!("{} cannot hold {size}", std::any::type_name::<Self>());
            Error::input(cause, "use a wider type, or let WordSize::dispatch choose one")
        })?;
        let value = value.into();
        size.check_fits(&value)?;
        Ok(zero.with_integer(&value))
    }

    /// Whether every digit is 0.
    #[inline]
    fn is_zero(&self) -> bool {
        *self == self.with_u64(0)
    }

    /// The sum, with the carry dropped.
    #[inline]
    fn wrapping_add(&self, rhs: &Self) -> Self {
        self.carrying_add(rhs, false).0
    }

    /// The difference, with the borrow dropped.
    #[inline]
    fn wrapping_sub(&self, rhs: &Self) -> Self {
        self.borrowing_sub(rhs, false).0
    }

    /// The low word of the product.
    #[inline]
    fn wrapping_mul(&self, rhs: &Self) -> Self {
        self.widening_mul(rhs).low
    }

    /// The low word of `self * factor + addend`.
    #[inline]
    fn wrapping_mul_add(&self, factor: &Self, addend: &Self) -> Self {
        self.wrapping_mul(factor).wrapping_add(addend)
    }

    /// Divides one word by another. `None` if the divisor is 0.
    fn checked_div(&self, divisor: &Self) -> Option<Division<Self>> {
        Self::checked_div_double(&Double { high: self.with_u64(0), low: self.clone() }, &self.with_word(divisor))
    }

    /// The two's or ten's complement.
    #[inline]
    fn wrapping_neg(&self) -> Self {
        self.with_u64(0).wrapping_sub(self)
    }

    /// The ones' or nines' complement.
    #[inline]
    fn complement(&self) -> Self {
        self.with_u64(0).borrowing_sub(self, true).0
    }

    /// The low word of `self` to the power `exponent`.
    fn wrapping_pow(&self, exponent: &BigUint) -> Self {
        (0..exponent.bits()).rev().fold(self.with_u64(1), |power, bit| {
            let square = power.wrapping_mul(&power);
            if exponent.bit(bit) { square.wrapping_mul(self) } else { square }
        })
    }

    /// Moves every digit up by `places`; those that leave the word are lost.
    #[inline]
    fn shift_left(&self, places: u32) -> Self {
        self.wrapping_mul(&self.unit(places))
    }

    /// Moves every digit down by `places`; those that leave the word are lost.
    #[inline]
    fn shift_right(&self, places: u32) -> Self {
        match places {
            0 => self.clone(),
            _ if places >= self.width() => self.with_u64(0),
            _ => self.widening_mul(&self.unit(self.width() - places)).high,
        }
    }

    /// Moves every digit up by `places`; those that leave the top enter at the bottom.
    #[inline]
    fn rotate_left(&self, places: u32) -> Self {
        let places = if places < self.width() { places } else { places % self.width() };
        self.shift_left(places).wrapping_add(&self.shift_right(self.width() - places))
    }

    /// The `count` digits from position `low` up, moved to the low-order end.
    #[inline]
    fn field(&self, low: u32, count: u32) -> Self {
        let above = self.width().saturating_sub(low.saturating_add(count));
        self.shift_left(above).shift_right(above.saturating_add(low))
    }

    /// The bit or digit at `position`; 0 beyond the word.
    #[inline]
    fn digit(&self, position: u32) -> u64 {
        self.field(position, 1).low_u64()
    }

    /// The sum of each position on its own, with no carries: exclusive or, on a binary word.
    fn carryless_add(&self, rhs: &Self) -> Self {
        let rhs = self.with_word(rhs);
        (0..self.width()).fold(self.with_u64(0), |sum, position| {
            let column = self.field(position, 1).wrapping_add(&rhs.field(position, 1));
            sum.wrapping_add(&column.field(0, 1).shift_left(position))
        })
    }

    /// `floor(cells * fraction)`: which of `cells` equal parts of the unit interval the word falls in.
    fn scaled(&self, cells: u64) -> u64 {
        low_u64(&(self.to_integer() * cells / self.size().modulus()))
    }

    /// The word with the point at its left, as exact decimal text.
    ///
    /// A modulus that is no word size gives `value/modulus`, as its expansion may not end.
    fn fraction(&self) -> String {
        self.size().fraction(&self.to_integer())
    }

    /// Every position of the word, in the given notation.
    fn print(&self, notation: Notation) -> String {
        notation.print(&self.to_integer(), &self.size())
    }
}

/// `value` modulo 2^64.
pub(crate) fn low_u64(value: &BigUint) -> u64 {
    value.iter_u64_digits().next().unwrap_or(0)
}

/// Words compare by value alone.
macro_rules! value_traits {
    ($word:ty) => {
        impl $crate::word::sealed::Sealed for $word {}

        impl PartialEq for $word {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.value == other.value
            }
        }

        impl Eq for $word {}

        impl PartialOrd for $word {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl Ord for $word {
            #[inline]
            fn cmp(&self, other: &Self) -> std::cmp::Ordering {
                self.value.cmp(&other.value)
            }
        }

        impl std::hash::Hash for $word {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.value.hash(state);
            }
        }

        impl From<$word> for num_bigint::BigUint {
            fn from(word: $word) -> Self {
                word.to_integer()
            }
        }
    };
}
use value_traits;
