//! Addition and subtraction, with their carries, complements and decimal corrections.

use super::worked::Worked;
use crate::render::paper::{Paper, RULE, Row};
use crate::teaching::Value;
use crate::teaching::calc::{Adder, BcdColumn, Sum, ZeroSum};
use crate::word::{BigWord, Notation, SignConvention, Word};

/// `is_signed` is false for an unsigned word.
pub(super) fn sum(sum: &Sum, result: &Value, is_signed: bool, paper: &Paper) -> Worked {
    let Sum { operands, subtract, adder, .. } = sum;
    let convention = result.convention();
    let mut worked = Worked::between(operands, if *subtract { "-" } else { "+" });
    if *subtract && convention != SignConvention::SignMagnitude {
        worked = worked.say("Subtracting is adding the complement.");
        worked = complement(worked, operands[1].word(), !convention.carries_end_around(), paper).say("Then add.");
    }
    let goes_round = convention.carries_end_around() && adder.carries_out();
    worked = worked.draw(paper.draw(|notation| {
        let mut rows = adder_rows(adder, notation);
        if goes_round {
            rows.extend([("+", "1".to_owned(), String::new()), RULE, row("", result.word(), notation)]);
        }
        rows
    }));
    if is_signed && convention == SignConvention::SignMagnitude {
        worked = worked.say_if(*subtract, "Subtracting reverses the second sign.").say(rule_of_signs(sum));
    }
    if goes_round {
        worked = worked.say("The carry goes round to the bottom.");
    } else if adder.carries_out() {
        worked = worked.say(format!("The {} out of the top is dropped.", carry_name(adder)));
    }
    if let Some(again) = &sum.by_complement {
        worked = worked.say("A machine gets the same by adding the complement.");
        worked = complement(worked, &adder.rows[1], true, paper)
            .say("Then add.")
            .draw(paper.draw(|notation| adder_rows(again, notation)))
            .say_if(again.carries_out(), "The carry out of the top shows that there was enough to take from.")
            .say_if(
                adder.carries_out(),
                "There is no carry out of the top: too much was taken, and the word holds \
                the complement of the shortfall.",
            );
    }
    if sum.bcd.is_empty() { worked } else { in_bcd(worked, &sum.bcd) }
}

fn rule_of_signs(Sum { adder, zero_sum, .. }: &Sum) -> &'static str {
    if !adder.subtracts {
        return "Like signs add their magnitudes, and keep their sign.";
    }
    if !adder.rows[2].is_zero() {
        return "Unlike signs take the smaller magnitude from the larger, and keep its sign.";
    }
    match zero_sum {
        ZeroSum::FirstSign => "The numbers cancel, and the zero keeps the first sign.",
        ZeroSum::Plus => "The numbers cancel, and on this machine the zero is plus.",
    }
}

fn row(mark: &'static str, word: &BigWord, notation: Notation) -> Row {
    (mark, word.print(notation), String::new())
}

fn carry_name(adder: &Adder) -> &'static str {
    if adder.subtracts { "borrow" } else { "carry" }
}

fn adder_rows(adder: &Adder, notation: Notation) -> Vec<Row> {
    let [top, bottom, total] = &adder.rows;
    let positions_a_column = if notation == Notation::Decimal { 1 } else { notation.radix().ilog2() as usize };
    let into_columns = adder.carries[..adder.carries.len() - 1].iter().copied().step_by(positions_a_column);
    let marks = into_columns.chain([adder.carries_out()]).rev().map(|carry| if carry { '1' } else { ' ' }).collect();
    vec![
        (carry_name(adder), marks, String::new()),
        row("", top, notation),
        row(if adder.subtracts { "-" } else { "+" }, bottom, notation),
        RULE,
        row("", total, notation),
    ]
}

/// The ones' or nines' complement, and with `adds_one` the two's or ten's.
fn complement(worked: Worked, word: &BigWord, adds_one: bool, paper: &Paper) -> Worked {
    let remarks = match word.size().bits() {
        Some(_) => ["each bit inverted: the ones' complement", "and 1 more: the two's complement"],
        None => ["each digit from 9: the nines' complement", "and 1 more: the ten's complement"],
    };
    worked.draw(paper.draw(|notation| {
        let stages = [word.complement(), word.wrapping_neg()].into_iter().zip(remarks).take(1 + usize::from(adds_one));
        let stages = stages.map(|(stage, remark)| ("", stage.print(notation), remark.to_owned()));
        std::iter::once(row("", word, notation)).chain(stages).collect()
    }))
}

fn in_bcd(worked: Worked, columns: &[BcdColumn]) -> Worked {
    let line = |(place, column): (usize, &BcdColumn)| {
        let BcdColumn { digits: [top, bottom], carry_in, binary_sum, corrected } = column;
        let (carry, digit) = (corrected >> 4, corrected & 0b1111);
        vec![
            place.to_string(),
            format!("{top:04b} + {bottom:04b}{}", if *carry_in { " + 1" } else { "" }),
            format!("{binary_sum:05b} ({binary_sum})"),
            if corrected == binary_sum { "none" } else { "+ 0110" }.to_owned(),
            carry.to_string(),
            format!("{digit:04b} ({digit})"),
        ]
    };
    let header = ["place", "added", "binary sum", "correction", "carry", "digit"];
    worked
        .say("In binary-coded decimal (BCD), each digit is four bits, and the lowest are added first.")
        .table(&header, columns.iter().enumerate().map(line).collect())
        .say("A sum over 9 is no digit. Adding 6 passes over the six unused patterns, and makes the carry.")
}
