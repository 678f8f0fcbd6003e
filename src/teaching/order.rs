//! An order or a period, derived in steps that a reader can check by hand.
//!
//! Nothing here takes the prover's word: each table starts from a number of steps that is known to suffice, and finds
//! the least.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use super::Table;
use crate::algebra::Affine;
use crate::generator::Recipe;
use crate::number::wording::{compact, factored};
use crate::number::{Factoring, Factors, valuation};
use crate::period::{Certificate, Finding, Options, Period, find};
use crate::text::{counted, listed};
use crate::{Error, Result};

/// Residues wider than this are left out of a table, which still shows the power of the prime in each.
const MAX_SHOWN_BITS: u64 = 128;

fn remark(title: String) -> Table {
    Table { title, header: &[], rows: Vec::new(), conclusion: String::new() }
}

fn power(prime: &BigUint, exponent: u32) -> String {
    Factors::prime_power(prime, exponent).to_string()
}

/// Which quantity must come to 0 for the state to be back.
#[derive(Clone, Copy, PartialEq)]
enum Quantity {
    /// a^n - 1.
    Power,
    /// 1 + a + ... + a^(n-1).
    Sum,
}

/// The order of `a` modulo a prime that does not divide it. Each prime is taken out of p - 1 for as long as it can be.
fn modulo_prime(a: &BigUint, prime: &BigUint, factoring: &Factoring, tables: &mut Vec<Table>) -> Result<Factors> {
    if (a % prime).is_one() {
        tables.push(remark(format!("Modulo {prime}, a is 1, so its order there is 1.")));
        return Ok(Factors::default());
    }
    let multiple = factoring.factor(&(prime - 1u8))?;
    let (mut n, mut order, mut rows) = (multiple.value(), Factors::default(), Vec::new());
    for (factor, mut left) in multiple.iter() {
        while left > 0 {
            let shorter = &n / factor;
            let residue = a.modpow(&shorter, prime);
            let outcome = if residue.is_one() { "drop it" } else { "keep it" };
            rows.push(vec![factor.to_string(), shorter.to_string(), residue.to_string(), outcome.to_owned()]);
            if !residue.is_one() {
                break;
            }
            n = shorter;
            left -= 1;
        }
        order = order.times(factor, left);
    }
    tables.push(Table {
        title: format!(
            "Modulo {prime}, the order of a divides {prime} - 1, which is {}, by Fermat's little theorem. A prime \
             factor can be dropped from that if the power is still 1 without it.",
            factored(&multiple)
        ),
        header: &["factor", "n without it", "a^n", "so"],
        rows,
        conclusion: format!("The order modulo {prime} is {}.", factored(&order)),
    });
    Ok(order)
}

