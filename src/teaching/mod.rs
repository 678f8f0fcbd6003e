//! Arithmetic worked step by step, for teaching. This gives the steps as values, and `render` lays them out.

pub(crate) mod calc;
mod corner;
pub(crate) mod explain;
pub(crate) mod figures;
pub(crate) mod graph;
pub(crate) mod stored;
mod theory;

use num_bigint::BigUint;

pub(crate) use crate::generator::working::Multiplication;
use crate::word::{BigWord, Signed, Word};

pub(crate) type Value = Signed<BigWord>;

pub(crate) enum Step {
    OnWord(Box<calc::Operation>, calc::Outcome),
    /// Number theory.
    Table {
        title: String,
        header: &'static [&'static str],
        rows: Vec<Vec<BigUint>>,
        conclusion: String,
    },
}

impl Multiplication {
    /// For each digit of the multiplier that is not 0: its position, the digit, and its product with the multiplicand.
    pub(crate) fn partials(&self) -> impl Iterator<Item = (u32, u64, BigUint)> {
        digits(&self.multiplier).map(|(position, digit)| (position, digit, self.multiplicand.to_integer() * digit))
    }
}

/// The positions and values of the digits that are not 0, lowest first.
fn digits(word: &BigWord) -> impl Iterator<Item = (u32, u64)> + use<> {
    let all = word.to_integer().to_radix_le(word.size().radix().unwrap_or(2));
    (0..).zip(all).filter(|&(_, digit)| digit != 0).map(|(position, digit)| (position, digit.into()))
}
