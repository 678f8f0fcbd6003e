//! Settling every state, many seeds at a time.
//!
//! Most seeds are a few steps from a settled state. So a batch of them is stepped side by side, and their marks are
//! fetched together. Those that arrive drop out. Then the paths are gone over backwards, each state one deeper than the
//! next. The few seeds that have not arrived are followed one at a time.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, PoisonError};

use super::crew::{Crew, Map};
use super::found::Found;
use super::marks::Marks;
use super::path::Follower;
use crate::Result;
use crate::period::Options;
use crate::progress::Job;

/// The states that a batch takes its seeds from.
const BATCH: u64 = 1 << 10;
/// A thread takes so many at a time.
const SHARE: u64 = 1 << 16;
/// Where there are several shares, so many seeds come first, on one thread. They give the cycles that they lead to
/// their examples.
const IN_ORDER: u64 = 1 << 8;
/// A mark is sent for while so many others are being read.
const FETCHED_AHEAD: usize = 32;
/// A batch is stepped until fewer seeds than this are left...
const FEWEST_ABREAST: usize = 4;
/// ...or it has passed so many states for each seed.
const MOST_PASSED: usize = 32;
/// If hardly any seeds have arrived once it has passed so many for each...
const PASSED_IN_A_TRIAL: usize = 4;
/// ...then in so many batches they are followed one at a time.
const BATCHES_OF_REST: u32 = 15;

/// Settles all of `count` states that are not settled yet, and adds to `found`.
pub(super) fn sweep(
    crew: &mut Crew,
    count: u64,
    marks: &impl Marks,
    found: &mut Found,
    options: &Options,
) -> Result<()> {
    let job = Job::start("steps along long paths", None);
    let mut first = Sweeper::new(crew.map.as_mut(), marks, &job);
    first.settle(0..if count <= SHARE { count } else { IN_ORDER }, true)?;
    found.absorb(first.found);
    if count <= SHARE {
        return Ok(());
    }

    let (taken, has_failed) = (AtomicU64::new(IN_ORDER), AtomicBool::new(false));
    // Reports take turns, so that their counts only grow.
    let done = Mutex::new(IN_ORDER);
    let outcomes = crew.together(|map| {
        let mut sweeper = Sweeper::new(map, marks, &job);
        loop {
            let from = taken.fetch_add(SHARE, Relaxed);
            if from >= count || has_failed.load(Relaxed) {
                return Ok(sweeper.found);
            }
            if let Err(error) = sweeper.settle(from..count.min(from + SHARE), false) {
                has_failed.store(true, Relaxed);
                return Err((from, error));
            }
            let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
            *done += SHARE.min(count - from);
            options.report(*done, Some(count));
        }
    });
    if let Some((_, error)) = outcomes.iter().filter_map(|outcome| outcome.as_ref().err()).min_by_key(|(from, _)| *from)
    {
        return Err(error.clone());
    }
    outcomes.into_iter().flatten().for_each(|theirs| found.absorb(theirs));
    Ok(())
}

struct Sweeper<'a, M> {
    follower: Follower<'a>,
    marks: &'a M,
    found: Found,
    /// The states that a batch has passed: its seeds, then those one step on, and so on.
    passed: Vec<u64>,
    /// For each, the place in that list of the state before it.
    came_from: Vec<u32>,
    /// For each, the length of its tail, once that is known.
    depths: Vec<u32>,
    /// Room for a step of all the paths.
    next: Vec<u64>,
    rest: u32,
}

impl<'a, M: Marks> Sweeper<'a, M> {
    fn new(map: &'a mut dyn Map, marks: &'a M, job: &'a Job) -> Self {
        let (passed, came_from, depths, next) = Default::default();
        Self {
            follower: Follower::new(map, job),
            marks,
            found: Found::default(),
            passed,
            came_from,
            depths,
            next,
            rest: 0,
        }
    }

