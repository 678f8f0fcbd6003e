//! Words and reals as fractions of 2^64, and back.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::sample::POWERS_OF_TEN;
use crate::word::{WordSize, low_u64};

/// The fractions that stay in the cache while every test sees them.
pub(super) const CHUNK: usize = 1 << 15;

#[inline]
pub(crate) fn to_f64(fraction: u64) -> f64 {
    // The top 52 bits under the exponent of 1, which vectorises where a conversion would not.
    f64::from_bits(1f64.to_bits() | fraction >> 12) - 1.0
}

/// A real from 0 to 1. The cast puts 1 in the top cell.
#[inline]
pub(super) fn from_f64(real: f64) -> u64 {
    (real * 2f64.powi(64)).ceil() as u64
}

/// `digits / 10^places`, rounded up, if that is below 1 and has from 1 to 38 places.
#[inline(always)]
pub(super) fn from_decimal(digits: u64, places: i32) -> Option<u64> {
    /// Just under 2^128 over each power of ten, since multiplying is far quicker than dividing.
    const RECIPROCALS: [u128; POWERS_OF_TEN.len()] = {
        let (mut reciprocals, mut index) = ([0; POWERS_OF_TEN.len()], 0);
        while index < reciprocals.len() {
            reciprocals[index] = u128::MAX / POWERS_OF_TEN[index] as u128;
            index += 1;
        }
        reciprocals
    };
    let scaled = u128::from(digits) << 64;
    match usize::try_from(places).ok()? {
        places @ 1..=19 if digits < POWERS_OF_TEN[places] => {
            let unit = u128::from(POWERS_OF_TEN[places]);
            // The estimate is short by less than 2, and what it leaves over shows by how much.
            let estimate = ((u128::from(digits) * RECIPROCALS[places]) >> 64) as u64;
            let left_over = scaled - u128::from(estimate) * unit;
            Some(estimate + u64::from(left_over > 0) + u64::from(left_over > unit))
        }
        places @ 20..=38 => Some(scaled.div_ceil(10u128.pow(places as u32)) as u64),
        _ => None,
    }
}

/// A word's fraction, where `factor` is 2^128 over its modulus.
#[inline(always)]
pub(super) fn scaled(word: u64, factor: u128) -> u64 {
    (u128::from(word) * factor).div_ceil(1 << 64) as u64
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

    /// What [`scaled`] takes, unless the words are too wide for it.
    pub(super) fn factor(&self) -> Option<u128> {
        match *self {
            Self::Shift(places) => Some(1 << 64 << places),
            Self::Reciprocal(factor) => Some(factor),
            Self::Wide(_) => None,
        }
    }

    pub(super) fn apply(&self, words: &mut [u64]) {
        match *self {
            Self::Shift(places) => words.iter_mut().for_each(|word| *word <<= places),
            Self::Reciprocal(factor) => words.iter_mut().for_each(|word| *word = scaled(*word, factor)),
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_is_rounded_up_exactly() {
        for places in 1..=38 {
            let unit = BigUint::from(10u8).pow(places);
            let largest = (&unit - 1u8).to_u64().unwrap_or(POWERS_OF_TEN[19]);
            let spread = (1..2000u64).map(|n| n.wrapping_mul(0x9E37_79B9_7F4A_7C15) % largest);
            for digits in spread.chain([0, 1, largest / 2 + 1, largest]) {
                let exact = (BigUint::from(digits) << 64u8).div_ceil(&unit);
                assert_eq!(from_decimal(digits, places as i32), exact.to_u64(), "{digits} with {places} places");
            }
        }
        assert_eq!(from_decimal(100, 2), None);
    }
}
