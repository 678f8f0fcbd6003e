//! Standard output for results; standard error for notes and warnings. Nothing that a terminal would act on gets
//! through to either as text.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};

use serde::Serialize;

use super::meter;
use crate::render::page::{self, Folded};
use crate::text::{escaped, is_unprintable};
use crate::{Error, file};

/// The control characters that lay text out.
const LAYOUT: [char; 2] = ['\n', '\t'];

/// The columns that text for `stream` may fill: those that `COLUMNS` gives, or those of its terminal, or else 80.
pub(super) fn columns(stream: impl IsTerminal) -> usize {
    const USUAL: usize = 80;
    const FEWEST: usize = 40;
    let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok()).filter(|&columns| columns > 0);
    let of_terminal =
        || terminal_size::terminal_size().filter(|_| stream.is_terminal()).map(|(width, _)| width.0.into());
    asked.or_else(of_terminal).unwrap_or(USUAL).clamp(FEWEST, page::UNLIMITED)
}

/// How a command that ran to its end came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Holds,
    Fails,
}

impl From<bool> for Verdict {
    fn from(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }
}

/// Why a command did not.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Refused(#[from] Error),
    #[error(transparent)]
    Output(#[from] io::Error),
}

pub(super) type Outcome = Result<Verdict, Failure>;

pub(super) struct Console {
    pub(super) json: bool,
    /// For what is made of numbers and the product's own words. Anything else goes through [`Self::show`].
    pub(super) out: BufWriter<Stdout>,
}

impl Console {
    pub(super) fn new(json: bool) -> Self {
        let stdout = if io::stdout().is_terminal() {
            Stdout::Terminal
        } else if file::is_stdout_a_file() {
            Stdout::File
        } else {
            Stdout::Pipe
        };
        if !json {
            page::set_width(columns(io::stdout()));
        }
        Self { json, out: BufWriter::with_capacity(1 << 16, stdout) }
    }

    /// Prints whichever form was asked for, with text folded to the page.
    pub(super) fn show<J: Serialize, T: Display>(
        &mut self,
        json: impl FnOnce() -> J,
        text: impl FnOnce() -> T,
    ) -> Outcome {
        self.show_as_it_is(json, || Folded(text()))
    }

    /// The same for the text of a file, which a program will read.
    pub(super) fn show_as_it_is<J: Serialize, T: Display>(
        &mut self,
        json: impl FnOnce() -> J,
        text: impl FnOnce() -> T,
    ) -> Outcome {
        if self.json {
            serde_json::to_writer_pretty(self.escaping(), &json()).map_err(io::Error::from)?;
            writeln!(self.out)?
        } else {
            write!(self.escaping(), "{}", text())?
        }
        Ok(Verdict::Holds)
    }

    /// Standard output, for text that may have some of a file or its name in it.
    pub(super) fn escaping(&mut self) -> impl Write {
        Escaping { out: &mut self.out, is_json: self.json }
    }

    /// Whether results go where nobody is watching them arrive.
    pub(super) fn is_to_file(&self) -> bool {
        *self.out.get_ref() == Stdout::File
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        meter::give_up_terminal();
        self.out.flush()
    }
}

/// Where standard output leads, which decides whether a bar of progress would get in its way.
#[derive(PartialEq, Eq)]
pub(super) enum Stdout {
    Terminal,
    File,
    Pipe,
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Terminal => return meter::making_way(|| io::stdout().write(bytes)),
            // The program at the other end may now write to the terminal.
            Self::Pipe => meter::give_up_terminal(),
            Self::File => {}
        }
        io::stdout().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

/// Each write must be of whole characters, as those of `write!` and of serde are.
struct Escaping<W> {
    out: W,
    is_json: bool,
}

impl<W: Write> Write for Escaping<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
            return self.out.write(bytes);
        }
        for c in String::from_utf8_lossy(bytes).chars() {
            match (is_unprintable(c) && !LAYOUT.contains(&c), self.is_json) {
                (false, _) => write!(self.out, "{c}")?,
                (true, true) => write!(self.out, "\\u{:04x}", u32::from(c))?,
                (true, false) => write!(self.out, "{}", c.escape_default())?,
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// A line on standard error. There is nowhere to report it if that is closed.
pub(super) fn tell(line: &str) {
    let lines = page::folded(&escaped(line, &LAYOUT), columns(io::stderr()));
    let _ = meter::making_way(|| writeln!(io::stderr(), "{lines}"));
}

pub(super) fn warn(line: impl Display) {
    tell(&format!("warning: {line}"));
}
