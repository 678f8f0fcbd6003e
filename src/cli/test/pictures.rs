//! For each test that failed, the command that draws what it saw.

use crate::generator::Recipe;
use crate::render::picture::counts::is_plain_in_a_histogram;
use crate::render::stats::Failure;
use crate::stats::test::spacings;
use crate::stats::{Evidence, Judgement, Outcome, Report};
use crate::teaching::figures::fills_a_lattice;

/// What the tests were given.
pub(super) struct Subject {
    /// The words of the command line that give it again.
    pub(super) words: String,
    /// The generator, if the numbers are its outputs as they come. Only then can their pairs and triples be drawn.
    pub(super) recipe: Option<Recipe>,
    pub(super) is_counts: bool,
}

pub(super) fn failures(report: &Report, subject: &Subject) -> Vec<Failure> {
    let failure = |outcome: &Outcome| {
        let seen = report.finding(outcome)?;
        let is_high = report.judge(outcome) == Judgement::Fail;
        let (kind, flags) = picture(outcome, outcome.evidence.as_ref()?, is_high, subject);
        let picture = format!("wordsize plot {kind} {}{flags} -o {}.svg", subject.words, outcome.test.name());
        Some(Failure { test: outcome.test.to_string(), seen, picture })
    };
    report.outcomes.iter().filter_map(failure).collect()
}

/// The kind of picture, and its own flags.
fn picture(outcome: &Outcome, evidence: &Evidence, is_high: bool, subject: &Subject) -> (&'static str, String) {
    let Outcome { test, count, .. } = outcome;
    let of_the_test = if !subject.is_counts {
        format!(" -n {count} --test {test}")
    } else if test.name() == "counts" {
        String::new()
    } else {
        format!(" --test {test}")
    };
    match (&subject.recipe, evidence.planes_in) {
        // With a count, it is the sample that is drawn, and not a corner of the lattice.
        (Some(_), Some(2)) if is_high => ("pairs", " -n 5000".to_owned()),
        (Some(_), Some(3)) if is_high => ("triples", String::new()),
        (Some(recipe), _) if is_high && test.name() == spacings::KIND.name && fills_a_lattice(recipe) => {
            ("pairs", String::new())
        }
        _ if is_high && is_plain_in_a_histogram(evidence) => ("histogram", of_the_test),
        _ => ("deviations", of_the_test),
    }
}
