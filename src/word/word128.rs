//! Words of any modulus up to 2^128.

use num_bigint::BigUint;
use num_modular::udouble;
use num_traits::ToPrimitive;

use super::{Division, Double, Word, WordSize, value_traits};

/// A word of up to 128 bits or 38 digits, or of any other modulus up to 2^128.
#[derive(Clone, Copy)]
pub struct Word128 {
    value: u128,
    /// The modulus less one, since 2^128 itself does not fit.
    largest: u128,
    /// 0 for a modulus that is no word size.
    radix: u8,
    width: u8,
}

value_traits!(Word128);

static POWERS_OF_TEN: [u128; 39] = {
    let (mut powers, mut exponent) = ([1; 39], 1);
    while exponent < powers.len() {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

impl Word128 {
    /// The low digits of `value`, for a size below 2^128 fixed by a processor.
    #[inline]
    pub(crate) const fn of(radix: u8, width: u8, value: u128) -> Self {
        let modulus = (radix as u128).pow(width as u32);
        Self { value: value % modulus, largest: modulus - 1, radix, width }
    }

    #[inline]
    pub(crate) const fn value(&self) -> u128 {
        self.value
    }

    #[inline]
    pub(crate) fn with_u128(&self, value: u128) -> Self {
        self.holding(if value <= self.largest { value } else { value % (self.largest + 1) })
    }

    #[inline]
    fn holding(&self, value: u128) -> Self {
        Self { value, ..*self }
    }
}

impl Word for Word128 {
    fn zero(size: &WordSize) -> Option<Self> {
        let largest = (size.modulus() - 1u8).to_u128()?;
        Some(Self { value: 0, largest, radix: size.radix().unwrap_or(0) as u8, width: size.width() as u8 })
    }

    fn size(&self) -> WordSize {
        WordSize::of(BigUint::from(self.largest) + 1u8)
    }

    #[inline]
    fn width(&self) -> u32 {
        self.width.into()
    }

    #[inline]
    fn with_u64(&self, value: u64) -> Self {
        self.with_u128(value.into())
    }

    fn with_integer(&self, value: &BigUint) -> Self {
        let residue = value % (BigUint::from(self.largest) + 1u8);
        self.holding(residue.to_u128().expect("a residue is below the modulus"))
    }

    #[inline]
    fn with_word(&self, other: &Self) -> Self {
        self.with_u128(other.value)
    }

    fn to_integer(&self) -> BigUint {
        self.value.into()
    }

    #[inline]
    fn low_u64(&self) -> u64 {
        self.value as u64
    }

    #[inline]
    fn carrying_add(&self, rhs: &Self, carry: bool) -> (Self, bool) {
        // As an adder does: a + b + carry is a - (complement of b) - (no carry).
        let (sum, borrow) = self.borrowing_sub(&self.holding(self.largest - self.with_word(rhs).value), !carry);
        (sum, !borrow)
    }

    #[inline]
    fn borrowing_sub(&self, rhs: &Self, borrow: bool) -> (Self, bool) {
        let rhs = self.with_word(rhs);
        let short = self.value < rhs.value || (borrow && self.value == rhs.value);
        let difference = self.value.wrapping_sub(rhs.value).wrapping_sub(borrow.into());
        (self.holding(if short { difference.wrapping_add(self.largest).wrapping_add(1) } else { difference }), short)
    }

    #[inline]
    fn widening_mul(&self, rhs: &Self) -> Double<Self> {
        let product = udouble::widening_mul(self.value, self.with_word(rhs).value);
        let (high, low) = if self.radix == 2 {
            let high = product.hi << (128 - self.width()) | product.lo.unbounded_shr(self.width());
            (high, product.lo & self.largest)
        } else {
            product.div_rem_2by1(self.largest + 1)
        };
        Double { high: self.holding(high), low: self.holding(low) }
    }

    fn checked_div_double(dividend: &Double<Self>, divisor: &Self) -> Option<Division<Self>> {
        let (high, low) = (divisor.with_word(&dividend.high).value, divisor.with_word(&dividend.low).value);
        (high < divisor.value).then(|| {
            // The modulus itself may not fit, so the high word is multiplied by one less and then added.
            let whole = udouble::widening_mul(high, divisor.largest) + udouble::widening_add(high, low);
            let (quotient, remainder) = whole.div_rem_2by1(divisor.value);
            Division { quotient: divisor.holding(quotient), remainder: divisor.holding(remainder) }
        })
    }

    #[inline]
    fn and(&self, rhs: &Self) -> Self {
        self.with_u128(self.value & self.with_word(rhs).value)
    }

    #[inline]
    fn or(&self, rhs: &Self) -> Self {
        self.with_u128(self.value | self.with_word(rhs).value)
    }

    #[inline]
    fn xor(&self, rhs: &Self) -> Self {
        self.with_u128(self.value ^ self.with_word(rhs).value)
    }

    #[inline]
    fn count_ones(&self) -> u32 {
        self.value.count_ones()
    }

    #[inline]
    fn unit(&self, position: u32) -> Self {
        self.holding(match self.radix {
            _ if position >= self.width() => 0,
            2 => 1 << position,
            _ => POWERS_OF_TEN[position as usize],
        })
    }

    #[inline]
    fn shift_left(&self, places: u32) -> Self {
        match self.radix {
            _ if places >= self.width() => self.holding(0),
            2 => self.holding(self.value << places & self.largest),
            _ if places == 0 => *self,
            _ => self.holding(self.value % self.unit(self.width() - places).value * self.unit(places).value),
        }
    }

    #[inline]
    fn shift_right(&self, places: u32) -> Self {
        match self.radix {
            _ if places >= self.width() => self.holding(0),
            2 => self.holding(self.value >> places),
            _ => self.holding(self.value / self.unit(places).value),
        }
    }
}
