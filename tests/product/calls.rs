//! Presets as programs call and seed them, and the names that people give them.

use rstest::rstest;
use serde_json::{Value, json as value};

use crate::support::{Desk, exact, json, outputs, printed, text};

/// Java's are from OpenJDK 17, `drand48`'s from glibc and the late one of `ran2` from GSL. The others are as their users have posted them.
#[rstest]
#[case("java-random --seed 42 --call 'nextInt(10)'", "0 3 8 4 0 5")]
#[case("java-random --seed 42 --call nextDouble", "0.7275636800328681 0.6832234717598454")]
#[case("java-random --seed 42 --call 'nextInt(14453)' --skip 164454", "7947 723 6202")]
#[case("java-random --seed -5 --call 'nextInt()'", "1156638822 1560933443 1434915906 1475992656")]
#[case("java-random --seed -5 --call 'nextInt(16)'", "4 5 5 5")]
#[case("java-random --seed -5 --call 'nextInt(1073741825)'", "578319411 780466721 717457953 737996328")]
#[case(
    "java-random --seed -5 --call 'nextLong'",
    "4967725915334898755 6162916890256202832 7026268870879647858 5300084627461521827"
)]
#[case("java-random --seed -5 --call 'nextBoolean'", "0 0 0 0")]
#[case("nr-ran3 --seed -1", "298227348 715119168")]
#[case("nr-ran1 --seed -123456", "1978234897 1358237425")]
#[case("nr-ran2 --seed -123456", "1105324222 1674687002 493565909")]
#[case("nr-ran2 --skip 9999", "1701364455")]
#[case("drand48 --seed 42 --call lrand48", "1598855263 735945821")]
#[case("drand48 --seed 42 --call mrand48", "-1097256770 1471891643")]
#[case("ti-84", "0.9435973904 0.9083188494")]
#[case("ti-84 --call screen", "0.9435974025 0.908318861 0.1466878292")]
#[case("qbasic --seed 42", "0.3391077 0.6483685")]
#[case("qbasic", "0.7055475 0.533424 0.5795186")]
#[case("delphi --call 'Random(100)'", "0 3 86 20 27")]
#[case("delphi --below 100", "0 3 86 20 27")]
#[case("--digits 9 -a 9^8 -c 0.236067977 --seed 0.2", "0.436067977 0.779021394")]
#[case("-m 10^9 -a 9^8 -c .236067977 --seed 0.20 --format decimal", "436067977 779021394")]
#[case("--digits 9 --rule 'x = 9**8 * x + 236067977' --seed x=0.2", "0.436067977 0.779021394")]
#[case("middle-square --digits 4 --seed 0.8065", "0.0442 0.1953")]
fn a_call_gives_what_the_original_does(#[case] generator: &str, #[case] expected: &str) {
    let count = expected.split(' ').count();
    assert_eq!(printed(&format!("generate {generator} -n {count}")), expected);
    Desk::new()
        .with("values", expected.replace(' ', "\n"))
        .text(&format!("compare {} --file values", generator.replace(" --format decimal", "")));
}

#[test]
fn randomize_sets_the_middle_of_the_state_and_is_marked_unverified() {
    assert_eq!(outputs("qbasic --seed 42 --skip -1", 1), [4_211_968]);
    assert!(Desk::new().exits(0, "generate QuickBasic").1.contains("qbasic is unverified"));
}

#[rstest]
#[case("nextDouble")]
#[case("nextLong")]
#[case("'nextInt(1000000007)'")]
fn a_skip_counts_calls(#[case] call: &str) {
    let words = format!("java-random --seed 7 --call {call}");
    assert_eq!(outputs(&format!("{words} --skip 1000"), 3), outputs(&words, 1003)[1000..]);
}

#[test]
fn a_call_of_two_steps_has_half_the_period() {
    assert_eq!(exact("java-random --call nextDouble").length, (1u64 << 47).into());
}

#[rstest]
#[case("java-random --call nextGaussian", "nextInt(N), nextLong")]
#[case("java-random --call 'nextInt(0)'", "too small")]
#[case("java-random --call 'nextDouble(3)'", "no call")]
#[case("java-random --call 'nextInt(6)' --below 3", "already")]
#[case("randu --call rand", "no call")]
#[case("--bits 8 -a 5 --call rand", "takes no --call")]
#[case("--bits 8 -a 5 --seed 0.5", "only a decimal word")]
#[case("--digits 2 -a 21 --seed 0.123", "--digits 3")]
#[case("--digits 2 -a 0.21", "not a whole number")]
fn a_call_or_fraction_that_cannot_be_is_refused(#[case] generator: &str, #[case] said: &str) {
    Desk::new().refuses(&format!("generate {generator}"), said);
}

