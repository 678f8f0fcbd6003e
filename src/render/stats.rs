//! Statistical and spectral results, as text and JSON.

use num_traits::ToPrimitive;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::table::Table;
use super::{Listed, compact, counted, hanging, in_full, joined, strings};
use crate::lattice::Spectrum;
use crate::stats::{FALSE_ALARM, Judgement, Outcome, Report};

pub(crate) fn probability(p: f64) -> String {
    match p {
        ..1e-300 => "0".to_owned(),
        ..0.0001 => format!("{p:.1e}"),
        _ => format!("{p:.4}"),
    }
}

/// About five figures.
pub(crate) fn figure(value: f64) -> String {
    match value.abs() {
        1e9.. => format!("{value:.4e}"),
        100.0.. => format!("{value:.2}"),
        1.0.. => format!("{value:.4}"),
        _ => format!("{value:.6}"),
    }
}

pub(crate) fn verdict(judgement: Judgement, symbol: &str) -> &'static str {
    match judgement {
        Judgement::Pass => "pass",
        Judgement::Suspect => "suspect",
        Judgement::Fail => "FAIL",
        Judgement::FailLow if matches!(symbol, "chi-square" | "D") => "FAIL: too even",
        Judgement::FailLow => "FAIL: too low",
        Judgement::NotRun => "not run",
    }
}

pub(crate) fn table(report: &Report) -> Table {
    let rows = report.outcomes.iter().map(|outcome| {
        let [symbol, statistic, df, p] = outcome.evidence.as_ref().map_or([""; 4].map(str::to_owned), |evidence| {
            let df = evidence.df.map_or("-".to_owned(), |df| df.to_string());
            [evidence.symbol.to_owned(), figure(evidence.statistic), df, probability(evidence.p_value)]
        });
        let verdict = verdict(report.judge(outcome), &symbol).to_owned();
        [outcome.test.to_string(), symbol, statistic, df, p, verdict]
    });
    Table::new(["test", "statistic", "value", "df", "p (upper)", "verdict"]).with_rows(rows)
}

/// The notes on the sample, then those on tests, with each said once.
pub(crate) fn notes(report: &Report) -> Vec<String> {
    let mut shared: Vec<(&String, Vec<String>)> = Vec::new();
    for outcome in &report.outcomes {
        for note in &outcome.notes {
            match shared.iter_mut().find(|(known, _)| *known == note) {
                Some((_, tests)) => tests.push(outcome.test.to_string()),
                None => shared.push((note, vec![outcome.test.to_string()])),
            }
        }
    }
    report
        .notes
        .iter()
        .cloned()
        .chain(shared.into_iter().map(|(note, tests)| format!("{}: {note}", tests.join(", "))))
        .collect()
}

pub(crate) fn summary(report: &Report) -> String {
    if report.tests_run() == 0 {
        return format!("No test could be made on {}.", counted(report.count, "number"));
    }
    format!(
        "{} of {} failed, on {}. A test fails below {} in either tail, so that a perfect source fails a whole run only 1 or 2 times in {}.",
        report.failures(),
        counted(report.tests_run(), "test"),
        counted(report.count, "number"),
        probability(report.threshold()),
        1.0 / FALSE_ALARM
    )
}

pub(crate) fn text(report: &Report, with_counts: bool) -> String {
    let mut text = format!("{}\n", table(report));
    for (test, evidence) in report
        .outcomes
        .iter()
        .filter(|_| with_counts)
        .filter_map(|outcome| Some((&outcome.test, outcome.evidence.as_ref()?)))
    {
        let cells = evidence.observed.iter().zip(&evidence.expected).zip(1..);
        let rows =
            cells.map(|((observed, expected), cell)| [format!("{cell}"), observed.to_string(), figure(*expected)]);
        text += &format!("{test}\n{}\n", Table::new(["cell", "observed", "expected"]).with_rows(rows));
    }
    text + &joined(notes(report).iter().map(|note| hanging("note: ", note, 100)), "")
        + &hanging("", &summary(report), 100)
}

