//! Better seeds, for the families whose period rests on nothing else that a user would change.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::{BUDGET, Counsel, followed, short_of, thinned};
use crate::generator::{AsGiven, Rule};
use crate::number::Factoring;
use crate::period::{Choices, Condition, Reason};

/// The longest recurrence whose best period is worth a second proof.
const MOST_TERMS: usize = 128;
/// Under a stride one phase of the best sequence can be poor, as when every term that is kept is even.
const PHASES_TRIED: usize = 8;

pub(in crate::period::theory) fn seeds(given: &AsGiven, period: &BigUint, factoring: &Factoring) -> Option<Counsel> {
    let (factoring, best) = (factoring.briefly(BUDGET), best_seed(&given.rule)?);
    let unstrided = followed(given, &[("seed", listed(&best)), ("every", "1".to_owned())], &factoring)?;
    let most = thinned(&unstrided.period, &given.every);
    if *period == most {
        return Some(Counsel::reached(given, period, Choices::Seeds));
    }
    let follow = |seed: Vec<BigUint>| followed(given, &[("seed", listed(&seed))], &factoring);
    // `most` is only a bound until some seed is seen to reach it.
    let advice = phases(&given.rule, best).filter_map(follow).find(|advice| advice.period == most)?;
    let failed = fault_of_seed(given).map(Reason::Condition);
    Some(Counsel {
        reasons: failed.into_iter().chain([short_of(given, &most, Choices::Seeds)]).collect(),
        advice: Some(advice),
    })
}

/// A seed whose period is a multiple of every other's.
fn best_seed(rule: &Rule) -> Option<Vec<BigUint>> {
    match rule {
        Rule::Coveyou { size, .. } => Some(vec![BigUint::from(2u8) % size.modulus()]),
        Rule::Tausworthe { register, .. } if register.width() as usize <= MOST_TERMS => Some(vec![BigUint::one()]),
        // With a first sum that is prime to the modulus, the differences of the outputs give every other sequence.
        Rule::Acorn { size, sums } if sums.len() <= MOST_TERMS => {
            let first = (0u32..).map(|more| &sums[0] + more).find(|first| first.gcd(size.modulus()).is_one())?;
            let given = sums.iter().rposition(|sum| !sum.is_zero()).unwrap_or(0);
            Some([&[first], &sums[1..=given]].concat())
        }
        // Every sequence is a sum of shifts of the one that starts 0, ..., 0, 1.
        _ => {
            let order = Some(rule.as_linear()?.terms.len()).filter(|&order| order <= MOST_TERMS)?;
            Some((1..=order).map(|n| u8::from(n == order).into()).collect())
        }
    }
}

/// `best`, and then other seeds to try in its place.
fn phases(rule: &Rule, best: Vec<BigUint>) -> impl Iterator<Item = Vec<BigUint>> {
    let (size, start) = (rule.size(), best.clone());
    let length = rule.as_linear().map_or(0, |linear| linear.terms.len());
    // Each of these has a 1 wherever the count has, from the end.
    let others = (2..=PHASES_TRIED).filter(move |count| count.ilog2() < length as u32).map(move |count| {
        let is_set = |from_end: usize| from_end < PHASES_TRIED && count >> from_end & 1 == 1;
        let term = |at: usize| start.get(at).cloned().unwrap_or_default() + u8::from(is_set(length - 1 - at));
        (0..length).map(|at| term(at) % size.modulus()).collect()
    });
    std::iter::once(best).chain(others)
}

fn fault_of_seed(given: &AsGiven) -> Option<Condition> {
    let Rule::Acorn { size, sums } = &given.rule else { return None };
    let factor = Some(sums[0].gcd(size.modulus())).filter(|factor| !factor.is_one() && given.every.is_one())?;
    let alone = sums[1..].iter().all(Zero::is_zero);
    Some(Condition::FirstSeedSharesFactor { factor, binary: size.bits().is_some(), alone })
}

fn listed(seed: &[BigUint]) -> String {
    seed.iter().map(BigUint::to_string).collect::<Vec<_>>().join(",")
}
