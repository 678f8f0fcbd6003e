//! Drawing the strong battery's sample: as much as memory, time and the period allow.

use std::time::{Duration, Instant};

use crate::Result;
use crate::progress::Job;
use crate::stats::Fractions;
use crate::stats::contract::Conditions;
use crate::stats::repetition::Repetition;
use crate::stats::scale::CHUNK;

/// These take 128 MiB, and the tests at most 170 more.
const MOST_NUMBERS: u64 = 1 << 24;
/// No more than one part in this of a period is tested.
const PARTS_OF_A_PERIOD: u64 = 16;
/// A sample that has taken this long to make is not doubled again.
const PATIENCE: Duration = Duration::from_secs(3);

pub(super) struct Drawn {
    pub(super) sample: Vec<u64>,
    pub(super) conditions: Conditions,
    pub(super) notes: Vec<String>,
}

pub(super) fn draw(numbers: Fractions) -> Result<Drawn> {
    // The sample will itself show any cycle that only a long walk could find.
    let proved = numbers.recipe().and_then(|recipe| Repetition::of_recipe(recipe, CHUNK as u64));
    let within_period =
        |cycle: Option<Repetition>| cycle.map_or(u64::MAX, |cycle| cycle.part(PARTS_OF_A_PERIOD).max(1));
    let (asked, most) = (numbers.wanted(), within_period(proved).min(MOST_NUMBERS));
    let mut numbers = numbers.take(most);
    let conditions = numbers.conditions()?;
    let patience = if numbers.is_made && asked.is_none() { PATIENCE } else { Duration::MAX };
    let (mut sample, is_out_of_time) = read(&mut numbers, patience)?;
    let read = sample.len() as u64;
    let mut notes = numbers.notes(read, Conditions { expected: asked.map(|asked| asked.min(most)), ..conditions });
    let seen = Repetition::in_sample(&sample, conditions.own_grain);
    let count = read.min(within_period(seen));
    sample.truncate(count as usize);
    let was_stopped = read == most && most < asked.unwrap_or(u64::MAX);
    if let Some(cycle) = seen.or(proved.filter(|_| was_stopped && most < MOST_NUMBERS)) {
        notes.push(format!(
            "the numbers have {}, so the sample is cut to {count}. A short period is not counted as a failure here, but \
             it is a fault in any job that needs more numbers than that",
            cycle.describe()
        ));
    } else if is_out_of_time {
        notes.push(format!("the numbers are slow to make, so only {count} are tested; -n sets how many, up to {most}"));
    } else if was_stopped && (asked.is_some() || !numbers.is_made) {
        notes.push(format!("this battery holds its sample, and takes no more than the first {MOST_NUMBERS} numbers"));
    }
    Ok(Drawn { sample, conditions, notes })
}

/// It stops for time only at a power of 2, so that the same command nearly always tests the same numbers.
fn read(numbers: &mut Fractions, patience: Duration) -> Result<(Vec<u64>, bool)> {
    /// Even a slow routine makes these in well under a second.
    const FIRST_STRETCH: usize = 1 << 10;
    let most = numbers.wanted().unwrap_or(MOST_NUMBERS) as usize;
    let (mut sample, mut buffer) = (Vec::with_capacity(most), vec![0; numbers.chunk()]);
    // A job that will stop for time must not promise to run to the end.
    let (job, started) =
        (Job::start("numbers", numbers.wanted().filter(|_| patience == Duration::MAX)), Instant::now());
    loop {
        let to_double = (sample.len() + 1).next_power_of_two().max(FIRST_STRETCH) - sample.len();
        let room = to_double.min(buffer.len());
        let filled = numbers.fill(&mut buffer[..room])?;
        sample.extend(&buffer[..filled]);
        job.advance(filled as u64);
        if filled == 0 || sample.len() == most {
            return Ok((sample, false));
        }
        if sample.len().is_power_of_two() && started.elapsed() > patience {
            return Ok((sample, true));
        }
    }
}
