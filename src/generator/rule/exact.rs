//! One step of a rule, statement by statement in big integers. This is what a rule means: the kernel only gets the same
//! results sooner.

use std::ops::Range;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::program::Program;
use super::syntax::{Expression, Statement};
use crate::circuit::{Failure, Operator};
use crate::error::excerpt;
use crate::generator::working::{Assignment, Operation, Part, Working};
use crate::text::named_values;
use crate::word::{BigWord, MAX_BITS, Word};
use crate::{Error, Result};

/// An operation that has no result, and where it is.
type Stop = (Failure, Range<usize>);

pub(super) struct Stepped {
    pub(super) state: Vec<BigUint>,
    pub(super) output: BigUint,
}

struct Run<'a> {
    program: &'a Program,
    modulus: BigInt,
    values: Vec<BigInt>,
    /// What has been done, if that is wanted.
    working: Option<&'a mut Working>,
}

/// # Errors
/// If an operation has no result. The error names the state.
pub(super) fn step(program: &Program, state: &[BigUint], working: Option<&mut Working>) -> Result<Stepped> {
    let mut values = vec![BigInt::ZERO; program.names.len()];
    for (variable, value) in program.state.iter().zip(state) {
        values[variable.name] = value.clone().into();
    }
    let mut run = Run { program, modulus: program.size.modulus().clone().into(), values, working };
    run.statements(&program.statements).map_err(|(failure, span)| {
        let state = named_values(program.state_names(), state.iter().map(|value| excerpt(&value.to_string())));
        let cause = format!("{} in the step from the state {state}", failure.cause());
        let error = if failure == Failure::TooLarge { Error::limit } else { Error::input };
        program.source.blame(&span, error(cause, failure.fix()))
    })?;
    let value = |name: usize| run.values[name].magnitude().clone();
    Ok(Stepped {
        state: program.state.iter().map(|variable| value(variable.name)).collect(),
        output: value(program.output),
    })
}

impl Run<'_> {
    fn statements(&mut self, statements: &[Statement]) -> std::result::Result<(), Stop> {
        for statement in statements {
            match statement {
                Statement::Assignment { name, value, written } => {
                    let kept = self.remainder(value, &self.modulus)?;
                    if self.working.is_some() {
                        self.record(Part::Assignment(self.worked(&self.program.names[*name], value, written, &kept)));
                    }
                    self.values[*name] = kept;
                }
                Statement::If { condition, then, otherwise, written } => {
                    let holds = !self.value(condition)?.is_zero();
                    if self.working.is_some() {
                        self.record(Part::Condition { written: written.clone(), holds });
                    }
                    self.statements(if holds { then } else { otherwise })?;
                }
            }
        }
        Ok(())
    }

    fn value(&self, expression: &Expression) -> std::result::Result<BigInt, Stop> {
        match expression {
            Expression::Number(value) => Ok(value.clone()),
            Expression::Variable { name, .. } => Ok(self.values[*name].clone()),
            Expression::Choice(parts) => self.value(self.chosen(parts)?),
            Expression::Operation { operator, operands, span, .. } => {
                let [left, right] = &**operands;
                let right = self.value(right)?;
                if *operator == Operator::Remainder && right.is_positive() {
                    return self.remainder(left, &right);
                }
                self.apply(*operator, &self.value(left)?, &right, span)
            }
        }
    }

    fn chosen<'e>(
        &self,
        [condition, then, otherwise]: &'e [Expression; 3],
    ) -> std::result::Result<&'e Expression, Stop> {
        Ok(if self.value(condition)?.is_zero() { otherwise } else { then })
    }

    fn apply(
        &self,
        operator: Operator,
        left: &BigInt,
        right: &BigInt,
        span: &Range<usize>,
    ) -> std::result::Result<BigInt, Stop> {
        operator.apply(left, right, self.program.radix()).map_err(|failure| (failure, span.clone()))
    }

    /// A power is reduced as it is formed, so only its exponent and modulus need fit the widest word.
    fn remainder(&self, expression: &Expression, modulus: &BigInt) -> std::result::Result<BigInt, Stop> {
        let Expression::Operation { operator: Operator::Power, operands, span, .. } = expression else {
            return Ok(self.value(expression)?.mod_floor(modulus));
        };
        let (base, exponent) = (self.value(&operands[0])?, self.value(&operands[1])?);
        if exponent.is_negative() || exponent.bits().max(modulus.bits()) > u64::from(MAX_BITS) + 1 {
            return Ok(self.apply(Operator::Power, &base, &exponent, span)?.mod_floor(modulus));
        }
        Ok(base.mod_floor(modulus).modpow(&exponent, modulus))
    }

    fn record(&mut self, part: Part) {
        if let Some(working) = &mut self.working {
            working.push(part);
        }
    }

    fn worked(&self, name: &str, value: &Expression, written: &str, kept: &BigInt) -> Assignment {
        Assignment {
            written: written.to_owned(),
            last_operation: self.last_operation(value),
            exact: self.value(value).ok(),
            name: name.to_owned(),
            kept: BigWord::of(&self.program.size).with_integer(kept.magnitude()),
        }
    }

    /// The operation that gives an expression its value, if that has two operands which can be written out.
    fn last_operation(&self, expression: &Expression) -> Option<Operation> {
        match expression {
            Expression::Choice(parts) => self.last_operation(self.chosen(parts).ok()?),
            Expression::Operation { operator, operands, is_unary: false, .. } => {
                let operands = [self.value(&operands[0]).ok()?, self.value(&operands[1]).ok()?];
                let moves_bits = operator.is_shift() && self.program.size.bits().is_some();
                let in_bits = [operator.is_on_bits() || moves_bits, operator.is_on_bits()];
                Some(Operation { operands, sign: operator.spelling(), in_bits })
            }
            _ => None,
        }
    }
}
