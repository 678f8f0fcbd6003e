//! The coupon collector's test: how many numbers it takes to see every cell.

use crate::Result;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Kind, Setup, Tally};
use crate::stats::grain::cell;
use crate::stats::meaning::{BOTH, Meaning};
use crate::stats::tally::cells::{KINDS_OF_CARD, assume_even, draw};
use crate::stats::tally::waits::{Length, tally};

const MEANING: Meaning = Meaning::misfit(BOTH, "length", "the waits for a full set have the wrong lengths")
    .measuring("length of the wait for a full set");

pub(super) const KIND: Kind = Kind::new("coupon", "waits for a full set", &[KINDS_OF_CARD], MEANING, start);

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    let kinds = setup.whole(KINDS_OF_CARD);
    assume_even(setup, kinds);
    setup.name_cells(CellNames::NumbersOrMore { first: 1 });
    let full_set = u128::MAX >> (u64::from(u128::BITS) - kinds);
    let mut held = 0;
    // The wait is a sum of waits for one more kind, with fewer of them left each time.
    let for_a_new_kind = (1..=kinds).map(|left| Length::of_gap(left as f64 / kinds as f64));
    let length = for_a_new_kind.fold(Length { mean: kinds as f64, variance: 0.0 }, Length::plus);
    tally(setup, chances_of_waits(kinds), length, "complete sets", move |number, counter| {
        held |= 1 << cell(number, kinds);
        counter.step(held == full_set);
        held = if held == full_set { 0 } else { held };
    })
}

/// The chance that each number in turn completes the set, as far as leaves 1 set in 100 for the last cell.
fn chances_of_waits(kinds: u64) -> Vec<f64> {
    let all = kinds as usize;
    let mut of_having_seen = vec![0.0; all + 1];
    of_having_seen[0] = 1.0;
    let mut chances = Vec::new();
    while of_having_seen[all] < 0.99 {
        chances.push(of_having_seen[all - 1] / kinds as f64);
        draw(&mut of_having_seen, kinds);
    }
    chances
}
