//! Which tests the strong battery makes of a sample, and on how much of it.

use crate::Result;
use crate::stats::contract::{self, Conditions, Kind, Started};
use crate::stats::grain::Grain;
use crate::stats::scale::CHUNK;
use crate::stats::tally::points::{self, Coincidences, FEWEST_POINTS};
use crate::stats::test::{collisions, linear_complexity, rank, spacings};
use crate::stats::{Outcome, Test, sway};

/// The pairs of the birthday spacings in TestU01's SmallCrush, which are enough for a lattice of 2^48 points.
const MOST_POINTS: u64 = 5_000_000;
/// A chi-square on fewer matrices or blocks than this has tails that are too rough.
const FEWEST_BLOCKS: u64 = 64;

/// A test, with the numbers that it takes.
pub(super) struct Planned {
    test: Test,
    count: u64,
}

impl Planned {
    fn start(&self, conditions: Conditions) -> Result<Started> {
        let conditions = Conditions { expected: Some(self.count), ..conditions };
        contract::start_alone(&self.test, conditions)
    }

    pub(super) fn run(&self, sample: &[u64], conditions: Conditions) -> Result<Outcome> {
        let mut started = self.start(conditions)?;
        sample[..self.count as usize].chunks(CHUNK).for_each(|chunk| started.tally.add(chunk));
        Ok(started.finish(&self.test, conditions.grain, self.count))
    }
}

/// `grain` is the finest that the sample bears out.
pub(super) fn plan(conditions: Conditions, grain: Grain, count: u64) -> Result<Vec<Planned>> {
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
