//! A value as a machine stores it, sign and all.

use num_bigint::BigUint;

use super::Value;
use crate::word::{BigWord, SignConvention, Signed, Word, WordSize};

pub(crate) struct Stored {
    pub(crate) value: Value,
    pub(crate) sign: SignPlace,
    /// Every bit or digit, with a sign bit if there is one.
    pub(crate) pattern: BigWord,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SignPlace {
    /// The word is unsigned, or a complement.
    Within,
    /// One more bit, above those of the magnitude.
    ExtraBit,
    /// A plus or minus beside decimal digits.
    Beside,
}

impl Stored {
    /// `convention` is `None` for an unsigned word.
    pub(crate) fn new(value: &Value, convention: Option<SignConvention>) -> Self {
        let word = value.word();
        let sign = match (convention, word.size().bits()) {
            (Some(SignConvention::SignMagnitude), Some(_)) => SignPlace::ExtraBit,
            (Some(SignConvention::SignMagnitude), None) => SignPlace::Beside,
            _ => SignPlace::Within,
        };
        let pattern = if sign == SignPlace::ExtraBit {
            let bits = BigUint::from(value.is_minus()) << word.width() | word.to_integer();
            BigWord::of(&WordSize::positional(2, word.width() + 1)).with_integer(&bits)
        } else {
            word.clone()
        };
        Self { value: value.clone(), sign, pattern }
    }

    /// The pattern under each convention that suits its radix. For sign-magnitude, the top bit is the sign.
    pub(crate) fn readings(&self) -> Vec<Value> {
        let word = &self.pattern;
        let (radix, top) = (word.size().radix().unwrap_or(0), word.width() - 1);
        let reading = |convention| match convention {
            SignConvention::SignMagnitude => {
                (radix == 2).then(|| Signed::sign_magnitude(word.digit(top) == 1, word.field(0, top)))
            }
            _ => convention.suits(radix).then(|| Signed::from_word(convention, word.clone())),
        };
        SignConvention::ALL.into_iter().filter_map(reading).collect()
    }
}
