//! Worked arithmetic, laid out in columns.

use num_bigint::BigUint;

use super::table::Table;
use super::{counted, fields, hanging, joined};
use crate::word::{BigWord, Notation, SignConvention, Word};
use crate::working::explain::{Explained, Working};
use crate::working::{Multiplication, Step, Value, readings};

/// Beyond this, rows of working are too many to read, and the middle ones are left out.
const MAX_ROWS: usize = 80;

fn radix(word: &BigWord) -> u32 {
    word.size().radix().unwrap_or(10)
}

/// Bit by bit or digit by digit, where the word's own notation might be octal.
pub(crate) fn columns(word: &BigWord) -> String {
    word.print(if radix(word) == 2 { Notation::Binary } else { Notation::Decimal })
}

/// The value, which for minus zero is `-0`.
pub(crate) fn number(value: &Value) -> String {
    format!("{}{}", if value.is_minus() { "-" } else { "" }, value.magnitude().to_integer())
}

fn stored(value: &Value) -> String {
    let sign = if value.is_minus() && value.convention() == SignConvention::SignMagnitude { "-" } else { "" };
    format!("{sign}{}", columns(value.word()))
}

/// Each row is a mark, digits set to the right, and a remark. A row with no digits is a rule.
fn sum_layout(rows: &[(&str, String, String)]) -> String {
    let width = rows.iter().map(|(_, digits, _)| digits.chars().count()).max().unwrap_or(0);
    let line = |(mark, digits, remark): &(&str, String, String)| {
        let digits =
            if digits.is_empty() { "-".repeat(width) } else { " ".repeat(width - digits.chars().count()) + digits };
        format!("  {mark:>7} {digits}   {remark}").trim_end().to_owned() + "\n"
    };
    joined(rows.iter().map(line), "")
}

fn abridged<T>(mut rows: Vec<T>, gap: T) -> Vec<T> {
    if rows.len() > MAX_ROWS {
        rows.splice(MAX_ROWS / 2..rows.len() - 4, [gap]);
    }
    rows
}

fn indented(header: &[&str], rows: Vec<Vec<String>>) -> String {
    let table = Table::new(header).with_rows(abridged(rows, vec!["...".to_owned()])).to_string();
    joined(table.lines().map(|line| format!("  {line}\n")), "")
}

pub(crate) fn long_multiplication(long: &Multiplication) -> String {
    let (base, width) = (radix(&long.multiplier), long.multiplier.width() as usize);
    // The gap between the halves runs down the whole sum.
    let split = |digits: String| {
        let (high, low) = digits.split_at(digits.len().saturating_sub(width));
        format!("{high} {low}")
    };
    let value = |word: &BigWord| if base == 2 { word.to_integer().to_string() } else { String::new() };
    let mut rows = vec![
        ("", columns(&long.multiplicand), value(&long.multiplicand)),
        ("\u{d7}", columns(&long.multiplier), value(&long.multiplier)),
        ("", String::new(), String::new()),
    ];
    let partials = long.partials().map(|(position, digit, product)| {
        let digits = format!("{:0>width$}{}", product.to_str_radix(base), " ".repeat(position as usize));
        ("", split(digits), format!("{digit} \u{d7} {base}^{position}"))
    });
    rows.extend(abridged(partials.collect(), ("", "...".to_owned(), String::new())));
    let product = format!("{} {}", columns(&long.product.high), columns(&long.product.low));
    rows.extend([("", String::new(), String::new()), ("", product, "high half, low half".to_owned())]);
    sum_layout(&rows)
}

