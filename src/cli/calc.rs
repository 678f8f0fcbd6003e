//! `wordsize calc`.

use serde_json::{Map, Value, json};

use super::arguments::{FactoringArguments, WordArguments};
use super::bases::warn_of_other_bases;
use super::console::{Console, Outcome, warn};
use crate::machine::{Machine, Model};
use crate::render::calc::{self as render, Style};
use crate::render::{fields, joined, page};
use crate::teaching::calc::real::{self, FloatingUnit, Layout};
use crate::teaching::calc::{Answer, Arithmetic, Calculator, Question, Register, ZeroSum};
use crate::teaching::stored::Stored;
use crate::word::{Notation, RealFormat, SignConvention, Word, WordSize};
use crate::{Error, Result};

const EXAMPLES: &str = "Examples:
  wordsize calc '0101 * 1001' --bits 4 --notation binary
  wordsize calc '0xF0 xor ~0x3C' --bits 8
  wordsize calc '32767 + 1' --machine i8086
  wordsize calc '52 - 79' --digits 3 --sign nines-complement
  wordsize calc '58 + 46' --bcd
  wordsize calc '0.1 + 0.2' --machine ibm704
  wordsize calc 'order(23, 10^8+1)'

Operators, from the tightest:  ^ (power)  ~  * / %  + -  << >>  &  xor  |
With no word the arithmetic is exact, and with -m it is modular.
Functions, where m may be left to the word:
  pow(x, n, m)  order(x, m)  phi(m)  factor(m)  inverse(x, m)  gcd(x, m)
  lcm(x, m)  root(m)  isroot(x, m)  crt(r1, m1, r2, m2, ...)";

/// Word arithmetic and number theory, worked step by step
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Calc {
    /// The expression, in quotes
    #[arg(allow_hyphen_values = true)]
    expression: String,
    /// The rest of it, or a function's arguments: `calc 5 + 3`, `calc order 23 10^8+1`
    #[arg(allow_negative_numbers = true)]
    more: Vec<String>,
    /// unsigned, sign-magnitude, ones-complement, twos-complement, nines-complement or tens-complement
    /// [default: the machine's, or unsigned]
    #[arg(long, value_name = "CONVENTION")]
    sign: Option<String>,
    /// How numbers with no prefix are written; exponents and counts of places are always decimal
    #[arg(long, value_enum, default_value = "decimal")]
    notation: Notation,
    /// Work in this floating point, such as ibm360 or ieee-single [default for fractions: the machine's]
    #[arg(long, value_name = "FORMAT")]
    #[arg(conflicts_with_all = ["sign", "bcd", "shift_and_add", "bits", "digits", "modulus"])]
    real: Option<String>,
    /// Keep each decimal digit in four bits, and show how sums are corrected
    #[arg(long, conflicts_with = "modulus")]
    bcd: bool,
    /// Multiply by shifting and adding, with the multiplier on the left of *
    #[arg(long)]
    shift_and_add: bool,
    #[command(flatten)]
    factoring: FactoringArguments,
    #[command(flatten)]
    word: WordArguments,
}

/// The whole name will do, and so will its first word.
fn convention(name: &str, radix: Option<u32>) -> Result<Option<SignConvention>> {
    let suited =
        || SignConvention::ALL.into_iter().filter(|convention| radix.is_some_and(|radix| convention.suits(radix)));
    let plain = name.to_lowercase().replace('\'', "").replace(' ', "-");
    match suited()
        .find(|convention| [plain.clone(), format!("{plain}-complement")].contains(&convention.name().to_owned()))
    {
        None if name != "unsigned" => {
            Err(Error::unknown("sign for this word", name, suited().map(SignConvention::name).chain(["unsigned"])))
        }
        found => Ok(found),
    }
}

/// A format by its own name, or by that of a machine.
fn named_unit(name: &str) -> Result<FloatingUnit> {
    match RealFormat::named(name) {
        Ok(format) => Ok(FloatingUnit { format, layout: Layout::of(name) }),
        Err(unknown) => unit_of(&Machine::load(name).map_err(|_| unknown)?),
    }
}

fn unit_of(machine: &Machine) -> Result<FloatingUnit> {
    Ok(FloatingUnit { format: machine.require_real()?, layout: machine.real_name().and_then(Layout::of) })
}

/// The digits that a word of BCD has: those of a decimal word, a quarter of a binary one's bits, or enough for `text`.
fn bcd_word(size: Option<WordSize>, text: &str) -> Result<WordSize> {
    let Some(size) = size else {
        let longest = text.split(|c: char| !c.is_ascii_digit()).map(str::len).max().unwrap_or(0);
        return WordSize::decimal(longest as u32 + 1);
    };
    match size.bits() {
        None => Ok(size),
        Some(bits) if bits % 4 == 0 => WordSize::decimal(bits / 4),
        Some(_) => Err(Error::input(format!("{size} are no whole number of BCD digits"), "give --digits")),
    }
}

/// `rows` are the facts of the answer, and `answer` is their text.
fn show(console: &mut Console, working: &[String], rows: &[(&str, String)], answer: &str, overflow: bool) -> Outcome {
    let json = || {
        let facts = rows.iter().map(|(name, value)| (name.replace('-', "_"), value.as_str().into()));
        let mut object = Value::Object(Map::from_iter(facts));
        object["overflow"] = overflow.into();
        object["working"] = json!(working);
        object
    };
    console.show(json, || joined(working.iter().map(|step| format!("{step}\n")), "") + answer)
}

