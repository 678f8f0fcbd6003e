//! Lanes that are tuned for a congruential or a Fibonacci step, and keep their states in registers.
//!
//! Each kernel is written once, for vectors of any width. It marks the lanes whose newest term was ever the anchor's.

mod binary;
mod modular;

use fearless_simd::{Simd, dispatch};
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::abreast::{Abreast, Pace, State};
use crate::algebra::Form;
use crate::vector::Vectors;
use crate::word::low_u64;
use binary::Justified;

/// Every group of vectors, at every width, goes evenly into this.
const LANES: usize = 192;

/// A lane's two latest terms, oldest first. A congruential lane uses only the second.
type Terms = [u64; 2];
type Marks = [bool; LANES];

#[derive(Clone, Copy, Debug)]
enum Kernel {
    /// A lane holds the top `held` of the word's `bits`.
    Binary {
        step: binary::Step,
        bits: u32,
        held: u32,
    },
    Doubles(modular::Step),
    Integers(modular::Step),
}

#[derive(Clone)]
pub(super) struct Tuned {
    kernel: Kernel,
    vectors: Vectors,
    grain: u64,
    anchor: Vec<u64>,
    lanes: [Terms; LANES],
}

impl Tuned {
    /// Each kernel that suits a form that stands at its anchor, fastest first.
    pub(super) fn for_form(form: &Form, vectors: Vectors) -> impl Iterator<Item = Self> {
        let anchor: Vec<u64> = form.state().iter().map(low_u64).collect();
        kernels(form, vectors).into_iter().filter_map(move |kernel| {
            let grain = kernel.grain(form)?;
            Some(Self { kernel, vectors, grain, anchor: anchor.clone(), lanes: [[0; 2]; LANES] })
        })
    }

    /// Where a state lies among a lane's terms.
    fn first_term(&self) -> usize {
        2 - self.anchor.len()
    }
}

fn kernels(form: &Form, vectors: Vectors) -> Vec<Kernel> {
    let binary = |step, bits: Option<u32>| match bits {
        Some(bits @ ..=64) => [u16::BITS, u32::BITS].map(|held| Kernel::Binary { step, bits, held }).to_vec(),
        _ => Vec::new(),
    };
    match form {
        Form::Affine(lcg) => {
            let (multiplier, increment) = (low_u64(&lcg.multiplier), low_u64(&lcg.increment));
            let mut kernels = binary(binary::Step::Congruential { multiplier, increment }, lcg.size.bits());
            let modulus = lcg.size.modulus().to_u64().filter(|&modulus| modulus <= modular::MOST_MODULUS);
            if let Some(modulus) = modulus.filter(|_| kernels.is_empty()) {
                let step = modular::Step { modulus, multiplier, increment };
                kernels.extend(step.suits_doubles(vectors).then_some(Kernel::Doubles(step)));
                kernels.push(Kernel::Integers(step));
            }
            kernels
        }
        Form::Recurrence(terms) if terms.is_fibonacci() => binary(binary::Step::Fibonacci, terms.size.bits()),
        _ => Vec::new(),
    }
}

impl Kernel {
    /// For a binary kernel, an even number of steps after which the bits that the lanes share are as they were. `None`
    /// if that is too many for a stretch.
    fn grain(self, form: &Form) -> Option<u64> {
        let Self::Binary { step, bits, held } = self else { return Some(1) };
        let shortest: u64 = if matches!(step, binary::Step::Fibonacci) { 3 << 9 } else { 1 << 10 };
        let doublings = if held == u16::BITS { 10 } else { 13 };
        let mask = (1 << bits.saturating_sub(held)) - 1;
        let shared = |form: &Form| Vec::from_iter(form.state().iter().map(|term| low_u64(term) & mask));
        let repeats = |steps: &u64| {
            form.after(&(*steps).into()).ok().flatten().is_some_and(|later| shared(&later) == shared(form))
        };
        (0..=doublings).map(|doubled| shortest << doubled).find(repeats)
    }

