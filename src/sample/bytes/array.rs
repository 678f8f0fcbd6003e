//! NumPy's .npy files.

use std::io::{Cursor, Read};

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::Bytes;
use super::binary::{Array, Binary, Element, Kind};
use crate::error::excerpt;
use crate::sample::Options;
use crate::sample::layout::labels::{self, Series};
use crate::sample::layout::selection::{Selection, describe, spelt};
use crate::sample::numbers::Number;
use crate::text::joined;
use crate::{Error, Result};

/// An array that is stored by columns is turned round in memory.
const MAX_TURNED_BYTES: u64 = 256 << 20;
/// Wider arrays are read across, with no search for labels.
const MAX_COLUMNS: u64 = 1 << 16;
const STUDIED_ROWS: u64 = 100;
const PLAIN: &str = "save an array of integers, singles or doubles";

/// The numbers, and what they were found to be.
pub(super) fn open(name: &str, start: &[u8], mut bytes: Bytes, options: &Options) -> Result<(Binary, String)> {
    let damaged = |why: &str| Error::input(format!("the .npy header of {name} is damaged: {why}"), "save it again");
    if !is_simple(start) {
        let cause = format!("the .npy header of {name} is damaged, or is not that of an array of plain numbers");
        return Err(Error::input(cause, PLAIN));
    }
    let header = NpyHeader::from_reader(&mut bytes).map_err(|error| damaged(&excerpt(&error.to_string())))?;
    let element = element(name, &header.dtype())?;
    if options.raw.is_some_and(|(raw, big_endian)| Element::of(raw, big_endian) != element) {
        return Err(Error::input(format!("the .npy header of {name} says that it holds {element}"), "leave out --raw"));
    }
    if options.notation.is_some() {
        return Err(Error::input(format!("--notation is for text, and {name} is a .npy array"), "leave it out"));
    }
    let sides: Vec<u64> = header.shape().iter().copied().filter(|&side| side != 1).collect();
    let elements: u64 = sides.iter().product();
    let columns = match sides[..] {
        _ if elements == 0 => return Err(Error::input(format!("the array in {name} is empty"), "check the file")),
        [] | [_] => 1,
        [rows, columns] if header.order() == Order::Fortran => {
            bytes = turned(name, bytes, element, rows, columns)?;
            columns
        }
        [.., columns] if header.order() == Order::C => columns,
        _ => return Err(Error::input(format!("{name} has over two dimensions, in Fortran's order"), "save a.ravel()")),
    };
    let columns = if columns > MAX_COLUMNS { 1 } else { columns };

    let mut first_rows = Vec::new();
    let wanted = (STUDIED_ROWS * columns).min(elements) * element.bytes as u64;
    bytes.by_ref().take(wanted).read_to_end(&mut first_rows).map_err(|error| Error::io("read", name, &error))?;
    let chosen = choose(name, &studied(&first_rows, element, columns as usize), options)?;

    let mut description = format!("a .npy array of {} {element}", joined(header.shape(), " by "));
    if columns > 1 {
        description += &format!(", {}", describe(&chosen, &[]));
    }
    let mut array = Array { elements, chosen: vec![false; columns as usize] };
    chosen.iter().for_each(|&column| array.chosen[column] = true);
    let bytes = Box::new(Cursor::new(first_rows).chain(bytes));
    Ok((Binary::of_array(name, bytes, element, array, options)?, description))
}

/// Whether the header lies within `start`, with few brackets and a shape whose product fits in 64 bits. The parser can
/// take very long over any other, or overflow.
fn is_simple(start: &[u8]) -> bool {
    const MOST_BRACKETS: usize = 8;
    const MOST_DIGITS: usize = 19;
    let header = match *start {
        [_, _, _, _, _, _, 1, _, low, high, ref rest @ ..]
        | [_, _, _, _, _, _, 2 | 3, _, low, high, 0, 0, ref rest @ ..] => {
            rest.get(..u16::from_le_bytes([low, high]).into())
        }
        _ => None,
    };
    header.is_some_and(|header| {
        let brackets = header.iter().filter(|byte| b"([{".contains(byte)).count();
        brackets <= MOST_BRACKETS && header.iter().filter(|byte| byte.is_ascii_digit()).count() <= MOST_DIGITS
    })
}

