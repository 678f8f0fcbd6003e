//! The power residue and mixed congruential methods.

use num_bigint::BigUint;

use crate::Result;
use crate::algebra::{Affine, AffineMap, Algebra, LANES};
use crate::circuit::Wire;
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member, with_words};
use crate::generator::parameters::{Family, Parameters, Value};
use crate::generator::working::{Action, Operator, Part, Working};
use crate::generator::{Generator, StateWords, stream_traits};
use crate::word::{BigWord, Binary64, Word, Word64, Word128, with_word};

pub(super) const FAMILY: Family = Family {
    names: &["lcg", "power-residue", "congruential", "linear-congruential", "mcg", "mlcg", "lehmer"],
    origin: "A linear congruential generator: the method of Lehmer (1949), which IBM's manual of 1959 calls the power \
        residue method when nothing is added",
    rule: "u' = a*u + c",
    takes: "WORD -a -c",
    flags: &[],
    build: |parameters| Ok(AnyGenerator::congruential(&read_constants(parameters)?)),
};

pub(super) fn read_constants(parameters: &mut Parameters) -> Result<Affine> {
    // A word cannot hold a wider constant, but modulo m a constant and its residue are the same thing.
    let takes_residues = parameters.has("modulus");
    let size = parameters.word()?;
    let constant =
        |value: &Value| if takes_residues { Ok(value.natural()? % size.modulus()) } else { value.whole_fitting(&size) };
    let addend = |value: &Value| if value.is_fraction() { value.fitting(&size) } else { constant(value) };
    // The manual's advice, as an example only: 3 modulo 200 suits both radices.
    let example = || (size.modulus().sqrt() / 200u8 * 200u8 + 3u8).to_string();
    let multiplier = parameters.required("multiplier", example, constant)?;
    let increment = parameters.optional("increment", addend)?.unwrap_or_default();
    let seed = parameters.or_default("seed", Value::number(1), |seed| seed.fitting(&size))?;
    Ok(Affine { size, multiplier, increment, seed })
}

/// u' = a·u + c, keeping the low word. With c = 0 it is the power residue method of IBM's
/// "Random Number Generation and Testing" (1959).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Congruential<W> {
    pub(crate) state: W,
    pub(crate) map: AffineMap<W>,
}

impl<W: Word> Congruential<W> {
    /// Any parameters are run as given, poor ones too. The word is the seed's.
    pub fn new(multiplier: W, increment: W, seed: W) -> Self {
        let map = AffineMap { multiplier: seed.with_word(&multiplier), increment: seed.with_word(&increment) };
        Self { state: seed, map }
    }

    /// The generator of a sequence, on words like `zero`.
    pub(crate) fn of(sequence: &Affine, zero: &W) -> Self {
        Self { state: zero.with_integer(&sequence.seed), map: sequence.map(zero) }
    }

    /// The same as taking `steps` steps, in logarithmic time.
    pub fn jump(&mut self, steps: &BigUint) {
        self.state = self.map.repeated(steps).apply(&self.state);
    }
}

impl AnyGenerator {
    /// The plain generator of a sequence.
    pub(crate) fn congruential(sequence: &Affine) -> Self {
        with_word!(&sequence.size, |zero| Self::of(Congruential::of(sequence, &zero)))
    }

    /// Whether it is that plain generator, and not one that only has the same outputs.
    pub(crate) fn is_congruential(&self) -> bool {
        let any = self.as_any();
        any.is::<Congruential<Binary64>>()
            || any.is::<Congruential<Word64>>()
            || any.is::<Congruential<Word128>>()
            || any.is::<Congruential<BigWord>>()
    }
}

impl<W: Word> Generator for Congruential<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        self.state = self.map.apply(&self.state);
        self.state.clone()
    }

    fn fill(&mut self, outputs: &mut [u64]) {
        const SHORTEST_WORTH_LANES: usize = 8 * LANES;
        if outputs.len() < SHORTEST_WORTH_LANES || self.state.size().value_bits() > 64 {
            return outputs.fill_with(|| self.step().low_u64());
        }
        outputs[..LANES].fill_with(|| self.step().low_u64());
        self.map.fill_onwards(outputs);
        self.state = self.state.with_u64(outputs[outputs.len() - 1]);
    }

    fn skips_zero(&self) -> bool {
        self.map.increment.is_zero() && !self.state.is_zero()
    }

    fn algebra(&self) -> Option<Algebra> {
        Some(Algebra::affine(&self.map.multiplier, &self.map.increment, &self.state))
    }
}

impl<W: Word> StateWords for Congruential<W> {
    fn state(&mut self) -> &mut [W] {
        std::slice::from_mut(&mut self.state)
    }
}

impl<W: Word> Explain for Congruential<W> {
    fn working(&self) -> Option<Working> {
        let AffineMap { multiplier, increment } = &self.map;
        let ending = if increment.is_zero() {
            Part::Then(Action::KeepLow)
        } else {
            Part::finally(&self.state.wrapping_mul(multiplier), Operator::Add, increment)
        };
        Some(vec![Part::product(&self.state, multiplier), ending])
    }
}

impl<W: Word> Member for Congruential<W> {
    /// Only on a binary word: a wide product is reduced by any other modulus more quickly by `Word`.
    fn wired<'a>(&self, state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        self.state.size().bits()?;
        let [multiplier, increment] = [&self.map.multiplier, &self.map.increment].map(Word::to_integer);
        Some(vec![(state[0] * &multiplier + &increment) % self.state.size().modulus()])
    }

    fn with_state(&self, state: &[BigUint]) -> Option<AnyGenerator> {
        with_words(self, state)
    }
}

stream_traits!([W: Word] Congruential<W>);