    fn settle(&mut self, states: Range<u64>, is_in_order: bool) -> Result<()> {
        for from in states.clone().step_by(BATCH as usize) {
            self.passed.clear();
            let batch = from..states.end.min(from + BATCH);
            self.marks.list_unsettled(batch.clone(), &mut self.passed);
            // At first nothing is settled, so no seed could arrive.
            if self.rest > 0 || from == 0 {
                self.rest = self.rest.saturating_sub(1);
                (0..self.passed.len()).for_each(|place| self.follow(place, is_in_order));
            } else {
                self.settle_batch(is_in_order);
                self.marks.settle_all(batch);
            }
            self.follower.map.check()?;
        }
        Ok(())
    }

    fn follow(&mut self, place: usize, is_in_order: bool) {
        let seed = self.passed[place];
        self.follower.settle(seed, self.marks, is_in_order, &mut self.found);
        if M::KEEPS_DEPTHS {
            self.found.add_tail(self.marks.depth(seed).unwrap_or(0), seed);
        }
    }

    fn settle_batch(&mut self, is_in_order: bool) {
        let seeds = self.passed.len();
        let mut latest = 0..seeds;
        while latest.len() >= FEWEST_ABREAST && latest.end <= MOST_PASSED * seeds {
            latest = self.step(latest);
            // Seeds on short cycles, or one behind another on a long path, would never arrive.
            if latest.end > PASSED_IN_A_TRIAL * seeds && latest.len() > seeds - seeds / 16 {
                self.rest = BATCHES_OF_REST;
                break;
            }
        }

        self.depths.resize(self.depths.len().max(latest.end), 0);
        for place in latest.clone() {
            let mut of_seed = place;
            while of_seed >= seeds {
                of_seed = self.came_from[of_seed] as usize;
            }
            self.follow(of_seed, is_in_order);
            self.depths[place] = self.marks.depth(self.passed[place]).unwrap_or(0);
        }

        let lowest = if M::KEEPS_DEPTHS { 0 } else { seeds };
        for place in (lowest..latest.end).rev() {
            self.marks.prefetch(self.passed[place.saturating_sub(FETCHED_AHEAD)]);
            let (state, mut depth) = (self.passed[place], self.depths[place]);
            // A state that leads to a cycle may lie on it, if that was settled after the state was passed.
            if M::KEEPS_DEPTHS && depth == 1 {
                depth = self.marks.depth(state).unwrap_or(depth);
            }
            self.marks.settle(state, depth);
            if M::KEEPS_DEPTHS && place >= seeds {
                self.depths[self.came_from[place] as usize] = depth + 1;
            } else if M::KEEPS_DEPTHS {
                self.found.add_tail(depth, state);
            }
        }
    }

    /// Steps the latest states. Adds the next ones that are not settled to the list, and says where they are in it.
    fn step(&mut self, latest: Range<usize>) -> Range<usize> {
        self.next.clear();
        self.next.extend_from_slice(&self.passed[latest.clone()]);
        self.follower.map.step_each(&mut self.next);

        let room = latest.end + latest.len();
        if self.came_from.len() < room {
            self.came_from.resize(room, 0);
            self.depths.resize(room, 0);
        }
        self.passed.resize(room, 0);
        let (marks, next) = (self.marks, &self.next[..]);
        next.iter().take(FETCHED_AHEAD).for_each(|&state| marks.prefetch(state));
        let (passed, came_from) = (&mut self.passed[latest.end..room], &mut self.came_from[latest.end..room]);
        let mut kept = 0;
        for (index, (depth, &state)) in self.depths[latest.clone()].iter_mut().zip(next).enumerate() {
            marks.prefetch(next[(index + FETCHED_AHEAD).min(next.len() - 1)]);
            *depth = marks.peek(state);
            // Each is written, and kept only if it is wanted, as no branch could be predicted.
            (passed[kept], came_from[kept]) = (state, (latest.start + index) as u32);
            kept += usize::from(*depth == 0);
        }
        latest.end..latest.end + kept
    }
}
