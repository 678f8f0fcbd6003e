//! The flags that only some families take. They are made from the list of families.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use crate::generator::family::{FAMILIES, routine};
use crate::generator::{Flag, Request};
use crate::text::joined;

pub(super) const HEADING: &str = "Other families (see `wordsize list generators`)";

/// Each flag that was given, with its text.
#[derive(Clone, Default)]
pub(super) struct FamilyArguments(Vec<(&'static str, String)>);

/// Each flag once, however many families share it.
fn flags() -> Vec<&'static Flag> {
    let mut distinct: Vec<&Flag> = Vec::new();
    for flag in FAMILIES.iter().flat_map(|family| family.flags) {
        if distinct.iter().all(|known| known.name != flag.name) {
            distinct.push(flag);
        }
    }
    distinct
}

impl FamilyArguments {
    pub(super) fn fill(&self, request: Request) -> Request {
        self.0.iter().fold(request, |request, (name, text)| request.set(name, text))
    }
}

impl Args for FamilyArguments {
    fn augment_args(command: Command) -> Command {
        command.args(flags().into_iter().map(|flag| {
            let heading = match flag.name {
                "rule" => "Generator",
                name if routine::FAMILY.flags.iter().any(|own| own.name == name) => "Routine",
                _ => HEADING,
            };
            Arg::new(flag.name)
                .long(flag.name)
                .value_name(flag.placeholder)
                .help(flag.help)
                .help_heading(heading)
                .action(if Request::LISTS.contains(&flag.name) { ArgAction::Append } else { ArgAction::Set })
                .allow_hyphen_values(true)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for FamilyArguments {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |flag: &Flag| Some((flag.name, joined(matches.get_many::<String>(flag.name)?, ",")));
        Ok(Self(flags().into_iter().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.extend(Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}
