//! Each theorem in a plain sentence, with its source.

use super::Theorem;

impl Theorem {
    /// The theorem in one sentence, with its conditions.
    pub fn sentence(self) -> &'static str {
        match self {
            Self::BinaryPeriod => {
                "On a word of b bits, with b at least 3, an odd seed and a multiplier of the form 8t\u{b1}3 (one that \
                 is 3 or 5 modulo 8) give a period of 2^(b-2)."
            }
            Self::BinaryClasses => {
                "On a word of b bits, with b at least 4, no multiplier that is not of the form 8t\u{b1}3 gives so \
                 long a period as 2^(b-2)."
            }
            Self::BitPeriods => {
                "With an odd seed and a multiplier 8t\u{b1}3, and counting bits from 1 at the low end, bit 1 never \
                 changes, bits 2 and 3 are constant or alternate, and each higher bit r has period 2^(r-2)."
            }
            Self::DecimalPeriod => {
                "On a word of d digits, with d at least 4, a seed that is not a multiple of 2 or 5 and a multiplier in \
                 one of 32 classes modulo 200 give a period of 5\u{b7}10^(d-2)."
            }
            Self::DecimalClasses => {
                "On a word of d digits, with d at least 5, no multiplier outside the 32 classes gives so long a period \
                 as 5\u{b7}10^(d-2)."
            }
            Self::DigitPeriods => {
                "With a seed that is not a multiple of 2 or 5 and a multiplier in the 32 classes, and counting digits \
                 from 1 at the low end, each digit has a longer period than the one below, and from the fourth, digit \
                 r has period 5\u{b7}10^(r-2)."
            }
            Self::FibonacciBinary => {
                "On a word of k bits, if each number is the sum of the two before it and either seed is odd, the \
                 period is 3\u{b7}2^(k-1)."
            }
            Self::FibonacciDecimal => {
                "On a word of d digits, with d at least 3, if each number is the sum of the two before it and the \
                 seeds are not both even or both multiples of 5, the period is 3\u{b7}10^(d-1) or 15\u{b7}10^(d-1)."
            }
            Self::Lehmer => {
                "Lehmer's rule for the ENIAC, which multiplies by 23 modulo 10^8+1, has period 5882352 from his seed, \
                 47594118."
            }
            Self::Emulation => {
                "Each emulated processor, running a multiplying routine in its own instructions, gives the same \
                 numbers as the arithmetic does."
            }
        }
    }

    /// The publication that states it.
    pub fn source(self) -> &'static str {
        match self {
            Self::BinaryPeriod
            | Self::BinaryClasses
            | Self::BitPeriods
            | Self::DecimalPeriod
            | Self::DecimalClasses
            | Self::DigitPeriods
            | Self::FibonacciDecimal => "IBM, Random Number Generation and Testing (1959)",
            Self::FibonacciBinary => {
                "IBM, Random Number Generation and Testing (1959); Gebhardt, Generating Pseudo-Random Numbers by \
                 Shuffling a Fibonacci Sequence (1967)"
            }
            Self::Lehmer => {
                "Lehmer, Mathematical Methods in Large-Scale Computing Units, as told in IBM, Random Number Generation \
                 and Testing (1959)"
            }
            Self::Emulation => "none; this checks the emulators",
        }
    }
}
