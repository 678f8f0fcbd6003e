//! Cycle finding in constant memory, for any generator.

use num_prime::nt_funcs::factorize64;

use crate::generator::Generator;
use crate::number::decimal;
use crate::progress::Job;
use crate::word::Word;

const BETWEEN_REPORTS: u64 = 1 << 10;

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
}

/// The tail and period of any generator, unless its cycle is still open after about `max_steps` steps.
///
/// Brent's method takes at most three times the tail and period together, and keeps three states.
pub fn walk_generator<G: Generator>(generator: &G, max_steps: u64) -> Option<Orbit> {
    find(generator, &mut |steps| steps < max_steps).ok().map(|(orbit, _)| orbit)
}

/// The orbit, and the first state on its cycle.
pub(super) fn find<G: Generator>(seed: &G, keep_going: &mut dyn FnMut(u64) -> bool) -> Result<(Orbit, G), Open> {
    let (mut hare, mut marker) = (seed.clone(), seed.clone());
    let (mut steps, mut marked_at) = (0u64, 0);
    let period = loop {
        hare.step();
        steps += 1;
        // Most generators have no tail, and watching for the seed ends their walk after one lap.
        if hare == *seed {
            return Ok((Orbit { tail: 0, period: steps, steps_walked: steps }, hare));
        }
        if hare == marker {
            break steps - marked_at;
        }
        if steps.is_power_of_two() {
            marker = hare.clone();
            marked_at = steps;
        }
        if steps % BETWEEN_REPORTS == 0 && !keep_going(steps) {
            // The marker before this one stood for marked_at / 2 steps, and was not met.
            return Err(Open { steps_walked: steps, distinct_states: marked_at / 2 + 1 });
        }
    };
    let job = Job::start("steps to find the tail", None);
    let (mut behind, mut ahead, mut tail) = (seed.clone(), after(seed, period, &job), 0u64);
    while behind != ahead {
        behind.step();
        ahead.step();
        tail += 1;
        if tail % BETWEEN_REPORTS == 0 {
            job.advance(BETWEEN_REPORTS);
        }
    }
    Ok((Orbit { tail, period, steps_walked: steps }, behind))
}

fn after<G: Generator>(generator: &G, steps: u64, job: &Job) -> G {
    let mut later = generator.clone();
    job.in_stretches(steps, |stretch| {
        for _ in 0..stretch {
            later.step();
        }
    });
    later
}

/// The period of each position of the outputs, on a cycle of the given length.
pub(crate) fn position_periods<G: Generator>(on_cycle: &G, period: u64) -> Vec<u64> {
    let width = on_cycle.clone().step().width();
    let job = Job::start("steps to find the period of each position", None);
    let mut periods = vec![period; width as usize];
    for (prime, exponent) in factorize64(period) {
        let mut repeating: Vec<u32> = (0..width).collect();
        for shift in (1..=exponent as u32).map(|power| period / prime.pow(power)) {
            let (mut here, mut there) = (on_cycle.clone(), after(on_cycle, shift, &job));
            for step in 1..=period {
                if step % BETWEEN_REPORTS == 0 {
                    job.advance(BETWEEN_REPORTS);
                }
                let (a, b) = (here.step(), there.step());
                repeating.retain(|&position| a.field(position, 1) == b.field(position, 1));
                if repeating.is_empty() {
                    break;
                }
            }
            repeating.iter().for_each(|&position| periods[position as usize] /= prime);
            if repeating.is_empty() {
                break;
            }
        }
    }
    periods
}
