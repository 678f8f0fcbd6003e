//! Checks and claims in a line of text, and as the JSON that the command line gives.

use std::fmt::{self, Display, Formatter};

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Check, Claim, Edge, Sheet, Status, Theorem, Verification};
use crate::text::serialize_as_text;

impl Display for Theorem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Display for Status {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

serialize_as_text!(Theorem, Status);

impl Display for Check {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { theorem, machine, stated, found, method, holds } = self;
        let verdict = if *holds { "holds" } else { "fails" };
        write!(f, "{theorem} {verdict} on {machine}, by {method}: stated {stated}, found {found}")
    }
}

impl Display for Edge {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} stops holding at {}: {}, not {}", self.theorem, self.word, self.found, self.stated)
    }
}

/// A line for each check and each edge.
impl Display for Verification {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let checks = self.checks.iter().map(ToString::to_string);
        let edges = self.edges.iter().map(ToString::to_string);
        f.write_str(&checks.chain(edges).collect::<Vec<_>>().join("\n"))
    }
}

impl Serialize for Verification {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Verification", 3)?;
        fields.serialize_field("checks", &self.checks)?;
        fields.serialize_field("edges", &self.edges)?;
        fields.serialize_field("holds", &self.holds())?;
        fields.end()
    }
}

impl Display for Claim {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({}). Printed: {}. Computed: {}.", self.id, self.status, self.printed, self.computed)
    }
}

/// The title, and then the header and the rows with tabs between their cells.
impl Display for Sheet {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.title)?;
        std::iter::once(&self.header).chain(&self.rows).try_for_each(|cells| write!(f, "\n{}", cells.join("\t")))
    }
}
