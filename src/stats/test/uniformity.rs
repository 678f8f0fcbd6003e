//! The frequency test on pairs in a square, triples in a cube, and so on.

use crate::Result;
use crate::stats::contract::{Kind, Parameter, Setup, Tally};
use crate::stats::grain::cell;
use crate::stats::tally::cells::{GROUP, tally};

const DIMENSIONS: Parameter = Parameter::whole("dim", 3, 1..=22);
const CELLS: Parameter = Parameter::cells(20);
const CELLS_FOR_PAIRS: Parameter = Parameter::cells(10);

pub(super) const KIND: Kind = Kind::new("uniformity", "tuples in a cube", &[DIMENSIONS, CELLS, GROUP], |setup| {
    start(setup, setup.whole(DIMENSIONS), setup.whole(CELLS))
});
pub(super) const PAIRS: Kind = Kind::new("serial", "pairs in Juncosa's matrix", &[CELLS_FOR_PAIRS, GROUP], |setup| {
    start(setup, 2, setup.whole(CELLS_FOR_PAIRS))
});

fn start(setup: &Setup, dimensions: u64, along_a_side: u64) -> Result<Box<dyn Tally>> {
    let cells = setup.claim(u128::from(along_a_side).saturating_pow(dimensions as u32))?;
    setup.swayed_by_slack(along_a_side as f64, cells as usize);
    let side = setup.grain.cells(along_a_side);
    let mut probabilities = vec![1.0];
    for _ in 0..dimensions {
        probabilities = probabilities.iter().flat_map(|outer| side.iter().map(move |inner| outer * inner)).collect();
    }
    tally(setup, dimensions, probabilities, move |tuple, counts| {
        let index = tuple.iter().fold(0, |index, &number| index * along_a_side as usize + cell(number, along_a_side));
        counts[index] += 1;
    })
}
