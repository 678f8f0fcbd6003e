//! Generators that pass their numbers through a table.

use std::num::NonZeroUsize;

use super::{Fibonacci, Generator, stream_traits};
use crate::word::{Word, low_u64};

/// How a word y of modulus m picks one of k slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Slot {
    /// floor(k·y / m): the high-order digits.
    High,
    /// The same, from the middle of the word down.
    Middle,
    /// y mod k: the low-order digits.
    Low,
    /// floor(k·(y-1) / (m-1)), for a generator that never gives 0, as C++'s `shuffle_order_engine` does.
    Span,
    /// floor(y / ceil(m/k)), as Numerical Recipes' `ran1` does.
    Quotient,
}

impl Slot {
    pub(crate) fn pick<W: Word>(self, word: &W, slots: usize) -> usize {
        let (k, largest) = (slots as u64, word.with_u64(0).complement());
        let narrow = largest == word.with_u64(largest.low_u64());
        let (y, top) = (u128::from(word.low_u64()), u128::from(largest.low_u64()));
        (match self {
            Self::High => word.scaled(k),
            Self::Middle => word.shift_left(word.width() / 2).scaled(k),
            Self::Low if narrow => word.low_u64() % k,
            Self::Span if narrow => (y.saturating_sub(1) * u128::from(k) / top) as u64,
            Self::Quotient if narrow => (y / (top / u128::from(k) + 1)) as u64,
            Self::Low => low_u64(&(word.to_integer() % k)),
            Self::Span => low_u64(&((word.to_integer().max(1u8.into()) - 1u8) * k / largest.to_integer())),
            Self::Quotient => low_u64(&(word.to_integer() / (largest.to_integer() / k + 1u8))),
        }) as usize
    }
}

fn filled<G: Generator>(source: &mut G, slots: NonZeroUsize) -> Vec<G::Word> {
    (0..slots.get()).map(|_| source.step()).collect()
}

/// One generator fills a table, and another picks the slot to give out and refill.
///
/// MacLaren and Marsaglia, "Uniform Random Number Generators" (1965).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MacLarenMarsaglia<G: Generator, H> {
    source: G,
    selector: H,
    table: Vec<G::Word>,
    slot: Slot,
}

impl<G: Generator, H: Generator> MacLarenMarsaglia<G, H> {
    /// The table starts with the source's first outputs.
    pub fn new(mut source: G, selector: H, slots: NonZeroUsize, slot: Slot) -> Self {
        Self { table: filled(&mut source, slots), source, selector, slot }
    }
}

impl<G: Generator, H: Generator> Generator for MacLarenMarsaglia<G, H> {
    type Word = G::Word;

    fn step(&mut self) -> G::Word {
        let slot = self.slot.pick(&self.selector.step(), self.table.len());
        std::mem::replace(&mut self.table[slot], self.source.step())
    }

    fn skips_zero(&self) -> bool {
        self.source.skips_zero()
    }
}

stream_traits!([G: Generator, H: Generator] MacLarenMarsaglia<G, H>);

/// One Fibonacci sequence does both jobs: a term picks the slot, and the next term refills it.
///
/// Gebhardt, "Generating Pseudo-Random Numbers by Shuffling a Fibonacci Sequence" (1967), used 16 slots and did
/// not say which four bits pick one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gebhardt<W> {
    source: Fibonacci<W>,
    table: Vec<W>,
    slot: Slot,
}

impl<W: Word> Gebhardt<W> {
    /// The table starts with the sequence's first outputs.
    pub fn new(mut source: Fibonacci<W>, slots: NonZeroUsize, slot: Slot) -> Self {
        Self { table: filled(&mut source, slots), source, slot }
    }
}

impl<W: Word> Generator for Gebhardt<W> {
    type Word = W;

    fn step(&mut self) -> W {
        let slot = self.slot.pick(&self.source.step(), self.table.len());
        std::mem::replace(&mut self.table[slot], self.source.step())
    }
}

stream_traits!([W: Word] Gebhardt<W>);

/// The last output picks the slot that gives the next.
///
/// Bays and Durham, "Improving a Poor Random Number Generator" (1976).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BaysDurham<G: Generator> {
    source: G,
    last: G::Word,
    table: Vec<G::Word>,
    slot: Slot,
}

impl<G: Generator> BaysDurham<G> {
    /// Fills the table from slot 0 up, and takes one more output to pick the first slot.
    pub fn new(mut source: G, slots: NonZeroUsize, slot: Slot) -> Self {
        Self { table: filled(&mut source, slots), last: source.step(), source, slot }
    }

    /// Fills the table from the top down, and lets slot 0's word pick the first slot, as `ran1` does.
    pub fn filled_downwards(mut source: G, slots: NonZeroUsize, slot: Slot) -> Self {
        let mut table = filled(&mut source, slots);
        table.reverse();
        Self { last: table[0].clone(), table, source, slot }
    }
}

impl<G: Generator> Generator for BaysDurham<G> {
    type Word = G::Word;

    fn step(&mut self) -> G::Word {
        let slot = self.slot.pick(&self.last, self.table.len());
        self.last = std::mem::replace(&mut self.table[slot], self.source.step());
        self.last.clone()
    }

    fn skips_zero(&self) -> bool {
        self.source.skips_zero()
    }
}

stream_traits!([G: Generator] BaysDurham<G>);
