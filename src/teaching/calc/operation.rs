//! What was done on a word, with the rows that a person would write down.

use num_bigint::{BigInt, BigUint};

use super::Sum;
use crate::number::expression::Operator;
use crate::teaching::{Multiplication, Value};
use crate::word::{BigWord, Division, Double};

pub(crate) enum Operation {
    /// A number that the word does not hold as it was written.
    Pattern {
        written: BigInt,
    },
    Negation {
        operand: Value,
    },
    Sum(Sum),
    /// `rows` are the stored patterns of the operands and of the result.
    Logic {
        operator: Operator,
        operands: [Value; 2],
        rows: [BigWord; 3],
    },
    Not {
        operand: Value,
        rows: [BigWord; 2],
    },
    /// `long` multiplies the magnitudes, and `product` has the sign put in.
    Product {
        operands: [Value; 2],
        long: Multiplication,
        product: Double<Value>,
    },
    /// Each row is a position, the multiplier's digit there, the multiplicand shifted to it, and the sum so far.
    ShiftAndAdd {
        operands: [Value; 2],
        rows: Vec<(u32, u64, BigWord, BigWord)>,
    },
    Quotient {
        operands: [Value; 2],
        division: Division<Value>,
    },
    Shift {
        operand: Value,
        places: u32,
        left: bool,
        /// A right shift left part of the value behind.
        inexact: bool,
    },
    Power {
        base: Value,
        exponent: BigInt,
        powers: Powers,
    },
}

/// How a power was formed.
pub(crate) enum Powers {
    /// From this power of the magnitude, whose squarings are a step of their own.
    OfMagnitude(BigUint),
    /// One product after another. These are the first, from the square on.
    OneByOne(Vec<Value>),
}
