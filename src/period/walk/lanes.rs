//! Walking many stretches of one sequence at once.
//!
//! Each lane starts from a state that was jumped to, and nothing about the jump is trusted: a lane counts only once
//! the lane before it has been stepped to the very state where it began. Every state is compared with the anchor,
//! the state whose return ends the walk, and a return counts only once the generator itself has been stepped to it.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use rayon::prelude::*;

use super::abreast::{Abreast, State, Wired, by_word};
use super::kernel::Tuned;
use super::positions;
use super::runner::{Chosen, Runner, room_for};
use crate::algebra::Form;
use crate::generator::{AnyGenerator, Fibonacci, Recipe};
use crate::period::Period;
use crate::vector::Vectors;
use crate::word::with_word;
use crate::{Error, Result};

/// A shorter stretch is not worth the jump to it.
const SHORTEST_STRETCH: u64 = 1 << 13;
/// The steps that lanes take at a time, and so the most that are taken again when one may have met the anchor.
const SLICE: u64 = 1 << 14;

/// How far a run got.
pub(in crate::period) struct Run<S> {
    pub(in crate::period) steps: u64,
    pub(in crate::period) end: S,
    /// It stopped because it met the anchor.
    pub(in crate::period) returned: bool,
}

/// How far a run may go.
#[derive(Clone, Copy)]
pub(in crate::period) struct Reach {
    pub(in crate::period) most: u64,
    /// The steps that should be left, by which the stretches are cut. It is from 1 to `most`.
    pub(in crate::period) expected: u64,
    /// It is the first run of its walk or shard.
    pub(in crate::period) is_first: bool,
}

/// A walker with its generator's type hidden. Steps count from the anchor.
pub(in crate::period) trait Lanes {
    /// The generator in full, as words that parse to it again.
    fn generator(&self) -> &str;
    /// The state `steps` from the anchor, by a jump.
    fn jumped(&self, steps: u64) -> Vec<BigUint>;
    /// Walks on from `state` for a moment.
    fn run(&self, state: &[BigUint], reach: Reach) -> Result<Run<Vec<BigUint>>>;
    fn tail(&self, period: u64) -> Result<u64>;
}

pub(super) struct Walker {
    words: String,
    seed: Chosen,
    /// The anchor is this many steps from the seed.
    margin: u64,
    anchor: AnyGenerator,
    at_anchor: Chosen,
    /// The anchor's algebra, which jumps.
    form: Form,
    abreast: Box<dyn Abreast>,
    is_classical: bool,
}

/// A congruential or a plain Fibonacci sequence, however it was given: its words, the generator and its margin.
/// Receipts store these words, so their spelling is part of that format.
fn classical(recipe: &Recipe) -> Option<(String, AnyGenerator, u64)> {
    let size = recipe.generator.size();
    let modulus = size.power();
    match recipe.generator.form().filter(|_| !recipe.generator.has_own_arithmetic())? {
        Form::Affine(lcg) => {
            let words = format!("lcg -m {modulus} -a {} -c {} --seed {}", lcg.multiplier, lcg.increment, lcg.seed);
            // Each step off the cycle at least halves what can still change, so this many steps reach it.
            let margin = if lcg.multiplier.gcd(size.modulus()).is_one() { 0 } else { size.value_bits() };
            Some((words, AnyGenerator::congruential(lcg), margin.into()))
        }
        Form::Recurrence(recurrence) if recipe.is_fibonacci() => {
            let terms = &recurrence.terms;
            let words = format!("fibonacci -m {modulus} --seed {},{}", terms[0], terms[1]);
            Some((words, with_word!(size, |zero| AnyGenerator::of(Fibonacci::of(terms, &zero))), 0))
        }
        _ => None,
    }
}

impl Walker {
    /// For a congruential or a plain Fibonacci generator, which needs no proof to find its cycle.
    pub(super) fn classical(recipe: &Recipe, vectors: Vectors) -> Option<Self> {
        let (words, seed, margin) = classical(recipe)?;
        Self::new(words, &seed, margin, 1, vectors, true)
    }

    /// For any other that can jump. Its own step is walked, from where the proof says that its cycle begins.
    pub(super) fn of_any(recipe: &Recipe, proved: &Period, vectors: Vectors) -> Option<Self> {
        // The period of a recurrence's subsequence is not that of a state.
        if recipe.warm_up > 0 || (recipe.recurrence().is_some() && !recipe.every.is_one()) {
            return None;
        }
        Self::new(recipe.spelt_out(), &recipe.generator, proved.tail.to_u64()?, recipe.every.to_u64()?, vectors, false)
    }

