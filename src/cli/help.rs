//! The shape of every command's help: examples first, and rare flags only in the long form.

use clap::{Arg, Command};

use crate::text::joined;

const TEMPLATE: &str = "{about}{after-help}\n\n{usage-heading} {usage}\n\n{all-args}";

/// Of the flags under these headings, `-h` shows only those that are named.
const MOSTLY_RARE: [(&str, &[&str]); 6] = [
    ("Long walks", &[]),
    (super::family_flags::HEADING, &[]),
    ("Routine", &["routine"]),
    ("Outputs", &["call", "skip", "below"]),
    ("File", &["file", "column"]),
    ("Program", &["call", "output"]),
];

const RARE: [&str; 21] = [
    "after",
    "any_scale",
    "budget",
    "check",
    "closed",
    "continuous",
    "counts",
    "disassemble",
    "estimated",
    "factors",
    "lattice_modulus",
    "max_steps",
    "method",
    "no_merge",
    "portable",
    "script",
    "seeds",
    "sheet",
    "stop_on_overflow",
    "threads",
    "weights",
];

fn is_rare(flag: &Arg) -> bool {
    let name = flag.get_id().as_str();
    let section = MOSTLY_RARE.iter().find(|(heading, _)| flag.get_help_heading() == Some(heading));
    section.map_or(RARE.contains(&name), |(_, common)| !common.contains(&name))
}

/// An example that is too long for the page is folded as a shell would take it.
fn with_folded_examples(command: Command, width: usize) -> Command {
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    command.after_help(crate::render::page::folded(&examples, width))
}

pub(super) fn arranged(command: Command, width: usize) -> Command {
    with_folded_examples(command, width)
        .help_template(TEMPLATE)
        .term_width(width)
        .mut_args(|flag| if is_rare(&flag) { flag.hide_short_help(true) } else { flag })
        .mut_subcommands(|inner| arranged(inner, width))
}

/// A complaint about the arguments of `command`, with examples where its bare usage would be.
pub(super) fn with_examples(complaint: &str, command: &Command, width: usize) -> String {
    const MOST_EXAMPLES: usize = 3;
    let lines = complaint.lines().take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
    // Clap's tip on passing a flag as a value would lead only to another refusal.
    let complaint = joined(lines.filter(|line| !line.is_empty() && !line.contains("tip: to pass")), "\n");
    let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let is_whole = |line: &&str| line.starts_with("  wordsize ") && !line.ends_with('\\') && line.len() <= width;
    match joined(help.lines().filter(is_whole).take(MOST_EXAMPLES), "\n") {
        examples if examples.is_empty() => format!("{complaint}\n\n--help says more."),
        examples => format!("{complaint}\n\nExamples:\n{examples}\n--help says more."),
    }
}
