//! An expression worked on a machine's word.

use std::cell::RefCell;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed as _, ToPrimitive};

use super::{Multiplication, Step, Value, digits, theory};
use crate::error::excerpt;
use crate::number::expression::{Expression, Operator, Plain, Scope};
use crate::number::{Factoring, parse_integer};
use crate::word::{BigWord, Double, SignConvention, Signed, Word, WordSize};
use crate::{Error, Result};

/// The working of a longer expression on a wide word would fill memory before anyone read it.
const MAX_STEPS: usize = 100;

pub(crate) struct Calculator {
    pub(crate) size: Option<WordSize>,
    /// `None` is an unsigned word.
    pub(crate) sign: Option<SignConvention>,
    pub(crate) by_shifting: bool,
    pub(crate) factoring: Factoring,
    pub(crate) steps: RefCell<Vec<Step>>,
}

pub(crate) enum Answer {
    Word(Value),
    Integer(BigInt),
}

impl Scope for Calculator {
    fn call(&self, function: &str, arguments: &[BigInt]) -> Result<BigInt> {
        let (value, steps) = theory::work(&function.to_lowercase(), arguments, self.size.as_ref(), &self.factoring)?;
        steps.into_iter().try_for_each(|step| self.record(step)).map(|()| value.into())
    }
}

impl Calculator {
    pub(crate) fn evaluate(&self, text: &str) -> Result<Answer> {
        let expression =
            Expression::parse(text, 10).or_else(|error| parse_integer(text).map(Expression::Number).or(Err(error)))?;
        match (&self.size, &expression) {
            (None, _) | (_, Expression::Call(..)) => expression.evaluate(self).map(Answer::Integer),
            (Some(size), _) if size.radix().is_some() => {
                self.value(&BigWord::new(size, 0u8)?, &expression).map(Answer::Word)
            }
            (Some(size), _) => self.residue(size, &expression).map(Answer::Integer),
        }
    }

    fn record(&self, step: Step) -> Result<()> {
        self.steps.borrow_mut().push(step);
        let too_long = || Error::limit(format!("the working passes {MAX_STEPS} steps"), "work the expression in parts");
        (self.steps.borrow().len() <= MAX_STEPS).then_some(()).ok_or_else(too_long)
    }

    /// Arithmetic modulo a number that is no word size.
    fn residue(&self, size: &WordSize, expression: &Expression) -> Result<BigInt> {
        let (modulus, residue) = (BigInt::from(size.modulus().clone()), |inner| self.residue(size, inner));
        let whole = match expression {
            Expression::Binary(base, Operator::Power, exponent) => {
                return self.call("pow", &[residue(base)?, exponent.evaluate(self)?]);
            }
            Expression::Binary(left, Operator::Divide, right) => {
                residue(left)? * self.call("inverse", &[residue(right)?])?
            }
            Expression::Binary(left, Operator::Multiply, right) => residue(left)? * residue(right)?,
            Expression::Binary(left, Operator::Add, right) => residue(left)? + residue(right)?,
            Expression::Binary(left, Operator::Subtract, right) => residue(left)? - residue(right)?,
            _ => expression.evaluate(self)?,
        };
        let (quotient, remainder) = whole.div_mod_floor(&modulus);
        if whole != remainder {
            let conclusion = format!("{whole} = {quotient} \u{b7} {modulus} + {remainder}");
            self.record(Step::Table {
                title: format!("Reduce modulo {modulus}"),
                header: &[],
                rows: Vec::new(),
                conclusion,
            })?;
        }
        Ok(remainder)
    }

    fn convention(&self) -> SignConvention {
        self.sign.unwrap_or(SignConvention::SignMagnitude)
    }

    /// A number that is too large to be positive is taken as the pattern of a negative one.
    fn stored(&self, zero: &BigWord, value: &BigInt) -> Result<Value> {
        match value.to_biguint() {
            Some(pattern) => zero
                .size()
                .check_fits(&pattern)
                .map(|()| Signed::from_word(self.convention(), zero.with_integer(&pattern))),
            None => Signed::from_integer(self.signed()?, zero, value),
        }
    }

    fn signed(&self) -> Result<SignConvention> {
        self.sign.ok_or_else(|| Error::input("this word has no sign", "give --sign or --machine"))
    }

    fn value(&self, zero: &BigWord, expression: &Expression) -> Result<Value> {
        let (left, operator, right) = match expression {
            Expression::Binary(left, operator, right) => (left, *operator, right),
            Expression::Negative(inner) => {
                return match inner.evaluate(&Plain) {
                    Ok(value) if value.is_positive() && matches!(**inner, Expression::Number(_)) => {
                        self.stored(zero, &-value)
                    }
                    _ => self.signed().and(self.value(zero, inner)).map(|value| value.wrapping_neg()),
                };
            }
            _ => return self.stored(zero, &expression.evaluate(self)?),
        };
        if operator == Operator::Power {
            // 5^13 is only a way to write a number, unless it is too large for the word.
            return match expression.evaluate(&Plain).and_then(|value| self.stored(zero, &value)) {
                Ok(value) => Ok(value),
                Err(_) => self.stored(zero, &self.call("pow", &[left.evaluate(self)?, right.evaluate(self)?])?),
            };
        }
        let left = self.value(zero, left)?;
        if let Operator::ShiftLeft | Operator::ShiftRight = operator {
            let count = right.evaluate(self)?;
            let malformed = || {
                Error::input(
                    format!("cannot shift by {}", excerpt(&count.to_string())),
                    "give a count from 0 to 4294967295",
                )
            };
            return self.shift(left, count.to_u32().ok_or_else(malformed)?, operator == Operator::ShiftLeft);
        }
        let operands = [left, self.value(zero, right)?];
        match operator {
            Operator::Add | Operator::Subtract => self.sum(operands, operator == Operator::Subtract),
            Operator::Multiply => self.product(operands),
            _ => self.quotient(operands, operator == Operator::Remainder),
        }
    }

