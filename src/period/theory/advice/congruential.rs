//! Better constants for a congruential generator.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::{BUDGET, Counsel, followed, short_of, thinned};
use crate::Result;
use crate::algebra::Affine;
use crate::generator::{AsGiven, Value};
use crate::number::{Factoring, Factors, chinese_remainder, order_dividing, primitive_root};
use crate::period::theory::congruential::period;
use crate::period::{Choices, Condition, Reason};
use crate::word::low_u64;

/// With more odd primes in the modulus than this, there are too many kinds of multiplier to compare.
const MOST_PRIMES: usize = 12;

/// Carmichael's λ: the longest order modulo a number.
pub(crate) fn maximum_order(modulus: &Factors, factoring: &Factoring) -> Result<Factors> {
    modulus.iter().try_fold(Factors::default(), |all, (prime, exponent)| {
        let halved = *prime == BigUint::from(2u8) && exponent >= 3;
        Ok(all.lcm(&factoring.factor(&(prime - 1u8))?.times(prime, exponent - 1 - u32::from(halved))))
    })
}

/// For each prime of the modulus, what must divide a - 1 for a full period.
///
/// Hull and Dobell, "Random Number Generators" (1962), theorem 1.
pub(crate) fn hull_dobell_divisors(modulus: &Factors) -> impl Iterator<Item = BigUint> {
    modulus
        .iter()
        .map(|(prime, exponent)| if *prime == BigUint::from(2u8) && exponent > 1 { 4u8.into() } else { prime.clone() })
}

/// `period` is the generator's own, after any stride.
pub(in crate::period::theory) fn congruential(
    given: &AsGiven,
    modulus: &Factors,
    period: &BigUint,
    factoring: &Factoring,
) -> Option<Counsel> {
    let case = Case {
        given,
        lcg: given.generator.form()?.as_affine()?.clone(),
        modulus,
        period,
        factoring: factoring.briefly(BUDGET),
    };
    if case.lcg.increment.is_zero() { case.multiplicative() } else { case.mixed() }
}

struct Case<'a> {
    given: &'a AsGiven,
    lcg: Affine,
    modulus: &'a Factors,
    period: &'a BigUint,
    factoring: Factoring,
}

