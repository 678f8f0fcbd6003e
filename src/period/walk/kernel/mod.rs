//! Which vector kernel suits a generator on this processor.

#[cfg(target_arch = "x86_64")]
mod avx2;

use num_traits::ToPrimitive;

use crate::algebra::Affine;
use crate::word::{WordSize, low_u64};

/// The stretches that are walked side by side.
pub(super) const LANES: usize = 96;
/// The largest modulus for which the double-precision kernel's error bounds hold.
const MAX_FLOAT_MODULUS: u64 = 1 << 50;

/// Whether this processor has the instructions that the kernels use.
pub(crate) fn has_vector_kernels() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// A tuned step. A lane's state is its two latest terms, oldest first; a congruential lane uses only the second.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub(super) enum Kernel {
    Binary { bits: u32, multiplier: u64, increment: u64 },
    Float { modulus: u64, multiplier: u64, increment: u64 },
    Fibonacci { bits: u32 },
}

impl Kernel {
    pub(super) fn congruential(lcg: &Affine) -> Option<Self> {
        if !has_vector_kernels() {
            return None;
        }
        let (multiplier, increment) = (low_u64(&lcg.multiplier), low_u64(&lcg.increment));
        match (lcg.size.bits(), lcg.size.modulus().to_u64()) {
            (Some(bits @ ..=64), _) => Some(Self::Binary { bits, multiplier, increment }),
            (_, Some(modulus @ 16..=MAX_FLOAT_MODULUS)) => Some(Self::Float { modulus, multiplier, increment }),
            _ => None,
        }
    }

    pub(super) fn fibonacci(size: &WordSize) -> Option<Self> {
        size.bits().filter(|&bits| bits <= 64 && has_vector_kernels()).map(|bits| Self::Fibonacci { bits })
    }

    /// The length of a stretch. The binary kernels need one after which all but the top 32 bits are as they were.
    pub(super) fn stretch(self, start: [u64; 2], after: impl Fn(u64) -> [u64; 2]) -> Option<u64> {
        let (shortest, bits) = match self {
            Self::Float { .. } => return Some(1 << 14),
            Self::Binary { bits, .. } => (1 << 15, bits),
            Self::Fibonacci { bits } => (3 << 14, bits),
        };
        let low = |state: [u64; 2]| state.map(|word| word & ((1 << bits.saturating_sub(32)) - 1));
        (0..8).map(|doublings| shortest << doublings).find(|&steps| low(after(steps)) == low(start))
    }

    /// Takes `steps` steps in every lane, and marks each lane whose newest term was ever `anchor`, with a few others.
    /// `None`, with the lanes untouched, if they do not suit the kernel.
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub(super) fn run(self, lanes: &mut [[u64; 2]; LANES], anchor: u64, steps: u64) -> Option<[bool; LANES]> {
        #[cfg(target_arch = "x86_64")]
        return avx2::run(self, lanes, anchor, steps);
        #[cfg(not(target_arch = "x86_64"))]
        None
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use proptest::prelude::*;

    use super::*;
    use crate::generator::{Fibonacci, Recipe};
    use crate::word::Binary64;

    /// Runs the kernel beside the `Word` path, with the anchor planted at one step of one lane.
    fn agrees(kernel: Option<Kernel>, recipe: &Recipe, spacing: u64, (lane, step): (usize, usize)) {
        const STEPS: usize = 50;
        let Some(kernel) = kernel else { return assert!(!has_vector_kernels()) };
        let paths: Vec<Vec<u64>> = (0..LANES as u64)
            .map(|lane| {
                let start = recipe.skipping(&(BigInt::from(lane) * spacing + 64)).unwrap();
                start.stream().unwrap().take(STEPS + 2).map(|word| low_u64(&word)).collect()
            })
            .collect();
        let mut lanes = std::array::from_fn(|lane| [paths[lane][0], paths[lane][1]]);
        let suspects = kernel.run(&mut lanes, paths[lane][2 + step], STEPS as u64).unwrap();
        assert!(suspects[lane]);
        for (state, path) in lanes.iter().zip(&paths) {
            assert_eq!(state[1], path[STEPS + 1]);
            assert!(recipe.affine().is_some() || state[0] == path[STEPS]);
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 200, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn binary_kernels_equal_the_word_path(bits in 1..=64u32, [a, c, seed]: [u64; 3], planted in (0..LANES, 0..50usize)) {
            let size = WordSize::positional(2, bits);
            let lcg = Affine::new(&size, a, c, seed);
            agrees(Kernel::congruential(&lcg), &Recipe::from(&lcg), 1 << 32, planted);
            let fibonacci = Fibonacci::new(Binary64::of(bits, c), Binary64::of(bits, seed));
            agrees(Kernel::fibonacci(&size), &Recipe::of(fibonacci), 3 << 31, planted);
        }

        #[test]
        fn float_kernels_equal_the_word_path(
            modulus in prop_oneof![17..1000u64, 1000..1u64 << 34, (1u64 << 49)..MAX_FLOAT_MODULUS, Just(10u64.pow(10))],
            shift in 0..64u32,
            mixed: bool,
            [a, c, seed]: [u64; 3],
            planted in (0..LANES, 0..50usize),
        ) {
            let lcg = Affine::new(&WordSize::of(modulus.into()), a >> shift, c * u64::from(mixed), seed);
            agrees(Kernel::congruential(&lcg), &Recipe::from(&lcg), 1 << 32, planted);
        }
    }
}
