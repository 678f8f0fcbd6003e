//! Cutting one line into cells.

use std::ops::Range;

use csv_core::{ReadFieldResult, Terminator};

use super::aside::{is_comment, is_index, is_margin};
use super::{fortran, list};

pub(super) const MAX_CELLS: usize = 1 << 21;

/// What parts one cell from the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::sample) enum Separator {
    /// A comma, semicolon, tab or bar, with quotes as in CSV.
    Mark(u8),
    Blanks(Blanks),
    /// The punctuation of a list in a program. With `continues`, `...` at the end of a line is MATLAB's.
    List {
        continues: bool,
    },
    /// Nothing: each field has this many characters.
    Fields(usize),
}

/// Any run of spaces and tabs, and what else goes with that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::sample) struct Blanks {
    /// A no-break space is inside a number, and not between two.
    pub(super) no_break_groups: bool,
    /// So is a single space.
    pub(super) single_spaces_group: bool,
    /// A comma may follow each number, and others be inside it.
    pub(super) commas_follow: bool,
    /// `u=0.25` is a label and a number.
    pub(super) after_equals: bool,
    /// Reals may touch, and each has this many characters after its point.
    pub(super) touching: Option<usize>,
    /// Each line ends with its bytes as text, as in a hex dump.
    pub(super) has_gutter: bool,
}

pub(in crate::sample) enum Split {
    Done,
    /// Another row starts here.
    MoreRows(usize),
    /// A quoted cell goes on into the next line.
    QuoteOpen,
    TooWide,
}

pub(in crate::sample) struct Splitter {
    separator: Separator,
    /// Made at the first quote.
    quoting: Option<Box<csv_core::Reader>>,
    is_in_comment: bool,
    /// R's `[7]`, or a dictionary's `7:`, has been passed over.
    pub(in crate::sample) has_met_index: bool,
    /// A comment at the end of a row has.
    pub(in crate::sample) has_met_comment: bool,
}

impl Splitter {
    pub(in crate::sample) fn new(separator: Separator) -> Self {
        Self { separator, quoting: None, is_in_comment: false, has_met_index: false, has_met_comment: false }
    }

    pub(super) fn is_in_comment(&self) -> bool {
        self.is_in_comment
    }

    /// Adds the cells of `line` from `from` on.
    #[inline]
    pub(in crate::sample) fn split(&mut self, line: &str, from: usize, cells: &mut Vec<Range<usize>>) -> Split {
        match self.separator {
            Separator::Mark(mark) => self.at_marks(line, from, mark, cells),
            Separator::Blanks(blanks) => self.at_blanks(line, from, blanks, cells),
            Separator::List { continues } => {
                let stop = list::split(line, from, continues, &mut self.is_in_comment, cells);
                self.has_met_comment |= stop.has_met_comment;
                self.has_met_index |= stop.has_met_index;
                if cells.len() > MAX_CELLS {
                    Split::TooWide
                } else {
                    stop.next_row.map_or(Split::Done, Split::MoreRows)
                }
            }
            Separator::Fields(width) => match fortran::fields(line, from, width) {
                Some(fields) => {
                    cells.extend(fields);
                    Split::Done
                }
                None => self.at_blanks(line, from, Blanks::default(), cells),
            },
        }
    }

    /// The cells of a line that is only being studied.
    pub(in crate::sample) fn texts<'a>(&mut self, line: &'a str) -> Vec<&'a str> {
        let mut cells = Vec::new();
        self.split(line, 0, &mut cells);
        cells.into_iter().map(|span| &line[span]).collect()
    }

    #[inline]
    fn at_marks(&mut self, line: &str, mut start: usize, mark: u8, cells: &mut Vec<Range<usize>>) -> Split {
        let bytes = line.as_bytes();
        while cells.len() < MAX_CELLS {
            let first = start + bytes[start..].iter().take_while(|&&byte| byte == b' ').count();
            let length = match bytes.get(first) {
                Some(b'"') => self.quoted_length(&bytes[first..]),
                _ => Some(memchr::memchr(mark, &bytes[first..]).unwrap_or(bytes.len() - first)),
            };
            let Some(end) = length.map(|length| first + length) else { return Split::QuoteOpen };
            cells.push(trimmed(line, first..end));
            if end == bytes.len() {
                return Split::Done;
            }
            start = end + 1;
        }
        Split::TooWide
    }

    #[inline]
    fn at_blanks(&mut self, line: &str, mut at: usize, blanks: Blanks, cells: &mut Vec<Range<usize>>) -> Split {
        let line = if blanks.has_gutter { without_gutter(line).unwrap_or(line) } else { line };
        while cells.len() < MAX_CELLS {
            while let Some(length) = blank_at(line, at, blanks) {
                at += length;
            }
            let Some(&first) = line.as_bytes().get(at) else { return Split::Done };
            let is_number = |cell: &Range<usize>| line[cell.clone()].ends_with(|c: char| c.is_ascii_digit());
            if !first.is_ascii_digit() && cells.first().is_some_and(is_number) && is_trailing_comment(&line[at..]) {
                self.has_met_comment = true;
                return Split::Done;
            }
            let quoted = if first == b'"' { self.quoted_length(&line.as_bytes()[at..]) } else { None };
            let word = at..quoted.map_or_else(|| past_percent(line, word_end(line, at, blanks)), |length| at + length);
            at = word.end;
            if first == b'[' && cells.is_empty() && is_index(&line[word.clone()], &line[at..]) {
                self.has_met_index = true;
                continue;
            }
            let comma = usize::from(blanks.commas_follow && line[word.clone()].ends_with(','));
            let cell = trimmed(line, word.start..word.end - comma);
            match blanks.touching.and_then(|tail| fortran::touching_reals(line, cell.clone(), tail)) {
                Some(reals) => cells.extend(reals),
                None if cell.is_empty() && quoted.is_none() => {}
                None => cells.push(cell),
            }
        }
        Split::TooWide
    }

    /// The length of a cell that starts with a quote, unless the quote is still open at the end.
    fn quoted_length(&mut self, bytes: &[u8]) -> Option<usize> {
        let delimiter = if let Separator::Mark(mark) = self.separator { mark } else { b' ' };
        // Lines are ended already, and hold no zero byte.
        let build = || csv_core::ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(0)).build();
        let quoting = self.quoting.get_or_insert_with(|| Box::new(build()));
        quoting.reset();
        let (mut unquoted, mut taken) = ([0; 64], 0);
        while taken < bytes.len() {
            let (result, read, _) = quoting.read_field(&bytes[taken..], &mut unquoted);
            taken += read;
            if let ReadFieldResult::Field { .. } = result {
                return Some(taken - 1);
            }
        }
        let (result, ..) = quoting.read_field(&[delimiter], &mut unquoted);
        matches!(result, ReadFieldResult::Field { .. }).then_some(bytes.len())
    }
}

