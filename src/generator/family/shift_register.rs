//! The linear feedback shift register, in both of its forms.

use num_bigint::BigUint;

use crate::algebra::Algebra;
use crate::circuit::Wire;
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member, with_words};
use crate::generator::parameters::{Family, Flag, Parameters, Value};
use crate::generator::working::{Action, Movement, Operator, Part, Working, wide};
use crate::generator::{Generator, StateWords, stream_traits};
use crate::number::BitPolynomial;
use crate::word::{MAX_BITS, Word, WordSize, with_word};
use crate::{Error, Result};

const TAPS: Flag =
    Flag { name: "taps", placeholder: "T,T...", help: "A shift register's tapped stages, such as 16,14,13,11" };
const POLYNOMIAL: Flag = Flag { name: "polynomial", placeholder: "P", help: "The same, as x^16+x^14+x^13+x^11+1" };
const MASK: Flag = Flag { name: "mask", placeholder: "M", help: "The same, as the constant in a program" };
const FORM: Flag = Flag {
    name: "form",
    placeholder: "FORM",
    help: "A shift register's form: fibonacci, or galois (the default with --mask)",
};
const DIRECTION: Flag =
    Flag { name: "direction", placeholder: "WAY", help: "Which way a shift register shifts: right or left" };

pub(super) const FAMILY: Family = Family {
    names: &["shift-register", "lfsr"],
    origin: "A linear feedback shift register, whose theory is in Golomb's book of 1967",
    rule: "shift one bit, with feedback",
    takes: "[--bits] --taps --polynomial --mask --form --direction",
    flags: &[TAPS, POLYNOMIAL, MASK, FORM, DIRECTION],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    if [TAPS, POLYNOMIAL, MASK].iter().filter(|flag| parameters.has(flag.name)).count() > 1 {
        return Err(Error::input("the feedback is given twice", "give one of --taps, --polynomial and --mask"));
    }
    let feedback = if parameters.has(MASK.name) {
        let size = parameters.word()?;
        let mask = parameters.required(MASK.name, String::new, |mask| mask.fitting(&size))?;
        Given::Mask { size, mask }
    } else {
        let size = parameters.optional_word()?.map(|word| word.size);
        let example = || match size.as_ref().and_then(WordSize::bits) {
            None | Some(16) => "16,14,13,11".to_owned(),
            Some(stages) => format!("{stages},{}", stages - 1),
        };
        let taps = match parameters.optional(POLYNOMIAL.name, taps_of_polynomial)? {
            Some(taps) => taps,
            None => parameters.required(TAPS.name, example, read_taps)?,
        };
        let last_stage = taps.iter().copied().max().unwrap_or(1);
        Given::Taps { size: size.map_or_else(|| WordSize::binary(last_stage), Ok)?, taps }
    };
    let (fibonacci, galois) = (("fibonacci", Feedback::Fibonacci), ("galois", Feedback::Galois));
    // The first is the default. A program that has a constant nearly always has Galois's form.
    let forms = match feedback {
        Given::Mask { .. } => [galois, fibonacci],
        Given::Taps { .. } => [fibonacci, galois],
    };
    let form = parameters.choice(FORM.name, &forms)?;
    let direction = parameters.choice(DIRECTION.name, &[("right", Direction::Right), ("left", Direction::Left)])?;
    let (Given::Mask { size, .. } | Given::Taps { size, .. }) = &feedback;
    let seed = parameters.or_default("seed", Value::number(1), |seed| seed.fitting(size))?;
    with_word!(size, |zero| {
        let seed = zero.with_integer(&seed);
        let register = match &feedback {
            Given::Mask { mask, .. } => ShiftRegister::with_mask(form, direction, zero.with_integer(mask), seed),
            Given::Taps { taps, .. } => ShiftRegister::with_taps(form, direction, taps, seed),
        };
        register.map(AnyGenerator::of)
    })
}

/// The feedback as the user gave it, with the size of the register.
enum Given {
    Mask { size: WordSize, mask: BigUint },
    Taps { size: WordSize, taps: Vec<u32> },
}

