//! Following one seed until it comes to a settled state, or round a cycle that no one has counted.

use super::crew::Map;
use super::found::{Example, Found};
use super::marks::Marks;
use crate::progress::Job;

/// The most steps that are taken before their marks are looked at, so that the cache misses overlap.
const AHEAD: usize = 256;

pub(super) enum Ending {
    /// After so many steps it came to this state, which is settled and so deep.
    Joined { steps: u64, state: u64, depth: u32 },
    /// It went round a cycle of this length, with this least state.
    Round { length: u64, least: u64, has_tail: bool },
}

/// One thread's means of following paths.
pub(super) struct Follower<'a> {
    pub(super) map: &'a mut dyn Map,
    ahead: [u64; AHEAD],
    /// For a path that is long enough to be waited for.
    job: &'a Job,
}

impl<'a> Follower<'a> {
    pub(super) fn new(map: &'a mut dyn Map, job: &'a Job) -> Self {
        Self { map, ahead: [0; AHEAD], job }
    }

    /// Brent's method, for about `most` steps. `settled` is given each stretch of the path, and gives the place and
    /// depth of its first settled state.
    #[inline]
    pub(super) fn ending(
        &mut self,
        seed: u64,
        most: u64,
        settled: impl Fn(&[u64]) -> Option<(usize, u32)>,
    ) -> Option<Ending> {
        let (mut steps, mut last) = (0, seed);
        let (mut marker, mut marked_at) = (seed, 0);
        let (mut least, mut least_since_marker) = (seed, seed);
        while steps < most {
            // Each stretch doubles the path at first, so every power of two ends one.
            let ahead = &mut self.ahead[..steps.clamp(1, AHEAD as u64) as usize];
            self.map.follow(last, ahead);
            if let Some((place, depth)) = settled(ahead) {
                return Some(Ending::Joined { steps: steps + place as u64 + 1, state: ahead[place], depth });
            }
            for &state in &*ahead {
                steps += 1;
                least_since_marker = least_since_marker.min(state);
                if state == seed {
                    return Some(Ending::Round {
                        length: steps,
                        least: least.min(least_since_marker),
                        has_tail: false,
                    });
                }
                if state == marker {
                    return Some(Ending::Round {
                        length: steps - marked_at,
                        least: least_since_marker,
                        has_tail: true,
                    });
                }
            }
            last = ahead[ahead.len() - 1];
            if steps.is_power_of_two() {
                least = least.min(least_since_marker);
                (marker, marked_at, least_since_marker) = (last, steps, last);
            }
            if ahead.len() == AHEAD {
                self.job.advance(AHEAD as u64);
            }
        }
        None
    }

    /// Gives `visit` each of the `count` states after `from`, with its number from 1.
    #[inline]
    fn each_after(&mut self, from: u64, count: u64, marks: &impl Marks, mut visit: impl FnMut(u64, u64)) {
        let mut last = from;
        for done in (0..count).step_by(AHEAD) {
            let ahead = &mut self.ahead[..(count - done).min(AHEAD as u64) as usize];
            self.map.follow(last, ahead);
            ahead.iter().for_each(|&state| marks.prefetch(state));
            ahead.iter().zip(done + 1..).for_each(|(&state, number)| visit(state, number));
            last = ahead[ahead.len() - 1];
        }
    }

    /// Settles every state from `seed` on, and counts the cycle if it is new. `is_in_order` says that no other thread
    /// is at work, and that every lesser seed has come to its cycle.
    pub(super) fn settle<M: Marks>(&mut self, seed: u64, marks: &M, is_in_order: bool, found: &mut Found) {
        let first_settled = |ahead: &[u64]| {
            ahead.iter().for_each(|&state| marks.prefetch(state));
            ahead.iter().enumerate().find_map(|(place, &state)| Some((place, marks.depth(state)?)))
        };
        let (mut counted, mut has_seen_the_cycle) = (None, !M::KEEPS_DEPTHS);
        let mut entry = seed;
        while marks.depth(seed).is_none() {
            match self.ending(seed, u64::MAX, first_settled).expect("a path ends within three times the states") {
                Ending::Round { length, least, has_tail } => {
                    counted = self.settle_cycle(least, length, marks).then_some((length, least));
                    has_seen_the_cycle = true;
                    if !has_tail {
                        break;
                    }
                }
                // Another thread may have settled that cycle after this path had passed a part of it.
                Ending::Joined { depth: 0, .. } if !has_seen_the_cycle => has_seen_the_cycle = true,
                Ending::Joined { steps, state, depth } => {
                    let tail = u64::from(depth) + steps;
                    self.each_after(seed, steps - 1, marks, |state, number| {
                        marks.settle(state, (tail - number) as u32)
                    });
                    marks.settle(seed, tail as u32);
                    entry = state;
                }
            }
        }
        if let Some((length, least)) = counted {
            found
                .add_cycle(length, if is_in_order { Example::FromSeed { seed, entry } } else { Example::Later(least) });
        }
    }

    /// Says whether this thread was the one to do it: the first to reserve the least state.
    fn settle_cycle<M: Marks>(&mut self, least: u64, length: u64, marks: &M) -> bool {
        if !marks.reserve(least) {
            marks.depth(least);
            return false;
        }
        // Whoever sees one of these states settled can then tell each of the others from a state on a tail.
        if M::KEEPS_DEPTHS {
            self.each_after(least, length - 1, marks, |state, _| _ = marks.reserve(state));
        }
        self.each_after(least, length - 1, marks, |state, _| marks.settle(state, 0));
        marks.settle(least, 0);
        true
    }
}
