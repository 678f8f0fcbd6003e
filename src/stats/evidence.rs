//! A statistic with its tail areas, and the counts behind it.

use std::f64::consts::TAU;

use super::cell_names::CellNames;
use super::law::{Law, Tails};
use super::working::Working;
use crate::number::wording::figure;
use crate::text::counted;

/// Cochran's rule: a cell that expects fewer is merged with its neighbours.
const LEAST_EXPECTED: f64 = 5.0;

const PEARSON: &str = "the sum of (O - E)^2/E";

/// What a test measured.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Evidence {
    /// What the statistic is: `chi-square`, `z`, `D`, `r` or `C`, or the name of a count.
    pub symbol: &'static str,
    /// Its value.
    pub statistic: f64,
    /// The degrees of freedom, where there are any.
    pub df: Option<u64>,
    /// The chance of a statistic at least this large.
    pub p_value: f64,
    /// The chance of one at least this small.
    pub lower_tail: f64,
    /// The counts, after any merging; or the one quantity that was measured.
    pub observed: Vec<f64>,
    /// What chance would give for each.
    pub expected: Vec<f64>,
    #[serde(skip)]
    pub(super) law: Law,
    #[serde(skip)]
    pub(super) note: Option<String>,
    /// The counts before merging.
    #[serde(skip)]
    pub(crate) counts: Vec<u64>,
    /// For each cell after merging, the first of those before it that went into it. Empty if none was merged.
    #[serde(skip)]
    pub(super) merged_from: Vec<u32>,
    /// Some of those that were merged had a chance of their own, and so could have been kept apart.
    #[serde(skip)]
    pub(crate) has_merged_sparse_cells: bool,
    #[serde(skip)]
    pub(super) cells: CellNames,
    /// The standard deviation of the one quantity that was measured.
    #[serde(skip)]
    pub(super) deviation: Option<f64>,
    #[serde(skip)]
    pub(crate) working: Working,
    /// What an extreme statistic means here, where more can be said than the test's usual symptom.
    #[serde(skip)]
    pub(super) seen: Option<String>,
    /// The points were found to lie on a few planes, in so many dimensions.
    #[serde(skip)]
    pub(crate) planes_in: Option<usize>,
}

/// What is done with a cell that expects too few. One that has no chance at all is merged either way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sparse {
    Merged,
    Kept,
}

fn is_sparse(expected: f64) -> bool {
    expected < LEAST_EXPECTED - 1e-9
}

pub(super) fn note_on_sparse(expected: &[f64]) -> Option<String> {
    let sparse = expected.iter().filter(|&&count| is_sparse(count)).count();
    let cells = counted(sparse, "cell");
    (sparse > 0).then(|| format!("fewer than 5 are expected in {cells}, so the p-value is rough"))
}

pub(crate) fn pearson_sum(observed: &[f64], expected: &[f64]) -> f64 {
    observed.iter().zip(expected).map(|(observed, expected)| (observed - expected).powi(2) / expected).sum()
}

pub(super) fn too_few(what: &str) -> String {
    format!("the sample is too small: it has too few {what}")
}

impl Evidence {
    pub(super) fn new(symbol: &'static str, statistic: f64, law: Law) -> Self {
        let Tails { lower: lower_tail, upper: p_value } = law.tails(statistic);
        Self {
            symbol,
            statistic,
            df: None,
            p_value,
            lower_tail,
            observed: Vec::new(),
            expected: Vec::new(),
            law,
            note: None,
            counts: Vec::new(),
            merged_from: Vec::new(),
            has_merged_sparse_cells: false,
            cells: CellNames::default(),
            deviation: None,
            working: Working::default(),
            seen: None,
            planes_in: None,
        }
    }

    /// The same, where the statistic comes from one quantity that has this mean and variance by chance.
    pub(super) fn measuring(self, observed: f64, mean: f64, variance: f64) -> Self {
        Self { observed: vec![observed], expected: vec![mean], deviation: Some(variance.sqrt()), ..self }
    }

    /// One quantity that is near enough normal.
    pub(super) fn normal(observed: f64, mean: f64, variance: f64) -> Self {
        Self::new("z", (observed - mean) / variance.sqrt(), Law::STANDARD_NORMAL).measuring(observed, mean, variance)
    }

    pub(super) fn quadratic_form(statistic: f64, df: usize, observed: Vec<f64>, expected: Vec<f64>) -> Self {
        let df = df as u64;
        Self { df: Some(df), observed, expected, ..Self::new("chi-square", statistic, Law::ChiSquare { df }) }
    }

