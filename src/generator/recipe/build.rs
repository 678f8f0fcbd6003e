//! From a request to a recipe.

use std::str::FromStr;

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::preset::OUTPUT_PARAMETERS;
use super::request::describe;
use super::{AsGiven, Call, Preset, Recipe, Request, names};
use crate::algebra::Form;
use crate::generator::family::FAMILIES;
use crate::generator::member::AnyGenerator;
use crate::generator::parameters::WORD;
use crate::generator::parameters::{BuildFeeder, Family, MAX_NESTING, Parameters, Value};
use crate::{Error, Result};

/// A walk holds several copies of the tables.
const MAX_TABLE_MEBIBYTES: u64 = 96;
const BITS_IN_A_MEBIBYTE: u64 = 1 << 23;

impl Request {
    /// Checks everything, and gives the recipe.
    ///
    /// # Errors
    /// If the name is unknown, or a parameter is missing, malformed, too wide, or not one of this generator's.
    pub fn build(&self) -> Result<Recipe> {
        build(self, 0)
    }
}

impl FromStr for Recipe {
    type Err = Error;

    fn from_str(words: &str) -> Result<Self> {
        words.parse::<Request>()?.build()
    }
}

impl Recipe {
    /// Words that make it again, after any skip too. They are empty for a recipe that the crate made for its own use.
    pub(crate) fn spelt_out(&self) -> String {
        let again = self.given.as_ref().and_then(|given| given.written.build().ok());
        again.map(|recipe| recipe.description).unwrap_or_default()
    }

    /// Its words, which make it again only while its routine is the same.
    pub(crate) fn with_checksum(&self, checksum: u32) -> String {
        format!("{self} --checksum {checksum}")
    }

    /// What the user asked for, with another seed. `None` if it takes no such seed.
    pub(crate) fn reseeded(&self, seed: Value) -> Option<Self> {
        self.given.as_ref()?.written.clone().with("seed", seed).build().ok()
    }
}

impl Preset {
    /// The preset from a seed, as `--seed` would give it. Most take one number.
    ///
    /// # Errors
    /// If the original takes no such seed.
    pub fn seeded(&self, seed: &[u64]) -> Result<Recipe> {
        Request::new(self.name()).with("seed", Value::numbers(seed.iter().copied())).build()
    }
}

impl Request {
    /// The family that has its name.
    pub(crate) fn family(&self) -> Option<&'static Family> {
        let name = names::plain(&self.name);
        FAMILIES.iter().find(|family| family.names.contains(&name.as_str()))
    }

    /// The preset that it means. A name that is both means the family when it comes with a word.
    pub(crate) fn preset(&self) -> Option<&'static Preset> {
        let has_word = WORD.iter().any(|flag| self.get(flag).is_some());
        Preset::find(&self.name).filter(|_| !has_word || self.family().is_none())
    }
}

/// `depth` is how many generators this one feeds, directly or not.
fn build(request: &Request, depth: usize) -> Result<Recipe> {
    match (request.preset(), request.family()) {
        (Some(preset), _) => of_preset(preset, request, depth),
        (_, Some(family)) => of_family(family, &names::plain(&request.name), request, depth),
        _ => {
            let families = FAMILIES.iter().flat_map(|family| family.names.iter().map(|name| (*name, family.names[0])));
            Err(names::unknown("generator", &request.name, families.chain(Preset::all_names())))
        }
    }
}

