//! Why a period falls short of the maximum, and how to reach it.

use std::time::Duration;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::congruential::Solution;
use crate::Result;
use crate::generator::Lcg;
use crate::generator::recurrence::Linear;
use crate::number::{Factoring, Factors, order_dividing};
use crate::period::{Condition, Reason};
use crate::word::low_u64;

/// Carmichael's λ: the longest order modulo a number.
pub(crate) fn maximum_order(modulus: &Factors, factoring: &Factoring) -> Result<Factors> {
    modulus.iter().try_fold(Factors::default(), |all, (prime, exponent)| {
        let halved = *prime == BigUint::from(2u8) && exponent >= 3;
        Ok(all.lcm(&factoring.factor(&(prime - 1u8))?.times(prime, exponent - 1 - u32::from(halved))))
    })
}

pub(super) fn congruential(lcg: &Lcg, solution: &Solution, factoring: &Factoring) -> Vec<Reason> {
    let period = solution.period().value();
    let (failed, maximum) = match lcg.increment.is_zero() {
        true => multiplicative(lcg, &solution.modulus, &period, &factoring.briefly(Duration::from_secs(1))),
        false => mixed(lcg, &solution.modulus, &period),
    };
    failed.into_iter().map(Reason::Condition).chain(maximum).collect()
}

fn shared(n: &BigUint, lcg: &Lcg) -> Option<BigUint> {
    Some(n.gcd(lcg.size.modulus())).filter(|common| !common.is_one())
}

/// For each prime of the modulus, what must divide a - 1 for a full period.
///
/// Hull and Dobell, "Random Number Generators" (1962), theorem 1.
pub(crate) fn hull_dobell_divisors(modulus: &Factors) -> impl Iterator<Item = BigUint> {
    modulus
        .iter()
        .map(|(prime, exponent)| if *prime == BigUint::from(2u8) && exponent > 1 { 4u8.into() } else { prime.clone() })
}

fn mixed(lcg: &Lcg, factors: &Factors, period: &BigUint) -> (Vec<Condition>, Option<Reason>) {
    let modulus = lcg.size.modulus();
    let lacking = hull_dobell_divisors(factors).filter(|divisor| !(&lcg.multiplier % divisor).is_one());
    let increment = shared(&lcg.increment, lcg).map(Condition::IncrementSharesFactor);
    let spacing: BigUint = hull_dobell_divisors(factors).product();
    let example = (modulus.sqrt() / &spacing + 1u8) * &spacing + 1u8;
    let multiplier = Some(example).filter(|example| example < modulus);
    let maximum = Reason::Maximum { period: modulus.clone(), reached: period == modulus, mixed: true, multiplier };
    (increment.into_iter().chain(lacking.map(Condition::MultiplierLessOneLacks)).collect(), Some(maximum))
}

fn multiplicative(
    lcg: &Lcg,
    factors: &Factors,
    period: &BigUint,
    factoring: &Factoring,
) -> (Vec<Condition>, Option<Reason>) {
    let Ok(longest) = maximum_order(factors, factoring) else { return (Vec::new(), None) };
    let (modulus, most) = (lcg.size.modulus(), longest.value());
    if *period == most {
        return (Vec::new(), Some(Reason::Maximum { period: most, reached: true, mixed: false, multiplier: None }));
    }
    // On a word the lowest five digits settle whether a multiplier is of the best kind.
    let low =
        lcg.size.radix().map_or_else(|| modulus.clone(), |radix| BigUint::from(radix).pow(lcg.size.width().min(5)));
    let low_longest = maximum_order(&factors.of_divisor(&low), factoring).unwrap_or(longest);
    let is_best =
        |a: &BigUint| shared(a, lcg).is_none() && order_dividing(&(a % &low), &low, &low_longest) == low_longest;
    let residue = |by: u8| low_u64(&(&lcg.multiplier % by)) as u8;
    let poor = (!is_best(&lcg.multiplier)).then(|| match (shared(&lcg.multiplier, lcg), lcg.size.radix()) {
        (Some(common), _) => Condition::MultiplierSharesFactor(common),
        (None, Some(2)) if lcg.size.width() > 3 => Condition::NotThreeModEight(residue(8)),
        (None, Some(10)) if lcg.size.width() > 3 => Condition::OutsideClasses(residue(200)),
        _ => Condition::OrderTooSmall,
    });
    let multiplier = match poor {
        Some(_) => (0u32..10_000).map(|offset| (modulus.sqrt() + offset) % modulus).find(is_best),
        None => Some(lcg.multiplier.clone()),
    };
    let failed = poor.into_iter().chain(shared(&lcg.seed, lcg).map(Condition::SeedSharesFactor)).collect();
    (failed, Some(Reason::Maximum { period: most, reached: false, mixed: false, multiplier }))
}

/// Every sequence is a sum of shifts of the one that starts 0, ..., 0, 1, so that one has the longest period.
pub(super) fn linear(linear: &Linear, period: &BigUint, factoring: &Factoring) -> Option<Reason> {
    const WORTH_A_SECOND_PROOF: usize = 128;
    let order = Some(linear.terms.len()).filter(|&order| order <= WORTH_A_SECOND_PROOF)?;
    let impulse = Linear { terms: (1..=order).map(|n| u8::from(n == order).into()).collect(), ..linear.clone() };
    let best = super::linear::period(&impulse, &factoring.briefly(Duration::from_secs(1))).ok()?;
    Some(Reason::BestSeed { reached: best == *period, period: best })
}
