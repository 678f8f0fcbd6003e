//! The chance of an interval, when a word can take only so many values.

use num_traits::ToPrimitive;

use crate::word::WordSize;

#[derive(Clone, Copy, Debug)]
pub(super) struct Grain {
    /// `None` if the values are too many to matter, or are not known.
    pub(super) modulus: Option<u64>,
    /// The radix and width of the word, if it has them.
    pub(super) positions: Option<(u32, u32)>,
}

/// Which of `cells` equal parts a fraction falls in.
#[inline]
pub(super) fn cell(fraction: u64, cells: u64) -> usize {
    ((u128::from(fraction) * u128::from(cells)) >> 64) as usize
}

impl Grain {
    pub(super) fn of(size: Option<&WordSize>) -> Self {
        let modulus = size.and_then(|size| size.modulus().to_u64()).filter(|&modulus| modulus <= 1 << 40);
        Self { modulus, positions: size.and_then(|size| Some((size.radix()?, size.width()))) }
    }

    /// The chance of each of `cells` equal parts.
    pub(super) fn cells(self, cells: u64) -> Vec<f64> {
        let Some(modulus) = self.modulus else { return vec![1.0 / cells as f64; cells as usize] };
        let below = |edge: u64| (u128::from(edge) * u128::from(modulus)).div_ceil(cells.into());
        (0..cells).map(|index| (below(index + 1) - below(index)) as f64 / modulus as f64).collect()
    }

    /// The chance that a number lies below `edge`, which is in units of 2^-64.
    pub(super) fn below(self, edge: u128) -> f64 {
        match self.modulus {
            Some(modulus) => (edge * u128::from(modulus)).div_ceil(1 << 64) as f64 / modulus as f64,
            None => edge as f64 / 2f64.powi(64),
        }
    }

    /// A resolution for a test that takes `cells` parts to be equally likely.
    pub(super) fn unless_even(self, cells: u64) -> f64 {
        if self.modulus.is_some_and(|modulus| modulus % cells == 0) { 0.0 } else { cells as f64 }
    }

    pub(super) fn mean_and_variance(self) -> (f64, f64) {
        let step = self.modulus.map_or(0.0, |modulus| 1.0 / modulus as f64);
        ((1.0 - step) / 2.0, (1.0 - step * step) / 12.0)
    }
}

/// A threshold given as a short decimal, in units of 2^-64. It is rounded down and fractions are rounded up, so a
/// number that is exactly 0.1 is not below 0.1.
pub(super) fn edge(threshold: f64) -> u128 {
    const PLACES: u128 = 10u128.pow(15);
    (((threshold * PLACES as f64).round() as u128) << 64) / PLACES
}
