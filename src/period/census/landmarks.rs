//! Finding long cycles on every core, where following one path would keep to a single lane.
//!
//! One state in each run of consecutive numbers is a landmark. The leg from every landmark to the next one on its path
//! is walked, hundreds at a time. That leaves a small map from landmark to landmark, with the same long cycles.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};

use fearless_simd::dispatch;

use super::crew::{Crew, Map};
use super::found::{Example, Found};
use super::marks::Marks;
use super::stragglers::Bins;
use crate::Result;
use crate::circuit::Rows;
use crate::progress::Job;
use crate::vector::Vectors;

/// There are about 2 to this power.
const COUNT_BITS: u32 = 16;
/// A leg that is so many times the usual length has run into a cycle with no landmark.
const LONGEST_LEG: u64 = 32;
/// All is given up after so many steps for each state.
const MOST_STEPS: u64 = 4;

#[derive(Clone, Copy)]
pub(super) struct Landmarks {
    states: u64,
    /// There is one in every 2 to this power.
    spacing_bits: u32,
    vectors: Vectors,
}

#[derive(Clone, Copy)]
struct Leg {
    from: usize,
    to: usize,
    steps: u64,
}

impl Landmarks {
    pub(super) fn among(states: u64, vectors: Vectors) -> Self {
        Self { states, spacing_bits: states.ilog2().saturating_sub(COUNT_BITS).max(8), vectors }
    }

    /// The usual steps from one to the next.
    pub(super) fn spacing(self) -> u64 {
        1 << self.spacing_bits
    }

    /// Its place in its run is scattered, so that no simple step keeps clear of them all.
    #[inline(always)]
    fn offset(self, index: u32) -> u32 {
        index.wrapping_mul(0x9E37_79B9) >> (u32::BITS - self.spacing_bits)
    }

    fn state(self, index: usize) -> u64 {
        (index as u64) << self.spacing_bits | u64::from(self.offset(index as u32))
    }

    #[inline(always)]
    fn is_one(self, state: u64) -> bool {
        state as u32 & ((1 << self.spacing_bits) - 1) == self.offset((state >> self.spacing_bits) as u32)
    }

    /// Counts the cycles that have landmarks, and if it can the few others too. Otherwise it settles their states.
    pub(super) fn settle_long_cycles(self, crew: &mut Crew, marks: &impl Marks, found: &mut Found) -> Result<()> {
        let count = self.states.div_ceil(self.spacing()) as usize;
        let all: Vec<usize> = (0..count).filter(|&index| self.state(index) < self.states).collect();
        let job = Job::start("steps to find the long cycles", Some(self.states));
        let (walked, bins) = self.walk(crew, &all, job, || Bins::new(self.states), Bins::add)?;
        let mut legs = vec![None; count];
        walked.into_iter().for_each(|leg| legs[leg.from] = Some(leg));

        let mut on_cycles = Vec::new();
        for cycle in cycles(&legs) {
            let least = cycle.iter().map(|leg| leg.from).min().unwrap_or_default();
            found.add_cycle(cycle.iter().map(|leg| leg.steps).sum(), Example::Later(self.state(least)));
            on_cycles.extend(cycle.iter().map(|leg| leg.from));
        }
        // If every leg is on a cycle, the bins have each state of those cycles once.
        let bins = bins.into_iter().reduce(Bins::with).filter(|_| on_cycles.len() == all.len());
        let missing = self.states - found.states_on_cycles();
        if let Some(rest) = bins.and_then(|bins| bins.cycles_of_the_rest(crew.map.as_mut(), self.states, missing)) {
            found.absorb(rest);
            return crew.map.check();
        }
        let job = Job::start("states marked on the long cycles", Some(found.states_on_cycles()));
        self.walk(
            crew,
            &on_cycles,
            job,
            || (),
            |(), states| {
                states.iter().for_each(|&state| marks.prefetch(state));
                states.iter().for_each(|&state| marks.settle(state, 0));
            },
        )?;
        Ok(())
    }

