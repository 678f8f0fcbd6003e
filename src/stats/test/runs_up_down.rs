//! Runs up and down: how often the numbers turn from rising to falling, or back.

use crate::Result;
use crate::stats::contract::{Kind, Setup, Tally};
use crate::stats::meaning::{INDEPENDENT, Meaning};
use crate::stats::sway::Sway;
use crate::stats::tally::runs::{Sign, in_all};
use crate::stats::working::Working;

const MEANING: Meaning = Meaning::extreme(
    INDEPENDENT,
    "the numbers turn too often, so there are too many runs",
    "the numbers turn too seldom, so there are too few runs",
);

pub(crate) const KIND: Kind = Kind::new("runs-up-down", "their number", &[], MEANING, start).of_any_scale();

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    // A tie counts as down, which lengthens runs down as much as it shortens runs up. Only the square of its chance
    // is left: the runs are fewer by 2/3 of that for each number, and their deviation is √(16/90) for each root.
    const SWAY_OF_TIES: f64 = 1.6;
    setup.swayed_by(Sway::normal(SWAY_OF_TIES * setup.grain.step().powi(2)));
    Ok(in_all(Sign::Rises, |counted| {
        let n = counted.numbers;
        let given = Working::default().then("numbers", "n", "the numbers", n);
        Ok(counted.against(given, ("(2n - 1)/3", (2.0 * n - 1.0) / 3.0), ("(16n - 29)/90", (16.0 * n - 29.0) / 90.0)))
    }))
}
