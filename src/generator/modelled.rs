//! An algebra as a generator, to stand in for one that can only be stepped.

use num_bigint::BigInt;

use super::Generator;
use super::engine::Explain;
use super::member::{AnyGenerator, Member};
use crate::Result;
use crate::algebra::{Algebra, Form};
use crate::word::{BigWord, Word};

/// It has the outputs that the algebra says, and it can jump.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Modelled {
    form: Form,
    zero: BigWord,
}

impl Modelled {
    /// `None` if the form does not make its own outputs.
    pub(crate) fn of(form: &Form) -> Option<Self> {
        Some(Self { zero: BigWord::of(form.output_size()?), form: form.clone() })
    }
}

impl Generator for Modelled {
    type Word = BigWord;

    fn step(&mut self) -> BigWord {
        self.zero.with_integer(&self.form.step().expect("a form with a size of output makes outputs"))
    }

    fn algebra(&self) -> Option<Algebra> {
        Some(self.form.clone().into())
    }
}

impl Explain for Modelled {}

impl Member for Modelled {
    fn own_jump(&self, steps: &BigInt) -> Result<Option<AnyGenerator>> {
        Ok(self.form.after(steps)?.map(|form| AnyGenerator::of(Self { form, zero: self.zero.clone() })))
    }
}
