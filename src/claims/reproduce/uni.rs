//! Marsaglia, Zaman and Tsang's check values, periods and birthday spacings.

use num_bigint::BigUint;

use super::Status::{self, Confirmed, Erratum, Replicated};
use super::generators::{length_of, mixed, numbers, outputs, tested, uni};
use super::{Entry, Finding, list, row, seeds};
use crate::Result;
use crate::generator::{LaggedFibonacci, Operation, RealUni, Recipe, UniSeed};
use crate::stats::Test;
use crate::stats::evidence::pearson_sum;
use crate::stats::law::chi_square_tails;
use crate::stats::test::birthday::poisson;
use crate::word::{Binary64, RealFormat, WordSize};

pub(super) const CLAIMS: &[Entry] = &[
    ("uni-check", Confirmed, || Ok(Finding::compared(CHECK, check_values(&outputs(&uni()?, COUNT)?)))),
    ("uni-portable", Confirmed, portable),
    ("uni-misprints", Erratum, misprints),
    ("uni-period", Erratum, period),
    ("uni-birthday-table", Erratum, birthday_table),
    ("uni-birthday", Replicated, birthday),
];

const CHECK: &str = "63B304, D8FBBE, 6F023B, 5E2E48, 7F7AC2";
const COUNT: usize = 20_005;

fn check_values(outputs: &[u64]) -> String {
    list(outputs[COUNT - 5..].iter().map(|value| format!("{value:06X}")))
}

fn portable() -> Result<Finding> {
    let exact = outputs(&uni()?, COUNT)?;
    let seed = UniSeed::rstart(UniSeed::PAPERS)?;
    let named = RealFormat::names().map(|name| (name, RealFormat::named(name)));
    let one_bit_short = ("ieee-single --fraction 23", RealFormat::named("ieee-single")?.with_fraction(23));
    let mut rows = Vec::new();
    for (name, format) in named.chain([one_bit_short]) {
        let found = outputs(&Recipe::of(RealUni::new(&seed, format?)), COUNT)?;
        let departs = found
            .iter()
            .zip(&exact)
            .position(|(a, b)| a != b)
            .map_or("never".to_owned(), |at| format!("at output {}", at + 1));
        rows.push(row![name, check_values(&found), departs]);
    }
    let (formats, same) = (rows.len() - 1, rows.iter().filter(|row| row[1] == CHECK && row[2] == "never").count());
    let computed = format!("the same in {same} of {formats} formats; a 23-bit fraction departs {}", rows[formats][2]);
    let finding = Finding::new(
        "the same bits wherever fractions have 24 bits",
        computed,
        Status::of(same == formats && rows[formats][2] != "never"),
    );
    Ok(finding.with("Outputs 20001 to 20005", "arithmetic|values|departs", rows))
}

/// The lagged sequence, put together from the paper's text with 53z + `increment`.
fn lagged_part(increment: u64) -> Result<Recipe> {
    const BITS: usize = 24;
    const LAGS: [usize; 2] = [97, 33];
    let mut ys = vec![12, 34, 56];
    let mut bits = Vec::new();
    for z in outputs(&mixed(169, 53u8, increment, 78), LAGS[0] * BITS)? {
        let y = ys[ys.len() - 3..].iter().product::<u64>() % 179;
        ys.push(y);
        bits.push(u64::from(y * z % 64 >= 32));
    }
    let word = |bits: &[u64]| Binary64::of(BITS as u32, bits.iter().fold(0, |higher, bit| 2 * higher + bit));
    let oldest_first = bits.chunks(BITS).rev().map(word).collect();
    LaggedFibonacci::new(LAGS, Operation::Subtract, oldest_first).map(Recipe::of)
}

fn misprints() -> Result<Finding> {
    let mut rows = Vec::new();
    for (rule, increment) in [("53z+1", 1), ("53z-1", 168)] {
        let lagged = outputs(&lagged_part(increment)?, COUNT)?;
        for modulus in [16_777_213, 16_777_216, 17_666_216] {
            let steps = outputs(&mixed(modulus, 1u8, modulus - 7_654_321, 362_436), COUNT)?;
            rows.push(row![
                rule,
                modulus,
                check_values(&Vec::from_iter(lagged.iter().zip(steps).map(|(x, c)| x.wrapping_sub(c) % (1 << 24))))
            ]);
        }
    }
    let right: Vec<_> =
        rows.iter().filter(|row| row[2] == CHECK).map(|row| format!("{} with c mod {}", row[0], row[1])).collect();
    let finding = Finding::new(
        "both 53z-1 and 53z+1, and three moduli for c, as our copy reads",
        format!("the check values come only from {}", list(&right)),
        Status::of(right.len() == rows.len()),
    );
    Ok(finding.with("Each reading of the text", "seeding|modulus of c|outputs 20001 to 20005", rows))
}