/// Data sheets often list the polynomial's term 1 as a tap 0, which is no stage.
fn read_taps(value: &Value) -> Result<Vec<u32>> {
    let mut taps = value.list(|tap| Ok(tap.count(0..=MAX_BITS.into())? as u32))?;
    taps.retain(|&tap| tap > 0);
    if taps.is_empty() {
        return Err(Error::input("no stage is tapped", "count the stages from 1, as in 16,14,13,11"));
    }
    Ok(taps)
}

fn taps_of_polynomial(value: &Value) -> Result<Vec<u32>> {
    let polynomial = BitPolynomial::parse(&value.text(), MAX_BITS.into())?;
    if polynomial.degree() == 0 || !polynomial.coefficients().bit(0) {
        let cause = "a feedback polynomial has the term 1 and a power of x, and this has not";
        return Err(Error::input(cause, "write all its terms, or give a program's constant as --mask with --bits"));
    }
    Ok(polynomial.powers().filter(|&power| power > 0).map(|power| power as u32).collect())
}

/// Where a shift register's exclusive ors are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feedback {
    /// The exclusive or of the bits under the mask is shifted in.
    Fibonacci,
    /// A 0 is shifted in. If a 1 falls out, the bits under the mask are then inverted.
    Galois,
}

/// The way that bits move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Towards the high-order end.
    Left,
    /// Towards the low-order end.
    Right,
}

/// A register that shifts by one bit in each step, with feedback. The output is the whole register.
///
/// Golomb, "Shift Register Sequences" (1967).
///
/// ```
/// use wordsize::generator::{Direction, Feedback, Generator, ShiftRegister};
/// use wordsize::word::{Binary64, Word, WordSize};
///
/// let seed = Binary64::new(&WordSize::binary(16)?, 0xACE1u32)?;
/// let mut register = ShiftRegister::with_taps(Feedback::Galois, Direction::Right, &[16, 14, 13, 11], seed)?;
/// assert_eq!(format!("{:X} {:X}", register.mask(), register.clone().step()), "B400 E270");
/// # Ok::<(), wordsize::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShiftRegister<W> {
    register: W,
    mask: W,
    feedback: Feedback,
    direction: Direction,
}

impl<W: Word> ShiftRegister<W> {
    /// From the constant that a program would have. Any mask is run as given.
    ///
    /// # Errors
    /// Unless the seed's word is binary.
    pub fn with_mask(feedback: Feedback, direction: Direction, mask: W, seed: W) -> Result<Self> {
        if seed.size().bits().is_none() {
            return Err(Error::input("a shift register holds bits", "give --bits, or a binary machine"));
        }
        Ok(Self { mask: seed.with_word(&mask), register: seed, feedback, direction })
    }

    /// From the powers of x in the feedback polynomial, all but x^0.
    ///
    /// In Fibonacci's form they are the stages that are tapped, counted from 1 where bits enter. In Galois's the mask
    /// is the polynomial's own bits, less the one that falls out.
    ///
    /// # Errors
    /// Unless the seed's word is binary, and the taps are different stages of it that include its last.
    pub fn with_taps(feedback: Feedback, direction: Direction, taps: &[u32], seed: W) -> Result<Self> {
        let mut register = Self::with_mask(feedback, direction, seed.with_u64(0), seed)?;
        let stages = register.register.width();
        let last = taps.iter().copied().max().unwrap_or(0);
        if last != stages || taps.contains(&0) {
            let cause = format!("a register of {stages} bits needs taps from 1 to {stages}, with {stages} among them");
            let fix = "make the highest tap the register's length, or give a program's constant as --mask";
            return Err(Error::input(cause, fix));
        }
        for &tap in taps {
            let position = match (feedback, direction) {
                (Feedback::Fibonacci, Direction::Right) => stages - tap,
                (Feedback::Fibonacci, Direction::Left) | (Feedback::Galois, Direction::Right) => tap - 1,
                // The highest power has fallen out, and the term 1 stands in its place.
                (Feedback::Galois, Direction::Left) => tap % stages,
            };
            if register.mask.digit(position) == 1 {
                return Err(Error::input(format!("stage {tap} is tapped twice"), "give each tap once"));
            }
            register.mask |= register.mask.unit(position);
        }
        Ok(register)
    }

