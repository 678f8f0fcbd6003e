//! Tests of how long something takes to happen: gaps, and the coupon collector.

use super::catalogue::Setup;
use super::cells::{assume_even, draw};
use super::grain::{cell, edge};
use super::{Evidence, Tally};
use crate::Result;

/// Waits of 0, 1, 2... with the last cell for all that are longer.
struct Waits<F> {
    /// Is given each number, and a way to say whether it ends the wait.
    look: F,
    counter: Counter,
    probabilities: Vec<f64>,
    what: &'static str,
}

struct Counter {
    waited: usize,
    counts: Vec<u64>,
}

impl Counter {
    #[inline]
    fn step(&mut self, ends: bool) {
        let last = self.counts.len() - 1;
        self.counts[self.waited.min(last)] += u64::from(ends);
        self.waited = if ends { 0 } else { self.waited + 1 };
    }
}

impl<F: FnMut(u64, &mut Counter) + Send> Tally for Waits<F> {
    fn add(&mut self, numbers: &[u64]) {
        numbers.iter().for_each(|&number| (self.look)(number, &mut self.counter));
    }

    fn finish(&mut self) -> std::result::Result<Evidence, String> {
        // The wait that was under way is unfinished, but if it is absurdly long it is the finding.
        let Counter { waited, counts } = &self.counter;
        let beyond = self.probabilities[counts.len() - 1].powi((waited / counts.len()).min(1 << 20) as i32);
        if *waited >= 4 * counts.len() && beyond < 1e-15 {
            let note = Some(format!("the last {waited} steps gave no more {}", self.what));
            return Ok(Evidence {
                note,
                observed: vec![*waited as f64],
                ..Evidence::new("wait", *waited as f64, (1.0, beyond))
            });
        }
        Evidence::chi_square(counts, self.probabilities.iter().copied(), self.what)
    }
}

/// `chances` are those of each wait short of the last cell.
fn tally(
    mut chances: Vec<f64>,
    what: &'static str,
    look: impl FnMut(u64, &mut Counter) + Send + 'static,
) -> Result<Box<dyn Tally>> {
    chances.push((1.0 - chances.iter().sum::<f64>()).max(0.0));
    let counter = Counter { waited: 0, counts: vec![0; chances.len()] };
    Ok(Box::new(Waits { look, counter, probabilities: chances, what }))
}

/// The waits for something that has this `chance` each time.
pub(super) fn gaps(setup: &Setup, chance: f64, ends: impl Fn(u64) -> bool + Send + 'static) -> Result<Box<dyn Tally>> {
    let longest = match setup.whole("longest") {
        // As far as leaves 1 gap in 100 for the last cell.
        0 => (0.01f64.ln() / (1.0 - chance).ln()).ceil().clamp(1.0, 100_000.0) as u64,
        longest => longest,
    };
    let chances = (0..setup.claim(longest.into())?).map(|gap| chance * (1.0 - chance).powi(gap as i32)).collect();
    tally(chances, "gaps", move |number, counter| counter.step(ends(number)))
}

pub(super) fn gap(setup: &Setup) -> Result<Box<dyn Tally>> {
    let interval = edge(setup.real("low"))..edge(setup.real("high"));
    if interval.is_empty() {
        return Err(setup.refuse("the interval is empty", "give low below high"));
    }
    let chance = setup.grain.below(interval.end) - setup.grain.below(interval.start);
    setup.swayed_by_slack(chance.max(1e-9).sqrt().recip(), 2);
    gaps(setup, chance, move |number| interval.contains(&number.into()))
}

/// The numbers that it takes to see every cell.
pub(super) fn coupon(setup: &Setup) -> Result<Box<dyn Tally>> {
    let kinds = setup.whole("cells");
    let (mut seen, mut chances) = (vec![0.0; kinds as usize + 1], Vec::new());
    seen[0] = 1.0;
    while seen[kinds as usize] < 0.99 {
        chances.push(seen[kinds as usize - 1] / kinds as f64);
        draw(&mut seen, kinds);
    }
    let (mut held, all) = (0, u128::MAX >> (128 - kinds));
    assume_even(setup, kinds);
    tally(chances, "complete sets", move |number, counter| {
        held |= 1 << cell(number, kinds);
        counter.step(held == all);
        held = if held == all { 0 } else { held };
    })
}
