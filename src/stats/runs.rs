//! Runs up and down, and runs above and below a threshold: their number, and their lengths.

use super::catalogue::Setup;
use super::evidence::too_few;
use super::grain::edge;
use super::sway::Sway;
use super::{Evidence, Tally};
use crate::Result;

/// Longer runs are counted with these.
const LONGEST: usize = 32;
/// Past this, a class of runs up and down is too rare at any size of sample to be worth its covariances.
const MOST_CLASSES: usize = 6;

#[derive(Clone, Copy)]
enum Sign {
    /// Whether a number is above the one before.
    Rises,
    /// Whether it reaches this threshold, as it does with this chance.
    Reaches(u64, f64),
}

struct Runs {
    sign: Sign,
    /// Runs of length 1, 2..., if the test is of those.
    lengths: Option<[u64; LONGEST]>,
    count: u64,
    previous: Option<u64>,
    latest_sign: Option<bool>,
    changes: u64,
    /// The signs in the run that is under way.
    current: usize,
}

fn tally(sign: Sign, by_length: bool) -> Result<Box<dyn Tally>> {
    let lengths = by_length.then_some([0; LONGEST]);
    Ok(Box::new(Runs { sign, lengths, count: 0, previous: None, latest_sign: None, changes: 0, current: 0 }))
}

pub(super) fn up_and_down(setup: &Setup, by_length: bool) -> Result<Box<dyn Tally>> {
    // A tie counts as down, which lengthens runs down as much as it shortens runs up. Only the square of its chance
    // is left: the runs are fewer by 2/3 of that for each number, and their deviation is √(16/90) for each root.
    let per_tie = if by_length { 4.0 } else { 1.6 };
    setup.swayed_by(Sway::normal(per_tie * setup.grain.step().powi(2)));
    tally(Sign::Rises, by_length)
}

pub(super) fn above_and_below(setup: &Setup, threshold: f64, by_length: bool) -> Result<Box<dyn Tally>> {
    let (above, slack) = (1.0 - setup.grain.below(edge(threshold)), setup.grain.slack);
    // The lengths are expected as for an even chance. Near 1/2, an error in the chance counts only by its square.
    let off = (2.0 * above - 1.0).abs();
    let bias = if by_length { 2.0 * (off + 2.0 * slack).powi(2) } else { 4.0 * slack * (off + slack) };
    setup.swayed_by(Sway::normal(bias));
    tally(Sign::Reaches(edge(threshold) as u64, above), by_length)
}

/// For each 64 numbers, a bit that says whether each is above its floor.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn signs(numbers: &[u64], floors: Option<&[u64]>, floor: u64) -> Vec<u64> {
    let (floor, mut words) = ([floor; 64], Vec::with_capacity(numbers.len().div_ceil(64)));
    for (index, stretch) in numbers.chunks(64).enumerate() {
        let (floors, mut word) = (floors.map_or(&floor[..], |floors| &floors[64 * index..]), 0);
        for (bit, (number, floor)) in stretch.iter().zip(floors).enumerate() {
            word |= u64::from(number > floor) << bit;
        }
        words.push(word);
    }
    words
}

impl Runs {
    fn take(&mut self, words: Vec<u64>, mut left: usize) {
        for word in words {
            let (width, before) = (left.min(64), self.latest_sign.unwrap_or(word & 1 == 1));
            let mut changes = (word ^ (word << 1 | u64::from(before))) & u64::MAX >> (64 - width);
            self.changes += u64::from(changes.count_ones());
            if let Some(lengths) = &mut self.lengths {
                let mut start = 0;
                while changes != 0 {
                    let end = changes.trailing_zeros() as usize;
                    lengths[(std::mem::take(&mut self.current) + end - start).min(LONGEST) - 1] += 1;
                    (start, changes) = (end, changes & (changes - 1));
                }
                self.current += width - start;
            }
            (self.latest_sign, left) = (Some(word >> (width - 1) & 1 == 1), left - width);
        }
    }
}

impl Tally for Runs {
    fn add(&mut self, numbers: &[u64]) {
        self.count += numbers.len() as u64;
        if let Sign::Reaches(threshold, _) = self.sign {
            return self.take(signs(numbers, None, threshold - 1), numbers.len());
        }
        if let Some(previous) = self.previous.replace(numbers[numbers.len() - 1]) {
            self.take(vec![(numbers[0] > previous).into()], 1);
        }
        self.take(signs(&numbers[1..], Some(numbers), 0), numbers.len() - 1);
    }

