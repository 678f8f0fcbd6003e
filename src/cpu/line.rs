//! One line of assembly text: `[label[:]] [operation [operand, ...]] [; comment]`.

use std::collections::HashSet;

use crate::Error;

/// Every part is a slice of `text`, which is how an error finds its column.
pub(super) struct Line<'a> {
    file: &'a str,
    number: usize,
    pub(super) text: &'a str,
    /// All but the comment.
    pub(super) code: &'a str,
    pub(super) label: Option<&'a str>,
    /// In capitals; empty if there is none.
    pub(super) operation: String,
    pub(super) written: &'a str,
    pub(super) operands: Vec<&'a str>,
}

pub(super) fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
    (word, rest.trim_start())
}

impl<'a> Line<'a> {
    /// `None` for a line that holds only a comment.
    pub(super) fn split(file: &'a str, number: usize, text: &'a str, operations: &HashSet<&str>) -> Option<Self> {
        let code = text.split(';').next().unwrap_or(text).trim();
        let (first, rest) = first_word(code);
        if code.is_empty() || code.starts_with(['*', '#']) || first.eq_ignore_ascii_case("REM") {
            return None;
        }
        let (first_name, second) = (first.to_uppercase(), first_word(rest).0.to_uppercase());
        let defines = matches!(second.as_str(), "EQU" | "SET" | "PARAM");
        let is_known = operations.contains(first_name.as_str());
        // A name that is also an operation is a label only in the first column, with another operation after it.
        let in_margin = !text.starts_with(char::is_whitespace);
        let before_operation = operations.contains(second.as_str());
        let is_prefix = first_name.starts_with("REP") || first_name == "LOCK";
        let is_label = if is_known {
            in_margin && before_operation && !is_prefix && !first_word(rest).1.is_empty()
        } else {
            before_operation || (in_margin && rest.contains(char::is_whitespace) && !rest.contains(", "))
        };
        let (label, rest) = match first.split_once(':') {
            Some((label, _)) => (Some(label), code[label.len() + 1..].trim_start()),
            None if defines || is_label => (Some(first), rest),
            None => (None, code),
        };
        let (written, rest) = first_word(rest);
        Some(Self {
            file,
            number,
            text,
            code,
            label,
            operation: written.to_uppercase(),
            written,
            operands: operands(rest),
        })
    }

    /// Points `error` at a part of this line.
    pub(super) fn blame(&self, part: &str, error: Error) -> Error {
        let start = (part.as_ptr() as usize).wrapping_sub(self.text.as_ptr() as usize);
        let span = if start <= self.text.len() { start..start + part.len() } else { 0..self.text.len() };
        error.on_line(self.file, self.number, self.text, span)
    }
}

/// Splits at the commas that lie outside brackets.
fn operands(text: &str) -> Vec<&str> {
    let mut depth = 0i32;
    let outer_comma = |c: char| {
        depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
        c == ',' && depth == 0
    };
    if text.is_empty() { Vec::new() } else { text.split(outer_comma).map(str::trim).collect() }
}
