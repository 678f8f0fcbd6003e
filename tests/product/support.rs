//! Running the binary, and other things that many tests need.

use std::collections::HashMap;
use std::hash::Hash;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use num_bigint::BigUint;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use wordsize::generator::Recipe;
use wordsize::period::{Finding, Options, Period, find};

const UNFOLDED: &str = "1000000";

/// `WORDSIZE_THOROUGH=1` runs every case of the tests that have many. Without it they run one case in this many.
fn thinning() -> u32 {
    if std::env::var_os("WORDSIZE_THOROUGH").is_some() { 1 } else { 7 }
}

/// The cases to run, from a long list.
pub fn sampled<T>(cases: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    cases.into_iter().step_by(thinning() as usize)
}

/// Property tests are seeded, so that a failure comes back. A thorough run has so many cases.
pub fn seeded(cases: u32) -> Config {
    let cases = cases.div_ceil(thinning());
    Config { cases, rng_seed: RngSeed::Fixed(1959), failure_persistence: None, ..Config::default() }
}

pub fn recipe(words: &str) -> Recipe {
    words.parse().unwrap_or_else(|error| panic!("{words}: {error}"))
}

pub fn outputs(words: &str, count: usize) -> Vec<u64> {
    recipe(words).stream().unwrap().take(count).map(|value| value.try_into().unwrap()).collect()
}

/// The tail, and the states of the cycle.
pub fn orbit<S: Clone + Eq + Hash>(seed: S, step: impl Fn(&S) -> S) -> (usize, Vec<S>) {
    let (mut seen, mut path, mut state) = (HashMap::new(), Vec::new(), seed);
    while !seen.contains_key(&state) {
        seen.insert(state.clone(), path.len());
        path.push(state.clone());
        state = step(&state);
    }
    (seen[&state], path.split_off(seen[&state]))
}

pub fn least_period(cycle: &[u64]) -> BigUint {
    let repeats = |&p: &usize| cycle.len().is_multiple_of(p) && cycle[p..] == cycle[..cycle.len() - p];
    (1..=cycle.len()).find(repeats).unwrap().into()
}

pub fn exact(words: &str) -> Period {
    match find(&recipe(words), &Options::default()) {
        Ok(Finding::Exact(period)) => period,
        other => panic!("{words}: {other:?}"),
    }
}

/// The rows of a table under `tests/data`, less its header.
pub fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split('\t').collect())
}

/// An empty folder to run the binary in.
pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wordsize"));
        command.args(shlex::split(words).unwrap()).current_dir(self.0.path());
        // Most tests are of what is said, and not of where its lines end.
        command.env("COLUMNS", UNFOLDED);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs a script, in which `wordsize` is the binary.
    pub fn shell(&self, script: &str) -> Output {
        let script = format!("wordsize() {{ \"$0\" \"$@\"; }}; {script}");
        let mut shell = Command::new("sh");
        shell.env("COLUMNS", UNFOLDED);
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_wordsize")]).current_dir(self.0.path()).output().unwrap()
    }

    pub fn feed(&self, words: &str, input: &[u8]) -> Output {
        let mut child = self.command(words).spawn().unwrap();
        // A command that refuses its input need not read it all.
        let _ = child.stdin.take().unwrap().write_all(input);
        child.wait_with_output().unwrap()
    }

    /// Standard output and standard error of a command that must exit with `status`.
    pub fn exits(&self, status: i32, words: &str) -> (String, String) {
        let output = self.feed(words, b"");
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "wordsize {words}\n{out}\n{err}");
        (out, err)
    }

    pub fn text(&self, words: &str) -> String {
        self.exits(0, words).0
    }

    pub fn json(&self, words: &str) -> Value {
        self.json_exiting(0, words)
    }

    pub fn json_exiting(&self, status: i32, words: &str) -> Value {
        serde_json::from_str(&self.exits(status, &format!("{words} --json")).0).unwrap()
    }

    /// The command must be refused with a message that holds `cause`, and a fix.
    pub fn refuses(&self, words: &str, cause: &str) {
        let message = self.exits(2, words).1;
        assert!(message.contains(cause) && message.contains("fix: "), "wordsize {words}\n{message}");
    }
}

/// A desk with one of the files under `tests/data/samples` on it.
pub fn saved(name: &str) -> Desk {
    Desk::new().with(name, std::fs::read(format!("{}/tests/data/samples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap())
}

/// The same for one under `tests/data/routines`.
pub fn listing(name: &str) -> Desk {
    Desk::new().with(name, std::fs::read(format!("{}/tests/data/routines/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap())
}

pub fn text(words: &str) -> String {
    Desk::new().text(words)
}

pub fn json(words: &str) -> Value {
    Desk::new().json(words)
}

/// The words that a command prints, with single spaces between them.
pub fn printed(words: &str) -> String {
    text(words).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Steele, Lea and Flood's SplitMix64, as a modern source that owes nothing to this crate.
pub fn modern(seed: u64, count: usize) -> Vec<f64> {
    let mix = |z: u64| {
        let z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((z ^ z >> 31) >> 11) as f64 / 2f64.powi(53)
    };
    (1..=count as u64).map(|n| mix(((seed << 32) + n).wrapping_mul(0x9E37_79B9_7F4A_7C15))).collect()
}
