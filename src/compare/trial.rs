//! Acting out a mistake, to see whether it gives the file's values.
//!
//! A mistake that gives the values that are held is only a suspect. It goes on making values beside the rest of the
//! file, and is named if it lasts to the end.

use num_bigint::{BigInt, BigUint};

use super::Mistake;
use super::printed::{Printed, Reading};
use crate::generator::{Recipe, Stream};

/// A mistake, with whatever else was learnt in finding it.
pub(super) struct Cause {
    pub(super) mistake: Mistake,
    pub(super) seed: Option<String>,
    pub(super) unreduced_multiplier: Option<BigUint>,
}

impl From<Mistake> for Cause {
    fn from(mistake: Mistake) -> Self {
        Self { mistake, seed: None, unreduced_multiplier: None }
    }
}

pub(super) struct Suspect {
    pub(super) cause: Cause,
    reading: Reading,
    outputs: Box<dyn Iterator<Item = BigInt>>,
}

impl Suspect {
    pub(super) fn gives(&mut self, value: &Printed) -> bool {
        self.outputs.next().is_some_and(|output| self.reading.matches(value, &output))
    }
}

/// The values that are held, and the mistakes that have given them so far.
pub(super) struct Trial<'a> {
    pub(super) recipe: &'a Recipe,
    pub(super) values: &'a [Printed],
    pub(super) reading: Reading,
    /// The generator, ready for its first output.
    pub(super) start: Stream,
    pub(super) suspects: Vec<Suspect>,
}

impl Trial<'_> {
    /// Keeps `cause` if these outputs give the values, and says whether they do.
    pub(super) fn consider(
        &mut self,
        cause: impl Into<Cause>,
        outputs: impl Iterator<Item = BigInt> + 'static,
    ) -> bool {
        self.consider_from(0, self.reading.clone(), cause.into(), outputs)
    }

    /// The same, for the values from index `from`, read in another way.
    pub(super) fn consider_from(
        &mut self,
        from: usize,
        reading: Reading,
        cause: Cause,
        mut outputs: impl Iterator<Item = BigInt> + 'static,
    ) -> bool {
        let gives = reading.begins(&mut outputs, &self.values[from..]);
        if gives {
            self.suspects.push(Suspect { cause, reading, outputs: Box::new(outputs) });
        }
        gives
    }

    /// The generator's own outputs.
    pub(super) fn right(&self) -> impl Iterator<Item = BigInt> + use<> {
        self.start.clone().map(BigInt::from)
    }
}
