//! The period of a shuffle whose slots are picked by a generator and not by its own output.
//!
//! Once every slot has been refilled, the table depends only on where its drivers are. So the state has the
//! drivers' period, and the tail ends when the table first matches the one of a whole number of periods later.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::Proof;
use crate::Result;
use crate::generator::{Generator, Recipe, Rule, Shuffle, Words};
use crate::period::Reason;
use crate::word::with_word;

const LONGEST_TAIL: u64 = 1 << 24;

/// `None` if some slot is hardly ever picked.
pub(super) fn prove(rule: &Rule, drivers: Proof) -> Result<Option<Proof>> {
    let (Rule::Gebhardt { shuffle, .. } | Rule::MacLarenMarsaglia { shuffle, .. }) = rule else { return Ok(None) };
    let lap = BigUint::from(run_in(rule, *shuffle)).next_multiple_of(&drivers.period);
    let Some(later) = jumped(rule, &lap)? else { return Ok(None) };
    let (mut now, mut later) = (Recipe::of(rule.clone()).stream()?, later.stream()?);
    let Some(tail) = (0..LONGEST_TAIL).find(|_| {
        let matched = now == later;
        now.next_low();
        later.next_low();
        matched
    }) else {
        return Ok(None);
    };
    let mut proof = Proof { tail: tail.into(), low_periods: None, ..drivers };
    proof.reasons.push(Reason::TableForgets { slots: shuffle.slots.get() });
    Ok(Some(proof))
}

/// Steps enough to refill every slot, as a rule.
fn run_in(rule: &Rule, shuffle: Shuffle) -> u64 {
    64 * shuffle.slots.get() as u64 + 2 * u64::from(rule.size().value_bits())
}

/// The shuffle after `steps` steps, by jumping its drivers to a little before and letting the table refill. `None`
/// for any other rule, or if some slot is not refilled.
pub(in crate::period) fn jumped(rule: &Rule, steps: &BigUint) -> Result<Option<Recipe>> {
    let (Rule::Gebhardt { shuffle, .. } | Rule::MacLarenMarsaglia { shuffle, .. }) = rule else { return Ok(None) };
    let run_in = run_in(rule, *shuffle);
    if *steps < run_in.into() {
        return Recipe::of(rule.clone()).skipping(&steps.clone().into()).map(Some);
    }
    let (later, selector) = restarted(rule, &(steps - run_in).into())?;
    if !picks_every_slot(&selector, *shuffle, run_in)? {
        return Ok(None);
    }
    Recipe::of(later).skipping(&run_in.into()).map(Some)
}

/// The shuffle with its drivers moved on and its table freshly filled, and the outputs that then pick its slots.
fn restarted(rule: &Rule, steps: &BigInt) -> Result<(Rule, Recipe)> {
    let mut rule = rule.clone();
    let selector = match &mut rule {
        Rule::Gebhardt { size, terms, shuffle } => {
            let fibonacci =
                Recipe::of(Rule::Fibonacci { size: size.clone(), terms: terms.clone() }).skipping(&(steps * 2))?;
            if let Rule::Fibonacci { terms: moved, .. } = &fibonacci.rule {
                terms.clone_from(moved);
            }
            fibonacci.skipping(&(shuffle.slots.get() - 1).into())?.taking_every(&2u8.into())?
        }
        Rule::MacLarenMarsaglia { source, selector, .. } => {
            (**source, **selector) = (source.skipping(steps)?, selector.skipping(steps)?);
            Recipe::clone(selector)
        }
        other => Recipe::of(other.clone()),
    };
    Ok((rule, selector))
}

fn picks_every_slot(selector: &Recipe, shuffle: Shuffle, steps: u64) -> Result<bool> {
    let mut picked = bitvec::bitvec![0; shuffle.slots.get()];
    with_word!(&selector.output_size(), |zero| {
        let mut words = Words::like(&zero, selector)?;
        (0..steps).for_each(|_| picked.set(shuffle.slot.pick(&words.step(), shuffle.slots.get()), true));
    });
    Ok(picked.all())
}
