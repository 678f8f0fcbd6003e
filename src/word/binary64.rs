//! Binary words of up to 64 bits, where reduction is a mask.

use num_bigint::BigUint;

use super::{Division, Double, Word, WordSize, low_u64, value_traits};

/// A binary word of 1 to 64 bits.
#[derive(Clone, Copy)]
pub struct Binary64 {
    value: u64,
    mask: u64,
}

value_traits!(Binary64);

impl Binary64 {
    /// The low `bits` of `value`, for a width fixed by a processor.
    #[inline]
    pub(crate) const fn of(bits: u32, value: u64) -> Self {
        let mask = u64::MAX >> (64 - bits);
        Self { value: value & mask, mask }
    }
}

impl Word for Binary64 {
    fn zero(size: &WordSize) -> Option<Self> {
        size.bits().filter(|&bits| bits <= 64).map(|bits| Self::of(bits, 0))
    }

    fn size(&self) -> WordSize {
        WordSize::positional(2, self.width())
    }

    #[inline]
    fn width(&self) -> u32 {
        64 - self.mask.leading_zeros()
    }

    #[inline]
    fn with_u64(&self, value: u64) -> Self {
        Self { value: value & self.mask, mask: self.mask }
    }

    fn with_integer(&self, value: &BigUint) -> Self {
        self.with_u64(low_u64(value))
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
        let sum = u128::from(self.value) + u128::from(self.with_word(rhs).value) + u128::from(carry);
        (self.with_u64(sum as u64), sum > u128::from(self.mask))
    }

    #[inline]
    fn borrowing_sub(&self, rhs: &Self, borrow: bool) -> (Self, bool) {
        let difference = i128::from(self.value) - i128::from(self.with_word(rhs).value) - i128::from(borrow);
        (self.with_u64(difference as u64), difference < 0)
    }

    #[inline]
    fn widening_mul(&self, rhs: &Self) -> Double<Self> {
        let product = u128::from(self.value) * u128::from(self.with_word(rhs).value);
        Double { high: self.with_u64((product >> self.width()) as u64), low: self.with_u64(product as u64) }
    }

    #[inline]
    fn checked_div_double(dividend: &Double<Self>, divisor: &Self) -> Option<Division<Self>> {
        let (high, low) = (divisor.with_word(&dividend.high), divisor.with_word(&dividend.low));
        (high < *divisor).then(|| {
            let whole = u128::from(high.value) << divisor.width() | u128::from(low.value);
            let by = u128::from(divisor.value);
            Division {
                quotient: divisor.with_u64((whole / by) as u64),
                remainder: divisor.with_u64((whole % by) as u64),
            }
        })
    }

    // The bits above the word never reach a low word, so these four need not cut their operand first.

    #[inline]
    fn wrapping_add(&self, rhs: &Self) -> Self {
        self.with_u64(self.value.wrapping_add(rhs.value))
    }

    #[inline]
    fn wrapping_sub(&self, rhs: &Self) -> Self {
        self.with_u64(self.value.wrapping_sub(rhs.value))
    }

    #[inline]
    fn wrapping_mul(&self, rhs: &Self) -> Self {
        self.with_u64(self.value.wrapping_mul(rhs.value))
    }

    #[inline]
    fn wrapping_mul_add(&self, factor: &Self, addend: &Self) -> Self {
        self.with_u64(self.value.wrapping_mul(factor.value).wrapping_add(addend.value))
    }

    #[inline]
    fn and(&self, rhs: &Self) -> Self {
        self.with_u64(self.value & rhs.value)
    }

    #[inline]
    fn or(&self, rhs: &Self) -> Self {
        self.with_u64(self.value | rhs.value)
    }

    #[inline]
    fn xor(&self, rhs: &Self) -> Self {
        self.with_u64(self.value ^ rhs.value)
    }

    #[inline]
    fn count_ones(&self) -> u32 {
        self.value.count_ones()
    }

    #[inline]
    fn unit(&self, position: u32) -> Self {
        self.with_u64(1u64.unbounded_shl(position))
    }

    #[inline]
    fn shift_left(&self, places: u32) -> Self {
        self.with_u64(self.value.unbounded_shl(places))
    }

    #[inline]
    fn shift_right(&self, places: u32) -> Self {
        self.with_u64(self.value.unbounded_shr(places))
    }

    #[inline]
    fn carryless_add(&self, rhs: &Self) -> Self {
        self.xor(rhs)
    }

    #[inline]
    fn scaled(&self, cells: u64) -> u64 {
        ((u128::from(self.value) * u128::from(cells)) >> self.width()) as u64
    }
}
