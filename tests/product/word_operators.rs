//! Operators and formats on words, words of mixed sizes, and signed words, against plain integers.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint};
use proptest::prelude::*;
use rstest::rstest;
use wordsize::word::{BigWord, Binary64, SignConvention, Signed, Word, Word64, Word128, WordSize};

use crate::support::seeded;

fn sizes() -> impl Strategy<Value = WordSize> {
    prop_oneof![
        (1..=140u32).prop_map(|bits| WordSize::binary(bits).unwrap()),
        (1..=42u32).prop_map(|digits| WordSize::decimal(digits).unwrap()),
        (2..=u64::MAX).prop_map(|modulus| WordSize::from_modulus(modulus).unwrap()),
        (2..=300u64).prop_map(|modulus| WordSize::from_modulus(modulus).unwrap()),
    ]
}

fn values() -> impl Strategy<Value = (WordSize, BigUint)> {
    (sizes(), any::<[u32; 5]>()).prop_map(|(size, limbs)| {
        let value = BigUint::from_slice(&limbs) % size.modulus();
        (size, value)
    })
}

/// Does nothing for a type that cannot hold both sizes.
fn check_operators<W: Word>((size, a): &(WordSize, BigUint), (other_size, other): &(WordSize, BigUint)) {
    let (Ok(left), Ok(right)) = (W::new(size, a.clone()), W::new(other_size, other.clone())) else { return };
    let m = size.modulus();
    let b = &(other % m);
    let is = |word: W, value: BigUint| assert_eq!((word.size(), word.to_integer()), (size.clone(), value % m));

    is(left.clone() + &right, a + b);
    is(left.clone() - &right, a + m - b);
    is(left.clone() * right.clone(), a * b);
    is(left.clone() & &right, a & b);
    is(left.clone() | &right, a | b);
    is(left.clone() ^ &right, a ^ b);
    is(-left.clone(), m - a);
    is(!left.clone(), m - a - 1u8);
    is(left.clone() * 1000 + u64::MAX, a * 1000u32 + u64::MAX);
    if let Some(radix) = size.radix() {
        is(left.clone() << 3, a * radix.pow(3));
        is(left.clone() >> 3, a / radix.pow(3));
    }
    let mut assigned = left.clone();
    assigned *= &right;
    assigned -= 1;
    is(assigned, a * b + m - 1u8);

    assert_eq!(left.carrying_add(&right, true).1, a + b + 1u8 >= *m);
    assert_eq!(left.borrowing_sub(&right, false).1, a < b);
    is(left.widening_mul(&right).high, a * b / m);
    assert_eq!(left.cmp(&right), a.cmp(other));
    assert_eq!(u64::from(left.count_ones()), a.count_ones());
    match left.checked_div(&right) {
        Some(division) => {
            is(division.quotient, a / b);
            is(division.remainder, a % b);
        }
        None => assert_eq!(*b, BigUint::ZERO),
    }
}

fn check_on_every_type(left: &(WordSize, BigUint), right: &(WordSize, BigUint)) {
    check_operators::<Binary64>(left, right);
    check_operators::<Word64>(left, right);
    check_operators::<Word128>(left, right);
    check_operators::<BigWord>(left, right);
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn operators_give_the_low_word(left in values(), right: u128) {
        let right = (left.0.clone(), right % left.0.modulus());
        check_on_every_type(&left, &right);
    }

    #[test]
    fn an_operand_of_another_size_is_stored_in_the_left_one_s(left in values(), right in values()) {
        check_on_every_type(&left, &right);
    }

    #[test]
    fn a_binary_word_formats_as_an_integer_padded_to_its_width(bits in 1..=128u32, value: u128) {
        let value = value >> (128 - bits);
        let word = BigWord::new(&WordSize::binary(bits).unwrap(), value).unwrap();
        let [binary, octal, hex] = [1, 3, 4].map(|each| bits.div_ceil(each) as usize);
        prop_assert_eq!(
            format!("{word:b} {word:o} {word:#x} {word:X}"),
            format!("{value:0binary$b} {value:0octal$o} 0x{value:0hex$x} {value:0hex$X}")
        );
        prop_assert_eq!(serde_json::to_string(&word).unwrap(), format!("\"{value}\""));
    }
}

#[rstest]
#[case(SignConvention::SignMagnitude, WordSize::binary(4), -15, 15)]
#[case(SignConvention::SignMagnitude, WordSize::decimal(1), -9, 9)]
#[case(SignConvention::TwosComplement, WordSize::binary(5), -16, 15)]
#[case(SignConvention::OnesComplement, WordSize::binary(5), -15, 15)]
#[case(SignConvention::TensComplement, WordSize::decimal(2), -50, 49)]
fn signed_words_subtract_and_compare_as_integers(
    #[case] convention: SignConvention,
    #[case] size: wordsize::Result<WordSize>,
    #[case] least: i64,
    #[case] greatest: i64,
) {
    let size = size.unwrap();
    let signed = |value: i64| Signed::<Word64>::new(convention, &size, value);
    assert!(signed(least - 1).is_err() && signed(greatest + 1).is_err());
    let if_it_fits = |value: i64| (least..=greatest).contains(&value).then(|| BigInt::from(value));
    for a in least..=greatest {
        for b in least..=greatest {
            let (left, right) = (signed(a).unwrap(), signed(b).unwrap());
            assert_eq!(left.cmp(&right), a.cmp(&b));
            assert_eq!(left.checked_sub(&right).map(|word| word.to_integer()), if_it_fits(a - b), "{a} - {b}");
            assert_eq!(left.checked_add(&right).map(|word| word.to_integer()), if_it_fits(a + b), "{a} + {b}");
            for (word, value) in [(left - right, a - b), (left + right, a + b), (left * right, a * b)] {
                assert!(if_it_fits(value).is_none_or(|value| word.to_integer() == value), "{a} and {b}");
            }
        }
    }
}

#[test]
fn minus_zero_is_below_plus_zero_but_equal_in_value() {
    let zero = Signed::<Binary64>::new(SignConvention::SignMagnitude, &WordSize::binary(35).unwrap(), 0).unwrap();
    assert_eq!(((-zero).cmp(&zero), (-zero).cmp_value(&zero)), (Ordering::Less, Ordering::Equal));
}

#[test]
fn a_signed_operand_is_stored_in_the_left_one_s_size_and_convention() {
    let signed =
        |convention, bits, value| Signed::<Word64>::new(convention, &WordSize::binary(bits).unwrap(), value).unwrap();
    let wide = signed(SignConvention::TwosComplement, 16, 100);
    assert_eq!(wide + signed(SignConvention::TwosComplement, 4, -3), signed(SignConvention::TwosComplement, 16, 97));
    assert_eq!(wide - signed(SignConvention::SignMagnitude, 16, -3), signed(SignConvention::TwosComplement, 16, 103));
    // The magnitude 100 leaves 4 in four bits.
    assert_eq!(signed(SignConvention::SignMagnitude, 4, 1) - wide, signed(SignConvention::SignMagnitude, 4, -3));
}
