//! The generators that the claims are about, and what is asked of them.

use num_bigint::BigUint;

use crate::algebra::Affine;
use crate::generator::{Fibonacci, Preset, Recipe, Uni, UniSeed};
use crate::period::{self, Options, Period};
use crate::stats::{self, Evidence, Fractions, Report, Test};
use crate::word::{Binary64, WordSize};
use crate::{Error, Result};

/// The word of the IBM 704, less its sign.
pub(super) const IBM704_BITS: u32 = 35;
pub(super) const IBM704_MODULUS: u64 = 1 << IBM704_BITS;
pub(super) const IBM650_MODULUS: u64 = 10u64.pow(10);
pub(super) const ENIAC_MODULUS: u64 = 10u64.pow(8) + 1;

/// u' = a·u + c. The modulus must be 2 or more.
pub(super) fn mixed(modulus: u64, multiplier: impl Into<BigUint>, increment: u64, seed: u64) -> Recipe {
    Recipe::from(&Affine::new(&WordSize::of(modulus.into()), multiplier, increment, seed))
}

/// The powers of `multiplier`, from the first.
pub(super) fn powers(modulus: u64, multiplier: impl Into<BigUint>) -> Recipe {
    mixed(modulus, multiplier, 0, 1)
}

pub(super) fn fibonacci(bits: u32, [u0, u1]: [u64; 2]) -> Fibonacci<Binary64> {
    Fibonacci::new(Binary64::of(bits, u0), Binary64::of(bits, u1))
}

/// UNI from the seed of its paper.
pub(super) fn uni() -> Result<Recipe> {
    Ok(Recipe::of(Uni::new(&UniSeed::rstart(UniSeed::PAPERS)?)))
}

pub(super) fn preset(name: &str, seed: &[u64]) -> Result<Recipe> {
    Preset::named(name)?.seeded(seed)
}

pub(super) fn outputs(generator: &Recipe, count: usize) -> Result<Vec<u64>> {
    let mut outputs = vec![0; count];
    generator.stream()?.fill(&mut outputs);
    Ok(outputs)
}

pub(super) fn period_of(generator: &Recipe) -> Result<Period> {
    let finding = period::find(generator, &Options::default())?;
    finding.exact().ok_or_else(|| Error::fault("the period of a publication's generator was only bounded"))
}

pub(super) fn length_of(generator: &Recipe) -> Result<BigUint> {
    Ok(period_of(generator)?.length)
}

pub(super) fn numbers(generator: &Recipe) -> Result<Fractions<'static>> {
    Ok(Fractions::of_recipe(generator)?.without_period())
}

/// The evidence of each test, all of which must give some.
pub(super) fn evidence_in(report: Report) -> Result<Vec<Evidence>> {
    let evidence =
        |outcome: stats::Outcome| outcome.evidence.ok_or_else(|| Error::fault(format!("{} was not run", outcome.test)));
    report.outcomes.into_iter().map(evidence).collect()
}

pub(super) fn tested(tests: &[Test], numbers: Fractions) -> Result<Vec<Evidence>> {
    evidence_in(stats::run(tests, numbers)?)
}

/// The manual's C_h, at each of these lags.
pub(super) fn autocorrelations(lags: impl IntoIterator<Item = u32>) -> Vec<Test> {
    use stats::test::autocorrelation::{KIND, LAG};
    lags.into_iter().map(|lag| Test::of(&KIND).set(LAG, lag)).collect()
}
