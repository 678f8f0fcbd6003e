//! The period of a linear recurrence, or of every k-th term of one, from any starting terms.
//!
//! Modulo a prime p the period divides the lcm of p^d - 1 over the degrees d of the polynomial's factors, times a
//! power of p for repeated factors; each further power of p in the modulus can multiply it by p. The true period is
//! found by taking primes out of that multiple for as long as the terms still repeat.

use num_bigint::BigUint;
use num_traits::One;

use super::degrees::factor_degrees;
use super::proof::{Positions, Proof};
use crate::algebra::{Recurrence, Strided};
use crate::number::{Factoring, Factors, valuation};
use crate::period::Reason;
use crate::period::certificate::Sequence;
use crate::word::{Word, with_word};
use crate::{Error, Result};

/// The word operations that one power of X may take: a few seconds' worth.
const MAX_WORK: u64 = 2_500_000_000;

/// For each prime q of the multiple: how many powers of p the terms agree to, with q^0, q^1, ... left in the shift.
struct Agreement(Vec<(BigUint, Vec<u32>)>);

impl Agreement {
    /// The period modulo p^exponent.
    fn period(&self, exponent: u32) -> Factors {
        let needed = |depths: &[u32]| depths.partition_point(|&depth| depth < exponent) as u32;
        self.0.iter().fold(Factors::default(), |period, (q, depths)| period.times(q, needed(depths)))
    }
}

struct Solution {
    modulus: Factors,
    agreements: Vec<Agreement>,
}

impl Solution {
    fn find(linear: &Recurrence, stride: &BigUint, factoring: &Factoring) -> Result<Self> {
        let modulus = factoring.factor(linear.size.modulus())?;
        let agreements = modulus.iter().map(|(prime, exponent)| {
            let part = linear.modulo(prime.pow(exponent));
            let multiple = multiple_of_period(&part, prime, exponent, factoring)?;
            Ok(with_word!(&part.size, |zero| agreement(&part, &zero, stride, &multiple, (prime, exponent))))
        });
        Ok(Self { agreements: agreements.collect::<Result<_>>()?, modulus })
    }

    /// The period with every exponent of the modulus cut to `width`.
    fn low_period(&self, width: u32) -> Factors {
        let parts = self.modulus.iter().zip(&self.agreements);
        parts
            .fold(Factors::default(), |all, ((_, exponent), agreement)| all.lcm(&agreement.period(exponent.min(width))))
    }
}

/// The period alone, unchecked.
pub(super) fn period(linear: &Recurrence, stride: &BigUint, factoring: &Factoring) -> Result<BigUint> {
    Ok(Solution::find(linear, stride, factoring)?.low_period(u32::MAX).value())
}

pub(super) fn prove(linear: &Recurrence, stride: &BigUint, factoring: &Factoring) -> Result<Proof> {
    let solution = Solution::find(linear, stride, factoring)?;
    let period = solution.low_period(u32::MAX);
    let mut reasons = Vec::from_iter((!stride.is_one()).then(|| Reason::Subsequence(stride.clone())));
    reasons.push(Reason::Modulus(solution.modulus.clone()));
    reasons.extend(solution.modulus.iter().zip(&solution.agreements).map(|((prime, exponent), agreement)| {
        Reason::Lifted {
            prime: prime.clone(),
            exponent,
            first: agreement.period(1),
            period: agreement.period(exponent),
        }
    }));
    reasons.extend((solution.agreements.len() > 1).then(|| Reason::Lcm(period.clone())));
    let low_periods = match linear.size.radix() {
        Some(_) => (1..=linear.size.width()).map(|width| solution.low_period(width)).collect(),
        None => vec![period.clone()],
    };
    let sequence = Sequence::linear(linear, stride);
    Ok(Proof { reasons, positions: Positions::FromLow(low_periods), ..Proof::of(sequence, &period, 0, factoring) })
}

fn multiple_of_period(part: &Recurrence, prime: &BigUint, exponent: u32, factoring: &Factoring) -> Result<Factors> {
    let (order, bits) = (part.terms.len() as u64, u64::from(part.size.value_bits()));
    let cost_of_a_multiply = if bits <= 64 { 1 } else { 30 + bits.div_ceil(64).pow(2) };
    let within_work = |degree: u64| {
        let squarings = degree * (prime.bits() - 1) + bits;
        let cause = format!("a proof for {order} terms of {bits} bits would take too long");
        if order * order * squarings * cost_of_a_multiply <= MAX_WORK {
            Ok(())
        } else {
            Err(Error::limit(cause, "use shorter lags or a narrower word"))
        }
    };
    // Finding the degrees can take a squaring for each.
    if order.pow(3) > MAX_WORK {
        within_work(order)?;
    }
    let degrees = factor_degrees(&part.modulo(prime.clone()));
    within_work(degrees.iter().map(|&degree| u64::from(degree)).sum())?;
    let repeats = (0..).find(|&power| prime.pow(power) >= order.into()).unwrap_or(0);
    degrees.iter().try_fold(Factors::prime_power(prime, repeats + exponent - 1), |multiple, &degree| {
        Ok(multiple.lcm(&factoring.factor_power_less_one(prime, degree)?))
    })
}

fn agreement<W: Word>(
    part: &Recurrence,
    zero: &W,
    stride: &BigUint,
    multiple: &Factors,
    (prime, exponent): (&BigUint, u32),
) -> Agreement {
    let (ring, terms) = (part.ring(zero), part.terms_on(zero));
    // The subsequence obeys a recurrence of the same order r, so r of its terms settle whether a shift repeats it.
    // Each window starts at one of them.
    let order = terms.len();
    let mut strided =
        Strided::new(ring.clone(), ring.jump(&ring.power(&ring.x(), &(order - 1).into()), &terms), stride);
    let windows: Vec<Vec<W>> = (0..order)
        .map(|_| {
            let window = strided.terms().to_vec();
            strided.advance();
            window
        })
        .collect();
    let depth = |leap: &[W]| {
        let gaps = windows.iter().map(|window| ring.term(leap, window).wrapping_sub(&window[0]).to_integer());
        gaps.fold(exponent, |least, gap| valuation(&gap, prime, least))
    };
    let step = ring.power(&ring.x(), &(stride % multiple.value()));
    let mut found = Vec::new();
    for (q, most, mut leap) in
        without_each(&|base: &[W], n| ring.power(base, n), step, &multiple.iter().collect::<Vec<_>>())
    {
        let mut depths = vec![depth(&leap)];
        while depths[depths.len() - 1] < exponent && depths.len() < most as usize {
            leap = ring.power(&leap, q);
            depths.push(depth(&leap));
        }
        found.push((q.clone(), depths));
    }
    Agreement(found)
}

/// For each prime power, `base` raised to the product of all the others. Halving the list shares the work.
fn without_each<'a, W: Clone>(
    power: &dyn Fn(&[W], &BigUint) -> Vec<W>,
    base: Vec<W>,
    factors: &[(&'a BigUint, u32)],
) -> Vec<(&'a BigUint, u32, Vec<W>)> {
    if factors.len() <= 1 {
        return factors.iter().map(|&(prime, exponent)| (prime, exponent, base.clone())).collect();
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let raised = |others: &[(&BigUint, u32)]| {
        power(&base, &others.iter().map(|(prime, exponent)| prime.pow(*exponent)).product())
    };
    [without_each(power, raised(right), left), without_each(power, raised(left), right)].concat()
}