    /// The legs from these landmarks, but for any that are given up. Each thread has a `fresh` record, and it is told
    /// by `visit` of every state that the thread comes to.
    fn walk<T: Send>(
        self,
        crew: &mut Crew,
        starts: &[usize],
        job: Job,
        fresh: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &[u64]) + Sync,
    ) -> Result<(Vec<Leg>, Vec<T>)> {
        let (taken, steps) = (AtomicUsize::new(0), AtomicU64::new(0));
        let take = || starts.get(taken.fetch_add(1, Relaxed)).copied();
        let may_go_on = |more: u64| {
            job.advance(more);
            steps.fetch_add(more, Relaxed) < MOST_STEPS * self.states
        };
        let walk = |map: &mut dyn Map| {
            let mut record = fresh();
            let legs = self.walk_abreast(map, &take, &may_go_on, &mut |states| visit(&mut record, states));
            map.check().map(|()| (legs, record))
        };
        let (legs, records): (Vec<_>, _) = crew.together(walk).into_iter().collect::<Result<_>>()?;
        // Which legs were finished by then would depend on the threads.
        let was_given_up = steps.into_inner() >= MOST_STEPS * self.states;
        Ok((if was_given_up { Vec::new() } else { legs.concat() }, records))
    }

    fn walk_abreast(
        self,
        map: &mut dyn Map,
        take: &dyn Fn() -> Option<usize>,
        may_go_on: &dyn Fn(u64) -> bool,
        visit: &mut dyn FnMut(&[u64]),
    ) -> Vec<Leg> {
        const BETWEEN_REPORTS: u64 = 64;
        /// Lanes are looked at together, as few of them come to a landmark in any one turn.
        const TOGETHER: usize = 32;
        // For each lane its state, and then its landmark and the turn on which it left that.
        let (mut states, mut origins) = (Vec::new(), Vec::new());
        let (mut legs, mut ended) = (Vec::new(), Vec::new());
        let mut untaken = std::iter::from_fn(take).fuse();
        for turn in 0.. {
            for from in untaken.by_ref().take(Rows::LANES - states.len()) {
                states.push(self.state(from));
                origins.push((from, turn));
            }
            let is_reporting = turn % BETWEEN_REPORTS == BETWEEN_REPORTS - 1;
            if states.is_empty() || (is_reporting && !may_go_on(BETWEEN_REPORTS * states.len() as u64)) {
                break;
            }
            map.step_each(&mut states);
            visit(&states);
            dispatch!(self.vectors.level(), _ => {
                for (group, first) in states.chunks(TOGETHER).zip((0..).step_by(TOGETHER)) {
                    if group.iter().fold(false, |any, &state| any | self.is_one(state)) {
                        ended.extend((first..).zip(group).filter(|&(_, &state)| self.is_one(state)).map(|(lane, _)| lane));
                    }
                }
            });
            for lane in ended.drain(..).rev() {
                let (state, (from, left_at)) = (states.swap_remove(lane), origins.swap_remove(lane));
                let leg = Leg { from, to: (state >> self.spacing_bits) as usize, steps: turn + 1 - left_at };
                legs.extend(Some(leg).filter(|leg| leg.steps <= LONGEST_LEG * self.spacing()));
            }
            if is_reporting {
                let is_lost = |&(_, left_at): &(usize, u64)| turn - left_at >= LONGEST_LEG * self.spacing();
                while let Some(lane) = origins.iter().position(is_lost) {
                    states.swap_remove(lane);
                    origins.swap_remove(lane);
                }
            }
        }
        legs
    }
}

/// The legs of each cycle.
fn cycles(legs: &[Option<Leg>]) -> Vec<Vec<Leg>> {
    let (mut is_visited, mut cycles) = (vec![false; legs.len()], Vec::new());
    for start in 0..legs.len() {
        let (mut path, mut at) = (Vec::new(), start);
        while let (false, Some(leg)) = (std::mem::replace(&mut is_visited[at], true), legs[at]) {
            path.push(leg);
            at = leg.to;
        }
        if let Some(first) = path.iter().position(|leg| leg.from == at) {
            cycles.push(path.split_off(first));
        }
    }
    cycles
}
