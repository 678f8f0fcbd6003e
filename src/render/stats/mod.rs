//! Statistical and spectral results, as text.

use num_traits::ToPrimitive;

use super::table::Table;
use super::{compact, counted, hanging, in_full, joined};
use crate::lattice::Spectrum;
pub(crate) use crate::number::wording::{figure, probability};
use crate::stats::{Decision, FALSE_ALARM, Judgement, Outcome, Report};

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

/// A level as a percentage, with no trace of binary rounding.
pub(crate) fn percent(level: f64) -> String {
    let rounded: f64 = format!("{:.10e}", 100.0 * level).parse().expect("it is a number as Rust writes one");
    format!("{rounded}%")
}

/// The bound past which a statistic is rejected, or both of them.
fn critical_values(decision: &Decision) -> String {
    let upper = figure(decision.critical_value);
    match decision.lower_critical_value.map(|lower| (figure(lower), figure(-lower))) {
        Some((_, mirrored)) if mirrored == upper => format!("\u{b1}{upper}"),
        Some((lower, _)) => format!("{lower} and {upper}"),
        None => upper,
    }
}

/// The symbol, the statistic and its degrees of freedom.
fn statistic(outcome: &Outcome) -> [String; 3] {
    outcome.evidence.as_ref().map_or_else(Default::default, |evidence| {
        let df = evidence.df.map_or("-".to_owned(), |df| df.to_string());
        [evidence.symbol.to_owned(), figure(evidence.statistic), df]
    })
}

fn decisions(report: &Report) -> Table {
    let rows = report.outcomes.iter().map(|outcome| {
        let [symbol, value, df] = statistic(outcome);
        let [critical, p, decision] = outcome.decision.map_or(["", "", "not run"].map(str::to_owned), |decision| {
            let word = if decision.rejects { "REJECT" } else { "do not reject" };
            [critical_values(&decision), probability(decision.p_value), word.to_owned()]
        });
        [outcome.test.to_string(), symbol, value, critical, df, p, decision]
    });
    Table::new(["test", "statistic", "value", "critical", "df", "p", "decision"]).with_rows(rows)
}

pub(crate) fn table(report: &Report) -> Table {
    if report.alpha().is_some() {
        return decisions(report);
    }
    let rows = report.outcomes.iter().map(|outcome| {
        let [symbol, value, df] = statistic(outcome);
        let p = outcome.evidence.as_ref().map(|evidence| probability(evidence.p_value)).unwrap_or_default();
        let verdict = verdict(report.judge(outcome), &symbol).to_owned();
        [outcome.test.to_string(), symbol, value, df, p, verdict]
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
    let (failures, tests) = (report.failures(), counted(report.tests_run(), "test"));
    let numbers = counted(report.count, "number");
    let Some(level) = report.alpha().map(percent) else {
        return format!(
            "{failures} of {tests} failed, on {numbers}. A test fails below {} in either tail, so that a perfect source \
             fails a whole run only 1 or 2 times in {}.",
            probability(report.threshold()),
            1.0 / FALSE_ALARM
        );
    };
    let decided = format!("{failures} of {tests} rejected at the {level} level, on {numbers}.");
    if report.tests_run() == 1 {
        return decided;
    }
    format!("{decided} Each is judged on its own, and rejects a perfect source up to about {level} of the time.")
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
