//! Westlake's combination of two generators.

use super::{Generator, stream_traits};
use crate::word::Word;
use crate::{Error, Result};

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
        let (first, second) = (source.clone().step().size(), selector.clone().step().size());
        first.require_radix("Westlake's rule")?;
        if first != second {
            return Err(Error::input(
                format!("words of {first} and {second} cannot be combined"),
                "use one size for both",
            ));
        }
        Ok(Self { source, selector, rotation })
    }
}

impl<G: Generator, H: Generator<Word = G::Word>> Generator for Westlake<G, H> {
    type Word = G::Word;

    fn step(&mut self) -> G::Word {
        let (turned, other) = (self.source.step(), self.selector.step());
        let places = self.rotation.unwrap_or_else(|| other.scaled(other.width().into()) as u32);
        turned.rotate_left(places).carryless_add(&other)
    }
}

stream_traits!([G: Generator, H: Generator<Word = G::Word>] Westlake<G, H>);
