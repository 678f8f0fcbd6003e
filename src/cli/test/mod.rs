//! `wordsize test`.

mod choice;
mod pictures;

use super::arguments::{optional_count, real};
use super::console::{Console, Outcome, warn};
use super::counts;
use super::numbers::{MAX_NUMBERS, NumberArguments};
use crate::generator::Recipe;
use crate::render::stats::explain::Explanation;
use crate::render::stats::{self as render, Results};
use crate::stats::{self, Fractions, Report, Test};
use crate::{Error, Result};
use choice::Choice;
use pictures::Subject;

const EXAMPLES: &str = "Examples:
  wordsize test randu
  wordsize test minstd0 --battery strong
  wordsize test minstd --only frequency,correlation:lag=1..3 --cells 20
  wordsize test --file sample.csv --column u --only ks --alpha 0.05 --explain
  wordsize test --observed 18,4,15,5,13,7,10,12,8,8 --alpha 5%
  wordsize test drand48 --seeds 1..10000
  wordsize test --routine middle-square --machine ibm650 -n 10000";

/// Statistical tests of a generator, a routine, a file or counts
///
/// Both tails count, and the verdicts allow for the number of tests, unless --alpha is given. The exit status is 1 if a
/// test fails, and 2 if none could be made.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct TestCommand {
    /// How many numbers [default: 100000 or part of a shorter period; or the whole file]
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<String>,
    #[command(flatten)]
    choice: Choice,
    /// Judge each test on its own at this level, such as 0.05 or 5%, and give its critical value
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    alpha: Option<String>,
    /// Set out each test: the hypothesis, the table, the statistic, the critical value and the conclusion
    #[arg(long)]
    explain: bool,
    /// Print the observed and expected counts too
    #[arg(long)]
    counts: bool,
    #[command(flatten)]
    numbers: NumberArguments,
}

impl TestCommand {
    /// With what the numbers are called, and the generator whose plain outputs they are.
    fn on_numbers(&mut self, count: Option<u64>) -> Result<(Report, String, Option<Recipe>)> {
        let usual = if self.numbers.any_scale { Test::all_of_any_scale() } else { Test::all() };
        let tests = self.choice.for_numbers(usual, count)?;
        let (numbers, name) = if let Some(tests) = &tests {
            self.numbers.suit(tests)?;
            self.numbers.open(count)?
        } else {
            self.numbers_for_strong(count)?
        };
        let recipe = numbers.recipe().filter(|_| self.numbers.is_generator()).cloned();
        let report = match &tests {
            Some(tests) => stats::run(tests, numbers)?,
            None => stats::run_strong(numbers)?,
        };
        if report.count == 0 {
            return Err(Error::input(format!("{name} gave no numbers to test"), "check it, and any --skip or --after"));
        }
        Ok((report, name, recipe))
    }

    fn numbers_for_strong(&self, count: Option<u64>) -> Result<(Fractions<'static>, String)> {
        if self.numbers.any_scale {
            return Err(Error::input("the strong battery needs numbers of a known range", "leave out --any-scale"));
        }
        let (numbers, name) = self.numbers.open_unlimited(Some(MAX_NUMBERS))?;
        Ok((count.into_iter().fold(numbers, Fractions::take), name))
    }

    /// For a report in which no test was run.
    fn nothing_tested(&self, report: &Report) -> Error {
        let refusal = |why: String, fix| Error::input(format!("no test could be made ({why})"), fix);
        if self.choice.is_strong() && !report.notes.is_empty() {
            return refusal(
                report.notes.join("; "),
                "this battery needs more numbers; name tests with --only, and give -n",
            );
        }
        let fix = "choose tests that suit these numbers with --only, or give more or finer numbers";
        refusal(render::notes(report).pop().unwrap_or_default(), fix)
    }

    pub(super) fn run(mut self, console: &mut Console) -> Outcome {
        self.numbers.adopt_file();
        let count = optional_count("-n", self.count.as_ref(), 1..=MAX_NUMBERS)?;
        let alpha = self.alpha.as_deref().map(level).transpose()?;
        let counts = self.numbers.counts(count)?;
        let is_counts = counts.is_some();
        let (report, name, recipe) = match counts {
            Some(counts) => (counts.run(self.choice.for_counts()?.as_ref())?, counts::NAME.to_owned(), None),
            None => self.on_numbers(count)?,
        };
        let report = alpha.into_iter().try_fold(report, Report::at_level)?;
        let generator = recipe.as_ref().map(|_| self.numbers.generator.words());
        let results = Results {
            report: &report,
            findings: pictures::failures(&report, &Subject { words: self.numbers.words(), recipe, is_counts }),
            working: report.outcomes.iter().filter(|_| self.explain).filter_map(Explanation::of).collect(),
            has_counts: self.counts,
            has_details: self.choice.is_by_name() && !self.explain,
            caveat: self.choice.is_strong().then(|| render::beyond_strong(generator.as_deref())),
        };
        console.show(|| &results, || format!("{name}\n\n{results}"))?;
        if report.tests_run() == 0 {
            return Err(self.nothing_tested(&report).into());
        }
        Ok((report.failures() == 0).into())
    }
}

/// A fraction, or a percentage with its sign.
fn level(text: &str) -> Result<f64> {
    let (figures, whole) = text.trim().strip_suffix('%').map_or((text, 1.0), |percentage| (percentage, 100.0));
    let not_a_level = |error: Error| Error::input(error.cause(), "give a level such as 0.05, or 5%");
    let alpha = real("--alpha", figures).map_err(not_a_level)? / whole;
    Report::check_level(alpha).map_err(|error| error.about("--alpha"))?;
    if alpha > 0.5 {
        warn("--alpha is the chance of rejecting a perfect source; for 95% confidence give 0.05");
    }
    Ok(alpha)
}
