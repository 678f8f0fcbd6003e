//! A running generator of any family and width, behind one type.

use std::any::Any;
use std::convert::Infallible;
use std::fmt;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::outputs::BitSource;
use super::recipe::Reduction;
use super::recurrence::Strided;
use super::{Generator, Recipe};
use crate::Result;
use crate::progress::Job;
use crate::word::{Word, WordSize, low_u64, with_word};

/// A [`Generator`] with its word type hidden. Buffers cross this boundary, so inner loops stay monomorphic.
pub(super) trait Engine: Any + Send + Sync {
    fn fill_u64(&mut self, outputs: &mut [u64]);
    fn next_u64(&mut self) -> u64;
    fn next_integer(&mut self) -> BigUint;
    fn discard(&mut self, steps: u64);
    fn never_zero(&self) -> bool;
    fn duplicate(&self) -> Box<dyn Engine>;
    fn equals(&self, other: &dyn Engine) -> bool;
}

impl<G: Generator + Send + Sync + 'static> Engine for G {
    fn fill_u64(&mut self, outputs: &mut [u64]) {
        self.fill(outputs);
    }

    fn next_u64(&mut self) -> u64 {
        self.step().low_u64()
    }

    fn next_integer(&mut self) -> BigUint {
        self.step().to_integer()
    }

    fn discard(&mut self, steps: u64) {
        for _ in 0..steps {
            self.step();
        }
    }

    fn never_zero(&self) -> bool {
        self.skips_zero()
    }

    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }

    fn equals(&self, other: &dyn Engine) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

/// Discards outputs, as a job of its own if they are many.
#[inline]
fn skip(engine: &mut dyn Engine, steps: u64) {
    const MANY: u64 = 1 << 16;
    if steps < MANY {
        return engine.discard(steps);
    }
    Job::start("steps skipped", Some(steps)).in_stretches(steps, |stretch| engine.discard(stretch));
}

/// The endless outputs of a [`Recipe`]: an iterator of integers, a `rand_core` generator, and a bulk source.
pub struct Stream {
    engine: Box<dyn Engine>,
    /// The steps dropped before each output.
    gap: u64,
    /// The generator's word fits in 64 bits.
    narrow: bool,
    /// What the word is divided by, and the modulus of what is kept.
    window: Option<(BigUint, BigUint)>,
    /// With the modulus that it starts from.
    range: Option<(Reduction, BigUint)>,
    size: WordSize,
    bits: BitSource,
}

impl Stream {
    pub(super) fn new(recipe: &Recipe) -> Result<Self> {
        let (mut engine, gap) = match recipe.rule.as_linear().filter(|_| !recipe.every.is_one()) {
            Some(linear) => with_word!(&linear.size, |zero| {
                let (ring, terms) = linear.on(&zero);
                (Box::new(Strided::new(ring, terms, &recipe.every)) as Box<dyn Engine>, 0)
            }),
            None => (recipe.rule.engine()?, low_u64(&recipe.every) - 1),
        };
        skip(engine.as_mut(), recipe.warm_up);
        let (word, kept, size) = (recipe.word_size(), recipe.window_size().modulus().clone(), recipe.output_size());
        let below = |low: u32| BigUint::from(word.radix().unwrap_or(1)).pow(low);
        Ok(Self {
            bits: BitSource::new(&size, engine.never_zero() && recipe.gives_whole_words()),
            narrow: word.value_bits() <= 64,
            window: recipe.output.window.as_ref().map(|window| (below(window.start), kept.clone())),
            range: recipe.output.range.map(|range| (range, kept)),
            engine,
            gap,
            size,
        })
    }

    /// The range of the outputs.
    pub fn size(&self) -> &WordSize {
        &self.size
    }

