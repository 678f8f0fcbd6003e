//! Walking one step after another.

use std::time::{Duration, Instant};

use num_bigint::BigUint;
use num_traits::One;

use super::brent::{self, Open};
use super::runner::{Chosen, Own, Runner, room_for};
use super::{BRIEF_TRY_STEPS, MAX_SERIAL_STEPS, positions, within_limit};
use crate::Result;
use crate::algebra::Strided;
use crate::generator::{AnyGenerator, Generator, Recipe, skip};
use crate::period::{Bound, Finding, Method, Options, Period, outputs, theory};
use crate::word::{Word, WordSize, low_u64, with_word};

/// A generator whose cycle is not likely to close gets only this long.
const BRIEF_TRY_TIME: Duration = Duration::from_secs(2);

/// How long a walk may go on.
pub(in crate::period) struct Budget<'a> {
    options: &'a Options,
    limit: u64,
    expected: Option<u64>,
    /// The cycle is likely to close within the limit.
    is_patient: bool,
    /// If it is not, so many steps are still taken, however long they take.
    worth_trying: u64,
    started: Instant,
}

impl<'a> Budget<'a> {
    /// `likely_path` is about how many states the walk will pass, if that can be told.
    pub(in crate::period) fn new(
        options: &'a Options,
        proved: Option<&Period>,
        likely_path: Option<BigUint>,
    ) -> Result<Self> {
        /// Brent's method can take three times the path, and a path can be several times as long as was likely.
        const MARGIN: u64 = 16;
        let limit = options.max_steps.unwrap_or(MAX_SERIAL_STEPS);
        let expected = proved.map(|period| within_limit(&(&period.length + &period.tail), limit)).transpose()?;
        let is_likely_to_close = likely_path.is_some_and(|path| path <= (limit / MARGIN).into());
        Ok(Self {
            options,
            // A known length is already within the limit, however much more Brent's method takes.
            limit: if expected.is_some() { u64::MAX } else { limit },
            expected,
            is_patient: expected.is_some() || options.max_steps.is_some() || is_likely_to_close,
            worth_trying: 0,
            started: Instant::now(),
        })
    }

    /// For a walk that was asked for, and so goes on to the limit however unlikely it is to close.
    pub(in crate::period) fn in_earnest(self) -> Self {
        Self { is_patient: true, ..self }
    }

    fn allows(&self, steps: u64) -> bool {
        self.options.report(steps, self.expected);
        let is_brief = || steps < BRIEF_TRY_STEPS && self.started.elapsed() < BRIEF_TRY_TIME;
        self.options.max_time.is_none_or(|time| self.started.elapsed() < time)
            && steps < self.limit.max(1)
            && (self.is_patient || steps < self.worth_trying || is_brief())
    }

    /// The period, and that of each position, which for a modulus that is no word size is the whole word.
    pub(in crate::period) fn walk<G: Generator>(&self, generator: &G) -> Walked {
        /// Nothing says how large its state is.
        const ROOM: usize = 1024;
        self.follow(&Own(generator.clone()), &generator.clone().step().size(), ROOM)
    }

    /// The same, keeping up to `room` states. The outputs have that `size`.
    fn follow<R: Runner>(&self, seed: &R, size: &WordSize, room: usize) -> Walked {
        let (orbit, trail) = brent::find(seed, room, &mut |steps| self.allows(steps))?;
        let positions = positions::of_cycle(size, orbit.period, room, &|step, job| trail.at(orbit.tail + step, job));
        let period = Period::new(orbit.period.into(), orbit.tail.into(), Method::Walk);
        Ok((Period { steps_walked: orbit.steps_walked, ..period }, positions.into_iter().map(BigUint::from).collect()))
    }
}

/// A period with those of the positions, or a walk that was given up.
type Walked = std::result::Result<(Period, Vec<BigUint>), Open>;

/// Walks for as long as the cycle is likely to close.
pub(in crate::period) fn search(recipe: &Recipe, options: &Options, proved: Option<&Period>) -> Result<Finding> {
    let states = count_states(&recipe.generator);
    // A map that loses information meets its own path after about the square root of its states.
    let path = |states: &BigUint| if recipe.generator.loses_information() { states.sqrt() } else { states.clone() };
    let budget = Budget::new(options, proved, states.as_ref().map(path))?;
    let budget = Budget { worth_trying: recipe.generator.steps_worth_trying(), ..budget };
    let subsequence = recipe.recurrence().filter(|_| !recipe.every.is_one());
    let seed = match subsequence {
        Some(recurrence) => with_word!(&recurrence.size, |zero| {
            let strided = Strided::new(recurrence.ring(&zero), recurrence.terms_on(&zero), &recipe.every);
            Chosen { engine: Box::new(strided), every: 1 }
        }),
        None => {
            let mut engine = recipe.generator.start()?;
            skip(engine.as_mut(), recipe.warm_up);
            Chosen { engine, every: low_u64(&recipe.every) }
        }
    };
    match budget.follow(&seed, recipe.generator.size(), room_for(&recipe.generator)) {
        Ok((mut period, positions)) => {
            if subsequence.is_some() {
                period.length = outputs::together(&positions);
            }
            Ok(Finding::Exact(period.with_outputs(recipe, Some(positions))?))
        }
        Err(open) => {
            Ok(Finding::Bounded(open.unless_faulty()?.bound(theory::known_divisor(recipe, &options.factoring), states)))
        }
    }
}

impl Open {
    /// The error, if a step with no result is why the walk was given up.
    pub(in crate::period) fn unless_faulty(mut self) -> Result<Self> {
        self.fault.take().map_or(Ok(self), Err)
    }

    pub(in crate::period) fn bound(self, multiple_of: BigUint, at_most: Option<BigUint>) -> Bound {
        let at_least = multiple_of.clone().max(self.distinct_states.into());
        Bound { at_least, multiple_of, at_most, steps_walked: self.steps_walked, routine: None }
    }
}

/// `None` for a state that holds a table or reals, or whose count would be too long to print.
fn count_states(generator: &AnyGenerator) -> Option<BigUint> {
    const MOST_BITS: u64 = 1 << 16;
    let Some(state) = generator.state() else { return generator.most_states() };
    let bits: u64 = state.ranges.iter().map(|range| (range - 1u8).bits()).sum();
    (bits <= MOST_BITS).then(|| state.ranges.iter().product())
}
