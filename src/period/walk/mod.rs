//! Finding a period by taking every step.
//!
//! A proof, where there is one, only sets the estimate, the limit, the edges of shards and the state that is watched
//! for. The period that a walk reports is the step at which it saw that state again.

mod abreast;
mod brent;
mod kernel;
mod lanes;
mod positions;
mod receipt;
mod runner;
mod serial;
mod trail;

use std::time::{Duration, Instant};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

pub use brent::{Orbit, walk_generator};
use lanes::Walker;
pub(super) use lanes::{Lanes, Reach, Run};
pub(crate) use positions::position_periods;
pub use receipt::Receipt;
pub(super) use serial::{Budget, search};

use super::{Finding, Method, Options, Period, in_reach, routine, theory};
use crate::generator::Recipe;
use crate::{Error, Result};

/// The steps of a walk that runs in lanes on a word of up to 64 bits, and of any other walk.
const MAX_LANE_STEPS: u64 = 1 << 50;
pub(super) const MAX_SERIAL_STEPS: u64 = 1 << 38;
/// A generator whose cycle is not likely to close gets only this many steps.
const BRIEF_TRY_STEPS: u64 = 1 << 24;
/// A cycle this short is walked in one lane, unless it is congruential or must be saved as it goes.
const MOST_FOR_ONE_LANE: u64 = 1 << 20;
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(1);

/// The period and tail, by taking every step. Where there is a proof too, the two must agree.
///
/// # Errors
/// If the walk would pass the limit on steps, a checkpoint cannot be used, or a stretch does not join the next.
pub fn walk(recipe: &Recipe, options: &Options) -> Result<Period> {
    if let Some(program) = recipe.generator.routine() {
        return routine::walk(recipe, program, options);
    }
    let proved = try_proof(recipe, options)?;
    let lanes = match options.checkpoint {
        Some(_) => Some(stored_walker(recipe, proved.as_ref(), options, "a checkpoint")?),
        None => walker(recipe, proved.as_ref().filter(|proved| proved.length > MOST_FOR_ONE_LANE.into()), options),
    };
    let Some(lanes) = lanes else {
        return match search(recipe, options, proved.as_ref())? {
            Finding::Exact(walked) => agreed(walked, proved),
            Finding::Bounded(bound) => Err(still_open(bound.steps_walked)),
        };
    };
    let expected =
        proved.as_ref().map(|period| within_limit(&period.length, lane_limit(recipe, options))).transpose()?;
    let limit =
        if expected.is_some() || options.max_steps.is_some() { lane_limit(recipe, options) } else { BRIEF_TRY_STEPS };
    let length = first_return(&lanes, limit, expected, options)?;
    let period = closed(&lanes, length, proved)?;
    // What the proof does not say of the outputs is found from the outputs themselves.
    let lacks_positions = period.positions.is_none() && recipe.word_size().radix().is_some();
    if lanes.is_classical() || length > MAX_SERIAL_STEPS || (period.output_length.is_some() && !lacks_positions) {
        return Ok(period);
    }
    let walked = || lanes.position_periods(length).into_iter().map(BigUint::from).collect();
    let positions = period.positions.clone().unwrap_or_else(walked);
    period.with_outputs(recipe, Some(positions))
}

/// `None` if the generator cannot be walked in lanes, or needs a proof for that and has none.
fn walker(recipe: &Recipe, proved: Option<&Period>, options: &Options) -> Option<Walker> {
    Walker::classical(recipe, options.vectors()).or_else(|| Walker::of_any(recipe, proved?, options.vectors()))
}

/// The step at which the anchor returns.
fn first_return(lanes: &dyn Lanes, limit: u64, expected: Option<u64>, options: &Options) -> Result<u64> {
    let receipt = follow(lanes, Receipt::start(lanes, 0, None), limit, expected, options)?;
    if receipt.returned() { Ok(receipt.position()) } else { Err(still_open(receipt.position())) }
}

/// The same, for a routine whose period is `expected`.
pub(super) fn to_first_return(lanes: &dyn Lanes, expected: &BigUint, options: &Options) -> Result<u64> {
    let limit = options.max_steps.unwrap_or(MAX_LANE_STEPS);
    first_return(lanes, limit, Some(within_limit(expected, limit)?), options)
}

/// Walks part `index` of `count`, counted from 1. [`merge_receipts`] joins the parts.
///
/// # Errors
/// As [`walk`], and if the generator is not walked in stretches, or there is no such part.
pub fn walk_shard(recipe: &Recipe, index: u64, count: u64, options: &Options) -> Result<Receipt> {
    if index == 0 || index > count {
        return Err(Error::input(format!("there is no shard {index} of {count}"), "count shards from 1: 1/8 to 8/8"));
    }
    let shard = |lanes: &dyn Lanes, plan: &BigUint| {
        let [from, to] = [index - 1, index].map(|edge| plan * edge / count);
        let length = within_limit(&(&to - &from), lane_limit(recipe, options))?;
        let end = within_limit(plan, u64::MAX).and(within_limit(&to, u64::MAX))?;
        follow(lanes, Receipt::start(lanes, end - length, Some(end)), end, Some(length), options)
    };
    if let Some(program) = recipe.generator.routine() {
        return routine::in_stretches(recipe, program, options, |lanes, plan, _| shard(lanes, plan));
    }
    let proved = theory::prove(recipe, &options.factoring)?.ok_or_else(|| lanes_only("a shard"))?;
    shard(&stored_walker(recipe, Some(&proved), options, "a shard")?, &proved.length)
}

