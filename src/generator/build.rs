//! The families by name: what each takes, and its defaults.

use std::num::NonZeroUsize;
use std::ops::Range;

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::lagged::check_lags;
use super::parameters::{Parameters, describe, fitting, list, tuple};
use super::recipe::{AsGiven, Output, Reduction};
use super::{Lcg, Operation, Preset, Recipe, Request, Rule, Shuffle, Slot, UniSeed, acorn, seeding, uni};
use crate::error::excerpt;
use crate::machine::Machine;
use crate::number::expression::parse_count;
use crate::number::{parse_integer, parse_natural};
use crate::word::{MAX_BITS, MAX_DIGITS, RealFormat, WordSize};
use crate::{Error, Result};

const MAX_LAG: u64 = 10_000;
const MAX_ORDER: u64 = 1000;
const MAX_SLOTS: u64 = 1 << 16;
/// A walk holds several copies of them.
const MAX_TABLE_BITS: u64 = 96 << 23;
/// How deep generators may feed one another.
const MAX_NESTING: usize = 4;

/// A family of generators.
pub(crate) struct Family {
    /// The first is the usual one.
    pub(crate) names: &'static [&'static str],
    pub(crate) rule: &'static str,
    pub(crate) takes: &'static str,
    build: fn(&mut Parameters, usize) -> Result<Rule>,
}

const fn family(
    names: &'static [&'static str],
    rule: &'static str,
    takes: &'static str,
    build: fn(&mut Parameters, usize) -> Result<Rule>,
) -> Family {
    Family { names, rule, takes, build }
}

pub(crate) const FAMILIES: [Family; 16] = [
    family(&["lcg", "power-residue"], "u' = a*u + c", "WORD -a -c", |p, _| lcg(p).map(Rule::Congruential)),
    family(&["eniac", "lehmer"], "a*u, less its own top digits", "[WORD] -a", eniac),
    family(&["fibonacci"], "u(n) = u(n-1) + u(n-2)", "WORD", |p, _| {
        fibonacci(p).map(|(size, terms)| Rule::Fibonacci { size, terms })
    }),
    family(&["middle-square"], "the middle of u*u", "WORD", |p, _| {
        let size = p.word()?;
        let example = size.modulus() * 6180u16 / 10_000u16;
        Ok(Rule::MiddleSquare {
            seed: p.required("seed", &excerpt(&example.to_string()), |s| fitting(&size, s))?,
            size,
        })
    }),
    family(&["green-smith-klem"], "u(n+1) = u(n) + u(n-k)", "WORD --lag", |p, _| {
        let size = p.word()?;
        let lag = p.count("lag", 15, 1..=MAX_LAG - 1)? as usize;
        lagged(p, size, [lag + 1, 1], Operation::Add)
    }),
    family(&["lagged-fibonacci"], "u(n) = u(n-r) op u(n-s)", "WORD --lags --operation", |p, _| {
        use Operation::{Add, Multiply, Subtract};
        let (size, lags) = (p.word()?, p.or_default("lags", "55,24", |text| lags(text, MAX_LAG))?);
        let names = [("add", Add), ("sub", Subtract), ("mul", Multiply), ("+", Add), ("-", Subtract), ("*", Multiply)];
        let operation = p.choice("operation", &names)?;
        lagged(p, size, lags, operation)
    }),
    family(&["coveyou"], "u' = u*(u+1)", "WORD", |p, _| {
        let size = p.word()?;
        Ok(Rule::Coveyou { seed: p.or_default("seed", "2", |text| fitting(&size, text))?, size })
    }),
    family(&["tausworthe"], "bits b(n) = b(n-r) xor b(n-s)", "[--bits] --lags --stride", tausworthe),
    family(&["westlake"], "one rotated, xor another", "--source --selector --rotation", |p, depth| {
        let [source, selector] = parts(p, ["source", "selector"], depth)?;
        let rotation = p.optional("rotation", None, |text| parse_count(text, 0..=MAX_BITS.into()))?;
        Ok(Rule::Westlake { source, selector, rotation: rotation.map(|places| places as u32) })
    }),
    family(&["gebhardt"], "Fibonacci, shuffled by itself", "WORD --table --index", |p, _| {
        let (size, terms) = fibonacci(p)?;
        Ok(Rule::Gebhardt { size, terms, shuffle: shuffle(p, 16)? })
    }),
    family(&["maclaren-marsaglia"], "one shuffled by another", "--source --selector --table --index", |p, depth| {
        let [source, selector] = parts(p, ["source", "selector"], depth)?;
        Ok(Rule::MacLarenMarsaglia { source, selector, shuffle: shuffle(p, 128)? })
    }),
    family(&["bays-durham"], "one shuffled by its last output", "--source --table --index --fill", |p, depth| {
        let ([source], shuffle) = (parts(p, ["source"], depth)?, shuffle(p, 32)?);
        Ok(Rule::BaysDurham { source, shuffle, downwards: p.choice("fill", &[("up", false), ("down", true)])? })
    }),
    family(&["acorn"], "y(i) += y(i-1), for i = 1 to k", "WORD or --real; --order", acorn),
    family(&["khalique"], "lcg, with new a and c at each cycle", "WORD -a -c --square-digits", |p, _| {
        let lcg = lcg(p)?;
        let digits = (lcg.size.modulus() - 1u8).to_string().len().next_multiple_of(2) as u32;
        let digits = p.count("square-digits", digits.min(MAX_DIGITS), 1..=MAX_DIGITS.into())?;
        Ok(Rule::Khalique { lcg, square: WordSize::decimal(digits)? })
    }),
    family(&["uni"], "F(97,33,-) less an arithmetic sequence", "[--real or --machine]", uni),
    family(&["as183"], "the sum of three fractions", "", |p, _| {
        p.or_default("seed", "1,2,3", |text| tuple(text, |seed| parse_count(seed, 0..=u64::MAX)))
            .map(Rule::WichmannHill)
    }),
];

