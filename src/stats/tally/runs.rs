//! Counting runs. Each number gives a sign, and a run is a stretch of like signs.

use crate::stats::Evidence;
use crate::stats::contract::{Finish, Tally};
use crate::stats::evidence::too_few;
use crate::stats::meaning::Meaning;
use crate::stats::scale::CHUNK;
use crate::stats::working::{MOST_BY_HAND, Working};

/// Longer runs are counted with these.
pub(in crate::stats) const LONGEST: usize = 32;
const FEWEST_NUMBERS: u64 = 4;
/// The signs that are packed into one word.
const WORD: usize = u64::BITS as usize;

/// What makes a number's sign plus.
#[derive(Clone, Copy)]
pub(in crate::stats) enum Sign {
    /// It is above the one before.
    Rises,
    /// It reaches this threshold.
    Reaches(u64),
}

/// The runs in a whole sample.
pub(in crate::stats) struct Counted {
    pub(in crate::stats) numbers: f64,
    pub(in crate::stats) runs: f64,
    /// The signs that are plus.
    pub(in crate::stats) pluses: f64,
    /// Those of length 1, 2..., if they were counted.
    pub(in crate::stats) lengths: [u64; LONGEST],
    /// Every sign, if there are few.
    pub(in crate::stats) signs: Option<Vec<bool>>,
}

/// Of the number of runs on either side of a line.
pub(in crate::stats) const fn crossings(hypothesis: &'static str) -> Meaning {
    let high = "the numbers change sides too often, so there are too many runs";
    Meaning::extreme(hypothesis, high, "the numbers stay on one side too long, so there are too few runs")
}

/// A formula, and what it comes to.
type Formula = (&'static str, f64);

impl Counted {
    /// Of numbers that are all at hand.
    pub(in crate::stats) fn of(numbers: &[u64], sign: Sign) -> Self {
        let mut runs = Runs::new(sign, None);
        numbers.chunks(CHUNK).for_each(|chunk| runs.add(chunk));
        runs.counted()
    }

    /// The evidence of the number of runs, which is near enough normal. `given` has what the formulas are made of.
    pub(in crate::stats) fn against(&self, given: Working, mean: Formula, variance: Formula) -> Evidence {
        const FEW_RUNS: f64 = 15.0;
        let ((formula_of_mean, mean), (formula_of_variance, variance)) = (mean, variance);
        let working = Working { formula: "(R - mean)/sqrt(variance)", signs: self.signs.clone(), ..given }
            .then("runs", "R", "the runs of like signs", self.runs)
            .then("mean", "mean", formula_of_mean, mean)
            .then("variance", "variance", formula_of_variance, variance);
        let note = (mean < FEW_RUNS).then(|| "the sample is small, so the p-value is rough".to_owned());
        Evidence { note, working, ..Evidence::normal(self.runs, mean, variance) }
    }

    /// The same, given how many numbers lie on each side of a line: Wald and Wolfowitz's test. `None` if that leaves
    /// the number of runs in no doubt.
    pub(in crate::stats) fn given_the_sides(&self, line: Working) -> Option<Evidence> {
        let (n, above) = (self.numbers, self.pluses);
        let pairs = 2.0 * above * (n - above);
        let given = line
            .then("above", "n1", "the numbers above it", above)
            .then("below", "n2", "the numbers below it", n - above)
            .then("numbers", "n", "n1 + n2", n);
        let mean = ("2*n1*n2/n + 1", pairs / n + 1.0);
        let variance = ("2*n1*n2(2*n1*n2 - n)/(n^2 (n - 1))", pairs * (pairs - n) / (n * n * (n - 1.0)));
        (pairs > n).then(|| self.against(given, mean, variance))
    }
}

/// Counts only how many runs there are.
pub(in crate::stats) fn in_all(sign: Sign, judge: impl Fn(&Counted) -> Finish + Send + 'static) -> Box<dyn Tally> {
    Box::new(Judged { runs: Runs::new(sign, None), judge })
}

pub(in crate::stats) fn by_length(sign: Sign, judge: impl Fn(&Counted) -> Finish + Send + 'static) -> Box<dyn Tally> {
    Box::new(Judged { runs: Runs::new(sign, Some([0; LONGEST])), judge })
}

struct Judged<F> {
    runs: Runs,
    judge: F,
}

struct Runs {
    sign: Sign,
    lengths: Option<[u64; LONGEST]>,
    count: u64,
    previous: Option<u64>,
    latest_sign: Option<bool>,
    changes: u64,
    pluses: u64,
    /// The signs in the run that is under way.
    current: usize,
    /// The first signs, up to a few more than are ever shown.
    first_signs: Vec<bool>,
}

/// For each 64 numbers, a bit that says whether each is above its floor: its own in `floors`, or else `floor`.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn signs(numbers: &[u64], floors: Option<&[u64]>, floor: u64) -> Vec<u64> {
    let same_floors = [floor; WORD];
    let mut words = Vec::with_capacity(numbers.len().div_ceil(WORD));
    for (index, stretch) in numbers.chunks(WORD).enumerate() {
        let floors = floors.map_or(&same_floors[..], |floors| &floors[WORD * index..]);
        let mut word = 0;
        for (bit, (number, floor)) in stretch.iter().zip(floors).enumerate() {
            word |= u64::from(number > floor) << bit;
        }
        words.push(word);
    }
    words
}

