//! MacLaren and Marsaglia's shuffle of one generator by another.

use std::num::NonZeroUsize;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};

use super::table::{Forgetful, INDEX, Shape, Slot, TABLE, filled};
use crate::algebra::{Algebra, Form, Table};
use crate::generator::engine::{Engine, Explain};
use crate::generator::member::{AnyGenerator, Approach, Member, Start};
use crate::generator::parameters::{Family, Parameters, SELECTOR, SOURCE};
use crate::generator::working::Working;
use crate::generator::{Generator, stream_traits};
use crate::word::{WordSize, with_word};
use crate::{Error, Result};

pub(super) const FAMILY: Family = Family {
    names: &["maclaren-marsaglia"],
    origin: "MacLaren and Marsaglia's shuffle of one generator by another (1965)",
    rule: "one shuffled by another",
    takes: "--source --selector --table --index",
    flags: &[SOURCE, SELECTOR, TABLE, INDEX],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let [source, selector] = parameters.feeders([SOURCE, SELECTOR])?;
    Ok(AnyGenerator::of(Fed { source, selector, shape: Shape::read(parameters, 128)? }))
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

    fn fault(&self) -> Option<&Error> {
        self.source.fault().or(self.selector.fault())
    }

    fn skips_zero(&self) -> bool {
        self.source.skips_zero()
    }
}

impl<G: Explain> Explain for MacLarenMarsaglia<G, G> {
    fn working(&self) -> Option<Working> {
        Some(self.slot.exchange(&self.selector.clone().step(), self.table.len(), &self.source.clone().step()))
    }
}

stream_traits!([G: Generator, H: Generator] MacLarenMarsaglia<G, H>);

/// A [`MacLarenMarsaglia`] whose feeders were chosen at run time. Its table is filled when it starts.
#[derive(Clone, Debug, PartialEq)]
struct Fed {
    source: AnyGenerator,
    selector: AnyGenerator,
    shape: Shape,
}

impl Start for Fed {
    fn find_size(&self) -> WordSize {
        self.source.size().clone()
    }

    fn find_algebra(&self) -> Option<Algebra> {
        let drivers = Form::Parts(vec![self.source.form()?.clone(), self.selector.form()?.clone()]);
        let refill = Arc::new(self.clone());
        Some(Form::Table(Table { drivers: Box::new(drivers), terms_per_step: 1, slots: self.slots(), refill }).into())
    }

    fn start(&self) -> Result<Box<dyn Engine>> {
        with_word!(self.source.size(), self.selector.size(), |zero| {
            let (source, selector) = (self.source.words(&zero)?, self.selector.words(&zero)?);
            Ok(Box::new(MacLarenMarsaglia::new(source, selector, self.shape.slots, self.shape.slot)))
        })
    }
}

impl Member for Fed {
    fn approach(&self, steps: &BigUint) -> Result<Option<Approach>> {
        self.approach_by_refilling(steps)
    }

    fn slots(&self) -> usize {
        self.shape.slots.get()
    }

    fn feeders(&self) -> Vec<&AnyGenerator> {
        vec![&self.source, &self.selector]
    }
}

impl Forgetful for Fed {
    fn with_drivers_moved(&self, steps: &BigInt) -> Result<Self> {
        let moved = |feeder: &AnyGenerator| feeder.jumped(steps)?.ok_or_else(|| Error::fault("a feeder cannot skip"));
        Ok(Self { source: moved(&self.source)?, selector: moved(&self.selector)?, shape: self.shape })
    }

    fn picks(&self) -> Result<Box<dyn Iterator<Item = usize>>> {
        let Shape { slots, slot } = self.shape;
        with_word!(self.selector.size(), |zero| {
            let pickers = self.selector.words(&zero)?.outputs();
            Ok(Box::new(pickers.map(move |picker| slot.pick(&picker, slots.get()))))
        })
    }
}
