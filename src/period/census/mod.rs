//! Every cycle of a generator's state space.

mod congruential;
mod enumeration;

use num_bigint::BigUint;
use num_traits::One;

pub use enumeration::enumerate_cycles;

use super::{Method, Options};
use crate::generator::{Acorn, Coveyou, Fibonacci, LaggedFibonacci, MiddleSquare, Recipe, Rule, Tausworthe};
use crate::word::{Binary64, Word, Word64};
use crate::{Error, Result};

/// The cycles of one length.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CycleClass {
    /// Their length.
    pub length: BigUint,
    /// How many there are.
    pub count: BigUint,
    /// A seed on one of them.
    pub example: Vec<BigUint>,
}

/// How a state space falls into cycles and tails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Census {
    /// Longest first.
    pub cycles: Vec<CycleClass>,
    /// All the states.
    pub states: BigUint,
    /// Those that lie on tails.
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
}

/// The cycles of the recipe's rule, whatever its seed: by theory if it is congruential, else by enumeration.
///
/// # Errors
/// If there are more than 2^33 states to enumerate or 250,000 lengths to list, or factoring takes too long.
pub fn cycles(recipe: &Recipe, options: &Options) -> Result<Census> {
    if let Some(lcg) = recipe.rule.as_lcg() {
        let mut census = congruential::census(&lcg, &options.factoring)?;
        census.cycles.iter_mut().for_each(|class| class.example = recipe.rule.seed_for_lcg_state(&class.example[0]));
        return Ok(census);
    }
    let size = recipe.word_size();
    let census = match (Binary64::zero(&size), Word64::zero(&size)) {
        (Some(zero), _) => enumerate(&recipe.rule, zero, options),
        (_, Some(zero)) => enumerate(&recipe.rule, zero, options),
        _ => Err(enumeration::too_many()),
    }?;
    Ok(if recipe.every.is_one() { census } else { every(census, &recipe.every) })
}

fn enumerate<W: Word>(rule: &Rule, zero: W, options: &Options) -> Result<Census> {
    let zeros = |count: usize| vec![zero.clone(); count];
    match rule {
        Rule::Fibonacci { .. } => enumerate_cycles(&Fibonacci::new(zero.clone(), zero), options),
        Rule::MiddleSquare { .. } => enumerate_cycles(&MiddleSquare::new(zero)?, options),
        Rule::Coveyou { .. } => enumerate_cycles(&Coveyou::new(zero), options),
        Rule::Lagged { lags, operation, terms, .. } => {
            enumerate_cycles(&LaggedFibonacci::new(*lags, *operation, zeros(terms.len()))?, options)
        }
        Rule::Acorn { sums, .. } => enumerate_cycles(&Acorn::new(zero.clone(), zeros(sums.len() - 1)), options),
        Rule::Tausworthe { size, register, tap, stride, .. } => {
            let register = W::zero(register).ok_or_else(enumeration::too_many)?;
            enumerate_cycles(&Tausworthe::new(register, *tap, size.width(), *stride)?, options)
        }
        _ => Err(Error::limit(
            "this generator's state holds more than its seed, and its states cannot be listed",
            "use `wordsize period` for the cycle of one seed",
        )),
    }
}

/// Taking k steps at a time splits a cycle of length n into gcd(n, k) cycles.
fn every(census: Census, k: &BigUint) -> Census {
    let mut classes = std::collections::BTreeMap::<BigUint, CycleClass>::new();
    for CycleClass { length, count, example } in census.cycles {
        let pieces = num_integer::Integer::gcd(&length, k);
        let length = length / &pieces;
        classes.entry(length.clone()).or_insert(CycleClass { length, count: BigUint::ZERO, example }).count +=
            count * pieces;
    }
    Census::new(classes.into_values().collect(), census.states, census.method)
}
