//! The operations that carry nothing from one column to the next: logic and shifts.

use super::worked::{Worked, number, separate_sign};
use crate::number::expression::Operator;
use crate::render::paper::{Paper, RULE, columns};
use crate::teaching::Value;
use crate::word::{BigWord, Notation, SignConvention, Word};

const SIGN_BIT: &str = "The first bit is the sign, and is treated like the rest.";

pub(super) fn logic(operator: Operator, operands: &[Value; 2], rows: &[BigWord; 3], paper: &Paper) -> Worked {
    let (mark, which) = match operator {
        Operator::And => ("&", "both bits are 1"),
        Operator::Or => ("|", "either bit is 1"),
        _ => ("xor", "the bits differ"),
    };
    let drawing = paper.preferring(Notation::Binary).draw(|notation| {
        let [top, bottom, result] = rows.each_ref().map(|row| row.print(notation));
        vec![("", top, number(&operands[0])), (mark, bottom, number(&operands[1])), RULE, ("", result, String::new())]
    });
    Worked::between(operands, mark)
        .draw(drawing)
        .say(format!("A column gives 1 where {which}."))
        .say_if(rows[0].width() > operands[0].word().width(), SIGN_BIT)
}

pub(super) fn not(operand: &Value, [before, after]: &[BigWord; 2], paper: &Paper) -> Worked {
    let drawing = paper.preferring(Notation::Binary).draw(|notation| {
        vec![("~", before.print(notation), number(operand)), RULE, ("", after.print(notation), String::new())]
    });
    let rule = match before.size().bits() {
        Some(_) => "Each bit is inverted, which gives the ones' complement.",
        None => "Each digit is taken from 9, which gives the nines' complement.",
    };
    Worked::new(&format!("~{}", number(operand)))
        .draw(drawing)
        .say(rule)
        .say_if(before.width() > operand.word().width(), SIGN_BIT)
}

/// `is_inexact` says that a right shift left part of the value behind.
pub(super) fn shift(
    [operand, result]: [&Value; 2],
    places: u32,
    left: bool,
    is_inexact: bool,
    paper: &Paper,
) -> Worked {
    let (size, convention) = (operand.word().size(), operand.convention());
    let (mark, way, end) = if left { ("<<", "left", "top") } else { (">>", "right", "bottom") };
    let before = columns(operand.word());
    let kept = before.len().saturating_sub(places as usize);
    let lost = if left { &before[..before.len() - kept] } else { &before[kept..] };
    let drawing = paper.preferring(Notation::Binary).draw(|notation| {
        let row = |mark, value: &Value| {
            (mark, format!("{}{}", separate_sign(value), value.word().print(notation)), number(value))
        };
        let under_their_places = format!("{lost}{}", " ".repeat(if left { kept } else { 0 }));
        let lost = (notation == size.notation() && places > 0).then(|| ("lost", under_their_places, String::new()));
        [row("", operand)].into_iter().chain(lost).chain([row(mark, result)]).collect()
    });
    let worked = Worked::new(&format!("{} shifted {way} by {places}", number(operand))).draw(drawing);
    if places == 0 {
        return worked;
    }
    let is_complement = operand.is_minus() && convention != SignConvention::SignMagnitude;
    let filling = match size.bits() {
        _ if !is_complement || (left && !convention.carries_end_around()) => "Zeros come",
        Some(_) => "The number is minus, so ones come",
        None => "The number is minus, so nines come",
    };
    let has_two_zeros = convention == SignConvention::SignMagnitude || convention.carries_end_around();
    let rounded = if operand.is_minus() && has_two_zeros { "towards zero" } else { "down" };
    let what = if lost.len() == 1 {
        format!("{} {lost} passes", size.unit())
    } else {
        format!("{}s {lost} pass", size.unit())
    };
    worked
        .say(format!("The {what} the {end}, and {} lost.", if lost.len() == 1 { "is" } else { "are" }))
        .say(format!("{filling} in at the other end."))
        .say_if(is_inexact, &format!("What is lost rounds the result {rounded}."))
}
