//! Historical generators by name. The data is in `presets.toml`.

use std::sync::LazyLock;

use serde::Deserialize;

use super::parameters::{WORD, describe};
use super::seeding::Seeding;
use super::{Recipe, Request, build};
use crate::number::parse_natural;
use crate::{Error, Result};

/// What any generator takes, whatever a preset fixes.
const OUTPUT_PARAMETERS: [&str; 5] = ["skip", "every", "window", "below", "remainder"];

/// A named generator with its constants, seeding, output rule and source.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Preset {
    name: String,
    year: String,
    machine: String,
    source: String,
    #[serde(default)]
    status: Status,
    recipe: String,
    seed: String,
    #[serde(default)]
    seeding: Seeding,
    /// Parameters of `recipe` that the user may change.
    #[serde(default)]
    open: Vec<String>,
    #[serde(default)]
    signed: bool,
    #[serde(default)]
    real: bool,
    divisor: Option<String>,
    note: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
enum Status {
    #[default]
    Verified,
    PartlyVerified,
    Unverified,
}

impl Preset {
    /// Every preset, roughly oldest first.
    pub fn all() -> &'static [Self] {
        #[derive(Deserialize)]
        struct File {
            preset: Vec<Preset>,
        }
        static PRESETS: LazyLock<File> = LazyLock::new(|| {
            toml::from_str(include_str!("presets.toml")).expect("the built-in presets are well formed")
        });
        &PRESETS.preset
    }

    /// Its name on the command line.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// About when it appeared.
    pub fn year(&self) -> &str {
        &self.year
    }

    /// Where it ran.
    pub fn machine(&self) -> &str {
        &self.machine
    }

    /// Where its constants come from.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// `verified`, `partly verified` or `unverified`: how far the constants were checked against that source.
    pub fn status(&self) -> &'static str {
        match self.status {
            Status::Verified => "verified",
            Status::PartlyVerified => "partly verified",
            Status::Unverified => "unverified",
        }
    }

    /// The family and parameters that it stands for.
    pub fn recipe(&self) -> &str {
        &self.recipe
    }

    /// The seed that it takes when given none.
    pub fn default_seed(&self) -> &str {
        &self.seed
    }

    /// How a seed becomes a state, and anything else that a user should know.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// The seeded generator, what is left of the request, and the words for what was used of it.
    pub(super) fn start(&self, request: &Request, depth: usize) -> Result<(Recipe, Request, String)> {
        let (rest, mut own) =
            request.values.clone().into_iter().partition(|(key, _)| OUTPUT_PARAMETERS.contains(&key.as_str()));
        let seed = std::collections::BTreeMap::entry(&mut own, "seed".to_owned()).or_insert_with(|| self.seed.clone());
        let state = self.seeding.state(seed).map_err(|error| error.about("--seed"))?;
        let mut family = self.recipe.parse::<Request>()?.set("seed", state);
        let is_open = |key: &str| self.open.iter().any(|open| open == key || (open == "word" && WORD.contains(&key)));
        if own.keys().any(|key| WORD.contains(&key.as_str()) && is_open(key)) {
            family.values.retain(|key, _| !WORD.contains(&key.as_str()));
        }
        for (key, value) in own.iter().filter(|(key, _)| *key != "seed") {
            let same_word =
                || Ok::<_, Error>(request.word()?.map(|word| word.size) == family.word()?.map(|word| word.size));
            if is_open(key) {
                family = family.set(key, value);
            } else if !(WORD.contains(&key.as_str()) && same_word()?) {
                let cause = format!("{} is a preset, and its --{key} cannot be changed", self.name);
                return Err(Error::input(cause, format!("leave it out, or start from `{}`", self.recipe)));
            }
        }
        let mut recipe = build::recipe(&family, depth)?;
        recipe.output.signed = self.signed;
        recipe.output.real |= self.real;
        recipe.output.divisor = self.divisor.as_deref().map(parse_natural).transpose()?;
        Ok((recipe, Request { name: request.name.clone(), values: rest }, describe(&self.name, own.iter())))
    }
}