/// The generator and its period, if the receipts join up from the start to its first return with no gap.
///
/// # Errors
/// Of kind [`Check`](crate::ErrorKind::Check) if they do not, and of kind [`Input`](crate::ErrorKind::Input) if they
/// are of different generators.
pub fn merge_receipts(receipts: &[Receipt], options: &Options) -> Result<(Recipe, Period)> {
    let first = receipts.first().ok_or_else(|| Error::input("there are no receipts", "give one for each shard"))?;
    let recipe: Recipe = first.generator().parse()?;
    if let Some(program) = recipe.generator.routine() {
        let period =
            routine::in_stretches(&recipe, program, options, |lanes, _, close| close(receipt::join(receipts, lanes)?))?;
        return Ok((recipe, period));
    }
    let proved = try_proof(&recipe, options)?;
    let lanes = stored_walker(&recipe, proved.as_ref(), options, "a receipt")?;
    let period = closed(&lanes, receipt::join(receipts, &lanes)?, proved)?;
    Ok((recipe, period))
}

/// For `what` is stored, which must name its generator.
fn stored_walker(recipe: &Recipe, proved: Option<&Period>, options: &Options, what: &str) -> Result<Walker> {
    let lanes = walker(recipe, proved, options).ok_or_else(|| lanes_only(what))?;
    if lanes.generator().is_empty() {
        return Err(Error::input(
            format!("{what} needs a generator that has words to name it"),
            "build a Recipe for it",
        ));
    }
    Ok(lanes)
}

fn try_proof(recipe: &Recipe, options: &Options) -> Result<Option<Period>> {
    in_reach(theory::prove(recipe, &options.factoring)).map(Option::flatten)
}

fn lanes_only(what: &str) -> Error {
    let cause = format!("{what} needs a walk in stretches, and this generator takes one step after another");
    Error::input(cause, "walk it in one go")
}

pub(super) fn still_open(steps: u64) -> Error {
    let fix = "raise the limit with --max-steps, or leave out --walk for what can be proved";
    Error::limit(format!("no cycle closed within the limit, after {steps} steps"), fix)
}

fn lane_limit(recipe: &Recipe, options: &Options) -> u64 {
    options.max_steps.unwrap_or(if recipe.word_size().value_bits() <= 64 { MAX_LANE_STEPS } else { MAX_SERIAL_STEPS })
}

fn within_limit(steps: &BigUint, limit: u64) -> Result<u64> {
    steps.to_u64().filter(|&steps| steps <= limit).ok_or_else(|| {
        let limit = if limit.is_power_of_two() { format!("2^{}", limit.ilog2()) } else { limit.to_string() };
        let cause = format!("the walk would take about 2^{} steps, and the limit is {limit}", steps.bits() - 1);
        Error::limit(cause, "leave out --walk to get the period by proof, or raise the limit with --max-steps")
    })
}

/// Carries a stretch on to its end, or to step `last`, from its checkpoint if it has one.
fn follow(lanes: &dyn Lanes, fresh: Receipt, last: u64, expected: Option<u64>, options: &Options) -> Result<Receipt> {
    let mut receipt = match &options.checkpoint {
        Some(path) if path.exists() => fresh.resume(path, lanes)?,
        _ => fresh,
    };
    let save = |receipt: &Receipt| options.checkpoint.as_ref().map_or(Ok(()), |path| receipt.save(path));
    save(&receipt)?;
    let mut saved = Instant::now();
    while !receipt.returned() && receipt.position() < last {
        receipt.advance(lanes, last, expected)?;
        options.report(receipt.steps_walked(), expected);
        if saved.elapsed() >= CHECKPOINT_INTERVAL {
            save(&receipt)?;
            saved = Instant::now();
        }
    }
    save(&receipt)?;
    Ok(receipt)
}

fn closed(lanes: &dyn Lanes, length: u64, proved: Option<Period>) -> Result<Period> {
    let tail = lanes.tail(length)?;
    agreed(Period { steps_walked: tail + length, ..Period::new(length.into(), tail.into(), Method::Walk) }, proved)
}

/// The walk's result, with what only the proof knows added to it.
pub(super) fn agreed(walked: Period, proved: Option<Period>) -> Result<Period> {
    let Some(proved) = proved else { return Ok(walked) };
    let positions_differ = walked.positions.as_ref().zip(proved.positions.as_ref()).is_some_and(|(a, b)| a != b);
    if (&walked.length, &walked.tail) != (&proved.length, &proved.tail) || positions_differ {
        let [walk, proof] = [&walked, &proved].map(|found| format!("period {} and tail {}", found.length, found.tail));
        return Err(Error::fault(format!("the walk ({walk}) and the proof ({proof}) disagree")));
    }
    Ok(Period {
        positions: walked.positions.or(proved.positions),
        output_length: walked.output_length.or(proved.output_length),
        certificate: proved.certificate,
        probable_primes: proved.probable_primes,
        advice: proved.advice,
        reasons: proved.reasons,
        ..walked
    })
}
