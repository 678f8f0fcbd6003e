//! The gap test: how many numbers pass between one that falls in an interval and the next.

use crate::Result;
use crate::stats::contract::{Kind, Parameter, Setup, Tally};
use crate::stats::grain::edge;
use crate::stats::meaning::{BOTH, Meaning};
use crate::stats::tally::cells::MERGE;
use crate::stats::tally::waits::{LONGEST, gaps};

const LOW: Parameter = Parameter::real("low", 0.0);
const HIGH: Parameter = Parameter::real("high", 0.1);

const MEANING: Meaning =
    Meaning::misfit(BOTH, "length", "the gaps between numbers in the interval have the wrong lengths")
        .measuring("length of the gap");

pub(super) const KIND: Kind = Kind::new("gap", "waits for an interval", &[LOW, HIGH, LONGEST, MERGE], MEANING, start);

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    let interval = edge(setup.real(LOW))..edge(setup.real(HIGH));
    if interval.is_empty() {
        return Err(setup.refuse("the interval is empty", "give low below high"));
    }
    let chance = setup.grain.below(interval.end) - setup.grain.below(interval.start);
    setup.swayed_by_slack(chance.max(1e-9).sqrt().recip(), 2);
    gaps(setup, chance, move |number| interval.contains(&number.into()))
}
