//! Faulty ports of the congruential and middle-square rules, written in the host's arithmetic as their authors did.

use std::iter::successors;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{FromPrimitive, One, Signed, ToPrimitive, Zero};

use super::identify::{fit_constants, integers};
use super::{Mistake, Reading};
use crate::generator::{Lcg, Recipe, Request, Rule};
use crate::number::parse_natural;
use crate::sample::Number;

/// What is left of `value` in an integer of `bits` bits.
pub(super) fn wrapped(value: &BigInt, bits: u32, signed: bool) -> BigInt {
    let modulus = BigInt::one() << bits;
    let low = value.mod_floor(&modulus);
    if signed && low.bit((bits - 1).into()) { low - modulus } else { low }
}

pub(super) fn find(recipe: &Recipe, numbers: &[Number]) -> Vec<Mistake> {
    let reading = Reading::of(recipe);
    let gives = |seed: &BigUint, step: &dyn Fn(&BigInt) -> Option<BigInt>| {
        let states = successors(Some(seed.clone().into()), step).skip(1);
        let output = |state: BigInt| match recipe.gives_whole_words() {
            true => state,
            false => recipe.output_of(state.mod_floor(&recipe.word_size().modulus().clone().into()).magnitude()).into(),
        };
        reading.begins(states.map(output), numbers)
    };
    match (&recipe.rule, recipe.rule.as_lcg()) {
        (_, Some(lcg)) => {
            // A port multiplies by the constant as it was written, which may be above the modulus.
            let request = recipe.to_string().parse::<Request>().ok();
            let written = request.and_then(|request| parse_natural(request.get("multiplier")?).ok());
            let written = written.filter(|written| written % lcg.size.modulus() == lcg.multiplier);
            let lcg = Lcg { multiplier: written.unwrap_or(lcg.multiplier), ..lcg };
            congruential(&lcg, numbers, &|step| gives(&lcg.seed, step))
        }
        (Rule::MiddleSquare { size, seed }, _) if size.digits().is_some() => {
            let lost = (0..6).any(|style| gives(seed, &|state| unpadded_middle(state, size.width() as usize, style)));
            Vec::from_iter(lost.then_some(Mistake::LostLeadingZeros))
        }
        _ => Vec::new(),
    }
}

type Step<'a> = &'a dyn Fn(&BigInt) -> Option<BigInt>;

fn congruential(lcg: &Lcg, numbers: &[Number], gives: &dyn Fn(Step) -> bool) -> Vec<Mistake> {
    let [a, c, m] = [&lcg.multiplier, &lcg.increment, lcg.size.modulus()].map(|n| BigInt::from(n.clone()));
    let (sum, mut found) = (|u: &BigInt| &a * u + &c, Vec::new());

    // Any modulus that the port used divides what it took away at each step.
    let states = integers(numbers).unwrap_or_default();
    let before = std::iter::once(lcg.seed.clone().into()).chain(states.iter().cloned());
    let common = before.zip(&states).fold(BigInt::zero(), |common, (u, next)| common.gcd(&(sum(&u) - next)));
    let near = [&m + 1, &m - 1, &m * 2, &m / 2, &m * 2 - 1, &m * 2 + 2, &m * 10, &m / 10];
    let usual =
        [15, 16, 31, 32, 48, 63, 64].into_iter().flat_map(|bits| [0, 1].map(|less| (BigInt::one() << bits) - less));
    let mut moduli =
        near.into_iter().chain(usual).chain((states.len() > 3).then_some(common)).filter(BigInt::is_positive);
    let modulus = moduli.find(|modulus| gives(&|u| Some(sum(u).mod_floor(modulus))));
    found.extend(modulus.map(|modulus| Mistake::WrongModulus(modulus.magnitude().clone())));

    let reductions: [&dyn Fn(BigInt) -> BigInt; 5] =
        [&|n| n % &m, &|n| n.mod_floor(&m), &|n| n.abs() % &m, &|n| if n.is_negative() { n + &m } else { n }, &|n| n];
    for (signed, bits) in [false, true].into_iter().flat_map(|signed| [32, 64, 16].map(|bits| (signed, bits))) {
        if reductions.iter().any(|reduce| gives(&|u| Some(reduce(wrapped(&sum(u), bits, signed))))) {
            found.push(if signed { Mistake::SignedOverflow(bits) } else { Mistake::Wrapped(bits) });
        }
    }
    let double = |n: &BigInt| n.to_f64().unwrap_or(f64::NAN);
    let single = |n: &BigInt| double(n) as f32;
    if gives(&|u| BigInt::from_f64((double(&a) * double(u) + double(&c)) % double(&m))) {
        found.push(Mistake::RoundedProduct(53));
    }
    if gives(&|u| BigInt::from_f32((single(&a) * single(u) + single(&c)) % single(&m))) {
        found.push(Mistake::RoundedProduct(24));
    }
    found
}

/// The ways to take `digits` from the middle of a square that was printed without its leading zeros.
fn unpadded_middle(state: &BigInt, digits: usize, style: u8) -> Option<BigInt> {
    let square = (state * state).to_string();
    let digits = if style == 5 { state.to_string().len() } else { digits };
    let square = if style >= 3 && square.len() % 2 == 1 { format!("0{square}") } else { square };
    let spare = square.len().saturating_sub(digits);
    let from = match style {
        0 | 4 => digits / 2,
        2 => spare.div_ceil(2),
        _ => spare / 2,
    };
    Some(square.get(from..square.len().min(from + digits)).unwrap_or("").parse().unwrap_or_default())
}

/// The right arithmetic, on other constants.
pub(super) fn other_constants(recipe: &Recipe, numbers: &[Number]) -> Option<Mistake> {
    let lcg = recipe.rule.as_lcg().filter(|_| recipe.gives_whole_words() && numbers.len() > 1)?;
    let states: Vec<BigUint> = integers(numbers)?.iter().map(BigInt::to_biguint).collect::<Option<_>>()?;
    let m = lcg.size.modulus();
    if states.windows(2).all(|pair| lcg.next(&pair[0]) == pair[1]) {
        return Some(Mistake::WrongSeed);
    }
    let seeded: Vec<BigUint> = std::iter::once(lcg.seed.clone()).chain(states).collect();
    let increment = (m + &seeded[1] - &lcg.multiplier * &seeded[0] % m) % m;
    let changed = Lcg { increment: increment.clone(), ..lcg.clone() };
    if seeded.windows(2).all(|pair| changed.next(&pair[0]) == pair[1]) {
        return Some(Mistake::WrongIncrement(increment));
    }
    fit_constants(&seeded, m, Some(&lcg.increment)).map(|fitted| Mistake::WrongMultiplier(fitted.multiplier))
}
