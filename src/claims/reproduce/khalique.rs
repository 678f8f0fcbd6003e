//! Khalique and Abouammoh's three tables. They print no constants or seeds, so these are ours.

use super::Status::{self, Erratum, NotReplicated};
use super::generators::{autocorrelations, mixed, numbers, outputs, preset, tested};
use super::khalique_tests::{COLUMNS, greenwood_sum, row_of};
use super::{Entry, Finding, list, row, seeds};
use crate::Result;
use crate::generator::{Congruential, Khalique, Recipe};
use crate::stats::law::chi_square_tails;
use crate::word::{Word, Word64, WordSize};

pub(super) const CLAIMS: &[Entry] = &[
    ("khalique-tables", NotReplicated, tables),
    ("khalique-superiority", Erratum, superiority),
    ("khalique-misprints", Erratum, misprints),
];

#[derive(Clone, Copy)]
struct Table {
    title: &'static str,
    modulus: u64,
    /// From the modulus and a seed.
    generator: fn(u64, u64) -> Result<Recipe>,
}

const TABLES: [Table; 3] = [
    Table {
        title: "Table 1: an ordinary generator, as lcg -m 2^16+1 -a 75 -c 1",
        modulus: (1 << 16) + 1,
        generator: |modulus, seed| Ok(mixed(modulus, 75u8, 1, seed)),
    },
    Table {
        title: "Table 2: GGUBS, as minstd0",
        modulus: (1 << 31) - 1,
        generator: |_, seed| preset("minstd0", &[seed]),
    },
    Table {
        title: "Table 3: the modified method, as khalique -m 2^10-3 -a 65",
        modulus: (1 << 10) - 3,
        generator: |modulus, seed| {
            const SQUARE_DIGITS: u32 = 4;
            let seed = Word64::new(&WordSize::from_modulus(modulus)?, seed)?;
            Khalique::new(Congruential::new(seed.with_u64(65), seed.with_u64(0), seed), SQUARE_DIGITS).map(Recipe::of)
        },
    },
];
const MODIFIED: usize = 2;
const UNIFORMITY: usize = 0;
const RUNS: usize = 5;

/// The ten values of one column, in rising order, and the least and the most as the table gives them.
struct Column {
    values: Vec<f64>,
    range: [f64; 2],
}

impl Column {
    fn of(values: impl Iterator<Item = f64>) -> Self {
        let mut values = Vec::from_iter(values);
        values.sort_by(f64::total_cmp);
        Self { range: [values[0], values[values.len() - 1]], values }
    }

    fn printed(table: usize, column: usize) -> Self {
        let lines = include_str!("khalique-abouammoh.txt").lines().filter(|line| !line.starts_with('#'));
        let figure = |line: &str| line.split(' ').nth(2 + column).and_then(|text| text.parse().ok());
        let figures: Vec<f64> = lines.skip(12 * table).take(12).filter_map(figure).collect();
        Self { range: [figures[10], figures[11]], ..Self::of(figures[..10].iter().copied()) }
    }

    fn median(&self) -> f64 {
        (self.values[4] + self.values[5]) / 2.0
    }

    /// How many pass the upper 1% point.
    fn significant(&self, df: u64) -> usize {
        self.values.iter().filter(|&&value| chi_square_tails(value, df).1 < 0.01).count()
    }

    fn span(&self) -> String {
        format!("{:.4} to {:.4}", self.range[0], self.range[1])
    }
}

/// Ten samples of 1,000, from seeds that are never 0.
fn samples(table: usize) -> Result<Vec<[f64; 7]>> {
    let Table { modulus, generator, .. } = TABLES[table];
    let sample = |seed: u64| row_of(&generator(modulus, 1 + seed % (modulus - 1))?);
    seeds::from_pi(10).into_iter().map(sample).collect()
}