    /// Fills `outputs` with the next outputs, each modulo 2^64.
    pub fn fill(&mut self, outputs: &mut [u64]) {
        if !self.narrow {
            return outputs.fill_with(|| low_u64(&self.next_integer()));
        }
        if self.gap == 0 && outputs.len() > 1 {
            self.engine.fill_u64(outputs);
        } else {
            outputs.fill_with(|| {
                skip(self.engine.as_mut(), self.gap);
                self.engine.next_u64()
            });
        }
        if let Some((below, kept)) = &self.window {
            match (low_u64(below), low_u64(kept)) {
                // A whole 64-bit word has the modulus 0 here, and the mask still comes out right.
                (below, kept) if kept.count_ones() <= 1 => {
                    outputs.iter_mut().for_each(|u| *u = *u >> below.ilog2() & kept.wrapping_sub(1));
                }
                (below, kept) => outputs.iter_mut().for_each(|u| *u = *u / below % kept),
            }
        }
        match &self.range {
            Some((Reduction::Remainder(n), _)) => outputs.iter_mut().for_each(|u| *u %= n),
            Some((Reduction::Scaled(n), modulus)) => {
                let modulus = modulus.to_u128().expect("a narrow word's modulus is at most 2^64");
                outputs.iter_mut().for_each(|u| *u = (u128::from(*u) * u128::from(*n) / modulus) as u64);
            }
            None => {}
        }
    }

    /// The next output, modulo 2^64.
    pub(crate) fn next_low(&mut self) -> u64 {
        let mut output = [0];
        self.fill(&mut output);
        output[0]
    }

    /// The next output.
    pub fn next_integer(&mut self) -> BigUint {
        if self.narrow {
            return self.next_low().into();
        }
        skip(self.engine.as_mut(), self.gap);
        let word = self.engine.next_integer();
        let word = self.window.as_ref().map_or(word.clone(), |(below, kept)| word / below % kept);
        match &self.range {
            Some((Reduction::Remainder(n), _)) => word % n,
            Some((Reduction::Scaled(n), modulus)) => word * n / modulus,
            None => word,
        }
    }

    /// The next output over the modulus, from 0 to just below 1. Beyond 53 bits it is rounded down.
    pub fn next_fraction(&mut self) -> f64 {
        match self.size.modulus().to_u64().filter(|&modulus| modulus <= 1 << 53) {
            Some(modulus) => self.next_low() as f64 / modulus as f64,
            None => low_u64(&((self.next_integer() << 53) / self.size.modulus())) as f64 / (1u64 << 53) as f64,
        }
    }

    fn take_bits(&mut self, count: u32) -> u64 {
        self.bits.clone().take(count, self, Self::next_low, Self::next_integer)
    }
}

impl Clone for Stream {
    fn clone(&self) -> Self {
        let Self { engine, gap, narrow, window, range, size, bits } = self;
        let (window, range, size, bits) = (window.clone(), range.clone(), size.clone(), bits.clone());
        Self { engine: engine.duplicate(), gap: *gap, narrow: *narrow, window, range, size, bits }
    }
}

/// Streams of one recipe are equal when their states are.
impl PartialEq for Stream {
    fn eq(&self, other: &Self) -> bool {
        self.engine.equals(other.engine.as_ref())
            && (self.gap, &self.window, &self.range) == (other.gap, &other.window, &other.range)
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("size", &self.size).finish_non_exhaustive()
    }
}

impl Iterator for Stream {
    type Item = BigUint;

    fn next(&mut self) -> Option<BigUint> {
        Some(self.next_integer())
    }
}

impl rand_core::TryRng for Stream {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> std::result::Result<u32, Infallible> {
        Ok(self.take_bits(32) as u32)
    }

    fn try_next_u64(&mut self) -> std::result::Result<u64, Infallible> {
        Ok(self.take_bits(64))
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> std::result::Result<(), Infallible> {
        rand_core::utils::fill_bytes_via_next_word(bytes, || self.try_next_u32())
    }
}

/// A [`Stream`] as a typed generator again, so that any recipe can feed a shuffle or a walk.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Words<W> {
    stream: Stream,
    zero: W,
}

impl<W: Word> Words<W> {
    /// The first argument only names the word type.
    pub(crate) fn like(_: &W, recipe: &Recipe) -> Result<Self> {
        Ok(Self { zero: W::new(&recipe.output_size(), 0u8)?, stream: recipe.stream()? })
    }
}

impl<W: Word> Generator for Words<W> {
    type Word = W;

    fn step(&mut self) -> W {
        if self.stream.narrow {
            self.zero.with_u64(self.stream.next_low())
        } else {
            self.zero.with_integer(&self.stream.next_integer())
        }
    }

    fn skips_zero(&self) -> bool {
        self.stream.engine.never_zero() && self.stream.window.is_none() && self.stream.range.is_none()
    }
}
