//! The word that `calc` works on, and what it is left holding.

use num_bigint::{BigInt, BigUint};

use crate::teaching::Value;
use crate::word::{BigWord, SignConvention, Signed, Word, WordSize};
use crate::{Error, Result};

/// The sign that a sign-magnitude adder gives when two numbers cancel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ZeroSum {
    /// As on the 704 and the 7070.
    FirstSign,
    /// As on the 650.
    Plus,
}

pub(crate) struct Register {
    pub(super) zero: BigWord,
    /// `None` is an unsigned word.
    pub(super) sign: Option<SignConvention>,
    pub(super) zero_sum: ZeroSum,
    pub(super) multiplies_by_shifting: bool,
    /// Each decimal digit is four bits.
    pub(super) is_bcd: bool,
}

/// What an operation leaves in the word.
pub(crate) struct Outcome {
    pub(crate) value: Value,
    /// The value is not the exact result.
    pub(crate) overflow: bool,
    /// `None` if it is a fraction, or too large to be worth forming.
    pub(crate) exact: Option<BigInt>,
}

impl Outcome {
    /// Every operation is judged here, against big integers, so none can overflow without saying so.
    pub(super) fn new(value: Value, exact: Option<BigInt>) -> Self {
        Self { overflow: exact != Some(value.to_integer()), value, exact }
    }
}

impl Register {
    pub(crate) fn new(
        size: &WordSize,
        sign: Option<SignConvention>,
        zero_sum: ZeroSum,
        multiplies_by_shifting: bool,
    ) -> Result<Self> {
        Ok(Self { zero: BigWord::new(size, 0u8)?, sign, zero_sum, multiplies_by_shifting, is_bcd: false })
    }

    pub(crate) fn in_bcd(self, is_bcd: bool) -> Self {
        Self { is_bcd, ..self }
    }

    pub(super) fn size(&self) -> WordSize {
        self.zero.size()
    }

    pub(super) fn radix(&self) -> u32 {
        self.size().radix().unwrap_or(2)
    }

    /// The low word of `pattern`, read under the convention.
    pub(super) fn holding(&self, pattern: &BigUint) -> Value {
        Signed::from_word(self.sign.unwrap_or(SignConvention::SignMagnitude), self.zero.with_integer(pattern))
    }

    /// A number that is too large to be plus is taken as the pattern of a minus one.
    pub(super) fn load(&self, number: &BigInt) -> Result<Value> {
        let Some(pattern) = number.to_biguint() else {
            return Signed::from_integer(self.require_sign()?, &self.zero, number);
        };
        self.size().check_fits(&pattern)?;
        Ok(self.holding(&pattern))
    }

    pub(super) fn require_sign(&self) -> Result<SignConvention> {
        self.sign.ok_or_else(|| {
            Error::input("this word has no sign", "give --sign or --machine").with_flag("sign", Some("twos-complement"))
        })
    }

    /// `value` times `base` to the power `exponent`, unless that is far beyond the word.
    pub(super) fn exact_multiple(&self, value: BigInt, base: &BigInt, exponent: &BigUint) -> Option<BigInt> {
        if value == BigInt::ZERO {
            return Some(value);
        }
        if base.bits() <= 1 {
            // The powers of 0, 1 and -1 depend only on whether the exponent is 0, odd or even.
            let short = if *exponent == BigUint::ZERO { 0 } else { 2 - u32::from(exponent.bit(0)) };
            return Some(value * base.pow(short));
        }
        let most_bits = u64::from(self.size().value_bits()) + 128;
        let exponent = u32::try_from(exponent).ok().filter(|&n| u64::from(n) * (base.bits() - 1) <= most_bits)?;
        Some(value * base.pow(exponent))
    }
}
