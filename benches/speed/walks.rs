//! Walks and censuses, beside plain C loops that have their constants compiled in.

use crate::{PEERS, SCRATCH, WORDSIZE, json, output, row, timed};

pub(crate) fn congruential() {
    // On 48 and 64 bits, a multiplier that ends in zeros and a 1 has a period short enough for the plain loop.
    let cases: [(&str, u128, u64); 7] = [
        ("2^35", 1 << 35, 5u64.pow(13)),
        ("2^35, a above 2^32", 1 << 35, 5u64.pow(15)),
        ("2^48, 2^32 steps", 1 << 48, 0x2875_A2E7_0001),
        ("2^64, 2^32 steps", 1 << 64, 0x5851_F42D_0000_0001),
        ("10^10", 10u128.pow(10), 100_011),
        ("10^11", 10u128.pow(11), 100_011),
        ("10^10, a above 2^32", 10u128.pow(10), 9_141_592_221),
    ];
    for (name, modulus, multiplier) in cases {
        let product = if modulus.is_power_of_two() || modulus * u128::from(multiplier) < 1 << 64 {
            "'unsigned long long'"
        } else {
            "'unsigned __int128'"
        };
        let constant =
            u64::try_from(modulus).map_or("(unsigned __int128)1 << 64".to_owned(), |modulus| format!("{modulus}ULL"));
        output(&format!("gcc -O2 -march=native -DT={product} '-DM={constant}' '{PEERS}/loop.c' -o loop"));
        let (peer, period) = timed(1, || output(&format!("'{SCRATCH}/loop' {multiplier} 1")));
        let (ours, found) =
            timed(3, || output(&format!("'{WORDSIZE}' period -m {modulus} -a {multiplier} --walk --json")));
        assert!(found.contains(&format!("\"period\": \"{}\"", period.trim())));
        row(&format!("walk {name} / C loop"), peer, ours);
        let (portable, _) = timed(3, || json(&format!("period -m {modulus} -a {multiplier} --walk --portable")));
        row("the same, portable", peer, portable);
        if name == "2^35" {
            let [verify, reproduce] =
                ["verify", "reproduce"].map(|command| timed(1, || output(&format!("'{WORDSIZE}' {command}"))).0);
            row("verify / C loop for 2^35", peer, verify);
            row("reproduce / verify", verify, reproduce);
        }
    }
}

/// Compiles a peer with these definitions and this step, and gives its seconds and its answer.
fn peer(source: &str, definitions: &str, step: &str) -> (f64, String) {
    let definitions: Vec<_> = definitions.split(' ').map(|definition| format!("'-D{definition}'")).collect();
    output(&format!("gcc -O2 -march=native {} '-DSTEP={step}' '{PEERS}/{source}' -o peer", definitions.join(" ")));
    timed(1, || output(&format!("'{SCRATCH}/peer'")).trim().to_owned())
}

const SHIFTS_28: &str = "x ^= x << 6 & 0xFFFFFFF; x ^= x >> 5; x ^= x << 19 & 0xFFFFFFF";
/// Each of these two is one to one on 32 bits.
const ROTATED: &str = "x = x * 2654435761 + 1; x = x << 13 | x >> 19";
const MIXED: &str = "x ^= x >> 16; x *= 0x7feb352d; x ^= x >> 15; x += 1";

/// What a row is called, our generator, and the peer's definitions and step.
#[rustfmt::skip]
const FAMILIES: &[(&str, &str, &str, &str)] = &[
    ("coveyou, 30 bits", "coveyou --bits 30", "WORD=u32 SEED=2", "x = x * (x + 1) & 0x3FFFFFFF"),
    ("middle-square, 16 digits", "middle-square --digits 16 --seed 1234567890123456",
        "WORD=u64 SEED=1234567890123456 BRENT", "x = (u128)x * x / 100000000 % 10000000000000000"),
    ("middle-square, 56 bits", "middle-square --bits 56 --seed 12345678901234567",
        "WORD=u64 SEED=12345678901234567 BRENT", "x = (u128)x * x >> 28 & 0xFFFFFFFFFFFFFF"),
    ("eniac", "eniac", "WORD=u64 SEED=1", "x = x * 23 % 100000001"),
    ("eniac, 12 digits", "eniac --digits 12", "WORD=u64 SEED=1", "x = x * 23 % 1000000000001"),
    ("fibonacci, 9 digits", "fibonacci --digits 9 --seed 0,1",
        "WORD=u64 SEED=0,1", "u64 sum = (x + y) % 1000000000; x = y; y = sum"),
    ("fibonacci, 32 bits", "fibonacci --bits 32 --seed 0,1", "WORD=u32 SEED=0,1", "u32 sum = x + y; x = y; y = sum"),
    ("lagged 3,1 on 28 bits", "lagged-fibonacci --bits 28 --lags 3,1 --seed 0,0,1",
        "WORD=u32 SEED=0,0,1", "u32 sum = x + z & 0xFFFFFFF; x = y; y = z; z = sum"),
    ("ACORN of order 2 on 30 bits", "acorn --bits 30 --order 2 --seed 1",
        "WORD=u32 SEED=1", "y = y + x & 0x3FFFFFFF; z = z + y & 0x3FFFFFFF"),
    ("xorshift, 32 bits", "xorshift --bits 32 --shifts 13,17,5 --seed 1",
        "WORD=u32 SEED=1", "x ^= x << 13; x ^= x >> 17; x ^= x << 5"),
    ("Galois register, 31 bits", "shift-register --taps 31,28 --form galois --seed 1",
        "WORD=u32 SEED=1", "x = x >> 1 ^ (-(x & 1) & 0x48000000)"),
    ("multiply-with-carry, 16 bits", "multiply-with-carry --bits 16 -a 36969 --seed 1,0",
        "WORD=u32 SEED=1", "x = 36969 * (x & 65535) + (x >> 16)"),
    ("drand48's word, 2^32 steps", "-m 2^48 -a 0x5DEECE66D -c 11 --shard 1/65536",
        "WORD=u64 SEED=1 STEPS=4294967296", "x = x * 0x5DEECE66D + 11 & 0xFFFFFFFFFFFF"),
    ("modulus 2^61-1, 2^30 steps", "-m 2^61-1 -a 37 --shard 1/2147483648",
        "WORD=u64 SEED=1 STEPS=1073741823", "x = (u128)x * 37 % 0x1FFFFFFFFFFFFFFF"),
];

