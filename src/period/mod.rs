//! Periods, tails and cycles, each with the way that it is known.
//!
//! [`find`] proves a period where theory allows, and [`walk`] takes every step. Those take a recipe.
//! [`of_generator`], [`walk_with_positions`] and [`enumerate_cycles`] do the same for any typed
//! [`Generator`](crate::generator::Generator), your own included.
//!
//! ```
//! use wordsize::period::{Method, Options, find};
//!
//! let recipe = "lcg --machine ibm704 -a 5^13".parse()?;
//! let period = find(&recipe, &Options::default())?.exact().unwrap();
//! assert_eq!((period.length, period.method), ((1u64 << 33).into(), Method::Proof));
//! # Ok::<(), wordsize::Error>(())
//! ```

pub(crate) mod audit;
mod census;
mod certificate;
mod check;
mod display;
mod outputs;
mod reason;
mod routine;
mod theory;
mod typed;
mod walk;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use num_bigint::BigUint;

pub use census::{Census, CycleClass, LongestTail, cycles, enumerate_cycles};
pub use certificate::Certificate;
pub use reason::{Choices, Condition, Reason};
pub(crate) use routine::census::on_every_state;
pub use routine::{MatchedRule, RoutineFacts};
pub(crate) use theory::{hull_dobell_divisors, maximum_order, prove_congruential};
pub use typed::{of_generator, walk_with_positions};
pub(crate) use walk::position_periods;
pub use walk::{Orbit, Receipt, merge_receipts, walk, walk_generator, walk_shard};

use crate::algebra::Form;
use crate::generator::Recipe;
use crate::number::{Factoring, decimal};
use crate::vector::Vectors;
use crate::{ErrorKind, Result};

/// How a result is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// From theory. For a period, a separate checker has confirmed its certificate.
    Proof,
    /// Every step was taken.
    Walk,
    /// A routine agrees with a rule on every state that was tried, and the result is proved for that rule.
    Matched,
}

/// An exact period.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Period {
    /// The steps after which the state repeats. With `every`, a linear generator's is that of the subsequence.
    pub length: BigUint,
    /// The states before the cycle begins, counting the seed.
    pub tail: BigUint,
    /// How it is known.
    pub method: Method,
    /// The steps that were taken to find it.
    pub steps_walked: u64,
    /// The period of each bit or digit of the generator's word, lowest first, where that is known.
    pub positions: Option<Vec<BigUint>>,
    /// The period of the outputs, which can repeat before the state does. Where it is not known, it divides `length`.
    pub output_length: Option<BigUint>,
    /// What a checker needs to confirm the period.
    pub certificate: Option<Certificate>,
    /// Primes that the proof rests on, and that are only probable.
    pub probable_primes: Vec<BigUint>,
    /// A change that gives the longest period, where this one falls short of it and the family has a known best.
    pub advice: Option<Box<Advice>>,
    /// The argument, step by step, where there is a proof.
    pub reasons: Vec<Reason>,
    /// For a routine: its state, the rule that it matches, and its time on the original machine.
    pub routine: Option<Box<RoutineFacts>>,
}

/// A generator like the one that was asked about, with a longer period.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Advice {
    /// The same family, word and output rule, with another multiplier, increment or seed.
    pub generator: Recipe,
    /// The period of its state.
    #[serde(with = "decimal")]
    pub period: BigUint,
}

impl Period {
    fn new(length: BigUint, tail: BigUint, method: Method) -> Self {
        let (positions, output_length, certificate) = (None, None, None);
        Self {
            length,
            tail,
            method,
            steps_walked: 0,
            positions,
            output_length,
            certificate,
            probable_primes: vec![],
            advice: None,
            reasons: vec![],
            routine: None,
        }
    }

    /// Sets the periods of the positions, and finds that of the outputs.
    fn with_outputs(mut self, recipe: &Recipe, positions: Option<Vec<BigUint>>) -> Result<Self> {
        self.output_length = outputs::period(recipe, &self, positions.as_deref())?;
        self.positions = positions.filter(|_| recipe.word_size().radix().is_some());
        Ok(self)
    }
}

