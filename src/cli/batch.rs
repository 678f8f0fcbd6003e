//! `wordsize period --batch`: one generator to a line, as flags or as a table with a header.

use std::path::Path;

use rayon::prelude::*;
use serde_json::json;

use super::console::{Console, Outcome, tell};
use crate::generator::{Recipe, Request};
use crate::period::Finding;
use crate::render::period::method_name;
use crate::render::strings;
use crate::render::table::Table;
use crate::{Error, Result, file};

/// What a column may be called, and the parameter that it gives.
const COLUMNS: [(&str, &str); 12] = [
    ("generator", "generator"),
    ("machine", "machine"),
    ("bits", "bits"),
    ("digits", "digits"),
    ("modulus", "modulus"),
    ("m", "modulus"),
    ("multiplier", "multiplier"),
    ("a", "multiplier"),
    ("increment", "increment"),
    ("c", "increment"),
    ("seed", "seed"),
    ("every", "every"),
];

/// The separator and parameters of a table.
struct Header {
    separator: u8,
    parameters: Vec<&'static str>,
}

fn cells(line: &str, separator: u8) -> Vec<String> {
    if separator == b' ' {
        return line.split_whitespace().map(str::to_owned).collect();
    }
    if !line.contains('"') {
        return line.split(char::from(separator)).map(|cell| cell.trim().to_owned()).collect();
    }
    let mut reader = csv::ReaderBuilder::new().has_headers(false).delimiter(separator).from_reader(line.as_bytes());
    reader
        .records()
        .flatten()
        .next()
        .map(|record| record.iter().map(|cell| cell.trim().to_owned()).collect())
        .unwrap_or_default()
}

impl Header {
    fn of(line: &str) -> Option<Self> {
        let separator =
            [b'\t', b';', b','].into_iter().find(|separator| line.as_bytes().contains(separator)).unwrap_or(b' ');
        let mut names = cells(line, separator);
        while names.pop_if(|name| name.is_empty()).is_some() {}
        let parameter = |name: &String| {
            COLUMNS.iter().find(|(known, _)| name.eq_ignore_ascii_case(known)).map(|(_, parameter)| *parameter)
        };
        Some(Self { separator, parameters: names.iter().map(parameter).collect::<Option<_>>()? })
    }

    fn request(&self, line: &str) -> Result<Request> {
        let cells = cells(line, self.separator);
        if cells.iter().skip(self.parameters.len()).any(|cell| !cell.is_empty()) {
            return Err(Error::input(
                "this row has more cells than the header",
                "put quotes round a cell that holds commas",
            ));
        }
        let given = || self.parameters.iter().zip(&cells).filter(|(_, cell)| !cell.is_empty());
        let name = given().find(|(parameter, _)| **parameter == "generator").map_or("lcg", |(_, cell)| cell);
        let values = given().filter(|(parameter, _)| **parameter != "generator");
        Ok(values.fold(Request::new(name), |request, (parameter, cell)| {
            request.set(parameter, cell.strip_suffix(".0").unwrap_or(cell))
        }))
    }
}

/// A spreadsheet's errors start as a comment does, and their rows must not vanish.
fn is_content(line: &str) -> bool {
    let is_error = |rest: &str| {
        ["DIV/0", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!", "###"].iter().any(|code| rest.starts_with(code))
            && rest.contains([',', ';', '\t'])
    };
    line.trim_start().strip_prefix('#').is_none_or(is_error) && !line.trim_matches([' ', '\t', ',', ';']).is_empty()
}

pub(super) fn run(path: &Path, solve: &(dyn Fn(&Recipe) -> Result<Finding> + Sync), console: &mut Console) -> Outcome {
    let (text, name) = (file::read_text(path)?, path.display().to_string());
    let lines: Vec<_> = (1..).zip(text.lines()).filter(|(_, line)| is_content(line)).collect();
    let header = lines.iter().take(5).enumerate().find_map(|(index, (_, line))| Some((index, Header::of(line)?)));
    // What stands above a header is a title, unless it names a generator.
    let header = header.filter(|(index, _)| lines[..*index].iter().all(|(_, line)| line.parse::<Recipe>().is_err()));
    let (above, lines) = lines.split_at(header.as_ref().map_or(0, |(index, _)| index + 1));
    above
        .iter()
        .rev()
        .skip(1)
        .for_each(|(number, _)| tell(&format!("note: line {number} of {name} taken as a heading")));
    let header = header.map(|(_, header)| header);
    let forms =
        "write flags such as `-m 101 -a 2` on each line, or start with a header such as `modulus,multiplier,seed`";
    if lines.is_empty() {
        return Err(Error::input(format!("{name} names no generator"), forms).into());
    }
    let on_line = |&(number, line): &(usize, &str), error: Error| error.on_line(&name, number, line, 0..line.len());
    let build = |line: &str| {
        header
            .as_ref()
            .map_or_else(|| line.parse().map_err(|e: Error| e.or(forms)), |header| header.request(line))?
            .build()
    };
    // A mistake on the last line is found before any work is done on the first.
    if let Some(error) =
        lines.par_iter().find_map_first(|entry| build(entry.1).err().map(|error| on_line(entry, error)))
    {
        return Err(error.into());
    }
    let solved = lines.par_iter().map(|(_, line)| {
        let recipe = build(line)?;
        let answer = match solve(&recipe)? {
            Finding::Exact(period) => {
                Some((period.length, period.tail, method_name(period.method), period.probable_primes))
            }
            Finding::Bounded(_) => None,
        };
        Ok((recipe.to_string(), answer))
    });
    let solved: Vec<Result<_>> = solved.collect();
    let rows = || lines.iter().zip(&solved).filter_map(|((number, _), solved)| Some((number, solved.as_ref().ok()?)));
    console.show(
        || {
            let results = rows().map(|(number, (generator, answer))| match answer {
                Some((period, tail, method, probable)) => json!({
                    "line": number, "generator": generator, "period": period.to_string(), "tail": tail.to_string(),
                    "method": method, "probable_primes": strings(probable),
                }),
                None => {
                    json!({ "line": number, "generator": generator, "period": null, "tail": null, "method": "bound" })
                }
            });
            json!({ "results": Vec::from_iter(results) })
        },
        || {
            Table::new(["line", "period", "tail", "method", "generator"]).with_rows(rows().map(
                |(number, (generator, answer))| {
                    let [period, tail, method] = answer.as_ref().map_or(
                        ["-", "-", "bound"].map(String::from),
                        |(period, tail, method, probable)| {
                            [
                                period.to_string(),
                                tail.to_string(),
                                format!("{method}{}", if probable.is_empty() { "" } else { " (probable prime)" }),
                            ]
                        },
                    );
                    [number.to_string(), period, tail, method, generator.clone()]
                },
            ))
        },
    )?;
    // The lines that were answered are not lost to one that was not.
    let failure = lines.iter().zip(solved).find_map(|(entry, solved)| solved.err().map(|error| on_line(entry, error)));
    failure.map_or(Ok(true.into()), |error| Err(error.into()))
}
