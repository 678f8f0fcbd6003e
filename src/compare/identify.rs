//! Which generator made a sequence.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{FromPrimitive, ToPrimitive, Zero};
use rayon::prelude::*;

use super::{Held, Reading, evidence, resolution};
use crate::Result;
use crate::generator::{Lcg, Preset, Recipe, Request, Rule};
use crate::sample::{Number, Sample};
use crate::word::WordSize;

/// Seeds that people often choose, besides 0 to 10.
const USUAL_SEEDS: [u32; 9] = [42, 100, 123, 1234, 12345, 69069, 123_456, 123_457, 123_456_789];
/// The bits of agreement that rule out chance.
const CONVINCING: f64 = 24.0;
/// The low bits of a state that are searched when the output hides them.
const MAX_HIDDEN_BITS: u32 = 17;

/// The outcome of [`identify`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Identification {
    /// The values in the file, all of which each match gives.
    pub compared: u64,
    /// Presets, or else congruential generators fitted to the values. None means that it cannot tell, and several
    /// that the values are too few to choose.
    pub matches: Vec<Recipe>,
}

/// Finds the presets that give a sample, or else recovers a, c and m from whole outputs. `word` is the modulus, if known.
///
/// # Errors
/// If the sample cannot be read, or is empty.
pub fn identify(mut sample: Sample, word: Option<&WordSize>) -> Result<Identification> {
    let held = Held::read(&mut sample)?;
    let numbers = &held.numbers;
    let mut matches: Vec<Recipe> = Preset::all().par_iter().filter_map(|preset| try_preset(preset, numbers)).collect();
    matches.retain(|recipe| word.is_none_or(|word| recipe.word_size() == *word));
    if matches.is_empty() {
        matches = recover(numbers, word).iter().filter_map(|lcg| ending_at(lcg, "lcg", numbers)).collect();
    }
    let mut compared = numbers.len() as u64;
    let resumed = |recipe: Recipe| Ok((recipe.skipping(&compared.into())?.stream()?, Reading::of(&recipe), recipe));
    let mut running = matches.into_iter().map(resumed).collect::<Result<Vec<_>>>()?;
    while let Some(number) = (!running.is_empty()).then(|| sample.next()).flatten() {
        let number = held.settled(number?);
        running.retain_mut(|(stream, reading, _)| reading.matches(&number, &stream.next_integer().into()));
        compared += 1;
    }
    Ok(Identification { compared, matches: running.into_iter().map(|(.., recipe)| recipe).collect() })
}

pub(super) fn integers(numbers: &[Number]) -> Option<Vec<BigInt>> {
    numbers.iter().map(|number| number.as_integer().cloned()).collect()
}

fn gives(recipe: &Recipe, numbers: &[Number]) -> bool {
    recipe.stream().is_ok_and(|stream| Reading::of(recipe).begins(stream, numbers))
}

fn try_preset(preset: &Preset, numbers: &[Number]) -> Option<Recipe> {
    let usual = Request::new(preset.name()).build().ok()?;
    let (divisor, seeded) =
        (usual.divisor(), |seed: String| Request::new(preset.name()).set("seed", seed).build().ok());
    if evidence(numbers, &divisor) < CONVINCING || numbers.iter().all(|number| *number == numbers[0]) {
        return None;
    }
    let seeds = std::iter::once(preset.default_seed().to_owned())
        .chain((0..=10).chain(USUAL_SEEDS).map(|seed| seed.to_string()));
    if let Some(recipe) = seeds.filter_map(seeded).find(|recipe| gives(recipe, numbers)) {
        return Some(recipe);
    }
    // Any other seed shows in the first value, and then the rest must convince.
    let Rule::Congruential(lcg) = &usual.rule else { return None };
    let (reading, modulus) = (Reading::of(&usual), BigInt::from(usual.output_size().modulus().clone()));
    let low = usual.output.window.as_ref().map_or(0, |window| window.start);
    let (centre, spread) = match &numbers[0] {
        Number::Integer(value) => (value.clone(), 0),
        real => (
            BigInt::from_f64(real.to_f64() * divisor.to_f64()?)?,
            ((resolution(real) + f64::EPSILON) * divisor.to_f64()?) as u64 + 1,
        ),
    };
    let searched = (2.0 * spread as f64 + 1.0).log2() + f64::from(low);
    if searched > MAX_HIDDEN_BITS.into() || evidence(&numbers[1..], &divisor) < CONVINCING + searched {
        return None;
    }
    let tops = (0..=2 * spread).map(|offset| (&centre + offset - spread).mod_floor(&modulus).magnitude() << low);
    let state = tops.flat_map(|top| (0..1u32 << low).map(move |hidden| &top + hidden)).find(|state| {
        reading.begins(
            std::iter::successors(Some(state.clone()), |u| Some(lcg.next(u))).map(|u| usual.output_of(&u)),
            numbers,
        )
    })?;
    ending_at(&Lcg { seed: state, ..lcg.clone() }, preset.name(), numbers)
}

