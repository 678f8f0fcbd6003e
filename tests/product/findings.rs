//! What a failure says was seen is true, and the command that it gives draws it.

use std::collections::BTreeSet;

use rstest::rstest;
use serde_json::Value;

use crate::support::{Desk, modern, outputs, text};

fn seen(desk: &Desk, words: &str) -> String {
    let found = desk.json_exiting(1, &format!("test {words}"));
    assert_eq!(found["findings"][0]["seen"], found["results"][0]["finding"]);
    found["findings"][0]["seen"].as_str().unwrap().to_owned()
}

fn file_of(reals: impl IntoIterator<Item = f64>) -> Desk {
    Desk::new().with("my data", String::from_iter(reals.into_iter().map(|u| format!("{u}\n"))))
}

/// The planes are found from the numbers alone, so a file's are too, even when it has lost most of its digits.
#[test]
fn planes_are_counted_rightly() {
    let randu = outputs("randu", 100_000);
    let heights = randu[..12_000].chunks(3).map(|u| 9 * u[0] as i64 - 6 * u[1] as i64 + u[2] as i64);
    let said =
        format!("triples fall on too few planes: the first 4000 all lie on {}", BTreeSet::from_iter(heights).len());
    let desk = file_of(randu.iter().map(|&u| (u as f64 / 2f64.powi(31) * 1e4).round() / 1e4));
    assert_eq!(seen(&desk, "randu --only uniformity"), said);
    assert_eq!(seen(&desk, "--file 'my data' --only uniformity"), said);
    assert!(seen(&desk, "fibonacci --bits 35 --only uniformity").ends_with("planes: the first 4000 all lie on 2"));
    assert_eq!(seen(&desk, "-m 2^31-1 -a 7 --only serial"), "pairs fall on too few lines: the first 6000 all lie on 7");
}

#[rstest]
#[case::fine(1e12)]
#[case::coarse(10.0)]
fn a_mere_bias_is_not_called_planes(#[case] steps: f64) {
    let desk = file_of(modern(4, 100_000).iter().map(|u| (u * u * steps).floor() / steps));
    let said = seen(&desk, "--file 'my data' --only uniformity:cells=5");
    assert!(said.starts_with("the tuples are spread unevenly, most of all in cell (1, 1, 1): "), "{said}");
}

/// Each source is made to err in one known way.
#[rstest]
#[case("correlation", "smooth", "rise and fall together")]
#[case("correlation", "jagged", "move in opposite ways")]
#[case("autocorrelation", "small", "is too small")]
#[case("autocorrelation:start=5", "large", "is too large")]
#[case("runs-up-down", "smooth", "too few runs")]
#[case("runs-up-down", "jagged", "too many runs")]
#[case("runs-mean", "smooth", "stay on one side too long")]
#[case("runs-median", "jagged", "change sides too often")]
#[case("runs-above-below", "jagged", "change sides too often")]
#[case("frequency:cells=10", "small", "in cell [0, 0.1)")]
#[case("frequency", "even", "closer to those expected")]
#[case("collisions", "small", "crowd together")]
#[case("collisions:dim=1:bits=20", "even", "keep apart")]
fn a_failure_names_the_fault_that_was_made(#[case] test: &str, #[case] fault: &str, #[case] phrase: &str) {
    let reals = modern(6, 20_001);
    let spoilt = reals.windows(2).zip(0..).map(|(u, index)| match fault {
        "smooth" => (u[0] + u[1]) / 2.0,
        "jagged" => (u[0] + 1.0 - u[1]) / 2.0,
        "small" => u[0] * u[0],
        "large" => u[0].sqrt(),
        _ => (f64::from(index) + u[0]) / 20_000.0,
    });
    let said = seen(&file_of(spoilt), &format!("--file 'my data' --only {test}"));
    assert!(said.contains(phrase), "{said}");
}

#[rstest]
#[case(1.2, "too many numbers are small")]
#[case(0.8, "too few numbers are small")]
fn the_share_that_ks_reports_is_the_samples(#[case] power: f64, #[case] start: &str) {
    let reals = Vec::from_iter(modern(8, 10_000).iter().map(|u| u.powf(power)));
    let said = seen(&file_of(reals.clone()), "--file 'my data' --only ks");
    let figures = Vec::from_iter(said.split([' ', '%']).filter_map(|word| word.parse::<f64>().ok()));
    let counted = reals.iter().filter(|&&u| u <= figures[1]).count() as f64;
    // The point is itself one of the numbers, and was rounded.
    assert!(said.starts_with(start) && (counted - 100.0 * figures[0]).abs() < 1.5, "{said}");
}

/// A picture of counts has the test's statistic in its caption, which shows that it drew the same numbers.
#[rstest]
#[case("randu --only uniformity", "triples", "15 planes")]
#[case("--bits 32 --rule 'z = x + y; x = y; y = z' --seed x=1,y=5 --only uniformity", "triples", "edge on")]
#[case("-m 2^31-1 -a 7 --only serial", "pairs", "5000")]
#[case("minstd0 --only spacings", "pairs", "lattice")]
#[case("xorshift32 --only rank", "histogram", "")]
#[case("xorshift32 --only spacings", "deviations", "")]
#[case("lcorn -n 65536 --only frequency", "deviations", "")]
#[case("fibonacci --bits 35 --after small --every 1 --only runs-up-down", "deviations", "")]
#[case("-m 100 -a 1 --seed 50 --only gap", "deviations", "")]
#[case("minstd0 --seeds 1..500 --seed '2*{}+1' --skip 0 --only ks", "histogram", "")]
#[case("--file 'my data' --lines 2- --bits 31 --only uniformity", "deviations", "")]
#[case("--file 'my data' --only runs-median --alpha 0.999", "deviations", "")]
#[case("--observed 18 4 15 5 --expected 25%,25%,25%,25% --alpha 0.05", "histogram", "")]
#[case("--observed 680,289,31 --only digit-poker:places=3", "deviations", "")]
fn the_command_that_is_given_draws_it(#[case] words: &str, #[case] kind: &str, #[case] caption: &str) {
    let desk = Desk::new().with("my data", text("generate randu -n 50000"));
    let found = desk.json_exiting(1, &format!("test {words}"));
    let (result, command): (&Value, _) = (&found["results"][0], found["findings"][0]["picture"].as_str().unwrap());
    assert!(
        command.starts_with(&format!("wordsize plot {kind} ")) && desk.shell(command).status.success(),
        "{command}"
    );
    let picture = desk.read(command.rsplit(' ').next().unwrap());
    if caption.is_empty() {
        let after_symbol = picture.split(&format!("{} = ", result["symbol"].as_str().unwrap())).nth(1).unwrap();
        let drawn: f64 = after_symbol.split([' ', ',', '<']).next().unwrap().parse().unwrap();
        let tested = result["statistic"].as_f64().unwrap();
        assert!((drawn - tested).abs() <= 1e-4 * tested.abs().max(0.01), "{command}");
    } else {
        assert!(picture.contains(caption), "{command}");
    }
}
