//! Lines of text in any usual encoding, with any usual ending, in memory that does not grow with the file.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Cursor, ErrorKind, Read};

use encoding_rs::{UTF_8, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::Bytes;
use crate::sample::Options;
use crate::{Error, Result, file};

/// This much is read and checked at a time, which stays in the cache.
const BLOCK_BYTES: usize = 1 << 16;
/// In a long file this much text is kept in hand, so that two threads can share it.
const IN_HAND_BYTES: usize = 1 << 21;
/// A longer line is given in pieces, unless a column is wanted from it.
const PIECE_BYTES: usize = 1 << 20;
const MAX_LINE_BYTES: usize = 32 << 20;
/// How much of a file shows its layout.
pub(in crate::sample) const HEAD_LINES: usize = 1100;
const HEAD_BYTES: usize = 1 << 20;
/// Of the lines before a chosen range, this many of the first and of the last may hold its header.
const KEPT_ABOVE: usize = 20;

/// Where a long line may be cut.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cuts {
    Nowhere,
    BetweenNumbers,
    BetweenDigits,
}

pub(in crate::sample) struct Lines {
    name: String,
    bytes: BufReader<Bytes>,
    /// What has been read of a line that has not ended.
    unfinished: Vec<u8>,
    /// Whole lines, and then perhaps a piece of one.
    text: String,
    /// Where the next line starts in `text`, and its number.
    at: usize,
    number: usize,
    last_line: usize,
    cuts: Cuts,
    is_drained: bool,
    has_pieces: bool,
}

/// The start of the lines, to be studied before they are read.
#[derive(Clone)]
pub(in crate::sample) struct Start {
    name: String,
    text: String,
    first_line: usize,
    /// Some of the lines before those that were asked for.
    pub(in crate::sample) above: Vec<(usize, String)>,
    /// Nothing follows.
    pub(in crate::sample) is_whole: bool,
    /// A line was too long to be kept in one piece.
    pub(in crate::sample) has_pieces: bool,
}

impl Start {
    pub(in crate::sample) fn lines(&self) -> Lines {
        Lines::of_text(&self.name, self.text.clone(), self.first_line)
    }

    pub(in crate::sample) fn numbered(&self) -> impl Iterator<Item = (usize, &str)> {
        let mut at = 0;
        let texts = std::iter::from_fn(move || {
            let (line, length) = first_line(self.text.get(at..).filter(|rest| !rest.is_empty())?);
            at += length;
            Some(line)
        });
        (self.first_line..).zip(texts)
    }
}

/// The first line of `text`, and its length with its ending.
#[inline]
fn first_line(text: &str) -> (&str, usize) {
    let Some(end) = memchr::memchr2(b'\n', b'\r', text.as_bytes()) else { return (text, text.len()) };
    let ending = if text.as_bytes()[end..].starts_with(b"\r\n") { 2 } else { 1 };
    (&text[..end], end + ending)
}

