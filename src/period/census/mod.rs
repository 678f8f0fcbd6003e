//! Every cycle of a generator's state space.

mod crew;
mod enumeration;
mod found;
mod landmarks;
mod marks;
mod members;
mod path;
mod proved;
mod stragglers;
mod sweep;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

pub use enumeration::enumerate_cycles;
use enumeration::enumerated;

use super::{Method, Options, routine};
use crate::algebra::Form;
use crate::generator::Recipe;
use crate::number::decimal;
use crate::text::{joined, named_values};
use crate::{ErrorKind, Result};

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
    /// If they are no longer than 32, up to 16 of them: each as its states, from the least. `Serialize` gives a state
    /// as one string.
    #[serde(serialize_with = "members::serialize")]
    pub members: Vec<Vec<Vec<BigUint>>>,
}

impl CycleClass {
    fn new(length: BigUint, count: BigUint, example: Vec<BigUint>) -> Self {
        Self { length, count, example, members: Vec::new() }
    }
}

/// A seed that is as far from a cycle as any.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct LongestTail {
    /// The states before its cycle begins, counting the seed.
    #[serde(with = "decimal")]
    pub length: BigUint,
    /// The seed.
    #[serde(with = "decimal::list")]
    pub seed: Vec<BigUint>,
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
    /// By theory, by visiting every state, or by the theory of a rule that a routine matches.
    pub method: Method,
    /// `None` if there are no tails, or too many states to find the longest among them.
    pub longest_tail: Option<LongestTail>,
    /// For a typed rule or a routine, the name of each word of a seed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub variables: Vec<String>,
}

impl Census {
    fn new(mut cycles: Vec<CycleClass>, states: BigUint, method: Method) -> Self {
        cycles.sort_by(|a, b| b.length.cmp(&a.length));
        let on_cycles: BigUint = cycles.iter().map(|class| &class.length * &class.count).sum();
        Self {
            cycles,
            transient_states: &states - on_cycles,
            states,
            method,
            longest_tail: None,
            variables: Vec::new(),
        }
    }

    /// One of its seeds, as `--seed` takes it.
    pub fn written(&self, seed: &[BigUint]) -> String {
        if self.variables.len() > 1 { named_values(&self.variables, seed) } else { joined(seed, ",") }
    }
}

/// The cycles of the recipe's rule, whatever its seed: by theory if it is affine, linear in its bits, has a carry or is
/// made of such parts, and else by enumeration.
///
/// # Errors
/// If there are more than 2^33 states to enumerate or 250,000 lengths to list, factoring takes too long, or some state
/// of a typed rule has no next one.
pub fn cycles(recipe: &Recipe, options: &Options) -> Result<Census> {
    let generator = &recipe.generator;
    if let Some(routine) = generator.routine() {
        let census = routine::census::cycles(routine, options, |rule| cycles(rule, options))?;
        return Ok(every(census, &recipe.every));
    }
    let mut census = match generator.form() {
        Some(Form::Affine(lcg)) => proved::congruential(generator, lcg, options)?,
        _ => match proved::by_theory(generator, options) {
            Ok(Some(census)) => census,
            Ok(None) => enumerated(generator, options)?,
            Err(obstacle) if obstacle.kind() == ErrorKind::Limit => {
                enumerated(generator, options).map_err(|_| obstacle)?
            }
            Err(error) => return Err(error),
        },
    };
    census.variables = recipe.generator_as_given().variables();
    Ok(every(census, &recipe.every))
}

/// Taking k steps at a time splits a cycle of length n into gcd(n, k) cycles.
fn every(census: Census, k: &BigUint) -> Census {
    if k.is_one() {
        return census;
    }
    let mut classes = std::collections::BTreeMap::<BigUint, CycleClass>::new();
    for CycleClass { length, count, example, members } in census.cycles {
        let pieces = length.gcd(k);
        let length = length / &pieces;
        let class = classes.entry(length.clone()).or_insert(CycleClass::new(length, BigUint::ZERO, example));
        class.count += count * pieces;
        members::add_thinned(&mut class.members, &members, k);
    }
    Census {
        longest_tail: census.longest_tail.map(|tail| LongestTail { length: tail.length.div_ceil(k), ..tail }),
        variables: census.variables,
        ..Census::new(classes.into_values().collect(), census.states, census.method)
    }
}
