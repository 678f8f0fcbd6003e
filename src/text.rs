//! Small pieces of wording that messages share.

use std::borrow::Cow;
use std::fmt::Display;

pub(crate) fn joined<T: Display>(items: impl IntoIterator<Item = T>, between: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(between)
}

/// `x`, `x and y`, `x, y and z`.
pub(crate) fn listed<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    match &strings(items)[..] {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        few => few.concat(),
    }
}

/// `x=1,y=2`.
pub(crate) fn named_values(
    names: impl IntoIterator<Item: Display>,
    values: impl IntoIterator<Item: Display>,
) -> String {
    joined(names.into_iter().zip(values).map(|(name, value)| format!("{name}={value}")), ",")
}

/// `1 step`, `2 steps`.
pub(crate) fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// `line 3`, `lines 3 to 9`.
pub(crate) fn line_span(first: usize, last: usize) -> String {
    if first == last { format!("line {first}") } else { format!("lines {first} to {last}") }
}

/// As one word of a shell's.
pub(crate) fn quoted(text: &str) -> String {
    shlex::try_quote(text).unwrap_or_default().into_owned()
}

/// The same, as a person would type it: bare where a shell allows, and else in one pair of quotes where that will do.
#[cfg(feature = "cli")]
pub(crate) fn typed(text: &str) -> String {
    if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "^+-_,./=:@".contains(c)) {
        text.to_owned()
    } else if text.contains('\'') {
        quoted(text)
    } else {
        format!("'{text}'")
    }
}

/// Whether a terminal would act on this character, or reorder the text after it.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with an escape such as `\u{1b}` for each unprintable character that is not among `kept`.
pub(crate) fn escaped<'a>(text: &'a str, kept: &[char]) -> Cow<'a, str> {
    let needs_escape = |c: char| is_unprintable(c) && !kept.contains(&c);
    if !text.contains(needs_escape) {
        return text.into();
    }
    text.chars().map(|c| if needs_escape(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// Integers as JSON strings, which no reader can round.
pub(crate) fn strings<T: Display>(items: impl IntoIterator<Item = T>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

/// Gives these types a `Serialize` that writes what `Display` does.
macro_rules! serialize_as_text {
    ($($type:ty),+) => {$(
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }
    )+};
}
pub(crate) use serialize_as_text;
