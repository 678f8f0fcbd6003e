//! `compare`: the causes that it names, the rules that it recovers, and how much it claims for them.

use proptest::prelude::*;
use rstest::rstest;
use serde_json::{Value, json};
use wordsize::compare::{Search, identify};
use wordsize::sample::{Options, Raw, Sample};
use wordsize::word::WordSize;

use crate::support::{Desk, outputs, saved, seeded, text};

fn lines<T: ToString>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| value.to_string() + "\n").collect()
}

fn port<T: Copy + ToString>(seed: T, step: impl Fn(T) -> T) -> String {
    lines(std::iter::successors(Some(seed), |&u| Some(step(u))).skip(1).take(20))
}

fn uncorrected_schrage() -> String {
    lines(std::iter::successors(Some(1i64), |u| Some(16807 * (u % 127_773) - 2836 * (u / 127_773))).skip(1).take(60))
}

#[rstest]
#[case("randu", port(1i32, |u| u.wrapping_mul(65539)), 9, "signed-overflow")]
#[case("-m 2^30 -a 1103515245 -c 12345 --seed 0", lines([12345, 333190782, 654583808]), 3, "rounded-product")]
#[case("minstd0", lines([16807, 282475249, 1622647863]), 3, "wrong-modulus")]
#[case("minstd0", port(1u64, |u| u * 16807 % 1_000_000_007), 3, "wrong-modulus")]
#[case("minstd", port(1u32, |u| u.wrapping_mul(48271) % 2_147_483_647), 3, "wrapped-product")]
#[case("--digits 10 -a 3141592221", port(1u64, |u| u.wrapping_mul(3_141_592_221) % 10u64.pow(10)), 7, "wrapped-product")]
#[case("middle-square --digits 4 --seed 8065", lines([442, 5364, 7724]), 2, "lost-leading-zeros")]
#[case("gslib-acorni --seed 69069", lines(outputs("gslib-acorni --seed 69069 --skip 1000", 5)), 1, "warm-up")]
#[case("randu", lines([1, 65539, 393225]), 1, "offset")]
#[case("randu", lines([393225, 1769499]), 1, "offset")]
#[case("randu", lines(outputs("randu --seed 77", 5)), 1, "wrong-seed")]
#[case("randu", lines(outputs("lcg --bits 31 -a 65593", 5)), 1, "wrong-multiplier")]
#[case("bsd-rand", lines(outputs("ansi-c-rand", 5)), 1, "output-rule")]
#[case("randu", lines([65539, 393225, 7077969, 26542323]), 3, "missing-values")]
#[case("randu", lines([65539, 393252, 1769499, 7077969]), 2, "isolated")]
#[case("minstd0", uncorrected_schrage(), 39, "schrage")]
#[case("minstd --every 2", lines(port(1u32, |u| u.wrapping_mul(48271) % 2_147_483_647).lines().skip(1).step_by(2)), 2, "wrapped-product")]
#[case("-m 1000 -a 21 -c 7 --seed 10", port(10u64, |u| (u * 41 + 7) % 1000), 1, "wrong-multiplier")]
#[case("minstd0", lines(outputs("minstd0", 9).iter().map(|&u| u as f64 / 2f64.powi(31))), 1, "wrong-divisor")]
fn compare_names_the_mistake(#[case] generator: &str, #[case] file: String, #[case] first: u64, #[case] cause: &str) {
    let found = Desk::new().with("port", file).json_exiting(1, &format!("compare {generator} --file port"));
    assert_eq!((&found["first_difference"], &found["causes"][0]), (&json!(first), &json!(cause)), "{found}");
}

#[test]
fn compare_accepts_rounded_fractions_and_says_when_it_cannot_tell() {
    let rounded = lines(outputs("randu", 50).iter().map(|&u| format!("{:.6}", u as f64 / 2f64.powi(31))));
    let desk = Desk::new()
        .with("right", rounded)
        .with("noise", lines([31_415_926, 27_182_818, 14_142_135, 17_320_508, 22_360_679, 1, 5]));
    assert_eq!(desk.json("compare randu --file right")["first_difference"], json!(null));
    for words in ["compare randu --file noise", "compare --file noise"] {
        assert!(desk.json_exiting(1, words)["cause"].as_str().unwrap().starts_with("cannot tell"));
    }
}

