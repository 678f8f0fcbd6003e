//! Runs about the sample's own mean or median, given how many numbers lie on each side.

use std::ops::Range;

use crate::Result;
use crate::stats::Evidence;
use crate::stats::axis::Axis;
use crate::stats::contract::{Finish, Kind, Parameter, Setup, Tally};
use crate::stats::evidence::too_few;
use crate::stats::meaning::{INDEPENDENT, Meaning};
use crate::stats::tally::held::Held;
use crate::stats::tally::runs::{Counted, Sign, crossings};
use crate::stats::working::Working;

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

/// The fractions that equal a centre. They may be none, when it lies between two.
struct Line {
    at: u64,
    on_it: Range<u128>,
}

impl Line {
    /// At `sum / count`, with whatever is within `blur` of that.
    fn new(sum: u128, count: u128, blur: u64) -> Self {
        let blur = u128::from(blur);
        Self { at: (sum / count) as u64, on_it: sum.div_ceil(count).saturating_sub(blur)..sum / count + blur + 1 }
    }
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
            Self::Mean => Line::new(numbers.iter().copied().map(u128::from).sum(), numbers.len() as u128, axis.blur),
            Self::Median => {
                let mut copy = numbers.to_vec();
                let (_, &mut middle, larger) = copy.select_nth_unstable((numbers.len() - 1) / 2);
                let other_middle = larger.iter().copied().min().filter(|_| numbers.len().is_multiple_of(2));
                Line::new(u128::from(middle) + u128::from(other_middle.unwrap_or(middle)), 2, 0)
            }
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
        let mut numbers = std::mem::take(&mut self.held.values);
        let used = numbers.len();
        if used < 3 {
            return Err(too_few("numbers for a run"));
        }
        let Line { at, on_it } = self.centre.of(&numbers, self.axis);
        let is_tie = |number: &u64| on_it.contains(&u128::from(*number));
        let ties = numbers.iter().filter(|number| is_tie(number)).count();
        if ties > 0 && self.side_of_a_tie.is_none() {
            numbers.retain(|number| !is_tie(number));
        }
        let least_above = if self.side_of_a_tie == Some(true) { on_it.start } else { on_it.end };
        // Integers that came with their word are tested as fractions of it, so the centre is not in their own units.
        let definition = match (self.centre, self.axis == Axis::OF_FRACTIONS) {
            (Centre::Mean, false) => "the sample's mean",
            (Centre::Median, false) => "the sample's median",
            (Centre::Mean, true) => "the mean of the numbers as fractions from 0 to 1",
            (Centre::Median, true) => "the median of the numbers as fractions from 0 to 1",
        };
        let centre = Working::default().then("centre", "centre", definition, self.axis.value_of(at));
        // A threshold at either end has nothing on one side of it.
        let threshold = u64::try_from(least_above).ok().filter(|&threshold| threshold > 0);
        let evidence =
            threshold.and_then(|threshold| Counted::of(&numbers, Sign::Reaches(threshold)).given_the_sides(centre));
        let on_ties = self.note_on_ties(ties);
        let Some(evidence) = evidence else {
            let why = format!("left out: too few numbers lie on each side of the {}", self.centre.name());
            return Err(on_ties.into_iter().fold(why, |why, on_ties| format!("{why}, and {on_ties}")));
        };
        let notes = [self.held.note(used, "numbers"), on_ties, evidence.note.clone()];
        Ok(Evidence { note: notes.into_iter().flatten().reduce(|all, next| format!("{all}; {next}")), ..evidence })
    }
}