    /// Pearson's test of cells as they stand, on `df` degrees of freedom.
    pub(super) fn pearson(observed: Vec<f64>, expected: Vec<f64>, df: usize) -> Self {
        // Counts are whole, so even a perfect fit has this chance, which the smooth curve would put at 0.
        let total: f64 = observed.iter().sum();
        let perfect = (((TAU * total).ln() - expected.iter().map(|cell| (TAU * cell).ln()).sum::<f64>()) / 2.0).exp();
        let fit = Self::quadratic_form(pearson_sum(&observed, &expected), df, observed, expected);
        Self { lower_tail: fit.lower_tail.max(perfect.min(1.0)), working: Working::of(PEARSON), ..fit }
    }

    /// Pearson's test of counts of `what`.
    pub(super) fn chi_square(
        counts: &[u64],
        probabilities: impl IntoIterator<Item = f64>,
        sparse: Sparse,
        what: &str,
    ) -> Result<Self, String> {
        let total = counts.iter().sum::<u64>() as f64;
        let (mut observed, mut expected, mut open, mut possible) = (Vec::new(), Vec::new(), (0.0, 0.0), 0);
        let mut merged_from = vec![0];
        for (next, (&count, probability)) in (1..).zip(counts.iter().zip(probabilities)) {
            open = (open.0 + count as f64, open.1 + total * probability);
            possible += usize::from(probability > 0.0);
            if !is_sparse(open.1) || (sparse == Sparse::Kept && open.1 > 0.0) {
                observed.push(open.0);
                expected.push(open.1);
                merged_from.push(next);
                open = (0.0, 0.0);
            }
        }
        if possible < 2 {
            return Err("left out: all the values that the numbers can take fall in one of its cells".to_owned());
        }
        let df = observed.len().checked_sub(1).filter(|&df| df > 0).ok_or_else(|| too_few(what))?;
        observed[df] += open.0;
        expected[df] += open.1;
        merged_from.truncate(if df + 1 < counts.len() { df + 1 } else { 0 });
        let note = (4 * (df + 1) < possible)
            .then(|| format!("the sample is small: {possible} cells were merged into {}", df + 1))
            .or_else(|| note_on_sparse(&expected));
        let has_merged_sparse_cells = df + 1 < possible;
        Ok(Self {
            note,
            counts: counts.to_vec(),
            merged_from,
            has_merged_sparse_cells,
            ..Self::pearson(observed, expected, df)
        })
    }

    /// The quantities that the statistic was worked out from, by name: `d_plus` and `d_minus` for `ks`, and so on.
    pub fn details(&self) -> impl Iterator<Item = (&'static str, f64)> {
        self.working.quantities.iter().map(|quantity| (quantity.key, quantity.value))
    }

    /// What one of the observed counts is a count of, such as `[0.1, 0.2)` or `two pairs`.
    ///
    /// # Panics
    /// If there is no such count.
    pub fn cell_name(&self, cell: usize) -> String {
        assert!(cell < self.observed.len(), "there is no cell {cell}");
        let Some(&first) = self.merged_from.get(cell) else { return self.cells.name(cell..=cell, self.observed.len()) };
        let next = self.merged_from.get(cell + 1).map_or(self.counts.len(), |&next| next as usize);
        self.cells.name(first as usize..=next - 1, self.counts.len())
    }

    /// Whether cells that expected too few were joined to their neighbours.
    pub(crate) fn has_merged_cells(&self) -> bool {
        !self.merged_from.is_empty()
    }

    /// A value of the statistic, as it is printed. A count has no point.
    pub(crate) fn printed(&self, statistic: f64) -> String {
        if self.law.is_of_a_count() { statistic.to_string() } else { figure(statistic) }
    }

    /// Whether the statistic is Pearson's sum over the counts.
    pub(crate) fn is_pearsons(&self) -> bool {
        self.working.formula == PEARSON
    }

    /// How far each observed value is from what was expected, in standard deviations. A count's is taken as the root of
    /// what it expects, as in Pearson's sum.
    pub(crate) fn deviations(&self) -> impl Iterator<Item = f64> {
        let pairs = self.observed.iter().zip(&self.expected);
        pairs.map(|(observed, expected)| (observed - expected) / self.deviation.unwrap_or(expected.sqrt()))
    }
}
