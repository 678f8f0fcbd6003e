//! `wordsize list`.

use clap::ValueEnum;
use serde_json::{Map, Value};

use super::console::{Console, Outcome};
use crate::claims::Theorem;
use crate::generator::Preset;
use crate::generator::family::FAMILIES;
use crate::machine::{Machine, Model};
use crate::render::table::Table;
use crate::render::{fields, joined};
use crate::stats::{BATTERIES, KINDS, STRONG, strong};
use crate::word::RealFormat;
use crate::{Error, Result};

const EXAMPLES: &str = "Examples:
  wordsize list
  wordsize list generators
  wordsize list drand48
  wordsize list --show ibm704 > my.toml";

/// Machines, generators, routines and tests
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct List {
    /// machines, generators, routines, tests, reals or theorems; or the name of one thing [default: everything]
    #[arg(value_name = "TOPIC|NAME")]
    subject: Option<String>,
    /// Print one machine's file, one preset in full, or the source of MACHINE/ROUTINE
    #[arg(long, value_name = "NAME")]
    show: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Topic {
    #[value(alias = "machine")]
    Machines,
    #[value(aliases = ["generator", "presets", "families"])]
    Generators,
    #[value(alias = "routine")]
    Routines,
    #[value(aliases = ["test", "batteries"])]
    Tests,
    Reals,
    Theorems,
}

impl List {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let asked = self.subject.as_deref().and_then(|subject| Topic::from_str(subject, true).ok());
        let name = self.subject.as_ref().filter(|_| asked.is_none());
        if let (Some(name), Some(_)) = (name, &self.show) {
            return Err(Error::unknown("topic", name, Topic::NAMES).into());
        }
        if let Some(name) = self.show.as_ref().or(name) {
            let text = detail(name, asked)?;
            return console.show_as_it_is(|| serde_json::json!({ "name": name, "text": text }), || &text);
        }
        let mut tables = Vec::new();
        for topic in Topic::value_variants().iter().filter(|&&topic| asked.is_none_or(|asked| asked == topic)) {
            tables.extend(topic.tables()?);
        }
        console.show(
            || Value::Object(tables.iter().map(|(name, table)| (name.to_string(), records(table))).collect()),
            || {
                tables
                    .iter()
                    .map(|(name, table)| format!("{}\n{table}", name.to_uppercase()))
                    .collect::<Vec<_>>()
                    .join("\n")
            },
        )
    }
}

/// Whether it is a topic, or the name of something that can be shown.
pub(super) fn is_subject(word: &str) -> bool {
    Topic::from_str(word, true).is_ok() || detail(word, None).is_ok()
}

fn detail(name: &str, topic: Option<Topic>) -> Result<String> {
    let preset = Preset::find(name).filter(|_| topic != Some(Topic::Machines));
    if let Some(preset) = preset {
        let rows = [
            ("name", preset.name()),
            ("year", preset.year()),
            ("machine", preset.machine()),
            ("recipe", preset.recipe()),
            ("seed", preset.default_seed()),
            ("status", preset.status()),
            ("source", preset.source()),
        ];
        let aliases = joined(preset.names().skip(1), ", ");
        let calls = joined(preset.calls().iter().map(|call| call.written('N')), ", ");
        let extra = [("aliases", aliases.as_str()), ("calls", &calls), ("note", preset.note().unwrap_or(""))];
        let rows = rows.into_iter().chain(extra.into_iter().filter(|(_, text)| !text.is_empty()));
        return Ok(fields(&rows.map(|(label, value)| (label, value.to_owned())).collect::<Vec<_>>()));
    }
    if let Some(source) = Machine::source(Machine::named(name).as_ref().map_or(name, Machine::id)) {
        return Ok(source.to_owned());
    }
    let mut rows = Vec::new();
    for topic in Topic::value_variants() {
        rows.extend(topic.tables()?.iter().flat_map(|(_, table)| rows_named(table, name)));
    }
    if rows.is_empty() {
        let unknown =
            Error::unknown("topic, machine, preset or routine", name, Topic::NAMES.into_iter().chain(Machine::names()));
        return Err(unknown.or(Preset::named(name).err().as_ref().map_or("", Error::fix)));
    }
    Ok(rows.join("\n"))
}

