//! The lattice of a congruential generator: the spectral test, and the search for good multipliers.
//!
//! Every run of t outputs, taken as a point, lies on one of a few parallel planes. [`spectral`] finds the planes that
//! are furthest apart.
//!
//! ```
//! use wordsize::lattice::spectral;
//!
//! let triples = &spectral(&"randu".parse()?, 3)?.dimensions[1];
//! assert_eq!(triples.planes, 15u8.into());
//! # Ok::<(), wordsize::Error>(())
//! ```

mod display;
pub mod multipliers;
mod reduction;
mod sieve;
mod spectral;

pub use spectral::{Dimension, Spectrum, spectral, spectral_of_multiplier};
