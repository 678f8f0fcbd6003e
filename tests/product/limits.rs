//! What is within the limits runs in 1 GiB, what is beyond them is refused, and what is long says so.

#![cfg(unix)]

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Output, Stdio};

use rstest::rstest;

use crate::support::Desk;

fn in_a_gibibyte(desk: &Desk, words: &str) -> Output {
    desk.shell(&format!("ulimit -v 1048576; wordsize {words}"))
}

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
fn what_is_beyond_a_limit_is_refused(#[case] words: &str) {
    let output = in_a_gibibyte(&Desk::new(), words);
    assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("fix: "), "{output:?}");
}

#[rstest]
#[case("test mmix --only frequency --cells 2^22 -n 3e7 --json", "", 0, 2 << 22)]
#[case("run file --machine ibm704 --json", "e 0-77777\n", 64, 1 << 21)]
#[ignore = "slow"]
fn millions_of_results_fit(#[case] words: &str, #[case] line: &str, #[case] lines: usize, #[case] results: usize) {
    let output = in_a_gibibyte(&Desk::new().with("file", line.repeat(lines)), words);
    assert_eq!(output.status.code(), Some(0), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(output.stdout.iter().filter(|&&byte| byte == b'\n').count() >= results);
}

/// A file far larger than the memory that is allowed, and all on one line.
#[test]
#[ignore = "slow"]
fn a_sample_of_any_length_is_read_in_flat_memory() {
    let words = "test --file - --bits 2 --only frequency --cells 4 --threads 1";
    let script = format!(
        "yes '0000000000000000000000000000000000000003' | head -n 7000000 | tr '\\n' , | (ulimit -v 262144; wordsize {words})"
    );
    let told = String::from_utf8(Desk::new().shell(&script).stderr).unwrap();
    assert!(told.contains("read 7000000 values from line 1 of standard input"), "{told}");
}

#[rstest]
#[case("lagged-fibonacci --bits 8 --lags {},5", 10_000)]
#[case("green-smith-klem --bits 8 --lag {}", 9999)]
#[case("tausworthe --lags {},5", 4096)]
#[case("acorn --bits 8 --order {}", 1000)]
#[case("gebhardt --bits 35 --table {}", 65_536)]
fn each_stated_limit_is_the_real_one(#[case] generator: &str, #[case] limit: u32) {
    let words = |size: u32| format!("generate {} -n 1", generator.replace("{}", &size.to_string()));
    Desk::new().text(&words(limit));
    Desk::new().refuses(&words(limit + 1), "too large");
    let stated = if limit < 1000 { limit.to_string() } else { format!("{},{:03}", limit / 1000, limit % 1000) };
    assert!(include_str!("../../docs/limits.md").contains(&stated));
}

#[test]
fn extremes_that_only_together_would_not_fit_are_refused() {
    let shuffled = |source: &str| format!("bays-durham --table 65536 --source {}", shlex::try_quote(source).unwrap());
    let nested = (0..4).fold("lcg --bits 4096 -a 5".to_owned(), |source, _| shuffled(&source));
    Desk::new().refuses(&format!("generate {nested}"), "96 MiB together");
    let desk = Desk::new().with("m.toml", format!("format = 1\nz = [{}0]\n", "0,".repeat(1 << 20)));
    desk.refuses("period --machine m.toml -a 3", "besides its comments");
}

#[rstest]
#[case("generate acorn --order 1000 --bits 4096 --skip 1e300", "products in a jump")]
#[case("generate middle-square --digits 1000 --seed 7^1000 --skip 2^32", "steps skipped")]
#[case("test mmix -n 1e11", "numbers")]
#[case("multipliers --bits 400 --tries 3e6", "multipliers")]
#[ignore = "slow"]
fn a_job_of_hours_gives_its_estimate(#[case] words: &str, #[case] unit: &str) {
    let desk = Desk::new();
    let mut child = desk.command(words).spawn().unwrap();
    let first = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(first.starts_with("progress: ") && first.contains(unit) && first.ends_with(" left"), "{first}");
}

#[rstest]
#[case("test mmix -n 1e11", "of 100000000000 numbers")]
#[case("cycles middle-square --bits 30", "of 1073741824 states")]
#[case("period --batch batch --walk", "0 of 2 generators")]
#[case("verify --digits 1000", "theorems")]
#[case("period -m '(2^127-1)*(2^521-1)' -a 3 --budget 600", "working")]
#[ignore = "needs util-linux's script, for a terminal"]
fn a_long_job_shows_progress_on_a_terminal(#[case] words: &str, #[case] shown: &str) {
    let desk = Desk::new().with("batch", "cray-ranf\ncray-ranf\n");
    let line =
        format!("stty cols 150 rows 24; exec timeout --foreground 60 '{}' {words}", env!("CARGO_BIN_EXE_wordsize"));
    let mut script = Command::new("script");
    script.args(["-qfc", &line, "/dev/null"]).env("TERM", "xterm").current_dir(desk.path(""));
    let mut child = script.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut screen = String::new();
    let mut bytes = BufReader::new(child.stdout.take().unwrap()).bytes().map_while(Result::ok);
    let is_shown = bytes.any(|byte| {
        screen.push(byte.into());
        screen.ends_with(shown)
    });
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(is_shown, "{screen}");
}
