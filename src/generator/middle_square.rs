//! Von Neumann's middle-square method.

use super::{Generator, StateWords, stream_traits};
use crate::Result;
use crate::word::Word;

/// Squares the word and keeps the middle of the double-length product, leading zeros included.
///
/// With an odd width the larger half of the surplus comes off the top.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MiddleSquare<W> {
    state: W,
}

impl<W: Word> MiddleSquare<W> {
    /// # Errors
    /// If the word has no bits or digits.
    pub fn new(seed: W) -> Result<Self> {
        seed.size().require_radix("middle-square").map(|_| Self { state: seed })
    }
}

#[inline]
pub(super) fn middle_of_square<W: Word>(word: &W) -> W {
    let (square, dropped) = (word.widening_mul(word), word.width() / 2);
    square.high.shift_left(word.width() - dropped).wrapping_add(&square.low.shift_right(dropped))
}

impl<W: Word> Generator for MiddleSquare<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        self.state = middle_of_square(&self.state);
        self.state.clone()
    }
}

impl<W: Word> StateWords for MiddleSquare<W> {
    fn state(&mut self) -> &mut [W] {
        std::slice::from_mut(&mut self.state)
    }
}

stream_traits!([W: Word] MiddleSquare<W>);
