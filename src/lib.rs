//! Random number generation on historical machines, exact to the word.
//!
//! # Word arithmetic
//!
//! A word has any number of bits or decimal digits, and keeps the low-order part of a result, as a machine does.
//!
//! ```
//! use wordsize::word::{Word, Word64, WordSize};
//!
//! let decimal = Word64::new(&WordSize::decimal(4)?, 2357u32)?;
//! assert_eq!((decimal * 109).to_string(), "6913");
//!
//! let on_the_704 = Word64::new(&WordSize::binary(35)?, 5u64.pow(13))?;
//! assert_eq!(format!("{:o}", on_the_704 * on_the_704), "346200632271");
//! # Ok::<(), wordsize::Error>(())
//! ```
//!
//! # Prove a period, and walk it
//!
//! ```
//! use wordsize::generator::Congruential;
//! use wordsize::period::{self, Options};
//! use wordsize::word::{Word, Word64, WordSize};
//!
//! let seed = Word64::new(&WordSize::decimal(4)?, 2357u32)?;
//! let generator = Congruential::new(seed.with_u64(109), seed.with_u64(0), seed);
//!
//! let proved = period::of_generator(&generator, &Options::default())?;
//! assert_eq!(proved.to_string(), "period 500, tail 0, by proof");
//!
//! // The period of each digit, lowest first.
//! let walked = period::walk_with_positions(&generator, &Options::default())?;
//! assert_eq!(walked.positions.unwrap(), [2u32, 10, 50, 500].map(Into::into));
//! # Ok::<(), wordsize::Error>(())
//! ```
//!
//! # A generator of your own
//!
//! With a step alone, it can be walked and tested. If it also says what [`algebra`] the step is, it can be proved.
//!
//! ```
//! use wordsize::algebra::Algebra;
//! use wordsize::generator::Generator;
//! use wordsize::period::{self, Options};
//! use wordsize::word::{Binary64, Word, WordSize};
//!
//! fn mixed(mut x: Binary64) -> Binary64 {
//!     x ^= x << 7;
//!     x ^ (x >> 9)
//! }
//!
//! #[derive(Clone, PartialEq)]
//! struct TwoShifts(Binary64);
//!
//! impl Generator for TwoShifts {
//!     type Word = Binary64;
//!
//!     fn step(&mut self) -> Binary64 {
//!         self.0 = mixed(self.0);
//!         self.0
//!     }
//!
//!     fn algebra(&self) -> Option<Algebra> {
//!         Algebra::linear_in_bits(&[self.0], |state| state[0] = mixed(state[0]))
//!     }
//! }
//!
//! let mine = TwoShifts(Binary64::new(&WordSize::binary(64)?, 1u8)?);
//! let found = period::of_generator(&mine, &Options::default())?.exact().unwrap();
//! assert_eq!(found.length, u64::MAX.into());
//! # Ok::<(), wordsize::Error>(())
//! ```
//!
//! # Historical generators
//!
//! A preset is a type that `rand` can seed. Any generator can also be chosen at run time, in the command line's words.
//!
//! ```
//! use rand_core::SeedableRng;
//! use wordsize::generator::Recipe;
//! use wordsize::generator::presets::Randu;
//! use wordsize::lattice::spectral;
//!
//! assert_eq!(Randu::seed_from_u64(1).take(3).collect::<Vec<_>>(), [65_539, 393_225, 1_769_499]);
//!
//! let randu: Recipe = "lcg --bits 31 -a 65539".parse()?;
//! let triples = spectral(&randu, 3)?.dimensions.pop().unwrap();
//! assert_eq!(triples.planes, 15u8.into());
//! # Ok::<(), wordsize::Error>(())
//! ```
//!
//! # Modules
//!
//! - [`word`]: binary and decimal words of any width, sign conventions and machine reals.
//! - [`number`]: factors, orders, primitive roots, and numbers as people write them.
//! - [`machine`]: machines, described as data.
//! - [`algebra`]: what a generator's step can be, as mathematics.
//! - [`generator`]: the families, written once against [`word::Word`], typed rules, routines and presets.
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
mod circuit;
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
mod vector;
pub mod word;

pub use error::{Error, ErrorKind, Place, Result};
pub use num_bigint::{BigInt, BigUint};