/// Each row of a family, a test or the like that has this name, with a line for each cell.
fn rows_named(table: &Table, name: &str) -> Vec<String> {
    let mut rows = table.rows();
    let header = rows.next().unwrap_or_default();
    let is_named = |row: &Vec<&str>| {
        header.iter().zip(row).any(|(&heading, cell)| heading == "name" && cell.eq_ignore_ascii_case(name))
    };
    let lines = |row: Vec<&str>| {
        fields(&Vec::from_iter(header.iter().zip(row).map(|(&heading, cell)| (heading, cell.to_owned()))))
    };
    rows.filter(is_named).map(lines).collect()
}

impl Topic {
    const NAMES: [&str; 6] = ["machines", "generators", "routines", "tests", "reals", "theorems"];

    fn tables(self) -> Result<Vec<(&'static str, Table)>> {
        Ok(match self {
            Self::Machines => {
                let machines = Machine::names().map(Machine::named).collect::<Result<Vec<_>>>()?;
                let rows = machines.iter().map(|machine| {
                    let variable = machine.max_width().map(|widest| format!(" (up to {widest})")).unwrap_or_default();
                    [
                        machine.id().to_owned(),
                        machine.name().to_owned(),
                        machine.year().map(|year| year.to_string()).unwrap_or_default(),
                        format!("{}{variable}", machine.word()),
                        machine.sign().name().to_owned(),
                        machine.low_word().power(),
                        if machine.model().is_some() { "emulated" } else { "" }.to_owned(),
                    ]
                });
                vec![(
                    "machines",
                    Table::new(["name", "machine", "year", "word", "sign", "modulus", "processor"]).with_rows(rows),
                )]
            }
            Self::Generators => {
                let families = FAMILIES.iter().map(|family| [family.names[0], family.rule, family.takes]);
                let presets = Preset::all()
                    .iter()
                    .map(|preset| [preset.name(), preset.year(), preset.machine(), preset.status()]);
                vec![
                    ("families", Table::new(["name", "rule", "takes"]).with_rows(families)),
                    ("presets", Table::new(["name", "year", "machine", "status"]).with_rows(presets)),
                ]
            }
            Self::Routines => {
                let mut rows = Vec::new();
                for model in Model::DISTINCT {
                    let about = |text: &'static str| text.lines().next().unwrap_or("").trim_start_matches("; ");
                    rows.extend(model.routines().map(|(name, text)| [model.home(), name, about(text)]));
                }
                vec![("routines", Table::new(["machine", "name", "computes"]).with_rows(rows))]
            }
            Self::Tests => {
                let rows = KINDS.iter().map(|kind| {
                    [
                        kind.name.to_owned(),
                        kind.about.to_owned(),
                        joined(kind.parameters, " "),
                        if kind.is_usual { "yes" } else { "no" }.to_owned(),
                    ]
                });
                let names = |tests: &str| {
                    joined(
                        tests
                            .split(',')
                            .filter_map(|test| test.split(':').next())
                            .collect::<Vec<_>>()
                            .chunk_by(|a, b| a == b)
                            .map(|same| same[0]),
                        " ",
                    )
                };
                vec![
                    ("tests", Table::new(["name", "looks at", "parameters", "usual"]).with_rows(rows)),
                    (
                        "batteries",
                        Table::new(["name", "tests"]).with_rows(
                            BATTERIES
                                .into_iter()
                                .chain([(STRONG, strong::TESTS)])
                                .map(|(name, tests)| [name.to_owned(), names(tests)]),
                        ),
                    ),
                ]
            }
            Self::Reals => {
                let rows = RealFormat::names().map(|name| {
                    let format = RealFormat::named(name)?;
                    let [radix, digits, register] =
                        [format.radix(), format.digits(), format.register()].map(|n| n.to_string());
                    Ok([name.to_owned(), radix, digits, register, format!("{:?}", format.rounding())])
                });
                vec![(
                    "reals",
                    Table::new(["name", "radix", "fraction", "register", "rounding"])
                        .with_rows(rows.collect::<Result<Vec<_>>>()?),
                )]
            }
            Self::Theorems => {
                vec![(
                    "theorems",
                    Table::new(["name", "statement"]).with_rows(Theorem::ALL.iter().map(|t| [t.name(), t.statement()])),
                )]
            }
        })
    }
}

fn records(table: &Table) -> Value {
    let mut rows = table.rows();
    let header = rows.next().unwrap_or_default();
    let record =
        |row: Vec<&str>| Map::from_iter(header.iter().zip(row).map(|(&key, cell)| (key.to_owned(), cell.into())));
    rows.map(record).collect()
}
