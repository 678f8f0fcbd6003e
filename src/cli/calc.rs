//! `wordsize calc`.

use serde_json::{Map, Value, json};

use super::arguments::{FactoringArguments, WordArguments};
use super::console::{Console, Outcome};
use crate::render::{fields, joined, working as render};
use crate::word::SignConvention;
use crate::working::Step;
use crate::working::calc::{Answer, Calculator};
use crate::{Error, Result};

const EXAMPLES: &str = "Operators: + - * / % ^ << >>. The multiplier is the left operand of *.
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

impl Calc {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let (size, machine) = self.word.word()?.map_or((None, None), |word| (Some(word.size), word.machine));
        let size = machine.as_ref().map(|machine| machine.word().clone()).or(size);
        let sign = match &self.sign {
            Some(name) => convention(name, size.as_ref().and_then(|size| size.radix()))?,
            None => machine.as_ref().map(|machine| machine.sign()),
        };
        let calculator = Calculator {
            size,
            sign,
            by_shifting: self.shift_and_add,
            factoring: self.factoring.factoring()?,
            steps: Default::default(),
        };
        let is_call = !self.more.is_empty() && self.expression.chars().all(|c| c.is_alphabetic() || c == '_');
        let text = if is_call {
            format!("{}({})", self.expression, self.more.join(", "))
        } else {
            format!("{} {}", self.expression, self.more.join(" "))
        };
        let (answer, steps) = (calculator.evaluate(text.trim())?, calculator.steps.take());
        let working: Vec<_> = steps.iter().map(|step| render::step(step, sign.is_some())).collect();
        let (rows, text) = match answer {
            Answer::Integer(value) => (vec![("result", value.to_string())], fields(&[("result", value.to_string())])),
            Answer::Word(value) => {
                let notation = machine
                    .map_or_else(|| crate::word::Word::size(value.word()).notation(), |machine| machine.notation());
                (render::answer(&value, notation), render::answer_text(&value, notation))
            }
        };
        let json = || {
            let mut object = Value::Object(Map::from_iter(
                rows.iter().map(|(name, value)| (name.replace('-', "_"), value.as_str().into())),
            ));
            object["overflow"] = steps.iter().any(|step| matches!(step, Step::Sum { overflow: true, .. })).into();
            object["working"] = json!(working);
            object
        };
        console.show(json, || joined(working.iter().map(|step| format!("{step}\n")), "") + &text)
    }
}