/// The length of the blank at `at`, if there is one.
#[inline]
fn blank_at(line: &str, at: usize, blanks: Blanks) -> Option<usize> {
    match *line.as_bytes().get(at)? {
        b' ' | b'\t' | b'\x0b' | b'\x0c' => Some(1),
        ..0x80 => None,
        _ => {
            let is_blank = |c: &char| c.is_whitespace() && !blanks.no_break_groups;
            line.get(at..)?.chars().next().filter(is_blank).map(char::len_utf8)
        }
    }
}

#[inline]
fn word_end(line: &str, start: usize, blanks: Blanks) -> usize {
    let bytes = line.as_bytes();
    let mut at = start;
    loop {
        at += bytes[at..].iter().take_while(|&&byte| byte.is_ascii_graphic() && byte != b'=').count();
        let is_digit = |index: usize| bytes.get(index).is_some_and(u8::is_ascii_digit);
        match bytes.get(at) {
            None => return at,
            Some(b'=') if blanks.after_equals => return at + 1,
            Some(b' ') if blanks.single_spaces_group && is_digit(at - 1) && is_digit(at + 1) => {}
            Some(_) if blank_at(line, at, blanks).is_some() => return at,
            Some(_) => {}
        }
        at += 1;
    }
}

/// In `13.2 %` the sign belongs to the number. Before words it starts a comment.
#[inline]
fn past_percent(line: &str, end: usize) -> usize {
    if end == line.len() {
        return end;
    }
    let after = line[end..].strip_prefix([' ', '\u{a0}', '\u{202f}']).and_then(|rest| rest.strip_prefix('%'));
    let is_sign = |after: &&str| after.trim_start().chars().next().is_none_or(|c| c.is_ascii_digit());
    after.filter(is_sign).map_or(end, |after| line.len() - after.len())
}

/// `span` without the blanks, quotes and brackets at its ends.
#[inline]
fn trimmed(line: &str, span: Range<usize>) -> Range<usize> {
    if let [b'0'..=b'9', .., b'0'..=b'9'] | [b'0'..=b'9'] = line.as_bytes()[span.clone()] {
        return span;
    }
    let text = line[span.clone()].trim_matches(is_margin);
    let is_padding = |c: char| is_margin(c) || "\"'[](){}".contains(c);
    let has_words = |text: &str| text.trim_matches(is_padding).contains(['(', ')', '[', ']', '\'', '"']);
    let kept = match text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) if has_words(inner) => inner,
        // R heads a matrix's columns `[,1]`, which is no decimal comma. In `u(i)` the brackets are part of the name.
        None if text.starts_with("[,") || has_words(text) => text,
        _ => text.trim_matches(is_padding),
    };
    let start = kept.as_ptr().addr() - line.as_ptr().addr();
    start..start + kept.len()
}

/// After numbers, a mark with a blank after it starts a comment. `#3` may be a label.
fn is_trailing_comment(rest: &str) -> bool {
    is_comment(rest) && (rest.starts_with('/') || rest.starts_with("# "))
}

/// A line of `hexdump -C`, `xxd` or `od -z`, less the text at its end.
pub(super) fn without_gutter(line: &str) -> Option<&str> {
    let offset = line.bytes().take_while(u8::is_ascii_hexdigit).count();
    let rest = line.get(offset..).filter(|_| offset >= 6)?;
    let length = match rest.as_bytes() {
        [b':', b' ', ..] => rest[2..].find("  ").map(|gap| gap + 2),
        [b' ', .., b'|'] => rest.find("  |"),
        [b' ', .., b'<'] => rest.find("  >"),
        _ => None,
    };
    Some(&line[..offset + length?])
}
