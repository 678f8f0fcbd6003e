//! The parameters that give a machine's floating point.

use super::{Flag, Parameters, Value};
use crate::Result;
use crate::machine::Machine;
use crate::word::RealFormat;

pub(crate) const REAL: Flag =
    Flag { name: "real", placeholder: "FORMAT", help: "Compute UNI or ACORN in this real format, such as ibm360" };
pub(crate) const FRACTION: Flag =
    Flag { name: "fraction", placeholder: "N", help: "Change the digits in the real format's fraction" };
pub(crate) const REGISTER: Flag =
    Flag { name: "register", placeholder: "N", help: "Form real sums in a register of this many digits" };

const MAX_DIGITS: u64 = 64;

impl Parameters<'_> {
    /// `--real`, or else the machine's reals, with any change of fraction or register.
    pub(crate) fn real_format(&mut self, machine: Option<&Machine>) -> Result<Option<RealFormat>> {
        let mut format = match (self.optional(REAL.name, named)?, machine) {
            (Some(format), _) => format,
            (None, Some(machine)) => machine.require_real()?,
            (None, None) => return Ok(None),
        };
        let digits = |value: &Value| value.count(1..=MAX_DIGITS).map(|digits| digits as u32);
        format = self.optional(FRACTION.name, |value| format.with_fraction(digits(value)?))?.unwrap_or(format);
        format = self.optional(REGISTER.name, |value| format.with_register(digits(value)?))?.unwrap_or(format);
        Ok(Some(format))
    }
}

/// A format by its own name, or by that of a machine.
fn named(name: &Value) -> Result<RealFormat> {
    let name = name.text();
    RealFormat::named(&name).or_else(|unknown| match Machine::load(&name) {
        Ok(machine) => machine.require_real(),
        Err(_) => Err(unknown),
    })
}
