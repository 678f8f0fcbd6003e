//! Knuth's collision test: how many points fall in a cell that already has one, where most cells stay empty.

use crate::stats::contract::Kind;
use crate::stats::law::Sides;
use crate::stats::meaning::{BOTH, Meaning};
use crate::stats::tally::points::{Coincidences, PARAMETERS, repeats, tally};

const MEANING: Meaning = Meaning::extreme(
    BOTH,
    "the points crowd together, so too many fall in a cell that already has one",
    "the points keep apart, so too few fall in a cell that already has one",
);

pub(in crate::stats) const KIND: Kind =
    Kind::new("collisions", "tuples that share a cell", PARAMETERS, MEANING, |setup| tally(setup, &COLLISIONS))
        .only_if_named()
        .holding_its_share();

/// With fewer cells for each point, the count varies noticeably less than Poisson's law has it.
const FEWEST_CELLS_EACH: f64 = 32.0;
const USUAL_CELLS_EACH: f64 = 1024.0;
/// A small sample gets fewer cells, so as to expect this many collisions.
const LEAST_MEAN: f64 = 64.0;

pub(in crate::stats) static COLLISIONS: Coincidences = Coincidences {
    symbol: "collisions",
    definition: "the points that fall in a cell that already has one",
    sides: Sides::Both,
    count: |cells| repeats(cells),
    mean,
    formula_of_mean: "n - k + k(1 - 1/k)^n",
    cells_for: |points| points * (points / (2.0 * LEAST_MEAN)).clamp(2.0 * FEWEST_CELLS_EACH, USUAL_CELLS_EACH),
    most_points: |cells| cells / FEWEST_CELLS_EACH,
};

/// The formula's terms all but cancel, so this sums what is left of its binomial series: C(n,2)/k - C(n,3)/k^2 + ...
fn mean(points: f64, cells: f64) -> f64 {
    const TERMS: u32 = 12;
    let (mut sum, mut term) = (0.0, -points);
    for taken in (1..=TERMS).map(f64::from) {
        term *= -(points - taken) / ((taken + 1.0) * cells);
        sum += term;
    }
    sum
}
