//! A generator's step as a list of operations, so that it can be run in other ways than one `Word` at a time.
//!
//! 1. A [`Graph`] is the step in exact integers, with [`Bounds`] on every value. A typed rule's statements make one,
//!    and so does a family's arithmetic on [`Wire`]s.
//! 2. `lower.rs` turns that into a `Circuit` of gates on the host's 32 or 64 bits. It has no branches, and divides by
//!    a constant by multiplying.
//! 3. [`Rows`] runs a circuit on many states at once, in vector instructions. [`Native`] compiles it to machine code,
//!    for one path.

mod bounds;
mod division;
mod gates;
mod graph;
mod lower;
#[cfg_attr(not(feature = "compiler"), path = "no_compiler.rs")]
mod native;
mod operator;
mod rows;
mod schedule;
mod wire;

pub(crate) use bounds::Bounds;
pub(crate) use graph::{Builder, Graph, Id, Node};
pub(crate) use native::Native;
pub(crate) use operator::{Failure, Operator};
pub(crate) use rows::Rows;
pub(crate) use wire::{Wire, wired};