pub(super) fn recipe(request: &Request, depth: usize) -> Result<Recipe> {
    let name = request.name.to_lowercase().replace('_', "-");
    let family = FAMILIES.iter().find(|family| family.names.contains(&name.as_str()));
    // A name that is both means the family when it comes with a word.
    let preset = Preset::all().iter().find(|preset| preset.name() == name);
    let (mut recipe, mut parameters, preset_words) = match (family, preset) {
        (Some(family), _) if preset.is_none() || request.word()?.is_some() => {
            let mut parameters = Parameters::new(request);
            (Recipe::of((family.build)(&mut parameters, depth)?), parameters, None)
        }
        (_, Some(preset)) => {
            let (recipe, rest, description) = preset.start(request, depth)?;
            (recipe, Parameters::new(&rest), Some(description))
        }
        _ => {
            let families = FAMILIES.iter().flat_map(|family| family.names.iter().copied());
            let names = families.chain(Preset::all().iter().map(Preset::name));
            return Err(Error::unknown("generator", &request.name, names).or("see `wordsize list generators`"));
        }
    };
    if recipe.table_bits() > MAX_TABLE_BITS {
        let cause = format!("the tables of these shuffles hold over {} MiB together", MAX_TABLE_BITS >> 23);
        return Err(Error::limit(cause, "use smaller tables, or a narrower word"));
    }
    // Parameters that only the running generator checks are found out here, before any long skip.
    recipe.rule.engine()?;
    let mut given = recipe.given.take().unwrap_or_else(|| {
        let (family, rule) = (Request::new(&name), recipe.rule.clone());
        Box::new(AsGiven { family, rule, skip: BigInt::ZERO, every: BigUint::one() })
    });
    let skip = |text: &str| {
        let steps = parse_integer(text)?;
        given.skip += &steps;
        recipe.skipping(&steps)
    };
    recipe = parameters.optional("skip", None, skip)?.unwrap_or(recipe);
    let every = |text: &str| {
        given.every = parse_natural(text)?;
        recipe.clone().taking_every(&given.every)
    };
    recipe = parameters.optional("every", None, every)?.unwrap_or(recipe);
    read_output(&mut recipe, &mut parameters)?;
    let taken = parameters.finish()?;
    let start = preset_words.as_deref().unwrap_or(&request.name);
    recipe.description = describe(start, taken.iter().map(|(key, value)| (key, value)));
    given.family.values.extend(taken);
    if preset_words.is_some() && given.family.get("skip").is_some() {
        // A preset may have a skip of its own, to which the user's is added.
        given.family = given.family.set("skip", &given.skip);
    }
    Ok(Recipe { given: Some(given), ..recipe })
}

fn read_output(recipe: &mut Recipe, parameters: &mut Parameters) -> Result<()> {
    let size = recipe.word_size();
    let window = parameters.optional("window", None, |text| window(text, &size))?;
    let bound = |text: &str| parse_count(text, 2..=u64::MAX);
    let scaled = parameters.optional("below", None, bound)?.map(Reduction::Scaled);
    let remainder = parameters.optional("remainder", None, bound)?.map(Reduction::Remainder);
    if scaled.is_some() && remainder.is_some() {
        return Err(Error::input("--below and --remainder are two ways to do one thing", "give one of them"));
    }
    let output = &mut recipe.output;
    if window.is_some() || scaled.is_some() || remainder.is_some() {
        *output = Output { window: window.or(output.window.take()), range: scaled.or(remainder), ..Default::default() };
    }
    output.real |= matches!(recipe.rule, Rule::RealAcorn { .. }) && output.window.is_none() && output.range.is_none();
    Ok(())
}

