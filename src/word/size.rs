//! Word sizes: so many bits, so many digits, or any other modulus.

use std::fmt;

use num_bigint::BigUint;

use crate::error::excerpt;
use crate::text::serialize_as_text;
use crate::{Error, Result};

/// The widest binary word.
pub const MAX_BITS: u32 = 4096;
/// The widest decimal word.
pub const MAX_DIGITS: u32 = 1000;

/// The size of a word: b bits, d digits, or any other modulus.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WordSize {
    modulus: BigUint,
    radix: Option<u32>,
    width: u32,
}

impl WordSize {
    /// A binary word.
    ///
    /// # Errors
    /// Unless `bits` is from 1 to [`MAX_BITS`].
    pub fn binary(bits: u32) -> Result<Self> {
        Self::checked(2, bits, MAX_BITS, "bits")
    }

    /// A decimal word.
    ///
    /// # Errors
    /// Unless `digits` is from 1 to [`MAX_DIGITS`].
    pub fn decimal(digits: u32) -> Result<Self> {
        Self::checked(10, digits, MAX_DIGITS, "digits")
    }

    fn checked(radix: u32, width: u32, widest: u32, unit: &str) -> Result<Self> {
        let fix = format!("choose 1 to {widest} {unit}");
        match width {
            0 => Err(Error::input(format!("a word of 0 {unit} holds nothing"), fix)),
            _ if width > widest => Err(Error::limit(format!("a word of {width} {unit} is too wide"), fix)),
            _ => Ok(Self::positional(radix, width)),
        }
    }

    /// A word of a width that is known to be valid.
    pub(crate) fn positional(radix: u32, width: u32) -> Self {
        Self { modulus: BigUint::from(radix).pow(width), radix: Some(radix), width }
    }

    /// The word whose arithmetic is modulo `modulus`. Powers of 2 and of 10 give binary and decimal words.
    ///
    /// # Errors
    /// Unless the modulus is from 2 to 2^4096.
    pub fn from_modulus(modulus: impl Into<BigUint>) -> Result<Self> {
        let modulus = modulus.into();
        let fix = format!("choose a modulus from 2 to 2^{MAX_BITS}");
        if modulus < BigUint::from(2u8) {
            return Err(Error::input(format!("the modulus {modulus} leaves nothing to count with"), fix));
        }
        if (&modulus - 1u8).bits() > u64::from(MAX_BITS) {
            return Err(Error::limit(format!("a modulus of {} bits is too large", modulus.bits()), fix));
        }
        Ok(Self::of(modulus))
    }

    /// [`Self::from_modulus`] for a modulus that is known to be valid.
    pub(crate) fn of(modulus: BigUint) -> Self {
        let twos = modulus.trailing_zeros().unwrap_or(0) as u32;
        if modulus.count_ones() == 1 {
            Self { modulus, radix: Some(2), width: twos }
        } else if twos <= MAX_DIGITS && modulus == BigUint::from(10u8).pow(twos) {
            Self { modulus, radix: Some(10), width: twos }
        } else {
            Self { modulus, radix: None, width: 1 }
        }
    }

    /// The number of values that a word can hold.
    pub fn modulus(&self) -> &BigUint {
        &self.modulus
    }

    /// 2 or 10, or `None` for a modulus that is no word size.
    pub fn radix(&self) -> Option<u32> {
        self.radix
    }

    /// The number of bits or digits; 1 for a modulus that is no word size.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The number of bits, if the word is binary.
    pub fn bits(&self) -> Option<u32> {
        (self.radix == Some(2)).then_some(self.width)
    }

    /// The number of digits, if the word is decimal.
    pub fn digits(&self) -> Option<u32> {
        (self.radix == Some(10)).then_some(self.width)
    }

    /// The bits that the largest value takes.
    pub(crate) fn value_bits(&self) -> u32 {
        self.bits().unwrap_or(self.modulus.bits() as u32)
    }

    /// "bit" or "digit".
    pub(crate) fn unit(&self) -> &'static str {
        if self.radix == Some(2) { "bit" } else { "digit" }
    }

    /// The modulus as people write it: `2^35`, `10^10` or `2147483647`.
    pub(crate) fn power(&self) -> String {
        match self.radix {
            Some(radix) => format!("{radix}^{}", self.width),
            None => self.modulus.to_string(),
        }
    }

    /// The radix, or an error that says what needs one.
    pub(crate) fn require_radix(&self, user: &str) -> Result<u32> {
        self.radix.ok_or_else(|| {
            let cause = format!("{user} works on bits or digits, and {} has none", excerpt(&self.to_string()));
            Error::input(cause, "give --bits, --digits or --machine")
        })
    }

    pub(crate) fn check_fits(&self, value: &BigUint) -> Result<()> {
        if *value < self.modulus {
            return Ok(());
        }
        let (modulus, residue) = (excerpt(&self.power()), excerpt(&(value % &self.modulus).to_string()));
        Err(Error::input(
            format!("{} does not fit in {}", excerpt(&value.to_string()), excerpt(&self.to_string())),
            format!("give a number below {modulus} (this one reduces to {residue}), or use a wider word"),
        ))
    }

    /// `value` over the modulus, exactly.
    pub(crate) fn fraction(&self, value: &BigUint) -> String {
        let places = self.width as usize;
        match self.radix {
            Some(2) => format!("0.{:0places$}", value * BigUint::from(5u8).pow(self.width)),
            Some(_) => format!("0.{value:0places$}"),
            None => format!("{value}/{}", self.modulus),
        }
    }
}

serialize_as_text!(WordSize);

impl fmt::Display for WordSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.radix {
            Some(_) => write!(f, "{} {}{}", self.width, self.unit(), if self.width == 1 { "" } else { "s" }),
            None => write!(f, "modulus {}", self.modulus),
        }
    }
}
