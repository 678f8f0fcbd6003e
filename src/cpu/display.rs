//! What happens in a run, in a line of text.

use std::fmt::{self, Display, Formatter};

use super::{Contents, Event, Instruction, Reason, Stop, Trace};
use crate::text::serialize_as_text;

impl Display for Reason {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

serialize_as_text!(Reason, Contents);

/// A stop does not know its machine's notation, so the address is decimal.
impl Display for Stop {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} at address {} (decimal)", self.reason, self.address)
    }
}

impl Display for Instruction {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl Display for Trace {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.instruction)?;
        self.changes.iter().try_for_each(|(name, contents)| write!(f, "; {name} = {contents}"))
    }
}

impl Display for Event {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Output(value) => write!(f, "output {value}"),
            Self::Examined(name, contents) => write!(f, "{name} = {contents}"),
            Self::Traced(trace) => trace.fmt(f),
        }
    }
}
