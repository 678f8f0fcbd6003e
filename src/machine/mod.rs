//! Machines, described as data in `machine.toml` files.

mod description;

use std::path::Path;

use crate::word::{Notation, RealFormat, SignConvention, WordSize};
use crate::{Error, Result, file};

/// Folder, file name and text of everything under `machines/`.
const BUILT_IN: &[(&str, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/machines.rs"));
const DESCRIPTION: &str = "machine.toml";

/// The processors that are emulated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Model {
    /// The IBM 704.
    Ibm704,
    /// The 704's instructions with the 709's timing.
    Ibm709,
    /// The 704's instructions with the 7090's timing.
    Ibm7090,
    /// The IBM 650.
    Ibm650,
    /// The IBM 7070.
    Ibm7070,
    /// The Intel 8086.
    I8086,
    /// The MOS Technology 6502.
    Mos6502,
    /// The Zilog Z80.
    Z80,
}

impl Model {
    /// One model of each instruction set.
    pub(crate) const DISTINCT: [Self; 6] =
        [Self::Ibm704, Self::Ibm650, Self::Ibm7070, Self::I8086, Self::Mos6502, Self::Z80];

    /// The built-in machine that has this processor's word and routines.
    pub(crate) fn home(self) -> &'static str {
        match self {
            Self::Ibm704 | Self::Ibm709 | Self::Ibm7090 => "ibm704",
            Self::Ibm650 => "ibm650",
            Self::Ibm7070 => "ibm7070",
            Self::I8086 => "i8086",
            Self::Mos6502 => "mos6502",
            Self::Z80 => "z80",
        }
    }

    /// The built-in machine that has this very processor.
    pub(crate) fn machine(self) -> &'static str {
        match self {
            Self::Ibm709 => "ibm709",
            Self::Ibm7090 => "ibm7090",
            _ => self.home(),
        }
    }

    /// The name and source of each shipped routine.
    pub(crate) fn routines(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let files = BUILT_IN.iter().filter(move |(folder, ..)| *folder == self.home());
        files.filter_map(|(_, name, text)| Some((name.strip_suffix(".asm")?, *text)))
    }
}

/// What the time of a multiplication follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum MultiplyCost {
    #[default]
    Fixed,
    OneBits,
    DigitSum,
}

/// A machine's word, multiply, reals and processor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    id: String,
    name: String,
    year: Option<u16>,
    word: WordSize,
    max_width: Option<u32>,
    sign: SignConvention,
    notation: Notation,
    low_word: WordSize,
    cost: MultiplyCost,
    real: Option<RealFormat>,
    real_name: Option<String>,
    model: Option<Model>,
}

