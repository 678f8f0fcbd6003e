//! The flags that choose a program and give it its parameters.

use super::arguments::Constants;
use crate::cpu::{Arguments, Program};
use crate::error::excerpt;
use crate::machine::{Machine, Model};
use crate::number::parse_integer;
use crate::{Error, Result};

#[derive(clap::Args, Clone)]
#[command(about = None, long_about = None)]
pub(super) struct ProgramArguments {
    /// Set one of the program's PARAM lines
    #[arg(long = "set", value_name = "NAME=VALUE", help_heading = "Program")]
    settings: Vec<String>,
    /// Take each store to this label or address as an output
    #[arg(long, value_name = "ADDRESS", help_heading = "Program")]
    output: Option<String>,
}

/// The machine, which must have a processor.
pub(super) fn emulated(name: Option<&str>) -> Result<(Machine, Model)> {
    let has_one = |name: &&str| Machine::named(name).is_ok_and(|machine| machine.model().is_some());
    let fix = format!("give --machine with one of {}", Machine::names().filter(has_one).collect::<Vec<_>>().join(", "));
    let machine = Machine::load(name.ok_or_else(|| Error::input("a program needs a machine", &fix))?)?;
    let model =
        machine.model().ok_or_else(|| Error::input(format!("{} has no emulated processor", machine.id()), fix))?;
    Ok((machine, model))
}

impl ProgramArguments {
    pub(super) fn is_given(&self) -> bool {
        !self.settings.is_empty() || self.output.is_some()
    }

    pub(super) fn arguments(&self, constants: &Constants) -> Result<Arguments> {
        let number = |flag: &str, text: &str| parse_integer(text).map_err(|error| error.about(flag));
        let mut arguments = Arguments::default();
        for (name, flag, text) in
            [("A", "--multiplier", &constants.multiplier), ("C", "--increment", &constants.increment)]
        {
            if let Some(text) = text {
                arguments = arguments.set(name, number(flag, text)?);
            }
        }
        for setting in &self.settings {
            let malformed = || Error::input(format!("--set: `{}` has no value", excerpt(setting)), "write NAME=VALUE");
            let (name, text) = setting.split_once('=').ok_or_else(malformed)?;
            arguments = arguments.set(name.trim(), number("--set", text)?);
        }
        let seeds = constants.seed.iter().flat_map(|text| text.split(',')).map(|text| number("--seed", text));
        let grouped = constants.seed.as_deref().and_then(|text| parse_integer(text).ok());
        Ok(arguments.seeds_or(seeds.collect::<Result<Vec<_>>>()?, grouped))
    }

    pub(super) fn load(&self, model: Model, name: &str, arguments: &Arguments) -> Result<Program> {
        let mut program = Program::load(model, name, arguments)?;
        if let Some(output) = &self.output {
            program.set_output(output).map_err(|error| error.about("--output"))?;
        }
        Ok(program)
    }
}
