//! Floating point in `calc`, against the host's arithmetic, the emulated 704, the library and the manuals' words.

use proptest::prelude::*;
use rstest::rstest;
use serde_json::Value;
use wordsize::word::RealFormat;

use crate::support::{Desk, json, printed, seeded, text};

/// The stored word, in the octal or hex of its manuals.
fn word(found: &Value) -> &str {
    found["word"].as_str().unwrap().trim_end_matches(')').rsplit(' ').next().unwrap()
}

/// These are the usual examples in each machine's manuals. The VAX's is shown with its sign first.
#[rstest]
#[case("1.0", "ibm704", "201400000000")]
#[case("-0.5", "ibm704", "600400000000")]
#[case("-118.625", "ibm360", "C276A000")]
#[case("0.1", "ibm360", "40199999")]
#[case("1", "vax-f", "40800000")]
#[case("1.0", "cdc", "17204000000000000000")]
#[case("-1.0", "cdc", "60573777777777777777")]
#[case("2^47", "cdc", "20004000000000000000")]
#[case("10", "gw-basic", "84200000")]
#[case("-0.5", "microsoft-basic", "80800000")]
#[case("0.1", "ieee-single", "3DCCCCCD")]
#[case("2^-149", "ieee-single", "00000001")]
#[case("3e38 * 2", "ieee-single", "7F800000")]
#[case("-0.0", "ieee-double", "8000000000000000")]
#[case("1 + 2^-24 + 2^-24", "ieee-single", "3F800000")]
#[case("1 + 2^-24 + 2^-24", "x87-single", "3F800001")]
#[case("1 - 1", "vax", "00000000")]
fn a_real_is_stored_as(#[case] expression: &str, #[case] format: &str, #[case] stored: &str) {
    assert_eq!(word(&json(&format!("calc '{expression}' --real {format}"))), stored);
}

#[rstest]
#[case("'0.1 + 0.2' --machine ibm650", "no floating point")]
#[case("'0.1 + 0.2' --bits 8", "--real")]
#[case("'1.0 / 0' --machine ibm704", "divide check")]
#[case("'1e30 * 1e30' --real ibm704", "overflow")]
#[case("1e-80 --real ibm360", "underflow")]
#[case("'1e39 - 1' --real ieee-single", "infinite")]
#[case("'1.5 % 2' --real ieee-single", "only + - * and /")]
#[case("2^99999999 --real cdc", "out of range")]
#[case("1 --real ibm370", "ibm360")]
fn what_no_word_holds_is_refused(#[case] words: &str, #[case] cause: &str) {
    Desk::new().refuses(&format!("calc {words}"), cause);
}

#[rstest]
#[case("'1 - 0.999999' --real ibm360", "1 guard digit keeps")]
#[case("'1 - 0.999999' --real ibm360", "Normalise: shift left 5 places")]
#[case("'1 + 2^-60' --real cdc", "no guard bit to keep what passes the end. Some bits that are not 0 are lost")]
#[case("'1 + 2^-24' --real ieee-single", "exactly half of the last place, so they are dropped, which leaves it even")]
#[case("'1 + 2^-24' --real vax-f", "exactly half of the last place, so add 1")]
#[case("0.99999999 --real ieee-single", "carries out of the top")]
#[case("'0.1 + 0.2' --machine ibm704", "Align: shift the first right 1 place")]
#[case("0.011 --notation binary --real ieee-single", "nothing is rounded. It is stored as 0.375.")]
fn the_working_says(#[case] words: &str, #[case] sentence: &str) {
    let said = printed(&format!("calc {words}"));
    assert!(said.contains(sentence), "{said}");
}

#[test]
fn a_machine_file_may_bring_its_own_reals() {
    let machine = text("list ibm650") + "\n[real]\nradix = 10\ndigits = 3\nrounding = \"half-up\"\n";
    assert_eq!(Desk::new().with("toy.toml", machine).json("calc '2 / 3.0 + 10' --machine toy.toml")["result"], "10.7");
}

fn operators() -> impl Strategy<Value = char> {
    prop::sample::select(vec!['+', '-', '*', '/'])
}

/// Numbers that are alike come often, since those cancel.
fn decimals(exponents: i32) -> impl Strategy<Value = String> {
    let digits = prop_oneof![1..20u64, 99_999_990..100_000_010u64, 1..u64::MAX];
    (any::<bool>(), digits, prop_oneof![-2..2, -exponents..exponents])
        .prop_map(|(minus, digits, exponent)| format!("{}0.{digits}E{exponent}", if minus { "-" } else { "" }))
}

fn on_host<F: num_traits::Float>(x: F, operator: char, y: F) -> F {
    match operator {
        '+' => x + y,
        '-' => x - y,
        '*' => x * y,
        _ => x / y,
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn ieee_singles_are_the_hosts(x in decimals(38), operator in operators(), y in decimals(38)) {
        let expected: f32 = on_host(x.parse().unwrap(), operator, y.parse().unwrap());
        let found = json(&format!("calc '({x}) {operator} ({y})' --real ieee-single"));
        prop_assert_eq!(word(&found), format!("{:08X}", expected.to_bits()));
        prop_assert_eq!(found["result"].as_str().unwrap().parse(), Ok(f64::from(expected)));
        prop_assert_eq!(&found["overflow"], expected.is_infinite());
    }

    #[test]
    fn ieee_doubles_are_the_hosts(x in decimals(308), operator in operators(), y in decimals(308)) {
        let expected: f64 = on_host(x.parse().unwrap(), operator, y.parse().unwrap());
        let found = json(&format!("calc '({x}) {operator} ({y})' --real ieee-double"));
        prop_assert_eq!(word(&found), format!("{:016X}", expected.to_bits()));
    }

    #[test]
    fn the_704s_word_is_what_its_processor_stores(x in decimals(15), operator in operators(), y in decimals(15)) {
        let [load, operate, store] = match operator {
            '+' => ["CLA", "FAD", "STO"],
            '-' => ["CLA", "FSB", "STO"],
            '*' => ["LDQ", "FMP", "STO"],
            _ => ["CLA", "FDP", "STQ"],
        };
        let orders = [("", load, "X"), ("", operate, "Y"), ("", store, "Z"), ("", "HTR", "*")];
        let cards = orders.into_iter().chain([("X", "DEC", &*x), ("Y", "DEC", &*y), ("Z", "DEC", "0")]);
        let listing: String = cards.map(|(label, order, operand)| format!("{label:7}{order:8}{operand}\n")).collect();
        let run = Desk::new().with("p.fap", listing).json("run p.fap --machine ibm704 --syntax fap --examine Z");
        let found = json(&format!("calc '({x}) {operator} ({y})' --real ibm704"));
        prop_assert_eq!(&run["examined"][0]["word"], word(&found));
    }

    #[test]
    fn every_format_agrees_with_the_library(
        name in prop::sample::select(Vec::from_iter(RealFormat::names())),
        x in decimals(15),
        operator in operators(),
        y in decimals(15),
    ) {
        let format = RealFormat::named(name).unwrap();
        let [a, b] = [&x, &y].map(|text| format.parse(text).unwrap());
        let expected = match operator {
            '+' => format.add(a, b),
            '-' => format.sub(a, b),
            '*' => format.mul(a, b),
            _ => format.checked_div(a, b).unwrap(),
        };
        let found = json(&format!("calc '({x}) {operator} ({y})' --real {name}"));
        prop_assert_eq!(found["exactly"].as_str().unwrap().parse(), Ok(format.store(expected).to_f64()));
        prop_assert!(found["word"].is_string());
    }
}
