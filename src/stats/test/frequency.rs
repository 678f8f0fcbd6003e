//! The frequency test: equal cells should hold equal counts.

use crate::Result;
use crate::stats::Evidence;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Finish, Kind, Parameter, Setup, Tally};
use crate::stats::evidence::Sparse;
use crate::stats::grain::{Closed, cell};
use crate::stats::meaning::{CELL, Meaning, UNIFORM};
use crate::stats::tally::cells::{CLOSED, GROUP, MERGE, chances, closed, in_batches, sparse, tally};

const CELLS: Parameter = Parameter::cells(100);

const MEANING: Meaning = Meaning::misfit(UNIFORM, CELL, "the numbers are spread unevenly").measuring("output");

pub(super) const KIND: Kind = Kind::new("frequency", "equal cells", &[CELLS, GROUP, CLOSED, MERGE], MEANING, start);

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    let cells = setup.claim(setup.whole(CELLS).into())?;
    setup.swayed_by_slack(cells as f64, cells as usize);
    let (closed, probabilities) = (closed(setup), chances(setup, cells));
    setup.name_cells(CellNames::Intervals(closed));
    if setup.whole(GROUP) > 1 || closed == Closed::Right {
        return tally(setup, 1, probabilities, move |group, counts| counts[closed.cell(group[0], cells)] += 1);
    }
    Ok(Box::new(Frequency { counts: vec![0; cells as usize], probabilities, sparse: sparse(setup) }))
}

/// The commonest test has a loop of its own.
struct Frequency {
    counts: Vec<u64>,
    probabilities: Vec<f64>,
    sparse: Sparse,
}

impl Tally for Frequency {
    fn add(&mut self, numbers: &[u64]) {
        let counts = &mut self.counts[..];
        in_batches(numbers, |number| counts[cell(number, counts.len() as u64)] += 1);
    }

    fn counts(&mut self) -> Option<&mut [u64]> {
        Some(&mut self.counts)
    }

    fn finish(&mut self) -> Finish {
        Evidence::chi_square(&self.counts, self.probabilities.iter().copied(), self.sparse, "numbers to fill two cells")
    }
}
