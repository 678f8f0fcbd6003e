//! Westlake's combination of two generators.

use num_bigint::BigInt;

use crate::algebra::Algebra;
use crate::generator::engine::{Engine, Explain};
use crate::generator::member::{AnyGenerator, Member, Start};
use crate::generator::parameters::{Family, Flag, Parameters, SELECTOR, SOURCE};
use crate::generator::working::{Action, Movement, Operator, Part, Working};
use crate::generator::{Generator, stream_traits};
use crate::word::{MAX_BITS, Word, WordSize, with_word};
use crate::{Error, Result};

pub(super) const FAMILY: Family = Family {
    names: &["westlake"],
    origin: "Westlake's combination of two generators (1967)",
    rule: "one rotated, xor another",
    takes: "--source --selector --rotation",
    flags: &[
        SOURCE,
        SELECTOR,
        Flag { name: "rotation", placeholder: "K", help: "A fixed rotation for Westlake's rule" },
    ],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let [source, selector] = parameters.feeders([SOURCE, SELECTOR])?;
    let rotation = parameters.optional("rotation", |places| Ok(places.count(0..=MAX_BITS.into())? as u32))?;
    check_sizes(source.size(), selector.size())?;
    Ok(AnyGenerator::of(Fed { source, selector, rotation }))
}

fn check_sizes(source: &WordSize, selector: &WordSize) -> Result<()> {
    source.require_radix("Westlake's rule")?;
    if source != selector {
        return Err(Error::input(
            format!("words of {source} and {selector} cannot be combined"),
            "use one size for both",
        ));
    }
    Ok(())
}

/// Rotates one generator's word and adds it to the other's without carries, which on bits is exclusive or.
///
/// After Westlake, "A Uniform Random Number Generator Based on the Combination of Two Congruential Generators" (1967).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Westlake<G, H> {
    source: G,
    selector: H,
    rotation: Option<u32>,
}

impl<G: Generator, H: Generator<Word = G::Word>> Westlake<G, H> {
    /// The source's word is rotated left by `rotation`, or else by the width times the selector's fraction.
    ///
    /// # Errors
    /// Unless both generators give words of the same bits or digits.
    pub fn new(source: G, selector: H, rotation: Option<u32>) -> Result<Self> {
        check_sizes(&source.clone().step().size(), &selector.clone().step().size())?;
        Ok(Self { source, selector, rotation })
    }

    fn places(&self, selected: &G::Word) -> u32 {
        self.rotation.unwrap_or_else(|| selected.scaled(selected.width().into()) as u32)
    }
}

impl<G: Generator, H: Generator<Word = G::Word>> Generator for Westlake<G, H> {
    type Word = G::Word;

    fn step(&mut self) -> G::Word {
        let turned = self.source.step();
        let selected = self.selector.step();
        turned.rotate_left(self.places(&selected)).carryless_add(&selected)
    }

    fn fault(&self) -> Option<&Error> {
        self.source.fault().or(self.selector.fault())
    }

    fn algebra(&self) -> Option<Algebra> {
        Some(Algebra::side_by_side([self.source.algebra()?, self.selector.algebra()?]))
    }
}

impl<G: Explain> Explain for Westlake<G, G> {
    fn working(&self) -> Option<Working> {
        let [turned, selected] = [&self.source, &self.selector].map(|feeder| feeder.clone().step());
        let places = self.places(&selected);
        let mut parts = vec![Part::moved(&turned, Movement::RotatedLeft, places)];
        let rotated = turned.rotate_left(places);
        if turned.size().bits().is_some() {
            parts.push(Part::finally(&rotated, Operator::Xor, &selected));
        } else {
            parts.extend([Part::finally(&rotated, Operator::Add, &selected), Part::Then(Action::DropEachCarry)]);
        }
        Some(parts)
    }
}

stream_traits!([G: Generator, H: Generator<Word = G::Word>] Westlake<G, H>);

/// A [`Westlake`] whose feeders were chosen at run time.
#[derive(Debug, PartialEq)]
struct Fed {
    source: AnyGenerator,
    selector: AnyGenerator,
    rotation: Option<u32>,
}

impl Start for Fed {
    fn find_size(&self) -> WordSize {
        self.source.size().clone()
    }

    fn find_algebra(&self) -> Option<Algebra> {
        Some(Algebra::side_by_side([self.source.find_algebra()?, self.selector.find_algebra()?]))
    }

    fn start(&self) -> Result<Box<dyn Engine>> {
        with_word!(self.source.size(), |zero| {
            let (source, selector) = (self.source.words(&zero)?, self.selector.words(&zero)?);
            Ok(Box::new(Westlake { source, selector, rotation: self.rotation }))
        })
    }
}

impl Member for Fed {
    fn own_jump(&self, steps: &BigInt) -> Result<Option<AnyGenerator>> {
        let moved = self.source.jumped(steps)?.zip(self.selector.jumped(steps)?);
        Ok(moved.map(|(source, selector)| AnyGenerator::of(Self { source, selector, rotation: self.rotation })))
    }

    fn feeders(&self) -> Vec<&AnyGenerator> {
        vec![&self.source, &self.selector]
    }
}