#[rstest]
#[case("randu --seed 987654321", "randu --seed 987654321")]
// The top bit of the state never reaches an output, so two seeds fit.
#[case("msvc-rand --seed 777777", "msvc-rand --seed")]
#[case("ranmar", "ranmar --seed")]
#[case("minstd --seed 5551212 --format real", "minstd --seed 5551212")]
#[case("-m 10^10 -a 100011 --seed 7", "lcg -m 10^10 -a 100011 -c 0 --seed 7")]
#[case("-m 4294967291 -a 1588635695 -c 99 --seed 3", "lcg -m 4294967291 -a 1588635695 -c 99 --seed 3")]
#[case("-m 2^35 -a 5^13 -c 7 --seed 3", "lcg -m 2^35 -a 1220703125 -c 7 --seed 3")]
fn compare_identifies_a_generator(#[case] generator: &str, #[case] named: &str) {
    let found =
        Desk::new().with("numbers", text(&format!("generate {generator} -n 20"))).json("compare --file numbers");
    let words = found["generator"].as_str().unwrap();
    assert!(words.starts_with(named), "{found}");
    assert_eq!(outputs(words, 40), outputs(generator.trim_end_matches(" --format real"), 40));
}

#[test]
fn compare_gives_up_on_an_endless_wrong_stream() {
    let endless = Sample::from_reader("pipe", std::io::repeat(7), &Options::default().raw(Raw::U32, false)).unwrap();
    let found = wordsize::compare::compare(&crate::support::recipe("randu"), endless).unwrap();
    assert_eq!(found.difference.map(|difference| difference.position), Some(1));
}

#[rstest]
#[case("vb-rnd", "vba-doubles.txt", 2, "in doubles, which keep 53 bits, with the unreduced multiplier 1140671485")]
#[case("minstd0", "schrage-unsigned.txt", 39, "Schrage's method in an unsigned word")]
#[case("nr-ran3 --seed 1000000000", "ran3-1000000000.txt", 10, "cannot tell")]
fn reported_ports_are_explained(#[case] generator: &str, #[case] file: &str, #[case] first: u64, #[case] cause: &str) {
    let found = saved(file).json_exiting(1, &format!("compare {generator} --file {file}"));
    assert!(found["first_difference"] == first && found["cause"].as_str().unwrap().contains(cause), "{found}");
}

#[test]
fn a_spreadsheets_fifteen_digits_agree() {
    assert_eq!(saved("vba-right.txt").json("compare vb-rnd --file vba-right.txt")["fifteen_digits"], true);
    let cut = |word: &u64| format!("{:0<1$}", &word.to_string()[..15], word.to_string().len());
    let mut words: Vec<String> = outputs("mmix", 20).iter().map(cut).collect();
    assert!(Desk::new().with("file", lines(&words)).text("compare mmix --file file").contains("only 15 digits"));
    words[7].replace_range(12..15, "000");
    let found = Desk::new().with("file", lines(&words)).json_exiting(1, "compare mmix --file file");
    assert_eq!(found["first_difference"], 8);
}

/// The seed or skip that is named must give the file.
#[rstest]
#[case("turbo-pascal --below 255", "--seed 2", "another seed: 2")]
#[case("randu --skip 7 --every 3", "--seed 987654321", "another seed: 987654321")]
#[case("msvc-rand --remainder 6", "--seed 42", "another seed: 42")]
#[case("lcorn --below 100", "--seed 54321", "")]
#[case("java-random", "--seed 1234", "another seed: 1234")]
#[case("ranmar", "--seed 7", "another seed: 7")]
#[case("middle-square-6", "--seed 123457", "another seed: 123457")]
#[case("minstd --every 3", "--skip 300", "use --skip 300")]
// The first value of each is 0, so these agree at first by chance.
#[case("randu --below 10", "--skip 2", "use --skip 2")]
fn following_a_cause_gives_the_file(#[case] generator: &str, #[case] change: &str, #[case] said: &str) {
    let desk = Desk::new().with("file", text(&format!("generate {generator} {change} -n 30")));
    let found = desk.json_exiting(1, &format!("compare {generator} --file file"));
    let cause = found["cause"].as_str().unwrap();
    assert!(cause.ends_with(said), "{found}");
    let advised = match &found["seed"] {
        Value::String(seed) => format!("--seed {seed}"),
        _ => cause.rsplit_once("use ").unwrap().1.to_owned(),
    };
    desk.text(&format!("compare {generator} {advised} --file file"));
}

