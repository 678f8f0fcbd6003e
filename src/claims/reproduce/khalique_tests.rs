//! The seven statistics of Khalique and Abouammoh's section 4, with the degrees of freedom that head their columns.

use statrs::function::factorial::binomial;

use super::generators::{autocorrelations, numbers, outputs, tested};
use crate::Result;
use crate::generator::Recipe;
use crate::stats::evidence::pearson_sum;
use crate::stats::{Test, test};
use crate::word::low_u64;

pub(super) const COUNT: usize = 1000;
/// Each column's name and degrees of freedom. D has none.
pub(super) const COLUMNS: [(&str, Option<u64>); 7] = [
    ("uniformity", Some(9)),
    ("frequency", Some(9)),
    ("gap", Some(19)),
    ("coupon", Some(8)),
    ("K-S D", None),
    ("runs", Some(6)),
    ("serial", Some(5)),
];

/// One row of a table. Every frequency that the paper prints is a multiple of 0.005, so it took two digits a number.
pub(super) fn row_of(generator: &Recipe) -> Result<[f64; 7]> {
    let modulus = low_u64(generator.output_size().modulus());
    let words = outputs(generator, COUNT)?;
    let digits: Vec<usize> =
        words.iter().map(|word| (word * 100 / modulus) as usize).flat_map(|two| [two / 10, two % 10]).collect();
    let tests = [vec![Test::of(&test::ks::KIND)], autocorrelations(1..=5)].concat();
    let found = tested(&tests, numbers(generator)?.take(COUNT as u64))?;
    // Their scale for z is garbled in our copy, so this is the right one.
    let deviation = (13.0 / 144.0 / COUNT as f64).sqrt();
    let serial = found[1..].iter().map(|lag| ((lag.statistic - 0.25) / deviation).powi(2)).sum();
    let leading: Vec<usize> = digits.iter().copied().step_by(2).collect();
    Ok([
        evenness(&leading),
        evenness(&digits),
        gaps(&digits),
        coupons(&digits),
        found[0].statistic,
        runs_up(&words),
        serial,
    ])
}

fn evenness(digits: &[usize]) -> f64 {
    let mut counts = [0.0; 10];
    digits.iter().for_each(|&digit| counts[digit] += 1.0);
    pearson_sum(&counts, &[digits.len() as f64 / 10.0; 10])
}

/// Gaps between two identical digits, of 0 to 18 and longer.
fn gaps(digits: &[usize]) -> f64 {
    const LONGEST: usize = 19;
    let (mut counts, mut seen_at) = ([0.0; LONGEST + 1], [None; 10]);
    for (at, &digit) in digits.iter().enumerate() {
        if let Some(before) = seen_at[digit].replace(at) {
            counts[(at - before - 1).min(LONGEST)] += 1.0;
        }
    }
    let total: f64 = counts.iter().sum();
    let chance = |gap: usize| 0.9f64.powi(gap as i32) * if gap == LONGEST { 1.0 } else { 0.1 };
    pearson_sum(&counts, &Vec::from_iter((0..=LONGEST).map(|gap| total * chance(gap))))
}

/// Greenwood's sum, from the term `from`, for a set that is completed by its n-th digit.
pub(super) fn greenwood_sum(from: u64, n: i32) -> f64 {
    (from..=8).map(|j| binomial(9, j) * (-1f64).powi(j as i32) * (9.0 - j as f64).powi(n - 1)).sum()
}

/// The sets that take 12 to 20 digits to complete, among all that are completed.
fn coupons(digits: &[usize]) -> f64 {
    let (mut lengths, mut held, mut length) = (Vec::new(), 0u16, 0);
    for digit in digits {
        (held, length) = (held | 1 << digit, length + 1);
        if held.count_ones() == 10 {
            lengths.push(length);
            (held, length) = (0, 0);
        }
    }
    let observed = (12..=20).map(|n| lengths.iter().filter(|&&length| length == n).count() as f64);
    let expected = (12..=20).map(|n| lengths.len() as f64 * greenwood_sum(0, n) / 10f64.powi(n - 1));
    pearson_sum(&Vec::from_iter(observed), &Vec::from_iter(expected))
}

/// Levene and Wolfowitz's test of runs up of 1 to 5 and longer, with the constants of Knuth, "The Art of Computer
/// Programming", 3.3.2 G.
fn runs_up(words: &[u64]) -> f64 {
    const CHANCES: [f64; 6] = [1.0 / 6.0, 5.0 / 24.0, 11.0 / 120.0, 19.0 / 720.0, 29.0 / 5040.0, 1.0 / 840.0];
    const WEIGHTS: [[f64; 6]; 6] = [
        [4529.4, 9044.9, 13568.0, 18091.0, 22615.0, 27892.0],
        [9044.9, 18097.0, 27139.0, 36187.0, 45234.0, 55789.0],
        [13568.0, 27139.0, 40721.0, 54281.0, 67852.0, 83685.0],
        [18091.0, 36187.0, 54281.0, 72414.0, 90470.0, 111_580.0],
        [22615.0, 45234.0, 67852.0, 90470.0, 113_262.0, 139_476.0],
        [27892.0, 55789.0, 83685.0, 111_580.0, 139_476.0, 172_860.0],
    ];
    let n = words.len() as f64;
    let mut excess = CHANCES.map(|chance| -n * chance);
    words.chunk_by(|before, after| before < after).for_each(|run| excess[run.len().min(6) - 1] += 1.0);
    let weighted = |row: &[f64; 6]| row.iter().zip(excess).map(|(weight, excess)| weight * excess).sum::<f64>();
    WEIGHTS.iter().zip(excess).map(|(row, excess)| excess * weighted(row)).sum::<f64>() / (n - 6.0)
}

#[cfg(test)]
mod tests {
    /// On a good generator each chi-square has about its degrees of freedom as its mean. The coupon cells do not
    /// add up to the whole, so that column has nearly 9.
    #[test]
    #[ignore = "slow"]
    fn each_column_has_the_mean_that_it_should() {
        let row = |seed: u64| super::row_of(&super::super::generators::preset("ranmar", &[seed]).unwrap()).unwrap();
        let rows: Vec<_> = (1..=500).map(row).collect();
        for (column, mean) in [(0, 9.0), (1, 9.0), (2, 19.0), (3, 8.8), (5, 6.0), (6, 5.0)] {
            let found = rows.iter().map(|row| row[column]).sum::<f64>() / 500.0;
            assert!((found / mean - 1.0f64).abs() < 0.2, "{}: {found}", super::COLUMNS[column].0);
        }
    }
}
