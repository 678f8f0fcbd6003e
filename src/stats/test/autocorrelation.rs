//! The C_h of IBM's manual: the mean product of each number and the one h later.

use crate::Result;
use crate::stats::Evidence;
use crate::stats::contract::{Kind, MAX_CELLS, Parameter, Setup, Tally};
use crate::stats::grain::{Ends, Moments};
use crate::stats::law::Law;
use crate::stats::meaning::{BOTH, Meaning};
use crate::stats::sway::Sway;
use crate::stats::tally::products::{Pairs, tally};
use crate::stats::working::Working;

pub(crate) const LAG: Parameter = Parameter::whole("lag", 1, 0..=MAX_CELLS);

const MEANING: Meaning = Meaning::extreme(
    BOTH,
    "the mean product of numbers at that lag is too large",
    "the mean product of numbers at that lag is too small",
);

pub(crate) const KIND: Kind = Kind::new("autocorrelation", "the manual's C_h", &[LAG], MEANING, start);

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    // C_h moves as far as the mean does, and its deviation is 0.3 over the root of the count.
    let grain = setup.grain;
    let unsure = if grain.ends == Ends::Unknown { grain.step() } else { grain.slack };
    setup.swayed_by(Sway::normal(unsure / 2.0 / 0.3));
    tally(setup, setup.whole(LAG), move |pairs| Ok(judge(pairs, &grain.moments())))
}

fn judge(pairs: &Pairs, &Moments { mean, variance, variance_of_square }: &Moments) -> Evidence {
    let n = pairs.count as f64;
    // This puts back the halves that were taken off the numbers.
    let c = (pairs.later.products + (pairs.earlier.numbers + pairs.later.numbers) / 2.0) / n + 0.25;
    let (centre, spread) = if pairs.lag == 0 {
        (mean * mean + variance, variance_of_square)
    } else {
        // Each number is in two products, which the manual's 0.22 leaves out.
        let in_two_products = (1.0 - pairs.lag as f64 / n).max(0.0);
        let shared = 2.0 * mean * mean * variance * (1.0 + in_two_products);
        (mean * mean, variance * variance + shared)
    };
    let law = Law::Normal { mean: centre, deviation: (spread / n).sqrt() };
    let working = Working::of("the mean of the products")
        .then("pairs", "n", "the products of a number and the one that is `lag` later", n)
        .then("mean", "mean", "what C should be", centre)
        .then("sigma", "sigma", "its standard deviation", (spread / n).sqrt());
    Evidence { note: pairs.note(), working, ..Evidence::new("C", c, law).measuring(c, centre, spread / n) }
}