impl Machine {
    /// The names of the built-in machines.
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().filter(|(_, name, _)| *name == DESCRIPTION).map(|(folder, ..)| *folder)
    }

    /// A built-in machine. Case, spaces, hyphens and the maker's prefix do not matter: `IBM 704` and `704` both work.
    ///
    /// # Errors
    /// If there is none of that name.
    pub fn named(name: &str) -> Result<Self> {
        let plain = name.to_lowercase().replace([' ', '-', '_', '/'], "");
        let matches =
            |id: &str| ["", "ibm", "i", "cdc", "mos"].iter().any(|maker| id.strip_prefix(maker) == Some(&plain));
        let (id, _, text) = BUILT_IN
            .iter()
            .find(|(id, file, _)| *file == DESCRIPTION && matches(id))
            .ok_or_else(|| Error::unknown("machine", name, Self::names()).or("give the path of a machine.toml"))?;
        Self::parse(id, text)
    }

    /// A built-in machine, a `machine.toml` file, or a folder that holds one.
    ///
    /// # Errors
    /// If it is none of these, or the file has a mistake; the error then has the [place](Error::place).
    pub fn load(name_or_path: &str) -> Result<Self> {
        let path = Path::new(name_or_path);
        let path = if path.is_dir() { path.join(DESCRIPTION) } else { path.to_owned() };
        let looks_like_a_file = path.exists() || name_or_path.ends_with(".toml");
        match Self::named(name_or_path) {
            Err(_) if looks_like_a_file => Self::parse(&path.display().to_string(), &file::read_text(&path)?),
            named => named,
        }
    }

    /// Reads the text of a `machine.toml`; `id` names it in errors and results.
    ///
    /// # Errors
    /// If the text has a mistake.
    pub fn parse(id: &str, text: &str) -> Result<Self> {
        description::parse(id, text)
    }

    /// A variable-length machine, set to another width.
    ///
    /// # Errors
    /// If the machine's word is fixed, or cannot be that size.
    pub fn with_word(mut self, word: WordSize) -> Result<Self> {
        let fix = match self.max_width {
            _ if word == self.word => return Ok(self),
            Some(widest) if word.radix() == self.word.radix() && word.width() <= widest => {
                (self.low_word, self.word) = (word.clone(), word);
                return Ok(self);
            }
            Some(widest) => format!("choose 1 to {widest} {}s", self.word.unit()),
            None => format!("its word has {}: give either the machine or the size", self.word),
        };
        Err(Error::input(format!("{} has no word of {word}", self.id), fix))
    }

    /// The built-in name, or the file's.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The name that people use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// When it appeared.
    pub fn year(&self) -> Option<u16> {
        self.year
    }

    /// The word, without a separate sign.
    pub fn word(&self) -> &WordSize {
        &self.word
    }

    /// What a multiply leaves in the low word. Generators use this modulus.
    pub fn low_word(&self) -> &WordSize {
        &self.low_word
    }

    /// How negative numbers are written.
    pub fn sign(&self) -> SignConvention {
        self.sign
    }

    /// How the manuals print a word.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// Its floating point, if it has any.
    pub fn real(&self) -> Option<RealFormat> {
        self.real
    }

    pub(crate) fn require_real(&self) -> Result<RealFormat> {
        self.real.ok_or_else(|| {
            let fix = format!("give --real with one of {}", crate::text::joined(RealFormat::names(), ", "));
            Error::input(format!("{} has no floating point", self.id), fix)
        })
    }

    /// The built-in format that its floating point is made from, if it is made from one.
    pub fn real_name(&self) -> Option<&str> {
        self.real_name.as_deref()
    }

    /// Its processor, if that is emulated.
    pub fn model(&self) -> Option<Model> {
        self.model
    }

    /// The processor of a machine that a program is to run on.
    pub(crate) fn emulated(machine: Option<&Self>) -> Result<Model> {
        let has_one = |name: &&str| Self::named(name).is_ok_and(|machine| machine.model.is_some());
        let fix =
            || format!("give --machine with one of {}", Self::names().filter(has_one).collect::<Vec<_>>().join(", "));
        let machine = machine.ok_or_else(|| Error::input("a program needs a machine", fix()))?;
        machine.model.ok_or_else(|| Error::input(format!("{} has no emulated processor", machine.id), fix()))
    }

    /// The text of a built-in machine's file, or of a routine named as `machine/routine`.
    pub(crate) fn source(name: &str) -> Option<&'static str> {
        match name.split_once('/') {
            Some((machine, routine)) => {
                Self::named(machine).ok()?.model?.routines().find(|(known, _)| *known == routine).map(|(_, text)| text)
            }
            None => BUILT_IN.iter().find(|(id, file, _)| *id == name && *file == DESCRIPTION).map(|(.., text)| *text),
        }
    }

    pub(crate) fn max_width(&self) -> Option<u32> {
        self.max_width
    }

    pub(crate) fn multiply_cost(&self) -> MultiplyCost {
        self.cost
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_model_names_a_machine_that_has_it() {
        for model in Machine::names().filter_map(|name| Machine::named(name).unwrap().model()) {
            assert_eq!(Machine::named(model.machine()).unwrap().model(), Some(model));
        }
    }
}
