//! States that a walk leaves behind it at even gaps, so that any of its steps can be reached again cheaply.

use super::runner::Runner;
use crate::progress::Job;

/// The gap at first. It doubles whenever the trail is full.
pub(super) const FIRST_GAP: u64 = 1 << 10;
/// The walk looks for its own trail along one gap in so many.
const GAPS_BETWEEN_LOOKS: usize = 64;

struct Waypoint<R> {
    state: R,
    /// It is looked for by the outputs that come next, as a state can only be compared.
    print: u64,
}

/// A print is of so many outputs, in case each has only a bit or two.
const PRINTED: usize = 32;

/// The print with one more output. The oldest leaves at the top.
#[inline]
fn with_output(print: u64, output: u64) -> u64 {
    (print << (u64::BITS as usize / PRINTED)).wrapping_add(output.wrapping_mul(0x9E37_79B9_7F4A_7C15).swap_bytes())
}

pub(super) struct Trail<R> {
    /// The first is the seed, which the walk watches for itself.
    waypoints: Vec<Waypoint<R>>,
    gap: u64,
    room: usize,
}

impl<R: Runner> Trail<R> {
    /// It will keep no more than `room` states.
    pub(super) fn new(seed: &R, room: usize) -> Self {
        // With room for the seed alone, no other waypoint is ever due.
        let gap = if room < 2 { u64::MAX } else { FIRST_GAP };
        Self { waypoints: vec![Waypoint { state: seed.clone(), print: 0 }], gap, room }
    }

    /// The trail of so many steps from `seed`.
    pub(super) fn laid(seed: &R, steps: u64, room: usize, job: &Job) -> Self {
        let (mut trail, mut walker, mut taken) = (Self::new(seed, room), seed.clone(), 0);
        while trail.next_due() < steps {
            job.in_stretches(trail.next_due() - taken, |stretch| walker.pass_over(stretch));
            taken = trail.next_due();
            trail.leave(&walker);
        }
        trail
    }

    /// Takes the steps of a print.
    fn print(runner: &mut R) -> u64 {
        let mut outputs = [0; PRINTED];
        runner.fill(&mut outputs);
        outputs.into_iter().fold(0, with_output)
    }

    /// The step whose state is to be left next.
    pub(super) fn next_due(&self) -> u64 {
        self.gap.saturating_mul(self.waypoints.len() as u64)
    }

    /// Takes the state of the step that is due.
    pub(super) fn leave(&mut self, state: &R) {
        self.waypoints.push(Waypoint { print: Self::print(&mut state.clone()), state: state.clone() });
        if self.waypoints.len() > self.room {
            self.waypoints = std::mem::take(&mut self.waypoints).into_iter().step_by(2).collect();
            self.gap *= 2;
        }
    }

    /// The state after so many steps.
    pub(super) fn at(&self, step: u64, job: &Job) -> R {
        let index = (step / self.gap).min(self.waypoints.len() as u64 - 1);
        let mut state = self.waypoints[index as usize].state.clone();
        job.in_stretches(step - index * self.gap, |stretch| state.pass_over(stretch));
        state
    }

    /// From the step that is due, now and then looks a gap ahead for a waypoint. One that is met lies on the cycle.
    /// Gives its step, and a multiple of the period.
    pub(super) fn look_ahead(&self, state: &R) -> Option<(u64, u64)> {
        const SLOT_BITS: u32 = 16;
        if !self.waypoints.len().is_multiple_of(GAPS_BETWEEN_LOOKS) {
            return None;
        }
        // Of two waypoints with one slot the later is kept, which is the more likely to be on the cycle.
        let slot = |print: u64| (print.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOT_BITS)) as usize;
        let mut slots = vec![0u16; 1 << SLOT_BITS];
        self.waypoints.iter().zip(0..).for_each(|(waypoint, index)| slots[slot(waypoint.print)] = index);

        let (mut scout, mut follower, mut followed) = (state.clone(), state.clone(), 0);
        let (mut next_print, mut outputs) = (Self::print(&mut scout), [0; FIRST_GAP as usize]);
        for first in (0..self.gap).step_by(outputs.len()) {
            scout.fill(&mut outputs);
            for (&output, ahead) in outputs.iter().zip(first..) {
                let print = next_print;
                next_print = with_output(print, output);
                let index = slots[slot(print)];
                let waypoint = &self.waypoints[usize::from(index)];
                if waypoint.print != print {
                    continue;
                }
                follower.pass_over(ahead - followed);
                followed = ahead;
                if follower == waypoint.state && follower.fault().is_none() {
                    let step = u64::from(index) * self.gap;
                    return Some((step, self.next_due() + ahead - step));
                }
            }
        }
        None
    }

    /// The last waypoint before the cycle begins, or the seed. The step `on_cycle` is known to be on it.
    pub(super) fn last_before_cycle(&self, period: u64, on_cycle: u64, job: &Job) -> u64 {
        let (mut before, mut on) = (0, on_cycle.div_ceil(self.gap));
        while on - before > 1 {
            let middle = before.midpoint(on);
            let step = middle * self.gap;
            if self.at(step, job) == self.at(step + period, job) { on = middle } else { before = middle }
        }
        before * self.gap
    }
}
