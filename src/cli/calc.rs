//! `wordsize calc`.

use serde_json::{Map, Value, json};

use super::arguments::{FactoringArguments, WordArguments};
use super::console::{Console, Outcome, warn};
use crate::error::excerpt;
use crate::machine::{Machine, Model};
use crate::render::{calc as render, fields, joined};
use crate::teaching::calc::{Answer, Arithmetic, Calculator, Register, ZeroSum};
use crate::teaching::stored::Stored;
use crate::word::{Notation, SignConvention, Word, WordSize};
use crate::{Error, Result};

const EXAMPLES: &str = "Operators: + - * / % ^ << >>. The multiplier is the left operand of *.
With -m the arithmetic is modular, and / multiplies by an inverse. With no word it is exact.
Functions, where m may be left to the word:
  pow(x, n, m)  order(x, m)  phi(m)  factor(m)  inverse(x, m)  gcd(x, m)  lcm(x, m)
  root(m)  isroot(x, m)  crt(r1, m1, r2, m2, ...)

Examples:
  wordsize calc '0b0101 * 0b1001' --bits 4
  wordsize calc '109 * 2357' --digits 4 --shift-and-add
  wordsize calc '32767 + 1' --machine i8086
  wordsize calc '5 - 5' --bits 8 --sign ones-complement
  wordsize calc 'order(23, 10^8+1)'";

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
    /// unsigned, sign-magnitude, ones-complement, twos-complement or tens-complement [default: the machine's, or unsigned]
    #[arg(long, value_name = "CONVENTION")]
    sign: Option<String>,
    /// Multiply by shifting and adding
    #[arg(long)]
    shift_and_add: bool,
    #[command(flatten)]
    factoring: FactoringArguments,
    #[command(flatten)]
    word: WordArguments,
}

fn convention(name: &str, radix: Option<u32>) -> Result<Option<SignConvention>> {
    let suited =
        || SignConvention::ALL.into_iter().filter(|convention| radix.is_some_and(|radix| convention.suits(radix)));
    match suited().find(|convention| convention.name() == name) {
        None if name != "unsigned" => {
            Err(Error::unknown("sign for this word", name, suited().map(SignConvention::name).chain(["unsigned"])))
        }
        found => Ok(found),
    }
}

/// Warns of the first number that looks as if it was meant in another base than ten.
fn warn_of_other_bases(text: &str, size: Option<&WordSize>, machine: Option<&Machine>) {
    if size.is_some_and(|size| size.digits().is_some()) {
        return;
    }
    let octal_machine = machine.is_some_and(|machine| machine.notation() == Notation::Octal);
    for token in text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '.') {
        let digits = token.replace('_', "");
        let fills_word = size.and_then(WordSize::bits) == Some(digits.len() as u32);
        let is_in = |radix: u32| digits.chars().all(|c| c.is_digit(radix)) && digits.trim_start_matches('0').len() > 1;
        let (base, prefix) = if is_in(2) && (digits.starts_with('0') || fills_word) {
            ("binary", "0b")
        } else if is_in(8) && digits.starts_with('0') && octal_machine {
            ("octal", "0o")
        } else {
            continue;
        };
        let token = excerpt(token);
        return warn(format_args!("{token} is read as decimal; for {base}, write {prefix}{token}"));
    }
}

impl Calc {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let (size, machine) = self.word.word()?.map_or((None, None), |word| (Some(word.size), word.machine));
        let size = machine.as_ref().map(|machine| machine.word().clone()).or(size);
        let sign = match &self.sign {
            Some(name) => convention(name, size.as_ref().and_then(|size| size.radix()))?,
            None => machine.as_ref().map(|machine| machine.sign()),
        };
        let text = self.text();
        warn_of_other_bases(&text, size.as_ref(), machine.as_ref());
        let arithmetic = self.arithmetic(size, sign, machine.as_ref())?;
        let calculation = Calculator::new(arithmetic, self.factoring.factoring()?).evaluate(text.trim())?;
        let working: Vec<_> = calculation.steps.iter().map(|step| render::step(step, sign.is_some())).collect();
        let (rows, answer) = match &calculation.answer {
            Answer::Integer(value) => (vec![("result", value.to_string())], fields(&[("result", value.to_string())])),
            Answer::Word(value) => {
                let notation = machine.map_or_else(|| value.word().size().notation(), |machine| machine.notation());
                let stored = Stored::new(value, sign);
                (render::answer(&stored, notation), render::answer_text(&stored, notation))
            }
        };
        let json = || {
            let mut object = Value::Object(Map::from_iter(
                rows.iter().map(|(name, value)| (name.replace('-', "_"), value.as_str().into())),
            ));
            object["overflow"] = calculation.overflowed().into();
            object["working"] = json!(working);
            object
        };
        console.show(json, || joined(working.iter().map(|step| format!("{step}\n")), "") + &answer)
    }

    fn text(&self) -> String {
        let is_call = !self.more.is_empty() && self.expression.chars().all(|c| c.is_alphabetic() || c == '_');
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
                return Register::new(&size, sign, zero_sum, self.shift_and_add).map(Arithmetic::Word);
            }
        };
        if self.shift_and_add {
            warn("--shift-and-add is passed over, as it needs a word: give --bits, --digits or --machine");
        }
        Ok(arithmetic)
    }
}
