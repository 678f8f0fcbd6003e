//! A rule's text as numbers, names and signs.

use std::ops::Range;

use num_bigint::BigInt;

use crate::circuit::Operator;
use crate::error::excerpt;
use crate::number::parse_integer;
use crate::word::WordSize;
use crate::{Error, Result};

/// Longer ones come first, so that `<<=` is not read as `<`.
#[rustfmt::skip]
const SIGNS: [&str; 45] = [
    ">>>=", ">>>", "**=", "<<=", ">>=",
    "**", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "++", "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=",
    "+", "-", "*", "/", "%", "&", "|", "^", "~", "!", "<", ">", "=", "?", ":", ";", ",", "(", ")", "{", "}",
];

/// What a printed page has in place of a keyboard's signs.
const TYPESET: [(char, &str); 4] = [('\u{2212}', "-"), ('\u{d7}', "*"), ('\u{b7}', "*"), ('\u{2295}', "^")];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number(BigInt),
    Name,
    Sign(&'static str),
    /// The end of a line that ends a statement.
    Line,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Range<usize>,
}

/// A rule's text, with what messages call it.
#[derive(Clone, Debug)]
pub(super) struct Source {
    pub(super) name: String,
    pub(super) text: String,
}

impl Source {
    pub(super) fn blame(&self, span: &Range<usize>, error: Error) -> Error {
        error.at(&self.name, &self.text, span.clone())
    }

    pub(super) fn refuse(&self, span: &Range<usize>, cause: impl Into<String>, fix: impl Into<String>) -> Error {
        self.blame(span, Error::input(cause, fix))
    }

    pub(super) fn of(&self, token: &Token) -> &str {
        &self.text[token.span.clone()]
    }

    /// The tokens, which end with [`Kind::End`].
    pub(super) fn tokens(&self, size: &WordSize) -> Result<Vec<Token>> {
        let mut tokens = Vec::new();
        let mut start = 0;
        while start < self.text.len() {
            let (kind, length) = self.next(start, size)?;
            tokens.extend(kind.map(|kind| Token { kind, span: start..start + length }));
            start += length;
        }
        let mut tokens = self.without_idle_lines(tokens);
        let end = tokens.last().map_or(0, |last| last.span.end);
        tokens.push(Token { kind: Kind::End, span: end..end });
        Ok(tokens)
    }

    /// What starts at `start`, and its length. Spaces and comments are no token.
    fn next(&self, start: usize, size: &WordSize) -> Result<(Option<Kind>, usize)> {
        let rest = &self.text[start..];
        let first = rest.chars().next().unwrap_or(' ');
        let run = |more: fn(char) -> bool| rest.find(|c| !more(c)).unwrap_or(rest.len());
        if first == '\n' {
            return Ok((Some(Kind::Line), 1));
        }
        if first.is_whitespace() || first == '\u{feff}' {
            return Ok((None, first.len_utf8()));
        }
        if rest.starts_with("//") || first == '#' {
            return Ok((None, run(|c| c != '\n')));
        }
        if let Some(inside) = rest.strip_prefix("/*") {
            let unclosed = || self.refuse(&(start..start + 2), "this comment is left open", "close it with `*/`");
            return Ok((None, inside.find("*/").ok_or_else(unclosed)? + "/**/".len()));
        }
        if first.is_ascii_digit() || (first == '.' && rest[1..].starts_with(|c: char| c.is_ascii_digit())) {
            let length = run(|c| c.is_ascii_alphanumeric() || c == '_' || c == '.');
            let value = number(&rest[..length], size).map_err(|error| self.blame(&(start..start + length), error))?;
            return Ok((Some(Kind::Number(value)), length));
        }
        if first.is_ascii_alphabetic() || first == '_' {
            return Ok((Some(Kind::Name), run(|c| c.is_ascii_alphanumeric() || c == '_')));
        }
        if let Some(sign) = SIGNS.into_iter().find(|sign| rest.starts_with(sign)) {
            return Ok((Some(Kind::Sign(sign)), sign.len()));
        }
        if let Some((typeset, sign)) = TYPESET.into_iter().find(|(typeset, _)| *typeset == first) {
            return Ok((Some(Kind::Sign(sign)), typeset.len_utf8()));
        }
        let cause = format!("`{}` has no meaning in a rule", excerpt(&first.to_string()));
        Err(self.refuse(&(start..start + first.len_utf8()), cause, in_place_of(first)))
    }

