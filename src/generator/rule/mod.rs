//! Generators that are typed in as a few statements.
//!
//! ```
//! use wordsize::generator::rule::Rule;
//! use wordsize::period::{self, Options};
//! use wordsize::word::{Binary64, Word, WordSize};
//!
//! let size = WordSize::binary(16)?;
//! let rule = Rule::parse("x ^= x << 7; x ^= x >> 9; x ^= x << 8", &size)?;
//! let mut generator = rule.seeded(vec![Binary64::new(&size, 1u8)?])?;
//! assert_eq!(period::of_generator(&generator, &Options::default())?.to_string(), "period 65535, tail 0, by proof");
//! assert_eq!(generator.next().map(|word| word.low_u64()), Some(33153));
//! # Ok::<(), wordsize::Error>(())
//! ```
//!
//! Statements end with `;` or a new line, and have C's operators, with `**` for a power. Every variable is a word. An
//! expression is exact, and an assignment keeps the low word. The state is the variables that are read before they are
//! assigned. The output is `out` if the rule assigns it, or else the last variable of the state that it assigns.
//!
//! A [`Recipe`](super::Recipe) takes a rule as the command line does: `--bits 16 --rule '...' --seed 1`.

// The text becomes tokens, then a program, which `exact` runs. The program also becomes a graph of operations, from
// which come its algebra, the kernel that interprets it, and its circuit.
mod exact;
mod kernel;
pub(crate) mod linear;
mod parse;
mod program;
mod recognise;
mod running;
mod syntax;
mod token;
mod wiring;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

pub use running::RuleGenerator;

use crate::text::{counted, joined, serialize_as_text};
use crate::word::{Word, WordSize};
use crate::{Error, Result, file};
use program::Program;
use running::Compiled;
use token::Source;

/// A rule for one size of word, with no seed. `Display` and `Serialize` give it on one line, without its comments.
#[derive(Clone, PartialEq, Eq)]
pub struct Rule(Arc<Compiled>);

impl Rule {
    /// Reads a rule.
    ///
    /// # Errors
    /// If it has a mistake, whose [place](Error::place) the error gives, or passes a limit.
    pub fn parse(text: &str, size: &WordSize) -> Result<Self> {
        Self::read("--rule".to_owned(), text.to_owned(), size)
    }

    /// Reads a rule from a text file.
    ///
    /// # Errors
    /// As [`Self::parse`], and if the file cannot be read.
    pub fn load(path: impl AsRef<Path>, size: &WordSize) -> Result<Self> {
        Self::read(file::name(path.as_ref()), file::read_text(path.as_ref())?, size)
    }

    fn read(name: String, text: String, size: &WordSize) -> Result<Self> {
        Ok(Self(Arc::new(Compiled::of(Program::read(Source { name, text }, size)?))))
    }

    /// The size of every variable.
    pub fn size(&self) -> &WordSize {
        &self.0.program.size
    }

    /// The variables of the state, in the order in which they first appear.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.0.program.state_names()
    }

    /// The generator from a seed, which has a word for each of the [variables](Self::variables).
    ///
    /// # Errors
    /// If it has not, or those are not of the rule's size.
    pub fn seeded<W: Word>(&self, seed: Vec<W>) -> Result<RuleGenerator<W>> {
        if seed.len() != self.variables().count() || seed.iter().any(|word| word.size() != *self.size()) {
            let words = counted(self.variables().count(), "word");
            let cause = format!("the rule's seed is {words} of {}", self.size());
            return Err(Error::input(cause, format!("give one for each of {}", joined(self.variables(), ", "))));
        }
        Ok(RuleGenerator::new(self.0.clone(), seed))
    }

    /// The error for leaving out the seed, if some variable gets its value from nowhere else.
    pub(crate) fn check_needs_no_seed(&self) -> Result<()> {
        let program = &self.0.program;
        let Some(variable) = program.state.iter().find(|variable| !variable.is_assigned) else { return Ok(()) };
        let name = crate::error::excerpt(&program.names[variable.name]);
        let fix = format!("check its spelling, write its value in its place, or give {name}=... in --seed");
        Err(program.source.refuse(&variable.span, format!("`{name}` is read but never set"), fix))
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.program.written)
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

serialize_as_text!(Rule);