    #[inline(always)]
    fn run<S: Simd>(self, simd: S, anchor: u64, lanes: &mut [Terms; LANES], steps: u64) -> Marks {
        match self {
            Self::Binary { step, bits, held } => {
                let form = Justified { shift: u64::BITS - bits, anchor };
                if held == u16::BITS {
                    binary::run::<S, S::u16s>(simd, step, form, lanes, steps)
                } else {
                    binary::run::<S, S::u32s>(simd, step, form, lanes, steps)
                }
            }
            Self::Doubles(step) => modular::in_doubles(simd, step, anchor, lanes, steps),
            Self::Integers(step) => modular::in_integers(step, anchor, lanes, steps),
        }
    }
}

impl Abreast for Tuned {
    fn pace(&self) -> Pace {
        let stretch = match self.kernel {
            Kernel::Binary { .. } => 1 << 24,
            Kernel::Doubles(_) => 1 << 21,
            Kernel::Integers(_) => 1 << 19,
        };
        Pace { lanes: LANES, grain: self.grain, stretch }
    }

    fn put(&mut self, lane: usize, state: &[BigUint]) {
        let first = self.first_term();
        self.lanes[lane][first..].iter_mut().zip(state).for_each(|(term, value)| *term = low_u64(value));
    }

    fn state(&self, lane: usize) -> State {
        self.lanes[lane][self.first_term()..].iter().map(|&term| term.into()).collect()
    }

    fn advance(&mut self, steps: u64) -> Vec<usize> {
        let (kernel, anchor, lanes) = (self.kernel, self.anchor[self.anchor.len() - 1], &mut self.lanes);
        let marks = dispatch!(self.vectors.level(), simd => kernel.run(simd, anchor, lanes, steps));
        (0..LANES).filter(|&lane| marks[lane]).collect()
    }

    fn duplicate(&self) -> Box<dyn Abreast> {
        Box::new(self.clone())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::algebra::Affine;
    use crate::generator::{AnyGenerator, Fibonacci};
    use crate::period::walk::abreast::tests::agrees;
    use crate::word::{Binary64, WordSize};

    /// Every kernel, at every width that this processor has, with the anchor planted at one step of one lane.
    fn all_agree(generator: &AnyGenerator, spacing: u64, planted: (usize, usize)) -> usize {
        let mut kernels_run = 0;
        for vectors in Vectors::all() {
            for kernel in kernels(generator.form().unwrap(), vectors) {
                let tuned = |anchor: &AnyGenerator| {
                    let anchor = anchor.state().unwrap().words.iter().map(low_u64).collect();
                    Box::new(Tuned { kernel, vectors, grain: 1, anchor, lanes: [[0; 2]; LANES] }) as Box<dyn Abreast>
                };
                agrees(generator, &tuned, spacing, planted);
                kernels_run += 1;
            }
        }
        kernels_run
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 60, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn binary_kernels_equal_the_word_path(bits in 1..=64u32, [a, c, seed]: [u64; 3], planted in (0..LANES, 0..50usize)) {
            let lcg = AnyGenerator::congruential(&Affine::new(&WordSize::positional(2, bits), a, c, seed));
            let fibonacci = AnyGenerator::of(Fibonacci::new(Binary64::of(bits, c), Binary64::of(bits, seed)));
            for (generator, spacing) in [(lcg, 1 << 48), (fibonacci, 3 << 47)] {
                prop_assert_eq!(all_agree(&generator, spacing, planted), 2 * Vectors::all().len());
            }
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 200, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn modular_kernels_equal_the_word_path(
            modulus in prop_oneof![3..1000u64, 1000..1u64 << 34, 1u64 << 49..1 << 50, 1u64 << 62..1 << 63, Just(10u64.pow(10))],
            shift in 0..64u32,
            mixed: bool,
            [a, c, seed]: [u64; 3],
            planted in (0..LANES, 0..50usize),
        ) {
            let lcg = Affine::new(&WordSize::of(modulus.into()), a >> shift, c * u64::from(mixed), seed);
            prop_assert!(all_agree(&AnyGenerator::congruential(&lcg), 1 << 32, planted) >= Vectors::all().len());
        }
    }
}
