//! The theorems, and what each says of a given word.

use std::str::FromStr;

use num_bigint::BigUint;

use super::Scope;
use crate::word::WordSize;
use crate::{Error, Result};

/// The manual's 32 classes are plus and minus these, modulo 200.
const CLASSES: [u64; 16] = [3, 11, 13, 19, 21, 27, 29, 37, 53, 59, 61, 67, 69, 77, 83, 91];

/// A statement about periods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theorem {
    /// A multiplier 8t ± 3 and an odd seed give 2^(b-2).
    BinaryPeriod,
    /// No other multiplier does: the order of 8t ± 1 divides 2^(b-3).
    BinaryClasses,
    /// Bit 1 is constant, bits 2 and 3 are constant or alternate, and bit r has period 2^(r-2).
    BitPeriods,
    /// The 32 classes modulo 200 and a seed prime to 10 give 5·10^(d-2).
    DecimalPeriod,
    /// No other class does.
    DecimalClasses,
    /// Each digit's period is longer than the one below, and from the fourth, digit r has 5·10^(r-2).
    DigitPeriods,
    /// A Fibonacci sequence with an odd term has period 3·2^(k-1).
    FibonacciBinary,
    /// One whose seeds share no factor with 10 has period 3·10^(d-1) or 15·10^(d-1).
    FibonacciDecimal,
    /// Lehmer's rule for the ENIAC has period 5882352.
    Lehmer,
    /// The machine's own instructions give what the generator gives.
    Emulation,
}

