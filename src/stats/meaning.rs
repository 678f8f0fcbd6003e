//! What a test asks of the numbers, and what it has seen when it fails.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Meaning {
    /// The null hypothesis.
    pub(crate) hypothesis: &'static str,
    pub(crate) symptom: Symptom,
    /// What its cells sort, as the name of a picture's axis.
    measure: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Symptom {
    /// Of a table of counts that does not fit. `heading` says what its cells are.
    Misfit { heading: &'static str, seen: &'static str },
    /// Of one quantity.
    Extreme { high: &'static str, low: &'static str },
}

/// The heading of cells that are only places.
pub(super) const CELL: &str = "cell";

pub(super) const UNIFORM: &str = "the numbers are uniform from 0 to 1";
pub(super) const INDEPENDENT: &str = "the numbers are independent";
pub(super) const BOTH: &str = "the numbers are independent, and uniform from 0 to 1";
pub(super) const DIGITS: &str = "the digits are independent, and each is as likely as any other";
pub(super) const BITS: &str = "the leading bits of the numbers are independent, and each is as likely 0 as 1";

impl Meaning {
    pub(super) const fn misfit(hypothesis: &'static str, heading: &'static str, seen: &'static str) -> Self {
        Self { hypothesis, symptom: Symptom::Misfit { heading, seen }, measure: heading }
    }

    pub(super) const fn extreme(hypothesis: &'static str, high: &'static str, low: &'static str) -> Self {
        Self { hypothesis, symptom: Symptom::Extreme { high, low }, measure: CELL }
    }

    pub(super) const fn measuring(self, measure: &'static str) -> Self {
        Self { measure, ..self }
    }

    pub(crate) fn measure(self) -> &'static str {
        self.measure
    }

    /// What the cells of its table are.
    pub(crate) fn heading(self) -> Option<&'static str> {
        if let Symptom::Misfit { heading, .. } = self.symptom { Some(heading) } else { None }
    }
}
