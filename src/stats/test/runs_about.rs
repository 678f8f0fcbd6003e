//! Runs about the sample's own mean or median, given how many numbers lie on each side.

use std::cmp::Ordering;

use crate::Result;
use crate::stats::Evidence;
use crate::stats::axis::Axis;
use crate::stats::contract::{Finish, Kind, Parameter, Setup, Tally};
use crate::stats::evidence::too_few;
use crate::stats::meaning::{INDEPENDENT, Meaning};
use crate::stats::tally::held::Held;
use crate::stats::tally::runs::{Counted, crossings};
use crate::stats::working::{MOST_BY_HAND, Working};

/// The side of a number that equals the mean or median. Books differ.
const TIES: Parameter = Parameter::one_of("ties", &["drop", "above", "below"]);
const SIDE_OF_A_TIE: [Option<bool>; 3] = [None, Some(true), Some(false)];

const MEANING: Meaning = crossings(INDEPENDENT);

pub(super) const MEAN: Kind =
    Kind::new("runs-mean", "runs about the sample's mean", &[TIES], MEANING, |setup| start(setup, Centre::Mean))
        .only_if_named()
        .of_any_scale()
        .holding_its_share();
pub(super) const MEDIAN: Kind =
    Kind::new("runs-median", "runs about its median", &[TIES], MEANING, |setup| start(setup, Centre::Median))
        .only_if_named()
        .of_any_scale()
        .holding_its_share();

#[derive(Clone, Copy)]
enum Centre {
    Mean,
    Median,
}

/// A centre, exactly: `sum / count`. A number that is within `blur` of it is on it.
struct Line {
    sum: u128,
    count: u128,
    blur: u64,
}

impl Centre {
    fn name(self) -> &'static str {
        match self {
            Self::Mean => "mean",
            Self::Median => "median",
        }
    }

    fn of(self, numbers: &[u64], axis: Axis) -> Line {
        match self {
            // Each number was rounded to make its fraction, which must not part it from a mean that it equals.
            Self::Mean => Line {
                sum: numbers.iter().copied().map(u128::from).sum(),
                count: numbers.len() as u128,
                blur: axis.blur,
            },
            Self::Median => {
                let mut copy = numbers.to_vec();
                let middles = [(numbers.len() - 1) / 2, numbers.len() / 2];
                let sum = middles.into_iter().map(|place| u128::from(*copy.select_nth_unstable(place).1)).sum();
                Line { sum, count: 2, blur: 0 }
            }
        }
    }
}

impl Line {
    fn side_of(&self, number: u64) -> Ordering {
        let scaled = u128::from(number) * self.count;
        if scaled.abs_diff(self.sum) <= u128::from(self.blur) * self.count {
            Ordering::Equal
        } else {
            scaled.cmp(&self.sum)
        }
    }
}

struct RunsAbout {
    centre: Centre,
    side_of_a_tie: Option<bool>,
    axis: Axis,
    held: Held,
}

fn start(setup: &Setup, centre: Centre) -> Result<Box<dyn Tally>> {
    let copies = if matches!(centre, Centre::Median) { 2 } else { 1 };
    Ok(Box::new(RunsAbout {
        centre,
        side_of_a_tie: SIDE_OF_A_TIE[setup.whole(TIES) as usize],
        axis: setup.grain.axis.unwrap_or(Axis::OF_FRACTIONS),
        held: Held::new(setup, 1, copies),
    }))
}

impl RunsAbout {
    fn note_on_ties(&self, ties: usize) -> Option<String> {
        let treated = match self.side_of_a_tie {
            None => "left out",
            Some(true) => "counted above it",
            Some(false) => "counted below it",
        };
        let centre = self.centre.name();
        (ties > 0)
            .then(|| format!("numbers that equal the {centre} are {treated}, {ties} in all; `ties` sets their side"))
    }
}

impl Tally for RunsAbout {
    fn add(&mut self, numbers: &[u64]) {
        self.held.extend(numbers);
    }

    fn finish(&mut self) -> Finish {
        let numbers = &self.held.values;
        if numbers.len() < 3 {
            return Err(too_few("numbers for a run"));
        }
        let line = self.centre.of(numbers, self.axis);
        let sides = || numbers.iter().map(|&number| line.side_of(number));
        let signs: Vec<bool> =
            sides().filter_map(|side| if side.is_eq() { self.side_of_a_tie } else { Some(side.is_gt()) }).collect();
        let on_ties = self.note_on_ties(sides().filter(|side| side.is_eq()).count());
        let counted = Counted {
            numbers: signs.len() as f64,
            runs: signs.chunk_by(|one, next| one == next).count() as f64,
            pluses: signs.iter().filter(|&&sign| sign).count() as f64,
            lengths: Default::default(),
            signs: (signs.len() <= MOST_BY_HAND).then_some(signs),
        };
        let definition = if matches!(self.centre, Centre::Mean) { "the sample's mean" } else { "the sample's median" };
        let centre =
            Working::default().then("centre", "centre", definition, self.axis.value_of((line.sum / line.count) as u64));
        let Some(evidence) = counted.given_the_sides(centre) else {
            let why = format!("left out: too few numbers lie on each side of the {}", self.centre.name());
            return Err(on_ties.into_iter().fold(why, |why, on_ties| format!("{why}, and {on_ties}")));
        };
        let notes = [self.held.note(numbers.len(), "numbers"), on_ties, evidence.note.clone()];
        Ok(Evidence { note: notes.into_iter().flatten().reduce(|all, next| format!("{all}; {next}")), ..evidence })
    }
}
