//! A statistic with its tail areas, and the counts behind it.

use std::f64::consts::TAU;

use super::law::{Law, Tails};

/// Cochran's rule: a cell that expects fewer is merged with its neighbours.
const LEAST_EXPECTED: f64 = 5.0;

/// What a test measured.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Evidence {
    /// What the statistic is: `chi-square`, `z`, `D`, `r` or `C`.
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
        let (observed, expected, counts) = (Vec::new(), Vec::new(), Vec::new());
        Self { symbol, statistic, df: None, p_value, lower_tail, observed, expected, law, note: None, counts }
    }

    /// One quantity that is near enough normal.
    pub(super) fn normal(observed: f64, mean: f64, variance: f64) -> Self {
        let z = (observed - mean) / variance.sqrt();
        Self { observed: vec![observed], expected: vec![mean], ..Self::new("z", z, Law::STANDARD_NORMAL) }
    }

    pub(super) fn quadratic_form(statistic: f64, df: usize, observed: Vec<f64>, expected: Vec<f64>) -> Self {
        let df = df as u64;
        Self { df: Some(df), observed, expected, ..Self::new("chi-square", statistic, Law::ChiSquare { df }) }
    }

    /// Pearson's test of counts of `what`.
    pub(super) fn chi_square(
        counts: &[u64],
        probabilities: impl IntoIterator<Item = f64>,
        what: &str,
    ) -> Result<Self, String> {
        let total = counts.iter().sum::<u64>() as f64;
        let (mut observed, mut expected, mut open, mut possible) = (Vec::new(), Vec::new(), (0.0, 0.0), 0);
        for (&count, probability) in counts.iter().zip(probabilities) {
            open = (open.0 + count as f64, open.1 + total * probability);
            possible += usize::from(probability > 0.0);
            if open.1 >= LEAST_EXPECTED - 1e-9 {
                observed.push(open.0);
                expected.push(open.1);
                open = (0.0, 0.0);
            }
        }
        if possible < 2 {
            return Err("left out: all the values that the numbers can take fall in one of its cells".to_owned());
        }
        let df = observed.len().checked_sub(1).filter(|&df| df > 0).ok_or_else(|| too_few(what))?;
        observed[df] += open.0;
        expected[df] += open.1;
        // Counts are whole, so even a perfect fit has this chance, which the smooth curve would put at 0.
        let perfect = (((TAU * total).ln() - expected.iter().map(|cell| (TAU * cell).ln()).sum::<f64>()) / 2.0).exp();
        let fit = Self::quadratic_form(pearson_sum(&observed, &expected), df, observed, expected);
        let note = (4 * (df + 1) < possible)
            .then(|| format!("the sample is small: {possible} cells were merged into {}", df + 1));
        Ok(Self { lower_tail: fit.lower_tail.max(perfect), note, counts: counts.to_vec(), ..fit })
    }
}
