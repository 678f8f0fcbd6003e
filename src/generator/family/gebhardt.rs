//! Gebhardt's shuffle of a Fibonacci sequence by itself.

use std::num::NonZeroUsize;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};

use super::fibonacci::{Fibonacci, read_seed};
use super::table::{Forgetful, INDEX, Shape, Slot, TABLE, filled};
use crate::Result;
use crate::algebra::{Algebra, Form, Table};
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Approach, Member};
use crate::generator::parameters::{Family, Parameters};
use crate::generator::working::Working;
use crate::generator::{Generator, stream_traits};
use crate::word::{Word, with_word};

/// One picks the slot, and one refills it.
const TERMS_PER_STEP: u32 = 2;

pub(super) const FAMILY: Family = Family {
    names: &["gebhardt"],
    origin: "Gebhardt's shuffle of a Fibonacci sequence by itself (1967)",
    rule: "Fibonacci, shuffled by itself",
    takes: "WORD --table --index",
    flags: &[TABLE, INDEX],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let size = parameters.word()?;
    let terms = read_seed(parameters, &size)?;
    let Shape { slots, slot } = Shape::read(parameters, 16)?;
    Ok(with_word!(&size, |zero| AnyGenerator::of(Gebhardt::new(Fibonacci::of(&terms, &zero), slots, slot))))
}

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

    fn algebra(&self) -> Option<Algebra> {
        // The sequence is given from before it filled the table, so that a certificate names the user's seed.
        let sequence = self.source.recurrence().after(&-BigInt::from(self.table.len()));
        let table = Table {
            drivers: Box::new(Form::Recurrence(sequence)),
            terms_per_step: TERMS_PER_STEP,
            slots: self.table.len(),
            refill: Arc::new(self.clone()),
        };
        Some(Form::Table(table).into())
    }
}

impl<W: Word> Explain for Gebhardt<W> {
    fn working(&self) -> Option<Working> {
        let mut source = self.source.clone();
        let picker = source.step();
        Some(self.slot.exchange(&picker, self.table.len(), &source.step()))
    }
}

impl<W: Word> Member for Gebhardt<W> {
    fn approach(&self, steps: &BigUint) -> Result<Option<Approach>> {
        self.approach_by_refilling(steps)
    }

    fn slots(&self) -> usize {
        self.table.len()
    }
}

impl<W: Word> Forgetful for Gebhardt<W> {
    fn with_drivers_moved(&self, steps: &BigInt) -> Result<Self> {
        let moved = self.source.recurrence().after(&(steps * TERMS_PER_STEP));
        Ok(Self { source: Fibonacci::of(&moved.terms, &self.table[0]), ..self.clone() })
    }

    fn picks(&self) -> Result<Box<dyn Iterator<Item = usize>>> {
        let (slots, slot) = (self.table.len(), self.slot);
        let pickers = self.source.clone().step_by(TERMS_PER_STEP as usize);
        Ok(Box::new(pickers.map(move |picker| slot.pick(&picker, slots))))
    }
}

stream_traits!([W: Word] Gebhardt<W>);
