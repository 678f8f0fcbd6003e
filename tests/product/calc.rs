//! `calc`, against big integers and the emulated processors.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use proptest::prelude::*;
use rstest::rstest;
use serde_json::Value;

use crate::support::{Desk, json, printed, seeded};

#[rstest]
#[case("'109 * 2357' --digits 4", "6913", true)]
#[case("'109 * 2357' --digits 4 --shift-and-add", "6913", true)]
#[case("'9999 + 1' --digits 4", "0", true)]
#[case("'32767 + 1' --machine i8086", "-32768", true)]
#[case("'-7 / 2' --machine i8086", "-3", false)]
#[case("'-7 % 2' --machine ibm704", "-1", false)]
#[case("'-5 + 5' --machine ibm704", "-0", false)]
#[case("'5 - 5' --bits 8 --sign ones-complement", "-0", false)]
#[case("'-8 >> 2' --digits 3 --sign tens-complement", "-1", false)]
#[case("'5^13 * 5^13' --machine ibm704", "30903841977", true)]
#[case("'3^100' --bits 16", "5073", true)]
#[case("'1 + 147 * 2^147' -m 31", "0", false)]
#[case("'order(23, 10^8+1)'", "5882352", false)]
#[case("'order(109)' --digits 4", "500", false)]
#[case("order 3 31", "30", false)]
#[case("5 - 3 --bits 4", "2", false)]
#[case("'phi(10^10)'", "4000000000", false)]
#[case("'inverse(16807, 2^31-1)'", "1407677000", false)]
#[case("'pow(3, -2, 31)'", "7", false)]
#[case("'root(2^31-1)'", "7", false)]
#[case("'isroot(5, 31)'", "0", false)]
#[case("'crt(2, 3, 3, 5, 2, 7)'", "23", false)]
#[case("'100 * 2' --bits 8 --sign twos-complement", "-56", true)]
#[case("'4 << 1' --bits 4 --sign twos-complement", "-8", true)]
#[case("'-2^35 * -1' --bits 36 --sign twos-complement", "-34359738368", true)]
#[case("'-2^35' --bits 36 --sign twos-complement", "-34359738368", false)]
#[case("'2^7' --bits 8 --sign twos-complement", "-128", true)]
#[case("'-(-128)' --bits 8 --sign twos-complement", "-128", true)]
#[case("'0xFF' --bits 8 --sign twos-complement", "-1", false)]
#[case("'300^2' --bits 8", "144", true)]
#[case("'3^-1' --bits 8", "171", true)]
#[case("'(-3)^21' --machine ibm650", "-460353203", true)]
#[case("'(-7)^3' --bits 8 --sign ones-complement", "-87", true)]
#[case("'(-1)^(10^30+1)' --machine cdc6600", "-1", false)]
#[case("'-3 << 1' --bits 8 --sign ones-complement", "-6", false)]
#[case("'1 << 4000000000' --bits 8", "0", true)]
#[case("'-5 + 5' --machine ibm650", "0", false)]
#[case("7/3 -m 100", "69", false)]
#[case("-m 7 '-(1/2)'", "3", false)]
#[case("'-1 + 300' -m 256", "43", false)]
fn calc_gives(#[case] words: &str, #[case] result: &str, #[case] overflow: bool) {
    let found = json(&format!("calc {words}"));
    assert_eq!((found["result"].as_str(), found["overflow"].as_bool()), (Some(result), Some(overflow)));
}

#[rstest]
#[case("-2 --machine ibm704", "100000000000000000000000000000000010 (octal 400000000002)")]
#[case("-2 --machine i8086", "1111111111111110 (hex FFFE)")]
#[case("-2 --machine ibm650", "-0000000002")]
#[case("2 --machine ibm7070", "+0000000002")]
fn a_word_is_shown_as_it_is_stored(#[case] words: &str, #[case] word: &str) {
    assert_eq!(json(&format!("calc {words}"))["word"], word);
}

#[test]
fn a_sign_has_one_place() {
    let found = json("calc 0b1101 --bits 4 --sign sign-magnitude");
    assert_eq!([&found["result"], &found["sign_magnitude"], &found["word"]], ["13", "13", "01101"]);
}

#[test]
fn the_drawn_product_is_the_stated_one() {
    let text = printed("calc '-3 * 5' --bits 4 --sign twos-complement");
    assert!(text.contains("1111 0001 high half, low half"), "{text}");
    assert!(text.contains("The high half, 1111, is discarded. The low half, 0001, is kept."), "{text}");
}

#[rstest]
#[case("'00000011 + 00000001' --bits 8", "12", "write 0b00000011")]
#[case("'017 + 1' --machine ibm704", "18", "write 0o017")]
#[case("'0109 + 11' --bits 8", "120", "")]
#[case("'0011 + 1' --digits 4", "12", "")]
fn digits_that_look_like_another_base_stay_decimal(#[case] words: &str, #[case] result: &str, #[case] warning: &str) {
    let (out, err) = Desk::new().exits(0, &format!("calc {words} --json"));
    assert_eq!(serde_json::from_str::<Value>(&out).unwrap()["result"], result);
    assert!(err.contains(warning) && err.is_empty() == warning.is_empty(), "{err}");
}