    /// The bits that feed back, or that are inverted.
    pub fn mask(&self) -> &W {
        &self.mask
    }

    /// The register after its shift, with a 0 shifted in.
    #[inline]
    fn shifted(&self) -> W {
        match self.direction {
            Direction::Left => self.register.shift_left(1),
            Direction::Right => self.register.shift_right(1),
        }
    }

    /// The bit that is fed back, as a word.
    #[inline]
    fn feedback_bit(&self) -> W {
        match (self.feedback, self.direction) {
            (Feedback::Fibonacci, _) => self.register.with_u64((self.register.and(&self.mask).count_ones() % 2).into()),
            (Feedback::Galois, Direction::Left) => self.register.shift_right(self.register.width() - 1),
            (Feedback::Galois, Direction::Right) => self.register.clone() & 1,
        }
    }

    /// The bits that the feedback inverts in the shifted register.
    #[inline]
    fn inverted(&self) -> W {
        let bit = self.feedback_bit();
        match (self.feedback, self.direction) {
            (Feedback::Fibonacci, Direction::Left) => bit,
            (Feedback::Fibonacci, Direction::Right) => bit.shift_left(bit.width() - 1),
            // Minus 1 is all ones, which spares a branch that could not be predicted.
            (Feedback::Galois, _) => self.mask.and(&bit.wrapping_neg()),
        }
    }
}

impl<W: Word> Generator for ShiftRegister<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        self.register = self.shifted() ^ self.inverted();
        self.register.clone()
    }

    fn algebra(&self) -> Option<Algebra> {
        self.linear_in_bits()
    }
}

impl<W: Word> StateWords for ShiftRegister<W> {
    fn state(&mut self) -> &mut [W] {
        std::slice::from_mut(&mut self.register)
    }
}

impl<W: Word> Explain for ShiftRegister<W> {
    fn working(&self) -> Option<Working> {
        let movement = if self.direction == Direction::Left { Movement::Left } else { Movement::Right };
        let shift = Part::moved(&self.register, movement, 1);
        let is_one = !self.feedback_bit().is_zero();
        let mut parts = match self.feedback {
            Feedback::Fibonacci => {
                vec![Part::Parity { word: wide(&self.register), mask: wide(&self.mask), is_odd: is_one }, shift]
            }
            Feedback::Galois => vec![shift, Part::Then(Action::ShiftedOut(is_one))],
        };
        if is_one {
            parts.push(Part::finally(&self.shifted(), Operator::Xor, &self.inverted()));
        }
        Some(parts)
    }
}

impl<W: Word> Member for ShiftRegister<W> {
    fn wired<'a>(&self, state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        let (register, top, mask) = (state[0], self.register.width() - 1, self.mask.to_integer());
        let taps = (0..=top).filter(|&tap| mask.bit(tap.into()));
        let parity = || taps.map(|tap| register >> tap).reduce(|sum, bit| sum ^ bit).map(|sum| sum & 1);
        let next = match (self.feedback, self.direction) {
            (Feedback::Fibonacci, Direction::Left) => (register << 1) ^ parity()?,
            (Feedback::Fibonacci, Direction::Right) => (register >> 1) ^ (parity()? << top),
            (Feedback::Galois, Direction::Left) => (register << 1) ^ ((register >> top) * &mask),
            (Feedback::Galois, Direction::Right) => (register >> 1) ^ ((register & 1) * &mask),
        };
        Some(vec![next % self.register.size().modulus()])
    }

    fn with_state(&self, state: &[BigUint]) -> Option<AnyGenerator> {
        with_words(self, state)
    }
}

stream_traits!([W: Word] ShiftRegister<W>);
