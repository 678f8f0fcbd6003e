//! L'Ecuyer's pair of generators with a Bays-Durham shuffle of the first.

use super::congruential::Congruential;
use super::lecuyer::{USUAL_MODULI, USUAL_MULTIPLIERS};
use super::table::Slot;
use crate::Result;
use crate::algebra::{Algebra, Form};
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member};
use crate::generator::parameters::{Family, Parameters, Value};
use crate::generator::working::{Action, Operator, Part, Working, wide};
use crate::generator::{Generator, stream_traits};
use crate::word::{Word, Word64, WordSize};

const SLOTS: usize = 32;
/// The outputs of the first generator that are dropped before the table is filled.
const WARM_UP: usize = 8;

pub(super) const FAMILY: Family = Family {
    names: &["lecuyer-shuffled"],
    origin: "L'Ecuyer's pair of generators with a shuffle, as Numerical Recipes gives it",
    rule: "L'Ecuyer's pair, shuffled",
    takes: "",
    flags: &[],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let seed = parameters.or_default("seed", Value::number(1), |seed| seed.count(0..=u32::MAX.into()))?;
    Ok(AnyGenerator::of(ShuffledLecuyer::new(seed as u32)))
}

/// The last output picks a slot, whose word less the second generator's is the next output. The first generator
/// refills the slot. As in [`Lecuyer`](super::Lecuyer), the outputs are from 1 to just below the first modulus.
///
/// `ran2` of Press and others, "Numerical Recipes", 2nd edition (1992).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShuffledLecuyer {
    shuffled: Congruential<Word64>,
    subtracted: Congruential<Word64>,
    last: Word64,
    table: [Word64; SLOTS],
}

impl ShuffledLecuyer {
    /// Both generators start from the seed, reduced by their moduli.
    pub fn new(seed: u32) -> Self {
        let [mut shuffled, subtracted] = [0, 1].map(|part| {
            let zero = Word64::zero(&WordSize::of(USUAL_MODULI[part].into())).expect("the modulus is below 2^64");
            Congruential::new(zero.with_u64(USUAL_MULTIPLIERS[part].into()), zero, zero.with_u64(seed.into()))
        });
        shuffled.nth(WARM_UP - 1);
        let mut table = std::array::from_fn(|_| shuffled.step());
        table.reverse();
        Self { shuffled, subtracted, last: table[0], table }
    }
}

impl Generator for ShuffledLecuyer {
    type Word = Word64;

    fn step(&mut self) -> Word64 {
        let slot = Slot::Quotient.pick(&self.last, SLOTS);
        let picked = std::mem::replace(&mut self.table[slot], self.shuffled.step());
        let subtracted = picked.with_word(&self.subtracted.step());
        // A difference below 1 has one less than the modulus added to it.
        self.last = picked.borrowing_sub(&subtracted, picked <= subtracted).0;
        self.last
    }

    fn skips_zero(&self) -> bool {
        true
    }

    /// The table picks its own slots, so only the two generators' part is known.
    fn algebra(&self) -> Option<Algebra> {
        let both = Algebra::side_by_side([self.shuffled.algebra()?, self.subtracted.algebra()?]);
        Some(Form::Holding(Box::new(both.0)).into())
    }
}

impl Explain for ShuffledLecuyer {
    fn working(&self) -> Option<Working> {
        let mut parts = Slot::Quotient.exchange(&self.last, SLOTS, &self.shuffled.clone().step());
        let first = wide(&self.table[Slot::Quotient.pick(&self.last, SLOTS)]);
        parts.push(Part::Expression { first, rest: vec![(Operator::Subtract, wide(&self.subtracted.clone().step()))] });
        parts.push(Part::Then(Action::Reduce((USUAL_MODULI[0] - 1).into())));
        Some(parts)
    }
}

impl Member for ShuffledLecuyer {}

stream_traits!([] ShuffledLecuyer);
