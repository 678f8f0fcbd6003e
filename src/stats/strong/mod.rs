//! The strong battery: tests that look for lattices and for linearity, each sized to the numbers that there are.
//!
//! The sample is read first, since its length, its grain and any repetition in it decide the tests. Each test then
//! takes what it needs from the start of the sample, so it can be run again alone. They are not independent, and the
//! shared threshold does not need them to be.

mod draw;
mod plan;

use rayon::prelude::*;

use super::{Fractions, Report};
use crate::Result;
use crate::progress::Job;
use draw::{Drawn, draw};
use plan::{Planned, plan};

/// What it runs, for a list.
pub(crate) const TESTS: &str = "spacings,collisions,rank,linear-complexity,frequency,serial,uniformity,correlation,up-down-lengths,permutation,gap,poker,coupon,maximum";

/// Numbers with fewer bits than this get a note.
const FEW_BITS: u32 = 24;

/// Runs the strong battery, on up to 2^24 numbers. They need not end. A slow generator gives as many as it can in a
/// few seconds, unless a count was [taken](Fractions::take).
///
/// Few bits and a short period are allowed for, and are not called failures; the notes say when they were. It reads
/// only the leading bits of each number, and is far smaller than the big suites.
///
/// ```
/// use wordsize::stats::{Fractions, run_strong};
///
/// let report = run_strong(Fractions::of_recipe(&"minstd0".parse()?)?.take(100_000))?;
/// assert!(report.finding(&report.outcomes[0]).unwrap().contains("lattice"));
/// # Ok::<(), wordsize::Error>(())
/// ```
///
/// # Errors
/// If the numbers cannot be read, or are of any scale.
pub fn run_strong(numbers: Fractions) -> Result<Report> {
    let Drawn { sample, conditions, mut notes } = draw(numbers)?;
    let (count, grain) = (sample.len() as u64, conditions.grain.as_shown_by(&sample));
    if grain.even_bits() < FEW_BITS {
        notes.push(format!(
            "with {}, the tests are sized to suit; having few bits is not counted as a failure",
            grain.describe()
        ));
    }
    let plan = plan(conditions, grain, count)?;
    let job = Job::start("tests", Some(plan.len() as u64));
    let run = |planned: &Planned| planned.run(&sample, conditions).inspect(|_| job.advance(1));
    Ok(Report::new(count, plan.par_iter().with_max_len(1).map(run).collect::<Result<_>>()?, notes))
}
