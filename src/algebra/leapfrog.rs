//! Filling a buffer along an affine map, each output from one further back, so that the multiplications overlap.
//!
//! These are plain loops that the compiler vectorises; the widest instructions are chosen at run time. Each is tested
//! equal to stepping by [`Word`].

use multiversion::multiversion;

use super::AffineMap;
use crate::word::Word;

/// Each output is made from the one this far back.
pub(crate) const LANES: usize = 32;

impl<W: Word> AffineMap<W> {
    /// Fills the rest of `outputs` from its first [`LANES`] values, on a word of up to 64 bits.
    pub(crate) fn fill_onwards(&self, outputs: &mut [u64]) {
        let leap = self.repeated(&LANES.into());
        let (multiplier, increment) = (leap.multiplier.low_u64(), leap.increment.low_u64());
        let zero = leap.multiplier.with_u64(0);
        let Ok(largest) = u32::try_from(zero.complement().low_u64()) else {
            return leapfrog(outputs, |u| leap.apply(&zero.with_u64(u)).low_u64());
        };
        let is_binary = (u64::from(largest) + 1).is_power_of_two();
        if is_binary {
            narrow_binary(multiplier as u32, increment as u32, largest, outputs);
        } else {
            narrow_modulus(multiplier as u32, increment as u32, largest + 1, outputs);
        }
    }
}

#[inline(always)]
fn leapfrog(outputs: &mut [u64], leap: impl Fn(u64) -> u64) {
    for i in LANES..outputs.len() {
        outputs[i] = leap(outputs[i - LANES]);
    }
}

/// A product of two 32-bit numbers, which vector units have an instruction for.
#[inline(always)]
fn times(u: u64, factor: u32) -> u64 {
    u64::from(u as u32) * u64::from(factor)
}

#[multiversion(targets("x86_64+avx2"))]
fn narrow_binary(multiplier: u32, increment: u32, mask: u32, outputs: &mut [u64]) {
    leapfrog(outputs, |u| (times(u, multiplier) + u64::from(increment)) & u64::from(mask));
}

/// Shoup's method: with a/m and c/m in 32-bit fixed point, the quotient is at most one too small.
#[multiversion(targets("x86_64+avx2"))]
fn narrow_modulus(multiplier: u32, increment: u32, modulus: u32, outputs: &mut [u64]) {
    let over_modulus = |n: u32| ((u64::from(n) << 32) / u64::from(modulus)) as u32;
    let (multiplier_over_m, increment_over_m) = (over_modulus(multiplier), over_modulus(increment));
    leapfrog(outputs, |u| {
        let quotient = (times(u, multiplier_over_m) + u64::from(increment_over_m)) >> 32;
        let sum = times(u, multiplier) + u64::from(increment);
        let rest = sum.wrapping_sub(times(quotient, modulus)) as i64;
        (if rest >= i64::from(modulus) { rest - i64::from(modulus) } else { rest }) as u64
    });
}
