//! The period of each bit or digit of the outputs, on a cycle whose length is known.
//!
//! A position's period divides any number of steps after which it repeats, so primes are taken out of the cycle's
//! length for as long as it still does. A few outputs nearly always show that it does not. That it does takes every
//! output.
//!
//! So one pass tests many shifts at once. The cycle is cut into equal rows, which are stepped side by side, and a
//! position repeats after a quarter of the cycle if it is the same in rows that are a quarter of the rows apart. What
//! is left to find after that lies within one row.

mod packing;
mod pass;

use num_prime::nt_funcs::factorize64;

use super::runner::{Own, Runner};
use super::trail::Trail;
use crate::generator::Generator;
use crate::progress::Job;
use crate::word::{Word, WordSize};
use packing::Packing;
use pass::{Pass, Shift, Test};

/// So many outputs are simply kept, and compared in memory.
const MOST_KEPT: u64 = 1 << 14;
/// The outputs in which a difference is looked for first.
const SAMPLE: u64 = 256;
/// A prime is given a row for each residue if the rows then number no more than this...
const MOST_ROWS: u64 = 128;
/// ...and a second time if they number no more than this.
const USUAL_ROWS: u64 = 32;
/// Where the rows test too few powers of a prime to shorten a period so many times, the first outputs are kept...
const LEAST_SHORTENING: u64 = 4;
/// ...to compare all the later ones with, if they take no more limbs than this.
const LONGEST_PATTERN: u64 = 1 << 22;
const UNIT: &str = "steps to find the period of each position";

/// For a generator that is on its cycle, and has no trail.
pub(crate) fn position_periods<G: Generator>(on_cycle: &G, period: u64) -> Vec<u64> {
    /// It may be a whole emulated machine.
    const ROOM: usize = 64;
    let job = Job::start(UNIT, None);
    let trail = Trail::laid(&Own(on_cycle.clone()), if period > MOST_KEPT { period } else { 0 }, ROOM, &job);
    drop(job);
    of_cycle(&on_cycle.clone().step().size(), period, ROOM, &|step, job| trail.at(step, job))
}

/// `at` gives the state so many steps into the cycle, fewer than its length. There is `room` for so many states.
pub(super) fn of_cycle<R: Runner>(size: &WordSize, period: u64, room: usize, at: &dyn Fn(u64, &Job) -> R) -> Vec<u64> {
    let packing = Packing::of(size);
    let cycle = Cycle { packing, room, at, job: Job::start(UNIT, None) };
    let primes: Vec<u64> = factorize64(period).into_keys().collect();
    let mut positions: Vec<_> =
        (0..packing.positions).map(|place| Position { place, repeats_after: period, open: primes.clone() }).collect();
    loop {
        let unsettled = positions.iter_mut().filter(|position| !position.open.is_empty());
        let mut group: Vec<&mut Position> = unsettled.collect();
        let Some(length) = group.iter().map(|position| position.repeats_after).max() else { break };
        group.retain(|position| position.repeats_after == length);
        cycle.shorten(&mut group, length);
    }
    positions.into_iter().map(|position| position.repeats_after).collect()
}

struct Position {
    place: u32,
    repeats_after: u64,
    /// The primes that may yet come out of that.
    open: Vec<u64>,
}

impl Position {
    /// Takes in whether it repeats after one `prime`-th of what is known.
    fn learn(&mut self, prime: u64, repeats: bool) {
        if !self.open.contains(&prime) {
            return;
        }
        if repeats {
            self.repeats_after /= prime;
        }
        if !repeats || !self.repeats_after.is_multiple_of(prime) {
            self.open.retain(|&open| open != prime);
        }
    }
}

fn open_primes(group: &[&mut Position]) -> Vec<u64> {
    let mut primes: Vec<u64> = group.iter().flat_map(|position| position.open.iter().copied()).collect();
    primes.sort_unstable();
    primes.dedup();
    primes
}

/// Rows of so many outputs, and the shift that tests each prime. A prime may come several times.
struct Plan {
    starts: Vec<u64>,
    count: u64,
    shifts: Vec<(u64, Shift)>,
}

struct Cycle<'a, R> {
    packing: Packing,
    room: usize,
    at: &'a dyn Fn(u64, &Job) -> R,
    job: Job,
}

