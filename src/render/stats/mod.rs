//! The results of statistical tests, as text.

pub(crate) mod explain;

use std::fmt;

use serde::Serialize;

use super::table::Table;
use super::{counted, hanging, joined};
use crate::number::wording::shortly;
pub(crate) use crate::number::wording::{figure, probability};
use crate::stats::{Decision, Evidence, FALSE_ALARM, Judgement, Outcome, Report, Test};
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
fn critical_values(decision: &Decision, evidence: &Evidence) -> String {
    let upper = evidence.printed(decision.critical_value);
    match decision.lower_critical_value {
        Some(lower) if evidence.printed(-lower) == upper => format!("\u{b1}{upper}"),
        Some(lower) => format!("{} and {upper}", evidence.printed(lower)),
        None => upper,
    }
}

/// What follows a test's name in its row.
fn columns(report: &Report, outcome: &Outcome) -> Vec<String> {
    let Some(evidence) = &outcome.evidence else {
        let blanks = if report.alpha().is_some() { 5 } else { 4 };
        return [vec![String::new(); blanks], vec![verdict(Judgement::NotRun, "").to_owned()]].concat();
    };
    let (symbol, statistic) = (evidence.symbol.to_owned(), evidence.printed(evidence.statistic));
    let df = evidence.df.map_or("-".to_owned(), |df| df.to_string());
    let Some(decision) = &outcome.decision else {
        let verdict = verdict(report.judge(outcome), &symbol).to_owned();
        return vec![symbol, statistic, df, probability(evidence.p_value), verdict];
    };
    let word = if decision.rejects { "REJECT" } else { "do not reject" };
    vec![symbol, statistic, critical_values(decision, evidence), df, probability(decision.p_value), word.to_owned()]
}

pub(crate) fn table(report: &Report) -> Table {
    let headings: &[&str] = match report.alpha() {
        Some(_) => &["statistic", "value", "critical", "df", "p", "decision"],
        None => &["statistic", "value", "df", "p (upper)", "verdict"],
    };
    let counts_differ = report.outcomes.iter().any(|outcome| outcome.count != report.count);
    let rows = report.outcomes.iter().map(|outcome| {
        let count = counts_differ.then(|| outcome.count.to_string());
        std::iter::once(outcome.test.to_string()).chain(count).chain(columns(report, outcome))
    });
    Table::new(["test"].iter().chain(counts_differ.then_some(&"numbers")).chain(headings)).with_rows(rows)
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

/// What courses more often mean by the name of this test.
fn namesake(test: &Test) -> Option<&'static str> {
    let is_unset = |name| test.parameters().any(|parameter| parameter == (name, 0.0));
    match test.name() {
        "poker" => Some("a hand is several numbers here; for the digits of one number, name digit-poker"),
        "autocorrelation" if is_unset("start") => {
            Some("every pair is taken; for numbers i, i + lag and so on, add :start=i")
        }
        "runs-above-below" if is_unset("sides") => {
            Some("to be given how many lie on each side, add :sides=counted, or name runs-mean")
        }
        _ => None,
    }
}

/// Where a book's answer may differ, with the flag that gives it.
fn unlike_textbooks(report: &Report) -> impl Iterator<Item = String> {
    let note = |applies: fn(&Outcome) -> bool, advice: &str| {
        let tests =
            joined(report.outcomes.iter().filter(|outcome| applies(outcome)).map(|outcome| &outcome.test), ", ");
        (!tests.is_empty()).then(|| format!("{tests}: {advice}"))
    };
    let could_keep_cells = |outcome: &Outcome| {
        outcome.test.parameters().any(|parameter| parameter == ("merge", 0.0))
            && outcome.evidence.as_ref().is_some_and(Evidence::has_merged_cells)
    };
    let of_grain = "textbooks make no allowance for how few values the numbers can take; --continuous does as they do";
    let of_merging = "cells that expect fewer than 5 were merged; --no-merge keeps them apart";
    let namesake = match &report.outcomes[..] {
        [only] => namesake(&only.test).map(|other| format!("{}: {other}", only.test)),
        _ => None,
    };
    [note(|outcome| outcome.allows_for_grain, of_grain), note(could_keep_cells, of_merging), namesake]
        .into_iter()
        .flatten()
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

/// The cells are numbered as in a picture, with what they stand for where that says more.
fn counts(evidence: &Evidence) -> Table {
    let cells = evidence.observed.len();
    let is_named = (0..cells).any(|cell| evidence.cell_name(cell) != (cell + 1).to_string());
    let columns = if is_named { 4 } else { 3 };
    let row = |cell: usize| {
        let (observed, expected) = (evidence.observed[cell].to_string(), figure(evidence.expected[cell]));
        [(cell + 1).to_string(), observed, expected, evidence.cell_name(cell)].into_iter().take(columns)
    };
    Table::new(&["cell", "observed", "expected", "of"][..columns]).with_rows((0..cells).map(row))
}

/// What each test that failed has seen.
pub(crate) fn findings(report: &Report) -> Vec<String> {
    let finding = |outcome: &Outcome| Some(format!("{}: {}.", outcome.test, report.finding(outcome)?));
    report.outcomes.iter().filter_map(finding).collect()
}

/// `generator` is the words of the one that was tested, if one was.
pub(crate) fn beyond_strong(generator: Option<&str>) -> String {
    let limits = "This battery is a quick look at the leading bits, and passing it does not show that a generator is good. \
                  The big suites, such as TestU01, PractRand and dieharder, do far more. They can be fed by:";
    format!("{}  wordsize generate {} --format raw32", hanging("", limits, 100), generator.unwrap_or("GEN"))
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
    /// What these tests cannot show.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) caveat: Option<String>,
}

impl fmt::Display for Results<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = self.report;
        self.working.iter().try_for_each(|explanation| explanation.fmt(f))?;
        writeln!(f, "{}", table(report))?;
        let run = || report.outcomes.iter().filter_map(|outcome| Some((&outcome.test, outcome.evidence.as_ref()?)));
        for (test, evidence) in run().filter(|_| self.has_counts) {
            writeln!(f, "{test}\n{}", counts(evidence))?;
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
        if report.alpha().is_some() || !self.working.is_empty() {
            notes.extend(unlike_textbooks(report));
        }
        if report.alpha().is_none() && !self.working.is_empty() {
            let level = percent(USUAL_LEVEL);
            notes
                .push(format!("the working is at the usual {level}, and the verdicts are not unless --alpha is given"));
        }
        notes.iter().try_for_each(|note| f.write_str(&hanging("note: ", note, 100)))?;
        f.write_str(&hanging("", &summary(report), 100))?;
        self.caveat.iter().try_for_each(|caveat| writeln!(f, "{caveat}"))
    }
}
