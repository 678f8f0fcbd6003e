//! A file of numbers of any scale, such as marks or prices, for the tests that need no range for them.
//!
//! The least is put at 0 and the greatest at 1, so the file is held whole.

use super::Fractions;
use super::axis::Axis;
use super::grain::Grain;
use super::source::Source;
use crate::error::excerpt;
use crate::sample::Sample;
use crate::{Error, Result};

const MOST_NUMBERS: u64 = 1 << 24;

impl Fractions<'_> {
    /// A file's numbers, whatever their range, up to 2^24 of them. Only the [tests that need no
    /// range](super::Test::takes_any_scale) can be run on them.
    ///
    /// # Errors
    /// If the file cannot be read, or its numbers are of such different sizes that their order would be lost.
    pub fn of_measurements(sample: Sample) -> Result<Self> {
        Self::of_first_measurements(sample, u64::MAX)
    }

    /// The same, where no more than `wanted` will be looked at.
    pub(crate) fn of_first_measurements(mut sample: Sample, wanted: u64) -> Result<Self> {
        let (mut values, mut are_in_brackets) = (Vec::new(), None);
        while (values.len() as u64) < wanted.min(MOST_NUMBERS) {
            let Some(number) = sample.next().transpose()? else { break };
            let value = number.to_f64();
            if !value.is_finite() {
                let cause = format!("{} is not a number that a double holds", excerpt(&number.to_string()));
                return Err(sample.blame(Error::input(cause, "leave it out, or scale the numbers down")));
            }
            let is_in_brackets = sample.is_in_brackets();
            if *are_in_brackets.get_or_insert(is_in_brackets) != is_in_brackets {
                let cause = "only some of the numbers are in brackets, which in accounts would make them negative";
                return Err(
                    sample.blame(Error::input(cause, "write negative numbers with a minus sign, and no brackets"))
                );
            }
            // Adding zero makes minus zero plus, so that the two sort as equals.
            values.push(value + 0.0);
        }
        let is_cut_short = values.len() as u64 == MOST_NUMBERS && wanted > MOST_NUMBERS && sample.next().is_some();
        let mut sorted = values.clone();
        sorted.sort_unstable_by(f64::total_cmp);
        let axis = Axis::spanning(sorted.first().copied().unwrap_or(0.0), sorted.last().copied().unwrap_or(0.0));
        check_order_is_kept(&sorted, axis).map_err(|error| error.about(sample.name()))?;
        let grain = Grain { slack: chance_of_a_tie(&sorted), axis: Some(axis), ..Grain::FINE };
        Ok(Self::new(Measurements { rest: values.into_iter(), axis, grain, is_cut_short }, None, false))
    }
}

fn chance_of_a_tie(sorted: &[f64]) -> f64 {
    let pairs_among = |count: usize| count as f64 * (count as f64 - 1.0);
    let tied: f64 = sorted.chunk_by(|one, next| one == next).map(|equals| pairs_among(equals.len())).sum();
    tied / pairs_among(sorted.len()).max(1.0)
}

/// In a long sample a very few neighbours are too close to tell apart, which does no harm.
fn check_order_is_kept(sorted: &[f64], axis: Axis) -> Result<()> {
    let is_lost = |pair: &&[f64]| pair[0] != pair[1] && axis.fraction_of(pair[0]) == axis.fraction_of(pair[1]);
    if sorted.windows(2).filter(is_lost).count() <= sorted.len() / 10_000 {
        return Ok(());
    }
    let cause = "the numbers are of such different sizes that some cannot be told apart beside the largest";
    Err(Error::limit(cause, "test their ranks or their logarithms"))
}

struct Measurements {
    rest: std::vec::IntoIter<f64>,
    axis: Axis,
    grain: Grain,
    is_cut_short: bool,
}

impl Source for Measurements {
    fn fill(&mut self, fractions: &mut [u64]) -> Result<usize> {
        let filled = fractions.len().min(self.rest.len());
        fractions.iter_mut().zip(&mut self.rest).for_each(|(slot, value)| *slot = self.axis.fraction_of(value));
        Ok(filled)
    }

    fn survey(&mut self, _most: u64) -> Option<Grain> {
        Some(self.grain)
    }

    fn notes(&self) -> Vec<String> {
        let note = || format!("only the first {MOST_NUMBERS} numbers are read, as they must be held in memory");
        Vec::from_iter(self.is_cut_short.then(note))
    }
}
