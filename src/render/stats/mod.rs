//! The results of statistical tests, as text.

pub(crate) mod explain;

use std::fmt;

use serde::Serialize;

use super::table::Table;
use super::{counted, hanging, joined};
use crate::number::wording::shortly;
pub(crate) use crate::number::wording::{figure, probability};
use crate::stats::{Decision, FALSE_ALARM, Judgement, Outcome, Report};
use explain::{Explanation, USUAL_LEVEL};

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

/// What each test that failed has seen.
pub(crate) fn findings(report: &Report) -> Vec<String> {
    let finding = |outcome: &Outcome| Some(format!("{}: {}.", outcome.test, report.finding(outcome)?));
    report.outcomes.iter().filter_map(finding).collect()
}

/// A test that failed, with what it saw and the command that draws that.
#[derive(Serialize)]
pub(crate) struct Failure {
    pub(crate) test: String,
    pub(crate) seen: String,
    pub(crate) picture: String,
}

/// A report, with as much beside it as was asked for.
#[derive(Serialize)]
pub(crate) struct Results<'a> {
    #[serde(flatten)]
    pub(crate) report: &'a Report,
    pub(crate) findings: Vec<Failure>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) working: Vec<Explanation>,
    #[serde(skip)]
    pub(crate) has_counts: bool,
    /// A line for the quantities behind each statistic.
    #[serde(skip)]
    pub(crate) has_details: bool,
}

impl fmt::Display for Results<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = self.report;
        self.working.iter().try_for_each(|explanation| explanation.fmt(f))?;
        writeln!(f, "{}", table(report))?;
        let run = || report.outcomes.iter().filter_map(|outcome| Some((&outcome.test, outcome.evidence.as_ref()?)));
        for (test, evidence) in run().filter(|_| self.has_counts) {
            let cells = evidence.observed.iter().zip(&evidence.expected).zip(1..);
            let rows =
                cells.map(|((observed, expected), cell)| [format!("{cell}"), observed.to_string(), figure(*expected)]);
            writeln!(f, "{test}\n{}", Table::new(["cell", "observed", "expected"]).with_rows(rows))?;
        }
        for (test, evidence) in run().filter(|_| self.has_details) {
            let quantities = &evidence.working.quantities;
            let stated = quantities.iter().map(|quantity| format!("{} = {}", quantity.symbol, shortly(quantity.value)));
            if !quantities.is_empty() {
                writeln!(f, "{test}: {}", joined(stated, ", "))?;
            }
        }
        for Failure { test, seen, picture } in &self.findings {
            writeln!(f, "{}  to see it: {picture}", hanging("failed: ", &format!("{test}: {seen}."), 100))?;
        }
        let mut notes = notes(report);
        let is_coursework = report.alpha().is_some() || !self.working.is_empty();
        let coarse = report.outcomes.iter().filter(|outcome| is_coursework && outcome.allows_for_grain);
        if let tests @ [_, ..] = &Vec::from_iter(coarse.map(|outcome| &outcome.test))[..] {
            let advice =
                "textbooks make no allowance for how few values the numbers can take; --continuous does as they do";
            notes.push(format!("{}: {advice}", joined(tests, ", ")));
        }
        if report.alpha().is_none() && !self.working.is_empty() {
            let level = percent(USUAL_LEVEL);
            notes.push(format!(
                "the working is at the usual {level}. Give --alpha to have the verdicts and the exit status follow it"
            ));
        }
        notes.iter().try_for_each(|note| f.write_str(&hanging("note: ", note, 100)))?;
        f.write_str(&hanging("", &summary(report), 100))
    }
}
