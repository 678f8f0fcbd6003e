//! Generators, each written once against [`Word`].
//!
//! There are two ways in. The families ([`Congruential`], [`Fibonacci`], ...) and the [`presets`] are typed values. A
//! [`Recipe`] describes any of them at run time, and gives a [`Stream`].
//!
//! ```
//! use wordsize::generator::{Congruential, Recipe};
//! use wordsize::word::{Binary64, Word, WordSize};
//!
//! let seed = Binary64::new(&WordSize::binary(31)?, 1u32)?;
//! let mut typed = Congruential::new(seed.with_u64(65539), seed.with_u64(0), seed);
//! let mut named = "randu --seed 1".parse::<Recipe>()?.stream()?;
//! assert_eq!(typed.nth(8).map(|word| word.to_integer()), named.nth(8));
//! # Ok::<(), wordsize::Error>(())
//! ```
//!
//! # A generator of your own
//!
//! Implement [`Generator`], and it runs on any word and can be walked and tested. Add [`StateWords`] to list its
//! cycles, and an [`algebra`](Generator::algebra) to prove its period.
//!
//! ```
//! use wordsize::generator::{Generator, StateWords};
//! use wordsize::period::{Options, enumerate_cycles, walk_generator};
//! use wordsize::stats::{Fractions, Judgement, Test, run};
//! use wordsize::word::{Word, Word64, WordSize};
//!
//! /// u' = 10u² + 11u + 7, a quadratic with full period on a decimal word.
//! #[derive(Clone, PartialEq)]
//! struct Quadratic<W>([W; 1]);
//!
//! impl<W: Word> Generator for Quadratic<W> {
//!     type Word = W;
//!
//!     fn step(&mut self) -> W {
//!         let [u] = &mut self.0;
//!         let slope = u.shift_left(1).wrapping_add(&u.with_u64(11));
//!         *u = slope.wrapping_mul(u).wrapping_add(&u.with_u64(7));
//!         u.clone()
//!     }
//! }
//!
//! impl<W: Word> StateWords for Quadratic<W> {
//!     fn state(&mut self) -> &mut [W] {
//!         &mut self.0
//!     }
//! }
//!
//! let mine = Quadratic([Word64::new(&WordSize::decimal(6)?, 1u32)?]);
//! assert_eq!(walk_generator(&mine, 1 << 24).unwrap().period, 1_000_000);
//! assert_eq!(enumerate_cycles(&mine, &Options::default())?.cycles.len(), 1);
//!
//! // A whole period has every value once, which is far too even.
//! let report = run(&Test::list("frequency")?, Fractions::of_generator(mine).take(1_000_000))?;
//! assert_eq!(report.judge(&report.outcomes[0]), Judgement::FailLow);
//! # Ok::<(), wordsize::Error>(())
//! ```

mod engine;
pub(crate) mod family;
mod java;
mod member;
mod modelled;
mod numbered;
mod outputs;
mod parameters;
pub mod presets;
mod recipe;
pub mod rule;
pub mod variates;
mod visit;
pub(crate) mod working;

use num_bigint::BigUint;

pub(crate) use engine::{Engine, Words, skip, stepped_until};
pub use family::*;
pub(crate) use member::{AnyGenerator, BestSeed, Member, SharedFactor, Typed, Visitor};
pub(crate) use modelled::Modelled;
pub(crate) use numbered::Numbered;
pub use outputs::Outputs;
use outputs::stream_traits;
#[cfg(feature = "cli")]
pub(crate) use parameters::WORD;
pub(crate) use parameters::{ChosenWord, Flag, Value};
pub(crate) use recipe::{AsGiven, Call, Reduction, Unit, window};
pub use recipe::{Preset, Recipe, Request, Stream};

use crate::Error;
use crate::algebra::Algebra;
use crate::word::Word;

/// A rule that steps a state and gives a word. Two generators are equal when their states are.
pub trait Generator: Clone + PartialEq {
    /// The type of the outputs, which all have one size.
    type Word: Word;

    /// Takes one step, and gives its output.
    fn step(&mut self) -> Self::Word;

    /// Fills `outputs` with the next outputs, each modulo 2^64.
    fn fill(&mut self, outputs: &mut [u64]) {
        outputs.fill_with(|| self.step().low_u64());
    }

    /// Whether zero is outside the cycle, as in a power residue generator. With an odd modulus, random bits are
    /// then drawn evenly from the other values.
    fn skips_zero(&self) -> bool {
        false
    }

    /// What its step is, with its present state. With this its period can be [proved](crate::period::of_generator).
    fn algebra(&self) -> Option<Algebra> {
        None
    }

    /// Why an earlier step had no result, if one had none. Only a [typed rule](rule::RuleGenerator) or a routine has
    /// such steps, and whatever it feeds. The outputs from there on mean nothing.
    fn fault(&self) -> Option<&Error> {
        None
    }

    /// Makes any generator an iterator and a `rand_core` generator. The built-in ones are both already.
    fn outputs(self) -> Outputs<Self> {
        Outputs::new(self)
    }
}

/// A generator whose state is a few words, so that all its states can be listed.
pub trait StateWords: Generator {
    /// The words of the state, in the order that a seed gives them.
    fn state(&mut self) -> &mut [Self::Word];

    /// How many values each of those words can take, from 0 up. That is all that it can hold, unless this says less.
    fn state_ranges(&mut self) -> Vec<BigUint> {
        self.state().iter().map(|word| word.size().modulus().clone()).collect()
    }

    /// [`Algebra::linear_in_bits`] of its own step, for its [`algebra`](Generator::algebra) to give if the step is so.
    fn linear_in_bits(&self) -> Option<Algebra> {
        let mut probe = self.clone();
        let state = probe.state().to_vec();
        Algebra::linear_in_bits(&state, |words| {
            probe.state().clone_from_slice(words);
            probe.step();
            words.clone_from_slice(probe.state());
        })
    }
}
