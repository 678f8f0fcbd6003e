//! The last stage: one number, kept exactly as it was written.

pub(super) mod conventions;
pub(super) mod digits;
pub(super) mod numeral;
pub(super) mod plain;

use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::number::ratio;
use crate::text::serialize_as_text;

/// A number from a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Number {
    /// A whole number.
    Integer(BigInt),
    /// `digits / 10^places`, where the last digit is the last that was printed.
    Decimal {
        /// The significant digits, with the sign.
        digits: i128,
        /// How many of them follow the point.
        places: i32,
    },
    /// A raw single or double.
    Binary(f64),
    /// An exact fraction such as `16807/2147483647`, not reduced.
    Ratio {
        /// Above the bar.
        numerator: BigUint,
        /// Below it, and never 0.
        denominator: BigUint,
    },
}

/// A double holds every integer up to this, and not all of those above it.
const EXACT_IN_DOUBLES: u64 = 1 << 53;
/// The significant digits that a spreadsheet keeps. It prints zeros for any more.
const SPREADSHEET_DIGITS: u32 = 15;

/// An integer whose last digits were lost in writing it, as in `2.15E+09`.
pub(crate) struct Rounded {
    pub(crate) value: BigInt,
    /// The true integer is nearer than this.
    pub(crate) unit: BigInt,
}

impl Number {
    /// The value, as near as a double comes.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Integer(value) => value.to_f64().unwrap_or(f64::NAN),
            Self::Decimal { digits, places } => format!("{digits}e{}", -places).parse().unwrap_or(f64::NAN),
            Self::Binary(value) => *value,
            Self::Ratio { numerator, denominator } => ratio(numerator, denominator),
        }
    }

    /// Reads one number in any usual form.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        numeral::Numerals::in_radix(10).parse(text, 0).map(Self::from)
    }

    /// The digits as they were written, and what one in the 15th of them is worth, if there are more than that.
    fn beyond_fifteen(&self) -> Option<(BigInt, BigInt)> {
        let digits = match self {
            Self::Integer(value) => value.clone(),
            Self::Decimal { digits, .. } => (*digits).into(),
            Self::Binary(_) | Self::Ratio { .. } => return None,
        };
        // Ten to the 15th is a little under 2^50, so most numbers are seen to be short without counting their digits.
        let length = if digits.bits() < 50 { 0 } else { digits.magnitude().to_string().len() as u32 };
        (length > SPREADSHEET_DIGITS).then(|| (digits, BigInt::from(10).pow(length - SPREADSHEET_DIGITS)))
    }

    pub(crate) fn is_beyond_spreadsheets(&self) -> bool {
        self.beyond_fifteen().is_some()
    }

    /// The worth of the 15th digit in terms of the last, if there are more and all of those are zeros.
    pub(crate) fn padded_unit(&self) -> Option<BigInt> {
        self.beyond_fifteen().filter(|(digits, unit)| digits.is_multiple_of(unit)).map(|(_, unit)| unit)
    }

    pub(crate) fn as_integer(&self) -> Option<&BigInt> {
        if let Self::Integer(value) = self { Some(value) } else { None }
    }

    /// Where the digits stop short of the units, or the number is too large for the double that it went through.
    pub(crate) fn as_rounded(&self) -> Option<Rounded> {
        /// The widest word has under this many digits.
        const LONGEST: i32 = 1300;
        let ten_to = |power: i32| BigInt::from(10).pow(power.unsigned_abs());
        let (value, unit) = match *self {
            Self::Decimal { digits, places } if (-LONGEST..0).contains(&places) => {
                (digits * ten_to(places), ten_to(places))
            }
            Self::Decimal { digits, places: places @ 0..=3 } => (digits / ten_to(places), BigInt::ZERO),
            Self::Binary(value) if value.abs() > 1.0 => (num_traits::FromPrimitive::from_f64(value)?, BigInt::ZERO),
            _ => return None,
        };
        let double_step: BigInt = (value.magnitude() / EXACT_IN_DOUBLES * 2u8).into();
        let unit = unit.max(double_step);
        (unit > BigInt::ZERO).then_some(Rounded { value, unit })
    }
}

serialize_as_text!(Number);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(f, "{value}"),
            Self::Decimal { digits, places } if !(0..=30).contains(places) => write!(f, "{digits}e{}", -places),
            Self::Ratio { numerator, denominator } => write!(f, "{numerator}/{denominator}"),
            _ => write!(f, "{}", self.to_f64()),
        }
    }
}

/// A [`Number`] in a form that needs no allocation for the kinds that come by the million.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Natural(u64),
    /// Minus this, which is not 0.
    Negative(u64),
    /// As [`Number::Decimal`], and not negative.
    Decimal {
        digits: u64,
        places: i32,
    },
    Binary(f64),
    Other(Box<Number>),
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match number.as_integer().and_then(BigInt::to_u64) {
            Some(natural) => Self::Natural(natural),
            None => Self::Other(Box::new(number)),
        }
    }
}

impl From<Value> for Number {
    fn from(value: Value) -> Self {
        match value {
            Value::Natural(natural) => Self::Integer(natural.into()),
            Value::Negative(magnitude) => Self::Integer(-BigInt::from(magnitude)),
            Value::Decimal { digits, places } => Self::Decimal { digits: digits.into(), places },
            Value::Binary(real) => Self::Binary(real),
            Value::Other(number) => *number,
        }
    }
}

/// Turns a value into 64 bits, unless it needs more thought than that.
pub(crate) trait Convert: Fn(&Value) -> Option<u64> + Sync {}

impl<F: Fn(&Value) -> Option<u64> + Sync> Convert for F {}
