//! Why a period falls short of the maximum, and how to reach it.
//!
//! Advice is followed before it is given: its parameters are built into a generator as a user's would be,
//! and it is dropped unless that generator has the period that it promises.

mod congruential;
mod seeds;

use std::time::Duration;

use num_bigint::BigUint;

pub(super) use congruential::congruential;
pub(crate) use congruential::{hull_dobell_divisors, maximum_order};
pub(super) use seeds::seeds;

use super::proof::thinned;
use crate::algebra::Form;
use crate::generator::{AsGiven, Recipe, Value};
use crate::number::Factoring;
use crate::period::{Advice, Choices, Reason};

/// Advice is worth a little more factoring, but is not worth a wait.
const BUDGET: Duration = Duration::from_secs(1);

/// What there is to say of a period beside the longest.
pub(super) struct Counsel {
    pub(super) reasons: Vec<Reason>,
    pub(super) advice: Option<Advice>,
}

impl Counsel {
    fn reached(given: &AsGiven, period: &BigUint, among: Choices) -> Self {
        let maximum = Reason::Maximum { period: period.clone(), reached: true, among, every: given.every.clone() };
        Self { reasons: vec![maximum], advice: None }
    }
}

fn short_of(given: &AsGiven, longest: &BigUint, among: Choices) -> Reason {
    Reason::Maximum { period: longest.clone(), reached: false, among, every: given.every.clone() }
}

/// The user's generator with some parameters changed, and its period.
fn followed(given: &AsGiven, changes: &[(&str, Value)], factoring: &Factoring) -> Option<Advice> {
    let request = changes.iter().fold(given.family.clone(), |request, (name, value)| request.with(name, value.clone()));
    let generator = request.build().ok().filter(|changed| changed.word_size() == *given.generator.size())?;
    Some(Advice { period: period_of(&generator, factoring)?, generator })
}

fn period_of(recipe: &Recipe, factoring: &Factoring) -> Option<BigUint> {
    match recipe.generator.form()? {
        Form::Affine(lcg) => super::congruential::period(lcg, factoring).ok(),
        Form::Recurrence(recurrence) => super::linear::period(recurrence, &recipe.every, factoring).ok(),
        _ => super::of_recipe(recipe, factoring).ok()?.map(|proof| proof.period),
    }
}
