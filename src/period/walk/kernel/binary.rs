//! Kernels for binary words, which hold only the top of each word in a lane.
//!
//! Low bits never depend on high ones. So if the lanes start a whole period of the low bits apart, those bits are the
//! same in all of them for ever. They are stepped once, and their carry is added to the top 16 or 32 bits in every
//! lane.
//!
//! A word is left-justified in 64 bits, with the anchor taken off it. So meeting the anchor is meeting zero, and the
//! tops need be looked at only when the shared part is zero.

use fearless_simd::prelude::*;

use super::{LANES, Marks, Terms};

/// The top of a word.
pub(super) trait Top: SimdIntElement + Into<u64> {
    const WIDTH: u32 = 8 * size_of::<Self>() as u32;
    /// The bits below it.
    const SHARED: u64 = u64::MAX >> Self::WIDTH;

    fn low_bits(value: u64) -> Self;

    #[inline(always)]
    fn of(word: u64) -> Self {
        Self::low_bits(word >> (u64::BITS - Self::WIDTH))
    }
}

impl Top for u16 {
    #[inline(always)]
    fn low_bits(value: u64) -> Self {
        value as Self
    }
}

impl Top for u32 {
    #[inline(always)]
    fn low_bits(value: u64) -> Self {
        value as Self
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Congruential { multiplier: u64, increment: u64 },
    Fibonacci,
}

/// How words are held.
#[derive(Clone, Copy)]
pub(super) struct Justified {
    /// The bits that a word lacks of 64.
    pub(super) shift: u32,
    pub(super) anchor: u64,
}

impl Justified {
    /// The top of one term in every lane, and the part that they share with the first.
    #[inline(always)]
    fn split<T: Top>(self, lanes: &[Terms; LANES], term: usize) -> ([T; LANES], u64) {
        let held = |terms: &Terms| terms[term].wrapping_sub(self.anchor) << self.shift;
        (lanes.each_ref().map(|terms| T::of(held(terms))), held(&lanes[0]) & T::SHARED)
    }

