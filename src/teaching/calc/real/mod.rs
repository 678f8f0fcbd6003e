//! An expression in a machine's floating point.

mod arithmetic;
mod float;
pub(crate) mod layout;

pub(crate) use arithmetic::{FloatingUnit, Stage, Way};
pub(crate) use float::Float;
pub(crate) use layout::Layout;

use super::numerals::{Ratio, as_integers};
use super::{Question, room_for_a_step};
use crate::error::excerpt;
use crate::number::expression::{Expression, Operator, Plain};
use crate::word::Notation;
use crate::{Error, Result};

pub(crate) enum Task {
    /// To store a number that was written so.
    Convert(String),
    Operate(Operator, [Float; 2]),
    /// To store what a long register holds.
    Store,
}

pub(crate) struct RealStep {
    pub(crate) task: Task,
    /// There are none for a number that is 0, or an operation on one.
    pub(crate) stages: Vec<Stage>,
    pub(crate) result: Float,
}

pub(crate) struct RealCalculation {
    pub(crate) unit: FloatingUnit,
    pub(crate) steps: Vec<RealStep>,
    pub(crate) answer: Float,
}

struct RealCalculator {
    unit: FloatingUnit,
    notation: Notation,
    steps: Vec<RealStep>,
}

pub(crate) fn evaluate(unit: FloatingUnit, question: &Question) -> Result<RealCalculation> {
    let mut calculator = RealCalculator { unit, notation: question.notation, steps: Vec::new() };
    let mut answer = calculator.value(&question.expression)?;
    if unit.has_long_register() && calculator.steps.iter().any(|step| matches!(step.task, Task::Operate(..))) {
        answer = calculator.record(Task::Store, |stages| unit.store(answer, stages))?;
    }
    Ok(RealCalculation { unit, steps: calculator.steps, answer })
}

impl RealCalculator {
    fn value(&mut self, expression: &Expression) -> Result<Float> {
        let unit = self.unit;
        match expression {
            Expression::Name(token) => self.constant(excerpt(token), &Ratio::read(token, self.notation)?),
            Expression::Negative(operand) => Ok(unit.negated(self.value(operand)?)),
            Expression::Binary(base, Operator::Power, exponent) => {
                let Expression::Name(token) = &**base else { return Err(not_of_reals()) };
                let exponent = as_integers((**exponent).clone(), Notation::Decimal)?.evaluate(&Plain)?;
                let power = Ratio::read(token, self.notation)?.pow(&exponent)?;
                self.constant(format!("{}^{exponent}", excerpt(token)), &power)
            }
            Expression::Binary(left, operator, right) => {
                let [left, right] = [self.operand(left)?, self.operand(right)?];
                self.record(Task::Operate(*operator, [left.clone(), right.clone()]), |stages| match operator {
                    Operator::Add => unit.add([left, right], stages),
                    Operator::Subtract => unit.add([left, unit.negated(right)], stages),
                    Operator::Multiply => unit.multiply([left, right], stages),
                    Operator::Divide => unit.divide([left, right], stages),
                    _ => Err(not_of_reals()),
                })
            }
            _ => Err(not_of_reals()),
        }
    }

    fn operand(&mut self, expression: &Expression) -> Result<Float> {
        let value = self.value(expression)?;
        if self.steps.last().is_some_and(|step| matches!(step.stages.last(), Some(Stage::Infinite))) {
            return Err(Error::input(
                "overflow: part of the expression is infinite",
                "work that part alone to see why",
            ));
        }
        Ok(value)
    }

    fn constant(&mut self, written: String, value: &Ratio) -> Result<Float> {
        let unit = self.unit;
        self.record(Task::Convert(written.clone()), |stages| unit.convert(value, stages))
            .map_err(|error| error.about(written))
    }

    fn record(&mut self, task: Task, work: impl FnOnce(&mut Vec<Stage>) -> Result<Float>) -> Result<Float> {
        room_for_a_step(self.steps.len())?;
        let mut stages = Vec::new();
        let result = work(&mut stages)?;
        self.steps.push(RealStep { task, stages, result: result.clone() });
        Ok(result)
    }
}

fn not_of_reals() -> Error {
    Error::input("floating point has only + - * and /", "use those; a power such as 2^-24 may stand for a number")
}
