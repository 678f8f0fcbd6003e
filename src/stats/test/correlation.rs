//! Serial correlation: Pearson's coefficient between each number and the one a fixed distance later.

use crate::Result;
use crate::stats::Evidence;
use crate::stats::contract::{Finish, Kind, MAX_CELLS, Parameter, Setup, Tally};
use crate::stats::law::Law;
use crate::stats::tally::products::{Pairs, Sums, tally};

/// A spread below this share of the squares is only rounding.
const LEAST_SPREAD: f64 = 1e-11;

const LAG: Parameter = Parameter::whole("lag", 1, 1..=MAX_CELLS);

pub(super) const KIND: Kind = Kind::new("correlation", "Pearson's r at a lag", &[LAG], start);

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    tally(setup, setup.whole(LAG), judge)
}

fn judge(pairs: &Pairs) -> Finish {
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
    Ok(Evidence {
        df: Some(pairs.count - 2),
        observed: vec![r],
        expected: vec![0.0],
        note: pairs.note(),
        ..Evidence::new("r", r, Law::Correlation { pairs: pairs.count })
    })
}
