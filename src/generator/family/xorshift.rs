//! Marsaglia's xorshift generators.

use num_bigint::BigUint;

use crate::algebra::Algebra;
use crate::circuit::Wire;
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member, with_words};
use crate::generator::parameters::{Family, Flag, Parameters, Value};
use crate::generator::working::{Movement, Operator, Part, Working};
use crate::generator::{Generator, StateWords, stream_traits};
use crate::word::{MAX_BITS, Word, WordSize, with_word};
use crate::{Error, Result};

const MAX_SHIFTS: usize = 64;
const MAX_WORDS: u64 = 256;

const SHIFTS: Flag =
    Flag { name: "shifts", placeholder: "A,B,C", help: "Xorshift's shifts, such as 13,17,5 or L13,R17,L5" };
const WORDS: Flag = Flag { name: "words", placeholder: "K", help: "The words in an xorshift generator's state" };

pub(super) const FAMILY: Family = Family {
    names: &["xorshift"],
    origin: "An xorshift generator, of Marsaglia's design (2003)",
    rule: "u ^= u << a; u ^= u >> b; u ^= u << c",
    takes: "--bits --shifts --words",
    flags: &[SHIFTS, WORDS],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let size = parameters.word()?;
    let bits = require_bits(&size)?;
    let words = parameters.count(WORDS.name, 1, 1..=MAX_WORDS)? as usize;
    let read = |shifts: &Value| read_shifts(shifts, words);
    let shifts = match usual_shifts(bits, words) {
        Some(usual) => parameters.or_default(SHIFTS.name, Value::numbers(usual), read)?,
        None => parameters.required(SHIFTS.name, || "1,1,1".to_owned(), read)?,
    };
    let one_then_zeros = Value::numbers((0..words).map(|index| u8::from(index == 0)));
    let seed = parameters.or_default("seed", one_then_zeros, |seed| {
        if words == 1 && !seed.is_list() {
            return Ok(vec![seed.fitting(&size)?]);
        }
        seed.list_of(words, |word| word.fitting(&size)).map_err(|error| error.or("say how many with --words"))
    })?;
    with_word!(&size, |zero| {
        Xorshift::new(shifts, seed.iter().map(|word| zero.with_integer(word)).collect()).map(AnyGenerator::of)
    })
}

fn require_bits(size: &WordSize) -> Result<u32> {
    size.bits().ok_or_else(|| Error::input("xorshift works on bits", "give --bits, or a binary machine"))
}

/// Shifts that give the full period. All but those for 16 bits are the ones in Marsaglia's own programs.
fn usual_shifts(bits: u32, words: usize) -> Option<[u32; 3]> {
    match (bits, words) {
        (16, 1) => Some([7, 9, 8]),
        (32, 1) => Some([13, 17, 5]),
        (64, 1) => Some([13, 7, 17]),
        (32, 4) => Some([11, 8, 19]),
        _ => None,
    }
}

/// A shift with no letter goes as in the paper: left and right in turn on one word, and on more, left and then right.
fn read_shifts(shifts: &Value, words: usize) -> Result<Vec<Shift>> {
    let read = |(index, shift): (usize, &Value)| {
        let text = shift.text().trim().to_uppercase();
        let (goes_left, places) = match (text.strip_prefix('L'), text.strip_prefix('R')) {
            (Some(places), _) => (true, &places.into()),
            (_, Some(places)) => (false, &places.into()),
            _ => (if words == 1 { index % 2 == 0 } else { index == 0 }, shift),
        };
        let places = places.count(1..=MAX_BITS.into())? as u32;
        Ok(if goes_left { Shift::Left(places) } else { Shift::Right(places) })
    };
    shifts.items().iter().enumerate().map(read).collect()
}

/// One statement of an [`Xorshift`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shift {
    /// `u ^= u << places`.
    Left(u32),
    /// `u ^= u >> places`.
    Right(u32),
}

impl Shift {
    #[inline]
    fn shifted<W: Word>(self, word: &W) -> W {
        match self {
            Self::Left(places) => word.shift_left(places),
            Self::Right(places) => word.shift_right(places),
        }
    }

    #[inline]
    fn apply<W: Word>(self, word: &W) -> W {
        word.xor(&self.shifted(word))
    }

