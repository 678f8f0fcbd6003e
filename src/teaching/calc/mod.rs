//! An expression worked exactly, modulo a number, or on a machine's word.

mod logic;
mod modular;
mod numerals;
mod operation;
mod power;
pub(crate) mod real;
mod register;
mod sum;
mod word;

use std::cell::RefCell;

use num_bigint::BigInt;

pub(crate) use operation::{Operation, Powers};
pub(crate) use register::{Outcome, Register, ZeroSum};
pub(crate) use sum::{Adder, BcdColumn, Sum};

use super::{Step, Value, theory};
use crate::number::expression::{Expression, Scope};
use crate::number::{Factoring, parse_integer};
use crate::word::{BigWord, Notation, Signed, Word, WordSize};
use crate::{Error, Result};

/// The working of a longer expression on a wide word would fill memory before anyone read it.
const MAX_STEPS: usize = 100;

/// An expression whose numerals are still as they were written.
pub(crate) struct Question {
    expression: Expression,
    /// That of the numerals that have no prefix.
    notation: Notation,
}

impl Question {
    pub(crate) fn read(text: &str, notation: Notation) -> Result<Self> {
        // One number alone may have commas between its thousands.
        let alone = || parse_integer(text).ok().filter(|_| notation == Notation::Decimal).map(Expression::Number);
        let expression = Expression::parse_calculation(text, notation.radix()).or_else(|error| alone().ok_or(error))?;
        Ok(Self { expression, notation })
    }

    /// The first numeral that only floating point can take.
    pub(crate) fn first_fraction(&self) -> Option<&str> {
        numerals::first_fraction(&self.expression, self.notation)
    }
}

fn room_for_a_step(taken: usize) -> Result<()> {
    if taken == MAX_STEPS {
        return Err(Error::limit(format!("the working passes {MAX_STEPS} steps"), "work the expression in parts"));
    }
    Ok(())
}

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

    pub(crate) fn evaluate(self, question: Question) -> Result<Calculation> {
        let expression = numerals::as_integers(question.expression, question.notation)?;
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
        room_for_a_step(steps.len())?;
        steps.push(step);
        Ok(())
    }
}
