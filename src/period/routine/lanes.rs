//! Making all the calls of a long cycle, in stretches, on every core.
//!
//! The matched rule gives each stretch its first state, and nothing else. A stretch counts only once the calls of the
//! one before it have led to that very state, and the walk ends where a call leads back to the anchor.

use std::sync::Arc;

use num_bigint::BigUint;
use rayon::prelude::*;

use super::matching::Match;
use crate::cpu::Location;
use crate::cpu::routine::{Path, Routine, Survey};
use crate::generator::Recipe;
use crate::period::walk::{Lanes, Reach, Run};
use crate::{Error, Result};

/// The stretches that a processor is offered to make side by side.
const LANES: u64 = 64;
/// The instructions that a thread runs between reports: side by side, and one machine at a time.
const IN_LOCKSTEP: f64 = 2e8;
const ONE_BY_ONE: f64 = 1e7;
/// Less than this is not worth the jumps.
const SHORTEST_STRETCH: u64 = 64;

pub(super) struct Stretches {
    words: String,
    routine: Arc<Routine>,
    rule: Match,
    survey: Survey,
    /// At the anchor, which real calls have led to.
    path: Path,
    /// What must be the same where two stretches join: the state, and the cells that no call has been seen to change.
    compared: Vec<usize>,
    locations: Vec<Location>,
    anchor: Vec<u64>,
    /// The rule's words there.
    anchor_words: Vec<BigUint>,
    has_lockstep: bool,
}

fn broken(how: &str) -> Error {
    Error::check(
        format!("the routine does not always do as the rule that it matches: {how}"),
        "walk it in one go, with no checkpoint or shard",
    )
}

impl Stretches {
    pub(super) fn new(
        recipe: &Recipe,
        routine: &Arc<Routine>,
        survey: &Survey,
        rule: Match,
        portable: bool,
    ) -> Result<Self> {
        let (mut path, mut survey) = (Path::new(routine), survey.clone());
        (0..rule.margin()).try_for_each(|_| path.call(routine, &mut survey))?;
        let compared = [rule.state.clone(), survey.steady()].concat();
        let locations = survey.locations_at(&compared);
        let anchor = path.computer.values(&locations);
        let anchor_words =
            rule.words_of(&path.computer.values(survey.locations())).ok_or_else(|| broken("its first calls do not"))?;
        let has_lockstep = !portable
            && routine
                .call_in_lockstep(&path.computer, (&locations, &anchor), &mut [anchor.clone()], SHORTEST_STRETCH)
                .is_some();
        Ok(Self {
            words: recipe.with_checksum(routine.checksum()),
            routine: routine.clone(),
            has_lockstep,
            rule,
            survey,
            path,
            compared,
            locations,
            anchor,
            anchor_words,
        })
    }

    pub(super) fn expected_period(&self) -> &BigUint {
        &self.rule.proof.length
    }

    /// What is compared, for these words of the rule.
    fn state_of(&self, words: &[BigUint]) -> Vec<u64> {
        let mut values = self.rule.values_of(words);
        self.survey.complete(&mut values);
        self.compared.iter().map(|&index| values[index]).collect()
    }

    fn words_of(&self, state: &[u64]) -> Result<Vec<BigUint>> {
        let mut values = self.survey.first_values();
        self.compared.iter().zip(state).for_each(|(&index, &value)| values[index] = value);
        self.rule
            .words_of(&values)
            .filter(|words| self.state_of(words) == state)
            .ok_or_else(|| broken("a call changed more than the rule's words"))
    }

    /// One call after another, on one machine.
    fn serial(&self, start: &[u64], most: u64) -> Result<Run<Vec<u64>>> {
        let (mut path, mut survey) = (self.path.clone(), self.survey.clone());
        path.computer.set_values(&self.locations, start);
        path.restart();
        let mut returned = false;
        while !returned && path.calls < most {
            path.call(&self.routine, &mut survey)?;
            returned = path.computer.holds(&self.locations, &self.anchor);
        }
        if survey.state() != self.rule.state {
            return Err(broken("some calls have more state than the rule"));
        }
        Ok(Run { steps: path.calls, end: path.computer.values(&self.locations), returned })
    }

    /// A run from each of `starts`. Those after one that meets the anchor may be left out.
    fn block(&self, starts: &[Vec<u64>], stretch: u64) -> Vec<Result<Run<Vec<u64>>>> {
        let mut ends = starts.to_vec();
        let in_lockstep =
            || self.routine.call_in_lockstep(&self.path.computer, (&self.locations, &self.anchor), &mut ends, stretch);
        let met = self.has_lockstep.then(in_lockstep).flatten().unwrap_or(vec![true; starts.len()]);
        let mut runs = Vec::new();
        for ((start, end), met) in starts.iter().zip(ends).zip(met) {
            runs.push(if met { self.serial(start, stretch) } else { Ok(Run { steps: stretch, end, returned: false }) });
            if !runs.last().is_some_and(|run| run.as_ref().is_ok_and(|run| !run.returned)) {
                break;
            }
        }
        runs
    }

