//! Gates that divide by a constant, with no division among them.

use super::gates::{Gates, Op, Value};

impl Gates {
    /// The quotient of a value that is at most `most`, by a divisor above 1.
    ///
    /// Granlund and Montgomery, "Division by Invariant Integers using Multiplication" (1994).
    pub(super) fn quotient(&mut self, dividend: Value, most: u64, divisor: u64) -> Value {
        if most / 2 < divisor {
            let is_below = self.with_constant(Op::Below, dividend, divisor);
            return self.with_constant(Op::Xor, is_below, 1);
        }
        let (bits, wide_divisor) = (self.width.bits(), u128::from(divisor));
        for shift in 0..=(divisor - 1).ilog2() {
            let scale = 1u128 << (bits + shift);
            let reciprocal = scale.div_ceil(wide_divisor);
            // What rounding up adds to the quotient must stay below one part in the divisor.
            if (reciprocal * wide_divisor - scale) * u128::from(most) < scale {
                let scaled = self.with_constant(Op::MultiplyHigh, dividend, reciprocal as u64);
                return self.with_constant(Op::ShiftRight, scaled, shift.into());
            }
        }
        // A reciprocal that is rounded down gives the quotient, or one less.
        let estimate = self.with_constant(Op::MultiplyHigh, dividend, self.width.ones() / divisor);
        let left_over = self.remainder(dividend, estimate, divisor);
        self.corrected(estimate, left_over, divisor)
    }

    /// The low word of `dividend` less `quotient` times the divisor.
    pub(super) fn remainder(&mut self, dividend: Value, quotient: Value, divisor: u64) -> Value {
        let taken = self.with_constant(Op::Multiply, quotient, divisor);
        self.binary(Op::Subtract, dividend, taken)
    }

    /// The estimate, and 1 more if the divisor goes into what it leaves over.
    fn corrected(&mut self, estimate: Value, left_over: Value, divisor: u64) -> Value {
        let largest_remainder = self.constant(divisor - 1);
        let is_short = self.binary(Op::Below, largest_remainder, left_over);
        self.binary(Op::Add, estimate, is_short)
    }

    /// The quotient of a double-length value whose high word is below the divisor.
    ///
    /// Möller and Granlund, "Improved Division by Invariant Integers" (2011), algorithm 4.
    pub(super) fn quotient_of_double(&mut self, high: Value, low: Value, divisor: u64) -> Value {
        // Both are scaled until the divisor's top bit is set.
        let bits = self.width.bits();
        let scale = 1u64 << (bits - 1 - divisor.ilog2());
        let divisor = divisor * scale;
        let raised = self.with_constant(Op::Multiply, high, scale);
        let crossing = self.with_constant(Op::MultiplyHigh, low, scale);
        let high = self.binary(Op::Or, raised, crossing);
        let low = self.with_constant(Op::Multiply, low, scale);

        // The reciprocal has a 1 above the word, which is allowed for by adding the dividend itself.
        let reciprocal = ((u128::MAX >> (u128::BITS - 2 * bits)) / u128::from(divisor)) as u64;
        let product_low = self.with_constant(Op::Multiply, high, reciprocal);
        let product_high = self.with_constant(Op::MultiplyHigh, high, reciprocal);
        let fraction = self.binary(Op::Add, product_low, low);
        let carry = self.binary(Op::Below, fraction, low);
        let high_and_one = self.with_constant(Op::Add, high, 1);
        let addend = self.binary(Op::Add, high_and_one, carry);
        let estimate = self.binary(Op::Add, product_high, addend);

        let left_over = self.remainder(low, estimate, divisor);
        let is_over = self.binary(Op::Below, fraction, left_over);
        let estimate = self.binary(Op::Subtract, estimate, is_over);
        let given_back = self.with_constant(Op::Add, left_over, divisor);
        let left_over = self.choice(is_over, given_back, left_over);
        self.corrected(estimate, left_over, divisor)
    }
}
