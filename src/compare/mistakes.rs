//! The usual mistakes, each tried to see whether it gives the file's numbers.

use std::collections::VecDeque;
use std::fmt;

use num_bigint::{BigInt, BigUint};

use super::{Reading, evidence, is_printed_as, ports};
use crate::Result;
use crate::generator::{Recipe, Rule};
use crate::sample::Number;

const LONGEST_WARM_UP: usize = 100_000;

/// A way to get a generator wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mistake {
    /// A signed integer of this many bits overflowed.
    SignedOverflow(u32),
    /// The product lost all but this many bits before it was reduced.
    Wrapped(u32),
    /// The product was rounded to a fraction of this many bits.
    RoundedProduct(u32),
    /// It was reduced by this modulus.
    WrongModulus(BigUint),
    /// It used this multiplier.
    WrongMultiplier(BigUint),
    /// It used this increment.
    WrongIncrement(BigUint),
    /// It follows the rule from another state.
    WrongSeed,
    /// The square was not padded to twice the word.
    LostLeadingZeros,
    /// The seed is given as the first output.
    SeedFirst,
    /// This many outputs come before the file's first.
    WarmUp(u64),
    /// The file has only every k-th output.
    Every(u64),
    /// It gives the whole state, where the generator gives part.
    WholeState,
    /// It gives the state without this many low bits, modulo 2 to the second number.
    Window(u32, u32),
    /// The fractions were divided by this.
    WrongDivisor(BigUint),
    /// The fractions were rounded to single precision.
    SinglePrecision,
    /// This many outputs are left out there.
    Missing(u64),
    /// One value too many stands there.
    Extra,
    /// The sequence is right again afterwards.
    Isolated,
}

impl Mistake {
    /// A name for scripts.
    pub fn name(&self) -> &'static str {
        match self {
            Self::SignedOverflow(_) => "signed-overflow",
            Self::Wrapped(_) => "wrapped-product",
            Self::RoundedProduct(_) => "rounded-product",
            Self::WrongModulus(_) => "wrong-modulus",
            Self::WrongMultiplier(_) => "wrong-multiplier",
            Self::WrongIncrement(_) => "wrong-increment",
            Self::WrongSeed => "wrong-seed",
            Self::LostLeadingZeros => "lost-leading-zeros",
            Self::SeedFirst | Self::WarmUp(1) => "offset",
            Self::WarmUp(_) => "warm-up",
            Self::Every(_) => "subsequence",
            Self::WholeState | Self::Window(..) => "output-rule",
            Self::WrongDivisor(_) => "wrong-divisor",
            Self::SinglePrecision => "single-precision",
            Self::Missing(_) => "missing-values",
            Self::Extra => "extra-value",
            Self::Isolated => "isolated",
        }
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SignedOverflow(bits) => {
                write!(f, "signed overflow in a {bits}-bit integer; compute unsigned, or mask the sign away")
            }
            Self::Wrapped(bits) => {
                write!(f, "the product wrapped at {bits} bits before it was reduced; form it in a wider integer")
            }
            Self::RoundedProduct(53) => {
                write!(f, "the product was formed in doubles, which keep 53 bits; form it in integers")
            }
            Self::RoundedProduct(bits) => {
                write!(f, "the product was formed in floats, which keep {bits} bits; form it in integers")
            }
            Self::WrongModulus(modulus) => write!(f, "the wrong modulus: it reduces by {modulus}"),
            Self::WrongMultiplier(multiplier) => write!(f, "the wrong multiplier: it uses {multiplier}"),
            Self::WrongIncrement(increment) => write!(f, "the wrong increment: it uses {increment}"),
            Self::WrongSeed => write!(f, "another seed: the numbers follow the rule, but from a different start"),
            Self::LostLeadingZeros => {
                write!(f, "lost leading zeros: pad the square to twice the word before taking its middle")
            }
            Self::SeedFirst => write!(f, "an offset of one: the file starts with the seed, which is no output"),
            Self::WarmUp(1) => write!(f, "an offset of one: the file starts at output 2"),
            Self::WarmUp(count) => {
                write!(f, "a warm-up of {count} outputs: the file starts at output {}; add --skip {count}", count + 1)
            }
            Self::Every(k) => write!(f, "the file has one output in {k}, as when each call steps {k} times"),
            Self::WholeState => {
                write!(f, "another output rule: the file has the whole state, and not the part that is given out")
            }
            Self::Window(low, bits) => {
                write!(f, "another output rule: the file has bits {low}..{} of the state", low + bits - 1)
            }
            Self::WrongDivisor(divisor) => write!(f, "the integers are right, but are divided by {divisor}"),
            Self::SinglePrecision => write!(f, "the fractions are right, but were rounded to single precision"),
            Self::Missing(count) => write!(f, "the file leaves out {count} there, and is right afterwards"),
            Self::Extra => write!(f, "the file has one value too many there, and is right afterwards"),
            Self::Isolated => {
                write!(f, "the sequence is right again afterwards, so this is a slip in copying or printing")
            }
        }
    }
}

