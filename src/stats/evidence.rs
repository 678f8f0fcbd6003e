//! A statistic with its tail areas, and the counts behind it.

use std::f64::consts::{SQRT_2, TAU};

use statrs::function::erf::erfc;
use statrs::function::gamma::{gamma_lr, gamma_ur};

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
    pub(super) note: Option<String>,
    /// The counts before merging.
    #[serde(skip)]
    pub(crate) counts: Vec<u64>,
}

/// The lower and upper tail areas of chi-square.
pub(crate) fn chi_square_tails(statistic: f64, df: u64) -> (f64, f64) {
    let (shape, half) = (df as f64 / 2.0, statistic / 2.0);
    if half > 0.0 && half.is_finite() {
        (gamma_lr(shape, half), gamma_ur(shape, half))
    } else {
        (f64::from(half > 0.0), f64::from(half <= 0.0))
    }
}

pub(crate) fn pearson_sum(observed: &[f64], expected: &[f64]) -> f64 {
    observed.iter().zip(expected).map(|(observed, expected)| (observed - expected).powi(2) / expected).sum()
}

pub(super) fn too_few(what: &str) -> String {
    format!("the sample is too small: it has too few {what}")
}

impl Evidence {
    pub(super) fn new(symbol: &'static str, statistic: f64, (lower_tail, p_value): (f64, f64)) -> Self {
        let (observed, expected, counts) = (Vec::new(), Vec::new(), Vec::new());
        Self { symbol, statistic, df: None, p_value, lower_tail, observed, expected, note: None, counts }
    }

    /// One quantity that is near enough normal.
    pub(super) fn normal(observed: f64, mean: f64, variance: f64) -> Self {
        let z = (observed - mean) / variance.sqrt();
        let tails = (erfc(-z / SQRT_2) / 2.0, erfc(z / SQRT_2) / 2.0);
        Self { observed: vec![observed], expected: vec![mean], ..Self::new("z", z, tails) }
    }

    pub(super) fn quadratic_form(statistic: f64, df: usize, observed: Vec<f64>, expected: Vec<f64>) -> Self {
        let tails = chi_square_tails(statistic, df as u64);
        Self { df: Some(df as u64), observed, expected, ..Self::new("chi-square", statistic, tails) }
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