/// `LOW..HIGH`, both included, or one position.
pub(crate) fn window(text: &str, size: &WordSize) -> Result<Range<u32>> {
    size.require_radix("a window")?;
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    let low = parse_count(low, 0..=u64::from(size.width() - 1))?;
    let high = parse_count(high.trim_start_matches('='), low..=u64::from(size.width() - 1))?;
    Ok(low as u32..high as u32 + 1)
}

fn lcg(p: &mut Parameters) -> Result<Lcg> {
    let (is_residue, size) = (p.has("modulus"), p.word()?);
    let fits = |text: &str| fitting(&size, text);
    // A word cannot hold a wider constant, but modulo m a constant and its residue are the same thing.
    let constant = |text: &str| if is_residue { Ok(parse_natural(text)? % size.modulus()) } else { fits(text) };
    // The manual's advice, as an example only: 3 modulo 200 suits both radices.
    let example = size.modulus().sqrt() / 200u8 * 200u8 + 3u8;
    let multiplier = p.required("multiplier", &excerpt(&example.to_string()), constant)?;
    let increment = p.optional("increment", None, constant)?.unwrap_or_default();
    Ok(Lcg { multiplier, increment, seed: p.or_default("seed", "1", fits)?, size: size.clone() })
}

/// A machine gives the accumulator, and the number takes what the multiplier leaves of it; a size gives the number.
fn eniac(p: &mut Parameters, _: usize) -> Result<Rule> {
    let word = p.optional_word()?;
    let multiplier = p.or_default("multiplier", "23", parse_natural)?;
    let size = word.as_ref().map_or_else(|| WordSize::positional(10, 8), |word| word.size.clone());
    let radix = size.require_radix("Lehmer's rule")?;
    let spare = multiplier.to_radix_le(radix).len() as u32;
    let on_machine = word.is_some_and(|word| word.machine.is_some());
    let digits = if on_machine { size.width().saturating_sub(spare).max(1) } else { size.width() };
    let accumulator = match radix {
        _ if on_machine => size,
        2 => WordSize::binary(digits + spare)?,
        _ => WordSize::decimal(digits + spare)?,
    };
    let range = WordSize::of(BigUint::from(radix).pow(digits) + 1u8);
    range.check_fits(&multiplier).map_err(|error| error.about("--multiplier"))?;
    let seed = p.or_default("seed", "1", |text| fitting(&range, text))?;
    Ok(Rule::Eniac { accumulator, digits, lcg: Lcg::new(&range, multiplier, 0u8, seed) })
}

fn fibonacci(p: &mut Parameters) -> Result<(WordSize, [BigUint; 2])> {
    let size = p.word()?;
    let terms = p.or_default("seed", "0,1", |text| tuple(text, |term| fitting(&size, term)))?;
    Ok((size, terms))
}

fn lags(text: &str, most: u64) -> Result<[usize; 2]> {
    let lags = tuple(text, |lag| parse_count(lag, 1..=most).map(|lag| lag as usize))?;
    check_lags(lags).map(|_| lags)
}

fn lagged(p: &mut Parameters, size: WordSize, lags: [usize; 2], operation: Operation) -> Result<Rule> {
    let terms = p.or_default("seed", "1", |text| match text.contains(',') {
        true => list(text, |term| fitting(&size, term)),
        false => Ok(seeding::spread(parse_count(text, 0..=u64::MAX)?, &size, lags[0].max(lags[1]), operation)),
    })?;
    Ok(Rule::Lagged { size, lags, operation, terms })
}

fn tausworthe(p: &mut Parameters, _: usize) -> Result<Rule> {
    let word = p.optional_word()?;
    let [r, s] = p.or_default("lags", "31,13", |text| lags(text, MAX_BITS.into()))?.map(|lag| lag as u32);
    let register = WordSize::binary(r.max(s))?;
    let size = word.map_or_else(|| register.clone(), |word| word.size);
    let bits =
        size.bits().ok_or_else(|| Error::input("a shift register gives bits", "give --bits, or a binary machine"))?;
    let stride = p.count("stride", bits, bits.into()..=1 << 16)?;
    Ok(Rule::Tausworthe {
        seed: p.or_default("seed", "1", |text| fitting(&register, text))?,
        size,
        register,
        tap: r.min(s),
        stride,
    })
}

