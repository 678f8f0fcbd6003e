//! Shows how the long jobs are going: a bar on a terminal, and elsewhere a line a minute for any that takes that long.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::progress::{self, Posting};

const TICK: Duration = Duration::from_millis(200);
/// Nothing is shown this soon after the start, or after anything else was written to the terminal.
const QUIET: Duration = Duration::from_millis(1500);
/// A job's pace is not judged in less time than this.
const SETTLING: Duration = Duration::from_millis(500);
const LONG: Duration = Duration::from_secs(60);
/// A job's last report may fall just short of its end.
const ALL_BUT_DONE: f64 = 0.9995;
const BAR_STEPS: u64 = 1000;

static SCREEN: Mutex<Screen> = Mutex::new(Screen { bar: None, last_written: None, is_given_up: false });

struct Screen {
    bar: Option<ProgressBar>,
    last_written: Option<Instant>,
    /// Something else has the terminal from now on.
    is_given_up: bool,
}

fn screen() -> MutexGuard<'static, Screen> {
    SCREEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes any bar down while `write` writes to the terminal.
pub(super) fn making_way<T>(write: impl FnOnce() -> T) -> T {
    let mut screen = screen();
    screen.bar.take().iter().for_each(ProgressBar::finish_and_clear);
    screen.last_written = Some(Instant::now());
    write()
}

/// Shows no more bars, as the panel, a pager or the user's typing needs the terminal.
pub(super) fn give_up_terminal() {
    screen().is_given_up = true;
    making_way(|| ());
}

/// Watches the jobs from another thread until the program ends.
pub(super) fn start() {
    progress::watch();
    // Progress is a courtesy, so the work goes on without it if there is no thread to be had.
    let _ = std::thread::Builder::new().stack_size(128 << 10).spawn(|| {
        let mut meter = Meter { started: Instant::now(), readings: Vec::new(), last_line: None };
        loop {
            std::thread::sleep(TICK);
            meter.read_board();
            if io::stderr().is_terminal() { meter.draw() } else { meter.log() }
        }
    });
}

struct Meter {
    started: Instant,
    readings: Vec<Reading>,
    last_line: Option<Instant>,
}

/// What has been seen of one job.
struct Reading {
    posting: Arc<Posting>,
    /// When it was first seen to be under way, and its count then. A walk that is resumed does not start from 0.
    first: (Instant, u64),
    /// When its count last changed, and to what.
    latest: (Instant, u64),
}

impl Meter {
    fn read_board(&mut self) {
        let (now, mut known) = (Instant::now(), std::mem::take(&mut self.readings));
        for posting in progress::postings() {
            let done = posting.done();
            // A count that goes down, or leaves 0, is that of a new stretch of work.
            let goes_on =
                |reading: &Reading| Arc::ptr_eq(&reading.posting, &posting) && (1..=done).contains(&reading.latest.1);
            let mut reading = match known.iter().position(goes_on) {
                Some(index) => known.swap_remove(index),
                None => Reading { posting, first: (now, done), latest: (now, done) },
            };
            if done != reading.latest.1 {
                reading.latest = (now, done);
            }
            self.readings.push(reading);
        }
    }

    /// The outermost job that is worth showing, and the innermost if that is another.
    fn shown(&self) -> Vec<&Reading> {
        let mut live = self.readings.iter().filter(|reading| reading.is_live());
        live.next().into_iter().chain(live.next_back()).collect()
    }

    fn draw(&self) {
        let mut screen = screen();
        if screen.is_given_up || screen.last_written.unwrap_or(self.started).elapsed() < QUIET {
            return;
        }
        let shown = self.shown();
        let style = || ProgressStyle::with_template("[{bar:12}] {wide_msg}").expect("the template is valid");
        let bar =
            screen.bar.get_or_insert_with(|| ProgressBar::new(BAR_STEPS).with_style(style().progress_chars("=> ")));
        bar.set_position((shown.first().and_then(|reading| reading.share()).unwrap_or(0.0) * BAR_STEPS as f64) as u64);
        bar.set_message(match shown[..] {
            [] => format!("working, {} so far", HumanDuration(self.started.elapsed())),
            _ => message(&shown),
        });
    }

    fn log(&mut self) {
        let is_due = self.last_line.is_none_or(|last| last.elapsed() >= LONG);
        let shown = self.shown();
        let is_long =
            |reading: &&Reading| reading.posting.started.elapsed() + reading.left().unwrap_or_default() >= LONG;
        if is_due && self.started.elapsed() >= QUIET && shown.iter().any(is_long) {
            let _ = writeln!(io::stderr(), "progress: {}", message(&shown));
            self.last_line = Some(Instant::now());
        }
    }
}

fn message(shown: &[&Reading]) -> String {
    crate::text::joined(shown.iter().map(|reading| reading.message()), "; ")
}

impl Reading {
    fn share(&self) -> Option<f64> {
        self.posting.expected().filter(|&all| all >= self.latest.1).map(|all| self.latest.1 as f64 / all as f64)
    }

    fn is_live(&self) -> bool {
        let is_moving = self.latest.1 > 0 && self.latest.0.elapsed() < QUIET;
        self.posting.started.elapsed() >= SETTLING && self.share().map_or(is_moving, |share| share < ALL_BUT_DONE)
    }

    fn left(&self) -> Option<Duration> {
        if let Some(forecast) = self.posting.forecast {
            return Some(forecast.mul_f64(1.0 - self.share()?));
        }
        let (time, done) = (self.first.0.elapsed(), self.latest.1 - self.first.1);
        let to_do = self.posting.expected()?.checked_sub(self.latest.1).filter(|_| time >= SETTLING)?;
        Duration::try_from_secs_f64(time.as_secs_f64() * to_do as f64 / done as f64).ok()
    }

    fn message(&self) -> String {
        let (unit, done) = (self.posting.unit, self.latest.1);
        let how_far = match self.posting.expected().zip(self.share()) {
            Some((all @ ..1000, _)) => format!("{done} of {all} {unit}"),
            Some((all, share)) => format!("{:.1}% of {all} {unit}", 100.0 * share),
            None => format!("{done} {unit} so far"),
        };
        let hedge = if self.posting.forecast.is_some() { "up to" } else { "about" };
        self.left().map_or(how_far.clone(), |left| format!("{how_far}, {hedge} {} left", HumanDuration(left)))
    }
}
