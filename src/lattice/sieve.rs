//! Turning a multiplier down in a fraction of the time that its spectral test takes.
//!
//! Any short vector of the lattice shows that the merit is low, and one is usually found in two or three dimensions.
//! Every vector here is exact: its entries are whole numbers that a double holds. Rounding can only make the search
//! miss a short one, and then the multiplier goes on to the full test.

use std::array::from_fn;

use super::reduction::MAX_DIMENSION;
use super::spectral::best_possible;

/// Under so low a bar a basis might be too long for doubles.
const LEAST_BAR: f64 = 0.01;
/// A vector that comes so near the bar is left to the full test.
const WITH_SLACK: f64 = 1.0 - 1e-9;
/// Shortening is given up after so many rounds.
const MOST_ROUNDS: usize = 64;

type Vector = [f64; MAX_DIMENSION];
type Basis = [Vector; MAX_DIMENSION];

/// For the multipliers of one modulus, up to 2^64.
pub(super) struct Sieve {
    pub(super) modulus: u128,
    /// The squared length that has a merit of 1, for each t from 2.
    ideals: Vec<f64>,
}

fn nearest_whole(value: f64) -> f64 {
    /// A sum with this has no room for a fraction.
    const NO_FRACTION: f64 = (3u64 << 51) as f64;
    (value + NO_FRACTION) - NO_FRACTION
}

#[inline(always)]
fn dot<const T: usize>(one: &Vector, other: &Vector) -> f64 {
    one[..T].iter().zip(other).map(|(one, other)| one * other).sum()
}

/// Takes from a row the nearest multiple of another, and says whether that changed it. `inverse` is 1 over the other's
/// squared length.
#[inline(always)]
fn shorten<const T: usize>(row: &mut Vector, other: &Vector, inverse: f64) -> bool {
    let times = nearest_whole(dot::<T>(row, other) * inverse);
    row[..T].iter_mut().zip(other).for_each(|(entry, other)| *entry -= times * other);
    times != 0.0
}

/// Shortens each of `T` rows by each other. Says whether a squared length came below `bar`.
fn has_short_row<const T: usize>(basis: &mut Basis, bar: f64) -> bool {
    for _ in 0..MOST_ROUNDS {
        let mut has_changed = false;
        // The others are all shortened by one row at a time, so that none waits for another.
        for by in (0..T).rev() {
            let (other, length) = (basis[by], dot::<T>(&basis[by], &basis[by]));
            if length < bar {
                return true;
            }
            for row in (0..T).filter(|&row| row != by) {
                has_changed |= shorten::<T>(&mut basis[row], &other, length.recip());
            }
        }
        if !has_changed {
            break;
        }
    }
    false
}

/// Whether a sum of three rows, with any signs, is below `bar`. Rows that cannot shorten each other often have one.
fn has_short_sum<const T: usize>(basis: &Basis, bar: f64) -> bool {
    let products: [[f64; T]; T] = from_fn(|row| from_fn(|other| dot::<T>(&basis[row], &basis[other])));
    let least_with = |first: usize, second: usize, third: usize| {
        let (with_second, with_third, between) =
            (products[first][second], products[first][third], products[second][third]);
        let crossed = (between - (with_second + with_third).abs()).min(-between - (with_second - with_third).abs());
        // The slack covers what rounding may have taken from the products.
        (products[first][first] + products[second][second] + products[third][third]) / WITH_SLACK + 2.0 * crossed
    };
    (0..T).any(|first| (0..first).any(|second| (0..second).any(|third| least_with(first, second, third) < bar)))
}

/// The same in one more dimension. `newest` is a vector of that lattice that ends in 1, and becomes one of the next.
fn has_short_row_with<const T: usize>(basis: &mut Basis, newest: &mut Vector, bar: f64) -> bool {
    for other in &basis[..T - 1] {
        shorten::<T>(newest, other, dot::<T>(other, other).recip());
    }
    basis[T - 1] = *newest;
    // A relation among t terms holds one step later too.
    *newest = from_fn(|place| if place == 0 { 0.0 } else { basis[T - 1][place - 1] });
    has_short_row::<T>(basis, bar) || has_short_sum::<T>(basis, bar)
}

