//! The crate's one error type.

use std::ops::Range;

use crate::text::escaped;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed or makes no sense.
    Input,
    /// The job is well formed, but passes a stated limit.
    Limit,
    /// A check came out false: a certificate was rejected, or two routes disagree.
    Check,
    /// A file could not be read or written.
    Io,
}

/// A failure, with its cause and the fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{cause}; {fix}", .place.as_ref().map(|p| format!("{}:{}:{}: ", p.file, p.line, p.column)).unwrap_or_default())]
pub struct Error {
    kind: ErrorKind,
    cause: String,
    fix: String,
    place: Option<Box<Place>>,
    remedy: Option<Box<Remedy>>,
}

/// A part of a fix that can be carried out with no more thought, so that the command line can show it done.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    /// Any word size will do.
    GiveWord,
    /// Add the flag of this long name.
    GiveFlag { name: String, value: Option<String> },
    /// Correct a misspelt name.
    Rename { typed: String, nearest: String },
}

/// Where in a file an error lies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file's name.
    pub file: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    /// The text of that line, or the part near the fault if it is long.
    pub text: String,
    /// The bytes of `text` that are at fault.
    pub span: Range<usize>,
}

impl Error {
    fn new(kind: ErrorKind, cause: impl Into<String>, fix: impl Into<String>) -> Self {
        Self { kind, cause: cause.into(), fix: fix.into(), place: None, remedy: None }
    }

    pub(crate) fn input(cause: impl Into<String>, fix: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, cause, fix)
    }

    pub(crate) fn limit(cause: impl Into<String>, fix: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, cause, fix)
    }

    /// A fault that was kept for later, as a result.
    pub(crate) fn raise(fault: Option<&Self>) -> Result<()> {
        fault.cloned().map_or(Ok(()), Err)
    }

    pub(crate) fn check(cause: impl Into<String>, fix: impl Into<String>) -> Self {
        Self::new(ErrorKind::Check, cause, fix)
    }

    /// Two of the crate's own routes disagree.
    pub(crate) fn fault(cause: impl Into<String>) -> Self {
        Self::check(cause, "this is a fault in wordsize or in the hardware: please report the command")
    }

    pub(crate) fn io(action: &str, path: impl std::fmt::Display, error: &std::io::Error) -> Self {
        use std::io::ErrorKind::{InvalidData, QuotaExceeded, ReadOnlyFilesystem, StorageFull};
        let (why, fix) = match error.kind() {
            StorageFull => ("the disk is full".to_owned(), "free some space, or write to another disk"),
            QuotaExceeded => ("your share of the disk is full".to_owned(), "free some space, or write to another disk"),
            ReadOnlyFilesystem => ("the disk is read-only".to_owned(), "write to another disk"),
            InvalidData => (error.to_string(), "save or copy the file again"),
            _ => (error.to_string(), "check the path and its permissions"),
        };
        Self::new(ErrorKind::Io, format!("cannot {action} {path}: {why}"), fix)
    }

    /// `name` is not among `known`: suggests the nearest, or lists them.
    pub(crate) fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let known: Vec<&str> = known.into_iter().collect();
        let typed = excerpt(name);
        let likeness = |candidate: &str| {
            let (typed, candidate) = (typed.to_lowercase(), candidate.to_lowercase());
            // A part of a name counts as a fair guess, and a slip of one letter as a better one.
            let contained = typed.len() > 2 && candidate.contains(&typed);
            strsim::jaro_winkler(&typed, &candidate).max(if contained { 0.9 } else { 0.0 })
        };
        let nearest = known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        let choices = match known.len() {
            0 => "there are none".to_owned(),
            1..=32 => format!("choose from {}", known.join(", ")),
            count => format!("choose from {} and {} more", known[..12].join(", "), count - 12),
        };
        let nearest = nearest.copied().filter(|name| likeness(name) > 0.8);
        Self::input(format!("unknown {what} `{typed}`"), choices).or_misspelt(name, nearest)
    }

    /// Opens the fix by asking whether `typed` was meant as `nearest`, if anything is near.
    pub(crate) fn or_misspelt(mut self, typed: &str, nearest: Option<&str>) -> Self {
        let Some(nearest) = nearest else { return self };
        self.fix = format!("did you mean `{nearest}`? {}", self.fix);
        self.with_remedy(Remedy::Rename { typed: typed.to_owned(), nearest: nearest.to_owned() })
    }

    pub(crate) fn with_remedy(mut self, remedy: Remedy) -> Self {
        self.remedy = Some(Box::new(remedy));
        self
    }

    /// For a fix that offers this flag.
    pub(crate) fn with_flag(self, name: &str, value: Option<&str>) -> Self {
        self.with_remedy(Remedy::GiveFlag { name: name.to_owned(), value: value.map(str::to_owned) })
    }

    #[cfg(feature = "cli")]
    pub(crate) fn remedy(&self) -> Option<&Remedy> {
        self.remedy.as_deref()
    }

    /// Names the input that the error is about.
    pub(crate) fn about(mut self, input: impl std::fmt::Display) -> Self {
        self.cause = format!("{input}: {}", self.cause);
        self
    }

    /// Adds another way out.
    pub(crate) fn or(mut self, fix: &str) -> Self {
        self.fix = format!("{}; or {fix}", self.fix);
        self
    }

    /// Points at `span` within one line of a file.
    pub(crate) fn on_line(mut self, file: &str, line: usize, text: &str, span: Range<usize>) -> Self {
        let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&i| text.is_char_boundary(i)).unwrap_or(0);
        let span = boundary(span.start)..boundary(span.end.max(span.start));
        let column = text[..span.start].chars().count() + 1;
        // Only the neighbourhood of a fault in a very long line is worth keeping.
        let (from, to) = (boundary(span.start.saturating_sub(200)), boundary(span.start + 400));
        let (text, span) = (&text[from..to], span.start - from..span.end.min(to) - from);
        self.place = Some(Box::new(Place { file: file.to_owned(), line, column, text: text.to_owned(), span }));
        self
    }

    /// Points at `span` within the whole text of a file.
    pub(crate) fn at(self, file: &str, text: &str, span: Range<usize>) -> Self {
        let before = &text.as_bytes()[..span.start.min(text.len())];
        let start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |newline| newline + 1);
        let line = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
        let content = text[start..].lines().next().unwrap_or("");
        self.on_line(file, line, content, span.start - start..span.end.saturating_sub(start))
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The input and what is wrong with it.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What to do about it.
    pub fn fix(&self) -> &str {
        &self.fix
    }

    /// The place in a file, if there is one.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_deref()
    }
}

/// Someone's text, cut short and with control characters escaped, for quoting in a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let head = escaped(&String::from_iter(text.chars().take(LONGEST)), &[]).into_owned();
    if text.chars().nth(LONGEST).is_some() { head + "..." } else { head }
}
