//! What is said around a period: its reasons, the advice, the outputs' own period, and a saved result's claims.

use num_bigint::BigUint;
use proptest::prelude::*;
use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, exact, json, least_period, orbit, outputs, printed, seeded, text};

/// The period of the outputs, found by making them. `state` is a multiple of it.
fn period_of_outputs(words: &str, tail: &BigUint, state: &BigUint) -> BigUint {
    let [tail, state] = [tail, state].map(|count| usize::try_from(count).unwrap());
    let made = outputs(words, tail + 2 * state);
    assert_eq!(made[tail..tail + state], made[tail + state..], "{words}");
    least_period(&made[tail..tail + state])
}

#[rstest]
#[case("acorn --bits 60 --seed 2", "the longest period needs an odd first seed")]
#[case("acorn --bits 60 --seed 2", "use acorn --order 12 --bits 60 --seed 3")]
#[case("--bits 16 -a 259 --every 2", "The multiplier is 3 modulo 8")]
#[case("--bits 16 -a 259 --every 2", "8192 is the most that --every 2 allows")]
#[case("--bits 16 -a 259 --every 2", "the multiplier has order 2^14 = 16384")]
#[case("-m 24 -a 2 --skip 1", "stops changing after 3 steps")]
#[case("-m 24 -a 2 --skip 1", "Skipping 1 step leaves 2 of the tail")]
#[case("randu --seed 2", "use lcg -m 2^31 -a 65539 --seed 1")]
#[case("wichmann-hill --seed 0,2,3", "use as183 --seed 1,2,3")]
#[case("westlake --source vax --selector 'lcg --bits 32 -a 5 -c 1' --rotation 0", "a divisor of the period")]
// After a quarter of its period the selector only renames the slots, so the outputs do repeat sooner.
#[case("maclaren-marsaglia-1965", "a divisor of the period")]
fn the_reasons_say(#[case] words: &str, #[case] phrase: &str) {
    let said = printed(&format!("period {words}"));
    assert!(said.contains(phrase), "{said}");
}

#[rstest]
fn the_advised_decimal_multiplier_is_in_the_32_classes(#[values(4, 5, 10)] digits: u32) {
    // The manual's own list.
    const CLASSES: [u64; 16] = [3, 11, 13, 19, 21, 27, 29, 37, 53, 59, 61, 67, 69, 77, 83, 91];
    let advice = &json(&format!("period --digits {digits} -a 101"))["advice"];
    let residue = outputs(advice["generator"].as_str().unwrap(), 1)[0] % 200;
    assert!(CLASSES.contains(&residue.min(200 - residue)), "{advice}");
    assert_eq!(advice["period"], (5 * 10u64.pow(digits - 2)).to_string());
}

#[rstest]
#[case("eniac --machine eniac -a 99")]
#[case("eniac --digits 4 -a 10 --every 3")]
#[case("cray-ranf --every 3 --window 8..40 --seed 2")]
#[case("lcorn --every 65537")]
#[case("glibc-random")]
#[case("coveyou --bits 30 --seed 4 --every 8")]
#[case("tausworthe --seed 0")]
#[case("-m 2^127-1 -a 2 --skip -5")]
#[case("--bits 4096 -a 7 -c 2 --below 6")]
fn advice_on_a_large_generator_gives_its_period_or_is_not_needed(#[case] words: &str) {
    let found = json(&format!("period {words}"));
    let Some(advised) = found["advice"]["generator"].as_str() else {
        let reasons = found["reason"].to_string();
        return assert!(reasons.contains("That is the maximum") || reasons.contains("is the most"), "{reasons}");
    };
    let followed = json(&format!("period {advised}"));
    assert_eq!((&followed["period"], &followed["advice"]), (&found["advice"]["period"], &Value::Null));
}

