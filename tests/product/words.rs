//! Every word operation against big integers.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use proptest::prelude::*;
use rstest::rstest;
use wordsize::number::parse_integer;
use wordsize::word::*;

use crate::support::seeded;

fn sizes() -> impl Strategy<Value = WordSize> {
    let bits = prop_oneof![1..=8u32, 31..=36u32, 63..=65u32, 127..=129u32, 1..=300u32, Just(MAX_BITS)];
    let digits = prop_oneof![1..=4u32, 9..=10u32, 19..=20u32, 38..=39u32, 1..=60u32, Just(MAX_DIGITS)];
    let modulus = (2..=u128::MAX, 0..126u32).prop_map(|(modulus, shift)| (modulus >> shift).max(2));
    prop_oneof![
        3 => bits.prop_map(|bits| WordSize::binary(bits).unwrap()),
        3 => digits.prop_map(|digits| WordSize::decimal(digits).unwrap()),
        1 => modulus.prop_map(|modulus| WordSize::from_modulus(modulus).unwrap()),
    ]
}

/// Three values, half of them at the ends or the middle of the range, where carries and signs turn.
fn cases() -> impl Strategy<Value = (WordSize, [BigUint; 3])> {
    let value = (0..8u8, 0..3u8, prop::collection::vec(any::<u32>(), 130));
    (sizes(), [value.clone(), value.clone(), value]).prop_map(|(size, values)| {
        let m = size.modulus();
        let values = values.map(|(kind, near, limbs)| match kind {
            0 => BigUint::from(near) % m,
            1 => (m * 2u8 - 1u8 - near) % m,
            2 | 3 => (m / 2u8 + near - 1u8) % m,
            _ => BigUint::new(limbs) % m,
        });
        (size, values)
    })
}

fn check_unsigned<W: Word>(size: &WordSize, [a, b, c]: &[BigUint; 3], carry: bool, places: u32) {
    let Some(zero) = W::zero(size) else { return };
    let (m, [x, y, z]) = (size.modulus(), [a, b, c].map(|value| zero.with_integer(value)));
    let is = |word: W, value: BigUint| assert_eq!(word.to_integer(), value % m, "{size}: {a}, {b}, {c}, {places}");
    assert_eq!((&x.size(), x.cmp(&y)), (size, a.cmp(b)));

    let (sum, carried) = x.carrying_add(&y, carry);
    is(sum, a + b + u8::from(carry));
    assert_eq!(carried, a + b + u8::from(carry) >= *m);
    let (difference, borrowed) = x.borrowing_sub(&y, carry);
    is(difference, m + a - b - u8::from(carry));
    assert_eq!(borrowed, *a < b + u8::from(carry));
    is(x.wrapping_neg(), m - a);
    is(x.complement(), m - a - 1u8);

    let product = x.widening_mul(&y);
    is(product.high, a * b / m);
    is(product.low, a * b);
    is(x.wrapping_pow(&places.into()), a.modpow(&places.into(), m));
    let division = W::checked_div_double(&Double { high: x.clone(), low: y.clone() }, &z);
    let found = division.map(|division| (division.quotient.to_integer(), division.remainder.to_integer()));
    assert_eq!(found, (a < c).then(|| (a * m + b).div_rem(c)));
    assert_eq!(BigUint::from(x.scaled(1000)), a * 1000u16 / m);

    let Some(radix) = size.radix() else { return };
    let (width, places) = (size.width(), places % (size.width() + 2));
    let power = |exponent: u32| BigUint::from(radix).pow(exponent);
    is(x.shift_left(places), a * power(places));
    is(x.shift_right(places), a / power(places));
    is(x.rotate_left(places), a * power(places % width) + a / power(width - places % width));
    is(x.field(places, 3), a / power(places) % power(3));
    assert_eq!(BigUint::from(x.digit(places)), a / power(places) % radix);
    assert_eq!(x.to_string(), format!("{:0>1$}", a.to_str_radix(radix), width as usize));
    let fraction: BigUint = x.fraction().strip_prefix("0.").unwrap().parse().unwrap();
    assert_eq!(fraction * m, a * BigUint::from(10u8).pow(width));
}

struct SignedCheck<'a>(SignConvention, &'a [BigUint; 3], [bool; 3]);