    /// Drops each end of a line that ends no statement: inside brackets, next to an operator, or after a condition.
    fn without_idle_lines(&self, tokens: Vec<Token>) -> Vec<Token> {
        let mut kept: Vec<Token> = Vec::new();
        // For each bracket that is open, whether it holds the condition of an `if`.
        let mut open = Vec::new();
        let mut can_end = false;
        let mut pending = None;
        for token in tokens {
            if token.kind == Kind::Line {
                pending = pending.or((can_end && open.is_empty()).then_some(token));
                continue;
            }
            let carries_on = |sign: &str| {
                Operator::spelt(sign).is_some() || sign.ends_with('=') || ["?", ":", "&&", "||", ";"].contains(&sign)
            };
            let is_continued = matches!(token.kind, Kind::Sign(sign) if carries_on(sign));
            kept.extend(pending.take().filter(|_| !is_continued));
            can_end = match token.kind {
                Kind::Sign("(") => {
                    open.push(kept.last().is_some_and(|before| self.of(before) == "if"));
                    false
                }
                Kind::Sign(")") => open.pop() != Some(true),
                Kind::Sign(sign) => ["++", "--"].contains(&sign),
                _ => self.of(&token) != "else",
            };
            kept.push(token);
        }
        kept
    }

    /// Some tokens on one line, spaced as they were written and with no comments.
    pub(super) fn written(&self, tokens: &[Token]) -> String {
        let mut line = String::new();
        let mut end = None;
        for token in tokens.iter().filter(|token| token.kind != Kind::End) {
            if token.kind == Kind::Line {
                line.push(';');
                end = Some(token.span.start);
                continue;
            }
            if end.is_some_and(|end| end < token.span.start) {
                line.push(' ');
            }
            line.push_str(self.of(token));
            end = Some(token.span.end);
        }
        line
    }
}

/// C's `u` and `L` after a number say nothing here, where every number is exact.
fn number(text: &str, size: &WordSize) -> Result<BigInt> {
    let digits = text.trim_end_matches(['u', 'U', 'l', 'L']);
    if let Some(octal) = digits.strip_prefix('0').filter(|_| size.bits().is_some())
        && let Some(value) = BigInt::parse_bytes(octal.as_bytes(), 8).filter(|value| *value >= 8.into())
    {
        let [octal, value] = [octal.trim_start_matches('0'), &value.to_string()].map(excerpt);
        let cause = format!("`{}` would be {value} in C, which reads it as octal", excerpt(text));
        return Err(Error::input(cause, format!("write 0o{octal} for octal, or {octal} for decimal")));
    }
    parse_integer(digits).map_err(|error| {
        if error.kind() == crate::ErrorKind::Limit {
            return error;
        }
        let fix = if digits.contains('.') {
            "a rule works in whole numbers: on --digits 9, write 0.236067977 as 236067977"
        } else {
            "write a number such as 69069, 0xB400, 0b101 or 1e9, and a product with `*`, as in 5 * x"
        };
        Error::input(format!("`{}` is not a whole number", excerpt(text)), fix)
    })
}

fn in_place_of(character: char) -> &'static str {
    match character {
        '[' | ']' => "a rule has no arrays: give each word a name, such as s0 and s1, and use round brackets",
        '\'' | '\u{2032}' => "write the next value of x as `x = ...`",
        '$' => "write a hexadecimal number as 0xB400, and a variable with no `$`",
        '.' => "give each variable a plain name, such as state",
        _ => "take it out; a rule has names, whole numbers and C's operators",
    }
}
