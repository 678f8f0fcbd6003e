//! The results of statistical tests, as text.

pub(crate) mod explain;
mod remarks;
mod tables;

use std::fmt;

use serde::Serialize;

use super::{hanging, joined, page};
use crate::number::wording::shortly;
use crate::stats::Report;
use explain::{Explanation, USUAL_LEVEL};
use remarks::unlike_textbooks;
pub(crate) use remarks::{beyond_strong, notes, summary};
use tables::counts;
pub(crate) use tables::table;

/// A level as a percentage, with no trace of binary rounding.
pub(crate) fn percent(level: f64) -> String {
    let rounded: f64 = format!("{:.10e}", 100.0 * level).parse().expect("it is a number as Rust writes one");
    format!("{rounded}%")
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
            f.write_str(&hanging("failed: ", &format!("{test}: {seen}.")))?;
            f.write_str(&page::command("  to see it: ", picture, page::width()))?;
        }
        let mut notes = notes(report);
        if report.alpha().is_some() || !self.working.is_empty() {
            notes.extend(unlike_textbooks(report));
        }
        if report.alpha().is_none() && !self.working.is_empty() {
            let level = percent(USUAL_LEVEL);
            notes
                .push(format!("the working uses the usual {level} level; give --alpha for the verdicts to use it too"));
        }
        notes.iter().try_for_each(|note| f.write_str(&hanging("note: ", note)))?;
        f.write_str(&hanging("", &summary(report)))?;
        self.caveat.iter().try_for_each(|caveat| writeln!(f, "{caveat}"))
    }
}
