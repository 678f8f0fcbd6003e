//! Finding the cycle of any generator.
//!
//! Brent's method always ends the walk, but can take three times the path. A walk that has room for a [`Trail`] meets
//! that first, within a few hundredths of the path, unless its outputs hardly vary. The trail then
//! gives the tail with no second lap.

use num_prime::nt_funcs::factorize64;

use super::runner::{Own, Runner};
use super::trail::{FIRST_GAP, Trail};
use crate::Error;
use crate::generator::Generator;
use crate::number::decimal;
use crate::progress::Job;

/// The path of one seed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Orbit {
    /// The states before the cycle begins, counting the seed.
    #[serde(with = "decimal")]
    pub tail: u64,
    /// The length of the cycle.
    #[serde(with = "decimal")]
    pub period: u64,
    /// The steps that it took to close the cycle.
    #[serde(with = "decimal")]
    pub steps_walked: u64,
}

/// A walk that was given up.
pub(in crate::period) struct Open {
    pub(in crate::period) steps_walked: u64,
    /// The tail and period together are at least this long.
    pub(super) distinct_states: u64,
    /// Why a step had no result, if that is what ended it.
    pub(super) fault: Option<Error>,
}

/// The tail and period of any generator, unless its cycle is still open after about `max_steps` steps, or a step
/// has no result.
///
/// Brent's method takes at most three times the tail and period together, and keeps a few states.
pub fn walk_generator<G: Generator>(generator: &G, max_steps: u64) -> Option<Orbit> {
    find(&Own(generator.clone()), 1, &mut |steps| steps < max_steps.max(1)).ok().map(|(orbit, _)| orbit)
}

/// The steps from one report to the next. They grow with the walk, so that reports take none of its time.
fn between_reports(steps: u64) -> u64 {
    const REPORTS_IN_A_DOUBLING: u64 = 1 << 12;
    (steps.next_power_of_two() / REPORTS_IN_A_DOUBLING).clamp(FIRST_GAP, 1 << 16)
}

/// The orbit, and a trail of up to `room` states that reaches round it.
pub(super) fn find<R: Runner>(
    seed: &R,
    room: usize,
    keep_going: &mut dyn FnMut(u64) -> bool,
) -> Result<(Orbit, Trail<R>), Open> {
    let (mut hare, mut marker, mut trail) = (seed.clone(), seed.clone(), Trail::new(seed, room));
    let (mut steps, mut marked_at) = (0u64, 0);
    // The marker before this one stood for marked_at / 2 steps, and was not met.
    let open = |hare: &R, steps, marked_at| Open {
        steps_walked: steps,
        distinct_states: marked_at / 2 + 1,
        fault: hare.fault().cloned(),
    };
    let (on_cycle, period) = loop {
        let [doubled, reported] =
            [(steps + 1).next_power_of_two(), (steps + 1).next_multiple_of(between_reports(steps))];
        let pause = doubled.min(reported).min(trail.next_due());
        // Most generators have no tail, and watching for the seed ends their walk after one lap.
        let met = hare.run_until([seed, &marker], pause - steps);
        steps = met.map_or(pause, |taken| steps + taken);
        // A step that has no result leaves its state as it was, which is no cycle.
        if hare.fault().is_some() {
            return Err(open(&hare, steps, marked_at));
        }
        if met.is_some() && hare == *seed {
            return Ok((Orbit { tail: 0, period: steps, steps_walked: steps }, trail));
        }
        if met.is_some() {
            break (marked_at, steps - marked_at);
        }
        if steps == trail.next_due() {
            if let Some((on_cycle, laps)) = trail.look_ahead(&hare) {
                steps = on_cycle + laps;
                break (on_cycle, least_period(&trail, on_cycle, laps));
            }
            trail.leave(&hare);
        }
        if steps == doubled {
            marker = hare.clone();
            marked_at = steps;
        }
        // One step of a typed rule can be slow, so the clock is looked at before any steps count.
        let may_go_on = if steps < FIRST_GAP { keep_going(0) } else { steps != reported || keep_going(steps) };
        if !may_go_on {
            return Err(open(&hare, steps, marked_at));
        }
    };
    // A state may be a very large table.
    drop((hare, marker));
    Ok((Orbit { tail: tail(&trail, period, on_cycle), period, steps_walked: steps }, trail))
}

/// From a multiple of it, and a step that is on the cycle.
fn least_period<R: Runner>(trail: &Trail<R>, on_cycle: u64, multiple: u64) -> u64 {
    let job = Job::start("steps to find the period", None);
    let (start, mut period) = (trail.at(on_cycle, &job), multiple);
    for prime in factorize64(multiple).into_keys() {
        while period.is_multiple_of(prime) && trail.at(on_cycle + period / prime, &job) == start {
            period /= prime;
        }
    }
    period
}

fn tail<R: Runner>(trail: &Trail<R>, period: u64, on_cycle: u64) -> u64 {
    let job = Job::start("steps to find the tail", None);
    let mut tail = trail.last_before_cycle(period, on_cycle, &job);
    let (mut behind, mut ahead) = (trail.at(tail, &job), trail.at(tail + period, &job));
    // Two paths that have met stay together, so they are compared only now and then until they have.
    let long_stride = if on_cycle - tail > FIRST_GAP { FIRST_GAP } else { 1 };
    for stride in [long_stride, 1] {
        while behind != ahead {
            let before = (stride > 1).then(|| (behind.clone(), ahead.clone()));
            behind.pass_over(stride);
            ahead.pass_over(stride);
            if let Some(before) = before.filter(|_| behind == ahead) {
                (behind, ahead) = before;
                break;
            }
            tail += stride;
            job.advance(stride);
        }
    }
    tail
}
