//! The flags that name a file of numbers, and say what it cannot show of itself.

use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::ops::Bound;
use std::path::{Path, PathBuf};

use super::arguments::GeneratorArguments;
use super::arguments::{count, optional_count, typed};
use super::console::tell;
use super::guess::{is_generator, is_listing};
use super::meter;
use crate::error::excerpt;
use crate::sample::{Options, Raw, Sample, Thousands, range_ends};
use crate::text::quoted;
use crate::word::Notation;
use crate::{Error, Result, file};

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct SampleArguments {
    /// A file of numbers (text, .gz, .npy or .xlsx), or - for standard input
    #[arg(long, value_name = "FILE", help_heading = "File")]
    file: Option<PathBuf>,
    /// A column by name or by number from 1; or several, as u,v or 2-6 or all, to read across each row
    #[arg(long, alias = "columns", value_name = "COLUMN,...", requires = "file", help_heading = "File")]
    column: Vec<String>,
    /// Read only these lines, as 2-60 or 2-
    #[arg(long, value_name = "FIRST-LAST", requires = "file", allow_hyphen_values = true, help_heading = "File")]
    lines: Option<String>,
    /// Cut runs of bits or digits into numbers of this many
    #[arg(long, value_name = "N", requires = "file", help_heading = "File")]
    split: Option<String>,
    /// How integers with no prefix are written [default: decimal, unless the file shows otherwise]
    #[arg(long, value_enum, requires = "file", help_heading = "File")]
    notation: Option<Notation>,
    /// The mark between groups of three digits, where the file leaves it in doubt
    #[arg(long, value_enum, value_name = "MARK", requires = "file", hide_short_help = true, help_heading = "File")]
    thousands: Option<Thousands>,
    /// A workbook's sheet, by name or by number from 1
    #[arg(long, value_name = "SHEET", requires = "file", help_heading = "File")]
    sheet: Option<String>,
    /// Read raw binary values of this type
    #[arg(long, value_enum, value_name = "TYPE", requires = "file", conflicts_with_all = ["column", "notation"], help_heading = "File")]
    raw: Option<Raw>,
    /// Raw values have their high byte first
    #[arg(long, requires = "raw", help_heading = "File")]
    big_endian: bool,
}

impl SampleArguments {
    pub(super) fn is_given(&self) -> bool {
        self.file.is_some()
    }

    /// A file that is named where a generator would be is the sample.
    pub(super) fn adopt_file(&mut self, generator: &mut GeneratorArguments) {
        if self.file.is_none() {
            let is_a_file = |path: &Path| {
                path.is_file()
                    || path.extension().is_some_and(|end| end.to_string_lossy().starts_with(char::is_alphabetic))
            };
            let is_sample = |name: &mut String| !is_generator(name) && !is_listing(name) && is_a_file(Path::new(name));
            self.file = generator.name.take_if(is_sample).map(PathBuf::from);
        }
    }

    /// The flags that were given, as they could be typed again.
    pub(super) fn words(&self) -> Vec<String> {
        let values = [
            ("file", self.file.as_ref().map(|path| path.to_string_lossy().into_owned())),
            ("column", (!self.column.is_empty()).then(|| self.column.join(","))),
            ("lines", self.lines.clone()),
            ("split", self.split.clone()),
            ("notation", self.notation.map(typed)),
            ("thousands", self.thousands.map(typed)),
            ("sheet", self.sheet.clone()),
            ("raw", self.raw.map(typed)),
        ];
        let flags = values.into_iter().filter_map(|(flag, value)| Some(format!("--{flag} {}", quoted(&value?))));
        flags.chain(self.big_endian.then(|| "--big-endian".to_owned())).collect()
    }

    /// The sample, which tells its account when it has been used. `options` has what the command itself knows, and
    /// `is_bounded` says that only a stated number of values will be read.
    pub(super) fn open(&self, options: Options, is_bounded: bool) -> Result<Sample> {
        let missing = || Error::input("there is no file to read", "give --file FILE, or --file - for standard input");
        let path = self.file.as_ref().ok_or_else(missing)?;
        if self.raw.is_some() && !is_bounded && file::is_device(path) {
            let cause = format!("{} is a device, and may never end", file::name(path));
            return Err(Error::limit(cause, "say how many values to test with -n, or save them to a file"));
        }
        if path.as_os_str() == "-" && std::io::stdin().is_terminal() {
            meter::give_up_terminal();
        }
        let sample = Sample::open(path, &self.fill(options)?)?;
        Ok(sample.accounting_to(|account| tell(&format!("note: {account}"))))
    }

    fn fill(&self, mut options: Options) -> Result<Options> {
        if !self.column.is_empty() {
            options = options.column(&self.column.join(","));
        }
        if let Some(lines) = &self.lines {
            options = options.lines(line_range(lines)?);
        }
        let split = optional_count("--split", self.split.as_ref(), 1..=u32::MAX.into())?;
        if let Some(digits) = split.and_then(|digits| NonZeroUsize::new(digits as usize)) {
            options = options.split(digits);
        }
        if let Some(notation) = self.notation {
            options = options.notation(notation);
        }
        if let Some(mark) = self.thousands {
            options = options.thousands(mark);
        }
        if let Some(sheet) = &self.sheet {
            options = options.sheet(sheet);
        }
        if let Some(raw) = self.raw {
            options = options.raw(raw, self.big_endian);
        }
        Ok(options)
    }
}

fn line_range(text: &str) -> Result<(Bound<usize>, Bound<usize>)> {
    let (first, last) = range_ends(text).unwrap_or((text, text));
    let end = |line: &str| match line {
        "" => Ok(Bound::Unbounded),
        _ => count("--lines", line, 1..=usize::MAX as u64).map(|line| Bound::Included(line as usize)),
    };
    match (end(first)?, end(last)?) {
        (Bound::Included(first), Bound::Included(last)) if first > last => {
            let cause = format!("--lines: `{}` ends before it starts", excerpt(text));
            Err(Error::input(cause, "give the first line and then the last, as in 2-60"))
        }
        range => Ok(range),
    }
}
