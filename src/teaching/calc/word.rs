//! The operators on a word, each with the rows that a person would write down.

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::{Calculator, Operation, Outcome, Register};
use crate::error::excerpt;
use crate::number::expression::{Expression, Operator, Plain};
use crate::teaching::longhand::digits;
use crate::teaching::{Multiplication, Step, Value};
use crate::word::{BigWord, Double, SignConvention, Signed, Word};
use crate::{Error, Result};

impl Calculator {
    pub(super) fn on_word(&self, register: &Register, expression: &Expression) -> Result<Value> {
        if let Some(value) = written_power(register, expression) {
            return Ok(value);
        }
        let (operation, outcome) = match expression {
            Expression::Binary(base, Operator::Power, exponent) => self.power(register, base, exponent)?,
            Expression::Binary(left, operator @ (Operator::ShiftLeft | Operator::ShiftRight), right) => {
                let operand = self.on_word(register, left)?;
                register.shift(operand, &right.evaluate(self)?, *operator == Operator::ShiftLeft)?
            }
            Expression::Binary(left, operator, right) => {
                let operands = [self.on_word(register, left)?, self.on_word(register, right)?];
                match operator {
                    Operator::Add | Operator::Subtract => register.sum(operands, *operator == Operator::Subtract),
                    Operator::Multiply => register.product(operands),
                    Operator::And | Operator::Or | Operator::Xor => register.logic(*operator, operands)?,
                    _ => quotient(operands, *operator == Operator::Remainder)?,
                }
            }
            Expression::Not(inner) => register.not(self.on_word(register, inner)?),
            Expression::Negative(inner) if !matches!(&**inner, Expression::Number(n) if *n != BigInt::ZERO) => {
                register.require_sign()?;
                let operand = self.on_word(register, inner)?;
                let outcome = Outcome::new(operand.wrapping_neg(), Some(-operand.to_integer()));
                if !outcome.overflow {
                    return Ok(outcome.value);
                }
                (Operation::Negation { operand }, outcome)
            }
            _ => {
                let written = expression.evaluate(self)?;
                let value = register.load(&written)?;
                if value.to_integer() == written {
                    return Ok(value);
                }
                // Every digit that was written is in the word, so nothing is lost.
                let exact = Some(value.to_integer());
                (Operation::Pattern { written }, Outcome::new(value, exact))
            }
        };
        self.record_on_word(operation, outcome)
    }

    pub(super) fn record_on_word(&self, operation: Operation, outcome: Outcome) -> Result<Value> {
        let value = outcome.value.clone();
        self.record(Step::OnWord(Box::new(operation), outcome))?;
        Ok(value)
    }
}

/// `5^13` and `-2^15` are only ways to write numbers, so long as the word holds them.
fn written_power(register: &Register, expression: &Expression) -> Option<Value> {
    let power = if let Expression::Negative(inner) = expression { inner } else { expression };
    let Expression::Binary(base, Operator::Power, _) = power else { return None };
    if !matches!(&**base, Expression::Number(base) if *base != BigInt::ZERO) {
        return None;
    }
    let number = expression.evaluate(&Plain).ok()?;
    register.load(&number).ok().filter(|value| value.to_integer() == number)
}

impl Register {
    fn shift(&self, operand: Value, count: &BigInt, left: bool) -> Result<(Operation, Outcome)> {
        let places = count.to_u32().ok_or_else(|| {
            Error::input(
                format!("cannot shift by {}", excerpt(&count.to_string())),
                "give a count from 0 to 4294967295",
            )
        })?;
        let shifted = |word: &BigWord| if left { word.shift_left(places) } else { word.shift_right(places) };
        let (word, convention) = (operand.word(), operand.convention());
        // A minus complement fills with ones or nines from the top. One with a minus zero does so from the bottom too.
        let fills = operand.is_minus() && (!left || convention.carries_end_around());
        let value = match convention {
            SignConvention::SignMagnitude => Signed::sign_magnitude(operand.is_minus(), shifted(word)),
            _ if fills => Signed::from_word(convention, shifted(&word.complement()).complement()),
            _ => Signed::from_word(convention, shifted(word)),
        };
        let moved_up = |value: &Value| self.exact_multiple(value.to_integer(), &self.radix().into(), &places.into());
        let exact = if left { moved_up(&operand) } else { Some(value.to_integer()) };
        let inexact = !left && moved_up(&value) != Some(operand.to_integer());
        Ok((Operation::Shift { operand, places, left, inexact }, Outcome::new(value, exact)))
    }

    fn product(&self, operands: [Value; 2]) -> (Operation, Outcome) {
        let [left, right] = &operands;
        let product = left.widening_mul(right);
        let outcome = Outcome::new(product.low.clone(), Some(left.to_integer() * right.to_integer()));
        let (multiplier, multiplicand) = (left.magnitude(), right.magnitude());
        if !self.multiplies_by_shifting {
            let long = Multiplication::of(&multiplicand, &multiplier);
            return (Operation::Product { operands, long, product }, outcome);
        }
        let mut sum = self.zero.clone();
        let rows = digits(&multiplier.to_integer(), self.radix()).map(|(position, digit)| {
            let shifted = multiplicand.shift_left(position);
            sum = (0..digit).fold(sum.clone(), |sum, _| sum.wrapping_add(&shifted));
            (position, digit, shifted, sum.clone())
        });
        (Operation::ShiftAndAdd { rows: rows.collect(), operands }, outcome)
    }
}

fn quotient(operands: [Value; 2], wants_remainder: bool) -> Result<(Operation, Outcome)> {
    let [dividend, divisor] = &operands;
    let zero = dividend.word().with_u64(0);
    let high = match dividend.convention() {
        SignConvention::SignMagnitude => Signed::sign_magnitude(dividend.is_minus(), zero),
        convention => Signed::from_word(convention, if dividend.is_minus() { zero.complement() } else { zero }),
    };
    let by = divisor.magnitude().to_integer();
    if by == BigUint::ZERO {
        return Err(Error::input("divide check: the divisor is 0", "use a divisor that is not 0"));
    }
    let division = Signed::checked_div_double(&Double { high, low: dividend.clone() }, divisor)
        .ok_or_else(|| Error::input("divide check: the quotient does not fit the word", "use a wider word"))?;
    let outcome = if wants_remainder {
        Outcome::new(division.remainder.clone(), Some(dividend.to_integer() % divisor.to_integer()))
    } else {
        Outcome::new(division.quotient.clone(), Some(dividend.to_integer() / divisor.to_integer()))
    };
    Ok((Operation::Quotient { operands, division }, outcome))
}
