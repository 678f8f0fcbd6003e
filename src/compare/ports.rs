//! Faulty ports of the congruential and middle-square rules, written in the host's arithmetic as their authors did.

use std::iter::successors;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{FromPrimitive, One, Signed, ToPrimitive, Zero};

use super::causes::{Cause, Trial};
use super::printed::integers;
use super::{Mistake, fit};
use crate::generator::{Lcg, Rule};
use crate::number::parse_natural;

/// A faulty step cannot jump, so a port is followed through no more steps to an output than this.
const MOST_STEPS: usize = 10_000;

/// What is left of `value` in an integer of `bits` bits.
pub(super) fn wrapped(value: &BigInt, bits: u32, signed: bool) -> BigInt {
    let modulus = BigInt::one() << bits;
    let low = value.mod_floor(&modulus);
    if signed && low.bit((bits - 1).into()) { low - modulus } else { low }
}

/// Where a port starts, and which of its states it gives out.
struct Port {
    seed: BigUint,
    skip: usize,
    every: usize,
}

impl Port {
    fn consider(&self, trial: &mut Trial, cause: impl Into<Cause>, step: impl Fn(&BigInt) -> Option<BigInt> + 'static) {
        let (recipe, modulus) = (trial.recipe.clone(), BigInt::from(trial.recipe.word_size().modulus().clone()));
        let output = move |state: BigInt| {
            if recipe.gives_whole_words() {
                state
            } else {
                recipe.output_of(state.mod_floor(&modulus).magnitude()).into()
            }
        };
        let states = successors(Some(self.seed.clone().into()), step);
        trial.consider(cause, states.skip(self.skip + self.every).step_by(self.every).map(output));
    }
}

pub(super) fn try_all(trial: &mut Trial) {
    let recipe = trial.recipe;
    let within_reach = |count: Option<usize>| count.filter(|&count| count <= MOST_STEPS);
    let followed = recipe.given.as_deref().and_then(|given| {
        Some((&given.rule, within_reach(given.skip.to_usize())?, within_reach(given.every.to_usize())?))
    });
    let (rule, skip, every) = followed.unwrap_or((&recipe.rule, 0, 1));
    if let Some(lcg) = rule.as_lcg() {
        // A port multiplies by the constant as it was written, which may be above the modulus.
        let written = recipe.given.as_ref().and_then(|given| parse_natural(given.family.get("multiplier")?).ok());
        let unreduced =
            written.filter(|written| *written != lcg.multiplier && written % lcg.size.modulus() == lcg.multiplier);
        let port = Port { seed: lcg.seed.clone(), skip, every };
        for unreduced in std::iter::once(None).chain(unreduced.map(Some)) {
            Congruential::new(&lcg, unreduced).try_all(trial, &port);
        }
    } else if let Rule::MiddleSquare { size, seed } = rule
        && let Some(digits) = size.digits()
    {
        let port = Port { seed: seed.clone(), skip, every };
        for style in 0..6 {
            port.consider(trial, Mistake::LostLeadingZeros, move |state| {
                unpadded_middle(state, digits as usize, style)
            });
        }
    }
}

/// From one state to the next, or to none if the arithmetic gives no number.
type Step = Box<dyn Fn(&Congruential, &BigInt) -> Option<BigInt>>;

/// The constants of a congruential port.
#[derive(Clone)]
struct Congruential {
    a: BigInt,
    c: BigInt,
    m: BigInt,
    unreduced: Option<BigUint>,
}

impl Congruential {
    fn new(lcg: &Lcg, unreduced: Option<BigUint>) -> Self {
        let multiplier = unreduced.as_ref().unwrap_or(&lcg.multiplier);
        let [a, c, m] = [multiplier, &lcg.increment, lcg.size.modulus()].map(|n| BigInt::from(n.clone()));
        Self { a, c, m, unreduced }
    }

    fn sum(&self, u: &BigInt) -> BigInt {
        &self.a * u + &self.c
    }