/// The mistakes that give all of `numbers`, whose first wrong one is at `first`.
pub(super) fn find(recipe: &Recipe, numbers: &[Number], first: usize) -> Result<Vec<Mistake>> {
    let reading = Reading::of(recipe);
    let right: Vec<BigInt> = recipe.stream()?.take(numbers.len() + 10).map(BigInt::from).collect();
    let mut found = if first == 0 { shifted(recipe, numbers, &right)? } else { Vec::new() };
    found.extend(ports::find(recipe, numbers));
    found.extend(misprinted(recipe, numbers, &right)?);
    let resumes = |at: usize, from: usize| {
        evidence(&numbers[at..], &reading.divisor) >= 12.0
            && reading.begins(right[from..].iter().cloned(), &numbers[at..])
    };
    if first > 0 {
        found.extend((1..=10).find(|gap| resumes(first, first + gap)).map(|gap| Mistake::Missing(gap as u64)));
    }
    if found.is_empty() {
        found.extend(resumes(first + 1, first).then_some(Mistake::Extra));
        found.extend(resumes(first + 1, first + 1).then_some(Mistake::Isolated));
    }
    if found.is_empty() {
        found.extend(ports::other_constants(recipe, numbers));
    }
    let mut named = Vec::new();
    found.retain(|mistake| {
        !named.contains(&mistake.name()) && {
            named.push(mistake.name());
            true
        }
    });
    Ok(found)
}

/// The right numbers, from the wrong places.
fn shifted(recipe: &Recipe, numbers: &[Number], right: &[BigInt]) -> Result<Vec<Mistake>> {
    let reading = Reading::of(recipe);
    let seeds = match &recipe.rule {
        Rule::MiddleSquare { seed, .. } | Rule::Coveyou { seed, .. } => vec![seed.clone()],
        Rule::Fibonacci { terms, .. } => terms.to_vec(),
        rule => Vec::from_iter(rule.as_lcg().map(|lcg| lcg.seed)),
    };
    let seed_first = (0..seeds.len()).any(|from| {
        let seeds = seeds[from..].iter().map(|seed| BigInt::from(recipe.output_of(seed)));
        reading.begins(seeds.chain(right.iter().cloned()), numbers)
    });
    let mut found = Vec::from_iter(seed_first.then_some(Mistake::SeedFirst));

    // A long search needs more agreement before it means anything.
    let start = &numbers[..numbers.len().min(32)];
    let longest = (evidence(start, &reading.divisor) - 8.0).exp2().clamp(1.0, LONGEST_WARM_UP as f64) as usize;
    let mut stream = recipe.stream()?.map(BigInt::from);
    let mut window: VecDeque<_> = stream.by_ref().take(start.len()).collect();
    let warm_up = (1..=longest).find(|_| {
        window.pop_front();
        window.extend(stream.next());
        reading.matches(&start[0], &window[0]) && reading.begins(window.iter().cloned(), start)
    });
    found.extend(
        warm_up.filter(|_| reading.begins(stream, &numbers[start.len()..])).map(|count| Mistake::WarmUp(count as u64)),
    );
    Ok(found)
}

/// The right states, written out in the wrong way.
fn misprinted(recipe: &Recipe, numbers: &[Number], right: &[BigInt]) -> Result<Vec<Mistake>> {
    let (reading, mut found) = (Reading::of(recipe), Vec::new());
    let (whole, size) = (recipe.whole_words(), recipe.word_size());
    let states: Vec<BigInt> = whole.stream()?.take(numbers.len()).map(BigInt::from).collect();
    for bits in [16, 32, 64, size.value_bits()] {
        if reading.begins(right.iter().map(|value| ports::wrapped(value, bits, true)), numbers) {
            found.push(Mistake::SignedOverflow(bits));
        }
    }
    for k in (2..=10).filter(|_| numbers.len() > 2) {
        let stream = recipe.stream()?;
        if [0, k - 1].into_iter().any(|from| reading.begins(stream.clone().skip(from).step_by(k), numbers)) {
            found.push(Mistake::Every(k as u64));
        }
    }
    if !recipe.gives_whole_words() && Reading::of(&whole).begins(states.iter().cloned(), numbers) {
        found.push(Mistake::WholeState);
    }
    if numbers[0].as_integer().is_some() {
        let bits = size.bits().filter(|&bits| bits <= 64).unwrap_or(0);
        let windows = (1..bits).flat_map(|low| (8..=bits - low).rev().map(move |kept| (low, kept)));
        let gives = |&(low, kept): &(u32, u32)| {
            numbers.len() as u32 * kept >= 24
                && reading.begins(states.iter().map(|state| ports::wrapped(&(state >> low), kept, false)), numbers)
        };
        found.extend(windows.into_iter().find(gives).map(|(low, kept)| Mistake::Window(low, kept)));
        return Ok(found);
    }
    if numbers.iter().zip(right).all(|(number, value)| {
        let exact = reading.fraction(value);
        is_printed_as(exact, number) || (number.to_f64() - exact).abs() <= exact * 2.0 * f64::from(f32::EPSILON)
    }) {
        found.push(Mistake::SinglePrecision);
    }
    let m = &reading.divisor;
    let mut divisors = [m - 1u8, m + 1u8, m * 2u8, m * 2u8 - 1u8, m / 2u8, (m + 1u8) * 2u8].into_iter();
    let divided =
        |divisor: &BigUint| Reading { divisor: divisor.clone(), signed: None }.begins(right.iter().cloned(), numbers);
    found.splice(0..0, divisors.find(divided).map(Mistake::WrongDivisor));
    Ok(found)
}