    fn working<W: Word>(self, word: &W) -> [Part; 2] {
        let shift = match self {
            Self::Left(places) => Part::moved(word, Movement::Left, places),
            Self::Right(places) => Part::moved(word, Movement::Right, places),
        };
        [shift, Part::operation(word, Operator::Xor, &self.shifted(word))]
    }
}

/// A word is exclusive-ored with shifted copies of itself, one shift after another.
///
/// With several words, the oldest takes all the shifts but the last, and the newest takes that one. The exclusive or of
/// the two results is the next word.
///
/// Marsaglia, "Xorshift RNGs" (2003).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Xorshift<W> {
    /// Oldest first.
    words: Vec<W>,
    early_shifts: Vec<Shift>,
    last_shift: Shift,
}

impl<W: Word> Xorshift<W> {
    /// `seed` is one word, or several with the oldest first. Shifts that give a short period are run as given.
    ///
    /// # Errors
    /// Unless there are a binary word and 1 to 64 shifts, each by at least 1 and by less than the word's width.
    pub fn new(mut shifts: Vec<Shift>, seed: Vec<W>) -> Result<Self> {
        let oldest = seed.first().ok_or_else(|| Error::input("xorshift has no seed", "give at least one word"))?;
        let bits = require_bits(&oldest.size())?;
        for &(Shift::Left(places) | Shift::Right(places)) in &shifts {
            if places == 0 || places >= bits {
                let cause = format!("a word of {} cannot be shifted by {places}", oldest.size());
                return Err(Error::input(cause, "shift by at least 1, and by less than the word's width"));
            }
        }
        let count = shifts.len();
        let Some(last_shift) = shifts.pop().filter(|_| count <= MAX_SHIFTS) else {
            return Err(Error::limit(
                format!("xorshift cannot take {count} shifts"),
                format!("give 1 to {MAX_SHIFTS}"),
            ));
        };
        Ok(Self { words: seed.iter().map(|word| oldest.with_word(word)).collect(), early_shifts: shifts, last_shift })
    }
}

impl<W: Word> Generator for Xorshift<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let oldest = self.early_shifts.iter().fold(self.words[0].clone(), |word, shift| shift.apply(&word));
        let newest = self.words.len() - 1;
        if newest == 0 {
            self.words[0] = self.last_shift.apply(&oldest);
        } else {
            self.words[0] = self.last_shift.apply(&self.words[newest]) ^ oldest;
            self.words.rotate_left(1);
        }
        self.words[newest].clone()
    }

    fn algebra(&self) -> Option<Algebra> {
        self.linear_in_bits()
    }
}

impl<W: Word> StateWords for Xorshift<W> {
    fn state(&mut self) -> &mut [W] {
        &mut self.words
    }
}

impl<W: Word> Explain for Xorshift<W> {
    fn working(&self) -> Option<Working> {
        let mut parts = Vec::new();
        let mut oldest = self.words[0].clone();
        for shift in &self.early_shifts {
            parts.extend(shift.working(&oldest));
            oldest = shift.apply(&oldest);
        }
        if let [_, .., newest] = &self.words[..] {
            parts.extend(self.last_shift.working(newest));
            parts.push(Part::finally(&self.last_shift.apply(newest), Operator::Xor, &oldest));
        } else {
            parts.extend(self.last_shift.working(&oldest));
        }
        Some(parts)
    }
}

impl<W: Word> Member for Xorshift<W> {
    fn wired<'a>(&self, state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        let size = self.words[0].size();
        let apply = |word: Wire<'a>, shift: &Shift| match *shift {
            Shift::Left(places) => (word ^ (word << places)) % size.modulus(),
            Shift::Right(places) => word ^ (word >> places),
        };
        let oldest = self.early_shifts.iter().fold(state[0], apply);
        let newest = match state {
            [_, .., newest] => apply(*newest, &self.last_shift) ^ oldest,
            _ => apply(oldest, &self.last_shift),
        };
        Some([&state[1..], &[newest]].concat())
    }

    fn with_state(&self, state: &[BigUint]) -> Option<AnyGenerator> {
        with_words(self, state)
    }
}

stream_traits!([W: Word] Xorshift<W>);
