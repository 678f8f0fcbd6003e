//! A generator's step, as a line or a few.

use num_bigint::BigInt;
use num_traits::Signed;

use super::joined;
use super::page::{filled, fits};
use super::paper::{Paper, abridged};
use crate::generator::working::{Action, Assignment, Movement, Operation, Operator, Part};
use crate::teaching::Multiplication;
use crate::teaching::explain::Explained;
use crate::word::{BigWord, Notation, Word};

/// The first notation in which a line has room for the widest part of this step, or else for its words one at a time.
pub(crate) fn notation_for(step: &Explained, paper: &Paper) -> Notation {
    let notations = || paper.notations().iter().copied();
    // Shifts and exclusive ors are best seen in bits, even if they must be folded.
    let is_product = matches!(step.working.first(), Some(Part::Product(_)));
    let is_whole = |&notation: &Notation| {
        is_product && step.working.iter().all(|worked| fits(&part(worked, &step.word, notation), paper.width - 1))
    };
    let has_room_for_a_word = |&notation: &Notation| step.word.print(notation).len() + MARGIN < paper.width;
    let found = notations().find(is_whole).or(notations().find(has_room_for_a_word)).or(notations().next_back());
    found.expect("a word has some notation")
}

/// What a word may have beside it: an indent, brackets and a stop.
const MARGIN: usize = 6;

/// Step `n` of a generator: on one line if it fits, and else with a line for each part. A typed rule has a line for
/// each statement, and one for the output. `after` follows the output.
pub(crate) fn explained(n: u64, step: &Explained, after: &str, notation: Notation, width: usize) -> String {
    let Explained { working, word } = step;
    let mut parts = abridged(working.iter().map(|worked| part(worked, word, notation)).collect(), "...".to_owned());
    let is_typed = matches!(working.first(), Some(Part::Assignment(_) | Part::Condition { .. }));
    // A fold is worked in plain integers, so its result is one too.
    let is_folded = matches!(working.last(), Some(Part::Folded { .. }));
    let output = if is_folded { word.to_integer().to_string() } else { word.print(notation) };
    if is_typed {
        let in_decimal =
            if notation == Notation::Decimal { String::new() } else { format!(" ({})", word.to_integer()) };
        parts.push(format!("u{n} = {output}{in_decimal}{after}"));
        return joined(parts.iter().map(|line| filled("", line, 4, width)), "").trim_end().to_owned();
    }
    let line = format!("{}: u{n} = {output}{after}", parts.join("; "));
    if fits(&line, width) {
        return line;
    }
    let lines = line.split_inclusive("; ").enumerate();
    let lines = lines.map(|(index, part)| filled(if index == 0 { "" } else { "  " }, part.trim_end(), 4, width));
    joined(lines, "").trim_end().to_owned()
}

/// `output` is the word that the whole step gives.
fn part(part: &Part, output: &BigWord, notation: Notation) -> String {
    let columns = |word: &BigWord| word.print(notation);
    match part {
        Part::Product(long) => product(long, notation),
        Part::Sum { terms: [left, right], carry_in } => {
            let (sum, carry) = left.carrying_add(right, *carry_in);
            let carried = if *carry_in { " + 1" } else { "" };
            format!("{} + {}{carried} = {} {}", columns(left), columns(right), u8::from(carry), columns(&sum))
        }
        Part::Operation { operands: [left, right], operator, result } => {
            format!("{} {} {} = {}", columns(left), sign(*operator), columns(right), columns(result))
        }
        Part::Expression { first, rest } => {
            let rest = rest.iter().map(|(operator, word)| format!(" {} {}", sign(*operator), columns(word)));
            columns(first) + &joined(rest, "")
        }
        Part::Moved { word, movement, places, result } => {
            let how = match movement {
                Movement::Left => "<<",
                Movement::Right => ">>",
                Movement::RotatedLeft => "rotated left by",
            };
            format!("{} {how} {places} = {}", columns(word), columns(result))
        }
        Part::Parity { word, mask, is_odd } => {
            format!("the bits of {} under {} xor to {}", columns(word), columns(mask), u8::from(*is_odd))
        }
        Part::Folded { multiplier, before, top, rest } => {
            format!("({multiplier}) ({before}) has {top} above {rest}; {rest} - {top}")
        }
        Part::Exchange { picker, slot, refill } => {
            format!("{} picks slot {slot}, which gives out its word and takes {}", columns(picker), columns(refill))
        }
        Part::Then(then) => action(then, output, notation),
        Part::Assignment(statement) => assignment(statement, notation),
        Part::Condition { written, holds } => format!("{written}: {}", if *holds { "yes" } else { "no" }),
    }
}

/// The statement, its last operation, and what the variable keeps of that.
fn assignment(Assignment { written, last_operation, exact, name, kept }: &Assignment, notation: Notation) -> String {
    let number = |value: &BigInt, in_bits: bool| match (in_bits, value.is_negative()) {
        (true, false) => notation.print(value.magnitude(), &kept.size()),
        (true, true) => format!("(-{})", notation.padded(value.magnitude(), 1)),
        (false, false) => value.to_string(),
        (false, true) => format!("({value})"),
    };
    let in_bits = last_operation.as_ref().is_some_and(|operation| operation.in_bits[0]);
    let operation = last_operation.as_ref().map(|Operation { operands: [left, right], sign, in_bits }| {
        format!("{} {sign} {}", number(left, in_bits[0]), number(right, in_bits[1]))
    });
    let kept = BigInt::from(kept.to_integer());
    let is_whole = exact.as_ref() == Some(&kept);
    let mut sides = Vec::from_iter(operation);
    sides.extend(exact.as_ref().filter(|_| !is_whole).map(|exact| number(exact, in_bits)));
    let stored = format!("{name} = {}", number(&kept, in_bits));
    match (sides.join(" = "), is_whole) {
        (worked, _) if worked.is_empty() => format!("{written}: {stored}"),
        (worked, true) => format!("{written}: {worked}, so {stored}"),
        (worked, false) => format!("{written}: {worked}, which the word cuts to {stored}"),
    }
}

fn product(long: &Multiplication, notation: Notation) -> String {
    let columns = |word: &BigWord| word.print(notation);
    let (high, low) = (&long.product.high, &long.product.low);
    let size = low.size();
    let whole = match size.radix() {
        Some(_) => format!("{} {}", columns(high), columns(low)),
        None => format!("{} \u{b7} {} + {}", high.to_integer(), size.modulus(), low.to_integer()),
    };
    format!("({}) ({}) = {whole}", columns(&long.multiplier), columns(&long.multiplicand))
}

fn sign(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "+",
        Operator::Subtract => "-",
        Operator::Xor => "xor",
    }
}

fn action(action: &Action, output: &BigWord, notation: Notation) -> String {
    match action {
        Action::KeepLow if output.size().radix().is_some() => "keep the low half".to_owned(),
        Action::KeepLow => "keep the remainder".to_owned(),
        Action::KeepMiddle => "keep the middle".to_owned(),
        Action::DropCarry => "drop the carry".to_owned(),
        Action::DropEachCarry => "drop the carry of each digit".to_owned(),
        Action::KeepCarry(carry) => format!("carry {} to the next step", carry.print(notation)),
        Action::AddModulus => "add the modulus".to_owned(),
        Action::Reduce(top) => format!("reduce that modulo {top}, with {top} for 0"),
        Action::AddFractions => "add the remainders, each over its modulus, modulo 1".to_owned(),
        Action::Join => "join the results".to_owned(),
        Action::ShiftedOut(bit) => format!("a {} falls out", u8::from(*bit)),
    }
}
