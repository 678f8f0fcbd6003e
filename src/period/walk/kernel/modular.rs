//! Kernels for a congruential step on any other modulus, with no division.

use fearless_simd::prelude::*;

use super::binary::{load, spread, store};
use super::{LANES, Marks, Terms};
use crate::vector::Vectors;

/// The largest modulus for which the error bounds in doubles hold.
const MOST_IN_DOUBLES: u64 = 1 << 50;
/// The largest of all: twice a residue must fit in 64 bits.
pub(super) const MOST_MODULUS: u64 = 1 << 63;
/// The vectors that stay in registers, which are enough to hide the latency of a step.
const GROUP: usize = 8;

/// u' = multiplier·u + increment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) modulus: u64,
    pub(super) multiplier: u64,
    pub(super) increment: u64,
}

/// The same for v = u - origin, as whole numbers in doubles, each within half the modulus from zero.
#[derive(Clone, Copy)]
struct InDoubles {
    multiplier: f64,
    increment: f64,
    modulus: f64,
    /// The v that stands for the anchor.
    watched: f64,
}

impl Step {
    fn centred(self, number: i128) -> f64 {
        let modulus = i128::from(self.modulus);
        ((number + modulus / 2).rem_euclid(modulus) - modulus / 2) as f64
    }

    /// Whether a product may pass the 53 bits of a double. Unfused, the multiple of the modulus is a product too.
    fn is_rounded(self, is_fused: bool) -> bool {
        let factor = self.centred(self.multiplier.into()).abs() + if is_fused { 1.0 } else { 3.0 };
        factor * (self.modulus / 2 + 4) as f64 > 2f64.powi(f64::MANTISSA_DIGITS as i32) - 4.0
    }

    pub(super) fn suits_doubles(self, vectors: Vectors) -> bool {
        (16..=MOST_IN_DOUBLES).contains(&self.modulus) && (vectors.can_fuse() || !self.is_rounded(false))
    }
}

/// Integers in doubles, exactly. A state is kept within 0.7 of the modulus from zero, so a number within a quarter
/// of the modulus from zero has only one form. Such an anchor is watched as it is, if that spares an increment.
#[inline(always)]
pub(super) fn in_doubles<S: Simd>(simd: S, step: Step, anchor: u64, lanes: &mut [Terms; LANES], steps: u64) -> Marks {
    let is_watched_as_it_is = step.increment == 0 && 4.0 * step.centred(anchor.into()).abs() < step.modulus as f64;
    let origin = if is_watched_as_it_is { 0 } else { i128::from(anchor) };
    let moved = InDoubles {
        multiplier: step.centred(step.multiplier.into()),
        increment: step.centred((i128::from(step.multiplier) - 1) * origin + i128::from(step.increment)),
        modulus: step.modulus as f64,
        watched: step.centred(i128::from(anchor) - origin),
    };
    let mut states = lanes.map(|[_, newest]| step.centred(i128::from(newest) - origin));
    let marks = match (step.is_rounded(true), moved.increment != 0.0) {
        (false, false) => steps_in_doubles::<S, false, false>(simd, moved, &mut states, steps),
        (false, true) => steps_in_doubles::<S, false, true>(simd, moved, &mut states, steps),
        (true, false) => steps_in_doubles::<S, true, false>(simd, moved, &mut states, steps),
        (true, true) => steps_in_doubles::<S, true, true>(simd, moved, &mut states, steps),
    };
    for ([_, newest], state) in lanes.iter_mut().zip(states) {
        *newest = (i128::from(state as i64) + origin).rem_euclid(step.modulus.into()) as u64;
    }
    marks
}

/// `ROUNDED` is for a product that passes 53 bits: a second fused multiply gets back what rounding took. `MIXED` is for
/// an increment that is not 0.
#[inline(always)]
fn steps_in_doubles<S: Simd, const ROUNDED: bool, const MIXED: bool>(
    simd: S,
    step: InDoubles,
    states: &mut [f64; LANES],
    steps: u64,
) -> Marks {
    /// A sum with this has no room for a fraction.
    const NO_FRACTION: f64 = (3u64 << 51) as f64;
    let a = S::f64s::splat(simd, step.multiplier);
    let c = S::f64s::splat(simd, step.increment);
    let minus_m = S::f64s::splat(simd, -step.modulus);
    let a_over_m = S::f64s::splat(simd, step.multiplier / step.modulus);
    let c_over_m = S::f64s::splat(simd, step.increment / step.modulus);
    let watched = S::f64s::splat(simd, step.watched);
    // What cannot fuse may have no instruction to round, either.
    let can_round = Vectors::of(simd).can_fuse();

    let (mut marks, in_a_group) = ([false; LANES], GROUP * S::f64s::LEN);
    for (states, marks) in states.chunks_mut(in_a_group).zip(marks.chunks_mut(in_a_group)) {
        let mut group = load::<S, S::f64s, GROUP>(simd, states);
        let mut met = S::mask64s::splat(simd, false);
        for _ in 0..steps {
            for v in &mut group {
                let sum_over_m = if MIXED { v.mul_add(a_over_m, c_over_m) } else { *v * a_over_m };
                let quotient =
                    if can_round { sum_over_m.round_ties_even() } else { (sum_over_m + NO_FRACTION) - NO_FRACTION };
                *v = if ROUNDED {
                    let product = *v * a;
                    let rounded_off = v.mul_sub(a, product);
                    quotient.mul_add(minus_m, product) + if MIXED { rounded_off + c } else { rounded_off }
                } else {
                    quotient.mul_add(minus_m, if MIXED { v.mul_add(a, c) } else { *v * a })
                };
                met |= v.simd_eq(watched);
            }
        }
        store(group, states);
        spread::<S, S::f64s>(met.to_bitmask(), marks);
    }
    marks
}

/// In the host's integers, a few lanes at a time. The multiplier over the modulus, as a fraction of 64 bits, gives a
/// product's quotient or one less. This is Shoup's method.
pub(super) fn in_integers(step: Step, anchor: u64, lanes: &mut [Terms; LANES], steps: u64) -> Marks {
    const FEW: usize = 4;
    let Step { modulus, multiplier, increment } = step;
    let fraction = (u128::from(multiplier) << u64::BITS) / u128::from(modulus);
    let reduced = |sum: u64| sum.min(sum.wrapping_sub(modulus));
    let mut marks = [false; LANES];
    for (lanes, marks) in lanes.as_chunks_mut::<FEW>().0.iter_mut().zip(marks.chunks_mut(FEW)) {
        let mut states = lanes.map(|[_, newest]| newest);
        for _ in 0..steps {
            for (state, mark) in states.iter_mut().zip(&mut *marks) {
                let quotient = ((u128::from(*state) * u128::from(fraction as u64)) >> u64::BITS) as u64;
                let product = reduced(state.wrapping_mul(multiplier).wrapping_sub(quotient.wrapping_mul(modulus)));
                *state = if increment == 0 { product } else { reduced(product + increment) };
                if *state == anchor {
                    *mark = true;
                }
            }
        }
        lanes.iter_mut().zip(states).for_each(|([_, newest], state)| *newest = state);
    }
    marks
}
