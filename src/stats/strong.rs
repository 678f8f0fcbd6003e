//! The strong battery: tests that look for lattices and for linearity, each sized to the numbers that there are.
//!
//! The sample is read first, since its length, its grain and any repetition in it decide the tests. Each test then takes
//! what it needs from the start of the sample, so it can be run again alone. They are not independent, and the shared
//! threshold does not need them to be.

use rayon::prelude::*;

use super::contract::{self, Conditions, Kind, Started};
use super::grain::Grain;
use super::repetition::Repetition;
use super::scale::CHUNK;
use super::tally::points::{self, Coincidences, FEWEST_POINTS};
use super::test::{collisions, linear_complexity, rank, spacings};
use super::{Fractions, Outcome, Report, Test, sway};
use crate::Result;
use crate::progress::Job;

/// What it runs, for a list.
pub(crate) const TESTS: &str = "spacings,collisions,rank,linear-complexity,frequency,serial,uniformity,correlation,up-down-lengths,permutation,gap,poker,coupon,maximum";

/// These take 128 MiB, and the tests at most 170 more.
const MOST_NUMBERS: u64 = 1 << 24;
/// No more than one part in this of a period is tested.
const PARTS_OF_A_PERIOD: u64 = 16;
/// The pairs of the birthday spacings in TestU01's SmallCrush, which are enough for a lattice of 2^48 points.
const MOST_POINTS: u64 = 5_000_000;
/// A chi-square on fewer matrices or blocks than this has tails that are too rough.
const FEWEST_BLOCKS: u64 = 64;

/// A test, with the numbers that it takes.
struct Planned {
    test: Test,
    count: u64,
}

/// Runs the strong battery, on up to 2^24 numbers. They need not end.
///
/// Few bits and a short period are allowed for, and are not called failures; the notes say when they were. It reads only
/// the leading bits of each number, and is far smaller than the big suites.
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
    // The sample will itself show any cycle that only a long walk could find.
    let proved = numbers.recipe().and_then(|recipe| Repetition::of_recipe(recipe, CHUNK as u64));
    let asked = numbers.wanted();
    let most = proved.map_or(u64::MAX, |cycle| cycle.part(PARTS_OF_A_PERIOD).max(1)).min(MOST_NUMBERS);
    let mut numbers = numbers.take(most);
    let conditions = numbers.conditions()?;
    let mut sample = read(&mut numbers)?;
    let read = sample.len() as u64;
    let mut notes = numbers.notes(read, Conditions { expected: asked.map(|asked| asked.min(most)), ..conditions });
    let seen = Repetition::in_sample(&sample, conditions.own_grain);
    sample.truncate(seen.map_or(read, |cycle| cycle.part(PARTS_OF_A_PERIOD).max(1)) as usize);
    let count = sample.len() as u64;
    let shortened_by = seen.or(proved.filter(|_| read == most && most < asked.unwrap_or(u64::MAX).min(MOST_NUMBERS)));
    if let Some(cycle) = shortened_by {
        notes.push(format!(
            "the numbers have {}, so only the first {count} are tested. A short period is not counted as a failure here, \
             but it is a fault in any job that needs more numbers than that",
            cycle.describe()
        ));
    } else if asked.is_some_and(|asked| asked > MOST_NUMBERS) && read == MOST_NUMBERS {
        notes.push(format!("this battery holds its sample, and takes no more than {MOST_NUMBERS} numbers"));
    }
    let grain = conditions.grain.as_shown_by(&sample);
    if grain.step() > 0.5f64.powi(24) {
        notes.push(format!("the tests are fitted to {}, which is not counted as a failure", grain.describe()));
    }
    let plan = plan(conditions, grain, count)?;
    let job = Job::start("tests", Some(plan.len() as u64));
    let outcomes =
        plan.par_iter().with_max_len(1).map(|planned| planned.run(&sample, conditions).inspect(|_| job.advance(1)));
    Ok(Report::new(count, outcomes.collect::<Result<_>>()?, notes))
}

fn read(numbers: &mut Fractions) -> Result<Vec<u64>> {
    let mut sample = Vec::with_capacity(numbers.wanted().unwrap_or(0) as usize);
    let (job, mut buffer) = (Job::start("numbers", numbers.wanted()), vec![0; numbers.chunk()]);
    while let filled @ 1.. = numbers.fill(&mut buffer)? {
        sample.extend(&buffer[..filled]);
        job.advance(filled as u64);
    }
    Ok(sample)
}

impl Planned {
    fn start(&self, conditions: Conditions) -> Result<Started> {
        let conditions = Conditions { expected: Some(self.count), ..conditions };
        Ok(contract::start(std::slice::from_ref(&self.test), conditions)?.swap_remove(0))
    }

