//! Standard output for results; standard error for warnings and progress.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::Error;
use crate::period::Progress;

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
    pub(super) out: BufWriter<Stdout>,
}

impl Console {
    pub(super) fn new(json: bool) -> Self {
        Self { json, out: BufWriter::with_capacity(1 << 16, io::stdout()) }
    }

    /// Prints whichever form was asked for.
    pub(super) fn show<J: serde::Serialize, T: Display>(
        &mut self,
        json: impl FnOnce() -> J,
        text: impl FnOnce() -> T,
    ) -> Outcome {
        if self.json {
            serde_json::to_writer_pretty(&mut self.out, &json()).map_err(io::Error::from)?;
            writeln!(self.out)?
        } else {
            write!(self.out, "{}", text())?
        }
        Ok(Verdict::Holds)
    }

    pub(super) fn escaping(&mut self) -> impl Write {
        &mut self.out
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// A line on standard error. There is nowhere to report it if that is closed.
pub(super) fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub(super) fn warn(line: impl Display) {
    tell(&format!("warning: {line}"));
}

/// Shows how a long job is going: a bar on a terminal, and otherwise a line a minute if it will take that long.
pub(super) struct Meter {
    unit: &'static str,
    state: Mutex<Option<Reading>>,
}

struct Reading {
    started: Instant,
    first: u64,
    latest: u64,
    next_line: Duration,
    bar: Option<ProgressBar>,
}

impl Meter {
    const QUIET_AT_FIRST: Duration = Duration::from_secs(2);
    const LONG: Duration = Duration::from_secs(60);

    pub(super) fn new(unit: &'static str) -> Self {
        Self { unit, state: Mutex::new(None) }
    }

    pub(super) fn update(&self, Progress { done, expected }: Progress) {
        let Ok(mut state) = self.state.try_lock() else { return };
        // A count that goes down is the next job.
        state.take_if(|reading| done < reading.latest);
        let fresh = || Reading {
            started: Instant::now(),
            first: done,
            latest: done,
            next_line: Self::QUIET_AT_FIRST,
            bar: None,
        };
        let reading = state.get_or_insert_with(fresh);
        reading.latest = done;
        let elapsed = reading.started.elapsed();
        if elapsed < reading.next_line {
            return;
        }
        let each = elapsed.as_secs_f64() / (done - reading.first).max(1) as f64;
        let left = expected
            .filter(|&all| all >= done)
            .and_then(|all| Duration::try_from_secs_f64(each * (all - done) as f64).ok());
        let message = match expected.zip(left) {
            Some((all, left)) => format!(
                "{:.1}% of {all} {}, about {} left",
                100.0 * done as f64 / all as f64,
                self.unit,
                HumanDuration(left)
            ),
            None => format!("{done} {} so far", self.unit),
        };
        if io::stderr().is_terminal() {
            let style = || {
                ProgressStyle::with_template("[{bar:24}] {msg}").expect("the template is valid").progress_chars("=> ")
            };
            let bar =
                reading.bar.get_or_insert_with(|| ProgressBar::new(expected.unwrap_or(u64::MAX)).with_style(style()));
            bar.set_position(done);
            bar.set_message(message);
            reading.next_line = elapsed + Duration::from_millis(200);
        } else if elapsed + left.unwrap_or(Self::LONG) >= Self::LONG {
            tell(&format!("progress: {message}"));
            reading.next_line = elapsed + Self::LONG;
        }
    }
}

impl Drop for Reading {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
