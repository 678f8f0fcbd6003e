//! Spectral results in a line of text, and as the JSON that the command line gives.

use std::fmt::{self, Display, Formatter};

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::multipliers::{Findings, Rating};
use super::{Dimension, Spectrum};
use crate::number::wording::compact;
use crate::text::{counted, joined};

impl Display for Dimension {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let planes = counted(&self.planes, "plane");
        write!(f, "t = {}: nu^2 = {}, at most {planes}, merit {:.4}", self.t, self.nu_squared, self.merit)
    }
}

/// A line for each dimension.
impl Display for Spectrum {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&joined(&self.dimensions, "\n"))
    }
}

impl Serialize for Spectrum {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Spectrum", 5)?;
        fields.serialize_field("multiplier", &self.multiplier.to_string())?;
        fields.serialize_field("modulus", &self.modulus.to_string())?;
        fields.serialize_field("lattice_modulus", &self.lattice_modulus.to_string())?;
        fields.serialize_field("merit", &self.merit())?;
        fields.serialize_field("dimensions", &self.dimensions)?;
        fields.end()
    }
}

impl Display for Rating {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (multiplier, merit) = (&self.spectrum.multiplier, self.spectrum.merit());
        write!(f, "{multiplier}: period {}, merit {merit:.4}, weight {}", compact(&self.period), self.weight)
    }
}

impl Serialize for Rating {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(serde::Serialize)]
        struct Row<'a> {
            #[serde(flatten)]
            spectrum: &'a Spectrum,
            period: String,
            weight: u32,
            seconds: Option<Seconds>,
        }
        #[derive(serde::Serialize)]
        struct Seconds {
            multiply: f64,
            shift_and_add: f64,
        }
        let seconds = self.times.map(|[multiply, shifts]| Seconds {
            multiply: multiply.as_secs_f64(),
            shift_and_add: shifts.as_secs_f64(),
        });
        Row { spectrum: &self.spectrum, period: self.period.to_string(), weight: self.weight, seconds }
            .serialize(serializer)
    }
}

/// A line for each of the best and then of the cheaper, and one for the search.
impl Display for Findings {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for rating in self.best.iter().chain(&self.cheaper) {
            writeln!(f, "{rating}")?;
        }
        let extent = if self.exhaustive { ", which is all of them" } else { "" };
        write!(f, "{} of the longest period tried{extent}", counted(self.tried, "multiplier"))
    }
}
