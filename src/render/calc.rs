//! The working and the answer of `calc`.

use num_bigint::{BigInt, BigUint};

use super::table::Table;
use super::working::{HALVES, RULE, Row, abridged, columns, halves, partial_products, radix, sum_layout};
use super::{counted, fields, hanging, joined, strings};
use crate::teaching::calc::{Operation, Outcome, Powers, ZeroSum};
use crate::teaching::stored::{SignPlace, Stored};
use crate::teaching::{Multiplication, Step, Value};
use crate::word::{BigWord, Double, Notation, SignConvention, Word};

/// One operation: what was asked, the rows of its working, and sentences about them.
struct Worked {
    heading: String,
    drawing: String,
    remarks: Vec<String>,
}

impl Worked {
    fn new(heading: String, drawing: String) -> Self {
        Self { heading, drawing, remarks: Vec::new() }
    }

    fn between([left, right]: &[Value; 2], operator: &str, drawing: String) -> Self {
        Self::new(format!("{} {operator} {}", number(left), number(right)), drawing)
    }

    fn say(mut self, sentence: impl Into<String>) -> Self {
        self.remarks.push(sentence.into());
        self
    }

    fn say_if(self, applies: bool, sentence: &str) -> Self {
        if applies { self.say(sentence) } else { self }
    }
}

/// The value, which for minus zero is `-0`.
fn number(value: &Value) -> String {
    format!("{}{}", if value.is_minus() { "-" } else { "" }, value.magnitude().to_integer())
}

/// The bits or digits, after a minus that is kept apart from them.
fn signed_columns(value: &Value) -> String {
    let sign = if value.is_minus() && value.convention() == SignConvention::SignMagnitude { "-" } else { "" };
    format!("{sign}{}", columns(value.word()))
}

fn indented(header: &[&str], rows: Vec<Vec<String>>) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let table = Table::new(header).with_rows(abridged(rows, vec!["...".to_owned()])).to_string();
    joined(table.lines().map(|line| format!("  {line}\n")), "")
}