/// The authors sum a column up by its least and its most, and call the method with the smaller values better. So a
/// column is replicated if our median lies in their range.
fn tables() -> Result<Finding> {
    let (mut finding, mut verdicts, mut differing) = (Finding::new("", "", NotReplicated), Vec::new(), Vec::new());
    let (mut printed_runs, mut our_runs) = (0, 0);
    for (table, Table { title, .. }) in TABLES.into_iter().enumerate() {
        let samples = samples(table)?;
        for (column, (name, df)) in COLUMNS.into_iter().enumerate() {
            let (printed, ours) = (Column::printed(table, column), Column::of(samples.iter().map(|row| row[column])));
            let agrees = (printed.range[0]..=printed.range[1]).contains(&ours.median());
            let significant = df.map(|df| [printed.significant(df), ours.significant(df)]);
            if let (RUNS, Some([printed, ours])) = (column, significant) {
                (printed_runs, our_runs) = (printed_runs + printed, our_runs + ours);
            }
            differing.extend((!agrees).then(|| format!("{name} in Table {}", table + 1)));
            verdicts.push(row![
                table + 1,
                name,
                printed.span(),
                ours.span(),
                format!("{:.4}", ours.median()),
                significant.map_or("-".to_owned(), |[printed, ours]| format!("{printed} and {ours}")),
                if agrees { "yes" } else { "no" }
            ]);
        }
        let rows = samples.iter().map(|row| row.iter().map(|value| format!("{value:.4}")).collect());
        let title = format!("{title}. The {}, reduced", seeds::RULE);
        finding = finding.with(title, &COLUMNS.map(|(name, _)| name).join("|"), rows);
    }
    let exceptions = if differing.is_empty() { String::new() } else { format!(", but not {}", list(&differing)) };
    let computed = format!(
        "{} of {} columns replicate{exceptions}. {printed_runs} of their 30 run statistics pass the 1% point, and {our_runs} of ours",
        verdicts.len() - differing.len(),
        verdicts.len()
    );
    let printed = "seven statistics on ten samples of 1,000, from each of three generators".to_owned();
    Ok(Finding { printed, computed, status: Status::replicated(differing.is_empty()), ..finding }.with(
        "A column replicates if our median lies in their range",
        "table|column|printed|ours|our median|past the 1% point|replicates",
        verdicts,
    ))
}

fn superiority() -> Result<Finding> {
    let printed = Column::printed(MODIFIED, UNIFORMITY).values;
    let ours = Column::of(samples(MODIFIED)?.iter().map(|row| row[UNIFORMITY])).values;
    let chance_of_less = |statistic: f64| chi_square_tails(statistic, 9).0;
    let [theirs_even, ours_even] =
        [&printed, &ours].map(|values| values.iter().filter(|&&value| chance_of_less(value) < 0.001).count());
    let computed = format!(
        "{theirs_even} of their 10 and {ours_even} of ours fail in the lower tail: 1000 draws from 1021 states are too even"
    );
    let cells = |value: f64| [format!("{value:.2}"), format!("{:.1e}", chance_of_less(value))];
    let rows = printed.iter().zip(&ours).map(|(&printed, &ours)| [cells(printed), cells(ours)].concat());
    let finding = Finding::new(
        "smaller chi-squares show the modified method to be better",
        computed,
        Status::of(theirs_even == 0),
    );
    Ok(finding.with(
        "Uniformity on 9 degrees of freedom, least first",
        "printed|chance of less|ours|chance of less",
        rows,
    ))
}

fn misprints() -> Result<Finding> {
    let (mut extremes, mut checked) = (Vec::new(), 0);
    for table in 0..TABLES.len() {
        for (column, (name, _)) in COLUMNS.into_iter().enumerate() {
            let printed = Column::printed(table, column);
            let found = Column::of(printed.values.iter().copied()).range;
            for (end, which) in ["minimum", "maximum"].into_iter().enumerate() {
                checked += 1;
                if printed.range[end] != found[end] {
                    extremes.push(row![table + 1, name, which, printed.range[end], found[end]]);
                }
            }
        }
    }
    let ggubs = preset("minstd0", &[1])?;
    let terms = outputs(&ggubs, 10_000)?;
    let with_minus = terms.windows(2).map(|pair| (pair[0] as f64 - pair[1] as f64) / 2f64.powi(31)).sum::<f64>() / 1e4;
    let with_product = tested(&autocorrelations([1]), numbers(&ggubs)?.take(10_000))?[0].statistic;
    let (garbled, right) = (1e13 * greenwood_sum(1, 12), greenwood_sum(0, 12) / 1e11);
    let wrong_formulas = usize::from((with_minus - 0.25).abs() > 0.02) + usize::from(!(0.0..=1.0).contains(&garbled));
    let formulas = [
        row![
            "the serial statistic, centred on 0.25",
            format!("{with_minus:.4} with its minus"),
            format!("{with_product:.4} with a product")
        ],
        row!["the chance of a full set at the 12th digit", format!("{garbled:.1e}"), format!("{right:.5}")],
    ];
    let computed = format!(
        "{} of the {checked} disagree with their columns, and {wrong_formulas} formulas cannot be right; the slips may be the scan's",
        extremes.len()
    );
    let status = Status::of(extremes.is_empty() && wrong_formulas == 0);
    Ok(Finding::new("each column's minimum and maximum, and the formulas, as our copy reads", computed, status)
        .with("Extremes, as our copy reads", "table|column|which|printed|in the column", extremes)
        .with("Formulas, as our copy reads", "what|as printed|as meant", formulas))
}