/// What is known of a period that is out of reach.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bound {
    /// The tail and the period together are at least this long.
    pub at_least: BigUint,
    /// The period is a multiple of this.
    pub multiple_of: BigUint,
    /// The tail and the period together are at most this long, if the states can be counted.
    pub at_most: Option<BigUint>,
    /// The steps that were taken without closing a cycle.
    pub steps_walked: u64,
    /// For a routine: its state as far as that was found, and its time on the original machine.
    pub routine: Option<Box<RoutineFacts>>,
}

/// A period, or a bound called a bound.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(untagged)]
pub enum Finding {
    /// It was proved, walked or matched.
    Exact(Period),
    /// It was not.
    Bounded(Bound),
}

impl Finding {
    /// The period, unless it was only bounded.
    pub fn exact(self) -> Option<Period> {
        match self {
            Self::Exact(period) => Some(period),
            Self::Bounded(_) => None,
        }
    }
}

/// How far a long job has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The steps or states so far.
    pub done: u64,
    /// How many there should be, where that is known.
    pub expected: Option<u64>,
}

/// Budgets and settings for a search.
#[derive(Clone, Default)]
pub struct Options {
    factoring: Factoring,
    max_steps: Option<u64>,
    /// For a walk that takes one step after another, after which the period is only bounded.
    max_time: Option<Duration>,
    portable: bool,
    checkpoint: Option<PathBuf>,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Options {
    /// The budget and hints for factoring.
    #[must_use]
    pub fn factoring(self, factoring: Factoring) -> Self {
        Self { factoring, ..self }
    }

    /// Replaces the limit on the steps of a walk.
    #[must_use]
    pub fn max_steps(self, steps: u64) -> Self {
        Self { max_steps: Some(steps), ..self }
    }

    /// Uses only the vector instructions that every processor of this kind has: SSE2 on x86-64, NEON on 64-bit ARM.
    #[must_use]
    pub fn portable(self) -> Self {
        Self { portable: true, ..self }
    }

    /// Saves the walk of a generator that can jump, or of a matched routine, in this file every second, and resumes
    /// from it if it is there.
    #[must_use]
    pub fn checkpoint(self, path: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(path.into()), ..self }
    }

    /// Calls `report` many times a second during a long job.
    #[must_use]
    pub fn progress(self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }

    pub(crate) fn max_time(self, time: Duration) -> Self {
        Self { max_time: Some(time), ..self }
    }

    pub(crate) fn vectors(&self) -> Vectors {
        if self.portable { Vectors::portable() } else { Vectors::widest() }
    }

    fn report(&self, done: u64, expected: Option<u64>) {
        if let Some(report) = &self.progress {
            report(Progress { done, expected });
        }
    }
}

/// The period and tail: proved if theory allows, else walked if that is quick enough, else bounded. A routine
/// whose cycle is long is [matched](Method::Matched) if it can be.
///
/// # Errors
/// If the modulus of a congruential, Fibonacci or carry generator cannot be factored within the budget, or a
/// certificate is rejected.
pub fn find(recipe: &Recipe, options: &Options) -> Result<Finding> {
    if let Some(routine) = recipe.generator.routine() {
        return routine::find(recipe, routine, options);
    }
    let needs_only_factors = match recipe.generator.form() {
        Some(Form::Affine(_) | Form::Carry(_)) => true,
        Some(Form::Recurrence(recurrence)) => recurrence.order() == 2,
        _ => false,
    };
    let obstacle = match theory::prove(recipe, &options.factoring) {
        Ok(Some(period)) => return Ok(Finding::Exact(period)),
        Ok(None) => None,
        Err(error) if error.kind() == ErrorKind::Limit => Some(error),
        Err(error) => return Err(error),
    };
    // The budget has gone on factoring, so only a very short cycle is worth looking for.
    let hurried = (needs_only_factors && options.max_steps.is_none())
        .then(|| options.clone().max_time(Duration::from_millis(100)));
    match (walk::search(recipe, hurried.as_ref().unwrap_or(options), None)?, obstacle) {
        (Finding::Bounded(_), Some(error)) if needs_only_factors => Err(error),
        (finding, _) => Ok(finding),
    }
}

/// `None` in place of an error that only says that a limit was met.
fn in_reach<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
        result => result.map(Some),
    }
}