    fn finish(&mut self) -> std::result::Result<Evidence, String> {
        let (n, runs) = (self.count as f64, self.changes as f64 + 1.0);
        if self.count < 4 {
            return Err(too_few("numbers for a run"));
        }
        let Some(mut lengths) = self.lengths else {
            let evidence = match self.sign {
                Sign::Rises => Evidence::normal(runs, (2.0 * n - 1.0) / 3.0, (16.0 * n - 29.0) / 90.0),
                Sign::Reaches(_, 0.0 | 1.0) => {
                    return Err("every possible number is on one side of the threshold".to_owned());
                }
                Sign::Reaches(_, chance) => {
                    let mixed = chance * (1.0 - chance);
                    Evidence::normal(
                        runs,
                        1.0 + 2.0 * mixed * (n - 1.0),
                        mixed * (4.0 * n - 6.0) - mixed * mixed * (12.0 * n - 20.0),
                    )
                }
            };
            return Ok(Evidence {
                note: (evidence.expected[0] < 15.0).then(|| "the sample is small, so the p-value is rough".to_owned()),
                ..evidence
            });
        };
        lengths[self.current.min(LONGEST) - 1] += 1;
        match self.sign {
            Sign::Rises => levene_wolfowitz(&lengths, n),
            // The ends cut two runs short, which matters little once there are enough to test.
            Sign::Reaches(..) => Evidence::chi_square(
                &lengths,
                (1..=LONGEST).map(|length| 0.5f64.powi(length.min(LONGEST - 1) as i32)),
                "runs",
            ),
        }
    }
}

/// The runs up and down of `length` or more that `n` numbers should have.
pub(crate) fn expected_at_least(length: usize, n: f64) -> f64 {
    let p = length as f64;
    2.0 * (n * (p + 1.0) - (p * p + p - 1.0)) / (1..=length + 2).product::<usize>() as f64
}

/// The chance that successive steps go up (`true`) or down as `pattern` says.
fn chance_of(pattern: &[bool]) -> f64 {
    // The chances of each rank for the latest number, among those so far.
    let ranks = pattern.iter().fold(vec![1.0], |ranks: Vec<f64>, &up| {
        let share = |rank: usize| {
            if up { &ranks[..rank] } else { &ranks[rank..] }.iter().sum::<f64>() / (ranks.len() + 1) as f64
        };
        (0..=ranks.len()).map(share).collect()
    });
    ranks.iter().sum()
}

/// The covariance, for each number of a long sample, of the runs of `p` or more with those of `q` or more.
///
/// A run starts where a step turns, so each count is a sum of patterns, and only patterns that touch are dependent.
/// This derives the values of Levene and Wolfowitz, "The Covariance Matrix of Runs Up and Down" (1944).
fn covariance(p: usize, q: usize) -> f64 {
    let run = |length: usize, up: bool| Vec::from_iter((0..=length).map(|step| (step > 0) == up));
    let mut sum = 0.0;
    for (first, second) in
        [(true, true), (true, false), (false, true), (false, false)].map(|(a, b)| (run(p, a), run(q, b)))
    {
        let apart = chance_of(&first) * chance_of(&second);
        for offset in -(q as isize + 1)..=p as isize + 1 {
            let (early, late) = if offset < 0 { (&second, &first) } else { (&first, &second) };
            let overlap = &early[offset.unsigned_abs()..];
            let agree = overlap.iter().zip(late).all(|(a, b)| a == b);
            sum += if agree { chance_of(&[early, late.get(overlap.len()..).unwrap_or(&[])].concat()) } else { 0.0 }
                - apart;
        }
    }
    sum
}

fn levene_wolfowitz(lengths: &[u64], n: f64) -> std::result::Result<Evidence, String> {
    let classes = (1..=MOST_CLASSES).take_while(|&length| expected_at_least(length, n) >= 20.0).count();
    if classes < 2 {
        return Err(too_few("long runs"));
    }
    let found: Vec<f64> = (0..classes).map(|shorter| lengths[shorter..].iter().sum::<u64>() as f64).collect();
    let expected: Vec<f64> = (1..=classes).map(|length| expected_at_least(length, n)).collect();
    let row = |p: usize| (1..=classes).map(|q| n * covariance(p + 1, q)).chain([found[p] - expected[p]]).collect();
    // Elimination leaves each deviation independent of those before it, over its own variance.
    let (mut rows, mut statistic): (Vec<Vec<f64>>, f64) = ((0..classes).map(row).collect(), 0.0);
    for pivot in 0..classes {
        let (done, rest) = rows.split_at_mut(pivot + 1);
        let own = &done[pivot];
        statistic += own[classes].powi(2) / own[pivot];
        for row in rest {
            let factor = row[pivot] / own[pivot];
            row.iter_mut().zip(own).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    let by_length = |at_least: Vec<f64>| {
        (0..classes).map(|class| at_least[class] - at_least.get(class + 1).unwrap_or(&0.0)).collect()
    };
    Ok(Evidence {
        counts: lengths.to_vec(),
        ..Evidence::quadratic_form(statistic, classes, by_length(found), by_length(expected))
    })
}

#[cfg(test)]
mod tests {
    /// The variance of the total is 16/90, and Levene and Wolfowitz give 305/720 for the runs of length 1.
    #[test]
    fn covariances_are_the_published_ones() {
        use super::covariance;
        assert!((covariance(1, 1) - 16.0 / 90.0).abs() < 1e-12);
        assert!((covariance(1, 1) - 2.0 * covariance(1, 2) + covariance(2, 2) - 305.0 / 720.0).abs() < 1e-12);
    }
}
