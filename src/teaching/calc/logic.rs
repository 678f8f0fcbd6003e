//! And, or, exclusive or and not. They work on the word as it is stored, with any sign bit.

use num_bigint::BigUint;

use super::{Operation, Outcome, Register};
use crate::number::expression::Operator;
use crate::teaching::Value;
use crate::teaching::stored::{SignPlace, Stored};
use crate::word::{BigWord, Signed, Word};
use crate::{Error, Result};

impl Register {
    pub(super) fn logic(&self, operator: Operator, operands: [Value; 2]) -> Result<(Operation, Outcome)> {
        if self.radix() != 2 {
            return Err(Error::input("&, | and xor work on bits, and this word is decimal", "give --bits"));
        }
        let [top, bottom] = operands.each_ref().map(|operand| Stored::new(operand, self.sign).pattern);
        let bits = match operator {
            Operator::And => top.to_integer() & bottom.to_integer(),
            Operator::Or => top.to_integer() | bottom.to_integer(),
            _ => top.to_integer() ^ bottom.to_integer(),
        };
        let pattern = top.with_integer(&bits);
        let outcome = self.with_pattern(&operands[0], &pattern);
        Ok((Operation::Logic { operator, operands, rows: [top, bottom, pattern] }, outcome))
    }

    /// On a decimal word this is the nines' complement.
    pub(super) fn not(&self, operand: Value) -> (Operation, Outcome) {
        let before = Stored::new(&operand, self.sign).pattern;
        let after = before.complement();
        let outcome = self.with_pattern(&operand, &after);
        (Operation::Not { operand, rows: [before, after] }, outcome)
    }

    /// What is stored as `pattern`. A sign that is no part of it stays that of `operand`.
    fn with_pattern(&self, operand: &Value, pattern: &BigWord) -> Outcome {
        let bits: BigUint = pattern.to_integer();
        let digits = self.zero.with_integer(&bits);
        let value = match Stored::new(operand, self.sign).sign {
            SignPlace::Within => self.holding(&bits),
            SignPlace::ExtraBit => Signed::sign_magnitude(bits.bit(digits.width().into()), digits),
            SignPlace::Beside => Signed::sign_magnitude(operand.is_minus(), digits),
        };
        let exact = Some(value.to_integer());
        Outcome::new(value, exact)
    }
}
