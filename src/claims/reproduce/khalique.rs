//! Khalique and Abouammoh's three tables. They print no constants or seeds, so these are ours.

use super::Status::{self, Erratum, Replicated};
use super::{Entry, Finding, numbers, row, tested};
use crate::Result;
use crate::stats::Evidence;
use crate::stats::evidence::chi_square_tails;

pub(super) const CLAIMS: &[Entry] = &[
    ("khalique-tables", Replicated, tables),
    ("khalique-superiority", Erratum, superiority),
    ("khalique-misprints", Erratum, misprints),
];

/// The title, the generator, and the printed range of the uniformity chi-square.
const TABLES: [(&str, &str, [f64; 2]); 3] = [
    ("Table 1: an ordinary generator", "lcg -m 2^16+1 -a 75 -c 1", [1.86, 17.7]),
    ("Table 2: GGUBS", "minstd0", [7.6599, 10.9993]),
    ("Table 3: the modified method", "khalique -m 2^10-3 -a 65", [0.1, 0.74]),
];
const PRINTED_MODIFIED: [f64; 10] = [0.28, 0.24, 0.10, 0.46, 0.30, 0.24, 0.18, 0.74, 0.14, 0.14];

fn samples(generator: &str) -> Result<Vec<Vec<Evidence>>> {
    (1..=10)
        .map(|sample| Ok(tested("khalique", numbers(&format!("{generator} --seed {}", 97 * sample))?.take(1000))?.1))
        .collect()
}

fn extremes(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::MAX, f64::MIN], |[least, most], value| [least.min(value), most.max(value)])
}

fn tables() -> Result<Finding> {
    let (mut finding, mut ranges) = (Finding::new("", "", Replicated), Vec::new());
    for (title, generator, _) in TABLES {
        let samples = samples(generator)?;
        ranges.push(extremes(samples.iter().map(|sample| sample[0].statistic)));
        let rows = samples.iter().map(|sample| {
            let z = |lag: &Evidence| (lag.statistic - lag.expected[0]) / (13.0f64 / 144.0 / 1000.0).sqrt();
            let serial = sample[6..].iter().map(|lag| z(lag).powi(2)).sum();
            sample[..6].iter().map(|found| found.statistic).chain([serial]).map(|value| format!("{value:.4}")).collect()
        });
        finding =
            finding.with(format!("{title}, as {generator}"), "uniformity|frequency|gap|coupon|K-S D|runs|serial", rows);
    }
    let shown = |ranges: &[[f64; 2]]| {
        format!(
            "uniformity chi-squares {}",
            super::list(ranges.iter().map(|[least, most]| format!("{least:.2} to {most:.2}")))
        )
    };
    let status = Status::replicated(ranges[2][1] < ranges[0][0].min(ranges[1][0]));
    Ok(Finding { printed: shown(&TABLES.map(|(.., range)| range)), computed: shown(&ranges), status, ..finding })
}

fn superiority() -> Result<Finding> {
    let printed = PRINTED_MODIFIED.map(|statistic| chi_square_tails(statistic, 9).0);
    let ours: Vec<_> = samples(TABLES[2].1)?.into_iter().map(|mut sample| sample.swap_remove(0)).collect();
    let too_even = |areas: &mut dyn Iterator<Item = f64>| areas.filter(|&area| area < 0.001).count();
    let counts = [too_even(&mut printed.into_iter()), too_even(&mut ours.iter().map(|found| found.lower_tail))];
    let computed = format!(
        "{} of their 10 and {} of ours fail in the lower tail: 1000 draws from 1021 states are too even",
        counts[0], counts[1]
    );
    let rows = (0..10).map(|at| {
        row![
            PRINTED_MODIFIED[at],
            format!("{:.1e}", printed[at]),
            format!("{:.2}", ours[at].statistic),
            format!("{:.1e}", ours[at].lower_tail)
        ]
    });
    let finding =
        Finding::new("smaller chi-squares show the modified method to be better", computed, Status::of(counts[0] == 0));
    Ok(finding.with("Uniformity, on 9 degrees of freedom", "printed|chance of less|ours|chance of less", rows))
}

fn misprints() -> Result<Finding> {
    let coupon =
        extremes([137.636, 2.5489, 3.7917, 1.8304, 8.8204, 8.8187, 7.7630, 4.9134, 2.1348, 13.1840].into_iter())[1];
    let distance =
        extremes([0.0035, 0.0041, 0.0027, 0.0036, 0.0042, 0.6032, 0.0058, 0.0045, 0.0030, 0.0059].into_iter())[1];
    let terms = super::outputs("minstd0", 10_000)?;
    let as_printed = terms.windows(2).map(|pair| (pair[0] as f64 - pair[1] as f64) / 2f64.powi(31)).sum::<f64>() / 1e4;
    let as_product = tested("autocorrelation", numbers("minstd0")?.take(10_000))?.1[0].statistic;
    // Greenwood's chance that the n-th digit completes the set, and the same sum as our copy has it.
    let sum = |from: u64, n: i32| {
        (from..=8)
            .map(|j| {
                statrs::function::factorial::binomial(9, j) * (-1f64).powi(j as i32) * (9.0 - j as f64).powi(n - 1)
            })
            .sum::<f64>()
    };
    let (garbled, right) = (1e13 * sum(1, 12), sum(0, 12) / 1e11);
    let rows = [
        (coupon == 13.7636, row!["Table 1, the largest coupon value", 13.7636, coupon]),
        (distance == 0.0058, row!["Table 3, the largest D", 0.0058, distance]),
        (
            (as_printed - 0.25).abs() < 0.02,
            row![
                "the serial statistic, centred on 0.25",
                format!("{as_printed:.4} with its minus"),
                format!("{as_product:.4} with a product")
            ],
        ),
        (
            (0.0..=1.0).contains(&garbled),
            row!["the chance of a full set at the 12th digit", format!("{garbled:.1e}"), format!("{right:.5}")],
        ),
    ];
    let wrong = rows.iter().filter(|(holds, _)| !holds).count();
    let finding = Finding::new(
        "two maxima and two formulas, as our copy reads",
        format!("{wrong} of the 4 are inconsistent; the slips may be the scan's"),
        Status::of(wrong == 0),
    );
    Ok(finding.with("As our copy reads", "what|printed|computed", rows.map(|(_, row)| row)))
}
