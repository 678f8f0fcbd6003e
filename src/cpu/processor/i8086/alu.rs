//! Arithmetic and the flags that it sets.

use super::flag::{AUXILIARY, CARRY, OVERFLOW, PARITY, SIGN, ZERO};
use super::forms::Op;
use super::{AX, DX, I8086};
use crate::word::{Binary64, Division, Double, SignConvention, Signed, Word};

#[inline(always)]
pub(super) fn sized(wide: bool, value: u16) -> Binary64 {
    Binary64::of(if wide { 16 } else { 8 }, value.into())
}

fn signed(word: Binary64) -> Signed<Binary64> {
    Signed::from_word(SignConvention::TwosComplement, word)
}

#[inline(always)]
fn top(word: Binary64) -> bool {
    signed(word).is_minus()
}

fn divide_signed(dividend: &Double<Binary64>, divisor: Binary64) -> Option<Division<Binary64>> {
    let dividend = Double { high: signed(dividend.high), low: signed(dividend.low) };
    let Division { quotient, remainder } = Signed::checked_div_double(&dividend, &signed(divisor))?;
    // Unlike later chips, this one refuses the most negative quotient.
    let is_most_negative = top(quotient.magnitude());
    (!is_most_negative).then(|| Division { quotient: *quotient.word(), remainder: *remainder.word() })
}

impl I8086 {
    #[inline(always)]
    pub(super) fn result(&mut self, word: Binary64) -> u16 {
        self.set(ZERO, word.is_zero());
        self.set(SIGN, top(word));
        self.set(PARITY, (word.low_u64() as u8).count_ones().is_multiple_of(2));
        word.low_u64() as u16
    }

    #[inline(always)]
    pub(super) fn arithmetic(&mut self, op: Op, left: Binary64, right: Binary64) -> u16 {
        let carry_in = self.is(CARRY) && matches!(op, Op::ADC | Op::SBB);
        let adds = matches!(op, Op::ADD | Op::ADC | Op::INC);
        let is_logical = matches!(op, Op::AND | Op::TEST | Op::OR | Op::XOR);
        let (word, carry_out) = match op {
            Op::AND | Op::TEST => (left & right, false),
            Op::OR => (left | right, false),
            Op::XOR => (left ^ right, false),
            Op::ADD | Op::ADC | Op::INC => left.carrying_add(&right, carry_in),
            _ => left.borrowing_sub(&right, carry_in),
        };
        if !matches!(op, Op::INC | Op::DEC) {
            self.set(CARRY, carry_out);
        }
        let carries_into_each_bit = left ^ right ^ word;
        self.set(AUXILIARY, !is_logical && carries_into_each_bit.digit(4) == 1);
        // Only a sum of like signs or a difference of unlike ones can overflow, and then the sign changes.
        let can_overflow = !is_logical && (top(left) == top(right)) == adds;
        self.set(OVERFLOW, can_overflow && top(word) != top(left));
        self.result(word)
    }

    /// The chip moves one place at a time, for the whole count.
    #[inline]
    pub(super) fn shift(&mut self, op: Op, mut word: Binary64, count: u16) -> u16 {
        let leftwards = matches!(op, Op::ROL | Op::RCL | Op::SHL);
        for _ in 0..count {
            let (before, leaving) = (top(word), if leftwards { top(word) } else { word.digit(0) == 1 });
            let entering = word.with_u64(u64::from(match op {
                Op::ROL | Op::ROR => leaving,
                Op::RCL | Op::RCR => self.is(CARRY),
                _ => op == Op::SAR && before,
            }));
            let (moved, entering) = if leftwards {
                (word.shift_left(1), entering)
            } else {
                (word.shift_right(1), entering.shift_left(word.width() - 1))
            };
            word = moved.wrapping_add(&entering);
            self.set(CARRY, leaving);
            self.set(OVERFLOW, top(word) != before);
        }
        if count > 0 && matches!(op, Op::SHL | Op::SHR | Op::SAR) { self.result(word) } else { word.low_u64() as u16 }
    }

    /// DX and AX, or AH and AL.
    #[inline(always)]
    fn pair(&self, wide: bool) -> Double<Binary64> {
        Double {
            high: sized(wide, if wide { self.general[DX] } else { self.general[AX] >> 8 }),
            low: sized(wide, self.general[AX]),
        }
    }

    #[inline(always)]
    fn set_pair(&mut self, high: Binary64, low: Binary64) {
        let is_wide = high.width() == 16;
        let (high, low) = (high.low_u64() as u16, low.low_u64() as u16);
        if is_wide {
            self.general[DX] = high;
            self.general[AX] = low;
        } else {
            self.general[AX] = high << 8 | low;
        }
    }

    #[inline(always)]
    pub(super) fn multiply(&mut self, op: Op, factor: Binary64) {
        let own = self.pair(factor.width() == 16).low;
        let (high, low, extension) = if op == Op::MUL {
            self.probe.ticks += u64::from(own.low_u64().count_ones().min(own.width() - 1));
            let Double { high, low } = own.widening_mul(&factor);
            (high, low, low.with_u64(0))
        } else {
            let Double { high, low } = signed(own).widening_mul(&signed(factor));
            (*high.word(), *low.word(), own.with_u64(if low.is_minus() { !0 } else { 0 }))
        };
        self.set_pair(high, low);
        self.set(CARRY | OVERFLOW, high != extension);
    }

    /// Says whether the quotient fitted. A REP prefix shares a latch with IDIV's sign, and so `negated` it.
    pub(super) fn divide(&mut self, op: Op, divisor: Binary64, negated: bool) -> bool {
        let dividend = self.pair(divisor.width() == 16);
        let division = if op == Op::DIV {
            Binary64::checked_div_double(&dividend, &divisor)
        } else {
            divide_signed(&dividend, divisor)
        };
        let Some(Division { quotient, remainder }) = division else { return false };
        self.set_pair(remainder, if negated && op == Op::IDIV { -quotient } else { quotient });
        true
    }

    /// The corrections after decimal addition and subtraction.
    pub(super) fn adjust(&mut self, op: Op) {
        let Double { high, low } = self.pair(false);
        let by = |word: Binary64, amount: u64| match op {
            Op::DAA | Op::AAA => word.wrapping_add(&word.with_u64(amount)),
            _ => word.wrapping_sub(&word.with_u64(amount)),
        };
        let units = low.low_u64() & 15 > 9 || self.is(AUXILIARY);
        let corrected = by(low, 6 * u64::from(units));
        if matches!(op, Op::AAA | Op::AAS) {
            self.set_pair(by(high, units.into()), corrected.field(0, 4));
            self.set(CARRY, units);
        } else {
            let largest_uncorrected = if self.is(AUXILIARY) { 0x9F } else { 0x99 };
            let tens = low.low_u64() > largest_uncorrected || self.is(CARRY);
            let corrected = by(corrected, 0x60 * u64::from(tens));
            self.set_pair(high, corrected);
            self.result(corrected);
            self.set(CARRY, tens);
        }
        self.set(AUXILIARY, units);
    }
}
