//! A source made from some of another's numbers, or from part of each.

use num_bigint::BigUint;

use super::Fractions;
use super::grain::{Ends, Grain, edge};
use super::scale::Scale;
use super::source::{Source, fill_from};
use crate::word::WordSize;
use crate::{Error, Result};

/// The numbers that may pass with no trigger among them.
const PATIENCE: u64 = 10_000_000;

/// What Gebhardt waited for, before taking the next ten numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Trigger {
    /// A number below 0.1.
    Small,
    /// Two in a row that differ by less than 0.01.
    Close,
}

/// The numbers that are taken after each trigger.
const AFTER_TRIGGER: u32 = 10;

impl<'a> Fractions<'a> {
    /// Passes each number to `choose`, which gives the one to keep, if any.
    fn sifted(self, window: Option<Window>, patience: u64, choose: impl FnMut(u64) -> Option<u64> + 'a) -> Self {
        let size = window.as_ref().map(|window| window.size.clone()).or(self.size.clone());
        self.through(size, |inner| Sieve::new(inner, window, patience, choose))
    }

    /// Numbers k, 2k, 3k and so on, after the first `skip` are dropped.
    #[must_use]
    pub fn every(self, k: std::num::NonZeroU64, skip: u64) -> Self {
        let mut wait = skip.saturating_add(k.get());
        self.sifted(None, u64::MAX, move |fraction| {
            wait -= 1;
            if wait > 0 {
                return None;
            }
            wait = k.get();
            Some(fraction)
        })
    }

    /// Only these bits or digits, counted from 0 at the low-order end.
    ///
    /// # Errors
    /// If the numbers are not words of up to 64 bits or 18 digits that have those positions.
    pub fn window(self, positions: std::ops::Range<u32>) -> Result<Self> {
        let fits = |size: &&WordSize| {
            !matches!(Scale::of(size), Scale::Wide(_)) && !positions.is_empty() && positions.end <= size.width()
        };
        let Some((radix, size)) = self.size.as_ref().filter(fits).and_then(|size| Some((size.radix()?, size))) else {
            return Err(Error::input(
                "these numbers have no such window",
                "give --bits up to 64 or --digits up to 18, and positions within the word",
            ));
        };
        let kept = WordSize::positional(radix, positions.len() as u32);
        let [modulus, below, range] =
            [size.width(), positions.start, kept.width()].map(|places| u128::from(radix).pow(places));
        let scale = Scale::of(&kept);
        let window = Window { size: kept, magnification: (modulus / below / range) as f64 };
        Ok(self.sifted(Some(window), u64::MAX, move |fraction| {
            let mut word = [(((u128::from(fraction) * modulus) >> 64) / below % range) as u64];
            scale.apply(&mut word);
            Some(word[0])
        }))
    }

    /// The ten numbers that follow each trigger. It ends if ten million pass with none.
    #[must_use]
    pub fn after(self, trigger: Trigger) -> Self {
        let (mut left, mut previous) = (0, None);
        let (small, close) = (edge(0.1) as u64, edge(0.01) as u64);
        self.sifted(None, PATIENCE, move |fraction| {
            if left > 0 {
                left -= 1;
                previous = None;
                return Some(fraction);
            }
            let fires = match trigger {
                Trigger::Small => fraction < small,
                Trigger::Close => {
                    previous.replace(fraction).is_some_and(|before: u64| before.abs_diff(fraction) < close)
                }
            };
            if fires {
                left = AFTER_TRIGGER;
            }
            None
        })
    }
}

/// Some of a word's positions.
struct Window {
    size: WordSize,
    /// How much larger they are once those above them are dropped.
    magnification: f64,
}

struct Sieve<'a, F> {
    inner: Fractions<'a>,
    window: Option<Window>,
    /// Gives the number to keep, if any.
    choose: F,
    /// The numbers that may pass with none kept, after which the sieve ends.
    patience: u64,
    buffer: Vec<u64>,
    next: usize,
    wide_words: Vec<BigUint>,
}

impl<'a, F> Sieve<'a, F> {
    fn new(inner: Fractions<'a>, window: Option<Window>, patience: u64, choose: F) -> Self {
        Self { inner, window, choose, patience, buffer: Vec::new(), next: 0, wide_words: Vec::new() }
    }
}

impl<F: FnMut(u64) -> Option<u64>> Source for Sieve<'_, F> {
    fn fill(&mut self, fractions: &mut [u64]) -> Result<usize> {
        let stretch = fractions.len().min(1024);
        self.wide_words.clear();
        fill_from(fractions, || {
            for _ in 0..self.patience {
                if self.next == self.buffer.len() {
                    self.buffer.resize(stretch, 0);
                    let filled = self.inner.fill(&mut self.buffer)?;
                    self.buffer.truncate(filled);
                    self.next = 0;
                }
                let Some(&fraction) = self.buffer.get(self.next) else { break };
                self.next += 1;
                if let Some(kept) = (self.choose)(fraction) {
                    self.wide_words.extend(self.inner.wide_words().get(self.next - 1).cloned());
                    return Ok(Some(kept));
                }
            }
            self.patience = 0;
            Ok(None)
        })
    }

    fn survey(&mut self, most: u64) -> Option<Grain> {
        let whole = self.inner.grain(most);
        let Some(window) = &self.window else { return Some(whole) };
        // Where the words were printed too coarsely to be had back, their lower positions are in doubt.
        let is_exact = whole.positions.is_some() && whole.ends == Ends::Chopped;
        let slack = if is_exact { 0.0 } else { (whole.step() * window.magnification).min(1.0) };
        Some(Grain { slack, ..Grain::of(Some(&window.size)) })
    }

    fn wide_words(&self) -> &[BigUint] {
        &self.wide_words
    }

    fn grain_note(&self) -> Option<String> {
        self.inner.grain_note()
    }

    fn notes(&self) -> Vec<String> {
        self.inner.source_notes()
    }
}
