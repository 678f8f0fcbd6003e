//! How far a sample's grain could move a statistic, where a test does not allow for it exactly.
//!
//! A bias that is nothing in a hundred numbers is decisive in a million, so it is kept as a function of their count,
//! in standard deviations of the statistic.

/// From here a note warns of the grain.
pub(super) const NOTICEABLE: f64 = 0.2;
/// From here a good source would fail too often, and the test is left out.
pub(super) const DECISIVE: f64 = 0.5;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sway {
    per_number: f64,
    per_root: f64,
}

impl Sway {
    /// For a statistic that is moved by this many deviations times the root of the count.
    pub(super) fn normal(per_root: f64) -> Self {
        Self { per_root, ..Self::default() }
    }

    /// For a chi-square on `cells` cells, whose mean each number raises by `rise`.
    pub(super) fn chi_square(rise: f64, cells: usize) -> Self {
        // Doubled, since a raised mean lengthens the upper tail too.
        Self { per_number: 2.0 * rise / (2.0 * cells.saturating_sub(1).max(1) as f64).sqrt(), ..Self::default() }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self { per_number: self.per_number + other.per_number, per_root: self.per_root + other.per_root }
    }

    pub(super) fn at(self, count: u64) -> f64 {
        self.per_number * count as f64 + self.per_root * (count as f64).sqrt()
    }
}

/// The mean square of the relative differences between `chances` and equal ones.
pub(super) fn unevenness(chances: &[f64]) -> f64 {
    let cells = chances.len() as f64;
    chances.iter().map(|chance| (chance * cells - 1.0).powi(2)).sum::<f64>() / cells
}
