//! A test set out as a student would hand it in: the hypothesis, the table, the statistic, the critical value and the
//! conclusion.

use std::fmt;

use serde::Serialize;

use super::percent;
use crate::number::wording::{probability, shortly};
use crate::render::table::Table;
use crate::render::{counted, hanging, joined};
use crate::stats::working::{MOST_BY_HAND, Sheet};
use crate::stats::{Decision, Evidence, Outcome};

/// The level of a working for which none was given.
pub(crate) const USUAL_LEVEL: f64 = 0.05;
const LABEL_WIDTH: usize = 16;

#[derive(Serialize)]
pub(crate) struct Explanation {
    test: String,
    hypothesis: String,
    #[serde(serialize_with = "rows")]
    table: Option<Table>,
    steps: Vec<String>,
    statistic: String,
    critical_value: String,
    conclusion: String,
}

fn rows<S: serde::Serializer>(table: &Option<Table>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(table.iter().flat_map(Table::rows))
}

impl Explanation {
    /// `None` for a test that was not run.
    pub(crate) fn of(outcome: &Outcome) -> Option<Self> {
        let evidence = outcome.evidence.as_ref()?;
        let decision = outcome.decision.unwrap_or_else(|| Decision::of(evidence, USUAL_LEVEL));
        let (meaning, working) = (outcome.test.meaning(), &evidence.working);
        let table = match (&working.sheet, meaning.heading()) {
            (Some(sheet), _) => Some(worked_sheet(sheet)),
            (None, Some(heading)) if evidence.df.is_some() => Some(counts(evidence, heading)),
            _ => None,
        };
        let freedom = evidence.df.map(|df| format!(", on {} of freedom", counted(df, "degree"))).unwrap_or_default();
        Some(Self {
            test: outcome.test.to_string(),
            hypothesis: format!("H0: {}.", meaning.hypothesis),
            table,
            steps: steps(evidence),
            statistic: format!("{} = {} = {}{freedom}", evidence.symbol, working.formula, shortly(evidence.statistic)),
            critical_value: critical_value(evidence, &decision),
            conclusion: conclusion(evidence, &decision),
        })
    }
}

/// Rounding in the sixteenth place would otherwise show where a difference is 0.
fn cleanly(value: f64) -> String {
    shortly(if value.abs() < 1e-12 { 0.0 } else { value })
}

fn worked_sheet(sheet: &Sheet) -> Table {
    Table::new(sheet.headings).with_rows(sheet.rows.iter().map(|row| row.iter().copied().map(cleanly)))
}

/// A long table has its middle left out, but its totals are of every cell.
fn counts(evidence: &Evidence, heading: &str) -> Table {
    const AT_EACH_END: usize = 10;
    let Evidence { observed, expected, .. } = evidence;
    let (cells, columns) = (observed.len(), if evidence.is_pearsons() { 5 } else { 4 });
    let row = |cell: usize| {
        let (difference, expected) = (observed[cell] - expected[cell], expected[cell]);
        let term = format!("{:.4}", difference * difference / expected);
        [evidence.cell_name(cell), shortly(observed[cell]), shortly(expected), cleanly(difference), term]
    };
    let mut rows: Vec<[String; 5]> = if cells <= MOST_BY_HAND {
        (0..cells).map(row).collect()
    } else {
        let omitted = ["..."; 5].map(str::to_owned);
        (0..AT_EACH_END).map(row).chain([omitted]).chain((cells - AT_EACH_END..cells).map(row)).collect()
    };
    let total = |counts: &[f64]| shortly(counts.iter().sum());
    rows.push([
        "total".to_owned(),
        total(observed),
        total(expected),
        String::new(),
        format!("{:.4}", evidence.statistic),
    ]);
    let headings = [heading, "observed O", "expected E", "O - E", "(O - E)^2/E"];
    Table::new(&headings[..columns]).with_rows(rows.iter().map(|row| &row[..columns]))
}

fn steps(evidence: &Evidence) -> Vec<String> {
    let mut steps = Vec::new();
    if evidence.has_merged_cells() {
        let cells = evidence.counts.len();
        steps.push(format!("Of the {cells} cells, those that expect too few are joined to their neighbours."));
    }
    if let Some(signs) = &evidence.working.signs {
        let runs = signs.chunk_by(|one, next| one == next).map(|run| if run[0] { "+" } else { "-" }.repeat(run.len()));
        steps.push(format!("The signs, in their runs: {}", joined(runs, " ")));
    }
    let quantities = evidence.working.quantities.iter();
    steps.extend(quantities.map(|each| format!("{} = {} = {}", each.symbol, each.definition, shortly(each.value))));
    steps
}

fn critical_value(evidence: &Evidence, decision: &Decision) -> String {
    let (level, symbol, upper) = (percent(decision.alpha), evidence.symbol, shortly(decision.critical_value));
    match decision.lower_critical_value.map(shortly) {
        Some(lower) => {
            let each = percent(decision.alpha / 2.0);
            format!(
                "At the {level} level, with {each} in each tail, reject H0 if {symbol} < {lower} or {symbol} > {upper}."
            )
        }
        None => format!("At the {level} level, in the upper tail, reject H0 if {symbol} > {upper}."),
    }
}

fn conclusion(evidence: &Evidence, decision: &Decision) -> String {
    let [value, upper] = [evidence.statistic, decision.critical_value].map(shortly);
    let comparison = match (decision.rejects, decision.lower_critical_value.map(shortly)) {
        (true, Some(lower)) if decision.is_low(evidence) => format!("{value} < {lower}"),
        (true, _) => format!("{value} > {upper}"),
        (false, Some(lower)) => format!("{lower} <= {value} <= {upper}"),
        (false, None) => format!("{value} <= {upper}"),
    };
    let p = probability(decision.p_value);
    if decision.rejects {
        format!("{comparison}, so reject H0 (p = {p}).")
    } else {
        format!("{comparison}, so do not reject H0 (p = {p}). That does not prove it true.")
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |label: &str, text: &str| hanging(&format!("{label:LABEL_WIDTH$}"), text);
        write!(f, "{}\n\n{}", self.test, line("Hypothesis", &self.hypothesis))?;
        if let Some(table) = &self.table {
            write!(f, "\n{table}\n")?;
        }
        for (index, step) in self.steps.iter().enumerate() {
            f.write_str(&line(if index == 0 { "Working" } else { "" }, step))?;
        }
        f.write_str(&line("Statistic", &self.statistic))?;
        f.write_str(&line("Critical value", &self.critical_value))?;
        writeln!(f, "{}", line("Conclusion", &self.conclusion))
    }
}
