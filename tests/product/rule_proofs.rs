//! Typed rules that are too wide for brute force, against what is published of them.

use num_bigint::BigUint;
use rstest::rstest;
use wordsize::period::{Method, Options, cycles};

use crate::support::{exact, json, recipe};

/// One register, as different programs write it. Its polynomial is in the standard tables of primitive ones.
#[rstest]
#[case(16, "x = x >> 1 ^ (x & 1 ? 0xB400 : 0)")]
#[case(16, "x = x >> 1 ^ -(x & 1) & 0xB400")]
#[case(16, "x = x >> 1 ^ (x & 1) * 0xB400")]
#[case(16, "x = x % 2 == 1 ? x / 2 ^ 0xB400 : x / 2")]
#[case(16, "low = x & 1; x >>= 1; if (low) x ^= 0xB400")]
#[case(16, "if (!(x & 1)) x >>= 1; else x = (x >> 1) ^ 0xB400")]
#[case(16, "if (x >= 0x8000) x = (x + x) ^ 0x2D; else x += x")]
#[case(16, "x = x > 32767 ? 2 * x ^ 0x2D : 2 * x")]
#[case(16, "x = x << 1 ^ ((x & 0x8000) != 0 ? 0x2D : 0)")]
#[case(16, "b = (x ^ x >> 2 ^ x >> 3 ^ x >> 5) & 1; x = x >> 1 | b << 15")]
#[case(16, "b = (x + (x >> 2) + (x >> 3) + (x >> 5)) % 2; x = x / 2 + b * 32768")]
#[case(16, "x = x << 1 | ~(x >> 15 ^ x >> 14 ^ x >> 12 ^ x >> 3) & 1")]
#[case(32, "b = (x ^ x >> 2 ^ x >> 3 ^ x >> 5) & 1; x = x >> 1 | b << 15")]
#[case(32, "x = (x << 1 ^ (x & 0x8000 ? 0x2D : 0)) & 0xFFFF")]
#[case(8, "b = (l ^ l >> 2 ^ l >> 3 ^ l >> 5) & 1; l = l >> 1 | h << 7; h = h >> 1 | b << 7")]
fn a_shift_register_is_found_however_it_is_written(#[case] bits: u32, #[case] rule: &str) {
    let words = format!("--bits {bits} --rule '{rule}'");
    let found = exact(&words);
    assert_eq!((&found.length, found.method), (&65535u32.into(), Method::Proof));
    let said = found.explanation().concat();
    assert!(
        said.contains(" 16 bits, ") && said.contains("shift register") && said.contains("which is primitive"),
        "{said}"
    );
    assert_eq!(cycles(&recipe(&words), &Options::default()).unwrap().method, Method::Proof);
}

/// Each period is the one that the generator's author gives.
#[rstest]
#[case::kiss(
    "--bits 32 --rule 'x = 69069 * x + 12345; y ^= y << 13; y ^= y >> 17; y ^= y << 5;
     t = 698769069 * z + c >> 32; z = 698769069 * z + c; c = t; out = x + y + z' \
     --seed x=123456789,y=362436000,z=521288629,c=7654321",
    "2^32 * (2^32 - 1) * (698769069 * 2^31 - 1)"
)]
#[case::xorwow(
    "--bits 32 --rule 't = x ^ x >> 2; x = y; y = z; z = w; w = v; v = v ^ v << 4 ^ t ^ t << 1; d += 362437; out = d + v'",
    "2^192 - 2^32"
)]
#[case::xoshiro256(
    "--bits 64 --rule 'out = a + d; t = b << 17; c ^= a; d ^= b; b ^= c; a ^= d; c ^= t; d = d << 45 | d >> 19'",
    "2^256 - 1"
)]
#[case::pcg32(
    "--bits 64 --rule 'x = (s >> 18 ^ s) >> 27 & 0xFFFFFFFF; r = s >> 59; out = (x >> r | x << (-r & 31)) & 0xFFFFFFFF
     s = s * 6364136223846793005 + (i | 1)' --seed s=42,i=108",
    "2^64"
)]
#[case::mrg32k3a(
    "--bits 32 --rule 'p = (1403580 * b - 810728 * a) % 4294967087; a = b; b = c; c = p
     q = (527612 * f - 1370589 * d) % 4294944443; d = e; e = f; f = q; out = (p - q) % 4294967087'",
    "(4294967087^3 - 1) * (4294944443^3 - 1) / 2"
)]
#[case::taus88(
    "--bits 32 --rule 'b = a << 13 ^ a; a = (a & 4294967294) << 12 ^ b >> 19; b = c << 2 ^ c; c = (c & 4294967288) << 4 ^ b >> 25
     b = d << 3 ^ d; d = (d & 4294967280) << 17 ^ b >> 11; out = a ^ c ^ d' --seed a=12345,c=12345,d=12345",
    "(2^31 - 1) * (2^29 - 1) * (2^28 - 1)"
)]
#[case::carry_in_a_double_word(
    "--bits 64 --rule 't = 4294957665 * x + c; x = t & 0xFFFFFFFF; c = t >> 32'",
    "4294957665 * 2^31 - 1"
)]
#[case::add_with_carry("--digits 2 --rule 't = x + y + c; x = y; c = t >= 10; y = t % 10' --seed x=0,y=1,c=0", "108")]
fn published_generators_have_their_published_periods(#[case] words: &str, #[case] period: &str) {
    let found = exact(words);
    assert_eq!((found.length, found.method), (wordsize::number::parse_natural(period).unwrap(), Method::Proof));
}

