//! Software reals against the host's, and the generators that compute in them.

use proptest::prelude::*;
use rstest::rstest;
use wordsize::word::RealFormat;

use crate::support::{outputs, recipe, seeded};

/// Checks a format against one of the host's types.
macro_rules! agrees_with_host {
    ($name:literal, $host:ty, $texts:expr) => {{
        let format = RealFormat::named($name).unwrap();
        let [a, b] = $texts.each_ref().map(|text| format.parse(text).unwrap());
        let [x, y] = $texts.each_ref().map(|text| text.parse::<$host>().unwrap());
        let found = [a, format.add(a, b), format.sub(a, b), format.mul(a, b), format.checked_div(a, b).unwrap()];
        prop_assert_eq!(found.map(|real| real.to_f64()), [x, x + y, x - y, x * y, x / y].map(f64::from));
    }};
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn ieee_formats_agree_with_the_host(parts in [(-99_999_999..99_999_999i64, -12..6), (1..1i64 << 30, -12..6)]) {
        let texts = parts.map(|(digits, exponent)| format!("{digits}e{exponent}"));
        agrees_with_host!("ieee-single", f32, texts);
        agrees_with_host!("ieee-double", f64, texts);
    }
}

#[test]
fn hexadecimal_reals_lose_bits_to_their_leading_digit() {
    let ibm360 = RealFormat::named("ibm360").unwrap();
    // 0.1 is hex .199999..., chopped to six digits.
    assert_eq!(ibm360.parse("0.1").unwrap().to_f64(), f64::from(0x19_9999) / 16_777_216.0);
}

#[rstest]
fn uni_gives_the_check_values_in_every_arithmetic(
    #[values(
        "",
        "--machine ibm704",
        "--machine ibm360",
        "--machine vax",
        "--machine cdc6600",
        "--machine i8086",
        "--real ieee-single",
        "--real ieee-double"
    )]
    arithmetic: &str,
) {
    let found = outputs(&format!("uni --seed 12,34,56,78 --skip 20000 {arithmetic}"), 5);
    assert_eq!(found, [0x63_B304, 0xD8_FBBE, 0x6F_023B, 0x5E_2E48, 0x7F_7AC2]);
}

#[test]
fn uni_departs_on_a_23_bit_fraction() {
    assert_ne!(outputs("uni --real ieee-single --fraction 23", 20), outputs("uni", 20));
}

#[test]
fn real_acorn_forms_its_sums_in_the_wider_register() {
    let mut stream = recipe("acorn --real x87-single --order 12 --seed 0.81").stream().unwrap();
    let mut sums = [0f32; 13];
    sums[0] = 0.81;
    for _ in 0..10_000 {
        for i in 1..13 {
            sums[i] = (f64::from(sums[i]) + f64::from(sums[i - 1])).fract() as f32;
        }
        assert_eq!(stream.next_fraction(), f64::from(sums[12]));
    }
}

/// ACORN of order 12 from 0.81, as GW-BASIC prints it. The 6502's BASIC rounds the second sum's tie the other way.
#[test]
fn the_8086s_basic_rounds_ties_to_even() {
    let made = |format: &str| {
        let printed = crate::support::printed(&format!("generate acorn --real {format} --seed 0.81 -n 10"));
        Vec::from_iter(printed.split(' ').map(|real| format!("{:.10}", real.parse::<f64>().unwrap())))
    };
    let basic = made("gw-basic");
    assert_eq!([&basic[1], &basic[9]], ["0.5299999714", "0.3017709255"]);
    assert_eq!(made("i8086"), basic);
    assert_ne!(made("microsoft-basic")[1], basic[1]);
}
