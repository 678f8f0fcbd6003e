//! Wichmann and Hill's sum of three generators.

use num_bigint::BigUint;

use super::congruential::Congruential;
use crate::Result;
use crate::algebra::{Affine, Algebra, Form};
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, BestSeed, Member};
use crate::generator::parameters::{Family, Parameters, Value};
use crate::generator::working::{Action, Part, Working};
use crate::generator::{Generator, stream_traits};
use crate::number::chinese_remainder;
use crate::word::{Word, Word64, WordSize, low_u64};

const USUAL_SEED: [u64; 3] = [1, 2, 3];

pub(super) const FAMILY: Family = Family {
    names: &["as183"],
    origin: "Wichmann and Hill's sum of three generators (1982)",
    rule: "the sum of three fractions",
    takes: "",
    flags: &[],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let read = |seeds: &Value| seeds.array(|seed| seed.count(0..=u64::MAX));
    let seeds = parameters.or_default("seed", Value::numbers(USUAL_SEED), read)?;
    Ok(AnyGenerator::of(WichmannHill::new(seeds)))
}

/// The multiplier and modulus of each part.
const PARTS: [(u64, u64); 3] = [(171, 30269), (172, 30307), (170, 30323)];
const MODULUS: u64 = PARTS[0].1 * PARTS[1].1 * PARTS[2].1;

/// The fractional part of x/30269 + y/30307 + z/30323, exactly: the output is its numerator over their product.
///
/// Wichmann and Hill, "Algorithm AS 183: An Efficient and Portable Pseudo-Random Number Generator" (1982).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WichmannHill {
    parts: [Congruential<Word64>; 3],
    zero: Word64,
}

fn zero(modulus: u64) -> Word64 {
    Word64::zero(&WordSize::of(modulus.into())).expect("the modulus is below 2^64")
}

impl WichmannHill {
    /// Each seed is reduced by its modulus, as the first step of the original does.
    pub fn new(seeds: [u64; 3]) -> Self {
        let part = |i: usize| {
            let (multiplier, modulus) = PARTS[i];
            let zero = zero(modulus);
            Congruential::new(zero.with_u64(multiplier), zero, zero.with_u64(seeds[i]))
        };
        Self { parts: std::array::from_fn(part), zero: zero(MODULUS) }
    }

    /// The numerator that the present state stands for.
    fn numerator(&self) -> Word64 {
        let terms = self.parts.iter().zip(PARTS).map(|(part, (_, modulus))| part.state.low_u64() * (MODULUS / modulus));
        terms.fold(self.zero, |sum, term| sum.wrapping_add(&sum.with_u64(term)))
    }
}

impl Generator for WichmannHill {
    type Word = Word64;

    fn step(&mut self) -> Word64 {
        for part in &mut self.parts {
            part.step();
        }
        self.numerator()
    }

    /// By the remainder theorem the three parts are one multiplication, modulo the product of their moduli.
    fn algebra(&self) -> Option<Algebra> {
        let (multiplier, _) =
            chinese_remainder(&PARTS.map(|(multiplier, modulus)| (multiplier.into(), modulus.into())))?;
        Some(Form::Affine(Affine::new(&self.zero.size(), multiplier, 0u8, self.numerator())).into())
    }
}

impl Explain for WichmannHill {
    fn working(&self) -> Option<Working> {
        let products = self.parts.iter().map(|part| Part::product(&part.state, &part.map.multiplier));
        Some(products.chain([Part::Then(Action::AddFractions)]).collect())
    }
}

impl Member for WichmannHill {
    fn with_state(&self, state: &[BigUint]) -> Option<AnyGenerator> {
        let seeds = self.seed_for(state.first()?);
        Some(AnyGenerator::of(Self::new(std::array::from_fn(|part| low_u64(&seeds[part])))))
    }

    fn seed_for(&self, numerator: &BigUint) -> Vec<BigUint> {
        let part = |(_, modulus): (u64, u64)| {
            let weight = BigUint::from(MODULUS / modulus);
            let inverse = weight.modinv(&modulus.into()).expect("the three moduli are distinct primes");
            numerator * inverse % modulus
        };
        PARTS.map(part).to_vec()
    }

    fn best_seed(&self) -> Option<BestSeed> {
        Some(BestSeed { seed: USUAL_SEED.map(BigUint::from).to_vec(), shared_factor: None })
    }
}

stream_traits!([] WichmannHill);