fn of_family(family: &Family, name: &str, request: &Request, depth: usize) -> Result<Recipe> {
    let build_feeder = |words: &Value, seed: Option<&Value>| {
        let mut request: Request = words.text().parse()?;
        if let Some(seed) = seed {
            request.put("seed", seed.clone());
        }
        build(&request, depth + 1).map(AnyGenerator::of)
    };
    let build_feeder = (depth < MAX_NESTING).then_some(&build_feeder as BuildFeeder);
    let mut parameters = Parameters::new(&request.name, request.values.clone(), build_feeder);
    let generator = (family.build)(&mut parameters)?;
    if generator.table_bits() > MAX_TABLE_MEBIBYTES * BITS_IN_A_MEBIBYTE {
        let cause = format!("the tables of these shuffles hold over {MAX_TABLE_MEBIBYTES} MiB together");
        return Err(Error::limit(cause, "use smaller tables, or a narrower word"));
    }
    let mut given = AsGiven {
        written: Request::new(&request.name),
        family: Request::new(name),
        generator: generator.clone(),
        skip: BigInt::ZERO,
        every: BigUint::one(),
    };
    let mut recipe = Recipe::from(generator);
    recipe.output.exact_fraction = is_given_in_fractions(request) && recipe.generator.fraction_format().is_none();
    if let Some(routine) = recipe.generator.routine() {
        recipe.output.floating = routine.is_floating();
        recipe.output.real = routine.says_it_is_floating();
    }
    let recipe = select_outputs(recipe, &mut given, &mut parameters)?;
    let mut taken = parameters.finish()?;
    taken.retain(|(parameter, _)| parameter != "checksum");
    given.family.values.extend(taken.clone());
    // A typed rule that is a congruential generator has that family's constants to be advised on.
    if given.family.get("rule").is_some()
        && let Some(lcg) = given.generator.form().and_then(Form::as_affine)
    {
        given.family.values.retain(|key, _| OUTPUT_PARAMETERS.contains(&key.as_str()));
        let plain = Request::congruential(lcg);
        given.family.name = plain.name;
        given.family.values.extend(plain.values);
    }
    Ok(described(recipe, given, taken))
}

fn is_given_in_fractions(request: &Request) -> bool {
    let items = ["seed", "increment"].into_iter().filter_map(|key| request.get(key)).flat_map(Value::items);
    // A typed rule's seed names its values.
    items.map(|item| Value::from(item.text().rsplit('=').next().unwrap_or(""))).any(|value| value.is_fraction())
}

fn of_preset(preset: &Preset, request: &Request, depth: usize) -> Result<Recipe> {
    let spelt = preset.spell_out(request)?;
    let mut recipe = build(&spelt.family, depth)?;
    preset.show_as_the_original(&mut recipe.output)?;
    let of_family = *recipe.given.take().expect("a recipe that was built keeps its request");
    let mut given = AsGiven { written: Request::new(preset.name()), ..of_family };
    if let Some(text) = spelt.own.get("call") {
        let (call, bound) =
            Call::read(preset.name(), preset.calls(), &text.text()).map_err(|error| error.about("--call"))?;
        if bound.is_some() && ["window", "below", "remainder"].iter().any(|key| spelt.selection.contains_key(*key)) {
            let cause = "the call already makes an integer below its bound";
            return Err(Error::input(cause, "leave out --window, --below and --remainder"));
        }
        call.apply(bound, &mut recipe.generator, &mut recipe.output)?;
        given.generator = recipe.generator.clone();
    }
    let mut parameters = Parameters::new(&request.name, spelt.selection, None);
    let recipe = select_outputs(recipe, &mut given, &mut parameters)?;
    let taken = parameters.finish()?;
    given.family.values.extend(taken.clone());
    // A preset may have a skip of its own, to which the user's is added.
    if given.family.get("skip").is_some() {
        given.family.put("skip", Value::number(given.skip.clone()));
    }
    Ok(described(recipe, given, spelt.own.into_iter().chain(taken).collect()))
}

/// Takes what any generator takes: a skip, then a stride, then an output rule.
fn select_outputs(mut recipe: Recipe, given: &mut AsGiven, parameters: &mut Parameters) -> Result<Recipe> {
    parameters.optional("skip", |steps| {
        let steps = steps.integer()?;
        recipe = recipe.skipping(&steps)?;
        given.skip += steps;
        Ok(())
    })?;
    parameters.optional("every", |stride| {
        given.every = stride.natural()?;
        recipe = recipe.clone().taking_every(&given.every)?;
        Ok(())
    })?;
    recipe.output.read(parameters, recipe.generator.size())?;
    recipe.output.real |= recipe.generator.fraction_format().is_some() && recipe.gives_whole_words();
    Ok(recipe)
}

/// `written` is every parameter that the recipe was made from, in the order in which they are to be shown.
fn described(recipe: Recipe, mut given: AsGiven, written: Vec<(String, Value)>) -> Recipe {
    let description = describe(&given.written.name, &written);
    given.written.values.extend(written);
    Recipe { description, given: Some(Box::new(given)), ..recipe }
}