impl<R: Runner> Cycle<'_, R> {
    fn at(&self, step: u64) -> R {
        (self.at)(step, &self.job)
    }

    fn outputs(&self, from: u64, count: u64) -> Vec<u64> {
        let mut limbs = vec![0; count as usize * self.packing.limbs];
        if count > 0 {
            self.packing.fill(&mut [self.at(from)], &mut limbs);
        }
        limbs
    }

    fn difference(&self, one: &[u64], other: &[u64]) -> Vec<u64> {
        let mut difference = vec![0; self.packing.limbs];
        self.packing.compare(one, other, &mut difference);
        difference
    }

    fn learn(&self, group: &mut [&mut Position], prime: u64, difference: &[u64]) {
        group.iter_mut().for_each(|position| position.learn(prime, !self.packing.differs(difference, position.place)));
    }

    /// Learns more of some positions, which all repeat after `length`.
    fn shorten(&self, group: &mut [&mut Position], length: u64) {
        if length <= MOST_KEPT {
            return self.in_memory(group, length);
        }
        let first = self.outputs(0, SAMPLE);
        for prime in open_primes(group) {
            let difference = self.difference(&first, &self.outputs(length / prime, SAMPLE));
            let differing = group.iter_mut().filter(|position| self.packing.differs(&difference, position.place));
            differing.for_each(|position| position.learn(prime, false));
        }
        let places = |prime: u64| {
            let still_open = group.iter().filter(|position| position.open.contains(&prime));
            still_open.map(|position| position.place).collect()
        };
        let Some(Plan { starts, count, shifts }) = self.plan(length, &open_primes(group)) else { return };
        let tests: Vec<Test> = shifts.iter().map(|&(prime, shift)| Test { shift, places: places(prime) }).collect();
        let pattern = self.outputs(0, pass::pattern_length(&tests));
        let pass =
            Pass { packing: self.packing, starts: &starts, count, tests: &tests, pattern: &pattern, job: &self.job };
        for ((prime, _), difference) in shifts.into_iter().zip(pass.run(self.room, &|step| self.at(step))) {
            self.learn(group, prime, &difference);
        }
    }

    /// A pass that tests as many of `primes` as one can. `None` if there are none.
    fn plan(&self, length: u64, primes: &[u64]) -> Option<Plan> {
        let (mut rows, mut factors) = (1, Vec::new());
        let again = primes.iter().cycle().take(primes.len() * USUAL_ROWS.ilog2() as usize);
        let offers = primes.iter().map(|prime| (prime, MOST_ROWS)).chain(again.map(|prime| (prime, USUAL_ROWS)));
        for (&prime, most) in offers {
            if prime <= most.min(self.room as u64) / rows && length.is_multiple_of(rows * prime) {
                rows *= prime;
                factors.push(prime);
            }
        }
        // A prime's first test is of all the rows, and each later one is of the rows within the shift before.
        let across_rows = factors.iter().enumerate().map(|(index, &prime)| {
            let within = rows / factors[..index].iter().filter(|&&earlier| earlier == prime).product::<u64>();
            (prime, Shift::Rows { within: within as usize, apart: (within / prime) as usize })
        });
        let mut shifts: Vec<_> = across_rows.collect();
        for &prime in primes {
            let mut known = length / factors.iter().filter(|&&factor| factor == prime).product::<u64>();
            let has_a_pattern = |steps: u64| steps <= LONGEST_PATTERN / self.packing.limbs as u64;
            while known > length / LEAST_SHORTENING && known.is_multiple_of(prime) && has_a_pattern(known / prime) {
                known /= prime;
                shifts.push((prime, Shift::Steps(known)));
            }
        }
        if !shifts.is_empty() {
            return Some(Plan {
                starts: (0..rows).map(|row| row * (length / rows)).collect(),
                count: length / rows,
                shifts,
            });
        }
        // A large prime of a far larger cycle gets two rows that overlap, and so takes two passes.
        let (prime, shift) = primes.first().map(|&prime| (prime, length / prime))?;
        let shifts = vec![(prime, Shift::Rows { within: 2, apart: 1 })];
        Some(Plan { starts: vec![0, shift], count: length - shift, shifts })
    }

    fn in_memory(&self, group: &mut [&mut Position], length: u64) {
        let outputs = self.outputs(0, length);
        for prime in open_primes(group) {
            let mut known = &outputs[..];
            while group.iter().any(|position| position.open.contains(&prime)) {
                let shift = known.len() / prime as usize;
                self.learn(group, prime, &self.difference(known, &known[shift..]));
                known = &known[..shift];
            }
        }
    }
}
