//! The walk's inner loops, for AVX2 with FMA.
//!
//! A kernel steps v = u - anchor in place of u, so that meeting the anchor is meeting zero, and one register watches
//! many lanes for it. The lanes that it marks are walked again by `Word`.
//!
//! The binary kernels hold the top 32 bits of each left-justified word in a lane. The bits below are the same in
//! all lanes, which is checked, so they are stepped once and their carry is added to every lane.

#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::array::from_fn;

use super::{Kernel, LANES, has_vector_kernels};

const LOW_HALF: u64 = u32::MAX as u64;

type States = [[u64; 2]; LANES];

pub(super) fn run(kernel: Kernel, lanes: &mut States, anchor: u64, steps: u64) -> Option<[bool; LANES]> {
    if !has_vector_kernels() {
        return None;
    }
    // SAFETY: the processor has just been seen to have AVX2 and FMA, which is all that these functions require.
    unsafe {
        match kernel {
            Kernel::Binary { bits, multiplier, increment } => {
                binary(64 - bits, multiplier, increment, lanes, anchor, steps)
            }
            Kernel::Fibonacci { bits } => fibonacci(64 - bits, lanes, anchor, steps),
            Kernel::Float { modulus, multiplier, increment } => {
                Some(float(modulus, multiplier, increment, lanes, anchor, steps))
            }
        }
    }
}

/// One term of every lane: the top halves, and the low half that they share.
struct Halves {
    high: [u32; LANES],
    low: u64,
}

impl Halves {
    fn of(lanes: &States, term: usize, anchor: u64, shift: u32) -> Option<Self> {
        let justified = lanes.map(|state| state[term].wrapping_sub(anchor) << shift);
        let low = justified[0] & LOW_HALF;
        justified.iter().all(|v| v & LOW_HALF == low).then(|| Self { high: justified.map(|v| (v >> 32) as u32), low })
    }

    fn store(&self, lanes: &mut States, term: usize, anchor: u64, shift: u32) {
        for (state, high) in lanes.iter_mut().zip(self.high) {
            state[term] = (u64::from(high) << 32 | self.low).wrapping_add(anchor << shift) >> shift;
        }
    }
}

/// Lane i is element i mod 8 of its vector.
fn zeros(least: __m256i) -> [bool; LANES] {
    let least: [u32; 8] = bytemuck::cast(least);
    from_fn(|lane| least[lane % 8] == 0)
}

#[target_feature(enable = "avx2")]
fn binary(shift: u32, a: u64, c: u64, lanes: &mut States, anchor: u64, steps: u64) -> Option<[bool; LANES]> {
    let Halves { high, mut low } = Halves::of(lanes, 1, anchor, shift)?;
    // If u' = a·u + c, then v' = a·v + (a - 1)·anchor + c.
    let increment = a.wrapping_sub(1).wrapping_mul(anchor).wrapping_add(c) << shift;
    let mut high: [__m256i; LANES / 8] = bytemuck::cast(high);
    let multiplier = _mm256_set1_epi32(a as i32);
    let mut least = _mm256_set1_epi32(-1);
    for _ in 0..steps {
        let sum = low.wrapping_mul(a).wrapping_add(increment);
        low = sum & LOW_HALF;
        let carry = _mm256_set1_epi32((sum >> 32) as i32);
        for [first, second] in high.as_chunks_mut().0 {
            *first = _mm256_add_epi32(_mm256_mullo_epi32(*first, multiplier), carry);
            *second = _mm256_add_epi32(_mm256_mullo_epi32(*second, multiplier), carry);
            least = _mm256_min_epu32(least, _mm256_min_epu32(*first, *second));
        }
    }
    Halves { high: bytemuck::cast(high), low }.store(lanes, 1, anchor, shift);
    Some(zeros(least))
}

/// `steps` must be even: the two terms take turns to be replaced.
#[target_feature(enable = "avx2")]
fn fibonacci(shift: u32, lanes: &mut States, anchor: u64, steps: u64) -> Option<[bool; LANES]> {
    let terms = [Halves::of(lanes, 0, anchor, shift)?, Halves::of(lanes, 1, anchor, shift)?];
    // Half the lanes at a time is what the sixteen registers hold.
    let mut highs: [[[__m256i; LANES / 16]; 2]; 2] = terms.each_ref().map(|term| bytemuck::cast(term.high));
    let mut lows = [0; 2];
    let mut least = _mm256_set1_epi32(-1);
    let [olders, newers] = &mut highs;
    for (kept_older, kept_newer) in olders.iter_mut().zip(newers) {
        let (mut older, mut newer) = (*kept_older, *kept_newer);
        lows = [terms[0].low, terms[1].low];
        let mut step = |replaced: &mut [__m256i; LANES / 16], other: &[__m256i; LANES / 16], term: usize| {
            let sum = (lows[0] + lows[1]).wrapping_add(anchor << shift);
            lows[term] = sum & LOW_HALF;
            let carry = _mm256_set1_epi32((sum >> 32) as i32);
            for (replaced, other) in replaced.iter_mut().zip(other) {
                *replaced = _mm256_add_epi32(_mm256_add_epi32(*replaced, carry), *other);
            }
            for [first, second] in replaced.as_chunks().0 {
                least = _mm256_min_epu32(least, _mm256_min_epu32(*first, *second));
            }
        };
        for _ in 0..steps / 2 {
            step(&mut older, &newer, 0);
            step(&mut newer, &older, 1);
        }
        *kept_older = older;
        *kept_newer = newer;
    }
    for term in 0..2 {
        Halves { high: bytemuck::cast(highs[term]), low: lows[term] }.store(lanes, term, anchor, shift);
    }
    Some(zeros(least))
}