/// `signed` is false for an unsigned word.
pub(crate) fn step(step: &Step, signed: bool) -> String {
    let worked = match step {
        Step::OnWord(operation, outcome) => on_word(operation, &outcome.value, signed).say(verdict(outcome)),
        Step::Table { title, header, rows, conclusion } => {
            Worked::new(title.clone(), indented(header, rows.iter().map(strings).collect()))
                .say_if(!conclusion.is_empty(), conclusion)
        }
    };
    let remarks = if worked.remarks.is_empty() { String::new() } else { hanging("  ", &worked.remarks.join(" ")) };
    hanging("", &worked.heading) + &worked.drawing + &remarks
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

fn on_word(operation: &Operation, result: &Value, signed: bool) -> Worked {
    match operation {
        Operation::Pattern { written } => Worked::new(written.to_string(), String::new()).say(format!(
            "The word has no plus number so large, and takes it as the pattern {}.",
            columns(result.word())
        )),
        Operation::Negation { operand } => Worked::new(format!("-({})", number(operand)), String::new())
            .say("The most negative number is its own complement."),
        Operation::Sum { operands, subtract, rows, rows_subtract, carries, zero_sum } => {
            let adder = Adder { subtract: *subtract, rows, rows_subtract: *rows_subtract, carries };
            sum(operands, &adder, signed.then_some(*zero_sum), result)
        }
        Operation::Product { operands, long, product } => long_product(operands, long, product),
        Operation::ShiftAndAdd { operands, rows } => {
            let lines = rows.iter().map(|(position, digit, shifted, sum)| {
                vec![position.to_string(), digit.to_string(), columns(shifted), columns(sum)]
            });
            let adds = counted(rows.iter().map(|row| row.1).sum::<u64>(), "add");
            let multiplier = operands[0].magnitude().to_integer();
            let unit = result.word().size().unit();
            let negated = format!("The signs differ, so the sum is negated, giving {}.", signed_columns(result));
            Worked::between(operands, "\u{d7}", indented(&["shift", "adds", "shifted", "sum"], lines.collect()))
                .say_if(operands.iter().any(Value::is_minus), "The magnitudes are multiplied.")
                .say(format!("That is {adds}, one for each unit in the {unit}s of {multiplier}."))
                .say_if(signs_differ(operands), &negated)
        }
        Operation::Quotient { operands, rows, division } => {
            let base = radix(result.word());
            let lines = rows.iter().map(|row| row.iter().map(|value: &BigUint| value.to_str_radix(base)).collect());
            let [quotient, remainder] = [&division.quotient, &division.remainder].map(number);
            Worked::between(operands, "/", indented(&["brought down", "quotient digit", "left over"], lines.collect()))
                .say_if(operands.iter().any(Value::is_minus), "The magnitudes are divided.")
                .say(format!("The quotient is {quotient}. The remainder is {remainder}."))
                .say_if(division.remainder.is_minus(), "It takes the dividend's sign.")
        }
        Operation::Shift { operand, places, left, inexact } => {
            let (mark, way) = if *left { ("<<", "left") } else { (">>", "right") };
            let rows = [("", signed_columns(operand), number(operand)), (mark, signed_columns(result), number(result))];
            let has_two_zeros =
                matches!(operand.convention(), SignConvention::SignMagnitude | SignConvention::OnesComplement);
            let rounded = if operand.is_minus() && has_two_zeros { "towards zero" } else { "down" };
            let fills = *left && *places > 0 && operand.convention() == SignConvention::OnesComplement;
            Worked::new(format!("{} shifted {way} by {places}", number(operand)), sum_layout(&rows))
                .say_if(fills && operand.is_minus(), "A minus number takes in ones at the bottom.")
                .say_if(*inexact, &format!("What passes the bottom is dropped, which rounds {rounded}."))
        }
        Operation::Power { base, exponent, powers } => power(base, exponent, powers),
    }
}

fn signs_differ([left, right]: &[Value; 2]) -> bool {
    left.is_minus() != right.is_minus()
}

struct Adder<'a> {
    subtract: bool,
    rows: &'a [BigWord; 3],
    rows_subtract: bool,
    carries: &'a [bool],
}

/// `zero_sum` is `None` for an unsigned word.
fn sum(operands: &[Value; 2], adder: &Adder, zero_sum: Option<ZeroSum>, result: &Value) -> Worked {
    let [top, bottom, total] = adder.rows;
    let (carry, mark) = if adder.rows_subtract { ("borrow", "-") } else { ("carry", "+") };
    let marks = adder.carries.iter().rev().map(|&carry| if carry { '1' } else { ' ' }).collect();
    let carries_out = adder.carries.last() == Some(&true);
    let row = |mark, word: &BigWord| -> Row { (mark, columns(word), String::new()) };
    let mut lines = vec![(carry, marks, String::new()), row("", top), row(mark, bottom), RULE, row("", total)];
    let in_ones = result.convention() == SignConvention::OnesComplement;
    if in_ones && carries_out {
        lines.extend([("+", "1".to_owned(), String::new()), RULE, row("", result.word())]);
    }
    let worked = Worked::between(operands, if adder.subtract { "-" } else { "+" }, sum_layout(&lines));
    if in_ones {
        return worked
            .say_if(adder.subtract, "Subtracting is adding the complement.")
            .say_if(carries_out, "The carry goes round to the bottom.");
    }
    let worked = match zero_sum.filter(|_| result.convention() == SignConvention::SignMagnitude) {
        None => worked,
        Some(zero_sum) => worked.say_if(adder.subtract, "Subtracting reverses the second sign.").say(match zero_sum {
            _ if !adder.rows_subtract => "Like signs add their magnitudes, and keep their sign.",
            _ if !total.is_zero() => "Unlike signs take the smaller magnitude from the larger, and keep its sign.",
            ZeroSum::FirstSign => "The numbers cancel, and the zero keeps the first sign.",
            ZeroSum::Plus => "The numbers cancel, and on this machine the zero is plus.",
        }),
    };
    worked.say_if(carries_out, &format!("The {carry} out of the top is dropped."))
}

