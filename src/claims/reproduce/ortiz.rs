//! Ortiz and Deutsch's six tables, and their two small examples.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Status::{self, Confirmed, Erratum, Replicated, Unreproducible};
use super::generators::{numbers, preset, tested};
use super::{Entry, Finding, ibm_statistics, list, row, run_lengths};
use crate::Result;
use crate::generator::Recipe;
use crate::generator::family::acorn;
use crate::number::expression::parse_count;
use crate::stats::evidence::pearson_sum;
use crate::stats::law::chi_square_tails;
use crate::stats::{Evidence, Fractions, Test, test};
use crate::word::RealFormat;

pub(super) const CLAIMS: &[Entry] = &[
    ("ortiz-lcorn", Confirmed, || tables(Subject::Lcorn)),
    ("ortiz-acorn", Confirmed, || tables(Subject::Acorn)),
    ("ortiz-acorni", Confirmed, || tables(Subject::Acorni)),
    ("ortiz-mcorn", Replicated, || tables(Subject::Mcorn)),
    ("ortiz-excel", Unreproducible, || {
        Ok(Finding::new("Tables 1-6 for Excel's generator", "nothing: its sequences had no seed", Unreproducible))
    }),
    ("ortiz-run-examples", Confirmed, run_examples),
    ("ortiz-run-variance", Erratum, run_variance),
];

const PRINTED: &str = include_str!("ortiz-deutsch.txt");

/// The generators in the tables.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Lcorn,
    Acorn,
    Acorni,
    Mcorn,
}

impl Subject {
    fn name(self) -> &'static str {
        match self {
            Self::Lcorn => "lcorn",
            Self::Acorn => "acorn",
            Self::Acorni => "acorni",
            Self::Mcorn => "mcorn",
        }
    }

    /// `seed` is as the tables print it.
    fn seeded(self, seed: &str) -> Result<Recipe> {
        const ACORN_ORDER: usize = 12;
        let whole = || parse_count(seed, 0..=u64::MAX);
        match self {
            Self::Lcorn => preset("lcorn", &[whole()?]),
            Self::Acorni => preset("gslib-acorni", &[whole()?]),
            // The paper does not give its two generators, so these are MacLaren and Marsaglia's own.
            Self::Mcorn => preset("maclaren-marsaglia-1965", &[whole()?; 2]),
            Self::Acorn => {
                let format = RealFormat::named("x87-single")?;
                Ok(acorn::in_reals(format, ACORN_ORDER, vec![format.parse(seed)?])?.into())
            }
        }
    }
}

/// The title, the columns, the places printed, and how near a value must come.
const TABLES: [(&str, &str, usize, f64); 6] = [
    ("Table 1: serial correlation", "h=1|h=2|h=3|h=4|h=5", 5, 1.0e-5),
    ("Table 2: uniformity percentiles", "0-1|0-0.1|0.9-1", 0, 1.0),
    ("Table 3: k-dimensional uniformity percentiles", "k=3|k=4|k=5", 0, 1.0),
    ("Table 4: runs up and down, by length", "runs|1|2|3|4|5|6|7|8", 0, 0.0),
    ("Table 5: runs above and below the median, by length", "runs|1|2|3|4|5|6|7|8|9|10|11|12", 0, 0.0),
    ("Table 6: maximum of k, percentiles", "k=1|k=2|k=3|k=4|k=5", 0, 1.0),
];

