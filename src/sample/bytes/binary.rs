//! Numbers that are stored as the machine holds them: raw files, and the body of a NumPy array.

use std::fmt;
use std::io::{BufRead, BufReader, ErrorKind, Read};

use super::Bytes;
use crate::sample::numbers::{Convert, Value};
use crate::sample::{Options, Raw};
use crate::text::counted;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Unsigned,
    Signed,
    Float,
}

/// How one number is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Element {
    pub(super) kind: Kind,
    /// 1, 2, 4 or 8, and at least 4 for a float.
    pub(super) bytes: usize,
    pub(super) big_endian: bool,
}

impl Element {
    pub(super) fn of(raw: Raw, big_endian: bool) -> Self {
        let (kind, bytes) = match raw {
            Raw::U8 => (Kind::Unsigned, 1),
            Raw::U16 => (Kind::Unsigned, 2),
            Raw::U32 => (Kind::Unsigned, 4),
            Raw::U64 => (Kind::Unsigned, 8),
            Raw::F32 => (Kind::Float, 4),
            Raw::F64 => (Kind::Float, 8),
        };
        Self { kind, bytes, big_endian }
    }

    fn bits(self) -> u32 {
        8 * self.bytes as u32
    }

    /// The bits of the number that is stored in `bytes`.
    #[inline]
    pub(super) fn pattern(self, bytes: &[u8]) -> u64 {
        let little_endian = match *bytes {
            [a] => a.into(),
            [a, b] => u16::from_le_bytes([a, b]).into(),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
            _ => bytes.first_chunk().map_or(0, |&eight| u64::from_le_bytes(eight)),
        };
        if self.big_endian { little_endian.swap_bytes() >> (u64::BITS - self.bits()) } else { little_endian }
    }

    #[inline]
    pub(super) fn value(self, pattern: u64) -> Value {
        let unused = u64::BITS - self.bits();
        match self.kind {
            Kind::Float if self.bytes == 4 => Value::Binary(f32::from_bits(pattern as u32).into()),
            Kind::Float => Value::Binary(f64::from_bits(pattern)),
            Kind::Signed if pattern >> (self.bits() - 1) == 1 => {
                Value::Negative(((pattern << unused) as i64 >> unused).unsigned_abs())
            }
            Kind::Signed | Kind::Unsigned => Value::Natural(pattern),
        }
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = match self.kind {
            Kind::Unsigned => 'u',
            Kind::Signed => 'i',
            Kind::Float => 'f',
        };
        write!(f, "{letter}{}{}", self.bits(), if self.big_endian { ", big-endian" } else { "" })
    }
}

/// What an array's header says of its body.
pub(super) struct Array {
    pub(super) elements: u64,
    /// Whether each column is read.
    pub(super) chosen: Vec<bool>,
}

/// Words that are being cut into shorter ones, high-order bits first.
struct Cutter {
    bits: u32,
    held: u128,
    held_bits: u32,
}

pub(in crate::sample) struct Binary {
    name: String,
    reader: BufReader<Bytes>,
    element: Element,
    array: Option<Array>,
    cutter: Option<Cutter>,
    /// The elements that have been read, chosen or not.
    taken: u64,
}

impl Binary {
    pub(super) fn of_raw(name: &str, bytes: Bytes, element: Element, options: &Options) -> Result<Self> {
        let for_text = [
            (options.first_line.or(options.last_line).is_some(), "--lines"),
            (options.thousands.is_some(), "--thousands"),
        ];
        if let Some((_, flag)) = for_text.iter().find(|(is_given, _)| *is_given) {
            return Err(Error::input(format!("{flag} is for text, and {name} is binary"), "leave it out"));
        }
        let cutter = match options.split.map(std::num::NonZero::get) {
            None => None,
            Some(bits @ ..=64) if element.kind != Kind::Float => {
                Some(Cutter { bits: bits as u32, held: 0, held_bits: 0 })
            }
            Some(_) => return Err(Error::input("--split cuts binary integers into at most 64 bits", "leave it out")),
        };
        let reader = BufReader::with_capacity(1 << 16, bytes);
        Ok(Self { name: name.to_owned(), reader, element, array: None, cutter, taken: 0 })
    }

    pub(super) fn of_array(
        name: &str,
        bytes: Bytes,
        element: Element,
        array: Array,
        options: &Options,
    ) -> Result<Self> {
        Ok(Self { array: Some(array), ..Self::of_raw(name, bytes, element, options)? })
    }

