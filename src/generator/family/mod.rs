//! The families, one to a file, and the one list that names them all.

pub(crate) mod acorn;
mod add_with_carry;
mod bays_durham;
pub(crate) mod congruential;
mod coveyou;
mod eniac;
mod fibonacci;
mod gebhardt;
mod green_smith_klem;
mod khalique;
mod lagged;
pub(crate) mod lecuyer;
mod lecuyer_shuffled;
mod maclaren_marsaglia;
mod middle_square;
mod multiply_with_carry;
pub(crate) mod routine;
mod shift_register;
mod table;
mod tausworthe;
mod typed;
mod uni;
mod westlake;
mod wichmann_hill;
mod xorshift;

use std::any::Any;
use std::ops::ControlFlow;

pub use table::Slot;

use super::member::Visitor;
use super::parameters::Family;
use super::rule::RuleGenerator;
use crate::word::{BigWord, Binary64, Word, Word64, Word128};

/// Each line is a file, then the typed generators in it, each with the method of a [`Visitor`] that takes it.
macro_rules! families {
    ($($file:ident $(: $($visit:ident($generator:ty)),+)?;)*) => {
        // Not every file has a type of its own to export.
        $(#[allow(unused_imports)] pub use $file::*;)*

        pub(crate) const FAMILIES: &[Family] = &[$($file::FAMILY),*];

        fn visit_on<W: Word, V: Visitor>(generator: &dyn Any, visitor: V) -> ControlFlow<V::Output, V> {
            $($($(
                if let Some(typed) = generator.downcast_ref::<$generator>() {
                    return ControlFlow::Break(visitor.$visit(typed));
                }
            )+)?)*
            ControlFlow::Continue(visitor)
        }
    };
}

// A generator that is fed by others has no one type, so its line names none.
families! {
    congruential: visit_with_states(Congruential<W>);
    eniac: visit_with_states(Eniac<W>);
    fibonacci: visit_with_states(Fibonacci<W>);
    middle_square: visit_with_states(MiddleSquare<W>);
    green_smith_klem;
    lagged: visit_with_states(LaggedFibonacci<W>);
    coveyou: visit_with_states(Coveyou<W>);
    tausworthe: visit_with_states(Tausworthe<W>);
    westlake;
    gebhardt: visit(Gebhardt<W>);
    maclaren_marsaglia;
    bays_durham;
    acorn: visit_with_states(Acorn<W>), visit(RealAcorn<W>);
    khalique: visit(Khalique<W>);
    uni: visit(Uni), visit(RealUni);
    wichmann_hill: visit(WichmannHill);
    shift_register: visit_with_states(ShiftRegister<W>);
    xorshift: visit_with_states(Xorshift<W>);
    multiply_with_carry: visit_with_states(MultiplyWithCarry<W>);
    add_with_carry: visit_with_states(AddWithCarry<W>);
    lecuyer: visit_with_states(Lecuyer<W>);
    lecuyer_shuffled: visit(ShuffledLecuyer);
    typed: visit_with_states(RuleGenerator<W>);
    routine: visit_with_states(routine::RoutineStates);
}

/// Hands the visitor `generator` as its own type, if that is on the list, and otherwise gives the visitor back.
pub(super) fn visit_listed<V: Visitor>(generator: &dyn Any, visitor: V) -> ControlFlow<V::Output, V> {
    let visitor = visit_on::<Binary64, V>(generator, visitor)?;
    let visitor = visit_on::<Word64, V>(generator, visitor)?;
    let visitor = visit_on::<Word128, V>(generator, visitor)?;
    visit_on::<BigWord, V>(generator, visitor)
}
