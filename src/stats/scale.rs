//! Words and reals as fractions of 2^64, and back.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::word::{WordSize, low_u64};

#[inline]
pub(crate) fn to_f64(fraction: u64) -> f64 {
    // The top 52 bits under the exponent of 1, which vectorises where a conversion would not.
    f64::from_bits(1f64.to_bits() | fraction >> 12) - 1.0
}

/// A real from 0 to 1. The cast puts 1 in the top cell.
pub(super) fn from_f64(real: f64) -> u64 {
    (real * 2f64.powi(64)).ceil() as u64
}

/// Turns words into fractions, rounding up, so that a word on the edge of a cell falls inside it.
#[derive(Clone, Debug)]
pub(super) enum Scale {
    Shift(u32),
    /// 2^128 over the modulus.
    Reciprocal(u128),
    Wide(BigUint),
}

impl Scale {
    pub(super) fn of(size: &WordSize) -> Self {
        match (size.bits(), size.modulus().to_u64()) {
            (Some(bits @ ..=64), _) => Self::Shift(64 - bits),
            (_, Some(modulus @ ..=0x7FFF_FFFF_FFFF_FFFF)) => Self::Reciprocal(u128::MAX / u128::from(modulus) + 1),
            _ => Self::Wide(size.modulus().clone()),
        }
    }

    pub(super) fn apply(&self, words: &mut [u64]) {
        match *self {
            Self::Shift(places) => words.iter_mut().for_each(|word| *word <<= places),
            Self::Reciprocal(factor) => {
                words.iter_mut().for_each(|word| *word = (u128::from(*word) * factor).div_ceil(1 << 64) as u64)
            }
            Self::Wide(_) => words.iter_mut().for_each(|word| *word = self.one(&(*word).into())),
        }
    }

    pub(super) fn one(&self, word: &BigUint) -> u64 {
        if let Self::Wide(modulus) = self {
            return (word << 64u8).div_ceil(modulus).to_u64().unwrap_or(u64::MAX);
        }
        let mut fraction = [low_u64(word)];
        self.apply(&mut fraction);
        fraction[0]
    }
}

/// Says whether every real was in range.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn from_reals(reals: &[f64], fractions: &mut [u64]) -> bool {
    let mut outside = 0;
    for (&real, fraction) in reals.iter().zip(fractions) {
        // Adding zero makes minus zero plus. The top bit then marks a sign, or anything above 1.
        let bits = (real + 0.0).to_bits();
        outside |= bits | 1f64.to_bits().wrapping_sub(bits);
        // The significand goes to the top and the exponent moves it down. For 1 the count is -1, which fills the word.
        let places = 1022u64.wrapping_sub(bits >> 52);
        *fraction = if places < 64 { (bits << 11 | 1 << 63) >> places } else { 0 } | (places as i64 >> 63) as u64;
    }
    outside >> 63 == 0
}
