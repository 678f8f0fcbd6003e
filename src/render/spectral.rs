//! The spectral test's results, as text.

use num_traits::ToPrimitive;

use super::table::Table;
use super::{compact, in_full, joined};
use crate::lattice::Spectrum;

/// What the table's columns mean.
pub(crate) const KEY: &str = "Taken t at a time, the outputs are points that lie on so many parallel planes, 1/nu \
    apart in a cube of side 1. The shortest vector is at right angles to the planes. A merit of 1 is the best that \
    any lattice has.";

pub(crate) fn lattice_modulus(spectrum: &Spectrum) -> String {
    match &spectrum.modulus / &spectrum.lattice_modulus {
        share if share == 1u8.into() => format!("{}, the whole modulus", in_full(&spectrum.lattice_modulus)),
        share => format!(
            "{}, which is m/{1}: the sequence keeps to 1 value in {1}",
            in_full(&spectrum.lattice_modulus),
            compact(&share)
        ),
    }
}

pub(crate) fn table(spectrum: &Spectrum) -> Table {
    let rows = spectrum.dimensions.iter().map(|dimension| {
        let apart = format!("{:.2e}", dimension.nu_squared.to_f64().unwrap_or(f64::MAX).sqrt().recip());
        [
            dimension.t.to_string(),
            dimension.nu_squared.to_string(),
            dimension.planes.to_string(),
            apart,
            format!("{:.4}", dimension.merit),
            format!("({})", joined(&dimension.vector, ", ")),
        ]
    });
    Table::new(["t", "nu^2", "planes", "apart", "merit", "shortest vector"]).with_rows(rows)
}