/// The same for typed rules, whose text is also the peer's step: a name, a word, the definitions and the rule.
#[rustfmt::skip]
const RULES: &[(&str, &str, &str, &str)] = &[
    ("typed xorshift, 28 bits", "--bits 28", "WORD=u32 SEED=1", SHIFTS_28),
    ("typed modulus 2^31-1", "--bits 64", "WORD=u64 SEED=1", "x = 16807 * x % 2147483647"),
    ("typed, no algebra, one to one", "--bits 32", "WORD=u32 SEED=1", ROTATED),
    ("typed, no algebra, with short bit periods", "--bits 30", "WORD=u32 SEED=1", "x = x + (x * x | 5) & 0x3FFFFFFF"),
    ("typed, no algebra, with a tail", "--bits 56", "WORD=u64 SEED=1 BRENT",
        "x = (x * x ^ x >> 23) + 0x9E3779B97F4A7 & 0xFFFFFFFFFFFFFF"),
];

/// Our time includes the proof if there is one, the tail and the position periods. The peer finds only the period.
pub(crate) fn families() {
    let typed =
        RULES.iter().map(|&(name, word, defined, rule)| (name, format!("{word} --rule '{rule}'"), defined, rule));
    let built_in = FAMILIES.iter().map(|&(name, generator, defined, step)| (name, generator.to_owned(), defined, step));
    for (name, generator, definitions, step) in built_in.chain(typed) {
        let (theirs, period) = peer("walk.c", definitions, step);
        let is_shard = generator.contains("--shard");
        let rest = if is_shard { "--receipt shard.json" } else { "--max-steps 2^40" };
        let (ours, found) = timed(3, || json(&format!("period {generator} --walk {rest}")));
        assert_eq!(found[if is_shard { "steps_walked" } else { "period" }], period.as_str(), "{name}");
        row(&format!("walk {name} / C loop"), theirs, ours);
    }
}

pub(crate) fn censuses() {
    const LOSING: &str = "x = (x * x ^ x >> 13) + 0x9E3779B9";
    let typed = |rule: &str| format!("--bits 32 --rule '{rule}'");
    let cases = [
        (
            "middle-square, 8 digits",
            "middle-square --digits 8".to_owned(),
            "WORD=u64 STATES=100000000",
            "x = x * x / 10000 % 100000000",
        ),
        (
            "middle-square, 26 bits",
            "middle-square --bits 26".to_owned(),
            "WORD=u64 STATES=67108864",
            "x = x * x >> 13 & 0x3FFFFFF",
        ),
        ("typed, 32 bits, one to one", typed(MIXED), "WORD=u32 STATES=4294967296", MIXED),
        ("typed, 32 bits, with tails", typed(LOSING), "WORD=u32 STATES=4294967296", LOSING),
    ];
    for (name, generator, definitions, step) in cases {
        let (theirs, counts) = peer("census.c", definitions, step);
        let (ours, found) = timed(if theirs < 10.0 { 3 } else { 1 }, || json(&format!("cycles {generator}")));
        let number = |value: &serde_json::Value| value.as_str().unwrap().parse::<u64>().unwrap();
        let cycles: u64 = found["cycles"].as_array().unwrap().iter().map(|class| number(&class["count"])).sum();
        assert_eq!(format!("{cycles} {}", number(&found["states"]) - number(&found["transient_states"])), counts);
        row(&format!("cycles {name} / C loop"), theirs, ours);
    }
}
