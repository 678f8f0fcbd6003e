//! The working and the answer of `calc`.

pub(crate) mod answer;
mod columnwise;
mod product;
mod quotient;
pub(crate) mod real;
mod sum;
mod worked;

use num_bigint::BigInt;

pub(crate) use product::long_multiplication;

use super::paper::{Paper, columns};
use crate::teaching::calc::{Operation, Outcome, Powers};
use crate::teaching::{Step, Table, Value};
use crate::word::{Notation, Word};
use worked::{Worked, number};

/// How the steps on a word are set out.
pub(crate) struct Style {
    /// False for an unsigned word.
    pub(crate) is_signed: bool,
    /// The notation of the word's machine, and the one that was asked for.
    pub(crate) own: Option<Notation>,
    pub(crate) asked: Notation,
}

pub(crate) fn step(step: &Step, style: &Style) -> String {
    match step {
        Step::OnWord(operation, outcome) => on_word(operation, &outcome.value, style).say(verdict(outcome)).to_string(),
        Step::Table(worked) => table(worked),
    }
}

pub(crate) fn table(Table { title, header, rows, conclusion }: &Table) -> String {
    Worked::new(title).table(header, rows.clone()).say_if(!conclusion.is_empty(), conclusion).to_string()
}

fn verdict(Outcome { value, overflow, exact }: &Outcome) -> String {
    let kept = format!("{}{}", number(value), if value.is_minus_zero() { ", minus zero" } else { "" });
    match exact {
        _ if !overflow => format!("The result is {kept}."),
        Some(exact) if exact.bits() <= 200 => {
            format!("Overflow: {exact} does not fit, and the word is left with {kept}.")
        }
        _ => format!("Overflow: the exact result does not fit, and the word is left with {kept}."),
    }
}

fn on_word(operation: &Operation, result: &Value, style: &Style) -> Worked {
    let paper = &Paper::new(&result.word().size(), style.own, super::page::width()).preferring(style.asked);
    match operation {
        Operation::Pattern { written } => Worked::new(&written.to_string()).say(format!(
            "The word has no plus number so large, and takes it as the pattern {}.",
            columns(result.word())
        )),
        Operation::Negation { operand } => {
            Worked::new(&format!("-({})", number(operand))).say("The most negative number is its own complement.")
        }
        Operation::Sum(sum) => sum::sum(sum, result, style.is_signed, paper),
        Operation::Logic { operator, operands, rows } => columnwise::logic(*operator, operands, rows, paper),
        Operation::Not { operand, rows } => columnwise::not(operand, rows, paper),
        Operation::Product { operands, long, product } => product::product(operands, long, product, paper),
        Operation::ShiftAndAdd { operands, rows } => product::shift_and_add(operands, rows, result, paper),
        Operation::Quotient { operands, division } => quotient::quotient(operands, division, paper),
        Operation::Shift { operand, places, left, inexact } => {
            columnwise::shift([operand, result], *places, *left, *inexact, paper)
        }
        Operation::Power { base, exponent, powers } => power(base, exponent, powers),
    }
}

fn power(base: &Value, exponent: &BigInt, powers: &Powers) -> Worked {
    let heading =
        if base.is_minus() { format!("({})^{exponent}", number(base)) } else { format!("{}^{exponent}", number(base)) };
    match powers {
        Powers::OfMagnitude(magnitude) => {
            let modulus = base.word().size().power();
            let inverse =
                format!("A word holds no fraction, so a negative power is that of the inverse modulo {modulus}.");
            Worked::new(&heading)
                .say_if(*exponent < BigInt::ZERO, &inverse)
                .say(format!("Each product keeps its low half, which leaves {magnitude}."))
                .say_if(base.is_minus() && exponent.bit(0), "An odd power of a minus number is negated.")
        }
        Powers::OneByOne(products) => {
            let rows = (2..).zip(products).map(|(n, power)| vec![n.to_string(), columns(power.word()), number(power)]);
            let cut_short = BigInt::from(products.len() + 1) < *exponent;
            Worked::new(&heading)
                .table(&["power", "low half", "value"], rows.collect())
                .say_if(!products.is_empty(), &format!("Each is the one before times {}.", number(base)))
                .say_if(cut_short, "The rest follow in the same way.")
        }
    }
}
