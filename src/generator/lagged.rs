//! Lagged Fibonacci generators.

use std::collections::VecDeque;

use super::{Generator, StateWords, stream_traits};
use crate::word::Word;
use crate::{Error, Result};

/// How two earlier terms make the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// x(n-r) + x(n-s).
    Add,
    /// x(n-r) - x(n-s).
    Subtract,
    /// x(n-r) · x(n-s).
    Multiply,
}

/// Marsaglia's F(r, s, op): x(n) = x(n-r) op x(n-s). Green, Smith and Klem's generator is F(k+1, 1, +).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LaggedFibonacci<W> {
    /// Oldest first.
    terms: VecDeque<W>,
    lags: [usize; 2],
    operation: Operation,
}

impl<W: Word> LaggedFibonacci<W> {
    /// `lags` is `[r, s]`, in either order of size. `terms` are the earlier terms, oldest first.
    ///
    /// # Errors
    /// Unless the lags differ, neither is 0, and there are as many terms as the longer lag.
    pub fn new(lags: [usize; 2], operation: Operation, terms: Vec<W>) -> Result<Self> {
        let longer = check_lags(lags)?;
        if terms.len() != longer {
            let cause = format!("a lag of {longer} needs {longer} starting terms, not {}", terms.len());
            return Err(Error::input(cause, "give them all, oldest first"));
        }
        Ok(Self { terms: terms.into(), lags, operation })
    }
}

/// The longer lag.
pub(super) fn check_lags([r, s]: [usize; 2]) -> Result<usize> {
    if r == s || r.min(s) == 0 {
        return Err(Error::input(format!("{r},{s} is no pair of lags"), "give two different lags of 1 or more"));
    }
    Ok(r.max(s))
}

impl<W: Word> Generator for LaggedFibonacci<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let [left, right] = self.lags.map(|lag| &self.terms[self.terms.len() - lag]);
        let next = match self.operation {
            Operation::Add => left.wrapping_add(right),
            Operation::Subtract => left.wrapping_sub(right),
            Operation::Multiply => left.wrapping_mul(right),
        };
        self.terms.pop_front();
        self.terms.push_back(next.clone());
        next
    }
}

impl<W: Word> StateWords for LaggedFibonacci<W> {
    fn state(&mut self) -> &mut [W] {
        self.terms.make_contiguous()
    }
}

stream_traits!([W: Word] LaggedFibonacci<W>);
