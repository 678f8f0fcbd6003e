//! The poker test. Hands are told apart by how many kinds they hold, as in Knuth's form of it.

use crate::Result;
use crate::stats::contract::{Kind, Parameter, Setup, Tally};
use crate::stats::grain::cell;
use crate::stats::meaning::{BOTH, Meaning};
use crate::stats::tally::cells::{KINDS_OF_CARD, MERGE, assume_even, draw, tally};

const SIZE: Parameter = Parameter::whole("size", 5, 2..=1000);

const MEANING: Meaning = Meaning::misfit(BOTH, "count", "the hands hold the wrong counts of different kinds")
    .measuring("different kinds in the hand");

pub(super) const KIND: Kind = Kind::new("poker", "kinds in a hand", &[SIZE, KINDS_OF_CARD, MERGE], MEANING, start);

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    let (size, kinds) = (setup.whole(SIZE), setup.whole(KINDS_OF_CARD));
    let mut chances = vec![0.0; size.min(kinds) as usize + 1];
    chances[0] = 1.0;
    for _ in 0..size {
        draw(&mut chances, kinds);
    }
    assume_even(setup, kinds);
    // No hand holds no kinds, so the cells start from one.
    tally(setup, size, chances.split_off(1), move |hand, counts| {
        let held = hand.iter().fold(0u128, |held, &number| held | 1 << cell(number, kinds));
        counts[held.count_ones() as usize - 1] += 1;
    })
}