fn selections() -> impl Strategy<Value = (u64, String)> {
    (prop_oneof![Just(1), 1..13u64], 0..4u64).prop_map(|(k, skip)| (k, format!("--every {k} --skip {skip}")))
}

fn small_families() -> impl Strategy<Value = String> {
    let modulus = prop::sample::select(vec![2u64, 4, 6, 8, 9, 10, 16, 25]);
    (0..7, modulus, any::<[u8; 3]>()).prop_map(|(family, m, seeds)| {
        let [x, y, z] = seeds.map(|seed| u64::from(seed) % m);
        match family {
            0 => format!("fibonacci -m {m} --seed {x},{y}"),
            1 => format!("lagged-fibonacci -m {m} --lags 3,1 --operation sub --seed {x},{y},{z}"),
            2 => format!("acorn -m {m} --order 3 --seed {x},{y},{z}"),
            3 => format!("acorn -m {m} --order 5 --seed {x}"),
            4 => format!("coveyou --bits 8 --seed {}", seeds[0]),
            5 => format!("tausworthe --lags 6,2 --bits 3 --stride {} --seed {}", 3 + y, seeds[0] % 64),
            _ => format!("eniac --digits 3 -a {} --seed {}", 2 + seeds[0] % 90, seeds[1]),
        }
    })
}

