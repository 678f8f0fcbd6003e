//! What the cells of a table of counts stand for.

use std::ops::RangeInclusive;

use super::grain::Closed;
use crate::text::joined;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum CellNames {
    /// Whole numbers from `first`.
    Numbers {
        first: usize,
    },
    /// The same, where the last cell also has all that are larger.
    NumbersOrMore {
        first: usize,
    },
    /// The same, where the first also has all that are smaller.
    NumbersOrBeyond {
        first: usize,
    },
    /// Whole numbers down from `first`, where the last cell also has all that are smaller.
    NumbersOrLess {
        first: usize,
    },
    /// Equal parts of the unit interval.
    Intervals(Closed),
    /// So many of `parts` equal parts, from one end inwards, and then all the rest.
    Tail {
        parts: usize,
        is_from_top: bool,
    },
    /// The cells of a cube, by their place along each side, from 1.
    Tuples {
        dimensions: u32,
        side: usize,
    },
    /// The orders of a group, by the rank of each of its numbers, in the sequence of a dictionary.
    Orders {
        size: usize,
    },
    Listed(Vec<String>),
}

impl Default for CellNames {
    fn default() -> Self {
        Self::Numbers { first: 1 }
    }
}

impl CellNames {
    /// Of some neighbours among `cells` cells, which may have been merged into one.
    pub(super) fn name(&self, merged: RangeInclusive<usize>, cells: usize) -> String {
        let (low, high) = merged.into_inner();
        let is_last = high + 1 == cells;
        let span = |name: &dyn Fn(usize) -> String| {
            if low == high { name(low) } else { format!("{} to {}", name(low), name(high)) }
        };
        match *self {
            Self::NumbersOrMore { first } | Self::NumbersOrBeyond { first } if is_last => {
                format!("{} or more", first + low)
            }
            Self::NumbersOrBeyond { first } if low == 0 => format!("{} or less", first + high),
            Self::Numbers { first } | Self::NumbersOrMore { first } | Self::NumbersOrBeyond { first } => {
                span(&|cell| (first + cell).to_string())
            }
            Self::NumbersOrLess { first } if is_last => format!("{} or less", first - low),
            Self::NumbersOrLess { first } => span(&|cell| (first - cell).to_string()),
            Self::Intervals(closed) => interval(low, high + 1, cells, closed),
            Self::Tail { parts, is_from_top } => {
                let inner = if is_last { parts } else { high + 1 };
                let [from, to] = if is_from_top { [parts - inner, parts - low] } else { [low, inner] };
                interval(from, to, parts, Closed::Left)
            }
            Self::Tuples { dimensions, side } => span(&|cell| {
                let places = (0..dimensions).rev().map(|axis| cell / side.pow(axis) % side + 1);
                format!("({})", joined(places, ", "))
            }),
            Self::Orders { size } => span(&|cell| format!("({})", joined(ranks(cell, size), ", "))),
            Self::Listed(ref names) => span(&|cell| names[cell].clone()),
        }
    }
}

/// From one edge of `parts` equal parts to another. 0 and 1 are always in the cells at the ends.
fn interval(from: usize, to: usize, parts: usize, closed: Closed) -> String {
    const PLACES: u32 = 6;
    let edge = |edge: usize| {
        let is_short_decimal = (edge as u64 * 10u64.pow(PLACES)).is_multiple_of(parts as u64);
        if is_short_decimal { (edge as f64 / parts as f64).to_string() } else { format!("{edge}/{parts}") }
    };
    let opening = if closed == Closed::Left || from == 0 { '[' } else { '(' };
    let closing = if closed == Closed::Right || to == parts { ']' } else { ')' };
    format!("{opening}{}, {}{closing}", edge(from), edge(to))
}

/// Each digit of `order` in the factorial base says how many smaller numbers come later.
fn ranks(mut order: usize, size: usize) -> Vec<usize> {
    let mut unused: Vec<usize> = (1..=size).collect();
    let mut ranks = Vec::new();
    while !unused.is_empty() {
        let orders_of_the_rest: usize = (1..unused.len()).product();
        ranks.push(unused.remove(order / orders_of_the_rest));
        order %= orders_of_the_rest;
    }
    ranks
}
