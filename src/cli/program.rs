//! The flags that choose a program and give it its parameters.

use super::arguments::Constants;
use crate::Result;
use crate::cpu::Arguments;
use crate::generator::Request;
use crate::machine::{Machine, Model};

#[derive(clap::Args, Clone)]
#[command(about = None, long_about = None)]
pub(super) struct ProgramArguments {
    /// Call the subroutine at this label or address, once for each output
    #[arg(long, value_name = "LABEL", help_heading = "Program")]
    call: Option<String>,
    /// What to read after each call: a register, or a label or an address with :N for N cells. With no call, each store
    /// to it is an output
    #[arg(long, value_name = "WHAT", help_heading = "Program")]
    output: Option<String>,
    /// Set a register or some cells first
    #[arg(long, value_name = "WHAT=VALUE", help_heading = "Program")]
    deposit: Vec<String>,
    /// Set one of the program's PARAM lines
    #[arg(long = "set", value_name = "NAME=VALUE", help_heading = "Program")]
    settings: Vec<String>,
    /// The listing's language: fap, soap, masm, ca65, zilog or wordsize [default: told from the file]
    #[arg(long, value_name = "NAME", help_heading = "Program")]
    syntax: Option<String>,
    /// Where to load a binary, or a listing that has no ORG
    #[arg(long, value_name = "ADDRESS", help_heading = "Program")]
    origin: Option<String>,
}

/// The machine, which must have a processor.
pub(super) fn emulated(name: Option<&str>) -> Result<(Machine, Model)> {
    let machine = name.map(Machine::load).transpose()?;
    let model = Machine::emulated(machine.as_ref())?;
    Ok((machine.expect("a processor belongs to a machine"), model))
}

/// The machine and the name of a program, which may be a shipped routine written as MACHINE/ROUTINE.
pub(super) fn located<'a>(machine: Option<&'a str>, program: &'a str) -> (Option<&'a str>, &'a str) {
    let is_shipped = |(home, _): &(&str, &str)| Machine::named(home).is_ok() && !std::path::Path::new(program).exists();
    match program.split_once('/').filter(is_shipped) {
        Some((home, routine)) if machine.is_none() => (Some(home), routine),
        _ => (machine, program),
    }
}

/// What a request says to a program.
fn arguments_of(request: &Request) -> Result<Arguments> {
    let mut given = Arguments::FLAGS.into_iter().filter_map(|flag| Some((flag, request.get(flag)?)));
    given.try_fold(Arguments::default(), |arguments, (flag, value)| {
        arguments.with_flag(flag, &value.text()).map_err(|error| error.about(format_args!("--{flag}")))
    })
}

impl ProgramArguments {
    pub(super) fn arguments(&self, constants: &Constants) -> Result<Arguments> {
        let list = |items: &[String]| (!items.is_empty()).then(|| items.join(","));
        let flags = [
            ("call", self.call.clone()),
            ("output", self.output.clone()),
            ("deposit", list(&self.deposit)),
            ("set", list(&self.settings)),
            ("syntax", self.syntax.clone()),
            ("origin", self.origin.clone()),
        ];
        let given = flags.into_iter().filter_map(|(flag, text)| Some((flag, text?)));
        arguments_of(&given.fold(constants.fill(Request::unnamed()), |request, (flag, text)| request.set(flag, text)))
    }
}