/// `--real`, or else the machine's reals, with any change of fraction or register.
fn real_format(p: &mut Parameters, machine: Option<&Machine>) -> Result<Option<RealFormat>> {
    let of_machine = |machine: &Machine| {
        let fix = format!("give --real with one of {}", RealFormat::names().collect::<Vec<_>>().join(", "));
        machine.real().ok_or_else(|| Error::input(format!("{} has no floating point", machine.id()), fix))
    };
    let named = |name: &str| {
        RealFormat::named(name).or_else(|unknown| Machine::load(name).map_or(Err(unknown), |m| of_machine(&m)))
    };
    let format = match (p.optional("real", None, named)?, machine) {
        (Some(format), _) => format,
        (None, Some(machine)) => of_machine(machine)?,
        (None, None) => return Ok(None),
    };
    let digits = |text: &str| parse_count(text, 1..=64).map(|digits| digits as u32);
    let format = p.optional("fraction", None, |text| format.with_fraction(digits(text)?))?.unwrap_or(format);
    Ok(Some(p.optional("register", None, |text| format.with_register(digits(text)?))?.unwrap_or(format)))
}

fn acorn(p: &mut Parameters, _: usize) -> Result<Rule> {
    fn padded<T: Clone>(mut sums: Vec<T>, order: u32, zero: T) -> Result<Vec<T>> {
        if sums.len() > order as usize + 1 {
            return Err(Error::input(
                format!("order {order} has room for {} values", order + 1),
                "give fewer, or raise --order",
            ));
        }
        sums.resize(order as usize + 1, zero);
        Ok(sums)
    }
    let order = p.count("order", 12, 1..=MAX_ORDER)?;
    if let Some(format) = real_format(p, None)? {
        let sums = p.required("seed", "0.81", |text| {
            let sums = padded(list(text, |value| format.parse(value))?, order, format.integer(0))?;
            acorn::grain(format, &sums).map(|_| sums)
        })?;
        return Ok(Rule::RealAcorn { format, sums });
    }
    let size = p.word().map_err(|error| error.or("give --real FORMAT"))?;
    let sums =
        p.or_default("seed", "1", |text| padded(list(text, |value| fitting(&size, value))?, order, BigUint::ZERO))?;
    Ok(Rule::Acorn { size, sums })
}

fn uni(p: &mut Parameters, _: usize) -> Result<Rule> {
    let machine = p.optional("machine", None, Machine::load)?;
    let format = real_format(p, machine.as_ref())?;
    let seed =
        p.or_default("seed", "12,34,56,78", |text| match list(text, |seed| parse_count(seed, 0..=u64::MAX))?[..] {
            [seed] => UniSeed::ranmar(seed),
            [ij, kl] => UniSeed::ranmar_pair(ij, kl),
            [i, j, k, l] => UniSeed::rstart([i, j, k, l]),
            _ => Err(Error::input(
                "UNI takes one, two or four seeds",
                "give SEED, IJ,KL or I,J,K,L, with no commas inside a number",
            )),
        })?;
    Ok(match format {
        Some(format) => Rule::RealUni { seed, format },
        None => Rule::Uni { seed, c: uni::C },
    })
}

fn shuffle(p: &mut Parameters, slots: u32) -> Result<Shuffle> {
    let slots = NonZeroUsize::new(p.count("table", slots, 1..=MAX_SLOTS)? as usize).expect("the range starts at 1");
    let rules = [
        ("high", Slot::High),
        ("middle", Slot::Middle),
        ("low", Slot::Low),
        ("span", Slot::Span),
        ("quotient", Slot::Quotient),
    ];
    Ok(Shuffle { slots, slot: p.choice("index", &rules)? })
}

/// The generators that feed another. `--seed`, if given, has one value for each.
fn parts<const N: usize>(p: &mut Parameters, keys: [&str; N], depth: usize) -> Result<[Box<Recipe>; N]> {
    if depth >= MAX_NESTING {
        return Err(Error::limit(format!("generators feed one another more than {MAX_NESTING} deep"), "nest fewer"));
    }
    let seeds = p.optional("seed", None, |text| match N {
        1 => Ok(vec![text.to_owned()]),
        _ => tuple::<_, N>(text, |seed| Ok(seed.to_owned())).map(Vec::from),
    })?;
    let parts = keys.iter().enumerate().map(|(i, key)| {
        p.required(key, "'lcg --bits 35 -a 5^13'", |words| {
            let request: Request = words.parse()?;
            let seeded = seeds.iter().fold(request, |request, seeds| request.set("seed", &seeds[i]));
            recipe(&seeded, depth + 1).map(Box::new)
        })
    });
    Ok(parts.collect::<Result<Vec<_>>>()?.try_into().expect("one part for each key"))
}
