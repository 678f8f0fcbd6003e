//! No text makes a reader panic or hang. `WORDSIZE_FUZZ=300` runs each for that many seconds in place of a few cases.

use std::time::{Duration, Instant};

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rstest::rstest;
use wordsize::cpu::{Arguments, Program, Run};
use wordsize::generator::Recipe;
use wordsize::machine::{Machine, Model};
use wordsize::sample::{Options, Sample};
use wordsize::stats::{Fractions, Test, run};

use crate::support::seeded;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "", " ", "\n", "\t", "\r\n", ",", ";", ":", ".", "..", "-", "+", "*", "/", "^", "%", "=", "(", ")", "[", "]", "\"", "'", "#", "$", "@",
    "0", "1", "9", "-1", "-0", "255", "65536", "2^63", "2^64", "9^9^9", "1e400", "1e-400", "99999999999999999999", "0x", "h", "D+", "e",
    "\u{e9}", "\u{feff}", "\u{2212}", "\u{1f600}", "\0", "IF", "WHILE", "ENDWHILE", "ORG", "END", "BSS", "RADIX", "REP", "+X1", "A", "N",
    " -d ", " -h ", " -mo ", "XR[1]", "ACCUP",
];

/// Good text with a few stretches replaced, which gets much further into a reader than noise does.
fn spoilt(good: &'static str) -> impl Strategy<Value = String> {
    prop::collection::vec((any::<Index>(), 0..6usize, select(PIECES)), 1..5).prop_map(move |edits| {
        let mut text: Vec<char> = good.chars().collect();
        for (at, length, piece) in edits {
            let start = at.index(text.len() + 1);
            text.splice(start..text.len().min(start + length), piece.chars());
        }
        String::from_iter(text)
    })
}

fn survives(good: &'static str, read: impl Fn(&str) -> wordsize::Result<()>) {
    read(good).unwrap();
    let seconds = std::env::var("WORDSIZE_FUZZ").map_or(0, |seconds| seconds.parse().unwrap());
    let end = Instant::now() + Duration::from_secs(seconds);
    for seed in (0..).take_while(|&seed| seed == 0 || Instant::now() < end) {
        let outcome =
            TestRunner::new(Config { rng_seed: RngSeed::Fixed(seed), ..seeded(150) }).run(&spoilt(good), |text| {
                prop_assert!(
                    read(&text).err().is_none_or(|error| !error.cause().is_empty() && !error.fix().is_empty())
                );
                Ok(())
            });
        outcome.unwrap();
    }
}

fn runs(program: Program) {
    assert!(program.to_script().ends_with("quit\n"));
    Run::new(&program).limited_to(2000).for_each(drop);
}

#[test]
fn numbers() {
    survives("(2**31-1) * 5^13 + 0x1F - 1.5e9 % 1_000", |text| wordsize::number::parse_integer(text).map(drop));
}

#[test]
fn machine_files() {
    survives(include_str!("../../machines/ibm704/machine.toml"), |text| Machine::parse("m", text).map(drop));
}

#[rstest]
#[case(Model::Ibm704, include_str!("../../machines/ibm704/gebhardt.asm"))]
#[case(Model::Ibm650, include_str!("../../machines/ibm650/power-residue-placed.asm"))]
#[case(
    Model::Ibm7070,
    " XZA X1,2\nL: ZA1 T(2,5)+X1\n SRR 3\n SLC1 2\n BIX 1,L\n HP\nT: DC -5, 7\n ALPHA 61\n OUTPUT T, 100"
)]
#[case(
    Model::I8086,
    "L: ADD WORD ES:[BX+SI-2], 3\n REP MOVSB\n JMP SHORT L\n CALL 1:2\n DD -1\n OUTPUT L, 2^24\n END L"
)]
fn assembly(#[case] model: Model, #[case] good: &'static str) {
    survives(good, |text| Program::assemble(model, "p", text, &Arguments::default()).map(runs));
}

#[rstest]
fn scripts(#[values(Model::Ibm704, Model::Ibm650, Model::I8086)] model: Model) {
    let good =
        "; wordsize output 200 16\nd 100 12\ndep 101-103 7\nd pc 100\nbreak 102\nstep 2\ngo 100\ne 100/2,pc\nquit";
    survives(good, |text| Program::from_script(model, "s", text).map(runs));
}

#[rstest]
#[case("Title\n2\nu\nv\n0.25 0.5D-01\n0.75 1.0\n", "u")]
#[case("n;\"u\"\r\n1;0,25\r\n2;0,5\r\n3;7,5E-1\r\n", "2")]
#[case("0.125 0.25 .5\n0.75\n", "all")]
fn samples(#[case] good: &'static str, #[case] column: &str) {
    survives(good, |text| {
        let sample =
            Sample::from_reader("s", std::io::Cursor::new(text.to_owned()), &Options::default().column(column))?;
        run(&Test::list("runs-up-down")?, Fractions::of_sample(sample, None)).map(drop)
    });
}

#[rstest]
#[case("lcg -m 1021 -a 65 -c 1 --seed 3 --skip -2 --every 2 --below 10")]
#[case("lagged-fibonacci --bits 9 --lags 5,2 --operation mul --window 1..4")]
#[case("bays-durham --source 'acorn --real vax --order 3 --seed 0.5' --table 3")]
fn generators(#[case] good: &'static str) {
    survives(good, |text| text.parse::<Recipe>()?.stream().map(|mut stream| drop(stream.nth(3))));
}

#[test]
fn lists_of_tests() {
    let reals: Vec<_> = (0..700).map(|n| (f64::from(n) * 0.618).fract()).collect();
    let good =
        "gap:low=0.2:high=0.5,maximum:size=2..3:cells=4,coupon:cells=3,digits:radix=3,correlation:lag=9,poker:size=2";
    survives(good, |text| run(&Test::list(text)?, Fractions::of_reals(&reals)).map(drop));
}

#[cfg(unix)]
#[rstest]
#[case("run /dev/zero --machine ibm704")]
#[case("run /dev/zero --machine i8086")]
#[case("test --file /dev/zero")]
#[case("test --file /dev/zero --raw u32")]
#[case("compare randu --file /dev/zero")]
#[case("period --machine /dev/zero -a 3")]
#[case("period --bits 128 -a 5 --walk")]
#[case(&format!("calc '{}1'", "(".repeat(50_000)))]
#[case(&format!("calc '{}1'", "(".repeat(5000)))]
fn limits_hold_in_a_gibibyte(#[case] words: &str) {
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &format!("ulimit -v 1048576; exec \"$0\" {words}"), env!("CARGO_BIN_EXE_wordsize")]);
    let output = shell.output().unwrap();
    assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("fix: "), "{output:?}");
}
