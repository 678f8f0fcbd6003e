//! Addition and subtraction on a word, column by column.

use super::{Operation, Outcome, Register, ZeroSum};
use crate::teaching::Value;
use crate::word::{BigWord, SignConvention, Signed, Word};

/// What an adder sees and gives: magnitudes in sign-magnitude, and whole patterns otherwise.
pub(crate) struct Adder {
    /// The two operands, and what comes of them.
    pub(crate) rows: [BigWord; 3],
    pub(crate) subtracts: bool,
    /// Into each position from the lowest, and then out of the top.
    pub(crate) carries: Vec<bool>,
}

/// One decimal digit of a sum, formed in four bits.
pub(crate) struct BcdColumn {
    pub(crate) digits: [u8; 2],
    pub(crate) carry_in: bool,
    pub(crate) binary_sum: u8,
    /// Six more than a sum that is over 9, which takes it past the six patterns that are no digit.
    pub(crate) corrected: u8,
}

pub(crate) struct Sum {
    pub(crate) operands: [Value; 2],
    pub(crate) subtract: bool,
    pub(crate) adder: Adder,
    /// A subtraction that was done by borrowing, done again by adding the complement.
    pub(crate) by_complement: Option<Adder>,
    /// From the lowest. It is empty unless the digits are coded in binary.
    pub(crate) bcd: Vec<BcdColumn>,
    pub(crate) zero_sum: ZeroSum,
}

impl Adder {
    fn new(top: BigWord, bottom: BigWord, subtracts: bool) -> Self {
        let (total, carry_out) =
            if subtracts { top.borrowing_sub(&bottom, false) } else { top.carrying_add(&bottom, false) };
        let rows = [top, bottom, total];
        // A column had a carry into it if its digits alone do not make its result. Both radices are even.
        let columns = rows.each_ref().map(all_digits);
        let carried = |at: usize| columns.iter().map(|digits| digits[at]).sum::<u8>() % 2 == 1;
        let carries = (0..columns[0].len()).map(carried).chain([carry_out]).collect();
        Self { rows, subtracts, carries }
    }

    pub(crate) fn carries_out(&self) -> bool {
        self.carries.last() == Some(&true)
    }

    fn in_bcd(&self) -> Vec<BcdColumn> {
        let mut carry_in = false;
        let column = |(top, bottom): (u8, u8)| {
            let binary_sum = top + bottom + u8::from(carry_in);
            let corrected = if binary_sum > 9 { binary_sum + 6 } else { binary_sum };
            let column = BcdColumn { digits: [top, bottom], carry_in, binary_sum, corrected };
            carry_in = corrected > 0b1111;
            column
        };
        all_digits(&self.rows[0]).into_iter().zip(all_digits(&self.rows[1])).map(column).collect()
    }
}

/// From the lowest, with the leading zeros.
fn all_digits(word: &BigWord) -> Vec<u8> {
    let mut digits = word.to_integer().to_radix_le(word.size().radix().unwrap_or(2));
    digits.resize(word.width() as usize, 0);
    digits
}

impl Register {
    pub(super) fn sum(&self, operands: [Value; 2], subtract: bool) -> (Operation, Outcome) {
        let [left, right] = &operands;
        let (top, bottom) = (left.word().clone(), right.word().clone());
        let adder = match self.sign {
            None => Adder::new(top, bottom, subtract),
            Some(SignConvention::SignMagnitude) => {
                let subtracts = (left.is_minus() != right.is_minus()) != subtract;
                if subtracts && top < bottom {
                    Adder::new(bottom, top, true)
                } else {
                    Adder::new(top, bottom, subtracts)
                }
            }
            Some(_) if subtract => Adder::new(top, right.wrapping_neg().word().clone(), false),
            Some(_) => Adder::new(top, bottom, false),
        };
        let [top, bottom, total] = &adder.rows;
        let is_done_again = adder.subtracts && (self.sign.is_none() || self.is_bcd);
        let by_complement = is_done_again.then(|| Adder::new(top.clone(), bottom.wrapping_neg(), false));
        let bcd = if self.is_bcd { by_complement.as_ref().unwrap_or(&adder).in_bcd() } else { Vec::new() };
        let cancels_to_plus = self.zero_sum == ZeroSum::Plus && adder.subtracts && total.is_zero();
        let value = match self.sign {
            None => Signed::sign_magnitude(false, total.clone()),
            Some(SignConvention::SignMagnitude) if cancels_to_plus => Signed::sign_magnitude(false, total.clone()),
            Some(_) if subtract => left.wrapping_sub(right),
            Some(_) => left.wrapping_add(right),
        };
        let exact =
            if subtract { left.to_integer() - right.to_integer() } else { left.to_integer() + right.to_integer() };
        let sum = Sum { operands, subtract, adder, by_complement, bcd, zero_sum: self.zero_sum };
        (Operation::Sum(sum), Outcome::new(value, Some(exact)))
    }
}
