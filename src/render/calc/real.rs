//! Floating point, stage by stage, and the word that is stored.

use super::worked::Worked;
use crate::number::expression::Operator;
use crate::render::paper::columns;
use crate::render::{counted, page};
use crate::teaching::calc::real::layout::{CDC_COEFFICIENT_BITS, Packed, Style};
use crate::teaching::calc::real::{Float, FloatingUnit, Layout, RealCalculation, RealStep, Stage, Task, Way};
use crate::word::Word;

/// How many digits are shown beyond those that will be kept.
const SHOWN_BEYOND: usize = 8;
/// The same, beside a fraction that leaves little room on a line.
const FEW_BEYOND: usize = 3;
const LONG_FRACTION: u32 = 50;

fn is_infinite(unit: &FloatingUnit, number: &Float) -> bool {
    unit.layout.is_some_and(|layout| layout.is_infinite(number))
}

/// As few digits as tell it from every double, or else all of them.
fn value(unit: &FloatingUnit, number: &Float) -> String {
    const DOUBLE_BITS: u64 = 53;
    let exact = number.in_decimal();
    let double: f64 = exact.parse().unwrap_or(f64::NAN);
    let is_a_double = number.digits.bits() - number.digits.trailing_zeros().unwrap_or(0) <= DOUBLE_BITS
        && (double.is_normal() || unit.layout.is_some_and(|layout| layout.is_subnormal(number)) && double != 0.0);
    match double.abs() {
        _ if !is_a_double => in_figures(&exact),
        1e-6..1e16 => double.to_string(),
        _ => format!("{double:e}"),
    }
}

/// A decimal that may be very long, cut to more figures than any register has.
fn in_figures(exact: &str) -> String {
    const FIGURES: usize = 24;
    if exact.len() <= FIGURES {
        return exact.to_owned();
    }
    let (sign, unsigned) = exact.split_at(usize::from(exact.starts_with('-')));
    let digits = unsigned.replace('.', "");
    let figures = digits.trim_start_matches('0');
    let exponent = unsigned.find('.').unwrap_or(unsigned.len()) as i64 - 1 - (digits.len() - figures.len()) as i64;
    if (-6..16).contains(&exponent) {
        return exact[..exact.len().min(exact.len() - figures.len() + FIGURES)].to_owned();
    }
    let (first, rest) = figures[..figures.len().min(FIGURES)].split_at(1);
    format!("{sign}{first}.{:0<1}e{exponent}", rest.trim_end_matches('0'))
}

/// A step is drawn with one count of places before the gap.
struct Pen<'a> {
    unit: &'a FloatingUnit,
    places: u32,
}

impl Pen<'_> {
    fn digit(&self) -> &'static str {
        if self.unit.format.radix() == 2 { "bit" } else { "digit" }
    }

    fn row(&self, number: &Float) -> String {
        let beyond = if self.places > LONG_FRACTION { FEW_BEYOND } else { SHOWN_BEYOND };
        let digits = number.digits.to_str_radix(number.radix).to_uppercase();
        let digits = "0".repeat((number.places as usize + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - number.places as usize);
        let (kept, rest) = fraction.split_at(fraction.len().min(self.places as usize));
        let rest = if number.goes_on { rest } else { rest.trim_end_matches('0') };
        let rest =
            if rest.len() > beyond || number.goes_on { format!("{rest:.beyond$}\u{2026}") } else { rest.to_owned() };
        let whole = format!("{}{whole}", if number.minus { "-" } else { "" });
        let (places, room) = (self.places as usize, beyond + 1);
        let power = format!("\u{d7} {}^{}", number.radix, number.exponent);
        let line = format!("{whole:>6}.{kept:0<places$} {rest:room$} {power}\n");
        if page::fits(&line, page::width()) { line } else { format!("{whole}.{kept:0<places$} {rest} {power}\n") }
    }

    fn rows(&self, rows: &[Float; 2]) -> String {
        self.row(&rows[0]) + &self.row(&rows[1])
    }

    fn stage(&self, worked: Worked, stage: &Stage) -> Worked {
        let digit = self.digit();
        match stage {
            Stage::Converted(number) => {
                worked.say(format!("Write it in base {}, normalised:", number.radix)).lines(&self.row(number))
            }
            Stage::Aligned { rows, shifted: None, .. } => {
                worked.say("Align: the exponents are already equal.").lines(&self.rows(rows))
            }
            Stage::Aligned { rows, shifted: Some((which, by)), loses_digits } => {
                let (which, by) = (["first", "second"][*which], counted(by, "place"));
                let guard = match self.unit.format.guard() {
                    None => {
                        format!("Guard {digit}s keep enough of what passes the end to round as the exact sum would.")
                    }
                    Some(0) => format!("There is no guard {digit} to keep what passes the end."),
                    Some(1) => format!("1 guard {digit} keeps the first that passes the end."),
                    Some(guard) => format!("{guard} guard {digit}s keep the first that pass the end."),
                };
                worked
                    .say(format!("Align: shift the {which} right {by}, so that the exponents are equal. {guard}"))
                    .say_if(*loses_digits, &format!("Some {digit}s that are not 0 are lost."))
                    .lines(&self.rows(rows))
            }
            Stage::Added { subtracts: false, result } => worked.say("Add the fractions:").lines(&self.row(result)),
            Stage::Added { subtracts: true, result } => {
                worked.say("The signs differ, so take the smaller fraction from the larger:").lines(&self.row(result))
            }
            Stage::Multiplied { rows, result } => worked
                .lines(&self.rows(rows))
                .say("Multiply the fractions, and add the exponents:")
                .lines(&self.row(result)),
            Stage::Divided { rows, result } => worked
                .lines(&self.rows(rows))
                .say("Divide the fractions, and subtract the exponents:")
                .lines(&self.row(result)),
            Stage::Normalised { by: 0, .. } => worked.say("That is already normalised."),
            Stage::Normalised { by, result } => {
                let (way, change) = if *by > 0 { ("right", "raise") } else { ("left", "lower") };
                let places = counted(by.abs(), "place");
                worked
                    .say(format!("Normalise: shift {way} {places}, and {change} the exponent to match."))
                    .lines(&self.row(result))
            }
            Stage::Subnormal(number) => worked
                .say("The exponent is below the least, so shift right until it is not. Such a number is subnormal.")
                .lines(&self.row(number)),
            Stage::Rounded { way: Way::NoneLost, .. } => worked.say("It fits, so nothing is rounded."),
            Stage::Rounded { way, carries_out, result } => worked
                .say(self.rounding(*way))
                .say_if(*carries_out, "That carries out of the top, so normalise again.")
                .lines(&self.row(result)),
            Stage::Infinite => worked.say("Overflow: the exponent is above the largest."),
        }
    }

    fn rounding(&self, way: Way) -> String {
        let digit = self.digit();
        let (size, action) = match way {
            Way::NoneLost | Way::Chopped => {
                return format!("Round: this format chops, so the {digit}s after the gap are dropped.");
            }
            Way::Down => ("under", "they are dropped"),
            Way::Up => ("over", "add 1 there"),
            Way::TieUp => ("exactly", "add 1 there, as this format does for a tie"),
            Way::TieToEven { is_up: true } => ("exactly", "add 1 there, which makes it even"),
            Way::TieToEven { is_up: false } => ("exactly", "they are dropped, which leaves it even"),
        };
        format!("Round: the {digit}s after the gap are worth {size} half of the last place, so {action}.")
    }
}

