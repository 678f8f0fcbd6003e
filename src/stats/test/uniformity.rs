//! The frequency test on pairs in a square, triples in a cube, and so on.

use crate::Result;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Finish, Kind, Parameter, Setup, Tally};
use crate::stats::meaning::{BOTH, CELL, Meaning};
use crate::stats::tally::cells::{CLOSED, GROUP, MERGE, chances, closed, tally};
use crate::stats::{Evidence, planes};

const DIMENSIONS: Parameter = Parameter::whole("dim", 3, 1..=22);
const CELLS: Parameter = Parameter::cells(20);
const CELLS_FOR_PAIRS: Parameter = Parameter::cells(10);

const MEANING: Meaning = Meaning::misfit(BOTH, CELL, "the tuples are spread unevenly").measuring("place of the tuple");

pub(super) const KIND: Kind =
    Kind::new("uniformity", "tuples in a cube", &[DIMENSIONS, CELLS, GROUP, CLOSED, MERGE], MEANING, |setup| {
        start(setup, setup.whole(DIMENSIONS), setup.whole(CELLS))
    });
pub(super) const PAIRS: Kind =
    Kind::new("serial", "pairs in Juncosa's matrix", &[CELLS_FOR_PAIRS, GROUP, CLOSED, MERGE], MEANING, |setup| {
        start(setup, 2, setup.whole(CELLS_FOR_PAIRS))
    });

fn start(setup: &Setup, dimensions: u64, along_a_side: u64) -> Result<Box<dyn Tally>> {
    let cells = setup.claim(u128::from(along_a_side).saturating_pow(dimensions as u32))?;
    setup.swayed_by_slack(along_a_side as f64, cells as usize);
    let (closed, side) = (closed(setup), chances(setup, along_a_side));
    let mut probabilities = vec![1.0];
    for _ in 0..dimensions {
        probabilities = probabilities.iter().flat_map(|outer| side.iter().map(move |inner| outer * inner)).collect();
    }
    setup.name_cells(CellNames::Tuples { dimensions: dimensions as u32, side: along_a_side as usize });
    let counts = tally(setup, dimensions, probabilities, move |tuple, counts| {
        let index =
            tuple.iter().fold(0, |index, &number| index * along_a_side as usize + closed.cell(number, along_a_side));
        counts[index] += 1;
    })?;
    let (dimensions, group) = (dimensions as usize, dimensions.max(setup.whole(GROUP)) as usize);
    Ok(Box::new(Tuples { counts, dimensions, group, step: setup.grain.step(), first: Vec::new() }))
}

/// Keeps the first tuples, to look for planes in them if the test fails.
struct Tuples {
    counts: Box<dyn Tally>,
    dimensions: usize,
    group: usize,
    step: f64,
    first: Vec<u64>,
}

impl Tally for Tuples {
    fn add(&mut self, numbers: &[u64]) {
        const MOST_KEPT: usize = 12_000;
        self.first.extend(numbers.iter().take(MOST_KEPT - self.first.len()));
        self.counts.add(numbers);
    }

    fn counts(&mut self) -> Option<&mut [u64]> {
        self.counts.counts()
    }

    fn finish(&mut self) -> Finish {
        /// Planes that a test can see at all give it a far smaller p-value than this.
        const WORTH_A_LOOK: f64 = 0.001;
        let evidence = self.counts.finish()?;
        let tuples: Vec<_> = self.first.chunks_exact(self.group).map(|group| &group[..self.dimensions]).collect();
        let found = (evidence.p_value < WORTH_A_LOOK).then(|| planes::through(&tuples, self.step));
        let Some(planes) = found.flatten() else { return Ok(evidence) };
        let (points, flats) = match self.dimensions {
            2 => ("pairs", "lines"),
            3 => ("triples", "planes"),
            _ => ("tuples", "planes"),
        };
        let seen = format!("{points} fall on too few {flats}: the first {} all lie on {}", tuples.len(), planes.count);
        Ok(Evidence { seen: Some(seen), planes_in: Some(self.dimensions), ..evidence })
    }
}
