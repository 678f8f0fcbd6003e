//! Tuned loops for filling a buffer, each tested equal to stepping by [`Word`].
//!
//! They are plain loops that the compiler vectorises; the widest instructions are chosen at run time.

use multiversion::multiversion;

use super::Affine;
use crate::word::Word;

/// Each output is made from the one this far back, so that many multiplications can overlap.
pub(super) const LANES: usize = 32;

/// Fills `outputs` from its first [`LANES`] values; `leap` is that many steps, on a word of up to 64 bits.
pub(super) fn continue_congruential<W: Word>(leap: &Affine<W>, outputs: &mut [u64]) {
    let (a, c) = (leap.multiplier.low_u64(), leap.increment.low_u64());
    let largest = leap.multiplier.with_u64(0).complement().low_u64();
    match (u32::try_from(largest), largest & largest.wrapping_add(1) == 0) {
        (Ok(mask), true) => narrow_binary(a as u32, c as u32, mask, outputs),
        (Ok(largest), false) => narrow_modulus(a as u32, c as u32, largest + 1, outputs),
        _ => leapfrog(outputs, |u| leap.apply(&leap.multiplier.with_u64(u)).low_u64()),
    }
}

#[inline(always)]
fn leapfrog(outputs: &mut [u64], leap: impl Fn(u64) -> u64) {
    for i in LANES..outputs.len() {
        outputs[i] = leap(outputs[i - LANES]);
    }
}

#[inline(always)]
fn times(u: u64, factor: u32) -> u64 {
    u64::from(u as u32) * u64::from(factor)
}

#[multiversion(targets("x86_64+avx2"))]
fn narrow_binary(a: u32, c: u32, mask: u32, outputs: &mut [u64]) {
    leapfrog(outputs, |u| (times(u, a) + u64::from(c)) & u64::from(mask));
}

/// Shoup's method: with a/m and c/m in 32-bit fixed point, the quotient is at most one too small.
#[multiversion(targets("x86_64+avx2"))]
fn narrow_modulus(a: u32, c: u32, modulus: u32, outputs: &mut [u64]) {
    let [a_over_m, c_over_m] = [a, c].map(|n| ((u64::from(n) << 32) / u64::from(modulus)) as u32);
    leapfrog(outputs, |u| {
        let quotient = (times(u, a_over_m) + u64::from(c_over_m)) >> 32;
        let rest = (times(u, a) + u64::from(c)).wrapping_sub(times(quotient, modulus)) as i64;
        (if rest >= i64::from(modulus) { rest - i64::from(modulus) } else { rest }) as u64
    });
}

/// Fills `terms` from its first 97 with x(n) = x(n-97) - x(n-33) modulo 2^24, and gives each new term less the
/// matching term of the arithmetic sequence. `lanes` holds the next [`LANES`] of those, and `leap` their stride.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn continue_uni(terms: &mut [u32], lanes: &mut [u32; LANES], leap: u32, modulus: u32, outputs: &mut [u64]) {
    const MASK: u32 = (1 << 24) - 1;
    for (block, outputs) in outputs.chunks_exact_mut(LANES).enumerate() {
        let (old, new) = terms[block * LANES..][..97 + LANES].split_at_mut(97);
        for i in 0..LANES {
            new[i] = old[i].wrapping_sub(old[i + 64]) & MASK;
            outputs[i] = u64::from(new[i].wrapping_sub(lanes[i]) & MASK);
            let lower = lanes[i].wrapping_sub(leap);
            lanes[i] = lower.min(lower.wrapping_add(modulus));
        }
    }
}
