//! Moving a linear generator any distance forwards or backwards, in logarithmic time.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;

use super::recurrence::Linear;
use super::rule::differences;
use super::{Lcg, Operation, Rule, UniSeed};
use crate::error::excerpt;
use crate::word::{Word, WordSize, low_u64, with_word};
use crate::{Error, Result};

impl Lcg {
    /// The generator that runs the same sequence backwards.
    pub(crate) fn reversed(&self) -> Result<Self> {
        let modulus = self.size.modulus();
        let inverse = self.multiplier.modinv(modulus).ok_or_else(|| {
            let common = excerpt(&self.multiplier.gcd(modulus).to_string());
            Error::input(
                format!("cannot step back: the multiplier shares the factor {common} with the modulus, so {common} states lead to each one that is reached"),
                "use a multiplier that is prime to the modulus, or start from an earlier seed",
            )
        })?;
        Ok(Self::new(&self.size, inverse.clone(), (modulus - &self.increment) * inverse, self.seed.clone()))
    }

    pub(crate) fn jumped(&self, steps: &BigInt) -> Result<Self> {
        let direction = if steps.sign() == Sign::Minus { self.reversed()? } else { self.clone() };
        Ok(Self { seed: direction.every(steps.magnitude()).next(&self.seed), ..self.clone() })
    }
}

impl Rule {
    /// The rule after `steps` steps, or `None` if it can only get there by stepping.
    pub(crate) fn jumped(&self, steps: &BigInt) -> Result<Option<Self>> {
        let backwards = steps.sign() == Sign::Minus;
        let after = |linear: &Linear| linear.after(steps.magnitude(), backwards);
        let mut rule = self.clone();
        match (&mut rule, self.as_linear(), self.as_lcg()) {
            (Self::Congruential(lcg) | Self::Eniac { lcg, .. }, ..) => *lcg = lcg.jumped(steps)?,
            (Self::WichmannHill(seeds), _, Some(lcg)) => {
                let parts = self.seed_for_lcg_state(&lcg.jumped(steps)?.seed);
                *seeds = std::array::from_fn(|i| low_u64(&parts[i]));
            }
            (Self::Fibonacci { terms, .. }, Some(linear), _) => terms.clone_from_slice(&after(&linear)),
            (Self::Lagged { terms, .. }, Some(linear), _) => *terms = after(&linear),
            (Self::Acorn { size, sums }, Some(linear), _) => *sums = differences(&after(&linear), size.modulus()),
            (Self::Lagged { terms, .. }, None, _) => {
                let Some(logarithms) = self.logarithms() else { return Ok(None) };
                *terms = exponentials(&self.size(), &after(&logarithms.signs), &after(&logarithms.exponents));
            }
            (Self::Tausworthe { register, tap, stride, seed, .. }, ..) => {
                let bits = Self::shift_register(register, *tap, seed).after(&(steps.magnitude() * *stride), backwards);
                *seed = bits.iter().fold(BigUint::ZERO, |word, bit| word * 2u8 + bit);
            }
            (Self::Uni { seed, c }, ..) => {
                let (lagged, arithmetic) = Self::uni_parts(seed, *c);
                *seed = UniSeed { terms: after(&lagged).iter().map(|term| low_u64(term) as u32).collect() };
                *c = low_u64(&arithmetic.jumped(steps)?.seed);
            }
            (Self::Westlake { source, selector, .. }, ..) => {
                for part in [source, selector] {
                    **part = part.skipping(steps)?;
                }
            }
            _ => return Ok(None),
        }
        Ok(Some(rule))
    }

    /// Every odd word of three bits or more is ±5^k, so multiplying such words adds their signs and their k.
    pub(crate) fn logarithms(&self) -> Option<Logarithms> {
        let Self::Lagged { size, lags, operation: Operation::Multiply, terms } = self else { return None };
        let bits = size.bits().filter(|&bits| bits >= 3 && terms.iter().all(Integer::is_odd))?;
        let signs = terms.iter().map(|term| u8::from(term.bit(1)).into()).collect();
        let exponents = with_word!(size, |zero| terms.iter().map(|term| logarithm(&zero.with_integer(term))).collect());
        Some(Logarithms {
            signs: Linear::lagged(&WordSize::positional(2, 1), *lags, false, signs),
            exponents: Linear::lagged(&WordSize::positional(2, bits - 2), *lags, false, exponents),
        })
    }
}

/// A multiplicative lagged generator, as two additive ones.
pub(crate) struct Logarithms {
    pub(crate) signs: Linear,
    pub(crate) exponents: Linear,
}

/// The k with ±5^k = `odd`. Multiplying by 5^(2^j) flips bit j + 2 and leaves those below.
fn logarithm<W: Word>(odd: &W) -> BigUint {
    let target = if odd.digit(1) == 1 { odd.wrapping_neg() } else { odd.clone() };
    let (mut k, mut reached, mut power) = (BigUint::ZERO, odd.with_u64(1), odd.with_u64(5));
    for bit in 2..odd.width() {
        if reached.digit(bit) != target.digit(bit) {
            k.set_bit((bit - 2).into(), true);
            reached = reached.wrapping_mul(&power);
        }
        power = power.wrapping_mul(&power);
    }
    k
}

fn exponentials(size: &WordSize, signs: &[BigUint], exponents: &[BigUint]) -> Vec<BigUint> {
    with_word!(size, |zero| {
        let powers = exponents.iter().map(|k| zero.with_u64(5).wrapping_pow(k));
        powers
            .zip(signs)
            .map(|(power, sign)| if sign.bit(0) { power.wrapping_neg() } else { power }.to_integer())
            .collect()
    })
}
