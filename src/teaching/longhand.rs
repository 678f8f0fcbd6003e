//! The rows of a long multiplication and of a long division, in any radix.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::{Multiplication, Value};
use crate::word::Word;

/// The positions and values of the digits that are not 0, lowest first.
pub(super) fn digits(number: &BigUint, radix: u32) -> impl Iterator<Item = (u32, u64)> + use<> {
    (0..)
        .zip(number.to_radix_le(radix))
        .filter(|&(_, digit)| digit != 0)
        .map(|(position, digit)| (position, digit.into()))
}

impl Multiplication {
    /// For each digit of the multiplier that is not 0: its position, the digit, and its product with the multiplicand.
    pub(crate) fn partials(&self, radix: u32) -> impl Iterator<Item = (u32, u64, BigUint)> {
        let multiplicand = self.multiplicand.to_integer();
        digits(&self.multiplier.to_integer(), radix)
            .map(move |(position, digit)| (position, digit, &multiplicand * digit))
    }
}

/// The same in two's complement, for each 1 bit. A row is the multiplicand with its sign repeated to the top of the
/// double word. The multiplier's sign bit has a minus weight, so its row is negated.
pub(crate) fn sign_extended_partials([multiplier, multiplicand]: &[Value; 2]) -> impl Iterator<Item = (u32, BigUint)> {
    let width = multiplier.word().width();
    digits(&multiplier.word().to_integer(), 2).map(move |(position, _)| {
        let row = if position == width - 1 { -multiplicand.to_integer() } else { multiplicand.to_integer() };
        (position, row.mod_floor(&(BigInt::from(1) << (2 * width - position))).into_parts().1)
    })
}

/// One subtraction of a long division, which gives the quotient's digit at `position`.
pub(crate) struct Subtraction {
    pub(crate) position: usize,
    /// What was left over, with digits brought down until the divisor goes into it.
    pub(crate) part: BigUint,
    pub(crate) digit: BigUint,
    pub(crate) product: BigUint,
}

pub(crate) fn long_division(dividend: &BigUint, divisor: &BigUint, radix: u32) -> Vec<Subtraction> {
    let (mut left_over, mut subtractions) = (BigUint::ZERO, Vec::new());
    for (position, brought_down) in dividend.to_radix_le(radix).into_iter().enumerate().rev() {
        let part = left_over * radix + brought_down;
        let (digit, rest) = part.div_rem(divisor);
        left_over = rest;
        if digit != BigUint::ZERO {
            subtractions.push(Subtraction { position, product: &digit * divisor, part, digit });
        }
    }
    subtractions
}
