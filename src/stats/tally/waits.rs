//! Counting how long something takes to happen.

use super::cells::sparse;
use crate::Result;
use crate::stats::Evidence;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Finish, Parameter, Setup, Tally};
use crate::stats::evidence::Sparse;
use crate::stats::law::Law;
use crate::stats::working::Working;

const MOST_CELLS: u64 = 100_000;
/// Gaps of this length or more are counted together.
pub(in crate::stats) const LONGEST: Parameter = Parameter::chosen("longest", 1..=MOST_CELLS);

/// Waits of 0, 1, 2... with the last cell for all that are longer.
struct Waits<F> {
    /// Is given each number, and a way to say whether it ends the wait.
    look: F,
    counter: Counter,
    probabilities: Vec<f64>,
    sparse: Sparse,
    length: Length,
    what: &'static str,
}

/// Of a wait, by chance.
#[derive(Clone, Copy)]
pub(in crate::stats) struct Length {
    pub(in crate::stats) mean: f64,
    pub(in crate::stats) variance: f64,
}

impl Length {
    /// The misses before something happens that has this `chance` each time.
    pub(in crate::stats) fn of_gap(chance: f64) -> Self {
        Self { mean: (1.0 - chance) / chance, variance: (1.0 - chance) / (chance * chance) }
    }

    pub(in crate::stats) fn plus(self, other: Self) -> Self {
        Self { mean: self.mean + other.mean, variance: self.variance + other.variance }
    }
}

pub(in crate::stats) struct Counter {
    waited: usize,
    counts: Vec<u64>,
}

impl Counter {
    #[inline]
    pub(in crate::stats) fn step(&mut self, ends: bool) {
        let last = self.counts.len() - 1;
        self.counts[self.waited.min(last)] += u64::from(ends);
        self.waited = if ends { 0 } else { self.waited + 1 };
    }
}

impl<F: FnMut(u64, &mut Counter) + Send> Tally for Waits<F> {
    fn add(&mut self, numbers: &[u64]) {
        numbers.iter().for_each(|&number| (self.look)(number, &mut self.counter));
    }

    fn counts(&mut self) -> Option<&mut [u64]> {
        Some(&mut self.counter.counts)
    }

    fn finish(&mut self) -> Finish {
        // The wait that was under way is unfinished, but if it is absurdly long it is the finding.
        let Counter { waited, counts } = &self.counter;
        let longest_waits_in_a_row = waited / counts.len();
        let law = Law::Wait { stretch: counts.len() as u64, chance: self.probabilities[counts.len() - 1] };
        if longest_waits_in_a_row >= 4 && law.tails(*waited as f64).upper < 1e-15 {
            let (note, wait) = (Some(format!("the last {waited} steps gave no more {}", self.what)), *waited as f64);
            let Length { mean, variance } = self.length;
            let seen =
                format!("the last wait had not ended after {waited} steps, where a wait takes {mean:.1} on average");
            let evidence = Evidence::new("wait", wait, law).measuring(wait, mean, variance);
            let working = Working::of("the steps of the last wait, which did not end");
            return Ok(Evidence { note, seen: Some(seen), working, ..evidence });
        }
        Evidence::chi_square(counts, self.probabilities.iter().copied(), self.sparse, self.what)
    }
}

/// `chances` are those of each wait short of the last cell.
pub(in crate::stats) fn tally(
    setup: &Setup,
    mut chances: Vec<f64>,
    length: Length,
    what: &'static str,
    look: impl FnMut(u64, &mut Counter) + Send + 'static,
) -> Result<Box<dyn Tally>> {
    chances.push((1.0 - chances.iter().sum::<f64>()).max(0.0));
    let counter = Counter { waited: 0, counts: vec![0; chances.len()] };
    Ok(Box::new(Waits { look, counter, probabilities: chances, sparse: sparse(setup), length, what }))
}

/// The waits for something that has this `chance` each time.
pub(in crate::stats) fn gaps(
    setup: &Setup,
    chance: f64,
    ends: impl Fn(u64) -> bool + Send + 'static,
) -> Result<Box<dyn Tally>> {
    let longest = match setup.whole(LONGEST) {
        // As far as leaves 1 gap in 100 for the last cell.
        0 => (0.01f64.ln() / (1.0 - chance).ln()).ceil().clamp(1.0, MOST_CELLS as f64) as u64,
        longest => longest,
    };
    let chances = (0..setup.claim(longest.into())?).map(|gap| chance * (1.0 - chance).powi(gap as i32)).collect();
    setup.name_cells(CellNames::NumbersOrMore { first: 0 });
    tally(setup, chances, Length::of_gap(chance), "gaps", move |number, counter| counter.step(ends(number)))
}