impl Lines {
    /// The lines that `options` ask for, and a copy of the first of them.
    pub(in crate::sample) fn open(name: &str, mut bytes: Bytes, options: &Options) -> Result<(Self, Start)> {
        let mut first_bytes = Vec::new();
        bytes.by_ref().take(4).read_to_end(&mut first_bytes).map_err(|error| Error::io("read", name, &error))?;
        let encoding = file::encoding(&first_bytes);
        let mut bytes: Bytes = Box::new(Cursor::new(first_bytes).chain(bytes));
        if encoding != UTF_8 {
            bytes = Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(bytes));
        }
        let cuts = match options.column.as_deref() {
            Some(column) if column != "all" => Cuts::Nowhere,
            _ if options.split.is_some() => Cuts::BetweenDigits,
            _ => Cuts::BetweenNumbers,
        };
        let bytes = BufReader::with_capacity(BLOCK_BYTES, bytes);
        let last_line = options.last_line.unwrap_or(usize::MAX);
        let mut lines = Self { bytes, cuts, last_line, is_drained: false, ..Self::of_text(name, String::new(), 1) };
        let above = lines.skip_to(options.first_line.unwrap_or(1))?;
        let start = lines.start(above)?;
        Ok((lines, start))
    }

    pub(in crate::sample) fn of_text(name: &str, text: String, first_line: usize) -> Self {
        Self {
            name: name.to_owned(),
            bytes: BufReader::with_capacity(0, Box::new(std::io::empty())),
            unfinished: Vec::new(),
            text,
            at: 0,
            number: first_line,
            last_line: usize::MAX,
            cuts: Cuts::Nowhere,
            is_drained: true,
            has_pieces: false,
        }
    }

    pub(in crate::sample) fn name(&self) -> &str {
        &self.name
    }

    /// The next line and its number. The pieces of a long line share its number.
    #[inline]
    pub(in crate::sample) fn next(&mut self) -> Result<Option<(usize, &str)>> {
        if self.number > self.last_line || (self.at == self.text.len() && !self.read_more()?) {
            return Ok(None);
        }
        let (number, (line, length)) = (self.number, first_line(&self.text[self.at..]));
        self.at += length;
        self.number += usize::from(length > line.len());
        Ok(Some((number, line)))
    }

    /// The text that is in hand, the number of its first line, and how many lines are wanted before the last.
    #[inline]
    pub(in crate::sample) fn in_hand(&self) -> (&str, usize, usize) {
        (&self.text[self.at..], self.number, self.last_line.saturating_sub(self.number))
    }

    /// Moves past whole lines that were read from [`Self::in_hand`].
    #[inline]
    pub(in crate::sample) fn pass(&mut self, bytes: usize, lines: usize) {
        self.at += bytes;
        self.number += lines;
    }

    fn skip_to(&mut self, first_line: usize) -> Result<Vec<(usize, String)>> {
        let (mut first, mut latest) = (Vec::new(), VecDeque::new());
        while self.number < first_line {
            let Some((number, line)) = self.next()? else {
                let cause = format!("{} ends before line {first_line}", self.name);
                return Err(Error::input(cause, "give --lines a range that is within it"));
            };
            if line.len() > BLOCK_BYTES || line.trim().is_empty() {
                continue;
            }
            if first.len() < KEPT_ABOVE {
                first.push((number, line.to_owned()));
                continue;
            }
            if latest.len() == KEPT_ABOVE {
                latest.pop_front();
            }
            latest.push_back((number, line.to_owned()));
        }
        first.extend(latest);
        Ok(first)
    }

    fn start(&mut self, above: Vec<(usize, String)>) -> Result<Start> {
        // Comments say little of the layout, so any number of them may come first.
        let (mut length, mut number, mut telling, mut telling_bytes) = (0, self.number, 0, 0);
        let is_whole = loop {
            if number > self.last_line || (self.at + length == self.text.len() && !self.read_more()?) {
                break true;
            }
            if telling >= HEAD_LINES || telling_bytes >= HEAD_BYTES || length >= MAX_LINE_BYTES {
                break false;
            }
            let (line, with_ending) = first_line(&self.text[self.at + length..]);
            if !line.is_empty() && (!line.starts_with(['#', '%', '!']) || line.starts_with("##")) {
                telling += 1;
                telling_bytes += with_ending;
            }
            length += with_ending;
            number += usize::from(with_ending > line.len());
        };
        let text = self.text[self.at..self.at + length].to_owned();
        Ok(Start {
            name: self.name.clone(),
            text,
            first_line: self.number,
            above,
            is_whole,
            has_pieces: self.has_pieces,
        })
    }

    /// Adds at least a line or a piece to `text`, unless the file has ended.
    #[inline(never)]
    fn read_more(&mut self) -> Result<bool> {
        self.text.drain(..std::mem::take(&mut self.at));
        let had = self.text.len();
        // It grows with what has been read, so that a slow pipe is not waited on for far more than is wanted.
        let wanted = had + self.number.saturating_mul(8).min(IN_HAND_BYTES);
        while !self.is_drained && self.text.len() < wanted {
            let known = self.unfinished.len();
            match self.bytes.fill_buf() {
                Ok(block) => self.unfinished.extend_from_slice(block),
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(Error::io("read", &self.name, &error)),
            }
            self.bytes.consume(self.unfinished.len() - known);
            self.is_drained = self.unfinished.len() == known;
            if let Some(zero) = memchr::memchr(0, &self.unfinished[known..]) {
                let fix = "for binary numbers give their type, such as --raw u32";
                return Err(Error::input(format!("{} is not text", self.place_of(known + zero)), fix));
            }
            let ready = if self.is_drained { self.unfinished.len() } else { self.ready(known)? };
            decode(&self.unfinished[..ready], &mut self.text);
            self.unfinished.drain(..ready);
            // The pieces of a long line must come one at a time.
            if ready > 0 && !self.text.ends_with(['\n', '\r']) {
                break;
            }
        }
        Ok(self.text.len() > had)
    }

    /// How many of the unfinished bytes can be given out, when the first `known` of them could not.
    fn ready(&mut self, known: usize) -> Result<usize> {
        // A return at the very end may be the first half of an ending.
        let settled = self.unfinished.strip_suffix(b"\r").unwrap_or(&self.unfinished);
        let fresh = known.saturating_sub(1);
        if let Some(end) = memchr::memrchr2(b'\n', b'\r', &settled[fresh..]) {
            return Ok(fresh + end + 1);
        }
        let may_cut = |pair: &[u8]| match self.cuts {
            Cuts::Nowhere => false,
            Cuts::BetweenNumbers => b" \t,;".contains(&pair[0]) && !b" \t,;".contains(&pair[1]),
            Cuts::BetweenDigits => pair.iter().all(u8::is_ascii_hexdigit) || b" \t,;".contains(&pair[0]),
        };
        if settled.len() > PIECE_BYTES
            && let Some(cut) = settled[fresh..].windows(2).rposition(may_cut)
        {
            self.has_pieces = true;
            return Ok(fresh + cut + 1);
        }
        if settled.len() <= MAX_LINE_BYTES {
            return Ok(0);
        }
        let (what, fix) = match self.cuts {
            Cuts::Nowhere => ("is longer than", "leave out --column, to read along the line"),
            _ => ("has no space or comma in", "to read a run of digits one by one, give --split 1"),
        };
        Err(Error::limit(format!("{} {what} {} MiB", self.place_of(0), MAX_LINE_BYTES >> 20), fix))
    }

    /// The line that one of the unfinished bytes is on.
    fn place_of(&self, offset: usize) -> String {
        let before = [self.text.as_bytes(), &self.unfinished[..offset]];
        let endings: usize = before.iter().map(|bytes| memchr::memchr_iter(b'\n', bytes).count()).sum();
        format!("line {} of {}", self.number + endings, self.name)
    }
}

fn decode(bytes: &[u8], text: &mut String) {
    if let Ok(all) = std::str::from_utf8(bytes) {
        return text.push_str(all);
    }
    // Digits are the same in every code page, so the commonest will do for a line that is not UTF-8.
    for line in bytes.split_inclusive(|byte| b"\n\r".contains(byte)) {
        match std::str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0),
        }
    }
}