    fn run(&self, sample: &[u64], conditions: Conditions) -> Result<Outcome> {
        let mut started = self.start(conditions)?;
        sample[..self.count as usize].chunks(CHUNK).for_each(|chunk| started.tally.add(chunk));
        Ok(started.finish(&self.test, conditions.grain, self.count))
    }
}

/// `grain` is the finest that the sample bears out.
fn plan(conditions: Conditions, grain: Grain, count: u64) -> Result<Vec<Planned>> {
    let mut plan = in_cubes(&spacings::KIND, &spacings::REPEATED, &[2, 3, 4, 8], grain, count)?;
    plan.extend(in_cubes(&collisions::KIND, &collisions::COLLISIONS, &[2, 16], grain, count)?);
    let bits = rank::usual_bits(grain);
    for (size, most_matrices) in [(64u32, 20_000), (256, 1000), (1024, FEWEST_BLOCKS)] {
        let test = Test::of(&rank::KIND).set(rank::SIZE, size).set(rank::BITS, bits);
        plan.extend(in_blocks(test, size * size.div_ceil(bits), most_matrices, count));
    }
    for (size, most_blocks) in [(500, 4000), (10_000, 2 * FEWEST_BLOCKS)] {
        let test = Test::of(&linear_complexity::KIND).set(linear_complexity::SIZE, size);
        plan.extend(in_blocks(test, size, most_blocks, count));
    }
    for test in classical(grain, count)? {
        plan.extend(within_the_grain(Planned { test, count }, conditions)?);
    }
    Ok(plan)
}

/// A test for each of `dimensions`. Numbers of few bits fill enough cells only in more dimensions, and so get more.
fn in_cubes(
    kind: &'static Kind,
    counted: &Coincidences,
    dimensions: &[u32],
    grain: Grain,
    count: u64,
) -> Result<Vec<Planned>> {
    /// A cube is passed over if it has room for less than one part in this of the points.
    const PARTS: u64 = 4;
    let (mut plan, mut least) = (Vec::new(), 1);
    for &wanted in dimensions {
        let fitting = (wanted.max(least)..=u64::BITS).find_map(|dimensions| {
            let points = MOST_POINTS.min(count / u64::from(dimensions));
            let cube = counted.cube_for(grain, dimensions, points)?;
            let used = counted.points_used(cube, points);
            (used >= FEWEST_POINTS.max(points / PARTS)).then_some((cube, used))
        });
        let Some((cube, points)) = fitting else { continue };
        let test = Test::of(kind).set(points::DIMENSIONS, cube.dimensions);
        let test = if cube.side.is_power_of_two() {
            test.set(points::BITS, cube.side.ilog2())
        } else {
            test.with(points::CELLS.name, cube.side)?
        };
        plan.push(Planned { test, count: points * u64::from(cube.dimensions) });
        least = cube.dimensions + 1;
    }
    Ok(plan)
}

fn in_blocks(test: Test, numbers_each: u32, most_blocks: u64, count: u64) -> Option<Planned> {
    let blocks = most_blocks.min(count / u64::from(numbers_each));
    (blocks >= FEWEST_BLOCKS).then(|| Planned { test, count: blocks * u64::from(numbers_each) })
}

/// The older tests, with as many cells as the sample fills well.
fn classical(grain: Grain, count: u64) -> Result<Vec<Test>> {
    const EXPECTED_IN_A_CELL: f64 = 20.0;
    let side = |dimensions: u32, most: u64| {
        let filled = (count as f64 / f64::from(dimensions) / EXPECTED_IN_A_CELL).powf(f64::from(dimensions).recip());
        (filled as u64).min(most).min(grain.modulus.unwrap_or(u64::MAX)).max(2)
    };
    // Single numbers get few cells, since many would show that part of a period never has a state twice.
    let (single, pair, triple, group) = (side(1, 64), side(2, 256), side(3, 64), side(1, 64).min(count / 100).max(2));
    let kinds = grain
        .modulus
        .filter(|&modulus| modulus <= 16)
        .unwrap_or(if grain.unevenness(8) < grain.unevenness(10) { 8 } else { 10 });
    Test::list(&format!(
        "frequency:cells={single},serial:cells={pair},uniformity:cells={triple},correlation,up-down-lengths,permutation,\
         gap,poker:cells={kinds},coupon:cells={kinds},maximum:cells={group}"
    ))
}

/// The test on no more numbers than its grain can bear, unless that leaves too few to be worth testing.
fn within_the_grain(mut planned: Planned, conditions: Conditions) -> Result<Option<Planned>> {
    const WORTHWHILE: u64 = 1000;
    let (sway, all) = (planned.start(conditions)?.sway, planned.count);
    while planned.count > 0 && sway.at(planned.count) >= sway::NOTICEABLE {
        planned.count /= 2;
    }
    Ok((planned.count >= WORTHWHILE.min(all)).then_some(planned))
}
