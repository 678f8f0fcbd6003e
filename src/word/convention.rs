//! The ways to write a negative number.

/// How a machine writes negative numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SignConvention {
    /// A sign beside the word. Overflow is a carry out of the magnitude; a zero sum keeps the first operand's sign.
    SignMagnitude,
    /// Every bit inverted, so all ones is minus zero. The carry out of the top is added back at the bottom.
    OnesComplement,
    /// 2^b less the magnitude. The top bit is the sign.
    TwosComplement,
    /// 10^d less the magnitude. A top digit of 5 or more is minus.
    TensComplement,
    /// Every digit taken from 9, so all nines is minus zero. The carry out of the top is added back at the bottom.
    NinesComplement,
}

impl SignConvention {
    pub(crate) const ALL: [Self; 5] =
        [Self::SignMagnitude, Self::OnesComplement, Self::TwosComplement, Self::TensComplement, Self::NinesComplement];

    /// Whether words of this radix can use the convention.
    pub fn suits(self, radix: u32) -> bool {
        match self {
            Self::SignMagnitude => true,
            Self::OnesComplement | Self::TwosComplement => radix == 2,
            Self::TensComplement | Self::NinesComplement => radix == 10,
        }
    }

    /// Whether a number is negated by complementing each position alone, so that a sum's carry must go round.
    #[inline(always)]
    pub(crate) fn carries_end_around(self) -> bool {
        matches!(self, Self::OnesComplement | Self::NinesComplement)
    }

    /// The name in machine files and on the command line.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::SignMagnitude => "sign-magnitude",
            Self::OnesComplement => "ones-complement",
            Self::TwosComplement => "twos-complement",
            Self::TensComplement => "tens-complement",
            Self::NinesComplement => "nines-complement",
        }
    }
}
