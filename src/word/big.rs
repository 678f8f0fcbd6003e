//! Words too wide for the host's integers.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;

use super::{Division, Double, Word, WordSize, low_u64, value_traits};

/// A word of any size.
#[derive(Clone)]
pub struct BigWord {
    value: BigUint,
    size: Arc<WordSize>,
}

value_traits!(BigWord);

impl BigWord {
    /// Zero of the given size.
    pub(crate) fn of(size: &WordSize) -> Self {
        Self { value: BigUint::ZERO, size: Arc::new(size.clone()) }
    }

    fn holding(&self, value: BigUint) -> Self {
        Self { value, size: Arc::clone(&self.size) }
    }

    /// The value of an operand, as this word would hold it.
    fn operand<'a>(&self, other: &'a Self) -> Cow<'a, BigUint> {
        if other.value < *self.size.modulus() {
            Cow::Borrowed(&other.value)
        } else {
            Cow::Owned(self.split(&other.value).low.value)
        }
    }

    /// Cuts a value at the top of the word.
    fn split(&self, value: &BigUint) -> Double<Self> {
        let (high, low) = match self.size.bits() {
            Some(bits) => (value >> bits, value & (self.size.modulus() - 1u8)),
            None => value.div_rem(self.size.modulus()),
        };
        Double { high: self.holding(high), low: self.holding(low) }
    }
}

impl Word for BigWord {
    fn zero(size: &WordSize) -> Option<Self> {
        Some(Self::of(size))
    }

    fn size(&self) -> WordSize {
        WordSize::clone(&self.size)
    }

    fn width(&self) -> u32 {
        self.size.width()
    }

    fn with_u64(&self, value: u64) -> Self {
        self.with_integer(&value.into())
    }

    fn with_integer(&self, value: &BigUint) -> Self {
        if value < self.size.modulus() { self.holding(value.clone()) } else { self.split(value).low }
    }

    #[inline]
    fn with_word(&self, other: &Self) -> Self {
        self.with_integer(&other.value)
    }

    fn to_integer(&self) -> BigUint {
        self.value.clone()
    }

    fn low_u64(&self) -> u64 {
        low_u64(&self.value)
    }

    fn carrying_add(&self, rhs: &Self, carry: bool) -> (Self, bool) {
        let sum = &self.value + &*self.operand(rhs) + u8::from(carry);
        let over = sum >= *self.size.modulus();
        (self.holding(if over { sum - self.size.modulus() } else { sum }), over)
    }

    fn borrowing_sub(&self, rhs: &Self, borrow: bool) -> (Self, bool) {
        let taken = &*self.operand(rhs) + u8::from(borrow);
        let short = self.value < taken;
        (self.holding(if short { &self.value + self.size.modulus() - taken } else { &self.value - taken }), short)
    }

    fn widening_mul(&self, rhs: &Self) -> Double<Self> {
        self.split(&(&self.value * &*self.operand(rhs)))
    }

    fn checked_div_double(dividend: &Double<Self>, divisor: &Self) -> Option<Division<Self>> {
        let (high, low) = (divisor.operand(&dividend.high), divisor.operand(&dividend.low));
        (*high < divisor.value).then(|| {
            let whole = &*high * divisor.size.modulus() + &*low;
            let (quotient, remainder) = whole.div_rem(&divisor.value);
            Division { quotient: divisor.holding(quotient), remainder: divisor.holding(remainder) }
        })
    }

    #[inline]
    fn and(&self, rhs: &Self) -> Self {
        self.with_integer(&(&self.value & &*self.operand(rhs)))
    }

    #[inline]
    fn or(&self, rhs: &Self) -> Self {
        self.with_integer(&(&self.value | &*self.operand(rhs)))
    }

    #[inline]
    fn xor(&self, rhs: &Self) -> Self {
        self.with_integer(&(&self.value ^ &*self.operand(rhs)))
    }

    #[inline]
    fn count_ones(&self) -> u32 {
        self.value.count_ones() as u32
    }

    fn unit(&self, position: u32) -> Self {
        self.holding(match self.size.radix() {
            _ if position >= self.width() => BigUint::ZERO,
            Some(2) => BigUint::from(1u8) << position,
            radix => BigUint::from(radix.unwrap_or(1)).pow(position),
        })
    }

    fn shift_right(&self, places: u32) -> Self {
        match self.size.radix() {
            _ if places >= self.width() => self.holding(BigUint::ZERO),
            Some(2) => self.holding(&self.value >> places),
            _ => self.holding(&self.value / self.unit(places).value),
        }
    }

    fn digit(&self, position: u32) -> u64 {
        match self.size.radix() {
            Some(2) => self.value.bit(position.into()).into(),
            Some(radix) => low_u64(&(self.shift_right(position).value % radix)),
            None => self.shift_right(position).low_u64(),
        }
    }

    fn carryless_add(&self, rhs: &Self) -> Self {
        match self.size.radix() {
            Some(2) => self.xor(rhs),
            Some(radix) => {
                let mut digits = self.value.to_radix_le(radix);
                let other = self.operand(rhs).to_radix_le(radix);
                digits.resize(self.width() as usize, 0);
                digits.iter_mut().zip(other).for_each(|(digit, addend)| *digit = (*digit + addend) % radix as u8);
                self.holding(BigUint::from_radix_le(&digits, radix).expect("digits are below the radix"))
            }
            None => self.wrapping_add(rhs),
        }
    }
}
