//! Everything checkable that the five publications print, recomputed.

mod gebhardt;
mod generators;
mod ibm_examples;
mod ibm_statistics;
mod ibm_theorems;
mod khalique;
mod khalique_tests;
mod ortiz;
mod seeds;
mod uni;

use std::fmt::Display;

use rayon::prelude::*;

use crate::{Error, Result};

/// How a printed statement stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It is so.
    Confirmed,
    /// It is so in a narrower range than stated.
    Qualified,
    /// It is false as printed.
    Erratum,
    /// Its parameters were not printed; the protocol, run again, leads to the same conclusion.
    Replicated,
    /// The protocol, run again, leads to another.
    NotReplicated,
    /// Too little was printed to run it again.
    Unreproducible,
}

impl Status {
    /// The name in tables and JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Confirmed => "confirmed",
            Self::Qualified => "qualified",
            Self::Erratum => "erratum",
            Self::Replicated => "replicated",
            Self::NotReplicated => "not-replicated",
            Self::Unreproducible => "unreproducible",
        }
    }

    fn of(holds: bool) -> Self {
        Self::within(holds, true)
    }

    fn within(holds: bool, everywhere: bool) -> Self {
        match (holds, everywhere) {
            (true, true) => Self::Confirmed,
            (true, false) => Self::Qualified,
            _ => Self::Erratum,
        }
    }

    fn replicated(same_conclusion: bool) -> Self {
        if same_conclusion { Self::Replicated } else { Self::NotReplicated }
    }
}

/// A table of working.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Sheet {
    /// What it shows.
    pub title: String,
    /// The names of the columns.
    pub header: Vec<String>,
    /// The cells.
    pub rows: Vec<Vec<String>>,
}

/// One statement, printed and recomputed.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Claim {
    /// Its name, which starts with its publication's.
    pub id: &'static str,
    /// The publication.
    pub source: &'static str,
    /// What is printed.
    pub printed: String,
    /// What came out.
    pub computed: String,
    /// What follows from comparing them.
    pub status: Status,
    /// Whether that is the status that the statement is known to have. A known erratum is as expected.
    pub as_expected: bool,
    /// The working.
    #[serde(rename = "working")]
    pub sheets: Vec<Sheet>,
}

/// What a claim's own function works out.
struct Finding {
    printed: String,
    computed: String,
    status: Status,
    sheets: Vec<Sheet>,
}

impl Finding {
    fn new(printed: impl Display, computed: impl Display, status: Status) -> Self {
        Self { printed: printed.to_string(), computed: computed.to_string(), status, sheets: Vec::new() }
    }

    /// Confirmed if the two read the same.
    fn compared(printed: impl Display, computed: impl Display) -> Self {
        Self::new(&printed, &computed, Status::of(printed.to_string() == computed.to_string()))
    }

    /// `header` has `|` between its names.
    fn with(mut self, title: impl Display, header: &str, rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let header = header.split('|').map(str::to_owned).collect();
        self.sheets.push(Sheet { title: title.to_string(), header, rows: rows.into_iter().collect() });
        self
    }
}

/// The cells of a row, from anything that prints.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
use row;

/// The id, the status that independent calculation gave, and the work.
type Entry = (&'static str, Status, fn() -> Result<Finding>);

const IBM: &str = "IBM, Random Number Generation and Testing (1959)";
const PUBLICATIONS: [(&str, &[Entry]); 7] = [
    (IBM, ibm_examples::CLAIMS),
    (IBM, ibm_theorems::CLAIMS),
    (IBM, ibm_statistics::CLAIMS),
    ("Gebhardt, Generating Pseudo-Random Numbers by Shuffling a Fibonacci Sequence (1967)", gebhardt::CLAIMS),
    ("Khalique and Abouammoh, On Generating and Testing of Random Numbers (1986)", khalique::CLAIMS),
    ("Marsaglia, Zaman and Tsang, Toward a Universal Random Number Generator (1990)", uni::CLAIMS),
    ("Ortiz and Deutsch, Testing Pseudo-Random Number Generators", ortiz::CLAIMS),
];

/// Recomputes the claims with these ids, or of these publications (`ibm`, `gebhardt`, `khalique`, `uni`, `ortiz`).
/// A publication may also be named by its year. With no names, it recomputes them all.
///
/// # Errors
/// If a name is unknown.
pub fn reproduce(names: &[&str]) -> Result<Vec<Claim>> {
    let all: Vec<_> =
        PUBLICATIONS.iter().flat_map(|(source, entries)| entries.iter().map(move |entry| (*source, entry))).collect();
    let paper = |id: &'static str| id.split('-').next().unwrap_or(id);
    let is_named = |name: &str, source: &str, id: &'static str| {
        let name = name.to_lowercase().replace("marsaglia", "uni").replace("ortiz-deutsch", "ortiz");
        name == id || name == paper(id) || source.ends_with(&format!("({name})"))
    };
    if let Some(name) = names.iter().find(|name| !all.iter().any(|(source, (id, ..))| is_named(name, source, id))) {
        let mut known: Vec<_> = all.iter().map(|(_, (id, ..))| paper(id)).collect();
        known.dedup();
        return Err(Error::unknown(
            "publication or claim",
            name,
            known.into_iter().chain(all.iter().map(|(_, (id, ..))| *id)),
        ));
    }
    let chosen = all
        .into_par_iter()
        .with_max_len(1)
        .filter(|(source, (id, ..))| names.is_empty() || names.iter().any(|name| is_named(name, source, id)));
    chosen
        .map(|(source, &(id, known, work))| {
            let Finding { printed, computed, status, sheets } = work()?;
            Ok(Claim { id, source, printed, computed, status, as_expected: status == known, sheets })
        })
        .collect()
}

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// The lengths of the runs of like signs.
fn run_lengths(signs: impl IntoIterator<Item = bool>) -> Vec<usize> {
    Vec::from_iter(signs).chunk_by(|a, b| a == b).map(<[bool]>::len).collect()
}
