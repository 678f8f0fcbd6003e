//! Random number generation on historical machines, exact to the word.
//!
//! - [`word`]: binary and decimal words of any width, sign conventions and machine reals.
//! - [`number`]: factors, orders, primitive roots, and numbers as people write them.
//! - [`machine`]: machines, described as data.
//! - [`generator`]: the families, written once against [`word::Word`], and the historical presets.
//! - [`period`]: proofs with certificates, walks, and the cycles of a state space.
//! - [`cpu`]: the emulated processors, their assembler and their routines.
//! - [`sample`]: numbers from files, as people save them.
//! - [`lattice`]: the spectral test, and the search for multipliers.
//! - [`stats`]: statistical tests.
//! - [`compare`]: where someone's sequence goes wrong, and why.
//! - [`claims`]: the stated theorems and the printed examples, as checks.

#![warn(missing_docs)]
#![deny(unsafe_code)]
// Much that only the command line uses is private to the crate.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

pub mod algebra;
pub mod claims;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod compare;
pub mod cpu;
mod error;
mod file;
pub mod generator;
pub mod lattice;
pub mod machine;
pub mod number;
pub mod period;
mod progress;
#[cfg(feature = "cli")]
mod render;
pub mod sample;
pub mod stats;
#[cfg(feature = "cli")]
mod teaching;
mod text;
pub mod word;

pub use error::{Error, ErrorKind, Place, Result};
pub use num_bigint::{BigInt, BigUint};