    /// The bits of each value, where the file shows them. An array's type is often wider than its values.
    pub(in crate::sample) fn word_bits(&self) -> Option<u32> {
        let is_raw_integer = self.array.is_none() && self.element.kind == Kind::Unsigned;
        self.cutter.as_ref().map(|cutter| cutter.bits).or(is_raw_integer.then(|| self.element.bits()))
    }

    /// How the words were cut, if they were.
    pub(in crate::sample) fn remark(&self, has_ended: bool) -> Option<String> {
        let Cutter { bits, held_bits, .. } = *self.cutter.as_ref()?;
        let left = (has_ended && held_bits > 0).then(|| format!(", and {} left over", counted(held_bits, "bit")));
        Some(format!("each value is {}, high-order first{}", counted(bits, "bit"), left.unwrap_or_default()))
    }

    pub(in crate::sample) fn blame(&self, error: Error) -> Error {
        error.about(format_args!("{}, value {}", self.name, self.taken))
    }

    pub(in crate::sample) fn next(&mut self) -> Result<Option<Value>> {
        loop {
            if let Some(cutter) = self.cutter.as_mut().filter(|cutter| cutter.held_bits >= cutter.bits) {
                cutter.held_bits -= cutter.bits;
                let word = cutter.held >> cutter.held_bits;
                cutter.held -= word << cutter.held_bits;
                return Ok(Some(Value::Natural(word as u64)));
            }
            let Some(pattern) = self.next_chosen()? else { return Ok(None) };
            let Some(cutter) = &mut self.cutter else { return self.finite(self.element.value(pattern)).map(Some) };
            cutter.held = cutter.held << self.element.bits() | u128::from(pattern);
            cutter.held_bits += self.element.bits();
        }
    }

    /// Converts those of the next values that are in hand and that `convert` takes.
    #[inline]
    pub(in crate::sample) fn fill_plain(&mut self, converted: &mut [u64], convert: &impl Convert) -> usize {
        let left = match &self.array {
            _ if self.cutter.is_some() => 0,
            Some(Array { chosen, .. }) if !chosen.iter().all(|&is_chosen| is_chosen) => 0,
            Some(array) => usize::try_from(array.elements - self.taken).unwrap_or(usize::MAX),
            None => usize::MAX,
        };
        let (element, mut filled) = (self.element, 0);
        for (slot, bytes) in converted.iter_mut().zip(self.reader.buffer().chunks_exact(element.bytes)).take(left) {
            let Some(number) = convert(&element.value(element.pattern(bytes))) else { break };
            *slot = number;
            filled += 1;
        }
        self.reader.consume(filled * element.bytes);
        self.taken += filled as u64;
        filled
    }

    fn finite(&self, value: Value) -> Result<Value> {
        match value {
            Value::Binary(real) if !real.is_finite() => {
                let fix =
                    if self.array.is_some() { "remove it from the array" } else { "check --raw and the byte order" };
                Err(self.blame(Error::input(format!("{real} is not a number to test"), fix)))
            }
            value => Ok(value),
        }
    }

    fn next_chosen(&mut self) -> Result<Option<u64>> {
        loop {
            let position = self.taken;
            let pattern = self.next_element()?;
            let is_chosen = |Array { chosen, .. }: &Array| match chosen.len() as u64 {
                1 => true,
                columns => chosen[(position % columns) as usize],
            };
            if pattern.is_none() || self.array.as_ref().is_none_or(is_chosen) {
                return Ok(pattern);
            }
        }
    }

    fn next_element(&mut self) -> Result<Option<u64>> {
        let failed = |error| Error::io("read", &self.name, &error);
        let is_at_end = self.reader.fill_buf().map_err(failed)?.is_empty();
        match self.array.as_ref().map(|array| array.elements == self.taken) {
            None | Some(true) if is_at_end => return Ok(None),
            Some(true) => {
                let cause = format!("{} goes on after its array ends", self.name);
                return Err(Error::input(cause, "save one array to a file"));
            }
            _ => self.taken += 1,
        }
        let mut bytes = [0; 8];
        let bytes = &mut bytes[..self.element.bytes];
        match self.reader.read_exact(bytes) {
            Ok(()) => Ok(Some(self.element.pattern(bytes))),
            Err(error) if error.kind() != ErrorKind::UnexpectedEof => Err(failed(error)),
            Err(_) => {
                let fix = if self.array.is_some() { "save the array again" } else { "check the size given to --raw" };
                Err(self.blame(Error::input("the file ends inside this value", fix)))
            }
        }
    }
}
