//! A complete description of a stream of outputs.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, ToPrimitive, Zero};

use super::{Lcg, Request, Rule, Shuffle, Stream};
use crate::word::WordSize;
use crate::{Error, Result};

/// The steps that `--skip` or `--every` may take one at a time, on a generator that cannot jump.
const MAX_STEPPED: u64 = 1 << 32;

/// What is made of each word before it is given out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Output {
    /// The positions that are kept.
    pub(crate) window: Option<Range<u32>>,
    pub(crate) range: Option<Reduction>,
    /// The original showed the word as a two's complement number.
    pub(crate) signed: bool,
    /// The original showed only the fraction.
    pub(crate) real: bool,
    /// What the original divided by to get a fraction, if not the modulus.
    pub(crate) divisor: Option<BigUint>,
}

/// The two ways to get an integer below n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reduction {
    Scaled(u64),
    Remainder(u64),
}

/// A generator as its user gave it. Skipping and taking every k-th output change a rule's constants and seed, and
/// what is said of a generator must be said of those that the user knows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AsGiven {
    /// The family and all its parameters as they were written, with any preset spelt out.
    pub(crate) family: Request,
    /// Before any skip or stride.
    pub(crate) rule: Rule,
    /// In steps of that rule.
    pub(crate) skip: BigInt,
    pub(crate) every: BigUint,
}

/// A generator with all its parameters, its seed and its output rule, chosen at run time.
///
/// Parse one from the words that the command line takes, or build it from a [`Request`]. `Display` gives those words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recipe {
    pub(crate) rule: Rule,
    /// Steps that are still to be taken before the first output, as the rule cannot jump.
    pub(crate) warm_up: u64,
    pub(crate) every: BigUint,
    pub(crate) output: Output,
    pub(super) description: String,
    /// `None` for a recipe that the crate made for its own use.
    pub(crate) given: Option<Box<AsGiven>>,
}

impl Recipe {
    pub(crate) fn of(rule: Rule) -> Self {
        let (every, output) = (BigUint::one(), Output::default());
        Self { rule, warm_up: 0, every, output, description: String::new(), given: None }
    }

    /// The same generator, started `steps` steps later, or earlier if that is negative.
    ///
    /// # Errors
    /// If it cannot step back, or cannot jump and the distance passes 2^32.
    pub fn skipped(&self, steps: &BigInt) -> Result<Self> {
        let mut recipe = self.skipping(steps)?;
        recipe.description = format!("{self}, then {steps} skipped");
        if let Some(given) = &mut recipe.given {
            given.skip += steps * BigInt::from(given.every.clone());
            given.family = given.family.clone().set("skip", &given.skip);
        }
        Ok(recipe)
    }

    /// Moves by whole outputs, each of which is `every` steps.
    pub(crate) fn skipping(&self, outputs: &BigInt) -> Result<Self> {
        let steps = outputs * BigInt::from(self.every.clone());
        if steps.is_zero() {
            return Ok(self.clone());
        }
        if let Some(rule) = self.rule.jumped(&steps)? {
            return Ok(Self { rule, ..self.clone() });
        }
        let distance = steps + self.warm_up;
        if distance.sign() == Sign::Minus {
            let cause = "cannot step back: this generator's step loses information, so an earlier state is not known";
            return Err(Error::input(cause, "start from an earlier seed and skip forwards"));
        }
        Ok(Self { warm_up: stepped(distance.magnitude())?, ..self.clone() })
    }

    /// The steps that starting a stream takes one at a time, here and in the generators that feed this one.
    pub(crate) fn steps_to_start(&self) -> u64 {
        let feeders = match &self.rule {
            Rule::MacLarenMarsaglia { source, selector, .. } | Rule::Westlake { source, selector, .. } => {
                source.steps_to_start() + selector.steps_to_start()
            }
            Rule::BaysDurham { source, .. } => source.steps_to_start(),
            _ => 0,
        };
        self.warm_up + feeders
    }

