//! The command line: one file a command. It is no part of the library's interface.

mod arguments;
mod bases;
mod batch;
mod calc;
mod check;
mod compare;
mod console;
mod counts;
mod cycles;
mod family_flags;
mod generate;
mod guess;
mod help;
mod lab;
mod list;
mod manual;
mod meter;
mod multipliers;
mod numbers;
mod output;
mod panel;
mod period;
mod plot;
mod program;
mod report;
mod reproduce;
mod run;
mod sample;
mod spectral;
mod test;
mod verify;

use std::io::{self, ErrorKind::BrokenPipe};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::error::Remedy;
use crate::number::expression::parse_count;
use crate::render::page;
use crate::text::escaped;
use crate::{Error, ErrorKind, file, render};
use console::{Console, Failure, Outcome, Verdict};

const EXAMPLES: &str = "Examples:
  wordsize verify
  wordsize period --machine ibm704 -a 5^13
  wordsize generate randu -n 5
  wordsize calc '0.1 + 0.2' --machine ibm704
  wordsize lab -o lab.html

`wordsize COMMAND -h` has a command's usual flags, and --help has them all.
Exit status: 0 done, 1 a check came out false, 2 bad input or a limit passed.";

/// Random number generation on historical machines, exact to the word
#[derive(Parser)]
#[command(name = "wordsize", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print JSON; integers that can pass 2^53 are strings
    #[arg(long, global = true, display_order = 100)]
    json: bool,
    /// Threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", display_order = 101)]
    threads: Option<String>,
}

#[derive(Subcommand)]
enum Command {
    Verify(verify::Verify),
    Period(period::Period),
    Cycles(cycles::Cycles),
    Generate(generate::Generate),
    Compare(compare::Compare),
    Run(run::Run),
    Test(test::TestCommand),
    Spectral(spectral::Spectral),
    Multipliers(multipliers::Multipliers),
    Reproduce(reproduce::Reproduce),
    Calc(calc::Calc),
    Plot(plot::Plot),
    Report(report::Report),
    Lab(lab::Lab),
    Panel(panel::Panel),
    List(list::List),
    Completions(manual::Completions),
    Man(manual::Man),
}

impl Cli {
    fn run(self, console: &mut Console) -> Outcome {
        if let Some(threads) = &self.threads {
            let threads = parse_count(threads, 1..=1024).map_err(|error| error.about("--threads"))?;
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads as usize).build_global();
            pool.map_err(|error| Error::limit(format!("cannot start {threads} threads: {error}"), "ask for fewer"))?;
        }
        match self.command {
            Command::Verify(command) => command.run(console),
            Command::Period(command) => command.run(console),
            Command::Cycles(command) => command.run(console),
            Command::Generate(command) => command.run(console),
            Command::Compare(command) => command.run(console),
            Command::Run(command) => command.run(console),
            Command::Test(command) => command.run(console),
            Command::Spectral(command) => command.run(console),
            Command::Multipliers(command) => command.run(console),
            Command::Reproduce(command) => command.run(console),
            Command::Calc(command) => command.run(console),
            Command::Plot(command) => command.run(console),
            Command::Report(command) => command.run(console),
            Command::Lab(command) => command.run(console),
            Command::Panel(command) => command.run(console),
            Command::Completions(command) => command.run(console),
            Command::Man(command) => command.run(console),
            Command::List(command) => command.run(console),
        }
    }
}

fn command() -> clap::Command {
    help::arranged(Cli::command(), console::columns(io::stdout()))
}

/// The line that names what was probably meant by a command that has been refused.
fn advice(remedy: Option<&Remedy>) -> Option<String> {
    let words: Option<Vec<String>> = std::env::args_os().skip(1).map(|word| word.into_string().ok()).collect();
    let meant = guess::meant(command(), &words?, remedy)?;
    Some(page::command("  try: ", &escaped(&meant, &[]), console::columns(io::stderr())).trim_end().to_owned())
}

/// Gives the help or the version that was asked for, or else the complaint.
fn decline(error: clap::Error) -> ExitCode {
    if !error.use_stderr() || error.kind() == clap::error::ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        error.exit();
    }
    // The complaint may quote a file's name, so it is made again with any control characters escaped.
    let words = std::env::args_os().map(|word| escaped(&word.to_string_lossy(), &[]).into_owned());
    let mut root = command();
    let complaint = root.try_get_matches_from_mut(words).err().unwrap_or(error).to_string();
    let named = std::env::args_os().skip(1).find_map(|word| root.find_subcommand(word));
    match advice(None) {
        Some(advice) => console::tell(&format!("{}\n{advice}", complaint.split("\n\n").next().unwrap_or_default())),
        None => console::tell(&help::with_examples(&complaint, named.unwrap_or(&root), console::columns(io::stderr()))),
    }
    ExitCode::from(2)
}

/// Runs the command in the process's arguments.
pub fn main() -> ExitCode {
    let cli = match command().try_get_matches().and_then(|matches| Cli::from_arg_matches(&matches)) {
        Ok(cli) => cli,
        Err(error) => return decline(error),
    };
    file::inputs::keep_track();
    meter::start();
    let mut console = Console::new(cli.json);
    let outcome = cli.run(&mut console);
    let flushed = console.finish();
    let error = match outcome.and_then(|verdict| flushed.map(|()| verdict).map_err(Failure::from)) {
        Ok(Verdict::Holds) => return ExitCode::SUCCESS,
        Ok(Verdict::Fails) => return ExitCode::from(1),
        Err(Failure::Output(error)) if error.kind() == BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => Error::io("write to", "standard output", &error),
        Err(Failure::Refused(error)) => error,
    };
    console::tell(&render::error::describe(&error, console::columns(io::stderr())));
    if error.kind() == ErrorKind::Input
        && let Some(advice) = advice(error.remedy())
    {
        console::tell(&advice);
    }
    ExitCode::from(if error.kind() == ErrorKind::Check { 1 } else { 2 })
}
