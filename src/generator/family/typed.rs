//! A typed rule, as a family whose one parameter is its text.

use num_bigint::BigUint;

use crate::error::excerpt;
use crate::generator::member::AnyGenerator;
use crate::generator::parameters::{Family, Flag, Parameters, Value};
use crate::generator::rule::Rule;
use crate::text::{joined, named_values};
use crate::word::{Word, with_word};
use crate::{Error, Result};

const RULE: Flag = Flag {
    name: "rule",
    placeholder: "TEXT|@FILE",
    help: "Your own generator in place of GEN, such as 'x ^= x << 7; x ^= x >> 9; x ^= x << 8'",
};

pub(super) const FAMILY: Family = Family {
    names: &["rule"],
    origin: "A rule that was typed in",
    rule: "your own statements",
    takes: "WORD --rule",
    flags: &[RULE],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let size = parameters.word()?;
    let read = |text: &Value| {
        let text = text.text();
        text.strip_prefix('@').map_or_else(|| Rule::parse(&text, &size), |path| Rule::load(path, &size))
    };
    let rule = parameters.required(RULE.name, || "'x = 5 * x + 1'".to_owned(), read)?;
    // The generator's words must make it again where the file is not at hand, and must keep to one line.
    parameters.restate(RULE.name, rule.to_string().as_str().into());
    if !parameters.has("seed") {
        rule.check_needs_no_seed()?;
    }
    let ones = vec![1u8; rule.variables().count()];
    let seed = parameters.or_default("seed", written_seed(&rule, &ones), |seed| read_seed(&rule, seed))?;
    if parameters.latest().is_some_and(|seed| matches!(seed, Value::Numbers(_))) {
        parameters.restate("seed", written_seed(&rule, &seed));
    }
    with_word!(&size, |zero| rule
        .seeded(seed.iter().map(|value| zero.with_integer(value)).collect())
        .map(AnyGenerator::of))
}

fn written_seed(rule: &Rule, values: &[impl std::fmt::Display]) -> Value {
    Value::Written(match values {
        [only] => only.to_string(),
        _ => named_values(rule.variables(), values),
    })
}

/// A value for each variable, in their order.
fn read_seed(rule: &Rule, seed: &Value) -> Result<Vec<BigUint>> {
    let names: Vec<&str> = rule.variables().collect();
    let read = |value: &Value| value.fitting(rule.size());
    let example = excerpt(&named_values(&names, 1..));
    if matches!(seed, Value::Numbers(numbers) if numbers.len() == names.len()) {
        return seed.list(read);
    }
    let text = seed.text();
    if !text.contains('=') {
        if names.len() == 1 {
            return Ok(vec![read(seed)?]);
        }
        rule.check_needs_no_seed()?;
        let cause = format!("the state is {}, so each value needs its name", excerpt(&joined(&names, ", ")));
        return Err(Error::input(cause, format!("write --seed {example}")));
    }
    let mut values = vec![None; names.len()];
    for item in text.split(',') {
        let unnamed = || Error::input(format!("`{}` has no name", excerpt(item)), format!("write --seed {example}"));
        let (name, value) = item.split_once('=').ok_or_else(unnamed)?;
        let name = name.trim();
        let Some(place) = names.iter().position(|known| *known == name) else {
            let cause = format!("`{}` is not in the rule's state", excerpt(name));
            return Err(Error::input(
                cause,
                format!("give the variables that it reads before it assigns them: {example}"),
            ));
        };
        if values[place].replace(read(&value.trim().into()).map_err(|error| error.about(name))?).is_some() {
            return Err(Error::input(format!("`{}` is given twice", excerpt(name)), "give each variable once"));
        }
    }
    let given = |(value, name): (Option<BigUint>, &&str)| {
        let name = excerpt(name);
        let cause = format!("`{name}` is read before it is assigned, and has no value");
        value.ok_or_else(|| Error::input(cause, format!("add {name}=1 or another, or check its spelling in the rule")))
    };
    values.into_iter().zip(&names).map(given).collect()
}
