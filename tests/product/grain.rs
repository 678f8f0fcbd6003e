//! A good source passes, however coarsely it was made or saved; and a bad one is still caught.

use std::io::Cursor;

use rayon::prelude::*;
use rstest::rstest;
use serde_json::{Value, json};
use wordsize::sample::{Options, Raw, Sample};
use wordsize::stats::{Fractions, Report, Test, run};
use wordsize::word::WordSize;

use crate::support::{Desk, json, modern, outputs, text};

/// The file that someone would save these numbers as.
fn saved(form: &str, reals: &[f64]) -> Fractions<'static> {
    let word = |u: f64, modulus: f64| (u * modulus).floor();
    let line = |u: f64| match form {
        "%.1f" => format!("{u:.1}"),
        "%.2f" => format!("{u:.2}"),
        "%.3f" | "%.3f --digits 3" => format!("{u:.3}"),
        "%.5f" => format!("{u:.5}"),
        "%f" | "%f --bits 31" => format!("{u:.6}"),
        "%.7f" => format!("{u:.7}"),
        "%g" => format!("{u:.5e}").parse::<f64>().unwrap().to_string(),
        "half" => ((u * 2048.0 / u.log2().ceil().exp2()).round() / 2048.0 * u.log2().ceil().exp2()).to_string(),
        "%.3g" => format!("{u:.2e}"),
        "chopped" => format!("{:.2}", word(u, 100.0) / 100.0),
        "rounded, in full" => format!("{:.18e}", (u * 1000.0).round() / 1000.0),
        "single" => (u as f32).to_string(),
        "single, in full" => format!("{:.18e}", f64::from(u as f32)),
        "24 bits" => ((word(u, 16_777_216.0) / 16_777_216.0) as f32).to_string(),
        "8 bits" => format!("{:.6}", word(u, 256.0) / 256.0),
        "RAND_MAX" => format!("{:.6}", word(u, 32768.0) / 32767.0),
        "sixths" => format!("{:.6}", word(u, 6.0) / 6.0),
        modulus => word(u, modulus.trim_start_matches("-m ").parse().unwrap_or(0.0)).to_string(),
    };
    let (bytes, options) = match form {
        "raw single" => {
            (reals.iter().flat_map(|&u| (u as f32).to_le_bytes()).collect(), Options::default().raw(Raw::F32, false))
        }
        _ => (reals.iter().map(|&u| line(u) + "\n").collect::<String>().into_bytes(), Options::default()),
    };
    let size = match form.split_whitespace().rev().collect::<Vec<_>>()[..] {
        [modulus, "-m"] => WordSize::from_modulus(modulus.parse::<u32>().unwrap()).ok(),
        [bits, "--bits", _] => WordSize::binary(bits.parse().unwrap()).ok(),
        [digits, "--digits", _] => WordSize::decimal(digits.parse().unwrap()).ok(),
        _ => None,
    };
    Fractions::of_sample(Sample::from_reader("saved", Cursor::new(bytes), &options).unwrap(), size)
}

/// Set this to try more and longer samples than the usual run has time for.
fn thoroughness() -> usize {
    std::env::var("WORDSIZE_CALIBRATE").map_or(1, |times| times.parse().unwrap())
}

/// Whichever tests are run must have p-values that are centred, and seldom extreme.
#[rstest]
#[ignore = "slow"]
fn a_coarse_good_source_has_honest_p_values(
    #[values(
        "%.1f",
        "%.2f",
        "%.3f",
        "%.3f --digits 3",
        "%.5f",
        "%f",
        "%f --bits 31",
        "%.7f",
        "%g",
        "%.3g",
        "chopped",
        "rounded, in full",
        "single",
        "single, in full",
        "raw single",
        "half",
        "24 bits",
        "8 bits",
        "RAND_MAX",
        "sixths",
        "-m 2",
        "-m 6",
        "-m 37",
        "-m 251",
        "-m 1000"
    )]
    form: &str,
) {
    let (tests, times) = (Test::all(), thoroughness());
    for (samples, count) in [(20 * times, 2500), (times, 100_000)] {
        let report = |seed: usize| run(&tests, saved(form, &modern(seed as u64, count))).unwrap();
        let reports: Vec<Report> = (0..samples).into_par_iter().map(report).collect();
        let failed = reports.iter().filter(|report| report.failures() > 0).count();
        assert!(failed <= samples / 100, "{failed} of {samples} samples of {count} failed");
        assert!(reports[0].tests_run() >= 7, "{:?}", reports[0]);
        for (index, test) in tests.iter().enumerate() {
            let areas = reports.iter().filter_map(|report| Some(report.outcomes[index].evidence.as_ref()?.p_value));
            let areas: Vec<f64> = areas.collect();
            let (mean, runs) = (areas.iter().sum::<f64>() / areas.len() as f64, areas.len() as f64);
            // Four deviations of the mean, and the half deviation of bias at which a test is left out.
            let allowed = 4.0 / (12.0 * runs).sqrt() + 0.14;
            assert!(areas.is_empty() || (mean - 0.5).abs() < allowed, "{test} on {count} has a mean p-value of {mean}");
        }
    }
}

