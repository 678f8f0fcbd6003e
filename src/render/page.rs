//! The width of the page, and text folded to it. Lines break only at spaces, so a number is never broken.

use std::fmt;
use std::sync::OnceLock;

/// For text that goes into JSON or HTML, whose reader does its own folding.
pub(crate) const UNLIMITED: usize = 1 << 30;

static WIDTH: OnceLock<usize> = OnceLock::new();

/// The command line says this once, before it prints anything.
pub(crate) fn set_width(columns: usize) {
    WIDTH.get_or_init(|| columns);
}

pub(crate) fn width() -> usize {
    WIDTH.get().copied().unwrap_or(UNLIMITED)
}

pub(crate) fn length(text: &str) -> usize {
    text.chars().count()
}

/// Whether no line is longer than `width`.
pub(crate) fn fits(text: &str, width: usize) -> bool {
    text.lines().all(|line| length(line) <= width)
}

/// A paragraph as wide as the page, with its first line after `label` and the rest indented to match.
pub(crate) fn hanging(label: &str, text: &str) -> String {
    filled(label, text, length(label), width())
}

/// Labelled lines, with the values lined up.
pub(crate) fn fields(rows: &[(&str, String)]) -> String {
    let widest = rows.iter().map(|(label, _)| length(label)).max().unwrap_or(0);
    rows.iter().map(|(label, value)| hanging(&format!("{label:widest$}  "), value)).collect()
}

/// Lines of up to `width` characters: the first after `label`, and the rest after `indent` spaces.
pub(crate) fn filled(label: &str, text: &str, indent: usize, width: usize) -> String {
    let room = width.saturating_sub(indent);
    let words = spans(text, &['`']).flat_map(|span| span.split(move |c| c == ' ' && length(span) > room));
    fill(label, words, indent, width, "")
}

/// A command line, folded with backslashes so that it can still be pasted into a shell.
pub(crate) fn command(label: &str, words: &str, width: usize) -> String {
    const CONTINUED: &str = " \\";
    if length(label) + length(words) <= width {
        return format!("{label}{words}\n");
    }
    // A flag stays with its value.
    let mut pieces: Vec<String> = Vec::new();
    for word in spans(words, &['\'', '"']) {
        match pieces.last_mut() {
            Some(last) if !word.starts_with('-') && (last.starts_with('-') || last.starts_with("wordsize")) => {
                *last += &format!(" {word}");
            }
            _ => pieces.push(word.to_owned()),
        }
    }
    let indent = length(label) - length(label.trim_start()) + 4;
    fill(label, pieces.iter().map(String::as_str), indent, width - CONTINUED.len(), CONTINUED)
}

/// The words of `text`, where all that stands between a pair of the same quote belongs to one word.
fn spans<'a>(text: &'a str, quotes: &'a [char]) -> impl Iterator<Item = &'a str> {
    let mut open = None;
    text.split(move |c| {
        if open == Some(c) {
            open = None;
        } else if open.is_none() && quotes.contains(&c) {
            open = Some(c);
        }
        c == ' ' && open.is_none()
    })
}

/// `ending` goes at the end of each line but the last.
fn fill<'a>(label: &str, words: impl Iterator<Item = &'a str>, indent: usize, width: usize, ending: &str) -> String {
    let (mut lines, mut used) = (label.to_owned(), length(label));
    for (index, word) in words.enumerate() {
        let gap = if index == 0 { "" } else { " " };
        if used + gap.len() + length(word) <= width {
            lines += gap;
            used += gap.len();
        } else if word.is_empty() {
            continue;
        } else {
            lines.truncate(lines.trim_end_matches(' ').len());
            if !lines.is_empty() {
                lines += &format!("{ending}\n");
            }
            // A word that is too long for the room takes some of the margin.
            used = indent.min(width.saturating_sub(length(word)));
            lines += &" ".repeat(used);
        }
        lines += word;
        used += length(word);
    }
    lines + "\n"
}

/// Any text, with each line that is too long folded under its own start.
pub(crate) fn folded(text: &str, width: usize) -> String {
    let fold = |line: &str| {
        let bare = line.trim_end_matches('\n');
        if length(bare) <= width {
            return line.to_owned();
        }
        let content = bare.trim_start_matches(' ');
        let margin = &bare[..bare.len() - content.len()];
        let lead = ["note: ", "warning: ", "error: ", "fix: "].into_iter().find(|lead| content.starts_with(lead));
        let mut lines = match lead {
            Some(lead) => filled(margin, content, margin.len() + lead.len(), width),
            None if content.starts_with("wordsize ") => command(margin, content, width),
            None => filled(margin, content, margin.len() + 2, width),
        };
        if !line.ends_with('\n') {
            lines.pop();
        }
        lines
    };
    text.split_inclusive('\n').map(fold).collect()
}

/// Text that is [`folded`] to the page as it is written, since it may be too long to hold.
pub(crate) struct Folded<T>(pub(crate) T);

impl<T: fmt::Display> fmt::Display for Folded<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        struct ByLines<'a> {
            out: &'a mut dyn fmt::Write,
            unfinished: String,
        }
        impl fmt::Write for ByLines<'_> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                let (finished, rest) = text.split_at(text.rfind('\n').map_or(0, |end| end + 1));
                if !finished.is_empty() {
                    self.out.write_str(&folded(&(std::mem::take(&mut self.unfinished) + finished), width()))?;
                }
                self.unfinished += rest;
                Ok(())
            }
        }
        let mut lines = ByLines { out: f, unfinished: String::new() };
        fmt::write(&mut lines, format_args!("{}", self.0))?;
        lines.out.write_str(&folded(&lines.unfinished, width()))
    }
}
