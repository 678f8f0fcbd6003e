//! What the numbers under test are drawn from.

use num_bigint::BigUint;

use super::grain::Grain;
use super::scale::{CHUNK, Scale, from_reals};
use super::survey::{Grid, STUDIED, Written, survey};
use crate::word::WordSize;
use crate::{Error, Result};

pub(super) trait Source {
    /// Gives fewer than were asked for only at the end.
    fn fill(&mut self, fractions: &mut [u64]) -> Result<usize>;

    /// How many it is best asked for at a time.
    fn chunk(&self) -> usize {
        CHUNK
    }

    /// The grain, where only the numbers themselves show it. No more than `most` of them are wanted.
    fn survey(&mut self, _most: u64) -> Option<Grain> {
        None
    }

    /// The words behind the latest fractions, if they are too wide for those to hold.
    fn wide_words(&self) -> &[BigUint] {
        &[]
    }

    /// What the survey found, and how that is allowed for.
    fn grain_note(&self) -> Option<String> {
        None
    }

    fn notes(&self) -> Vec<String> {
        Vec::new()
    }
}

impl<F: FnMut(&mut [u64]) -> Result<usize>> Source for F {
    fn fill(&mut self, fractions: &mut [u64]) -> Result<usize> {
        self(fractions)
    }
}

pub(super) fn fill_from(fractions: &mut [u64], mut next: impl FnMut() -> Result<Option<u64>>) -> Result<usize> {
    for (filled, slot) in fractions.iter_mut().enumerate() {
        let Some(fraction) = next()? else { return Ok(filled) };
        *slot = fraction;
    }
    Ok(fractions.len())
}

/// Words of any width, one at a time.
pub(super) struct Words<F> {
    next: F,
    scale: Scale,
    latest: Vec<BigUint>,
}

impl<F> Words<F> {
    pub(super) fn new(next: F, size: &WordSize) -> Self {
        Self { next, scale: Scale::of(size), latest: Vec::new() }
    }
}

impl<F: FnMut() -> Result<Option<BigUint>>> Source for Words<F> {
    fn fill(&mut self, fractions: &mut [u64]) -> Result<usize> {
        self.latest.clear();
        fill_from(fractions, || {
            let word = (self.next)()?;
            let fraction = word.as_ref().map(|word| self.scale.one(word));
            self.latest.extend(word.filter(|_| matches!(self.scale, Scale::Wide(_))));
            Ok(fraction)
        })
    }

    fn wide_words(&self) -> &[BigUint] {
        &self.latest
    }
}

/// Doubles in memory.
pub(super) struct Reals<'a> {
    rest: &'a [f64],
    grid: Option<Grid>,
}

impl<'a> Reals<'a> {
    pub(super) fn new(reals: &'a [f64]) -> Self {
        Self { rest: reals, grid: None }
    }
}

impl Source for Reals<'_> {
    fn fill(&mut self, fractions: &mut [u64]) -> Result<usize> {
        let now;
        (now, self.rest) = self.rest.split_at(fractions.len().min(self.rest.len()));
        if !from_reals(now, fractions) {
            return Err(Error::input("a number is not from 0 to 1", "scale the numbers first"));
        }
        self.grid.iter_mut().for_each(|grid| grid.restore(&mut fractions[..now.len()]));
        Ok(now.len())
    }

    fn survey(&mut self, most: u64) -> Option<Grain> {
        /// Doubles are exact, so a few show a grid as well as many would.
        const FEW: usize = STUDIED / 4;
        let wanted = &self.rest[..self.rest.len().min(most.try_into().unwrap_or(usize::MAX))];
        let mut start = vec![0; wanted.len().min(FEW)];
        from_reals(wanted, &mut start);
        let start: Vec<_> = start.into_iter().map(|fraction| Written { fraction, places: None }).collect();
        let ones = || (wanted.iter().filter(|&&real| real == 1.0).count() as u64, wanted.len() as u64);
        let found = survey(&start, None, ones);
        self.grid = found.grid;
        Some(found.grain)
    }

    fn grain_note(&self) -> Option<String> {
        self.grid.as_ref().and_then(Grid::note)
    }
}