pub(crate) fn step(unit: &FloatingUnit, RealStep { task, stages, result }: &RealStep) -> String {
    let (heading, places) = match task {
        Task::Convert(written) => (written.clone(), unit.stored_places()),
        Task::Store => ("Store the register in a word".to_owned(), unit.stored_places()),
        Task::Operate(operator, [left, right]) => {
            let mark = if *operator == Operator::Multiply { "\u{d7}" } else { operator.spelling() };
            (format!("{} {mark} {}", value(unit, left), value(unit, right)), unit.register_places())
        }
    };
    let pen = Pen { unit, places };
    let mut worked = Worked::new(&heading);
    if let (Task::Store, Some(Stage::Rounded { .. })) = (task, stages.first()) {
        worked = worked.say(format!(
            "A word has {} of the register's {} {}s.",
            unit.format.digits(),
            unit.format.register(),
            pen.digit()
        ));
    }
    let reverses = matches!(task, Task::Operate(Operator::Subtract, _)) && !stages.is_empty();
    worked = worked.say_if(reverses, "Subtracting reverses the second sign.");
    worked = stages.iter().fold(worked, |worked, stage| pen.stage(worked, stage));
    let outcome = if matches!(stages.last(), Some(Stage::Infinite)) { infinity(result) } else { value(unit, result) };
    let verb = if matches!(task, Task::Convert(_)) { "It is stored as" } else { "The result is" };
    worked.say(format!("{verb} {outcome}.")).to_string()
}

fn infinity(number: &Float) -> String {
    if number.minus { "-inf" } else { "inf" }.to_owned()
}

pub(crate) fn overflowed(calculation: &RealCalculation) -> bool {
    is_infinite(&calculation.unit, &calculation.answer)
}

/// The value, and the word with its fields.
pub(crate) fn answer(RealCalculation { unit, answer, .. }: &RealCalculation) -> Vec<(&'static str, String)> {
    let mut rows = if is_infinite(unit, answer) {
        vec![("result", infinity(answer))]
    } else {
        vec![("result", value(unit, answer)), ("exactly", answer.in_decimal())]
    };
    rows.extend(unit.layout.into_iter().flat_map(|layout| stored(layout, answer)));
    rows
}

fn stored(layout: Layout, number: &Float) -> [(&'static str, String); 4] {
    let Packed { exponent, fraction, word } = layout.pack(number);
    let (field, bias, notation) = (exponent.to_integer(), layout.bias, layout.notation());
    let is_normal = !(number.is_zero() || layout.is_infinite(number) || layout.is_subnormal(number));
    let of_exponent = match layout.style {
        _ if layout.is_infinite(number) => "all ones, for infinity".to_owned(),
        _ if number.is_zero() => "for zero".to_owned(),
        _ if !is_normal => "for a subnormal number".to_owned(),
        Style::Cdc => {
            let power = number.exponent - CDC_COEFFICIENT_BITS;
            format!("{field} = {power} + {}; the fraction is taken as a whole number", bias - i64::from(power < 0))
        }
        _ => format!("{field} = {} + {bias}", number.exponent),
    };
    let of_sign = match layout.style {
        Style::Cdc if number.minus => " (every bit of the word is then inverted)",
        Style::Microsoft => " (it follows the exponent)",
        _ => "",
    };
    let of_fraction = if is_normal && layout.hides_first_bit() { " (after a 1 that is not stored)" } else { "" };
    [
        ("word", format!("{} ({} {})", columns(&word), notation.name(), word.print(notation))),
        ("sign", format!("{}{of_sign}", u8::from(number.minus))),
        ("exponent", format!("{} ({of_exponent})", columns(&exponent))),
        ("fraction", format!("{}{of_fraction}", columns(&fraction))),
    ]
}
