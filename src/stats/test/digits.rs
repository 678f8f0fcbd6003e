//! The frequency test on the leading digits of each number.

use crate::Result;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Kind, Setup, Tally};
use crate::stats::meaning::Meaning;
use crate::stats::tally::cells::tally;
use crate::stats::tally::digits::{Digits, PLACES, RADIX};

const MEANING: Meaning =
    Meaning::misfit("each digit is as likely as any other", "digit", "the digits are not equally common")
        .measuring("digit");

pub(super) const KIND: Kind = Kind::new("digits", "frequency of leading digits", &[RADIX, PLACES], MEANING, start);

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    let digits = Digits::of(setup)?;
    setup.name_cells(CellNames::Numbers { first: 0 });
    let even = vec![1.0 / digits.radix as f64; digits.radix as usize];
    Ok(digits.feed(tally(setup, 1, even, |digit, counts| counts[digit[0] as usize] += 1)?))
}
