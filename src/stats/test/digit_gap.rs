//! The gap test on digits: how many pass between one of a given value and the next.

use crate::Result;
use crate::stats::contract::{Kind, Parameter, Setup, Tally};
use crate::stats::meaning::{DIGITS, Meaning};
use crate::stats::tally::cells::MERGE;
use crate::stats::tally::digits::{Digits, PLACES, RADIX};
use crate::stats::tally::waits::{LONGEST, gaps};

const DIGIT: Parameter = Parameter::whole("digit", 0, 0..=255);

const MEANING: Meaning = Meaning::misfit(DIGITS, "length", "the gaps between like digits have the wrong lengths")
    .measuring("length of the gap");

pub(super) const KIND: Kind =
    Kind::new("digit-gap", "waits for a digit", &[DIGIT, RADIX, PLACES, LONGEST, MERGE], MEANING, start);

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    let digits = Digits::of(setup)?;
    let wanted = setup.whole(DIGIT);
    if wanted >= digits.radix {
        return Err(setup.refuse("there is no such digit", "give one below the radix"));
    }
    Ok(digits.feed(gaps(setup, 1.0 / digits.radix as f64, move |digit| digit == wanted)?))
}
