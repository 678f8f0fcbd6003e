//! Marsaglia's birthday spacings in several dimensions. The points are sorted by their cells, and the gaps between
//! them are compared. Those of a lattice keep repeating, once there are about the cube root of its points.

use rayon::slice::ParallelSliceMut;

use crate::stats::contract::Kind;
use crate::stats::law::Sides;
use crate::stats::meaning::{BOTH, Meaning};
use crate::stats::tally::points::{Coincidences, PARAMETERS, repeats, tally};

const MEANING: Meaning = Meaning::extreme(
    BOTH,
    "the spacings between points repeat too often, as those of a lattice do",
    "the spacings between points repeat too seldom",
);

pub(crate) const KIND: Kind =
    Kind::new("spacings", "birthday spacings of tuples", PARAMETERS, MEANING, |setup| tally(setup, &REPEATED))
        .only_if_named()
        .holding_its_share();

/// The repeats that are aimed at: enough for too few to show, and few enough for any excess to stand out.
const USUAL_MEAN: f64 = 32.0;
/// The true mean is below the formula's by about the share of the points that repeat, so this keeps that share small.
const POINTS_FOR_A_REPEAT: f64 = 128.0;
/// The most that this may then move the count, in standard deviations.
const MOST_BIAS: f64 = 0.1;

pub(in crate::stats) static REPEATED: Coincidences = Coincidences {
    symbol: "repeats",
    definition: "the spacings that equal an earlier one",
    sides: Sides::Upper,
    count: repeated_spacings,
    mean: |points, cells| points.powi(3) / (4.0 * cells),
    formula_of_mean: "n^3/(4k)",
    cells_for: |points| points.powi(3) / (4.0 * USUAL_MEAN.min(points / (2.0 * POINTS_FOR_A_REPEAT))),
    most_points: |cells| {
        let by_share = (4.0 * cells / POINTS_FOR_A_REPEAT).sqrt();
        // The bias is mean^1.5 over the points.
        by_share.min((MOST_BIAS * (4.0 * cells).powf(1.5)).powf(1.0 / 3.5))
    },
};

fn repeated_spacings(cells: &mut [u64]) -> usize {
    for at in (1..cells.len()).rev() {
        cells[at] -= cells[at - 1];
    }
    let spacings = &mut cells[1..];
    spacings.par_sort_unstable();
    repeats(spacings)
}