/// The vectors that stay in registers, which are enough to hide the latency of a step.
const GROUP: usize = 8;
const DOUBLES_IN_A_VECTOR: usize = 4;
const GROUPS: usize = LANES / DOUBLES_IN_A_VECTOR / GROUP;

/// The step v' = multiplier·v + increment, as whole numbers in doubles, each within half the modulus from zero.
#[derive(Clone, Copy)]
struct FloatStep {
    multiplier: f64,
    increment: f64,
    modulus: f64,
    /// The v that stands for the anchor.
    watched: f64,
}

/// Integers in doubles, exactly. A state is kept within 0.7 of the modulus from zero, so a number within a quarter
/// of the modulus from zero has only one form. Such an anchor is watched as it is, if that spares an increment.
#[target_feature(enable = "avx2,fma")]
fn float(modulus: u64, multiplier: u64, increment: u64, lanes: &mut States, anchor: u64, steps: u64) -> [bool; LANES] {
    let m = i128::from(modulus);
    let centred = |n: i128| ((n + m / 2).rem_euclid(m) - m / 2) as f64;
    let is_watched_as_it_is = increment == 0 && 4.0 * centred(anchor.into()).abs() < modulus as f64;
    // The kernel steps v = u - origin.
    let origin = if is_watched_as_it_is { 0 } else { i128::from(anchor) };
    let step = FloatStep {
        multiplier: centred(multiplier.into()),
        increment: centred((i128::from(multiplier) - 1) * origin + i128::from(increment)),
        modulus: modulus as f64,
        watched: centred(i128::from(anchor) - origin),
    };
    let largest_product = (step.multiplier.abs() + 1.0) * (modulus / 2 + 4) as f64;
    let is_rounded = largest_product > 2f64.powi(f64::MANTISSA_DIGITS as i32) - 4.0;
    let is_mixed = step.increment != 0.0;

    let mut states = bytemuck::cast(lanes.map(|[_, newest]| centred(i128::from(newest) - origin)));
    let met = match (is_rounded, is_mixed) {
        (false, false) => float_steps::<false, false>(step, &mut states, steps),
        (false, true) => float_steps::<false, true>(step, &mut states, steps),
        (true, false) => float_steps::<true, false>(step, &mut states, steps),
        (true, true) => float_steps::<true, true>(step, &mut states, steps),
    };
    for ([_, newest], v) in lanes.iter_mut().zip(bytemuck::cast::<_, [f64; LANES]>(states)) {
        *newest = (v as i128 + origin).rem_euclid(m) as u64;
    }
    // The vectors of a group share one mark for each of their elements.
    let marks: [[u64; DOUBLES_IN_A_VECTOR]; GROUPS] = bytemuck::cast(met);
    from_fn(|lane| marks[lane / DOUBLES_IN_A_VECTOR / GROUP][lane % DOUBLES_IN_A_VECTOR] != 0)
}

/// `ROUNDED` is for a product that passes 53 bits: a second fused multiply gets back what rounding took. `MIXED` is for
/// an increment that is not 0.
#[target_feature(enable = "avx2,fma")]
fn float_steps<const ROUNDED: bool, const MIXED: bool>(
    step: FloatStep,
    states: &mut [[__m256d; GROUP]; GROUPS],
    steps: u64,
) -> [__m256d; GROUPS] {
    const TO_NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;
    let a = _mm256_set1_pd(step.multiplier);
    let c = _mm256_set1_pd(step.increment);
    let m = _mm256_set1_pd(step.modulus);
    let a_over_m = _mm256_set1_pd(step.multiplier / step.modulus);
    let c_over_m = _mm256_set1_pd(step.increment / step.modulus);
    let watched = _mm256_set1_pd(step.watched);
    let next = |v: __m256d| {
        let sum_over_m = if MIXED { _mm256_fmadd_pd(v, a_over_m, c_over_m) } else { _mm256_mul_pd(v, a_over_m) };
        let quotient = _mm256_round_pd::<TO_NEAREST>(sum_over_m);
        if !ROUNDED {
            let sum = if MIXED { _mm256_fmadd_pd(v, a, c) } else { _mm256_mul_pd(v, a) };
            return _mm256_fnmadd_pd(quotient, m, sum);
        }
        let product = _mm256_mul_pd(v, a);
        let remainder = _mm256_fnmadd_pd(quotient, m, product);
        let rounded_off = _mm256_fmsub_pd(v, a, product);
        let left_out = if MIXED { _mm256_add_pd(rounded_off, c) } else { rounded_off };
        _mm256_add_pd(remainder, left_out)
    };
    states.each_mut().map(|group| {
        let mut in_registers = *group;
        let mut met = _mm256_setzero_pd();
        for _ in 0..steps {
            for v in &mut in_registers {
                *v = next(*v);
                met = _mm256_or_pd(met, _mm256_cmp_pd::<_CMP_EQ_OQ>(*v, watched));
            }
        }
        *group = in_registers;
        met
    })
}
