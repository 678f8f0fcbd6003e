//! The lengths of the runs up and down.
//!
//! A long run tends to be followed by a short one, so the counts are weighed by their covariances.

use crate::Result;
use crate::stats::Evidence;
use crate::stats::cell_names::CellNames;
use crate::stats::contract::{Finish, Kind, Setup, Tally};
use crate::stats::evidence::too_few;
use crate::stats::meaning::{INDEPENDENT, Meaning};
use crate::stats::sway::Sway;
use crate::stats::tally::runs::{Counted, Sign, by_length};
use crate::stats::working::Working;

/// Past this, a class of runs is too rare at any size of sample to be worth its covariances.
const MOST_CLASSES: usize = 6;
/// A class is counted on its own only if it expects this many runs.
const LEAST_EXPECTED: f64 = 20.0;

const MEANING: Meaning = Meaning::misfit(INDEPENDENT, "length", "the runs up and down have the wrong lengths")
    .measuring("length of the run");

pub(crate) const KIND: Kind =
    Kind::new("up-down-lengths", "their lengths, with covariances", &[], MEANING, start).of_any_scale();

fn start(setup: &Setup) -> Result<Box<dyn Tally>> {
    // As in the count of all runs, only the square of a tie's chance matters, but here it weighs more.
    const SWAY_OF_TIES: f64 = 4.0;
    setup.swayed_by(Sway::normal(SWAY_OF_TIES * setup.grain.step().powi(2)));
    setup.name_cells(CellNames::NumbersOrMore { first: 1 });
    Ok(by_length(Sign::Rises, judge))
}

fn judge(counted: &Counted) -> Finish {
    let n = counted.numbers;
    let classes = (1..=MOST_CLASSES).take_while(|&length| expected_at_least(length, n) >= LEAST_EXPECTED).count();
    if classes < 2 {
        return Err(too_few("long runs"));
    }
    let found: Vec<f64> = (0..classes).map(|shorter| counted.lengths[shorter..].iter().sum::<u64>() as f64).collect();
    let expected: Vec<f64> = (1..=classes).map(|length| expected_at_least(length, n)).collect();
    let covariances = (1..=classes).map(|p| (1..=classes).map(|q| n * covariance(p, q)).collect()).collect();
    let deviations = found.iter().zip(&expected).map(|(found, expected)| found - expected).collect();
    let statistic = quadratic_form(covariances, deviations);
    // Each class so far is the runs of its length or more.
    let of_each_length = |at_least: Vec<f64>| {
        (0..classes).map(|class| at_least[class] - at_least.get(class + 1).unwrap_or(&0.0)).collect()
    };
    let evidence = Evidence::quadratic_form(statistic, classes, of_each_length(found), of_each_length(expected));
    let working = Working {
        signs: counted.signs.clone(),
        ..Working::of("the differences O - E, weighed by the inverse of their covariances")
    };
    Ok(Evidence { counts: counted.lengths.to_vec(), working, ..evidence })
}

/// Elimination leaves each deviation independent of those before it, and then each is squared over its own variance.
fn quadratic_form(mut covariances: Vec<Vec<f64>>, mut deviations: Vec<f64>) -> f64 {
    let mut sum = 0.0;
    for pivot in 0..deviations.len() {
        let (own, own_deviation) = (covariances[pivot].clone(), deviations[pivot]);
        sum += own_deviation.powi(2) / own[pivot];
        for (row, deviation) in covariances.iter_mut().zip(&mut deviations).skip(pivot + 1) {
            let factor = row[pivot] / own[pivot];
            row.iter_mut().zip(&own).for_each(|(entry, above)| *entry -= factor * above);
            *deviation -= factor * own_deviation;
        }
    }
    sum
}

/// The runs up and down of `length` or more that `n` numbers should have.
fn expected_at_least(length: usize, n: f64) -> f64 {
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
    for (first_is_up, second_is_up) in [(true, true), (true, false), (false, true), (false, false)] {
        let (first, second) = (run(p, first_is_up), run(q, second_is_up));
        let if_independent = chance_of(&first) * chance_of(&second);
        for offset in -(q as isize + 1)..=p as isize + 1 {
            let (early, late) = if offset < 0 { (&second, &first) } else { (&first, &second) };
            sum += chance_of_both(early, late, offset.unsigned_abs()) - if_independent;
        }
    }
    sum
}

/// The chance of two patterns, the second of which starts `offset` steps after the first.
fn chance_of_both(early: &[bool], late: &[bool], offset: usize) -> f64 {
    let overlap = &early[offset..];
    if overlap.iter().zip(late).any(|(one, other)| one != other) {
        return 0.0;
    }
    let beyond = late.get(overlap.len()..).unwrap_or(&[]);
    chance_of(&[early, beyond].concat())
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
