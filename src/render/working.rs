//! Worked arithmetic, laid out in columns.

use super::joined;
use crate::teaching::Multiplication;
use crate::teaching::explain::{Explained, Working};
use crate::word::{BigWord, Notation, Word};

/// Beyond this, rows of working are too many to read, and the middle ones are left out.
const MAX_ROWS: usize = 80;

pub(super) fn radix(word: &BigWord) -> u32 {
    word.size().radix().unwrap_or(10)
}

/// Bit by bit or digit by digit, where the word's own notation might be octal.
pub(crate) fn columns(word: &BigWord) -> String {
    word.print(if radix(word) == 2 { Notation::Binary } else { Notation::Decimal })
}

/// A mark, digits set to the right, and a remark. A row with no digits is a rule.
pub(super) type Row = (&'static str, String, String);

pub(super) const RULE: Row = ("", String::new(), String::new());

pub(super) fn sum_layout(rows: &[Row]) -> String {
    let width = rows.iter().map(|(_, digits, _)| digits.chars().count()).max().unwrap_or(0);
    let line = |(mark, digits, remark): &Row| {
        let digits =
            if digits.is_empty() { "-".repeat(width) } else { " ".repeat(width - digits.chars().count()) + digits };
        format!("  {mark:>7} {digits}   {remark}").trim_end().to_owned() + "\n"
    };
    joined(rows.iter().map(line), "")
}

pub(super) fn abridged<T>(mut rows: Vec<T>, gap: T) -> Vec<T> {
    if rows.len() > MAX_ROWS {
        rows.splice(MAX_ROWS / 2..rows.len() - 4, [gap]);
    }
    rows
}

pub(crate) fn long_multiplication(long: &Multiplication) -> String {
    let mut rows = partial_products(long);
    rows.push(("", halves(&long.product.high, &long.product.low), HALVES.to_owned()));
    sum_layout(&rows)
}

pub(super) const HALVES: &str = "high half, low half";

pub(super) fn halves(high: &BigWord, low: &BigWord) -> String {
    format!("{} {}", columns(high), columns(low))
}

/// A long multiplication, down to the rule above its total.
pub(super) fn partial_products(long: &Multiplication) -> Vec<Row> {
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
        RULE,
    ];
    let partials = long.partials().map(|(position, digit, product)| {
        let digits = format!("{:0>width$}{}", product.to_str_radix(base), " ".repeat(position as usize));
        ("", split(digits), format!("{digit} \u{d7} {base}^{position}"))
    });
    rows.extend(abridged(partials.collect(), ("", "...".to_owned(), String::new())));
    rows.push(RULE);
    rows
}

/// Step `n` of a generator, on one line.
pub(crate) fn explained(n: u64, Explained { working, word }: &Explained) -> String {
    let product = |long: &Multiplication| {
        let (high, low) = (&long.product.high, &long.product.low);
        let halves = match word.size().radix() {
            Some(_) => halves(high, low),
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
