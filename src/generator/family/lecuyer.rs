//! L'Ecuyer's combination of multiplicative generators.

use num_bigint::BigUint;
use num_traits::One;

use crate::algebra::Algebra;
use crate::circuit::Wire;
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, BestSeed, Member, with_words};
use crate::generator::parameters::{Family, Flag, Parameters, Value};
use crate::generator::working::{Action, Operator, Part, Working, wide};
use crate::generator::{Generator, StateWords, stream_traits};
use crate::word::{Word, WordSize, with_word};
use crate::{Error, Result};

const MAX_PARTS: usize = 16;
/// The paper's pair for 32-bit machines.
pub(crate) const USUAL_MODULI: [u32; 2] = [2_147_483_563, 2_147_483_399];
pub(crate) const USUAL_MULTIPLIERS: [u32; 2] = [40_014, 40_692];

const MODULI: Flag = Flag { name: "moduli", placeholder: "M,M...", help: "The modulus of each of L'Ecuyer's parts" };
const MULTIPLIERS: Flag = Flag { name: "multipliers", placeholder: "A,A...", help: "The multiplier of each" };

pub(super) const FAMILY: Family = Family {
    names: &["lecuyer", "combined"],
    origin: "L'Ecuyer's combination of multiplicative generators (1988)",
    rule: "the difference of several a*u",
    takes: "--moduli --multipliers",
    flags: &[MODULI, MULTIPLIERS],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let has_own_moduli = parameters.has(MODULI.name);
    let sizes = parameters.or_default(MODULI.name, Value::numbers(USUAL_MODULI), |moduli| {
        let sizes = moduli.list(|modulus| WordSize::from_modulus(modulus.natural()?))?;
        check_sizes(&sizes)?;
        Ok(sizes)
    })?;
    let one_for_each = |list: &Value| {
        let items = list.list_of(sizes.len(), |item| Ok(item.clone()))?;
        items.iter().zip(&sizes).map(|(item, size)| item.whole_fitting(size)).collect::<Result<Vec<_>>>()
    };
    let multipliers = if has_own_moduli {
        let example = || Value::numbers(sizes.iter().map(|size| size.modulus().sqrt())).to_string();
        parameters.required(MULTIPLIERS.name, example, one_for_each)?
    } else {
        parameters.or_default(MULTIPLIERS.name, Value::numbers(USUAL_MULTIPLIERS), one_for_each)?
    };
    let seeds = parameters.or_default("seed", Value::numbers(vec![1; sizes.len()]), one_for_each)?;

    fn on<W: Word>(_like: W, sizes: &[WordSize], multipliers: &[BigUint], seeds: &[BigUint]) -> Result<AnyGenerator> {
        let part = |i: usize| Ok((W::new(&sizes[i], multipliers[i].clone())?, W::new(&sizes[i], seeds[i].clone())?));
        Lecuyer::new((0..sizes.len()).map(part).collect::<Result<_>>()?).map(AnyGenerator::of)
    }
    // One type must hold every modulus, and one that is no power of 2 rules out the type that holds only those.
    let largest = sizes.iter().max_by_key(|size| size.modulus()).expect("there are two sizes or more");
    with_word!(largest, &WordSize::of(3u8.into()), |zero| on(zero, &sizes, &multipliers, &seeds))
}

fn check_sizes(sizes: &[WordSize]) -> Result<()> {
    if !(2..=MAX_PARTS).contains(&sizes.len()) {
        let cause = format!("L'Ecuyer's generator combines 2 to {MAX_PARTS} parts, not {}", sizes.len());
        return Err(Error::input(cause, "give a modulus for each, with commas between them"));
    }
    if *sizes[0].modulus() < 3u8.into() {
        return Err(Error::input("the first modulus is 2, so every output would be 1", "put a larger one first"));
    }
    Ok(())
}

/// Multiplicative generators of different moduli step together. The output is the first less the second plus the third
/// and so on, modulo m - 1 for the first modulus m, and with m - 1 in place of 0. It is a word of modulus m.
///
/// L'Ecuyer, "Efficient and Portable Combined Random Number Generators" (1988).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lecuyer<W> {
    states: Vec<W>,
    multipliers: Vec<W>,
    /// Zero of the modulus m - 1, in which the parts are combined.
    combining: W,
}

impl<W: Word> Lecuyer<W> {
    /// Each part is a multiplier and a seed, whose word gives the part its modulus.
    ///
    /// # Errors
    /// Unless there are 2 to 16 parts, the first modulus is above 2, and `W` holds words of one less than that.
    pub fn new(parts: Vec<(W, W)>) -> Result<Self> {
        let sizes: Vec<WordSize> = parts.iter().map(|(_, seed)| seed.size()).collect();
        check_sizes(&sizes)?;
        Ok(Self {
            combining: W::new(&WordSize::of(sizes[0].modulus() - 1u8), 0u8)?,
            multipliers: parts.iter().map(|(multiplier, seed)| seed.with_word(multiplier)).collect(),
            states: parts.into_iter().map(|(_, seed)| seed).collect(),
        })
    }
}

/// The first part is added, the second subtracted, and so on in turn.
fn is_added(part: usize) -> bool {
    part.is_multiple_of(2)
}

impl<W: Word> Generator for Lecuyer<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let mut sum = self.combining.clone();
        for (part, (state, multiplier)) in self.states.iter_mut().zip(&self.multipliers).enumerate() {
            *state *= multiplier;
            sum = if is_added(part) { sum + &*state } else { sum - &*state };
        }
        let output = self.states[0].with_word(&sum);
        // Modulo m, the complement of 0 is m - 1.
        if output.is_zero() { !output } else { output }
    }

    fn skips_zero(&self) -> bool {
        true
    }

    fn algebra(&self) -> Option<Algebra> {
        let parts = self.multipliers.iter().zip(&self.states);
        Some(Algebra::side_by_side(
            parts.map(|(multiplier, state)| Algebra::affine(multiplier, &state.with_u64(0), state)),
        ))
    }
}

impl<W: Word> StateWords for Lecuyer<W> {
    fn state(&mut self) -> &mut [W] {
        &mut self.states
    }
}

impl<W: Word> Explain for Lecuyer<W> {
    fn working(&self) -> Option<Working> {
        let factors = || self.states.iter().zip(&self.multipliers);
        let mut parts: Working = factors().map(|(state, multiplier)| Part::product(state, multiplier)).collect();
        let mut remainders = factors().map(|(state, multiplier)| wide(&state.wrapping_mul(multiplier)));
        let first = remainders.next()?;
        let operators = (1..).map(|part| if is_added(part) { Operator::Add } else { Operator::Subtract });
        parts.push(Part::Expression { first, rest: operators.zip(remainders).collect() });
        parts.push(Part::Then(Action::Reduce(self.combining.size().modulus().clone())));
        Some(parts)
    }
}

impl<W: Word> Member for Lecuyer<W> {
    fn wired<'a>(&self, state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        let next = |(&word, multiplier): (&Wire<'a>, &W)| word * &multiplier.to_integer() % multiplier.size().modulus();
        Some(state.iter().zip(&self.multipliers).map(next).collect())
    }

    fn with_state(&self, state: &[BigUint]) -> Option<AnyGenerator> {
        with_words(self, state)
    }

    fn best_seed(&self) -> Option<BestSeed> {
        Some(BestSeed { seed: vec![BigUint::one(); self.states.len()], shared_factor: None })
    }
}

stream_traits!([W: Word] Lecuyer<W>);