fn element(name: &str, dtype: &DType) -> Result<Element> {
    let unread = || {
        let cause = format!("the .npy array in {name} is of type {}", excerpt(&dtype.descr()));
        Error::input(cause, PLAIN)
    };
    let DType::Plain(plain) = dtype else { return Err(unread()) };
    let kind = match (plain.type_char(), plain.size_field()) {
        (TypeChar::Uint | TypeChar::Bool, 1 | 2 | 4 | 8) => Kind::Unsigned,
        (TypeChar::Int, 1 | 2 | 4 | 8) => Kind::Signed,
        (TypeChar::Float, 4 | 8) => Kind::Float,
        _ => return Err(unread()),
    };
    Ok(Element { kind, bytes: plain.size_field() as usize, big_endian: plain.endianness() == Endianness::Big })
}

/// The same elements, a row at a time.
fn turned(name: &str, bytes: Bytes, element: Element, rows: u64, columns: u64) -> Result<Bytes> {
    let length = (rows * columns).saturating_mul(element.bytes as u64);
    if length > MAX_TURNED_BYTES {
        let cause = format!("{name} is in Fortran's order, and larger than {} MiB", MAX_TURNED_BYTES >> 20);
        return Err(Error::limit(cause, "save numpy.ascontiguousarray(a), or one column"));
    }
    let mut stored = Vec::new();
    bytes.take(length).read_to_end(&mut stored).map_err(|error| Error::io("read", name, &error))?;
    if (stored.len() as u64) < length {
        return Err(Error::input(format!("{name} ends before its array does"), "save the array again"));
    }
    let mut by_rows = Vec::with_capacity(stored.len());
    for row in 0..rows {
        for column in 0..columns {
            let start = (column * rows + row) as usize * element.bytes;
            by_rows.extend_from_slice(&stored[start..start + element.bytes]);
        }
    }
    Ok(Box::new(Cursor::new(by_rows)))
}

fn studied(first_rows: &[u8], element: Element, columns: usize) -> Vec<Series> {
    let real = |bytes: &[u8]| Number::from(element.value(element.pattern(bytes))).to_f64();
    let series = |column: usize| {
        let values = first_rows.chunks_exact(element.bytes).skip(column).step_by(columns).map(real);
        Series::new(column, values.collect())
    };
    (0..columns).map(series).collect()
}

/// The columns to read, which are in the array's own order.
fn choose(name: &str, columns: &[Series], options: &Options) -> Result<Vec<usize>> {
    let suspects = labels::find(columns);
    let others = |is_left_out: &dyn Fn(&labels::Label) -> bool| -> Vec<usize> {
        let is_kept = |column: &usize| !suspects.iter().any(|label| label.column == *column && is_left_out(label));
        (0..columns.len()).filter(is_kept).collect()
    };
    match options.column.as_deref().map(|asked| Selection::parse(asked, &[], columns.len())).transpose()? {
        Some(Selection::Listed(listed)) if listed.is_sorted() => Ok(listed),
        Some(Selection::Listed(_)) => Err(Error::input("an array is read in its own order", "list the columns in it")),
        Some(Selection::From(first)) => Ok((first..columns.len()).collect()),
        Some(Selection::All) => Ok(others(&|label| label.is_certain)),
        None if suspects.is_empty() => Ok(others(&|_| false)),
        None => Err(Error::input(
            format!("column {} of {name} {}, and may not be of values", suspects[0].column + 1, suspects[0].sign),
            format!(
                "give --column {} to leave it out, or --column {} to read it too",
                spelt(&others(&|_| true), &[]),
                spelt(&others(&|_| false), &[])
            ),
        )),
    }
}
