//! A source made from some of another's numbers, or from part of each.

use num_bigint::BigUint;

use super::Fractions;
use super::grain::{Ends, Grain};
use super::source::{Source, fill_from};
use crate::Result;
use crate::word::WordSize;

/// Some of a word's positions.
pub(super) struct Window {
    pub(super) size: WordSize,
    /// How much larger they are once those above them are dropped.
    pub(super) magnification: f64,
}

pub(super) struct Sieve<'a, F> {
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
    pub(super) fn new(inner: Fractions<'a>, window: Option<Window>, patience: u64, choose: F) -> Self {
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

    fn notes(&self) -> Vec<String> {
        self.inner.source_notes()
    }
}
