//! Words in `format!` and in JSON.

use std::fmt;

use serde::{Serialize, Serializer};

use super::{BigWord, Binary64, Notation, Printable, Word, Word64, Word128};

macro_rules! printable {
    ($($word:ty),*) => {$(
        impl Printable for $word {}

        impl fmt::Display for $word {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&self.print(self.size().notation()))
            }
        }

        impl fmt::Debug for $word {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{} ({})", self.to_integer(), self.size())
            }
        }

        impl fmt::Binary for $word {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad_integral(true, "0b", &self.print(Notation::Binary))
            }
        }

        impl fmt::Octal for $word {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad_integral(true, "0o", &self.print(Notation::Octal))
            }
        }

        impl fmt::LowerHex for $word {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad_integral(true, "0x", &self.print(Notation::Hex).to_lowercase())
            }
        }

        impl fmt::UpperHex for $word {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad_integral(true, "0x", &self.print(Notation::Hex))
            }
        }

        impl Serialize for $word {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(&self.to_integer())
            }
        }
    )*};
}

printable!(Binary64, Word64, Word128, BigWord);