impl Case<'_> {
    fn shared(&self, n: &BigUint) -> Option<BigUint> {
        Some(n.gcd(self.lcg.size.modulus())).filter(|common| !common.is_one())
    }

    fn falling_short(
        &self,
        failed: Vec<Condition>,
        most: &BigUint,
        among: Choices,
        changes: &[(&str, Value)],
    ) -> Counsel {
        let reasons = failed.into_iter().map(Reason::Condition).chain([short_of(self.given, most, among)]).collect();
        let advice = followed(self.given, changes, &self.factoring).filter(|advice| advice.period == *most);
        Counsel { reasons, advice }
    }

    fn multiplicative(mut self) -> Option<Counsel> {
        let longest = maximum_order(self.modulus, &self.factoring).ok()?;
        self.factoring = self.factoring.knowing(longest.iter().map(|(prime, _)| prime.clone()));
        let (lcg, most) = (&self.lcg, thinned(&longest.value(), &self.given.every));
        if *self.period == most {
            let mut counsel = Counsel::reached(self.given, &most, Choices::Multiplicative);
            let is_binary = lcg.size.bits().is_some_and(|bits| bits > 3);
            if let residue @ (3 | 5) = self.multiplier_modulo(8)
                && is_binary
                && !self.given.every.is_one()
            {
                counsel.reasons.insert(0, Reason::ThreeOrFiveModEight(residue));
            }
            return Some(counsel);
        }
        // A constant is blamed, and changed, only if the maximum cannot be had with it.
        let suffice = |multiplier: &BigUint, seed: &BigUint| {
            let tried = Affine { multiplier: multiplier.clone(), seed: seed.clone(), ..lcg.clone() };
            period(&tried, &self.factoring).ok().map(|period| thinned(&period, &self.given.every) == most)
        };
        let (mut failed, mut changes, mut multiplier) = (Vec::new(), Vec::new(), lcg.multiplier.clone());
        if !suffice(&multiplier, &BigUint::one())? {
            failed.push(self.fault_of_multiplier());
            multiplier = self.best_multiplier(&longest)?;
            changes.push(("multiplier", Value::number(multiplier.clone())));
        }
        if !suffice(&multiplier, &lcg.seed)? {
            failed.extend(self.shared(&lcg.seed).map(Condition::SeedSharesFactor));
            let best = self.given.generator.best_seed();
            changes.push(("seed", best.map_or_else(|| Value::number(1), |best| Value::numbers(best.seed))));
        }
        Some(self.falling_short(failed, &most, Choices::Multiplicative, &changes))
    }

    fn multiplier_modulo(&self, divisor: u8) -> u8 {
        low_u64(&(&self.lcg.multiplier % divisor)) as u8
    }

    fn fault_of_multiplier(&self) -> Condition {
        let size = &self.lcg.size;
        match (self.shared(&self.lcg.multiplier), size.radix().filter(|_| size.width() > 3)) {
            (Some(common), _) => Condition::MultiplierSharesFactor(common),
            (None, Some(2)) => Condition::NotThreeModEight(self.multiplier_modulo(8)),
            (None, Some(_)) => Condition::OutsideClasses(self.multiplier_modulo(200)),
            (None, None) => Condition::OrderTooSmall,
        }
    }

    /// One of the longest order, near the root of the modulus as IBM's manual advises.
    fn best_multiplier(&self, longest: &Factors) -> Option<BigUint> {
        let (size, modulus) = (&self.lcg.size, self.lcg.size.modulus());
        // The lowest five digits settle it on any longer word. Judging by five on a shorter word too keeps to the 32
        // classes, where four digits would let in others.
        let (deciding, order) = match size.radix() {
            Some(radix) => {
                let low = BigUint::from(radix).pow(5);
                let order = maximum_order(&self.factoring.factor(&low).ok()?, &self.factoring).ok()?;
                (low, order)
            }
            None => (modulus.clone(), longest.clone()),
        };
        let is_best =
            |a: &BigUint| self.shared(a).is_none() && order_dividing(&(a % &deciding), &deciding, &order) == order;
        // In other arithmetic a longer multiplier can take digits from the number, and so change the modulus.
        let start =
            if self.given.generator.has_own_arithmetic() { self.lcg.multiplier.clone() } else { modulus.sqrt() };
        let above = (0u32..10_000).map(|offset| (&start + offset) % modulus);
        let below = (1u32..10_000).filter(|&offset| start > offset.into()).map(|offset| &start - offset);
        let keeps_word =
            |a: &BigUint| followed(self.given, &[("multiplier", Value::number(a.clone()))], &self.factoring).is_some();
        let (above, below) = (above.filter(is_best).take(1), below.filter(is_best).take(1));
        above.chain(below).find(keeps_word)
    }

    fn mixed(self) -> Option<Counsel> {
        let (lcg, every, modulus) = (&self.lcg, &self.given.every, self.lcg.size.modulus());
        if self.period == modulus {
            return Some(Counsel { reasons: vec![Reason::FullPeriod], advice: None });
        }
        let (most, rooted) = self.longest_mixed()?;
        if *self.period == most {
            return Some(Counsel::reached(self.given, &most, Choices::Mixed));
        }
        if !rooted.is_empty() {
            let residue = |(prime, exponent): (&BigUint, u32)| {
                let power = prime.pow(exponent);
                let root =
                    if rooted.contains(prime) { primitive_root(&power, &self.factoring).ok()?? } else { 1u8.into() };
                Some((root, power))
            };
            let (multiplier, _) = chinese_remainder(&self.modulus.iter().map(residue).collect::<Option<Vec<_>>>()?)?;
            let changes = [
                ("multiplier", Value::number(multiplier)),
                ("increment", Value::number(1)),
                ("seed", Value::number(0)),
            ];
            return Some(self.falling_short(Vec::new(), &most, Choices::Mixed, &changes));
        }
        let (mut failed, mut changes) = (Vec::new(), Vec::new());
        if let Some(common) = self.shared(&lcg.increment) {
            failed.push(Condition::IncrementSharesFactor(common));
            changes.push(("increment", Value::number(1)));
        }
        let spacing: BigUint = hull_dobell_divisors(self.modulus).product();
        if !(&lcg.multiplier % &spacing).is_one() {
            let lacking = hull_dobell_divisors(self.modulus).filter(|divisor| !(&lcg.multiplier % divisor).is_one());
            failed.extend(lacking.map(Condition::MultiplierLessOneLacks));
            let past_root = (modulus.sqrt() / &spacing + 1u8) * &spacing;
            changes.push(("multiplier", Value::number((past_root + 1u8) % modulus)));
        }
        let mut counsel = self.falling_short(failed, &most, Choices::Mixed, &changes);
        counsel
            .reasons
            .extend((spacing == *modulus && every.gcd(modulus).is_one()).then_some(Reason::OnlyMultiplierOne));
        Some(counsel)
    }

    /// The longest period after the stride, and the primes for which that takes a primitive root.
    ///
    /// Modulo p^e the period divides p^e where the multiplier is 1 modulo p, and otherwise (p-1)·p^(e-1). The first is
    /// longer, but a stride that shares a factor with the modulus can leave more of the second.
    fn longest_mixed(&self) -> Option<(BigUint, Vec<BigUint>)> {
        let (modulus, every) = (self.lcg.size.modulus(), &self.given.every);
        if every.gcd(modulus).is_one() {
            return Some((modulus.clone(), Vec::new()));
        }
        let odd: Vec<&BigUint> = self.modulus.iter().map(|(prime, _)| prime).filter(|prime| prime.is_odd()).collect();
        if odd.len() > MOST_PRIMES {
            return None;
        }
        let choices = (0..1u32 << odd.len()).map(|choice| {
            let rooted: Vec<BigUint> =
                (0..odd.len()).filter(|i| choice >> i & 1 == 1).map(|i| odd[i].clone()).collect();
            let powers = rooted.iter().fold(modulus.clone(), |rest, prime| rest / prime);
            let period = rooted.iter().fold(powers, |period, prime| period.lcm(&(prime - 1u8)));
            (thinned(&period, every), rooted)
        });
        // Of equals the first is kept, which is Hull and Dobell's own.
        choices.reduce(|best, other| if other.0 > best.0 { other } else { best })
    }
}