/// The recipe whose first output comes from the state that is `lcg`'s seed.
fn ending_at(lcg: &Lcg, name: &str, numbers: &[Number]) -> Option<Recipe> {
    let m = lcg.size.modulus();
    let before = solve(&lcg.multiplier, &((m + &lcg.seed - &lcg.increment) % m), m)?;
    let family = format!("lcg -m {} -a {} -c {}", lcg.size.power(), lcg.multiplier, lcg.increment);
    // A preset that scrambles its seed cannot be started there by name, but its rule can.
    let rule = Preset::all().iter().find(|preset| preset.name() == name).map(Preset::recipe);
    let spellings = [Some(name), rule, Some(&family)].into_iter().flatten();
    spellings.filter_map(|words| format!("{words} --seed {before}").parse().ok()).find(|recipe| gives(recipe, numbers))
}

/// The least x with factor·x = product modulo m.
fn solve(factor: &BigUint, product: &BigUint, m: &BigUint) -> Option<BigUint> {
    let common = factor.gcd(m);
    let (rest, (quotient, remainder)) = (m / &common, product.div_rem(&common));
    remainder.is_zero().then(|| Some(quotient * (factor / &common).modinv(&rest)? % &rest))?
}

/// The generator modulo `m` that passes through `states`, seeded with the first.
pub(super) fn fit_constants(states: &[BigUint], m: &BigUint, increment: Option<&BigUint>) -> Option<Lcg> {
    let less = |x: &BigUint, y: &BigUint| (m + x % m - y % m) % m;
    let multiplier = match increment {
        Some(c) => solve(&states[0], &less(states.get(1)?, c), m)?,
        None => solve(&less(&states[1], &states[0]), &less(states.get(2)?, &states[1]), m)?,
    };
    let size = WordSize::from_modulus(m.clone()).ok()?;
    let lcg = Lcg::new(&size, multiplier.clone(), less(&states[1], &(multiplier * &states[0])), states[0].clone());
    (states[0] < *m && states.windows(2).all(|pair| lcg.next(&pair[0]) == pair[1])).then_some(lcg)
}

/// Three terms of a geometric sequence have u0·u2 - u1² = 0, so the modulus divides that. With an increment, the
/// differences are such a sequence.
fn recover(numbers: &[Number], word: Option<&WordSize>) -> Vec<Lcg> {
    let signed = integers(&numbers[..numbers.len().min(200)]).unwrap_or_default();
    let Some(states) = signed.iter().map(BigInt::to_biguint).collect::<Option<Vec<_>>>() else { return Vec::new() };
    let differences: Vec<BigInt> = signed.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
    let largest = states.iter().max().map_or(BigUint::ZERO, |largest| largest + 1u8);
    for (terms, increment) in [(&signed, Some(&BigUint::ZERO)), (&differences, None)] {
        // One more term than the unknowns take is the least that can confirm them.
        if terms.len() < if word.is_some() { 3 } else { 4 } {
            continue;
        }
        let multiple = terms.windows(3).fold(BigInt::zero(), |common, u| common.gcd(&(&u[0] * &u[2] - &u[1] * &u[1])));
        let (multiple, most) =
            (multiple.magnitude(), (multiple.magnitude() / &largest).to_u32().map_or(0, |most| most.min(1 << 20)));
        let moduli: Vec<BigUint> = match word {
            Some(word) => vec![word.modulus().clone()],
            // The largest of n values is seldom below half the modulus.
            None => (1..=most)
                .rev()
                .filter(|&d| (multiple % d).is_zero())
                .map(|d| multiple / d)
                .filter(|m| *m < &largest * if states.len() < 16 { 8u8 } else { 2 })
                .collect(),
        };
        let fitted: Vec<Lcg> = moduli.iter().filter_map(|m| fit_constants(&states, m, increment)).take(4).collect();
        if !fitted.is_empty() {
            return fitted;
        }
    }
    Vec::new()
}
