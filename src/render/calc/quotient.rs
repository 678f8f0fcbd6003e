//! Long division, as it is drawn at school.

use num_bigint::BigUint;

use super::worked::{Worked, number};
use crate::render::paper::{Paper, Row, abridged, gap};
use crate::teaching::Value;
use crate::teaching::longhand::{Subtraction, long_division};
use crate::word::{Division, Notation, Word};

pub(super) fn quotient(operands: &[Value; 2], division: &Division<Value>, paper: &Paper) -> Worked {
    let [quotient, remainder] = [&division.quotient, &division.remainder].map(number);
    Worked::between(operands, "/")
        .draw(paper.draw(|notation| rows(operands, division, notation)))
        .say_if(operands.iter().any(Value::is_minus), "The magnitudes are divided.")
        .say_if(division.quotient.is_minus(), "The signs differ, so the quotient is minus.")
        .say(format!("The quotient is {quotient}. The remainder is {remainder}."))
        .say_if(division.remainder.is_minus(), "It takes the dividend's sign.")
}

fn rows([dividend, divisor]: &[Value; 2], division: &Division<Value>, notation: Notation) -> Vec<Row> {
    let magnitude = |value: &Value| value.magnitude().to_integer();
    let written = |number: &BigUint| notation.padded(number, 1);
    let subtractions = long_division(&magnitude(dividend), &magnitude(divisor), notation.radix());
    let [dividend, divisor, quotient, remainder] =
        [dividend, divisor, &division.quotient, &division.remainder].map(|value| written(&magnitude(value)));
    let mut rows = vec![
        ("", quotient, "quotient".to_owned()),
        ("", "-".repeat(dividend.len() + 2), String::new()),
        ("", format!("{divisor} ) {dividend}"), String::new()),
    ];
    let subtraction = |(index, Subtraction { position, part, digit, product }): (usize, &Subtraction)| {
        let placed = |digits: String, remark: String| ("", digits + &" ".repeat(*position), remark);
        // The first part is the start of the dividend itself.
        let brought_down = (index > 0).then(|| placed(written(part), String::new()));
        let taken = placed(written(product), format!("take {} \u{d7} {divisor}", written(digit)));
        Vec::from_iter(brought_down.into_iter().chain([taken, placed("-".repeat(written(part).len()), String::new())]))
    };
    rows.extend(abridged(subtractions.iter().enumerate().map(subtraction).collect(), vec![gap()]).concat());
    rows.push(("", remainder, "remainder".to_owned()));
    rows
}
