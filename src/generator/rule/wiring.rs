//! A rule's statements as a graph of operations.

use num_bigint::BigInt;

use super::program::Program;
use super::syntax::{Expression, Statement};
use crate::circuit::{Bounds, Builder, Graph, Id, Operator};

impl Program {
    /// The step from any state within `state`, which has the bounds of each of its variables.
    pub(super) fn graph(&self, state: &[Bounds]) -> Graph {
        let mut builder = Builder::new(self.radix());
        let old = builder.state(state);
        let (next, output) = self.wire(&mut builder, &old);
        builder.finish(next, output)
    }

    /// Adds a step from the nodes `old`, and gives those of the new state and of the output.
    pub(super) fn wire(&self, builder: &mut Builder, old: &[Id]) -> (Vec<Id>, Id) {
        // A variable outside the state is assigned before it is read.
        let mut values = vec![builder.constant(BigInt::ZERO); self.names.len()];
        self.state.iter().zip(old).for_each(|(variable, &id)| values[variable.name] = id);
        self.wire_statements(builder, &self.statements, &mut values);
        (self.state.iter().map(|variable| values[variable.name]).collect(), values[self.output])
    }

    /// `values` has the node that each variable holds.
    fn wire_statements(&self, builder: &mut Builder, statements: &[Statement], values: &mut [Id]) {
        for statement in statements {
            match statement {
                Statement::Assignment { name, value, .. } => {
                    let exact = wire_expression(builder, value, values);
                    values[*name] =
                        builder.with_constant(Operator::Remainder, exact, self.size.modulus().clone().into());
                }
                Statement::If { condition, then, otherwise, .. } => {
                    let condition = wire_expression(builder, condition, values);
                    let mut values_otherwise = values.to_vec();
                    self.wire_statements(builder, then, values);
                    self.wire_statements(builder, otherwise, &mut values_otherwise);
                    for (value, other) in values.iter_mut().zip(values_otherwise) {
                        *value = builder.choice([condition, *value, other]);
                    }
                }
            }
        }
    }
}

fn wire_expression(builder: &mut Builder, expression: &Expression, values: &[Id]) -> Id {
    match expression {
        Expression::Number(value) => builder.constant(value.clone()),
        Expression::Variable { name, .. } => values[*name],
        Expression::Operation { operator, operands, .. } => {
            let [left, right] = [0, 1].map(|side| wire_expression(builder, &operands[side], values));
            builder.operation(*operator, left, right)
        }
        Expression::Choice(parts) => {
            let parts = parts.each_ref().map(|part| wire_expression(builder, part, values));
            builder.choice(parts)
        }
    }
}
