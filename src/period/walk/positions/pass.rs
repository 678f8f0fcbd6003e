//! One pass over some rows of outputs, which finds the positions that differ under each of several shifts.

use super::packing::Packing;
use crate::period::walk::runner::Runner;
use crate::progress::Job;

/// The outputs that a row makes in its turn, which keeps those of all the rows in the nearest cache.
const TURN: u64 = 64;
/// The outputs of each row between looks at whether any position still repeats.
const BETWEEN_LOOKS: u64 = 1 << 14;

#[derive(Clone, Copy)]
pub(super) enum Shift {
    /// Among the first so many rows, each is compared with the one that is so many later.
    Rows { within: usize, apart: usize },
    /// Each output is compared with the one that stands for it among the first so many of the cycle.
    Steps(u64),
}

pub(super) struct Test {
    pub(super) shift: Shift,
    /// The positions that it is a test of.
    pub(super) places: Vec<u32>,
}

/// How many of the cycle's first outputs the tests need.
pub(super) fn pattern_length(tests: &[Test]) -> u64 {
    let needed = |test: &Test| if let Shift::Steps(steps) = test.shift { steps + TURN } else { 0 };
    tests.iter().map(needed).max().unwrap_or(0)
}

pub(super) struct Pass<'a> {
    pub(super) packing: Packing,
    /// The step at which each row begins, and the outputs in a row.
    pub(super) starts: &'a [u64],
    pub(super) count: u64,
    pub(super) tests: &'a [Test],
    /// The cycle's first outputs.
    pub(super) pattern: &'a [u64],
    pub(super) job: &'a Job,
}

impl Pass<'_> {
    /// What differs in each test. Each thread takes a part of every row, if there is `room` for so many states. `at`
    /// gives the state at a step.
    pub(super) fn run<R: Runner>(&self, room: usize, at: &dyn Fn(u64) -> R) -> Vec<Vec<u64>> {
        let threads = (room / self.starts.len()).clamp(1, R::threads());
        let in_a_part = self.count.div_ceil(threads as u64).max(BETWEEN_LOOKS);
        let part = |from: u64| self.starts.iter().map(|start| at(start + from)).collect();
        let parts = (0..self.count).step_by(in_a_part as usize).map(part).collect();
        let of_parts = R::share(parts, |index, rows| {
            let from = index as u64 * in_a_part;
            self.of_part(rows, from, in_a_part.min(self.count - from))
        });
        let mut differences = vec![vec![0; self.packing.limbs]; self.tests.len()];
        for of_part in of_parts {
            let limbs = differences.iter_mut().flatten().zip(of_part.into_iter().flatten());
            limbs.for_each(|(all, own)| *all |= own);
        }
        // A turn's outputs are compared with a run of the pattern that may go on past the shift.
        for (test, difference) in self.tests.iter().zip(&mut differences) {
            if let Shift::Steps(steps) = test.shift {
                self.packing.compare(self.pattern, &self.pattern[steps as usize * self.packing.limbs..], difference);
            }
        }
        differences
    }

    /// The rows are `from` steps past their starts.
    fn of_part<R: Runner>(&self, mut rows: Vec<R>, from: u64, count: u64) -> Vec<Vec<u64>> {
        let (packing, limbs) = (self.packing, self.packing.limbs);
        let mut outputs = vec![0; rows.len() * TURN as usize * limbs];
        let mut differences = vec![vec![0; limbs]; self.tests.len()];
        for done in (0..count).step_by(TURN as usize) {
            let width = TURN.min(count - done) as usize * limbs;
            let outputs = &mut outputs[..rows.len() * width];
            rows.chunks_mut(2)
                .zip(outputs.chunks_mut(2 * width))
                .for_each(|(pair, outputs)| packing.fill(pair, outputs));
            for (test, difference) in self.tests.iter().zip(&mut differences) {
                match test.shift {
                    Shift::Rows { within, apart } => {
                        packing.compare(outputs, &outputs[apart * width..within * width], difference);
                    }
                    Shift::Steps(steps) => {
                        for (row, start) in outputs.chunks(width).zip(self.starts) {
                            let place = ((start + from + done) % steps) as usize;
                            packing.compare(row, &self.pattern[place * limbs..], difference);
                        }
                    }
                }
            }
            if (done + TURN).is_multiple_of(BETWEEN_LOOKS) {
                self.job.advance(BETWEEN_LOOKS * rows.len() as u64);
                let is_over = |(test, difference): (&Test, &Vec<u64>)| {
                    test.places.iter().all(|&place| packing.differs(difference, place))
                };
                if self.tests.iter().zip(&differences).all(is_over) {
                    break;
                }
            }
        }
        differences
    }
}
