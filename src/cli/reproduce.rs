//! `wordsize reproduce`.

use serde_json::json;

use super::console::{Console, Outcome};
use crate::claims::{Claim, reproduce};
use crate::render::page::length;
use crate::render::table::Table;
use crate::render::{counted, hanging};

const EXAMPLES: &str = "Examples:
  wordsize reproduce
  wordsize reproduce ibm-decimal-example
  wordsize reproduce ortiz";

/// Recompute what the five publications print
///
/// A known erratum is a finding. The exit status is 1 only if a result is not the one expected.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Reproduce {
    /// ibm, gebhardt, khalique, uni, ortiz, a year or a claim's id; naming any shows the working [default: all]
    #[arg(value_name = "PAPER|ID")]
    names: Vec<String>,
}

impl Reproduce {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let claims = reproduce(&Vec::from_iter(self.names.iter().map(String::as_str)))?;
        let unexpected = claims.iter().filter(|claim| !claim.as_expected).count();
        let json = || json!({ "claims": claims, "unexpected": unexpected });
        console.show(json, || {
            format!(
                "{}{}; {unexpected} unexpected.\n",
                as_text(&claims, !self.names.is_empty()),
                counted(claims.len(), "claim")
            )
        })?;
        Ok((unexpected == 0).into())
    }
}

fn as_text(claims: &[Claim], with_working: bool) -> String {
    let mut text = String::new();
    for publication in claims.chunk_by(|a, b| a.source == b.source) {
        let title = hanging("", publication[0].source);
        text += &format!("{title}{}\n", "=".repeat(title.lines().map(length).max().unwrap_or(0)));
        for claim in publication {
            text += &format!(
                "{}: {}{}\n",
                claim.id,
                claim.status.name(),
                if claim.as_expected { "" } else { ", UNEXPECTED" }
            );
            text += &(hanging("  printed   ", &claim.printed) + &hanging("  computed  ", &claim.computed));
            for sheet in claim.sheets.iter().filter(|_| with_working) {
                text += &format!("\n{}", hanging("  ", &sheet.title));
                text += &Table::new(&sheet.header).indented().with_rows(&sheet.rows).to_string();
            }
            text += if with_working { "\n" } else { "" };
        }
        text += if with_working { "" } else { "\n" };
    }
    text
}
