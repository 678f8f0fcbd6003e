//! From a generator that was chosen at run time to its own type, and back.

use std::any::Any;

use num_bigint::BigUint;

use super::StateWords;
use super::engine::Engine;
use super::family::visit_listed;
use super::member::{AnyGenerator, Typed, Visitor, with_words};
use crate::word::Word;

/// The words of a seed, and how many values each can take.
pub(crate) struct State {
    pub(crate) words: Vec<BigUint>,
    pub(crate) ranges: Vec<BigUint>,
}

impl AnyGenerator {
    /// Hands the visitor the typed generator. It wants only one whose states can be listed, and gives `None` for
    /// others.
    pub(crate) fn visit_states<T>(&self, visitor: impl Visitor<Output = Option<T>>) -> Option<T> {
        visit_listed(self.as_any(), visitor).break_value().flatten()
    }

    /// Its state, if that is [`StateWords`].
    pub(crate) fn state(&self) -> Option<State> {
        self.visit_states(ReadState)
    }

    /// The same generator with other [`StateWords`].
    pub(crate) fn with_words(&self, words: &[BigUint]) -> Option<Self> {
        self.visit_states(WriteState(words))
    }

    /// A copy of a typed generator, if it is of one of the families.
    pub(crate) fn of_listed(generator: &dyn Any) -> Option<Self> {
        visit_listed(generator, Erase).break_value()
    }
}

impl dyn Engine {
    /// Its [`StateWords`], if it has them.
    pub(crate) fn state_words(&self) -> Option<Vec<BigUint>> {
        Some(visit_listed(self, ReadState).break_value()??.words)
    }
}

struct WriteState<'a>(&'a [BigUint]);

impl Visitor for WriteState<'_> {
    type Output = Option<AnyGenerator>;

    fn visit<G: Typed>(self, _: &G) -> Self::Output {
        None
    }

    fn visit_with_states<G: Typed + StateWords>(self, generator: &G) -> Self::Output {
        with_words(generator, self.0)
    }
}

struct ReadState;

impl Visitor for ReadState {
    type Output = Option<State>;

    fn visit<G: Typed>(self, _: &G) -> Self::Output {
        None
    }

    fn visit_with_states<G: Typed + StateWords>(self, generator: &G) -> Self::Output {
        let mut generator = generator.clone();
        let words = generator.state().iter().map(Word::to_integer).collect();
        Some(State { words, ranges: generator.state_ranges() })
    }
}

struct Erase;

impl Visitor for Erase {
    type Output = AnyGenerator;

    fn visit<G: Typed>(self, generator: &G) -> AnyGenerator {
        AnyGenerator::of(generator.clone())
    }
}
