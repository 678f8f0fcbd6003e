//! Where a stream starts to repeat itself, and so how much of it is worth testing.

use num_traits::ToPrimitive;

use super::grain::Grain;
use crate::generator::Recipe;
use crate::number::Factoring;
use crate::period::{self, Finding};

#[derive(Clone, Copy)]
pub(super) struct Repetition {
    /// The numbers before the cycle.
    tail: u64,
    period: u64,
}

impl Repetition {
    /// From a quick proof, or from a walk that is long enough to show a cycle within `count` outputs.
    pub(super) fn of_recipe(recipe: &Recipe, count: u64) -> Option<Self> {
        let quick = period::Options::default()
            .max_steps(count.min(1 << 22) * 3)
            .factoring(Factoring::within(std::time::Duration::from_millis(200)));
        let Ok(Finding::Exact(found)) = period::find(recipe, &quick) else { return None };
        Some(Self { tail: found.tail.to_u64()?, period: found.output_length.unwrap_or(found.length).to_u64()? })
    }

    /// From the numbers alone, if a long stretch at their end is a copy of an earlier one.
    pub(super) fn in_sample(numbers: &[u64], grain: Grain) -> Option<Self> {
        /// So many bits do not come twice by chance.
        const TELLING_BITS: u32 = 128;
        /// A shorter copy, beside a long sample, may be a fault that the tests should see.
        const LONG_COPY: usize = 4096;
        let telling = TELLING_BITS.div_ceil(grain.even_bits().clamp(1, u32::BITS)) as usize;
        let end = &numbers[numbers.len().checked_sub(telling)?..];
        let period =
            1 + numbers.windows(telling).rev().skip(1).position(|window| window[0] == end[0] && window == end)?;
        let copied =
            numbers.iter().rev().zip(numbers.iter().rev().skip(period)).take_while(|(late, early)| late == early);
        let copied = copied.count();
        let is_long = copied >= LONG_COPY.min(numbers.len() / 16);
        is_long.then(|| Self { tail: (numbers.len() - copied - period) as u64, period: period as u64 })
    }

    /// The numbers before the first that comes again.
    pub(super) fn span(self) -> u64 {
        self.tail.saturating_add(self.period)
    }

    /// The tail, and one part in `parts` of the cycle. A whole cycle has each state just once, and so is too even.
    pub(super) fn part(self, parts: u64) -> u64 {
        self.tail.saturating_add(self.period / parts)
    }

    /// "a period of 500", with any tail that is worth a mention.
    pub(super) fn describe(self) -> String {
        let Self { tail, period } = self;
        if tail > 1 { format!("a period of {period} after a tail of {tail}") } else { format!("a period of {period}") }
    }

    /// For a sample that is long beside it.
    pub(super) fn warning(self, count: u64) -> Option<String> {
        let period = self.period;
        if self.span() < count {
            Some(format!("the sample is longer than the generator's period of {period}, so it repeats itself"))
        } else {
            (self.part(10) < count).then(|| {
                format!(
                    "the sample is over a tenth of the generator's period of {period}, so it will tend to be too even"
                )
            })
        }
    }
}
