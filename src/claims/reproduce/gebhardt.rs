//! Gebhardt's theorem, his guess at the shuffled period, and his 198 chi-squares.

use super::Status::{self, Confirmed, Erratum, Replicated};
use super::{Entry, Finding, ibm_theorems, length_of, numbers, period_of, row, tested};
use crate::Result;
use crate::claims::Theorem;
use crate::stats::{Evidence, FALSE_ALARM, Fractions, Test, Trigger};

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

/// The nine runs, with each one's 22 results.
fn runs(index: &str) -> Result<Vec<Vec<Evidence>>> {
    let run = |run: usize| {
        let source = numbers(&format!("gebhardt --machine ibm704 --index {index} --seed 5^13+{run},3^21"))?;
        let trigger = [None, Some(Trigger::Small), Some(Trigger::Close)][run / 3];
        Ok(tested("gebhardt", trigger.into_iter().fold(source, Fractions::after).take(128_000))?.1)
    };
    (0..9).map(run).collect()
}

/// The values in each tail as the paper counts them, and how many are significant among so many.
fn tails(runs: &[Vec<Evidence>]) -> (String, usize) {
    let count =
        |range: std::ops::Range<f64>| runs.iter().flatten().filter(|found| range.contains(&found.p_value)).count();
    let (all, low, high) =
        (count(0.0..2.0), [0.95, 0.99].map(|from| count(from..2.0)), [0.05, 0.01].map(|to| count(0.0..to)));
    let least = FALSE_ALARM / (2 * all) as f64;
    (
        format!("{all} values: {} low at 5% ({} at 1%), {} high at 5% ({} at 1%)", low[0], low[1], high[0], high[1]),
        all - count(least..1.0 - least),
    )
}

fn table() -> Result<Finding> {
    let middle = runs("middle")?;
    let summaries = [("middle", tails(&middle)), ("high", tails(&runs("high")?)), ("low", tails(&runs("low")?))];
    let [(_, (counts, significant)), (_, (_, high)), (_, (_, low))] = &summaries;
    let computed = format!(
        "{counts}; {significant} significant, if middle bits pick the slot ({high} with the top four, {low} with the bottom four)"
    );
    let finding = Finding::new(
        "198 values: 11 low at 5% (4 at 1%), 3 high at 5% (0 at 1%); none significant",
        computed,
        Status::replicated(*significant == 0),
    );
    let rows = Test::list("gebhardt")?.into_iter().enumerate().map(|(index, test)| {
        let cells = middle.iter().map(|run| format!("{:.1} ({:.0})", run[index].statistic, 100.0 * run[index].p_value));
        let name = test.parameters().next().map(|(name, value)| format!("{}, {name} {value}", test.name()));
        name.into_iter().chain(cells).collect()
    });
    let title =
        "Chi-square (per cent chance of more) on 35 bits. Runs 4-6 follow a small number, and 7-9 two close ones";
    let others = summaries.iter().map(|(index, (counts, significant))| row![index, counts, significant]);
    Ok(finding.with(title, "test|1|2|3|4|5|6|7|8|9", rows).with(
        "The paper does not say which four bits pick the slot",
        "bits|tails|significant",
        others,
    ))
}
