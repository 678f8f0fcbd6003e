//! Samples that are taken across seeds, and samples that are kept within a period.

use rstest::rstest;

use crate::support::{Desk, json, recipe};

/// The same outputs, made one seed at a time and saved, give the same results.
#[rstest]
#[case("minstd", "{}", "-m 2^31-1")]
#[case("drand48 --skip 4", "{}", "--bits 48")]
#[case("fibonacci --bits 20 --skip 50", "7,2*{}+1", "--bits 20")]
#[case("--digits 30 -a 7^35 -c 1 --skip 2", "{}", "--digits 30")]
#[case("--bits 32 --rule 'x = x * x + y; y += 1' --skip 9", "x={},y=3", "--bits 32")]
fn each_seed_gives_one_output(#[case] generator: &str, #[case] pattern: &str, #[case] word: &str) {
    let first_output = |seed: u32| {
        let words = format!("{generator} --seed {}", pattern.replace("{}", &seed.to_string()));
        format!("{}\n", recipe(&words).stream().unwrap().next_integer())
    };
    let desk = Desk::new().with("firsts", String::from_iter((3..=1002).map(first_output)));
    let results = |source: String| {
        let output = desk.feed(&format!("test {source} --only frequency,correlation,digits,runs-up-down --json"), b"");
        let found: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let observed = found["results"].as_array().unwrap().iter().map(|result| &result["observed"]);
        let to_nine_places = |values: &serde_json::Value| {
            Vec::from_iter(values.as_array().unwrap().iter().map(|value| format!("{:.9}", value.as_f64().unwrap())))
        };
        assert_eq!(found["count"], 1000);
        Vec::from_iter(observed.map(to_nine_places))
    };
    assert_eq!(
        results(format!("{generator} --seed '{pattern}' --seeds 3..1002")),
        results(format!("--file firsts {word}"))
    );
}

#[test]
fn seeding_by_rank_fails_only_where_seeds_are_not_mixed() {
    for linear in ["minstd", "drand48", "java-random", "mmix --skip 99"] {
        assert!(Desk::new().json_exiting(1, &format!("test {linear} --seeds 1..2000"))["failures"].as_u64() > Some(2));
    }
    let mixed = "x += 0x9E3779B9; z = (x ^ x >> 16) * 0x85EBCA6B; z = (z ^ z >> 13) * 0xC2B2AE35; out = z ^ z >> 16";
    assert_eq!(json(&format!("test --bits 32 --rule '{mixed}' --seeds 1..2000"))["failures"], 0);
}

#[rstest]
#[case("minstd --seeds 5..1", "ends before it starts")]
#[case("minstd --seeds 100", "not a range")]
#[case("minstd --seeds -5..5", "negative")]
#[case("minstd --seeds 0..2^64-1", "more than 100000000 seeds")]
#[case("minstd --seeds 1..9 --seed 4", "one seed")]
#[case("--bits 4 -a 5 --seeds 1..5000", "with the seed 16:")]
fn a_range_that_cannot_be_taken_is_refused(#[case] words: &str, #[case] cause: &str) {
    Desk::new().refuses(&format!("test {words}"), cause);
}

#[rstest]
fn the_pattern_that_is_advised_works(#[values("wichmann-hill", "fibonacci --bits 20", "lecuyer")] generator: &str) {
    let words = format!("test {generator} --seeds 1..100 --only runs-up-down --alpha 1e-12 --skip 500");
    let advice = Desk::new().exits(2, &words).1;
    let output = Desk::new().feed(&format!("{words} --seed{}", advice.rsplit("--seed").next().unwrap()), b"");
    assert!(String::from_utf8(output.stdout).unwrap().contains("on 100 numbers"), "{advice}");
}

#[rstest]
#[case::a_tenth("lcorn", 6553, "a period of 65536, so the sample is cut from 100000 to 6553;")]
#[case::a_hundred("--digits 4 -a 109", 100, "a period of 500, so the sample is cut from 100000 to 100, which may")]
#[case::all_of_it("--bits 4 -a 5 -c 1", 16, "a period of 16,")]
#[case::of_the_outputs("mmix --window 0..11", 409, "a period of 4096,")]
#[case::with_a_tail("middle-square --digits 4 --seed 6239", 107, "a period of 4 after a tail of 107,")]
#[case::as_asked("lcorn -n 100000", 100_000, "longer than the generator's period of 65536")]
#[case::not_passed("--bits 17 -a 69069 -c 1", 100_000, "over a tenth of the generator's period")]
#[case::stuck("-m 100 -a 1 --seed 50", 100_000, "longer than the generator's period of 1,")]
fn the_usual_sample_keeps_within_the_period(#[case] generator: &str, #[case] count: u64, #[case] note: &str) {
    let output = Desk::new().feed(&format!("test {generator} --only frequency:cells=2 --json"), b"");
    let found: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(found["count"], count);
    assert!(found["notes"][0].as_str().unwrap().contains(note), "{}", found["notes"]);
}
