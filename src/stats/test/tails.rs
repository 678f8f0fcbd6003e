//! The frequency test on a tenth of the range, at either end.
//!
//! That tenth is cut into fine cells, from the end inwards, and one more cell holds all the rest.

use crate::Result;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Kind, Parameter, Setup, Tally};
use crate::stats::grain::cell;
use crate::stats::meaning::{CELL, Meaning, UNIFORM};
use crate::stats::tally::cells::{chances, tally};

const CELLS: Parameter = Parameter::cells(100);

const MEANING: Meaning = Meaning::misfit(UNIFORM, CELL, "the numbers are spread unevenly").measuring("output");

pub(super) const LOW: Kind =
    Kind::new("low-tail", "equal cells below 0.1", &[CELLS], MEANING, |setup| start(setup, End::Low));
pub(super) const HIGH: Kind =
    Kind::new("high-tail", "equal cells above 0.9", &[CELLS], MEANING, |setup| start(setup, End::High));

#[derive(Clone, Copy, PartialEq)]
enum End {
    Low,
    High,
}

fn start(setup: &Setup, end: End) -> Result<Box<dyn Tally>> {
    let in_tail = setup.whole(CELLS) as usize;
    let in_range = setup.claim(10 * in_tail as u128)?;
    let mut probabilities = chances(setup, in_range);
    if end == End::High {
        probabilities.reverse();
    }
    let of_the_rest = probabilities.drain(in_tail..).sum();
    probabilities.push(of_the_rest);
    setup.name_cells(CellNames::Tail { parts: in_range as usize, is_from_top: end == End::High });
    setup.swayed_by_slack(in_range as f64, in_tail);
    tally(setup, 1, probabilities, move |group, counts| {
        let from_zero = cell(group[0], in_range);
        let from_end = if end == End::High { in_range as usize - 1 - from_zero } else { from_zero };
        counts[from_end.min(in_tail)] += 1;
    })
}
