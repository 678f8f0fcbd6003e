//! Bays and Durham's shuffle of a generator by its own last output.

use std::num::NonZeroUsize;

use super::table::{INDEX, Shape, Slot, TABLE, filled};
use crate::algebra::{Algebra, Form};
use crate::generator::engine::{Engine, Explain};
use crate::generator::member::{AnyGenerator, Member, Start};
use crate::generator::parameters::{Family, Flag, Parameters, SOURCE};
use crate::generator::working::Working;
use crate::generator::{Generator, stream_traits};
use crate::word::{WordSize, with_word};
use crate::{Error, Result};

const FILL: Flag =
    Flag { name: "fill", placeholder: "WAY", help: "Which way a Bays-Durham table is filled: up or down" };

pub(super) const FAMILY: Family = Family {
    names: &["bays-durham"],
    origin: "Bays and Durham's shuffle of a generator by its own last output (1976)",
    rule: "one shuffled by its last output",
    takes: "--source --table --index --fill",
    flags: &[SOURCE, TABLE, INDEX, FILL],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let [source] = parameters.feeders([SOURCE])?;
    let shape = Shape::read(parameters, 32)?;
    let fills_downwards = parameters.choice(FILL.name, &[("up", false), ("down", true)])?;
    Ok(AnyGenerator::of(Fed { source, shape, fills_downwards }))
}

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
        let table = filled(&mut source, slots);
        let last = source.step();
        Self { source, last, table, slot }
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

    fn fault(&self) -> Option<&Error> {
        self.source.fault()
    }

    fn skips_zero(&self) -> bool {
        self.source.skips_zero()
    }
}

impl<G: Explain> Explain for BaysDurham<G> {
    fn working(&self) -> Option<Working> {
        Some(self.slot.exchange(&self.last, self.table.len(), &self.source.clone().step()))
    }
}

stream_traits!([G: Generator] BaysDurham<G>);

/// A [`BaysDurham`] whose source was chosen at run time. Its table is filled when it starts.
#[derive(Debug, PartialEq)]
struct Fed {
    source: AnyGenerator,
    shape: Shape,
    fills_downwards: bool,
}

impl Start for Fed {
    fn find_size(&self) -> WordSize {
        self.source.size().clone()
    }

    /// The table picks its own slots, so it never forgets, and only the source's part is known.
    fn find_algebra(&self) -> Option<Algebra> {
        Some(Form::Holding(Box::new(self.source.form()?.clone())).into())
    }

    fn start(&self) -> Result<Box<dyn Engine>> {
        with_word!(self.source.size(), |zero| {
            let fill = if self.fills_downwards { BaysDurham::filled_downwards } else { BaysDurham::new };
            Ok(Box::new(fill(self.source.words(&zero)?, self.shape.slots, self.shape.slot)))
        })
    }
}

impl Member for Fed {
    fn slots(&self) -> usize {
        self.shape.slots.get()
    }

    fn feeders(&self) -> Vec<&AnyGenerator> {
        vec![&self.source]
    }
}
