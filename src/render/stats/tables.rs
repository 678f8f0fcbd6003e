//! The table of results, and that of one test's counts.

use crate::number::wording::{figure, probability};
use crate::render::table::Table;
use crate::stats::{Decision, Evidence, Judgement, Outcome, Report};

fn verdict(judgement: Judgement, symbol: &str) -> &'static str {
    match judgement {
        Judgement::Pass => "pass",
        Judgement::Suspect => "suspect",
        Judgement::Fail => "FAIL",
        Judgement::FailLow if matches!(symbol, "chi-square" | "D") => "FAIL: too even",
        Judgement::FailLow => "FAIL: too low",
        Judgement::NotRun => "not run",
    }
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

/// The column of symbols gives way first, where the page is narrow.
pub(crate) fn table(report: &Report) -> Table {
    let full = table_with(report, |cell| cell);
    if full.fits() {
        return full;
    }
    table_with(report, |cell| match cell {
        "statistic" => "stat",
        "chi-square" => "\u{3c7}\u{b2}",
        other => other,
    })
}

fn table_with(report: &Report, written: fn(&str) -> &str) -> Table {
    let headings: &[&str] = match report.alpha() {
        Some(_) => &["statistic", "value", "critical", "df", "p", "decision"],
        None => &["statistic", "value", "df", "p (upper)", "verdict"],
    };
    let counts_differ = report.outcomes.iter().any(|outcome| outcome.count != report.count);
    let rows = report.outcomes.iter().map(|outcome| {
        let count = counts_differ.then(|| outcome.count.to_string());
        let rest = columns(report, outcome).into_iter().map(move |cell| written(&cell).to_owned());
        std::iter::once(outcome.test.to_string()).chain(count).chain(rest)
    });
    let headings = headings.iter().map(|heading| written(heading));
    Table::new(["test"].into_iter().chain(counts_differ.then_some("numbers")).chain(headings)).with_rows(rows)
}

/// The cells are numbered as in a picture, with what they stand for where that says more.
pub(super) fn counts(evidence: &Evidence) -> Table {
    let cells = evidence.observed.len();
    let is_named = (0..cells).any(|cell| evidence.cell_name(cell) != (cell + 1).to_string());
    let columns = if is_named { 4 } else { 3 };
    let row = |cell: usize| {
        let (observed, expected) = (evidence.observed[cell].to_string(), figure(evidence.expected[cell]));
        [(cell + 1).to_string(), observed, expected, evidence.cell_name(cell)].into_iter().take(columns)
    };
    Table::new(&["cell", "observed", "expected", "of"][..columns]).with_rows((0..cells).map(row))
}
