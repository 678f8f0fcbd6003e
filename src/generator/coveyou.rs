//! Coveyou's quadratic method.

use super::{Generator, StateWords, stream_traits};
use crate::word::Word;

/// u' = u·(u + 1), keeping the low word. On b bits a seed of the form 4t + 2 gives the period 2^(b-2).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coveyou<W> {
    state: W,
}

impl<W: Word> Coveyou<W> {
    /// Any seed is run as given.
    pub fn new(seed: W) -> Self {
        Self { state: seed }
    }
}

impl<W: Word> Generator for Coveyou<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        self.state = self.state.wrapping_mul(&self.state).wrapping_add(&self.state);
        self.state.clone()
    }
}

impl<W: Word> StateWords for Coveyou<W> {
    fn state(&mut self) -> &mut [W] {
        std::slice::from_mut(&mut self.state)
    }
}

stream_traits!([W: Word] Coveyou<W>);
