//! The lengths of the runs above and below 1/2. Each length is half as likely as the one before.

use crate::Result;
use crate::stats::Evidence;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Kind, Setup, Tally};
use crate::stats::evidence::Sparse;
use crate::stats::grain::edge;
use crate::stats::meaning::{BOTH, Meaning};
use crate::stats::sway::Sway;
use crate::stats::tally::runs::{LONGEST, Sign, by_length};

const MEANING: Meaning = Meaning::misfit(BOTH, "length", "the runs above and below 1/2 have the wrong lengths")
    .measuring("length of the run");

pub(super) const KIND: Kind = Kind::new("above-below-lengths", "their lengths, about 1/2", &[], MEANING, start);

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    let half = edge(0.5);
    // The lengths are expected as for an even chance, and an error in that counts only by its square.
    let above = 1.0 - setup.grain.below(half);
    let off_even = (2.0 * above - 1.0).abs() + 2.0 * setup.grain.slack;
    setup.swayed_by(Sway::normal(2.0 * off_even.powi(2)));
    setup.name_cells(CellNames::NumbersOrMore { first: 1 });
    // The ends cut two runs short, which matters little once there are enough to test.
    Ok(by_length(Sign::Reaches(half as u64), |counted| {
        let chances = (1..=LONGEST).map(|length| 0.5f64.powi(length.min(LONGEST - 1) as i32));
        Evidence::chi_square(&counted.lengths, chances, Sparse::Merged, "runs")
    }))
}