    fn try_all(&self, trial: &mut Trial, port: &Port) {
        let moduli = self.likely_moduli(trial, port);
        let mut consider = |mistake: Mistake, step: Step| {
            let (constants, unreduced_multiplier) = (self.clone(), self.unreduced.clone());
            port.consider(trial, Cause { unreduced_multiplier, ..mistake.into() }, move |u| step(&constants, u));
        };
        for modulus in moduli {
            let mistake = Mistake::WrongModulus(modulus.magnitude().clone());
            consider(mistake, Box::new(move |port, u| Some(port.sum(u).mod_floor(&modulus))));
        }
        let reductions: [fn(BigInt, &BigInt) -> BigInt; 5] = [
            |n, m| n % m,
            |n, m| n.mod_floor(m),
            |n, m| n.abs() % m,
            |n, m| if n.is_negative() { n + m } else { n },
            |n, _| n,
        ];
        for (signed, bits) in [false, true].into_iter().flat_map(|signed| [32, 64, 16].map(|bits| (signed, bits))) {
            for reduce in reductions {
                let mistake = if signed { Mistake::SignedOverflow(bits) } else { Mistake::Wrapped(bits) };
                consider(mistake, Box::new(move |port, u| Some(reduce(wrapped(&port.sum(u), bits, signed), &port.m))));
            }
        }
        consider(Mistake::RoundedProduct(53), Box::new(Self::in_doubles));
        consider(Mistake::RoundedProduct(24), Box::new(Self::in_singles));
        if self.c.is_zero() && self.a.is_positive() && self.a <= self.m {
            for bits in [32, 64] {
                let unsigned = move |port: &Self, u: &BigInt| Some(wrapped(&port.schrage_difference(u), bits, false));
                consider(Mistake::UnsignedSchrage(bits), Box::new(unsigned));
            }
            let uncorrected = |port: &Self, u: &BigInt| Some(wrapped(&port.schrage_difference(u), 64, true));
            consider(Mistake::UncorrectedSchrage, Box::new(uncorrected));
        }
    }

    fn likely_moduli(&self, trial: &Trial, port: &Port) -> Vec<BigInt> {
        // Any modulus that the port used divides what it took away at each step.
        let states = integers(trial.values).filter(|states| states.len() > 3 && port.every == 1).unwrap_or_default();
        let seed = (port.skip == 0).then(|| BigInt::from(port.seed.clone()));
        let states: Vec<BigInt> = seed.into_iter().chain(states).collect();
        let common =
            states.windows(2).fold(BigInt::zero(), |common, pair| common.gcd(&(self.sum(&pair[0]) - &pair[1])));
        let m = &self.m;
        let near = [m + 1, m - 1, m * 2, m / 2, m * 2 - 1, m * 2 + 2, m * 10, m / 10];
        let usual =
            [15, 16, 31, 32, 48, 63, 64].into_iter().flat_map(|bits| [0, 1].map(|less| (BigInt::one() << bits) - less));
        near.into_iter().chain(usual).chain([common]).filter(BigInt::is_positive).collect()
    }

    fn in_doubles(&self, u: &BigInt) -> Option<BigInt> {
        let [a, u, c, m] = [&self.a, u, &self.c, &self.m].map(|n| n.to_f64().unwrap_or(f64::NAN));
        BigInt::from_f64((a * u + c) % m)
    }

    fn in_singles(&self, u: &BigInt) -> Option<BigInt> {
        let [a, u, c, m] = [&self.a, u, &self.c, &self.m].map(|n| n.to_f32().unwrap_or(f32::NAN));
        BigInt::from_f32((a * u + c) % m)
    }

    /// With m = aq + r, this is a·u modulo m, or that less m. Schrage, "A More Portable Fortran Random Number
    /// Generator" (1979).
    fn schrage_difference(&self, u: &BigInt) -> BigInt {
        let (q, r) = self.m.div_rem(&self.a);
        let (high, low) = u.div_rem(&q);
        &self.a * low - r * high
    }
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

/// The right arithmetic, with another increment or multiplier.
pub(super) fn try_other_constants(trial: &mut Trial) {
    let recipe = trial.recipe;
    let is_plain = recipe.gives_whole_words() && recipe.given.as_ref().is_none_or(|given| given.rule == recipe.rule);
    let (Rule::Congruential(lcg) | Rule::Eniac { lcg, .. }) = &recipe.rule else { return };
    let Some(values) = integers(&trial.values[..trial.values.len().min(fit::MOST_USED)]) else { return };
    if !is_plain || values.len() < 2 {
        return;
    }
    let m = BigInt::from(lcg.size.modulus().clone());
    let states: Vec<BigInt> = std::iter::once(lcg.seed.clone().into()).chain(values).collect();
    let increment = (&states[1] - &states[0] * BigInt::from(lcg.multiplier.clone())).mod_floor(&m).into_parts().1;
    let changed = Lcg { increment: increment.clone(), ..lcg.clone() };
    trial.consider(Mistake::WrongIncrement(increment), fit::states_after_seed(changed));
    let products = states.windows(2).map(|pair| [pair[0].clone(), &pair[1] - BigInt::from(lcg.increment.clone())]);
    if let Some(fit::Solutions { least: multiplier, .. }) = fit::solve(products, &m) {
        let changed = Lcg { multiplier: multiplier.clone(), ..lcg.clone() };
        trial.consider(Mistake::WrongMultiplier(multiplier), fit::states_after_seed(changed));
    }
}
