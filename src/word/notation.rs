//! Printing a word at full width.

use num_bigint::BigUint;

use super::WordSize;

/// How a machine's manuals write its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Notation {
    /// Base 2.
    Binary,
    /// Base 8.
    Octal,
    /// Base 10.
    Decimal,
    /// Base 16, in capitals.
    Hex,
}

impl Notation {
    /// The base.
    pub fn radix(self) -> u32 {
        match self {
            Self::Binary => 2,
            Self::Octal => 8,
            Self::Decimal => 10,
            Self::Hex => 16,
        }
    }

    /// As the command line has it.
    #[cfg(feature = "cli")]
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Binary => "binary",
            Self::Octal => "octal",
            Self::Decimal => "decimal",
            Self::Hex => "hex",
        }
    }

    /// The characters that the largest word of `size` takes.
    pub(crate) fn places(self, size: &WordSize) -> usize {
        (size.modulus() - 1u8).to_radix_le(self.radix()).len()
    }

    /// `value` with leading zeros to the full width of `size`.
    pub(crate) fn print(self, value: &BigUint, size: &WordSize) -> String {
        self.padded(value, self.places(size))
    }

    pub(crate) fn padded(self, value: &BigUint, places: usize) -> String {
        format!("{:0>places$}", value.to_str_radix(self.radix()).to_uppercase())
    }
}

impl WordSize {
    /// The notation that shows one character for each position.
    pub(crate) fn notation(&self) -> Notation {
        if self.radix() == Some(2) { Notation::Binary } else { Notation::Decimal }
    }
}
