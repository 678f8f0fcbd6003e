//! Serial correlation: Pearson's coefficient between each number and the one a fixed distance later.

use crate::Result;
use crate::stats::Evidence;
use crate::stats::axis::Axis;
use crate::stats::contract::{Finish, Kind, MAX_CELLS, Parameter, Setup, Tally};
use crate::stats::law::Law;
use crate::stats::meaning::{INDEPENDENT, Meaning};
use crate::stats::tally::products::{FEWEST_PAIRS, Pairs, Sums, tally};
use crate::stats::working::Working;

/// A spread below this share of the squares is only rounding.
const LEAST_SPREAD: f64 = 1e-11;

const LAG: Parameter = Parameter::whole("lag", 1, 1..=MAX_CELLS);

const MEANING: Meaning = Meaning::extreme(
    INDEPENDENT,
    "numbers at that lag tend to rise and fall together, as r shows",
    "numbers at that lag tend to move in opposite ways, as r shows",
);

pub(super) const KIND: Kind = Kind::new("correlation", "Pearson's r at a lag", &[LAG], MEANING, start).of_any_scale();

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    let range = setup.grain.axis.map_or(1.0, Axis::range);
    tally(setup, setup.whole(LAG), FEWEST_PAIRS, move |pairs| judge(pairs, range))
}

/// `range` is that of the numbers that the fractions stand for.
fn judge(pairs: &Pairs, range: f64) -> Finish {
    let Pairs { earlier, later, .. } = pairs;
    let n = pairs.count as f64;
    let spread = |sums: &Sums| sums.squares - sums.numbers * sums.numbers / n;
    let is_constant =
        |sums: &Sums| spread(sums) < LEAST_SPREAD * (earlier.squares + later.squares) || spread(sums) <= 0.0;
    if is_constant(earlier) || is_constant(later) {
        return Err("the numbers do not vary, so they have no correlation".to_owned());
    }
    let covariance = later.products - earlier.numbers * later.numbers / n;
    let r = (covariance / (spread(earlier) * spread(later)).sqrt()).clamp(-1.0, 1.0);
    let working = Working::of("Sxy/sqrt(Sxx*Syy)")
        .then("pairs", "n", "the pairs of a number x and the one y that is `lag` later", n)
        .then("sum_xy", "Sxy", "the sum of (x - mean x)(y - mean y)", covariance * range * range)
        .then("sum_xx", "Sxx", "the sum of (x - mean x)^2", spread(earlier) * range * range)
        .then("sum_yy", "Syy", "the sum of (y - mean y)^2", spread(later) * range * range);
    let evidence = Evidence::new("r", r, Law::Correlation { pairs: pairs.count }).measuring(r, 0.0, 1.0 / (n - 1.0));
    Ok(Evidence { df: Some(pairs.count - 2), note: pairs.note(), working, ..evidence })
}
