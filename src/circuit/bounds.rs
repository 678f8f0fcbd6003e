//! The least and the most that a value can be, found from those of its operands.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

use super::operator::{MAX_VALUE_BITS, Operator};

/// Both ends are included. Not every value between them need occur.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub(crate) least: BigInt,
    pub(crate) most: BigInt,
}

impl Bounds {
    pub(crate) fn exactly(value: BigInt) -> Self {
        Self { least: value.clone(), most: value }
    }

    pub(crate) fn up_to(most: &BigUint) -> Self {
        Self { least: BigInt::ZERO, most: most.clone().into() }
    }

    /// From minus `most` to `most`, or from 0 if nothing can be negative.
    fn within(most: BigInt, can_be_negative: bool) -> Self {
        Self { least: if can_be_negative { -&most } else { BigInt::ZERO }, most }
    }

    /// Of a value that may pass the limit.
    pub(crate) fn anything() -> Self {
        Self::within(BigInt::one() << MAX_VALUE_BITS, true)
    }

    pub(crate) fn only_value(&self) -> Option<&BigInt> {
        (self.least == self.most).then_some(&self.least)
    }

    pub(crate) fn can_be_negative(&self) -> bool {
        self.least.is_negative()
    }

    pub(crate) fn can_be_zero(&self) -> bool {
        !self.least.is_positive() && !self.most.is_negative()
    }

    /// Whether it is from 0 to just below `modulus`.
    pub(crate) fn is_reduced(&self, modulus: &BigInt) -> bool {
        !self.can_be_negative() && self.most < *modulus
    }

    pub(crate) fn either(&self, other: &Self) -> Self {
        Self { least: (&self.least).min(&other.least).clone(), most: (&self.most).max(&other.most).clone() }
    }

    fn magnitude(&self) -> BigInt {
        self.least.abs().max(self.most.abs())
    }

    /// The bits that it takes, besides a sign.
    pub(crate) fn bits(&self) -> u64 {
        self.least.bits().max(self.most.bits())
    }

    /// The part of it from `least` up.
    fn at_least(&self, least: u8) -> Self {
        Self { least: self.least.clone().max(least.into()), most: self.most.clone().max(least.into()) }
    }

    /// Those of every result that `operator` can have. `None` if one may pass the limit.
    pub(crate) fn of(operator: Operator, left: &Self, right: &Self, radix: u32) -> Option<Self> {
        let can_be_negative = left.can_be_negative() || right.can_be_negative();
        // These are monotone in each operand, so their extremes are at the corners.
        let corners = |right: &Self| {
            let pairs =
                [&left.least, &left.most].into_iter().flat_map(|left| [(left, &right.least), (left, &right.most)]);
            let values = pairs.map(|(left, right)| operator.apply(left, right, radix).ok().map(Self::exactly));
            values.reduce(|all, one| Some(all?.either(&one?)))?
        };
        let bounds = match operator {
            Operator::Add | Operator::Subtract | Operator::Multiply => corners(right)?,
            Operator::ShiftLeft | Operator::ShiftRight => corners(&right.at_least(0))?,
            Operator::Divide if right.can_be_negative() => Self::within(left.magnitude(), true),
            Operator::Divide => corners(&right.at_least(1))?,
            Operator::Remainder if right.can_be_negative() => Self::within(right.magnitude(), true),
            Operator::Remainder => {
                let below_divisor = right.at_least(1).most - 1u8;
                Self::within(if can_be_negative { below_divisor } else { below_divisor.min(left.most.clone()) }, false)
            }
            Operator::Power => {
                let most = operator.apply(&left.magnitude(), &right.at_least(0).most, radix).ok()?;
                Self::within(most.max(BigInt::one()), left.can_be_negative())
            }
            Operator::And if !left.can_be_negative() || !right.can_be_negative() => {
                let masks = [left, right].into_iter().filter(|bounds| !bounds.can_be_negative());
                Self::within(masks.map(|bounds| bounds.most.clone()).min().unwrap_or_default(), false)
            }
            Operator::And | Operator::Or | Operator::Xor => {
                let above = BigInt::one() << left.bits().max(right.bits());
                Self { least: if can_be_negative { -&above } else { BigInt::zero() }, most: above - 1u8 }
            }
            Operator::Less
            | Operator::AtMost
            | Operator::Greater
            | Operator::AtLeast
            | Operator::Equal
            | Operator::Unequal => Self::within(BigInt::one(), false),
        };
        (bounds.bits() <= MAX_VALUE_BITS).then_some(bounds)
    }
}