    fn new(
        words: String,
        generator: &AnyGenerator,
        margin: u64,
        every: u64,
        vectors: Vectors,
        is_classical: bool,
    ) -> Option<Self> {
        let seed = Chosen { engine: generator.start().ok()?, every };
        let mut at_anchor = seed.clone();
        at_anchor.pass_over(margin);
        let anchor = generator.with_words(&at_anchor.engine.state_words()?)?;
        let form = anchor.form()?.clone();
        anchor.with_state(&form.after(&every.into()).ok()??.state())?;
        let tuned = || Some(Box::new(Tuned::for_form(&form, vectors).next()?) as Box<dyn Abreast>);
        let wired = || Some(Box::new(Wired::new(&anchor, every, vectors)?) as Box<dyn Abreast>);
        let abreast = is_classical.then(tuned).flatten().or_else(wired).or_else(|| by_word(&anchor, every))?;
        Some(Self { words, seed, margin, anchor, at_anchor, form, abreast, is_classical })
    }

    pub(super) fn is_classical(&self) -> bool {
        self.is_classical
    }

    fn steps_of_form(&self, steps: u64) -> BigUint {
        BigUint::from(steps) * self.seed.every
    }

    /// The generator's own words, from those of its algebra.
    fn state_of(&self, of_form: &[BigUint]) -> State {
        let state = self.anchor.with_state(of_form).and_then(|moved| moved.state());
        state.expect("it was seen to jump when the walk began").words
    }

    fn after(&self, form: &Form, steps: u64) -> Form {
        form.after(&self.steps_of_form(steps).into()).ok().flatten().expect("it was seen to jump when the walk began")
    }

    fn in_state(&self, state: &[BigUint]) -> AnyGenerator {
        self.anchor.with_words(state).expect("its state was seen to be words when the walk began")
    }

    fn runner(&self, state: &[BigUint]) -> Chosen {
        let engine = self.in_state(state).start().expect("a typed generator starts");
        Chosen { engine, every: self.seed.every }
    }

    /// One step after another, by the generator itself.
    fn serial(&self, start: &[BigUint], most: u64) -> Run<State> {
        let mut runner = self.runner(start);
        let met = runner.run_until([&self.at_anchor; 2], most);
        let end = runner.engine.state_words().unwrap_or_default();
        Run { steps: met.unwrap_or(most), end, returned: met.is_some() }
    }

    /// A stretch from each of `starts` but the last, where they must end.
    fn block(&self, starts: &[State], stretch: u64) -> Result<Run<State>> {
        let (mut lanes, used) = (self.abreast.duplicate(), starts.len() - 1);
        (0..lanes.pace().lanes).for_each(|lane| lanes.put(lane, &starts[lane.min(used)]));
        // The lanes that count are those before the first that is known to return.
        let (mut counted, mut returned) = (used, None);
        for done in (0..stretch).step_by(SLICE as usize) {
            let (before, steps) = (lanes.duplicate(), SLICE.min(stretch - done));
            let suspects = lanes.advance(steps).into_iter().take_while(|&lane| lane < counted);
            let mut again = suspects.map(|lane| (lane, self.serial(&before.state(lane), steps)));
            if let Some((lane, run)) = again.find(|(_, run)| run.returned) {
                returned = Some(Run { steps: lane as u64 * stretch + done + run.steps, ..run });
                counted = lane;
            }
            if counted == 0 {
                break;
            }
        }
        if (0..counted).any(|lane| lanes.state(lane) != starts[lane + 1]) {
            return Err(Error::fault("a stretch of the walk did not end where the next began"));
        }
        Ok(returned.unwrap_or_else(|| Run { steps: used as u64 * stretch, end: starts[used].clone(), returned: false }))
    }

    /// So many stretches from `start`, in a block for each thread.
    fn blocks(&self, start: &[BigUint], count: usize, stretch: u64) -> Result<Run<State>> {
        let generator = self.in_state(start);
        let form = generator.form().ok_or_else(|| Error::fault("a state of the walk has no algebra"))?;
        let lanes = self.abreast.pace().lanes;
        let firsts: Vec<usize> = (0..count).step_by(lanes).collect();
        let starts_of_block = |&first: &usize| {
            let form = self.after(form, first as u64 * stretch);
            let states = form.states_every(&self.steps_of_form(stretch), lanes.min(count - first) + 1);
            states.iter().map(|state| self.state_of(state)).collect::<Vec<_>>()
        };
        let walked = |starts: Vec<State>| (self.block(&starts, stretch), starts[0].clone());
        let blocks: Vec<_> = firsts.par_iter().map(starts_of_block).map(walked).collect();
        joined(start, blocks)
    }

    /// The period of each position, from stretches that begin where the jumps lead.
    pub(super) fn position_periods(&self, period: u64) -> Vec<u64> {
        positions::of_cycle(self.anchor.size(), period, room_for(&self.anchor), &|step, _| {
            self.runner(&self.jumped(step))
        })
    }
}