    /// The bits in the tables of this shuffle, and of all those that feed it.
    pub(super) fn table_bits(&self) -> u64 {
        let table = |shuffle: &Shuffle| shuffle.slots.get() as u64 * u64::from(self.rule.size().value_bits());
        match &self.rule {
            Rule::MacLarenMarsaglia { source, selector, shuffle } => {
                table(shuffle) + source.table_bits() + selector.table_bits()
            }
            Rule::Westlake { source, selector, .. } => source.table_bits() + selector.table_bits(),
            Rule::BaysDurham { source, shuffle, .. } => table(shuffle) + source.table_bits(),
            Rule::Gebhardt { shuffle, .. } => table(shuffle),
            _ => 0,
        }
    }

    /// Keeps outputs k, 2k, 3k and so on.
    pub(crate) fn taking_every(mut self, k: &BigUint) -> Result<Self> {
        if k.is_zero() {
            return Err(Error::input("there is no 0th output", "give --every 1 or more"));
        }
        match self.rule.as_lcg() {
            _ if k.is_one() => {}
            Some(lcg) => self.rule = Rule::Congruential(lcg.every(k)),
            None => self.every *= k,
        }
        if self.rule.as_linear().is_none() {
            stepped(&self.every)?;
        }
        Ok(self)
    }

    /// The size of the generator's word.
    pub fn word_size(&self) -> WordSize {
        self.rule.size()
    }

    /// The range of the outputs, after any window or reduction.
    pub fn output_size(&self) -> WordSize {
        match self.output.range {
            Some(Reduction::Scaled(n) | Reduction::Remainder(n)) => WordSize::of(n.into()),
            None => self.window_size(),
        }
    }

    pub(crate) fn window_size(&self) -> WordSize {
        let size = self.rule.size();
        match (&self.output.window, size.radix()) {
            (Some(window), Some(radix)) => WordSize::positional(radix, window.end - window.start),
            _ => size,
        }
    }

    /// What an output is divided by to give a fraction.
    pub fn divisor(&self) -> BigUint {
        self.output.divisor.clone().unwrap_or_else(|| self.output_size().modulus().clone())
    }

    /// The same generator with no window or reduction.
    pub(crate) fn whole_words(&self) -> Self {
        Self { output: Output::default(), ..self.clone() }
    }

    /// Whether each output is the generator's whole word.
    pub(crate) fn gives_whole_words(&self) -> bool {
        self.output.window.is_none() && self.output.range.is_none()
    }

    /// What is given out for a word.
    pub(crate) fn output_of(&self, word: &BigUint) -> BigUint {
        let size = self.window_size();
        let kept = match (&self.output.window, size.radix()) {
            (Some(window), Some(radix)) => word / BigUint::from(radix).pow(window.start) % size.modulus(),
            _ => word.clone(),
        };
        match self.output.range {
            Some(Reduction::Remainder(n)) => kept % n,
            Some(Reduction::Scaled(n)) => kept * n / size.modulus(),
            None => kept,
        }
    }

    /// The congruential generator behind the outputs, for work that needs one.
    pub(crate) fn require_lcg(&self, user: &str) -> Result<Lcg> {
        self.rule.as_lcg().ok_or_else(|| {
            Error::input(
                format!("{user} needs a congruential generator"),
                "name one, such as randu, or give -a and a word",
            )
        })
    }

    /// Starts the generator.
    ///
    /// # Errors
    /// None for a recipe that was built: building tries it once.
    pub fn stream(&self) -> Result<Stream> {
        Stream::new(self)
    }
}

fn stepped(steps: &BigUint) -> Result<u64> {
    steps.to_u64().filter(|&steps| steps <= MAX_STEPPED).ok_or_else(|| {
        Error::limit("this generator cannot jump, and that is too far to step", "keep --skip and --every within 2^32")
    })
}

impl FromStr for Recipe {
    type Err = Error;

    fn from_str(words: &str) -> Result<Self> {
        words.parse::<Request>()?.build()
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description)
    }
}