impl Theorem {
    /// Every theorem.
    pub const ALL: &[Self] = &[
        Self::BinaryPeriod,
        Self::BinaryClasses,
        Self::BitPeriods,
        Self::DecimalPeriod,
        Self::DecimalClasses,
        Self::DigitPeriods,
        Self::FibonacciBinary,
        Self::FibonacciDecimal,
        Self::Lehmer,
        Self::Emulation,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::BinaryPeriod => "binary-period",
            Self::BinaryClasses => "binary-classes",
            Self::BitPeriods => "bit-periods",
            Self::DecimalPeriod => "decimal-period",
            Self::DecimalClasses => "decimal-classes",
            Self::DigitPeriods => "digit-periods",
            Self::FibonacciBinary => "fibonacci-binary",
            Self::FibonacciDecimal => "fibonacci-decimal",
            Self::Lehmer => "lehmer",
            Self::Emulation => "emulation",
        }
    }

    /// The theorem in a few characters.
    pub fn statement(self) -> &'static str {
        match self {
            Self::BinaryPeriod => "2^(b-2)",
            Self::BinaryClasses => "only 8t\u{b1}3",
            Self::BitPeriods => "bit r: 2^(r-2)",
            Self::DecimalPeriod => "5\u{b7}10^(d-2)",
            Self::DecimalClasses => "only the 32 classes",
            Self::DigitPeriods => "rising to 5\u{b7}10^(d-2)",
            Self::FibonacciBinary => "3\u{b7}2^(k-1)",
            Self::FibonacciDecimal => "3 or 15\u{b7}10^(d-1)",
            Self::Lehmer => "5882352",
            Self::Emulation => "the processor agrees",
        }
    }

    /// The multipliers that it is about, as residues modulo 8 on bits and modulo 200 on digits.
    pub fn classes(self) -> Vec<u64> {
        let radix = self.radix().filter(|_| !matches!(self, Self::FibonacciBinary | Self::FibonacciDecimal));
        let Some(size) = radix.map(|radix| WordSize::positional(radix, 1)) else { return Vec::new() };
        (1..class_modulus(&size)).filter(|&class| is_recommended(&size, class)).collect()
    }

    pub(in crate::claims) fn radix(self) -> Option<u32> {
        match self {
            Self::BinaryPeriod | Self::BinaryClasses | Self::BitPeriods | Self::FibonacciBinary => Some(2),
            Self::DecimalPeriod | Self::DecimalClasses | Self::DigitPeriods | Self::FibonacciDecimal => Some(10),
            Self::Lehmer | Self::Emulation => None,
        }
    }

    pub(super) fn suits(self, scope: &Scope) -> bool {
        match (self, scope) {
            (_, Scope::Everything) => true,
            (Self::Lehmer, Scope::Word(size)) => *size.modulus() == 100_000_001u32.into(),
            (Self::Lehmer, Scope::Machine(machine)) => machine.id() == "eniac",
            (Self::Emulation, Scope::Machine(machine)) => machine.model().is_some(),
            (_, Scope::Word(size)) => size.radix().is_some() && size.radix() == self.radix(),
            (_, Scope::Machine(machine)) => self.suits(&Scope::Word(machine.low_word().clone())),
        }
    }

    /// The machines on which the full check walks it.
    pub(super) fn machines(self) -> &'static [&'static str] {
        match self {
            Self::BinaryPeriod | Self::BitPeriods | Self::FibonacciBinary => &["i8086", "ibm704"],
            Self::BinaryClasses => &["i8086"],
            Self::DecimalPeriod => &["ibm650", "ibm7070"],
            Self::DigitPeriods => &["ibm650"],
            Self::DecimalClasses | Self::FibonacciDecimal => &[],
            Self::Lehmer => &["eniac"],
            Self::Emulation => &["ibm704", "ibm650", "ibm7070", "i8086", "mos6502", "z80"],
        }
    }

    /// The widest word on which every multiplier and seed is tried.
    pub(super) fn widest_exhaustive(self) -> u32 {
        match self {
            Self::BinaryPeriod | Self::BinaryClasses | Self::BitPeriods => 12,
            Self::FibonacciBinary => 10,
            Self::DecimalPeriod | Self::DigitPeriods => 4,
            Self::DecimalClasses => 5,
            Self::FibonacciDecimal => 3,
            Self::Lehmer | Self::Emulation => 0,
        }
    }

    /// Every period that the theorem allows, smallest first; none where its formula gives no whole number.
    pub(super) fn periods(self, width: u32) -> Vec<BigUint> {
        let (factors, radix, less): (&[u8], u8, u32) = match self {
            Self::BinaryPeriod | Self::BinaryClasses | Self::BitPeriods => (&[1], 2, 2),
            Self::DecimalPeriod | Self::DecimalClasses | Self::DigitPeriods => (&[5], 10, 2),
            Self::FibonacciBinary => (&[3], 2, 1),
            Self::FibonacciDecimal => (&[3, 15], 10, 1),
            Self::Emulation => return Vec::new(),
            Self::Lehmer => return vec![5_882_352u32.into()],
        };
        let power = width.checked_sub(less).map(|exponent| BigUint::from(radix).pow(exponent));
        power.map(|power| factors.iter().map(|factor| &power * factor).collect()).unwrap_or_default()
    }

    /// Whether the periods of a word's positions, lowest first, are as the theorem says.
    pub(super) fn allows_positions(self, periods: &[BigUint]) -> bool {
        let upper = (4..=periods.len()).all(|r| self.periods(r as u32).contains(&periods[r - 1]));
        let lower = match self {
            Self::BitPeriods => periods.iter().zip([1u8, 2, 2]).all(|(period, most)| *period <= most.into()),
            _ => periods.windows(2).all(|pair| pair[0] < pair[1]),
        };
        upper && lower
    }
}

/// The modulus that the manual's classes of multiplier are taken by.
pub(super) fn class_modulus(size: &WordSize) -> u64 {
    if size.radix() == Some(2) { 8 } else { 200 }
}

/// Whether the manual recommends this multiplier.
pub(super) fn is_recommended(size: &WordSize, multiplier: u64) -> bool {
    let (modulus, residue) = (class_modulus(size), multiplier % class_modulus(size));
    CLASSES.contains(&residue.min(modulus - residue))
}

impl FromStr for Theorem {
    type Err = Error;

    /// Takes the name, or the id that `reproduce` has for the same statement.
    fn from_str(name: &str) -> Result<Self> {
        let name = match name.strip_prefix("ibm-").unwrap_or(name) {
            "binary-others" => "binary-classes",
            "gebhardt-period" => "fibonacci-binary",
            name => name,
        };
        let found = Self::ALL.iter().copied().find(|theorem| theorem.name() == name);
        found.ok_or_else(|| Error::unknown("theorem", name, Self::ALL.iter().map(|theorem| theorem.name())))
    }
}
