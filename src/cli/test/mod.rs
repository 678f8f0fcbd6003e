//! `wordsize test`.

mod pictures;

use super::arguments::{optional_count, real};
use super::console::{Console, Outcome, warn};
use super::counts::{self, CountArguments};
use super::numbers::{MAX_NUMBERS, NumberArguments};
use crate::generator::Recipe;
use crate::render::stats::explain::Explanation;
use crate::render::stats::{self as render, Results};
use crate::stats::{self, BATTERIES, Fractions, Report, STRONG, Test};
use crate::{Error, Result};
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
/// Both tails count, and the verdicts allow for the number of tests, unless --alpha is given. The exit status is 1 if a test fails, and 2 if none could be made.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct TestCommand {
    /// How many numbers [default: 100000 or part of a shorter period; or the whole file]
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<String>,
    /// Tests from `wordsize list tests`, with any parameters, as in uniformity:dim=4:cells=8 [default: the usual 21]
    #[arg(long, value_name = "TEST,...")]
    only: Vec<String>,
    /// One publication's tests, or `strong`, which looks for lattices and linearity and chooses its own sample sizes
    #[arg(long, value_name = "NAME", value_parser = Vec::from_iter(BATTERIES.map(|(name, _)| name).into_iter().chain([STRONG])))]
    battery: Option<String>,
    /// The cells of each test in --only that has them, or else of the frequency test
    #[arg(long, value_name = "K")]
    cells: Option<String>,
    /// The end of a cell that belongs to it: left for [a, b), right for (a, b] [default: left]
    #[arg(long, value_name = "SIDE", value_parser = ["left", "right"])]
    closed: Option<String>,
    /// Keep apart the cells that expect fewer than 5
    #[arg(long)]
    no_merge: bool,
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
    fn tests(&self) -> Result<Vec<Test>> {
        let names: Vec<_> = self.battery.iter().chain(&self.only).map(String::as_str).collect();
        let mut tests = match names[..] {
            [] if self.numbers.any_scale => Test::all_of_any_scale(),
            [] => Test::all(),
            _ => Test::list(&names.join(","))?,
        };
        if let Some(cells) = &self.cells {
            set_on_each(&mut tests, "cells", cells, |test| !self.only.is_empty() || test.name() == "frequency")?;
        }
        if let Some(side) = &self.closed
            && set_on_each(&mut tests, "closed", side, |_| true)? == 0
        {
            let fix = "leave it out, or name frequency, serial or uniformity";
            return Err(Error::input("--closed is for none of these tests", fix));
        }
        if self.no_merge && set_on_each(&mut tests, "merge", "no", |_| true)? == 0 {
            let fix = "leave it out, or name a test that has `merge` in `wordsize list tests`";
            return Err(Error::input("--no-merge is for none of these tests", fix));
        }
        Ok(tests)
    }

    fn is_strong(&self) -> bool {
        matches!(&Vec::from_iter(self.battery.iter().chain(&self.only))[..], [name] if *name == STRONG)
    }

    /// Of the counts that were given, in the cells of any one test that was named.
    fn on_counts(&self, counts: &CountArguments) -> Result<Report> {
        if self.only.is_empty() && self.battery.is_none() {
            if self.cells.is_some() || self.closed.is_some() {
                return Err(Error::input("the counts are already in their cells", "leave out --cells and --closed"));
            }
            return counts.run(None);
        }
        let not_one = || Error::input("counts are of the cells of one test", "name it with --only, or name none");
        if self.is_strong() {
            return Err(not_one());
        }
        let [test] = self.tests()?.try_into().map_err(|_| not_one())?;
        counts.run(Some(&test))
    }

    /// With what the numbers are called, and the generator whose plain outputs they are.
    fn on_numbers(&mut self, count: Option<u64>) -> Result<(Report, String, Option<Recipe>)> {
        let tests = if self.is_strong() { None } else { Some(self.tests()?) };
        let (numbers, name) = match &tests {
            Some(tests) => self.numbers_for(tests, count)?,
            None => self.numbers_for_strong(count)?,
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
        if self.cells.is_some() || self.closed.is_some() || self.no_merge {
            return Err(Error::input(
                "the strong battery chooses its own cells",
                "leave out --cells, --closed and --no-merge",
            ));
        }
        if self.numbers.any_scale {
            return Err(Error::input("the strong battery needs numbers of a known range", "leave out --any-scale"));
        }
        let (numbers, name) = self.numbers.open_unlimited(Some(MAX_NUMBERS))?;
        Ok((count.into_iter().fold(numbers, Fractions::take), name))
    }

    fn numbers_for(&mut self, tests: &[Test], count: Option<u64>) -> Result<(Fractions<'static>, String)> {
        let passed = |test: &Test| {
            test.most_numbers().filter(|&most| !self.only.is_empty() && count.is_some_and(|count| count > most))
        };
        if let Some(most) = tests.iter().find_map(passed) {
            let cause = format!("ks holds its whole sample, and takes at most {most} numbers");
            return Err(Error::limit(cause, "lower -n, or leave ks out"));
        }
        self.numbers.suit(tests)?;
        self.numbers.open(count)
    }

    pub(super) fn run(mut self, console: &mut Console) -> Outcome {
        let count = optional_count("-n", self.count.as_ref(), 1..=MAX_NUMBERS)?;
        let alpha = self.alpha.as_deref().map(level).transpose()?;
        let (report, name, recipe) = match self.numbers.counts(count)? {
            Some(counts) => (self.on_counts(counts)?, counts::NAME.to_owned(), None),
            None => self.on_numbers(count)?,
        };
        let report = alpha.into_iter().try_fold(report, Report::at_level)?;
        let subject = Subject { words: self.numbers.words(), recipe, is_counts: self.numbers.counts(count)?.is_some() };
        let results = Results {
            report: &report,
            findings: pictures::failures(&report, &subject),
            working: report.outcomes.iter().filter(|_| self.explain).filter_map(Explanation::of).collect(),
            has_counts: self.counts,
            has_details: !self.only.is_empty() && !self.explain && !self.is_strong(),
            caveat: self
                .is_strong()
                .then(|| render::beyond_strong(subject.recipe.as_ref().map(|_| &subject.words[..]))),
        };
        console.show(|| &results, || format!("{name}\n\n{results}"))?;
        if report.tests_run() == 0 {
            let (why, fix) = if self.is_strong() && !report.notes.is_empty() {
                (report.notes.join("; "), "this battery needs more numbers; name tests with --only, and give -n")
            } else {
                (
                    render::notes(&report).pop().unwrap_or_default(),
                    "choose tests that suit these numbers with --only, or give more or finer numbers",
                )
            };
            return Err(Error::input(format!("no test could be made ({why})"), fix).into());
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

/// Sets a parameter on those of the tests that have it and are `chosen`, and says how many those were.
fn set_on_each(tests: &mut [Test], parameter: &str, value: &str, chosen: impl Fn(&Test) -> bool) -> Result<usize> {
    let mut changed = 0;
    for test in tests.iter_mut().filter(|test| test.parameters().any(|(name, _)| name == parameter) && chosen(test)) {
        *test = test.clone().with(parameter, value)?;
        changed += 1;
    }
    Ok(changed)
}