/// The least n at which `quantity` is a multiple of a power of a prime that does not divide `a`.
fn modulo_power(
    a: &BigUint,
    (prime, exponent): (&BigUint, u32),
    quantity: Quantity,
    factoring: &Factoring,
    tables: &mut Vec<Table>,
) -> Result<Factors> {
    let mut n = modulo_prime(a, prime, factoring, tables)?;
    let is_sum = quantity == Quantity::Sum;
    if is_sum && !n.value().is_one() {
        tables.push(remark(format!(
            "The sum is (a^n - 1)/(a - 1), and {prime} does not divide a - 1. So it is 0 just when a^n is 1."
        )));
    }
    if exponent == 1 && !(is_sum && n.value().is_one()) {
        return Ok(n);
    }
    // The sum is what n steps of u' = a·u + 1 make of 0.
    let size = crate::word::WordSize::from_modulus(prime.pow(exponent))?;
    let mut steps = Affine::new(&size, a.clone(), 1u8, 0u8).every(&n.value());
    let is_shown = size.modulus().bits() <= MAX_SHOWN_BITS;
    let mut rows = Vec::new();
    loop {
        let (shown, to_vanish) = match quantity {
            Quantity::Power => (&steps.multiplier, &steps.multiplier - 1u8),
            Quantity::Sum => (&steps.increment, steps.increment.clone()),
        };
        let depth = valuation(&to_vanish, prime, exponent);
        let written = if n.value().bits() <= 40 { n.value().to_string() } else { n.to_string() };
        rows.push(
            [written].into_iter().chain(is_shown.then(|| shown.to_string())).chain([power(prime, depth)]).collect(),
        );
        if depth == exponent {
            break;
        }
        n = n.times(prime, 1);
        steps = steps.every(prime);
    }
    let whole = power(prime, exponent);
    let (goal, header): (_, &[&str]) = match (quantity, is_shown) {
        (Quantity::Power, true) => ("a^n is 1", &["n", "a^n", "a^n - 1 is a multiple of"]),
        (Quantity::Power, false) => ("a^n is 1", &["n", "a^n - 1 is a multiple of"]),
        (Quantity::Sum, true) => ("the sum is 0", &["n", "1 + a + ... + a^(n-1)", "which is a multiple of"]),
        (Quantity::Sum, false) => ("the sum is 0", &["n", "1 + a + ... + a^(n-1) is a multiple of"]),
    };
    tables.push(Table {
        title: format!(
            "Modulo {whole}, the least n is that order times a power of {prime}. So multiply n by {prime} until {goal}."
        ),
        header,
        rows,
        conclusion: format!("Modulo {whole}, {goal} first at n = {}.", factored(&n)),
    });
    Ok(n)
}

/// The tables that find the order of `a`, which must be prime to the modulus, modulo each prime power.
pub(super) fn of_residue(a: &BigUint, modulus: &Factors, factoring: &Factoring) -> Result<Vec<Table>> {
    let mut tables = vec![remark(format!("The order of a = {a} is the least n for which a^n is 1."))];
    for part in modulus.iter() {
        modulo_power(a, part, Quantity::Power, factoring, &mut tables)?;
    }
    Ok(tables)
}

fn of_congruential(lcg: &Affine, factoring: &Factoring) -> Result<(BigUint, Vec<Table>)> {
    let (a, modulus) = (&lcg.multiplier, factoring.factor(lcg.size.modulus())?);
    let (quantity, mover, name, moved) = if lcg.increment == BigUint::ZERO {
        (Quantity::Power, lcg.seed.clone(), "u0", "(a^n - 1)\u{b7}u0, where u0")
    } else {
        let first_step = (lcg.next(&lcg.seed) + lcg.size.modulus() - &lcg.seed) % lcg.size.modulus();
        (Quantity::Sum, first_step, "d", "(1 + a + ... + a^(n-1))\u{b7}d, where the first step d = u1 - u0")
    };
    let mut tables = vec![remark(format!(
        "With the multiplier a = {a}, n steps move the state by {moved} = {mover}. The state is back when that is a \
         multiple of the modulus, {modulus}."
    ))];
    let mut periods = Vec::new();
    for (prime, exponent) in modulus.iter() {
        let (whole, idle) = (power(prime, exponent), valuation(&mover, prime, exponent));
        if idle == exponent || a.is_multiple_of(prime) {
            let why = if idle == exponent {
                format!("{name} is 0, so the state never moves")
            } else {
                format!("{prime} divides a, so each step moves the state by a higher power of {prime}, until it stops")
            };
            tables.push(remark(format!("Modulo {whole}, {why}. Its period there is 1.")));
            periods.push(BigUint::one());
            continue;
        }
        if idle > 0 {
            let (given, left) = (power(prime, idle), power(prime, exponent - idle));
            tables.push(remark(format!(
                "Of {whole}, {name} supplies {given}, so the other factor need supply only {left}."
            )));
        }
        periods.push(modulo_power(a, (prime, exponent - idle), quantity, factoring, &mut tables)?.value());
    }
    let period = periods.iter().fold(BigUint::one(), |all, part| all.lcm(part));
    tables.push(remark(match &periods[..] {
        [_] => format!("So the period is {}.", compact(&period)),
        _ => format!(
            "The state must be back modulo each of these at once. So the period is the least common multiple of {}, \
             which is {}.",
            listed(periods.iter().map(compact)),
            compact(&period)
        ),
    }));
    Ok((period, tables))
}

