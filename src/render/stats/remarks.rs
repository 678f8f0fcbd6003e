//! The sentences that go under a table of results.

use super::percent;
use crate::number::wording::probability;
use crate::render::{counted, hanging, joined};
use crate::stats::{FALSE_ALARM, Outcome, Report, Test};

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
pub(super) fn unlike_textbooks(report: &Report) -> impl Iterator<Item = String> {
    let note = |applies: fn(&Outcome) -> bool, advice: &str| {
        let tests =
            joined(report.outcomes.iter().filter(|outcome| applies(outcome)).map(|outcome| &outcome.test), ", ");
        (!tests.is_empty()).then(|| format!("{tests}: {advice}"))
    };
    let could_keep_cells = |outcome: &Outcome| {
        outcome.test.parameters().any(|parameter| parameter == ("merge", 0.0))
            && outcome.evidence.as_ref().is_some_and(|evidence| evidence.has_merged_sparse_cells)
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

/// `generator` is the words of the one that was tested, if one was.
pub(crate) fn beyond_strong(generator: Option<&str>) -> String {
    let limits = "This battery is a quick look at the leading bits, and passing it does not show that a generator is good. \
                  The big suites, such as TestU01, PractRand and dieharder, do far more. They can be fed by:";
    format!("{}  wordsize generate {} --format raw32", hanging("", limits), generator.unwrap_or("GEN"))
}
