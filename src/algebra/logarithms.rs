//! Products of odd binary words, as sums.
//!
//! Every odd word of three bits or more is ±5^k, so multiplying such words adds their signs and their k.

use num_bigint::{BigInt, BigUint};

use super::Recurrence;
use crate::word::{Word, WordSize, with_word};

/// x(n) = x(n-r)·x(n-s), as two additive recurrences.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Logarithms {
    size: WordSize,
    /// 1 for minus.
    pub(crate) signs: Recurrence,
    pub(crate) exponents: Recurrence,
}

impl Logarithms {
    /// `None` unless the terms are odd words of three bits or more.
    pub(crate) fn of<W: Word>(lags: [usize; 2], terms: &[W]) -> Option<Self> {
        let size = terms.first()?.size();
        let bits = size.bits().filter(|&bits| bits >= 3)?;
        if terms.iter().any(|term| term.digit(0) == 0) {
            return None;
        }
        let signs = terms.iter().map(|term| u8::from(is_minus(term)).into()).collect();
        let exponents = terms.iter().map(logarithm).collect();
        Some(Self {
            size,
            signs: Recurrence::sum(&WordSize::positional(2, 1), lags, signs),
            exponents: Recurrence::sum(&WordSize::positional(2, bits - 2), lags, exponents),
        })
    }

    pub(super) fn after(&self, steps: &BigInt) -> Self {
        Self { size: self.size.clone(), signs: self.signs.after(steps), exponents: self.exponents.after(steps) }
    }

    /// The words that the signs and exponents stand for.
    pub(super) fn terms(&self) -> Vec<BigUint> {
        with_word!(&self.size, |zero| {
            let term = |(sign, exponent): (&BigUint, &BigUint)| {
                let power = zero.with_u64(5).wrapping_pow(exponent);
                if sign.bit(0) { power.wrapping_neg().to_integer() } else { power.to_integer() }
            };
            self.signs.terms.iter().zip(&self.exponents.terms).map(term).collect()
        })
    }
}

/// The powers of 5 are 1 modulo 4, so their negatives are 3.
fn is_minus(odd: &impl Word) -> bool {
    odd.digit(1) == 1
}

/// The k with ±5^k = `odd`. Multiplying by 5^(2^j) flips bit j + 2 and leaves those below.
fn logarithm<W: Word>(odd: &W) -> BigUint {
    let target = if is_minus(odd) { odd.wrapping_neg() } else { odd.clone() };
    let mut exponent = BigUint::ZERO;
    let mut reached = odd.with_u64(1);
    let mut flipper = odd.with_u64(5);
    for bit in 2..odd.width() {
        if reached.digit(bit) != target.digit(bit) {
            exponent.set_bit((bit - 2).into(), true);
            reached = reached.wrapping_mul(&flipper);
        }
        flipper = flipper.wrapping_mul(&flipper);
    }
    exponent
}
