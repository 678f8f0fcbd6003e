//! A command line taken apart, so that it can be mended and written out again.

use clap::{Arg, Command};

use crate::generator::WORD;
use crate::text::joined;

#[derive(Clone, PartialEq)]
pub(super) struct Line {
    pub(super) command: String,
    /// The words that are no flag and no flag's value.
    pub(super) loose: Vec<String>,
    flags: Vec<Flag>,
}

#[derive(Clone, PartialEq)]
struct Flag {
    /// Its long name.
    name: String,
    typed: String,
    value: Option<String>,
}

/// The flag of `command` that is typed so.
pub(super) fn flag_of<'a>(command: &'a Command, typed: &str) -> Option<&'a Arg> {
    command.get_arguments().find(|flag| {
        let mut longs = flag.get_long().into_iter().chain(flag.get_all_aliases().unwrap_or_default());
        longs.any(|long| typed.strip_prefix("--") == Some(long))
            || flag.get_short().is_some_and(|short| typed == format!("-{short}"))
    })
}

impl Line {
    /// `respell` gives the words to put in place of a flag that the command lacks.
    pub(super) fn read(
        command: &Command,
        words: &[String],
        respell: impl Fn(&str) -> Option<Vec<String>>,
    ) -> Option<Self> {
        let mut line = Self { command: command.get_name().to_owned(), loose: Vec::new(), flags: Vec::new() };
        let mut words: Vec<String> = words.iter().rev().cloned().collect();
        while let Some(word) = words.pop() {
            if !word.starts_with('-') || !word.trim_start_matches('-').starts_with(char::is_alphabetic) {
                line.loose.push(word);
                continue;
            }
            let (typed, attached) =
                word.split_once('=').map_or((word.as_str(), None), |(typed, value)| (typed, Some(value)));
            let Some(flag) = flag_of(command, typed) else {
                words.extend(attached.map(str::to_owned));
                words.extend(respell(typed)?.into_iter().rev());
                continue;
            };
            let value = if flag.get_action().takes_values() {
                Some(attached.map(str::to_owned).or_else(|| words.pop())?)
            } else {
                None
            };
            line.flags.push(Flag { name: flag.get_long()?.to_owned(), typed: typed.to_owned(), value });
        }
        Some(line)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.flags.iter().any(|flag| flag.name == name)
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.flags.iter().find(|flag| flag.name == name)?.value.as_deref()
    }

    pub(super) fn values_of(&mut self, names: &[&str]) -> Vec<&mut String> {
        let named = self.flags.iter_mut().filter(|flag| names.contains(&flag.name.as_str()));
        named.filter_map(|flag| flag.value.as_mut()).collect()
    }

    /// Adds the flag, or changes its value.
    pub(super) fn set(&mut self, name: &str, value: impl Into<String>) {
        let value = Some(value.into());
        if let Some(flag) = self.flags.iter_mut().find(|flag| flag.name == name) {
            flag.value = value;
            return;
        }
        let typed = match name {
            "multiplier" => "-a".to_owned(),
            "increment" => "-c".to_owned(),
            "modulus" => "-m".to_owned(),
            "count" => "-n".to_owned(),
            "out" => "-o".to_owned(),
            _ => format!("--{name}"),
        };
        self.flags.push(Flag { name: name.to_owned(), typed, value });
    }

    /// Adds a flag that takes no value.
    pub(super) fn switch_on(&mut self, name: &str) {
        self.flags.push(Flag { name: name.to_owned(), typed: format!("--{name}"), value: None });
    }

    pub(super) fn has_word(&self) -> bool {
        WORD.iter().any(|flag| self.has(flag))
    }

    /// Wherever `typed` is a whole word or an item of a list.
    pub(super) fn rename(&mut self, typed: &str, name: &str) {
        for word in self.loose.iter_mut().chain(self.flags.iter_mut().filter_map(|flag| flag.value.as_mut())) {
            *word = joined(word.split(',').map(|item| if item == typed { name } else { item }), ",");
        }
    }

    pub(super) fn remove(&mut self, name: &str) {
        self.flags.retain(|flag| flag.name != name);
    }

    /// From the command's name on.
    pub(super) fn words(&self) -> Vec<String> {
        let flags = self.flags.iter().flat_map(|flag| std::iter::once(&flag.typed).chain(&flag.value));
        std::iter::once(&self.command).chain(&self.loose).chain(flags).cloned().collect()
    }

    /// As it would be typed in a shell.
    pub(super) fn typed(&self) -> String {
        format!("wordsize {}", joined(self.words().iter().map(|word| crate::text::typed(word)), " "))
    }
}