    /// Joins the runs from the given first states, as far as the anchor.
    fn joined(&self, starts: &[Vec<u64>], lanes: usize, stretch: u64) -> Result<Run<Vec<u64>>> {
        let blocks: Vec<_> = starts.par_chunks(lanes).map(|block| self.block(block, stretch)).collect();
        let mut whole = Run { steps: 0, end: starts[0].clone(), returned: false };
        for (start, run) in starts.iter().zip(blocks.into_iter().flatten()) {
            if *start != whole.end {
                return Err(broken("a stretch of the walk did not end where the next began"));
            }
            let run = run?;
            whole = Run { steps: whole.steps + run.steps, ..run };
            if whole.returned {
                break;
            }
        }
        Ok(whole)
    }
}

impl Lanes for Stretches {
    fn generator(&self) -> &str {
        &self.words
    }

    fn jumped(&self, steps: u64) -> Vec<BigUint> {
        self.rule.jumped(&self.anchor_words, &steps.into()).unwrap_or_default()
    }

    fn run(&self, state: &[BigUint], Reach { most, .. }: Reach) -> Result<Run<Vec<BigUint>>> {
        let (lanes, work) = if self.has_lockstep { (LANES, IN_LOCKSTEP) } else { (1, ONE_BY_ONE) };
        let count = lanes * 2 * rayon::current_num_threads() as u64;
        let longest = (work / lanes as f64 / self.routine.pace().instructions.max(1.0)) as u64;
        let stretch = longest.max(SHORTEST_STRETCH).min(most / count);
        let run = if stretch < SHORTEST_STRETCH {
            self.serial(&self.state_of(state), most)?
        } else {
            let start = |lane: u64| Ok(self.state_of(&self.rule.jumped(state, &(lane * stretch).into())?));
            let starts = (0..count).into_par_iter().map(start).collect::<Result<Vec<_>>>()?;
            self.joined(&starts, lanes as usize, stretch)?
        };
        let end = self.words_of(&run.end)?;
        // A checkpoint is resumed only from where the rule would be, and the next run's starts are to be on the cycle.
        if end != self.rule.jumped(state, &run.steps.into())? {
            return Err(broken("a stretch of the walk did not end where the next was to begin"));
        }
        Ok(Run { steps: run.steps, end, returned: run.returned })
    }

    /// Calls the routine from its seed beside the state of the cycle that is as far from the anchor.
    fn tail(&self, period: u64) -> Result<u64> {
        let margin = self.rule.margin();
        let mut on_cycle = self.path.computer.clone();
        on_cycle.set_values(&self.locations, &self.state_of(&self.jumped(period - margin % period)));
        let (mut from_seed, mut tail) = (self.routine.start(), 0);
        for calls in 1..=margin {
            if from_seed.values(&self.locations) != on_cycle.values(&self.locations) {
                tail = calls;
            }
            self.routine.call(&mut from_seed)?;
            self.routine.call(&mut on_cycle)?;
        }
        if !on_cycle.holds(&self.locations, &self.anchor) {
            return Err(broken("a jump back along the cycle did not lead to the anchor"));
        }
        Ok(tail)
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::super::Subject;
    use super::*;
    use crate::ErrorKind;
    use crate::period::Options;

    fn stretches(words: &str) -> Stretches {
        let recipe: Recipe = words.parse().unwrap();
        Subject::new(&recipe, recipe.generator.routine().unwrap(), &Options::default()).unwrap().stretches().unwrap()
    }

    fn starts(stretches: &Stretches, stretch: u64) -> Vec<Vec<u64>> {
        (0..2 * LANES).map(|lane| stretches.state_of(&stretches.jumped(1 + lane * stretch))).collect()
    }

    #[rstest]
    fn a_wrong_starting_point_is_caught(
        #[values("ibm704", "ibm650", "z80")] machine: &str,
        #[values(1, 64, 127)] wrong: usize,
    ) {
        let stretches = stretches(&format!("--routine power-residue --machine {machine}"));
        let mut starts = starts(&stretches, 100);
        assert_eq!(stretches.joined(&starts, LANES as usize, 100).map(|run| run.steps), Ok(12_800));
        starts[wrong] = stretches.state_of(&stretches.jumped(100 * wrong as u64));
        let outcome = stretches.joined(&starts, LANES as usize, 100);
        assert_eq!(outcome.map(|run| run.steps).map_err(|error| error.kind()), Err(ErrorKind::Check));
    }

    #[rstest]
    fn machines_in_lockstep_end_as_they_would_alone(
        #[values("power-residue", "power-residue -c 7", "shift-and-add", "fibonacci", "rotenberg", "to-float")] routine: &str,
        #[values("ibm704", "ibm7090")] machine: &str,
    ) {
        let stretches = stretches(&format!("--machine {machine} --routine {routine}"));
        let starts = starts(&stretches, 1_000_003);
        let mut ends = starts.clone();
        let watched = (&stretches.locations[..], &stretches.serial(&starts[70], 20).unwrap().end[..]);
        let met = stretches.routine.call_in_lockstep(&stretches.path.computer, watched, &mut ends, 50).unwrap();
        assert_eq!(ends, Vec::from_iter(starts.iter().map(|start| stretches.serial(start, 50).unwrap().end)));
        assert_eq!(met, Vec::from_iter((0..starts.len()).map(|lane| lane == 70)));
    }
}