#[rstest]
#[case("6/2 -m 100", "--digits 2")]
#[case("'-128 / -1' --bits 8 --sign twos-complement", "does not fit")]
#[case("'3^-1' --bits 8 --sign ones-complement", "no negative powers")]
#[case("'3^(10^30)' --bits 200 --sign ones-complement", "takes every product")]
fn what_has_no_answer_is_refused(#[case] words: &str, #[case] cause: &str) {
    Desk::new().refuses(&format!("calc {words}"), cause);
}

/// A word, described by arithmetic on plain integers.
#[derive(Clone, Debug)]
struct Model {
    radix: u32,
    width: u32,
    sign: &'static str,
}

impl Model {
    fn modulus(&self) -> BigInt {
        BigInt::from(self.radix).pow(self.width)
    }

    fn flags(&self) -> String {
        format!("--{} {} --sign {}", if self.radix == 2 { "bits" } else { "digits" }, self.width, self.sign)
    }

    fn range(&self) -> [BigInt; 2] {
        let (modulus, half) = (self.modulus(), self.modulus() / 2u8);
        match self.sign {
            "unsigned" => [BigInt::ZERO, modulus - 1],
            "sign-magnitude" => [1 - &modulus, modulus - 1],
            "ones-complement" | "nines-complement" => [1 - &half, half - 1],
            _ => [-&half, half - 1],
        }
    }

    /// The low half of a double-length number.
    fn low_half(&self, exact: &BigInt) -> BigInt {
        let (modulus, [least, most]) = (self.modulus(), self.range());
        let magnitude = exact.abs() % &modulus;
        match self.sign {
            "ones-complement" | "nines-complement" if magnitude > most => exact.signum() * (magnitude - modulus + 1),
            "ones-complement" | "nines-complement" | "sign-magnitude" => exact.signum() * magnitude,
            _ => (exact - &least).mod_floor(&modulus) + least,
        }
    }

    /// The exact result, and what the word keeps.
    fn work(&self, x: &BigInt, operator: &str, y: &BigInt) -> [BigInt; 2] {
        let count = u32::try_from(y).unwrap_or(0);
        let place = || BigInt::from(self.radix).pow(count);
        let exact = match operator {
            "+" => x + y,
            "-" => x - y,
            "*" => x * y,
            "/" => x / y,
            "%" => x % y,
            "<<" => x * place(),
            ">>" if matches!(self.sign, "sign-magnitude" | "ones-complement" | "nines-complement") => x / place(),
            ">>" => x.div_floor(&place()),
            _ => x.pow(count),
        };
        let [least, _] = self.range();
        let kept = match operator {
            "+" | "-" if matches!(self.sign, "ones-complement" | "nines-complement") => {
                (&exact - &least).mod_floor(&(self.modulus() - 1)) + least
            }
            "^" => (0..count).fold(BigInt::one(), |power, _| self.low_half(&(power * x))),
            _ => self.low_half(&exact),
        };
        [exact, kept]
    }

    /// The value of printed bits or digits, with any sign in them.
    fn read(&self, printed: &str) -> BigInt {
        let pattern = BigInt::parse_bytes(printed.as_bytes(), self.radix).unwrap();
        let (modulus, [_, most]) = (self.modulus(), self.range());
        match self.sign {
            _ if pattern <= most => pattern,
            "sign-magnitude" => modulus - pattern,
            "ones-complement" | "nines-complement" => pattern - modulus + 1,
            _ => pattern - modulus,
        }
    }

    /// Ends of the range and small numbers come up as often as the rest.
    fn operand(&self, (kind, random): (u8, u128)) -> BigInt {
        let [least, most] = self.range();
        let number = match kind % 6 {
            0 => least.clone(),
            1 => most.clone(),
            2 | 3 => BigInt::from(random % 15) - 7,
            _ => BigInt::from(random).pow(3),
        };
        (number - &least).mod_floor(&(most - &least + 1)) + least
    }
}

fn models() -> impl Strategy<Value = Model> {
    let kinds = [
        (2, "unsigned"),
        (2, "sign-magnitude"),
        (2, "ones-complement"),
        (2, "twos-complement"),
        (10, "unsigned"),
        (10, "sign-magnitude"),
        (10, "tens-complement"),
        (10, "nines-complement"),
    ];
    let widths = prop_oneof![2..10u32, prop::sample::select(vec![16, 19, 20, 35, 36, 63, 64, 65, 128, 129])];
    (prop::sample::select(kinds.to_vec()), widths).prop_map(|((radix, sign), width)| Model { radix, width, sign })
}

