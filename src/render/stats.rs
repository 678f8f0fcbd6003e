//! Statistical and spectral results, as text.

use num_traits::ToPrimitive;

use super::table::Table;
use super::{compact, counted, hanging, in_full, joined};
use crate::lattice::Spectrum;
pub(crate) use crate::number::wording::{figure, probability};
use crate::stats::{FALSE_ALARM, Judgement, Report};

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