    fn shift(&self, operand: Value, places: u32, left: bool) -> Result<Value> {
        let (word, in_complement) = (operand.word(), operand.convention() != SignConvention::SignMagnitude);
        let moved = match left {
            true => word.shift_left(places),
            // A complement keeps its sign by filling with ones or nines.
            false if in_complement && operand.is_minus() => word.complement().shift_right(places).complement(),
            false => word.shift_right(places),
        };
        let result = if in_complement {
            Signed::from_word(operand.convention(), moved)
        } else {
            Signed::sign_magnitude(operand.is_minus(), moved)
        };
        self.record(Step::Shift {
            operand,
            places: if left { places.into() } else { -i64::from(places) },
            result: result.clone(),
        })
        .map(|()| result)
    }

    fn sum(&self, operands: [Value; 2], subtract: bool) -> Result<Value> {
        let [left, right] = &operands;
        let (mut top, mut bottom, mut rows_subtract) = (left.word().clone(), right.word().clone(), subtract);
        match self.sign {
            Some(SignConvention::SignMagnitude) => {
                rows_subtract = (left.is_minus() != right.is_minus()) != subtract;
                if rows_subtract && top < bottom {
                    std::mem::swap(&mut top, &mut bottom);
                }
            }
            Some(SignConvention::OnesComplement) if subtract => (bottom, rows_subtract) = (bottom.complement(), false),
            _ => {}
        }
        let (total, carry) =
            if rows_subtract { top.borrowing_sub(&bottom, false) } else { top.carrying_add(&bottom, false) };
        // A column had a carry into it if its digits alone do not make its result.
        let [tops, bottoms, totals] =
            [&top, &bottom, &total].map(|word| word.to_integer().to_radix_le(word.size().radix().unwrap_or(2)));
        let parity = |at: usize| {
            [&tops, &bottoms, &totals].iter().map(|digits| digits.get(at).unwrap_or(&0)).sum::<u8>() % 2 == 1
        };
        let carries = (0..top.width() as usize).map(parity).chain([carry]).collect();
        let (result, overflow) = match self.sign {
            None => (Signed::sign_magnitude(false, total.clone()), carry),
            _ if subtract => left.overflowing_sub(right),
            _ => left.overflowing_add(right),
        };
        self.record(Step::Sum {
            operands,
            subtract,
            rows: [top, bottom, total],
            rows_subtract,
            carries,
            result: result.clone(),
            overflow,
        })
        .map(|()| result)
    }

    fn product(&self, operands: [Value; 2]) -> Result<Value> {
        let (result, [multiplier, multiplicand]) =
            (operands[0].widening_mul(&operands[1]), operands.each_ref().map(Signed::magnitude));
        let low = result.low.clone();
        if !self.by_shifting {
            return self
                .record(Step::Product { long: Multiplication::of(&multiplicand, &multiplier), operands, result })
                .map(|()| low);
        }
        let mut sum = multiplier.with_u64(0);
        let rows = digits(&multiplier).map(|(position, digit)| {
            let shifted = multiplicand.shift_left(position);
            sum = (0..digit).fold(sum.clone(), |sum, _| sum.wrapping_add(&shifted));
            (position, digit, shifted, sum.clone())
        });
        self.record(Step::ShiftAndAdd { rows: rows.collect(), operands }).map(|()| low)
    }

    fn quotient(&self, operands: [Value; 2], remainder: bool) -> Result<Value> {
        let [dividend, divisor] = &operands;
        let zero = dividend.word().with_u64(0);
        let high = match dividend.convention() {
            SignConvention::SignMagnitude => Signed::sign_magnitude(dividend.is_minus(), zero),
            convention => Signed::from_word(convention, if dividend.is_minus() { zero.complement() } else { zero }),
        };
        let check = || {
            Error::input(
                "divide check: the quotient does not fit the word",
                "use a divisor that is not 0, or a wider word",
            )
        };
        let result = Signed::checked_div_double(&Double { high, low: dividend.clone() }, divisor).ok_or_else(check)?;
        let (radix, by, mut left) =
            (dividend.word().size().radix().unwrap_or(2), divisor.magnitude().to_integer(), BigUint::ZERO);
        let rows = dividend.magnitude().to_integer().to_radix_be(radix).into_iter().map(|digit| {
            let part = &left * radix + digit;
            left = &part % &by;
            [part.clone(), part / &by, left.clone()]
        });
        let answer = if remainder { result.remainder.clone() } else { result.quotient.clone() };
        self.record(Step::Quotient { rows: rows.collect(), operands, result }).map(|()| answer)
    }
}
