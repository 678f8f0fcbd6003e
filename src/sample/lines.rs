//! Lines of text in any usual encoding, with any usual ending.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::ops::Range;

use encoding_rs::UTF_8;
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::{Error, Result, file};

const MAX_LINE_BYTES: usize = 32 << 20;
/// How much of a file shows its layout.
const HEAD_LINES: usize = 1100;
const HEAD_BYTES: usize = 1 << 20;

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub(super) number: usize,
    pub(super) text: String,
}

impl Line {
    /// Empty, a comment, or only separators and brackets.
    pub(super) fn is_blank(&self) -> bool {
        let text = self.text.trim_start_matches(|c: char| c.is_whitespace() || ",;\"[](){}\u{feff}\u{1a}".contains(c));
        // A spreadsheet's #N/A is a missing value, and no comment.
        let spreadsheet_error =
            || ["#N/A", "#NUM!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?"].iter().any(|e| text.starts_with(e));
        text.is_empty() || (text.starts_with(['#', '%', '!']) && !spreadsheet_error()) || text.starts_with("//")
    }

    pub(super) fn blame(&self, name: &str, span: Range<usize>, error: Error) -> Error {
        error.on_line(name, self.number, &self.text, span)
    }

    pub(super) fn blame_all(&self, name: &str, error: Error) -> Error {
        self.blame(name, 0..self.text.len(), error)
    }
}

pub(super) struct Lines {
    name: String,
    reader: BufReader<Box<dyn Read + Send>>,
    /// Lines that were read ahead.
    head: VecDeque<Line>,
    count: usize,
    after_return: bool,
}

impl Lines {
    pub(super) fn new(name: &str, mut reader: Box<dyn Read + Send>) -> Result<Self> {
        let mut start = Vec::new();
        reader.by_ref().take(4).read_to_end(&mut start).map_err(|error| Error::io("read", name, &error))?;
        let encoding = Some(file::encoding(&start)).filter(|encoding| *encoding != UTF_8);
        let decoded = DecodeReaderBytesBuilder::new().encoding(encoding).build(Cursor::new(start).chain(reader));
        let reader = BufReader::with_capacity(1 << 16, Box::new(decoded) as Box<dyn Read + Send>);
        Ok(Self { name: name.to_owned(), reader, head: VecDeque::new(), count: 0, after_return: false })
    }

    /// The first lines that are not blank. They will be read again.
    pub(super) fn head(&mut self) -> Result<Vec<&Line>> {
        let (mut line, mut bytes) = (Line::default(), 0);
        while self.head.len() < HEAD_LINES && bytes < HEAD_BYTES && self.read_fresh(&mut line)? {
            if !line.is_blank() {
                bytes += line.text.len();
                self.head.push_back(std::mem::take(&mut line));
            }
        }
        Ok(self.head.iter().collect())
    }

    /// False at the end of the file.
    pub(super) fn read(&mut self, line: &mut Line) -> Result<bool> {
        match self.head.pop_front() {
            Some(ahead) => *line = ahead,
            None => return self.read_fresh(line),
        }
        Ok(true)
    }

    fn read_fresh(&mut self, line: &mut Line) -> Result<bool> {
        let mut bytes = std::mem::take(&mut line.text).into_bytes();
        bytes.clear();
        loop {
            let buffer = self.reader.fill_buf().map_err(|error| Error::io("read", &self.name, &error))?;
            let second_half = usize::from(std::mem::take(&mut self.after_return) && buffer.first() == Some(&b'\n'));
            if buffer.is_empty() {
                if bytes.is_empty() {
                    return Ok(false);
                }
                break;
            }
            let rest = &buffer[second_half..];
            let end = rest.iter().position(|byte| matches!(byte, b'\n' | b'\r' | 0));
            let (ending, length) = (end.map(|end| rest[end]), end.unwrap_or(rest.len()));
            bytes.extend_from_slice(&rest[..length]);
            self.reader.consume(second_half + length + usize::from(end.is_some()));
            let place = || format!("line {} of {}", self.count + 1, self.name);
            if ending == Some(0) {
                let fix = "for binary numbers give --raw u32 or the like; save a spreadsheet as CSV";
                return Err(Error::input(format!("{} is not text", place()), fix));
            }
            if bytes.len() > MAX_LINE_BYTES {
                let cause = format!("{} is longer than {} MiB", place(), MAX_LINE_BYTES >> 20);
                return Err(Error::limit(cause, "put fewer numbers on each line"));
            }
            if ending.is_some() {
                self.after_return = ending == Some(b'\r');
                break;
            }
        }
        self.count += 1;
        // Numbers are the same in every code page, so an odd byte can only be in a title or a name.
        let text = String::from_utf8(bytes)
            .unwrap_or_else(|odd| encoding_rs::WINDOWS_1252.decode(odd.as_bytes()).0.into_owned());
        *line = Line { number: self.count, text };
        Ok(true)
    }
}