fn integer(value: &Value) -> BigInt {
    value.as_str().unwrap().parse().unwrap()
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn word_arithmetic_agrees_with_big_integers(
        model in models(),
        operator in prop::sample::select(vec!["+", "-", "*", "/", "%", "<<", ">>", "^"]),
        [x, y]: [(u8, u128); 2],
        count in prop_oneof![0..6u32, 0..140u32],
        by_shifting: bool,
    ) {
        let x = model.operand(x);
        let y = if matches!(operator, "<<" | ">>" | "^") { count.into() } else { model.operand(y) };
        let method = if by_shifting { "--shift-and-add" } else { "" };
        let words = format!("calc '({x}) {operator} ({y})' {} {method}", model.flags());
        if matches!(operator, "/" | "%") && (y.is_zero() || &x / &y > model.range()[1]) {
            Desk::new().refuses(&words, "divide check");
            return Ok(());
        }
        let ([exact, kept], found) = (model.work(&x, operator, &y), json(&words));
        prop_assert_eq!(integer(&found["result"]), kept.clone(), "{}", words);
        prop_assert_eq!(model.read(found["word"].as_str().unwrap()), kept.clone(), "{}", words);
        prop_assert_eq!(&found["overflow"], exact != kept, "{}", words);

        let steps = found["working"].as_array().unwrap().iter().map(|step| step.as_str().unwrap());
        let working = steps.collect::<String>();
        let said = working.split_whitespace().collect::<Vec<_>>().join(" ");
        prop_assert_eq!(said.contains("Overflow"), exact != kept, "{}", words);
        let result = found["result"].as_str().unwrap();
        let closing = said.trim_end_matches('.').trim_end_matches(", minus zero");
        prop_assert!(said.is_empty() || closing.ends_with(&format!(" {result}")), "{}\n{}", words, working);
        if let Some(drawn) = working.lines().find_map(|line| line.strip_suffix("high half, low half")) {
            let digits: String = drawn.chars().filter(|c| c.is_ascii_digit() || *c == '-').collect();
            let double = Model { width: 2 * model.width, ..model.clone() };
            prop_assert_eq!(double.read(&digits), exact, "{}\n{}", words, working);
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_modulus_is_modular(
        modulus in prop::sample::select(vec![2i64, 7, 10, 64, 100, 101, 256, 1000, 65_536, 1 << 40]),
        [x, y, z]: [i32; 3],
        exponent in 0..50u32,
    ) {
        let (m, divisor) = (BigInt::from(modulus), 70 * i64::from(z) + 1);
        prop_assume!(BigInt::from(divisor).gcd(&m).is_one());
        let found = json(&format!("calc -m {m} '-((({x})^{exponent} - ({y}) * 3) / ({divisor}))'"));
        let (result, numerator) = (integer(&found["result"]), BigInt::from(x).pow(exponent) - BigInt::from(y) * 3u8);
        prop_assert!(!result.is_negative() && result < m && found["overflow"] == false);
        prop_assert!((result * divisor + numerator).is_multiple_of(&m));
    }
}

/// Signs of zero included, since that is where machines differ.
#[rstest]
#[case("ibm704", "+", "CLA X\nADD Y\nSTO Z\nHTR *", "DEC")]
#[case("ibm704", "-", "CLA X\nSUB Y\nSTO Z\nHTR *", "DEC")]
#[case("ibm704", "*", "LDQ X\nMPY Y\nSTQ Z\nHTR *", "DEC")]
#[case("ibm650", "+", "RAL X\nAL Y\nSTL Z\nSTOP 0,*", "DC")]
#[case("ibm650", "-", "RAL X\nSL Y\nSTL Z\nSTOP 0,*", "DC")]
#[case("ibm650", "*", "RAU X\nMULT Y\nSTL Z\nSTOP 0,*", "DC")]
#[case("ibm7070", "+", "ZA1 X\nA1 Y\nZST1 Z\nHP", "DC")]
#[case("ibm7070", "*", "ZA3 X\nM Y\nZST2 Z\nHP", "DC")]
#[case("i8086", "*", "MOV AX,[X]\nIMUL WORD [Y]\nMOV [Z],AX\nHLT", "DW")]
fn a_machines_word_is_what_its_processor_stores(
    #[case] machine: &str,
    #[case] operator: &str,
    #[case] orders: &str,
    #[case] constant: &str,
) {
    for (x, y) in [(-5, 5), (5, -5), (5, 5), (-5, -5), (0, -7), (-3, 1), (1234, -17)] {
        let source = format!("{orders}\nX: {constant} {x}\nY: {constant} {y}\nZ: {constant} 0\n");
        let cells = if machine == "i8086" { "AX" } else { "Z" };
        let run = Desk::new().with("p.asm", source).json(&format!("run p.asm --machine {machine} --examine {cells}"));
        let found = json(&format!("calc '({x}) {operator} ({y})' --machine {machine}"));
        let shown = found["word"].as_str().unwrap().trim_end_matches(')').rsplit(' ').next().unwrap();
        assert_eq!(run["examined"][0]["word"], shown, "{x} {operator} {y}");
    }
}