/// One sample's row of each table. The paper merges no cells and makes no allowance for grain.
fn rows_of(found: &[Evidence], count: f64) -> [Vec<f64>; 6] {
    let percentile = |counts: &[u64], each: f64| {
        let counts: Vec<f64> = counts.iter().map(|&count| count as f64).collect();
        100.0 * chi_square_tails(pearson_sum(&counts, &vec![each; counts.len()]), counts.len() as u64 - 1).0
    };
    let even = |found: &Evidence| {
        percentile(&found.counts, found.counts.iter().sum::<u64>() as f64 / found.counts.len() as f64)
    };
    let tail = |found: &Evidence| percentile(&found.counts[..100], count / 1000.0);
    let runs = |at: usize| {
        found[at].observed.iter().copied().chain(found[at + 1].counts.iter().map(|&count| count as f64)).collect()
    };
    let correlations = found[..5].iter().map(|lag| lag.statistic).collect();
    [
        correlations,
        vec![even(&found[5]), tail(&found[6]), tail(&found[7])],
        found[8..11].iter().map(even).collect(),
        runs(11),
        runs(13),
        found[15..].iter().map(even).collect(),
    ]
}

/// Whether the authors would mark a value: a correlation past 0.02, or a percentile or a total of runs outside the
/// central 90%. They have no rule for the runs of each length.
fn is_marked(table: u8, column: &str, value: f64, count: f64) -> Option<bool> {
    let is_outside = |mean: f64, variance: f64| (value - mean).abs() > 1.645 * variance.sqrt();
    match (table, column) {
        (1, _) => Some(value.abs() > 0.02),
        (4, "runs") => Some(is_outside((2.0 * count - 1.0) / 3.0, (16.0 * count - 29.0) / 90.0)),
        (5, "runs") => Some(is_outside(count / 2.0, count / 4.0)),
        (4 | 5, _) => None,
        _ => Some(!(5.0..=95.0).contains(&value.round())),
    }
}

/// The authors say that a generator fails a test when most of its nine sequences are marked.
fn judged(finding: Finding, marked: &BTreeMap<(u8, &str), [usize; 2]>) -> Finding {
    let summary = |side: usize| {
        let failed = marked.values().filter(|counts| 2 * counts[side] > 9).count();
        let marks: usize = marked.values().map(|counts| counts[side]).sum();
        (
            failed,
            format!("it fails {failed} of {} columns; {marks} of {} cells are marked", marked.len(), 9 * marked.len()),
        )
    };
    let ((they_fail, printed), (we_fail, computed)) = (summary(0), summary(1));
    let computed = format!("{computed}, with their seeds and MacLaren and Marsaglia's own constants");
    let rows = marked.iter().map(|((table, column), [theirs, ours])| row![table, column, theirs, ours]);
    Finding { printed, computed, status: Status::replicated(they_fail == we_fail), ..finding }.with(
        "Sequences, of nine, outside the authors' limits. They fail a generator when most are",
        "table|column|printed|computed",
        rows,
    )
}

