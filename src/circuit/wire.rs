//! Writing a graph as arithmetic: `(a + b) % m` on wires adds those two operations to it.

use std::cell::RefCell;
use std::ops::{Add, BitAnd, BitXor, Div, Mul, Rem, Shl, Shr, Sub};

use num_bigint::BigUint;

use super::bounds::Bounds;
use super::graph::{Builder, Graph, Id};
use super::operator::Operator;

/// An exact integer that is made from a state. As in a typed rule, nothing overflows and division rounds down.
#[derive(Clone, Copy)]
pub(crate) struct Wire<'a> {
    builder: &'a RefCell<Builder>,
    id: Id,
}

/// The graph of a step, which makes the new state from the old. Each word of a state is below its range, and a shift
/// moves digits of `radix`. `None` if `step` gives none.
pub(crate) fn wired(
    radix: u32,
    ranges: &[BigUint],
    step: impl for<'a> FnOnce(&[Wire<'a>]) -> Option<Vec<Wire<'a>>>,
) -> Option<Graph> {
    let builder = RefCell::new(Builder::new(radix));
    let bounds: Vec<_> = ranges.iter().map(|range| Bounds::up_to(&(range - 1u8))).collect();
    let old = builder.borrow_mut().state(&bounds);
    let old: Vec<_> = old.into_iter().map(|id| Wire { builder: &builder, id }).collect();
    let next: Vec<_> = step(&old)?.iter().map(|wire| wire.id).collect();
    let newest = *next.last()?;
    Some(builder.into_inner().finish(next, newest))
}

impl<'a> Wire<'a> {
    /// Lets `build` add to the graph by its own means, from the nodes of `wires`.
    pub(crate) fn through(wires: &[Self], build: impl FnOnce(&mut Builder, &[Id]) -> Vec<Id>) -> Option<Vec<Self>> {
        let builder = wires.first()?.builder;
        let ids: Vec<_> = wires.iter().map(|wire| wire.id).collect();
        Some(build(&mut builder.borrow_mut(), &ids).into_iter().map(|id| Self { builder, id }).collect())
    }

    fn with(self, operator: Operator, right: Id) -> Self {
        Self { id: self.builder.borrow_mut().operation(operator, self.id, right), ..self }
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $operator:ident,)*) => {$(
        impl $name for Wire<'_> {
            type Output = Self;

            fn $method(self, right: Self) -> Self {
                self.with(Operator::$operator, right.id)
            }
        }

        impl $name<&BigUint> for Wire<'_> {
            type Output = Self;

            fn $method(self, right: &BigUint) -> Self {
                let constant = self.builder.borrow_mut().constant(right.clone().into());
                self.with(Operator::$operator, constant)
            }
        }

        impl $name<u32> for Wire<'_> {
            type Output = Self;

            fn $method(self, right: u32) -> Self {
                self.$method(&BigUint::from(right))
            }
        }
    )*};
}

operators! {
    Add add Add,
    Sub sub Subtract,
    Mul mul Multiply,
    Div div Divide,
    Rem rem Remainder,
    BitAnd bitand And,
    BitXor bitxor Xor,
    Shl shl ShiftLeft,
    Shr shr ShiftRight,
}
