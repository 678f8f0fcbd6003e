//! The shortest vector of a small integer lattice: LLL reduction, then a search that misses nothing.
//!
//! Vectors and their dot products are exact. Doubles only steer, and the search allows for their error.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, NumAssignRef, NumRef, ToPrimitive};

pub(super) const MAX_DIMENSION: usize = 8;

/// A row is short enough when no coefficient passes this. Just 1/2 could take turns for ever, in doubles.
const SHORT_ENOUGH: f64 = 0.51;
/// Lovász's constant: two rows change places if that takes more than a tenth off a squared length.
const LOVASZ: f64 = 0.9;
/// What the search adds to its bound, for the error in the doubles.
const WITH_SLACK: f64 = 1.0 + 1e-6;

pub(super) type Basis<T> = Vec<Vec<T>>;

trait Integer: Clone + Ord + NumRef + NumAssignRef + ToPrimitive + FromPrimitive + Into<BigInt> {}

impl<T: Clone + Ord + NumRef + NumAssignRef + ToPrimitive + FromPrimitive + Into<BigInt>> Integer for T {}

fn dot<T: Integer>(left: &[T], right: &[T]) -> T {
    left.iter().zip(right).fold(T::zero(), |sum, (a, b)| sum + a.clone() * b)
}

fn add_multiple<T: Integer>(vector: &mut [T], times: f64, other: &[T]) {
    let times = T::from_f64(times).expect("a coefficient is finite, and no larger than the entries");
    vector.iter_mut().zip(other).for_each(|(entry, other)| *entry += &(times.clone() * other));
}

/// Gram and Schmidt's coefficients, with the squared lengths on the diagonal.
#[derive(Default)]
struct Orthogonal([[f64; MAX_DIMENSION]; MAX_DIMENSION]);

impl Orthogonal {
    fn update<T: Integer>(&mut self, basis: &[Vec<T>], row: usize) {
        for column in 0..=row {
            let product = dot(&basis[row], &basis[column]);
            // The narrow conversion is a single instruction.
            let product = product.to_i64().map_or_else(|| product.to_f64().unwrap_or(f64::MAX), |small| small as f64);
            let rest = product - (0..column).map(|k| self.0[row][k] * self.0[column][k] * self.0[k][k]).sum::<f64>();
            self.0[row][column] = if column == row { rest } else { rest / self.0[column][column] };
        }
    }

    /// Takes from a row the nearest multiples of those above. A long row needs several rounds, 50 bits at a time.
    fn shorten<T: Integer>(&mut self, basis: &mut [Vec<T>], row: usize) {
        self.update(basis, row);
        while self.0[row][..row].iter().any(|coefficient| coefficient.abs() > SHORT_ENOUGH) {
            let (above, own) = basis.split_at_mut(row);
            for column in (0..row).rev() {
                let times = self.0[row][column].round();
                if times != 0.0 {
                    add_multiple(&mut own[0], -times, &above[column]);
                    (0..column).for_each(|k| self.0[row][k] -= times * self.0[column][k]);
                }
            }
            self.update(basis, row);
        }
    }
}

struct Search<'a, T> {
    basis: &'a [Vec<T>],
    orthogonal: &'a Orthogonal,
    coefficients: [f64; MAX_DIMENSION],
    shortest: Vec<T>,
    /// Its squared length.
    least: T,
    /// No longer vector is looked at.
    bound: f64,
}

impl<T: Integer> Search<'_, T> {
    /// Tries every coefficient for the rows below `rows` that could keep the length within the bound.
    fn descend(&mut self, rows: usize, used: f64) {
        let Some(row) = rows.checked_sub(1) else {
            let mut vector = vec![T::zero(); self.basis.len()];
            self.basis.iter().zip(self.coefficients).for_each(|(row, times)| add_multiple(&mut vector, times, row));
            let length = dot(&vector, &vector);
            if !length.is_zero() && length < self.least {
                self.bound = self.bound.min(used * WITH_SLACK);
                self.least = length;
                self.shortest = vector;
            }
            return;
        };
        let gram = &self.orthogonal.0;
        let centre: f64 =
            -(rows..self.basis.len()).map(|above| self.coefficients[above] * gram[above][row]).sum::<f64>();
        let reach = ((self.bound - used).max(0.0) / gram[row][row]).sqrt();
        // A vector and its negative are the same family of planes.
        let first = if used == 0.0 { 0 } else { (centre - reach).ceil() as i64 };
        for times in first..=(centre + reach).floor() as i64 {
            self.coefficients[row] = times as f64;
            self.descend(row, used + (times as f64 - centre).powi(2) * self.orthogonal.0[row][row]);
        }
    }
}

/// What [`reduce`] finds.
pub(super) struct Reduced {
    /// The last row, as it was when first shortened against the others.
    pub(super) newest: Vec<BigInt>,
    pub(super) shortest: Vec<BigInt>,
}

fn solve<T: Integer>(basis: &mut Basis<T>) -> Reduced {
    let last = basis.len() - 1;
    let mut orthogonal = Orthogonal::default();
    (0..last).for_each(|row| orthogonal.update(basis, row));
    orthogonal.shorten(basis, last);
    let newest = basis[last].clone();
    let mut row = last;
    while row <= last {
        orthogonal.shorten(basis, row);
        let gram = &orthogonal.0;
        if row > 0 && gram[row][row] < (LOVASZ - gram[row][row - 1].powi(2)) * gram[row - 1][row - 1] {
            basis.swap(row, row - 1);
            row -= 1;
        } else {
            row += 1;
        }
    }
    let mut search = Search {
        basis,
        orthogonal: &orthogonal,
        coefficients: [0.0; MAX_DIMENSION],
        shortest: basis[0].clone(),
        least: dot(&basis[0], &basis[0]),
        bound: orthogonal.0[0][0] * WITH_SLACK,
    };
    search.descend(last + 1, 0.0);
    let widened = |vector: Vec<T>| vector.into_iter().map(Into::into).collect();
    Reduced { newest: widened(newest), shortest: widened(search.shortest) }
}

/// Reduces a basis whose rows are already reduced but for the last.
pub(super) fn reduce(basis: &mut Basis<BigInt>) -> Reduced {
    // Entries of 50 bits leave ample room for their dot products.
    let narrow = |row: &Vec<BigInt>| row.iter().map(|entry| entry.to_i128().filter(|_| entry.bits() <= 50)).collect();
    let Some(mut small) = basis.iter().map(narrow).collect::<Option<Basis<i128>>>() else { return solve(basis) };
    let found = solve(&mut small);
    basis.iter_mut().flatten().zip(small.into_iter().flatten()).for_each(|(entry, value)| *entry = value.into());
    found
}
