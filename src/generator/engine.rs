//! A running generator with its type hidden.

use std::any::Any;
use std::fmt;

use num_bigint::BigUint;

use super::Generator;
use super::working::Working;
use crate::Error;
use crate::algebra::Strided;
use crate::progress::Job;
use crate::word::{Word, WordSize};

/// A generator that can be chosen at run time.
pub(crate) trait Explain: Generator + Send + Sync + 'static {
    /// The arithmetic of the next step, if it can be worked on paper.
    fn working(&self) -> Option<Working> {
        None
    }

    /// Takes steps whose outputs are not wanted.
    #[inline]
    fn pass_over(&mut self, steps: u64) {
        for _ in 0..steps {
            self.step();
        }
    }

    /// Fills a buffer from it and another from `other`. A processor can overlap their steps, as neither waits for the
    /// other.
    #[inline]
    fn fill_beside(&mut self, other: &mut Self, [ours, theirs]: [&mut [u64]; 2]) {
        for (ours, theirs) in ours.iter_mut().zip(theirs) {
            (*ours, *theirs) = (self.step().low_u64(), other.step().low_u64());
        }
    }

    /// Takes up to `most` steps. If it comes to either of `marks` it stops there, and says how many steps that took.
    #[inline]
    fn run_until(&mut self, marks: [&Self; 2], most: u64) -> Option<u64> {
        stepped_until(self, marks, most)
    }
}

/// [`Explain::run_until`], one [`Generator::step`] after another.
#[inline]
pub(crate) fn stepped_until<G: Generator>(generator: &mut G, [one, other]: [&G; 2], most: u64) -> Option<u64> {
    for taken in 0..most {
        generator.step();
        if *generator == *one || *generator == *other {
            return Some(taken + 1);
        }
    }
    None
}

/// A [`Generator`] of any type. Buffers and counts cross this boundary, so the loops behind it stay monomorphic.
pub(crate) trait Engine: Any + Send + Sync {
    /// The outputs modulo 2^64, as the next is.
    fn fill_u64(&mut self, outputs: &mut [u64]);
    /// [`Explain::fill_beside`] a copy of it.
    fn fill_beside_u64(&mut self, other: &mut dyn Engine, [ours, theirs]: [&mut [u64]; 2]) {
        self.fill_u64(ours);
        other.fill_u64(theirs);
    }
    fn next_u64(&mut self) -> u64;
    fn next_integer(&mut self) -> BigUint;
    fn discard(&mut self, steps: u64);
    /// [`Explain::run_until`], with `gap` steps passed over before each that counts. The marks are copies of it.
    fn until(&mut self, marks: [&dyn Engine; 2], most: u64, gap: u64) -> Option<u64> {
        (1..=most).find(|_| {
            self.discard(gap + 1);
            marks.iter().any(|&mark| self.equals(mark))
        })
    }
    fn never_zero(&self) -> bool;
    fn first_fault(&self) -> Option<&Error>;
    fn next_working(&self) -> Option<Working>;
    fn duplicate(&self) -> Box<dyn Engine>;
    fn equals(&self, other: &dyn Engine) -> bool;
}

impl<G: Explain> Engine for G {
    fn fill_u64(&mut self, outputs: &mut [u64]) {
        self.fill(outputs);
    }

    fn fill_beside_u64(&mut self, other: &mut dyn Engine, outputs: [&mut [u64]; 2]) {
        self.fill_beside((other as &mut dyn Any).downcast_mut().expect("it is a copy of the generator"), outputs);
    }

    fn next_u64(&mut self) -> u64 {
        self.step().low_u64()
    }

    fn next_integer(&mut self) -> BigUint {
        self.step().to_integer()
    }

    fn discard(&mut self, steps: u64) {
        self.pass_over(steps);
    }

    fn until(&mut self, marks: [&dyn Engine; 2], most: u64, gap: u64) -> Option<u64> {
        let marks = marks.map(|mark| (mark as &dyn Any).downcast_ref().expect("a mark is a copy of the generator"));
        if gap == 0 {
            return self.run_until(marks, most);
        }
        (1..=most).find(|_| {
            self.pass_over(gap + 1);
            marks.contains(&&*self)
        })
    }

    fn never_zero(&self) -> bool {
        self.skips_zero()
    }

    fn first_fault(&self) -> Option<&Error> {
        self.fault()
    }

    fn next_working(&self) -> Option<Working> {
        self.working()
    }

    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }

    fn equals(&self, other: &dyn Engine) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

impl Clone for Box<dyn Engine> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

/// Discards outputs, as a job of its own if they are many.
#[inline]
pub(crate) fn skip(engine: &mut dyn Engine, steps: u64) {
    const MANY: u64 = 1 << 16;
    if steps < MANY {
        return engine.discard(steps);
    }
    Job::start("steps skipped", Some(steps)).in_stretches(steps, |stretch| {
        if engine.first_fault().is_none() {
            engine.discard(stretch);
        }
    });
}

/// An [`Engine`] as a typed generator again, so that any generator can feed a shuffle or be walked.
#[derive(Clone)]
pub(crate) struct Words<W> {
    engine: Box<dyn Engine>,
    zero: W,
    /// The outputs fit in 64 bits.
    is_narrow: bool,
}

impl<W: Word> Words<W> {
    /// `size` is that of the engine's outputs, and `W` must hold it.
    pub(crate) fn new(engine: Box<dyn Engine>, size: &WordSize) -> crate::Result<Self> {
        Ok(Self::like(&W::new(size, 0u8)?, engine))
    }

    pub(crate) fn like(zero: &W, engine: Box<dyn Engine>) -> Self {
        Self { engine, zero: zero.clone(), is_narrow: zero.size().value_bits() <= 64 }
    }
}

impl<W: Word> Generator for Words<W> {
    type Word = W;

    fn step(&mut self) -> W {
        if self.is_narrow {
            self.zero.with_u64(self.engine.next_u64())
        } else {
            self.zero.with_integer(&self.engine.next_integer())
        }
    }

    fn fault(&self) -> Option<&Error> {
        self.engine.first_fault()
    }

    fn skips_zero(&self) -> bool {
        self.engine.never_zero()
    }
}

impl<W: Word> Explain for Words<W> {}

impl<W> PartialEq for Words<W> {
    fn eq(&self, other: &Self) -> bool {
        self.engine.equals(other.engine.as_ref())
    }
}

impl<W: Word> fmt::Debug for Words<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Words").field("size", &self.zero.size()).finish_non_exhaustive()
    }
}

impl<W: Word> Generator for Strided<W> {
    type Word = W;

    fn step(&mut self) -> W {
        self.advance()
    }
}

impl<W: Word> Explain for Strided<W> {}