fn small_combinations() -> impl Strategy<Value = String> {
    (0..6, any::<[u8; 4]>()).prop_map(|(family, [a, b, c, d])| {
        let (source, selector) = (
            format!("--source 'lcg --bits 8 -a {a} -c {c}'"),
            format!("--selector 'lcg --bits 8 -a {} -c {d}'", b | 1),
        );
        match family {
            0 => format!("westlake {source} {selector}"),
            1 => format!("westlake {source} {selector} --rotation {}", a % 2),
            2 => format!("maclaren-marsaglia {source} {selector} --table 4"),
            3 => format!("gebhardt --bits 8 --seed {a},{b} --table 4"),
            4 => format!("middle-square --digits 4 --seed {}", 37 * u64::from(a)),
            _ => format!("lcg -m {} -a {a} -c {}", [1000, 1024, 360, 251][usize::from(b) % 4], c % 3),
        }
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    /// The longest period is found by trying every multiplier, increment and seed.
    #[test]
    fn congruential_advice_gives_the_longest_period(
        m in 2..33u64,
        [a, c, seed]: [u8; 3],
        mixed: bool,
        (k, selection) in selections(),
    ) {
        let [a, c, seed] = [a, c * u8::from(mixed), seed].map(|n| u64::from(n) % m);
        let thinned = |a, c, seed| orbit(seed, |&u| (0..k).fold(u, |u, _| (a * u + c) % m)).1.len();
        // Any seed can be moved to 0 by changing the increment.
        let longest = (0..m * m).map(|n| if c == 0 { thinned(n % m, 0, n / m) } else { thinned(n % m, n / m, 0) }).max();
        let (longest, found) = (BigUint::from(longest.unwrap()), exact(&format!("-m {m} -a {a} -c {c} --seed {seed} {selection}")));
        prop_assert_eq!(found.advice.is_none(), found.length == longest);
        if let Some(advice) = found.advice {
            let words = advice.generator.to_string();
            prop_assert!(words.contains(&format!("--every {k}")) && advice.period == longest, "{}", words);
            prop_assert_eq!(period_of_outputs(&words, &m.into(), &longest), longest);
        }
    }

    #[test]
    fn following_advice_gives_the_promised_period(family in small_families(), (_, selection) in selections()) {
        let found = exact(&format!("{family} {selection}"));
        if let Some(advice) = found.advice {
            let words = advice.generator.to_string();
            let followed = wordsize::period::walk(&words.parse().unwrap(), &Default::default()).unwrap();
            prop_assert!(followed.length == advice.period && advice.period > found.length, "{}", words);
        }
    }

    #[test]
    fn the_output_period_is_that_of_the_outputs(
        generator in prop_oneof![small_families(), small_combinations(), small_combinations()],
        (_, selection) in selections(),
        rule in prop::sample::select(vec!["", "--below", "--remainder"]),
        n in prop::sample::select(vec![2, 3, 4, 5, 6, 8, 10, 16, 100, 2000]),
    ) {
        let words = format!("{generator} {selection} {}", if rule.is_empty() { String::new() } else { format!("{rule} {n}") });
        let found = exact(&words);
        prop_assert_eq!(found.output_length, Some(period_of_outputs(&words, &found.tail, &found.length)), "{}", words);
    }
}

/// The value of `2^2·5`, or of `2^2·5 = 20.`
fn value(written: &str) -> u64 {
    let power = |term: &str| {
        let (base, exponent) = term.split_once('^').unwrap_or((term, "1"));
        base.parse::<u64>().unwrap().pow(exponent.parse().unwrap())
    };
    written.trim_end_matches('.').rsplit(' ').next().unwrap().split('\u{b7}').map(power).product()
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Each figure in a sentence is found again by stepping the constants that were given.
    #[test]
    fn each_reason_is_true_of_the_generator_as_given(
        m in prop_oneof![Just(64), Just(1024), Just(1000), Just(10_000), 2..2000u64],
        [a, c, seed]: [u16; 3],
        mixed: bool,
        (_, selection) in selections(),
    ) {
        let [a, c, seed] = [a, c * u16::from(mixed), seed].map(|n| u64::from(n) % m);
        let found = json(&format!("period -m {m} -a {a} -c {c} --seed {seed} {selection}"));
        let modulo = |q: u64| orbit(seed % q, |u| (a * u + c) % q);
        let mut covered = 1;
        for reason in found["reason"].as_array().unwrap().iter().map(|reason| reason.as_str().unwrap()) {
            let after = |phrase: &str| reason.split_once(phrase)?.1.split([' ', ',', ':']).next().map(value);
            if let Some(q) = after("Modulo ") {
                let (tail, cycle) = modulo(q);
                let is_still = reason.ends_with("never changes.") || reason.contains("stops changing");
                let stated = (after("changing after ").unwrap_or(0), if is_still { 1 } else { value(reason) });
                prop_assert_eq!(stated, (tail as u64, cycle.len() as u64), "{}", reason);
                covered *= q;
            }
            if let Some(whole) = after("its period of ") {
                let kept = value(found["period"].as_str().unwrap());
                prop_assert_eq!((whole, value(reason)), (modulo(m).1.len() as u64, kept), "{}", reason);
            }
            if let Some(divisor) = after(" modulo ") {
                prop_assert_eq!(after("multiplier is "), Some(a % divisor), "{}", reason);
            }
            for (name, constant) in [("multiplier", a), ("increment", c), ("seed", seed)] {
                let shared = after(&format!("{name} shares the factor "));
                prop_assert!(shared.is_none_or(|factor| factor == num_integer::gcd(constant, m)), "{}", reason);
            }
        }
        prop_assert_eq!(covered, m);
    }
}

/// Each of these is said to be at its maximum only if no seed does better.
#[rstest]
fn a_maximum_for_any_seeds_is_one(
    #[values("fibonacci -m 10", "fibonacci -m 8", "acorn -m 6 --order 1")] family: &str,
    #[values(1, 2, 3, 4, 5, 6)] k: u32,
) {
    let modulus: u64 = family.split(' ').nth(2).unwrap().parse().unwrap();
    let seeds = (0..modulus * modulus).map(|n| format!("{},{}", n % modulus, n / modulus));
    let periods: Vec<_> = seeds.map(|seed| exact(&format!("{family} --seed {seed} --every {k}"))).collect();
    let longest = periods.iter().map(|period| &period.length).max().unwrap();
    for period in &periods {
        let reached = period.advice.as_ref().map_or(&period.length, |advice| &advice.period);
        assert_eq!(reached, longest);
    }
}

#[rstest]
#[case("randu --remainder 2", "536870912", "1")]
#[case("randu --remainder 6", "536870912", "536870912")]
#[case("mmix --remainder 16", "18446744073709551616", "16")]
#[case("--digits 10 -a 100011 --remainder 25", "500000000", "5")]
#[case("minstd --below 6", "2147483646", "2147483646")]
#[case("gebhardt --bits 35", "25769803776", "25769803776")]
#[case("westlake --source 'lcg --bits 8 -a 5 -c 1' --selector 'lcg --bits 8 -a 13 -c 7' --rotation 0", "256", "128")]
fn an_output_period_is_given(#[case] words: &str, #[case] state: &str, #[case] output: &str) {
    let found = json(&format!("period {words}"));
    assert_eq!([&found["period"], &found["output_period"]], [state, output]);
    assert!(printed(&format!("period {words}")).contains(&format!("output period {output}")) || state == output);
}

fn saved_with(words: &str, key: &str, value: Value) -> Desk {
    let mut saved = json(&format!("period {words}"));
    *saved.pointer_mut(key).unwrap() = value;
    Desk::new().with("saved.json", saved.to_string())
}

#[rstest]
#[case("randu", "/generator", json!("minstd"))]
#[case("randu", "/generator", json!("randu --seed 3"))]
#[case("randu", "/generator", json!("randu --window 0..3"))]
#[case("randu", "/generator", json!("middle-square-4"))]
#[case("randu", "/generator", json!("no such thing"))]
#[case("randu", "/period", json!("268435456"))]
#[case("randu", "/tail", json!("1"))]
#[case("randu", "/tail", json!(7))]
#[case("randu", "/output_period", json!("2"))]
#[case("randu", "/position_periods/30", json!("2"))]
#[case("randu", "/position_periods", json!(["1"]))]
#[case("randu", "/probable_primes", json!(["2"]))]
#[case("randu --seed 2", "/advice/period", json!("1073741824"))]
#[case("gebhardt --bits 16", "/tail", json!("38"))]
#[case("gebhardt --bits 16", "/generator", json!("gebhardt --bits 16 --table 8"))]
#[case("gebhardt --bits 10 --walk", "/position_periods/9", json!("3"))]
#[case("uni", "/generator", json!("uni --seed 1"))]
fn a_false_claim_in_a_saved_result_is_caught(#[case] words: &str, #[case] key: &str, #[case] value: Value) {
    let message = saved_with(words, key, value).exits(1, "period --check saved.json").1;
    assert!(message.contains("is false"), "{message}");
}

#[rstest]
#[case("randu --seed 2 --every 3 --below 10", &[])]
#[case("-m 24 -a 2 --skip 1", &[])]
#[case("knuth-algorithm-m", &[])]
#[case("gebhardt --bits 10 --walk", &["method", "steps_walked", "probable_primes"])]
fn a_saved_result_is_confirmed_but_for_what_is_listed(#[case] words: &str, #[case] unchecked: &[&str]) {
    let found = Desk::new().with("saved", text(&format!("period {words} --json"))).json("period --check saved");
    assert_eq!(found["unchecked"], json!(unchecked));
    assert!(["generator", "tail"].iter().all(|name| found["confirmed"].as_array().unwrap().contains(&json!(name))));
}

#[test]
fn what_cannot_be_checked_is_listed() {
    let reworded = saved_with("randu", "/reason/0", json!("It is so."));
    assert_eq!(reworded.json("period --check saved.json")["unchecked"], json!(["reason"]));
    let moved = saved_with("--bits 35 -a 5^13", "/generator", json!("lcg --machine gone.toml -a 5^13"));
    let unchecked = json!(["generator", "tail", "output_period", "position_periods", "reason"]);
    assert_eq!(moved.json("period --check saved.json")["unchecked"], unchecked);
}
