//! Reading and checking `machine.toml`.

use std::ops::Range;

use serde::Deserialize;
use toml::Spanned;

use super::{Machine, Model, MultiplyCost};
use crate::number::parse_natural;
use crate::word::{Notation, RealFormat, Rounding, SignConvention, WordSize};
use crate::{Error, Result};

const FORMAT: u32 = 1;
/// Parsed TOML can take a hundred times the room of its text.
const MAX_SETTINGS_BYTES: usize = 1 << 20;

/// Read first and alone, so that a newer file is called newer and not malformed.
#[derive(Deserialize)]
struct Version {
    format: Spanned<u32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Description {
    #[serde(rename = "format")]
    _format: u32,
    name: String,
    year: Option<u16>,
    processor: Option<Spanned<Model>>,
    word: WordTable,
    multiply: MultiplyTable,
    real: Option<Spanned<RealTable>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WordTable {
    radix: Spanned<u32>,
    width: Spanned<u32>,
    max_width: Option<Spanned<u32>>,
    sign: Spanned<SignConvention>,
    notation: Option<Notation>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MultiplyTable {
    modulus: Spanned<toml::Value>,
    #[serde(default)]
    cost: MultiplyCost,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RealTable {
    format: Option<String>,
    radix: Option<u32>,
    digits: Option<u32>,
    rounding: Option<Rounding>,
    guard: Option<u32>,
    register: Option<u32>,
}

impl RealTable {
    fn build(&self) -> Result<RealFormat> {
        let format = match (&self.format, self.radix, self.digits, self.rounding) {
            (Some(name), None, None, None) => RealFormat::named(name)?,
            (None, Some(radix), Some(digits), Some(rounding)) => RealFormat::new(radix, digits, rounding)?,
            _ => return Err(Error::input("[real] is incomplete", "give either format, or radix, digits and rounding")),
        };
        let format = self.guard.map_or(Ok(format), |guard| format.with_guard_digits(guard))?;
        self.register.map_or(Ok(format), |register| format.with_register(register))
    }
}

pub(super) fn parse(id: &str, text: &str) -> Result<Machine> {
    let at = |span: Range<usize>| move |error: Error| error.at(id, text, span);
    let malformed = |error: toml::de::Error| {
        let fix = "correct it; `wordsize list machines --show ibm704` prints a file to start from";
        at(error.span().unwrap_or(0..0))(Error::input(error.message(), fix))
    };
    let settings = text.lines().map(str::trim).filter(|line| !line.starts_with('#'));
    if settings.map(str::len).sum::<usize>() > MAX_SETTINGS_BYTES {
        let cause = format!("{id} has over {} MiB besides its comments", MAX_SETTINGS_BYTES >> 20);
        return Err(Error::limit(cause, "check that it is the file you meant"));
    }
    let Version { format } = toml::from_str(text).map_err(malformed)?;
    if *format.get_ref() != FORMAT {
        let fix = format!("this release reads format {FORMAT}; a later one needs a newer wordsize");
        return Err(at(format.span())(Error::input(format!("unknown format {format}"), fix)));
    }
    let Description { name, year, processor, word: table, multiply, real, .. } =
        toml::from_str(text).map_err(malformed)?;

    let radix = *table.radix.get_ref();
    let size = |width: &Spanned<u32>| match radix {
        2 => WordSize::binary(*width.get_ref()).map_err(at(width.span())),
        10 => WordSize::decimal(*width.get_ref()).map_err(at(width.span())),
        _ => Err(at(table.radix.span())(Error::input(format!("a word cannot have radix {radix}"), "use 2 or 10"))),
    };
    let word = size(&table.width)?;
    if let Some(widest) = &table.max_width
        && size(widest)?.width() < word.width()
    {
        return Err(at(widest.span())(Error::input("max_width is less than width", "raise it, or leave it out")));
    }
    let sign = *table.sign.get_ref();
    if !sign.suits(radix) {
        let suited: Vec<_> =
            SignConvention::ALL.iter().filter(|sign| sign.suits(radix)).map(|sign| sign.name()).collect();
        let cause = format!("{} does not suit radix {radix}", sign.name());
        return Err(at(table.sign.span())(Error::input(cause, format!("use {}", suited.join(" or ")))));
    }
    if let Some(model) = processor.as_ref().filter(|model| model.get_ref().home() != id) {
        let home = Machine::named(model.get_ref().home())?;
        if home.word != word || table.max_width.is_some() {
            let cause = format!("that processor has a fixed word of {}", home.word);
            return Err(at(model.span())(Error::input(cause, "give [word] that size, or leave processor out")));
        }
    }
    Ok(Machine {
        id: id.to_owned(),
        name: name.replace(char::is_control, " "),
        year,
        max_width: table.max_width.map(Spanned::into_inner),
        sign,
        notation: table.notation.unwrap_or(if radix == 2 { Notation::Octal } else { Notation::Decimal }),
        low_word: low_word(multiply.modulus.get_ref(), &word).map_err(at(multiply.modulus.span()))?,
        word,
        cost: multiply.cost,
        real_name: real.as_ref().and_then(|real| real.get_ref().format.clone()),
        real: real.map(|real| real.get_ref().build().map_err(at(real.span()))).transpose()?,
        model: processor.map(Spanned::into_inner),
    })
}

fn low_word(modulus: &toml::Value, word: &WordSize) -> Result<WordSize> {
    let low_word =
        WordSize::from_modulus(parse_natural(&modulus.as_str().map_or_else(|| modulus.to_string(), Into::into))?)?;
    if low_word.modulus() > word.modulus() {
        let cause = format!("a word of {word} cannot hold numbers modulo {}", low_word.power());
        return Err(Error::input(cause, format!("use {} or less, or widen the word", word.power())));
    }
    Ok(low_word)
}
