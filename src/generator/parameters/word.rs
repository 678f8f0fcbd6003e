//! The parameters that give a word.

use super::{Parameters, Value};
use crate::error::Remedy;
use crate::machine::Machine;
use crate::word::{MAX_BITS, MAX_DIGITS, WordSize};
use crate::{Error, Result};

/// The ways to give a word.
pub(crate) const WORD: [&str; 4] = ["machine", "bits", "digits", "modulus"];

/// A word, and the machine that it came from.
#[derive(Clone, Debug)]
pub(crate) struct ChosenWord {
    pub(crate) size: WordSize,
    pub(crate) machine: Option<Machine>,
}

impl Parameters<'_> {
    pub(crate) fn machine(&mut self) -> Result<Option<Machine>> {
        self.optional("machine", |name| Machine::load(&name.text()))
    }

    pub(crate) fn optional_word(&mut self) -> Result<Option<ChosenWord>> {
        let machine = self.machine()?;
        let width = |value: &Value, widest: u32| value.count(1..=widest.into()).map(|width| width as u32);
        let sizes = [
            self.optional("bits", |bits| WordSize::binary(width(bits, MAX_BITS)?))?,
            self.optional("digits", |digits| WordSize::decimal(width(digits, MAX_DIGITS)?))?,
            self.optional("modulus", |modulus| WordSize::from_modulus(modulus.natural()?))?,
        ];
        let mut sizes = sizes.into_iter().flatten();
        let size = sizes.next();
        if sizes.next().is_some() {
            return Err(Error::input("the word is given twice", "give one of --machine, --bits, --digits and -m"));
        }
        let machine = match (machine, &size) {
            (Some(machine), Some(size)) => Some(machine.with_word(size.clone())?),
            (machine, _) => machine,
        };
        let size = machine.as_ref().map(|machine| machine.low_word().clone()).or(size);
        Ok(size.map(|size| ChosenWord { size, machine }))
    }

    pub(crate) fn word(&mut self) -> Result<WordSize> {
        let Some(word) = self.optional_word()? else {
            let fix = "give --machine ibm704, --bits 35, --digits 10 or -m 2^31-1";
            return Err(Error::input(format!("{} needs a word", self.name), fix).with_remedy(Remedy::GiveWord));
        };
        Ok(word.size)
    }
}