/// Just below 0.1, six significant digits are seven places.
#[test]
fn a_number_with_more_places_does_not_hide_the_grain() {
    let reals = [&[0.099_987_65][..], &modern(3, 100_000)].concat();
    assert_eq!(run(&Test::all(), saved("%g", &reals)).unwrap().failures(), 0);
}

#[rstest]
fn a_bad_source_fails_however_it_was_saved(#[values("%.2f", "%f", "%g", "raw single", "8 bits")] form: &str) {
    let randu: Vec<f64> = outputs("randu", 100_000).iter().map(|&u| u as f64 / 2f64.powi(31)).collect();
    let biased: Vec<f64> = modern(1, 100_000).iter().map(|u| u.powf(1.05)).collect();
    for (test, reals) in [("uniformity", randu), ("frequency", biased)] {
        assert_eq!(run(&Test::list(test).unwrap(), saved(form, &reals)).unwrap().failures(), 1, "{test}");
    }
}

#[rstest]
fn doubles_in_memory_have_their_grain_found(#[values(6.0, 100.0, 1000.0)] modulus: f64) {
    let rounded: Vec<f64> = modern(2, 100_000).iter().map(|u| (u * modulus).round() / modulus).collect();
    assert_eq!(run(&Test::all(), Fractions::of_reals(&rounded)).unwrap().failures(), 0);
}

#[rstest]
#[case("%.2f", "the numbers are rounded to multiples of 1/100")]
#[case("chopped", "the numbers are all multiples of 1/100")]
#[case("RAND_MAX", "multiples of 1/32767")]
#[case("sixths", "multiples of 1/6")]
#[case("24 bits", "multiples of 1/16777216")]
#[case("%g", "known only to 1e-6")]
#[case("raw single", "known only to 6e-8")]
fn the_grain_that_is_reported_is_the_one_that_was_used(#[case] form: &str, #[case] note: &str) {
    let report = run(&Test::list("frequency").unwrap(), saved(form, &modern(4, 5000))).unwrap();
    assert!(report.notes[0].contains(note), "{:?}", report.notes);
}

#[test]
fn a_generator_in_singles_has_their_grain() {
    assert_eq!(json("test acorn --real ieee-single --seed 0.1234567 --only birthday")["failures"], 0);
}

#[test]
fn fair_dice_pass_and_what_is_left_out_says_why() {
    let found = json("test mmix --below 6");
    let results = found["results"].as_array().unwrap();
    let left_out: Vec<&Value> = results.iter().filter(|result| result["verdict"] == "not-run").collect();
    assert!(found["failures"] == 0 && (1..=12).contains(&left_out.len()), "{found}");
    assert!(left_out.iter().all(|result| result["notes"][0].as_str().unwrap().starts_with("left out")), "{found}");
    assert_eq!(json("test mmix --below 6 --only poker:cells=6,coupon:cells=6")["results"][1]["verdict"], "pass");
}

#[rstest]
#[case("mmix --below 6 --only ks", "only 6 possible values")]
#[case("mmix -n 3 --only serial,birthday", "too small")]
fn a_run_with_no_test_is_no_pass(#[case] words: &str, #[case] why: &str) {
    Desk::new().refuses(&format!("test {words}"), "no test could be made");
    Desk::new().refuses(&format!("test {words}"), why);
}

#[test]
fn every_digit_of_pi_is_counted() {
    let digits = include_str!("../data/samples/pi1000.txt");
    let counts: Vec<usize> = ('0'..='9').map(|digit| digits.matches(digit).count()).collect();
    let found = Desk::new().with("pi", digits).json("test --file pi --digits 50 --only digits");
    assert_eq!((&found["results"][0]["observed"], counts[1]), (&json!(counts), 116));
}

#[rstest]
fn every_digit_of_any_word_is_counted(
    #[values(13, 18, 19, 20, 64)] width: usize,
    #[values("", "--every 3 --skip 1")] choice: &str,
) {
    let generator = format!("--digits {width} -a 3141592653589 -c 1");
    let words = text(&format!("generate {generator} -n 500 {choice}"));
    let padded: String = words.lines().map(|word| format!("{word:0>width$}")).collect();
    let counts = json!(Vec::from_iter(('0'..='9').map(|digit| padded.matches(digit).count())));
    let desk = Desk::new().with("words", text(&format!("generate {generator} -n 1600")));
    for source in [generator.clone(), format!("--file words --digits {width}")] {
        let output = desk.feed(&format!("test {source} {choice} -n 500 --only digits --json"), b"");
        let found: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(found["results"][0]["observed"], counts, "{source}");
    }
}

#[test]
fn digits_that_are_not_read_are_noted() {
    let notes = &json("test mmix --only digits")["results"][0]["notes"];
    assert!(notes[0].as_str().unwrap().contains("only the first 3 digits"), "{notes}");
}
