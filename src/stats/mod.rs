//! Statistical tests of a stream of fractions.
//!
//! Every test sees the same thing, [`Fractions`], whether that comes from a generator, an emulated processor or a
//! file. [`run`] reads it once and feeds all the tests together. [`run_strong`] chooses its own tests, and
//! [`run_on_counts`] takes counts in place of numbers. [`Report::at_level`] judges any of them as a textbook would.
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

mod axis;
mod catalogue;
mod cell_names;
mod contract;
mod counts;
mod decision;
mod display;
pub(crate) mod evidence;
mod file_words;
mod finding;
mod fractions;
mod from_file;
mod grain;
mod kolmogorov;
pub(crate) mod law;
mod meaning;
mod measurements;
mod notes;
mod outcome;
mod parameter;
pub(crate) mod planes;
mod repetition;
mod report;
mod scale;
mod seeds;
mod sieve;
mod source;
pub(crate) mod strong;
mod survey;
mod sway;
mod tally;
pub(crate) mod test;
pub(crate) mod working;

use rayon::prelude::*;

pub(crate) use catalogue::{BATTERIES, STRONG};
pub use contract::Test;
pub(crate) use counts::ROUNDING;
pub use counts::{Expected, run_on_counts};
pub use decision::Decision;
pub use evidence::Evidence;
pub use fractions::Fractions;
pub use outcome::Outcome;
pub(crate) use report::FALSE_ALARM;
pub use report::{Judgement, Report};
pub(crate) use scale::to_f64;
pub use sieve::Trigger;
pub use strong::run_strong;
pub(crate) use test::KINDS;

// These paths were released before `lattice` had its own.
pub use crate::lattice::{Dimension, Spectrum, multipliers, spectral, spectral_of_multiplier};

use crate::Result;
use crate::progress::Job;

/// Reads `numbers` to their end, and gives them to every test.
///
/// # Errors
/// If the numbers never end or cannot be read, or a test's parameters pass a limit.
pub fn run(tests: &[Test], mut numbers: Fractions) -> Result<Report> {
    let conditions = numbers.conditions()?;
    let mut started = contract::start(tests, conditions)?;
    let (mut buffer, mut count) = (vec![0; numbers.chunk()], 0);
    let job = Job::start("numbers", conditions.expected);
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
    let outcomes =
        started.into_par_iter().zip(tests).map(|(started, test)| started.finish(test, conditions.grain, count));
    let outcomes = outcomes.collect();
    let mut notes = numbers.notes(count, conditions);
    notes.extend(numbers.note_on_period(count));
    Ok(Report::new(count, outcomes, notes))
}
