//! A rule as it was written: statements and expressions, each with its place in the text.

use std::ops::Range;

use num_bigint::BigInt;

use crate::circuit::Operator;

/// A variable, by the order in which the names first appear.
pub(super) type Name = usize;

#[derive(Debug)]
pub(super) enum Expression {
    Number(BigInt),
    Variable {
        name: Name,
        span: Range<usize>,
    },
    /// A unary operator is one of these too: `-x` is `0 - x`, `~x` is `-1 - x`, and `!x` is `x == 0`.
    Operation {
        operator: Operator,
        operands: Box<[Expression; 2]>,
        span: Range<usize>,
        is_unary: bool,
    },
    /// A condition, the value if it is not 0, and the value if it is. `&&` and `||` are made of these.
    Choice(Box<[Expression; 3]>),
}

#[derive(Debug)]
pub(super) enum Statement {
    Assignment { name: Name, value: Expression, written: String },
    If { condition: Expression, then: Vec<Statement>, otherwise: Vec<Statement>, written: String },
}

impl Expression {
    pub(super) fn number(value: impl Into<BigInt>) -> Self {
        Self::Number(value.into())
    }

    /// Whether it has no variable in it.
    pub(super) fn is_constant(&self) -> bool {
        let mut is_constant = true;
        self.for_each_variable(&mut |_, _| is_constant = false);
        is_constant
    }

    pub(super) fn for_each_variable(&self, visit: &mut dyn FnMut(Name, &Range<usize>)) {
        match self {
            Self::Number(_) => {}
            Self::Variable { name, span } => visit(*name, span),
            Self::Operation { operands, .. } => operands.iter().for_each(|operand| operand.for_each_variable(visit)),
            Self::Choice(parts) => parts.iter().for_each(|part| part.for_each_variable(visit)),
        }
    }
}