/// Vigna's xorshift1024, with its sixteen words moved along in place of an index.
#[test]
#[ignore = "slow"]
fn a_rule_of_1024_bits_is_proved_and_jumps() {
    let moves: String = (0..15).map(|n| format!("s{n} = s{};", n + 1)).collect();
    let words = format!("--bits 64 --rule 't = s0 ^ s0 << 31; t ^= t >> 11 ^ s15 ^ s15 >> 30; {moves} s15 = t'");
    let found = exact(&words);
    assert_eq!((found.length + 1u8, found.probable_primes.len()), (BigUint::from(2u8).pow(1024), 0));
    let stepped = recipe(&words).stream().unwrap().nth(5000);
    assert_eq!(recipe(&format!("{words} --skip 2^1024-1+5000")).stream().unwrap().next(), stepped);
    assert_eq!(json(&format!("cycles {words}"))["cycles"].as_array().map(Vec::len), Some(2));
}

/// Cycles too long to walk, in which some bits of the output repeat before the state does.
#[rstest]
// Bit k of a full congruential generator has the period 2^(k+1), and the xorshift's is odd.
#[case(
    "--bits 32 --rule 'x = 69069 * x + 1; y ^= y << 13; y ^= y >> 17; y ^= y << 5; out = x + y'",
    5,
    "2^6 * (2^32 - 1)"
)]
#[case("--bits 32 --rule 'x = 69069 * x + 1; out = x >> 16'", 3, "2^20")]
#[case("--bits 32 --rule 'x = 69069 * x + 1; out = x >> 16'", 16, "1")]
#[case("--bits 32 --rule 'x = (31415821 * x + 1) % 10**8'", 4, "32")]
#[case("--bits 32 --rule 'x = 16807 * x % 2147483647'", 31, "1")]
// The modulus ends in the bits 01111, so bit 4 of u and of m - u are the same.
#[case(
    "--bits 32 --rule 't = (1403580 * y - 810728 * x) % 4294967087; x = y; y = z; z = t'",
    4,
    "(4294967087^3 - 1) / 2"
)]
// The low half of Marsaglia's pair is the second generator's.
#[case(
    "--bits 32 --rule 'z = 36969 * (z & 65535) + (z >> 16); w = 18000 * (w & 65535) + (w >> 16); out = (z << 16) + w'",
    15,
    "18000 * 2^15 - 1"
)]
// Half of the period negates both parts, and the lowest bit of their difference stays.
#[case(
    "--bits 31 --rule 's = 40014 * s % 2147483563; t = 40692 * t % 2147483399; out = (s - t) % 2147483562'",
    0,
    "2305842648436451838 / 2"
)]
#[case("--bits 32 --rule 'x = 16807 * x % 2147483647; y = (x + y + 4 - y - x) % 2147483647'", 2, "1")]
#[case("--bits 64 --rule 't = a + b; a = b; b = t'", 40, "3 * 2^40")]
fn a_bit_may_have_a_shorter_period(#[case] words: &str, #[case] bit: usize, #[case] period: &str) {
    assert_eq!(exact(words).positions.unwrap()[bit], wordsize::number::parse_natural(period).unwrap());
}

/// The factors are PARI/GP's.
#[test]
fn the_reason_says_how_a_polynomial_factors_and_what_cycles_follow() {
    let said = exact("--bits 17 --rule 'x = x >> 1 | ((x ^ x >> 2) & 1) << 16'").explanation().join(" ");
    for part in [
        "x^17 + x^2 + 1, which is not primitive",
        "(x^14 + x^13 + x^12 + x^10 + x^7 + x^6 + x^5 + x^3 + 1) of order 16383 and (x^3 + x^2 + 1) of order 7",
        "1 cycle of length 114681, 1 cycle of length 16383, 1 cycle of length 7 and 1 cycle of length 1.",
    ] {
        assert!(said.contains(part), "{said}");
    }
}

/// These states are too many to visit, so each example is held to a proof of its own period.
#[rstest]
#[case("--bits 64 --rule 'x ^= x << 3; x ^= x >> 5'")]
#[case("--bits 64 --rule 'x = ~(x << 6 | x >> 58)'")]
#[case("--bits 64 --rule 'x = x >> 3 ^ x << 5 & 0xFFFF0F0'")]
#[case("--bits 35 --rule 't = a + b; a = b; b = t'")]
#[case("--digits 10 --rule 't = 2 * a + 3 * b + 1; a = b; b = t'")]
#[case("--bits 32 --rule 't = (1403580 * y - 810728 * x) % 4294967087; x = y; y = z; z = t'")]
#[case("--bits 32 --rule 's = 40014 * s % 2147483563; t = 40692 * t % 2147483399'")]
fn a_wide_census_is_from_theory(#[case] words: &str) {
    let census = cycles(&recipe(words), &Options::default()).unwrap();
    let from = |seed: &[BigUint]| exact(&format!("{words} --seed {}", census.written(seed)));
    assert_eq!(census.method, Method::Proof);
    for class in &census.cycles {
        let found = from(&class.example);
        assert_eq!((&found.length, found.tail), (&class.length, BigUint::ZERO));
    }
    let longest = census.longest_tail.as_ref();
    assert_eq!(longest.is_some(), census.transient_states != BigUint::ZERO);
    assert_eq!(longest.map(|tail| from(&tail.seed).tail), longest.map(|tail| tail.length.clone()));
}
