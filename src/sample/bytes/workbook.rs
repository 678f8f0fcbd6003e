//! Excel's .xlsx files. A sheet is written out as text, so that it is then read as any other table is.

use std::io::{Cursor, Read, Seek};

use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxError};
use tempfile::SpooledTempFile;

use super::Bytes;
use crate::error::excerpt;
use crate::sample::Options;
use crate::text::{joined, quoted};
use crate::{Error, Result};

/// A workbook is held in memory, with all its strings unpacked.
const MAX_BYTES: u64 = 64 << 20;
/// More of a sheet's text than this goes to a temporary file.
const TEXT_IN_MEMORY: usize = 32 << 20;
/// Excel's own limits.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

type Workbook = Xlsx<Cursor<Vec<u8>>>;

/// The chosen sheet as tab-separated text, and which it is.
pub(super) fn open(name: &str, bytes: Bytes, options: &Options) -> Result<(Bytes, String)> {
    let mut packed = Vec::new();
    bytes.take(MAX_BYTES + 1).read_to_end(&mut packed).map_err(|error| Error::io("read", name, &error))?;
    if packed.len() as u64 > MAX_BYTES {
        let cause = format!("{name} is a workbook or zip archive of over {} MiB", MAX_BYTES >> 20);
        return Err(Error::limit(cause, "save the numbers as CSV, which may be of any length"));
    }
    let not_a_workbook = || {
        Error::input(
            format!("{name} is a zip archive, and no .xlsx workbook that can be read"),
            "unpack it; save an .ods file as .xlsx or CSV, and an array of an .npz file as .npy",
        )
    };
    let mut workbook = Xlsx::new(Cursor::new(packed)).map_err(|_| not_a_workbook())?;
    let worksheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let sheets: Vec<String> = worksheets.map(|sheet| sheet.name.clone()).collect();
    if sheets.is_empty() {
        return Err(not_a_workbook());
    }
    if options.raw.is_some() {
        return Err(Error::input(format!("{name} is an .xlsx workbook"), "leave out --raw"));
    }
    let damaged = |error: XlsxError| match error {
        XlsxError::Io(error) => Error::io("unpack", name, &error),
        error => Error::input(format!("{name} is damaged: {}", excerpt(&error.to_string())), "save it again"),
    };
    let sheet = match &options.sheet {
        Some(asked) => named(asked, &sheets)?,
        None => only_filled(name, &sheets, |sheet| is_filled(&mut workbook, sheet).map_err(damaged))?,
    };
    let text = written_out(&mut workbook, sheet).map_err(damaged)?;
    Ok((Box::new(text), format!("sheet `{}`", excerpt(sheet))))
}

fn named<'a>(asked: &str, sheets: &'a [String]) -> Result<&'a str> {
    let by_name = sheets.iter().find(|sheet| sheet.to_lowercase() == asked.to_lowercase());
    let by_number = || sheets.get(asked.parse::<usize>().ok()?.checked_sub(1)?);
    let unknown = || Error::unknown("sheet", asked, sheets.iter().map(String::as_str));
    by_name.or_else(by_number).map(String::as_str).ok_or_else(unknown)
}

fn only_filled<'a>(
    name: &str,
    sheets: &'a [String],
    mut is_filled: impl FnMut(&str) -> Result<bool>,
) -> Result<&'a str> {
    let mut filled = Vec::new();
    for sheet in sheets {
        if is_filled(sheet)? {
            filled.push(sheet.as_str());
        }
    }
    match filled[..] {
        [] => Ok(&sheets[0]),
        [only] => Ok(only),
        _ => {
            let flag = |sheet: &&str| format!("--sheet {}", quoted(sheet));
            let fix = format!("give {}", joined(filled.iter().take(12).map(flag), ", or "));
            Err(Error::input(format!("{} sheets of {name} have something in them", filled.len()), fix))
        }
    }
}

fn is_filled(workbook: &mut Workbook, sheet: &str) -> std::result::Result<bool, XlsxError> {
    let mut cells = workbook.worksheet_cells_reader(sheet)?;
    while let Some(cell) = cells.next_cell()? {
        if *cell.get_value() != DataRef::Empty {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Empty rows are kept, so that a line's number is its row's.
fn written_out(workbook: &mut Workbook, sheet: &str) -> std::result::Result<SpooledTempFile, XlsxError> {
    let mut writer =
        csv::WriterBuilder::new().delimiter(b'\t').flexible(true).from_writer(SpooledTempFile::new(TEXT_IN_MEMORY));
    let mut end_row = |record: &mut csv::ByteRecord| {
        let written = writer.write_byte_record(record).map_err(std::io::Error::from);
        record.clear();
        written
    };
    let (mut cells, mut record, mut current_row) = (workbook.worksheet_cells_reader(sheet)?, csv::ByteRecord::new(), 0);
    while let Some(cell) = cells.next_cell()? {
        let ((row, column), text) = (cell.get_position(), shown(cell.get_value()));
        if text.is_empty() {
            continue;
        }
        if row >= MAX_ROWS || column >= MAX_COLUMNS || (row, column as usize) < (current_row, record.len()) {
            return Err(XlsxError::Unexpected("a cell is out of place"));
        }
        while current_row < row {
            end_row(&mut record)?;
            current_row += 1;
        }
        while record.len() < column as usize {
            record.push_field(b"");
        }
        record.push_field(text.as_bytes());
    }
    end_row(&mut record)?;
    let mut text = writer.into_inner().map_err(csv::IntoInnerError::into_error)?;
    text.rewind()?;
    Ok(text)
}

/// What a cell holds, whatever format it is displayed in.
fn shown(value: &DataRef) -> String {
    /// From here up a double skips integers, and a spreadsheet keeps 15 digits.
    const INEXACT: f64 = (1u64 << 53) as f64;
    let on_one_line = |text: &str| text.replace(char::is_control, " ");
    match value {
        DataRef::Int(integer) => integer.to_string(),
        DataRef::Float(real) if real.abs() >= INEXACT => format!("{real:.14E}"),
        DataRef::Float(real) => real.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => on_one_line(text),
        DataRef::SharedString(text) => on_one_line(text),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(_) => "a date".to_owned(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
