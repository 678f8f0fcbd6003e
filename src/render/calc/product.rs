//! Long multiplication, with and without signs, and multiplication by shifting and adding.

use num_bigint::BigUint;

use super::worked::{Worked, number, signed_columns, table};
use crate::render::counted;
use crate::render::paper::{Drawing, Paper, RULE, Row, abridged, gap};
use crate::teaching::longhand::sign_extended_partials;
use crate::teaching::{Multiplication, Value};
use crate::word::{BigWord, Double, Notation, SignConvention, Word};

const HALVES: &str = "high half, low half";
const TIMES: &str = "\u{d7}";

/// That of a generator's step, if it fits.
pub(crate) fn long_multiplication(long: &Multiplication, paper: &Paper) -> Option<Drawing> {
    paper.draw(|notation| {
        let total = ("", halves(&long.product.high, &long.product.low, notation), HALVES.to_owned());
        partial_products(long, notation).into_iter().chain([total]).collect()
    })
}

fn halves(high: &BigWord, low: &BigWord, notation: Notation) -> String {
    format!("{} {}", high.print(notation), low.print(notation))
}

/// `number` at `position`, with a gap above the lowest `low_half` places.
fn placed(number: &str, position: u32, low_half: Option<usize>) -> String {
    let digits = number.to_owned() + &" ".repeat(position as usize);
    let Some(low_half) = low_half else { return digits };
    let (high, low) = digits.split_at(digits.len().saturating_sub(low_half));
    format!("{high} {low}")
}

/// A long multiplication, down to the row above its halves.
fn partial_products(long: &Multiplication, notation: Notation) -> Vec<Row> {
    let (size, radix) = (long.multiplier.size(), notation.radix());
    let places = notation.places(&size);
    // The gap between the halves runs down the whole sum, unless it would fall inside an octal or hex digit.
    let low_half = (BigUint::from(radix).pow(places as u32) == *size.modulus()).then_some(places);
    let operand = |mark, word: &BigWord| {
        (mark, word.print(notation), if radix == 10 { String::new() } else { word.to_integer().to_string() })
    };
    let partials = long.partials(radix).map(|(position, digit, product)| {
        let digits = placed(&notation.padded(&product, places), position, low_half);
        ("", digits, format!("{digit} {TIMES} {radix}^{position}"))
    });
    let mut rows = vec![operand("", &long.multiplicand), operand(TIMES, &long.multiplier), RULE];
    rows.extend(abridged(partials.collect(), gap()));
    rows.push(RULE);
    if low_half.is_none() {
        let whole = long.product.high.to_integer() * size.modulus() + long.product.low.to_integer();
        rows.push(("", notation.padded(&whole, places), format!("to be cut after {size}")));
    }
    rows
}

fn sign_extended_rows(operands: &[Value; 2]) -> Vec<Row> {
    let width = operands[0].word().width();
    let operand = |mark, value: &Value| (mark, value.word().print(Notation::Binary), number(value));
    let partials = sign_extended_partials(operands).map(|(position, row)| {
        let bits = Notation::Binary.padded(&row, (2 * width - position) as usize);
        let weight = if position == width - 1 { "-1" } else { "1" };
        ("", placed(&bits, position, Some(width as usize)), format!("{weight} {TIMES} 2^{position}"))
    });
    let mut rows = vec![operand("", &operands[1]), operand(TIMES, &operands[0]), RULE];
    rows.extend(abridged(partials.collect(), gap()));
    rows.push(RULE);
    rows
}

fn signs_differ([left, right]: &[Value; 2]) -> bool {
    left.is_minus() != right.is_minus()
}

/// `long` multiplies the magnitudes, and `product` has the sign put in.
pub(super) fn product(operands: &[Value; 2], long: &Multiplication, product: &Double<Value>, paper: &Paper) -> Worked {
    let (high, low, convention) = (product.high.word(), product.low.word(), product.low.convention());
    let has_minus = operands.iter().any(Value::is_minus);
    let extends_signs =
        |notation| has_minus && convention == SignConvention::TwosComplement && notation == Notation::Binary;
    let in_complement = convention != SignConvention::SignMagnitude;
    let drawing = paper.draw(|notation| {
        let total = |mark| (mark, halves(high, low, notation), HALVES.to_owned());
        if extends_signs(notation) {
            return sign_extended_rows(operands).into_iter().chain([total("")]).collect();
        }
        let mut rows = partial_products(long, notation);
        if signs_differ(operands) && in_complement {
            rows.push(("", halves(&long.product.high, &long.product.low, notation), String::new()));
            rows.push(total("negated"));
        } else {
            rows.push(total(if signs_differ(operands) { "-" } else { "" }));
        }
        rows
    });
    let notation = drawing.as_ref().map(|drawing| drawing.notation);
    let worked = Worked::between(operands, TIMES).draw(drawing);
    let worked = if notation.is_some_and(extends_signs) {
        worked
            .say_if(operands[1].is_minus(), "Each row has its sign bit repeated to the top of the double word.")
            .say_if(operands[0].is_minus(), "The multiplier's sign bit has a minus weight, so its row is negated.")
            .say("Any carry out of the double word is dropped.")
    } else {
        let signed = if in_complement { "the product is negated" } else { "both halves are minus" };
        worked
            .say_if(has_minus, "The magnitudes are multiplied.")
            .say_if(signs_differ(operands), &format!("The signs differ, so {signed}."))
    };
    let Some(notation) = notation else { return worked.say("The high half is discarded, and the low half is kept.") };
    let [high, low] = [high, low].map(|half| half.print(notation));
    worked.say(format!("The high half, {high}, is discarded. The low half, {low}, is kept."))
}

/// Each row is a position, the multiplier's digit there, the multiplicand shifted to it, and the sum so far.
pub(super) fn shift_and_add(
    operands: &[Value; 2],
    rows: &[(u32, u64, BigWord, BigWord)],
    result: &Value,
    paper: &Paper,
) -> Worked {
    const HEADER: [&str; 4] = ["shift", "adds", "shifted", "sum"];
    let lines = |notation: Notation| {
        let line = |(position, digit, shifted, sum): &(u32, u64, BigWord, BigWord)| {
            vec![position.to_string(), digit.to_string(), shifted.print(notation), sum.print(notation)]
        };
        rows.iter().map(line).collect()
    };
    let mut notations = paper.notations().iter().copied();
    let notation = notations.clone().find(|&notation| table(&HEADER, lines(notation)).fits()).or(notations.next_back());
    let notation = notation.expect("a word has some notation");
    let adds = counted(rows.iter().map(|row| row.1).sum::<u64>(), "add");
    let (multiplier, unit) = (operands[0].magnitude().to_integer(), result.word().size().unit());
    let negated = format!("The signs differ, so the sum is negated, giving {}.", signed_columns(result));
    Worked::between(operands, TIMES)
        .say_if(matches!(notation, Notation::Octal | Notation::Hex), &format!("The words are in {}:", notation.name()))
        .table(&HEADER, lines(notation))
        .say_if(operands.iter().any(Value::is_minus), "The magnitudes are multiplied.")
        .say(format!("That is {adds}, one for each unit in the {unit}s of {multiplier}."))
        .say_if(signs_differ(operands), &negated)
}