fn long_product(operands: &[Value; 2], long: &Multiplication, product: &Double<Value>) -> Worked {
    let (high, low) = (product.high.word(), product.low.word());
    let in_complement = product.low.convention() != SignConvention::SignMagnitude;
    let mut rows = partial_products(long);
    if signs_differ(operands) && in_complement {
        rows.push(("", halves(&long.product.high, &long.product.low), String::new()));
        rows.push(("negated", halves(high, low), HALVES.to_owned()));
    } else {
        rows.push((if signs_differ(operands) { "-" } else { "" }, halves(high, low), HALVES.to_owned()));
    }
    let signed = if in_complement { "the product is negated" } else { "both halves are minus" };
    Worked::between(operands, "\u{d7}", sum_layout(&rows))
        .say_if(operands.iter().any(Value::is_minus), "The magnitudes are multiplied.")
        .say_if(signs_differ(operands), &format!("The signs differ, so {signed}."))
        .say(format!("The high half, {}, is discarded. The low half, {}, is kept.", columns(high), columns(low)))
}

fn power(base: &Value, exponent: &BigInt, powers: &Powers) -> Worked {
    let heading =
        if base.is_minus() { format!("({})^{exponent}", number(base)) } else { format!("{}^{exponent}", number(base)) };
    match powers {
        Powers::OfMagnitude(magnitude) => {
            let modulus = base.word().size().power();
            let inverse =
                format!("A word holds no fraction, so a negative power is that of the inverse modulo {modulus}.");
            Worked::new(heading, String::new())
                .say_if(*exponent < BigInt::ZERO, &inverse)
                .say(format!("Each product keeps its low half, which leaves {magnitude}."))
                .say_if(base.is_minus() && exponent.bit(0), "An odd power of a minus number is negated.")
        }
        Powers::OneByOne(products) => {
            let rows = (2..).zip(products).map(|(n, power)| vec![n.to_string(), columns(power.word()), number(power)]);
            let cut_short = BigInt::from(products.len() + 1) < *exponent;
            Worked::new(heading, indented(&["power", "low half", "value"], rows.collect()))
                .say_if(!products.is_empty(), &format!("Each is the one before times {}.", number(base)))
                .say_if(cut_short, "The rest follow in the same way.")
        }
    }
}

/// The word, its fraction, and its pattern read under each convention.
pub(crate) fn answer(stored: &Stored, notation: Notation) -> Vec<(&'static str, String)> {
    let (value, pattern) = (&stored.value, &stored.pattern);
    let minus = if value.is_minus() { "-" } else { "" };
    let sign = match stored.sign {
        SignPlace::Beside if value.is_minus() => "-",
        SignPlace::Beside => "+",
        SignPlace::Within | SignPlace::ExtraBit => "",
    };
    let mut word = format!("{sign}{}", columns(pattern));
    if pattern.print(notation) != columns(pattern) {
        word += &format!(" ({} {sign}{})", format!("{notation:?}").to_lowercase(), pattern.print(notation));
    }
    let fraction = format!("{minus}{}", value.magnitude().fraction());
    let mut rows = vec![("result", number(value)), ("word", word), ("fraction", fraction)];
    if sign != "-" {
        rows.push(("unsigned", pattern.to_integer().to_string()));
        rows.extend(stored.readings().iter().map(|reading| (reading.convention().name(), number(reading))));
    }
    rows
}

pub(crate) fn answer_text(stored: &Stored, notation: Notation) -> String {
    let rows = answer(stored, notation);
    let (own, others) = rows.split_at(3);
    if others.is_empty() {
        return fields(own);
    }
    let size = stored.value.word().size();
    let which = match stored.sign {
        SignPlace::Within => format!("The same {}s", size.unit()),
        SignPlace::ExtraBit => format!("The sign bit and the {size} after it"),
        SignPlace::Beside => "The digits without their sign".to_owned(),
    };
    format!("{}\n{which}, read as\n{}", fields(own), fields(others))
}
