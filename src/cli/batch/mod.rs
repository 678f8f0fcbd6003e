//! `wordsize period --batch`: one generator to a line, as flags or as a table with a header.

mod columns;

use std::path::Path;
use std::sync::OnceLock;

use rayon::prelude::*;
use serde::Serialize;
use serde_json::json;

use super::console::{Console, Outcome, tell, warn};
use crate::generator::{Recipe, Request};
use crate::period::Finding;
use crate::progress::Job;
use crate::render::table::Table;
use crate::render::{Listed, strings};
use crate::sample::Options;
use crate::sample::records::{Record, Records};
use crate::{Error, Result};
use columns::Columns;

const FORMS: &str =
    "write flags such as `-m 101 -a 2` on each line, or start with a header such as `modulus,multiplier,seed`";
/// The rows that are in hand at a time.
const CHUNK: usize = 1 << 14;

type Solve<'a> = &'a (dyn Fn(&Recipe) -> Result<Finding> + Sync);

struct Batch {
    records: Records,
    /// `None` if each line is flags.
    columns: Option<Columns>,
}

struct Answer {
    line: usize,
    recipe: Recipe,
    finding: Finding,
}

pub(super) fn run(path: &Path, options: &Options, solve: Solve, console: &mut Console) -> Outcome {
    #[derive(Serialize)]
    struct Results<T> {
        results: T,
    }
    let batch = Batch::open(path, options)?;
    let job = Job::start("generators", Some(batch.check()?));
    // The lines that can be answered are not lost to one that cannot.
    let failure = OnceLock::new();
    let header = ["line", "period", "tail", "method", "generator"];
    console.show(
        || Results { results: Listed::new(batch.answers(solve, Answer::json, &job, &failure)) },
        || Table::new(header).with_rows(batch.answers(solve, Answer::row, &job, &failure)),
    )?;
    failure.into_inner().map_or(Ok(true.into()), |error| Err(error.into()))
}

impl Batch {
    fn open(path: &Path, options: &Options) -> Result<Self> {
        let records = Records::open(path, options, columns::weigh)?;
        if let Some(row) = records.titles.iter().find(|row| row.text.parse::<Recipe>().is_ok()) {
            let error = Error::input("this line names a generator, and is above the header", FORMS);
            return Err(records.blame(row, error));
        }
        let columns = |header| Columns::of(header, &records).map_err(|error| records.blame(header, error));
        let columns = records.header.as_ref().map(columns).transpose()?;
        Ok(Self { records, columns })
    }

    fn used_columns(&self) -> Vec<usize> {
        self.columns.as_ref().map(Columns::used).unwrap_or_default()
    }

    fn chunks(&self) -> impl Iterator<Item = Vec<Result<Record>>> {
        let mut rows = self.records.body(self.used_columns().last().map_or(0, |last| last + 1));
        std::iter::repeat_with(move || Vec::from_iter(rows.by_ref().take(CHUNK))).take_while(|chunk| !chunk.is_empty())
    }

    fn request(&self, row: &Record) -> Result<Request> {
        match &self.columns {
            Some(columns) => columns.request(row),
            None => row.text.parse().map_err(|error: Error| error.or(FORMS)),
        }
    }

    /// Finds a mistake on the last line before any work is done on the first. Gives the number of generators.
    fn check(&self) -> Result<u64> {
        let job = Job::start("lines checked", None);
        let (mut count, mut shortened) = (0, None);
        for chunk in self.chunks() {
            count += chunk.len() as u64;
            let check = |row: Result<Record>| {
                let row = row?;
                let request = self.request(&row).and_then(|request| request.build().map(|_| request));
                let request = request.map_err(|error| self.records.blame(&row, error))?;
                job.advance(1);
                Ok(columns::shortened_modulus(&request).map(|modulus| (row.line, modulus)))
            };
            for outcome in chunk.into_par_iter().map(check).collect::<Vec<Result<_>>>() {
                shortened = shortened.or(outcome?);
            }
        }
        if count == 0 {
            return Err(Error::input(format!("{} names no generator", self.records.name()), FORMS));
        }
        tell(&format!("note: {}", self.records.account("generator", &self.used_columns())));
        if let Some((line, modulus)) = shortened {
            warn(format_args!("line {line}: {modulus} is taken as exact, though a spreadsheet may have rounded it"));
        }
        Ok(count)
    }

    /// Each answer as `shown` gives it, made a chunk at a time since there may be millions.
    fn answers<T: Send>(
        &self,
        solve: Solve,
        shown: fn(&Answer) -> T,
        job: &Job,
        failure: &OnceLock<Error>,
    ) -> impl Iterator<Item = T> {
        let answer = move |row: Result<Record>| {
            let row = row?;
            let recipe = self.request(&row)?.build()?;
            let finding = solve(&recipe).map_err(|error| self.records.blame(&row, error));
            job.advance(1);
            Ok(shown(&Answer { line: row.line, recipe, finding: finding? }))
        };
        let outcomes =
            self.chunks().flat_map(move |chunk| chunk.into_par_iter().map(answer).collect::<Vec<Result<T>>>());
        outcomes.filter_map(|outcome| outcome.map_err(|error| failure.set(error)).ok())
    }
}

impl Answer {
    fn json(&self) -> serde_json::Value {
        let (line, generator) = (self.line, self.recipe.to_string());
        match &self.finding {
            Finding::Exact(period) => json!({
                "line": line, "generator": generator, "period": period.length.to_string(),
                "tail": period.tail.to_string(), "method": period.method,
                "probable_primes": strings(&period.probable_primes),
            }),
            Finding::Bounded(_) => {
                json!({ "line": line, "generator": generator, "period": null, "tail": null, "method": "bound" })
            }
        }
    }

    fn row(&self) -> [String; 5] {
        let [period, tail, method] = match &self.finding {
            Finding::Exact(period) => {
                let doubt = if period.probable_primes.is_empty() { "" } else { " (probable prime)" };
                [period.length.to_string(), period.tail.to_string(), format!("{}{doubt}", period.method)]
            }
            Finding::Bounded(_) => ["-", "-", "bound"].map(String::from),
        };
        [self.line.to_string(), period, tail, method, self.recipe.to_string()]
    }
}
