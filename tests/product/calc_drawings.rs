//! The logic, complements, BCD and longhand of `calc`. Each drawing is read back, and must add up.

use proptest::prelude::*;
use rstest::rstest;

use crate::support::{Desk, json, printed, seeded, text};

#[rstest]
#[case("'0b1100 & 0b1010' --bits 4", "8")]
#[case("'12 | 10 & 3' --bits 4", "14")]
#[case("'12 XOR 10 | 1' --bits 4", "7")]
#[case("'1 << 2 & 6' --bits 4", "4")]
#[case("not 5 --bits 4", "10")]
#[case("'~5' --bits 8 --sign twos-complement", "-6")]
#[case("'~0' --bits 8 --sign ones-complement", "-0")]
#[case("'-5 & 7' --machine ibm704", "5")]
#[case("'~123' --digits 4", "9876")]
#[case("'-1 xor 5'", "-6")]
#[case("'0101 * 1001' --bits 4 --notation binary", "13")]
#[case("'11 << 2' --bits 4 --notation binary", "12")]
#[case("'777 + 1' --notation octal", "512")]
#[case("'1E+5 + 0B11' --notation hex", "2868")]
#[case("FF and f --notation hex", "15")]
#[case("'25 - 25' --digits 3 --sign nines-complement", "-0")]
#[case("'99 + 1' --bcd", "100")]
fn a_calculation_gives(#[case] words: &str, #[case] result: &str) {
    assert_eq!(json(&format!("calc {words}"))["result"], result);
}

#[rstest]
#[case("'5 & 3' --digits 4", "work on bits")]
#[case("'~5'", "here there is none")]
#[case("'102 + 1' --notation binary", "not a whole number in binary")]
#[case("'1 + 1' --bcd --bits 6", "no whole number of BCD digits")]
#[case("'5 x 3'", "unexpected")]
fn a_slip_is_refused(#[case] words: &str, #[case] cause: &str) {
    Desk::new().refuses(&format!("calc {words}"), cause);
}

#[test]
fn a_caret_among_bits_is_warned_of() {
    assert!(Desk::new().exits(0, "calc '0b11 ^ 0b10' --bits 4").1.contains("write xor"));
}

/// Mano's example of subtraction by complements, in "Digital Design".
#[test]
fn a_subtraction_is_worked_by_complements() {
    let said = printed("calc '72532 - 3250' --digits 5");
    assert!(
        said.contains("96749 each digit from 9")
            && said.contains("96750 and 1 more")
            && said.contains("+ 96750 ------ 69282")
    );
    assert!(printed("calc '3250 - 72532' --digits 5").contains("no carry out of the top"));
    let said = printed("calc '72532 - 3250' --digits 6 --sign nines-complement");
    assert!(said.contains("+ 996749 ------- 069281 + 1 ------- 069282 The carry goes round"), "{said}");
}

/// The digits of a row, with a 0 for each blank place. `gap` is the column between the halves.
fn row_value(line: &str, columns: std::ops::Range<usize>, gap: Option<usize>, radix: u32) -> i64 {
    let places = line.chars().chain(std::iter::repeat(' ')).enumerate().skip(columns.start).take(columns.len());
    let digits: String =
        places.filter(|(at, _)| Some(*at) != gap).map(|(_, c)| if c == ' ' { '0' } else { c }).collect();
    i64::from_str_radix(&digits, radix).unwrap()
}

/// Where the digits of a drawing start.
const MARGIN: usize = 10;

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn logic_is_that_of_the_hosts_integers(x: i16, y: i16, z: i16) {
        let found = json(&format!("calc '({x}) & ~({y}) xor ({z}) | ({y}) & ({z})' --machine i8086"));
        prop_assert_eq!(&found["result"], &(x & !y ^ z | y & z).to_string());
    }

    #[test]
    fn sign_extended_rows_add_up_to_the_product(x: i8, y in i8::MIN..0) {
        let drawing = text(&format!("calc '({x}) * ({y})' --bits 8 --sign twos-complement"));
        let rows = drawing.lines().filter(|line| line.contains("\u{d7} 2^"));
        let sum: i64 = rows.map(|row| row_value(row, MARGIN..MARGIN + 17, Some(MARGIN + 8), 2)).sum();
        prop_assert_eq!(sum as i16, i16::from(x) * i16::from(y), "{}", drawing);
    }

    #[test]
    fn a_long_division_takes_away_all_but_the_remainder(
        x in 1..65_536i64,
        y in prop_oneof![1..20i64, 1..9999i64],
        (word, radix) in prop::sample::select(vec![("--bits 16", 2), ("--digits 5", 10)]),
    ) {
        let drawing = text(&format!("calc '{x} / {y}' {word}"));
        let end = drawing.lines().find(|line| line.contains(" ) ")).unwrap().len();
        let has_remark = |line: &str, remark| line.get(end..).is_some_and(|rest| rest.starts_with(remark));
        let rows = |remark: &'static str| drawing.lines().filter(move |line| has_remark(line, remark));
        let total = |remark| rows(remark).map(|row| row_value(row, MARGIN..end, None, radix)).sum::<i64>();
        prop_assert_eq!([total("   quotient"), total("   take"), total("   \
            remainder")], [x / y, x - x % y, x % y], "{}", drawing);
    }

    #[test]
    fn a_shift_names_what_it_loses(x: u8, places in 2..8usize) {
        let bits = format!("{x:08b}");
        let (left, right) = (format!("bits {} pass the top", &bits[..places]), format!("bits {} pass the \
            bottom", &bits[8 - places..]));
        let [up, down] = ["<<", ">>"].map(|way| printed(&format!("calc '{x} {way} {places}' --bits 8")));
        prop_assert!(up.contains(&left) && down.contains(&right), "{}\n{}", up, down);
    }

    #[test]
    fn a_bcd_sum_is_what_the_6502_makes_in_decimal_mode(x in 0..100u32, y in 0..100u32, subtracts: bool) {
        let (sign, orders) = if subtracts { ("-", "SEC\nSBC") } else { ("+", "CLC\nADC") };
        let source = format!(" SED\n LDA #${x:02}\n {} #${y:02}\n BRK\n", orders.replace('\n', "\n "));
        let run = Desk::new().with("sum.s", source).json("run sum.s --machine mos6502");
        let expected = format!("{:08b}", u8::from_str_radix(run["registers"]["A"].as_str().unwrap(), 16).unwrap());
        let found = json(&format!("calc '{x} {sign} {y}' --bcd --bits 8"));
        prop_assert_eq!(found["bcd"].as_str().unwrap().replace(' ', ""), expected.clone());
        // The table has a row for each digit, lowest first, which ends with the digit's bits and its value.
        let rows = found["working"][0].as_str().unwrap().lines().filter(|line| line.ends_with(')'));
        let drawn: String = rows.rev().map(|row| row.split_whitespace().nth_back(1).unwrap()).collect();
        prop_assert_eq!(drawn, expected);
    }
}