fn tables(subject: Subject) -> Result<Finding> {
    let (name, tests) = (subject.name(), Test::battery("ortiz")?);
    let lines: Vec<Vec<&str>> =
        PRINTED.lines().map(|line| line.split(' ').collect()).filter(|cells: &Vec<_>| cells[1] == name).collect();
    let real = |text: &str| text.parse::<f64>().expect("the table holds numbers");
    let samples = lines.par_iter().filter(|cells| cells[0] == "1").map(|cells| {
        let found = tested(&tests, numbers(&subject.seeded(cells[2])?)?.take(real(cells[3]) as u64))?;
        Ok(((cells[2], cells[3]), rows_of(&found, real(cells[3]))))
    });
    let samples = samples.collect::<Result<BTreeMap<_, _>>>()?;
    let mut finding = Finding::new("", "", Confirmed);
    let mut total = 0;
    let mut misses = Vec::new();
    // For each column that the authors judge, the sequences that they would mark: in their table, and in ours.
    let mut marked = BTreeMap::<(u8, &str), [usize; 2]>::new();
    for (number, (title, columns, places, tolerance)) in (1..).zip(TABLES) {
        let mut rows = Vec::new();
        for cells in lines.iter().filter(|cells| real(cells[0]) == f64::from(number)) {
            let found = &samples[&(cells[2], cells[3])][number as usize - 1];
            for ((printed, found), column) in cells[4..].iter().zip(found).zip(columns.split('|')) {
                let distance = (real(printed) - found).abs();
                misses.extend((distance > tolerance).then(|| {
                    (distance / tolerance, row![number, cells[2], cells[3], column, printed, format!("{found:.2}")])
                }));
                total += 1;
                let marks = [real(printed), *found].map(|value| is_marked(number, column, value, real(cells[3])));
                if let [Some(theirs), Some(ours)] = marks {
                    let counts = marked.entry((number, column)).or_default();
                    *counts = [counts[0] + usize::from(theirs), counts[1] + usize::from(ours)];
                }
            }
            rows.push(cells[2..4].iter().chain(&["printed"]).chain(&cells[4..]).map(|cell| cell.to_string()).collect());
            rows.push(
                row!["", "", "computed"]
                    .into_iter()
                    .chain(found[..cells.len() - 4].iter().map(|value| format!("{value:.places$}")))
                    .collect(),
            );
        }
        finding = finding.with(title, &format!("seed|count||{columns}"), rows);
    }
    if subject == Subject::Mcorn {
        return Ok(judged(finding, &marked));
    }
    // A percentile is printed to a whole point, and a rare one that is under two points off does not overturn a table.
    let status = Status::of(100 * misses.len() < total && misses.iter().all(|(distance, _)| *distance < 2.0));
    let others: String =
        misses.iter().take(5).map(|(_, row)| format!("; Table {} has {} for {}", row[0], row[4], row[5])).collect();
    let finding = Finding {
        printed: format!("{total} cells in Tables 1-6"),
        computed: format!("{} of {total} agree{others}", total - misses.len()),
        status,
        ..finding
    };
    Ok(if misses.is_empty() {
        finding
    } else {
        finding.with(
            "The cells that differ",
            "table|seed|count|column|printed|computed",
            misses.into_iter().map(|(_, row)| row),
        )
    })
}

fn run_examples() -> Result<Finding> {
    let reals = [0.35, 0.56, 0.12, 0.11, 0.84, 0.76, 0.77, 0.45, 0.61, 0.51];
    let tests = [&test::runs_above_below::KIND, &test::runs_up_down::KIND].map(Test::of);
    let totals = tested(&tests, Fractions::of_reals(&reals))?;
    let (sides, steps) =
        (run_lengths(reals.map(|u| u > 0.5)), run_lengths(reals.windows(2).map(|pair| pair[0] < pair[1])));
    let computed = format!(
        "{} about the median: {}; {} up and down: {}",
        totals[0].observed[0],
        list(sides),
        totals[1].observed[0],
        list(steps)
    );
    Ok(Finding::compared("6 about the median: 1, 1, 2, 3, 1, 2; 8 up and down: 1, 2, 1, 1, 1, 1, 1, 1", computed))
}

fn run_variance() -> Result<Finding> {
    let mut totals = Vec::new();
    ibm_statistics::runs_in_all_orders(8, |total| totals.push(total as f64));
    let mean = totals.iter().sum::<f64>() / totals.len() as f64;
    let variance = totals.iter().map(|total| (total - mean).powi(2)).sum::<f64>() / totals.len() as f64;
    let formula = |n: f64| ((16.0 * n - 29.0) / 90.0).sqrt();
    let rows = [(1e4, "6598 to 6736"), (3e4, "19880 to 20120"), (9e4, "59793 to 60207")].map(|(n, printed)| {
        let (centre, reach) = ((2.0 * n - 1.0) / 3.0, 1.645 * formula(n));
        row![n, printed, format!("{:.1} to {:.1}", centre - reach, centre + reach)]
    });
    let computed =
        format!("over all orders of 8 the variance is {variance:.4} and the deviation {:.4}", variance.sqrt());
    let printed = format!("the variance of the runs is \u{221a}((16n-29)/90), or {:.4} at n = 8", formula(8.0));
    Ok(Finding::new(printed, computed, Status::of((variance - formula(8.0)).abs() < 1e-9)).with(
        "The printed intervals take it as the deviation",
        "n|printed|computed",
        rows,
    ))
}