impl Runs {
    fn new(sign: Sign, lengths: Option<[u64; LONGEST]>) -> Self {
        Self {
            sign,
            lengths,
            count: 0,
            previous: None,
            latest_sign: None,
            changes: 0,
            pluses: 0,
            current: 0,
            first_signs: Vec::new(),
        }
    }

    /// Takes `left` signs, packed in `words` from the low-order end.
    fn take(&mut self, words: Vec<u64>, mut left: usize) {
        for word in words {
            let width = left.min(WORD);
            let sign_before = self.latest_sign.unwrap_or(word & 1 == 1);
            let each_ones_predecessor = word << 1 | u64::from(sign_before);
            let changes = (word ^ each_ones_predecessor) & (u64::MAX >> (WORD - width));
            self.changes += u64::from(changes.count_ones());
            self.pluses += u64::from(word.count_ones());
            self.measure(changes, width);
            if self.first_signs.len() <= MOST_BY_HAND {
                self.first_signs.extend((0..width).map(|bit| word >> bit & 1 == 1));
            }
            self.latest_sign = Some(word >> (width - 1) & 1 == 1);
            left -= width;
        }
    }

    /// Ends a run at each bit of `changes`, if lengths are being counted.
    #[inline]
    fn measure(&mut self, mut changes: u64, width: usize) {
        let Some(lengths) = &mut self.lengths else { return };
        let mut start = 0;
        while changes != 0 {
            let end = changes.trailing_zeros() as usize;
            let length = std::mem::take(&mut self.current) + end - start;
            lengths[length.min(LONGEST) - 1] += 1;
            start = end;
            // This clears the lowest bit that is set.
            changes &= changes - 1;
        }
        self.current += width - start;
    }

    fn add(&mut self, numbers: &[u64]) {
        self.count += numbers.len() as u64;
        if let Sign::Reaches(threshold) = self.sign {
            return self.take(signs(numbers, None, threshold - 1), numbers.len());
        }
        if let Some(previous) = self.previous.replace(numbers[numbers.len() - 1]) {
            self.take(vec![(numbers[0] > previous).into()], 1);
        }
        self.take(signs(&numbers[1..], Some(numbers), 0), numbers.len() - 1);
    }

    /// Ends the run that is under way.
    fn counted(&mut self) -> Counted {
        if let Some(lengths) = &mut self.lengths {
            lengths[self.current.min(LONGEST) - 1] += 1;
        }
        Counted {
            numbers: self.count as f64,
            runs: self.changes as f64 + 1.0,
            pluses: self.pluses as f64,
            lengths: self.lengths.unwrap_or_default(),
            signs: (self.first_signs.len() <= MOST_BY_HAND).then(|| self.first_signs.clone()),
        }
    }
}

impl<F: Fn(&Counted) -> Finish + Send> Tally for Judged<F> {
    fn add(&mut self, numbers: &[u64]) {
        self.runs.add(numbers);
    }

    fn finish(&mut self) -> Finish {
        if self.runs.count < FEWEST_NUMBERS {
            return Err(too_few("numbers for a run"));
        }
        (self.judge)(&self.runs.counted())
    }
}
