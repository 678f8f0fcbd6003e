//! Outputs in a form where exclusive or shows which of their positions differ.
//!
//! An output becomes one or more limbs of 64 bits. A bit stays a bit, and a decimal digit takes four.

use num_bigint::BigUint;

use crate::period::walk::runner::Runner;
use crate::word::WordSize;

const DIGITS_IN_A_LIMB: u32 = 16;

/// Four decimal digits, with four bits to each.
static FOUR_DIGITS: [u16; 10_000] = {
    let (mut table, mut number) = ([0; 10_000], 1);
    while number < table.len() {
        table[number] = table[number / 10] << 4 | (number % 10) as u16;
        number += 1;
    }
    table
};

#[derive(Clone, Copy)]
pub(super) struct Packing {
    radix: Option<u32>,
    pub(super) positions: u32,
    /// Of one output.
    pub(super) limbs: usize,
}

/// The low `GROUPS` times four digits.
#[inline]
fn packed_digits<const GROUPS: u32>(number: u64) -> u64 {
    let group = |index: u32| u64::from(FOUR_DIGITS[(number / 10_000u64.pow(index) % 10_000) as usize]) << (16 * index);
    (0..GROUPS).map(group).sum()
}

impl Packing {
    pub(super) fn of(size: &WordSize) -> Self {
        let bits = if size.radix() == Some(10) { 4 * size.width() } else { size.value_bits() };
        Self { radix: size.radix(), positions: size.width(), limbs: bits.div_ceil(u64::BITS).max(1) as usize }
    }

    /// Fills an equal part of `limbs` with the next outputs of each runner.
    #[inline]
    pub(super) fn fill(self, runners: &mut [impl Runner], limbs: &mut [u64]) {
        let part = limbs.len() / runners.len();
        if let ([one, other], 1) = (&mut *runners, self.limbs) {
            one.fill_beside(other, limbs.split_at_mut(part).into());
        } else {
            for (runner, limbs) in runners.iter_mut().zip(limbs.chunks_mut(part)) {
                match self.limbs {
                    1 => runner.fill(limbs),
                    wide => limbs.chunks_mut(wide).for_each(|limbs| self.pack(runner.next_integer(), limbs)),
                }
            }
        }
        match (self.radix, self.positions) {
            (Some(10), ..=8) => limbs.iter_mut().for_each(|limb| *limb = packed_digits::<2>(*limb)),
            (Some(10), ..=12) => limbs.iter_mut().for_each(|limb| *limb = packed_digits::<3>(*limb)),
            (Some(10), ..=DIGITS_IN_A_LIMB) => limbs.iter_mut().for_each(|limb| *limb = packed_digits::<4>(*limb)),
            _ => {}
        }
    }

    fn pack(self, mut output: BigUint, limbs: &mut [u64]) {
        if self.radix != Some(10) {
            let mut words = output.iter_u64_digits();
            return limbs.fill_with(|| words.next().unwrap_or(0));
        }
        let base = 10u64.pow(DIGITS_IN_A_LIMB);
        for limb in limbs {
            *limb = packed_digits::<4>(crate::word::low_u64(&(&output % base)));
            output /= base;
        }
    }

    /// Adds to `difference` the positions in which any output of `one` is not that of `other` in the same place.
    #[inline]
    pub(super) fn compare(self, one: &[u64], other: &[u64], difference: &mut [u64]) {
        if let [only] = difference {
            *only |= one.iter().zip(other).fold(0, |all, (one, other)| all | (one ^ other));
            return;
        }
        for (index, (one, other)) in one.iter().zip(other).enumerate() {
            difference[index % self.limbs] |= one ^ other;
        }
    }

    pub(super) fn differs(self, difference: &[u64], position: u32) -> bool {
        let (bits, in_a_limb) = match self.radix {
            Some(10) => (4, DIGITS_IN_A_LIMB),
            Some(_) => (1, u64::BITS),
            // A modulus that is no word size has one position.
            None => return difference.iter().any(|&limb| limb != 0),
        };
        (difference[(position / in_a_limb) as usize] >> (position % in_a_limb * bits)) & ((1 << bits) - 1) != 0
    }
}
