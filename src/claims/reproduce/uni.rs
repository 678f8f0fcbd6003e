//! Marsaglia, Zaman and Tsang's check values, periods and birthday spacings.

use num_bigint::BigUint;

use super::Status::{self, Confirmed, Erratum, Replicated};
use super::{Entry, Finding, length_of, list, numbers, outputs, row, seeds, tested};
use crate::Result;
use crate::stats::evidence::{chi_square_tails, pearson_sum};
use crate::stats::test::birthday::poisson;
use crate::word::RealFormat;

pub(super) const CLAIMS: &[Entry] = &[
    ("uni-check", Confirmed, || Ok(Finding::compared(CHECK, check_values(&outputs("uni --seed 12,34,56,78", COUNT)?)))),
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
    let (exact, mut rows) = (outputs("uni", COUNT)?, Vec::new());
    for format in RealFormat::names().chain(["ieee-single --fraction 23"]) {
        let found = outputs(&format!("uni --real {format}"), COUNT)?;
        let departs = found
            .iter()
            .zip(&exact)
            .position(|(a, b)| a != b)
            .map_or("never".to_owned(), |at| format!("at output {}", at + 1));
        rows.push(row![format, check_values(&found), departs]);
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
fn lagged_part(increment: u64) -> Result<String> {
    let mut ys = vec![12, 34, 56];
    let bits = outputs(&format!("-m 169 -a 53 -c {increment} --seed 78"), 97 * 24)?.into_iter().map(|z| {
        ys.push(ys[ys.len() - 3..].iter().product::<u64>() % 179);
        u64::from(ys[ys.len() - 1] * z % 64 >= 32)
    });
    let words: Vec<_> = Vec::from_iter(bits)
        .chunks(24)
        .rev()
        .map(|bits| bits.iter().fold(0, |word, bit| 2 * word + bit).to_string())
        .collect();
    Ok(format!("lagged-fibonacci --bits 24 --lags 97,33 --operation sub --seed {}", words.join(",")))
}

fn misprints() -> Result<Finding> {
    let mut rows = Vec::new();
    for (rule, increment) in [("53z+1", 1), ("53z-1", 168)] {
        let lagged = outputs(&lagged_part(increment)?, COUNT)?;
        for modulus in [16_777_213, 16_777_216, 17_666_216] {
            let steps = outputs(&format!("-m {modulus} -a 1 -c {modulus}-7654321 --seed 362436"), COUNT)?;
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
    let (lagged, whole) = (length_of(&lagged_part(1)?)?, length_of("uni")?);
    let (twos, printed) = (lagged.trailing_zeros().unwrap_or(0), BigUint::from((1u32 << 24) - 1) << 96);
    let odd = &lagged >> twos;
    let form = if (&odd + 1u8).count_ones() == 1 { format!("(2^{}-1)", odd.bits()) } else { odd.to_string() };
    let computed =
        format!("{form}\u{b7}2^{twos}, about 2^{}; the whole {whole}, about 2^{}", lagged.bits(), whole.bits());
    let finding =
        Finding::new("(2^24-1)\u{b7}2^96, about 2^120; the whole about 2^144", computed, Status::of(lagged == printed));
    Ok(finding.with("The lagged part", "printed|proved", [row![printed, lagged]]))
}

/// The name, the generator, and the printed counts, chi-square and probability of a better fit.
const BIRTHDAYS: [(&str, &str, [f64; 4], f64, f64); 4] = [
    ("F(97,33,-)", "lagged-fibonacci --bits 32 --lags 97,33 --operation sub", [41.0, 16.0, 18.0, 25.0], 48.1, 1.0),
    ("F(55,24,-)", "lagged-fibonacci --bits 32 --lags 55,24 --operation sub", [29.0, 14.0, 34.0, 23.0], 56.91, 1.0),
    ("F(97,33,*)", "lagged-fibonacci --bits 32 --lags 97,33 --operation mul", [41.0, 33.0, 20.0, 6.0], 1.53, 0.432),
    ("69069", "lcg --bits 32 -a 69069", [36.0, 37.0, 20.0, 7.0], 0.29, 0.33),
];

fn birthday_table() -> Result<Finding> {
    let expected: Vec<f64> =
        poisson(512f64.powi(3) / (4.0 * 2f64.powi(25)), 4).into_iter().map(|chance| 100.0 * chance).collect();
    let (mut rows, mut holds) = (Vec::new(), true);
    for (name, _, counts, statistic, area) in BIRTHDAYS {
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
    let seeded = BIRTHDAYS
        .iter()
        .zip(seeds::from_pi(4))
        .map(|((name, generator, ..), seed)| (*name, format!("{generator} --seed {}", (seed % (1 << 32)) | 1)));
    for (name, generator) in seeded.chain([("UNI", "uni".to_owned())]) {
        let evidence = tested("uni", numbers(&generator)?.take(100 * 512))?.1;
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
