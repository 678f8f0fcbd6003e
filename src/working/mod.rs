//! Arithmetic worked step by step, for teaching. This gives the steps as values, and `render` lays them out.

pub(crate) mod calc;
pub(crate) mod explain;
pub(crate) mod figures;
pub(crate) mod graph;
mod theory;

use num_bigint::BigUint;

use crate::word::{BigWord, Division, Double, SignConvention, Signed, Word};

pub(crate) type Value = Signed<BigWord>;

pub(crate) enum Step {
    /// `rows` are what the adder sees and gives: magnitudes in sign-magnitude, and whole patterns otherwise.
    Sum {
        operands: [Value; 2],
        subtract: bool,
        rows: [BigWord; 3],
        rows_subtract: bool,
        carries: Vec<bool>,
        result: Value,
        overflow: bool,
    },
    Product {
        operands: [Value; 2],
        long: Multiplication,
        result: Double<Value>,
    },
    /// Each row is a position, the multiplier's digit there, the multiplicand shifted to it, and the sum so far.
    ShiftAndAdd {
        operands: [Value; 2],
        rows: Vec<(u32, u64, BigWord, BigWord)>,
    },
    /// Each row is what is divided, the quotient's digit, and what is left.
    Quotient {
        operands: [Value; 2],
        rows: Vec<[BigUint; 3]>,
        result: Division<Value>,
    },
    Shift {
        operand: Value,
        places: i64,
        result: Value,
    },
    /// Number theory.
    Table {
        title: String,
        header: &'static [&'static str],
        rows: Vec<Vec<BigUint>>,
        conclusion: String,
    },
}

/// Long multiplication of two words.
pub(crate) struct Multiplication {
    pub(crate) multiplicand: BigWord,
    pub(crate) multiplier: BigWord,
    pub(crate) product: Double<BigWord>,
}

impl Multiplication {
    pub(crate) fn of(multiplicand: &BigWord, multiplier: &BigWord) -> Self {
        Self {
            product: multiplicand.widening_mul(multiplier),
            multiplicand: multiplicand.clone(),
            multiplier: multiplier.clone(),
        }
    }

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

/// The same pattern under each convention that suits its radix. For sign-magnitude, the top bit is the sign.
pub(crate) fn readings(word: &BigWord) -> Vec<Value> {
    let (radix, top) = (word.size().radix().unwrap_or(0), word.width() - 1);
    let reading = |convention| match convention {
        SignConvention::SignMagnitude => {
            (radix == 2).then(|| Signed::sign_magnitude(word.digit(top) == 1, word.field(0, top)))
        }
        _ => convention.suits(radix).then(|| Signed::from_word(convention, word.clone())),
    };
    SignConvention::ALL.into_iter().filter_map(reading).collect()
}
