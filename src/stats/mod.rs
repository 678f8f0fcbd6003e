//! Statistical tests of a stream of fractions.
//!
//! Every test sees the same thing, [`Fractions`], whether that comes from a generator, an emulated processor or a
//! file. [`run`] reads it once and feeds all the tests together.
//!
//! ```
//! use wordsize::stats::{Fractions, Judgement, Test, run};
//!
//! let numbers = Fractions::of_recipe(&"randu".parse()?)?.take(300_000);
//! let report = run(&Test::list("frequency,uniformity")?, numbers)?;
//! assert_eq!(report.judge(&report.outcomes[0]), Judgement::Pass);
//! assert_eq!(report.judge(&report.outcomes[1]), Judgement::Fail);
//! # Ok::<(), wordsize::Error>(())
//! ```

mod catalogue;
mod contract;
mod display;
pub(crate) mod evidence;
mod file_words;
mod fractions;
mod from_file;
mod grain;
mod kolmogorov;
mod scale;
mod sieve;
mod source;
mod survey;
mod sway;
mod tally;
pub(crate) mod test;

use rayon::prelude::*;

pub(crate) use catalogue::BATTERIES;
pub use contract::Test;
pub use evidence::Evidence;
pub use fractions::Fractions;
pub(crate) use scale::to_f64;
pub use sieve::Trigger;
pub(crate) use test::KINDS;

// These paths were released before `lattice` had its own.
pub use crate::lattice::{Dimension, Spectrum, multipliers, spectral, spectral_of_multiplier};

use crate::Result;
use crate::progress::Job;
use contract::Started;
use grain::Grain;

/// The chance that a perfect source fails a whole report.
pub(crate) const FALSE_ALARM: f64 = 0.001;

/// What one test found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The test.
    pub test: Test,
    /// `None` if the sample was too small, too large or too coarse for it; the notes then say so.
    pub evidence: Option<Evidence>,
    /// What a reader should know before trusting it.
    pub notes: Vec<String>,
}

/// How an outcome stands, given how many tests were run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Judgement {
    /// Within the central 99%.
    Pass,
    /// Outside it, as one test in a hundred will be.
    Suspect,
    /// Too far into the upper tail.
    Fail,
    /// Too far into the lower tail: too even, or too few.
    FailLow,
    /// There is no evidence.
    NotRun,
}

/// The outcome of [`run`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The numbers that were tested.
    pub count: u64,
    /// In the order of the tests.
    pub outcomes: Vec<Outcome>,
    /// About the sample as a whole.
    pub notes: Vec<String>,
}

impl Report {
    /// The tests that gave evidence.
    pub fn tests_run(&self) -> usize {
        self.outcomes.iter().filter(|outcome| outcome.evidence.is_some()).count()
    }

    /// The tail area below which a test fails: Bonferroni's share of 1 in 1,000, over both tails of every test.
    pub fn threshold(&self) -> f64 {
        FALSE_ALARM / (2 * self.tests_run().max(1)) as f64
    }

    /// How one of the outcomes stands.
    pub fn judge(&self, outcome: &Outcome) -> Judgement {
        match &outcome.evidence {
            None => Judgement::NotRun,
            Some(evidence) if evidence.p_value < self.threshold() => Judgement::Fail,
            Some(evidence) if evidence.lower_tail < self.threshold() => Judgement::FailLow,
            Some(evidence) if evidence.p_value.min(evidence.lower_tail) < 0.005 => Judgement::Suspect,
            Some(_) => Judgement::Pass,
        }
    }

    /// The tests that failed, in either tail.
    pub fn failures(&self) -> usize {
        self.outcomes
            .iter()
            .filter(|outcome| matches!(self.judge(outcome), Judgement::Fail | Judgement::FailLow))
            .count()
    }
}

/// Reads `numbers` to their end, and gives them to every test.
///
/// # Errors
/// If the numbers never end or cannot be read, or a test's parameters pass a limit.
pub fn run(tests: &[Test], mut numbers: Fractions) -> Result<Report> {
    let (expected, grain) = (numbers.expected()?, numbers.grain(u64::MAX));
    let mut started = contract::start(tests, grain, expected)?;
    let (mut buffer, mut count) = (vec![0; numbers.chunk()], 0);
    let job = Job::start("numbers", expected);
    loop {
        let filled = numbers.fill(&mut buffer)?;
        let (fractions, words) = (&buffer[..filled], numbers.wide_words());
        if filled == 0 {
            break;
        }
        match &mut started[..] {
            [only] => only.tally.add_words(fractions, words),
            all => all.par_iter_mut().for_each(|test| test.tally.add_words(fractions, words)),
        }
        count += filled as u64;
        job.advance(filled as u64);
    }
    let outcomes = started.into_par_iter().zip(tests).map(|(started, test)| outcome(test, started, grain, count));
    Ok(Report { count, outcomes: outcomes.collect(), notes: numbers.notes(count) })
}

fn outcome(test: &Test, mut started: Started, grain: Grain, count: u64) -> Outcome {
    let sway = started.sway.at(count);
    let finished = if sway >= sway::DECISIVE {
        Err(format!("left out: with {}, even a good source could fail", grain.describe()))
    } else {
        started.tally.finish()
    };
    let (evidence, notes) = match finished {
        Ok(mut evidence) => {
            let swayed = || format!("with {}, the grain may itself sway this p-value", grain.describe());
            let notes = [evidence.note.take(), started.note, (sway >= sway::NOTICEABLE).then(swayed)];
            (Some(evidence), notes.into_iter().flatten().collect())
        }
        Err(reason) => (None, vec![reason]),
    };
    Outcome { test: test.clone(), evidence, notes }
}