impl Calc {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let (size, machine) = self.word.word()?.map_or((None, None), |word| (Some(word.size), word.machine));
        let size = machine.as_ref().map(|machine| machine.word().clone()).or(size);
        let question = Question::read(self.text().trim(), self.notation)?;
        let unit = match (&self.real, question.first_fraction(), &machine) {
            (Some(name), ..) => named_unit(name)?,
            (None, None, _) => return self.in_integers(question, size, machine.as_ref(), console),
            (None, Some(_), Some(machine)) if self.sign.is_none() && !self.bcd && !self.shift_and_add => {
                unit_of(machine)?
            }
            (None, Some(fraction), _) => {
                let cause = format!("`{}` is not a whole number", crate::error::excerpt(fraction));
                let fix = "for floating point, give only a format, such as --real ieee-double or --machine ibm704";
                return Err(Error::input(cause, fix).into());
            }
        };
        let calculation = real::evaluate(unit, &question)?;
        let working: Vec<_> = calculation.steps.iter().map(|step| render::real::step(&unit, step)).collect();
        let rows = render::real::answer(&calculation);
        // Every digit of the value is shown where it says more than the result does, and has room.
        let is_shown = |(name, value): &&(&str, String)| {
            *name != "exactly" || (*value != rows[0].1 && page::fits(&format!("exactly   {value}"), page::width()))
        };
        let answer = fields(&Vec::from_iter(rows.iter().filter(is_shown).cloned()));
        show(console, &working, &rows, &answer, render::real::overflowed(&calculation))
    }

    fn in_integers(
        &self,
        question: Question,
        size: Option<WordSize>,
        machine: Option<&Machine>,
        console: &mut Console,
    ) -> Outcome {
        let text = self.text();
        // A binary machine's sign and notation are not those of the digits that it codes.
        let machine = machine.filter(|machine| !self.bcd || machine.word().digits().is_some());
        let size = if self.bcd { Some(bcd_word(size, &text)?) } else { size };
        let sign = match &self.sign {
            Some(name) => convention(name, size.as_ref().and_then(|size| size.radix()))?,
            None => machine.map(Machine::sign),
        };
        if self.notation == Notation::Decimal {
            warn_of_other_bases(&text, size.as_ref(), machine);
        }
        if text.contains('^')
            && (self.notation != Notation::Decimal || text.contains(['&', '|', '~']) || text.matches("0b").count() > 1)
        {
            warn("^ is a power here; for exclusive or, write xor");
        }
        let arithmetic = self.arithmetic(size, sign, machine)?;
        let calculation = Calculator::new(arithmetic, self.factoring.factoring()?).evaluate(question)?;
        let style = Style { is_signed: sign.is_some(), own: machine.map(Machine::notation), asked: self.notation };
        let working: Vec<_> = calculation.steps.iter().map(|step| render::step(step, &style)).collect();
        let asked = Some(self.notation).filter(|&notation| notation != Notation::Decimal);
        let (rows, answer) = match &calculation.answer {
            Answer::Integer(value) => {
                let minus = if value.sign() == num_bigint::Sign::Minus { "-" } else { "" };
                let mut rows = vec![("result", value.to_string())];
                rows.extend(
                    asked
                        .map(|notation| (notation.name(), format!("{minus}{}", notation.padded(value.magnitude(), 1)))),
                );
                let answer = fields(&rows);
                (rows, answer)
            }
            Answer::Word(value) => {
                let (stored, size) = (Stored::new(value, sign), value.word().size());
                let notation = asked.filter(|_| size.bits().is_some()).or(style.own).unwrap_or(size.notation());
                let rows = render::answer::rows(&stored, notation, self.bcd);
                let answer = render::answer::text(&stored, &rows);
                (rows, answer)
            }
        };
        show(console, &working, &rows, &answer, calculation.overflowed())
    }

    fn text(&self) -> String {
        let is_name = self.expression.chars().all(|c| c.is_alphabetic() || c == '_');
        let is_hex = self.notation == Notation::Hex && self.expression.chars().all(|c| c.is_ascii_hexdigit());
        let is_call = !self.more.is_empty() && is_name && !is_hex && !self.expression.eq_ignore_ascii_case("not");
        if is_call {
            format!("{}({})", self.expression, self.more.join(", "))
        } else {
            format!("{} {}", self.expression, self.more.join(" "))
        }
    }

    fn arithmetic(
        &self,
        size: Option<WordSize>,
        sign: Option<SignConvention>,
        machine: Option<&Machine>,
    ) -> Result<Arithmetic> {
        let is_modulus = self.word.modulus.is_some() && machine.is_none();
        let arithmetic = match size {
            None => Arithmetic::Exact,
            Some(size) if is_modulus && sign.is_none() => Arithmetic::Modular(size),
            Some(size) => {
                if is_modulus {
                    warn(format_args!("a residue has no sign, so with --sign this is a word of {size}"));
                }
                let is_650 = machine.and_then(Machine::model) == Some(Model::Ibm650);
                let zero_sum = if is_650 { ZeroSum::Plus } else { ZeroSum::FirstSign };
                return Register::new(&size, sign, zero_sum, self.shift_and_add)
                    .map(|register| Arithmetic::Word(register.in_bcd(self.bcd)));
            }
        };
        if self.shift_and_add {
            warn("--shift-and-add is passed over, as it needs a word: give --bits, --digits or --machine");
        }
        Ok(arithmetic)
    }
}
