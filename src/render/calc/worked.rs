//! One operation on the page: what was asked, the rows of its working, and sentences about them.

use std::fmt;

use crate::render::hanging;
use crate::render::paper::{Drawing, abridged, columns};
use crate::render::table::Table;
use crate::teaching::Value;
use crate::word::{Notation, SignConvention, Word};

pub(super) struct Worked {
    /// All but the latest sentences.
    text: String,
    sentences: Vec<String>,
}

impl Worked {
    pub(super) fn new(heading: &str) -> Self {
        Self { text: hanging("", heading), sentences: Vec::new() }
    }

    pub(super) fn between([left, right]: &[Value; 2], operator: &str) -> Self {
        Self::new(&format!("{} {operator} {}", number(left), number(right)))
    }

    pub(super) fn say(mut self, sentence: impl Into<String>) -> Self {
        self.sentences.push(sentence.into());
        self
    }

    pub(super) fn say_if(self, applies: bool, sentence: &str) -> Self {
        if applies { self.say(sentence) } else { self }
    }

    /// Lines that go below what has been said so far.
    pub(super) fn lines(self, lines: &str) -> Self {
        Self { text: self.to_string() + lines, sentences: Vec::new() }
    }

    pub(super) fn draw(self, drawing: Option<Drawing>) -> Self {
        match drawing {
            None => self.say("The working is too wide for this page; --json has it."),
            Some(Drawing { text, notation: notation @ (Notation::Octal | Notation::Hex) }) => {
                self.say(format!("In {}:", notation.name())).lines(&text)
            }
            Some(Drawing { text, .. }) => self.lines(&text),
        }
    }

    pub(super) fn table(self, header: &[&str], rows: Vec<Vec<String>>) -> Self {
        if rows.is_empty() {
            return self;
        }
        self.lines(&table(header, rows).to_string())
    }
}

pub(super) fn table(header: &[&str], rows: Vec<Vec<String>>) -> Table {
    Table::new(header).indented().with_rows(abridged(rows, vec!["...".to_owned()]))
}

impl fmt::Display for Worked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        if self.sentences.is_empty() { Ok(()) } else { f.write_str(&hanging("  ", &self.sentences.join(" "))) }
    }
}

/// The value, which for minus zero is `-0`.
pub(super) fn number(value: &Value) -> String {
    format!("{}{}", if value.is_minus() { "-" } else { "" }, value.magnitude().to_integer())
}

/// The minus of a value that keeps it apart from its bits or digits.
pub(super) fn separate_sign(value: &Value) -> &'static str {
    if value.is_minus() && value.convention() == SignConvention::SignMagnitude { "-" } else { "" }
}

pub(super) fn signed_columns(value: &Value) -> String {
    format!("{}{}", separate_sign(value), columns(value.word()))
}
