//! Gebhardt's theorem, his guess at the shuffled period, and his 198 chi-squares.

use super::Status::{self, Confirmed, Erratum, Replicated};
use super::{Entry, Finding, ibm_theorems, length_of, numbers, period_of, row, tested};
use crate::Result;
use crate::claims::Theorem;
use crate::stats::{FALSE_ALARM, Test, Trigger};

pub(super) const CLAIMS: &[Entry] = &[
    ("gebhardt-period", Confirmed, || {
        ibm_theorems::theorem(&[Theorem::FibonacciBinary], 1, "3\u{b7}2^(k-1), if a term is odd")
    }),
    ("gebhardt-shuffled-period", Erratum, shuffled_period),
    ("gebhardt-table", Replicated, table),
];

fn shuffled_period() -> Result<Finding> {
    let (mut rows, mut longer, mut half) = (Vec::new(), 0, 0);
    for bits in (6..=16).step_by(2) {
        let (plain, shuffled) =
            (length_of(&format!("fibonacci --bits {bits}"))?, period_of(&format!("gebhardt --bits {bits}"))?);
        longer += usize::from(shuffled.length > plain);
        half += usize::from(&shuffled.length * 2u8 == plain);
        rows.push(row![bits, plain, shuffled.length, shuffled.tail]);
    }
    let computed = format!("larger on {longer} of 6 words, and just half on {half}: the table forgets its past");
    Ok(Finding::new("probably much larger than the Fibonacci period", computed, Status::of(longer > 0)).with(
        "Walked",
        "k|Fibonacci period|shuffled period|tail",
        rows,
    ))
}

fn table() -> Result<Finding> {
    let mut rows: Vec<_> =
        Test::list("gebhardt")?.iter().map(|test| row![test.to_string().replace(":group=10", "")]).collect();
    let mut areas = Vec::new();
    for run in 1..=9usize {
        let source = numbers(&format!("gebhardt --machine ibm704 --seed 5^13+{run},3^21"))?;
        let trigger = [None, Some(Trigger::Small), Some(Trigger::Close)][(run - 1) / 3];
        let (_, evidence) = tested(
            "gebhardt",
            trigger.into_iter().fold(source, |source, trigger| source.after(trigger)).take(128_000),
        )?;
        rows.iter_mut()
            .zip(&evidence)
            .for_each(|(row, found)| row.push(format!("{:.1} ({:.0})", found.statistic, 100.0 * found.p_value)));
        areas.extend(evidence.iter().map(|found| found.p_value));
    }
    let count = |range: std::ops::Range<f64>| areas.iter().filter(|area| range.contains(area)).count();
    let (low, high) = ([0.95, 0.99].map(|from| count(from..2.0)), [0.05, 0.01].map(|to| count(0.0..to)));
    let computed = format!(
        "{} values: {} low at 5% ({} at 1%), {} high at 5% ({} at 1%)",
        areas.len(),
        low[0],
        low[1],
        high[0],
        high[1]
    );
    let least = FALSE_ALARM / (2 * areas.len()) as f64;
    let finding = Finding::new(
        "198 values: 11 low at 5% (4 at 1%), 3 high at 5% (0 at 1%); none significant",
        computed,
        Status::replicated(count(least..1.0 - least) == 198),
    );
    let title = "Chi-square (per cent chance of more), on 35 bits, with the top four picking the slot. Runs 4-6 follow a small number, and 7-9 two close ones";
    Ok(finding.with(title, "test|1|2|3|4|5|6|7|8|9", rows))
}
