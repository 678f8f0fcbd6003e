//! An expression worked exactly, modulo a number, or on a machine's word.

mod modular;
mod operation;
mod power;
mod register;
mod word;

use std::cell::RefCell;

use num_bigint::BigInt;

pub(crate) use operation::{Operation, Powers};
pub(crate) use register::{Outcome, Register, ZeroSum};

use super::{Step, Value, theory};
use crate::number::expression::{Expression, Scope};
use crate::number::{Factoring, parse_integer};
use crate::word::{BigWord, Signed, Word, WordSize};
use crate::{Error, Result};

/// The working of a longer expression on a wide word would fill memory before anyone read it.
const MAX_STEPS: usize = 100;

/// What the operators mean.
pub(crate) enum Arithmetic {
    Exact,
    Modular(WordSize),
    Word(Register),
}

impl Arithmetic {
    pub(crate) fn size(&self) -> Option<WordSize> {
        match self {
            Self::Exact => None,
            Self::Modular(size) => Some(size.clone()),
            Self::Word(register) => Some(register.size()),
        }
    }
}

pub(crate) struct Calculator {
    arithmetic: Arithmetic,
    factoring: Factoring,
    steps: RefCell<Vec<Step>>,
}

pub(crate) enum Answer {
    Word(Value),
    Integer(BigInt),
}

/// An answer, and how it was reached.
pub(crate) struct Calculation {
    pub(crate) answer: Answer,
    pub(crate) steps: Vec<Step>,
}

impl Calculation {
    /// Whether any operation left its word with something other than its exact result.
    pub(crate) fn overflowed(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::OnWord(_, outcome) if outcome.overflow))
    }
}

impl Scope for Calculator {
    fn call(&self, function: &str, arguments: &[BigInt]) -> Result<BigInt> {
        let size = self.arithmetic.size();
        let (value, steps) = theory::work(&function.to_lowercase(), arguments, size.as_ref(), &self.factoring)?;
        steps.into_iter().try_for_each(|step| self.record(step))?;
        Ok(value.into())
    }
}

impl Calculator {
    pub(crate) fn new(arithmetic: Arithmetic, factoring: Factoring) -> Self {
        Self { arithmetic, factoring, steps: RefCell::default() }
    }

    pub(crate) fn evaluate(self, text: &str) -> Result<Calculation> {
        let expression =
            Expression::parse(text, 10).or_else(|error| parse_integer(text).map(Expression::Number).or(Err(error)))?;
        let answer = match (&self.arithmetic, &expression) {
            (Arithmetic::Exact, _) | (_, Expression::Call(..)) => Answer::Integer(expression.evaluate(&self)?),
            (Arithmetic::Word(register), _) => Answer::Word(self.on_word(register, &expression)?),
            (Arithmetic::Modular(size), _) => {
                let residue = self.residue(size, &expression)?;
                match size.radix() {
                    Some(_) => Answer::Word(Signed::sign_magnitude(false, BigWord::new(size, residue.into_parts().1)?)),
                    None => Answer::Integer(residue),
                }
            }
        };
        Ok(Calculation { answer, steps: self.steps.take() })
    }

    fn record(&self, step: Step) -> Result<()> {
        let mut steps = self.steps.borrow_mut();
        if steps.len() == MAX_STEPS {
            return Err(Error::limit(format!("the working passes {MAX_STEPS} steps"), "work the expression in parts"));
        }
        steps.push(step);
        Ok(())
    }
}
