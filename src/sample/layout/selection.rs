//! Columns as the user names them, and as messages do.

use crate::error::excerpt;
use crate::text::joined;
use crate::{Error, Result};

/// Columns are counted from 0 here, and from 1 in text.
pub(in crate::sample) enum Selection {
    /// Every column but those of labels.
    All,
    /// This one and all after it, however long a row is.
    From(usize),
    Listed(Vec<usize>),
}

/// A column's names, one from each row of the heading that has them.
pub(in crate::sample) type Names = Vec<String>;

/// The ends of `2-6`, `2..6` or `2-`.
pub(crate) fn range_ends(text: &str) -> Option<(&str, &str)> {
    let (low, high) = text.split_once("..=").or(text.split_once("..")).or(text.split_once(['-', ':']))?;
    Some((low.trim(), high.trim()))
}

impl Selection {
    pub(in crate::sample) fn parse(asked: &str, names: &[Names], width: usize) -> Result<Self> {
        if let Some(column) = single(asked, names, width)? {
            return Ok(Self::Listed(vec![column]));
        }
        if asked == "all" {
            return Ok(Self::All);
        }
        let number = |text: &str| text.parse::<usize>().ok().filter(|number| (1..=width).contains(number));
        if let Some((low, "")) = range_ends(asked)
            && let Some(low) = number(low)
        {
            return Ok(Self::From(low - 1));
        }
        let mut listed = Vec::new();
        for part in asked.split(',') {
            let range = || {
                let (low, high) = range_ends(part)?;
                Some(number(low)? - 1..if high.is_empty() { width } else { number(high)? })
                    .filter(|range| !range.is_empty())
            };
            let unknown = || {
                let fix = format!("choose from {}", choices(names, width));
                Error::input(format!("there is no column `{}`", excerpt(part)), fix)
            };
            let named = single(part, names, width)?.map(|column| column..column + 1);
            listed.extend(named.or_else(range).ok_or_else(unknown)?);
        }
        let mut sorted = listed.clone();
        sorted.sort_unstable();
        match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(twice) => Err(Error::input(format!("column {} is given twice", twice[0] + 1), "give it once")),
            None => Ok(Self::Listed(listed)),
        }
    }
}

/// The column with this name or number.
fn single(asked: &str, names: &[Names], width: usize) -> Result<Option<usize>> {
    let having = |is_same: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..names.len()).filter(|&column| names[column].iter().any(|name| is_same(name))).collect()
    };
    let loosely = |name: &str| name.trim_matches(|c: char| c.is_whitespace() || "[](){}".contains(c)).to_lowercase();
    let mut named = having(&|name| name == asked);
    if named.is_empty() {
        named = having(&|name| loosely(name) == loosely(asked));
    }
    let numbered = asked.trim().parse::<usize>().ok().filter(|number| (1..=width).contains(number));
    match (numbered, &named[..]) {
        (Some(number), &[other]) if other + 1 != number => Err(Error::input(
            format!("`{number}` is the number of one column and the name of another"),
            format!(
                "give --column {number}-{number} for column {number}, or --column {0}-{0} for the one of that name",
                other + 1
            ),
        )),
        (Some(number), _) => Ok(Some(number - 1)),
        (None, []) => Ok(None),
        (None, &[only]) => Ok(Some(only)),
        (None, _) => Err(Error::input(format!("several columns are named `{}`", excerpt(asked)), "give its number")),
    }
}

fn choices(names: &[Names], width: usize) -> String {
    let named: String =
        names.iter().filter_map(|names| names.first()).take(12).map(|name| excerpt(name) + ", ").collect();
    format!("{named}{}1 to {width}", if named.is_empty() { "" } else { "or " })
}

/// Runs of neighbouring columns, by their first and last numbers.
fn runs(columns: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    columns.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0] + 1, run[run.len() - 1] + 1))
}

/// What `--column` takes for these.
pub(in crate::sample) fn spelt(columns: &[usize], names: &[Names]) -> String {
    let is_also_a_name = |number: usize| names.iter().flatten().any(|name| *name == number.to_string());
    let spell = |(first, last)| {
        if first == last && !is_also_a_name(first) { first.to_string() } else { format!("{first}-{last}") }
    };
    joined(runs(columns).map(spell), ",")
}

/// ``column 2 (`u`)``, or `columns 2 to 6`.
pub(in crate::sample) fn describe(columns: &[usize], names: &[Names]) -> String {
    const MOST_SHOWN: usize = 6;
    let spell = |(first, last): (usize, usize)| match last - first {
        0 => first.to_string(),
        1 => format!("{first} and {last}"),
        _ => format!("{first} to {last}"),
    };
    let mut shown: Vec<String> = runs(columns).take(MOST_SHOWN + 1).map(spell).collect();
    if shown.len() > MOST_SHOWN {
        shown[MOST_SHOWN] = "...".to_owned();
    }
    let named: Vec<&String> = columns.iter().filter_map(|&column| names.get(column)?.first()).collect();
    let named = if (1..=MOST_SHOWN).contains(&named.len()) {
        format!(" ({})", joined(named.iter().map(|name| format!("`{}`", excerpt(name))), ", "))
    } else {
        String::new()
    };
    format!("column{} {}{named}", if columns.len() == 1 { "" } else { "s" }, joined(shown, ", "))
}
