//! Runs above and below a threshold: how often the numbers cross it.

use crate::Result;
use crate::stats::contract::{Kind, Parameter, Setup, Tally};
use crate::stats::grain::edge;
use crate::stats::meaning::{BOTH, Meaning};
use crate::stats::sway::Sway;
use crate::stats::tally::runs::{Sign, crossings, in_all};
use crate::stats::working::Working;

const THRESHOLD: Parameter = Parameter::real("threshold", 0.5);

/// Whether the runs are expected from the chance of each side, or from how many numbers are counted on each.
const SIDES: Parameter = Parameter::one_of("sides", &["chance", "counted"]);

const MEANING: Meaning = crossings(BOTH);

pub(crate) const KIND: Kind = Kind::new("runs-above-below", "their number", &[THRESHOLD, SIDES], MEANING, start);

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    if !(1e-9..=0.999_999_999).contains(&setup.real(THRESHOLD)) {
        return Err(setup.refuse("every number is on one side", "give a threshold between 0 and 1"));
    }
    let threshold = edge(setup.real(THRESHOLD));
    if setup.whole(SIDES) > 0 {
        let line = Working::default().then("centre", "centre", "the threshold", setup.real(THRESHOLD));
        let too_few = || "left out: too few numbers lie on each side of the threshold".to_owned();
        return Ok(in_all(Sign::Reaches(threshold as u64), move |counted| {
            counted.given_the_sides(line.clone()).ok_or_else(too_few)
        }));
    }
    let above = 1.0 - setup.grain.below(threshold);
    // Near 1/2, an error in that chance counts only by its square.
    let (off_even, slack) = ((2.0 * above - 1.0).abs(), setup.grain.slack);
    setup.swayed_by(Sway::normal(4.0 * slack * (off_even + slack)));
    Ok(in_all(Sign::Reaches(threshold as u64), move |counted| {
        if above == 0.0 || above == 1.0 {
            return Err("every possible number is on one side of the threshold".to_owned());
        }
        let (n, up_then_down) = (counted.numbers, above * (1.0 - above));
        let mean = 1.0 + 2.0 * up_then_down * (n - 1.0);
        let variance = up_then_down * (4.0 * n - 6.0) - up_then_down * up_then_down * (12.0 * n - 20.0);
        let given = Working::default().then("numbers", "n", "the numbers", n).then(
            "chance_above",
            "p",
            "the chance of reaching the threshold, with q = 1 - p",
            above,
        );
        Ok(counted.against(given, ("1 + 2pq(n - 1)", mean), ("pq(4n - 6) - (pq)^2 (12n - 20)", variance)))
    }))
}