impl WordJob for SignedCheck<'_> {
    type Output = ();

    fn run<W: Word>(self, zero: W) {
        let Self(convention, values, signs) = self;
        let m = BigInt::from(zero.size().modulus().clone());
        let [x, y, z] = [0, 1, 2].map(|i| match convention {
            SignConvention::SignMagnitude => Signed::sign_magnitude(signs[i], zero.with_integer(&values[i])),
            _ => Signed::from_word(convention, zero.with_integer(&values[i])),
        });
        // What a pattern is worth, and the amount that an overflow is out by.
        let wrap = if convention == SignConvention::OnesComplement { &m - 1 } else { m.clone() };
        let [a, b, c] = [0, 1, 2].map(|i| match (convention, BigInt::from(values[i].clone())) {
            (SignConvention::SignMagnitude, value) => {
                if signs[i] {
                    -value
                } else {
                    value
                }
            }
            (_, value) => {
                if &value * 2 >= m {
                    value - &wrap
                } else {
                    value
                }
            }
        });
        assert_eq!(x.to_integer(), a);
        let fits = |value: &BigInt| match convention {
            SignConvention::SignMagnitude => value.magnitude() < m.magnitude(),
            SignConvention::OnesComplement => value.magnitude() * 2u8 < *m.magnitude(),
            _ => -&m <= value * 2 && value * 2 < m,
        };
        for ((found, overflow), exact) in [(x.overflowing_add(&y), &a + &b), (x.overflowing_sub(&y), &a - &b)] {
            assert_eq!(overflow, !fits(&exact), "{a}, {b}");
            assert!((found.to_integer() - &exact).is_multiple_of(&wrap) && (overflow || found.to_integer() == exact));
            assert_eq!(Signed::from_integer(convention, &zero, &exact).is_ok(), !overflow);
        }

        let product = x.widening_mul(&y);
        let pattern =
            BigInt::from(product.high.word().to_integer()) * &m + BigInt::from(product.low.word().to_integer());
        let value = match (product.high.is_minus(), convention) {
            (false, _) => pattern,
            (true, SignConvention::SignMagnitude) => -pattern,
            (true, SignConvention::OnesComplement) => pattern - &m * &m + 1,
            (true, _) => pattern - &m * &m,
        };
        assert_eq!(value, &a * &b);
        let found =
            Signed::checked_div_double(&product, &z).map(|d| (d.quotient.to_integer(), d.remainder.to_integer()));
        assert_eq!(found, (c != BigInt::ZERO).then(|| value.div_rem(&c)).filter(|(quotient, _)| fits(quotient)));
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn every_representation_agrees_with_big_integers((size, values) in cases(), carry: bool, places: u16) {
        check_unsigned::<Binary64>(&size, &values, carry, places.into());
        check_unsigned::<Word64>(&size, &values, carry, places.into());
        check_unsigned::<Word128>(&size, &values, carry, places.into());
        check_unsigned::<BigWord>(&size, &values, carry, places.into());
    }

    #[test]
    fn signed_words_agree_with_big_integers((size, values) in cases(), signs: [bool; 3]) {
        use SignConvention::*;
        for convention in [SignMagnitude, OnesComplement, TwosComplement, TensComplement] {
            if size.radix().is_some_and(|radix| convention.suits(radix)) {
                size.dispatch(SignedCheck(convention, &values, signs));
            }
        }
    }
}

#[test]
fn minus_zero_is_kept() {
    let five = Binary64::new(&WordSize::binary(35).unwrap(), 5u8).unwrap();
    let (minus, plus) = (Signed::sign_magnitude(true, five), Signed::sign_magnitude(false, five));
    assert!(minus.overflowing_add(&plus).0.is_minus_zero());
    assert!(!plus.overflowing_add(&minus).0.is_minus());
    let ones = Signed::from_word(SignConvention::OnesComplement, five);
    assert!(ones.overflowing_sub(&ones).0.is_minus_zero());
}

#[rstest]
#[case("1220703125", 1_220_703_125)]
#[case("5^13", 1_220_703_125)]
#[case("2**31-1", 2_147_483_647)]
#[case("10^8+1", 100_000_001)]
#[case("2^3^2", 512)]
#[case("-2^2", -4)]
#[case("1e9", 1_000_000_000)]
#[case("2.5e3", 2500)]
#[case("0o17", 15)]
#[case("0x1F", 31)]
#[case("0b0101", 5)]
#[case("1_000", 1000)]
#[case("1,000,000", 1_000_000)]
#[case("0109", 109)]
fn numbers_are_read_as_people_write_them(#[case] text: &str, #[case] value: i64) {
    assert_eq!(parse_integer(text), Ok(value.into()));
}