/// For any generator that can jump: it is back after the period, and after none of the period's largest divisors.
fn by_jumps(recipe: &Recipe, period: &Period, factoring: &Factoring) -> Result<Vec<Table>> {
    /// Enough outputs to tell apart the states of any generator that can jump.
    const MOST_COMPARED: usize = 20_000;
    let start = recipe.whole_words().skipping(&period.tail.clone().into())?;
    let outputs = |recipe: &Recipe| recipe.stream().map(|stream| stream.take(MOST_COMPARED));
    let difference_after = |steps: BigUint| {
        let later = outputs(&start.skipping(&steps.into())?)?;
        Ok::<_, Error>((1..).zip(outputs(&start)?.zip(later)).find(|(_, (before, after))| before != after))
    };
    let factors = factoring.factor(&period.length)?;
    let mut jumps = vec![("P".to_owned(), difference_after(period.length.clone())?)];
    for (prime, _) in factors.iter() {
        jumps.push((format!("P/{}", compact(prime)), difference_after(&period.length / prime)?));
    }
    let is_settled = jumps[1..].iter().all(|(_, difference)| difference.is_some());
    let rows = jumps.into_iter().map(|(jump, difference)| match difference {
        Some((index, (before, after))) => vec![jump, format!("output {index} is {after}, not {before}")],
        None => vec![jump, "the outputs repeat".to_owned()],
    });
    let rows = rows.collect();
    let from = if period.tail == BigUint::ZERO {
        "the seed".to_owned()
    } else {
        format!("the end of the tail, after {}", counted(&period.tail, "step"))
    };
    let title = format!(
        "The algebra gives P = {}. If the state is back after P steps, its period divides P. Were the period less, it \
         would divide P/q for some prime q of P. So jump that far from {from}.",
        factored(&factors)
    );
    let conclusion = if is_settled {
        "No shorter jump repeats, so the period is P."
    } else {
        "The outputs repeat sooner than the state does, so they do not show the whole period; the certificate does."
    };
    Ok(vec![Table { title, header: &["jump", "then"], rows, conclusion: conclusion.to_owned() }])
}

/// How `period` follows from the generator's constants.
pub(crate) fn derive(recipe: &Recipe, period: &Period, factoring: &Factoring) -> Result<Vec<Table>> {
    let Some(rule) = period.routine.as_ref().and_then(|facts| facts.matches.as_ref()) else {
        return of_recipe(recipe, period, factoring);
    };
    let Finding::Exact(of_rule) = find(&rule.generator, &Options::default().factoring(factoring.clone()))? else {
        return Err(Error::fault("a routine was matched to a rule that has no proof"));
    };
    let mut tables = vec![remark(format!("The routine matches {}, so take that rule.", rule.generator))];
    tables.extend(of_recipe(&rule.generator, &of_rule, factoring)?);
    if !recipe.every.is_one() {
        let (every, kept) = (&recipe.every, compact(&period.length));
        tables.push(remark(format!(
            "--every {every} divides that by its common factor with {every}, which leaves {kept}."
        )));
    }
    Ok(tables)
}

fn of_recipe(recipe: &Recipe, period: &Period, factoring: &Factoring) -> Result<Vec<Table>> {
    let factoring = &factoring.clone().knowing(period.certificate.iter().flat_map(Certificate::primes));
    if let Some(lcg) = recipe.affine() {
        let (derived, mut tables) = of_congruential(lcg, factoring)?;
        if derived != period.length {
            return Err(Error::fault(format!("the period is {}, and its derivation gives {derived}", period.length)));
        }
        if !recipe.every.is_one() {
            tables.insert(0, remark(format!("Here one step stands for {} of the generator's own.", recipe.every)));
        }
        return Ok(tables);
    }
    if recipe.generator.jumped(&1.into())?.is_some() {
        return by_jumps(recipe, period, factoring);
    }
    Ok(vec![remark("This generator cannot jump ahead, so there is no order to derive.".to_owned())])
}