fn period() -> Result<Finding> {
    let (lagged, whole) = (length_of(&lagged_part(1)?)?, length_of(&uni()?)?);
    let (twos, printed) = (lagged.trailing_zeros().unwrap_or(0), BigUint::from((1u32 << 24) - 1) << 96);
    let odd = &lagged >> twos;
    let form = if (&odd + 1u8).count_ones() == 1 { format!("(2^{}-1)", odd.bits()) } else { odd.to_string() };
    let computed =
        format!("{form}\u{b7}2^{twos}, about 2^{}; the whole {whole}, about 2^{}", lagged.bits(), whole.bits());
    let finding =
        Finding::new("(2^24-1)\u{b7}2^96, about 2^120; the whole about 2^144", computed, Status::of(lagged == printed));
    Ok(finding.with("The lagged part", "printed|proved", [row![printed, lagged]]))
}

/// A row of the paper's table.
struct Birthdays {
    name: &'static str,
    /// From a seed.
    generator: fn(u64) -> Result<Recipe>,
    counts: [f64; 4],
    statistic: f64,
    /// The probability of a better fit.
    area: f64,
}

fn lagged(lags: [usize; 2], operation: Operation, seed: u64) -> Result<Recipe> {
    LaggedFibonacci::<Binary64>::spread(lags, operation, &WordSize::binary(32)?, seed).map(Recipe::of)
}

const BIRTHDAYS: [Birthdays; 4] = [
    Birthdays {
        name: "F(97,33,-)",
        generator: |seed| lagged([97, 33], Operation::Subtract, seed),
        counts: [41.0, 16.0, 18.0, 25.0],
        statistic: 48.1,
        area: 1.0,
    },
    Birthdays {
        name: "F(55,24,-)",
        generator: |seed| lagged([55, 24], Operation::Subtract, seed),
        counts: [29.0, 14.0, 34.0, 23.0],
        statistic: 56.91,
        area: 1.0,
    },
    Birthdays {
        name: "F(97,33,*)",
        generator: |seed| lagged([97, 33], Operation::Multiply, seed),
        counts: [41.0, 33.0, 20.0, 6.0],
        statistic: 1.53,
        area: 0.432,
    },
    Birthdays {
        name: "69069",
        generator: |seed| Ok(mixed(1 << 32, 69_069u32, 0, seed)),
        counts: [36.0, 37.0, 20.0, 7.0],
        statistic: 0.29,
        area: 0.33,
    },
];

fn birthday_table() -> Result<Finding> {
    let expected: Vec<f64> =
        poisson(512f64.powi(3) / (4.0 * 2f64.powi(25)), 4).into_iter().map(|chance| 100.0 * chance).collect();
    let (mut rows, mut holds) = (Vec::new(), true);
    for Birthdays { name, counts, statistic, area, .. } in BIRTHDAYS {
        let found = pearson_sum(&counts, &expected);
        let better = chi_square_tails(found, 3).0;
        holds &= (found - statistic).abs() < 0.05 && (better - area).abs() < 0.005;
        rows.push(row![name, list(counts), statistic, format!("{found:.2}"), area, format!("{better:.2}")]);
    }
    let column = |index: usize| list(rows.iter().map(|row| &row[index]));
    let shown = |statistics, areas| format!("chi-squares {}; probabilities {}", column(statistics), column(areas));
    let title = format!(
        "With lambda = m^3/(4n), where our copy reads m^2, 100 years expect {}",
        list(expected.iter().map(|count| format!("{count:.2}")))
    );
    Ok(Finding::new(shown(2, 4), shown(3, 5), Status::of(holds)).with(
        title,
        "generator|printed counts|printed|chi-square|printed|better fit",
        rows,
    ))
}

fn birthday() -> Result<Finding> {
    let (mut rows, mut failing) = (Vec::new(), Vec::new());
    let seeded =
        BIRTHDAYS.iter().zip(seeds::from_pi(4)).map(|(row, seed)| (row.name, (row.generator)((seed % (1 << 32)) | 1)));
    for (name, generator) in seeded.chain([("UNI", uni())]) {
        let evidence = tested(&Test::battery("uni")?, numbers(&generator?)?.take(100 * 512))?;
        // The paper's failures are those whose chance of a better fit prints as 1.0000.
        failing.extend((evidence[0].lower_tail >= 0.99995).then_some(name));
        rows.push(row![
            name,
            list(&evidence[0].counts),
            format!("{:.2}", evidence[0].statistic),
            format!("{:.4}", evidence[0].lower_tail)
        ]);
    }
    let finding = Finding::compared("only F(97,33,-), F(55,24,-) fail", format!("only {} fail", list(failing)));
    let title = format!(
        "100 years of 512 birthdays, on 25 bits (24 for UNI). The {}, reduced and made odd; UNI has the paper's own",
        seeds::RULE
    );
    Ok(Finding { status: Status::replicated(finding.status == Confirmed), ..finding }.with(
        title,
        "generator|years with 0, 1, 2, more repeats|chi-square|better fit",
        rows,
    ))
}