/// `signed` is false for an unsigned word.
pub(crate) fn step(step: &Step, signed: bool) -> String {
    let heading =
        |[left, right]: &[Value; 2], operator: &str| format!("{} {operator} {}\n", number(left), number(right));
    let remark = |text: String| hanging("  ", &text, 100);
    match step {
        Step::Sum { operands, subtract, rows, rows_subtract, carries, result, overflow } => {
            let (marks, out) = (
                carries.iter().rev().map(|&carry| if carry { '1' } else { ' ' }).collect(),
                carries[carries.len() - 1],
            );
            let (carry, none) = (if *rows_subtract { "borrow" } else { "carry" }, String::new);
            let lines = [
                (carry, marks, none()),
                ("", columns(&rows[0]), none()),
                (if *rows_subtract { "-" } else { "+" }, columns(&rows[1]), none()),
                ("", none(), none()),
                ("", columns(&rows[2]), none()),
            ];
            let rule = match result.convention() {
                SignConvention::SignMagnitude if signed && *rows_subtract => {
                    "The signs differ, so the smaller magnitude is taken from the larger; a zero keeps the first sign. "
                        .to_owned()
                }
                SignConvention::OnesComplement => {
                    let complemented = if *subtract { "Subtracting is adding the complement. " } else { "" };
                    format!(
                        "{complemented}{}",
                        if out {
                            format!("The carry goes round to the bottom, giving {}. ", stored(result))
                        } else {
                            none()
                        }
                    )
                }
                _ if out => format!("The {carry} out of the top is lost. "),
                _ => none(),
            };
            let outcome = if *overflow { "Overflow: the word is left with" } else { "The result is" };
            let zero = if result.is_minus_zero() { ", minus zero" } else { "" };
            heading(operands, if *subtract { "-" } else { "+" })
                + &sum_layout(&lines)
                + &remark(format!("{rule}{outcome} {}{zero}.", number(result)))
        }
        Step::Product { operands, long, result } => {
            let negated = if operands[0].is_minus() == operands[1].is_minus() {
                ""
            } else {
                "The signs differ, so the product is negated. "
            };
            let text = format!(
                "{negated}The high half, {}, is discarded. The low half, {}, is kept.",
                stored(&result.high),
                stored(&result.low)
            );
            heading(operands, "\u{d7}") + &long_multiplication(long) + &remark(text)
        }
        Step::ShiftAndAdd { operands, rows } => {
            let lines = rows.iter().map(|(position, digit, shifted, sum)| {
                vec![position.to_string(), digit.to_string(), columns(shifted), columns(sum)]
            });
            let adds = counted(rows.iter().map(|row| row.1).sum::<u64>(), "add");
            let text = format!(
                "That is {adds}, one for each unit in the digits of {}. What passes the top is lost.",
                operands[0].magnitude().to_integer()
            );
            heading(operands, "\u{d7}")
                + &indented(&["shift", "adds", "shifted", "sum"], lines.collect())
                + &remark(text)
        }
        Step::Quotient { operands, rows, result } => {
            let lines = rows
                .iter()
                .map(|row| row.iter().map(|value: &BigUint| value.to_str_radix(radix(operands[0].word()))).collect());
            let sign = if signed { " It takes the dividend's sign." } else { "" };
            let text = format!(
                "The quotient is {}. The remainder is {}.{sign}",
                number(&result.quotient),
                number(&result.remainder)
            );
            heading(operands, "/")
                + &indented(&["brought down", "quotient digit", "left over"], lines.collect())
                + &remark(text)
        }
        Step::Shift { operand, places, result } => {
            let rows = [
                ("", stored(operand), number(operand)),
                (if *places < 0 { ">>" } else { "<<" }, stored(result), number(result)),
            ];
            format!(
                "{} shifted {} by {}\n{}",
                number(operand),
                if *places < 0 { "right" } else { "left" },
                places.abs(),
                sum_layout(&rows)
            )
        }
        Step::Table { title, header, rows, conclusion } => {
            let table = if rows.is_empty() {
                String::new()
            } else {
                indented(header, rows.iter().map(super::strings).collect())
            };
            hanging("", title, 100)
                + &table
                + &if conclusion.is_empty() { String::new() } else { remark(conclusion.clone()) }
        }
    }
}

/// The word, its fraction, and its pattern read under each convention.
pub(crate) fn answer(value: &Value, notation: Notation) -> Vec<(&'static str, String)> {
    let (word, sign) = (value.word(), &stored(value)[..stored(value).len() - value.word().width() as usize]);
    let other = if word.print(notation) == columns(word) {
        String::new()
    } else {
        format!(" ({} {})", format!("{notation:?}").to_lowercase(), word.print(notation))
    };
    let fraction = format!("{}{}", if value.is_minus() { "-" } else { "" }, value.magnitude().fraction());
    let mut rows = vec![("result", number(value)), ("word", stored(value) + &other), ("fraction", fraction)];
    if sign.is_empty() {
        rows.push(("unsigned", word.to_integer().to_string()));
        rows.extend(readings(word).iter().map(|reading| (reading.convention().name(), number(reading))));
    }
    rows
}

pub(crate) fn answer_text(value: &Value, notation: Notation) -> String {
    let rows = answer(value, notation);
    let (own, others) = rows.split_at(3);
    let others = if others.is_empty() {
        String::new()
    } else {
        format!("\nThe same {}s, read as\n{}", value.word().size().unit(), fields(others))
    };
    fields(own) + &others
}

/// Step `n` of a generator, on one line.
pub(crate) fn explained(n: u64, Explained { working, word }: &Explained) -> String {
    let product = |long: &Multiplication| {
        let (high, low) = (&long.product.high, &long.product.low);
        let halves = match word.size().radix() {
            Some(_) => format!("{} {}", columns(high), columns(low)),
            None => format!("{} \u{b7} {} + {}", high.to_integer(), word.size().modulus(), low.to_integer()),
        };
        format!("({}) ({}) = {halves}", columns(&long.multiplier), columns(&long.multiplicand))
    };
    let sum = match working {
        Working::Product(long, None) => format!(
            "{}; keep the {}",
            product(long),
            if word.size().radix().is_some() { "low half" } else { "remainder" }
        ),
        Working::Product(long, Some(increment)) => {
            format!("{}; {} + {}", product(long), columns(&long.product.low), columns(increment))
        }
        Working::Square(long) => format!("{}; keep the middle", product(long)),
        Working::Sum([older, newer], carry) => {
            format!("{} + {} = {} {}; drop the carry", columns(older), columns(newer), u8::from(*carry), columns(word))
        }
        Working::Folded { multiplier, before, top, rest } => {
            return format!(
                "({multiplier}) ({before}) has {top} above {rest}; {rest} - {top}: u{n} = {}",
                word.to_integer()
            );
        }
    };
    format!("{sum}: u{n} = {}", columns(word))
}