fn compared(maker: &str, count: usize, asked: &str, status: i32) -> Value {
    let desk = Desk::new().with("values", text(&format!("generate {maker} -n {count}")));
    desk.json_exiting(status, &format!("compare {asked} --file values"))
}

#[rstest]
#[case("java-random", "nextInt(10)", 6)]
#[case("java-random", "nextInt(6)", 20)]
#[case("java-random", "nextInt(64)", 20)]
#[case("java-random", "nextInt(14453)", 5)]
#[case("java-random", "nextDouble", 2)]
#[case("java-random", "nextLong", 2)]
#[case("java-random", "nextBoolean", 40)]
#[case("delphi", "Random(100)", 10)]
#[case("delphi", "Random(37)", 30)]
#[case("ti-84", "screen", 3)]
#[ignore = "slow"]
fn compare_knows_the_calls(#[case] preset: &str, #[case] call: &str, #[case] count: usize) {
    let maker = format!("{preset} --seed 42 --call '{call}'");
    let found = compared(&maker, count, "", 0);
    let is_the_maker = |found: &Value| outputs(found.as_str().unwrap(), 100) == outputs(&maker, 100);
    assert!(found["matches"].as_array().unwrap().iter().any(is_the_maker), "{found}");
    let blamed = compared(&maker, count, &format!("{preset} --seed 42"), 1);
    assert!(blamed["causes"].as_array().unwrap().contains(&value!("other-call")), "{blamed}");
}

#[test]
fn a_port_that_never_draws_again_is_named() {
    let found = compared(
        "java-random --seed 42 --window 17..47 --remainder 14453",
        164_457,
        "java-random --seed 42 --call 'nextInt(14453)'",
        1,
    );
    assert_eq!((&found["first_difference"], &found["found"]), (&value!(164_456), &value!("9069")));
    assert_eq!(found["causes"], value!(["never-draws-again"]));
}

#[rstest]
#[case("center-square --digits 4 --seed 8065", "middle-square --digits 4 --seed 8065")]
#[case("Mid_Square --digits 4 --seed 8065", "middle-square --digits 4 --seed 8065")]
#[case("lfsr --taps 4,3", "shift-register --taps 4,3")]
#[case("mcg --bits 16 -a 259", "lcg --bits 16 -a 259")]
#[case("ran2", "nr-ran2")]
#[case("Java", "java-random")]
#[case("ti-83", "lecuyer-1988")]
fn an_alias_is_the_same_generator(#[case] alias: &str, #[case] usual: &str) {
    assert_eq!(outputs(alias, 5), outputs(usual, 5));
}

#[rstest]
#[case("fibonaci", Some("fibonacci"))]
#[case("rnadu", Some("randu"))]
#[case("lsfr", Some("shift-register"))]
#[case("middlesquare", Some("middle-square"))]
#[case("xorshfit32", Some("xorshift32"))]
#[case("pcg", None)]
#[case("cmwc", None)]
#[case("swc", None)]
#[case("gfsr", None)]
#[case("nlfsr", None)]
#[case("rand", None)]
#[case("randn", None)]
#[case("ran4", None)]
#[case("ranlux", None)]
#[case("xorshift128+", None)]
#[case("xorshift16", None)]
#[case("xorshiftr", None)]
#[case("xoshiro", None)]
#[case("knuth-a", None)]
#[case("mersenne-twister", None)]
#[case("lrand48", None)]
#[case("tribonacci", None)]
fn a_suggestion_is_only_for_a_slip(#[case] typed: &str, #[case] meant: Option<&str>) {
    for command in ["generate", "list --show"] {
        let told = Desk::new().exits(2, &format!("{command} {typed}")).1;
        let offered = told.split_once("did you mean `").and_then(|(_, rest)| rest.split('`').next());
        assert!(offered == meant || (command != "generate" && offered.is_none()), "{told}");
    }
}

#[test]
fn a_batch_takes_calls() {
    let desk = Desk::new().with("batch", "generator,call\njava-random,nextDouble\nrandu,\n");
    assert_eq!(
        desk.json("period --batch batch")["results"][0]["period"],
        json("period java-random --call nextDouble")["period"]
    );
}
