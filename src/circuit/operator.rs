//! The operators of a rule or a graph, and what each does to exact integers.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// The bits in any value met on the way.
pub(crate) const MAX_VALUE_BITS: u64 = 65_536;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Power,
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    And,
    Xor,
    Or,
}

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    DivisionByZero,
    NegativeShift,
    NegativePower,
    TooLarge,
}

impl Failure {
    pub(crate) fn cause(self) -> String {
        match self {
            Self::DivisionByZero => "division by zero".to_owned(),
            Self::NegativeShift => "a shift by a negative count".to_owned(),
            Self::NegativePower => "a negative power".to_owned(),
            Self::TooLarge => format!("a value passes {MAX_VALUE_BITS} bits"),
        }
    }

    pub(crate) fn fix(self) -> &'static str {
        match self {
            Self::DivisionByZero => "keep the divisor from 0, or say what happens then, as in `d ? x / d : 1`",
            Self::NegativeShift | Self::NegativePower => "keep the count from going below 0, as in `n % 32`",
            Self::TooLarge => "reduce it on the way with `%`, or keep the count small, as in `x << n % 32`",
        }
    }
}

impl Operator {
    /// Each with its spelling, and how tightly it binds. But for the power, that is as in C.
    const TABLE: [(Self, &str, u8); 17] = [
        (Self::Power, "**", 11),
        (Self::Multiply, "*", 10),
        (Self::Divide, "/", 10),
        (Self::Remainder, "%", 10),
        (Self::Add, "+", 9),
        (Self::Subtract, "-", 9),
        (Self::ShiftLeft, "<<", 8),
        (Self::ShiftRight, ">>", 8),
        (Self::Less, "<", 7),
        (Self::AtMost, "<=", 7),
        (Self::Greater, ">", 7),
        (Self::AtLeast, ">=", 7),
        (Self::Equal, "==", 6),
        (Self::Unequal, "!=", 6),
        (Self::And, "&", 5),
        (Self::Xor, "^", 4),
        (Self::Or, "|", 3),
    ];

    pub(crate) fn spelt(spelling: &str) -> Option<Self> {
        Self::TABLE.iter().find(|(_, known, _)| *known == spelling).map(|(operator, ..)| *operator)
    }

    pub(crate) fn spelling(self) -> &'static str {
        Self::TABLE[self as usize].1
    }

    pub(crate) fn precedence(self) -> u8 {
        Self::TABLE[self as usize].2
    }

    pub(crate) fn is_on_bits(self) -> bool {
        matches!(self, Self::And | Self::Xor | Self::Or)
    }

    pub(crate) fn is_shift(self) -> bool {
        matches!(self, Self::ShiftLeft | Self::ShiftRight)
    }

    /// A shift moves digits of `radix`. A negative number has its bits in two's complement, without end.
    pub(crate) fn apply(self, left: &BigInt, right: &BigInt, radix: u32) -> Result<BigInt, Failure> {
        let value = match self {
            Self::Divide | Self::Remainder if right.is_zero() => return Err(Failure::DivisionByZero),
            Self::ShiftLeft | Self::ShiftRight if right.is_negative() => return Err(Failure::NegativeShift),
            Self::Power => power(left, right)?,
            Self::Multiply => left * right,
            Self::Divide => left.div_floor(right),
            Self::Remainder => left.mod_floor(right),
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::ShiftLeft => shifted_left(left, right, radix)?,
            Self::ShiftRight => shifted_right(left, right, radix),
            Self::Less => u8::from(left < right).into(),
            Self::AtMost => u8::from(left <= right).into(),
            Self::Greater => u8::from(left > right).into(),
            Self::AtLeast => u8::from(left >= right).into(),
            Self::Equal => u8::from(left == right).into(),
            Self::Unequal => u8::from(left != right).into(),
            Self::And => left & right,
            Self::Xor => left ^ right,
            Self::Or => left | right,
        };
        if value.bits() > MAX_VALUE_BITS { Err(Failure::TooLarge) } else { Ok(value) }
    }
}

/// `count`, if something that grows by at least `bits` for each is then still worth working out.
fn affordable(count: &BigInt, bits: u64) -> Result<u32, Failure> {
    count.to_u32().filter(|&count| u64::from(count) * bits <= MAX_VALUE_BITS).ok_or(Failure::TooLarge)
}

fn power(base: &BigInt, exponent: &BigInt) -> Result<BigInt, Failure> {
    if exponent.is_negative() {
        return Err(Failure::NegativePower);
    }
    if base.magnitude() <= &BigUint::one() && !exponent.is_zero() {
        return Ok(if exponent.is_odd() { base.clone() } else { base.abs() });
    }
    Ok(base.pow(affordable(exponent, base.bits().saturating_sub(1))?))
}

fn shifted_left(value: &BigInt, count: &BigInt, radix: u32) -> Result<BigInt, Failure> {
    if value.is_zero() {
        return Ok(BigInt::ZERO);
    }
    let count = affordable(count, radix.ilog2().into())?;
    Ok(if radix == 2 { value << count } else { value * BigInt::from(radix).pow(count) })
}

fn shifted_right(value: &BigInt, count: &BigInt, radix: u32) -> BigInt {
    // No value has more digits than bits.
    let count = count.to_u64().unwrap_or(u64::MAX).min(value.bits()) as u32;
    if radix == 2 { value >> count } else { value.div_floor(&BigInt::from(radix).pow(count)) }
}
