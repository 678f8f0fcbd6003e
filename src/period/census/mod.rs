//! Every cycle of a generator's state space.

mod congruential;
mod enumeration;

use num_bigint::BigUint;
use num_traits::One;

pub use enumeration::enumerate_cycles;

use super::{Method, Options};
use crate::algebra::{Carry, Form};
use crate::generator::{AnyGenerator, Recipe, StateWords, Typed, Visitor};
use crate::number::decimal;
use crate::{Error, Result};

/// The cycles of one length.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct CycleClass {
    /// Their length.
    #[serde(with = "decimal")]
    pub length: BigUint,
    /// How many there are.
    #[serde(with = "decimal")]
    pub count: BigUint,
    /// A seed on one of them.
    #[serde(with = "decimal::list")]
    pub example: Vec<BigUint>,
}

/// How a state space falls into cycles and tails.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Census {
    /// Longest first.
    pub cycles: Vec<CycleClass>,
    /// All the states.
    #[serde(with = "decimal")]
    pub states: BigUint,
    /// Those that lie on tails.
    #[serde(with = "decimal")]
    pub transient_states: BigUint,
    /// By theory, or by visiting every state.
    pub method: Method,
}

impl Census {
    fn new(mut cycles: Vec<CycleClass>, states: BigUint, method: Method) -> Self {
        cycles.sort_by(|a, b| b.length.cmp(&a.length));
        let on_cycles: BigUint = cycles.iter().map(|class| &class.length * &class.count).sum();
        Self { cycles, transient_states: &states - on_cycles, states, method }
    }

    /// Puts a seed in place of each example, where those are single numbers of an algebra.
    fn with_examples(mut self, seed_for: impl Fn(&BigUint) -> Vec<BigUint>) -> Self {
        for class in &mut self.cycles {
            class.example = seed_for(&class.example[0]);
        }
        self
    }
}

/// The cycles of the recipe's rule, whatever its seed: by theory if it is congruential or has a carry, else by
/// enumeration.
///
/// # Errors
/// If there are more than 2^33 states to enumerate or 250,000 lengths to list, or factoring takes too long.
pub fn cycles(recipe: &Recipe, options: &Options) -> Result<Census> {
    let generator = &recipe.generator;
    let census = match generator.form() {
        Some(Form::Affine(lcg)) => {
            congruential::census(lcg, &options.factoring)?.with_examples(|state| generator.seed_for(state))
        }
        Some(Form::Carry(carry)) => with_carry(generator, carry, options)?,
        _ => generator.visit_states(Enumerate(options)).ok_or_else(cannot_be_listed)??,
    };
    Ok(if recipe.every.is_one() { census } else { every(census, &recipe.every) })
}

fn cannot_be_listed() -> Error {
    let cause = "this generator's state holds more than its seed, and its states cannot be listed";
    Error::limit(cause, "use `wordsize period` for the cycle of one seed")
}

/// The cycles are those of the number that a state stands for, and one more: modulo m, the fixed point m looks like 0.
fn with_carry(generator: &AnyGenerator, carry: &Carry, options: &Options) -> Result<Census> {
    let of_numbers = congruential::census(&carry.as_affine(), &options.factoring)?;
    let mut cycles = of_numbers.with_examples(|number| carry.on_cycle(number).state()).cycles;
    for class in cycles.iter_mut().filter(|class| class.length.is_one()) {
        class.count += 1u8;
    }
    let states = generator.state().ok_or_else(cannot_be_listed)?.ranges.iter().product();
    Ok(Census::new(cycles, states, Method::Proof))
}

struct Enumerate<'a>(&'a Options);

impl Visitor for Enumerate<'_> {
    type Output = Option<Result<Census>>;

    fn visit<G: Typed>(self, _: &G) -> Self::Output {
        None
    }

    fn visit_with_states<G: Typed + StateWords>(self, generator: &G) -> Self::Output {
        Some(enumerate_cycles(generator, self.0))
    }
}

/// Taking k steps at a time splits a cycle of length n into gcd(n, k) cycles.
fn every(census: Census, k: &BigUint) -> Census {
    let mut classes = std::collections::BTreeMap::<BigUint, CycleClass>::new();
    for CycleClass { length, count, example } in census.cycles {
        let pieces = num_integer::Integer::gcd(&length, k);
        let length = length / &pieces;
        let class = classes.entry(length.clone()).or_insert(CycleClass { length, count: BigUint::ZERO, example });
        class.count += count * pieces;
    }
    Census::new(classes.into_values().collect(), census.states, census.method)
}
