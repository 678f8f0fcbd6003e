//! Words of any modulus below 2^64, reduced by multiplying with a reciprocal.

use num_bigint::BigUint;
use num_modular::Normalized2by1Divisor;
use num_traits::ToPrimitive;

use super::{Division, Double, Word, WordSize, low_u64, value_traits};

pub(crate) const POWERS_OF_TEN: [u64; 19] = {
    let (mut powers, mut exponent) = ([1; 19], 1);
    while exponent < powers.len() {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

/// A decimal word of 1 to 19 digits, or a word of any other modulus below 2^64.
#[derive(Clone, Copy)]
pub struct Word64 {
    value: u64,
    modulus: u64,
    /// The modulus shifted up by `shift`, so that its top bit is set.
    divisor: Normalized2by1Divisor<u64>,
    shift: u8,
    /// 0 for a modulus that is no word size.
    radix: u8,
    width: u8,
}

value_traits!(Word64);

impl Word64 {
    const fn with_modulus(modulus: u64, radix: u32, width: u32) -> Self {
        let shift = modulus.leading_zeros();
        let divisor = Normalized2by1Divisor::<u64>::new(modulus << shift);
        Self { value: 0, modulus, divisor, shift: shift as u8, radix: radix as u8, width: width as u8 }
    }

    /// Zero, for a number of digits fixed by a processor.
    pub(crate) const fn decimal(digits: u32) -> Self {
        Self::with_modulus(10u64.pow(digits), 10, digits)
    }

    #[inline]
    fn holding(&self, value: u64) -> Self {
        Self { value, ..*self }
    }

    /// The quotient and remainder of `self * factor` by the modulus.
    #[inline]
    fn reduce_product(&self, factor: u64) -> (u64, u64) {
        let (high, low) = self.divisor.div_rem_2by1(u128::from(self.value << self.shift) * u128::from(factor));
        (high, low >> self.shift)
    }
}

/// Out of line, so that the loops whose operands always fit have no division in them.
#[cold]
fn remainder(value: u64, modulus: u64) -> u64 {
    value % modulus
}

impl Word for Word64 {
    fn zero(size: &WordSize) -> Option<Self> {
        Some(Self::with_modulus(size.modulus().to_u64()?, size.radix().unwrap_or(0), size.width()))
    }

    fn size(&self) -> WordSize {
        WordSize::of(self.modulus.into())
    }

    #[inline]
    fn width(&self) -> u32 {
        self.width.into()
    }

    #[inline]
    fn with_u64(&self, value: u64) -> Self {
        self.holding(if value < self.modulus { value } else { remainder(value, self.modulus) })
    }

    fn with_integer(&self, value: &BigUint) -> Self {
        value.to_u64().map_or_else(|| self.holding(low_u64(&(value % self.modulus))), |value| self.with_u64(value))
    }

    #[inline]
    fn with_word(&self, other: &Self) -> Self {
        self.with_u64(other.value)
    }

    fn to_integer(&self) -> BigUint {
        self.value.into()
    }

    #[inline]
    fn low_u64(&self) -> u64 {
        self.value
    }

    #[inline]
    fn carrying_add(&self, rhs: &Self, carry: bool) -> (Self, bool) {
        // Subtracting what the addend lacks of the modulus cannot overflow the host's word.
        let lacking = self.modulus - self.with_word(rhs).value - u64::from(carry);
        let (difference, short) = self.value.overflowing_sub(lacking);
        (self.holding(difference.wrapping_add(std::hint::select_unpredictable(short, self.modulus, 0))), !short)
    }

    #[inline]
    fn borrowing_sub(&self, rhs: &Self, borrow: bool) -> (Self, bool) {
        let (difference, short) = self.value.overflowing_sub(self.with_word(rhs).value + u64::from(borrow));
        (self.holding(difference.wrapping_add(std::hint::select_unpredictable(short, self.modulus, 0))), short)
    }

    #[inline]
    fn widening_mul(&self, rhs: &Self) -> Double<Self> {
        let (high, low) = self.reduce_product(self.with_word(rhs).value);
        Double { high: self.holding(high), low: self.holding(low) }
    }

    #[inline]
    fn wrapping_mul(&self, rhs: &Self) -> Self {
        let (_, low) = self.reduce_product(rhs.value);
        self.holding(low)
    }

    fn checked_div_double(dividend: &Double<Self>, divisor: &Self) -> Option<Division<Self>> {
        let (high, low) = (divisor.with_word(&dividend.high), divisor.with_word(&dividend.low));
        (high < *divisor).then(|| {
            let whole = u128::from(high.value) * u128::from(divisor.modulus) + u128::from(low.value);
            let by = u128::from(divisor.value);
            Division { quotient: divisor.holding((whole / by) as u64), remainder: divisor.holding((whole % by) as u64) }
        })
    }

    #[inline]
    fn and(&self, rhs: &Self) -> Self {
        self.with_u64(self.value & self.with_word(rhs).value)
    }

    #[inline]
    fn or(&self, rhs: &Self) -> Self {
        self.with_u64(self.value | self.with_word(rhs).value)
    }

    #[inline]
    fn xor(&self, rhs: &Self) -> Self {
        self.with_u64(self.value ^ self.with_word(rhs).value)
    }

    #[inline]
    fn count_ones(&self) -> u32 {
        self.value.count_ones()
    }

    #[inline]
    fn unit(&self, position: u32) -> Self {
        self.holding(match self.radix {
            _ if position >= self.width() => 0,
            10 => POWERS_OF_TEN[position as usize],
            _ => 1 << position,
        })
    }

    #[inline]
    fn scaled(&self, cells: u64) -> u64 {
        self.reduce_product(cells).0
    }
}
