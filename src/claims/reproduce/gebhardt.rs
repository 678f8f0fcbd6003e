//! Gebhardt's theorem, his guess at the shuffled period, and his 198 chi-squares.

use std::num::NonZeroUsize;

use super::Status::{self, Confirmed, Erratum, Replicated};
use super::generators::{IBM704_BITS, fibonacci, length_of, numbers, period_of, tested};
use super::{Entry, Finding, ibm_theorems, list, row, seeds};
use crate::Result;
use crate::claims::Theorem;
use crate::generator::{Gebhardt, Recipe, Slot};
use crate::stats::evidence::pearson_sum;
use crate::stats::{Evidence, FALSE_ALARM, Fractions, Test, Trigger};

pub(super) const CLAIMS: &[Entry] = &[
    ("gebhardt-period", Confirmed, || {
        ibm_theorems::theorem(&[Theorem::FibonacciBinary], 1, "3\u{b7}2^(k-1), if a term is odd")
    }),
    ("gebhardt-shuffled-period", Erratum, shuffled_period),
    ("gebhardt-table", Replicated, table),
];

/// His generator, with its table of 16.
fn shuffle(bits: u32, seed: [u64; 2], slot: Slot) -> Recipe {
    const SLOTS: NonZeroUsize = NonZeroUsize::new(16).unwrap();
    Recipe::of(Gebhardt::new(fibonacci(bits, seed), SLOTS, slot))
}

fn shuffled_period() -> Result<Finding> {
    let (mut rows, mut longer, mut half) = (Vec::new(), 0, 0);
    for bits in (6..=16).step_by(2) {
        let plain = length_of(&Recipe::of(fibonacci(bits, [0, 1])))?;
        let shuffled = period_of(&shuffle(bits, [0, 1], Slot::High))?;
        longer += usize::from(shuffled.length > plain);
        half += usize::from(&shuffled.length * 2u8 == plain);
        rows.push(row![bits, plain, shuffled.length, shuffled.tail]);
    }
    let computed = format!("larger on {longer} of 6 words, and just half on {half}: the table forgets its past");
    Ok(Finding::new("probably much larger than the Fibonacci period", computed, Status::of(longer > 0)).with(
        "Proved, from the seed 0, 1 with the top four bits picking the slot",
        "k|Fibonacci period|shuffled period|tail",
        rows,
    ))
}

/// What the paper gives for its test of all 198 probabilities, and the upper 10% level that it is held to.
const PRINTED_SUMMARY: f64 = 13.2;
const LIMIT: f64 = 14.7;

/// The nine runs, with each one's 22 results. A run takes two seeds, and the first is made odd.
fn runs(slot: Slot) -> Result<Vec<Vec<Evidence>>> {
    let tests = Test::battery("gebhardt")?;
    let run = |(run, seeds): (usize, &[u64])| {
        let source = numbers(&shuffle(IBM704_BITS, [seeds[0] | 1, seeds[1]], slot))?;
        let trigger = [None, Some(Trigger::Small), Some(Trigger::Close)][run / 3];
        tested(&tests, trigger.into_iter().fold(source, Fractions::after).take(128_000))
    };
    seeds::from_pi(18).chunks(2).enumerate().map(run).collect()
}

/// The 198 probabilities, summed up as the paper does.
struct Summary {
    /// How many fall in each tenth from 0 to 1.
    tenths: [f64; 10],
    chi_square: f64,
    tails: String,
    /// Those that would be significant even among so many.
    significant: usize,
}

impl Summary {
    fn of(runs: &[Vec<Evidence>]) -> Self {
        let areas: Vec<f64> = runs.iter().flatten().map(|found| found.p_value).collect();
        let mut tenths = [0.0; 10];
        areas.iter().for_each(|area| tenths[((area * 10.0) as usize).min(9)] += 1.0);
        let above = |level: f64| areas.iter().filter(|&&area| area > level).count();
        let below = |level: f64| areas.iter().filter(|&&area| area < level).count();
        let least = FALSE_ALARM / (2 * areas.len()) as f64;
        Self {
            tenths,
            chi_square: pearson_sum(&tenths, &[areas.len() as f64 / 10.0; 10]),
            tails: format!(
                "{} low at 5% ({} at 1%), {} high at 5% ({} at 1%)",
                above(0.95),
                above(0.99),
                below(0.05),
                below(0.01)
            ),
            significant: below(least) + above(1.0 - least),
        }
    }
}

/// The paper does not say which four bits pick the slot. It is judged on the middle ones, and the others are shown.
fn table() -> Result<Finding> {
    let middle = runs(Slot::Middle)?;
    let summaries = [
        ("middle", Summary::of(&middle)),
        ("high", Summary::of(&runs(Slot::High)?)),
        ("low", Summary::of(&runs(Slot::Low)?)),
    ];
    let [(_, ours), (_, high), (_, low)] = &summaries;
    let finding = Finding::new(
        format!(
            "the 198 probabilities, in 10 cells, give chi-square {PRINTED_SUMMARY}, against a limit of {LIMIT}; \
             11 low at 5% (4 at 1%), 3 high at 5% (0 at 1%)"
        ),
        format!(
            "chi-square {:.1} if middle bits pick the slot ({:.1} with the top four, {:.1} with the bottom four); {}",
            ours.chi_square, high.chi_square, low.chi_square, ours.tails
        ),
        Status::replicated(ours.chi_square < LIMIT && ours.significant == 0),
    );
    let rows = Test::battery("gebhardt")?.into_iter().enumerate().map(|(index, test)| {
        let cells = middle.iter().map(|run| format!("{:.1} ({:.0})", run[index].statistic, 100.0 * run[index].p_value));
        let name = test.parameters().next().map(|(name, value)| format!("{}, {name} {value}", test.name()));
        name.into_iter().chain(cells).collect()
    });
    let title = format!(
        "Chi-square (per cent chance of more) on 35 bits. Runs 4-6 follow a small number, and 7-9 two close ones. \
         The {}: two for each run, with the first made odd",
        seeds::RULE
    );
    let others = summaries.iter().map(|(index, summary)| {
        row![index, list(summary.tenths), format!("{:.1}", summary.chi_square), summary.significant]
    });
    Ok(finding.with(title, "test|1|2|3|4|5|6|7|8|9", rows).with(
        "His summary test, for each choice of the four bits that pick the slot",
        "bits|probabilities in each tenth|chi-square|significant among 198",
        others,
    ))
}
