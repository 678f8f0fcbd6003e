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

mod axis;
mod catalogue;
mod cell_names;
mod contract;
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
mod parameter;
pub(crate) mod planes;
mod report;
mod scale;
mod sieve;
mod source;
mod survey;
mod sway;
mod tally;
pub(crate) mod test;
pub(crate) mod working;

use rayon::prelude::*;

pub(crate) use catalogue::BATTERIES;
pub use contract::Test;
pub use decision::Decision;
pub use evidence::Evidence;
pub use fractions::Fractions;
pub(crate) use report::FALSE_ALARM;
pub use report::{Judgement, Outcome, Report};
pub(crate) use scale::to_f64;
pub use sieve::Trigger;
pub(crate) use test::KINDS;

// These paths were released before `lattice` had its own.
pub use crate::lattice::{Dimension, Spectrum, multipliers, spectral, spectral_of_multiplier};

use crate::Result;
use crate::progress::Job;
use contract::Started;
use grain::Grain;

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
        started.into_par_iter().zip(tests).map(|(started, test)| outcome(test, started, conditions.grain, count));
    Ok(Report::new(count, outcomes.collect(), numbers.notes(count, conditions)))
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
            evidence.cells = started.cells;
            (Some(evidence), notes.into_iter().flatten().collect())
        }
        Err(reason) => (None, vec![reason]),
    };
    Outcome {
        test: test.clone(),
        evidence,
        notes,
        decision: None,
        allows_for_grain: started.allows_for_grain || sway >= sway::DECISIVE,
    }
}