/// A whole number prints with no point.
fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 2f64.powi(53) { (value as i64).into() } else { value.into() }
}

/// There may be millions of counts, so they are written as they come and not made into values first.
pub(crate) fn json(report: &Report) -> impl Serialize {
    #[derive(Serialize)]
    struct Whole<'a, R> {
        count: u64,
        failures: usize,
        threshold: f64,
        notes: &'a [String],
        results: R,
    }
    let results = Listed::new(report.outcomes.iter().map(|outcome| outcome_json(report, outcome)));
    Whole {
        count: report.count,
        failures: report.failures(),
        threshold: report.threshold(),
        notes: &report.notes,
        results,
    }
}

fn outcome_json<'a>(report: &Report, outcome: &'a Outcome) -> impl Serialize + use<'a> {
    #[derive(Serialize)]
    struct WithCounts<'a, O> {
        #[serde(flatten)]
        rest: Value,
        observed: O,
        expected: &'a [f64],
    }
    let evidence = outcome.evidence.as_ref();
    let rest = json!({
        "test": outcome.test.name(),
        "parameters": Map::from_iter(outcome.test.parameters().map(|(name, value)| (name.to_owned(), number(value)))),
        "symbol": evidence.map(|evidence| evidence.symbol),
        "statistic": evidence.map(|evidence| evidence.statistic),
        "df": evidence.and_then(|evidence| evidence.df),
        "p_value": evidence.map(|evidence| evidence.p_value),
        "lower_tail": evidence.map(|evidence| evidence.lower_tail),
        "verdict": match report.judge(outcome) {
            Judgement::Pass => "pass",
            Judgement::Suspect => "suspect",
            Judgement::Fail => "fail",
            Judgement::FailLow => "fail-low",
            Judgement::NotRun => "not-run",
        },
        "notes": outcome.notes,
    });
    let (observed, expected) = evidence.map_or((&[][..], &[][..]), |evidence| (&evidence.observed, &evidence.expected));
    WithCounts { rest, observed: Listed::new(observed.iter().copied().map(number)), expected }
}

pub(crate) fn lattice_modulus(spectrum: &Spectrum) -> String {
    match &spectrum.modulus / &spectrum.lattice_modulus {
        share if share == 1u8.into() => format!("{}, the whole modulus", in_full(&spectrum.lattice_modulus)),
        share => format!(
            "{}, which is m/{1}: the sequence keeps to 1 value in {1}",
            in_full(&spectrum.lattice_modulus),
            compact(&share)
        ),
    }
}

pub(crate) fn spectral_table(spectrum: &Spectrum) -> Table {
    let rows = spectrum.dimensions.iter().map(|dimension| {
        let apart = format!("{:.2e}", dimension.nu_squared.to_f64().unwrap_or(f64::MAX).sqrt().recip());
        [
            dimension.t.to_string(),
            dimension.nu_squared.to_string(),
            dimension.planes.to_string(),
            apart,
            format!("{:.4}", dimension.merit),
            format!("({})", joined(&dimension.vector, ", ")),
        ]
    });
    Table::new(["t", "nu^2", "planes", "apart", "merit", "shortest vector"]).with_rows(rows)
}

pub(crate) fn spectral_json(spectrum: &Spectrum) -> Value {
    let dimensions = spectrum.dimensions.iter().map(|dimension| {
        json!({
            "t": dimension.t,
            "nu_squared": dimension.nu_squared.to_string(),
            "vector": strings(&dimension.vector),
            "planes": dimension.planes.to_string(),
            "merit": dimension.merit,
        })
    });
    json!({
        "multiplier": spectrum.multiplier.to_string(),
        "modulus": spectrum.modulus.to_string(),
        "lattice_modulus": spectrum.lattice_modulus.to_string(),
        "merit": spectrum.merit(),
        "dimensions": Vec::from_iter(dimensions),
    })
}