    #[inline(always)]
    fn join<T: Top>(self, tops: [T; LANES], shared: u64, lanes: &mut [Terms; LANES], term: usize) {
        for (terms, top) in lanes.iter_mut().zip(tops) {
            let held = top.into() << (u64::BITS - T::WIDTH) | shared;
            terms[term] = held.wrapping_add(self.anchor << self.shift) >> self.shift;
        }
    }
}

/// The lanes must share their low bits.
#[inline(always)]
pub(super) fn run<S: Simd, V: SimdInt<S, Element: Top>>(
    simd: S,
    step: Step,
    form: Justified,
    lanes: &mut [Terms; LANES],
    steps: u64,
) -> Marks {
    // A group of vectors is as many as stay in sixteen registers, or all that there are.
    match step {
        Step::Congruential { multiplier, increment } if 12 * V::LEN <= LANES => {
            congruential::<S, V, 12>(simd, multiplier, increment, form, lanes, steps)
        }
        Step::Congruential { multiplier, increment } => {
            congruential::<S, V, 6>(simd, multiplier, increment, form, lanes, steps)
        }
        Step::Fibonacci => fibonacci::<S, V, 6>(simd, form, lanes, steps),
    }
}

#[inline(always)]
pub(super) fn load<S: Simd, V: SimdBase<S>, const GROUP: usize>(simd: S, elements: &[V::Element]) -> [V; GROUP] {
    let mut group = [V::splat(simd, Default::default()); GROUP];
    for (vector, elements) in group.iter_mut().zip(elements.chunks(V::LEN)) {
        *vector = V::from_slice(simd, elements);
    }
    group
}

#[inline(always)]
pub(super) fn store<S: Simd, V: SimdBase<S>, const GROUP: usize>(group: [V; GROUP], elements: &mut [V::Element]) {
    for (vector, elements) in group.iter().zip(elements.chunks_mut(V::LEN)) {
        vector.store_slice(elements);
    }
}

/// The vectors of a group share one mark for each of their elements, which is a bit of `met`.
#[inline(always)]
pub(super) fn spread<S: Simd, V: SimdBase<S>>(met: u64, marks: &mut [bool]) {
    for (lane, mark) in marks.iter_mut().enumerate() {
        *mark = (met >> (lane % V::LEN)) & 1 == 1;
    }
}

/// A bit for each element that is zero in any vector of the group.
#[inline(always)]
fn zeros<S: Simd, V: SimdInt<S>, const GROUP: usize>(simd: S, group: &[V; GROUP]) -> u64 {
    let mut least = group[0];
    for vector in &group[1..] {
        least = least.min(*vector);
    }
    least.simd_eq(V::splat(simd, Default::default())).to_bitmask()
}

#[inline(always)]
fn congruential<S: Simd, V: SimdInt<S, Element: Top>, const GROUP: usize>(
    simd: S,
    multiplier: u64,
    increment: u64,
    form: Justified,
    lanes: &mut [Terms; LANES],
    steps: u64,
) -> Marks {
    // If u' = a·u + c and v = u - anchor, then v' = a·v + (a - 1)·anchor + c.
    let increment = multiplier.wrapping_sub(1).wrapping_mul(form.anchor).wrapping_add(increment) << form.shift;
    let in_every_lane = V::splat(simd, Top::low_bits(multiplier));
    let (mut tops, first_shared) = form.split::<V::Element>(lanes, 1);
    let (mut shared, mut marks) = (first_shared, [false; LANES]);
    for (tops, marks) in tops.chunks_mut(GROUP * V::LEN).zip(marks.chunks_mut(GROUP * V::LEN)) {
        let mut group = load::<S, V, GROUP>(simd, tops);
        let mut met = 0;
        shared = first_shared;
        for _ in 0..steps {
            let sum = shared.wrapping_mul(multiplier).wrapping_add(increment);
            shared = sum & V::Element::SHARED;
            let carry = V::splat(simd, Top::of(sum));
            for top in &mut group {
                *top = *top * in_every_lane + carry;
            }
            if shared == 0 {
                met |= zeros(simd, &group);
            }
        }
        store(group, tops);
        spread::<S, V>(met, marks);
    }
    form.join(tops, shared, lanes, 1);
    marks
}

/// `steps` must be even: the two terms take turns to be replaced.
#[inline(always)]
fn fibonacci<S: Simd, V: SimdInt<S, Element: Top>, const GROUP: usize>(
    simd: S,
    form: Justified,
    lanes: &mut [Terms; LANES],
    steps: u64,
) -> Marks {
    let (mut older_tops, first_older) = form.split::<V::Element>(lanes, 0);
    let (mut newer_tops, first_newer) = form.split::<V::Element>(lanes, 1);
    let (mut shared, mut marks) = ([first_older, first_newer], [false; LANES]);
    let groups = older_tops.chunks_mut(GROUP * V::LEN).zip(newer_tops.chunks_mut(GROUP * V::LEN));
    for ((older_tops, newer_tops), marks) in groups.zip(marks.chunks_mut(GROUP * V::LEN)) {
        let mut older = load::<S, V, GROUP>(simd, older_tops);
        let mut newer = load::<S, V, GROUP>(simd, newer_tops);
        let mut met = 0;
        shared = [first_older, first_newer];
        for _ in 0..steps / 2 {
            shared[0] = add_terms(simd, &mut older, &newer, shared, form, &mut met);
            shared[1] = add_terms(simd, &mut newer, &older, shared, form, &mut met);
        }
        store(older, older_tops);
        store(newer, newer_tops);
        spread::<S, V>(met, marks);
    }
    form.join(older_tops, shared[0], lanes, 0);
    form.join(newer_tops, shared[1], lanes, 1);
    marks
}

/// Adds `other` to `replaced`, and gives the shared part of the sum. `shared` is that of both.
#[inline(always)]
fn add_terms<S: Simd, V: SimdInt<S, Element: Top>, const GROUP: usize>(
    simd: S,
    replaced: &mut [V; GROUP],
    other: &[V; GROUP],
    shared: [u64; 2],
    form: Justified,
    met: &mut u64,
) -> u64 {
    // Each term lacks the anchor, and their sum must lack it only once.
    let sum = (shared[0] + shared[1]).wrapping_add(form.anchor << form.shift);
    let carry = V::splat(simd, Top::of(sum));
    for (replaced, other) in replaced.iter_mut().zip(other) {
        *replaced = *replaced + carry + *other;
    }
    if sum & V::Element::SHARED == 0 {
        *met |= zeros(simd, replaced);
    }
    sum & V::Element::SHARED
}