impl Sieve {
    pub(super) fn new(modulus: u128, max_dimension: usize) -> Self {
        let ideals = (2..=max_dimension).map(|t| best_possible(t, modulus as f64).powi(2)).collect();
        Self { modulus, ideals }
    }

    /// Whether the multiplier has been shown to have a merit below `bar`.
    pub(super) fn rejects(&self, multiplier: u64, bar: f64) -> bool {
        let multiplier = u64::try_from(self.modulus).map_or(multiplier, |modulus| multiplier % modulus);
        if bar < LEAST_BAR || multiplier == 0 {
            return false;
        }
        let mut bars = self.ideals.iter().map(|ideal| ideal * bar * bar * WITH_SLACK);
        let mut basis = self.in_the_plane(multiplier);
        let first_bar = bars.next().unwrap_or(0.0);
        let is_short = |row: &Vector| dot::<2>(row, row) < first_bar;
        if basis[..2].iter().any(is_short) || has_short_row::<2>(&mut basis, first_bar) {
            return true;
        }
        let mut newest = third_row(&basis, multiplier);
        let later = [
            has_short_row_with::<3>,
            has_short_row_with::<4>,
            has_short_row_with::<5>,
            has_short_row_with::<6>,
            has_short_row_with::<7>,
            has_short_row_with::<8>,
        ];
        later.iter().zip(bars).any(|(has_short_row, bar)| has_short_row(&mut basis, &mut newest, bar))
    }

    /// A basis of the pairs with x + a·y = 0, by Euclid's algorithm. One row is too long for doubles only if the other
    /// is very short.
    fn in_the_plane(&self, multiplier: u64) -> Basis {
        // Each remainder is its factor times the multiplier.
        let (mut earlier, mut earlier_factor) = ((self.modulus - u128::from(multiplier)) as u64, -1.0);
        let (mut later, mut later_factor) = (multiplier, 1.0f64);
        while later as f64 > later_factor.abs() {
            let quotient = earlier / later;
            (earlier, later) = (later, earlier % later);
            (earlier_factor, later_factor) = (later_factor, earlier_factor - quotient as f64 * later_factor);
        }
        let mut basis = Basis::default();
        basis[0][..2].copy_from_slice(&[-(earlier as f64), earlier_factor]);
        basis[1][..2].copy_from_slice(&[-(later as f64), later_factor]);
        basis
    }
}

/// (0, -a, 1), less the nearest vector of the plane. That is worked modulo 2^64, which holds the short result.
fn third_row(plane: &Basis, multiplier: u64) -> Vector {
    let [[x0, y0, ..], [x1, y1, ..], ..] = *plane;
    let scale = multiplier as f64 / (x0 * y1 - x1 * y0);
    let [first, second] = [x1 * scale, -x0 * scale].map(|times| nearest_whole(times) as i64);
    let taken = |one: f64, other: f64| first.wrapping_mul(one as i64).wrapping_add(second.wrapping_mul(other as i64));
    let mut row = Vector::default();
    row[0] = taken(x0, x1).wrapping_neg() as f64;
    row[1] = taken(y0, y1).wrapping_add_unsigned(multiplier).wrapping_neg() as f64;
    row[2] = 1.0;
    row
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::lattice::spectral_of_multiplier;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(3000))]

        #[test]
        fn only_a_merit_below_the_bar_is_rejected(
            modulus in prop_oneof![2..300u128, 300..1u128 << 33, 1u128 << 33..1 << 64, Just(1 << 64)],
            multiplier: u64,
            shift in prop_oneof![Just(0), 0..64u32],
            dimensions in 2..=MAX_DIMENSION,
        ) {
            let multiplier = multiplier >> shift;
            let merit = spectral_of_multiplier(&multiplier.into(), &modulus.into(), dimensions).unwrap().merit();
            let sieve = Sieve::new(modulus, dimensions);
            prop_assert!(!sieve.rejects(multiplier, merit));
            if dimensions <= 3 && u128::from(multiplier) % modulus != 0 {
                prop_assert!(sieve.rejects(multiplier, (1.5 * merit).max(2.0 * LEAST_BAR)));
            }
        }
    }
}
