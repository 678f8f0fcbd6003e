//! The cycles of any small generator, by visiting every state.
//!
//! That takes one bit of memory for each state. If there are tails and the states are few enough, it takes 16 bits
//! instead, which hold how far each is from its cycle, or 32 bits if that proves too few.

use std::sync::atomic::{AtomicU16, AtomicU32};

use super::crew::Crew;
use super::found::Found;
use super::landmarks::Landmarks;
use super::marks::{Cell, Marks, Memory};
use super::path::{Ending, Follower};
use super::sweep::sweep;
use super::{Census, CycleClass, LongestTail, members};
use crate::generator::{AnyGenerator, Numbered, StateWords, Typed, Visitor};
use crate::period::{Method, Options};
use crate::progress::Job;
use crate::{Error, Result};

/// One bit each, in 1 GiB.
const MAX_STATES: u64 = 1 << 33;

/// Lists the cycles of every state that `generator` could have.
///
/// # Errors
/// If there are more than 2^33 states, or no memory for a bit for each, or some state has no next one.
pub fn enumerate_cycles<G: StateWords>(generator: &G, options: &Options) -> Result<Census> {
    let states = numbered(generator)?;
    let found = visit_all(Crew::alone(&states), states.count(), options)?;
    Ok(census(generator, states, found))
}

/// The same for a generator that was chosen at run time, on every core.
pub(super) fn enumerated(generator: &AnyGenerator, options: &Options) -> Result<Census> {
    let cause = "this generator's state holds more than its seed, and its states cannot be listed";
    let cannot_be_listed = || Error::limit(cause, "use `wordsize period` for the cycle of one seed");
    generator.visit_states(Enumerate { generator, options }).ok_or_else(cannot_be_listed)?
}

struct Enumerate<'a> {
    generator: &'a AnyGenerator,
    options: &'a Options,
}

impl Visitor for Enumerate<'_> {
    type Output = Option<Result<Census>>;

    fn visit<G: Typed>(self, _: &G) -> Self::Output {
        None
    }

    fn visit_with_states<G: Typed + StateWords>(self, typed: &G) -> Self::Output {
        Some(numbered(typed).and_then(|states| {
            let crew = Crew::of(&states, self.generator, self.options.vectors());
            let found = visit_all(crew, states.count(), self.options)?;
            Ok(census(typed, states, found))
        }))
    }
}

fn numbered<G: StateWords>(generator: &G) -> Result<Numbered<G>> {
    let fix = "use a narrower word, or `wordsize period` for one seed";
    Numbered::new(generator, MAX_STATES).ok_or_else(|| Error::limit("there are more than 2^33 states to visit", fix))
}

fn census<G: StateWords>(generator: &G, mut states: Numbered<G>, found: Found) -> Census {
    let count = states.count();
    let mut words = |state: u64| states.go_to(state).words().into_iter().map(Into::into).collect::<Vec<_>>();
    let mut cycles = Vec::new();
    for (length, alike) in found.lengths {
        let starts: Vec<_> = alike.examples.into_iter().map(|example| words(example.state())).collect();
        let mut class = CycleClass::new(length.into(), alike.count.into(), starts[0].clone());
        class.members = members::through(&class, starts, members::stepping(generator));
        cycles.push(class);
    }
    let (length, seed) = found.longest_tail;
    let longest_tail = (length > 0).then(|| LongestTail { length: length.into(), seed: words(seed.0) });
    Census { longest_tail, ..Census::new(cycles, count.into(), Method::Walk) }
}

/// What the paths from a few seeds suggest. It only chooses the means, and no answer rests on it.
#[derive(Default)]
struct Outlook {
    has_tails: bool,
    has_long_cycles: bool,
}

impl Outlook {
    fn of(crew: &mut Crew, count: u64, landmarks: Landmarks) -> Self {
        const FEWEST_STATES: u64 = 1 << 18;
        const SEEDS: u64 = 8;
        let (mut outlook, job) = (Self::default(), Job::default());
        if count < FEWEST_STATES {
            return outlook;
        }
        // A map that loses information at random meets its own path in about the square root of its states.
        let most = 16 * count.isqrt();
        let mut follower = Follower::new(crew.map.as_mut(), &job);
        for seed in (1..=SEEDS).map(|index| index.wrapping_mul(0x9E37_79B9_7F4A_7C15) % count) {
            match follower.ending(seed, most, |_| None) {
                Some(Ending::Round { has_tail: true, .. }) => outlook.has_tails = true,
                Some(Ending::Round { length, .. }) => outlook.has_long_cycles |= length > 4 * landmarks.spacing(),
                _ => outlook.has_long_cycles = true,
            }
        }
        outlook
    }
}

fn visit_all<'a>(mut crew: Crew<'a>, count: u64, options: &'a Options) -> Result<Found> {
    let landmarks = Landmarks::among(count, options.vectors());
    let outlook = Outlook::of(&mut crew, count, landmarks);
    crew.map.check()?;
    let mut visit = Visit { crew, count, landmarks: outlook.has_long_cycles.then_some(landmarks), options };
    let mut by_bits = None;
    if !outlook.has_tails {
        let found = visit.with(&Memory::for_bits(count)?.bits())?;
        if found.states_on_cycles() == count {
            return Ok(found);
        }
        by_bits = Some(found);
    }
    if let Some(found) = visit.with_depths::<AtomicU16>()? {
        return Ok(found);
    }
    match visit.with_depths::<AtomicU32>()?.or(by_bits) {
        Some(found) => Ok(found),
        None => visit.with(&Memory::for_bits(count)?.bits()),
    }
}

struct Visit<'a> {
    crew: Crew<'a>,
    count: u64,
    landmarks: Option<Landmarks>,
    options: &'a Options,
}

impl Visit<'_> {
    /// `None` if there is no room for the cells, or a tail is too long for one.
    fn with_depths<C: Cell>(&mut self) -> Result<Option<Found>> {
        let Some(mut memory) = Memory::for_depths::<C>(self.count) else { return Ok(None) };
        Ok(Some(self.with(&memory.depths::<C>())?).filter(|found| found.longest_tail.0 < C::DEEPEST))
    }

    fn with(&mut self, marks: &impl Marks) -> Result<Found> {
        let mut found = Found::default();
        if let Some(landmarks) = self.landmarks {
            landmarks.settle_long_cycles(&mut self.crew, marks, &mut found)?;
        }
        if found.states_on_cycles() < self.count {
            sweep(&mut self.crew, self.count, marks, &mut found, self.options)?;
        }
        Ok(found)
    }
}
