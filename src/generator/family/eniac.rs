//! Lehmer's rule for the ENIAC.

use num_bigint::BigUint;

use crate::algebra::{Affine, Algebra, Form};
use crate::circuit::Wire;
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member};
use crate::generator::parameters::{Family, Parameters, Value};
use crate::generator::working::{Part, Working};
use crate::generator::{Generator, StateWords, stream_traits};
use crate::word::{Double, Word, WordSize, with_word};
use crate::{Error, Result};

pub(super) const FAMILY: Family = Family {
    names: &["eniac", "lehmer"],
    origin: "Lehmer's congruential rule for the ENIAC (1949)",
    rule: "a*u, less its own top digits",
    takes: "[WORD] -a",
    flags: &[],
    build,
};

/// A machine gives the accumulator, and the number takes what the multiplier leaves of it; a size gives the number.
fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    const LEHMERS_DIGITS: u32 = 8;
    let word = parameters.optional_word()?;
    let multiplier = parameters.or_default("multiplier", Value::number(23), Value::natural)?;
    let is_accumulator = word.as_ref().is_some_and(|word| word.machine.is_some());
    let size = word.map_or_else(|| WordSize::positional(10, LEHMERS_DIGITS), |word| word.size);
    let radix = size.require_radix("Lehmer's rule")?;
    let multiplier_digits = multiplier.to_radix_le(radix).len() as u32;
    let (digits, accumulator) = if is_accumulator {
        (size.width().saturating_sub(multiplier_digits).max(1), size)
    } else {
        let width = size.width() + multiplier_digits;
        (size.width(), if radix == 2 { WordSize::binary(width)? } else { WordSize::decimal(width)? })
    };
    let range = WordSize::of(BigUint::from(radix).pow(digits) + 1u8);
    range.check_fits(&multiplier).map_err(|error| error.about("--multiplier"))?;
    let seed = parameters.or_default("seed", Value::number(1), |seed| seed.fitting(&range))?;
    with_word!(&accumulator, &range, |zero| {
        Eniac::new(zero.with_integer(&multiplier), digits, zero.with_integer(&seed)).map(AnyGenerator::of)
    })
}

/// Multiplies a d-digit number, takes off the digits above d and subtracts them from the rest.
///
/// That is a·u modulo 10^d + 1 with no division. Lehmer, "Mathematical Methods in Large-Scale Computing Units"
/// (1951), used a = 23 and d = 8. It works on bits too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Eniac<W> {
    accumulator: W,
    multiplier: W,
    digits: u32,
    /// 10^d + 1, which recomplements a negative difference.
    modulus: W,
    /// Zero of that modulus, which the outputs are words of.
    output: W,
}

impl<W: Word> Eniac<W> {
    /// `multiplier` and `seed` are words of the accumulator, whose low `digits` positions hold the number.
    ///
    /// # Errors
    /// If the accumulator cannot hold the product, or the multiplier or the seed passes 10^d.
    pub fn new(multiplier: W, digits: u32, seed: W) -> Result<Self> {
        let accumulator = seed.size();
        accumulator.require_radix("Lehmer's rule")?;
        if digits == 0 || digits >= seed.width() || !multiplier.widening_mul(&seed.unit(digits)).high.is_zero() {
            let cause = format!("an accumulator of {accumulator} cannot hold a product with {digits} places");
            return Err(Error::input(cause, "use a smaller multiplier or a wider accumulator"));
        }
        let modulus = seed.unit(digits).wrapping_add(&seed.with_u64(1));
        let range = WordSize::of(modulus.to_integer());
        range.check_fits(&multiplier.to_integer())?;
        range.check_fits(&seed.to_integer())?;
        Ok(Self { output: W::new(&range, 0u8)?, accumulator: seed, multiplier, digits, modulus })
    }

    /// The product's digits above the number's, and the rest.
    #[inline]
    fn cut_product(&self) -> Double<W> {
        let product = self.accumulator.wrapping_mul(&self.multiplier);
        Double { high: product.shift_right(self.digits), low: product.field(0, self.digits) }
    }
}

impl<W: Word> Generator for Eniac<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let Double { high: top, low: rest } = self.cut_product();
        let (difference, minus) = rest.borrowing_sub(&top, false);
        self.accumulator = if minus { difference.wrapping_add(&self.modulus) } else { difference };
        self.output.with_word(&self.accumulator)
    }

    fn skips_zero(&self) -> bool {
        !self.accumulator.is_zero()
    }

    fn algebra(&self) -> Option<Algebra> {
        let residues =
            Affine::new(&self.output.size(), self.multiplier.to_integer(), 0u8, self.accumulator.to_integer());
        Some(Form::Affine(residues).into())
    }
}

impl<W: Word> StateWords for Eniac<W> {
    fn state(&mut self) -> &mut [W] {
        std::slice::from_mut(&mut self.accumulator)
    }

    fn state_ranges(&mut self) -> Vec<BigUint> {
        vec![self.modulus.to_integer()]
    }
}

impl<W: Word> Explain for Eniac<W> {
    fn working(&self) -> Option<Working> {
        let Double { high, low } = self.cut_product();
        Some(vec![Part::Folded {
            multiplier: self.multiplier.to_integer(),
            before: self.accumulator.to_integer(),
            top: high.to_integer(),
            rest: low.to_integer(),
        }])
    }
}

impl<W: Word> Member for Eniac<W> {
    fn wired<'a>(&self, state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        let modulus = self.modulus.to_integer();
        let (product, unit) = (state[0] * &self.multiplier.to_integer(), &modulus - 1u8);
        Some(vec![(product % &unit - product / &unit) % &modulus])
    }

    fn with_state(&self, state: &[BigUint]) -> Option<AnyGenerator> {
        Some(AnyGenerator::of(Self { accumulator: self.accumulator.with_integer(state.first()?), ..self.clone() }))
    }

    fn has_own_arithmetic(&self) -> bool {
        true
    }
}

stream_traits!([W: Word] Eniac<W>);