/// Runs that follow each other from `start`, each given with the state where it began, as one.
fn joined(start: &[BigUint], runs: Vec<(Result<Run<State>>, State)>) -> Result<Run<State>> {
    let mut whole = Run { steps: 0, end: start.to_vec(), returned: false };
    for (run, began) in runs {
        if began != whole.end {
            return Err(Error::fault("a block of the walk did not end where the next began"));
        }
        whole = run.map(|run| Run { steps: whole.steps + run.steps, ..run })?;
        if whole.returned {
            break;
        }
    }
    Ok(whole)
}

impl Lanes for Walker {
    fn generator(&self) -> &str {
        &self.words
    }

    fn jumped(&self, steps: u64) -> State {
        self.state_of(&self.after(&self.form, steps).state())
    }

    fn run(&self, state: &[BigUint], reach: Reach) -> Result<Run<State>> {
        let pace = self.abreast.pace();
        let lanes = (pace.lanes * rayon::current_num_threads()) as u64;
        let shortest = (SHORTEST_STRETCH / self.seed.every).max(1);
        // Runs of one length leave no short one at the end, whose jumps would cost as much.
        let runs = reach.expected.div_ceil(lanes * pace.stretch.max(shortest));
        let stretch = reach.expected.div_ceil(lanes * runs).max(shortest).next_multiple_of(pace.grain);
        let count = lanes.min(reach.expected.div_ceil(stretch)).min(reach.most / stretch);
        // A short period is over before lanes are worth setting up.
        if reach.is_first || count == 0 {
            return Ok(self.serial(state, reach.most.min(if reach.is_first { 2 * shortest } else { stretch })));
        }
        self.blocks(state, count as usize, stretch)
    }

    /// Steps the seed beside the state of the cycle that is as far from the anchor, until the two meet.
    fn tail(&self, period: u64) -> Result<u64> {
        let back = (period - 2 * self.margin % period) % period;
        let (mut state, mut on_cycle) = (self.seed.clone(), self.runner(&self.jumped(back)));
        on_cycle.pass_over(self.margin);
        let met = (0..=self.margin).find(|_| {
            let same = state == on_cycle;
            state.pass_over(1);
            on_cycle.pass_over(1);
            same
        });
        met.ok_or_else(|| Error::fault("a jump back along the cycle did not lead to the anchor"))
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::ErrorKind;
    use crate::period::{Options, find};

    const STRETCH: u64 = 3 << 12;

    fn walker(words: &str) -> Walker {
        let recipe: Recipe = words.parse().unwrap();
        let proved = find(&recipe, &Options::default()).unwrap().exact().unwrap();
        let vectors = Vectors::widest();
        Walker::classical(&recipe, vectors).or_else(|| Walker::of_any(&recipe, &proved, vectors)).unwrap()
    }

    fn outcome(run: Result<Run<State>>) -> std::result::Result<(u64, bool), ErrorKind> {
        run.map(|run| (run.steps, run.returned)).map_err(|error| error.kind())
    }

    #[rstest]
    fn a_wrong_jump_is_caught(
        #[values("--bits 28 -a 69069", "minstd", "fibonacci --digits 9", "xorshift32", "-m 2^89-1 -a 3")] words: &str,
        #[values(1, 2, 4)] wrong: u64,
    ) {
        let walker = walker(words);
        let starts = |off: u64| {
            Vec::from_iter((0..5).map(|lane| walker.jumped(lane * STRETCH + off * u64::from(lane == wrong))))
        };
        assert_eq!(outcome(walker.block(&starts(0), STRETCH)), Ok((4 * STRETCH, false)));
        assert_eq!(outcome(walker.block(&starts(1), STRETCH)), Err(ErrorKind::Check));
    }

    #[test]
    fn blocks_must_join_too() {
        let walker = walker("xorshift32");
        let block = |from: u64| {
            let starts = [walker.jumped(from), walker.jumped(from + STRETCH)];
            (walker.block(&starts, STRETCH), starts[0].clone())
        };
        let start = walker.jumped(0);
        assert_eq!(outcome(joined(&start, vec![block(0), block(STRETCH)])), Ok((2 * STRETCH, false)));
        assert_eq!(outcome(joined(&start, vec![block(0), block(STRETCH + 1)])), Err(ErrorKind::Check));
    }

    /// The period is 65,535, so later lanes return again, and some of them sooner after their starts.
    #[test]
    fn the_first_return_is_the_one_that_counts() {
        let walker = walker("xorshift --bits 16 --shifts 7,9,8");
        assert_eq!(outcome(walker.blocks(&walker.jumped(0), 600, 3 * STRETCH)), Ok((65_535, true)));
    }
}
