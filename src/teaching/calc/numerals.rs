//! What the numerals of an expression stand for: whole numbers in some notation, or fractions.

use num_bigint::{BigInt, BigUint};

use crate::error::excerpt;
use crate::number::expression::{Expression, Operator, literal};
use crate::word::Notation;
use crate::{Error, Result};

/// Exponents of ten go a little beyond the range of every real format.
const MAX_EXPONENT: u32 = 5000;

/// The expression with each numeral read. An exponent and a count of places are decimal in every notation.
pub(super) fn as_integers(expression: Expression, notation: Notation) -> Result<Expression> {
    let inner = |expression: Box<Expression>, notation| as_integers(*expression, notation).map(Box::new);
    Ok(match expression {
        Expression::Name(token) if is_numeral(&token, notation) => Expression::Number(integer(&token, notation)?),
        Expression::Name(_) | Expression::Number(_) => expression,
        Expression::Negative(operand) => Expression::Negative(inner(operand, notation)?),
        Expression::Not(operand) => Expression::Not(inner(operand, notation)?),
        Expression::Binary(left, operator, right) => {
            let is_count = matches!(operator, Operator::Power | Operator::ShiftLeft | Operator::ShiftRight);
            let right = inner(right, if is_count { Notation::Decimal } else { notation })?;
            Expression::Binary(inner(left, notation)?, operator, right)
        }
        Expression::Call(function, arguments) => {
            let arguments = arguments.into_iter().map(|argument| as_integers(argument, notation));
            Expression::Call(function, arguments.collect::<Result<_>>()?)
        }
    })
}

fn is_numeral(token: &str, notation: Notation) -> bool {
    token.starts_with(|c: char| c == '.' || c.is_ascii_digit())
        || (notation == Notation::Hex && token.trim_end_matches(['h', 'H']).chars().all(|c| c.is_ascii_hexdigit()))
}

fn integer(token: &str, notation: Notation) -> Result<BigInt> {
    if notation == Notation::Decimal {
        return literal(token, 10);
    }
    // In hex, 0B11 is four digits and has no prefix.
    let plain = BigInt::parse_bytes(token.replace('_', "").as_bytes(), notation.radix());
    plain.or_else(|| literal(token, notation.radix()).ok()).ok_or_else(|| {
        let cause = format!("`{}` is not a whole number in {}", excerpt(token), notation.name());
        Error::input(cause, "correct its digits, or leave out --notation")
    })
}

/// The first numeral that is a fraction and no whole number, as `0.1` and `2.0` are and `1.5e3` is not.
pub(super) fn first_fraction(expression: &Expression, notation: Notation) -> Option<&str> {
    match expression {
        Expression::Name(token) => {
            let is_fraction = integer(token, notation).is_err() && Ratio::read(token, notation).is_ok();
            is_fraction.then_some(token)
        }
        Expression::Negative(operand) | Expression::Not(operand) => first_fraction(operand, notation),
        Expression::Binary(left, _, right) => first_fraction(left, notation).or(first_fraction(right, notation)),
        Expression::Number(_) | Expression::Call(..) => None,
    }
}

/// A number as it was written, before any machine has rounded it.
pub(super) struct Ratio {
    pub(super) over: BigUint,
    pub(super) under: BigUint,
}

impl Ratio {
    pub(super) fn read(token: &str, notation: Notation) -> Result<Self> {
        if let Ok(whole) = integer(token, notation) {
            return Ok(Self { over: whole.into_parts().1, under: 1u8.into() });
        }
        let malformed = || {
            let cause = format!("`{}` is not a real number in {}", excerpt(token), notation.name());
            Error::input(cause, "write one such as 0.1 or 1.5e-3")
        };
        let text = token.replace('_', "").to_lowercase();
        let (mantissa, exponent) =
            text.split_once('e').filter(|_| notation == Notation::Decimal).unwrap_or((&text, "0"));
        let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits =
            BigUint::parse_bytes(format!("{whole}{places}").as_bytes(), notation.radix()).ok_or_else(malformed)?;
        let exponent = exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT);
        let exponent = exponent.ok_or_else(malformed)? - places.len() as i32;
        let [up, down] = [exponent, -exponent].map(|power| BigUint::from(notation.radix()).pow(power.max(0) as u32));
        Ok(Self { over: digits * up, under: down })
    }

    pub(super) fn pow(self, exponent: &BigInt) -> Result<Self> {
        const MAX_BITS: u64 = 65_536;
        let is_in_reach = |&power: &u32| u64::from(power) * self.over.bits().max(self.under.bits()) <= MAX_BITS;
        let power = u32::try_from(exponent.magnitude()).ok().filter(is_in_reach);
        let power = power.ok_or_else(|| Error::limit("the power is far out of range", "use a smaller exponent"))?;
        let (over, under) = (self.over.pow(power), self.under.pow(power));
        if *exponent >= BigInt::ZERO {
            return Ok(Self { over, under });
        }
        if over == BigUint::ZERO {
            return Err(Error::input("0 has no negative power", "use a base that is not 0"));
        }
        Ok(Self { over: under, under: over })
    }
}
