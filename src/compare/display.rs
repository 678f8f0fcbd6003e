//! What a comparison found, in a line of text.

use std::fmt::{self, Display, Formatter};

use serde::{Serialize, Serializer};

use super::{Comparison, Difference, FittedRule, Identification, Mistake, Search};
use crate::text::{counted, joined};

impl Display for Comparison {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let values = counted(self.compared, "value");
        match &self.difference {
            None => write!(f, "no difference in {values}"),
            Some(first) => write!(f, "{} of {values} wrong; {first}", self.differing),
        }
    }
}

impl Display for Difference {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "output {} is {}, and should be {}", self.position, self.found, self.expected)?;
        match self.causes.first() {
            Some(likeliest) => write!(f, ": {likeliest}"),
            None => Ok(()),
        }
    }
}

/// Its [name](Mistake::name).
impl Serialize for Mistake {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl Display for FittedRule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "a = {}, c = {}, m = {}", self.multiplier, self.increment, self.modulus)
    }
}

impl Display for Search {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Complete => "every congruential rule with these whole states was looked for",
            Self::TooFew => "the values are too few or too regular to single out a congruential rule",
            Self::NotStates => "the values are not the whole states of a congruential rule",
            Self::TooManyModuli => "the values leave too many moduli to try",
        })
    }
}

impl Display for Identification {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let values = counted(self.compared, "value");
        if !self.matches.is_empty() {
            write!(f, "{values} as from {}", joined(&self.matches, ", or "))
        } else if !self.rules.is_empty() {
            write!(f, "{values} as from {}", joined(&self.rules, ", or "))
        } else {
            write!(f, "nothing was found that gives {values}; {}", self.search)
        }
    }
}
