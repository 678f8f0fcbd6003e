//! Faulty ports of the congruential and middle-square rules, written in the host's arithmetic as their authors did.

use std::iter::successors;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{FromPrimitive, One, Signed, ToPrimitive, Zero};

use super::printed::integers;
use super::trial::{Cause, Trial};
use super::{Mistake, fit};
use crate::algebra::{Affine, Form};
use crate::generator::AnyGenerator;
use crate::generator::working::{Action, Part};
use crate::word::Word;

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
        Some((&given.generator, within_reach(given.skip.to_usize())?, within_reach(given.every.to_usize())?))
    });
    let (generator, skip, every) = followed.unwrap_or((&recipe.generator, 0, 1));
    if let Some(lcg) = generator.form().and_then(Form::as_affine) {
        // A port multiplies by the constant as it was written, which may be above the modulus.
        let written = recipe.given.as_ref().and_then(|given| given.family.get("multiplier")?.natural().ok());
        let unreduced =
            written.filter(|written| *written != lcg.multiplier && written % lcg.size.modulus() == lcg.multiplier);
        let port = Port { seed: lcg.seed.clone(), skip, every };
        for unreduced in std::iter::once(None).chain(unreduced.map(Some)) {
            Congruential::new(lcg, unreduced).try_all(trial, &port);
        }
    } else if let Some(seed) = squared_seed(generator)
        && let Some(digits) = generator.size().digits()
    {
        let port = Port { seed, skip, every };
        for cut in CUTS {
            port.consider(trial, Mistake::LostLeadingZeros, move |state| Some(cut.middle(state, digits as usize)));
        }
    }
}

/// The seed, if the generator's own working is to square it and keep the middle.
fn squared_seed(generator: &AnyGenerator) -> Option<BigUint> {
    let is_one_word = generator.state().is_some_and(|state| state.words.len() == 1);
    if !is_one_word {
        return None;
    }
    match &generator.start().ok()?.next_working()?[..] {
        [Part::Product(square), Part::Then(Action::KeepMiddle)] => Some(square.multiplicand.to_integer()),
        _ => None,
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
    fn new(lcg: &Affine, unreduced: Option<BigUint>) -> Self {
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

/// A way to take the middle of a square that was printed without its leading zeros.
#[derive(Clone, Copy)]
struct Cut {
    /// A square with an odd number of digits gets one zero back.
    pads_to_even: bool,
    start: Start,
    /// It keeps as many digits as the state shows, and not as many as the word has.
    shrinks: bool,
}

#[derive(Clone, Copy)]
enum Start {
    /// Where the middle would begin if no zeros had been lost.
    Fixed,
    /// With half of the spare digits before it, rounded down.
    Centred,
    /// The same, rounded up.
    CentredLate,
}

const CUTS: [Cut; 6] = [
    Cut { pads_to_even: false, start: Start::Fixed, shrinks: false },
    Cut { pads_to_even: false, start: Start::Centred, shrinks: false },
    Cut { pads_to_even: false, start: Start::CentredLate, shrinks: false },
    Cut { pads_to_even: true, start: Start::Centred, shrinks: false },
    Cut { pads_to_even: true, start: Start::Fixed, shrinks: false },
    Cut { pads_to_even: true, start: Start::Centred, shrinks: true },
];

impl Cut {
    fn middle(self, state: &BigInt, width: usize) -> BigInt {
        let mut square = (state * state).to_string();
        if self.pads_to_even && square.len() % 2 == 1 {
            square.insert(0, '0');
        }
        let digits = if self.shrinks { state.to_string().len() } else { width };
        let spare = square.len().saturating_sub(digits);
        let from = match self.start {
            Start::Fixed => digits / 2,
            Start::Centred => spare / 2,
            Start::CentredLate => spare.div_ceil(2),
        };
        let middle = square.get(from..square.len().min(from + digits)).unwrap_or("");
        middle.parse().unwrap_or_default()
    }
}

/// The right arithmetic, with another increment or multiplier.
pub(super) fn try_other_constants(trial: &mut Trial) {
    let recipe = trial.recipe;
    let is_plain =
        recipe.gives_whole_words() && recipe.given.as_ref().is_none_or(|given| given.generator == recipe.generator);
    let takes_constants = recipe.given.as_ref().is_none_or(|given| given.family.get("multiplier").is_some());
    let Some(lcg) = recipe.affine().filter(|_| takes_constants) else { return };
    let Some(values) = integers(&trial.values[..trial.values.len().min(fit::MOST_USED)]) else { return };
    if !is_plain || values.len() < 2 {
        return;
    }
    let m = BigInt::from(lcg.size.modulus().clone());
    let states: Vec<BigInt> = std::iter::once(lcg.seed.clone().into()).chain(values).collect();
    let increment = (&states[1] - &states[0] * BigInt::from(lcg.multiplier.clone())).mod_floor(&m).into_parts().1;
    let changed = Affine { increment: increment.clone(), ..lcg.clone() };
    trial.consider(Mistake::WrongIncrement(increment), fit::states_after_seed(changed));
    let products = states.windows(2).map(|pair| [pair[0].clone(), &pair[1] - BigInt::from(lcg.increment.clone())]);
    if let Some(fit::Solutions { least: multiplier, .. }) = fit::solve(products, &m) {
        let changed = Affine { multiplier: multiplier.clone(), ..lcg.clone() };
        trial.consider(Mistake::WrongMultiplier(multiplier), fit::states_after_seed(changed));
    }
}
