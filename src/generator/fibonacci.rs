//! The Fibonacci series method.

use super::{Generator, StateWords, stream_traits};
use crate::word::Word;

/// u(n+1) = u(n) + u(n-1), with the carry dropped. `step_by(k)` takes every k-th term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fibonacci<W> {
    pub(crate) terms: [W; 2],
}

impl<W: Word> Fibonacci<W> {
    /// The first output is `u0 + u1`.
    pub fn new(u0: W, u1: W) -> Self {
        Self { terms: [u0, u1] }
    }
}

impl<W: Word> Generator for Fibonacci<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let [older, newer] = &mut self.terms;
        *older = std::mem::replace(newer, older.wrapping_add(newer));
        newer.clone()
    }
}

impl<W: Word> StateWords for Fibonacci<W> {
    fn state(&mut self) -> &mut [W] {
        &mut self.terms
    }
}

stream_traits!([W: Word] Fibonacci<W>);