#[test]
fn eight_coarse_values_show_their_seed() {
    let desk = Desk::new().with("file", lines([16, 176, 138, 87, 17, 246, 1, 148]));
    assert_eq!(desk.json_exiting(1, "compare turbo-pascal --below 255 --file file")["cause"], "another seed: 2");
}

/// The second fault lies beyond the values that are held for finding a cause.
#[rstest]
#[ignore = "slow"]
fn a_cause_must_give_the_whole_file(#[values(1500, 270_000)] second_fault: usize) {
    let mut values = outputs("randu --skip 5", second_fault + 10);
    let causes = |values: &[u64]| {
        Desk::new().with("file", lines(values)).json_exiting(1, "compare randu --file file")["causes"].clone()
    };
    assert_eq!(causes(&values), json!(["warm-up"]));
    values[second_fault] += 2;
    assert_eq!(causes(&values), json!([]));
}

#[test]
fn a_recovered_rule_claims_only_the_values_that_it_was_given() {
    let said = saved("near-lcg.txt").text("compare --file near-lcg.txt");
    assert!(said.contains("m = 4294967295") && said.contains("these 20 values, and no more than that"), "{said}");
}

#[rstest]
#[case("-m 7", "5 6 2", 0, "a = 3, c = 5, m = 7 solutions 1: the only solution with this modulus")]
#[case("-m 16", "1 5 9", 0, "solutions 4, which is all with this modulus")]
#[case("-m 24", "1 2 4 8 16 8", 0, "the first value itself")]
#[case("-m 7", "5 6", 1, "too few")]
#[case("", "31415 92653 58979 32384", 1, "too few")]
#[case("", "1 2 4 8 16 32", 1, "too regular")]
#[case("", "0.31415 0.92653 0.58979 0.32384 0.62643 0.38327", 1, "only from its whole states")]
#[case("", "31415 92653 58979 32384 62643 38327", 1, "no congruential rule of any modulus")]
#[case("-m 7", "5 6 2 2", 1, "no congruential rule with this modulus")]
fn what_is_said_of_a_fit(#[case] word: &str, #[case] values: &str, #[case] status: i32, #[case] phrase: &str) {
    let said =
        Desk::new().with("file", lines(values.split(' '))).exits(status, &format!("compare {word} --file file")).0;
    assert!(said.split_whitespace().collect::<Vec<_>>().join(" ").contains(phrase), "{said}");
}

proptest! {
    #![proptest_config(seeded(150))]

    /// Every rule of every modulus that could matter is tried on the values.
    #[test]
    #[ignore = "slow"]
    fn the_solutions_are_all_that_there_are(
        m in 2..13u64,
        [a, c, seed, slip]: [u8; 4],
        count in 3..8usize,
        modulus_given: bool,
    ) {
        let states = std::iter::successors(Some(u64::from(seed) % m), |u| Some((u64::from(a) * u + u64::from(c)) % m));
        let mut values: Vec<u64> = states.take(count).collect();
        values[count - 1] = (values[count - 1] + u64::from(slip % 4 == 0)) % m;
        let sample = Sample::from_reader("values", std::io::Cursor::new(lines(&values)), &Options::default()).unwrap();
        let found = identify(sample, WordSize::from_modulus(m).ok().filter(|_| modulus_given).as_ref()).unwrap();
        prop_assume!(found.search == Search::Complete);
        // The modulus divides d0·d2 - d1², or another such number, and those are below 2m².
        let moduli = if modulus_given { m..=m } else { values.iter().max().unwrap() + 1..=2 * m * m };
        let rules = moduli.flat_map(|m| (0..m).map(move |a| (m, a))).map(|(m, a)| [a, (values[1] + m * m - a * values[0]) % m, m]);
        let fitting: Vec<_> = rules.filter(|[a, c, m]| values.windows(2).all(|u| (a * u[0] + c) % m == u[1])).collect();
        prop_assert_eq!(&found.solutions, &fitting.len().into(), "{:?}", values);
        for rule in &found.rules {
            prop_assert!(fitting.contains(&[&rule.multiplier, &rule.increment, &rule.modulus].map(|n| n.try_into().unwrap())));
        }
    }
}
