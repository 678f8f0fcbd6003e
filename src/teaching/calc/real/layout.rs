//! How each real format lies in its word.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::Float;
use crate::word::{BigWord, Notation, Word, WordSize};

/// The machines whose words are made in one way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// Sign, exponent and the whole fraction. It has a minus zero.
    Ibm704,
    /// The same with no minus zero, and an exponent of 16.
    Ibm360,
    /// Sign, exponent and a fraction whose first 1 is not stored.
    Vax,
    /// The same, with the exponent before the sign.
    Microsoft,
    /// The fraction is kept as a whole number, and a minus number is the complement of the whole word.
    Cdc,
    /// As the VAX's, but read as 1.f; with a minus zero, infinities and subnormal numbers.
    Ieee,
}

#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub(crate) style: Style,
    exponent_bits: u32,
    fraction_bits: u32,
    pub(crate) bias: i64,
}

/// The fields of a stored number, before the CDC's complement is taken, and the word that they make.
pub(crate) struct Packed {
    pub(crate) exponent: BigWord,
    pub(crate) fraction: BigWord,
    pub(crate) word: BigWord,
}

/// The CDC's coefficient is its fraction times 2^48.
pub(crate) const CDC_COEFFICIENT_BITS: i64 = 48;

impl Layout {
    pub(crate) fn of(format: &str) -> Option<Self> {
        let (style, exponent_bits, fraction_bits, bias) = match format {
            "ibm704" => (Style::Ibm704, 8, 27, 128),
            "ibm360" => (Style::Ibm360, 7, 24, 64),
            "vax-f" => (Style::Vax, 8, 23, 128),
            "microsoft-basic" | "gw-basic" => (Style::Microsoft, 8, 23, 128),
            "cdc" => (Style::Cdc, 11, 48, 1024),
            "ieee-single" | "x87-single" => (Style::Ieee, 8, 23, 127),
            "ieee-double" => (Style::Ieee, 11, 52, 1023),
            _ => return None,
        };
        Some(Self { style, exponent_bits, fraction_bits, bias })
    }

    /// Those of a normalised number.
    pub(super) fn exponents(self) -> RangeInclusive<i64> {
        let largest_field = (1 << self.exponent_bits) - 1;
        match self.style {
            Style::Ibm704 | Style::Ibm360 => -self.bias..=largest_field - self.bias,
            // A field of 0 is kept for zero, and in IEEE's formats the largest is kept for infinity.
            Style::Vax | Style::Microsoft => 1 - self.bias..=largest_field - self.bias,
            Style::Ieee => 1 - self.bias..=largest_field - 1 - self.bias,
            Style::Cdc => CDC_COEFFICIENT_BITS - 1022..=CDC_COEFFICIENT_BITS + 1022,
        }
    }

    pub(crate) fn hides_first_bit(self) -> bool {
        matches!(self.style, Style::Vax | Style::Microsoft | Style::Ieee)
    }

    /// How its manuals write a word.
    pub(crate) fn notation(self) -> Notation {
        if matches!(self.style, Style::Ibm704 | Style::Cdc) { Notation::Octal } else { Notation::Hex }
    }

    /// Whether the number is too small to be normalised, and is not zero.
    pub(crate) fn is_subnormal(self, number: &Float) -> bool {
        self.style == Style::Ieee && !number.is_zero() && !number.digits.bit(self.fraction_bits.into())
    }

    pub(crate) fn is_infinite(self, number: &Float) -> bool {
        number.exponent > *self.exponents().end()
    }

    /// `number` must be as it is stored.
    pub(crate) fn pack(self, number: &Float) -> Packed {
        let of_bits = |bits: u32, value: &BigUint| BigWord::of(&WordSize::positional(2, bits)).with_integer(value);
        let field = match self.style {
            _ if number.is_zero() || self.is_subnormal(number) => 0,
            // The exponent is itself in ones' complement, so a minus one is 1 less.
            Style::Cdc if number.exponent < CDC_COEFFICIENT_BITS => {
                number.exponent - CDC_COEFFICIENT_BITS + self.bias - 1
            }
            Style::Cdc => number.exponent - CDC_COEFFICIENT_BITS + self.bias,
            _ => number.exponent + self.bias,
        };
        let exponent = of_bits(self.exponent_bits, &field.unsigned_abs().into());
        let fraction = of_bits(self.fraction_bits, &number.digits);
        let sign = BigUint::from(number.minus && self.style != Style::Cdc);
        let above_fraction = match self.style {
            Style::Microsoft => exponent.to_integer() << 1 | sign,
            _ => sign << self.exponent_bits | exponent.to_integer(),
        };
        let bits = above_fraction << self.fraction_bits | fraction.to_integer();
        let word = of_bits(1 + self.exponent_bits + self.fraction_bits, &bits);
        let word = if number.minus && self.style == Style::Cdc { word.complement() } else { word };
        Packed { exponent, fraction, word }
    }
}
