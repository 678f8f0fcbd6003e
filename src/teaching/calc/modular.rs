//! Arithmetic modulo any number.

use num_bigint::BigInt;
use num_integer::Integer;

use super::Calculator;
use crate::Result;
use crate::number::expression::{Expression, Operator, Scope};
use crate::teaching::{Step, Table};
use crate::word::WordSize;

impl Calculator {
    /// The least residue of `expression`. To divide is to multiply by an inverse.
    pub(super) fn residue(&self, size: &WordSize, expression: &Expression) -> Result<BigInt> {
        let modulus = BigInt::from(size.modulus().clone());
        let residue = |inner| self.residue(size, inner);
        let whole = match expression {
            Expression::Negative(inner) if !matches!(**inner, Expression::Number(_)) => -residue(inner)?,
            Expression::Binary(base, Operator::Power, exponent) => {
                return self.call("pow", &[residue(base)?, exponent.evaluate(self)?]);
            }
            Expression::Binary(left, Operator::Divide, right) => {
                residue(left)? * self.reciprocal(size, residue(right)?)?
            }
            Expression::Binary(left, Operator::Multiply, right) => residue(left)? * residue(right)?,
            Expression::Binary(left, Operator::Add, right) => residue(left)? + residue(right)?,
            Expression::Binary(left, Operator::Subtract, right) => residue(left)? - residue(right)?,
            // A remainder, a shift or a logic operator has no meaning on residues, so it is worked on the integers as
            // written.
            _ => expression.evaluate(self)?,
        };
        let (quotient, remainder) = whole.div_mod_floor(&modulus);
        if whole != remainder {
            self.record(Step::Table(Table {
                title: format!("Reduce modulo {modulus}"),
                header: &[],
                rows: Vec::new(),
                conclusion: format!("{whole} = {quotient} \u{b7} {modulus} + {remainder}"),
            }))?;
        }
        Ok(remainder)
    }

    fn reciprocal(&self, size: &WordSize, divisor: BigInt) -> Result<BigInt> {
        self.call("inverse", &[divisor]).map_err(|error| match size.radix() {
            Some(_) => error.or(&format!("give --{}s {} to divide as a word does", size.unit(), size.width())),
            None => error,
        })
    }
}
